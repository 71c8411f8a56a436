"""The command's subcommands as functions."""

from __future__ import annotations

from typing import Any

from . import _keywords, _native, _states
from ._circuit import Circuit
from ._files import Source, as_circuit, is_name
from ._remarks import tell
from ._results import Drawing, Report
from ._typing import Unpack


def permute(states: Any, **variant: Unpack[_keywords.Permute]) -> Any:
    """Applies Gimli, or a variant of it, and returns the new states in the form that they came in.

    `states` is twelve words, a list of such lists, little-endian bytes, or a buffer of integers
    such as a NumPy array whose last axis has twelve words.

    >>> import qgimli
    >>> hex(qgimli.permute([(i**3 + i * 0x9E3779B9) % 2**32 for i in range(12)])[0])
    '0xba11c85a'
    >>> qgimli.permute(qgimli.permute(bytes(48), rounds=8), rounds=8, inverse=True) == bytes(48)
    True
    """
    return _states.apply(_native.Evaluator.of_words(dict(variant)), states)


def stats(circuit: Source | None = None, **keywords: Unpack[_keywords.Stats]) -> Report:
    """Counts circuits: one row for each combination of the lists and ranges given.

    `circuit` is a name, as for `qgimli.circuit`, or anyone's circuit, as for `read`. A bare word is a name.

    >>> import qgimli
    >>> [row["ccx"] for row in qgimli.stats(rounds=range(1, 4))]
    [360, 720, 1080]
    """
    if is_name(circuit):
        return _report("Stats", {"circuit": circuit, **keywords})
    return _report("Stats", dict(keywords), as_circuit(circuit, "circuit")._program)


def estimate(
    circuit: str | Circuit | None = None, *, oracle_file: Source | None = None, **keywords: Unpack[_keywords.Estimate]
) -> Report:
    """Prices Grover's search under each depth limit. `maxdepth=None` is no limit.

    The report's own attributes are those of the row with the fewest gates for the first limit.
    `oracle_file` prices anyone's oracle, given as for `read`; `key_bits` defaults to what its header says.
    A `Circuit` may also stand in the place of the name.

    >>> import qgimli
    >>> round(qgimli.estimate("state-search", design="compact", maxdepth=None).log2_gates)
    147
    """
    if isinstance(circuit, Circuit) and oracle_file is None:
        circuit, oracle_file = None, circuit
    oracle = None if oracle_file is None else as_circuit(oracle_file, "oracle_file")._program
    return _report("Estimate", {"circuit": circuit, **keywords}, oracle)


def security(**keywords: Unpack[_keywords.Security]) -> Report:
    """The cheapest generic attacks on Gimli-Cipher and Gimli-Hash. They are upper bounds.

    >>> import qgimli
    >>> row = qgimli.security(maxdepth=2**96)[0]
    >>> row.goal, row.model, row.log2_gates < 186
    ('key-recovery', 'quantum', True)
    """
    return _report("Security", dict(keywords))


def _report(task: str, keywords: dict[str, Any], given: _native.Program | None = None) -> Report:
    layouts, remarks = _native.report(task, keywords, given)
    tell(remarks, depth=2)
    return Report(*layouts)


def verify(circuit: str | None = None, **keywords: Unpack[_keywords.Verify]) -> tuple[str, ...]:
    """Proves a circuit as it is exported, and runs random inputs through its gates.

    Returns a sentence per check that passed. A check that fails raises `RuntimeError`.

    >>> import qgimli
    >>> qgimli.verify(design="shallow", samples=100)[1]
    'passed: 100 random inputs through the gates of the permutation'
    """
    passed, remarks = _native.verify({"circuit": circuit, **keywords})
    tell(remarks)
    return tuple(passed)


def draw(**keywords: Unpack[_keywords.Draw]) -> Drawing:
    """Draws one T_k, an SP-box or a small variant, up to 120 wires and 400 gates.

    >>> import qgimli
    >>> "<svg" in qgimli.draw(piece="tk").svg
    True
    """
    texts, remarks = _native.draw(dict(keywords))
    tell(remarks)
    return Drawing(*texts)


def recover_key(**keywords: Unpack[_keywords.RecoverKey]) -> bytes:
    """Goes from the capacity that a state search found, given as `secret`, back to the key.

    A state that does not lead back to the nonce raises `ValueError`.
    """
    return _native.recover_key(dict(keywords))
