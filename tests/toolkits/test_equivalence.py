"""MQT QCEC compares lowerings with the Toffoli circuit as unitaries, so phases count."""

import re

import pytest
from mqt import qcec
from support import export


@pytest.fixture
def equivalence(tmp_path):
    def check(*sources):
        files = [tmp_path / "first.qasm", tmp_path / "second.qasm"]
        for file, source in zip(files, sources, strict=True):
            file.write_text(source)
        return qcec.verify(*map(str, files), method="alternating", timeout=60).equivalence.name

    return check


def first_column(flags):
    """One SP-box of 4-bit words. With all four, reordered gates are too much for QCEC."""
    names = {f"q[{16 * row + i}]": f"q[{4 * row + i}]" for row in range(3) for i in range(4)}
    head, body = export(f"--rounds 1 --word 4 {flags}").split("qreg q[48];\n")
    gates = [line for line in body.splitlines() if any(wire in line for wire in names)]
    return head + "qreg q[12];\n" + re.sub(r"q\[\d+]", lambda wire: names[wire[0]], "\n".join(gates))


def with_one_t_inverted(source):
    return source.replace("\nt q", "\ntdg q", 1)


def test_a_whole_variant_equals_its_lowering(equivalence):
    toffoli, lowered = (export(f"--rounds 1 --word 3 --basis {basis}") for basis in ["toffoli", "textbook"])
    assert equivalence(toffoli, lowered) == "equivalent"
    assert equivalence(toffoli, with_one_t_inverted(lowered)) == "not_equivalent"


@pytest.mark.parametrize("basis", ["textbook", "folded"])
@pytest.mark.parametrize("design", ["paper", "compact"])
def test_each_sp_box_equals_the_papers(design, basis, equivalence):
    paper, lowered = first_column(""), first_column(f"--design {design} --basis {basis}")
    assert equivalence(paper, lowered) == "equivalent"
    assert equivalence(paper, with_one_t_inverted(lowered)) == "not_equivalent"
