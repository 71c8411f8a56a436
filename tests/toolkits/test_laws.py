"""The two laws of `check` for the toolkits' objects. `QGIMLI_EFFORT=10` runs ten times the cases."""

import json
import os
import random
from functools import cache

import cirq
import pytest

import qgimli

pytestmark = pytest.mark.filterwarnings("ignore::qgimli.QgimliWarning")

SEEDS = range(120 * int(os.environ.get("QGIMLI_EFFORT", "1")))
TOOLKITS = ["qiskit", "cirq", "pytket"]
SPEC = ["function", "variant", "inputs", "clean_before", "dirty_before", "outputs", "clean"]
ALL = 2**64 - 1


@cache
def subjects():
    """Each circuit of ours, with the keywords that name its function."""
    small = {"rounds": 1, "start": 4, "word": 3}
    search = {"circuit": "state-search", "rounds": 1, "unknown_bits": 6}
    functions = [
        small,
        small | {"swaps": True},
        small | {"inverse": True},
        {"circuit": "hash", "length": 1, "rounds": 1},
    ]
    functions += [search | {"compare_bits": 3}, search | {"filter_bits": 2, "phase": True}]
    b = qgimli.Builder(**small, design="compact")
    state = b.gimli(b.input(36))
    built = [b.circuit(state), b.circuit(state).inverse(), b.query(state[:5]), b.oracle(state[:2], [1, 0])]
    named = [(qgimli.circuit(**function, design="compact"), function) for function in functions]
    return named + [(circuit, {"against": circuit}) for circuit in built]


def case(seed):
    """A right or wrong circuit of ours as text, perhaps routed, and a question."""
    choose = random.Random(seed)
    ours, function = choose.choice(subjects())
    a, b = choose.sample(range(ours.qubits), 2)
    fault = choose.choice(["", "", "", f"cx q[{a}],q[{b}];", f"z q[{a}];", f"swap q[{a}],q[{b}];"])
    text = ours.export("qasm3") + fault
    if choose.random() < 0.3:
        after = list(range(ours.qubits))
        after[a], after[b] = b, a
        text += f"swap q[{a}],q[{b}];\n// i {' '.join(map(str, sorted(after)))}\n// o {' '.join(map(str, after))}\n"
    more = [{}, {}, {}, {"find_wires": True}, {"ignore_claims": True}, {"inputs": ours.inputs}]
    return choose, ours, text, choose.choice([function, function, function, {}]) | choose.choice(more) | {"samples": 64}


def answer(source, question):
    """The finding, and its verdict with the spec that it prints. An error is an answer too."""
    try:
        finding = qgimli.check(source, **question)
    except ValueError:
        return None, None
    return finding, [finding.verdict, *(getattr(finding, key) for key in SPEC)]


def run(circuit, inputs, values):
    """All wires and the sign, for 64 inputs side by side."""
    wires, sign = [0] * circuit.qubits, 0
    for wire, value in zip(inputs, values, strict=True):
        wires[wire] = value
    for gate, (*controls, last), *_ in circuit.operations:
        product = ALL
        for control in controls:
            product &= wires[control]
        if gate == "swap":
            wires[controls[0]], wires[last] = wires[last], wires[controls[0]]
        elif gate.endswith("z"):
            sign ^= product & wires[last]
        else:
            wires[last] ^= product
    return wires, sign


def holds(ours, theirs, finding):
    """Takes the printed spec and runs the gates. Other tests compare our circuits with their definitions."""
    values = [random.Random(bit).getrandbits(64) for bit in range(len(ours.inputs))]
    (expected, sign), (found, found_sign) = run(ours, ours.inputs, values), run(theirs, finding.inputs, values)
    are_right = [found[wire] for wire in finding.outputs] == [expected[wire] for wire in ours.outputs]
    return are_right and not any(found[wire] for wire in finding.clean) and found_sign in (sign, sign ^ ALL)


def with_metadata(circuit, toolkit, change):
    theirs = getattr(circuit, f"to_{toolkit}")(swaps=False)
    if toolkit == "qiskit":
        theirs.metadata = change(theirs.metadata)
    elif toolkit == "pytket":
        theirs.name = json.dumps(change(json.loads(theirs.name)))
    else:
        theirs = cirq.Circuit(theirs.moments, tags=list(change(dict(theirs.tags)).items()))
    return theirs


def test_a_conversion_gets_the_verdict_of_its_source():
    verdicts = []
    for seed in SEEDS:
        choose, _, text, question = case(seed)
        share = choose.choice([0, 0, 0.1, 1])
        lines = [line for line in text.splitlines() if not line.startswith("//") or choose.random() >= share]
        source = qgimli.read("\n".join(lines))
        _, expected = answer(source, question)
        verdicts.append(expected and expected[0])
        theirs = with_metadata(source, TOOLKITS[seed % 3], lambda metadata: metadata)
        assert answer(theirs, question)[1] == expected, seed
    assert all(verdicts.count(verdict) > len(SEEDS) / 20 for verdict in ["equal", "differs", "undecided"])


def test_damaged_metadata_gives_equal_only_for_a_true_spec_that_it_did_not_change():
    equal = 0
    for seed in SEEDS:
        choose, ours, text, question = case(seed)
        source, toolkit = qgimli.read(text), TOOLKITS[seed % 3]

        def damage(metadata, choose=choose):
            damaged = dict(metadata)
            for key in choose.sample(sorted(metadata), choose.choice([1, 1, 2, 6])):
                value = damaged.pop(key)
                shortened = {key: value[:-1]} if isinstance(value, list | tuple) else {}
                damaged |= choose.choice([{}, {f"{key}x": value}, {key: "x"}, shortened])
            return damaged

        finding, found = answer(with_metadata(source, toolkit, damage), question)
        if finding:
            equal += 1
            assert holds(ours, source, finding), seed
            bare = with_metadata(source, toolkit, lambda _: {})
            assert found in (answer(source, question)[1], answer(bare, question)[1]), seed
    assert len(SEEDS) / 20 < equal < len(SEEDS) / 2
