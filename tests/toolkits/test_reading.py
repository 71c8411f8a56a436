"""Random circuits of each toolkit, as objects and as that toolkit writes them, have its own matrix once read."""

import itertools
import random
from math import pi

import cirq
import numpy
import pytest
import pytket
import sympy
from grover_search import run
from pytket import OpType
from pytket.circuit import CircBox, Op, QControlBox, Unitary3qBox
from pytket.circuit.logic_exp import reg_eq, reg_geq, reg_leq, reg_neq
from pytket.passes import DecomposeBoxes
from pytket.qasm import circuit_to_qasm_str
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qasm2, qasm3
from qiskit.circuit import Gate, Parameter, library
from qiskit.circuit.classical import expr
from qiskit.quantum_info import Clifford, Operator, SparsePauliOp
from qiskit_aer import AerSimulator

import qgimli

pytestmark = pytest.mark.filterwarnings("ignore::qgimli.Note", "ignore::DeprecationWarning")

WIRES = 5
SEEDS = range(60)
STANDARD = library.get_standard_gate_name_mapping()


def assert_has_matrix(source, expected):
    """Wire 0 is the lowest bit. Wires that the reader adds must start and end at 0."""
    read = qgimli.read(source).to_qiskit(swaps=False)
    found = Operator(read).data[: len(expected), : len(expected)]
    phase = (expected.conj() * found).sum() / len(expected)
    assert abs(abs(phase) - 1) < 1e-9 and numpy.allclose(found, phase * expected, atol=1e-9), source
    # A toolkit drops the global phase when it writes text, but its objects have one.
    if not isinstance(source, str) and read.metadata.get("global_phase") != "unknown":
        assert abs(phase - 1) < 1e-9, source


def matrix_in_qiskit(circuit):
    """`Operator` fails on a definition that leaves out an ancilla."""
    flat = circuit.copy_empty_like()
    for step in circuit:
        op = step.operation.definition.to_gate() if step.name == "mcx_vchain" else step.operation
        flat.append(op, step.qubits[: op.num_qubits], step.clbits)
    return Operator(flat).data


def qiskit_gate(choices):
    eighth, quarter, half = (choices.randrange(-8, 9) * pi / n for n in (4, 2, 1))
    count = choices.randint(1, 4)
    state = choices.getrandbits(count)

    def composed(size, names):
        inner = QuantumCircuit(size, name=choices.choice(["mcx", "my gate;"]), global_phase=half)
        for gate in (STANDARD[name] for name in choices.choices(names, k=4)):
            inner.append(gate, choices.sample(range(size), gate.num_qubits))
        return inner

    def one_gate():
        inner, gate = QuantumCircuit(3), STANDARD[choices.choice(["ccx", "ccz", "cswap", "cx", "ch", "cs"])]
        inner.append(gate, choices.sample(range(3), gate.num_qubits))
        return inner

    plain = "x y z h s sdg t tdg sx sxdg id cx cy cz ch csx cs csdg swap iswap dcx ecr cswap ccx ccz rccx rcccx"
    makers = [
        lambda: STANDARD[choices.choice(plain.split())],
        lambda: STANDARD[choices.choice(["rx", "ry", "rz", "p", "rzz", "rxx", "ryy", "rzx"])].base_class(eighth),
        lambda: STANDARD[choices.choice(["crx", "cry", "crz", "cp"])].base_class(quarter, ctrl_state=state & 1),
        lambda: library.UGate(eighth, quarter, half),
        lambda: library.CUGate(half, quarter, -quarter, eighth, ctrl_state=state & 1),
        lambda: library.MCXGate(count, ctrl_state=state),
        lambda: library.ZGate().control(count, ctrl_state=state, annotated=False),
        lambda: composed(3, ["h", "t", "cx", "ccx"]).to_gate(),
        lambda: library.PermutationGate(choices.sample(range(4), 4)),
        lambda: library.UnitaryGate(Operator(one_gate())),
        lambda: library.UnitaryGate(
            Operator(STANDARD["h"]) @ Operator(library.RZGate(eighth)) @ Operator(STANDARD["x"])
        ),
    ]
    only_as_objects = [
        lambda: composed(3, ["h", "t", "cx", "ccx"]).to_instruction(),
        lambda: library.LinearFunction(QuantumCircuit(3).compose(composed(3, ["cx", "swap"]))),
        lambda: Clifford(composed(3, ["h", "s", "cx"])),
        lambda: composed(2, ["x", "z", "cx", "swap"]).to_gate().control(2, ctrl_state=state % 4, annotated=False),
        lambda: composed(2, ["h", "t", "cx"]).to_gate().inverse(annotated=True).power(count, annotated=True),
        lambda: STANDARD[choices.choice("xyzh")].control(count, ctrl_state=state, annotated=True),
        lambda: library.XGate().control(1, ctrl_state=0, annotated=True).control(2, ctrl_state=1, annotated=True),
        lambda: library.SGate().power(choices.choice([0.5, -0.5, 3]), annotated=True),
        lambda: library.GlobalPhaseGate(eighth).control(1, annotated=True),
        lambda: library.CUGate(pi, 0, pi, half).control(1, annotated=True),
        lambda: library.MCXVChain(3, dirty_ancillas=bool(state & 1)),
        lambda: library.PauliEvolutionGate(SparsePauliOp(["XX", "ZZ"]), eighth / 2),
        lambda: library.PauliEvolutionGate(SparsePauliOp(["X", "Z"]), half / 8**0.5),
    ]
    return choices.choice(makers), choices.choice(only_as_objects)


