"""The OpenQASM 3 that the walkers write. Names and metadata are the user's text, and never become code."""

import json
import math
import re
import string
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby
from typing import Any, SupportsFloat

from .._native import VARIANT, Program

# Anyone's metadata may have these keys, so they alone do not make it ours.
COMMON = {"circuit", "parameters", "basis", "qubits", "status", "labels", "inputs", "outputs", "bit_order"}
COMMON |= {"unknown_bits", "compared_bits", "filter_bits", "global_phase"}
OURS = set(Program.header_keys()) - COMMON
KINDS = ("permutation", "hash", "cipher", "key-search", "state-search", "preimage", "grover")
# The reader knows a definition on so many wires by its matrix.
MOST_WIRES_TO_RECOGNISE = 12
# With fewer digits, the reader takes a number for a rounded one.
DECIMALS = 12


class Text:
    """Operands are strings: `wires` at the top, and what `define` hands out within a definition."""

    def __init__(self, register_of_each_wire: Sequence[str]) -> None:
        self.wires: list[str] = []
        self.bit_count = 0
        # In radians, outside all definitions. It is NaN if it is not known.
        self.global_phase = 0.0
        self._is_conditional = False
        # The wires that are declared to start at 0, and to be thrown away.
        self.zeroed: Sequence[int] = ()
        self.discarded: Sequence[int] = ()
        self.facts: Mapping[str, Any] = {}
        self.moved: tuple[Sequence[int], Sequence[int]] | None = None
        self.added_wires = 0
        self._head: list[str] = []
        self._lines: list[str] = []
        self._definitions: dict[tuple[int, str], str] = {}
        self._is_defining = False
        # The places of bits whose value a stored condition still needs, and where such bits are now.
        self._kept: set[int] = set()
        self._places: dict[int, int] = {}
        for number, (name, members) in enumerate(groupby(register_of_each_wire)):
            register, size = f"r_{_word(name)}_{number}", len(list(members))
            self._head.append(f"qubit[{size}] {register};")
            self.wires += [f"{register}[{n}]" for n in range(size)]

    def call(self, name: str, wires: Iterable[str], angles: Sequence[SupportsFloat] = (), modifiers: str = "") -> None:
        brackets = f"({', '.join(number(angle, name) for angle in angles)})" if angles else ""
        self._lines.append(f"{modifiers}{name}{brackets} {', '.join(wires)};")

    def phase(self, angle: SupportsFloat, controls: Sequence[str] = (), modifiers: str = "") -> None:
        """A global phase, which takes a gate only where a control may come."""
        if (modifiers or self._is_defining) and angle != 0:
            self.call("gphase", controls, [angle], modifiers)
        elif angle != 0:
            try:
                self.global_phase += math.nan if self._is_conditional else float(angle)
            except (TypeError, RuntimeError):
                self.global_phase = math.nan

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
        if self.place(bit) in self._kept:
            self._places[bit], self.bit_count = self.bit_count, self.bit_count + 1
        self._lines.append(f"c[{self.place(bit)}] = measure {wire};")

    def place(self, bit: int) -> int:
        return self._places.get(bit, bit)

    def keep(self, bits: Iterable[int]) -> list[int]:
        """Places that hold the present values of these bits for good."""
        places = list(map(self.place, bits))
        self._kept.update(places)
        return places

    def branch(self, tests: Sequence[str], then: Callable[[], None], otherwise: Callable[[], None] | None) -> None:
        if not tests:
            return then()
        for opening, block in [(f"if ({' && '.join(tests)}) {{", then), ("else {", otherwise)]:
            if block:
                self._lines.append(opening)
                outer, self._is_conditional = self._is_conditional, True
                block()
                self._is_conditional = outer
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

    def finish(self) -> str:
        # Each bit's last value must end up under the bit's own number.
        order = list(range(self.bit_count))
        for bit, place in self._places.items():
            order[bit], order[place] = place, bit
        bits = f"b; let c = b[{{{', '.join(map(str, order))}}}];" if self._places else "c;"
        return "\n".join(["OPENQASM 3.0;", f"bit[{self.bit_count}] {bits}", *self._head, *self._lines])

    def description(self) -> str:
        """JSON of the layout, and of what `to_qiskit` and its like left with the circuit."""
        facts, metadata = self.facts, None
        if str(facts.get("kind")) in KINDS or facts.get("global_phase") == "unknown" or OURS & facts.keys():
            variant = {key: facts[key] for key in VARIANT if key in facts}
            metadata = {key: facts.get(key) for key in COMMON | OURS}
            metadata |= {"circuit": facts.get("kind"), "parameters": variant or None}
        moved = self.moved and [list(wires) for wires in self.moved]
        phase = {"global_phase": self.global_phase} if math.isfinite(self.global_phase) else {"has_lost_phase": True}
        more = phase | {"cut": [self.zeroed, self.discarded]}
        return json.dumps({"metadata": _plain(metadata), "moved": moved, "added_wires": self.added_wires} | more)


def controls(values: Iterable[int]) -> str:
    return "".join("ctrl @ " if value else "negctrl @ " for value in values)


def compare(bits: Sequence[int], value: int, sign: str = "==") -> str:
    """The least significant bit comes first."""
    return f"(c[{{{', '.join(map(str, bits))}}}] {sign} {int(value)})"


def number(value: SupportsFloat, gate: str) -> str:
    try:
        text = repr(float(value))
    except (TypeError, RuntimeError):
        raise ValueError(f"`{gate}` has the parameter {value}, which must be bound to a number") from None
    return re.sub(r"\.\d+", lambda decimals: decimals[0].ljust(1 + DECIMALS, "0"), text)


def _plain(value: Any) -> Any:
    """Only what JSON has, whatever a user has put there."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    return value if value is None or isinstance(value, int) else ascii(value).strip("'")


def _word(value: object) -> str:
    return re.sub(r"\W", "_", str(value), flags=re.ASCII)
