"""The adapters' circuits, counted and simulated by each toolkit itself."""

import io
import json
import random
import warnings
from collections import Counter
from dataclasses import asdict

import cirq
import pytest
from pytket import OpType
from qdk import openqasm
from qdk.estimator import LogicalCounts
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qpy
from qiskit.circuit.library import grover_operator
from qiskit_aer import AerSimulator
from support import BASES, bits, permuted, random_case
from test_loading import assert_qiskit_agrees

import qgimli

pytestmark = pytest.mark.filterwarnings("ignore::qgimli.QgimliWarning")

SEARCH = {"length": 1, "digest": b"Z" * 32, "rounds": 2}
CIRCUITS = [
    *({"rounds": 2, "word": 5, "design": "shallow", "swaps": True, "basis": basis} for basis in BASES),
    {"design": "compact", "basis": "measured"},
    {"rounds": 3, "design": "shallow", "block": 1, "basis": "measured", "inverse": True},
    {"circuit": "preimage", "phase": True, "basis": "measured", **SEARCH},
    {"circuit": "preimage", "phase": True, **SEARCH},
    {"circuit": "grover", "iterations": 1, "basis": "measured", **SEARCH},
    # Most of its wires are idle.
    {"circuit": "preimage", "length": 15, "digest": bytes(32), "rounds": 1, "compare_bits": 1},
]


@pytest.fixture(params=CIRCUITS, ids=lambda keywords: " ".join(map(str, keywords.values()))[:50])
def circuit(request):
    return qgimli.circuit(**request.param)


def test_qiskit_counts_what_we_count(circuit):
    theirs = circuit.to_qiskit(swaps=False)
    assert_qiskit_agrees(theirs, asdict(circuit.resources))
    assert theirs.metadata["labels"] == list(circuit.labels)


def test_cirq_counts_what_we_count(circuit):
    theirs, ours = circuit.to_cirq(swaps=False), circuit.resources
    counts = Counter(op.without_classical_controls().gate for op in theirs.all_operations())
    assert (len(theirs.all_qubits()), len(theirs)) == (ours.qubits, ours.depth)
    assert counts.total() - counts[cirq.I] == ours.gates
    assert (counts[cirq.T] + counts[cirq.T**-1], counts[cirq.TOFFOLI], counts[cirq.CZ]) == (ours.t, ours.ccx, ours.cz)
    assert dict(theirs.tags)["labels"] == circuit.labels


def test_pytket_counts_what_we_count(circuit):
    theirs, ours = circuit.to_pytket(swaps=False), circuit.resources
    assert (theirs.n_qubits, theirs.n_gates, theirs.depth()) == (ours.qubits, ours.gates, ours.depth)
    assert theirs.n_gates_of_type(OpType.T) + theirs.n_gates_of_type(OpType.Tdg) == ours.t
    assert theirs.depth_by_type({OpType.T, OpType.Tdg}) == ours.t_depth
    assert theirs.depth_by_type(OpType.CCX) == ours.toffoli_depth
    assert json.loads(theirs.name)["labels"] == list(circuit.labels)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("basis", BASES)
def test_microsofts_estimator_counts_what_we_count(basis):
    circuit = qgimli.circuit(rounds=1, word=6, design="compact", basis=basis)
    theirs = openqasm.estimate(circuit.export("qasm3")).logical_counts
    assert LogicalCounts(circuit.logical_counts()) == {name: theirs[name] for name in circuit.logical_counts()}


def constructed():
    b = qgimli.Builder(rounds=2, word=3)
    state = b.gimli(b.input(30) + b.zeros(6))
    return b.circuit(state[::-2])


UNORDERED = {
    "permutation": lambda: qgimli.circuit(rounds=2, word=4),
    "inverse": lambda: qgimli.circuit(rounds=2, word=4, design="compact", inverse=True),
    "inverted": lambda: qgimli.circuit(rounds=2, word=4).inverse(),
    "fresh wires": lambda: qgimli.circuit(rounds=2, word=4, design="shallow"),
    "hash": lambda: qgimli.circuit("hash", length=17, rounds=2),
    "cipher": lambda: qgimli.circuit("cipher", length=3, ad_length=1, rounds=2),
    "construction": constructed,
    "file": lambda: qgimli.read(qgimli.circuit(rounds=2, word=4).export()),
}


