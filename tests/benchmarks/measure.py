"""Time and peak memory of a command."""

import math
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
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


@cache
def gnu_time() -> str | None:
    """Homebrew installs it as gtime."""
    for path in filter(None, map(shutil.which, ["gtime", "time"])):
        if subprocess.run([path, "--version"], capture_output=True).returncode == 0:
            return path
    print("GNU time is not installed, so memory is shown as nan", file=sys.stderr)
    return None


def measure(command: Sequence[str | Path], folder: Path = ROOT) -> Cost:
    """Memory is that of the largest process. GNU time reads it, as a child of Python starts with Python's."""
    with tempfile.TemporaryDirectory() as scratch:
        report, time = Path(scratch, "memory"), gnu_time()
        prefix = [time, "--format=%M", f"--output={report}"] if time else []
        start = perf_counter()
        subprocess.run([*prefix, *command], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        return Cost(perf_counter() - start, int(report.read_text()) / 1000 if time else math.nan)


def build_command() -> Path:
    subprocess.run(["cargo", "build", "--quiet", "--release", "--package", "qgimli-cli"], cwd=ROOT, check=True)
    return ROOT / "target/release/qgimli"


@contextmanager
def one_core() -> Iterator[str]:
    """Holds the commands that start within it to one core, where the system can. Gives a title."""
    if sys.platform == "linux":
        cores = os.sched_getaffinity(0)
        os.sched_setaffinity(0, {min(cores)})
        yield "one core"
        os.sched_setaffinity(0, cores)
    else:
        yield "all cores, as this system pins no process"


def median(costs: Sequence[Cost]) -> Cost:
    return Cost(*(statistics.median(column) for column in zip(*costs, strict=True)))
