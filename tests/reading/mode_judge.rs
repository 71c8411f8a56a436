//! The judge's two properties for modes, oracles and filters, whose headers lose or misspell any line.

use std::sync::LazyLock;

use fastrand::Rng;
use qgimli_synth::{End, Role};

use crate::cases::DESIGNS;
use crate::lanes::run;
use crate::*;

const SUBJECTS: [&str; 7] = [
    "circuit=hash length=1",
    "circuit=cipher length=1",
    "circuit=state-search unknown-bits=6 compare-bits=3",
    "circuit=state-search unknown-bits=5 unknown-from=130 compare-bits=4 phase",
    "circuit=state-search unknown-bits=6 filter-bits=3",
    "circuit=key-search unknown-bits=6 filter-bits=2 phase",
    "circuit=preimage length=1 compare-bits=2 unknown-bits=4",
];

/// Each with the flags that ask for it. Other tests compare these with the word-level modes.
static OURS: LazyLock<Vec<(String, Program)>> = LazyLock::new(|| {
    let each = |subject| {
        let flags = format!("{subject} rounds=1");
        DESIGNS.map(|design| (flags.clone(), built(&format!("{flags} design={design}"))))
    };
    SUBJECTS.into_iter().flat_map(each).collect()
});

struct Case {
    ours: &'static Program,
    file: Program,
    flags: String,
    header: String,
    is_mutant: bool,
    /// Whether a line is lost or misspelt.
    is_damaged: bool,
}

impl Case {
    fn new(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let (flags, ours) = &OURS[random.usize(..OURS.len())];
        let qasm = text(ours, Format::Qasm2);
        let (comments, gates): (Vec<_>, Vec<_>) =
            qasm.lines().partition(|line| line.starts_with("//"));

        let mut header = String::new();
        let one_in = [u8::MAX, 12, 4][random.usize(..3)];
        for line in &comments {
            header += &match (random.u8(..one_in), random.u8(..4)) {
                (0, 0) => line.replacen(':', "x:", 1),
                (0, 1) => line.replacen(": ", ": x", 1),
                (0, _) => String::new(),
                _ => (*line).to_owned(),
            };
            header.push('\n');
        }

        let pool = if random.bool() {
            ours.outputs().to_vec()
        } else {
            (0..ours.qubits() as u16).collect()
        };
        let wires = random.choose_multiple(pool, 2);
        let (a, b) = (format!("q[{}]", wires[0]), format!("q[{}]", wires[1]));
        let faults = [
            format!("swap {a},{b};"),
            format!("x {a};"),
            format!("cx {a},{b};"),
            format!("z {a};"),
        ];
        let fault = faults.get(random.usize(..8)).cloned().unwrap_or_default();
        Self {
            ours,
            file: read(format!("{header}{}\n{fault}", gates.join("\n"))).unwrap(),
            flags: format!("{flags} samples=128 ignore-claims={}", random.u8(..6) == 0),
            is_mutant: !fault.is_empty(),
            is_damaged: header.trim_end() != comments.join("\n"),
            header,
        }
    }

    fn check(&self, program: &Program) -> Finding {
        try_check(program, &self.flags)
            .unwrap_or_else(|error| panic!("{error}: {}\n{}", self.flags, self.header))
    }

    /// Whether the file does, on the wires that the finding names, what our circuit does on its own.
    fn bears_out(&self, finding: &Finding) -> bool {
        let mut random = Rng::with_seed(1);
        let counting = |bit: usize| (0..128).fold(0, |lanes, n: u128| lanes | (n >> bit & 1) << n);
        let values = Vec::from_iter(
            (0..self.ours.inputs().len())
                .map(|bit| if bit < 7 { counting(bit) } else { random.u128(..) }),
        );
        let result = |program: &Program, inputs: &[u16]| {
            let mut wires = vec![0; program.qubits()];
            inputs.iter().zip(&values).for_each(|(&wire, &lanes)| wires[wire as usize] = lanes);
            (run(program.ops(), &mut wires), wires)
        };
        let (sign, expected) = result(self.ours, self.ours.inputs());
        let (found_sign, found) = result(&self.file, finding.inputs());

        let is_oracle = !self.ours.roles(End::Output).contains(&Role::Dirty);
        [sign, !sign].contains(&found_sign)
            && on(&expected, self.ours.outputs()) == on(&found, finding.outputs().unwrap())
            && on(&found, finding.clean().unwrap()).iter().all(|&lanes| lanes == 0)
            && (!is_oracle || finding.dirty() == Some(&[]))
    }
}

#[test]
fn no_false_mode_or_oracle_is_equal_and_no_true_one_differs() {
    let mut counts = [0; 3];
    for seed in seeds(500) {
        let case = Case::new(seed);
        let finding = case.check(&case.file);
        let shown = finding.to_string();
        let context = format!("seed {seed}, {}\n{}{shown}", case.flags, case.header);
        counts[finding.verdict() as usize] += 1;
        match finding.verdict() {
            Verdict::Equal => {
                assert!(case.bears_out(&finding) && finding.is_proved(), "{context}");
                let names_order = shown.lines().next().unwrap().contains("order");
                let usual = [case.ours.outputs(), finding.inputs()];
                assert!(usual.contains(&finding.outputs().unwrap()) || names_order, "{context}");
            }
            Verdict::Differs => assert!(case.is_mutant && finding.witness().is_some(), "{context}"),
            _ => assert!(case.is_damaged || case.is_mutant, "{context}"),
        }
    }
    println!("equal, differs, undecided: {counts:?}");
    assert!(
        counts[..2].iter().all(|&count| count > seeds(100).end) && counts[2] < seeds(170).end,
        "{counts:?}"
    );
}

#[test]
fn no_conversion_or_inverse_of_a_mode_or_oracle_gains_a_verdict() {
    for seed in seeds(200) {
        let case = Case::new(seed);
        let expected = case.check(&case.file).verdict();
        let format = FORMATS[seed as usize % 4];
        let converted = |program: &Program| read(converted(program, format)).unwrap();
        for (way, program) in [
            ("converted", converted(&case.file)),
            ("undone twice", undone(&undone(&case.file))),
            ("undone, converted and undone", undone(&converted(&undone(&case.file)))),
        ] {
            let found = case.check(&program);
            assert!(
                found.verdict() == expected
                    || case.is_damaged && found.verdict() == Verdict::Undecided,
                "seed {seed}, {way}, {format}, {}\n{}{expected:?}\n{found}",
                case.flags,
                case.header
            );
        }
    }
}

#[test]
fn the_inverse_of_a_built_inverse_is_the_mode() {
    for (flags, ours) in OURS.iter().take(6) {
        let asked = format!("{flags} design={}", ours.parameters().unwrap().design());
        let inverse = request(Task::Export, &asked).inverse_program(&Silent).unwrap();
        let again = undone(&read(text(&inverse, Format::Qasm2)).unwrap());
        assert!(try_check(&again, flags).unwrap().is_proved(), "{asked}");
    }
}
