"""Walks a Qiskit circuit. A gate is known by its class or its definition, never by its name."""

import contextlib
from collections.abc import Mapping, Sequence
from math import pi
from typing import Any

from qiskit import circuit as qc
from qiskit.circuit import library
from qiskit.circuit.classical import expr
from qiskit.quantum_info import Clifford, SparsePauliOp
from qiskit.synthesis import SuzukiTrotter

from .text import Text, compare, controls, number

_SHARED = (
    "id x y z h s sdg t tdg sx sxdg p u1 rx ry rz u swap rzz rxx rccx "
    "cx cy cz ch csx cswap cp cu1 crx cry crz cu cu3 ccx ccz"
)
_STANDARD = library.get_standard_gate_name_mapping()
NAMES = {_STANDARD[name].base_class: name for name in _SHARED.split()} | {
    library.RC3XGate: "rc3x",
    library.U3Gate: "u",
    library.GlobalPhaseGate: "gphase",
    qc.Reset: "reset",
}
SIGNS = {"EQUAL": "==", "NOT_EQUAL": "!=", "LESS": "<", "LESS_EQUAL": "<=", "GREATER": ">", "GREATER_EQUAL": ">="}
JOINS = {"LOGIC_AND": "&&", "LOGIC_OR": "||"}


def walk(circuit: qc.QuantumCircuit) -> Text:
    registers = (circuit.find_bit(qubit).registers for qubit in circuit.qubits)
    text = Text([found[0][0].name if found else "" for found in registers])
    text.bit_count, text.facts = circuit.num_clbits, circuit.metadata
    if layout := circuit.layout:
        before = layout.initial_index_layout(filter_ancillas=False)
        text.moved = before, before if layout.final_layout is None else layout.final_index_layout(False)
        # The layout of a circuit on physical qubits cannot tell ancillas apart.
        with contextlib.suppress(TypeError):
            text.added_wires = len(before) - len(layout.initial_index_layout(filter_ancillas=True))
    _Walker(text).block(circuit, text.wires, range(circuit.num_clbits))
    return text


class _Walker:
    def __init__(self, text: Text) -> None:
        self.text = text
        # By identity, with the operation kept alive: its definition's name, or None if it is no gate.
        self.defined: dict[int, tuple[Any, str | None]] = {}

    def block(self, circuit: qc.QuantumCircuit, wires: Sequence[str], bits: Sequence[int]) -> None:
        # A definition may leave out ancillas that it does not need.
        wire_of, bit_of = dict(zip(circuit.qubits, wires, strict=False)), dict(zip(circuit.clbits, bits, strict=False))
        self.text.phase(circuit.global_phase)
        for step in circuit.data:
            op, on, into = step.operation, [wire_of[q] for q in step.qubits], [bit_of[c] for c in step.clbits]
            if isinstance(op, qc.IfElseOp):
                then, *otherwise = (lambda b=b, on=on, into=into: self.block(b, on, into) for b in op.blocks)
                self.text.branch([_test(op.condition, bit_of)], then, otherwise[0] if otherwise else None)
            else:
                self.operation(op, on, into, "")

    def operation(self, op: Any, wires: Sequence[str], bits: Sequence[int], modifiers: str) -> None:
        text, name = self.text, NAMES.get(getattr(op, "base_class", None))
        is_controlled = isinstance(op, qc.ControlledGate)
        if name and (not is_controlled or op.ctrl_state == 2**op.num_ctrl_qubits - 1):
            text.call(name, wires, op.params, modifiers)
        elif isinstance(op, library.U2Gate):
            text.call("u", wires, [pi / 2, *op.params], modifiers)
        elif is_controlled and _is_its_base_gate_under_controls(op):
            self.operation(op.base_gate, wires, bits, modifiers + _modifier(op))
        elif isinstance(op, qc.AnnotatedOperation):
            self.operation(op.base_op, wires, bits, modifiers + "".join(map(_modifier, reversed(op.modifiers))))
        elif isinstance(op, qc.Measure):
            text.measure(wires[0], bits[0])
        elif isinstance(op, qc.Barrier | qc.Delay):
            text.call("barrier", wires)
        elif isinstance(op, qc.BoxOp):
            self.block(op.body, wires, bits)
        elif isinstance(op, qc.ControlFlowOp | qc.BreakLoopOp | qc.ContinueLoopOp):
            raise ValueError(f"`{op.name}` is not read; loops and switches must be unrolled first")
        elif defined := self.define(op):
            text.call(defined, wires, (), modifiers)
        elif modifiers:
            raise ValueError(f"`{op.name}` has a control or a power, but only a gate may")
        else:
            self.block(_definition(op), wires, bits)

    def define(self, op: Any) -> str | None:
        if id(op) not in self.defined:
            name = None
            if isinstance(op, library.PermutationGate):
                name = self.text.define(op.name, op.num_qubits, lambda wires: self.text.permute(op.pattern, wires))
            elif not op.num_clbits and all(self.is_gate(step.operation) for step in _definition(op).data):
                name = self.text.define(op.name, op.num_qubits, lambda wires: self.block(_definition(op), wires, ()))
            self.defined[id(op)] = op, name
        return self.defined[id(op)][1]

    def is_gate(self, op: Any) -> bool:
        if isinstance(op, qc.Gate | qc.AnnotatedOperation | qc.Barrier | qc.Delay):
            return True
        return not isinstance(op, qc.Reset | qc.Measure | qc.ControlFlowOp) and self.define(op) is not None


