"""Loads a Gimli circuit into Qiskit. Needs `qgimli` on the PATH, and `pip install qiskit`."""

import subprocess

from qiskit import QuantumCircuit, qasm2


def gimli(*flags: str) -> QuantumCircuit:
    """The circuit for these flags, with output bit n on qubit n."""
    qasm = subprocess.check_output(["qgimli", "export", "--swaps", *flags], text=True)
    return qasm2.loads(qasm, strict=True)


if __name__ == "__main__":
    circuit = gimli("--design", "compact")
    print(f"{circuit.num_qubits} qubits, depth {circuit.depth()}, {dict(circuit.count_ops())}")
