//! Tests a builder's calls against the function that its user has in mind.

use super::Function;
use super::finding::{Finding, Outcome, Witness};
use crate::bits::{bits, bytes};
use crate::program::calls::Finish;
use crate::search::target::check_size;
use crate::{Error, Program};

const SAMPLES: usize = 64;

impl Finding {
    /// Also compares the calls behind `built` with `reference`, on 64 inputs from `seed`. That is a
    /// test and no proof, and the finding says so.
    ///
    /// `reference` gets the input bits as bytes, the least significant bit first, and gives the
    /// outputs likewise. For a query or an oracle it is f, without y, the flag or the comparison.
    ///
    /// # Errors
    ///
    /// Those of `reference`; if no builder has made `built`; or if `reference` gives another length.
    pub fn with_reference<E: From<Error>>(
        mut self,
        built: &Program,
        seed: u64,
        mut reference: impl FnMut(&[u8]) -> Result<Vec<u8>, E>,
    ) -> Result<Self, E> {
        let built = built.about.construction.as_ref().ok_or_else(|| {
            Error::input(
                "reference",
                "tests a Builder's calls, so the circuit or --against must come from one",
            )
        })?;
        let (mut random, count) = (fastrand::Rng::with_seed(seed), built.calls.inputs.len());
        for sample in 0..SAMPLES {
            // All zeros and all ones come last, as they say least of a fault.
            let constant = [false, true].get(SAMPLES - 1 - sample).copied();
            let x = Vec::from_iter((0..count).map(|_| constant.unwrap_or_else(|| random.bool())));
            let image = built.image(&x);
            let (input, found) = if built.is_undone() { (image, x) } else { (x, image) };
            let given = reference(&bytes(&input))?;
            if given.len() != found.len().div_ceil(8) {
                let problem = format!(
                    "gives {} bytes, but the {} output bits take {}",
                    given.len(),
                    found.len(),
                    found.len().div_ceil(8)
                );
                return Err(Error::input("reference", problem).into());
            }
            if given != bytes(&found) {
                return Ok(self.contradicted(Witness {
                    input,
                    expected: Some(bits(&given)),
                    found: Some(found),
                    other_input: None,
                    outcomes: Vec::new(),
                }));
            }
        }
        self.caveats.push(format!(
            "the calls agree with the reference on {SAMPLES} inputs; that is a test and no proof"
        ));
        Ok(self)
    }

    /// The proof cannot know whether the data is what was meant. A secret that is not marked shows that it is not.
    pub(crate) fn with_secret(mut self, function: &Function, secret: &[u8]) -> Result<Self, Error> {
        let (input, expected, found) = match function {
            Function::Built(oracle) => {
                let Finish::Oracle { expected, .. } = &oracle.finish else {
                    return Err(Error::input(
                        "secret",
                        "applies to an oracle, but these calls make none",
                    ));
                };
                let input = input_of(secret, oracle.calls.inputs.len())?;
                (input.clone(), expected.clone(), oracle.image(&input))
            }
            // Where only some bits are unknown, the secret need not have those right.
            Function::Oracle(parameters, search, positions)
                if search.unknown_bits() == 8 * secret.len() =>
            {
                let (matches, all) =
                    (search.matches(parameters, &bits(secret))?, bits(&search.expected));
                let expected = positions.iter().map(|&bit| all[bit]).collect();
                (
                    bits(secret),
                    expected,
                    positions.iter().map(|&bit| all[bit] == matches[bit]).collect(),
                )
            }
            _ => return Ok(self),
        };
        if found == expected {
            self.caveats.push("the secret is marked".to_owned());
            return Ok(self);
        }
        let witness = Witness {
            input,
            expected: Some(expected),
            found: Some(found),
            other_input: None,
            outcomes: Vec::new(),
        };
        if self.is_proved() {
            self.caveats
                .push("apart from the secret, the circuit is proved for all inputs".to_owned());
            self.outcome = Outcome::MissesSecret(witness);
        } else {
            self.caveats.push("the secret does not match the data".to_owned());
        }
        Ok(self)
    }

    fn contradicted(mut self, witness: Witness) -> Self {
        let gates = match &self.outcome {
            Outcome::Proved => "does what the calls say, proved for all inputs",
            Outcome::Undecided(reason) => reason,
            Outcome::Differs { .. }
            | Outcome::ContradictsReference(_)
            | Outcome::MissesSecret(_) => {
                self.caveats.push("the calls differ from the reference too".to_owned());
                return self;
            }
        };
        self.caveats.push(format!("apart from the reference, the circuit {gates}"));
        Self { outcome: Outcome::ContradictsReference(witness), ..self }
    }
}

fn input_of(secret: &[u8], count: usize) -> Result<Vec<bool>, Error> {
    check_size("secret", secret, count.div_ceil(8), &format!(" for the oracle's {count} inputs"))?;
    let mut input = bits(secret);
    if input.split_off(count).contains(&true) {
        return Err(Error::input(
            "secret",
            format!("has a bit set beyond the oracle's {count} inputs"),
        ));
    }
    Ok(input)
}
