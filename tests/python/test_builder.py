"""The builder's Python names, and what only Python adds: types, pickles and references."""

import pickle
from pathlib import Path

import pytest
from support import PUBLISHED_INPUT, PUBLISHED_OUTPUT, bits

import qgimli

K1, K2 = bytes(range(48)), bytes(range(100, 148))


def xor(a, b):
    return bytes(x ^ y for x, y in zip(a, b, strict=True))


def even_mansour(**keywords):
    b = qgimli.Builder(design="compact", rounds=3, **keywords)
    state = b.input(384)
    b.xor(state, K1)
    state = b.gimli(state)
    b.xor(state, K2)
    return b, state


def cipher(block):
    return xor(qgimli.permute(xor(block, K1), rounds=3), K2)


def every_call():
    b = qgimli.Builder(word=2, rounds=2, design="compact", basis="measured")
    state, control, spare = b.input(24), b.input(1), b.zeros(2)
    b.xor(state[:8], b"Z")
    b.toffoli(spare, state[:2], state[2:4])
    state = b.gimli(state, inverse=True, control=control[0], rounds=1, start=4)
    b.xor(state[:2], spare)
    state = b.place(qgimli.read(qgimli.circuit(word=2, rounds=1).export("qc")), state)
    circuits = [b.circuit(state), b.circuit(state).inverse(), b.query(state[:3])]
    state = b.gimli(b.require(state[:2], [1, 0]) + state[2:])
    return [*circuits, b.oracle(state[:8], b"Z"), b.oracle(state[:3], [1, 1, 0], phase=True)]


def test_a_call_gives_the_published_vector_and_may_change_the_variant():
    b = qgimli.Builder(rounds=4, start=24)
    state = b.gimli(b.gimli(b.input(384)), rounds=20, start=20)
    assert b.circuit(state).simulate(bits(PUBLISHED_INPUT, 32)) == (bits(PUBLISHED_OUTPUT, 32), 1)


@pytest.mark.filterwarnings("ignore::qgimli.Note")
def test_circuits_pickle_as_their_calls():
    circuits, released = every_call(), Path(__file__).parents[1] / "released/pickles_builder.bin"
    assert pickle.loads(pickle.dumps(circuits)) == circuits
    for circuit, stored in zip(circuits, pickle.loads(released.read_bytes()), strict=True):
        assert qgimli.check(stored).proved and qgimli.check(stored, against=circuit).proved
    assert all(map(qgimli.check, pickle.loads(released.with_name("constructions.bin").read_bytes())))
    assert circuits[1].inverse() == circuits[0] != circuits[1]


def test_a_reference_is_a_test_and_the_finding_says_so():
    b, state = even_mansour()
    for circuit, reference in [(b.circuit(state), cipher), (b.query(state[:16]), lambda x: cipher(x)[:2])]:
        finding = qgimli.check(circuit.export(), against=circuit, reference=reference)
        assert finding.proved and "a test and no proof" in finding.caveats[-1]
    wrong = qgimli.check(b.circuit(state), reference=lambda x: qgimli.permute(x, rounds=3))
    assert (wrong.verdict, wrong.proved) == ("differs", False) and bytes(wrong.found) == cipher(bytes(wrong.input))
    with pytest.raises(ValueError, match="gives 1 bytes, but the 384 output bits take 48"):
        qgimli.check(b.circuit(state), reference=lambda x: b"x")
    with pytest.raises(ZeroDivisionError):
        qgimli.check(b.circuit(state), reference=lambda x: 1 // 0)
    for keywords in [{"reference": cipher}, {"reference": cipher, "against": qgimli.circuit(rounds=1)}]:
        with pytest.raises(ValueError, match="Builder"):
            qgimli.check(qgimli.circuit(rounds=1), **keywords)


@pytest.mark.filterwarnings("error")
def test_an_oracle_is_priced_with_its_own_bits():
    b = qgimli.Builder(rounds=2, basis="measured")
    state = b.gimli(b.input(64) + b.zeros(320))
    report = qgimli.estimate(b.oracle(state[:88], bytes(11)), maxdepth=None)
    assert (report.key_bits, report.compared_bits) == (64, 88)
    few = b.oracle(state[:16], bytes(2))
    with pytest.warns(qgimli.QgimliWarning, match="compares 16 bits.*`key_bits` 16"):
        qgimli.estimate(oracle_file=few.export())
    assert qgimli.estimate(few, key_bits=16).key_bits == 16


def test_bad_input_changes_nothing():
    b, state = even_mansour()
    before, foreign = b.circuit(state), qgimli.Builder().input(384)
    for error, message, call in [
        (ValueError, "has 376 entries, but needs 384", lambda: b.xor(state, K1[1:])),
        (ValueError, "0 or 1, but has 2", lambda: b.xor(state[:1], [2])),
        (ValueError, "twice", lambda: b.xor(state[:2], state[1:3])),
        (ValueError, "another builder", lambda: b.gimli(foreign)),
        (ValueError, "`control` .* twice", lambda: b.gimli(state, control=state[5])),
        (ValueError, "`rounds` must be", lambda: b.gimli(state, rounds=0)),
        (ValueError, "must be reversible", lambda: b.place(qgimli.circuit(rounds=1, basis="folded"), state)),
        (ValueError, "from 0 to 65536", lambda: b.zeros(-1)),
        (ValueError, "65536", lambda: b.input(65_500)),
        (ValueError, "needs 384", lambda: b.oracle(state, b"x")),
        (ValueError, "belongs to a call", lambda: qgimli.Builder(inverse=True)),
        (TypeError, "`word`", lambda: b.gimli(state, word=8)),
        (TypeError, "must hold wires", lambda: b.gimli(range(384))),
        (TypeError, "must be a list", lambda: b.xor(state[0], b"")),
        (TypeError, "must be a Circuit", lambda: b.place("gimli.qasm", state)),
    ]:
        with pytest.raises(error, match=message):
            call()
    assert pickle.loads(pickle.dumps(b.circuit(state))) == before
    b.gimli(state)
    with pytest.raises(ValueError, match="spent"):
        b.circuit(state)
