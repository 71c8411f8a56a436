//! Random lists of calls, beside an interpreter that shares no code with the builder or with `check`.
//! `QGIMLI_EFFORT=100` runs 20,000.

use std::collections::HashMap;

use fastrand::Rng;
use qgimli_synth::check::{Question, check};
use qgimli_synth::{Basis, Builder, End, Handle, Role};

use crate::lanes::{Lanes, gimli, lanes};
use crate::*;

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
        let values = Vec::from_iter((0..count).map(|_| self.random.u8(..).into()));
        self.inputs.extend(&values);
        let handles = self.builder.input(count).unwrap();
        self.keep(handles, values);
    }

    fn of(&self, handles: &[Handle]) -> Vec<Lanes> {
        handles.iter().map(|handle| self.values[handle]).collect()
    }

    fn products(&self, a: &[Handle], c: &[Handle]) -> Vec<Lanes> {
        self.of(a).into_iter().zip(self.of(c)).map(|(a, c)| a & c).collect()
    }

    fn add(&mut self, target: &[Handle], added: Vec<Lanes>) {
        for (handle, added) in target.iter().zip(added) {
            *self.values.get_mut(handle).unwrap() ^= added;
        }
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
        let added = match self.random.u8(..14) {
            0 => return self.input(count),
            1 => {
                let zeros = self.builder.zeros(count).unwrap();
                self.keep(zeros.clone(), vec![0; count]);
                for _ in 0..self.random.u8(..3) {
                    self.builder.toffoli(&zeros, &a, &c).unwrap();
                    self.add(&zeros, self.products(&a, &c));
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
                self.products(&a, &c)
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
            7 => {
                let shared = vec![c[0]; count];
                self.builder.xor(&target, &shared).unwrap();
                self.add(&target, self.of(&shared));
                self.builder.toffoli(&target, &a, &shared).unwrap();
                self.products(&a, &shared)
            }
            8 => {
                // An OR is computed, used and cleared, and its wires are not used again.
                let (zeros, ones) = (self.builder.zeros(count).unwrap(), vec![true; count]);
                for is_used in [true, false] {
                    let controls = [&a, &c];
                    controls.iter().for_each(|bits| self.builder.xor_bits(bits, &ones).unwrap());
                    self.builder.toffoli(&zeros, &a, &c).unwrap();
                    controls.iter().for_each(|bits| self.builder.xor_bits(bits, &ones).unwrap());
                    if is_used {
                        self.builder.xor(&target, &zeros).unwrap();
                    }
                }
                self.of(&a).into_iter().zip(self.of(&c)).map(|(a, c)| !a & !c).collect()
            }
            9 => {
                let (word, is_inverse) = (self.word, self.random.bool());
                let (column, old) = self.spend(3 * word);
                // The first round of the numbers 3, 2, 1 swaps no word and adds no constant.
                let round =
                    variant(&format!("word={word} rounds=1 start=3")).with_inverse(is_inverse);
                let state = old.chunks(word).flat_map(|bits| bits.repeat(4)).collect();
                let values = gimli(&round, state)
                    .chunks(4 * word)
                    .flat_map(|row| row[..word].to_vec())
                    .collect();
                let new = self.builder.sp_box(&column, is_inverse).unwrap();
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
        self.add(&target, added);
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
    let (word, basis) = ([2, 3, 3, 3, 3, 4][random.usize(..6)], any_basis(&mut random));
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
    let (x, y) = (run.inputs, Vec::from_iter((0..count).map(|_| Lanes::from(run.random.u8(..)))));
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

fn of_lane(values: &[Lanes], lane: u8) -> Vec<bool> {
    values.iter().map(|lanes| lanes >> lane & 1 == 1).collect()
}

/// All wires after `gates` have run on the wires of `ours`, if they end as the table says.
fn follows(
    gates: &Program,
    ours: &Program,
    table: &Table,
    lane: u8,
    coins: u64,
) -> Option<(Vec<bool>, bool)> {
    let (mut wires, mut coins) = (vec![false; gates.qubits()], Rng::with_seed(coins));
    for (&wire, bit) in ours.inputs().iter().zip(of_lane(&table.inputs, lane)) {
        wires[wire as usize] = bit;
    }
    let sign = gates.run_with_sign(&mut wires, || coins.bool()).ok()?;
    let are_right = on(&wires, ours.outputs()) == of_lane(&table.outputs, lane);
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
    let with_few_inputs = [653, 14_807, 15_569];
    let with_harmless_mutants = [862, 5_533, 12_465, 15_227];
    let with_dependent_gadgets = [16_568];
    let known = [&with_few_inputs[..], &with_harmless_mutants, &with_dependent_gadgets].concat();
    for seed in known.into_iter().chain(seeds(200)) {
        let (program, table) = construction(seed);
        let undone = undone(&program);
        for lane in 0..8 {
            let (mut wires, has_stray_sign) =
                follows(&program, &program, &table, lane, lane.into())
                    .unwrap_or_else(|| panic!("seed {seed}"));
            wires.resize(undone.qubits(), false);
            undone.run_with_sign(&mut wires, || lane % 2 == 1).unwrap();
            let inputs = of_lane(&table.inputs, lane);
            let ones = |bits: &[bool]| bits.iter().filter(|&&bit| bit).count();
            assert_eq!(on(&wires, undone.outputs()), inputs, "seed {seed}");
            assert!(!has_stray_sign && ones(&wires) == ones(&inputs), "seed {seed}");
        }
        for ours in [&program, &undone] {
            let by_itself = read(text(ours, Format::Json)).unwrap().check().unwrap();
            assert!(by_itself.is_proved(), "seed {seed}: {by_itself}");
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
        let first = 1 + lines.iter().rposition(|line| line.contains("reg ")).unwrap();
        let place = random.usize(first..=lines.len());
        let wire = random.usize(1..program.qubits().max(2)) % program.qubits();
        match random.usize(..5) {
            gate @ ..3 => lines.insert(place, format!("{} q[{wire}];", ["x", "z", "s"][gate])),
            3 if wire > 0 => lines.insert(place, format!("cx q[0],q[{wire}];")),
            _ => _ = lines.drain(place..lines.len().min(place + 1)),
        }
        let mutant = read(lines.join("\n")).unwrap();
        let finding = check(&mutant, &Question::against(&program).unwrap(), &Silent).unwrap();
        if finding.verdict() == Verdict::Equal {
            // The simulator counts only a measurement that is tested as a fair coin. A mutant may reset
            // a superposition, or lose a bit's only test. So both are written with tests that change nothing.
            lines.insert(first, "creg spare[1];".to_owned());
            for line in &mut lines {
                if let Some(wire) = line.strip_prefix("reset ") {
                    *line = format!(
                        "measure {} -> spare[0]; if(spare==1) x {wire}",
                        wire.trim_end_matches(';')
                    );
                } else if let Some((_, bit)) = line.split_once(" -> ") {
                    let register = bit.trim_end_matches("[0];");
                    *line = format!("{line}{}", format!(" if({register}==1) z q[0];").repeat(2));
                }
            }
            // For each choice of outcomes, a phase that all inputs share is no fault. These four gates
            // multiply by an eighth root of unity.
            let is_right = |turns, coins| {
                let mutant =
                    read(lines.join("\n") + &"x q[0]; t q[0]; x q[0]; t q[0];".repeat(turns))
                        .unwrap();
                let sign =
                    |lane| follows(&mutant, &program, &table, lane, coins).map(|(_, sign)| sign);
                (0..8).all(|lane| sign(lane).is_some() && sign(lane) == sign(0))
            };
            assert!(
                (0..3).all(|coins| (0..4).any(|turns| is_right(turns, coins))),
                "seed {seed}: {finding}"
            );
        } else {
            refuted += 1;
        }
    }
    assert!(refuted > seeds(100).end, "{refuted}");
}
