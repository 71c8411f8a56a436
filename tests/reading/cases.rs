//! Random files that say true and false things of right and wrong circuits.

use std::collections::HashMap;
use std::sync::LazyLock;

use fastrand::Rng;
use qgimli_synth::{End, Role};

use crate::*;

const WORD: usize = 3;
pub const BITS: usize = 12 * WORD;
pub const DESIGNS: [&str; 3] = ["paper", "compact", "shallow"];

pub type Wires = Vec<u16>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variant {
    pub rounds: u32,
    pub design: &'static str,
    pub inverse: bool,
    pub swaps: bool,
}

impl Variant {
    pub fn flags(self) -> String {
        let Self { rounds, design, inverse, swaps } = self;
        format!(
            "rounds={rounds} start=4 word={WORD} design={design} inverse={inverse} swaps={swaps}"
        )
    }

    pub fn ours(self) -> &'static Program {
        static ALL: LazyLock<HashMap<Variant, Program>> = LazyLock::new(|| {
            let variant = |n: usize| Variant {
                rounds: 1 + n as u32 % 2,
                inverse: n & 2 > 0,
                swaps: n & 4 > 0,
                design: DESIGNS[n / 8],
            };
            (0..24).map(variant).map(|variant| (variant, built(&variant.flags()))).collect()
        });
        &ALL[&self]
    }
}

/// What a header says. `None` is a line that is missing.
#[derive(Clone, Debug, PartialEq)]
pub struct Header {
    pub variant: Option<Variant>,
    pub qubits: Option<usize>,
    pub labels: Option<Wires>,
    /// Before and after.
    pub state: [Option<Wires>; 2],
    pub clean: [Option<Wires>; 2],
    pub dirty: [Option<Wires>; 2],
}

#[derive(Clone, Debug)]
pub struct Case {
    pub text: String,
    pub flags: String,
    /// What the flags and the header together ask for.
    pub asked: Variant,
    pub qubits: usize,
    /// Before any layout.
    pub gates: Vec<Op>,
    pub header: Option<Header>,
    /// `.i` and `.o`.
    pub lines: [Option<Wires>; 2],
    /// Where each wire begins and ends in the file.
    pub layout: [Wires; 2],
    pub inputs_flag: Option<Wires>,
    pub ignores_claims: bool,
    /// Whether it has none, or a whole one of the variant that the gates were built for.
    pub has_true_header: bool,
}

pub fn first(count: usize) -> Wires {
    (0..count as u16).collect()
}

fn spaced(wires: &[u16], before: &str) -> String {
    Vec::from_iter(wires.iter().map(|wire| format!("{before}{wire}"))).join(" ")
}

fn sometimes(random: &mut Rng, one_in: u8) -> bool {
    random.u8(..one_in) == 0
}

fn spoil(wires: &mut Wires, qubits: usize, random: &mut Rng) {
    match (random.u8(..4), wires.len()) {
        (0, 2..) => wires.swap(0, 1),
        (1, 1..) => wires.truncate(1),
        (2, 1..) => wires[0] = random.u16(..qubits as u16),
        _ => wires.push(qubits as u16 - 1),
    }
}

fn gates(ours: &Program, qubits: usize, random: &mut Rng) -> Vec<Op> {
    let mut gates = ours.ops().to_vec();
    let mut wires = random.choose_multiple(first(qubits), 2);
    if sometimes(random, 3) {
        wires = vec![0, qubits as u16 - 1];
    }
    let [a, b] = [wires[0], wires[1]];
    let place = [0, gates.len(), gates.len(), random.usize(..gates.len())][random.usize(..4)];
    match random.u8(..12) {
        0 => gates.clear(),
        1 => gates.truncate(random.usize(..gates.len())),
        2..=5 => gates.insert(
            place,
            [Op::Swap(a, b), Op::Swap(0, 1), Op::X(b), Op::Cx(a, b), Op::Z(a)][random.usize(..5)],
        ),
        _ => {}
    }
    gates
}

fn true_header(variant: Variant, qubits: usize) -> Header {
    let ours = variant.ours();
    let with = |role| {
        let has_it =
            |roles: &[Role], wire: u16| *roles.get(wire as usize).unwrap_or(&Role::Clean) == role;
        let roles = [End::Input, End::Output].map(|end| ours.roles(end));
        roles.map(|roles| {
            Some(first(qubits).into_iter().filter(|&wire| has_it(&roles, wire)).collect())
        })
    };
    let [state, clean, dirty] = [Role::State, Role::Clean, Role::Dirty].map(with);
    Header {
        variant: Some(variant),
        qubits: Some(qubits),
        labels: Some(ours.labels().to_vec()),
        state,
        clean,
        dirty,
    }
}

fn header(variant: Variant, qubits: usize, random: &mut Rng) -> Header {
    let mut header = true_header(variant, qubits);
    let (is_partial, false_line) = (random.bool(), random.usize(..30));
    let lists = [&mut header.labels]
        .into_iter()
        .chain(&mut header.state)
        .chain(&mut header.clean)
        .chain(&mut header.dirty);
    for (line, list) in lists.enumerate() {
        list.iter_mut().filter(|_| line == false_line).for_each(|list| spoil(list, qubits, random));
        list.take_if(|_| is_partial && sometimes(random, 3));
    }
    match false_line {
        7 => header.qubits = Some(qubits + 1),
        8 => header.variant = Some(Variant { rounds: 3 - variant.rounds, ..variant }),
        9 => header.variant = Some(Variant { swaps: !variant.swaps, ..variant }),
        _ => {}
    }
    header.variant.take_if(|_| is_partial && sometimes(random, 6));
    header.qubits.take_if(|_| is_partial && sometimes(random, 3));
    header
}

