"""What `to_cirq` leaves with a circuit. Cirq's JSON turns tuples into lists, which cannot be hashed."""

import contextlib
import json
from collections.abc import Iterable, Iterator
from typing import Any

_START = "qgimli:"


class Tag(str):
    """The text `qgimli:name=JSON`, which also unpacks to the name and the value, as `dict` needs."""

    def __iter__(self) -> Iterator[Any]:
        name, _, text = self.removeprefix(_START).partition("=")
        value = json.loads(text)
        return iter((name, tuple(value) if isinstance(value, list) else value))


def tags_of(facts: dict[str, Any]) -> list[Tag]:
    return [Tag(f"{_START}{name}={json.dumps(value)}") for name, value in facts.items()]


def facts_in(tags: Iterable[object]) -> dict[str, Any]:
    """Pairs count too, as earlier releases wrote those. Anyone's other tags are passed over."""
    facts = {}
    for tag in tags:
        if isinstance(tag, str) and tag.startswith(_START):
            name, _, text = tag.removeprefix(_START).partition("=")
            # Text that is no JSON stays, for the reader to refuse.
            facts[name] = text
            with contextlib.suppress(ValueError):
                facts[name] = json.loads(text)
        elif isinstance(tag, tuple | list) and len(tag) == 2 and isinstance(tag[0], str):
            facts[tag[0]] = tag[1]
    return facts
