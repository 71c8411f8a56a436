//! What the question and the file together claim of a circuit's wires.

use qgimli_core::{Parameters, Wire};

use super::Question;
use crate::circuit::compose::check_distinct;
use crate::permutation::arguments::with_rounds;
use crate::simulate::lanes::Feed;
use crate::{End, Error, Kind, Permutation, Program, Role};

/// Where a circuit for the permutation takes its input, and what is claimed of its wires afterwards.
#[derive(Clone, Debug)]
pub(super) struct Statement {
    pub qubits: usize,
    pub feed: Feed,
    /// With no claim, they are found.
    pub outputs: Option<Vec<Wire>>,
    pub clean: Vec<Wire>,
    /// Whether nothing has said where the input is.
    pub guesses_inputs: bool,
    /// Why no verdict is possible, if that is clear already.
    pub obstacle: Option<&'static str>,
}

impl Statement {
    pub fn new(program: &Program, question: &Question) -> Result<Self, Error> {
        let (parameters, placement) = (question.parameters, &program.about.placement);
        let (bits, qubits) = (parameters.state_bits(), program.qubits());
        if !matches!(program.kind(), Kind::Permutation | Kind::Custom) {
            return Err(Error::File(format!(
                "the circuit is {} by its header, but only a permutation can be checked",
                program.kind()
            )));
        }
        if qubits < bits {
            let problem = format!(
                "is {}, so a state has {bits} bits, but the circuit has only {qubits} wires",
                parameters.word()
            );
            return Err(Error::input("word", problem));
        }

        // A header's wires belong to its own variant. Without its bit order, they did not fit the file.
        let has_wires = !program.about.bit_order.is_empty()
            && [program.inputs(), program.outputs()].iter().all(|wires| wires.len() == bits);
        let header = program
            .parameters()
            .filter(|header| has_wires && is_same_function(header, &parameters));
        let first = |end| Vec::from_iter((0..bits as Wire).map(|wire| placement.at(end, wire)));
        let mut statement = Self {
            qubits,
            feed: Feed { parameters, inputs: first(End::Input), refill: None },
            outputs: None,
            clean: Vec::new(),
            guesses_inputs: header.is_none()
                && placement.moved.is_none()
                && question.inputs.is_none(),
            obstacle: None,
        };
        if let Some(header) = header {
            let roles = (0..=Wire::MAX).zip(program.roles(End::Output));
            statement.clean =
                roles.filter(|&(_, role)| role == Role::Clean).map(|(wire, _)| wire).collect();
            // Where the user takes back the header's swaps, its labels go with them.
            statement.outputs =
                (parameters.swaps() || !header.swaps()).then(|| program.outputs().to_vec());
            statement.feed.inputs = program.inputs().to_vec();
        }
        if parameters.inverse() && parameters.block().is_some() {
            statement.prepare_refill(program, question, header.is_some())?;
        }
        let mut unmoved = first(End::Output);
        if parameters.swaps() {
            statement.feed.inputs = first(End::Input);
        }
        if let Some(inputs) = &question.inputs {
            check_inputs(inputs, bits, qubits)?;
            let mut ends: Vec<Wire> = vec![0; qubits];
            (0..=Wire::MAX).take(qubits).for_each(|wire| {
                ends[placement.at(End::Input, wire) as usize] = placement.at(End::Output, wire)
            });
            (statement.feed.inputs, unmoved) =
                (inputs.clone(), inputs.iter().map(|&wire| ends[wire as usize]).collect());
        }
        if question.is_msb_first {
            (statement.feed.inputs, unmoved) =
                (other_bit_order(&statement.feed.inputs), other_bit_order(&unmoved));
        }
        if parameters.swaps() {
            // A header that says `swaps` and lists other wires contradicts itself.
            if header.is_some_and(|header| {
                header.swaps()
                    && (program.inputs(), program.outputs())
                        != (&first(End::Input), &first(End::Output))
            }) {
                statement.obstacle =
                    Some("its header claims both swaps and labels that are not the identity");
            }
            statement.outputs = Some(unmoved);
        }
        Ok(statement)
    }

    /// The inverse of `shallow` reads what the forward circuit left on its dirty wires.
    fn prepare_refill(
        &mut self,
        program: &Program,
        question: &Question,
        knows_wires: bool,
    ) -> Result<(), Error> {
        let ours = Permutation::for_basis(&question.parameters, question.basis)?;
        let mut feed = Feed::of(&ours);
        let is_laid_out_alike = ours.qubits() <= self.qubits && {
            feed.place(|wire| program.about.placement.at(End::Input, wire));
            !knows_wires || feed.inputs == self.feed.inputs
        };
        if is_laid_out_alike && feed.refill.is_some() {
            (self.feed, self.guesses_inputs) = (feed, false);
        } else if !is_laid_out_alike
            && (!knows_wires || program.roles(End::Input).contains(&Role::Dirty))
        {
            self.obstacle =
                Some("it reads dirty wires, and they are not laid out as this release's are");
        }
        Ok(())
    }
}

fn is_same_function(a: &Parameters, b: &Parameters) -> bool {
    let function = |p: &Parameters| (with_rounds(p, p.rounds(), p.start()), p.inverse());
    function(a) == function(b)
}

fn check_inputs(wires: &[Wire], bits: usize, qubits: usize) -> Result<(), Error> {
    if wires.len() != bits {
        let problem = format!("names {} wires, but a state has {bits} bits", wires.len());
        return Err(Error::input("inputs", problem));
    }
    check_distinct("inputs", wires, qubits)
}

/// The wires of each of the twelve words, backwards.
pub(super) fn other_bit_order(wires: &[Wire]) -> Vec<Wire> {
    wires.chunks(wires.len() / 12).flat_map(|word| word.iter().rev()).copied().collect()
}
