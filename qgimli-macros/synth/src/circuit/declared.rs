//! What a file or a toolkit's object says of itself. Its reader fills this in once.
//!
//! The wires here are those of the circuit before any tool moved them; [`Layout`] says where to.

use qgimli_core::export::{End, Kind, Role, Status};
use qgimli_core::{Design, Parameters, Wire};

use super::wires::{first_wires, others, sorted};
use crate::circuit::about::About;
use crate::circuit::interface::Interface;

pub(crate) const ENDS: [End; 2] = [End::Input, End::Output];

/// Rounding moves the circuit's matrix by at most half the sum of its angles' errors. This limit
/// on that sum lets a full circuit write each T as `rz(0.7854)`.
pub(crate) const MOST_ROUNDING: f64 = 0.2;

#[derive(Clone, Debug, Default)]
pub(crate) struct Declared {
    pub header: Option<Header>,
    /// The lines `.i` and `.o` and their like, which hold whatever the function is.
    pub lines: Sides,
    pub layout: Layout,
    /// The wires before any that a device or the reader has added.
    pub own_wires: usize,
    /// In the order of their wires: each register's name and size.
    pub registers: Vec<(String, usize)>,
    /// In radians, over all angles that were taken for a multiple of π/4.
    pub rounding: f64,
    /// Whether some gate was read only up to a global phase.
    pub has_lost_phase: bool,
    /// By [`End`]: the wires that a toolkit sets to 0 before the gates, and throws away after them.
    /// Unlike all other lists, these name wires as the gates do.
    pub cut: [Vec<Wire>; 2],
}

/// What qgimli once wrote about a circuit. A tool may have changed the gates since.
#[derive(Clone, Debug)]
pub(crate) struct Header {
    pub kind: Option<Kind>,
    /// An error if there is one that cannot be read.
    pub variant: Result<Option<Parameters>, String>,
    /// An error if the lists do not fit each other or the file.
    pub sides: Result<Sides, String>,
    /// Whether it came with a toolkit's object and not in a file.
    pub is_metadata: bool,
}

/// By [`End`].
pub(crate) type Sides = [Side; 2];

/// What the wires hold at one end. No wire is in two lists, and a wire in none is not spoken of.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Side {
    pub bits: Option<Vec<Wire>>,
    /// Whether bit n is on `bits[n]`, and not just on one of them.
    pub is_ordered: bool,
    /// Wires besides the bits that hold the same at both ends, such as a hashed message.
    pub kept: Vec<Wire>,
    pub clean: Vec<Wire>,
    pub dirty: Vec<Wire>,
}

impl Side {
    /// A list in the order of the wires says only which they are, as tools write such lists
    /// without knowing the function. One of all `own_wires` then says nothing.
    pub fn listing(bits: Vec<Wire>, own_wires: usize) -> Self {
        let says_nothing = bits.iter().map(|&wire| usize::from(wire)).eq(0..own_wires);
        Self {
            is_ordered: !bits.is_sorted(),
            bits: (!says_nothing).then_some(bits),
            ..Self::default()
        }
    }

    pub fn of(interface: &Interface, end: End) -> Self {
        let (bits, roles) = (interface.bits(end), interface.roles(end));
        let rest = others(roles.len(), &[bits]);
        let with =
            |role| rest.iter().copied().filter(|&wire| roles[usize::from(wire)] == role).collect();
        let [kept, clean, dirty] = [Role::State, Role::Clean, Role::Dirty].map(with);
        Self { bits: Some(bits.to_vec()), is_ordered: !bits.is_sorted(), kept, clean, dirty }
    }

    /// The wires in no list, if the bits have one.
    fn unnamed(&self, own_wires: usize) -> Vec<Wire> {
        let rest =
            |bits: &Vec<Wire>| others(own_wires, &[bits, &self.kept, &self.clean, &self.dirty]);
        self.bits.as_ref().map(rest).unwrap_or_default()
    }
}

/// By [`End`], where a tool has put each wire. Wires beyond the lists have not moved.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Layout(pub [Vec<Wire>; 2]);

impl Layout {
    /// `None` unless each list holds each of its first numbers once.
    pub fn new(lists: [Vec<Wire>; 2]) -> Option<Self> {
        let is_whole =
            |list: &Vec<Wire>| sorted(list).into_iter().map(usize::from).eq(0..list.len());
        let is_plain = lists.iter().all(|list| list.is_sorted());
        lists.iter().all(is_whole).then(|| if is_plain { Self::default() } else { Self(lists) })
    }

    pub fn is_plain(&self) -> bool {
        *self == Self::default()
    }

    pub fn at(&self, end: End, wire: Wire) -> Wire {
        self.0[end as usize].get(usize::from(wire)).copied().unwrap_or(wire)
    }

