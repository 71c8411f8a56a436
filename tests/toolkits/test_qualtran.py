"""Our Bloqs in Qualtran's own functions."""

import copy
import pickle

import cirq
import numpy
import pytest
from qualtran import CtrlSpec, DecomposeNotImplementedError
from qualtran.bloqs.basic_gates import TwoBitSwap
from qualtran.resource_counting import QECGatesCost, QubitCount, get_cost_value
from qualtran.serialization.bloq import bloqs_to_proto
from qualtran.simulation.classical_sim import do_phased_classical_simulation
from qualtran.testing import assert_valid_bloq_decomposition
from support import BASES, PUBLISHED_INPUT, PUBLISHED_OUTPUT, bits

import qgimli

pytestmark = pytest.mark.filterwarnings("ignore::qgimli.QgimliWarning")

SEARCH = {"circuit": "preimage", "length": 1, "digest": bytes(32), "rounds": 8, "compare_bits": 1, "design": "compact"}
SMALL = [
    *({"rounds": 2, "word": 4, "design": d, "basis": basis} for d in ["compact", "shallow"] for basis in BASES),
    *(SEARCH | {"basis": basis, "phase": phase} for basis in ["toffoli", "measured"] for phase in [False, True]),
    {"circuit": "hash", "length": 1, "rounds": 1},
]


@pytest.mark.parametrize("keywords", SMALL)
def test_costs_are_ours_and_those_of_the_decomposition(keywords):
    circuit = qgimli.circuit(**keywords)
    for bloq, ours in [
        (circuit.to_qualtran(), circuit.resources),
        (circuit.to_qualtran().adjoint(), circuit.inverse().resources),
    ]:
        # Qualtran's validator refuses any classical wire, also that of its own measurement.
        parts = bloq.decompose_bloq() if ours.measure else assert_valid_bloq_decomposition(bloq)
        counts = get_cost_value(bloq, QECGatesCost())
        assert counts == get_cost_value(parts, QECGatesCost())
        assert (counts.t, counts.toffoli, counts.measurement) == (ours.t, ours.ccx, ours.measure)
        swaps = bloq.bloq_counts().get(TwoBitSwap(), 0)
        assert counts.clifford == ours.gates + swaps - ours.t - ours.ccx - ours.measure - ours.reset
        assert get_cost_value(bloq, QubitCount()) == ours.qubits


@pytest.mark.parametrize("keywords", [keywords for keywords in SMALL if not keywords.get("phase")])
def test_the_adjoint_undoes_it(keywords):
    bloq, random = qgimli.circuit(**keywords).to_qualtran(), numpy.random.default_rng(1)
    given = {register.name: random.integers(2, size=register.shape) for register in bloq.signature.lefts()}
    names = [register.name for register in bloq.signature.rights()]
    results = dict(zip(names, bloq.call_classically(**given), strict=True))
    if keywords.get("basis", "toffoli") == "toffoli":
        numpy.testing.assert_equal(bloq.decompose_bloq().call_classically(**given), tuple(results.values()))
    numpy.testing.assert_equal(bloq.adjoint().call_classically(**results), tuple(given.values()))
    assert set(bloq.adjoint().signature) == set(bloq.signature.adjoint())
    assert bloq.adjoint().adjoint() == bloq


@pytest.mark.parametrize("basis", BASES)
def test_the_published_vector(basis):
    bloq = qgimli.circuit(design="compact", basis=basis).to_qualtran()
    for simulated in [bloq, bloq.decompose_bloq()] if basis == "toffoli" else [bloq]:
        (state,) = simulated.call_classically(state=numpy.array(bits(PUBLISHED_INPUT, 32)))
        assert state.tolist() == bits(PUBLISHED_OUTPUT, 32)


def test_a_phase_oracle_marks_what_the_flag_marks():
    with_flag, with_sign = (qgimli.circuit(**SEARCH, phase=phase).to_qualtran() for phase in [False, True])
    flags = [with_flag.call_classically(state=numpy.array([*bits([byte], 8), 0]))[0][-1] for byte in range(256)]
    signs = [do_phased_classical_simulation(with_sign, {"state": numpy.array(bits([b], 8))})[1] for b in range(256)]
    assert signs == [(-1) ** int(flag) for flag in flags] and set(flags) == {0, 1}


PERMUTATION = {"rounds": 2, "word": 4, "design": "compact"}
STATE = numpy.random.default_rng(2).integers(2, size=48)


@pytest.mark.parametrize("inverse", [False, True])
@pytest.mark.parametrize("is_read", [False, True])
@pytest.mark.parametrize("value", [0, 1])
def test_a_controlled_bloq_and_its_decomposition_act_only_on_their_value(inverse, is_read, value):
    circuit = qgimli.circuit(**PERMUTATION, inverse=inverse)
    bloq = (qgimli.read(circuit.export()) if is_read else circuit).to_qualtran()
    controlled = bloq.controlled(CtrlSpec(cvs=value))
    for simulated in [controlled, controlled.decompose_bloq(), controlled.adjoint().adjoint().decompose_bloq()]:
        for ctrl in (0, 1):
            expected = circuit.simulate(STATE)[0] if ctrl == value else STATE.tolist()
            assert simulated.call_classically(ctrl=ctrl, state=STATE)[1].tolist() == expected


@pytest.mark.parametrize(("basis", "t", "toffoli"), [("toffoli", 0, 9_408), ("measured", 36_096, 0)])
def test_a_control_costs_what_the_builders_does(basis, t, toffoli):
    controlled = qgimli.circuit(design="compact", basis=basis).to_qualtran().controlled()
    counts = get_cost_value(controlled, QECGatesCost())
    assert (counts.t, counts.toffoli) == (t, toffoli)
    assert get_cost_value(controlled.controlled(), QECGatesCost()).t == t


def test_as_a_cirq_gate_every_bit_ends_on_its_own_qubit():
    circuit, qubits = qgimli.circuit(**PERMUTATION), cirq.LineQubit.range(48)
    bloq = circuit.to_qualtran()
    operation = bloq.on_registers(state=numpy.array(qubits).reshape(48, 1))
    gates = cirq.Circuit(cirq.decompose_once(operation))
    assert qgimli.check(gates, **PERMUTATION, swaps=True).proved
    assert pickle.loads(pickle.dumps(bloq)) == copy.deepcopy(bloq) == bloq


def test_the_limits_that_the_docs_name():
    with_junk, measuring = (
        qgimli.circuit(rounds=1, word=4, design="shallow", block=2, basis=basis).to_qualtran()
        for basis in ["toffoli", "measured"]
    )
    assert get_cost_value(with_junk.controlled(), QECGatesCost()).toffoli > 0
    with pytest.raises(DecomposeNotImplementedError):
        get_cost_value(measuring.controlled(), QECGatesCost())
    with pytest.raises((AttributeError, ValueError)):
        bloqs_to_proto(measuring)
