//! The ways that people write a call.

use qgimli::{Circuit, Design, GIMLI, gimli_circuit};

#[test]
fn literals_may_be_written_in_any_way() {
    let plain = gimli_circuit!(rounds = 2, word = 4, rotations = (3, 1), constant = 10);
    let fancy = gimli_circuit!(
        constant = 0b10_10,
        rotations = (0o3, 1_u8,),
        word = 0x4u32,
        rounds = 2usize,
    );
    assert_eq!(plain.parameters(), fancy.parameters());
    assert_eq!(plain.gates(), fancy.gates());
}

#[test]
fn macro_rules_may_forward_arguments() {
    macro_rules! forward {
        ($name:ident = $rounds:literal, $word:expr, $x:expr, $design:ident, $swaps:literal) => {
            gimli_circuit!(
                $name = $rounds,
                word = $word,
                rotations = ($x, 0),
                design = $design,
                swaps = $swaps
            )
        };
    }
    macro_rules! define {
        ($(#[$doc:meta])* $visibility:vis $name:ident, $pair:expr) => {
            gimli_circuit! { $(#[$doc])* $visibility mod $name { rounds = 1, word = 4, rotations = $pair } }
        };
    }
    define!(#[doc = "Forwarded."] pub(crate) forwarded, (1, 2));

    let p = forward!(rounds = 3, 4, 2, compact, true).parameters();
    assert_eq!(
        (p.rounds(), p.word(), p.rotations(), p.design(), p.swaps()),
        (3, 4, (2, 0), Design::Compact, true)
    );
    assert_eq!(forwarded::CIRCUIT.parameters().rotations(), (1, 2));
}

#[test]
fn defaults_follow_the_convention() {
    let p = GIMLI.parameters();
    assert_eq!((p.rounds(), p.start(), p.rotations(), p.constant()), (24, 24, (24, 9), 0x9e377900));
    let p = gimli_circuit!(rounds = 1, word = 16, design = shallow).parameters();
    assert_eq!((p.start(), p.rotations(), p.constant(), p.block()), (1, (12, 4), 0x9e30, Some(4)));
}

#[test]
fn the_item_form_is_const_and_takes_any_lane() {
    gimli_circuit! { mod toy { rounds = 4, word = 6 } }
    static AS_VALUE: Circuit<u8> = gimli_circuit!(rounds = 4, word = 6);
    const IMAGE: [toy::Word; 12] = {
        let mut state = [9; 12];
        toy::permute(&mut state);
        state
    };

    let mut states = [[9; 12]; 20];
    toy::evaluate_many::<u8>(&mut states).unwrap();
    assert_eq!(states, [IMAGE; 20]);
    assert_eq!(
        (&toy::GATES[..], &toy::LABELS[..], toy::QUBITS),
        (AS_VALUE.gates(), AS_VALUE.labels(), 72)
    );
}

#[no_implicit_prelude]
mod without_the_prelude {
    pub const CIRCUIT: ::qgimli::Circuit<u8> =
        ::qgimli::gimli_circuit!(rounds = 1, word = 3, design = shallow, swaps = true);
}

#[test]
fn the_expansion_needs_nothing_from_its_surroundings() {
    assert_eq!(without_the_prelude::CIRCUIT.labels()[35], 35);
}
