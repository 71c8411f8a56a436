"""A construction of the user's gets the prices, the savings and the proofs of our own."""

import csv
import io
import json
import pickle
import random

import pytest
from support import bits

import qgimli

pytestmark = pytest.mark.filterwarnings("ignore::qgimli.QgimliWarning")

PLAINTEXT, CIPHERTEXT = random.Random(1).randbytes(64), random.Random(2).randbytes(80)
DATA = {"plaintext": PLAINTEXT, "ciphertext": CIPHERTEXT}
SHALLOW = {"design": "shallow", "block": 1}


def state_search(**keywords):
    """Gimli-Cipher's, up to the end of the ciphertext."""
    b = qgimli.Builder(basis="measured", **keywords)
    state = b.zeros(128) + b.input(256)
    b.xor(state[:128], CIPHERTEXT[:16])
    for start in [16, 32, 48]:
        state = b.gimli(state)
        b.xor(state[:128], PLAINTEXT[start : start + 16])
        if start < 48:
            state = b.require(state[:128], CIPHERTEXT[start : start + 16]) + state[128:]
    return lambda **options: b.oracle(state[:128], CIPHERTEXT[48:64], **options)


@pytest.fixture(scope="module")
def oracle():
    return state_search(design="compact")()


@pytest.mark.parametrize(
    "keywords, within",
    [
        ({"design": "compact"}, 0.1),
        (SHALLOW, 0.1),
        (SHALLOW | {"basis": "folded", "diffusion": True}, 0.1),
        (SHALLOW | {"oracle": "narrow"}, 0.1),
        (SHALLOW | {"filter_bits": 16, "diffusion": True, "minimize": "depth"}, 0.5),
    ],
)
def test_a_state_search_by_hand_costs_what_ours_does(oracle, keywords, within):
    theirs, ours = qgimli.estimate(oracle, **keywords), qgimli.estimate("state-search", **DATA, **keywords)
    assert len(theirs) == len(ours) == 4
    for their_row, our_row in zip(theirs, ours, strict=True):
        assert their_row.keys() == our_row.keys()
        assert their_row.log2_gates == pytest.approx(our_row.log2_gates, abs=within)
        assert their_row.success == pytest.approx(our_row.success, abs=0.01)


def test_a_builder_gives_the_very_oracles_that_were_priced():
    finish = state_search(rounds=4, **SHALLOW)
    for keywords in [{}, {"oracle": "narrow"}]:
        row = qgimli.estimate(finish(), maxdepth=2**40, **keywords)[0]
        priced = finish(compare_bits=row.compared_bits, **keywords)
        assert (priced.resources.gates, priced.qubits) == (row.oracle_gates, row.oracle_width)
        assert qgimli.check(priced).proved and pickle.loads(pickle.dumps(priced)) == priced and row.success is None
    row, priced = qgimli.estimate(finish(), filter_bits=8, maxdepth=None)[0], finish(filter_bits=8)
    assert priced.resources.gates == row.filter_gates
    assert qgimli.check(priced).proved and qgimli.check(priced.export("json")).proved


def test_narrow_takes_thirty_calls():
    b = qgimli.Builder(basis="measured", **SHALLOW)
    state = b.input(128) + b.zeros(256)
    for _ in range(30):
        state = b.gimli(state)
    narrow = b.oracle(state[:160], bytes(20), oracle="narrow")
    assert narrow.qubits < 30_000 and narrow.resources.t > 29 * 34_560
    b.toffoli(state[:1], state[1:2], state[2:3])
    with pytest.raises(ValueError, match="narrow.*no toffoli"):
        b.oracle(state[:160], bytes(20), oracle="narrow")


