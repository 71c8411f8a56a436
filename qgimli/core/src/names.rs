//! Enums that users choose from by name.

use core::fmt;

/// A text that names no choice of an enum. It cannot keep the text, as nothing here allocates.
///
/// ```
/// # use qgimli_core::Design;
/// assert_eq!("compact".parse(), Ok(Design::Compact));
/// let error = "small".parse::<Design>().unwrap_err();
/// assert_eq!(error.to_string(), "the name is none of paper, compact, shallow");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnknownName {
    pub(crate) allowed: &'static [&'static str],
}

impl fmt::Display for UnknownName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut before = "the name is none of ";
        self.allowed
            .iter()
            .try_for_each(|name| write!(f, "{}{name}", core::mem::replace(&mut before, ", ")))
    }
}

impl core::error::Error for UnknownName {}

/// Defines an enum with `ALL`, `name`, `from_name`, `FromStr` and `Display`, from one list.
macro_rules! named_enum {
    ($(#[$doc:meta])* $enum:ident { $($(#[$variant_doc:meta])* $variant:ident = $name:literal,)+ }) => {
        $(#[$doc])*
        ///
        /// ```
        #[doc = concat!("# use qgimli_core::{export::*, *};\nlet first = ", stringify!($enum), "::ALL[0];")]
        /// assert_eq!(first.name().parse(), Ok(first));
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $enum {
            $($(#[$variant_doc])* $variant,)+
        }

        impl $enum {
            /// Every choice.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The name that users write.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                }
            }

            /// The choice with this name, if there is one.
            pub fn from_name(name: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|choice| choice.name() == name)
            }
        }

        impl core::str::FromStr for $enum {
            type Err = $crate::UnknownName;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                Self::from_name(name).ok_or($crate::UnknownName { allowed: &[$($name),+] })
            }
        }

        impl core::fmt::Display for $enum {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.pad(self.name())
            }
        }
    };
}

pub(crate) use named_enum;
