"""Rewrites the tables and pictures that come from the command. With --check, only compares.

It runs the command of the Python package, which `tests/toolkits/run` builds. Then:
target/venv/bin/python docs/generate.py
"""

import argparse
import difflib
import json
import re
import subprocess
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from plot import cost_against_limit, qubits_against_depth

DOCS = Path(__file__).resolve().parent
MARKED = re.compile(r"(<!-- generated: ([\w-]+) -->\n).*?(<!-- end -->)", re.DOTALL)

IN_PLACE = "stats --design paper,compact --basis toffoli,textbook,folded,measured"
SHALLOW = "stats --design shallow --block 16,8,4,2,1 --basis toffoli,folded,measured"
COUNTS = ["basis", "qubits", "gates", "CCX", "T", "depth", "Toffoli depth", "T-depth", "measurement depth"]
SECURITY = "goal,log2_maxdepth,model,log2_gates,success,log2_machines,log2_qubits,log2_memory,note"
HEADINGS = {
    "ccx": "Toffolis",
    "t": "T",
    "t_depth": "T-depth",
    "toffoli_depth": "Toffoli depth",
    "measurement_depth": "measurement depth",
}
LIMITS = ",".join(f"2^{log2}" for log2 in range(32, 161, 8))

Row = dict[str, str]


class Record(NamedTuple):
    name: str
    flags: str
    figure: str
    floor: str


COMPACT, FLATTEST = "--design compact", "--design shallow --block 1 --minimize toffoli_depth"
MEASURED = f"{COMPACT} --basis measured"
INVERSE = f"{MEASURED} --inverse"
RECORDS = [
    Record("The paper's gates", "--design paper", "gates", "8,640"),
    Record("Gates", COMPACT, "gates", "8,640"),
    Record("Depth, in place", f"{COMPACT} --minimize depth", "depth", "111"),
    Record("The same, with 20 more wires", f"{COMPACT} --scratch 20 --minimize depth", "depth", "111"),
    Record("Toffoli depth, in place", f"{COMPACT} --minimize toffoli_depth", "toffoli_depth", "111"),
    Record("Depth × qubits", "--design shallow --block 8 --minimize depth", "depth_qubits", "25,920"),
    Record("Depth", "--design shallow --block 1", "depth", "24"),
    Record("Toffoli depth", FLATTEST, "toffoli_depth", "24"),
    Record("The paper's T gates", "--design paper --basis textbook", "t", "none known"),
    Record("T gates, in place", f"{COMPACT} --basis folded", "t", "none known"),
    Record("The same, for more depth", f"{COMPACT} --basis folded --minimize t", "t", "none known"),
    Record("T gates", MEASURED, "t", "34,560 for these ANDs"),
    Record("Depth with those T gates", f"{MEASURED} --minimize depth", "depth", "none known"),
    Record("The same, with 52 more wires", f"{MEASURED} --scratch 52 --minimize depth", "depth", "none known"),
    Record("The same, with 196 more", f"{MEASURED} --scratch 196 --minimize depth", "depth", "none known"),
    Record("T-depth, with 360 more", f"{MEASURED} --scratch 360 --minimize toffoli_depth", "t_depth", "24"),
    Record("T-depth", f"{MEASURED} --scratch 1080 --minimize toffoli_depth", "t_depth", "24"),
    Record("T-depth, with no measurement", f"{FLATTEST} --basis measured", "t_depth", "24"),
    Record("Depth of the inverse", f"{INVERSE} --minimize depth", "depth", "none known"),
    Record("The same, with 196 more wires", f"{INVERSE} --scratch 196 --minimize depth", "depth", "none known"),
    Record("T-depth of the inverse", f"{INVERSE} --scratch 1080 --minimize toffoli_depth", "t_depth", "24"),
]
HEADLINES = [
    "--design paper",
    COMPACT,
    f"{COMPACT} --scratch 20 --minimize depth",
    "--design shallow --block 1",
    "--design paper --basis textbook",
    f"{COMPACT} --basis folded --minimize t",
    f"{MEASURED} --scratch 196 --minimize depth",
]
ORACLE = "stats --circuit state-search --design shallow --block 1 --basis measured --phase --compare-bits 83"


@cache
def qgimli(line: str) -> str:
    return subprocess.check_output([sys.executable, "-m", "qgimli", *line.split()], cwd=DOCS, encoding="utf-8")


def rows(line: str, number: int = 0) -> list[Row]:
    """One of the tables that the command prints."""
    tables = re.findall(r"(?m)(?:^\|.*\n)+", qgimli(f"{line} --markdown"))
    head, _, *body = (row[2:-2].split(" | ") for row in tables[number].splitlines())
    return [dict(zip(head, cells, strict=True)) for cells in body]


def raised(text: str) -> str:
    return text if text.startswith("`") else re.sub(r"2\^([\d.]+)", r"2<sup>\1</sup>", text)


def markdown(shown: list[Row], columns: list[str]) -> str:
    body = [[raised(row[column]) for column in columns] for row in shown]
    rule = ["--:" if any(line[n][0].isdigit() for line in body) else "---" for n in range(len(columns))]
    return "".join(f"| {' | '.join(line)} |\n" for line in [list(map(raised, columns)), rule, *body])


def table(line: str, columns: list[str]) -> str:
    return f"`qgimli {line}`\n\n{markdown(rows(line), columns)}"


