"""The command's subcommands as functions."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeAlias

from . import _keywords, _native, _states
from ._circuit import Circuit
from ._files import Source, as_circuit, is_name
from ._remarks import tell
from ._results import Drawing, Report
from ._typing import Unpack

# Each value is a circuit, or a pair of one and keywords of its own.
Named: TypeAlias = Mapping[str, Source | tuple[Source, Mapping[str, Any]]]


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


def stats(circuit: Source | Named | None = None, **keywords: Unpack[_keywords.Stats]) -> Report:
    """Counts circuits: one row for each combination of the lists and ranges given.

    `circuit` is a name, as for `qgimli.circuit`, or anyone's circuit, as for `read`. A bare word is a name.
    A dict of such circuits gives one table, with the dict's keys under `name`.

    >>> import qgimli
    >>> [row["ccx"] for row in qgimli.stats(rounds=range(1, 4))]
    [360, 720, 1080]
    """
    if isinstance(circuit, Mapping):
        return _report_of_named("Stats", circuit, keywords)
    if is_name(circuit):
        return _report("Stats", {"circuit": circuit, **keywords})
    return _report("Stats", dict(keywords), as_circuit(circuit, "circuit")._program)


def estimate(
    circuit: str | Circuit | Named | None = None,
    *,
    oracle_file: Source | None = None,
    **keywords: Unpack[_keywords.Estimate],
) -> Report:
    """Prices Grover's search under each depth limit. `maxdepth=None` is no limit.

    The report's own attributes are those of the row with the fewest gates for the first limit.
    `oracle_file` prices anyone's oracle, given as for `read`; `key_bits` defaults to what its header says.
    A `Circuit` may also stand in the place of the name, and a `Builder`'s oracle takes the keywords of our own.
    A dict of names and oracles gives one table, with the dict's keys under `name`. A value may be a pair of
    an oracle and keywords for it alone.

    >>> import qgimli
    >>> round(qgimli.estimate("state-search", design="compact", maxdepth=None).log2_gates)
    147
    """
    if isinstance(circuit, Mapping) and oracle_file is None:
        return _report_of_named("Estimate", circuit, keywords)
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


def _report_of_named(task: str, named: Named, common: Mapping[str, Any]) -> Report:
    if not named:
        raise ValueError("`circuit` is an empty dict, but must name at least one circuit")
    entries: list[tuple[str, dict[str, Any], _native.Program | None]] = []
    for name, value in named.items():
        if not isinstance(name, str):
            raise TypeError(f"the keys of `circuit` must be text, but got {type(name).__name__}")
        if not name.isprintable():
            raise ValueError(f"the keys of `circuit` must be printable and on one line, but got {name!r}")
        circuit, own = value if isinstance(value, tuple) else (value, {})
        if is_name(circuit):
            entries.append((name, {"circuit": circuit, **common, **own}, None))
        else:
            entries.append((name, {**common, **own}, as_circuit(circuit, "circuit")._program))
    layouts, remarks = _native.report_of_named(task, entries)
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
