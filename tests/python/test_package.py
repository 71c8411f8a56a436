"""The package gives what the command gives, as Python objects."""

import dataclasses
import doctest
import importlib
import inspect
import io
import json
import multiprocessing
import pickle
import re
import subprocess
import sys
import typing
from pathlib import Path
from xml.etree import ElementTree

import numpy
import pandas
import pytest
from support import qgimli as command

import qgimli
from qgimli import _keywords, _native

RELEASED = Path(__file__).parents[1] / "released"
DATA = {"plaintext": bytes(range(64)), "ciphertext": bytes(range(80)), "rounds": 2}


def flags(keywords):
    def flag(name, value):
        if isinstance(value, list | tuple | range):
            value = ",".join("none" if item is None else str(item) for item in value)
        text = "" if value is True else value.hex() if isinstance(value, bytes) else value
        return f"--{name.replace('_', '-')} {text}"

    return " ".join(flag(*item) for item in keywords.items())


@pytest.mark.parametrize(
    "keywords",
    [
        {},
        {"rounds": 3, "start": 9, "word": 7, "rotations": (1, 2), "constant": 5, "design": "shallow", "block": 2},
        {"rounds": 2, "design": "compact", "basis": "measured", "inverse": True, "swaps": True},
        {"rounds": 2, "design": "shallow", "block": 1, "minimize": "toffoli_depth"},
        {"rounds": 2, "design": "compact", "basis": "measured", "scratch": 52, "minimize": "depth"},
        {"circuit": "preimage", "rounds": 6, "design": "shallow", "block": 1, "basis": "measured", "oracle": "narrow"},
        {"circuit": "cipher", "length": 3, "ad_length": 2, "rounds": 1},
        {"circuit": "state-search", "phase": True, "basis": "folded", **DATA},
        {"circuit": "key-search", "nonce": bytes(16), "oracle": "plain", **DATA},
        {"circuit": "grover", "secret": bytes(32), "unknown_bits": 4, "filter_bits": 2, **DATA},
    ],
)
def test_circuits_are_the_commands(keywords):
    circuit = qgimli.circuit(**keywords)
    for format in ["qasm2", "qasm3", "qsharp", "json"]:
        assert circuit.export(format) == command(f"export --format {format} {flags(keywords)}")
    stats, exported = json.loads(command(f"stats --json {flags(keywords)}")), json.loads(circuit.export("json"))
    figures = set(list(stats)[list(stats).index("qubits") :]) - {"minimize", "scratch", "ands"}
    assert dataclasses.asdict(circuit.resources) == {key: stats[key] for key in figures}
    for name in ["labels", "inputs", "outputs", "clean_before", "dirty_before", "clean_after", "dirty_after"]:
        assert list(getattr(circuit, name)) == exported[name]
    fields = [(g["gate"], tuple(g["wires"]), g.get("bit"), g.get("out"), g.get("if"), None) for g in exported["gates"]]
    assert list(circuit.operations) == fields


@pytest.mark.parametrize(
    ("task", "keywords"),
    [
        ("stats", {"rounds": range(1, 4), "design": ["paper", "shallow"]}),
        ("stats", {"rounds": 2}),
        ("estimate", {"rounds": 2, "maxdepth": [None, 2**96, "2^40", 1e15]}),
        ("estimate", {"key_bits": 128, "oracle_depth": 2000, "oracle_width": 1e3, "oracle_gates": 2**18}),
        ("security", {"rounds": 2}),
    ],
)
def test_reports_are_the_commands(task, keywords):
    report = getattr(qgimli, task)(**keywords)
    for layout in ["json", "csv", "markdown", "latex"]:
        assert getattr(report, layout) == command(f"{task} --{layout} {flags(keywords)}")
    for frame in [pandas.DataFrame(report.rows), pandas.DataFrame(report)]:
        assert list(frame) == report.csv.splitlines()[0].split(",") and len(frame) == len(report)
    assert ElementTree.fromstring(f"<p>{report._repr_html_()}</p>").findall("table/tr/td")
    assert pickle.loads(pickle.dumps(report)) == report


def test_the_other_tasks_are_the_commands():
    assert "\n".join(qgimli.verify(samples=9, seed=2)) + "\n" == command("verify --samples 9 --seed 2")
    assert qgimli.draw(piece="tk", bit=3).svg == command("draw --piece tk --bit 3 --format svg")


