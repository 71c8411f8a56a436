"""The Python examples run as shipped."""

import doctest
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import stats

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


@pytest.mark.filterwarnings("ignore::qgimli.Note")
def test_the_examples_in_the_docs():
    failed, tried = doctest.testfile(str(Path(__file__).parents[2] / "docs/python.md"), module_relative=False)
    assert tried and not failed
