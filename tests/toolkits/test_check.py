"""Circuits that other tools have written or changed, read and checked."""

import pickle
import random
from dataclasses import asdict

import cirq
import numpy
import pytest
import pytket
import pyzx
from pytket import passes
from pytket.qasm import circuit_from_qasm_str, circuit_to_qasm_str
from qdk import openqasm, qsharp
from qiskit import QuantumCircuit, QuantumRegister, qasm2, qasm3, transpile
from qiskit.circuit import library
from qiskit.circuit.random import random_clifford_circuit
from qiskit.quantum_info import Operator
from qiskit.transpiler import CouplingMap
from qualtran.resource_counting import QECGatesCost, get_cost_value
from test_loading import assert_qiskit_agrees

import qgimli

pytestmark = pytest.mark.filterwarnings("ignore::qgimli.Note")

SMALL = {"rounds": 3, "start": 4, "word": 8}
CLIFFORD_T = ["h", "s", "sdg", "t", "tdg", "x", "z", "cx"]


def verdict(text, **variant):
    return qgimli.check(text, **variant).verdict


@pytest.mark.parametrize("design", ["paper", "compact", "shallow"])
@pytest.mark.parametrize("basis", ["toffoli", "folded", "measured"])
@pytest.mark.parametrize("gates", [None, CLIFFORD_T, ["u", "cx"], ["rz", "sx", "x", "cz"]], ids=str)
def test_qiskits_transpiler(design, basis, gates):
    ours = qgimli.circuit(**SMALL, design=design, basis=basis)
    # With rotations at hand, higher levels rebuild pairs of qubits from arbitrary angles.
    level = 3 if gates == CLIFFORD_T else 1
    theirs = transpile(ours.to_qiskit(swaps=False), basis_gates=gates, optimization_level=level, seed_transpiler=1)
    finding = qgimli.check(theirs)
    assert finding.proved and finding.labels == list(ours.labels)


@pytest.mark.parametrize("design", ["paper", "compact"])
@pytest.mark.parametrize("level", [1, 2, 3])
def test_the_full_circuit_is_proved_after_qiskits_optimiser(design, level):
    ours = qgimli.circuit(design=design, basis="folded").to_qiskit(swaps=False)
    assert verdict(transpile(ours, basis_gates=CLIFFORD_T, optimization_level=level, seed_transpiler=1)) == "equal"


def test_swaps_that_a_toolkit_removes_count_only_where_it_still_says_so():
    variant = {"rounds": 2, "word": 4, "swaps": True}
    ours = qgimli.circuit(**variant)
    in_qiskit, in_tket = transpile(ours.to_qiskit(swaps=False), optimization_level=2), ours.to_pytket(swaps=False)
    in_tket.replace_SWAPs()
    assert verdict(in_qiskit) == verdict(in_tket) == verdict(ours.to_cirq(swaps=False)) == "equal"
    in_cirq = cirq.map_operations(ours.to_cirq(swaps=False), lambda op, _: [] if op.gate == cirq.SWAP else op)
    for source in [qasm2.dumps(in_qiskit), in_cirq]:
        for asked in [variant, {"rounds": 2, "word": 4}, {"against": ours}, {"against": ours.export()}]:
            finding = qgimli.check(source, **asked)
            assert finding.verdict == "differs" and "right in another order" in finding.reason


@pytest.mark.parametrize("basis", ["toffoli", "measured"])
def test_a_routed_circuit_is_found_by_its_layout(basis):
    ours = qgimli.circuit(rounds=2, word=5, design="compact", basis=basis)
    device = CouplingMap.from_line(ours.qubits + 3)
    routed = transpile(ours.to_qiskit(swaps=False), coupling_map=device, basis_gates=CLIFFORD_T, seed_transpiler=1)
    finding, ends = qgimli.check(routed), routed.layout.final_index_layout()
    assert finding.verdict == "equal" and finding.labels == [ends[wire] for wire in ours.labels]
    # It is wrong on one input in 4,096.
    routed.mcx(finding.labels[:12], finding.labels[12], ctrl_state=0x5A5)
    assert not qgimli.check(routed)