@pytest.mark.parametrize("task", ["Export", "Verify", "Check", "Draw", "Estimate", "Security", "RecoverKey"])
def test_every_flag_has_a_type(task):
    assert getattr(_keywords, task).__annotations__.keys() ^ set(_native.keyword_names(task)) <= {"circuit"}


def test_results_are_frozen_and_small_circuits_draw_themselves():
    small, report = qgimli.circuit(rounds=1, word=2), qgimli.stats()
    for result, name in [(small, "qubits"), (small.resources, "t"), (report, "rows")]:
        with pytest.raises(AttributeError):
            setattr(result, name, 1)
    report.rows[0].clear()
    assert report.depth == report["depth"] == report[0]["depth"] == 3104
    assert "<svg" in small._repr_html_() and "<svg" not in qgimli.circuit()._repr_html_()
    assert qgimli.circuit(**small.parameters) == small != small.inverse()


def depth_of(circuit):
    return circuit.resources.depth


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_circuits_travel_to_other_processes(method):
    data = bytearray(DATA["plaintext"])
    circuits = [qgimli.circuit(rounds=2).inverse(), qgimli.circuit("state-search", **DATA | {"plaintext": data})]
    data.clear()
    assert pickle.loads(pickle.dumps(circuits)) == circuits
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map(depth_of, circuits) == [depth_of(circuit) for circuit in circuits]


def test_an_array_is_copied():
    rotations = numpy.array([1, 2])
    circuit = qgimli.circuit(rounds=1, word=numpy.array(8), rotations=rotations)
    rotations[0] = 3
    assert pickle.loads(pickle.dumps(circuit)) == circuit.inverse().inverse() == circuit


def test_the_pickles_of_the_release_open():
    built, read, report, finding, drawing = pickle.loads((RELEASED / "pickles.bin").read_bytes())
    assert qgimli.check(built).proved and qgimli.check(read).proved
    assert len(report.rows) == len(report.csv.splitlines()) - 1 > 0 and "<svg" in drawing.svg
    assert (finding.verdict, finding.proved) == ("equal", False)
    built, read, report, finding, drawing = pickle.loads((RELEASED / "pickles_moved.bin").read_bytes())
    assert qgimli.check(built).proved and qgimli.check(read, rounds=2, word=4, swaps=True).proved
    assert finding.proved and len(report.rows) == 2 and "<svg" in drawing.svg
    built, read, report, finding, drawing = pickle.loads((RELEASED / "pickles_layout.bin").read_bytes())
    assert qgimli.check(built).proved and qgimli.check(read).proved
    assert finding.proved and len(report.rows) > 0 and "<svg" in drawing.svg


@pytest.mark.filterwarnings("ignore::qgimli.Note")
def test_every_task_takes_a_circuit_in_every_form(tmp_path, monkeypatch):
    ours = qgimli.circuit(rounds=2, word=8)
    monkeypatch.chdir(tmp_path)
    for name in ["hash", "a;b.qasm", "gimli.qasm"]:
        Path(name).write_text(ours.export())
    for source in [ours, Path("hash"), "a;b.qasm", "gimli.qasm", ours.export(), ours.export("qc"), ours.export("json")]:
        assert qgimli.read(source) == ours and qgimli.check(source).proved
        assert qgimli.stats(source).gates == ours.resources.gates
        with pytest.raises(ValueError, match="`circuit: permutation`"):
            qgimli.estimate(key_bits=96, oracle_file=source)
    assert qgimli.read(io.StringIO(ours.export())) == ours
    assert qgimli.stats("hash", length=1, rounds=1).circuit == "hash"
    with pytest.raises(FileNotFoundError):
        qgimli.stats("missing.qasm")


def test_warnings_point_at_the_callers_line_and_name_keywords():
    for task in [qgimli.circuit, qgimli.stats]:
        with pytest.warns(qgimli.QgimliWarning, match="too few.*see `compare_bits`") as caught:
            task("state-search", **DATA, compare_bits=9)
        assert caught[0].filename == __file__


