"""`estimate` gives an oracle the same price in every form, or says why it has none."""

import pytest

import qgimli

pytestmark = pytest.mark.filterwarnings("ignore::qgimli.QgimliWarning")


def oracle(inputs, compared, *rounds):
    b = qgimli.Builder(design="compact", basis="measured")
    state = b.input(inputs) + b.zeros(384 - inputs)
    for count in rounds:
        state = b.gimli(state, rounds=count)
    return b.oracle(state[:compared], [0] * compared)


def test_an_oracle_that_marks_many_inputs_has_two_readings():
    many = oracle(256, 128, 24)
    with pytest.raises(ValueError, match="`key_bits` 128.*`key_bits` 256"):
        qgimli.estimate(many)
    gates = [qgimli.estimate(many, key_bits=bits, maxdepth=None).log2_gates for bits in (128, 256)]
    assert gates == pytest.approx([81.1, 145.1], abs=0.1)


def test_what_is_no_oracle_has_no_price():
    b = qgimli.Builder(rounds=2, basis="measured")
    b.input(128)
    with pytest.raises(ValueError, match="none of its inputs|no gates"):
        qgimli.estimate(b.oracle(b.gimli(b.zeros(384))[:160], bytes(20)))
    for circuit in [qgimli.circuit(rounds=2), qgimli.circuit("hash", length=16, rounds=2)]:
        for form in [circuit, circuit.export(), circuit.export("json")]:
            with pytest.raises(ValueError, match="no oracle"):
                qgimli.estimate(oracle_file=form, key_bits=128)


def test_toffolis_are_priced_in_clifford_t():
    def gates(oracle, **keywords):
        return qgimli.estimate(oracle_file=oracle, maxdepth=2**40, **keywords).log2_gates

    keywords = {"design": "compact", "compare_bits": 83}
    ours = qgimli.circuit("key-search", **keywords)
    by_name = qgimli.estimate("key-search", maxdepth=2**40, **keywords).log2_gates
    assert gates(ours) == gates(qgimli.circuit("key-search", basis="measured", **keywords))
    assert gates(ours) == pytest.approx(by_name, abs=0.1)
    assert gates(ours.export()) == gates(ours.export(), basis="textbook") > by_name
    assert gates(ours, basis="toffoli") == gates(ours.export(), basis="toffoli") < by_name - 3


@pytest.mark.parametrize("rounds, is_full", [([2], False), ([24, 23], False), ([24], True), ([24, 30], True)])
def test_nists_thresholds_stand_only_beside_full_rounds(rounds, is_full):
    report = qgimli.estimate(oracle(128, 160, *rounds))
    assert ("AES-128" in str(report)) == is_full
