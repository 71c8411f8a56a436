"""The cost of `qgimli export` beside Qiskit's loader, and as the rounds grow."""

import statistics
import subprocess
import timeit

from measure import ROOT, build_command, measure, median
from qiskit import qasm2

EXPORT = [str(ROOT / "target/release/qgimli"), "export", "--swaps"]
REPEATS = 25


def main() -> None:
    build_command()
    for flags in ["--basis textbook", "--design compact --basis folded", "--design compact --basis measured"]:
        command = [*EXPORT, *flags.split()]
        runs = [(measure(command), measure([*command, "--rounds", "240"])) for _ in range(REPEATS)]
        one, ten = (median(costs) for costs in zip(*runs, strict=True))
        names = {"loads": qasm2.loads, "qasm": subprocess.check_output(command, text=True)}
        load = statistics.median(timeit.repeat("loads(qasm)", globals=names, number=1, repeat=3))
        print(f"{flags}\n  24 rounds  {one}  {one.seconds / load:5.2f}x Qiskit's load time ({load:.3f} s)")
        print(f"  240 rounds {ten.against(one)}")


if __name__ == "__main__":
    main()
