"""Circuits for Cirq. Feedback bit n is the key `mn`, and result bit n is `out_n`."""

import cmath

import cirq

from .._circuit import Circuit
from .._results import Operation
from .._tags import tags_of
from . import classical_bits

GATES = {
    "x": cirq.X,
    "cx": cirq.CNOT,
    "ccx": cirq.TOFFOLI,
    "swap": cirq.SWAP,
    "h": cirq.H,
    "s": cirq.S,
    "sdg": cirq.S**-1,
    "t": cirq.T,
    "tdg": cirq.T**-1,
    "y": cirq.Y,
    "z": cirq.Z,
    "ccz": cirq.CCZ,
    "cz": cirq.CZ,
    "reset": cirq.ResetChannel(),
}


def convert(circuit: Circuit) -> cirq.Circuit:
    distinct, order = circuit._distinct_operations()
    qubits = cirq.LineQubit.range(circuit.qubits)
    keys = {bit: f"m{bit}" if out is None else f"out_{out}" for bit, out in classical_bits(distinct)[1].items()}

    def operation(op: Operation) -> cirq.Operation:
        wires = [qubits[wire] for wire in op.wires]
        if op.gate == "measure":
            return cirq.measure(*wires, key=f"out_{op.out}" if op.bit is None else keys[op.bit])
        gate = GATES[op.gate].on(*wires)
        if op.unless is not None:
            is_zero = cirq.BitMaskKeyCondition(keys[op.unless], target_value=0, equal_target=True)
            return gate.with_classical_controls(is_zero)
        return gate if op.condition is None else gate.with_classical_controls(keys[op.condition])

    operations = [operation(op) for op in distinct]
    # Cirq knows only the qubits that some operation names.
    used = {wire for op in distinct for wire in op.wires}
    idle = [cirq.I(qubit) for qubit in qubits if qubit.x not in used]
    if phase := circuit._program.global_phase():
        idle.append(cirq.global_phase_operation(cmath.exp(1j * phase)))
    return cirq.Circuit(idle, [operations[index] for index in order], tags=tags_of(circuit._metadata()))