@pytest.mark.parametrize("seed", SEEDS)
def test_qiskit(seed):
    choices = random.Random(seed)
    written, walked = (QuantumCircuit(QuantumRegister(2, "b"), QuantumRegister(WIRES - 2, "a")) for _ in range(2))
    for _ in range(8):
        for circuit, make in zip([written, walked], qiskit_gate(choices), strict=True):
            gate = make()
            circuit.append(gate, choices.sample(range(WIRES), gate.num_qubits))
    for source in [written, qasm2.dumps(written), qasm3.dumps(written)]:
        assert_has_matrix(source, Operator(written).data)
    assert_has_matrix(walked, matrix_in_qiskit(walked))


def cirq_gates(choices):
    eighth, quarter = choices.randrange(-8, 9) / 4, choices.randrange(-4, 5) / 2
    values = choices.choices([0, 1, 1, (0, 1)], k=choices.randint(1, 3))
    a, b = cirq.LineQubit.range(2)
    written = [
        *(cirq.H, cirq.CNOT, cirq.CZ, cirq.SWAP, cirq.TOFFOLI, cirq.CCZ, cirq.FREDKIN, cirq.ISWAP, cirq.I),
        *(cirq.X**eighth, cirq.Y**eighth, cirq.Z**eighth, cirq.rx(pi * eighth), cirq.rz(pi * eighth)),
        *(cirq.Y.controlled(), cirq.H.controlled(), cirq.X.controlled(2, [0, 1]), cirq.QubitPermutationGate([2, 0, 1])),
    ]
    walked = [
        *(gate.controlled(len(values), values) for gate in (cirq.X, cirq.Z, cirq.H, cirq.SWAP, cirq.rx(pi))),
        *(cirq.CZ**quarter, cirq.CNOT**quarter, cirq.SWAP**quarter, cirq.ZZ**eighth, cirq.XX**eighth),
        *(cirq.rz(pi * quarter).controlled(), (cirq.ZZ**quarter).controlled(), cirq.ISWAP.controlled()),
        cirq.X.controlled(2, cirq.SumOfProducts([[0, 1], [1, 0]])),
        cirq.PhasedXZGate(x_exponent=eighth, z_exponent=quarter, axis_phase_exponent=0.25),
        cirq.DensePauliString("XZ", coefficient=1j).controlled(),
        cirq.PhasedXZGate.from_matrix(cirq.unitary(cirq.X) @ cirq.unitary(cirq.Z**eighth)),
        cirq.MatrixGate(cirq.unitary(choices.choice([cirq.TOFFOLI, cirq.CCZ, cirq.FREDKIN, cirq.CNOT, cirq.T]))),
        cirq.MatrixGate(-cirq.unitary(cirq.TOFFOLI)).controlled(),
        cirq.CircuitOperation(cirq.FrozenCircuit(cirq.T(a), cirq.CNOT(a, b), cirq.H(b)), repetitions=-2),
        cirq.CircuitOperation(cirq.FrozenCircuit(cirq.Y(a), cirq.CZ(a, b))).controlled_by(cirq.LineQubit(2)),
    ]
    return choices.choice(written), choices.choice(walked)


