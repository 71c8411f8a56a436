"""Walks a Cirq circuit. Its wires are its qubits in sorted order, as in `cirq.unitary`."""

import cmath
import string
from collections.abc import Sequence
from math import pi
from typing import Any

import cirq
import sympy

from .text import Text, compare, controls, number

# Each class is a power of this gate: by exponent its other names, and the gate behind its controls.
POWERS: dict[type, tuple[dict[float, str], str, int]] = {
    cirq.XPowGate: ({1: "x", 0.5: "sx", -0.5: "sxdg"}, "x", 0),
    cirq.YPowGate: ({1: "y"}, "y", 0),
    cirq.ZPowGate: ({1: "z", 0.5: "s", -0.5: "sdg", 0.25: "t", -0.25: "tdg"}, "z", 0),
    cirq.HPowGate: ({1: "h"}, "h", 0),
    cirq.SwapPowGate: ({1: "swap"}, "swap", 0),
    cirq.CXPowGate: ({1: "cx"}, "x", 1),
    cirq.CZPowGate: ({1: "cz"}, "z", 1),
    cirq.CCXPowGate: ({1: "ccx"}, "x", 2),
    cirq.CCZPowGate: ({1: "ccz"}, "z", 2),
}
# Under several controls these can be Clifford+T although their phase alone is not.
ROTATIONS = {cirq.Rx: "rx", cirq.Ry: "ry", cirq.Rz: "rz"}
NAMES = {cirq.CSwapGate: "cswap", cirq.ResetChannel: "reset"}
# A decomposition may lose a global phase, which is found again from the two matrices.
MOST_WIRES_TO_COMPARE = 8


def walk(circuit: cirq.AbstractCircuit) -> Text:
    qubits = sorted(circuit.all_qubits())
    if odd := next((qubit for qubit in qubits if qubit.dimension != 2), None):
        raise ValueError(f"{odd} has {odd.dimension} levels, but a wire has 2")
    text = Text([getattr(qubit, "name", "q").rstrip(string.digits) for qubit in qubits])
    text.facts = dict(tag for tag in circuit.tags if isinstance(tag, tuple) and len(tag) == 2)
    walker = _Walker(text, dict(zip(qubits, text.wires, strict=True)))
    for op in circuit.all_operations():
        walker.operation(op, [], "")
    return text


class _Walker:
    def __init__(self, text: Text, wire_of: dict[cirq.Qid, str]) -> None:
        self.text, self.wire_of = text, wire_of
        # By key: the bits of each measurement, least significant first.
        self.records: dict[cirq.MeasurementKey, list[list[int]]] = {}

    def operation(self, op: cirq.Operation, under: Sequence[str], modifiers: str) -> None:
        text, op = self.text, op.untagged
        gate, wires = op.gate, [*under, *(self.wire_of[qubit] for qubit in op.qubits)]
        if isinstance(op, cirq.ClassicallyControlledOperation):
            tests, inner = sorted(map(self.test, op.classical_controls)), op.without_classical_controls()
            text.branch(tests, lambda: self.operation(inner, under, modifiers), None)
        elif isinstance(op, cirq.CircuitOperation) and op.repeat_until is None:
            for inner in op.mapped_circuit().all_operations():
                self.operation(inner, under, modifiers)
        elif isinstance(op, cirq.ControlledOperation):
            for values in op.control_values.expand():
                more = [self.wire_of[qubit] for qubit in op.controls]
                self.operation(op.sub_operation, [*under, *more], modifiers + controls(values))
        elif isinstance(gate, cirq.ControlledGate):
            self.operation(gate.on(*op.qubits), under, modifiers)
        elif cirq.is_parameterized(op):
            raise ValueError(f"`{op}` has a parameter, which must be bound to a number")
        elif modifiers and type(gate) in ROTATIONS:
            text.call(ROTATIONS[type(gate)], wires, [pi * gate.exponent], modifiers)
        elif power := next((POWERS[kind] for kind in type(gate).__mro__ if kind in POWERS), None):
            names, base, count = power
            if gate.exponent in names:
                text.call(names[gate.exponent], wires, (), modifiers)
            else:
                text.call(base, wires, (), f"{modifiers}{controls([1] * count)}pow({number(gate.exponent, base)}) @ ")
            text.phase(pi * gate.exponent * gate.global_shift, under, modifiers)
        elif type(gate) in NAMES:
            text.call(NAMES[type(gate)], wires, (), modifiers)
        elif isinstance(gate, cirq.MeasurementGate) and not gate.confusion_map:
            self.measure(gate, wires)
        elif isinstance(gate, cirq.QubitPermutationGate):
            text.permute(sorted(range(len(op.qubits)), key=gate.permutation.__getitem__), wires, modifiers)
        elif isinstance(gate, cirq.GlobalPhaseGate):
            text.phase(cmath.phase(gate.coefficient), under, modifiers)
        elif isinstance(gate, cirq.IdentityGate | cirq.WaitGate):
            text.call("barrier", wires)
        else:
            self.decompose(op, under, modifiers)

    def decompose(self, op: cirq.Operation, under: Sequence[str], modifiers: str) -> None:
        parts = cirq.decompose_once(op, None)
        if parts is None or not {qubit for part in parts for qubit in part.qubits} <= set(op.qubits):
            raise ValueError(f"`{op}` is no gate, measurement or reset, or has no decomposition on its own qubits")
        for part in parts:
            self.operation(part, under, modifiers)
        if modifiers and len(op.qubits) <= MOST_WIRES_TO_COMPARE:
            whole = cirq.Circuit(parts).unitary(op.qubits, op.qubits)
            self.text.phase(round(cmath.phase((whole.conj() * cirq.unitary(op)).sum()), 12), under, modifiers)

    def measure(self, gate: cirq.MeasurementGate, wires: Sequence[str]) -> None:
        bits = range(self.text.bit_count, self.text.bit_count + len(wires))
        self.text.bit_count = bits.stop
        self.records.setdefault(gate.mkey, []).append(list(reversed(bits)))
        for wire, bit, is_inverted in zip(wires, bits, gate.full_invert_mask(), strict=True):
            if is_inverted:
                self.text.call("x", [wire])
            self.text.measure(wire, bit)
            if is_inverted:
                self.text.call("x", [wire])

    def test(self, condition: Any) -> str:
        if missing := next((key for key in condition.keys if key not in self.records), None):
            raise ValueError(f"a condition reads the key `{missing}`, which nothing has measured before it")
        if isinstance(condition, cirq.KeyCondition):
            return compare(self.records[condition.key][condition.index], 0, is_equal=False)
        if isinstance(condition, cirq.BitMaskKeyCondition):
            bits, mask = self.records[condition.key][condition.index], condition.bitmask
            kept = [n for n in range(len(bits)) if mask is None or mask >> n & 1]
            value = sum((condition.target_value >> n & 1) << place for place, n in enumerate(kept))
            is_possible = condition.target_value == sum(condition.target_value & 1 << n for n in kept)
            if kept:
                wanted = value if is_possible else 1 << len(kept)
                return compare([bits[n] for n in kept], wanted, is_equal=condition.equal_target)
        formula = getattr(condition, "expr", None)
        if isinstance(formula, sympy.Eq | sympy.Ne) and formula.lhs.is_Symbol and formula.rhs.is_Integer:
            return compare(self.records[condition.keys[0]][-1], formula.rhs, is_equal=isinstance(formula, sympy.Eq))
        raise ValueError(f"the condition `{condition}` must compare the bits of one key with a number")
