"""Time and peak memory of a command."""

import statistics
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:7.3f} s {self.megabytes:6.0f} MB"

    def against(self, other: "Cost") -> str:
        return f"{self}  {self.seconds / other.seconds:5.2f}x time {self.megabytes / other.megabytes:5.2f}x memory"


def measure(command: Sequence[str | Path], folder: Path = ROOT) -> Cost:
    """Memory is that of the largest process. GNU time reads it, as a child of Python starts with Python's."""
    with tempfile.NamedTemporaryFile("r") as report:
        start = perf_counter()
        timed = ["time", "--format=%M", f"--output={report.name}", *command]
        subprocess.run(timed, cwd=folder, check=True, stdout=subprocess.DEVNULL)
        return Cost(perf_counter() - start, int(report.read()) / 1000)


def median(costs: Sequence[Cost]) -> Cost:
    return Cost(*(statistics.median(column) for column in zip(*costs, strict=True)))
