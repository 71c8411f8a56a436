"""libhydrogen's hash and secretbox as circuits: checked against its outputs, proved, and priced.

The constructions are those of Frank Denis's library, jedisct1/libhydrogen, and the two vectors come from running it.
"""

from typing import Any

import qgimli
from qgimli import Builder, Circuit, Wire

CONTEXT = b"Examples"
MESSAGE, DIGEST = b"Mellon, friend!", bytes.fromhex("8651c9fcd589adc3884b856287e4e971b3a68ba9df3df2f67e4531a737def7a4")
KEY, PLAINTEXT, NONCE = bytes(range(32)), bytes(range(64)), bytes.fromhex("cb4a4346722ab9643bbcca230aa573d84ec54b9d")
CIPHERTEXT = bytes.fromhex(
    "c273b6dd18971368837a3876a565ce3ba6fe5b9393d0c0587b58b5f7ac9414cc"
    "34d0c7288c38cc2aa50bdc32db47af9254d68dd4cfb2551f39dba8755281dd9c"
)
RATE = 128


def absorb(b: Builder, state: list[Wire], block: bytes | list[Wire], tag: int) -> list[Wire]:
    """Adds the block to the rate and the tag to the last byte, and permutes."""
    b.xor(state[: len(block) * (8 if isinstance(block, bytes) else 1)], block)
    b.xor(state[-8:], bytes([tag]))
    return b.gimli(state)


def hash_circuit() -> Circuit:
    """For a message of 15 bytes, whose block ends with the first byte of the digest's length."""
    b = Builder(design="compact")
    message, state = b.input(8 * len(MESSAGE)), b.zeros(384)
    state = absorb(b, state, b"\x04kmac\x08" + CONTEXT, 0)
    state = absorb(b, state, b"", 0)
    b.xor(state[RATE - 8 : RATE], b"\x01")
    state = absorb(b, state, message, 0)
    state = absorb(b, state, b"\x20\x00\x1f" + bytes(12) + b"\x80", 0)
    first_half = b.zeros(RATE)
    b.xor(first_half, state[:RATE])
    return b.circuit(first_half + b.gimli(state)[:RATE])


def encrypts(b: Builder, state: list[Wire], first: int) -> Circuit:
    """The oracle for the state that encrypts the known blocks from byte `first` on."""
    for start in range(first, len(PLAINTEXT) - 16, 16):
        b.xor(state[:RATE], PLAINTEXT[start : start + 16])
        rate = b.require(state[:RATE], CIPHERTEXT[start : start + 16])
        state = absorb(b, rate + state[RATE:], b"", 2)
    b.xor(state[:RATE], PLAINTEXT[-16:])
    return b.oracle(state[:RATE], CIPHERTEXT[-16:], compare_bits=384)


def key_search() -> Circuit:
    b = Builder(design="compact", basis="measured")
    key = b.input(256)
    state = absorb(b, b.zeros(384), b"\x06sbx256\x08" + CONTEXT, 1)
    state = absorb(b, absorb(b, state, key[:RATE], 0xFF), key[RATE:], 0xFF)
    state = absorb(b, state, b"\x14" + NONCE[:15], 1)
    # The message's number is 0, so it adds nothing.
    return encrypts(b, absorb(b, state, NONCE[15:], 1), 0)


def state_search() -> Circuit:
    """The first block of ciphertext is the rate, so only the capacity beside it is unknown."""
    b = Builder(design="compact", basis="measured")
    return encrypts(b, absorb(b, b.zeros(RATE) + b.input(256), CIPHERTEXT[:16], 2), 16)


def bits(data: bytes) -> list[int]:
    return [byte >> n & 1 for byte in data for n in range(8)]


def main() -> None:
    hashing, for_key, for_state = hash_circuit(), key_search(), state_search()
    print("the digest matches:", hashing.simulate(bits(MESSAGE))[0] == bits(DIGEST))
    print("the hash is proved:", qgimli.check(hashing).proved)
    print("the key search is proved, and marks the key:", qgimli.check(for_key, secret=KEY).proved)
    print("the state search is proved:", qgimli.check(for_state).proved)

    searches: dict[str, Circuit | str] = {
        "secretbox key": for_key,
        "secretbox state": for_state,
        "Gimli-Cipher key": "key-search",
        "Gimli-Cipher state": "state-search",
    }
    named: dict[str, Any] = dict(searches)
    named |= {f"{name}, filter": (search, {"filter_bits": 16}) for name, search in searches.items()}
    columns = ["filter_bits", "compared_bits", "log2_machines", "log2_gates"]
    print(qgimli.estimate(named, design="shallow", block=1, maxdepth=2**40, diffusion=True, columns=columns))


if __name__ == "__main__":
    main()