def test_named_circuits_make_one_table(oracle):
    named = {"mine & <ours>": oracle, "=ours": ("state-search", {"design": "compact", "rounds": 2})}
    report = qgimli.estimate(named, maxdepth=[None, 2**40])
    assert [row.name for row in report] == ["mine & <ours>"] * 2 + ["=ours"] * 2
    assert report[1].log2_gates == qgimli.estimate(oracle, maxdepth=2**40).log2_gates
    assert "mine \\& " in report.latex and "mine &amp; &lt;ours&gt;" in report.html and "AES" not in report.text
    assert [row[0] for row in csv.reader(io.StringIO(report.csv))][::2] == ["name", "mine & <ours>", "'=ours"]
    counts = qgimli.stats({"a": oracle, "b": "qreg q[1]; t q;"})
    assert [(row.name, row.t) for row in counts] == [("a", oracle.resources.t), ("b", 1)]


@pytest.mark.parametrize("columns", [["name", "t", "rounds"], ["t", "rounds"]])
def test_columns_are_chosen_from_the_whole_table(columns):
    named = {"file": "qreg q[1]; t q;", "ours": ("permutation", {"rounds": 1})}
    assert qgimli.stats(named, columns=columns).csv.split() == ["name,t,rounds", "file,1,", "ours,0,1"]


def test_an_error_names_the_entry_at_fault(oracle):
    with pytest.raises(ValueError, match="is no oracle.*in the entry `second`"):
        qgimli.estimate({"first": oracle, "second": qgimli.circuit(rounds=1)}, maxdepth=2**40)


def test_a_secret_must_be_marked():
    key = bytes(range(16))
    digest = qgimli.permute(key + bytes(32), rounds=2)[:20]
    b = qgimli.Builder(rounds=2)
    state = b.gimli(b.input(128) + b.zeros(256))
    assert qgimli.check(b.oracle(state[:160], digest), secret=key).proved
    finding = qgimli.check(b.oracle(state[:160], digest[::-1]), secret=key)
    assert finding.verdict == "differs" and bytes(finding.found) == digest
    with pytest.raises(ValueError, match="has 15 bytes, but needs 16"):
        qgimli.check(b.oracle(state[:160], digest), secret=key[1:])


def test_the_json_export_holds_the_calls():
    b = qgimli.Builder(rounds=2, word=4, basis="measured")
    ours = b.circuit(b.gimli(b.input(40) + b.zeros(8)))
    file = ours.export("json")
    assert "input 40, zeros 8, gimli" in str(qgimli.check(file))
    read = qgimli.read(file)
    assert all(qgimli.check(form).proved for form in [file, read.export("qasm2"), read.export("json")])
    assert all("wires from: header" in qgimli.check(form).text for form in [ours, file])
    assert qgimli.check(json.dumps(json.loads(file) | {"outputs": []})).verdict == "undecided"
    assert qgimli.check(ours.export("qasm3"), against=file).proved
    assert qgimli.check(ours.export("qasm3") + "z q[0];", against=file).verdict == "differs"
    moved = qgimli.check(ours.export("qasm3") + "swap q[0], q[1];", against=file).reason
    assert moved.endswith("accept other wires than those of `against` with `find_wires`")
    for key, value in [("calls", [{"input": 70_000}]), ("finish", {"query": {"outputs": [0, 0]}}), ("version", 2)]:
        damaged = json.loads(file)
        damaged["calls"][key] = value
        assert qgimli.check(json.dumps(damaged)).verdict == "undecided"


def costs(b, outputs):
    circuit = b.circuit(outputs)
    assert qgimli.check(circuit).proved and qgimli.check(circuit.inverse()).proved
    return circuit.resources.t, circuit.qubits, len(circuit.dirty_after)


def test_an_sp_box_has_ninety_ands():
    b = qgimli.Builder(basis="measured")
    assert costs(b, b.sp_box(b.input(96)))[0] == 360


def test_stats_counts_the_ands_of_a_construction():
    counts = {}
    for basis in ["toffoli", "folded", "measured"]:
        b = qgimli.Builder(design="compact", basis=basis)
        counts[basis] = qgimli.stats(b.circuit(b.gimli(b.input(384), rounds=2)))
    assert [row.ands for row in counts.values()] == [None, None, counts["toffoli"].ccx]


