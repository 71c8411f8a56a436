"""A construction of one's own."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, Literal
from uuid import uuid4

from . import _keywords, _native
from ._circuit import Circuit, _Finished, _kept, _Recipe, as_bool
from ._typing import Unpack

Bits = bytes | bytearray | memoryview | Iterable[int]
_MOST_WIRES = 65_536


@dataclass(frozen=True)
class Wire:
    """One bit of a `Builder`'s construction. Which qubit that is, only the finished circuit knows."""

    _maker: int = field(repr=False)
    number: int


class Builder:
    """Composes XORs and calls of Gimli into a circuit that is as cheap as qgimli's own, and can be proved.

    The keywords are those of `qgimli.circuit` for the variant, the design and the basis. Wires come in
    plain lists. Bytes stand for their bits, the least significant first. A call that is refused changes nothing.
    A copy or a pickle goes on by itself, and takes the wires that were made before it.

    >>> import qgimli
    >>> b = qgimli.Builder(design="compact", basis="measured", rounds=4)
    >>> state = b.input(384)
    >>> b.xor(state, bytes(range(48)))
    >>> query = b.query(b.gimli(state)[:16])
    >>> len(query.inputs), qgimli.check(query).proved
    (400, True)
    """

    def __init__(self, **keywords: Unpack[_keywords.Builder]) -> None:
        self._keywords = {name: _kept(value) for name, value in keywords.items()}
        self._native = _native.Builder(self._keywords)
        self._name = uuid4().int
        # For each builder that this one was copied from: how many wires that one had made by then.
        self._inherited: dict[int, int] = {}

    def __getstate__(self) -> dict[str, Any]:
        record = self._native.record()
        return {"keywords": self._keywords, "record": record, "name": self._name, "inherited": self._inherited}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._keywords = state["keywords"]
        self._native = _native.Builder.from_record(state["record"])
        self._name = uuid4().int
        self._inherited = state["inherited"] | {state["name"]: self._native.wire_count()}

    def input(self, n: int) -> list[Wire]:
        """The next n input bits."""
        return self._wires(self._native.input(_count(n)))

    def zeros(self, n: int) -> list[Wire]:
        """n new wires at 0."""
        return self._wires(self._native.zeros(_count(n)))

    def xor(self, target: Iterable[Wire], source: Iterable[Wire] | Bits) -> None:
        """`target ^= source`, which is as many other wires, or as many constant bits."""
        items: Any = source
        if not isinstance(source, bytes | bytearray | memoryview):
            items = _listed("source", source, "wires, bytes or a list of bits")
        if any(isinstance(item, Wire) for item in items):
            self._native.xor(self._numbers("target", target), self._numbers("source", items))
        else:
            self._native.xor_bits(self._numbers("target", target), _bits("source", items))

    def toffoli(self, target: Iterable[Wire], a: Iterable[Wire], c: Iterable[Wire]) -> None:
        """`target ^= a & c`, wire by wire."""
        self._native.toffoli(self._numbers("target", target), self._numbers("a", a), self._numbers("c", c))

    def gimli(
        self,
        state: Iterable[Wire],
        inverse: bool = False,
        control: Wire | None = None,
        **variant: Unpack[_keywords.Call],
    ) -> list[Wire]:
        """Permutes `state`, which is then spent, and returns the new state in order.

        With a `control`, the state changes only where that wire is 1.
        """
        if stray := variant.keys() - _keywords.Call.__annotations__.keys():
            raise TypeError(f"got `{min(stray)}`, but only rounds, start, rotations and constant may differ per call")
        own = {name: _kept(value) for name, value in variant.items() if value is not None}
        controls = self._numbers("control", [] if control is None else [control])
        keywords = self._keywords | own | {"inverse": inverse}
        return self._wires(self._native.gimli(self._numbers("state", state), keywords, controls))

    def sp_box(self, column: Iterable[Wire], inverse: bool = False) -> list[Wire]:
        """Rotates and updates the words x, y and z of one column, which are then spent, and returns the new column."""
        return self._wires(self._native.sp_box(self._numbers("column", column), as_bool("inverse", inverse)))

    def place(self, circuit: Circuit, wires: Iterable[Wire]) -> list[Wire]:
        """Runs any reversible circuit on `wires`, which are then spent, and returns its output bits."""
        if not isinstance(circuit, Circuit):
            raise TypeError(f"`circuit` must be a Circuit, as from `qgimli.read`, but got {type(circuit).__name__}")
        return self._wires(self._native.place(circuit._program, self._numbers("wires", wires)))

    def require(self, wires: Iterable[Wire], expected: Bits) -> list[Wire]:
        """Makes `oracle` compare `wires` with `expected` too, and returns the wires to go on with.

        Nothing is marked unless they match, so from here on they count as constants, which saves gates.
        """
        return self._wires(self._native.require(self._numbers("wires", wires), _bits("expected", expected)))

    def circuit(self, outputs: Iterable[Wire]) -> Circuit:
        """The circuit that computes `outputs` in place. Other wires may end dirty."""
        return _finished(self._native.finish("circuit", self._numbers("outputs", outputs)))

    def query(self, outputs: Iterable[Wire]) -> Circuit:
        """The circuit that maps x, y to x, y ^ f(x), where f gives `outputs`. All other wires end clean."""
        return _finished(self._native.finish("query", self._numbers("outputs", outputs)))

    def oracle(
        self,
        outputs: Iterable[Wire],
        expected: Bits,
        phase: bool = False,
        *,
        compare_bits: int | None = None,
        filter_bits: int | None = None,
        oracle: Literal["tuned", "narrow"] = "tuned",
    ) -> Circuit:
        """The oracle that flips its last wire, or with `phase` the sign, where `outputs` hold `expected`.

        The other keywords give the shortened oracle, the filter or the narrow oracle that `estimate` has priced.
        """
        if oracle not in ("tuned", "narrow"):
            raise ValueError(f"`oracle` must be tuned or narrow, but got {oracle!r}")
        switches = as_bool("phase", phase), oracle == "narrow"
        compared = None if compare_bits is None else _count(compare_bits, "compare_bits")
        filtered = None if filter_bits is None else _count(filter_bits, "filter_bits")
        numbers, bits = self._numbers("outputs", outputs), _bits("expected", expected)
        return _finished(self._native.oracle(numbers, bits, switches, (compared, filtered)))

    def _wires(self, numbers: list[int]) -> list[Wire]:
        return [Wire(self._name, number) for number in numbers]

    def _numbers(self, name: str, wires: Iterable[Wire]) -> list[int]:
        listed = _listed(name, wires, "a list of wires")
        for place, wire in enumerate(listed):
            if not isinstance(wire, Wire):
                raise TypeError(f"`{name}` must hold wires of this builder, but got {type(wire).__name__}")
            if wire._maker != self._name and wire.number >= self._inherited.get(wire._maker, 0):
                raise ValueError(f"`{name}` has at place {place} a wire of another builder, but takes only this one's")
        return [wire.number for wire in listed]


