//! What a circuit costs.

use core::fmt;

macro_rules! resources {
    ($($(#[$doc:meta])* $field:ident,)+) => {
        /// The counts and depths of one circuit in one basis.
        ///
        /// All depths belong to the gate order that the circuit is given in: a wire or a feedback
        /// bit is in at most one operation per layer.
        ///
        /// ```
        /// let mut figures = qgimli_core::Resources::default();
        /// (figures.qubits, figures.gates, figures.t) = (3, 15, 7);
        /// assert_eq!(figures.to_string(), "qubits=3, gates=15, t=7");
        /// ```
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub struct Resources {
            $($(#[$doc])* pub $field: usize,)+
        }

        impl Resources {
            /// Each figure with the name of its field.
            pub fn figures(&self) -> impl Iterator<Item = (&'static str, usize)> + use<> {
                [$((stringify!($field), self.$field)),+].into_iter()
            }

            /// Takes the figures in the order of [`Self::figures`]. For the macro only.
            #[doc(hidden)]
            pub const fn from_figures(figures: [usize; [$(stringify!($field)),+].len()]) -> Self {
                let [$($field),+] = figures;
                Self { $($field),+ }
            }
        }
    };
}

resources! {
    /// Wires, ancillas included.
    qubits,
    /// All operations, measurements and resets included.
    gates,
    /// NOT gates.
    x,
    /// Controlled NOT gates.
    cx,
    /// Toffoli gates, CCZ included.
    ccx,
    /// Swap gates.
    swap,
    /// Hadamard gates.
    h,
    /// S and S† gates.
    s,
    /// T and T† gates.
    t,
    /// CZ gates; a conditional one counts whether or not it fires.
    cz,
    /// Measurements.
    measure,
    /// Resets.
    reset,
    /// The longest dependency path.
    depth,
    /// The most Toffoli gates on one dependency path.
    toffoli_depth,
    /// The most T and T† gates on one dependency path.
    t_depth,
    /// Z gates.
    z,
    /// Y gates.
    y,
    /// The most measurements on one dependency path. Feedback can trade T-depth for this.
    measurement_depth,
}

impl Resources {
    /// The depth, the Toffoli depth and the T-depth, each times the qubits, with its name.
    pub fn products(&self) -> impl Iterator<Item = (&'static str, u64)> + use<> {
        let depths = [
            ("depth_qubits", self.depth),
            ("toffoli_depth_qubits", self.toffoli_depth),
            ("t_depth_qubits", self.t_depth),
        ];
        depths.map(|(name, depth)| (name, depth as u64 * self.qubits as u64)).into_iter()
    }
}

/// The qubits, and every other figure that is not 0.
impl fmt::Display for Resources {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "qubits={}", self.qubits)?;
        let mut others = self.figures().skip(1).filter(|&(_, figure)| figure > 0);
        others.try_for_each(|(name, figure)| write!(f, ", {name}={figure}"))
    }
}
