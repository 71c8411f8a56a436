//! Random files of right and wrong circuits, with whole and damaged headers, and random questions.

use std::sync::LazyLock;

use fastrand::Rng;
use qgimli_synth::{Basis, Builder, End, Role};

use crate::*;

pub type Wires = Vec<u16>;

/// A circuit of ours, in reversible gates and signs.
pub struct Subject {
    /// The flags that name its function, and those that name its design. A builder's has none.
    pub function: String,
    pub design: &'static str,
    pub ours: Program,
    /// For the inverse of a builder's circuit, that circuit.
    pub forward: Option<Program>,
}

const DESIGNS: [&str; 3] = ["design=paper", "design=compact", "design=shallow"];
const MODES: [&str; 7] = [
    "circuit=hash length=1",
    "circuit=cipher length=1",
    "circuit=state-search unknown-bits=6 compare-bits=3",
    "circuit=state-search unknown-bits=5 unknown-from=130 compare-bits=4 phase",
    "circuit=state-search unknown-bits=6 filter-bits=3",
    "circuit=key-search unknown-bits=6 filter-bits=2 phase",
    "circuit=preimage length=1 compare-bits=2 unknown-bits=4",
];

fn named(function: String, design: &'static str) -> Subject {
    Subject { ours: built(&format!("{function} {design}")), function, design, forward: None }
}

fn constructions(design: &'static str) -> Vec<Subject> {
    let mut b =
        Builder::new(&variant(&format!("rounds=1 word=2 {design}")), Basis::Toffoli).unwrap();
    let (key, state) = (b.input(5).unwrap(), b.zeros(24).unwrap());
    b.xor(&state[3..8], &key).unwrap();
    b.xor_bits(&state[..4], &[true, false, true, true]).unwrap();
    let state = b.gimli(&state).unwrap();
    let circuit = b.circuit(&state).unwrap();
    let all = [
        (undone(&circuit), Some(circuit.clone())),
        (circuit, None),
        (b.query(&state[..9]).unwrap(), None),
        (b.oracle(&state[9..11], &[true, false]).unwrap(), None),
        (b.phase_oracle(&state[9..11], &[true, false]).unwrap(), None),
    ];
    all.map(|(ours, forward)| Subject { function: String::new(), design: "", ours, forward }).into()
}

/// Permutations and their inverses, modes and oracles, and constructions.
static FAMILIES: LazyLock<[Vec<Subject>; 3]> = LazyLock::new(|| {
    let permutation = |n: u8| {
        format!("rounds={} start=4 word=3 inverse={} swaps={}", 1 + n % 2, n & 2 > 0, n & 4 > 0)
    };
    let each = |functions: Vec<String>| {
        pairs(functions, &DESIGNS).into_iter().map(|(f, design)| named(f, design)).collect()
    };
    [
        each((0..8).map(permutation).collect()),
        each(MODES.map(|mode| format!("{mode} rounds=1")).into()),
        DESIGNS.into_iter().flat_map(constructions).collect(),
    ]
});

pub struct Case {
    pub subject: &'static Subject,
    /// The same file with a whole header if it has any, with a damaged one, and with none of ours.
    pub whole: String,
    pub damaged: String,
    pub headless: String,
    /// Where each wire begins in the file.
    pub layout: Wires,
    pub flags: String,
    pub against: Option<Program>,
}

fn first(count: usize) -> Wires {
    (0..count as u16).collect()
}

fn joined(wires: &[u16], before: &str, between: &str) -> String {
    Vec::from_iter(wires.iter().map(|wire| format!("{before}{wire}"))).join(between)
}

fn sometimes(random: &mut Rng, one_in: u8) -> bool {
    random.u8(..one_in) == 0
}

fn gates(ours: &Program, qubits: usize, random: &mut Rng) -> Vec<Op> {
    let mut gates = ours.ops().to_vec();
    let pool = if random.bool() { ours.outputs().to_vec() } else { first(qubits) };
    let wires = random.choose_multiple(pool, 2);
    let [a, b] = if sometimes(random, 4) { [0, qubits as u16 - 1] } else { [wires[0], wires[1]] };
    let place = [0, gates.len(), gates.len(), random.usize(..=gates.len())][random.usize(..4)];
    let faults = [Op::Swap(a, b), Op::Swap(0, 1), Op::X(b), Op::Cx(a, b), Op::Z(a)];
    match random.u8(..16) {
        0 => gates.truncate([0, place][random.usize(..2)]),
        // As a transpiler does.
        1 => gates.retain(|gate| gate.name() != "swap"),
        2..=5 => gates.insert(place, faults[random.usize(..faults.len())]),
        _ => {}
    }
    gates
}

