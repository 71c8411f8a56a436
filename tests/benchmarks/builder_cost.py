"""Building and proving with a `Builder`: beside our own circuit of that shape, and with ten times the calls."""

import sys
import timeit
import warnings
from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any

from measure import measure, one_core

import qgimli

BASES = ["toffoli", "folded", "measured"]
SEARCH: dict[str, Any] = {
    "circuit": "state-search",
    "plaintext": bytes(32),
    "ciphertext": b"Z" * 48,
    "compare_bits": 128,
}


def calls(count: int, basis: str, is_inverse: bool = False) -> qgimli.Circuit:
    b = qgimli.Builder(design="compact", basis=basis)
    state = b.input(384)
    for _ in range(count):
        state = b.gimli(state, is_inverse)
        b.xor(state[:128], b.input(128) if count > 1 else b"Z" * 16)
    return b.circuit(state)


def state_search(basis: str) -> qgimli.Circuit:
    b = qgimli.Builder(design="compact", basis=basis)
    capacity, rate = b.input(256), b.zeros(128)
    b.xor(rate, b"Z" * 16)
    return b.oracle(b.gimli(rate + capacity)[:128], b"Z" * 16)


def seconds(build: Callable[[], qgimli.Circuit], **asked: Any) -> float:
    def run() -> None:
        assert qgimli.check(build(), **asked).proved

    return min(timeit.repeat(run, number=1, repeat=5))


def ratio(shape: str, basis: str) -> float:
    own: dict[str, Any] = {"design": "compact", "basis": basis}
    if shape == "state search":
        return seconds(lambda: state_search(basis)) / seconds(lambda: qgimli.circuit(**SEARCH, **own), **SEARCH)
    is_inverse = shape == "inverse"
    return seconds(lambda: calls(1, basis, is_inverse)) / seconds(lambda: qgimli.circuit(inverse=is_inverse, **own))


def price_ratio(**keywords: Any) -> float:
    b = qgimli.Builder(design="compact", basis="measured")
    state = b.gimli(b.zeros(128) + b.input(256))
    for _ in range(2):
        state = b.gimli(b.require(state[:128], bytes(range(16))) + state[128:])
    subjects: list[qgimli.Circuit | str] = [b.oracle(state[:128], bytes(range(16))), "state-search"]
    theirs, ours = (
        min(timeit.repeat(partial(qgimli.estimate, subject, **keywords), number=1, repeat=3)) for subject in subjects
    )
    return theirs / ours


def ands(count: int) -> float:
    def build() -> qgimli.Circuit:
        b = qgimli.Builder(basis="measured")
        x, control, products = b.input(count), b.input(1), b.zeros(count)
        b.toffoli(products, x, control * count)
        return b.query(products)

    return seconds(build)


def main() -> None:
    with one_core() as title:
        print(title, "\nagainst ours")
        for shape, basis in product(["one call", "inverse", "state search"], BASES):
            print(f"  {shape:15} {basis:10} {ratio(shape, basis):5.2f}x time")
        print(f"  a price         {price_ratio(design='shallow', block=1):5.2f}x time")
        print(f"  with a filter   {price_ratio(design='shallow', block=1, filter_bits=16):5.2f}x time")
        print(f"ten times the ANDs on one control: {ands(20_000) / ands(2_000):.1f}x time")
        print("ten times the calls")
        for basis in BASES:
            few, many = (measure([sys.executable, __file__, str(count), basis]) for count in [10, 100])
            print(f"  {basis:10} {many.against(few)}")


if __name__ == "__main__":
    warnings.simplefilter("ignore", qgimli.QgimliWarning)
    if len(sys.argv) > 1:
        assert qgimli.check(calls(int(sys.argv[1]), sys.argv[2])).proved
    else:
        main()