def test_an_or_is_cleared_by_measurement():
    b = qgimli.Builder(basis="measured")
    x, product = b.input(3), b.zeros(1)
    for is_used in [True, False]:
        b.xor(x[:2], [1, 1])
        b.toffoli(product, x[:1], x[1:2])
        b.xor(x[:2], [1, 1])
        if is_used:
            b.xor(x[2:], product)
    assert costs(b, x) == (4, 4, 0)


def test_gidneys_adder():
    b = qgimli.Builder(basis="measured")
    x, y = ([[wire] for wire in b.input(32)] for _ in range(2))
    carry = [None, *([wire] for wire in b.zeros(31))]
    for i in range(31):
        if i:
            b.xor(x[i] + y[i], carry[i] * 2)
        b.toffoli(carry[i + 1], x[i], y[i])
        if i:
            b.xor(carry[i + 1], carry[i])
    b.xor(y[31], carry[31])
    b.xor(y[31], x[31])
    for i in reversed(range(31)):
        if i:
            b.xor(carry[i + 1], carry[i])
        b.toffoli(carry[i + 1], x[i], y[i])
        if i:
            b.xor(x[i], carry[i])
        b.xor(y[i], x[i])
    outputs = [wire for [wire] in x + y]
    assert costs(b, outputs) == (124, 95, 0)
    assert b.circuit(outputs).simulate(bits([0xDEADBEEF, 0x12345679], 32))[0] == bits([0xDEADBEEF, 0xF0E21568], 32)


def test_clean_wires_serve_again():
    gate = qgimli.read("OPENQASM 3; qubit[6] q; ctrl(5) @ x q[0],q[1],q[2],q[3],q[4],q[5];")
    b = qgimli.Builder()
    x = b.input(6)
    for _ in range(100):
        x = b.place(gate, x)
    assert costs(b, x)[1:] == (9, 0)

    b = qgimli.Builder(basis="measured")
    x = b.input(12)
    for _ in range(4):
        products = b.zeros(4)
        b.toffoli(products, x[:4], x[4:8])
        b.xor(x[8:], products)
        b.toffoli(products, x[:4], x[4:8])
        x = x[4:] + x[:4]
    assert costs(b, x) == (64, 16, 0)


def test_gimli_of_a_constant_is_a_constant():
    b = qgimli.Builder(design="shallow", basis="measured")
    x, state = b.input(1), b.gimli(b.zeros(384))
    assert costs(b, x + state) == (0, 385, 0)
    assert b.circuit(state).simulate([0])[0] == bits(qgimli.permute([0] * 12), 32)


def test_an_oracle_that_would_not_fit_in_memory_is_refused():
    b = qgimli.Builder(design="compact", basis="measured")
    state = b.input(384)
    for _ in range(280):
        state = b.gimli(state)
    with pytest.raises(ValueError, match="at most 1400000"):
        b.oracle(state, bytes(48))


def test_a_shortened_oracle_still_depends_on_every_input():
    b = qgimli.Builder(design="compact", rounds=2)
    early, late = b.input(64), b.input(64)
    state = b.gimli(early + b.zeros(320))
    b.xor(state[200:264], late)
    assert [row.compared_bits for row in qgimli.estimate(b.oracle(state, bytes(48)))] == [264] * 4


def test_the_secret_of_our_own_oracle_must_be_marked_too():
    message = b"Gimli"
    hashing = qgimli.circuit("hash", length=5, rounds=2)
    digest = hashing.simulate(bits(message, 8))[0]
    digest = bytes(sum(bit << n for n, bit in enumerate(digest[start : start + 8])) for start in range(0, 256, 8))
    oracle = qgimli.circuit("preimage", length=5, digest=digest, rounds=2)
    assert [qgimli.check(oracle, secret=secret).verdict for secret in [message, message[::-1]]] == ["equal", "differs"]