/// The gates on a device, and the swaps that bring each wire to its last place.
fn routed(gates: &[Op], [before, after]: &[Wires; 2]) -> Vec<Op> {
    let mut gates =
        Vec::from_iter(gates.iter().map(|gate| gate.map_wires(|wire| before[wire as usize])));
    let mut places = before.clone();
    for wire in 0..places.len() {
        let other = places.iter().position(|&place| place == after[wire]).unwrap();
        gates.extend((other != wire).then(|| Op::Swap(places[wire], places[other])));
        places.swap(wire, other);
    }
    gates
}

/// A line `.i` or `.o` that is right, wrong or missing.
fn listing(key: &str, mut wires: Wires, qubits: usize, random: &mut Rng) -> String {
    match random.u8(..12) {
        0..4 => return String::new(),
        4 => wires.swap(0, 1),
        5 => wires.truncate(1),
        6 => wires = first(qubits),
        _ => {}
    }
    format!("{key} {}\n", joined(&wires, "q", " "))
}

/// The text before and after the place of our header.
fn around_header(
    ours: &Program,
    format: Format,
    gates: &[Op],
    layout: &[Wires; 2],
    random: &mut Rng,
) -> [String; 2] {
    let (qubits, gates) = (layout[0].len(), routed(gates, layout));
    let wires = |gate: &Op, before, between| joined(&Vec::from_iter(gate.wires()), before, between);
    match format {
        Format::Json => {
            let entry = |gate: &Op| {
                format!("{{\"gate\": \"{}\", \"wires\": [{}]}}", gate.name(), wires(gate, "", ", "))
            };
            let head = format!(
                "{{\"format\": \"qgimli-circuit\", \"format_version\": 1, \"qubits\": {qubits},\n"
            );
            [head, format!("\"gates\": [{}]}}", Vec::from_iter(gates.iter().map(entry)).join(","))]
        }
        Format::Qc => {
            let roles = ours.roles(End::Input);
            let filled = first(ours.qubits())
                .into_iter()
                .filter(|&wire| roles[wire as usize] != Role::Clean);
            let inputs = listing(
                ".i",
                if random.bool() { filled.collect() } else { ours.inputs().to_vec() },
                qubits,
                random,
            );
            let outputs = listing(".o", ours.outputs().to_vec(), qubits, random);
            let line = |gate: &Op| {
                format!(
                    "{} {}\n",
                    gate.name().replace("ccx", "tof").replace("cx", "tof"),
                    wires(gate, "q", " ")
                )
            };
            let (all, body) =
                (joined(&first(qubits), "q", " "), String::from_iter(gates.iter().map(line)));
            [String::new(), format!(".v {all}\n{inputs}{outputs}BEGIN\n{body}END\n")]
        }
        _ => {
            let [before, after] = layout.each_ref().map(|wires| joined(wires, "", " "));
            let body = String::from_iter(
                gates.iter().map(|&gate| statement(gate, |wire| format!("q[{wire}]"))),
            );
            let (head, body) =
                (format!("// i {before}\n// o {after}\nqreg q[{qubits}];\n"), body + "\n");
            if random.bool() { [head, body] } else { [head + &body, String::new()] }
        }
    }
}

/// The lines of our header in a file of ours.
fn is_of_header(line: &str) -> bool {
    let is_key = line.starts_with("  \"")
        && !["format", "\"qubits", "\"gates"].iter().any(|key| line.contains(key));
    is_key
        || line.starts_with('#')
        || line.starts_with("//") && !line.starts_with("// i ") && !line.starts_with("// o ")
}

