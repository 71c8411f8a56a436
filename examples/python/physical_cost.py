"""Physical qubits and run time of one machine of a state search under a depth limit, by two estimators.

Usage: physical_cost.py [N], for the limit 2^N. Needs the extras `qgimli[qdk,qualtran]`.
"""

import os
import sys
from typing import NamedTuple

# The package reads this when it is imported.
os.environ["QDK_PYTHON_TELEMETRY"] = "none"

import attrs
from qdk import qre
from qdk.estimator import LogicalCounts
from qdk.qre.application import QSharpApplication
from qdk.qre.models import GateBased, RoundBasedFactory, SurfaceCode
from qualtran.resource_counting import GateCounts
from qualtran.surface_code import AlgorithmSummary, CCZ2TFactory, PhysicalCostModel

import qgimli

TOTAL_ERROR = 0.01
# Microsoft's estimator counts nanoseconds in 64 bits, and wraps in silence.
MOST_NANOSECONDS = 2**64
# A long run needs a greater code distance than one iteration, and so slower steps, but by less than this.
MOST_SLOWDOWN = 4


class Machine(NamedTuple):
    qubits: int
    iterations: int
    # Of one iteration. In the measured basis, each four T gates are one AND, which takes one CCZ state.
    ccz_states: int


def fewest_magic_states(log2_limit: int) -> tuple[qgimli.Row, Machine]:
    """The design whose whole search has the fewest T gates, and one of its machines."""
    row = min(qgimli.estimate("state-search", maxdepth=2**log2_limit), key=lambda row: row.log2_t_gates)
    return row, Machine(row.oracle_width, round(2**row.log2_iterations), row.oracle_t // 4)


def by_qualtran(machine: Machine) -> tuple[int, float]:
    """Gidney and Fowler's layout, with a physical error rate of 1e-3, at the least code distance."""
    gates = GateCounts(and_bloq=machine.iterations * machine.ccz_states)
    summary = AlgorithmSummary(n_algo_qubits=machine.qubits, n_logical_gates=gates)
    for distance in range(9, 101, 2):
        factory = CCZ2TFactory(distillation_l1_d=2 * distance // 3 | 1, distillation_l2_d=distance)
        model = attrs.evolve(PhysicalCostModel.make_gidney_fowler(distance), factory=factory)
        if model.error(summary) < TOTAL_ERROR:
            return model.n_phys_qubits(summary), 3600 * model.duration_hr(summary)
    raise ValueError(f"its factory cannot make {gates.and_bloq:.1e} CCZ states with an error of {TOTAL_ERROR} in all")


def by_microsoft(machine: Machine) -> tuple[int, float]:
    """The fastest of its trade-offs, with a physical error rate of 1e-4."""

    def trade_offs(iterations: int) -> list[tuple[int, int]]:
        counts = LogicalCounts({"numQubits": machine.qubits, "cczCount": iterations * machine.ccz_states})
        hardware = GateBased(error_rate=1e-4, gate_time=100, measurement_time=500)
        codes = SurfaceCode.q() * RoundBasedFactory.q()
        table = qre.estimate(QSharpApplication(counts), hardware, codes, max_error=TOTAL_ERROR)
        return sorted((entry.runtime, entry.qubits) for entry in table)

    least = machine.iterations * trade_offs(1)[0][0]
    if MOST_SLOWDOWN * least >= MOST_NANOSECONDS:
        raise ValueError("the run may take more than 584 years, which its clock cannot hold")
    # A slower trade-off may still have wrapped.
    plausible = [entry for entry in trade_offs(machine.iterations) if entry[0] >= least]
    if not plausible:
        raise ValueError(f"none of its codes and factories keeps the error below {TOTAL_ERROR}")
    nanoseconds, qubits = plausible[0]
    return qubits, nanoseconds / 1e9


def main(log2_limit: int = 32) -> None:
    row, machine = fewest_magic_states(log2_limit)
    print(f"One of 2^{row.log2_machines:.1f} machines, design {row.design}, block {row.block}: {machine}")
    print("Both estimators ignore depth: they run the CCZ states one after another. Diffusion is not counted.")
    for name, estimator in [("Microsoft", by_microsoft), ("Qualtran", by_qualtran)]:
        try:
            qubits, seconds = estimator(machine)
        except ValueError as error:
            sys.exit(f"{name}: no answer would be true, as {error}; try a lower depth limit")
        print(f"{name}: {qubits} physical qubits, {seconds:.1f} s")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
