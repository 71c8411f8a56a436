"""Circuits of every kind go through each toolkit's ordinary operations, and keep their verdict."""

import copy
import io
import json
import pickle
import re
from importlib.metadata import requires
from pathlib import Path

import cirq
import pytest
import pytket
from pytket.circuit import CircBox, QControlBox
from qiskit import QuantumCircuit, qasm2, qasm3, qpy
from qiskit.exceptions import QiskitError
from support import BASES

import qgimli

pytestmark = pytest.mark.filterwarnings("ignore::qgimli.QgimliWarning")

SMALL = {"rounds": 2, "word": 4, "design": "compact"}
KINDS = [
    SMALL,
    SMALL | {"design": "shallow", "inverse": True},
    {"circuit": "hash", "length": 1, "rounds": 1},
    {"circuit": "preimage", "length": 1, "rounds": 2, "compare_bits": 5, "phase": True},
    "query",
]


def query(basis):
    b = qgimli.Builder(**SMALL, basis=basis)
    control, state = b.input(1), b.input(48)
    return b.query(b.gimli(state, control=control[0])[:9])


@pytest.fixture(params=[(kind, basis) for kind in KINDS for basis in BASES], ids=str)
def case(request):
    """A circuit, and what tells whether an object, or its text, still is that circuit."""
    kind, basis = request.param
    ours = query(basis) if kind == "query" else qgimli.circuit(**kind, basis=basis)
    return ours, lambda theirs: qgimli.check(theirs, against=ours).proved


def test_qiskit(case):
    ours, is_ours = case
    theirs, saved = ours.to_qiskit(swaps=False), io.BytesIO()
    qpy.dump(theirs, saved)
    for same in [ours.to_qiskit(swaps=False), theirs.copy(), copy.deepcopy(theirs), pickle.loads(pickle.dumps(theirs))]:
        assert same == theirs and is_ours(same)
    [loaded] = qpy.load(io.BytesIO(saved.getvalue()))
    assert is_ours(loaded) and loaded.num_ancillas == theirs.num_ancillas

    outer = QuantumCircuit(ours.qubits, theirs.num_clbits + 1)
    composed = outer.compose(theirs, clbits=range(1, outer.num_clbits))
    assert is_ours(qasm3.dumps(theirs)) and is_ours(qasm3.dumps(composed, allow_aliasing=True))
    assert is_ours(qasm2.dumps(theirs))
    if ours.resources.measure:
        for refused in [theirs.inverse, theirs.to_gate, theirs.control]:
            with pytest.raises(QiskitError):
                refused()
    else:
        outer.append(theirs.to_gate(), outer.qubits)
        assert is_ours(outer) and is_ours(theirs.inverse().inverse())


def test_cirq(case):
    ours, is_ours = case
    theirs = ours.to_cirq(swaps=False)
    loaded = cirq.read_json(json_text=cirq.to_json(theirs))
    for same in [
        ours.to_cirq(swaps=False),
        theirs.copy(),
        copy.deepcopy(theirs),
        pickle.loads(pickle.dumps(theirs)),
        loaded,
    ]:
        assert same == theirs and hash(same.freeze()) == hash(theirs.freeze()) and is_ours(same)
    assert is_ours(cirq.Circuit(cirq.CircuitOperation(loaded.freeze())))
    if ours.resources.measure:
        with pytest.raises(TypeError):
            cirq.inverse(theirs)
    else:
        assert is_ours(cirq.inverse(cirq.inverse(theirs)))


def test_tket(case):
    ours, is_ours = case
    theirs = ours.to_pytket(swaps=False)
    loaded = pytket.Circuit.from_dict(json.loads(json.dumps(theirs.to_dict())))
    for same in [ours.to_pytket(swaps=False), theirs.copy(), pickle.loads(pickle.dumps(theirs)), loaded]:
        assert same == theirs and is_ours(same)
    flat = theirs.copy()
    flat.flatten_registers()
    assert is_ours(pytket.Circuit(flat.n_qubits, flat.n_bits).add_circbox(CircBox(flat), flat.qubits + flat.bits))
    if ours.resources.measure:
        with pytest.raises(RuntimeError):
            theirs.dagger()
    else:
        assert is_ours(theirs.dagger().dagger())


def test_a_toolkits_own_control_is_the_builders():
    keywords = {"rounds": 1, "word": 2, "design": "compact"}
    b, plain = qgimli.Builder(**keywords), qgimli.circuit(**keywords, swaps=True)
    control, state = b.input(1), b.input(24)
    built, theirs = b.circuit(control + b.gimli(state, control=control[0])), plain.to_cirq(swaps=False)
    for controlled in [
        plain.to_qiskit(swaps=False).control(1),
        cirq.Circuit(cirq.CircuitOperation(theirs.freeze()).controlled_by(cirq.LineQubit(-1))),
        pytket.Circuit(25).add_qcontrolbox(QControlBox(CircBox(plain.to_pytket(swaps=False))), list(range(25))),
    ]:
        finding = qgimli.check(controlled, against=built, outputs=range(25))
        assert finding and finding.outputs == list(range(25))
    with pytest.raises(ValueError, match="not recognised.*the object itself"):
        qgimli.read(qasm2.dumps(qgimli.circuit(**SMALL, basis="folded").to_qiskit(swaps=False).control(1)))


def test_cirqs_tags_are_read_as_every_release_wrote_them():
    ours = qgimli.circuit(**SMALL)
    theirs, pairs = ours.to_cirq(swaps=False), list(dict(ours.to_cirq(swaps=False).tags).items())
    released = cirq.Circuit(theirs.moments, tags=pairs)
    for circuit in [released, cirq.read_json(json_text=cirq.to_json(released))]:
        assert qgimli.check(circuit).proved
        assert qgimli.check(circuit + cirq.SWAP(*cirq.LineQubit.range(2)), **SMALL).verdict == "differs"


@pytest.mark.parametrize(("method", "problem"), [("qubit_create", "start at 0"), ("qubit_discard", "thrown away")])
def test_tket_may_create_and_discard_only_ancillas(method, problem):
    theirs = qgimli.circuit(**SMALL, basis="measured").to_pytket(swaps=False)
    getattr(theirs, method)(theirs.qubits[-1])
    assert qgimli.check(theirs).proved and not qgimli.check(theirs).caveats
    getattr(theirs, f"{method}_all")()
    for form in [theirs, qgimli.read(theirs).export(), qgimli.read(theirs).to_qiskit(swaps=False)]:
        finding = qgimli.check(form)
        assert finding.verdict == "undecided" and not finding.proved and problem in finding.reason
        assert qgimli.check(form, **SMALL, ignore_claims=True).proved


def test_the_declared_floors_are_those_that_are_tested():
    pins = "".join(Path(__file__).with_name(name).read_text() for name in ["floors.txt", "requirements.txt"])
    floors = re.findall(r"([\w-]+)>=([\d.]+)", " ".join(requires("qgimli")))
    assert len(floors) == 5
    for name, floor in floors:
        assert re.search(rf"(?m)^{name}==([\d.]+)", pins)[1] in (floor, f"{floor}.0")