/// Loses a line, misspells its key or its value, cuts it short, or repeats a part of it.
fn damaged(line: &str, random: &mut Rng) -> String {
    let (is_json, line) = (line.starts_with("  \""), line.trim_end());
    let Some((key, value)) = line.split_once(": ") else { return String::new() };
    let list = value.trim_start_matches('[').trim_end_matches("],");
    let items = Vec::from_iter(list.split([' ', ',']).filter(|item| !item.is_empty()));
    let is_list = !items.is_empty()
        && items.iter().all(|item| item.split('-').all(|part| part.parse::<u16>().is_ok()));
    let relisted = |items: &[&str]| match is_json {
        true => format!("{key}: [{}],\n", items.join(", ")),
        false => format!("{key}: {}\n", items.join(" ")),
    };
    match random.u8(..7) {
        0 => format!("{}x{}: {value}\n", &key[..key.len() - 1], &key[key.len() - 1..]),
        1 if is_json => format!("{key}: \"x\",\n"),
        1 => format!("{key}: x{value}\n"),
        2 if is_list => relisted(&items[..items.len() - 1]),
        2 if !is_json && value.contains(", ") => {
            format!("{key}: {}\n", value.rsplit_once(", ").unwrap().0)
        }
        3 if is_list => relisted(&[&items[..], &items[..1]].concat()),
        _ => String::new(),
    }
}

impl Case {
    pub fn new(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let family = &FAMILIES[[0, 0, 0, 1, 2, 2][random.usize(..6)]];
        let subject = &family[random.usize(..family.len())];
        let (ours, format) = (&subject.ours, FORMATS[random.usize(..FORMATS.len())]);
        let qubits = ours.qubits() + [0, 0, 1, 2][random.usize(..4)];
        let mut layout = [first(qubits), first(qubits)];
        if matches!(format, Format::Qasm2 | Format::Qasm3) && random.bool() {
            layout.iter_mut().for_each(|wires| random.shuffle(wires));
        }

        let [before, after] =
            around_header(ours, format, &gates(ours, qubits, random), &layout, random);
        let export = text(ours, format);
        let mut header =
            String::from_iter(export.split_inclusive('\n').filter(|line| is_of_header(line)));
        if sometimes(random, 4) {
            header.clear();
        }
        let mut headless = format!("{before}{after}");
        let mut whole = format!("{before}{header}{after}");
        // A conversion has further keys to damage.
        if sometimes(random, 3) {
            whole = text(&read(&whole).unwrap(), FORMATS[random.usize(..FORMATS.len())]);
            headless = whole.split_inclusive('\n').filter(|line| !is_of_header(line)).collect();
        }
        let one_in = [30, 12, 4, 1][random.usize(..4)];
        let damage = |line: &str| match is_of_header(line) && sometimes(random, one_in) {
            true => damaged(line, random),
            false => line.to_owned(),
        };
        let damaged = whole.split_inclusive('\n').map(damage).collect();
        let (flags, against) = question(subject, &layout, random);
        let [layout, _] = layout;
        Self { subject, whole, damaged, headless, layout, flags, against }
    }

    /// An error is an answer too.
    pub fn check(&self, file: &Program) -> Result<Finding, Error> {
        let request = given(Task::Check, &self.flags, file);
        match &self.against {
            Some(ours) => request.against(ours.clone()).check(&Silent),
            None => request.check(&Silent),
        }
    }
}

fn question(subject: &Subject, layout: &[Wires; 2], random: &mut Rng) -> (String, Option<Program>) {
    let (ours, mut flags) = (&subject.ours, "samples=64 ".to_owned());
    let (is_built, is_permutation) =
        (subject.function.is_empty(), subject.function.contains("word"));
    let against = sometimes(random, 4) || is_built && !sometimes(random, 6);
    let against = against.then(|| {
        if is_built || random.bool() {
            ours.clone()
        } else {
            read(text(ours, Format::Json)).unwrap()
        }
    });
    if !sometimes(random, 3) {
        flags += &subject.function;
        for (one, other) in [
            ("rounds=1", "rounds=2"),
            ("inverse=false", "inverse=true"),
            ("swaps=false", "swaps=true"),
        ] {
            if is_permutation && sometimes(random, 10) {
                flags = if flags.contains(one) {
                    flags.replace(one, other)
                } else {
                    flags.replace(other, one)
                };
            }
        }
    }
    let mut listed = |name: &str, wires: &[u16], places: &[u16]| {
        let mut wires = on(places, wires);
        wires.swap(0, usize::from(sometimes(random, 4)));
        format!("{name}={}", joined(&wires, "", ","))
    };
    let lists = [
        listed("inputs", ours.inputs(), &layout[0]),
        listed("outputs", ours.outputs(), &layout[1]),
    ];
    for flag in
        [subject.design, "ignore-claims", "find-wires", &lists[0], &lists[1], &lists.join(" ")]
    {
        let is_new = !flags.contains(flag.split('=').next().unwrap()) && !flags.contains("outputs");
        if is_new && sometimes(random, 10) {
            flags += &format!(" {flag}");
        }
    }
    (flags, against)
}
