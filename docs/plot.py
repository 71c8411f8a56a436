"""The plots in the docs."""

import io
from typing import TypedDict

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, StrMethodFormatter

STYLES = {"toffoli": ("#0b62a4", "o"), "folded": ("#c2570c", "s")}
GOALS = {"key-recovery": "#0b62a4", "preimage": "#c2570c", "collision": "#2b7a3d"}


class Circuit(TypedDict):
    design: str
    block: int | None
    basis: str
    qubits: int
    depth: int


class Attack(TypedDict):
    goal: str
    model: str
    log2_maxdepth: float
    log2_gates: float
    cheapest: bool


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
    return as_svg(figure)


def cost_against_limit(attacks: list[Attack]) -> str:
    figure = Figure(figsize=(7.5, 4.2), layout="constrained")
    axes = figure.subplots()
    axes.set(xlabel="depth limit, log₂", ylabel="gates of the cheapest attack, log₂", xticks=[40, 64, 96, 128, 160])
    for goal, colour in GOALS.items():
        best = [attack for attack in attacks if attack["goal"] == goal and attack["cheapest"]]
        best.sort(key=lambda attack: attack["log2_maxdepth"])
        axes.plot([a["log2_maxdepth"] for a in best], [a["log2_gates"] for a in best], color=colour, linewidth=0.8)
        for model, marker in [("quantum", "o"), ("classical", "x")]:
            if shown := [attack for attack in best if attack["model"] == model]:
                limits, gates = [a["log2_maxdepth"] for a in shown], [a["log2_gates"] for a in shown]
                axes.plot(limits, gates, marker, color=colour, markersize=4, label=f"{goal}, {model}")
    axes.grid(color="#e5e5e5")
    figure.legend(loc="outside right center", frameon=False)
    return as_svg(figure)


def as_svg(figure: Figure) -> str:
    svg = io.StringIO()
    # Without a date and random ids, the same figures give the same bytes.
    with matplotlib.rc_context({"svg.hashsalt": "qgimli", "svg.fonttype": "none"}):
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return svg.getvalue()
