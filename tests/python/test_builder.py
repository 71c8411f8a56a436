"""The builder's Python names, and what only Python adds: types, pickles and references."""

import copy
import pickle
import random
import sys
import threading
from pathlib import Path

import numpy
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
    with pytest.raises(TypeError, match="`reference` returns must be bytes, but got str"):
        qgimli.check(b.circuit(state), reference=lambda x: x.hex())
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
    assert (report.key_bits, report.compared_bits) == (64, 84)
    few = b.oracle(state[:16], bytes(2))
    for form in [few, few.export()]:
        with pytest.raises(ValueError, match="compares 16 bits.*`key_bits` 16.*`key_bits` 64"):
            qgimli.estimate(oracle_file=form)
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
        (TypeError, "wires, bytes or a list of bits, but got int", lambda: b.xor(state[:8], 0x1F)),
        (TypeError, "but got dict", lambda: b.xor(state[:2], {0: 1, 1: 1})),
        (TypeError, "`phase` must be a bool, but got int", lambda: b.oracle(state, K1, phase=1)),
        (TypeError, "must be a Circuit", lambda: b.place("gimli.qasm", state)),
    ]:
        with pytest.raises(error, match=message):
            call()
    assert pickle.loads(pickle.dumps(b.circuit(state))) == before
    b.gimli(state)
    with pytest.raises(ValueError, match="spent"):
        b.circuit(state)


def test_numpys_bool_is_a_bool():
    b, state = even_mansour()
    assert b.oracle(state, K1, phase=numpy.True_) == b.oracle(state, K1, phase=True) != b.oracle(state, K1)


def assert_is_one_function(circuit):
    values = random.Random(1).choices([0, 1], k=len(circuit.inputs))
    assert pickle.loads(pickle.dumps(circuit)) == circuit
    assert circuit.inverse().simulate(circuit.simulate(values)[0])[0] == values


def interrupt_at(step):
    """A trace function that raises what Ctrl-C raises, between two instructions."""

    def trace(frame, event, argument):
        nonlocal step
        frame.f_trace_opcodes = True
        step -= 1
        # What a generator raises while it is being closed is lost.
        if step <= 0 and frame.f_code.co_name != "<genexpr>":
            raise KeyboardInterrupt
        return trace

    return trace


def test_ctrl_c_at_any_instruction_leaves_one_record_of_the_calls():
    sizes = set()
    for step in range(1, 1500, 2):
        b = qgimli.Builder()
        x = b.input(3)
        with pytest.raises(KeyboardInterrupt):
            sys.settrace(interrupt_at(step))
            for n in range(1000):
                b.xor([x[n % 3]], [x[(n + 1) % 3]])
        assert_is_one_function(b.circuit(x))
        sizes.add(b.circuit(x).resources.gates)
    assert len(sizes) > 2


def test_threads_leave_one_record_of_the_calls():
    b, interval = qgimli.Builder(), sys.getswitchinterval()
    x = b.input(8)

    def mix(seed):
        generator = random.Random(seed)
        for _ in range(3000):
            b.xor(*([wire] for wire in generator.sample(x, 2)))

    threads = [threading.Thread(target=mix, args=[seed]) for seed in range(3)]
    sys.setswitchinterval(1e-6)
    try:
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
    finally:
        sys.setswitchinterval(interval)
    assert_is_one_function(b.circuit(x))


@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy, lambda b: pickle.loads(pickle.dumps(b))])
def test_a_copy_of_a_builder_goes_its_own_way(clone):
    b, state = even_mansour()
    before, twin = b.circuit(state), clone(b)
    assert twin.circuit(state) == before
    theirs = twin.input(8)
    twin.xor(state[:8], theirs)
    assert b.circuit(state) == before != twin.circuit(state)
    ours = b.input(8)
    for builder, wires in [(b, theirs), (twin, ours)]:
        with pytest.raises(ValueError, match="another builder"):
            builder.xor(state[:8], wires)


def test_a_finding_describes_the_calls():
    b = qgimli.Builder()
    finding = str(qgimli.check(b.circuit(b.gimli(b.input(384), rounds=2))))
    assert "1 call with rounds = 2," in finding and "rounds = 24" not in finding
