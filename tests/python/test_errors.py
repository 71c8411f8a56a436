"""Bad keywords, Ctrl-C and threads."""

import itertools
import signal
import subprocess
import sys
import threading
from functools import partial

import pytest

import qgimli
from qgimli import _native

TASKS = {
    "Export": qgimli.circuit,
    "Stats": qgimli.stats,
    "Verify": qgimli.verify,
    "Check": partial(qgimli.check, qgimli.circuit(rounds=1)),
    "Draw": qgimli.draw,
    "Estimate": qgimli.estimate,
    "Security": qgimli.security,
    "RecoverKey": qgimli.recover_key,
}
SWITCHES = ["inverse", "swaps", "layers", "phase", "msb_first", "ignore_claims", "find_wires", "prove", "diffusion"]


@pytest.mark.parametrize(("task", "name"), [(task, name) for task in TASKS for name in _native.keyword_names(task)])
def test_every_keyword_refuses_nonsense_by_name(task, name):
    odd = [-1, 10**5000, float("nan"), 0.5, "\udc80?", object(), [[]], 1 if name in SWITCHES else True]
    for value in [*odd, itertools.count()]:
        with pytest.raises((TypeError, ValueError), match=f"`{name}`"):
            TASKS[task](**{name: value})


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        ({"rounds": 0}, ValueError, "`rounds` must be an integer from 1 to 255, but got `0`"),
        ({"rounds": 8.0}, TypeError, "`rounds` must be an int, but got float"),
        ({"rotations": (1, True)}, TypeError, "`rotations` must be an int, but got bool"),
        ({"design": "compcat"}, ValueError, "did you mean `compact`"),
        ({"compare_bit": 1}, TypeError, "`compare_bit` .did you mean `compare_bits`"),
        ({"circuit": "preimage", "digest": "00"}, TypeError, "`digest` must be bytes, but got str"),
        ({"circuit": "hash"}, ValueError, "hash needs `length`"),
    ],
)
def test_messages(keywords, error, message):
    with pytest.raises(error, match=message):
        qgimli.circuit(**keywords)


def test_a_circuit_refuses_what_it_cannot_do():
    search = qgimli.circuit("grover", length=1, digest=bytes(32), rounds=1, iterations=1)
    for call, message in [
        (lambda: search.export("qasm"), "`format` must be one of"),
        (lambda: search.export("qc"), "cannot express"),
        (lambda: search.run([0] * 12), "states of a permutation"),
        (lambda: search.simulate([1]), "`bits`"),
        (search.inverse, "cannot be undone"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()


# Each would take hours.
ENDLESS = [
    "qgimli.verify(samples=10**12)",
    "qgimli.stats(rounds=range(1, 256), word=range(2, 65), basis='folded')",
    "qgimli.circuit(basis='folded').run(bytes(48 * 10**6))",
]


@pytest.fixture
def interruptible():
    """A job in the background ignores Ctrl-C, and its children would inherit that."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize("call", ENDLESS)
def test_ctrl_c_stops_a_long_call_during_which_other_threads_run(call, interruptible):
    # Only a thread that gets the GIL can send the signal.
    code = f"import qgimli, signal, threading; threading.Timer(1, signal.raise_signal, [signal.SIGINT]).start(); {call}"
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=120)
    assert "KeyboardInterrupt" in result.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="Windows sends Ctrl-C only to a whole console")
def test_ctrl_c_stops_the_command(interruptible):
    with subprocess.Popen(["qgimli", "run"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as child:
        print("0 " * 12, file=child.stdin, flush=True)
        child.stdout.readline()
        child.send_signal(signal.SIGINT)
        assert child.wait(120) == -signal.SIGINT


def test_threads_share_a_circuit():
    circuit, results = qgimli.circuit(), []
    threads = [threading.Thread(target=lambda: results.append(circuit.run(bytes(48 * 9000)))) for _ in range(4)]
    for step in ["start", "join"]:
        for thread in threads:
            getattr(thread, step)()
    assert results == [qgimli.permute(bytes(48)) * 9000] * 4


STOPPED_FINISHER = """
import os, qgimli, signal, threading
b = qgimli.Builder(design="compact", basis="folded")
state = b.input(384)
for rounds in range(130, 160):
    state = b.gimli(state, rounds=rounds)
threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
try:
    b.circuit(state)
except KeyboardInterrupt:
    if os.fork() == 0:
        os._exit(len(b.input(7)))
    print(os.waitstatus_to_exitcode(os.wait()[1]))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no fork")
def test_a_child_can_use_a_builder_whose_finisher_was_interrupted(interruptible):
    output = subprocess.check_output([sys.executable, "-c", STOPPED_FINISHER], text=True, timeout=300)
    assert output == "7\n"
