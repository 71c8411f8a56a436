//! Every flag, once. The command's arguments and Python's keywords are made from this table.

use qgimli_core::Basis;

use super::value::Choice;
use super::value::Takes::{
    self, Count, Hex, Limits, Magnitude, Name, Names, Numbers, Switch, Text,
};
use crate::permutation::arguments::suggestion;
use Task::{Check, Draw, Estimate, Export, RecoverKey, Run, Security, Stats, Verify};

/// What a request is for, which decides the flags that it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Task {
    /// [`Request::stats`](super::Request::stats).
    Stats,
    /// [`Request::program`](super::Request::program).
    Export,
    /// [`Request::runner`](super::Request::runner).
    Run,
    /// [`Request::verify`](super::Request::verify).
    Verify,
    /// [`Request::draw`](super::Request::draw).
    Draw,
    /// [`Request::estimate`](super::Request::estimate).
    Estimate,
    /// [`Request::recover_key`](super::Request::recover_key).
    RecoverKey,
    /// [`Request::security`](super::Request::security).
    Security,
    /// [`Request::check`](super::Request::check).
    Check,
}

impl Task {
    /// Every task, in the order of their numbers.
    pub const ALL: &'static [Self] =
        &[Stats, Export, Run, Verify, Draw, Estimate, RecoverKey, Security, Check];

    /// " (did you mean `x`?)" if a flag's name is close to this one.
    #[doc(hidden)]
    pub fn suggestion(self, name: &str) -> String {
        suggestion(name, self.flags().map(|flag| flag.name))
    }

    /// The flags that the task takes.
    pub fn flags(self) -> impl Iterator<Item = &'static Flag> {
        FLAGS.iter().filter(move |flag| flag.tasks.contains(&self))
    }
}

/// One flag of the command, which is also a keyword in Python.
#[derive(Debug)]
#[non_exhaustive]
pub struct Flag {
    /// Without the leading dashes.
    pub name: &'static str,
    /// One line for `--help`.
    pub help: &'static str,
    #[doc(hidden)]
    pub takes: Takes,
    #[doc(hidden)]
    pub placeholder: &'static str,
    #[doc(hidden)]
    pub heading: &'static str,
    tasks: &'static [Task],
}

impl Flag {
    pub(super) fn named(name: &str) -> Option<&'static Self> {
        FLAGS.iter().find(|flag| flag.name == name)
    }
}

pub(super) const VARIANT: &str = "Variant";
pub(super) const CIRCUIT: &str = "Circuit";
pub(super) const FOREIGN: &str = "Anyone's oracle (give all four, or --key-bits and --oracle-file)";
const OWN: &str = "Options";

const WITH_VARIANT: &[Task] = &[Stats, Export, Run, Verify, Draw, Estimate, Check];
const WITH_CIRCUIT: &[Task] = &[Stats, Export, Verify, Estimate];