def test_toolkits_are_imported_on_first_use_and_a_missing_one_names_its_extra(monkeypatch):
    code = "import qgimli, sys; qgimli.permute([0] * 12); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numpy", "qiskit", "cirq", "pytket", "qualtran", "typing_extensions"} & set(loaded)
    for toolkit in ["qiskit", "cirq", "pytket", "qualtran"]:
        monkeypatch.setitem(sys.modules, toolkit, None)
        with pytest.raises(ImportError, match=re.escape(f"qgimli[{toolkit}]")):
            getattr(qgimli.circuit(rounds=1, swaps=True), f"to_{toolkit}")()


@pytest.mark.parametrize("module", ["", "._builder", "._circuit", "._files", "._results", "._tasks"])
def test_the_docstrings_examples(module):
    failed, tried = doctest.testmod(importlib.import_module(f"qgimli{module}"))
    assert tried and not failed


def test_the_stubs_match_the_module(tmp_path):
    (tmp_path / "mypy.ini").write_text(
        "[mypy]\nignore_missing_imports = true\n"
        "[mypy-cirq.*,pytket.*,qiskit.*,qualtran.*,sympy.*]\nfollow_imports = skip"
    )
    stubtest = [sys.executable, "-m", "mypy.stubtest", "qgimli._native", "--mypy-config-file", "mypy.ini"]
    subprocess.run(stubtest, cwd=tmp_path, check=True)


class Trickle(io.RawIOBase):
    """As an unbuffered pipe, it gives only what has arrived."""

    def __init__(self, *pieces):
        self.pieces, self.asked = list(pieces), []

    def read(self, size):
        self.asked.append(size)
        return self.pieces.pop(0) if self.pieces else b""


def test_a_stream_is_read_in_small_pieces_to_its_end():
    qasm = qgimli.circuit(rounds=1, word=4).export().encode()
    stream = Trickle(qasm[:99], qasm[99:], b"x q[0];")
    assert qgimli.check(stream).verdict == "differs" and max(stream.asked) <= 1 << 20
    with pytest.raises(ValueError, match="does not wait"):
        qgimli.check(Trickle(qasm, None))


@pytest.mark.filterwarnings("ignore::qgimli.Note")
def test_signs_include_the_global_phase():
    exact = qgimli.read("OPENQASM 3; qubit[2] q; x q; ctrl @ z q[0],q[1]; x q;")
    assert [exact.simulate(bits)[1] for bits in [(0, 0), (0, 1)]] == [-1, 1]
    turned = qgimli.read("OPENQASM 3; qubit q; rz(2*pi) q; z q;")
    for same in [turned, turned.inverse(), qgimli.read(turned.export("qc")), qgimli.read(turned.export("json"))]:
        assert [same.simulate([bit])[1] for bit in (0, 1)] == [-1, 1]
    with pytest.raises(ValueError, match="amplitude"):
        qgimli.read("OPENQASM 3; qubit q; rz(pi) q;").simulate([0])


def test_an_oracle_takes_all_of_its_data_or_none():
    with pytest.raises(ValueError, match="`ciphertext`"):
        qgimli.circuit("key-search", nonce=bytes(16), plaintext=bytes(32), rounds=1)
    assert "made up" in qgimli.circuit("key-search", rounds=1).export()


def test_unused_keywords_earn_a_note():
    with pytest.warns(qgimli.Note, match="`rounds` does not show"):
        qgimli.draw(piece="tk", rounds=3)


def test_type_hints_resolve_and_keys_complete():
    for public in [getattr(qgimli, name) for name in qgimli.__all__]:
        members = vars(public).values() if isinstance(public, type) else []
        for function in [public, *filter(inspect.isfunction, members)]:
            typing.get_type_hints(function)
    assert typing.get_type_hints(qgimli.circuit)["return"] is qgimli.Circuit
    report, finding = qgimli.stats(rounds=1), qgimli.check(qgimli.circuit(rounds=1))
    assert {"verdict", "text"} <= set(dir(finding)) and "depth" in set(dir(report)) & set(dir(report[0]))


def test_layers_are_listed_and_change_no_result():
    plain, timed = (qgimli.circuit(rounds=2, design="compact", basis="measured", layers=on) for on in (False, True))
    for circuit in [timed, timed.inverse()]:
        assert len(json.loads(circuit.export("json"))["layers"]) == circuit.resources.depth
    assert timed.resources == plain.resources and timed.simulate([1] * 384) == plain.simulate([1] * 384)