@pytest.mark.parametrize("seed", SEEDS)
def test_cirq(seed):
    choices, qubits = random.Random(seed), cirq.NamedQubit.range(WIRES, prefix="w")
    written, walked = (cirq.Circuit(cirq.I.on_each(qubits)) for _ in range(2))
    for _ in range(8):
        for circuit, gate in zip([written, walked], cirq_gates(choices), strict=True):
            on = choices.sample(qubits, cirq.num_qubits(gate))
            circuit.append(gate.on(*on) if isinstance(gate, cirq.Gate) else gate.with_qubits(*on).with_tags("tag"))
    for source in [written, written.to_qasm(), written.to_qasm(version="3.0")]:
        assert_has_matrix(source, written.unitary(qubits[::-1]))
    assert_has_matrix(walked, walked.unitary(qubits[::-1]))


def tket_ops(choices):
    eighth, quarter = choices.randrange(-8, 9) / 4, choices.randrange(-4, 5) / 2
    count, kinds = choices.randint(1, 3), OpType.__members__
    state = choices.choices([False, True], k=count)
    swapping = pytket.Circuit(3).H(0).T(1).SWAP(0, 1).SWAP(1, 2).CX(0, 1)
    swapping.replace_SWAPs()
    written = [
        (kinds[choices.choice(["X", "Y", "Z", "H", "S", "Sdg", "T", "Tdg", "V", "Vdg", "SX"])], [], 1),
        (kinds[choices.choice(["CX", "CY", "CZ", "CH", "CSX", "SWAP", "CV", "CS", "ZZMax", "ECR"])], [], 2),
        (kinds[choices.choice(["CCX", "CSWAP", "BRIDGE"])], [], 3),
        (kinds[choices.choice(["Rx", "Ry", "Rz", "U1"])], [eighth], 1),
        (kinds[choices.choice(["CRx", "CRy", "CRz", "CU1", "XXPhase", "YYPhase", "ZZPhase"])], [quarter], 2),
        (OpType.U3, [eighth, quarter, 0.25], 1),
        (OpType.TK1, [eighth, quarter, 0.25], 1),
    ]
    walked = [
        (kinds[choices.choice(["CnX", "CnY", "CnZ"])], [], count + 2),
        (OpType.PhasedX, [eighth, quarter], 1),
        (CircBox(swapping), None, 3),
        (Unitary3qBox(pytket.Circuit(3).CCX(*choices.sample(range(3), 3)).get_unitary()), None, 3),
        (QControlBox(Op.create(OpType.Rz, 1), count, state), None, count + 1),
        (QControlBox(CircBox(pytket.Circuit(2).CX(0, 1).Y(0).add_phase(1)), count, state), None, count + 2),
    ]
    return choices.choice(written), choices.choice(walked)


@pytest.mark.parametrize("seed", SEEDS)
def test_tket(seed):
    choices, written, walked = random.Random(seed), pytket.Circuit(WIRES), pytket.Circuit(WIRES)
    for _ in range(8):
        for circuit, (op, angles, size) in zip([written, walked], tket_ops(choices), strict=True):
            circuit.add_gate(op, *[angles] * bool(angles), choices.sample(range(WIRES), size))

    def matrix(circuit):
        # tket's simulator overlooks the implicit swaps in a box, which its compiler keeps.
        flat = circuit.copy()
        DecomposeBoxes().apply(flat)
        return Operator(flat.get_unitary()).reverse_qargs().data

    for source in [written, circuit_to_qasm_str(written)]:
        assert_has_matrix(source, matrix(written))
    assert_has_matrix(walked, matrix(walked))


def assert_flips_the_last_wire_if(source, holds):
    circuit = qgimli.read(source)
    for value in range(8):
        bits = [value >> n & 1 for n in range(3)]
        assert circuit.simulate([*bits, 0]) == ([*bits, int(holds(value))], 1), (source, value)


