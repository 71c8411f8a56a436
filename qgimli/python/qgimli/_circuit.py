"""A circuit as an object."""

from __future__ import annotations

import importlib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Any

from . import _keywords, _native, _states
from ._remarks import tell
from ._results import Operation, Resources
from ._typing import Bloq, CirqCircuit, QiskitCircuit, TketCircuit, Unpack


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Circuit:
    """A circuit in one basis, from `qgimli.circuit`, `qgimli.read` or a `qgimli.Builder`.

    Attributes:
        kind: What it computes, such as "permutation" or "key-search".
        inputs, outputs: The wire of each input bit and of each output bit.
        labels: The same as `outputs`; for an inverse permutation, as `inputs`.
        clean_before, dirty_before, clean_after, dirty_after: The other wires at each end: at 0,
            or entangled with the state.
        notes: What a user of its wires must know.
    """

    kind: str
    basis: str | None
    qubits: int
    labels: tuple[int, ...]
    inputs: tuple[int, ...]
    outputs: tuple[int, ...]
    clean_before: tuple[int, ...]
    dirty_before: tuple[int, ...]
    clean_after: tuple[int, ...]
    dirty_after: tuple[int, ...]
    notes: tuple[str, ...]
    _program: _native.Program
    _recipe: _Recipe

    @property
    def parameters(self) -> dict[str, Any]:
        """The variant's keywords, with the defaults filled in."""
        return self._program.parameters()

    @cached_property
    def resources(self) -> Resources:
        """The counts and depths of its operations."""
        return Resources(**dict(self._program.figures()))

    @cached_property
    def operations(self) -> tuple[Operation, ...]:
        """Every operation, in order.

        >>> import qgimli
        >>> qgimli.circuit().operations[0][:2]
        ('cx', (150, 287))
        """
        distinct, order = self._distinct_operations()
        return tuple(distinct[index] for index in order)

    def export(self, format: str = "qasm2") -> str:
        """The circuit as text: "qasm2", "qasm3", "qsharp", "qc" or "json".

        A circuit that was read says just what its source said, and nothing of that is proved.
        """
        if not isinstance(format, str):
            raise TypeError(f"`format` must be a str, but got {type(format).__name__}")
        return self._program.export(format)

    def run(self, states: Any) -> Any:
        """Sends states through the gates of a permutation, in any form that `permute` takes.

        >>> import qgimli
        >>> qgimli.circuit(rounds=4).run([0] * 12) == qgimli.permute([0] * 12, rounds=4)
        True
        """
        return _states.apply(self._evaluator, states)

    def simulate(self, bits: Iterable[int]) -> tuple[list[int], int]:
        """The output bits for these input bits, and the sign, 1 or -1, with exact amplitudes.

        Any other amplitude raises `ValueError`, and so does a file that does not settle its global phase.

        >>> import qgimli
        >>> digest, sign = qgimli.circuit("hash", length=1).simulate([0] * 8)
        >>> len(digest), sign
        (256, 1)
        """
        self._program.check_bits_are_known()
        values = list(bits)
        if len(values) != len(self.inputs) or any(bit not in (0, 1) for bit in values):
            raise ValueError(f"`bits` must be {len(self.inputs)} zeros and ones, but got {len(values)} values")
        if len(self.inputs) + len(self.clean_before) < self.qubits:
            raise ValueError("this circuit also reads wires that `bits` cannot give; for a permutation, use `run`")
        wires, sign = self._simulate_wires(zip(self.inputs, values, strict=True))
        return [wires[wire] for wire in self.outputs], sign

    def inverse(self) -> Circuit:
        """The circuit that undoes this one. In the measured basis it has figures of its own."""
        return self._recipe.undone().build()

    def logical_counts(self) -> dict[str, int]:
        """The counts for `qdk.estimator.LogicalCounts`. Give it one oracle, never a whole search.

        >>> import qgimli
        >>> qgimli.circuit().logical_counts()["cczCount"]
        8640
        """
        r = self.resources
        counts = {"numQubits": r.qubits, "tCount": r.t, "cczCount": r.ccx, "measurementCount": r.measure}
        return counts | {"rotationCount": 0, "rotationDepth": 0, "ccixCount": 0}

    def to_qiskit(self, *, swaps: bool | None = None) -> QiskitCircuit:
        """Wire n is qubit n, and `metadata` has the labels. An oracle's clean wires are ancillas.

        Unless the bits are in order at both ends, `swaps` must be given. With `True`, swaps are added so
        that the object is the function as it stands. With `False` the gates stay as they are, and you must
        follow `inputs` and `outputs` yourself.
        """
        return self._ordered("qiskit", swaps)._convert("qiskit")

    def to_cirq(self, *, swaps: bool | None = None) -> CirqCircuit:
        """Wire n is `LineQubit(n)`, and `dict(tags)` has the labels. `swaps` is as for `to_qiskit`."""
        return self._ordered("cirq", swaps)._convert("cirq")

    def to_pytket(self, *, swaps: bool | None = None) -> TketCircuit:
        """Wire n is `q[n]`, and `name` has the labels, as JSON. `swaps` is as for `to_qiskit`."""
        return self._ordered("pytket", swaps)._convert("pytket")

    def to_qualtran(self) -> Bloq:
        """A Bloq whose registers hold the bits in order, so that no label is needed."""
        self._program.check_bits_are_known()
        return self._convert("qualtran")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Circuit) and self._program.equals(other._program)

    def __hash__(self) -> int:
        return hash(self.resources)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._recipe.build, ()

    def __repr__(self) -> str:
        shown = {name: value for name, value in self.parameters.items() if name in ("design", "rounds", "word")}
        variant = "".join(f"{name}={value}, " for name, value in shown.items())
        basis = f"{self.basis} basis, " if self.basis else ""
        return f"<Circuit {self.kind}: {variant}{basis}{self.qubits} qubits, {self.resources.gates} gates>"

    def _repr_svg_(self) -> str | None:
        try:
            return _native.draw(self._variant())[0][1] if self.resources.gates < 1000 else None
        except ValueError:
            return None

    def _repr_html_(self) -> str:
        return (self._repr_svg_() or "") + self.resources._repr_html_()

    def _variant(self) -> dict[str, Any]:
        if self._recipe.text is not None:
            raise ValueError("`run` takes only circuits that qgimli built; use `simulate` or `qgimli.check`")
        if self.kind != "permutation":
            raise ValueError(f"`run` takes the states of a permutation, but this is {self.kind}; use `simulate`")
        return self.parameters | {"basis": self.basis}

    @cached_property
    def _evaluator(self) -> _native.Evaluator:
        evaluator, remarks = _native.Evaluator.of_gates(self._variant())
        tell(remarks, depth=3)
        return evaluator

    def _distinct_operations(self) -> tuple[list[Operation], list[int]]:
        distinct, order = self._program.operations()
        return [Operation(gate, tuple(wires), *bits) for gate, wires, *bits in distinct], order

    def _simulate_wires(self, values: Iterable[tuple[int, int]]) -> tuple[list[int], int]:
        given = dict(values)
        wires, is_negated = self._program.simulate([bool(given.get(wire)) for wire in range(self.qubits)])
        return [int(value) for value in wires], -1 if is_negated else 1

    def _metadata(self) -> dict[str, Any]:
        facts = self._program.metadata() | self.parameters
        return {name: list(value) if isinstance(value, tuple) else value for name, value in facts.items()}

    def _ordered(self, toolkit: str, swaps: bool | None) -> Circuit:
        """What a toolkit gets, whose objects cannot say where the bits are."""
        if swaps is None and not self._program.is_in_order():
            raise ValueError(
                f"this circuit's bits are not in order at both ends, and a {toolkit} circuit cannot carry that. "
                f"Call to_{toolkit}(swaps=True) to add swaps, so that it can be measured, composed or made a gate; "
                f"or to_{toolkit}(swaps=False) to keep the very gates, and follow `inputs` and `outputs` yourself"
            )
        program = self._program.in_order() if swaps is not None and as_bool("swaps", swaps) else self._program
        if dirty := len(self.dirty_before or self.dirty_after):
            tell([(False, f"{dirty} dirty wires are entangled with the state, at the start or at the end")], depth=2)
        return Circuit(**program.facts(), notes=(), _program=program, _recipe=self._recipe)

    def _convert(self, toolkit: str) -> Any:
        try:
            importlib.import_module(toolkit)
        except ModuleNotFoundError as error:
            message = f"to_{toolkit}() needs {toolkit}; install the extra qgimli[{toolkit}]"
            raise ModuleNotFoundError(message, name=error.name) from error
        return importlib.import_module(f"._adapters.{toolkit}", __package__).convert(self)


