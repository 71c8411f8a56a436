"""Our operations as Bloqs. Qualtran's own measurement consumes its qubit, so feedback has Bloqs of ours."""

from dataclasses import dataclass
from typing import Any

from qualtran import Bloq, CBit, QBit, Register, Side, Signature
from qualtran.bloqs import basic_gates
from qualtran.resource_counting import GateCounts, QECGatesCost


@dataclass(frozen=True)
class Measure(Bloq):
    @property
    def signature(self) -> Signature:
        return Signature([Register("q", QBit()), Register("c", CBit(), side=Side.RIGHT)])

    def on_classical_vals(self, q: int) -> dict[str, int]:
        return {"q": q, "c": q}

    def my_static_costs(self, cost_key: Any) -> Any:
        return GateCounts(measurement=1) if isinstance(cost_key, QECGatesCost) else NotImplemented


@dataclass(frozen=True)
class Reset(Bloq):
    @property
    def signature(self) -> Signature:
        return Signature.build(q=1)

    def on_classical_vals(self, q: int) -> dict[str, int]:
        return {"q": 0}

    def my_static_costs(self, cost_key: Any) -> Any:
        # Qualtran counts no preparation of a state.
        return GateCounts() if isinstance(cost_key, QECGatesCost) else NotImplemented


@dataclass(frozen=True)
class Conditional(Bloq):
    """Counts as its gate, whether or not that fires."""

    gate: Bloq
    value: int

    @property
    def signature(self) -> Signature:
        return Signature([*self.gate.signature, Register("c", CBit())])

    def on_classical_vals(self, c: int, **values: Any) -> dict[str, Any]:
        return {**(self.gate.on_classical_vals(**values) if c == self.value else values), "c": c}

    def build_call_graph(self, ssa: Any) -> dict[Bloq, int]:
        return {self.gate: 1}


@dataclass(frozen=True)
class CCZ(Bloq):
    @property
    def signature(self) -> Signature:
        return Signature([Register("q", QBit(), shape=(3,))])

    def build_call_graph(self, ssa: Any) -> dict[Bloq, int]:
        return {basic_gates.Toffoli(): 1}


GATES = {
    "x": basic_gates.XGate(),
    "cx": basic_gates.CNOT(),
    "ccx": basic_gates.Toffoli(),
    "swap": basic_gates.TwoBitSwap(),
    "h": basic_gates.Hadamard(),
    "s": basic_gates.SGate(),
    "sdg": basic_gates.SGate().adjoint(),
    "t": basic_gates.TGate(),
    "tdg": basic_gates.TGate().adjoint(),
    "ccz": CCZ(),
    "y": basic_gates.YGate(),
    "z": basic_gates.ZGate(),
    "cz": basic_gates.CZ(),
    "measure": Measure(),
    "reset": Reset(),
}


def bloq_of(gate: str, tested: tuple[int, int] | None) -> Bloq:
    return Conditional(GATES[gate], tested[1]) if tested else GATES[gate]
