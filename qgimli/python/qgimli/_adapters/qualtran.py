"""Circuits as Bloqs."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy
from qualtran import Bloq, BloqBuilder, CtrlSpec, QBit, Register, Side, Signature
from qualtran.bloqs.basic_gates import Discard
from qualtran.bloqs.mcmt.specialized_ctrl import get_ctrl_system_1bit_cv_from_bloqs
from qualtran.resource_counting import QubitCount

from .._builder import Builder
from .._circuit import Circuit
from .._results import Operation
from ._qualtran_gates import bloq_of

Wires = dict[str, tuple[int, ...]]


def convert(circuit: Circuit) -> Bloq:
    if any(op.out is not None and op.bit is None for op in circuit._distinct_operations()[0]):
        raise ValueError("this circuit measures a result, which a Bloq cannot undo; convert its oracle instead")
    return Gimli(circuit)


@dataclass(frozen=True)
class Gimli(Bloq):
    """Each register is an array of bits. Clean wires are allocated and freed inside.

    Registers:
        state: Where as many bits leave as enter. An oracle's flag is the last.
        input, output: Otherwise.
        junk: The other wires that are not clean, which the adjoint takes back.
        ctrl: One bit, in a controlled permutation.
    """

    circuit: Circuit
    is_controlled: bool = False

    @cached_property
    def _ends(self) -> tuple[Wires, Wires]:
        c = self.circuit
        first, last = ("state", "state") if len(c.inputs) == len(c.outputs) else ("input", "output")
        if c._recipe.is_undone:
            first, last = last, first
        before, after = (
            tuple(sorted(set(range(c.qubits)) - {*bits, *clean}))
            for bits, clean in [(c.inputs, c.clean_before), (c.outputs, c.clean_after)]
        )
        ends = {first: c.inputs, "junk": before}, {last: c.outputs, "junk": after}
        if self.is_controlled:
            ends = {"ctrl": c.inputs[:1], "state": c.inputs[1:]}, {"ctrl": c.outputs[:1], "state": c.outputs[1:]}
        left, right = ({name: wires for name, wires in end.items() if wires} for end in ends)
        return left, right

    @cached_property
    def _swaps(self) -> tuple[list[Operation], list[int]]:
        """The swaps that end the decomposition, and where they leave what the circuit left on each wire.

        Merely renamed wires would move where a control is 0, and stay where Cirq or PennyLane run the gates.
        """
        left, right = self._ends
        place, holder, swaps = list(range(self.circuit.qubits)), list(range(self.circuit.qubits)), []
        for name in [name for name in left if name in right]:
            for home, wire in zip(left[name], right[name], strict=True):
                away, other = place[wire], holder[home]
                if away != home:
                    swaps.append(Operation("swap", (home, away)))
                    place[wire], place[other], holder[home], holder[away] = home, away, wire, other
        return swaps, place

    @cached_property
    def signature(self) -> Signature:
        left, right = self._ends

        def register(name: str, wires: tuple[int, ...]) -> Register:
            side = Side.RIGHT if name not in left else Side.THRU if name in right else Side.LEFT
            return Register(name, QBit(), shape=() if name == "ctrl" else (len(wires),), side=side)

        return Signature([register(name, wires) for name, wires in (left | right).items()])

    def build_composite_bloq(self, bb: BloqBuilder, **given: Any) -> dict[str, Any]:
        wires = dict(self._on_wires(given))
        wires |= {wire: bb.allocate(dtype=QBit()) for wire in self.circuit.clean_before}
        bits: dict[int | None, Any] = {}
        swaps, place = self._swaps
        for op in [*self.circuit.operations, *swaps]:
            bloq, remaining = bloq_of(op.gate, op.tested), iter(op.wires)
            places = {
                register.name: [next(remaining) for _ in register.all_idxs()]
                for register in bloq.signature
                if register.name != "c"
            }
            inputs = {name: [wires[w] for w in ws] if len(ws) > 1 else wires[ws[0]] for name, ws in places.items()}
            if op.tested:
                inputs["c"] = bits[op.tested[0]]
            elif op.bit in bits:
                bb.add(Discard(), c=bits[op.bit])
            outputs = bb.add_d(bloq, **inputs)
            if "c" in outputs:
                bits[op.tested[0] if op.tested else op.bit] = outputs["c"]
            for name, ws in places.items():
                wires.update(zip(ws, outputs[name] if len(ws) > 1 else [outputs[name]], strict=True))
        for bit in bits.values():
            bb.add(Discard(), c=bit)
        for wire in self.circuit.clean_after:
            bb.free(wires[place[wire]])
        return self._in_registers([wires[wire] for wire in place], object)

    def build_call_graph(self, ssa: Any) -> dict[Bloq, int]:
        distinct, order = self.circuit._distinct_operations()
        counts: Counter[Bloq] = Counter()
        for index, count in Counter(order).items():
            counts[bloq_of(distinct[index].gate, distinct[index].tested)] += count
        counts.update(bloq_of(swap.gate, None) for swap in self._swaps[0])
        return dict(counts)

    def my_static_costs(self, cost_key: Any) -> Any:
        return self.circuit.qubits if isinstance(cost_key, QubitCount) else NotImplemented

    def on_classical_vals(self, **values: Any) -> dict[str, Any]:
        wires, _ = self.circuit._simulate_wires(self._on_wires(values))
        if any(wires[wire] for wire in self.circuit.clean_after):
            raise ValueError("`junk` must hold what the forward circuit left there")
        return self._in_registers(wires, numpy.uint8)

    def basis_state_phase(self, **values: Any) -> int | None:
        # Plain classical simulation refuses any phase but `None`, even 1.
        return -1 if self.circuit._simulate_wires(self._on_wires(values))[1] < 0 else None

    def adjoint(self) -> Bloq:
        return Gimli(self.circuit.inverse(), self.is_controlled)

    def get_ctrl_system(self, ctrl_spec: CtrlSpec) -> Any:
        """A clean permutation of ours is controlled as a `Builder` does it, and anything else gate by gate."""
        c = self.circuit
        if not self.is_controlled and (c.kind != "permutation" or c._recipe.text or c.parameters["block"]):
            return super().get_ctrl_system(ctrl_spec)
        return get_ctrl_system_1bit_cv_from_bloqs(
            self,
            ctrl_spec,
            current_ctrl_bit=1 if self.is_controlled else None,
            bloq_with_ctrl=self if self.is_controlled else Gimli(_controlled(c), is_controlled=True),
            ctrl_reg_name="ctrl",
        )

    def __str__(self) -> str:
        return f"Gimli {self.circuit.kind}"

    def _on_wires(self, values: dict[str, Any]) -> list[tuple[int, Any]]:
        listed = {name: [value] if name == "ctrl" else value for name, value in values.items()}
        return [pair for name, wires in self._ends[0].items() for pair in zip(wires, listed[name], strict=True)]

    def _in_registers(self, values: list[Any], kind: Any) -> dict[str, Any]:
        return {
            name: values[wires[0]] if name == "ctrl" else numpy.array([values[wire] for wire in wires], kind)
            for name, wires in self._ends[1].items()
        }


def _controlled(permutation: Circuit) -> Circuit:
    keywords: dict[str, Any] = permutation.parameters | {"basis": permutation.basis, "swaps": False}
    is_inverse = keywords.pop("inverse")
    builder = Builder(**keywords)
    control, state = builder.input(1), builder.input(len(permutation.inputs))
    return builder.circuit(control + builder.gimli(state, is_inverse, control[0]))