def as_bool(name: str, value: object) -> bool:
    """NumPy's counts too."""
    plain = value.tolist() if hasattr(value, "tolist") else value
    if not isinstance(plain, bool):
        raise TypeError(f"`{name}` must be a bool, but got {type(value).__name__}")
    return plain


@dataclass(frozen=True)
class _Finished:
    """A builder's circuit, which pickles as the generator's record of its calls."""

    finished: _native.Program

    def program(self) -> _native.Program:
        return self.finished

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_record, (self.finished.record(),)


def _from_record(record: str) -> _Finished:
    return _Finished(_native.Program.from_record(record))


@dataclass(frozen=True)
class _Calls:
    """Only in pickles of 0.1.3: a builder's keywords, and its calls up to the one that finishes."""

    keywords: dict[str, Any]
    calls: tuple[tuple[Any, ...], ...]

    def program(self) -> _native.Program:
        builder = _native.Builder(self.keywords)
        for call in self.calls[:-1]:
            name, *arguments = (item._program if isinstance(item, Circuit) else item for item in call)
            getattr(builder, str(name))(*arguments)
        _, finisher, outputs, expected = self.calls[-1]
        if finisher in ("circuit", "query"):
            return builder.finish(finisher, outputs)
        return builder.oracle(outputs, expected, (finisher == "phase_oracle", False), (None, None))