fn comments(header: &Header, random: &mut Rng) -> Vec<String> {
    let mut lines = Vec::new();
    for line in
        ["Gimli circuit written by qgimli v0.1.1", "circuit: permutation", "bit order: as ever"]
    {
        let is_needed = lines.is_empty() && header.variant.is_none();
        lines.extend((is_needed || !sometimes(random, 5)).then(|| line.to_owned()));
    }
    lines.extend(header.variant.map(|variant| {
        format!("parameters: {}", variant.flags().replace(' ', ", ").replace('=', " = "))
    }));
    lines.extend(header.qubits.map(|qubits| format!("qubits: {qubits}")));
    let list = |wires: &Wires| if wires.is_empty() { "none".to_owned() } else { spaced(wires, "") };
    lines.extend(header.labels.as_ref().map(|labels| format!("labels: {}", list(labels))));
    for (role, lists) in
        [("state", &header.state), ("clean", &header.clean), ("dirty", &header.dirty)]
    {
        for (when, wires) in ["before", "after"].into_iter().zip(lists) {
            lines.extend(
                wires.as_ref().map(|wires| format!("{role} wires {when}: {}", list(wires))),
            );
        }
    }
    lines
}

impl Case {
    pub fn new(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let made = Variant {
            rounds: random.u32(1..3),
            design: DESIGNS[random.usize(..3)],
            inverse: random.bool(),
            swaps: sometimes(random, 3),
        };
        let (ours, is_qc) = (made.ours(), sometimes(random, 3));
        let qubits = ours.qubits() + random.usize(..3);
        let header = (!sometimes(random, 3)).then(|| header(made, qubits, random));
        let mut layout = [first(qubits), first(qubits)];
        if !is_qc && sometimes(random, 3) {
            layout.iter_mut().for_each(|wires| random.shuffle(wires));
        }
        let mut lines = [None, None];
        if is_qc {
            let filled = first(ours.qubits())
                .into_iter()
                .filter(|&wire| ours.roles(End::Input)[wire as usize] != Role::Clean);
            lines = [Some(filled.collect()), Some(ours.outputs().to_vec())];
            for line in &mut lines {
                if let (Some(wires), true) = (line.as_mut(), sometimes(random, 6)) {
                    spoil(wires, qubits, random);
                }
                line.take_if(|wires| {
                    sometimes(random, 3) || (1..wires.len()).any(|n| wires[..n].contains(&wires[n]))
                });
            }
        }

        let named = header.as_ref().and_then(|header| header.variant);
        let ignores_claims = sometimes(random, 12);
        let has_true_header =
            header.as_ref().is_none_or(|header| *header == true_header(made, qubits));
        let (mut asked, mut flags) = (named.unwrap_or(made), "samples=64".to_owned());
        if named.is_none() || ignores_claims || random.bool() {
            asked = Variant {
                inverse: made.inverse != sometimes(random, 10),
                swaps: made.swaps != sometimes(random, 10),
                ..made
            };
            flags += &format!(" {} ignore-claims={ignores_claims}", asked.flags());
        }
        let mut inputs_flag = sometimes(random, 8).then(|| ours.inputs().to_vec());
        if let Some(inputs) = &mut inputs_flag {
            inputs.swap(0, usize::from(sometimes(random, 3)));
            flags += &format!(" inputs={}", spaced(&on(&layout[0], inputs), "").replace(' ', ","));
        }
        let gates = gates(ours, qubits, random);
        let mut case = Self {
            text: String::new(),
            flags,
            asked,
            qubits,
            gates,
            header,
            lines,
            layout,
            inputs_flag,
            ignores_claims,
            has_true_header,
        };
        case.write(is_qc, random);
        case
    }

    fn write(&mut self, is_qc: bool, random: &mut Rng) {
        let [before, after] = &self.layout;
        let mut gates = Vec::from_iter(
            self.gates.iter().map(|gate| gate.map_wires(|wire| before[wire as usize])),
        );
        let mut places = before.clone();
        for wire in 0..self.qubits {
            let other = places.iter().position(|&place| place == after[wire]).unwrap();
            gates.extend((other != wire).then(|| Op::Swap(places[wire], places[other])));
            places.swap(wire, other);
        }
        let mut body = Vec::from_iter(gates.iter().map(|&gate| {
            let wires = spaced(&Vec::from_iter(gate.wires()), "q");
            let name = gate.name().replace("ccx", "tof").replace("cx", "tof");
            if is_qc {
                format!("{name} {wires}")
            } else {
                statement(gate, |wire| format!("q[{wire}]"))
            }
        }));
        let mut head = vec![format!("qreg q[{}];", self.qubits)];
        if is_qc {
            let lists =
                [(".v", &Some(first(self.qubits))), (".i", &self.lines[0]), (".o", &self.lines[1])];
            head = lists
                .iter()
                .filter_map(|(key, wires)| Some(format!("{key} {}", spaced(wires.as_ref()?, "q"))))
                .collect();
            head.push("BEGIN".to_owned());
            body.push("END".to_owned());
        } else if *before != first(self.qubits) {
            head.splice(
                ..0,
                [format!("// i {}", spaced(before, "")), format!("// o {}", spaced(after, ""))],
            );
        }
        body.splice(..0, head);
        let place = [0, 0, body.len(), random.usize(..body.len())][random.usize(..4)];
        let comments = self.header.iter().flat_map(|header| comments(header, random));
        body.splice(
            place..place,
            comments.map(|line| format!("{} {line}", if is_qc { "#" } else { "//" })),
        );
        self.text = body.join("\n");
    }
}
