"""The generator. Keywords go in as a dict, and plain values come out."""

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias, final

__all__ = [
    "MOST_BYTES",
    "VARIANT",
    "VERSION",
    "Builder",
    "Evaluator",
    "Program",
    "check",
    "command",
    "draw",
    "keyword_names",
    "pack",
    "recover_key",
    "report",
    "report_of_named",
    "verify",
]

_Keywords: TypeAlias = dict[str, Any]
_Remarks: TypeAlias = list[tuple[bool, str]]
_Operation: TypeAlias = tuple[str, list[int], int | None, int | None, int | None, int | None]

MOST_BYTES: int
VARIANT: list[str]
VERSION: str

@final
class Program:
    """A circuit in one basis."""

    @staticmethod
    def read(data: bytes, description: str | None) -> tuple[Program, _Remarks]:
        """The circuit in a file's bytes, with the JSON of what else a toolkit's object says."""
    @staticmethod
    def from_record(record: str) -> Program:
        """Builds a builder's circuit again."""
    @staticmethod
    def header_keys() -> list[str]:
        """The keys that metadata may share with the JSON export."""
    @staticmethod
    def build(keywords: _Keywords, given: Program | None, is_undone: bool) -> tuple[Program, _Remarks]:
        """The circuit that is given or that the keywords name, or the one that undoes it."""
    def facts(self) -> dict[str, Any]:
        """The kind, the basis, and what the wires hold."""
    def metadata(self) -> dict[str, Any]:
        """All that the header of its export says, but the variant."""
    def parameters(self) -> _Keywords:
        """The variant's keywords, with the defaults filled in."""
    def equals(self, other: Program) -> bool:
        """Whether both have the same operations and wires."""
    def figures(self) -> list[tuple[str, int]]:
        """The counts and depths, by name."""
    def export(self, format: str) -> str:
        """The circuit as text."""
    def operations(self) -> tuple[list[_Operation], list[int]]:
        """The distinct operations, and the circuit as indices into them."""
    def record(self) -> str | None:
        """The calls from which a builder has made it."""
    def global_phase(self) -> float | None:
        """What a file's gates have beyond the operations, in radians, if the file settles that."""
    def check_bits_are_known(self) -> None:
        """Raises if its header is damaged."""
    def is_in_order(self) -> bool:
        """Whether it is its function as it stands, with no labels to follow."""
    def in_order(self) -> Program:
        """The same with swaps at its ends."""
    def simulate(self, wires: list[bool]) -> tuple[list[bool], bool]:
        """The values of all wires afterwards, and whether the sign has flipped."""

@final
class Evaluator:
    """A variant, ready for states."""

    @staticmethod
    def of_words(keywords: _Keywords) -> Evaluator:
        """Computes by the fastest means."""
    @staticmethod
    def of_gates(keywords: _Keywords) -> tuple[Evaluator, _Remarks]:
        """Computes through the circuit's gates."""
    @property
    def word(self) -> int:
        """The bits of a word."""
    def apply(self, data: bytes, size: int, is_signed: bool) -> bytes:
        """Permutes whole states, packed with `size` bytes per word."""

@final
class Builder:
    """Wires are numbers. Each call returns those of the wires that it makes."""

    def __new__(cls, keywords: _Keywords) -> Builder: ...
    @staticmethod
    def from_record(record: str) -> Builder: ...
    def record(self) -> str: ...
    def wire_count(self) -> int: ...
    def input(self, count: int) -> list[int]: ...
    def zeros(self, count: int) -> list[int]: ...
    def xor(self, target: list[int], source: list[int]) -> list[int]: ...
    def xor_bits(self, target: list[int], source: list[bool]) -> list[int]: ...
    def toffoli(self, target: list[int], a: list[int], c: list[int]) -> list[int]: ...
    def gimli(self, state: list[int], keywords: _Keywords, control: list[int]) -> list[int]: ...
    def place(self, circuit: Program, wires: list[int]) -> list[int]: ...
    def require(self, wires: list[int], expected: list[bool]) -> list[int]: ...
    def finish(self, finisher: str, outputs: list[int]) -> Program: ...
    def oracle(
        self,
        outputs: list[int],
        expected: list[bool],
        switches: tuple[bool, bool],
        counts: tuple[int | None, int | None],
    ) -> Program: ...
    def sp_box(self, column: list[int], inverse: bool) -> list[int]: ...

def check(
    keywords: _Keywords, given: Program, against: Program | None, reference: Callable[[bytes], bytes] | None
) -> tuple[list[str], _Remarks]:
    """A finding as text and as JSON."""

def command(arguments: list[str]) -> int:
    """Runs the command, and returns its exit status."""

def draw(keywords: _Keywords) -> tuple[tuple[str, str], _Remarks]:
    """A drawing as text and as SVG."""

def keyword_names(task: str) -> list[str]:
    """The keywords that a task takes."""

def pack(states: Iterable[object], word: int, size: int) -> bytes:
    """Checks lists of twelve words, and packs them with `size` bytes per word."""

def recover_key(keywords: _Keywords) -> bytes:
    """The key behind a capacity."""

def report(task: str, keywords: _Keywords, given: Program | None) -> tuple[list[str], _Remarks]:
    """A report as text, JSON, CSV, Markdown, LaTeX and HTML."""

def report_of_named(task: str, entries: list[tuple[str, _Keywords, Program | None]]) -> tuple[list[str], _Remarks]:
    """The same for several circuits, as one table."""

def verify(keywords: _Keywords) -> tuple[list[str], _Remarks]:
    """One sentence per check that passed."""
