//! Tables without code, in every basis.

use qgimli::{End, Format, GIMLI, Gate, Netlist, Op, Wire, gimli_circuit};

use crate::support::{assert_refused, built};

fn assert_is_the_commands<G: Copy + Into<Op>>(netlist: Netlist<G>, arguments: &str) {
    let program = built(&String::from_iter(arguments.split_whitespace()).replace(',', " "));
    assert_eq!(netlist.resources(), program.resources(), "{arguments}");
    for &format in Format::ALL {
        let (mut ours, mut theirs) = (String::new(), String::new());
        assert_eq!(netlist.export(format, &mut ours), program.export(format, &mut theirs));
        assert!(ours == theirs, "{arguments}, {format}");
    }
}

macro_rules! compare {
    ($($arguments:tt)*) => {
        assert_is_the_commands(gimli_circuit!($($arguments)*), stringify!($($arguments)*))
    };
}

#[test]
fn the_forms_in_clifford_t_export_as_the_command_does() {
    compare!(design = paper, basis = textbook);
    compare!(design = compact, basis = folded);
    compare!(design = compact, basis = measured);
    compare!(design = compact, basis = measured, minimize = depth);
    compare!(design = compact, basis = measured, scratch = 52, minimize = depth);
    compare!(design = compact, basis = measured, scratch = 360, minimize = toffoli_depth);
    compare!(design = compact, basis = measured, scratch = 1080, minimize = toffoli_depth);
    compare!(design = shallow, block = 1, minimize = toffoli_depth, basis = measured);
    compare!(design = compact, basis = measured, scratch = 196, minimize = depth, rounds = 2);
    compare!(
        design = compact,
        basis = measured,
        scratch = 196,
        minimize = depth,
        rounds = 2,
        inverse = true
    );
}

#[test]
fn so_do_inverses_swaps_and_reversible_gates() {
    compare!(rounds = 3, word = 5, design = shallow, inverse = true, basis = measured);
    compare!(rounds = 3, word = 5, design = shallow, swaps = true, basis = folded);
    compare!(
        rounds = 2,
        word = 3,
        design = compact,
        inverse = true,
        swaps = true,
        basis = measured
    );
    compare!(rounds = 2, word = 3, basis = toffoli);
    assert_is_the_commands(GIMLI.netlist(), "design = paper");
}

gimli_circuit! { mod small { rounds = 2, word = 4, basis = measured } }

#[test]
fn the_item_form_has_the_array_the_labels_and_the_netlist() {
    const _: () = assert!(small::NETLIST.resources().t == 4 * 48 && small::QUBITS == 52);
    assert!(small::GATES == small::NETLIST.gates() && small::LABELS == small::NETLIST.labels());
    assert_eq!(small::NETLIST.role(End::Output, 51), Some(qgimli::Role::Clean));
    assert!(format!("{:?}", small::NETLIST).ends_with("swaps = false, basis = measured)"));
}

#[test]
fn a_reference_to_the_expression_form_is_static() {
    let circuit: &'static qgimli::Circuit<u8> = &gimli_circuit!(rounds = 1, word = 2);
    assert_eq!(circuit.netlist().gates(), circuit.gates());
}

#[test]
fn relabel_moves_every_wire_of_every_gate() {
    const WIRES: [Wire; 3] = [7, 9, 8];
    for gate in [
        Gate::X { target: 2 },
        Gate::Cx { control: 1, target: 0 },
        Gate::Ccx { controls: [2, 0], target: 1 },
        Gate::Swap(0, 2),
    ] {
        assert!(gate.relabel(&WIRES).wires().eq(gate.wires().map(|wire| WIRES[usize::from(wire)])));
    }
    assert!(std::panic::catch_unwind(|| Gate::X { target: 3 }.relabel(&WIRES)).is_err());
}

#[test]
fn a_netlist_in_clifford_t_loads_and_stores_any_word_type_that_holds_its_words() {
    const FOLDED: Netlist<Op> = gimli_circuit!(rounds = 2, word = 9, basis = folded);
    const GATES: qgimli::Circuit<u16> = gimli_circuit!(rounds = 2, word = 9);
    const _: () = assert!(matches!(FOLDED.basis(), qgimli::Basis::Folded));
    assert!(
        FOLDED == gimli_circuit!(word = 9, basis = folded, rounds = 2)
            && GATES.netlist() != GIMLI.netlist()
    );

    let (mut wires, mut found, mut expected) = ([0_u64; 108], [[0_u64; 12]], [0x1a5; 12]);
    FOLDED.load(&[[0x1a5_u32; 12]], &mut wires).unwrap();
    GATES.evaluate(&mut wires);
    FOLDED.store(&wires, &mut found).unwrap();
    GATES.permute(&mut expected);
    assert_eq!(found, [expected.map(u64::from)]);
    for error in [FOLDED.load(&[[0_u8; 12]], &mut wires), FOLDED.store(&wires, &mut [[0_u8; 12]])] {
        assert_refused(error, "got words of 8 bits, but words of this variant have 9");
    }
}

#[test]
fn relabelling_an_operation_changes_its_wires_alone() {
    const MEASURED: Netlist<Op> =
        gimli_circuit!(rounds = 1, word = 4, design = compact, basis = measured);
    let moved = Vec::from_iter((0..MEASURED.qubits() as Wire).map(|wire| 999 - wire));
    for &op in MEASURED.gates().iter().chain(&Op::Ccz(3, 1, 2).when(7, false)) {
        let new = op.relabel(&moved);
        assert!(new.wires().eq(op.wires().map(|wire| 999 - wire)));
        assert_eq!(
            (new.name(), new.feedback_bit(), new.condition()),
            (op.name(), op.feedback_bit(), op.condition())
        );
    }
}

#[test]
fn the_textbook_form_is_the_same_from_both_ends_and_knows_its_length() {
    let netlist = gimli_circuit!(rounds = 1, word = 4, swaps = true).netlist();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..100 {
        let mut ops = netlist.textbook();
        let mut expected = Vec::from_iter(ops.clone()).into_iter();
        for left in (0..=netlist.textbook_resources().gates).rev() {
            assert_eq!((ops.len(), expected.len()), (left, left));
            match random.bool() {
                true => assert_eq!(ops.next(), expected.next()),
                false => assert_eq!(ops.next_back(), expected.next_back()),
            }
        }
    }
}
