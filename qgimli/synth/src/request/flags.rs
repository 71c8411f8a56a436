//! Every flag, once. The command's arguments and Python's keywords are made from this table.

use qgimli_core::Basis;
use qgimli_core::export::Kind;

use super::value::{Argument, Field, Named, Takes};
use crate::program::about::Known;
use crate::search::Search;
use Task::{Check, Draw, Estimate, Export, RecoverKey, Run, Security, Stats, Verify};
use qgimli_generator::text::suggestion;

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
    pub(super) scope: Scope,
    store: fn(&mut Flags, &str) -> Result<(), String>,
    is_set: fn(&Flags) -> bool,
}

impl Flag {
    /// Says what is wrong with a text, if anything.
    #[doc(hidden)]
    pub fn check(&self, text: &str) -> Result<(), String> {
        self.store(&mut Flags::default(), text)
    }

    pub(super) fn store(&self, flags: &mut Flags, text: &str) -> Result<(), String> {
        (self.store)(flags, text)
    }

    pub(super) fn is_set(&self, flags: &Flags) -> bool {
        (self.is_set)(flags)
    }
}

/// Where a flag stands in `--help`.
#[derive(Clone, Copy)]
pub(super) enum Group {
    Own,
    External,
    Variant,
    Circuit,
}

impl Group {
    pub const fn heading(self) -> &'static str {
        match self {
            Self::Own => "Options",
            Self::External => "Anyone's oracle (give all four, or --oracle-file)",
            Self::Variant => "Variant",
            Self::Circuit => "Circuit",
        }
    }
}

/// The circuits that a flag has a meaning for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Scope {
    Always,
    Data(&'static [Kind]),
    Searches,
    WholeSearch,
    /// A whole search, whether it is built or priced.
    WholeOrPriced,
}

