"""QDK runs whole exported searches and finds key bits."""

import os
from pathlib import Path

import pytest
from grover_search import search
from qdk import openqasm, qsharp
from support import bits, export, gimli

# Byte 21 of the key is 0x15, so the five bits to find are not all alike.
UNKNOWN_BYTE = 21


def search_flags(key, nonce, plaintext, ciphertext):
    """The command is given the key with the unknown bits wrong."""
    blinded = bytearray(key)
    blinded[UNKNOWN_BYTE] ^= 0x1F
    data = f"--nonce {nonce.hex()} --plaintext {plaintext.hex()} --ciphertext {ciphertext.hex()}"
    return f"{data} --secret {blinded.hex()} --unknown-bits 5 --unknown-from {8 * UNKNOWN_BYTE} --compare-bits 32"


@pytest.mark.nist
def test_the_full_cipher_gives_up_five_key_bits_of_a_nist_record():
    text = (Path(os.environ["QGIMLI_VECTORS"]) / "LWC_AEAD_KAT_256_128.txt").read_text()
    records = (dict(line.replace(" ", "").split("=") for line in record.splitlines()) for record in text.split("\n\n"))
    record = next(record for record in records if len(record["PT"]) == 8 and not record["AD"])
    key, *data = (bytes.fromhex(record[name]) for name in ["Key", "Nonce", "PT", "CT"])
    assert search(*search_flags(key, *data).split(), "--design", "compact") == key[UNKNOWN_BYTE] & 0x1F


def short_cipher_flags(rounds):
    """A search on the first four ciphertext bytes of a zero plaintext; the tag is not compared."""
    parameters = {"word": 32, "rotations": (24, 9), "constant": "9e377900", "start": rounds, "rounds": rounds}
    key, nonce = bytes(range(32)), bytes(range(100, 116))
    state = gimli([int.from_bytes((nonce + key)[i : i + 4], "little") for i in range(0, 48, 4)], parameters)
    state[0] ^= 1
    state[11] ^= 1 << 24
    ciphertext = gimli(state, parameters)[0].to_bytes(4, "little") + bytes(16)
    return f"--rounds {rounds} {search_flags(key, nonce, bytes(4), ciphertext)}"


# After fewer rounds, these key bits do not all reach the compared bits.
SHORT = short_cipher_flags(4)


def successes(qasm):
    """How many of eight shots find the key. Each does so with probability 0.999."""
    qsharp.init()
    shots = openqasm.run(qasm, shots=8, seed=1)
    # With feedback there are several registers, and `out` is the only long one.
    found = [max(shot, key=len) if isinstance(shot, tuple) else shot for shot in shots]
    return sum([int(bit == qsharp.Result.One) for bit in shot] == bits([UNKNOWN_BYTE], 5) for shot in found)


@pytest.mark.parametrize("design", ["paper", "compact", "shallow"])
@pytest.mark.parametrize("basis", ["folded", "measured"])
def test_clifford_t_searches_keep_their_phases(design, basis):
    assert successes(export(f"--circuit grover {SHORT} --design {design} --basis {basis}")) == 8


def test_a_search_with_feedback_runs_from_qsharp_too():
    assert search(*SHORT.split(), "--design", "compact", "--basis", "measured") == UNKNOWN_BYTE


def test_a_search_without_its_phase_corrections_fails():
    lines = export(f"--circuit grover {SHORT} --design compact --basis measured").splitlines()
    assert successes("\n".join(line for line in lines if not line.startswith("if("))) < 4
