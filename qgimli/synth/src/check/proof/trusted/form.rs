//! Polynomials over GF(2) of degree one and two.

use std::ops::BitXor;

use smallvec::SmallVec;

/// A Boolean unknown. Its number tells its kind: the constant 1, then measurement outcomes, inputs,
/// named values, and path variables.
pub type Atom = u32;

pub const ONE: Atom = 0;
pub const INPUTS: Atom = 1 << 29;
pub const NAMED: Atom = 1 << 30;
pub const PATHS: Atom = 1 << 31;

/// The XOR of atoms, which are sorted and distinct.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Form(SmallVec<[Atom; 6]>);

/// The derived one would go atom by atom.
impl Clone for Form {
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

impl Form {
    pub fn of(atom: Atom) -> Self {
        Self(SmallVec::from_slice(&[atom]))
    }

    pub fn constant(value: bool) -> Self {
        if value { Self::of(ONE) } else { Self::default() }
    }

    pub fn sum(atoms: Vec<Atom>) -> Self {
        Self(SmallVec::from_slice(&odd_ones(atoms)))
    }

    pub fn atoms(&self) -> &[Atom] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn paths(&self) -> &[Atom] {
        &self.0[self.0.partition_point(|&atom| atom < PATHS)..]
    }

    pub fn is_closed(&self) -> bool {
        self.0.last().is_none_or(|&atom| atom < PATHS)
    }

    /// The part without path variables, and the rest.
    pub fn split(&self) -> [Self; 2] {
        let (closed, open) = self.0.split_at(self.0.len() - self.paths().len());
        [closed, open].map(|atoms| Self(SmallVec::from_slice(atoms)))
    }

    pub fn bytes(&self) -> usize {
        2 * size_of::<Self>() + size_of_val(self.atoms())
    }
}

impl BitXor for &Form {
    type Output = Form;

    fn bitxor(self, other: Self) -> Form {
        if self.is_zero() {
            return other.clone();
        }
        let mut sum = SmallVec::new();
        merge(&self.0, &other.0, |atom| sum.push(atom));
        Form(sum)
    }
}

/// Products of two atoms, XORed with a form.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Quadratic {
    /// Sorted and distinct. The first atom of each is the larger, and neither is the constant.
    pub pairs: Vec<[Atom; 2]>,
    pub linear: Form,
}

impl Quadratic {
    /// It goes through the atoms in rising order, so the pairs need no sorting.
    pub fn product(a: &Form, b: &Form) -> Self {
        let (just_one, mut product) = (a ^ b, Self::default());
        let mut all = SmallVec::<[Atom; 12]>::from_slice(a.atoms());
        all.extend_from_slice(b.atoms());
        all.sort();
        for run in all.chunk_by(Atom::eq) {
            // An atom of both factors meets itself, and meets each other atom of both twice.
            let (high, partners) = match *run {
                [high] if a.atoms().binary_search(&high).is_ok() => (high, b),
                [high] => (high, a),
                _ => (run[0], &just_one),
            };
            let mut is_alone = run.len() == 2;
            for &low in partners.atoms().iter().take_while(|&&low| low < high) {
                match low {
                    ONE => is_alone ^= true,
                    _ => product.pairs.push([high, low]),
                }
            }
            product.linear.0.extend(is_alone.then_some(high));
        }
        product
    }

    pub fn size(&self) -> usize {
        self.pairs.len() + self.linear.atoms().len()
    }
}

impl From<Form> for Quadratic {
    fn from(linear: Form) -> Self {
        Self { pairs: Vec::new(), linear }
    }
}

impl BitXor for &Quadratic {
    type Output = Quadratic;

    fn bitxor(self, other: Self) -> Quadratic {
        let mut pairs = Vec::with_capacity(self.pairs.len().abs_diff(other.pairs.len()));
        merge(&self.pairs, &other.pairs, |pair| pairs.push(pair));
        Quadratic { pairs, linear: &self.linear ^ &other.linear }
    }
}

/// The items that occur an odd number of times, sorted.
pub fn odd_ones<T: Ord + Copy>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.chunk_by(T::eq).filter(|run| run.len() % 2 == 1).map(|run| run[0]).collect()
}

/// Gives, in order, the items that are in just one of two sorted lists.
pub fn merge<T: Ord + Copy>(mut a: &[T], mut b: &[T], mut give: impl FnMut(T)) {
    while let ([x, ..], [y, ..]) = (a, b) {
        if x != y {
            give(*x.min(y));
        }
        (a, b) = (&a[usize::from(x <= y)..], &b[usize::from(y <= x)..]);
    }
    a.iter().chain(b).copied().for_each(give);
}
