"""Prices Grover's search for the 16-byte seed behind 32 bytes of an extendable-output function (XOF)."""

import qgimli

PADDING = b"\x01" + bytes(30) + b"\x01"


def xof(seed: bytes) -> bytes:
    """A sponge: the seed fills the rate, and each permutation gives 16 bytes."""
    first = qgimli.permute(seed + PADDING)
    return bytes(first[:16] + qgimli.permute(first)[:16])


def oracle(output: bytes) -> qgimli.Circuit:
    b = qgimli.Builder(design="compact", basis="measured")
    seed, capacity = b.input(128), b.zeros(256)
    b.xor(capacity, PADDING)
    state = b.gimli(seed + capacity)
    state = b.gimli(b.require(state[:128], output[:16]) + state[128:])
    return b.oracle(state[:24], output[16:19], phase=True)


if __name__ == "__main__":
    circuit = oracle(xof(bytes(range(16))))
    print(qgimli.check(circuit, reference=lambda seed: xof(seed)[:19]).text.splitlines()[0])
    print(qgimli.estimate(circuit, maxdepth=[None, 2**40]))