@pytest.mark.parametrize("value", range(8))
def test_conditions_on_a_register(value):
    def in_qiskit(test):
        circuit = QuantumCircuit(QuantumRegister(4), bits)
        circuit.measure(range(3), bits)
        with circuit.if_test(test):
            circuit.x(3)
        return circuit

    def in_cirq(test):
        q = cirq.LineQubit.range(4)
        return cirq.Circuit(cirq.measure(q[2], q[1], q[0], key="c"), cirq.X(q[3]).with_classical_controls(test))

    def in_tket(test):
        circuit = pytket.Circuit(4, 3).Measure(0, 0).Measure(1, 1).Measure(2, 2)
        # tket may list this measurement before the gate, whose test must see the older value.
        return circuit.X(3, condition=test(circuit.get_c_register("c"))).Measure(1, 0).add_barrier([0, 1])

    bits, tket = ClassicalRegister(3, "c"), pytket.Circuit(4, 3).Measure(0, 0).Measure(1, 1).Measure(2, 2)
    tket.X(3, condition_bits=[0, 1, 2], condition_value=value)
    equal = [in_qiskit((bits, value)), in_qiskit(expr.equal(bits, value)), tket]
    equal += [qasm2.dumps(equal[0]), qasm3.dumps(equal[0]), qasm3.dumps(equal[1]), circuit_to_qasm_str(tket)]
    for source in [*equal, in_cirq(sympy.Eq(sympy.Symbol("c"), value))]:
        assert_flips_the_last_wire_if(source, lambda found: found == value)
    for source, holds in [
        (in_qiskit(expr.not_equal(bits, value)), lambda found: found != value),
        (in_qiskit(expr.logic_and(bits[0], expr.logic_not(expr.index(bits, 2)))), lambda found: found & 5 == 1),
        (in_qiskit(expr.logic_or(expr.less(bits, value), bits[2])), lambda found: found < value or found > 3),
        (in_cirq("c"), bool),
        (in_cirq(cirq.SympyCondition(sympy.Symbol("c"))), bool),
        (in_cirq(sympy.Symbol("c") >= value), lambda found: found >= value),
        (in_tket(lambda c: reg_eq(c, value)), lambda found: found == value),
        (in_tket(lambda c: reg_neq(c, value)), lambda found: found != value),
        (in_tket(lambda c: reg_leq(c, value)), lambda found: found <= value),
        (in_tket(lambda c: reg_geq(c, value)), lambda found: found >= value),
        (in_cirq(cirq.BitMaskKeyCondition("c", -1, value, True, 5)), lambda found: found & 5 == value),
    ]:
        assert_flips_the_last_wire_if(source, holds)


def test_a_comparator_is_counted_by_the_stated_rule_however_it_comes(tmp_path):
    circuit = QuantumCircuit(5)
    circuit.mcx([0, 1, 2, 3], 4)
    (tmp_path / "mcx.qasm").write_text(qasm2.dumps(circuit))
    q, tket = cirq.LineQubit.range(5), pytket.Circuit(5).add_gate(OpType.CnX, range(5))
    others = [cirq.Circuit(cirq.X(q[4]).controlled_by(*q[:4])), tket, tmp_path / "mcx.qasm", str(tmp_path / "mcx.qasm")]
    for source in [circuit, qasm2.dumps(circuit), qasm3.dumps(circuit), *others]:
        with pytest.warns(qgimli.Note, match="2n - 3 Toffolis"):
            counts = qgimli.stats(source)
        assert (counts.gates, counts.ccx, counts.qubits) == (5, 5, 7)
        assert qgimli.estimate(key_bits=4, oracle_file=source, basis="toffoli").oracle_gates == 5


class MinusIdentity(cirq.Gate):
    def __init__(self, size):
        self.size = size

    def _num_qubits_(self):
        return self.size

    def _unitary_(self):
        return -numpy.eye(2**self.size)

    def _decompose_(self, qubits):
        return cirq.I.on_each(qubits)


def test_a_control_shows_the_phase_that_a_decomposition_loses():
    circuit = cirq.Circuit(MinusIdentity(3).controlled()(*cirq.LineQubit.range(4)))
    assert [(op.gate, op.wires) for op in qgimli.read(circuit).operations] == [("z", (0,))]


@pytest.mark.parametrize("wires", list(itertools.permutations(range(3))))
def test_a_toffoli_that_is_given_as_a_matrix_counts_as_one(wires):
    matrix = pytket.Circuit(3).CCX(*wires).get_unitary()
    in_qiskit = QuantumCircuit(3).compose(library.UnitaryGate(matrix))
    in_cirq = cirq.Circuit(cirq.MatrixGate(matrix)(*cirq.LineQubit.range(3)))
    for source in [
        in_qiskit,
        qasm2.dumps(in_qiskit),
        in_cirq,
        pytket.Circuit(3).add_gate(Unitary3qBox(matrix), [0, 1, 2]),
    ]:
        assert [op.gate for op in qgimli.read(source).operations] == ["ccx"]


