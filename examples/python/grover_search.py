"""Recovers five bits of a Gimli-Cipher key with Grover's search, on QDK's sparse simulator.

Needs `qgimli` on the PATH, and `pip install qdk`. Usage:

    python grover_search.py --nonce HEX --plaintext HEX --ciphertext HEX --secret HEX \\
        --unknown-bits 5 [any other flags of qgimli export]
"""

import os
import subprocess
import sys

# The package reads this when it is imported.
os.environ["QDK_PYTHON_TELEMETRY"] = "none"

from qdk import qsharp


def search(*flags: str, seed: int = 1) -> int:
    """The unknown bits as a number, the first of them least significant."""
    export = ["qgimli", "export", "--circuit", "grover", "--format", "qsharp", *flags]
    qsharp.init()
    qsharp.eval(subprocess.check_output(export, text=True))
    qsharp.set_quantum_seed(seed)
    bits = qsharp.eval("{ use q = Qubit[GimliQubits()]; let r = Gimli(q); ResetAll(q); r }")
    return sum(1 << n for n, bit in enumerate(bits) if bit == qsharp.Result.One)


if __name__ == "__main__":
    print(f"{search(*sys.argv[1:]):#x}")
