"""The command, and Gimli written from its definition."""

import json
import random
import struct
import subprocess

DESIGNS = ["paper", "compact", "shallow --block 2", "shallow --block 1"]
BASES = ["toffoli", "textbook", "folded", "measured"]
PUBLISHED_INPUT = [(i**3 + i * 0x9E3779B9) % 2**32 for i in range(12)]
PUBLISHED_OUTPUT = [
    *(0xBA11C85A, 0x91BAD119, 0x380CE880, 0xD24C2C68, 0x3ECEFFEA, 0x277A921C),
    *(0x4F73A0BD, 0xDA5A9CD8, 0x84B673F0, 0x34E52FF7, 0x9E2BEF49, 0xF41BB8D6),
]


def qgimli(line):
    return subprocess.run(["qgimli", *line.split()], capture_output=True, encoding="utf-8", check=True).stdout


def export(flags, format="qasm2"):
    return qgimli(f"export --format {format} {flags}")


def stats(flags):
    return json.loads(qgimli(f"stats --json {flags}"))


def layout(flags):
    return json.loads(export(flags, "json"))


def gimli(state, parameters):
    word, (x_by, y_by) = parameters["word"], parameters["rotations"]
    mask, s = (1 << word) - 1, list(state)
    for r in range(parameters["start"], parameters["start"] - parameters["rounds"], -1):
        for j in range(4):
            x = (s[j] << x_by | s[j] >> (word - x_by)) & mask
            y = (s[4 + j] << y_by | s[4 + j] >> (word - y_by)) & mask
            z = s[8 + j]
            s[8 + j] = (x ^ z << 1 ^ (y & z) << 2) & mask
            s[4 + j] = (x ^ y ^ (x | z) << 1) & mask
            s[j] = (y ^ z ^ (x & y) << 3) & mask
        if r % 4 == 0:
            s[:4] = (s[1] ^ int(parameters["constant"], 16) ^ r) & mask, s[0], s[3], s[2]
        if r % 4 == 2:
            s[:4] = s[2], s[3], s[0], s[1]
    return s


def permuted(state, rounds):
    """On 48 bytes."""
    parameters = {"word": 32, "rotations": (24, 9), "constant": "9e377900", "start": rounds, "rounds": rounds}
    return bytearray(struct.pack("<12I", *gimli(struct.unpack("<12I", state), parameters)))


def bits(state, word):
    return [value >> i & 1 for value in state for i in range(word)]


def random_case(parameters):
    """The bits of a seeded input, and of its output."""
    generator = random.Random(1)
    state = [generator.getrandbits(parameters["word"]) for _ in range(12)]
    return bits(state, parameters["word"]), bits(gimli(state, parameters), parameters["word"])