@pytest.mark.parametrize("toolkit", ["qiskit", "cirq", "pytket"])
def test_keywords_beat_the_metadata(toolkit):
    theirs = getattr(qgimli.circuit(rounds=2, word=8, design="compact", basis="measured"), f"to_{toolkit}")(swaps=False)
    assert verdict(theirs) == verdict(theirs, rounds=2) == "equal"
    finding = qgimli.check(theirs, rounds=3)
    assert finding.verdict == "differs" and "rounds = 3, start = 3" in finding.variant


def test_metadata_stays_text():
    theirs = qgimli.circuit(rounds=1, word=4).to_qiskit(swaps=False)
    theirs.metadata["design"] = "paper\nx r_q_0[0];"
    with pytest.warns(qgimli.QgimliWarning, match="header cannot be used"):
        assert verdict(theirs, rounds=1, word=4) == "undecided"
        assert verdict(theirs, against=qgimli.circuit(rounds=1, word=4)) == "equal"


@pytest.mark.parametrize("keywords", [{"design": "compact"}, {"design": "shallow", "block": 1}], ids=str)
def test_the_full_circuit_in_qiskits_order(keywords):
    ours = qgimli.circuit(basis="folded", **keywords)
    theirs = transpile(qasm2.loads(ours.export()), basis_gates=["u", "cx"], optimization_level=1)
    assert verdict(qasm2.dumps(theirs), against=ours) == "equal"


@pytest.mark.parametrize("name", ["RemoveRedundancies", "SynthesiseTket", "CliffordSimp", "PeepholeOptimise2Q"])
@pytest.mark.parametrize("basis", ["textbook", "folded", "measured"])
def test_tkets_passes(name, basis):
    ours = qgimli.circuit(**SMALL, design="compact", basis=basis)
    circuit = circuit_from_qasm_str(ours.export())
    getattr(passes, name)().apply(circuit)
    assert verdict(circuit, against=ours) == "equal"
    # The text has lost the permutation that replaced some swaps.
    assert verdict(circuit_to_qasm_str(circuit), **SMALL, find_wires=True) == "equal"


def test_pyzxs_phase_teleportation():
    ours = qgimli.circuit(rounds=2, word=5, basis="textbook")
    theirs = pyzx.Circuit.from_graph(pyzx.teleport_reduce(pyzx.Circuit.from_qasm(ours.export()).to_graph()))
    assert qgimli.read(theirs.to_qasm()).resources.t == theirs.tcount() < ours.resources.t
    for text in [theirs.to_qasm(), theirs.split_phase_gates().to_qc()]:
        assert verdict(text, against=ours) == "equal"


def test_pyzxs_full_reduction():
    graph = pyzx.Circuit.from_qasm(qgimli.circuit(rounds=1, word=5, basis="textbook").export()).to_graph()
    pyzx.full_reduce(graph)
    assert verdict(pyzx.extract_circuit(graph).to_basic_gates().to_qasm(), rounds=1, word=5, design="paper") == "equal"


def gimli_by_hand():
    """A register per row, with the most significant bit of a word first. Returns the output's qubits too."""
    rows = [QuantumRegister(128, name) for name in ["top", "middle", "bottom"]]
    circuit = QuantumCircuit(*rows)
    s = [list(row[32 * j : 32 * j + 32]) for row in rows for j in range(4)]
    for r in range(24, 0, -1):
        for j in range(4):
            x, y, z = s[j][24:] + s[j][:24], s[4 + j][9:] + s[4 + j][:9], s[8 + j]
            for k in range(32):
                circuit.cx(y[k], z[k])
                circuit.cx(x[k], y[k])
                if k < 29:
                    circuit.ccx(x[k + 3], y[k + 3], z[k])
                if k < 30:
                    circuit.ccx(y[k + 2], z[k + 2], x[k])
                if k < 31:
                    circuit.cx(z[k + 1], x[k])
                    circuit.ccx(x[k + 1], z[k + 1], y[k], ctrl_state=0)
                    circuit.x(y[k])
            s[j], s[4 + j], s[8 + j] = z, y, x
        if r % 4 == 0:
            s[:4] = s[1], s[0], s[3], s[2]
            circuit.x([s[0][k] for k in range(32) if (0x9E377900 ^ r) >> (31 - k) & 1])
        if r % 4 == 2:
            s[:4] = s[2], s[3], s[0], s[1]
        circuit.barrier()
    return circuit, [circuit.find_bit(qubit).index for word in s for qubit in reversed(word)]


