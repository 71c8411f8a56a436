//! The permutation, the modes and the oracles on symbolic bits. It shares no code with the builders.

use qgimli_core::Parameters;

use super::atoms::Atoms;
use super::form::{Form, Quadratic};
use crate::check::proof::budget::Result;
use crate::search::target::Target;
use crate::search::{Search, bits};
use qgimli_generator::permutation::definition::{Words, mix, round_number, sp_boxes};

const RATE: usize = 128;

/// Words of this length, least significant bit first.
struct Symbols(usize);

impl Symbols {
    fn bitwise(&self, bit: impl Fn(usize) -> Quadratic) -> Vec<Quadratic> {
        (0..self.0).map(bit).collect()
    }
}

impl Words for Symbols {
    type Word = Vec<Quadratic>;

    fn constant(&self, value: u64) -> Self::Word {
        self.bitwise(|i| Form::constant(value >> i & 1 == 1).into())
    }

    fn xor(&self, a: &Self::Word, b: &Self::Word) -> Self::Word {
        self.bitwise(|i| &a[i] ^ &b[i])
    }

    fn and(&self, a: &Self::Word, b: &Self::Word) -> Self::Word {
        assert!(a.iter().chain(b).all(|bit| bit.pairs.is_empty()), "a round is quadratic");
        self.bitwise(|i| Quadratic::product(&a[i].linear, &b[i].linear))
    }

    fn or(&self, a: &Self::Word, b: &Self::Word) -> Self::Word {
        self.xor(&self.xor(a, b), &self.and(a, b))
    }

    fn shift_left(&self, a: &Self::Word, by: u32) -> Self::Word {
        self.bitwise(|i| {
            i.checked_sub(by as usize).map_or_else(Quadratic::default, |from| a[from].clone())
        })
    }

    fn rotate_left(&self, a: &Self::Word, by: u32) -> Self::Word {
        self.bitwise(|i| a[(i + self.0 - by as usize) % self.0].clone())
    }
}

/// Round `index` of the forward permutation, counted from 0.
pub fn round(
    atoms: &mut Atoms<'_>,
    parameters: &Parameters,
    index: usize,
    state: &[Form],
) -> Result<Vec<Form>> {
    let symbols = Symbols(parameters.word() as usize);
    atoms.budget.spend_on_pairs(state.iter().map(|bit| bit.atoms().len().pow(2)).sum())?;
    let mut words =
        std::array::from_fn(|w| symbols.bitwise(|i| state[symbols.0 * w + i].clone().into()));
    sp_boxes(&symbols, parameters, &mut words);
    mix(&symbols, parameters, round_number(parameters, index), &mut words);
    words.into_iter().flatten().map(|bit| atoms.name(bit)).collect()
}

/// Undoes [`round`]. Each old bit follows from the new ones and from old bits below it.
fn round_backwards(
    atoms: &mut Atoms<'_>,
    parameters: &Parameters,
    index: usize,
    state: &[Form],
) -> Result<Vec<Form>> {
    let (word, (x_by, y_by)) = (parameters.word() as usize, parameters.rotations());
    let symbols = Symbols(word);
    let mut new = std::array::from_fn(|w| symbols.bitwise(|i| state[word * w + i].clone().into()));
    // Mixing four times changes nothing.
    (0..3).for_each(|_| mix(&symbols, parameters, round_number(parameters, index), &mut new));
    let mut old = vec![Vec::new(); 12];
    for j in 0..4 {
        let [mut x, mut y, mut z] = [const { Vec::<Form>::new() }; 3];
        for i in 0..word {
            let below = |bits: &[Form], by: usize| {
                i.checked_sub(by).map_or_else(Form::default, |n| bits[n].clone())
            };
            let [new_x, new_y, new_z] = [8 + j, 4 + j, j].map(|w| &new[w][i].linear);
            let (x_below, z_below) = (below(&x, 1), below(&z, 1));
            x.push(atoms.add_product(&(new_x ^ &z_below), &below(&y, 2), &below(&z, 2))?);
            y.push(atoms.add_product(
                &(&(new_y ^ &x[i]) ^ &(&x_below ^ &z_below)),
                &x_below,
                &z_below,
            )?);
            z.push(atoms.add_product(&(new_z ^ &y[i]), &below(&x, 3), &below(&y, 3))?);
        }
        x.rotate_left(x_by as usize);
        y.rotate_left(y_by as usize);
        [old[j], old[4 + j], old[8 + j]] = [x, y, z];
    }
    Ok(old.concat())
}

/// The round that comes after `step` others, in the variant's own direction.
pub fn directed_round(
    atoms: &mut Atoms<'_>,
    parameters: &Parameters,
    step: usize,
    state: &[Form],
) -> Result<Vec<Form>> {
    match parameters.inverse() {
        true => round_backwards(atoms, parameters, parameters.rounds() as usize - 1 - step, state),
        false => round(atoms, parameters, step, state),
    }
}

