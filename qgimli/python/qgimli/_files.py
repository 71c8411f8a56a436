"""Anyone's circuit: from a file, or from Qiskit."""

from __future__ import annotations

import os
import sys
from typing import IO, TYPE_CHECKING, Any, TypeAlias

from . import _keywords, _native
from ._circuit import Circuit, _Recipe
from ._remarks import tell
from ._results import Finding

if TYPE_CHECKING:
    import qiskit
    from typing_extensions import Unpack

Source: TypeAlias = "str | os.PathLike[str] | IO[str] | IO[bytes] | Circuit | qiskit.QuantumCircuit"


def read(source: Source) -> Circuit:
    """Reads OpenQASM 2 or 3, .qc or qgimli's JSON from a path or an open file, or takes a Qiskit circuit.

    >>> import io, qgimli
    >>> qgimli.read(io.StringIO("OPENQASM 2.0; qreg a[3]; t a;")).resources.t
    3
    """
    return as_circuit(source, "source")


def check(source: Source, **keywords: Unpack[_keywords.Check]) -> Finding:
    """Tests whether a circuit, given as for `read`, is a variant of Gimli, and finds its output wires.

    The variant comes from qgimli's header if there is one, else from the keywords.

    >>> import qgimli
    >>> gimli = qgimli.circuit(rounds=2, design="compact", basis="folded")
    >>> finding = qgimli.check(gimli)
    >>> finding.verdict, finding.labels == list(gimli.labels)
    ('equal', True)
    """
    given = (_variant_of(source) if _is_from_qiskit(source) else {}) | dict(keywords)
    texts, remarks = _native.check(given, as_circuit(source, "source")._program)
    tell(remarks)
    return Finding(*texts)


def as_circuit(source: Any, keyword: str) -> Circuit:
    if isinstance(source, Circuit):
        return source
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as file:
            name, data = os.fsdecode(source), file.read(_native.MOST_BYTES + 1)
    elif _is_from_qiskit(source):
        from ._adapters.qiskit import as_qasm

        name, data = "the circuit as OpenQASM 3", as_qasm(source).encode()
    elif hasattr(source, "read"):
        name, content = "the file", source.read(_native.MOST_BYTES + 1)
        data = content.encode(errors="replace") if isinstance(content, str) else content
    else:
        raise TypeError(f"`{keyword}` must be a path, an open file or a circuit, but got {type(source).__name__}")
    try:
        program, remarks = _native.Program.read(data)
    except ValueError as error:
        raise ValueError(f"{name}, {error}") from None
    tell(remarks, depth=2)
    return _Recipe({}, data).build(program)


def _is_from_qiskit(source: object) -> bool:
    toolkit = sys.modules.get("qiskit")
    return toolkit is not None and isinstance(source, toolkit.QuantumCircuit)


def _variant_of(source: Any) -> dict[str, Any]:
    """What `to_qiskit` left in the metadata serves as defaults."""
    facts = source.metadata
    if facts.get("kind") != "permutation" or "labels" not in facts:
        return {}
    return {name: facts[name] for name in _native.keyword_names("Check") if name in facts}
