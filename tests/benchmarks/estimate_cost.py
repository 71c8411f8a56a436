"""The time of `qgimli estimate` and `qgimli security`, beside `estimate` at an earlier commit."""

import argparse
import subprocess
import tempfile
from pathlib import Path

from measure import ROOT, measure, median

REPEATS = 7


def build(folder: Path) -> Path:
    cargo = ["cargo", "build", "--quiet", "--release", "--package", "qgimli-cli", "--target-dir", "target"]
    subprocess.run(cargo, cwd=folder, check=True)
    return folder / "target/release/qgimli"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", nargs="?", default="632cc7d")
    commit = parser.parse_args().commit
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "--extract", "--directory", folder], input=archive, check=True)
        old, new = build(Path(folder)), build(ROOT)
        for title, prefix in [("all cores", []), ("one core", ["taskset", "--cpu-list", "0"])]:
            commands = [(old, "estimate"), (new, "estimate"), (new, "security")]
            runs = [[measure([*prefix, *command]) for command in commands] for _ in range(REPEATS)]
            before, estimate, security = (median(costs) for costs in zip(*runs, strict=True))
            print(f"{title}\n  {commit:8} {before}")
            print(f"  estimate {estimate.against(before)}\n  security {security.against(before)}")


if __name__ == "__main__":
    main()