pub fn permutation(
    atoms: &mut Atoms<'_>,
    parameters: &Parameters,
    state: Vec<Form>,
) -> Result<Vec<Form>> {
    (0..parameters.rounds() as usize)
        .try_fold(state, |state, step| directed_round(atoms, parameters, step, &state))
}

pub struct Sponge<'a, 'b> {
    atoms: &'a mut Atoms<'b>,
    parameters: &'a Parameters,
    state: Vec<Form>,
    outputs: Vec<Form>,
    /// One entry per output bit that is wanted. If nothing counts unless a bit has a known value,
    /// the state may go on from that value.
    wanted: Vec<Option<bool>>,
}

impl<'a, 'b> Sponge<'a, 'b> {
    pub fn new(atoms: &'a mut Atoms<'b>, parameters: &'a Parameters, outputs: usize) -> Self {
        Self {
            atoms,
            parameters,
            state: vec![Form::default(); 384],
            outputs: Vec::new(),
            wanted: vec![None; outputs],
        }
    }

    pub fn hash(mut self, message: &[Form]) -> Result<Vec<Form>> {
        self.absorb(message, false)?;
        self.squeeze(RATE);
        self.permute()?;
        self.finish()
    }

    /// Without `ad`, the state is the one just after a block of plaintext.
    pub fn encrypt(
        mut self,
        state: [&[Form]; 2],
        ad: Option<&[Form]>,
        plaintext: &[Form],
    ) -> Result<Vec<Form>> {
        self.state = state.concat();
        self.permute()?;
        ad.map_or(Ok(()), |ad| self.absorb(ad, false))?;
        self.absorb(plaintext, true)?;
        self.finish()
    }

    fn absorb(&mut self, data: &[Form], is_output: bool) -> Result<()> {
        for block in data.chunks(RATE).chain(data.len().is_multiple_of(RATE).then_some(&[][..])) {
            self.state.iter_mut().zip(block).for_each(|(bit, added)| *bit = &*bit ^ added);
            self.squeeze(if is_output { block.len() } else { 0 });
            for padded in [block.len(), 8 * 47].into_iter().filter(|_| block.len() < RATE) {
                self.state[padded] = &self.state[padded] ^ &Form::constant(true);
            }
            self.permute()?;
        }
        Ok(())
    }

    fn permute(&mut self) -> Result<()> {
        if self.outputs.len() < self.wanted.len() {
            self.state = permutation(self.atoms, self.parameters, std::mem::take(&mut self.state))?;
        }
        Ok(())
    }

    fn squeeze(&mut self, count: usize) {
        for (bit, known) in self.state[..count].iter_mut().zip(&self.wanted[self.outputs.len()..]) {
            let next = known.map_or_else(|| bit.clone(), Form::constant);
            self.outputs.push(std::mem::replace(bit, next));
        }
    }

    fn finish(mut self) -> Result<Vec<Form>> {
        self.squeeze(RATE);
        Ok(self.outputs)
    }
}

/// Forms that are all 1 just if `guess` gets the output bits at `positions`, which rise, all right.
/// `assumes_matches` leaves that as it is, and only decides which values get a name.
pub fn matches(
    atoms: &mut Atoms<'_>,
    parameters: &Parameters,
    (search, positions): (&Search, &[usize]),
    guess: &[Form],
    assumes_matches: bool,
) -> Result<Vec<Form>> {
    let constants = |bytes: &[u8]| Vec::from_iter(bits(bytes).into_iter().map(Form::constant));
    let mut secret = Vec::from_iter(search.secret.iter().copied().map(Form::constant));
    secret[search.unknown.clone()].clone_from_slice(guess);
    let expected = bits(&search.expected);

    let mut sponge = Sponge::new(atoms, parameters, positions.last().map_or(0, |last| last + 1));
    if assumes_matches {
        positions.iter().for_each(|&bit| sponge.wanted[bit] = Some(expected[bit]));
    }
    let outputs = match &search.target {
        Target::Key { nonce, ad, plaintext } => sponge.encrypt(
            [&constants(nonce), &secret],
            Some(&constants(ad)),
            &constants(plaintext),
        ),
        Target::State { rate, plaintext } => {
            sponge.encrypt([&constants(rate), &secret], None, &constants(plaintext))
        }
        Target::Preimage => sponge.hash(&secret),
        Target::Calls(_) => unreachable!("a builder's oracle is proved by its calls"),
    }?;

    Ok(positions.iter().map(|&bit| &outputs[bit] ^ &Form::constant(!expected[bit])).collect())
}