def test_a_circuit_written_in_qiskit():
    circuit, labels = gimli_by_hand()
    text = qasm2.dumps(circuit)
    assert qgimli.check(text, msb_first=True, find_wires=True).labels == labels
    assert qgimli.check(circuit, inputs=[32 * w + 31 - i for w in range(12) for i in range(32)], outputs=labels)
    finding = qgimli.check(text)
    assert not finding and "`msb_first`" in finding.hint


@pytest.mark.parametrize("basis", ["folded", "measured"])
@pytest.mark.parametrize("design", ["compact", "shallow"])
def test_small_faults_differ_after_qiskit_has_reordered_the_gates(design, basis):
    ours, choices = qgimli.circuit(**SMALL, design=design, basis=basis), random.Random(1)
    circuit = transpile(ours.to_qiskit(swaps=False), optimization_level=0)
    for name, change in [("cx", None), ("t", library.TdgGate()), ("t", library.PhaseGate(3 * numpy.pi / 4))] * 3:
        broken = circuit.copy()
        index = choices.choice([n for n, gate in enumerate(broken.data) if gate.name == name])
        broken.data[index] = broken.data[index].replace(
            operation=change or library.IGate(), qubits=broken.data[index].qubits[:1]
        )
        assert qgimli.check(broken).verdict == "differs", (name, index)


@pytest.mark.parametrize(
    "circuit",
    [
        library.FullAdderGate(6).definition,
        library.hidden_linear_function(numpy.ones((4, 4))),
        library.InnerProductGate(4).definition,
        library.GraphStateGate(1 - numpy.eye(5)).definition,
        library.PermutationGate([3, 0, 4, 1, 2]),
        library.RC3XGate().definition,
        random_clifford_circuit(6, 200, gates=["x", "y", "z", "h", "s", "sdg", "cx", "cz", "swap"], seed=1),
    ],
    ids=lambda circuit: circuit.name,
)
def test_qiskits_library_counts_as_in_qiskit(circuit):
    flat = QuantumCircuit(circuit.num_qubits).compose(circuit)
    flat = transpile(flat, basis_gates=[*CLIFFORD_T, "y", "cz", "swap", "ccx", "ccz"], optimization_level=0)
    for text in [qasm2.dumps(flat), qasm3.dumps(flat)]:
        assert_qiskit_agrees(flat, asdict(qgimli.read(text).resources))


def test_every_standard_gate_and_angle_means_what_it_means_in_qiskit():
    eighths = [n * numpy.pi / 4 for n in range(-2, 7)]
    gates = [library.UGate(a, b, c) for a in eighths for b in eighths[::2] for c in eighths[1::3]]
    gates += [library.UGate(0, 0.3, -0.3), library.UGate(numpy.pi, 0.3, 0.3), library.U2Gate(0, eighths[1])]
    known = library.get_standard_gate_name_mapping()
    gates += [known[name] for name in ["id", "y", "sx", "sxdg", "cy", "ch", "csx", "cswap", "rccx", "ccz", "cs"]]
    for name in ["rx", "ry", "rz", "p", "u1", "crz", "cp", "cu1", "rzz", "rxx"]:
        gates += [known[name].base_class(angle * (1 + name.startswith("c"))) for angle in eighths]
    for gate in gates:
        circuit = QuantumCircuit(gate.num_qubits).compose(gate)
        assert Operator(qgimli.read(qasm2.dumps(circuit)).to_qiskit(swaps=False)).equiv(gate), gate


def test_any_feedback_reaches_every_toolkit():
    circuit = qgimli.read(
        """qubit[3] q; bit m; x q[0]; y q[1]; m = measure q[2];
        if (m) { x q[0]; } else { h q[2]; ccz q[0], q[1], q[2]; h q[2]; }"""
    )
    assert pickle.loads(pickle.dumps(circuit)) == circuit
    assert circuit.to_qiskit(swaps=False).depth() == circuit.resources.depth == 5
    assert len(list(circuit.to_cirq(swaps=False).all_operations())) == circuit.to_pytket(swaps=False).n_gates == 7
    assert get_cost_value(circuit.to_qualtran().decompose_bloq(), QECGatesCost()).toffoli == 1
    assert qasm2.loads(circuit.export(), strict=True).size() == 7
    qsharp.init()
    qsharp.eval(circuit.export("qsharp"))
    ones = [qsharp.Result.One] * 3
    assert qsharp.eval("{ use q = Qubit[3]; Gimli(q); MResetEachZ(q) }") == ones
    assert openqasm.run(circuit.export("qasm3") + "output bit[3] r; r = measure q;", shots=1) == [ones]


