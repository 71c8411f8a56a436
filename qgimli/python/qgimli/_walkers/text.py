"""The OpenQASM 3 that the walkers write. Names and metadata are the user's text, and never become code."""

import re
import string
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby
from typing import Any, SupportsFloat

VARIANT = ("rounds", "start", "word", "rotations", "constant", "design", "block", "minimize", "inverse", "swaps")


class Text:
    """Operands are strings: `wires` at the top, and what `define` hands out within a definition."""

    def __init__(self, register_of_each_wire: Sequence[str]) -> None:
        self.wires: list[str] = []
        self.bit_count = 0
        self.facts: Mapping[str, Any] = {}
        self.moved: tuple[Sequence[int], Sequence[int]] | None = None
        self._head: list[str] = []
        self._lines: list[str] = []
        self._definitions: dict[tuple[int, str], str] = {}
        self._is_defining = False
        for number, (name, members) in enumerate(groupby(register_of_each_wire)):
            register, size = f"r_{_word(name)}_{number}", len(list(members))
            self._head.append(f"qubit[{size}] {register};")
            self.wires += [f"{register}[{n}]" for n in range(size)]

    def call(self, name: str, wires: Iterable[str], angles: Sequence[SupportsFloat] = (), modifiers: str = "") -> None:
        brackets = f"({', '.join(number(angle, name) for angle in angles)})" if angles else ""
        self._lines.append(f"{modifiers}{name}{brackets} {', '.join(wires)};")

    def phase(self, angle: SupportsFloat, controls: Sequence[str] = (), modifiers: str = "") -> None:
        """A global phase, which matters only where a control may come."""
        if (modifiers or self._is_defining) and angle != 0:
            self.call("gphase", controls, [angle], modifiers)

    def permute(self, sources: Sequence[int], wires: Sequence[str], modifiers: str = "") -> None:
        """Place k gets what is at place `sources[k]`. Any controls come first among the wires."""
        first, is_done = len(wires) - len(sources), [False] * len(sources)
        for place in range(len(sources)):
            while not is_done[place]:
                is_done[place], source = True, sources[place]
                if not is_done[source]:
                    self.call("swap", [*wires[:first], wires[first + place], wires[first + source]], (), modifiers)
                place = source

    def measure(self, wire: str, bit: int) -> None:
        self._lines.append(f"c[{bit}] = measure {wire};")

    def branch(self, tests: Sequence[str], then: Callable[[], None], otherwise: Callable[[], None] | None) -> None:
        for opening, block in [(f"if ({' && '.join(tests)}) {{", then), ("else {", otherwise)]:
            if block:
                self._lines.append(opening)
                block()
                self._lines.append("}")

    def define(self, name: str, size: int, body: Callable[[list[str]], None]) -> str:
        """Returns what to call the gate. Equal bodies share one definition."""
        outer, wires = (self._lines, self._is_defining), [f"a{n}" for n in range(size)]
        self._lines, self._is_defining = [], True
        body(wires)
        key = size, " ".join(self._lines)
        self._lines, self._is_defining = outer
        if key not in self._definitions:
            self._definitions[key] = f"{_word(name).lstrip(string.digits)}_{len(self._definitions)}"
            self._head.append(f"gate {self._definitions[key]} {', '.join(wires)} {{ {key[1]} }}")
        return self._definitions[key]

    def finish(self, *, with_claims: bool) -> str:
        moved = [f"// {end} {_spaced(wires)}" for end, wires in zip("io", self.moved or (), strict=False)]
        header = _header(self.facts) if with_claims else []
        return "\n".join([*header, "OPENQASM 3.0;", *moved, f"bit[{self.bit_count}] c;", *self._head, *self._lines])


def controls(values: Iterable[int]) -> str:
    return "".join("ctrl @ " if value else "negctrl @ " for value in values)


def compare(bits: Sequence[int], value: int, *, is_equal: bool = True) -> str:
    """The least significant bit comes first."""
    return f"c[{{{', '.join(map(str, bits))}}}] {'==' if is_equal else '!='} {int(value)}"


def number(value: SupportsFloat, gate: str) -> str:
    try:
        return repr(float(value))
    except (TypeError, RuntimeError):
        raise ValueError(f"`{gate}` has the parameter {value}, which must be bound to a number") from None


def _header(facts: Mapping[str, Any]) -> list[str]:
    """The header of an export, from what `to_qiskit` and its like left with the circuit."""
    if facts.get("kind") != "permutation" or "labels" not in facts:
        return []
    variant = [f"{name} = {_argument(facts[name])}" for name in VARIANT if facts.get(name) is not None]
    lines = ["Circuit written by qgimli", "circuit: permutation", f"parameters: {', '.join(variant)}"]
    lines += [f"{name}: {_word(facts[name])}" for name in ["basis", "qubits"] if facts.get(name)]
    lines += ["bit order: as in the metadata", f"labels: {_spaced(facts['labels'])}"]
    for when, bits in [("before", "inputs"), ("after", "outputs")]:
        for role, key in [("state", bits), ("clean", f"clean_{when}"), ("dirty", f"dirty_{when}")]:
            lines.append(f"{role} wires {when}: {_spaced(facts.get(key, ())) or 'none'}")
    return [f"// {line}" for line in lines]


def _argument(value: object) -> str:
    return f"({', '.join(map(_word, value))})" if isinstance(value, list | tuple) else _word(value).lower()


def _spaced(wires: Iterable[object]) -> str:
    return " ".join(map(_word, wires))


def _word(value: object) -> str:
    return re.sub(r"\W", "_", str(value), flags=re.ASCII)
