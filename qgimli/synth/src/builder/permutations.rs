//! The permutations that constructions call, each built and proved once.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use qgimli_core::{Basis, Minimize, Parameters};

use crate::{Permutation, Result, Reversible};
use qgimli_generator::Error;
use qgimli_generator::circuit::lower;
use qgimli_generator::permutation::check_scratch;
use qgimli_generator::permutation::design::{And, Order, Recipe, candidates};
use qgimli_generator::permutation::selection::Selection;

/// How a call will be lowered, which decides its best gate order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Usage {
    /// By itself, so it may be any circuit that `export` writes.
    Alone,
    /// In one pass with the gates around it.
    Part,
    /// The same, and a mirror image will undo it.
    Mirrored,
    /// The same, and checkpoints will erase each AND soon. So where wires run short, a later call
    /// takes over the numbers of those wires, and the gates are fit only for that lowering.
    Checkpointed,
}

type Slot = Arc<OnceLock<Result<Arc<Reversible>>>>;

/// Clones and threads share what is built.
#[derive(Clone, Debug)]
pub(crate) struct Permutations {
    /// The design, and the usual variant.
    pub parameters: Parameters,
    pub basis: Basis,
    built: Arc<Mutex<HashMap<(Parameters, Usage), Slot>>>,
}

impl Permutations {
    pub fn new(parameters: Parameters, basis: Basis) -> Self {
        Self { parameters, basis, built: Arc::default() }
    }

    pub fn get(&self, variant: &Parameters, usage: Usage) -> Result<Arc<Reversible>> {
        if usage == Usage::Checkpointed {
            return self.get(variant, Usage::Mirrored);
        }
        let build = || match usage {
            Usage::Alone => Permutation::for_basis(variant, self.basis),
            Usage::Part => Permutation::without_sweeps(variant, self.basis),
            _ => for_oracle(variant, self.basis),
        };
        let mut all = self.built.lock().expect("nothing panics under this lock");
        let built = Arc::clone(all.entry((*variant, usage)).or_default());
        drop(all);
        built.get_or_init(|| Ok(Arc::new(build()?.into()))).clone()
    }
}

fn candidates_in_oracle(parameters: &Parameters, basis: Basis) -> Vec<Recipe> {
    match (parameters.block(), basis, parameters.minimize()) {
        (Some(1), Basis::Measured, Minimize::Depth) => {
            vec![Order::AndsAtOnce.lowered(Some(And::Short))]
        }
        _ => candidates(parameters, basis),
    }
}

/// Candidates are judged in the oracle for one permutation's first row.
fn for_oracle(parameters: &Parameters, basis: Basis) -> Result<Permutation, Error> {
    check_scratch(parameters, basis)?;
    let default = (lower::rules(basis).recipe_in_oracle)(parameters);
    Selection::new(default, candidates_in_oracle(parameters, basis)).best(
        parameters,
        &|candidate| {
            let mut circuit = Reversible::from(candidate.clone());
            circuit.interface.outputs.truncate(parameters.state_bits() / 3);
            // The inverse of `shallow` reads dirty wires, so it makes no oracle by itself.
            let oracle = circuit.oracle(&vec![true; circuit.outputs().len()]).unwrap_or(circuit);
            lower::resources(&oracle.steps, &oracle.tuning, oracle.interface, basis)
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::variant;

    #[test]
    fn every_candidate_wins_somewhere() {
        let (mut entered, mut won) = (Vec::new(), Vec::new());
        for flags in [
            "word=4 rounds=2 design=compact",
            "word=4 rounds=2 design=shallow block=1",
            "word=8 rounds=3 design=compact",
            "word=8 rounds=3 design=compact scratch=12",
            "word=8 rounds=3 design=compact scratch=20",
            "word=16 rounds=4 design=compact",
            "word=16 rounds=4 design=shallow block=1",
            "word=16 rounds=4 design=shallow block=4",
            "word=32 rounds=5 design=compact scratch=16",
        ] {
            let bases = if flags.contains("scratch") { &[Basis::Toffoli] } else { Basis::ALL };
            for goal in ["depth", "toffoli_depth"] {
                let variant = variant(&format!("{flags} minimize={goal}"));
                for &basis in bases {
                    let in_list = |recipe| (basis == Basis::Toffoli, recipe);
                    let all = [candidates(&variant, basis), candidates_in_oracle(&variant, basis)];
                    entered.extend(all.concat().into_iter().map(in_list));
                    let best =
                        [Permutation::for_basis(&variant, basis), for_oracle(&variant, basis)];
                    won.extend(best.map(|permutation| in_list(permutation.unwrap().recipe)));
                }
            }
        }
        entered.retain(|candidate| !won.contains(candidate));
        assert_eq!(entered, []);
    }
}
