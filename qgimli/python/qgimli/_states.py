"""Takes states from lists and buffers, and gives the results back in the same form."""

import array
import sys
from collections.abc import Sequence
from typing import Any

from ._native import Evaluator, pack

# So many states stay in the cache while they are copied, and Ctrl-C is heard between them.
BATCH = 8192
CODES = {1: "B", 2: "H", 4: "I", 8: "Q"}


def apply(evaluator: Evaluator, states: Any) -> Any:
    if isinstance(states, bytes | bytearray):
        return type(states)(_on_byte_string(evaluator, states))
    if isinstance(states, list | tuple | range):
        return _on_lists(evaluator, states)
    numpy = sys.modules.get("numpy")
    if numpy and isinstance(states, numpy.ndarray):
        if states.dtype.kind not in "iu":
            raise TypeError(f"`states` must hold integers, but holds {states.dtype}")
        result = numpy.empty(states.shape, states.dtype.newbyteorder("="))
        _on_buffer(evaluator, memoryview(numpy.ascontiguousarray(states, result.dtype)), memoryview(result))
        return result
    try:
        view = memoryview(states)
    except TypeError:
        raise TypeError(f"`states` must be a list or a buffer of words, but got {type(states).__name__}") from None
    out = memoryview(bytearray(view.nbytes))
    _on_buffer(evaluator, view, out)
    if isinstance(states, array.array):
        return array.array(states.typecode, out.tobytes())
    code: Any = CODES[view.itemsize]
    return out.cast(code, view.shape) if view.nbytes and view.shape else out


def _on_lists(evaluator: Evaluator, states: Sequence[Any]) -> Any:
    is_one = len(states) > 0 and not hasattr(states[0], "__len__")
    many = [states] if is_one else states
    size = 4 if evaluator.word <= 32 else 8
    results: list[list[int]] = []
    for start in range(0, len(many), BATCH):
        packed = evaluator.apply(pack(many[start : start + BATCH], evaluator.word, size), size, False)
        words = array.array(CODES[size], packed).tolist()
        results += (words[first : first + 12] for first in range(0, len(words), 12))
    return results[0] if is_one else results


def _on_byte_string(evaluator: Evaluator, data: bytes | bytearray) -> bytes:
    size, spare_bits = divmod(evaluator.word, 8)
    if spare_bits or size not in CODES:
        raise TypeError(f"`states` can be bytes only if `word` is 8, 16, 32 or 64, but it is {evaluator.word}")
    if len(data) % (12 * size):
        raise ValueError(f"`states` has {len(data)} bytes, but each state needs {12 * size}")
    words = array.array(CODES[size], data)
    if sys.byteorder == "big":
        words.byteswap()
    _on_buffer(evaluator, memoryview(words), memoryview(words))
    if sys.byteorder == "big":
        words.byteswap()
    return words.tobytes()


def _on_buffer(evaluator: Evaluator, view: memoryview, out: memoryview) -> None:
    code = view.format.lstrip("@=<" if sys.byteorder == "little" else "@=>!")
    if len(code) != 1 or code not in "bBhHiIlLqQ":
        raise TypeError(f"`states` must hold integers in native byte order, but has the format {view.format!r}")
    size, is_signed, shape = view.itemsize, code.islower(), view.shape or (1,)
    if 8 * size - is_signed < evaluator.word:
        kind = "signed" if is_signed else "unsigned"
        raise TypeError(f"`states` holds {kind} integers of {8 * size} bits, too few for words of {evaluator.word}")
    if shape[-1] != 12 if len(shape) > 1 else shape[0] % 12:
        raise ValueError(f"`states` has the shape {view.shape}, but each state needs 12 words along the last axis")
    if view.nbytes:
        source = view.cast("B") if view.c_contiguous else memoryview(view.tobytes())
        target, step = out.cast("B"), BATCH * 12 * size
        for start in range(0, view.nbytes, step):
            target[start : start + step] = evaluator.apply(source[start : start + step].tobytes(), size, is_signed)
