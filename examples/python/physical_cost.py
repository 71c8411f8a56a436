"""Physical qubits and run time of one call of a state-search oracle, by two estimators.

Needs the extras `qgimli[qdk,qualtran]`. Both get Toffolis, which they price better than our T
gates. They get one oracle: Microsoft's is silently wrong on the counts of a whole search.
"""

import os
import random

# The package reads this when it is imported.
os.environ["QDK_PYTHON_TELEMETRY"] = "none"

from qdk import qre
from qdk.estimator import LogicalCounts
from qdk.qre.application import QSharpApplication
from qdk.qre.models import GateBased, RoundBasedFactory, SurfaceCode
from qualtran.surface_code import AlgorithmSummary, PhysicalCostModel

import qgimli

TOTAL_ERROR = 0.01


def by_qualtran(oracle: qgimli.Circuit) -> tuple[int, float]:
    """Gidney and Fowler's layout, with a physical error rate of 1e-3, at the least code distance."""
    summary = AlgorithmSummary.from_bloq(oracle.to_qualtran())
    models = (PhysicalCostModel.make_gidney_fowler(distance) for distance in range(3, 51, 2))
    model = next(model for model in models if model.error(summary) < TOTAL_ERROR)
    return model.n_phys_qubits(summary), 3600 * model.duration_hr(summary)


def by_microsoft(oracle: qgimli.Circuit) -> tuple[int, float]:
    """The fastest of its trade-offs, with a physical error rate of 1e-4."""
    application = QSharpApplication(LogicalCounts(oracle.logical_counts()))
    hardware = GateBased(error_rate=1e-4, gate_time=100, measurement_time=500)
    table = qre.estimate(application, hardware, SurfaceCode.q() * RoundBasedFactory.q(), max_error=TOTAL_ERROR)
    fastest = min(table, key=lambda entry: entry.runtime)
    return fastest.qubits, fastest.runtime / 1e9


if __name__ == "__main__":
    data = random.Random(1)
    oracle = qgimli.circuit(
        "state-search",
        plaintext=data.randbytes(64),
        ciphertext=data.randbytes(80),
        compare_bits=276,
        design="compact",
    )
    print(oracle)
    for name, (qubits, seconds) in [("Qualtran", by_qualtran(oracle)), ("Microsoft", by_microsoft(oracle))]:
        print(f"{name}: {qubits} physical qubits, {seconds:.1f} s")
