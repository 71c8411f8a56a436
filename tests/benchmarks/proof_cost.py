"""The cost of `qgimli check` on one core: beside `stats FILE`, with ten times the rounds, and beside QCEC."""

import subprocess
import sys
import tempfile
from itertools import product
from pathlib import Path

from measure import Cost, build_command, measure, median, one_core

REPEATS = 3
DESIGNS = ["paper", "compact", "shallow", "shallow --block 1"]
BASES = ["toffoli", "textbook", "folded", "measured"]
QCEC_SIZES = [(1, 32, "toffoli"), (2, 32, "toffoli"), (4, 32, "toffoli"), (1, 3, "folded"), (1, 32, "folded")]
QCEC_SECONDS = 60
QCEC = """
import sys, time
from mqt import qcec
start = time.perf_counter()
result = qcec.verify(*sys.argv[1:3], timeout=int(sys.argv[3]))
print(f"{time.perf_counter() - start:7.3f} s {result.equivalence.name}")
"""


def main() -> None:
    command = build_command()
    with tempfile.TemporaryDirectory() as folder, one_core() as title:

        def export(flags: str, name: str = "circuit.qasm") -> Path:
            """Without its header."""
            lines = subprocess.check_output([command, "export", *flags.split()], text=True, stderr=subprocess.DEVNULL)
            file = Path(folder, name)
            file.write_text("".join(line for line in lines.splitlines(True) if not line.startswith("//")))
            return file

        def cost(*arguments: str | Path) -> Cost:
            return median([measure([command, *arguments]) for _ in range(REPEATS)])

        def proof(flags: str, file: Path) -> Cost:
            return cost("check", file, *flags.split())

        print(title, "\nagainst stats")
        for design, basis, direction in product(DESIGNS, BASES, ["", "--inverse"]):
            flags = f"--design {design} --basis {basis} {direction}"
            file = export(flags)
            print(f"  {flags:55} {proof(flags, file).against(cost('stats', file))}")

        print("ten times the rounds")
        for basis in BASES:
            sizes = [f"--design compact --basis {basis} --rounds {rounds}" for rounds in [24, 240]]
            one, ten = (proof(flags, export(flags)) for flags in sizes)
            print(f"  {basis:10} {ten.against(one)}")

        print("modes and oracles, with building and sampling")
        block, data = "5a" * 16, "5a" * 48
        for circuit in [
            "hash --length 16",
            f"state-search --plaintext {data} --ciphertext {data}{block}",
            f"key-search --nonce {block} --plaintext {block * 2} --ciphertext {data}",
            f"preimage --length 16 --digest {block * 2}",
        ]:
            flags = f"--circuit {circuit} --design compact --basis measured --samples 1"
            print(f"  {circuit.split()[0]:15} {cost('verify', *flags.split())}")

        print("compact, and QCEC comparing it with paper")
        for rounds, word, basis in QCEC_SIZES:
            flags = f"--rounds {rounds} --word {word} --swaps"
            files = [export(flags, "paper.qasm"), export(f"{flags} --design compact --basis {basis}")]
            arguments = [sys.executable, "-c", QCEC, *map(str, files), str(QCEC_SECONDS)]
            try:
                theirs = subprocess.check_output(arguments, text=True, timeout=2 * QCEC_SECONDS).strip()
            except (subprocess.TimeoutExpired, subprocess.CalledProcessError):
                theirs = "did not finish"
            print(f"  {flags:30} {basis:8} {proof(flags, files[1])}  QCEC {theirs}")


if __name__ == "__main__":
    main()