def test_physical_qubits_and_the_names_of_other_toolkits():
    assert_has_matrix(qasm3.loads('include "stdgates.inc"; cx $1,$0;'), Operator(library.CXGate()).reverse_qargs().data)
    for name in ["iswap", "cs", "csdg"]:
        assert_has_matrix(f"qubit[2] q; {name} q[0],q[1];", STANDARD[name].to_matrix())


def test_an_inverted_final_measurement_only_reads_the_result():
    circuit = qgimli.circuit(rounds=1, word=4, swaps=True).to_cirq(swaps=False)
    circuit.append(cirq.measure(*sorted(circuit.all_qubits()), key="state", invert_mask=(True, False, True)))
    assert qgimli.check(circuit).proved


def test_a_conversion_gives_the_results_of_its_source_in_their_order():
    source = QuantumCircuit(3, 5)
    source.x(0)
    source.measure(0, 2)
    with source.if_test((source.clbits[2], 1)):
        source.x(1)
    source.measure([1, 2], [4, 1])
    circuit = qgimli.read(source)
    for converted in [
        qasm2.loads(circuit.export()),
        qasm3.loads(circuit.export("qasm3")),
        circuit.to_qiskit(swaps=False),
    ]:
        (outcome,) = AerSimulator().run(converted, shots=4).result().get_counts()
        assert outcome.replace(" ", "") == "10100"
    assert run(circuit) == 0b10100
    assert cirq.Simulator().run(circuit.to_cirq(swaps=False)).measurements.keys() == {"out_1", "out_2", "out_4"}
    assert set(qgimli.read(circuit.to_pytket(swaps=False)).operations) == set(circuit.operations)


def test_what_cannot_be_read_is_named():
    q = cirq.LineQubit(0)
    for source, cause in [
        (QuantumCircuit(1).compose(library.RZGate(0.3)), "^the angle 0.3 is no multiple"),
        (QuantumCircuit(1).compose(library.RZGate(Parameter("θ"))), "θ, which must be bound"),
        (QuantumCircuit(1).compose(Gate("x", 1, [])), "`x` has no definition"),
        (QuantumCircuit(1).compose(library.PauliEvolutionGate(SparsePauliOp(["X", "Z"]), pi / 2)), "not recognised"),
        (QuantumCircuit(4).compose(library.PauliEvolutionGate(SparsePauliOp(["XIII", "ZIII"]))), "only approximates"),
        (cirq.Circuit(MinusIdentity(9).controlled()(*cirq.LineQubit.range(10))), "MinusIdentity.*cannot be confirmed"),
        (cirq.Circuit(cirq.rz(sympy.Symbol("v"))(q)), "must be bound"),
        (cirq.Circuit(cirq.depolarize(0.1)(q)), "depolarize.*is no gate"),
        (cirq.Circuit(cirq.X(q).with_classical_controls("k")), "`k`, which nothing has measured"),
        (cirq.Circuit(cirq.IdentityGate(1, (3,))(cirq.LineQid(0, 3))), "3 levels"),
        (pytket.Circuit(1).Rz(sympy.Symbol("v"), 0), "must be bound"),
        (pytket.Circuit(1, 1).add_c_setbits([True], [0]), "`SetBits` is not read"),
    ]:
        with pytest.raises(ValueError, match=cause):
            qgimli.read(source)


UNDER_CONTROL = (
    "x y z h s sdg sx sxdg id cx cy cz ch swap cswap ccx ccz rc3x c3x rx ry rz p u1 crx cry crz cp cu1 rxx rzz"
)


@pytest.mark.parametrize("name", UNDER_CONTROL.split())
def test_a_control_shows_the_phase_of_a_standard_gate(name):
    gate = {"rc3x": library.RC3XGate(), "c3x": library.C3XGate()}.get(name) or STANDARD[name]
    gate, angle = (gate.base_class(pi), "(pi)") if gate.params else (gate, "")
    size = gate.num_qubits + 1
    operands = ", ".join(f"q[{wire}]" for wire in range(size))
    for modifier, matrix in [("", gate.to_matrix()), ("inv @", gate.to_matrix().conj().T)]:
        expected = numpy.kron(numpy.eye(len(matrix)), [[1, 0], [0, 0]]) + numpy.kron(matrix, [[0, 0], [0, 1]])
        source = f'OPENQASM 3; include "stdgates.inc"; qubit[{size}] q; ctrl @ {modifier} {name}{angle} {operands};'
        assert_has_matrix(source, expected)
