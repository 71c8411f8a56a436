"""Circuits for Qiskit, with the registers of the OpenQASM export."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby

from qiskit import AncillaRegister, ClassicalRegister, QuantumCircuit, QuantumRegister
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


def _registers(qubits: int, ancillas: set[int]) -> list[QuantumRegister]:
    """One for each run of wires, so that wires keep their numbers. QPY keeps ancillas only in such a register."""
    registers: list[QuantumRegister] = []
    first = 0
    for is_ancilla, run in groupby(range(qubits), ancillas.__contains__):
        kind, name = (AncillaRegister, "anc") if is_ancilla else (QuantumRegister, "q")
        registers.append(kind(len(list(run)), name if len(registers) < 2 else f"{name}{first}"))
        first += len(registers[-1])
    return registers


@_without_collecting()
def convert(circuit: Circuit) -> QuantumCircuit:
    distinct, order = circuit._distinct_operations()
    results, feedback_bits = classical_bits(distinct)
    metadata, out = circuit._metadata(), ClassicalRegister(results, "out")
    registers = _registers(circuit.qubits, set(circuit.clean_before) if "unknown_bits" in metadata else set())
    own = {bit: ClassicalRegister(1, f"m{bit}") for bit, result in feedback_bits.items() if result is None}
    feedback = {bit: own[bit][:] if result is None else [out[result]] for bit, result in feedback_bits.items()}
    qubits = [qubit for register in registers for qubit in register]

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

    result = QuantumCircuit(*registers, *[out] * bool(results), *own.values(), name="gimli", metadata=metadata)
    result.global_phase = circuit._program.global_phase() or 0
    instructions = [instruction(op) for op in distinct]
    for index in order:
        # Qiskit documents this method for callers whose instructions need no checks.
        result._append(instructions[index])
    return result