@pytest.mark.parametrize("adapter", ["to_qiskit", "to_cirq", "to_pytket"])
@pytest.mark.parametrize("name", UNORDERED)
def test_bits_that_are_out_of_order_need_a_decision(name, adapter):
    ours = UNORDERED[name]()
    with pytest.raises(ValueError, match="swaps=True.*swaps=False"):
        getattr(ours, adapter)()
    assert qgimli.read(getattr(ours, adapter)(swaps=False)).outputs == ours.outputs
    ordered = qgimli.read(getattr(ours, adapter)(swaps=True))
    assert [ordered.inputs, ordered.outputs] == [tuple(range(len(end))) for end in (ours.inputs, ours.outputs)]
    values = random.Random(1).choices([0, 1], k=len(ours.inputs))
    assert ordered.simulate(values) == ours.simulate(values)
    assert name == "construction" or qgimli.check(getattr(ours, adapter)(swaps=True)).proved


@pytest.mark.parametrize("basis", BASES)
def test_with_swaps_the_object_is_gimli_as_it_stands(basis):
    circuit = qgimli.circuit(rounds=2, start=4, word=4, design="compact", basis=basis)
    with warnings.catch_warnings():
        warnings.simplefilter("error", qgimli.Note)
        (before, after), gates = case(circuit), circuit.to_qiskit(swaps=True)
    run = gates.copy_empty_like()
    run.x([wire for wire, bit in enumerate(before) if bit])
    run.compose(gates, inplace=True)
    run.add_register(result := ClassicalRegister(len(after)))
    run.measure(range(len(after)), result)
    counts = AerSimulator(method="matrix_product_state").run(run, shots=3, seed_simulator=1).result().get_counts()
    assert {shot.split()[0][::-1] for shot in counts} == {"".join(map(str, after))}


def case(circuit):
    return random_case(circuit.parameters | {"constant": hex(circuit.parameters["constant"])})


@pytest.mark.parametrize("basis", BASES)
def test_aer_simulates_to_the_right_state(basis):
    circuit = qgimli.circuit(rounds=2, start=4, word=4, design="compact", basis=basis)
    (before, after), gates = case(circuit), circuit.to_qiskit(swaps=False)
    run = gates.copy_empty_like()
    run.x([wire for wire, bit in enumerate(before) if bit])
    run.compose(gates, inplace=True)
    run.add_register(result := ClassicalRegister(len(after)))
    run.measure(gates.metadata["labels"], result)
    counts = AerSimulator(method="matrix_product_state").run(run, shots=3, seed_simulator=1).result().get_counts()
    assert {shot.split()[0][::-1] for shot in counts} == {"".join(map(str, after))}


@pytest.mark.parametrize("basis", BASES)
def test_cirq_simulates_to_the_right_state(basis):
    # Two columns of 2-bit words never meet in one round, so Cirq keeps their states apart.
    circuit = qgimli.circuit(rounds=1, start=4, word=2, design="compact", basis=basis)
    (before, after), gates = case(circuit), circuit.to_cirq(swaps=False)
    qubits = sorted(gates.all_qubits())
    run = cirq.Circuit(cirq.X(qubit) for qubit, bit in zip(qubits, before, strict=False) if bit) + gates
    run.append(cirq.Moment(cirq.measure(qubits[wire], key=f"bit{n}") for n, wire in enumerate(circuit.labels)))
    records = cirq.Simulator(seed=1).run(run, repetitions=3).records
    assert [set(records[f"bit{n}"].flat) for n in range(len(after))] == [{bit} for bit in after]


def through_qpy(circuit):
    saved = io.BytesIO()
    qpy.dump(circuit, saved)
    return qpy.load(io.BytesIO(saved.getvalue()))[0]


@pytest.mark.parametrize("stored", [QuantumCircuit.copy, through_qpy])
def test_a_phase_oracle_goes_into_qiskits_grover_operator(stored):
    rounds, before = 4, bytes(37 * n % 256 for n in range(48))
    after = permuted(before, rounds)
    oracle = qgimli.circuit(
        "state-search",
        plaintext=bytes(32),
        ciphertext=before[:16] + after[:16] + bytes(16),
        secret=bytes([before[16] ^ 7]) + before[17:],
        unknown_bits=3,
        compare_bits=24,
        rounds=rounds,
        design="compact",
        phase=True,
    )
    iteration = grover_operator(stored(oracle.to_qiskit()))
    search = QuantumCircuit(QuantumRegister(oracle.qubits), ClassicalRegister(3))
    search.h(oracle.inputs)
    for _ in range(2):
        search.compose(iteration, inplace=True)
    search.measure(oracle.inputs, range(3))
    counts = AerSimulator(method="matrix_product_state").run(search, shots=100, seed_simulator=1).result().get_counts()
    # Two iterations find one of eight with probability 0.945.
    assert counts["".join(map(str, bits([before[16]], 3)))[::-1]] > 85