def savings() -> str:
    line = "estimate --circuit key-search --design compact --maxdepth none,2^40 --oracle"
    figures = {"gates": "oracle_gates", "T": "oracle_t", "depth": "oracle_depth", "qubits": "oracle_width"}
    plain, tuned = (json.loads(qgimli(f"{line} {style} --json"))["rows"] for style in ["plain", "tuned"])
    shown: list[Row] = []
    for limit, before, after in zip(["none", "2^40"], plain, tuned, strict=True):
        change = {name: f"{after[key]:,} ({after[key] / before[key] - 1:+.0%})" for name, key in figures.items()}
        shown.append(
            {"maxdepth": limit, "oracle": "plain"} | {name: f"{before[key]:,}" for name, key in figures.items()}
        )
        shown.append({"maxdepth": limit, "oracle": "tuned"} | change)
    return f"`qgimli {line} plain`, and the same with `tuned`\n\n{markdown(shown, list(shown[0]))}"


def counted(flags: str) -> dict[str, int]:
    figures: dict[str, int] = json.loads(qgimli(f"stats {flags} --json"))
    return figures


def cells(figures: dict[str, int], keys: list[str]) -> Row:
    return {HEADINGS.get(key, key): f"{figures[key]:,}" for key in keys}


def records() -> str:
    shown: list[Row] = []
    for record in RECORDS:
        figures = counted(record.flags)
        reached = f"{figures[record.figure]:,}"
        row = {"least": record.name, "flags": f"`{record.flags}`", "reached": reached, "floor": record.floor}
        keys = ["qubits", "gates", "depth", "toffoli_depth", "t", "t_depth", "measurement_depth"]
        shown.append(row | cells(figures, keys))
    return markdown(shown, list(shown[0]))


def oracles() -> str:
    shown: list[Row] = []
    for more in ["--oracle tuned", "--minimize depth", "--oracle narrow"]:
        figures = json.loads(qgimli(f"{ORACLE} {more} --json"))
        keys = ["qubits", "gates", "t", "depth", "measurement_depth"]
        products = {
            "gates × depth": figures["gates"] * figures["depth"],
            "depth² × width": figures["depth"] ** 2 * figures["qubits"],
        }
        shown.append(
            {"with": f"`{more}`"}
            | cells(figures, keys)
            | {name: f"{product / 1e6:,.1f} million" for name, product in products.items()}
        )
    return f"`qgimli {ORACLE}`\n\n{markdown(shown, list(shown[0]))}"


def cheapest() -> list[Row]:
    return [row for row in rows(f"security --columns {SECURITY}") if row["note"] == "cheapest"]


def shared_lookup() -> str:
    line = "security --columns goal,log2_maxdepth,log2_gates,log2_shared_gates"
    shown = [row for row in rows(line) if row["shared gates"] != "-" and row["maxdepth"] != "none"]
    return markdown(shown, list(shown[0]))


def beside_nist() -> str:
    shown = rows("security", 1)
    return markdown(shown, list(shown[0]))


def headline_search() -> str:
    by_limit: dict[str, Row] = {}
    for row in cheapest():
        model = "" if row["model"] == "quantum" else ", classical"
        by_limit.setdefault(row["goal"], {"gates, by depth limit": row["goal"]})[row["maxdepth"]] = row["gates"] + model
    shown = list(by_limit.values())
    return markdown(shown, ["gates, by depth limit", "none", "2^96", "2^64", "2^40"])


def headline_circuits() -> str:
    keys = ["qubits", "gates", "depth", "ccx", "t"]
    shown = [{"flags": f"`{flags}`"} | cells(counted(flags), keys) for flags in HEADLINES]
    # A circuit has Toffolis or T gates, and a 0 would read as a saving.
    shown = [{key: "-" if cell == "0" else cell for key, cell in row.items()} for row in shown]
    return markdown(shown, list(shown[0]))


BLOCKS: dict[str, Callable[[], str]] = {
    "headline-search": headline_search,
    "headline-circuits": headline_circuits,
    "records": records,
    "in-place": lambda: table(IN_PLACE, ["design", *COUNTS]),
    "shallow": lambda: table(SHALLOW, ["block", *COUNTS]),
    "security": lambda: f"`qgimli security`\n\n{markdown(cheapest(), list(cheapest()[0])[:-1])}",
    "shared": shared_lookup,
    "oracles": oracles,
    "nist": beside_nist,
    "savings": savings,
}


def expected_files() -> dict[Path, str]:
    pages = {page: page.read_text("utf-8") for page in [DOCS.parent / "README.md", *DOCS.glob("*.md")]}
    marked = {match[2] for text in pages.values() for match in MARKED.finditer(text)}
    if marked != BLOCKS.keys():
        sys.exit(f"error: these blocks lack a marker or a generator: {sorted(marked ^ BLOCKS.keys())}")
    files = {page: MARKED.sub(lambda m: f"{m[1]}\n{BLOCKS[m[2]]()}\n{m[3]}", text) for page, text in pages.items()}
    files[DOCS / "t_k.svg"] = qgimli("draw --piece tk --format svg")
    circuits = [circuit for line in [IN_PLACE, SHALLOW] for circuit in json.loads(qgimli(f"{line} --json"))]
    circuits += [json.loads(qgimli(f"stats {record.flags} --json")) for record in RECORDS]
    files[DOCS / "qubits_depth.svg"] = qubits_against_depth(circuits)
    files[DOCS / "cost_depth.svg"] = cost_against_limit(
        json.loads(qgimli(f"security --json --maxdepth {LIMITS}"))["rows"]
    )
    return files


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="change nothing, and fail on a difference")
    only_check = parser.parse_args().check
    differences: list[str] = []
    for path, text in expected_files().items():
        if only_check:
            stored = path.read_text("utf-8")
            differences += difflib.unified_diff(stored.splitlines(True), text.splitlines(True), path.name, "generated")
        else:
            path.write_text(text, "utf-8", newline="\n")
    if differences:
        sys.exit("".join(differences) + "error: the docs are out of date; run docs/generate.py")


if __name__ == "__main__":
    main()
