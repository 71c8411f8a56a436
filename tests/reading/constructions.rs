//! Random lists of calls, beside an interpreter that shares no code with the builder or with `check`.
//! `QGIMLI_EFFORT=100` runs 20,000.

use std::collections::HashMap;

use fastrand::Rng;
use qgimli_synth::check::{Question, Verdict, check};
use qgimli_synth::request::{Silent, Task};
use qgimli_synth::{Basis, Builder, End, Format, Handle, Parameters, Program, Role};

use crate::{built, read, request, seeds, text};

/// Bit n belongs to input n.
type Lanes = u8;

fn round(p: &Parameters, number: u32, state: &[Lanes]) -> Vec<Lanes> {
    let (word, (x_by, y_by)) = (p.word() as usize, p.rotations());
    let mut new = state.to_vec();
    for (column, n) in (0..4).flat_map(|column| (0..word).map(move |n| (column, n))) {
        let bit = |row: usize, by: u32, shift: usize| {
            let place = |n: usize| word * (4 * row + column) + (n + word - by as usize) % word;
            n.checked_sub(shift).map_or(0, |n| state[place(n)])
        };
        let (x, y, z) = (|s| bit(0, x_by, s), |s| bit(1, y_by, s), |s| bit(2, 0, s));
        let top = column ^ [1, 0, 2, 0][number as usize % 4];
        let is_flipped =
            (top, number % 4) == (0, 0) && (p.constant() ^ u64::from(number)) >> n & 1 == 1;
        new[word * (8 + column) + n] = x(0) ^ z(1) ^ y(2) & z(2);
        new[word * (4 + column) + n] = x(0) ^ y(0) ^ (x(1) | z(1));
        new[word * top + n] = y(0) ^ z(0) ^ x(3) & y(3) ^ lanes(is_flipped);
    }
    new
}

/// With words of up to four bits, the old value of each column is found by trying all.
fn round_backwards(p: &Parameters, number: u32, state: &[Lanes]) -> Vec<Lanes> {
    let word = p.word() as usize;
    let mut old = vec![0; 12 * word];
    for value in 0..1_usize << (3 * word) {
        let guess = Vec::from_iter(
            (0..12 * word).map(|n| lanes(value >> (n / (4 * word) * word + n % word) & 1 == 1)),
        );
        let new = round(p, number, &guess);
        for column in 0..4 {
            let bits =
                |words: [usize; 3]| words.into_iter().flat_map(move |w| word * w..word * (w + 1));
            let top = column ^ [1, 0, 2, 0][number as usize % 4];
            let fits =
                bits([top, 4 + column, 8 + column]).fold(!0, |all, n| all & !(new[n] ^ state[n]));
            bits([column, 4 + column, 8 + column]).for_each(|n| old[n] |= guess[n] & fits);
        }
    }
    old
}

fn gimli(p: &Parameters, state: Vec<Lanes>) -> Vec<Lanes> {
    let numbers = p.start() + 1 - p.rounds()..=p.start();
    match p.inverse() {
        true => numbers.fold(state, |state, number| round_backwards(p, number, &state)),
        false => numbers.rev().fold(state, |state, number| round(p, number, &state)),
    }
}

fn lanes(value: bool) -> Lanes {
    if value { !0 } else { 0 }
}

fn variant(flags: &str) -> Parameters {
    request(Task::Run, flags).variant().unwrap().0
}

struct Run {
    random: Rng,
    builder: Builder,
    word: usize,
    is_shallow: bool,
    values: HashMap<Handle, Lanes>,
    live: Vec<Handle>,
    inputs: Vec<Lanes>,
    /// Where all that `require` has asked for holds.
    required: Lanes,
}

impl Run {
    fn keep(&mut self, handles: Vec<Handle>, values: Vec<Lanes>) {
        self.values.extend(handles.iter().copied().zip(values));
        self.live.extend(handles);
    }

    fn input(&mut self, count: usize) {
        let values = Vec::from_iter((0..count).map(|_| self.random.u8(..)));
        self.inputs.extend(&values);
        let handles = self.builder.input(count).unwrap();
        self.keep(handles, values);
    }

    fn of(&self, handles: &[Handle]) -> Vec<Lanes> {
        handles.iter().map(|handle| self.values[handle]).collect()
    }

    fn spend(&mut self, count: usize) -> (Vec<Handle>, Vec<Lanes>) {
        let handles = self.live.split_off(self.live.len() - count);
        let values = self.of(&handles);
        (handles, values)
    }