@dataclass(frozen=True)
class _Recipe:
    """How to build a circuit again, which is all that a pickle holds."""

    keywords: dict[str, Any]
    text: bytes | None = None
    is_undone: bool = False
    description: str | None = None
    calls: _Finished | _Calls | None = None

    def undone(self) -> _Recipe:
        return replace(self, is_undone=not self.is_undone)

    def build(self, given: _native.Program | None = None) -> Circuit:
        if given is None and self.text is not None:
            given, _ = _native.Program.read(self.text, self.description)
        if given is None and self.calls is not None:
            given = self.calls.program()
        program, remarks = _native.Program.build(self.keywords, given, self.is_undone)
        tell((remark for remark in remarks if remark[0]), depth=2)
        notes = tuple(text for is_warning, text in remarks if not is_warning)
        return Circuit(**program.facts(), notes=notes, _program=program, _recipe=self)


def circuit(circuit: str | None = None, **keywords: Unpack[_keywords.Export]) -> Circuit:
    """Builds and proves the permutation or, by name, a mode, an oracle or a whole search.

    The names are "permutation", "hash", "cipher", "key-search", "state-search", "preimage" and
    "grover". Output bit n is on wire `labels[n]`; with `swaps=True` that is wire n.

    >>> import qgimli
    >>> qgimli.circuit()
    <Circuit permutation: rounds=24, word=32, design=paper, toffoli basis, 384 qubits, 32739 gates>
    >>> qgimli.circuit("preimage", length=2, digest=bytes(32), phase=True).inputs == tuple(range(16))
    True
    """
    return _Recipe({"circuit": circuit} | {name: _kept(value) for name, value in keywords.items()}).build()


def _kept(value: object) -> object:
    """A copy that pickles, and that the caller cannot change or use up."""
    if isinstance(value, bytearray | memoryview):
        return bytes(value)
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        return value
    return tuple(item.tolist() if hasattr(item, "tolist") else item for item in islice(value, 100))
