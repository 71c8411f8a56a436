"""The plot of qubits against depth."""

import io
from typing import TypedDict

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, StrMethodFormatter

STYLES = {"toffoli": ("#0b62a4", "o"), "folded": ("#c2570c", "s")}


class Circuit(TypedDict):
    design: str
    block: int | None
    basis: str
    qubits: int
    depth: int


def qubits_against_depth(circuits: list[Circuit]) -> str:
    figure = Figure(figsize=(7.5, 4.2), layout="constrained")
    axes = figure.subplots()
    axes.set(xscale="log", yscale="log", xlim=(80, 22_000), ylim=(270, 14_000), xlabel="depth", ylabel="qubits")
    for basis, (colour, marker) in STYLES.items():
        shown = [circuit for circuit in circuits if circuit["basis"] == basis]
        depths, qubits = [c["depth"] for c in shown], [c["qubits"] for c in shown]
        axes.plot(depths, qubits, color=colour, marker=marker, linewidth=1, label=f"{basis} basis")
        for c in shown:
            name, offset = (f"block {c['block']}", (6, 4)) if c["block"] else (c["design"], (-18, -14))
            axes.annotate(name, (c["depth"], c["qubits"]), offset, textcoords="offset points", color=colour, size=9)
    axes.set_yticks([384, 1_000, 3_000, 10_000])
    for axis in [axes.xaxis, axes.yaxis]:
        axis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        axis.set_minor_formatter(NullFormatter())
    axes.grid(color="#e5e5e5")
    axes.legend()

    svg = io.StringIO()
    # Without a date and random ids, the same figures give the same bytes.
    with matplotlib.rc_context({"svg.hashsalt": "qgimli", "svg.fonttype": "none"}):
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return svg.getvalue()
