"""The frozen objects that results come in."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple


@dataclass(frozen=True, kw_only=True)
class Resources:
    """The figures of `qgimli stats --json`. `s` and `t` include the adjoints; `…_qubits` are products."""

    qubits: int
    gates: int
    x: int
    cx: int
    ccx: int
    swap: int
    h: int
    s: int
    t: int
    cz: int
    measure: int
    reset: int
    depth: int
    toffoli_depth: int
    t_depth: int
    z: int
    y: int
    depth_qubits: int
    toffoli_depth_qubits: int
    t_depth_qubits: int
    # A pickle may lack it.
    measurement_depth: int | None = None

    def __repr__(self) -> str:
        return f"Resources({', '.join(f'{name}={figure}' for name, figure in asdict(self).items() if figure)})"

    def _repr_html_(self) -> str:
        rows = (f"<tr><th>{name}</th><td>{figure:,}</td></tr>" for name, figure in asdict(self).items() if figure)
        return f"<table>{''.join(rows)}</table>"


class Operation(NamedTuple):
    """One gate, measurement or reset, as in the JSON export. Controls come first.

    A measurement writes the feedback bit `bit` or the result bit `out`, or both. An operation with a
    `condition` acts only if that feedback bit is 1, and one with `unless` only if it is 0.
    """

    gate: str
    wires: tuple[int, ...]
    bit: int | None = None
    out: int | None = None
    condition: int | None = None
    unless: int | None = None

    @property
    def tested(self) -> tuple[int, int] | None:
        """The feedback bit that decides, and the value that it must have."""
        if self.condition is not None:
            return self.condition, 1
        return None if self.unless is None else (self.unless, 0)


class Row(dict[str, Any]):
    """A copy of one row of a report: a dict whose keys are attributes too."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"this row has no {name!r}; it has {', '.join(self)}")
        return self[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


@dataclass(frozen=True, repr=False)
class Report:
    """Rows of figures and what they assume, in each of the command's layouts.

    It is a sequence of its rows. The keys at the top of the command's JSON are its attributes.

    >>> import qgimli
    >>> report = qgimli.stats(design=["paper", "compact"])
    >>> [row.gates for row in report]
    [32739, 20835]
    """

    text: str
    json: str
    csv: str
    markdown: str
    latex: str
    html: str

    @property
    def rows(self) -> list[Row]:
        """As `pandas.DataFrame` takes them."""
        top = self._parsed()
        return list(top if isinstance(top, list) else top.get("rows", [top]))

    @property
    def assumptions(self) -> list[str]:
        """What the figures rest on; cite them together."""
        return list(self._top().get("assumptions", []))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._top(), name) if name in self._top() else self.__getattribute__(name)

    def __dir__(self) -> list[str]:
        return list({*super().__dir__(), *self._top()})

    def __getitem__(self, index: int | slice | str) -> Any:
        return self._top()[index] if isinstance(index, str) else self.rows[index]

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def __repr__(self) -> str:
        return self.text.rstrip()

    def _repr_html_(self) -> str:
        return self.html

    def _parsed(self) -> Any:
        return json.loads(self.json, object_hook=Row)

    def _top(self) -> Row:
        top = self._parsed()
        return top if isinstance(top, Row) else Row(rows=top)


@dataclass(frozen=True, repr=False)
class Drawing:
    """A small circuit, in box-drawing characters and as an SVG document."""

    text: str
    svg: str

    def __repr__(self) -> str:
        return self.text.rstrip()

    def _repr_svg_(self) -> str:
        return self.svg


@dataclass(frozen=True, repr=False)
class Finding:
    """What `check` found. It is true only if the verdict is "equal".

    The keys of the command's JSON are its attributes: `verdict`, `proved`, `inputs`, `outputs`, `clean`,
    `dirty`, `sources` and `caveats`, and for "differs" also `input`, `outcomes`, `expected`, `found` and
    `hint`. States are lists of ints. `labels` is `outputs`, also for an inverse.
    """

    text: str
    json: str

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        value = getattr(self._keys(), name)
        is_state = value is not None and name in ("input", "other_input", "expected", "found")
        return [int(word, 16) for word in value] if is_state else value

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._keys()]

    def _keys(self) -> Row:
        keys = json.loads(self.json)
        # A pickled finding may lack these.
        return Row({"proved": False, "fitting_inputs": None, "outputs": keys["labels"]} | keys)

    def __bool__(self) -> bool:
        return bool(self.verdict == "equal")

    def __repr__(self) -> str:
        return self.text.rstrip()
