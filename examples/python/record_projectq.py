"""Records a ProjectQ program as OpenQASM 3, and proves that it is a small Gimli.

Needs ProjectQ, which installs with `PROJECTQ_DISABLE_CEXT=1 pip install projectq`.
"""

from typing import Any

from projectq import MainEngine, ops
from projectq.cengines import BasicEngine
from projectq.meta import Control

import qgimli

NAMES = {"X": "x", "Y": "y", "Z": "z", "H": "h", "S": "s", "T": "t", "Swap": "swap"}
NAMES |= {"S^\\dagger": "sdg", "T^\\dagger": "tdg"}


class Recorder(BasicEngine):  # type: ignore[misc]
    """Wire n is the qubit that was allocated n-th. Give its engine `engine_list=[]`, or gates cancel."""

    def __init__(self) -> None:
        super().__init__()
        self.qubits = 0
        self.lines: list[str] = []

    def is_available(self, _: Any) -> bool:
        return True

    def receive(self, commands: list[Any]) -> None:
        for command in commands:
            wires = [qubit.id for register in command.all_qubits for qubit in register]
            if isinstance(command.gate, ops.AllocateQubitGate):
                self.qubits = max(self.qubits, wires[0] + 1)
            elif str(command.gate) in NAMES:
                controls = "".join("ctrl @ " if state == "1" else "negctrl @ " for state in command.control_state)
                self.lines.append(f"{controls}{NAMES[str(command.gate)]} {', '.join(f'q[{n}]' for n in wires)};")
            elif not isinstance(command.gate, ops.DeallocateQubitGate | ops.FlushGate | ops.BarrierGate):
                # A measurement would need a result, which only a simulator has.
                raise ValueError(f"`{command.gate}` is not recorded; only {', '.join(NAMES)} and their controls are")

    def qasm(self) -> str:
        return "\n".join(["OPENQASM 3.0;", f"qubit[{self.qubits}] q;", *self.lines])


def small_gimli(engine: Any) -> None:
    """Rounds 4 and 3 on 8-bit words, least significant bit first."""
    state = [list(engine.allocate_qureg(8)) for _ in range(12)]
    for number in (4, 3):
        for column in range(4):
            x, y, z = state[column::4]
            x, y = x[-6:] + x[:-6], y[-2:] + y[:-2]
            # From the top down, each bit reads only lower ones, which are still old.
            for k in reversed(range(8)):
                ops.CNOT | (y[k], z[k])
                ops.CNOT | (x[k], y[k])
                if k >= 1:
                    ops.CNOT | (z[k - 1], x[k])
                    ops.X | y[k]
                    with Control(engine, [x[k - 1], z[k - 1]], ctrl_state="00"):
                        ops.X | y[k]
                if k >= 2:
                    ops.Toffoli | (y[k - 2], z[k - 2], x[k])
                if k >= 3:
                    ops.Toffoli | (x[k - 3], y[k - 3], z[k])
            state[column::4] = z, y, x
        if number == 4:
            state[:4] = state[1], state[0], state[3], state[2]
            for k in range(8):
                if (0x9C ^ number) >> k & 1:
                    ops.X | state[0][k]
    engine.flush()


if __name__ == "__main__":
    recorder = Recorder()
    small_gimli(MainEngine(recorder, engine_list=[]))
    print(qgimli.check(recorder.qasm(), rounds=2, start=4, word=8, find_wires=True))
