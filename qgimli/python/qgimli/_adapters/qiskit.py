"""Circuits for Qiskit, with the registers of the OpenQASM export."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.circuit import CircuitInstruction, IfElseOp
from qiskit.circuit.library import get_standard_gate_name_mapping

from .._circuit import Circuit
from .._results import Operation
from . import classical_bits

GATES = get_standard_gate_name_mapping()


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Each `if` is a circuit of its own, and the collector would search them all again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_collecting()
def convert(circuit: Circuit) -> QuantumCircuit:
    distinct, order = circuit._distinct_operations()
    results, feedback_bits = classical_bits(distinct)
    q, out = QuantumRegister(circuit.qubits, "q"), ClassicalRegister(results, "out")
    own = {bit: ClassicalRegister(1, f"m{bit}") for bit, result in feedback_bits.items() if result is None}
    feedback = {bit: own[bit][:] if result is None else [out[result]] for bit, result in feedback_bits.items()}
    qubits = list(q)

    def instruction(op: Operation) -> CircuitInstruction:
        wires = [qubits[wire] for wire in op.wires]
        if op.tested:
            bit, value = op.tested
            # Qiskit's writers take a body's bits for those of the circuit around it.
            body = QuantumCircuit(wires, own.get(bit, feedback[bit]), name="if")
            body._append(CircuitInstruction(GATES[op.gate], wires))
            return CircuitInstruction(IfElseOp((own.get(bit, feedback[bit][0]), value), body), wires, feedback[bit])
        bits = [out[op.out]] if op.out is not None else feedback[op.bit] if op.bit is not None else []
        return CircuitInstruction(GATES[op.gate], wires, bits)

    result = QuantumCircuit(q, *[out] * bool(results), *own.values(), name="gimli", metadata=circuit._metadata())
    instructions = [instruction(op) for op in distinct]
    for index in order:
        # Qiskit documents this method for callers whose instructions need no checks.
        result._append(instructions[index])
    return result
