"""Each toolkit reads what it supports, and counts what we count."""

import re
from collections import Counter
from pathlib import Path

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
TABLE = (Path(__file__).parents[2] / "docs/circuits.md").read_text("utf-8").split("generated: records")[1]
FULL = [
    *re.findall(r"`(--design .*?)`", TABLE.split("<!-- end")[0]),
    "--design shallow --block 16 --swaps",
    "--design shallow --inverse",
    "--design shallow --block 1 --basis measured --circuit state-search --compare-bits 83 --phase",
    "--design shallow --block 1 --basis measured --circuit state-search --compare-bits 83 --phase --oracle narrow",
    "--design shallow --block 1 --basis measured --circuit state-search --compare-bits 83 --phase --minimize depth",
    "--design shallow --block 1 --basis measured",
    "--circuit preimage --length 3 --rounds 4 --design compact --basis measured --digest " + "5a" * 32,
]
assert len(FULL) > 20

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
