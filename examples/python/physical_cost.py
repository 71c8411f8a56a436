"""Physical qubits and run time of one Gimli permutation, by Microsoft's resource estimator.

Needs `qgimli` on the PATH, and `pip install qdk pandas`. Give the estimator one permutation or
one oracle, never a whole search.
"""

import os
import subprocess

# The package reads this when it is imported.
os.environ["QDK_PYTHON_TELEMETRY"] = "none"

from qdk import qre
from qdk.qre.application import OpenQASMApplication
from qdk.qre.models import GateBased, RoundBasedFactory, SurfaceCode


def physical_costs(*flags: str) -> list[tuple[int, float]]:
    """The trade-offs of physical qubits against seconds, for a total error of 1%."""
    qasm = subprocess.check_output(["qgimli", "export", "--format", "qasm3", *flags], text=True)
    hardware = GateBased(error_rate=1e-4, gate_time=100, measurement_time=500)
    code = SurfaceCode.q() * RoundBasedFactory.q()
    table = qre.estimate(OpenQASMApplication(qasm), hardware, code, max_error=0.01)
    return sorted((entry.qubits, entry.runtime / 1e9) for entry in table)


if __name__ == "__main__":
    for qubits, seconds in physical_costs("--design", "compact"):
        print(f"{qubits} physical qubits, {seconds:.3f} s")