def _finished(program: _native.Program) -> Circuit:
    return _Recipe({}, calls=_Finished(program)).build()


def _count(n: int, name: str = "n") -> int:
    if isinstance(n, bool) or not hasattr(n, "__index__"):
        raise TypeError(f"`{name}` must be an int, but got {type(n).__name__}")
    if not 0 <= operator.index(n) <= _MOST_WIRES:
        raise ValueError(f"`n` is {n}, but must be from 0 to {_MOST_WIRES}, the most wires of a circuit")
    return operator.index(n)


def _listed(name: str, items: Iterable[Any], allowed: str) -> list[Any]:
    if isinstance(items, str | set | frozenset | Mapping) or not isinstance(items, Iterable):
        raise TypeError(f"`{name}` must be {allowed}, but got {type(items).__name__}")
    listed = list(islice(items, _MOST_WIRES + 1))
    if len(listed) > _MOST_WIRES:
        raise ValueError(f"`{name}` has more entries than the limit of {_MOST_WIRES} wires")
    return listed


def _bits(name: str, value: Bits) -> list[bool]:
    if isinstance(value, bytes | bytearray | memoryview):
        value = (byte >> n & 1 for byte in bytes(value) for n in range(8))
    bits = _listed(name, value, "bytes or a list of bits")
    if odd := [bit for bit in bits if bit not in (0, 1)]:
        raise ValueError(f"`{name}` must be bytes, or bits that are 0 or 1, but has {odd[0]!r}")
    return [bool(bit) for bit in bits]