def stray_swap(theirs):
    theirs.swap(0, 1)
    return theirs


@pytest.mark.filterwarnings("ignore::qgimli.QgimliWarning")
@pytest.mark.parametrize("is_routed", [False, True])
@pytest.mark.parametrize(("change", "expected"), [(lambda theirs: theirs, "equal"), (stray_swap, "differs")])
def test_every_conversion_pickle_and_inverse_keeps_the_verdict(change, expected, is_routed):
    theirs = change(qgimli.circuit(rounds=1, word=3, design="compact", basis="folded").to_qiskit(swaps=False))
    if is_routed:
        theirs = transpile(theirs, coupling_map=CouplingMap.from_line(38), basis_gates=CLIFFORD_T, seed_transpiler=1)
    read = qgimli.read(theirs)
    forms = [theirs, read, pickle.loads(pickle.dumps(read)), read.inverse(), pickle.loads(pickle.dumps(read.inverse()))]
    forms += [read.export(name) for name in ["qasm2", "qasm3", "qc", "json"]]
    forms += [
        read.to_qiskit(swaps=False),
        read.to_cirq(swaps=False),
        read.to_pytket(swaps=False),
        read.inverse().to_qiskit(swaps=False),
    ]
    assert [verdict(form) for form in forms] == [expected] * len(forms)
    assert verdict(cirq.inverse(read.to_cirq(swaps=False)), inverse=True) == expected or is_routed


def test_an_inverse_is_found_whichever_tool_made_it():
    variant = {"rounds": 2, "word": 3, "design": "compact", "basis": "folded"}
    ours = qgimli.circuit(**variant)
    assert "`inverse`" in qgimli.check(cirq.inverse(ours.to_cirq(swaps=False))).hint
    device = CouplingMap.from_line(ours.qubits + 2)
    routed = transpile(
        ours.to_qiskit(swaps=False).inverse(), coupling_map=device, basis_gates=CLIFFORD_T, seed_transpiler=1
    )
    assert verdict(routed, inverse=True, **variant) == "equal"


def test_a_swap_that_tket_has_replaced_stays_in_the_labels():
    theirs = pytket.Circuit(2).SWAP(0, 1)
    theirs.replace_SWAPs()
    read = qgimli.read(theirs)
    assert read.outputs == (1, 0) and "layout after: 1 0" in read.export() and "labels" not in read.export()
    assert (
        qgimli.read(read.to_qiskit(swaps=False)).outputs == (1, 0)
        and "labels" not in read.to_qiskit(swaps=False).metadata
    )


def test_a_float_is_no_rounded_decimal():
    theirs = QuantumCircuit(1)
    theirs.rz(0.7854, 0)
    with pytest.raises(ValueError, match="not Clifford"):
        qgimli.read(theirs)


@pytest.mark.filterwarnings("ignore:60 compared bits")
@pytest.mark.parametrize("gates", [None, CLIFFORD_T], ids=str)
def test_an_oracle_written_in_qiskit(gates):
    data = {"circuit": "state-search", "plaintext": bytes(32), "ciphertext": bytes(48), "compare_bits": 60, "rounds": 3}
    gimli = qgimli.circuit(rounds=3, design="compact")
    wires = [*range(256, 384), *range(256)]
    oracle = QuantumCircuit(384 + 59).compose(gimli.to_qiskit(swaps=False), wires)
    tested = [wires[wire] for wire in gimli.outputs[:60]]
    oracle.x(tested)
    for free in range(384, 384 + 58):
        oracle.ccx(tested.pop(free % 2), tested.pop(), free)
        tested.insert(free % 3, free)
    undone = oracle.inverse()
    oracle.ccx(*tested, 442)
    oracle.compose(undone, inplace=True)
    oracle = transpile(oracle, basis_gates=gates, optimization_level=1)
    assert qgimli.check(oracle, **data).proved
    oracle.cx(0, 300)
    assert "wire 300" in qgimli.check(oracle, **data).reason
