"""Recovers five bits of an Even-Mansour key with Simon's algorithm, on QDK's sparse simulator.

The cipher is E(x) = Gimli(x ^ k1) ^ k2, so E(x) ^ Gimli(x) has the period k1 (Kuwakado and Morii, 2012).
All but five bits of k1 are taken as known, so that a simulator can follow. Needs the extra `qgimli[qdk]`.
"""

import os
import random

# The package reads this when it is imported.
os.environ["QDK_PYTHON_TELEMETRY"] = "none"

from qdk import qsharp

import qgimli

# All 24 rounds work too, but QDK then takes 4 GB to compile the circuit.
ROUNDS, UNKNOWN, OUTPUTS, SHOTS = 8, 5, 16, 12


def query(k1: bytes, k2: bytes) -> qgimli.Circuit:
    """x, y to x, y ^ E(x) ^ Gimli(x ^ known), where `known` is k1 without its unknown bits."""
    b = qgimli.Builder(design="compact", rounds=ROUNDS)
    x = b.input(UNKNOWN)
    encrypted, plain = b.zeros(384), b.zeros(384)
    for state, key in [(encrypted, k1), (plain, bytes([k1[0] >> UNKNOWN << UNKNOWN]) + k1[1:])]:
        b.xor(state[:UNKNOWN], x)
        b.xor(state, key)
    encrypted = b.gimli(encrypted)
    b.xor(encrypted, k2)
    b.xor(encrypted, b.gimli(plain))
    return b.query(encrypted[:OUTPUTS])


def periods(circuit: qgimli.Circuit) -> list[int]:
    """Each run gives a number whose AND with the period has an even number of ones."""
    qsharp.init()
    qsharp.eval(circuit.export("qsharp"))
    qsharp.set_quantum_seed(1)
    found = qsharp.eval(f"""{{
        use q = Qubit[GimliQubits()];
        let x = q[...{UNKNOWN - 1}];
        mutable found = [];
        for _ in 1..{SHOTS} {{
            within {{ ApplyToEachA(H, x); }} apply {{ Gimli(q); }}
            found += [MeasureInteger(x)];
            ResetAll(q);
        }}
        found
    }}""")
    return [period for period in range(1, 1 << UNKNOWN) if all((period & y).bit_count() % 2 == 0 for y in found)]


if __name__ == "__main__":
    keys = random.Random(1)
    k1, k2 = keys.randbytes(48), keys.randbytes(48)
    circuit = query(k1, k2)
    print(circuit, "proved" if qgimli.check(circuit).proved else "not proved")
    print(f"the periods that fit: {periods(circuit)}; the key's bits: {k1[0] % (1 << UNKNOWN)}")
