"""Walks a Cirq circuit. Its wires are its qubits in sorted order, as in `cirq.unitary`."""

import cmath
import string
from collections.abc import Sequence
from math import nan, pi
from typing import Any

import cirq
import sympy

from .._tags import facts_in
from .text import MOST_WIRES_TO_RECOGNISE, Text, compare, controls, number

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
    text.facts = facts_in(circuit.tags)
    walker = _Walker(text, dict(zip(qubits, text.wires, strict=True)))
    for op in circuit.all_operations():
        walker.operation(op, [], "")
    return text


class _Walker:
    def __init__(self, text: Text, wire_of: dict[cirq.Qid, str], *, is_controlled: bool = False) -> None:
        self.text, self.wire_of, self.is_controlled = text, wire_of, is_controlled
        # By key: the bits of each measurement, least significant first.
        self.records: dict[cirq.MeasurementKey, list[list[int]]] = {}

    def operation(self, op: cirq.Operation, under: Sequence[str], modifiers: str) -> None:
        text, op = self.text, op.untagged
        gate, wires = op.gate, [*under, *(self.wire_of[qubit] for qubit in op.qubits)]
        if isinstance(op, cirq.ClassicallyControlledOperation):
            tests, inner = sorted(map(self.test, op.classical_controls)), op.without_classical_controls()
            text.branch(tests, lambda: self.operation(inner, under, modifiers), None)
        elif isinstance(op, cirq.CircuitOperation):
            if op.repeat_until is not None:
                raise ValueError("`CircuitOperation` with `repeat_until` is not read; loops must be unrolled first")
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
        elif (modifiers or self.is_controlled) and type(gate) in ROTATIONS:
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
        is_controlled = self.is_controlled or bool(modifiers)

        def body(walker: _Walker, under: Sequence[str], modifiers: str) -> None:
            for part in parts:
                walker.operation(part, under, modifiers)
            if is_controlled:
                self.text.phase(_lost_phase(op, parts), under, modifiers)
            elif _has_own_matrix(op):
                # Comparing the matrices of every gate would take far longer than reading.
                self.text.global_phase = nan

        def definition(wires: list[str]) -> None:
            body(_Walker(self.text, dict(zip(op.qubits, wires, strict=True)), is_controlled=is_controlled), [], "")

        if 0 < len(op.qubits) <= MOST_WIRES_TO_RECOGNISE and cirq.has_unitary(op):
            name = self.text.define(type(op.gate or op).__name__, len(op.qubits), definition)
            self.text.call(name, [*under, *(self.wire_of[qubit] for qubit in op.qubits)], (), modifiers)
        else:
            body(self, under, modifiers)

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
            return compare(self.records[condition.key][condition.index], 0, "!=")
        if isinstance(condition, cirq.BitMaskKeyCondition):
            bits, mask = self.records[condition.key][condition.index], condition.bitmask
            kept = [n for n in range(len(bits)) if mask is None or mask >> n & 1]
            value = sum((condition.target_value >> n & 1) << place for place, n in enumerate(kept))
            is_possible = condition.target_value == sum(condition.target_value & 1 << n for n in kept)
            if kept:
                wanted = value if is_possible else 1 << len(kept)
                return compare([bits[n] for n in kept], wanted, "==" if condition.equal_target else "!=")
        formula = getattr(condition, "expr", None)
        formula = sympy.Ne(formula, 0) if isinstance(formula, sympy.Symbol) else formula
        if isinstance(formula, sympy.Rel) and (formula := formula.canonical).lhs.is_Symbol and formula.rhs.is_Integer:
            return compare(self.records[condition.keys[0]][-1], formula.rhs, formula.rel_op)
        raise ValueError(f"the condition `{condition}` must compare the bits of one key with a number")


def _has_own_matrix(op: cirq.Operation) -> bool:
    gate = op.gate or op
    has_matrix = hasattr(gate, "_unitary_") or hasattr(gate, "_apply_unitary_")
    return has_matrix and not isinstance(gate, cirq.BaseDensePauliString)


def _lost_phase(op: cirq.Operation, parts: Sequence[cirq.Operation]) -> float:
    """What the gate's own matrix has beyond its decomposition."""
    gate = op.gate or op
    if not _has_own_matrix(op):
        return 0
    if len(op.qubits) <= MOST_WIRES_TO_COMPARE:
        overlap = (cirq.Circuit(parts).unitary(op.qubits, op.qubits).conj() * cirq.unitary(op)).sum()
        if abs(overlap) > (1 - 1e-9) * 2 ** len(op.qubits):
            return round(cmath.phase(overlap), 12)
    raise ValueError(
        f"`{type(gate).__name__}` has a control, but its decomposition cannot be confirmed with its phase; "
        f"that takes equal matrices on at most {MOST_WIRES_TO_COMPARE} qubits"
    )
