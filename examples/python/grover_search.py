"""Recovers five bits of a Gimli-Cipher key with Grover's search, on QDK's sparse simulator.

Needs the extra `qgimli[qdk]`, half a minute and 6 GB of memory.
"""

import os

# The package reads this when it is imported.
os.environ["QDK_PYTHON_TELEMETRY"] = "none"

from qdk import qsharp

import qgimli


def run(search: qgimli.Circuit, seed: int = 1) -> int:
    """The unknown bits as a number, the first of them least significant."""
    qsharp.init()
    qsharp.eval(search.export("qsharp"))
    qsharp.set_quantum_seed(seed)
    bits = qsharp.eval("{ use q = Qubit[GimliQubits()]; let r = Gimli(q); ResetAll(q); r }")
    return sum(1 << n for n, bit in enumerate(bits) if bit == qsharp.Result.One)


if __name__ == "__main__":
    search = qgimli.circuit(
        "grover",
        design="compact",
        nonce=b"B" * 16,
        plaintext=b"Moria",
        ciphertext=bytes.fromhex("862e51679569e59003f4e05be98c2823af9af1d060"),
        secret=b"\x00" + b"\xaa" * 31,
        unknown_bits=5,
        compare_bits=32,
    )
    print(f"{run(search):#x}")
