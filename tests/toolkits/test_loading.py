"""Each toolkit reads what it supports, and counts what we count."""

from collections import Counter

import pytest
import pyzx
from cirq.contrib.qasm_import import circuit_from_qasm
from pytket.qasm import circuit_from_qasm_str
from qiskit import qasm2, qasm3
from support import BASES, DESIGNS, export, stats

SMALL = [
    f"--rounds 1 --start 4 --word 5 --design {design} --basis {basis} {direction}"
    for design, direction in zip(DESIGNS, ["--swaps", "--inverse", "--swaps", "--inverse --swaps"], strict=True)
    for basis in BASES
]
FULL = [
    "--basis toffoli",
    "--basis textbook",
    "--design compact",
    "--design compact --basis folded",
    "--design compact --basis measured",
    "--design shallow --block 16 --swaps",
    "--design shallow --inverse",
    "--design compact --minimize depth",
    "--design compact --minimize toffoli_depth",
    "--design shallow --minimize depth",
    "--design shallow --block 1 --minimize toffoli_depth",
    "--design shallow --block 1 --minimize toffoli_depth --basis measured",
    "--design compact --basis measured --minimize depth",
    "--design compact --basis measured --scratch 52 --minimize depth",
    "--design compact --scratch 20 --minimize depth",
    "--design compact --basis measured --scratch 196 --minimize depth",
    "--design compact --basis measured --inverse --minimize depth",
    "--design compact --basis measured --inverse --scratch 196 --minimize depth",
    "--design compact --basis measured --inverse --scratch 1080 --minimize toffoli_depth",
    "--design compact --basis measured --scratch 360 --minimize toffoli_depth",
    "--design compact --basis measured --scratch 1080 --minimize toffoli_depth",
    "--design shallow --block 1 --basis measured --circuit state-search --compare-bits 83 --phase",
    "--design shallow --block 1 --basis measured --circuit state-search --compare-bits 83 --phase --oracle narrow",
    "--design shallow --block 1 --basis measured",
    "--circuit preimage --length 3 --rounds 4 --design compact --basis measured --digest " + "5a" * 32,
]
# These reuse their feedback bits, so a measurement may wait for an earlier CZ.
SEARCHES = [
    f"--circuit grover --length 1 --iterations 2 --rounds 3 --design {design} --basis {basis} --digest {'5a' * 32}"
    for design in ["compact", "shallow --block 1"]
    for basis in ["folded", "measured"]
]


def assert_qiskit_agrees(circuit, ours):
    bodies = (step.operation.blocks[0][0] if step.name == "if_else" else step for step in circuit)
    counts = Counter(step.name for step in bodies)
    groups = {"t": ["t", "tdg"], "s": ["s", "sdg"], "ccx": ["ccx", "ccz"]}
    for key in ["x", "cx", "ccx", "swap", "h", "s", "t", "y", "z", "cz", "measure", "reset"]:
        assert sum(counts.get(name, 0) for name in groups.get(key, [key])) == ours[key], key
    assert (circuit.num_qubits, circuit.size(), circuit.depth()) == (ours["qubits"], ours["gates"], ours["depth"])
    assert circuit.depth(lambda op: op.operation.name in groups["ccx"]) == ours["toffoli_depth"]
    assert circuit.depth(lambda op: op.operation.name in groups["t"]) == ours["t_depth"]
    assert circuit.depth(lambda op: op.operation.name == "measure") == ours["measurement_depth"]


@pytest.mark.parametrize("flags", FULL + SEARCHES + SMALL)
def test_qiskit_reads_qasm2_strictly(flags):
    assert_qiskit_agrees(qasm2.loads(export(flags), strict=True), stats(flags))


@pytest.mark.parametrize("flags", SMALL)
def test_qiskit_reads_qasm3(flags):
    assert_qiskit_agrees(qasm3.loads(export(flags, "qasm3")), stats(flags))


@pytest.mark.parametrize("format", ["qasm2", "qasm3"])
@pytest.mark.parametrize("flags", SMALL)
def test_cirq(flags, format):
    assert len(list(circuit_from_qasm(export(flags, format)).all_operations())) == stats(flags)["gates"]


@pytest.mark.parametrize("flags", SMALL)
def test_pytket(flags):
    circuit, ours = circuit_from_qasm_str(export(flags)), stats(flags)
    assert (circuit.n_qubits, circuit.n_gates) == (ours["qubits"], ours["gates"])


@pytest.mark.parametrize("flags", [flags for flags in SMALL if "measured" not in flags])
def test_pyzx_reads_three_formats_alike(flags):
    circuits = [pyzx.Circuit.from_qc(export(flags, "qc"))]
    circuits += [pyzx.Circuit.from_qasm(export(flags, format)) for format in ["qasm2", "qasm3"]]
    ours = stats(flags)
    assert (circuits[0].qubits, len(circuits[0].gates)) == (ours["qubits"], ours["gates"])
    assert circuits[0].tcount() == ours["t"] + 7 * ours["ccx"]
    assert len({circuit.to_basic_gates().to_qasm() for circuit in circuits}) == 1
