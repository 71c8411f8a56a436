"""The cost of `qgimli stats FILE` beside Qiskit's loader, with ten times the gates, and on short, hard files."""

import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from pathlib import Path

from measure import ROOT, build_command, measure, median
from qiskit import qasm2

QGIMLI = ROOT / "target/release/qgimli"
REPEATS = 15
WIRES = ",".join(f"a{n}" for n in range(12))
OPERANDS = ",".join(f"q[{n}]" for n in range(12))


def tower(base: str, wires: str = "a", operands: str = "q[0]") -> str:
    """Each level calls the one below twice, with numbers that never repeat. `inv` hides the size until it is run."""
    levels = (f"gate g{n + 1}(v) {wires} {{ g{n}(v*2) {wires}; inv @ g{n}(v*2+1) {wires}; }}" for n in range(30))
    return f"gate g0(v) {wires} {{ {base} }} {' '.join(levels)} g30(1) {operands};"


# Each is below 10 kB, and makes one kind of work as long as the limits allow.
SLOW = {
    "a power of the identity": "pow(290000000) @ cu(0,0,0,0) q[0],q[1];",
    "a power that never acts": "gate g a { h a; t a; } if (c[0]) pow(290000000) @ g q[0];",
    "a power without an order": "gate g a { h a; t a; } pow(14000000) @ g q[0];",
    "small powers": "gate g a,b { cu(0,0,0,0) a,b; id a; } gate f a,b { pow(255) @ g a,b; id a; }"
    + "gate e a,b { pow(255) @ f a,b; id a; } pow(255) @ e q[0],q[1];"
    + "pow(255) @ e q[0],q[1];" * 9,
    "orders": f"gate k {WIRES} {{ h a0; s a0; }}" + tower(f"pow(999999) @ k {WIRES};", WIRES, OPERANDS),
    "wide matrices": tower("p(1.0/v) a0; p(-1.0/v) a0;", WIRES, OPERANDS),
    "nested matrices": f"gate k {WIRES} {{ p(pi/8) a0; p(pi/8) a0; }}"
    + tower(f"k {WIRES}; h a1; cx a1,a0;", WIRES, OPERANDS),
    "narrow matrices": tower("p(1.0/v) a; p(-1.0/v) a; h a; t a; h a;"),
    "turns": tower("u3(0,0,0) a; rz(0) a;"),
    "calls": tower("id a;"),
    "sums": tower(f"u0({'+'.join('v' * 999)}) a;"),
    "controls that never act": "gate g a { x a; } if (c[0]) {"
    + f"negctrl(11) @ g {OPERANDS.replace('q[0]', 'r')};" * 99
    + "}",
    "whole registers": "id r;" * 1900,
    "conditions": "c = measure r;" + "if (c > 1) { }" * 600,
}


def short_files(file: Path) -> None:
    for name, statements in SLOW.items():
        file.write_text(f"qubit[12] q; qubit[30000] r; bit[30000] c; {statements}")
        start = time.perf_counter()
        run = subprocess.run([QGIMLI, "stats", file], capture_output=True, text=True)
        if run.returncode and "limit" not in run.stderr:
            sys.exit(f"{name}: {run.stderr}")
        verdict = "refused" if run.returncode else "read"
        print(f"{name:<26}{file.stat().st_size:>6} bytes {verdict:>8} after {time.perf_counter() - start:4.1f} s")


def main() -> None:
    build_command()
    with tempfile.TemporaryDirectory() as folder:
        for format in ["qasm2", "qasm3", "qc", "json"]:
            files = {rounds: Path(folder, f"{rounds}.{format}") for rounds in ["24", "240"]}
            for rounds, file in files.items():
                export = [str(QGIMLI), "export", "--basis", "textbook", "--rounds", rounds, "-o", str(file)]
                subprocess.run(export, check=True, stderr=subprocess.DEVNULL)
            runs, loads = [], []
            for _ in range(REPEATS):
                runs.append([measure([QGIMLI, "stats", file]) for file in files.values()])
                loads.append(timeit.timeit(lambda: qasm2.load(Path(folder, "24.qasm2")), number=1))
            one, ten = (median(costs) for costs in zip(*runs, strict=True))
            load = statistics.median(loads)
            print(f"{format}\n  24 rounds  {one}  {one.seconds / load:5.2f}x Qiskit's load time ({load:.3f} s)")
            print(f"  240 rounds {ten.against(one)}")
        short_files(Path(folder, "short.qasm"))


if __name__ == "__main__":
    main()
