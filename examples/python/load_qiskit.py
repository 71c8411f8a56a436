"""A Gimli circuit in Qiskit. Needs the extra `qgimli[qiskit]`."""

import qgimli

if __name__ == "__main__":
    # With swaps, output bit n is on qubit n.
    circuit = qgimli.circuit(design="compact").to_qiskit(swaps=True)
    print(f"{circuit.num_qubits} qubits, depth {circuit.depth()}, {dict(circuit.count_ops())}")
