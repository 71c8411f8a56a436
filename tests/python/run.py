"""Builds the Python package into a virtual environment of its own, and tests it there.

Other arguments go to pytest.
"""

import argparse
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]


class Suite(NamedTuple):
    folder: str
    environment: str
    requirements: str = "requirements.txt"
    files: tuple[str, ...] = ()


SUITES = {
    "package": Suite("python", "venv-package"),
    "toolkits": Suite("toolkits", "venv"),
    "floors": Suite("toolkits", "venv-floors", "floors.txt", ("test_ordinary.py",)),
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    for name, purpose in [("toolkits", "the quantum toolkits"), ("floors", "the adapters on the oldest toolkits")]:
        parser.add_argument(f"--{name}", dest="suite", action="store_const", const=name, help=f"test {purpose} instead")
    chosen, for_pytest = parser.parse_known_args()
    suite = SUITES[chosen.suite or "package"]
    tests, home = ROOT / "tests" / suite.folder, ROOT / "target" / suite.environment
    tools, wheels = home / ("Scripts" if os.name == "nt" else "bin"), home / "wheels"
    environment = os.environ | {"PATH": f"{tools}{os.pathsep}{os.environ['PATH']}", "QDK_PYTHON_TELEMETRY": "none"}
    # ProjectQ's simulator no longer compiles, and no test needs it.
    environment["PROJECTQ_DISABLE_CEXT"] = "1"

    def run(module: str, *arguments: str | Path, check: bool = True) -> int:
        command: list[str | Path] = [tools / "python", "-m", module, *arguments]
        return subprocess.run(command, cwd=tests, env=environment, check=check).returncode

    if not (home / "pyvenv.cfg").exists():
        venv.create(home, with_pip=True)
    # Only a small part of each toolkit is ever imported, so compiling all of it would waste minutes.
    install = ["install", "--quiet", "--disable-pip-version-check", "--no-compile"]
    run("pip", *install, "--requirement", suite.requirements)
    shutil.rmtree(wheels, ignore_errors=True)
    subprocess.run([tools / "maturin", "build", "--quiet", "--release", "--locked", "-o", wheels], cwd=ROOT, check=True)
    run("pip", *install, "--force-reinstall", *wheels.glob("*.whl"))
    return run("pytest", *suite.files, *for_pytest, check=False)


if __name__ == "__main__":
    sys.exit(main())
