"""Walks a tket circuit. Its wires are its qubits in tket's own order, which sorts registers by name."""

import contextlib
import json
from collections.abc import Sequence
from math import pi
from typing import Any

import pytket
from pytket import OpType
from pytket.circuit import Conditional, QControlBox
from pytket.passes import AutoRebase

from .text import Text, compare, controls, number

_SHARED = "X Y Z H S Sdg T Tdg SX SXdg Rx Ry Rz U1 CX CY CZ CH CSX CRx CRy CRz CU1 CU3 CCX SWAP CSWAP Reset Barrier"
NAMES = {OpType.__members__[name]: name.lower() for name in _SHARED.split()} | {
    OpType.U3: "u",
    OpType.ZZPhase: "rzz",
    OpType.XXPhase: "rxx",
    OpType.noop: "id",
}
# All wires but the last are controls.
CONTROLLED = {OpType.CnX: "x", OpType.CnY: "y", OpType.CnZ: "z", OpType.CS: "s", OpType.CSdg: "sdg"}


def walk(circuit: pytket.Circuit) -> Text:
    text = Text([qubit.reg_name for qubit in circuit.qubits])
    text.bit_count = circuit.n_bits
    with contextlib.suppress(TypeError, ValueError):
        text.facts = dict(json.loads(circuit.name))
    outputs = _wire_of_each_output(circuit)
    if circuit.has_implicit_wireswaps:
        text.moved = range(circuit.n_qubits), outputs
    created, discarded = set(circuit.created_qubits), set(circuit.discarded_qubits)
    text.zeroed = [wire for wire, qubit in enumerate(circuit.qubits) if qubit in created]
    text.discarded = [wire for wire, qubit in zip(outputs, circuit.qubits, strict=True) if qubit in discarded]
    text.phase(pi * circuit.phase)
    _Walker(text).commands(circuit, text.wires, range(circuit.n_bits))
    return text


def _wire_of_each_output(circuit: pytket.Circuit) -> list[int]:
    wire_of = {
        output: wire for wire, output in enumerate(map(circuit.implicit_qubit_permutation().get, circuit.qubits))
    }
    return [wire_of[qubit] for qubit in circuit.qubits]


class _Walker:
    def __init__(self, text: Text) -> None:
        self.text = text
        # The bits that hold the result of a `RangePredicate`, each with its test.
        self.predicates: dict[int, str] = {}

    def commands(self, circuit: pytket.Circuit, wires: Sequence[str], bits: Sequence[int]) -> None:
        operands = dict(zip(circuit.qubits + circuit.bits, [*wires, *bits], strict=True))
        for command in circuit:
            # Only operations that are refused have other units.
            self.operation(command.op, [operands.get(unit) for unit in command.args], "")

    def operation(self, op: Any, operands: Sequence[Any], modifiers: str) -> None:
        text, wires = self.text, [operand for operand in operands if isinstance(operand, str)]
        if isinstance(op, Conditional) and op.op.type != OpType.RangePredicate:
            tests = [self.test(bit, op.value >> n & 1) for n, bit in enumerate(operands[: op.width])]
            text.branch(tests, lambda: self.operation(op.op, operands[op.width :], modifiers), None)
        elif op.type == OpType.RangePredicate and self.predicates.keys().isdisjoint(operands[:-1]):
            bits, ends = text.keep(operands[:-1]), {">=": op.lower, "<=": op.upper}
            tests = [
                compare(bits, end, sign) for sign, end in ({"==": op.lower} if op.lower == op.upper else ends).items()
            ]
            self.predicates[operands[-1]] = f"({' && '.join(tests)})"
        elif isinstance(op, QControlBox):
            self.operation(op.get_op(), operands, modifiers + controls(op.get_control_state_bits()))
        elif op.type in NAMES:
            name, turns = NAMES[op.type], op.params if op.is_gate() else []
            text.call(name, wires, [pi * float(number(turn, name)) for turn in turns], modifiers)
        elif op.type in CONTROLLED:
            text.call(CONTROLLED[op.type], wires, (), modifiers + controls([1] * (op.n_qubits - 1)))
        elif op.type == OpType.Phase:
            text.phase(pi * float(number(op.params[0], "Phase")), wires, modifiers)
        elif op.type == OpType.Measure:
            self.predicates.pop(operands[1], None)
            text.measure(*operands)
        else:
            inner, bits = _definition(op), list(operands[len(wires) :])

            def body(wires: Sequence[str]) -> None:
                text.phase(pi * float(number(inner.phase, op.type.name)))
                self.commands(inner, wires, bits)
                text.permute(_wire_of_each_output(inner), wires)

            if modifiers or not bits and _is_made_of_gates(inner):
                text.call(text.define(op.type.name, inner.n_qubits, body), wires, (), modifiers)
            else:
                body(wires)

    def test(self, bit: int, value: int) -> str:
        if bit in self.predicates:
            return self.predicates[bit] if value else f"!{self.predicates[bit]}"
        return compare([self.text.place(bit)], value)


def _is_made_of_gates(circuit: pytket.Circuit) -> bool:
    boxes = (command.op for command in circuit.commands_of_type(OpType.CircBox))
    return not circuit.n_gates_of_type(OpType.Reset) and all(_is_made_of_gates(box.get_circuit()) for box in boxes)


def _definition(op: Any) -> pytket.Circuit:
    if hasattr(op, "get_circuit"):
        return op.get_circuit()
    if not op.is_gate() or op.type == OpType.Collapse:
        raise ValueError(f"`{op.type.name}` is not read; a circuit may hold gates, measurements, resets and conditions")
    if op.type == OpType.TK1:
        # One gate, since only the sum of two of its angles may be a multiple of pi/4.
        first, tilt, last = op.params
        return pytket.Circuit(1).U3(tilt, first - 0.5, last + 0.5, 0).add_phase(-(first + last) / 2)
    circuit = pytket.Circuit(op.n_qubits).add_gate(op, list(range(op.n_qubits)))
    AutoRebase({OpType.CX, OpType.TK1}).apply(circuit)
    return circuit
