"""Circuits for tket, with the registers of the OpenQASM export."""

import json
import math

import pytket
from pytket import Bit, OpType, Qubit

from .._circuit import Circuit
from . import classical_bits

GATES = {name.lower(): gate for name, gate in OpType.__members__.items()} | {"ccz": OpType.CnZ}


def convert(circuit: Circuit) -> pytket.Circuit:
    distinct, order = circuit._distinct_operations()
    results, feedback_bits = classical_bits(distinct)
    result = pytket.Circuit(circuit.qubits, name=json.dumps(circuit._metadata()))
    result.add_phase((circuit._program.global_phase() or 0) / math.pi)
    out = result.add_c_register("out", results) if results else []
    feedback: dict[int, Bit] = {
        bit: result.add_c_register(f"m{bit}", 1)[0] if place is None else out[place]
        for bit, place in feedback_bits.items()
    }
    qubits = [Qubit(wire) for wire in range(circuit.qubits)]

    calls = []
    for op in distinct:
        bits = [out[op.out]] if op.out is not None else [feedback[op.bit]] if op.bit is not None else []
        condition = {"condition_bits": [feedback[op.tested[0]]], "condition_value": op.tested[1]} if op.tested else {}
        calls.append((GATES[op.gate], [qubits[wire] for wire in op.wires] + bits, condition))
    for index in order:
        gate, units, condition = calls[index]
        result.add_gate(gate, units, **condition)
    return result