    fn call(&mut self, is_oracle: bool) {
        // Without a shuffle, a state goes from call to call, and an AND may be undone.
        if self.random.bool() {
            self.random.shuffle(&mut self.live);
        }
        let (bits, count) = (12 * self.word, self.random.usize(1..8));
        let [target, a, c] = [0, 1, 2].map(|n| self.live[n * count..][..count].to_vec());
        let flags = format!(
            "word={} rounds={} start={}",
            self.word,
            self.random.u8(1..4),
            self.random.u8(4..8)
        );
        let added = match self.random.u8(..10) {
            0 => return self.input(count),
            1 => {
                let zeros = self.builder.zeros(count).unwrap();
                self.keep(zeros.clone(), vec![0; count]);
                for _ in 0..self.random.u8(..3) {
                    self.builder.toffoli(&zeros, &a, &c).unwrap();
                    (0..count).for_each(|n| {
                        *self.values.get_mut(&zeros[n]).unwrap() ^=
                            self.values[&a[n]] & self.values[&c[n]]
                    });
                }
                return;
            }
            2 => {
                self.builder.xor(&target, &a).unwrap();
                self.of(&a)
            }
            3 => {
                let constant = Vec::from_iter((0..count).map(|_| self.random.bool()));
                self.builder.xor_bits(&target, &constant).unwrap();
                constant.into_iter().map(lanes).collect()
            }
            4 => {
                self.builder.toffoli(&target, &a, &c).unwrap();
                self.of(&a).into_iter().zip(self.of(&c)).map(|(a, c)| a & c).collect()
            }
            5 => {
                let design = ["paper swaps", "shallow", "compact inverse"][self.random.usize(..3)];
                let (flags, (state, values)) =
                    (format!("{flags} design={design}"), self.spend(bits));
                let part = if self.random.bool() {
                    built(&flags)
                } else {
                    read(text(&built(&flags), Format::Qc)).unwrap()
                };
                let new = self.builder.place(&part, &state).unwrap();
                return self.keep(new, gimli(&variant(&flags), values));
            }
            6 if is_oracle => {
                let (old, values) = self.spend(2);
                let expected = [values[0] & 1 == 1, values[1] & 1 == 1];
                self.required &=
                    !(values[0] ^ lanes(expected[0])) & !(values[1] ^ lanes(expected[1]));
                let new = self.builder.require(&old, &expected).unwrap();
                return self.keep(new, values);
            }
            _ => {
                let variant = variant(&flags).with_inverse(!self.is_shallow && self.random.bool());
                let (state, old) = self.spend(bits);
                let control = self.live.first().copied().filter(|_| self.random.u8(..3) == 0);
                let on = control.map_or(!0, |control| self.values[&control]);
                let values = gimli(&variant, old.clone())
                    .into_iter()
                    .zip(old)
                    .map(|(new, old)| new & on | old & !on);
                let new = self.builder.gimli_with(&state, &variant, control).unwrap();
                return self.keep(new, values.collect());
            }
        };
        target
            .iter()
            .zip(added)
            .for_each(|(handle, added)| *self.values.get_mut(handle).unwrap() ^= added);
    }
}

/// What a finished circuit must do on eight inputs.
struct Table {
    inputs: Vec<Lanes>,
    outputs: Vec<Lanes>,
    signs: Lanes,
}

fn construction(seed: u64) -> (Program, Table) {
    let mut random = Rng::with_seed(seed);
    let (word, basis) = ([2, 3, 3, 3, 3, 4][random.usize(..6)], Basis::ALL[random.usize(..4)]);
    let scratch =
        if basis == Basis::Measured { "compact minimize=depth scratch=60" } else { "compact" };
    let designs = [
        "paper",
        "compact",
        "compact minimize=depth",
        scratch,
        "shallow block=2",
        "shallow block=1 minimize=toffoli_depth",
    ];
    let design = designs[random.usize(..designs.len())];
    let builder = Builder::new(&variant(&format!("word={word} design={design}")), basis).unwrap();
    let (finisher, is_shallow) = (random.u8(..5), design.starts_with("shallow"));
    let mut run = Run {
        random,
        builder,
        word,
        is_shallow,
        values: HashMap::new(),
        live: Vec::new(),
        inputs: Vec::new(),
        required: !0,
    };
    let unknown = [1, 5, 12 * word + 1][run.random.usize(..3)];
    run.input(unknown);
    let zeros = run.builder.zeros(12 * word + 1 - unknown).unwrap();
    run.keep(zeros, vec![0; 12 * word]);
    (0..run.random.u8(..9)).for_each(|_| run.call(finisher > 2));

    let count = run.random.usize(1..=if finisher > 2 { 6 } else { run.live.len() });
    let (outputs, image) = run.spend(count);
    let expected = Vec::from_iter(image.iter().map(|lanes| lanes & 1 == 1));
    let marked = image
        .iter()
        .zip(&expected)
        .fold(run.required, |all, (&bit, &value)| all & !(bit ^ lanes(value)));
    let (x, y) = (run.inputs, Vec::from_iter((0..count).map(|_| run.random.u8(..))));
    let adding = |added: &[Lanes]| Table {
        inputs: [&x, &y[..added.len()]].concat(),
        outputs: x.iter().copied().chain(y.iter().zip(added).map(|(y, added)| y ^ added)).collect(),
        signs: 0,
    };
    let (program, table) = match finisher {
        0 | 1 => (run.builder.circuit(&outputs), Table { outputs: image, ..adding(&[]) }),
        2 => (run.builder.query(&outputs), adding(&image)),
        3 => (run.builder.oracle(&outputs, &expected), adding(&[marked])),
        _ => {
            (run.builder.phase_oracle(&outputs, &expected), Table { signs: marked, ..adding(&[]) })
        }
    };
    (program.unwrap(), table)
}

