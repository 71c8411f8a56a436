//! Where another tool has put a circuit's wires.

use qgimli_core::Wire;
use qgimli_core::export::End;

use qgimli_generator::circuit::interface::{ENDS, Interface};
use qgimli_generator::circuit::wires::{first_wires, sorted};

/// By [`End`], the place of each wire. Wires beyond the lists have not moved.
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

    /// The interface must have every wire that moves.
    pub fn place_interface(&self, interface: &Interface) -> Interface {
        let [inputs, outputs] = ENDS.map(|end| self.place(end, interface.bits(end)));
        let [before, after] = ENDS.map(|end| {
            let mut roles = interface.roles(end);
            for (&place, role) in self.0[end as usize].iter().zip(interface.roles(end)) {
                roles[usize::from(place)] = role;
            }
            roles
        });
        Interface { inputs, outputs, before, after, flag: false }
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
