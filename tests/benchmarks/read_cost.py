"""The cost of `qgimli stats FILE` beside Qiskit's loader, and with ten times the gates."""

import statistics
import subprocess
import tempfile
import timeit
from pathlib import Path

from measure import ROOT, measure, median
from qiskit import qasm2

QGIMLI = ROOT / "target/release/qgimli"
REPEATS = 15


def main() -> None:
    subprocess.run(["cargo", "build", "--quiet", "--release", "--package", "qgimli-cli"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as folder:
        for format in ["qasm2", "qasm3", "qc", "json"]:
            files = {rounds: Path(folder, f"{rounds}.{format}") for rounds in ["24", "240"]}
            for rounds, file in files.items():
                export = [str(QGIMLI), "export", "--basis", "textbook", "--rounds", rounds, "-o", str(file)]
                subprocess.run(export, check=True, stderr=subprocess.DEVNULL)
            runs = [[measure([QGIMLI, "stats", file]) for file in files.values()] for _ in range(REPEATS)]
            one, ten = (median(costs) for costs in zip(*runs, strict=True))
            load = statistics.median(timeit.repeat(lambda: qasm2.load(Path(folder, "24.qasm2")), number=1, repeat=5))
            print(f"{format}\n  24 rounds  {one}  {one.seconds / load:5.2f}x Qiskit's load time ({load:.3f} s)")
            print(f"  240 rounds {ten.against(one)}")


if __name__ == "__main__":
    main()