const fn flag(
    (heading, tasks): (&'static str, &'static [Task]),
    name: &'static str,
    (takes, placeholder): (Takes, &'static str),
    help: &'static str,
) -> Flag {
    Flag { name, help, takes, placeholder, heading, tasks }
}

const OF_VARIANT: (&str, &[Task]) = (VARIANT, WITH_VARIANT);
const OF_FUNCTION: (&str, &[Task]) =
    (VARIANT, &[Stats, Export, Run, Verify, Draw, Estimate, RecoverKey, Check]);
const OF_CIRCUIT: (&str, &[Task]) = (CIRCUIT, WITH_CIRCUIT);
const OF_DATA: (&str, &[Task]) = (CIRCUIT, &[Stats, Export, Verify, Estimate, RecoverKey]);
const OF_FOREIGN: (&str, &[Task]) = (FOREIGN, &[Estimate]);

#[rustfmt::skip]
static FLAGS: &[Flag] = &[
    flag((OWN, &[Verify]), "samples", (Count, "N"), "Random inputs to try [default: 1000000 for the permutation, else 10000]"),
    flag((OWN, &[Check]), "samples", (Count, "N"), "Random inputs to try, at least 64 [default: 65536; 128 in Clifford+T]"),
    flag((OWN, &[Check]), "inputs", (Numbers, "WIRES"), "The wire of each input bit, as in 128-383,0-127 [default: the first wires]"),
    flag((OWN, &[Check]), "msb-first", (Switch, ""), "Each word of the input starts with its most significant bit, as in the paper"),
    flag((OWN, &[Verify, Check]), "seed", (Count, "N"), "Seed of the random inputs [default: 0]"),
    flag((OWN, &[Draw]), "piece", (Name(pieces), "PIECE"), "What to draw [default: all; tk with --bit]"),
    flag((OWN, &[Draw]), "bit", (Count, "K"), "The k of T_k; 0 is the most significant bit [default: 0]"),
    flag((OWN, &[Estimate, Security]), "maxdepth", (Limits, "DEPTH"), "Depth limits, each a number, 2^N or none [default: none,2^40,2^64,2^96]"),

    flag(OF_FOREIGN, "key-bits", (Count, "K"), "Bits to search"),
    flag(OF_FOREIGN, "oracle-depth", (Magnitude, "D"), "Depth of one oracle call"),
    flag(OF_FOREIGN, "oracle-width", (Magnitude, "W"), "Its qubits"),
    flag(OF_FOREIGN, "oracle-gates", (Magnitude, "G"), "Its gates"),

    flag((VARIANT, Task::ALL), "rounds", (Numbers, "N"), "Rounds, 1 to 255 [default: 24]"),
    flag(OF_FUNCTION, "start", (Numbers, "N"), "The first round's number, from --rounds to 255 [default: --rounds]"),
    flag(OF_VARIANT, "word", (Numbers, "BITS"), "Word length in bits, 2 to 64 [default: 32]"),
    flag(OF_FUNCTION, "rotations", (Numbers, "X,Y"), "Left rotations of x and y [default: 24,9, scaled to the word]"),
    flag(OF_FUNCTION, "constant", (Numbers, "N"), "Round constant [default: 0x9e377900, scaled to the word]"),
    flag(OF_VARIANT, "design", (Text, "NAME"), "paper, compact (fewest gates) or shallow (least depth, with ancillas) [default: paper]"),
    flag(OF_VARIANT, "block", (Numbers, "BITS"), "Block length of shallow: smaller is shallower and wider [default: a quarter word]"),
    flag(OF_VARIANT, "minimize", (Text, "FIGURE"), "gates, depth or toffoli_depth (T-depth in Clifford+T); not for paper [default: gates]"),
    flag(OF_VARIANT, "inverse", (Switch, ""), "Undo the permutation: the same gates backwards, with the input at the labels"),
    flag(OF_VARIANT, "swaps", (Switch, ""), "Add swaps, so that output bit n is on wire n"),
    flag(OF_VARIANT, "basis", (Names(bases), "NAME"), "The gate set [default: toffoli; measured for estimate]"),

    flag(OF_CIRCUIT, "circuit", (Name(circuits), "NAME"), "What to build [default: permutation; key-search and preimage for estimate]"),
    flag(OF_CIRCUIT, "length", (Count, "BYTES"), "Bytes of message or plaintext; with associated data at most 2048"),
    flag(OF_CIRCUIT, "ad-length", (Count, "BYTES"), "Bytes of associated data [default: 0]"),
    flag(OF_DATA, "nonce", (Hex, "HEX"), "The nonce, 16 bytes"),
    flag(OF_DATA, "ad", (Hex, "HEX"), "The associated data [default: none]"),
    flag(OF_DATA, "plaintext", (Hex, "HEX"), "The known plaintext"),
    flag(OF_DATA, "ciphertext", (Hex, "HEX"), "Its ciphertext, then the 16-byte tag"),
    flag(OF_CIRCUIT, "digest", (Hex, "HEX"), "The digest, 32 bytes"),
    flag(OF_CIRCUIT, "compare-bits", (Count, "N"), "Compare only the first N bits [default: all]"),
    flag(OF_DATA, "secret", (Hex, "HEX"), "The key, capacity or message; its unknown bits are ignored, except by verify"),
    flag(OF_CIRCUIT, "unknown-bits", (Count, "N"), "Search only N bits, and take the others from --secret"),
    flag(OF_CIRCUIT, "unknown-from", (Count, "BIT"), "The first unknown bit; bit 0 is the lowest of the first byte [default: 0]"),
    flag(OF_CIRCUIT, "iterations", (Count, "N"), "Grover iterations [default: the best number for one solution]"),
    flag(OF_CIRCUIT, "filter-bits", (Count, "F"), "Search with two oracles, whose filter compares F bits; on an oracle, the filter alone"),
    flag(OF_CIRCUIT, "inner-iterations", (Count, "N"), "Iterations with the filter [default: the cheapest number]"),
    flag(OF_CIRCUIT, "phase", (Switch, ""), "Give a match the sign -1, with no flag wire"),
    flag(OF_CIRCUIT, "oracle", (Names(styles), "STYLE"), "How the oracle is built [default: tuned]"),
];

fn bases() -> Vec<Choice> {
    Basis::ALL.iter().map(|basis| (basis.name(), "")).collect()
}

fn circuits() -> Vec<Choice> {
    vec![
        ("permutation", "Gimli itself"),
        ("hash", "Gimli-Hash of --length bytes"),
        ("cipher", "Gimli-Cipher on --length and --ad-length bytes"),
        ("key-search", "The oracle for --nonce, --ad, --plaintext and --ciphertext"),
        ("state-search", "The oracle for the capacity behind --plaintext and --ciphertext"),
        ("preimage", "The oracle for --length and --digest"),
        ("grover", "A whole search with the oracle that the data fits"),
    ]
}

fn styles() -> Vec<Choice> {
    vec![
        (
            "tuned",
            "With constants folded, dead gates dropped, a comparison tree and cheap Toffolis",
        ),
        ("plain", "Compute, compare, uncompute, to measure those savings against"),
    ]
}

fn pieces() -> Vec<Choice> {
    vec![
        ("tk", "The gates that update one bit of an SP-box"),
        ("sp-box", "One SP-box"),
        ("all", "The whole variant"),
    ]
}
