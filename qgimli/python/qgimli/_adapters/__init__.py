"""One module per toolkit, each with a function `convert`."""

from collections.abc import Iterable

from .._results import Operation


def classical_bits(operations: Iterable[Operation]) -> tuple[int, int]:
    """How many result bits and feedback bits to declare."""
    written = [operation for operation in operations if operation.gate == "measure"]
    results = max((operation.out + 1 for operation in written if operation.out is not None), default=0)
    return results, max((operation.bit + 1 for operation in written if operation.bit is not None), default=0)
