"""The types of the keywords. `qgimli SUBCOMMAND --help` explains each, and `None` means the default."""

from collections.abc import Iterable
from typing import TypeAlias, TypedDict

Bytes: TypeAlias = bytes | bytearray | memoryview | None
# Only `stats` and `estimate` take several values, and give a row for each.
Ints: TypeAlias = int | Iterable[int] | None
Names: TypeAlias = str | Iterable[str] | None
Magnitude: TypeAlias = float | str | None


class _Rounds(TypedDict, total=False):
    rounds: Ints


class Call(_Rounds, total=False):
    start: Ints
    rotations: Iterable[int] | None
    constant: Ints


class Permute(Call, total=False):
    word: Ints
    inverse: bool | None


class Builder(Call, total=False):
    word: Ints
    design: Names
    block: Ints
    minimize: Names
    scratch: Ints
    basis: Names


class _Variant(Builder, total=False):
    inverse: bool | None
    swaps: bool | None


class RecoverKey(Call, total=False):
    nonce: Bytes
    ad: Bytes
    plaintext: Bytes
    ciphertext: Bytes
    secret: Bytes


class _Circuit(_Variant, RecoverKey, total=False):
    length: int | None
    ad_length: int | None
    digest: Bytes
    compare_bits: int | None
    unknown_bits: int | None
    unknown_from: int | None
    filter_bits: int | None
    phase: bool | None
    oracle: Names


class _Search(_Circuit, total=False):
    iterations: int | None
    inner_iterations: int | None
    inner_bits: int | None


class Export(_Search, total=False):
    layers: bool | None


class Verify(_Search, total=False):
    prove: bool | None
    samples: int | None
    seed: int | None


class Check(_Circuit, total=False):
    circuit: str | None
    prove: bool | None
    samples: int | None
    seed: int | None
    inputs: Iterable[int] | None
    outputs: Iterable[int] | None
    find_wires: bool | None
    msb_first: bool | None
    ignore_claims: bool | None


class Draw(_Variant, total=False):
    piece: str | None
    bit: int | None


class _Table(TypedDict, total=False):
    columns: Names


class Stats(_Search, _Table, total=False):
    pass


class Security(_Rounds, _Table, total=False):
    maxdepth: Magnitude | Iterable[Magnitude]


class Estimate(_Search, Security, total=False):
    diffusion: bool | None
    key_bits: int | None
    oracle_depth: Magnitude
    oracle_width: Magnitude
    oracle_gates: Magnitude
