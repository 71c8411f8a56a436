"""The plots in the docs."""

import io
from typing import TypedDict

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, StrMethodFormatter

STYLES = {
    "toffoli": ("#0b62a4", "o"),
    "textbook": ("#6b6b6b", "D"),
    "folded": ("#c2570c", "s"),
    "measured": ("#2b7a3d", "^"),
}
# The preimage and the collision cost almost the same, so the larger markers must not hide the smaller.
GOALS = {"key-recovery": ("#0b62a4", 4), "preimage": ("#c2570c", 9), "collision": ("#2b7a3d", 4)}


class Circuit(TypedDict):
    design: str
    block: int | None
    scratch: int | None
    inverse: bool
    basis: str
    qubits: int
    depth: int


class Attack(TypedDict):
    goal: str
    model: str
    log2_maxdepth: float
    log2_gates: float
    cheapest: bool


def best_of(circuits: list[Circuit]) -> list[Circuit]:
    """Those that no other beats at both qubits and depth, from the narrowest."""
    best: list[Circuit] = []
    for circuit in sorted(circuits, key=lambda c: (c["qubits"], c["depth"])):
        if not best or circuit["depth"] < best[-1]["depth"]:
            best.append(circuit)
    return best


def points(circuits: list[Circuit]) -> tuple[list[int], list[int]]:
    return [circuit["depth"] for circuit in circuits], [circuit["qubits"] for circuit in circuits]


def name_of(circuit: Circuit) -> str:
    if circuit["block"]:
        return f"shallow, block {circuit['block']}"
    return f"compact, scratch {circuit['scratch']}" if circuit["scratch"] else circuit["design"]


def qubits_against_depth(circuits: list[Circuit]) -> str:
    figure = Figure(figsize=(8.5, 5), layout="constrained")
    axes = figure.subplots()
    axes.set(xscale="log", yscale="log", xlim=(80, 24_000), ylim=(270, 14_000), xlabel="depth", ylabel="qubits")
    named: set[str] = set()
    for basis, (colour, marker) in STYLES.items():
        shown = [circuit for circuit in circuits if circuit["basis"] == basis]
        best = best_of([circuit for circuit in shown if not circuit["inverse"]])
        axes.plot(*points(shown), marker, color=colour, fillstyle="none", markersize=5)
        axes.plot(*points(best), color=colour, marker=marker, linewidth=1, label=f"{basis} basis: the best")
        for circuit in best:
            # A block has about the same qubits in every basis, so one label serves its row.
            if (name := name_of(circuit)) not in named and circuit["design"] != "paper":
                named.add(name)
                place = (circuit["depth"], circuit["qubits"])
                is_left = basis == "toffoli" and circuit["block"] in (None, 16) or circuit["scratch"] == 196
                offset = (-4, -13) if name == "compact" else (-6, -2) if is_left else (6, 3)
                axes.annotate(
                    name,
                    place,
                    offset,
                    textcoords="offset points",
                    color=colour,
                    size=8,
                    ha="right" if is_left else "left",
                )
    axes.plot([], [], "o", color="#6b6b6b", fillstyle="none", label="other records and defaults")
    papers = [c for c in circuits if c["design"] == "paper" and c["basis"] in ("toffoli", "textbook")]
    axes.plot(*points(papers), "*", color="black", markersize=12, label="the paper's circuit")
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
    for goal, (colour, size) in GOALS.items():
        best = [attack for attack in attacks if attack["goal"] == goal and attack["cheapest"]]
        best.sort(key=lambda attack: attack["log2_maxdepth"])
        axes.plot([a["log2_maxdepth"] for a in best], [a["log2_gates"] for a in best], color=colour, linewidth=0.8)
        for model, marker in [("quantum", "o"), ("classical", "s")]:
            if shown := [attack for attack in best if attack["model"] == model]:
                limits, gates = [a["log2_maxdepth"] for a in shown], [a["log2_gates"] for a in shown]
                axes.plot(
                    limits,
                    gates,
                    marker,
                    color=colour,
                    markersize=size,
                    fillstyle="none" if size > 4 else "full",
                    label=f"{goal}, {model}",
                )
    axes.grid(color="#e5e5e5")
    figure.legend(loc="outside right center", frameon=False)
    return as_svg(figure)


def as_svg(figure: Figure) -> str:
    svg = io.StringIO()
    # Without a date and random ids, the same figures give the same bytes.
    with matplotlib.rc_context({"svg.hashsalt": "qgimli", "svg.fonttype": "none"}):
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return svg.getvalue()
