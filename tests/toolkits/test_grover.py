"""QDK runs whole exported searches and finds key bits."""

import json
import math
import os
import re
from pathlib import Path

import pytest
from grover_search import run
from qdk import openqasm, qsharp
from support import bits, permuted

import qgimli

# Byte 21 of the key is 0x15, so the five bits to find are not all alike.
UNKNOWN_BYTE = 21


def key_search(key, nonce, plaintext, ciphertext, unknown_bits=5, **keywords):
    """The generator is given the key with the unknown bits wrong."""
    blinded = bytearray(key)
    blinded[UNKNOWN_BYTE] ^= 2**unknown_bits - 1
    data = {"nonce": nonce, "plaintext": plaintext, "ciphertext": ciphertext, "secret": blinded}
    unknown = {"unknown_bits": unknown_bits, "unknown_from": 8 * UNKNOWN_BYTE}
    return qgimli.circuit("grover", **data, **unknown, compare_bits=32, **keywords)


def nist_vector(plaintext_bytes, ad_bytes):
    """Key, nonce, associated data, plaintext and ciphertext."""
    text = (Path(os.environ["QGIMLI_VECTORS"]) / "LWC_AEAD_KAT_256_128.txt").read_text()
    cases = (dict(line.replace(" ", "").split("=") for line in case.splitlines()) for case in text.split("\n\n"))
    case = next(r for r in cases if (len(r["PT"]), len(r["AD"])) == (2 * plaintext_bytes, 2 * ad_bytes))
    return (bytes.fromhex(case[name]) for name in ["Key", "Nonce", "AD", "PT", "CT"])


@pytest.mark.nist
def test_the_full_cipher_gives_up_key_bits_of_a_nist_vector():
    """Two bits take one iteration, which never fails. The example's test runs a longer search."""
    key, nonce, _, *data = nist_vector(4, 0)
    assert run(key_search(key, nonce, *data, unknown_bits=2, design="compact")) == key[UNKNOWN_BYTE] & 3


def after_short_data(key, nonce, ad, rounds):
    state = permuted(nonce + key, rounds)
    for i, byte in [*enumerate(ad + b"\1"), (47, 1)]:
        state[i] ^= byte
    return permuted(state, rounds)


@pytest.mark.nist
def test_a_state_search_on_the_full_cipher_leads_to_the_key_of_a_nist_vector():
    key, nonce, ad, plaintext, ciphertext = nist_vector(20, 7)
    capacity = after_short_data(key, nonce, ad, 24)[16:]
    assert capacity[0] & 0x3F
    capacity[0] &= 0xC0
    data = {"plaintext": plaintext, "ciphertext": ciphertext}
    capacity[0] |= run(
        qgimli.circuit("grover", **data, secret=capacity, unknown_bits=6, compare_bits=32, design="compact")
    )
    assert qgimli.recover_key(**data, nonce=nonce, ad=ad, secret=capacity) == key


def short_search(design, basis):
    """On four ciphertext bytes. After fewer rounds, the unknown bits do not all reach them."""
    key, nonce = bytes(range(32)), bytes(range(100, 116))
    ciphertext = after_short_data(key, nonce, b"", 4)[:4] + bytes(16)
    return key_search(key, nonce, bytes(4), ciphertext, rounds=4, design=design, basis=basis)


def hits(shots, value, width):
    # With feedback there are several registers, and `out` is the only long one.
    found = [max(shot, key=len) if isinstance(shot, tuple) else shot for shot in shots]
    return sum([int(bit == qsharp.Result.One) for bit in shot] == bits([value], width) for shot in found)


def successes(qasm):
    """How many of eight shots find the key. Each does so with probability 0.999."""
    qsharp.init()
    return hits(openqasm.run(qasm, shots=8, seed=1), UNKNOWN_BYTE, 5)


@pytest.mark.parametrize("design", ["paper", "compact", "shallow"])
@pytest.mark.parametrize("basis", ["folded", "measured"])
def test_clifford_t_searches_keep_their_phases(design, basis):
    assert successes(short_search(design, basis).export()) == 8


def test_a_search_with_feedback_runs_from_qsharp_too():
    assert run(short_search("compact", "measured")) == UNKNOWN_BYTE