def _definition(op: Any) -> qc.QuantumCircuit:
    definition = op.to_circuit() if isinstance(op, Clifford) else getattr(op, "definition", None)
    if definition is None:
        raise ValueError(f"`{op.name}` has no definition; a circuit may hold gates, measurements, resets and `if`")
    if definition.num_qubits > op.num_qubits or definition.num_clbits > op.num_clbits:
        raise ValueError(f"the definition of `{op.name}` has more qubits or bits than the operation itself")
    if isinstance(op, library.PauliEvolutionGate) and not _is_exact(op):
        if op.num_qubits > 3:
            raise ValueError(f"the definition of `{op.name}` only approximates it; it is read on at most 3 qubits")
        return library.UnitaryGate(op.to_matrix()).definition
    return definition


def _is_exact(evolution: library.PauliEvolutionGate) -> bool:
    """A product of the terms' evolutions is exact only if they commute."""
    sums = evolution.operator if isinstance(evolution.operator, list) else [evolution.operator]
    sums = [part if isinstance(part, SparsePauliOp) else SparsePauliOp.from_sparse_observable(part) for part in sums]
    terms = SparsePauliOp.sum(sums).paulis
    return isinstance(evolution.synthesis, SuzukiTrotter) and all(terms.commutes(term).all() for term in terms)


def _is_its_base_gate_under_controls(op: qc.ControlledGate) -> bool:
    """Some have ancillas or several targets, and `cu` has a phase that its base gate lacks."""
    fits = op.num_qubits == op.num_ctrl_qubits + op.base_gate.num_qubits
    return fits and not (isinstance(op.base_gate, library.UGate) and len(op.params) > 3)


def _modifier(modifier: Any) -> str:
    if isinstance(modifier, qc.InverseModifier):
        return "inv @ "
    if isinstance(modifier, qc.PowerModifier):
        return f"pow({number(modifier.power, 'pow')}) @ "
    return controls(modifier.ctrl_state >> n & 1 for n in range(modifier.num_ctrl_qubits))


def _test(test: Any, bit_of: Mapping[Any, int]) -> str:
    operator = getattr(getattr(test, "op", None), "name", None)
    if isinstance(test, tuple):
        return compare(_bits(test[0], bit_of), test[1])
    if isinstance(test, expr.Cast) and test.implicit:
        return _test(test.operand, bit_of)
    if operator == "LOGIC_NOT":
        return f"(!{_test(test.operand, bit_of)})"
    if operator in JOINS:
        return f"({_test(test.left, bit_of)} {JOINS[operator]} {_test(test.right, bit_of)})"
    if operator in SIGNS and isinstance(test.right, expr.Value):
        return compare(_bits(test.left, bit_of), test.right.value, SIGNS[operator])
    return compare(_bits(test, bit_of), 0, "!=")


def _bits(target: Any, bit_of: Mapping[Any, int]) -> list[int]:
    if isinstance(target, expr.Index) and isinstance(target.index, expr.Value):
        return [_bits(target.target, bit_of)[target.index.value]]
    bits = target.var if isinstance(target, expr.Var) else target
    if not isinstance(bits, qc.Clbit | qc.ClassicalRegister):
        raise ValueError(
            "a condition must compare bits or registers with numbers, and join those only by `and`, `or` and `not`"
        )
    return [bit_of[bit] for bit in ([bits] if isinstance(bits, qc.Clbit) else bits)]
