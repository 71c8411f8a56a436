"""Anyone's circuit: from a file, from text, or from a toolkit."""

from __future__ import annotations

import importlib
import os
import re
import sys
from collections.abc import Callable
from typing import IO, Any, TypeAlias

from . import _keywords, _native
from ._circuit import Circuit, _Recipe
from ._remarks import tell
from ._results import Finding
from ._typing import CirqCircuit, QiskitCircuit, TketCircuit, Unpack

Source: TypeAlias = str | os.PathLike[str] | IO[str] | IO[bytes] | Circuit | QiskitCircuit | CirqCircuit | TketCircuit
_PIECE = 1 << 20
_CLASSES = {"qiskit": "QuantumCircuit", "cirq": "AbstractCircuit", "pytket": "Circuit"}


def read(source: Source) -> Circuit:
    """Reads a circuit from a path, an open file or text, or takes one from Qiskit, Cirq or tket.

    The formats are OpenQASM 2 and 3, .qc, .tfc, .real and qgimli's JSON.

    >>> import qgimli
    >>> qgimli.read("OPENQASM 2.0; qreg a[3]; t a;").resources.t
    3
    """
    return as_circuit(source, "source")


def check(
    source: Source,
    *,
    against: Source | None = None,
    reference: Callable[[bytes], bytes] | None = None,
    **keywords: Unpack[_keywords.Check],
) -> Finding:
    """Proves that a circuit is a variant of Gimli. Only a proof gives the verdict "equal".

    It is given as for `read`. After another tool has rewritten a circuit of qgimli's, give the original as
    `against`: the function and the wires then come from there. Without it they come from qgimli's header, or
    from what `to_qiskit`, `to_cirq` or `to_pytket` left with the circuit. Keywords come before both. With
    `circuit=` and its data, as for `verify`, it is compared with a mode or an oracle. If nothing names the
    wires, the bits must be on the first ones, in order, unless `find_wires=True`.

    A `Builder`'s circuit is compared with its calls, and so is any other circuit `against` it. `reference`
    also tests the function of those calls against one of your own, from bytes to bytes.

    >>> import qgimli
    >>> gimli = qgimli.circuit(rounds=2, design="compact", basis="folded")
    >>> finding = qgimli.check(gimli)
    >>> finding.verdict, finding.proved, finding.labels == list(gimli.labels)
    ('equal', True, True)
    """
    if reference is not None and not callable(reference):
        raise TypeError(f"`reference` must be a function from bytes to bytes, but got {type(reference).__name__}")
    given = as_circuit(source, "source")._program
    ours = None if against is None else as_circuit(against, "against")._program
    texts, remarks = _native.check(dict(keywords), given, ours, reference)
    tell(remarks)
    return Finding(*texts)


def is_name(circuit: object) -> bool:
    """Whether it names one of our circuits, rightly or not, and is no file, text or object."""
    return circuit is None or isinstance(circuit, str) and not re.search(r"[./\\;{\n]", circuit)


def as_circuit(source: Any, keyword: str) -> Circuit:
    if isinstance(source, Circuit):
        return source
    description = None
    content: str | bytes
    toolkit = next((name for name, kind in _CLASSES.items() if _is_instance(source, name, kind)), None)
    if toolkit:
        text = importlib.import_module(f"._walkers.{toolkit}", __package__).walk(source)
        name, content, description = "the circuit", text.finish(), text.description()
    elif isinstance(source, str) and re.search(r"[;\n\r]|^\s*{", source) and not os.path.exists(source):
        name, content = "the text", source
    elif isinstance(source, str | os.PathLike):
        with open(source, "rb") as file:
            name, content = os.fsdecode(source), _whole(file)
    elif hasattr(source, "read"):
        name, content = "the file", _whole(source)
    else:
        allowed = "a path, an open file, text, or a circuit of qgimli, Qiskit, Cirq or tket"
        raise TypeError(f"`{keyword}` must be {allowed}, but got {type(source).__name__}")
    data = content.encode(errors="replace") if isinstance(content, str) else content
    try:
        program, remarks = _native.Program.read(data, description)
    except ValueError as error:
        # Nobody has seen the lines that a walker wrote.
        raise ValueError(re.sub(r"^line \d+: ", "", str(error)) if toolkit else f"{name}, {error}") from None
    tell(remarks, depth=2)
    return _Recipe({}, data, description=description).build(program)


def _whole(stream: IO[Any]) -> bytes:
    """One `read` may give only what has arrived so far. Beyond the limit, the reader refuses the text."""
    data = bytearray()
    while len(data) <= _native.MOST_BYTES:
        piece = stream.read(_PIECE)
        if piece is None:
            raise ValueError("the file does not wait for its data, so its end cannot be told; open it to block")
        if not piece:
            break
        data += piece.encode(errors="replace") if isinstance(piece, str) else piece
    return bytes(data)


def _is_instance(source: object, toolkit: str, kind: str) -> bool:
    """A toolkit that is not loaded has made no circuit, and loading one takes seconds."""
    module = sys.modules.get(toolkit)
    return module is not None and isinstance(source, getattr(module, kind))