    pub fn place(&self, end: End, wires: &[Wire]) -> Vec<Wire> {
        wires.iter().map(|&wire| self.at(end, wire)).collect()
    }

    /// Undoes [`Self::place`].
    pub fn trace_back(&self, end: End, wires: &[Wire]) -> Vec<Wire> {
        let mut back = self.clone();
        for (wire, &place) in (0..=Wire::MAX).zip(&self.0[end as usize]) {
            back.0[end as usize][usize::from(place)] = wire;
        }
        back.place(end, wires)
    }

    /// This layout, after which a second tool has moved the wires again.
    pub fn then(&self, later: &Self) -> Self {
        let count = self.0[0].len().max(later.0[0].len());
        let lists = ENDS.map(|end| later.place(end, &self.place(end, &first_wires(count))));
        Self::new(lists).expect("two permutations make one")
    }
}

impl Declared {
    /// What the export of a circuit of ours says.
    pub fn of_built(interface: &Interface, about: &About) -> Self {
        let mut sides = ENDS.map(|end| Side::of(interface, end));
        sides.iter_mut().for_each(|side| side.is_ordered |= about.kind != Kind::Custom);
        let header = Header {
            kind: Some(about.kind),
            variant: Ok(about.parameters),
            sides: Ok(sides),
            is_metadata: false,
        };
        Self { header: Some(header), own_wires: interface.qubits(), ..Self::default() }
    }

    /// What the same gates say when they run backwards.
    pub fn reversed(mut self) -> Self {
        self.lines.reverse();
        self.layout.0.reverse();
        self.cut.reverse();
        if let Some(Header { kind, variant, sides, .. }) = &mut self.header {
            if let Ok(sides) = sides {
                // In a mode, a wire in no list starts at 0, and may end with anything.
                if matches!(kind, Some(Kind::Hash | Kind::Cipher)) {
                    let [clean, dirty] = sides.each_ref().map(|side| side.unnamed(self.own_wires));
                    sides[0].clean.extend(clean);
                    sides[1].dirty.extend(dirty);
                }
                sides.reverse();
            }
            match (*kind, &mut *variant) {
                (Some(Kind::Permutation) | None, Ok(Some(variant))) => {
                    *variant = variant.with_inverse(!variant.inverse());
                }
                (Some(Kind::Permutation) | None, _) => {
                    *sides = Err("it had no parameters when the circuit was inverted".to_owned());
                }
                // An oracle undoes itself.
                (Some(Kind::KeySearch | Kind::StateSearch | Kind::Preimage), _) => {}
                _ => (*kind, *variant) = (Some(Kind::Custom), Ok(None)),
            }
        }
        self
    }

    /// Those of the header, if it has any that can be used.
    fn sides(&self) -> &Sides {
        self.header.as_ref().and_then(|header| header.sides.as_ref().ok()).unwrap_or(&self.lines)
    }

    /// That inverse starts with dirty wires, even if the header has lost their list.
    fn undoes_shallow(&self) -> bool {
        let variant = self.header.as_ref().and_then(|header| header.variant.clone().ok()?);
        variant.is_some_and(|variant| variant.inverse() && variant.design() == Design::Shallow)
    }

    /// What [`Self::sides`] says, for a program's users, who get a role for every wire, where it really is.
    pub fn interface(&self, qubits: usize) -> Interface {
        let [(inputs, before), (outputs, after)] = ENDS.map(|end| {
            let Side { bits, kept, clean, dirty, .. } = &self.sides()[end as usize];
            let starts_clean = end == End::Input && !(dirty.is_empty() && self.undoes_shallow());
            let unnamed = if starts_clean { Role::Clean } else { Role::Dirty };
            let mut roles = vec![Role::Clean; qubits];
            let own = first_wires(self.own_wires);
            for (wires, role) in
                [(&own, unnamed), (kept, Role::State), (clean, Role::Clean), (dirty, Role::Dirty)]
            {
                wires.iter().for_each(|&wire| roles[usize::from(self.layout.at(end, wire))] = role);
            }
            let bits = bits.clone().unwrap_or_else(|| others(self.own_wires, &[clean, dirty]));
            (self.layout.place(end, &bits), roles)
        });
        Interface { inputs, outputs, before, after, flag: false }
    }

    /// That of its labels, before anything is checked.
    pub fn status(&self, labelled: End) -> Status {
        let is_flawed = self.header.as_ref().is_some_and(|header| header.sides.is_err());
        if is_flawed || self.rounding > MOST_ROUNDING {
            Status::Unusable
        } else if self.sides()[labelled as usize].is_ordered {
            Status::Unchecked
        } else {
            Status::Unclaimed
        }
    }
}
