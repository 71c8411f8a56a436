//! Ceilings for the better designs at 24 rounds of 32 bits. They may only come down.

use qgimli_synth::{Basis, Circuit, Permutation, Resources};

use crate::reference::parameters;

fn figures(block: Option<u32>, basis: Basis, inverse: bool) -> Resources {
    let p = match block {
        Some(block) => parameters(&[("design", &"shallow"), ("block", &block)]),
        None => parameters(&[("design", &"compact")]),
    };
    Circuit::gimli(&p.with_inverse(inverse), basis).unwrap().lower(basis).unwrap().resources()
}

#[test]
fn compact_beats_the_paper_in_every_basis() {
    for inverse in [false, true] {
        let r = figures(None, Basis::Toffoli, inverse);
        assert!(
            r.qubits == 384 && r.ccx == 8_640 && r.gates <= 20_835 && r.depth <= 1_867,
            "{r:?}"
        );
        let r = figures(None, Basis::Folded, inverse);
        assert!(
            r.qubits == 384
                && r.measure == 0
                && r.t <= 43_304
                && r.t_depth <= 1_362
                && r.depth <= 6_429,
            "{r:?}"
        );
        let r = figures(None, Basis::Measured, inverse);
        assert!(r.qubits <= 416 && r.t <= 34_560, "{r:?}");
        let (depth, t_depth) = if inverse { (8_297, 970) } else { (6_127, 590) };
        assert!(r.depth <= depth && r.t_depth <= t_depth, "{r:?}");
    }
}

#[test]
fn shallow_trades_qubits_for_depth() {
    for (block, qubits, depth) in
        [(32, 384, 1_867), (16, 960, 830), (8, 2_112, 254), (1, 9_600, 108)]
    {
        let r = figures(Some(block), Basis::Toffoli, false);
        assert!(r.qubits <= qubits && r.depth <= depth && r.ccx == 8_640, "block {block}: {r:?}");
    }
}

#[test]
fn an_and_into_a_fresh_wire_costs_four_t_and_clearing_it_none() {
    let r = figures(Some(1), Basis::Measured, false);
    assert!(r.qubits <= 9_600 && r.t == 4 * 8_640 && r.t_depth <= 48 && r.measure == 0, "{r:?}");
    let r = figures(Some(1), Basis::Measured, true);
    assert_eq!((r.t, r.measure), (0, 8_640));
}

#[test]
fn too_many_wires_are_refused_with_the_numbers() {
    let p = parameters(&[("design", &"shallow"), ("block", &1), ("rounds", &170)]);
    assert!(
        Permutation::new(&p)
            .unwrap_err()
            .to_string()
            .contains("needs 65664 wires, but at most 65536")
    );
}
