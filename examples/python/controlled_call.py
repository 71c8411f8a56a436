"""Builds Gimli under a control, and proves it, with the phase between the control's two values."""

import qgimli

if __name__ == "__main__":
    b = qgimli.Builder(design="compact", basis="measured")
    control, state = b.input(1), b.input(384)
    circuit = b.circuit(control + b.gimli(state, control=control[0]))
    print(circuit.resources)
    print(qgimli.check(circuit).text.splitlines()[0])
    # A Z on the control changes no bit, only that phase.
    print(qgimli.check(circuit.export() + "z q[0];", against=circuit).hint)