type Place = (Group, &'static [Task], Scope);

const fn own(tasks: &'static [Task]) -> Place {
    (Group::Own, tasks, Scope::Always)
}

const fn circuit(scope: Scope) -> Place {
    (Group::Circuit, &[Stats, Export, Verify, Estimate, Check], scope)
}

const fn data(scope: Scope) -> Place {
    (Group::Circuit, &[Stats, Export, Verify, Estimate, RecoverKey, Check], scope)
}

const fn whole(scope: Scope) -> Place {
    (Group::Circuit, &[Stats, Export, Verify, Estimate], scope)
}

const VARIANT: Place =
    (Group::Variant, &[Stats, Export, Run, Verify, Draw, Estimate, Check], Scope::Always);
const FUNCTION: Place = (
    Group::Variant,
    &[Stats, Export, Run, Verify, Draw, Estimate, RecoverKey, Check],
    Scope::Always,
);
const EXTERNAL: Place = (Group::External, &[Estimate], Scope::Always);
const SEARCH: Place = circuit(Scope::Searches);
const OF_KEY: Place = data(Scope::Data(&[Kind::KeySearch]));
const OF_TEXT: Place = data(Scope::Data(&[Kind::KeySearch, Kind::StateSearch]));

const fn takes<T: Field>(_: fn(&Flags) -> &T) -> Takes {
    T::TAKES
}

/// A row has a flag's place, name, field, placeholder and help. A field with a type is a new one.
macro_rules! flags {
    ($($place:expr, $name:literal, $field:ident $(.$part:ident)? $(: $type:ty)?, $value:literal, $help:literal;)+) => {
        #[derive(Clone, Debug, Default)]
        pub(super) struct Flags {
            pub known: Known,
            $($(pub $field: $type,)?)+
        }

        static FLAGS: &[Flag] = &[$(Flag {
            name: $name,
            help: $help,
            takes: takes(|flags| &flags.$field $(.$part)?),
            placeholder: $value,
            heading: $place.0.heading(),
            tasks: $place.1,
            scope: $place.2,
            store: |flags, text| flags.$field $(.$part)?.store(text),
            is_set: |flags| flags.$field $(.$part)?.is_set(),
        }),+];
    };
}

flags! {
    own(&[Verify, Check]), "prove", prove: Option<bool>, "", "Accept only a proof, which is the default";
    own(&[Verify]), "samples", samples: Option<u64>, "N",
        "Random inputs to try after the proof [default: 1000000 for the permutation, else 10000]";
    own(&[Check]), "samples", samples, "N",
        "Inputs to try in search of a wrong one [default: none after a proof; else 65536, or 128 in Clifford+T]";
    own(&[Check]), "find-wires", find_wires: Option<bool>, "",
        "Search for the wires of the inputs and outputs; all others may end dirty";
    own(&[Check]), "inputs", inputs: Argument<true>, "WIRES",
        "The wire of each input bit, as in 128-383,0-127; all others are clean [default: the first wires]";
    own(&[Check]), "outputs", outputs: Argument<true>, "WIRES",
        "The wire of each output bit; all others are clean [default: where the inputs began]";
    own(&[Check]), "msb-first", msb_first: Option<bool>, "",
        "Each word starts with its most significant bit at both ends, as in the paper";
    own(&[Check]), "ignore-claims", ignore_claims: Option<bool>, "",
        "Take nothing from the file's header or its lists of wires, but keep its layout";
    own(&[Verify, Check]), "seed", seed: Option<u64>, "N", "Seed of the random inputs [default: 0]";
    own(&[Draw]), "piece", piece: Option<Piece>, "PIECE", "What to draw [default: all; tk with --bit]";
    own(&[Draw]), "bit", bit: Option<usize>, "K", "The k of T_k; 0 is the most significant bit [default: 0]";
    own(&[Estimate, Security]), "maxdepth", maxdepth: Vec<Option<f64>>, "DEPTH",
        "Depth limits, each a number, 2^N or none [default: none,2^40,2^64,2^96]";
    own(&[Estimate]), "diffusion", diffusion: Option<bool>, "", "Count the diffusion too, as security does";
    own(&[Stats, Estimate, Security]), "columns", columns: Argument<false>, "KEYS",
        "The table's columns, by their JSON keys, as in design,gates";

    EXTERNAL, "key-bits", key_bits: Option<usize>, "K",
        "Bits to search [default: what the header of --oracle-file says]";
    EXTERNAL, "oracle-depth", oracle_depth: Option<f64>, "D", "Depth of one oracle call";
    EXTERNAL, "oracle-width", oracle_width: Option<f64>, "W", "Its qubits";
    EXTERNAL, "oracle-gates", oracle_gates: Option<f64>, "G", "Its gates";

    (Group::Variant, Task::ALL, Scope::Always), "rounds", rounds: Argument<true>, "N", "Rounds, 1 to 255 [default: 24]";
    FUNCTION, "start", start: Argument<true>, "N", "The first round's number, from --rounds to 255 [default: --rounds]";
    VARIANT, "word", word: Argument<true>, "BITS", "Word length in bits, 2 to 64 [default: 32]";
    FUNCTION, "rotations", rotations: Argument<true>, "X,Y",
        "Left rotations of x and y [default: 24,9, scaled to the word]";
    FUNCTION, "constant", constant: Argument<true>, "N", "Round constant [default: 0x9e377900, scaled to the word]";
    VARIANT, "design", design: Argument<false>, "NAME",
        "paper, compact (fewest gates) or shallow (least depth, with ancillas) [default: paper]";
    VARIANT, "block", block: Argument<true>, "BITS",
        "Block length of shallow: smaller is shallower and wider [default: a quarter word]";
    VARIANT, "minimize", minimize: Argument<false>, "FIGURE",
        "gates, depth, toffoli_depth (T-depth in Clifford+T) or t; not for paper [default: gates]";
    VARIANT, "scratch", scratch: Argument<true>, "N",
        "The most clean wires that compact may add [default: none in toffoli; one for every twelve in measured]";
    VARIANT, "inverse", inverse: Option<bool>, "", "Undo the permutation, with the input at the labels";
    VARIANT, "swaps", swaps: Option<bool>, "", "Add swaps, so that output bit n is on wire n";
    (Group::Variant, &[Export], Scope::Always), "layers", layers: Option<bool>, "",
        "Write the gates in time order; JSON then lists the layers";
    VARIANT, "basis", basis: Vec<Basis>, "NAME",
        "The gate set; a file takes textbook [default: toffoli; for estimate measured, or textbook for a file]";

    circuit(Scope::Always), "circuit", circuit: Option<Kind>, "NAME",
        "Which circuit [default: permutation; key-search and preimage for estimate]";
    circuit(Scope::Data(&[Kind::Hash, Kind::Cipher, Kind::Preimage])), "length", known.length, "BYTES",
        "Bytes of message or plaintext; with associated data at most 2048";
    circuit(Scope::Data(&[Kind::Cipher])), "ad-length", known.ad_length, "BYTES",
        "Bytes of associated data [default: 0]";
    OF_KEY, "nonce", known.nonce, "HEX", "The nonce, 16 bytes";
    OF_KEY, "ad", known.ad, "HEX", "The associated data [default: none]";
    OF_TEXT, "plaintext", known.plaintext, "HEX", "The known plaintext";
    OF_TEXT, "ciphertext", known.ciphertext, "HEX", "Its ciphertext, then the 16-byte tag";
    circuit(Scope::Data(&[Kind::Preimage])), "digest", known.digest, "HEX", "The digest, 32 bytes";
    SEARCH, "compare-bits", compare_bits: Option<usize>, "N", "Compare only the first N bits [default: all]";
    data(Scope::Searches), "secret", known.secret, "HEX",
        "The key, capacity or message; verify and check try its unknown bits as a marked input";
    SEARCH, "unknown-bits", unknown_bits: Option<usize>, "N", "Search only N bits, and take the others from --secret";
    SEARCH, "unknown-from", unknown_from: Option<usize>, "BIT",
        "The first unknown bit; bit 0 is the lowest of the first byte [default: 0]";
    whole(Scope::WholeSearch), "iterations", iterations: Option<usize>, "N",
        "Grover iterations [default: the best number for one solution]";
    SEARCH, "filter-bits", filter_bits: Option<usize>, "F",
        "Search with two oracles, whose filter compares F bits; on an oracle, the filter alone";
    whole(Scope::WholeOrPriced), "inner-iterations", inner_iterations: Option<u64>, "N",
        "Iterations with the filter [default: the cheapest number]";
    whole(Scope::WholeOrPriced), "inner-bits", inner_bits: Option<usize>, "N",
        "Unknown bits that those iterations vary [default: 16 or F; all below 10 rounds]";
    SEARCH, "phase", phase: Option<bool>, "", "Give a match the sign -1, with no flag wire";
    SEARCH, "oracle", oracle: Vec<Style>, "STYLE", "How the oracle is built [default: tuned]";
}

impl Named for Basis {
    fn all() -> Vec<(Self, &'static str, &'static str)> {
        Self::ALL.iter().map(|&basis| (basis, basis.name(), "")).collect()
    }
}

impl Named for Kind {
    fn all() -> Vec<(Self, &'static str, &'static str)> {
        let helps = [
            (Self::Permutation, "Gimli itself"),
            (Self::Hash, "Gimli-Hash of --length bytes"),
            (Self::Cipher, "Gimli-Cipher on --length and --ad-length bytes"),
            (Self::KeySearch, "The oracle for --nonce, --ad, --plaintext and --ciphertext"),
            (Self::StateSearch, "The oracle for the capacity behind --plaintext and --ciphertext"),
            (Self::Preimage, "The oracle for --length and --digest"),
            (Self::Grover, "A whole search with the oracle that the data fits"),
        ];
        helps.map(|(kind, help)| (kind, kind.name(), help)).to_vec()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Style {
    Tuned,
    Plain,
    Narrow,
}

impl Style {
    pub fn of(search: &Search) -> Self {
        match (search.plain, search.narrow) {
            (true, _) => Self::Plain,
            (_, true) => Self::Narrow,
            _ => Self::Tuned,
        }
    }
}

impl Named for Style {
    fn all() -> Vec<(Self, &'static str, &'static str)> {
        vec![
            (
                Self::Tuned,
                "tuned",
                "With constants folded, dead gates dropped, a comparison tree and cheap Toffolis",
            ),
            (Self::Plain, "plain", "Compute, compare, uncompute, to measure those savings against"),
            (
                Self::Narrow,
                "narrow",
                "With checkpoints, for the least depth^2 x width; for shallow, block 1, in measured",
            ),
        ]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Piece {
    Tk,
    SpBox,
    All,
}

impl Named for Piece {
    fn all() -> Vec<(Self, &'static str, &'static str)> {
        vec![
            (Self::Tk, "tk", "The gates that update one bit of an SP-box"),
            (Self::SpBox, "sp-box", "One SP-box"),
            (Self::All, "all", "The whole variant"),
        ]
    }
}
