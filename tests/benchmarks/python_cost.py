"""The adapters beside each toolkit's OpenQASM reader, and `permute` beside Rust's `permute_many`."""

import subprocess
import timeit
from collections.abc import Callable
from functools import partial

import numpy
from cirq.contrib.qasm_import import circuit_from_qasm
from measure import ROOT
from pytket.qasm import circuit_from_qasm_str
from qiskit import qasm2

import qgimli

STATES = 1_000_000


def least(job: Callable[[], object], repeats: int) -> float:
    # With the collector on, as it is for users.
    return min(timeit.repeat(job, setup="gc.enable()", number=1, repeat=repeats))


def main() -> None:
    rust = ["cargo", "run", "--quiet", "--release", "--example", "time-permute-many", "--", str(STATES)]
    in_rust = float(subprocess.check_output(rust, cwd=ROOT))
    states = numpy.random.default_rng(1).integers(2**32, size=(STATES, 12), dtype=numpy.uint32)
    seconds = least(partial(qgimli.permute, states), 25)
    print(f"permute  {seconds:7.3f} s  {seconds / in_rust:5.2f}x the time of permute_many ({in_rust:.3f} s)")

    build = partial(qgimli.circuit, design="compact", basis="measured", swaps=True)
    qasm = build().export()
    adapters: list[tuple[str, Callable[[], object], Callable[[str], object]]] = [
        ("Qiskit", lambda: build().to_qiskit(swaps=False), qasm2.loads),
        ("Cirq", lambda: build().to_cirq(swaps=False), circuit_from_qasm),
        ("tket", lambda: build().to_pytket(swaps=False), circuit_from_qasm_str),
    ]
    for name, adapter, reader in adapters:
        direct, read = least(adapter, 3), least(partial(reader, qasm), 2)
        print(f"{name:8} {direct:7.3f} s  {read / direct:5.1f}x as fast as its reader ({read:.1f} s)")


if __name__ == "__main__":
    main()