/// All wires after `gates` have run on the wires of `ours`, if they end as the table says.
fn follows(gates: &Program, ours: &Program, table: &Table, lane: u8) -> Option<(Vec<bool>, bool)> {
    let (mut wires, mut coins) = (vec![false; gates.qubits()], Rng::with_seed(lane.into()));
    ours.inputs()
        .iter()
        .zip(&table.inputs)
        .for_each(|(&wire, lanes)| wires[wire as usize] = lanes >> lane & 1 == 1);
    let sign = gates.run_with_sign(&mut wires, || coins.bool()).ok()?;
    let are_right = ours
        .outputs()
        .iter()
        .zip(&table.outputs)
        .all(|(&wire, lanes)| wires[wire as usize] == (lanes >> lane & 1 == 1));
    let are_clean = ours
        .roles(End::Output)
        .iter()
        .zip(&wires)
        .all(|(&role, &value)| role != Role::Clean || !value);
    (are_right && are_clean).then_some((wires, sign != (table.signs >> lane & 1 == 1)))
}

#[test]
fn a_random_construction_does_what_its_calls_say_and_is_proved() {
    let mut refuted = 0;
    // These two have so few inputs that many names stand for one value.
    for seed in [653, 14_807].into_iter().chain(seeds(200)) {
        let (program, table) = construction(seed);
        let undone = request(Task::Export, "")
            .with_circuit(program.clone())
            .inverse_program(&Silent)
            .unwrap();
        for lane in 0..8 {
            let (mut wires, has_stray_sign) =
                follows(&program, &program, &table, lane).unwrap_or_else(|| panic!("seed {seed}"));
            wires.resize(undone.qubits(), false);
            undone.run_with_sign(&mut wires, || lane % 2 == 1).unwrap();
            let inputs = table.inputs.iter().map(|lanes| lanes >> lane & 1 == 1);
            let ones = wires.iter().filter(|&&value| value).count();
            assert!(
                undone.outputs().iter().map(|&wire| wires[wire as usize]).eq(inputs.clone()),
                "seed {seed}"
            );
            assert!(!has_stray_sign && ones == inputs.filter(|&bit| bit).count(), "seed {seed}");
        }
        for ours in [&program, &undone] {
            let question = Question::against(ours).unwrap();
            for circuit in [ours, &read(text(ours, Format::Qasm3)).unwrap()] {
                let finding = check(circuit, &question, &Silent).unwrap();
                assert!(
                    finding.is_proved() && finding.outputs() == Some(ours.outputs()),
                    "seed {seed}: {finding}"
                );
            }
        }

        let (qasm, mut random) = (text(&program, Format::Qasm2), Rng::with_seed(seed));
        let mut lines = Vec::from_iter(qasm.lines().map(String::from));
        let first = 1 + lines
            .iter()
            .rposition(|line| line.starts_with("qreg") || line.starts_with("creg"))
            .unwrap();
        let (place, wire) = (
            random.usize(first..=lines.len()),
            random.usize(1..program.qubits().max(2)) % program.qubits(),
        );
        match random.usize(..5) {
            gate @ ..3 => lines.insert(place, format!("{} q[{wire}];", ["x", "z", "s"][gate])),
            3 if wire > 0 => lines.insert(place, format!("cx q[0],q[{wire}];")),
            _ => _ = lines.drain(place..lines.len().min(place + 1)),
        }
        let mutant = read(lines.join("\n")).unwrap();
        let finding = check(&mutant, &Question::against(&program).unwrap(), &Silent).unwrap();
        if finding.verdict() == Verdict::Equal {
            // A global phase is no fault, and after an `rz` signs are relative.
            let mutant = read(lines.join("\n") + "rz(0) q[0];").unwrap();
            let sign = |lane| follows(&mutant, &program, &table, lane).map(|(_, sign)| sign);
            assert!(
                (0..8).all(|lane| sign(lane).is_some() && sign(lane) == sign(0)),
                "seed {seed}: {finding}"
            );
        } else {
            refuted += 1;
        }
    }
    assert!(refuted > seeds(100).end, "{refuted}");
}