def test_a_search_without_its_phase_corrections_fails():
    lines = short_search("compact", "measured").export().splitlines()
    assert successes("\n".join(line for line in lines if not line.startswith("if("))) < 4


ALL_BITS = {"rounds": 5, "filter_bits": 3}
FEW_BITS = {"rounds": 6, "filter_bits": 4, "inner_bits": 4}


@pytest.mark.parametrize(
    ("outer", "keywords", "shots"),
    [
        *[(1, ALL_BITS, 200), (2, ALL_BITS | {"phase": True}, 200), (3, ALL_BITS, 200)],
        *[(1, FEW_BITS, 200), (2, FEW_BITS, 200), (1, FEW_BITS | {"basis": "measured"}, 60)],
    ],
)
def test_a_search_with_two_oracles_succeeds_as_often_as_the_formula_says(outer, keywords, shots):
    rounds, unknown = keywords["rounds"], 6
    state = bytes(range(48))
    outputs = [permuted(state[:16] + bytes([guess]) + state[17:], rounds)[:16] for guess in range(2**unknown)]
    secret = state[16]
    data = {"plaintext": bytes(32), "ciphertext": state[:16] + outputs[secret] + bytes(16), "compare_bits": 32}
    known = {"secret": bytes([63, *state[17:]]), "unknown_bits": unknown}
    nesting = {"inner_iterations": 1, "iterations": outer}
    qasm = qgimli.circuit("grover", design="compact", **keywords, **data, **known, **nesting).export()

    def listed(noun):
        return json.loads(re.search(rf"the {noun} (\[.*?\])", qasm)[1])

    # Only the guesses that agree with the secret outside the inner loop's wires decide the angle.
    wires = listed("wires") if "inner_bits" in keywords else range(unknown)
    peers = [guess for guess in range(2**unknown) if (guess ^ secret) & ~sum(1 << wire for wire in wires) == 0]
    assert len(peers) == 2 ** keywords.get("inner_bits", unknown)
    seen = [[bits(output, 8)[bit] for bit in listed("bits")] for output in outputs]
    angle = math.asin(math.sqrt(sum(seen[guess] == seen[secret] for guess in peers) / len(peers)))
    amplitude = math.sin(3 * angle) / math.sin(angle) / 2 ** (unknown / 2)
    expected = math.sin((2 * outer + 1) * math.asin(amplitude)) ** 2
    plain = math.sin((2 * outer + 1) * math.asin(2 ** (-unknown / 2))) ** 2

    qsharp.init()
    rate = hits(openqasm.run(qasm, shots=shots, seed=1), secret, unknown) / shots
    assert abs(rate - expected) < 3.5 * math.sqrt(expected * (1 - expected) / shots) + 1 / shots < abs(plain - expected)


@pytest.mark.parametrize("style", ["tuned", "narrow"])
def test_oracles_that_erase_by_measurement_succeed_at_the_predicted_rate(style):
    rounds, unknown, shots = 8, 4, 48
    state = bytes(range(48))
    data = {"plaintext": bytes(32), "ciphertext": state[:16] + permuted(state, rounds)[:16] + bytes(16)}
    known = {"secret": bytes([state[16] | 15, *state[17:]]), "unknown_bits": unknown, "compare_bits": 32}
    circuit = {"rounds": rounds, "design": "shallow", "block": 1, "basis": "measured"}
    search = qgimli.circuit("grover", oracle=style, iterations=1, **circuit, **data, **known)
    other = qgimli.circuit("grover", oracle="tuned", iterations=1, **circuit, **data, **known)
    assert style == "tuned" or search.qubits < 0.8 * other.qubits

    qsharp.init()
    qsharp.eval(search.export("qsharp"))
    found = qsharp.run("{ use q = Qubit[GimliQubits()]; let out = Gimli(q); ResetAll(q); out }", shots=shots, seed=1)
    rate = hits(found, state[16], unknown) / shots
    expected = math.sin(3 * math.asin(2 ** (-unknown / 2))) ** 2
    assert abs(rate - expected) < 3 * math.sqrt(expected * (1 - expected) / shots) < expected - 2**-unknown
