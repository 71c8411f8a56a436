"""States in every form."""

import array
import ctypes

import numpy
import pytest
from support import PUBLISHED_INPUT, PUBLISHED_OUTPUT, gimli

import qgimli

FORMS = {
    "one list": lambda words: words,
    "lists": lambda words: [words] * 3,
    "bytes": lambda words: b"".join(word.to_bytes(4, "little") for word in words * 2),
    "array": lambda words: array.array("I", words * 2),
    "memoryview": lambda words: memoryview(array.array("Q", words)),
    "uint32": lambda words: numpy.array([words] * 9000, "u4"),
    "int64": lambda words: numpy.array(words),
    "three axes": lambda words: numpy.array([[words] * 2] * 3, "u8"),
    "strided": lambda words: numpy.array([words] * 5, "u4", order="F")[::2],
    "no states": lambda words: numpy.empty((0, 12), "u4"),
    "no lists": lambda words: [],
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_results_come_in_the_form_given(form):
    for function in [qgimli.permute, qgimli.circuit(design="shallow").run]:
        given = form(PUBLISHED_INPUT)
        found, expected = function(given), form(PUBLISHED_OUTPUT)
        assert type(found) is type(expected) and numpy.array_equal(found, expected)
        assert numpy.array_equal(given, form(PUBLISHED_INPUT))
    assert numpy.array_equal(qgimli.permute(form(PUBLISHED_OUTPUT), inverse=True), form(PUBLISHED_INPUT))


def test_other_byte_orders_and_buffers():
    assert qgimli.permute(numpy.array(PUBLISHED_INPUT, ">u4")).tolist() == PUBLISHED_OUTPUT
    assert qgimli.permute((ctypes.c_uint32 * 12)(*PUBLISHED_INPUT)).tolist() == PUBLISHED_OUTPUT


@pytest.mark.parametrize("word", [2, 8, 13, 32, 33, 64])
def test_variants_follow_the_definition(word):
    variant = {"rounds": 5, "start": 9, "word": word, "rotations": (1, 0), "constant": 2}
    states = numpy.random.default_rng(word).integers(2**word, size=(3000, 12), dtype=numpy.min_scalar_type(2**word - 1))
    expected = [gimli(state, variant | {"constant": "2"}) for state in states.tolist()]
    assert qgimli.permute(states, **variant).tolist() == qgimli.permute(states.tolist(), **variant) == expected
    assert qgimli.permute(expected, **variant, inverse=True) == states.tolist()
    assert qgimli.circuit(**variant, basis="measured").run(states[:3]).tolist() == expected[:3]


@pytest.mark.parametrize(
    ("states", "error"),
    [
        *(([word] * 12, ValueError) for word in [-1, 2**32, 10**5000]),
        *(([word] * 12, TypeError) for word in [1.0, True, None]),
        ([0] * 11, ValueError),
        ([0] * 24, ValueError),
        ([[0] * 11, [0] * 13], ValueError),
        ([[0] * 12, 0], TypeError),
        ("0" * 12, TypeError),
        (None, TypeError),
        (bytes(47), ValueError),
        (numpy.zeros((12, 4), "u4"), ValueError),
        (numpy.array(1), ValueError),
        (numpy.full(12, -1), ValueError),
        (numpy.full(12, 2**32), ValueError),
        *((numpy.zeros(12, dtype), TypeError) for dtype in ["f4", "?", "u2", "i4", "O"]),
        (array.array("d", [0] * 12), TypeError),
    ],
    ids=lambda _: "",
)
def test_bad_states_are_refused(states, error):
    for function in [qgimli.permute, qgimli.circuit(rounds=1).run]:
        with pytest.raises(error, match="`states`"):
            function(states)
