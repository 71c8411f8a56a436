"""The Python examples run as shipped."""

import doctest
import re
import subprocess
import sys
from pathlib import Path

import physical_cost
import pytest
from projectq import MainEngine
from projectq.backends import ResourceCounter
from projectq.ops import Measure, X
from record_projectq import Recorder, small_gimli
from support import stats

import qgimli

EXAMPLES = Path(__file__).parents[2] / "examples" / "python"


def output_of(name):
    return subprocess.check_output([sys.executable, EXAMPLES / name], text=True)


def test_load_qiskit():
    assert f"384 qubits, depth {stats('--design compact --swaps')['depth']}," in output_of("load_qiskit.py")


def test_grover_search():
    assert output_of("grover_search.py") == "0x16\n"


def test_physical_cost():
    rows = re.findall(r"(\d+) physical qubits, ([\d.]+) s", output_of("physical_cost.py"))
    assert len(rows) == 2
    assert all(int(qubits) > 10 * 384 and float(seconds) > 0 for qubits, seconds in rows)


@pytest.mark.parametrize(("log2_limit", "cause"), [(40, "Qualtran.*CCZ states"), (48, "Microsoft.*584 years")])
def test_physical_cost_stops_where_an_answer_would_be_false(log2_limit, cause):
    with pytest.raises(SystemExit, match=cause):
        physical_cost.main(log2_limit)


def test_simon_even_mansour():
    assert re.search(
        r" proved\nthe periods that fit: \[(\d+)\]; the key's bits: \1\n", output_of("simon_even_mansour.py")
    )


def test_xof_preimage():
    assert re.search(r"^equal.*proved(.|\n)* 2\^63.7\s(.|\n)*128 bits are unknown", output_of("xof_preimage.py"))


def test_controlled_call():
    assert re.search(r"t=36096.*\nequal.*proved.*\nonly phases", output_of("controlled_call.py"))


@pytest.mark.filterwarnings("ignore::qgimli.Note")
@pytest.mark.parametrize("page", ["tutorial.md", "python.md", "builder.md"])
def test_the_examples_in_the_docs(page):
    failed, tried = doctest.testfile(str(Path(__file__).parents[2] / "docs" / page), module_relative=False)
    assert tried and not failed


def test_no_table_in_the_docs_is_cut_in_two():
    root = Path(__file__).parents[2]
    pages = [root / "README.md", *root.glob("docs/*.md")]
    tables = [table for page in pages for table in re.findall(r"(?m)(?:^\|.*\n)+", page.read_text("utf-8"))]
    assert tables and [table for table in tables if not re.match(r".*\n\| ?:?--", table)] == []


@pytest.mark.filterwarnings("ignore::qgimli.Note")
def test_record_projectq():
    assert "proved for all inputs" in output_of("record_projectq.py")
    recorder, counter = Recorder(), ResourceCounter()
    small_gimli(MainEngine(recorder, engine_list=[counter]))
    ours, theirs = qgimli.stats(recorder.qasm()), counter.gate_counts
    assert (ours.qubits, ours.cx, ours.ccx) == (counter.max_width, theirs[X, 1], theirs[X, 2])
    # ProjectQ counts a negative control as nothing, and qgimli as an X on each side.
    assert ours.x == theirs[X, 0] + 2 * recorder.qasm().count("negctrl") > theirs[X, 0]
    with pytest.raises(ValueError, match="`Measure` is not recorded"):
        Measure | MainEngine(Recorder(), engine_list=[], verbose=True).allocate_qubit()


def test_libhydrogen():
    lines = output_of("libhydrogen.py").splitlines()
    assert [line.endswith(": True") for line in lines[:4]] == [True] * 4
    gates = {
        name: float(power)
        for name, power in re.findall(r"(?m)^(\w\S+ \w+(?:, filter)?) .*2\^([\d.]+)$", "\n".join(lines))
    }
    assert len(gates) == 8 and gates["secretbox state"] == pytest.approx(gates["Gimli-Cipher state"], abs=0.11)
    assert gates["secretbox key"] > gates["secretbox state"] > gates["secretbox state, filter"]
