"""Quantum circuits for the Gimli permutation, and what generic attacks on it cost.

Keywords are the flags of the `qgimli` command, with `_` for `-` and bytes for hex.

>>> import qgimli
>>> qgimli.circuit(design="compact", basis="measured").resources.t
34560
"""

from ._builder import Builder, Wire
from ._circuit import Circuit, circuit
from ._files import check, read
from ._native import VERSION as _VERSION
from ._remarks import Note, QgimliWarning
from ._results import Drawing, Finding, Operation, Report, Resources, Row
from ._tasks import draw, estimate, permute, recover_key, security, stats, verify

__version__ = _VERSION
__all__ = [
    "Builder",
    "Circuit",
    "Drawing",
    "Finding",
    "Note",
    "Operation",
    "QgimliWarning",
    "Report",
    "Resources",
    "Row",
    "Wire",
    "check",
    "circuit",
    "draw",
    "estimate",
    "permute",
    "read",
    "recover_key",
    "security",
    "stats",
    "verify",
]
