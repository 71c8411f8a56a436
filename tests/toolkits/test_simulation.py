"""Toolkits run the exports and get Gimli."""

import re
from itertools import product

import cirq
import pytest
from cirq.contrib.qasm_import import circuit_from_qasm
from qdk import openqasm, qsharp
from support import BASES, DESIGNS, PUBLISHED_INPUT, PUBLISHED_OUTPUT, bits, export, layout, random_case


def settled(source):
    """QDK defers each H, and its state doubles for every one that waits. S then S† makes it go on."""
    source = re.sub(r"(?m)^h (.*);$", r"h \1; s \1; sdg \1;", source)
    return re.sub(r"(?m)^ +H(.*);$", r"H\1; S\1; Adjoint S\1;", source)


def by_qdk(flags, format, ones):
    """All wires after the circuit, when the wires in `ones` start at 1."""
    source, qubits = settled(export(flags, format)), layout(flags)["qubits"]
    qsharp.init()
    qsharp.set_quantum_seed(1)
    if format == "qsharp":
        qsharp.eval(source)
        prepare = "".join(f"X(q[{wire}]);" for wire in ones)
        results = qsharp.eval(f"{{ use q = Qubit[GimliQubits()]; {prepare} Gimli(q); MResetEachZ(q) }}")
    else:
        if format == "qasm2":
            register, read = f"qreg q[{qubits}];\n", f"creg last[{qubits}]; measure q -> last;"
        else:
            register, read = f"qubit[{qubits}] q;\n", f"output bit[{qubits}] last; last = measure q;"
        prepared = source.replace(register, register + "".join(f"x q[{wire}];\n" for wire in ones))
        [results] = openqasm.run(prepared + read, shots=1)
    return [int(result == qsharp.Result.One) for result in results]


def ones(wires, values):
    return [wire for wire, value in zip(wires, values, strict=True) if value]


@pytest.mark.parametrize("format", ["qasm2", "qsharp"])
def test_qdk_runs_the_published_vector_on_384_qubits(format):
    wires = by_qdk("", format, ones(range(384), bits(PUBLISHED_INPUT, 32)))
    assert [wires[label] for label in layout("")["labels"]] == bits(PUBLISHED_OUTPUT, 32)


# From OpenQASM 2, QDK returns every register, and `measured` has more of them than it can return.
@pytest.mark.parametrize(
    ("basis", "format"),
    [pair for pair in product(BASES, ["qasm2", "qasm3", "qsharp"]) if pair != ("measured", "qasm2")],
)
@pytest.mark.parametrize("design", DESIGNS)
def test_qdk_runs_every_design_there_and_back(design, basis, format):
    flags = f"--rounds 2 --start 4 --word 5 --design {design} --basis {basis} --swaps"
    circuit = layout(flags)
    before, after = random_case(circuit["parameters"])
    wires = by_qdk(flags, format, ones(circuit["inputs"], before))
    assert wires[:60] == after
    assert not any(wires[wire] for wire in circuit["clean_after"])

    wires = by_qdk(f"{flags} --inverse", format, ones(range(len(wires)), wires))
    assert wires[:60] == before
    assert not any(wires[60:])


@pytest.mark.parametrize("design", DESIGNS)
def test_cirq_runs_every_design(design):
    flags = f"--rounds 4 --word 6 --design {design}"
    ours = layout(flags)
    before, after = random_case(ours["parameters"])
    q = [cirq.NamedQubit(f"q_{wire}") for wire in range(ours["qubits"])]
    circuit = cirq.Circuit(cirq.X(q[wire]) for wire in ones(ours["inputs"], before))
    circuit += circuit_from_qasm(export(flags))
    circuit.append(cirq.measure([q[label] for label in ours["labels"]], key="state"))
    assert list(cirq.ClassicalStateSimulator().run(circuit).measurements["state"][0]) == after
