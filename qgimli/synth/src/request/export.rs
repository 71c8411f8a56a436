//! The circuit that `export` writes, and what its user should know.

use std::borrow::Cow;

use super::{Observer, Request};
use crate::program::calls::Finish;
use crate::search::oracle::Part;
use crate::search::subject::Subject;
use crate::{Basis, End, Error, Kind, Program, Result, Role};

pub(super) const MASKED: &str = "this inverse entangles all its masks, so no simulator can follow it, nor can QDK; \
    run and simulate use reversible gates of the same function, and verify proves the circuit itself";

impl Request {
    /// The circuit that `stats` counts and `export` writes.
    ///
    /// # Errors
    ///
    /// As for [`Self::runner`].
    pub fn program(&self, observer: &dyn Observer) -> Result<Program> {
        if let Some(circuit) = self.own_circuit()? {
            return Ok(remarked(circuit.into_owned(), observer));
        }
        let ((parameters, basis), subject) = (self.variant()?, self.subject(observer)?);
        let program = remarked(subject.program(&parameters, basis)?, observer);
        warn_if_ambiguous(&subject, observer);
        if basis != Basis::Toffoli {
            note_padding(&subject, observer);
        }
        Ok(self.ordered(program))
    }

    fn ordered(&self, program: Program) -> Program {
        if self.flags.layers == Some(true) { program.in_layers() } else { program }
    }

    /// What undoes [`Self::program`]. In `measured` that is a circuit with figures of its own.
    ///
    /// # Errors
    ///
    /// For a whole search, which ends in measurements, or as for [`Self::runner`].
    pub fn inverse_program(&self, observer: &dyn Observer) -> Result<Program> {
        if let Some(circuit) = self.own_circuit()? {
            if let (Some(construction), Cow::Borrowed(_)) = (&circuit.about.construction, &circuit)
                && circuit.file.is_none()
            {
                return Ok(remarked(construction.inverse_program()?, observer));
            }
            return circuit
                .adjoint()
                .ok_or_else(|| Error::File("a circuit that measures cannot be undone".to_owned()));
        }
        let (parameters, basis) = self.variant()?;
        Ok(self.ordered(remarked(
            self.subject(observer)?.inverse_program(&parameters, basis)?,
            observer,
        )))
    }
}

pub(super) fn note_padding(subject: &Subject, observer: &dyn Observer) {
    if subject.kind() == Kind::Grover {
        let note = "in Clifford+T, grover is padded with S gates for simulators; take costs from its oracle";
        observer.note(note);
    }
}

pub(super) fn warn_if_ambiguous(subject: &Subject, observer: &dyn Observer) {
    let Some(search) = subject.search() else { return };
    if search.singles_out_secret() || !subject.parts().contains(&Part::Full) {
        return;
    }
    let compared = search.compared_bits();
    let unknown = search.unknown_bits();
    let enough = search.enough_bits();
    let most = search.comparable_bits();
    let remedy = if enough <= most {
        "see --compare-bits".to_owned()
    } else {
        format!("that takes {} more bytes of --plaintext", (enough - most).div_ceil(8))
    };
    let secret = search.nouns().0;
    let expected = unknown as i64 - compared as i64;
    let warning = format!(
        "{compared} compared bits are too few to single out the {secret} among 2^{unknown}: expect 2^{expected} \
         wrong ones to pass. {enough} bits would do; {remedy}"
    );
    observer.warn(&warning);
}

/// Tells the observer what a user of its wires must know.
fn remarked(program: Program, observer: &dyn Observer) -> Program {
    let source = if program.file.is_some() { "by its header, " } else { "" };
    let finish = program.about.construction.as_ref().map(|construction| &construction.finish);
    let is_undone = finish == Some(&Finish::Circuit { is_undone: true });
    let (kind, inverse) = (program.about.kind, program.about.is_inverse() || is_undone);
    let (labels, end, side) = if inverse {
        (program.inputs(), End::Input, "input")
    } else {
        (program.outputs(), End::Output, "output")
    };
    let is_identity = labels.iter().enumerate().all(|(bit, &wire)| usize::from(wire) == bit);
    let has_labels = matches!(kind, Kind::Permutation | Kind::Hash | Kind::Cipher)
        || finish == Some(&Finish::Circuit { is_undone: false });
    if !is_identity && has_labels {
        let takes_swaps = kind == Kind::Permutation && program.file.is_none();
        let remedy = if takes_swaps { "; add --swaps to have it on wire n" } else { "" };
        observer.note(&format!(
            "{source}{side} bit n is on wire labels[n], as listed at the top of the export{remedy}"
        ));
    }
    if program.stand_in.is_some() {
        observer.note(MASKED);
    }
    let dirty = program.roles(end).into_iter().filter(|&role| role == Role::Dirty).count();
    if dirty > 0 {
        let meaning = if inverse {
            "must hold what the forward circuit left there"
        } else {
            "end entangled with the state"
        };
        observer.note(&format!("{source}{dirty} dirty wires {meaning}"));
    }
    program
}
