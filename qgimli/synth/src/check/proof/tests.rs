//! No false claim may be proved. `QGIMLI_EFFORT=20` runs twenty times the cases.

use fastrand::Rng;
use qgimli_core::Op::*;
use qgimli_core::{Basis, Gate, textbook};

use super::trusted::form::Quadratic;
use super::*;
use crate::check::{Question, check};
use crate::dense::{self, Branch};
use crate::search::Search;
use crate::search::subject::Mode;
use crate::tests::{adjoint, random_gate, variant};
use crate::{Program, Reversible, Silent};

const QUBITS: usize = 5;
const INPUTS: usize = 3;

fn cases(count: u64) -> u64 {
    count * std::env::var("QGIMLI_EFFORT").map_or(1, |factor| factor.parse().unwrap())
}

/// Gates that often map basis states to basis states, in a roundabout way. The last wire is scratch.
fn gadget(random: &mut Rng) -> Vec<Op> {
    let mut wires = [0, 1, 2, 3];
    random.shuffle(&mut wires);
    let ([a, b, t, _], s, bit) = (wires, 4, random.u32(..2));
    let when = |gate: Op, value| gate.when(bit, value).unwrap();
    let cheap = |t| vec![H(t), T(t), Cx(a, t), Tdg(t), Cx(b, t), T(t), Cx(a, t), Tdg(t), H(t)];
    let some = Vec::from_iter((0..random.u8(1..6)).map(|_| random_gate(random, QUBITS)));
    match random.u8(..15) {
        0 => textbook(&[Gate::Ccx { controls: [a, b], target: t }]).collect(),
        1 => [cheap(t), vec![Cz(t, a)], cheap(t)].concat(),
        2 => [
            cheap(s),
            vec![Sdg(s), Cx(s, t), H(s), Measure { wire: s, bit }, when(Cz(a, b), true), Reset(s)],
        ]
        .concat(),
        3 => [some.clone(), adjoint(&some)].concat(),
        4 => [some.clone(), vec![random_gate(random, QUBITS)], adjoint(&some)].concat(),
        5 => vec![
            H(s),
            Cx(s, a),
            Cx(a, s),
            H(a),
            Measure { wire: a, bit },
            when(Z(s), true),
            Reset(a),
            Swap(a, s),
        ],
        6 => [
            vec![H(s), Measure { wire: s, bit }],
            vec![when(some[0], true), when(some[0], false), when(X(s), true)],
            adjoint(&some[..1]),
        ]
        .concat(),
        7 => [H(a), S(a)].repeat(3),
        8 => vec![H(a), H(b), Cx(a, b), H(a), H(b)],
        9 => vec![
            [
                Reset(s),
                Reset(a),
                Readout { wire: a, bit },
                Measure { wire: t, bit },
                when(some[0], false),
            ][random.usize(..5)],
        ],
        10 => vec![Ccx(a, b, t), Cx(t, a)],
        // A conditional CZ as toolkits write it, or a near miss.
        11 => {
            let mut turn =
                |wire| when(H([wire, a][usize::from(random.u8(..8) == 0)]), random.u8(..8) > 0);
            let cz = [turn(b), when(Cx(a, b), true), turn(b)];
            [&cheap(s)[..], &[Sdg(s), H(s), Measure { wire: s, bit }], &cz, &[Reset(s)]].concat()
        }
        // A conditional gate between swaps, as a router writes it, or a near miss.
        12 | 13 => {
            let mut swap = |x, y| {
                let gates = if random.bool() {
                    vec![Swap(x, y)]
                } else {
                    vec![Cx(x, y), Cx(y, x), Cx(x, y)]
                };
                Vec::from_iter(gates.into_iter().map(|gate| when(gate, random.u8(..24) > 0)))
            };
            let there = [swap(a, b), swap(b, t)].concat();
            let back = [swap(t, b), swap(a, b)];
            let back =
                if random.u8(..6) == 0 { [&back[1][..], &back[0]].concat() } else { back.concat() };
            // On the wires that the gate really acts on, it is then undone or completed.
            let rest = [some[0].map_wires(|wire| {
                [(a, b), (b, t), (t, a)]
                    .iter()
                    .find(|pair| pair.0 == wire)
                    .map_or(wire, |pair| pair.1)
            })];
            let rest =
                if random.bool() { when(adjoint(&rest)[0], true) } else { when(rest[0], false) };
            [
                &[H(s), Measure { wire: s, bit }, Reset(s)],
                &there[..],
                &[when(some[0], true)],
                &back,
                &[rest],
            ]
            .concat()
        }
        _ => vec![some[0]],
    }
}

fn random_circuit(random: &mut Rng) -> Vec<Op> {
    let mut ops = Vec::from_iter((0..random.u8(1..5)).flat_map(|_| gadget(random)));
    let (place, gate) = (random.usize(..ops.len()), random_gate(random, QUBITS));
    match random.u8(..8) {
        0 => _ = ops.remove(place),
        1 => ops.insert(place, gate),
        2 => ops[place] = gate,
        3 if place + 1 < ops.len() => ops.swap(place, place + 1),
        _ => {}
    }
    ops
}

/// For each input: the wires' values, and whether the amplitude is negated.
type Table = Vec<(usize, bool)>;

fn holds(branch: &Branch, table: &Table, claimed: usize) -> bool {
    let mut amplitudes = branch.iter().zip(table).map(|(state, &(value, is_negated))| {
        let mut terms =
            state.iter().enumerate().filter(|&(_, &amplitude)| !dense::is_zero(amplitude));
        let (found, &amplitude) = terms.next().filter(|_| terms.next().is_none())?;
        ((found ^ value) & claimed == 0)
            .then(|| dense::times(amplitude, [if is_negated { -1.0 } else { 1.0 }, 0.0]))
    });
    let Some(Some([re, im])) = amplitudes.next() else { return false };
    amplitudes.all(|amplitude| amplitude.is_some_and(|[x, y]| dense::is_zero([x - re, y - im])))
}

/// The claim that comes nearest to one branch.
fn likely_table(branch: &Branch) -> Table {
    let largest = |state: &Vec<dense::Complex>| {
        state
            .iter()
            .copied()
            .enumerate()
            .max_by(|(_, a), (_, b)| a[0].hypot(a[1]).total_cmp(&b[0].hypot(b[1])))
            .unwrap()
    };
    let (_, [re, im]) = largest(&branch[0]);
    branch.iter().map(largest).map(|(value, [x, y])| (value, x * re + y * im < -1e-9)).collect()
}

fn is_proved(ops: &[Op], table: &Table, claimed: usize) -> [bool; 2] {
    let mut atoms = Atoms::new(Budget::new(0, &Silent));
    let inputs = atoms.new_inputs(INPUTS);
    let mut is_input = |input: usize| {
        let literal = |n: usize| &inputs[n] ^ &Form::constant(input >> n & 1 == 0);
        (0..INPUTS).fold(Form::constant(true), |all, n| atoms.and(&all, &literal(n)).unwrap())
    };
    let minterms = Vec::from_iter((0..table.len()).map(&mut is_input));
    let function = |is_set: &dyn Fn(&(usize, bool)) -> bool| {
        minterms
            .iter()
            .zip(table)
            .filter(|(_, row)| is_set(row))
            .fold(Form::default(), |sum, (form, _)| &sum ^ form)
    };
    let wires = (0..QUBITS as Wire).filter(|wire| claimed >> wire & 1 == 1);
    let values = wires.map(|wire| (wire, function(&|(value, _)| value >> wire & 1 == 1))).collect();
    let claim = Goal { values, sign: function(&|&(_, is_negated)| is_negated) };
    let mut sum = Sum::new(atoms, QUBITS);
    (0..).zip(inputs).for_each(|(wire, bit)| sum.load(wire, bit).unwrap());
    let has_run = guide::run::run(&mut sum, ops).and_then(|()| sum.expect_one_path()).is_ok();
    let by_polynomials = has_run && sum.prove(&claim).is_ok();
    // Polynomials of three inputs never outgrow their budget. Once it is spent, all inputs are tried.
    (0..28).rev().for_each(|power| _ = sum.atoms.budget.spend(1 << power));
    [by_polynomials, has_run && sum.prove(&claim).is_ok()]
}

#[test]
fn small_circuits_are_proved_only_where_dense_simulation_agrees() {
    let (mut proved, mut tried, mut missed, mut false_claims) = (0, 0, 0, 0);
    for seed in 0..cases(5_000) {
        let random = &mut Rng::with_seed(seed);
        let ops = random_circuit(random);
        let branches = dense::branches(&ops, QUBITS, INPUTS);
        let (mut table, row) =
            (likely_table(&branches[random.usize(..branches.len())]), random.usize(..1 << INPUTS));
        match random.u8(..12) {
            0 => table[row].0 ^= 1 << random.usize(..QUBITS),
            1 => table[row].1 ^= true,
            2 => table.iter_mut().for_each(|(value, _)| *value ^= 1),
            _ => {}
        }
        let claimed = [31, 31, 15, random.usize(..32)][random.usize(..4)];
        let [by_polynomials, by_trying_all] = is_proved(&ops, &table, claimed);
        assert!(by_polynomials || !by_trying_all, "seed {seed}");
        tried += u64::from(by_trying_all);
        match (by_polynomials, branches.iter().all(|branch| holds(branch, &table, claimed))) {
            (true, true) => proved += 1,
            (true, false) => panic!("a false proof, with seed {seed}: {ops:?}"),
            (false, true) => missed += 1,
            (false, false) => false_claims += 1,
        }
    }
    let counts = format!("{proved} proved, {missed} true but not proved, {false_claims} false");
    println!("{counts}");
    assert!(
        proved > cases(1_500)
            && false_claims > cases(1_500)
            && missed < proved / 25
            && tried > proved * 9 / 10,
        "{counts}"
    );
}

fn mutate(program: &mut Program, random: &mut Rng) {
    let (place, gate) = (random.usize(..program.ops.len()), random_gate(random, program.qubits()));
    let op = program.ops[place];
    match (random.u8(..3), op.inverse()) {
        (0, _) => _ = program.ops.remove(place),
        (1, Some(inverse)) if inverse != op => program.ops[place] = inverse,
        _ => program.ops.insert(place, gate),
    }
}

/// Without the samples, which would stop most faults before the trusted part.
fn is_accepted(program: &Program, question: &Question) -> bool {
    let attempt = Attempt::new(program.ops(), &own_spec(program, question), &Silent);
    attempt.and_then(|attempt| attempt.sum.prove(&attempt.goal?)).is_ok()
}

fn own_spec(program: &Program, question: &Question) -> Spec {
    Spec::of(program, question).unwrap()
}

#[test]
fn a_mutant_of_the_full_circuit_is_proved_only_if_it_still_is_gimli() {
    let (mut all, mut proved) = (0, 0);
    for (design, &basis) in ["paper", "compact", "shallow", "compact"].into_iter().zip(Basis::ALL) {
        let parameters = variant(&format!("design={design}"));
        let ours = Reversible::gimli(&parameters, basis).unwrap().lower(basis).unwrap();
        let question = Question { samples: Some(128), ..Question::new(parameters) };

        for seed in 0..cases(4) {
            let mut mutant = ours.clone();
            mutate(&mut mutant, &mut Rng::with_seed(seed));
            if is_accepted(&mutant, &question) {
                assert!(check(&mutant, &question, &Silent).is_ok(), "{design} {basis} {seed}");
                proved += 1;
            }
            all += 1;
        }
    }
    println!("{proved} of {all} mutants are still Gimli");
    assert!(proved < all / 4);
}

#[test]
fn a_mode_or_an_oracle_is_proved_only_against_its_own_function() {
    let (parameters, basis) = (variant("rounds=5 design=compact"), Basis::Measured);
    let is_proved = |program: &Program, function: &Function| {
        is_accepted(program, &Question::about(function.clone(), basis))
    };
    let state = |first: u8, last: u8| {
        Search::state(&[7; 40], &[&[first][..], &[9; 35], &[last], &[9; 19]].concat()).unwrap()
    };
    for style in [|search: Search| search, Search::with_phase, Search::plain] {
        let oracle = |search: &Search, bits: usize| {
            is_proved(
                &style(state(0, 0)).comparing(170).unwrap().program(&parameters, basis).unwrap(),
                &Function::Oracle(parameters, Box::new(style(search.clone())), (0..bits).collect()),
            )
        };
        assert!(oracle(&state(0, 0), 170));
        assert!(
            !oracle(&state(1, 0), 170) && !oracle(&state(0, 1), 170) && !oracle(&state(0, 0), 169)
        );
    }

    let mode = Mode::Cipher { ad_length: 1, length: 2 };
    let mut cipher = mode.circuit(&parameters, basis).unwrap().lower(basis).unwrap();
    assert!(is_proved(&cipher, &Function::Mode(parameters, mode)));
    // A kept input, a scratch wire, the last output, and the phase.
    for fault in [X(384), X(cipher.qubits() as Wire - 1), X(cipher.outputs()[143]), S(0)] {
        cipher.ops.push(fault);
        assert!(!is_proved(&cipher, &Function::Mode(parameters, mode)), "{fault}");
        cipher.ops.pop();
    }
}

#[test]
fn a_proof_stops_when_it_is_cancelled_or_its_budget_is_spent() {
    struct Cancelling;
    impl Observer for Cancelling {
        fn is_cancelled(&self) -> bool {
            true
        }
    }
    let parameters = variant("");
    let ours =
        Reversible::gimli(&parameters, Basis::Textbook).unwrap().lower(Basis::Textbook).unwrap();
    let question = Question::new(parameters);
    assert!(matches!(
        Attempt::new(ours.ops(), &own_spec(&ours, &question), &Cancelling)
            .and_then(|attempt| attempt.prove()),
        Err(Stop::Cancelled)
    ));

    let budget = Budget::new(10, &Silent);
    assert!(
        budget.spend(1 << 27).is_ok() && budget.spend(10_000).is_ok() && budget.spend(1).is_err()
    );
    assert!(budget.hold(1 << 29).is_ok() && budget.hold(1).is_err());
    budget.release(1);
    assert!(budget.hold(1).is_ok());
}

#[test]
fn a_gadget_on_a_long_form_pays_for_every_pair_of_its_atoms() {
    let gadget = [H(2), T(2), Cx(0, 2), Tdg(2), Cx(1, 2), T(2), Cx(0, 2), Tdg(2), H(2)];
    for (length, fits) in [(700, true), (1_400, false)] {
        let mut atoms = Atoms::new(Budget::new(0, &Silent));
        let inputs = atoms.new_inputs(1 + length);
        atoms.budget.spend((1 << 27) - (1 << 20)).unwrap();
        let mut sum = Sum::new(atoms, 3);
        sum.load(0, inputs[1..].iter().fold(Form::default(), |all, bit| &all ^ bit)).unwrap();
        sum.load(1, inputs[0].clone()).unwrap();
        assert_eq!(guide::run::run(&mut sum, &gadget).is_ok(), fits, "{length}");
    }
}

#[test]
fn a_conjunction_is_the_and_of_its_factors_whatever_products_it_is_shown() {
    for seed in 0..cases(300) {
        let (random, mut atoms) = (&mut Rng::with_seed(seed), Atoms::new(Budget::new(0, &Silent)));
        let mut forms = [atoms.new_inputs(8), vec![Form::constant(true)]].concat();
        let mut any = |forms: &[Form]| {
            (0..random.u8(1..3))
                .fold(Form::default(), |sum, _| &sum ^ &forms[random.usize(..forms.len())])
        };
        let distinct = Vec::from_iter((0..1 + seed % 5).map(|_| any(&forms)));
        // Beyond 64, a set of factors takes a second word.
        let factors =
            [vec![distinct[0].clone(); seed as usize % 3 * 40], distinct.clone()].concat();
        let mut products = Vec::new();
        forms = distinct;
        for _ in 0..seed % 7 {
            let [a, b] = [any(&forms), any(&forms)];
            forms.push(atoms.and(&a, &b).unwrap());
            products.push([a, b]);
        }
        let found = trusted::conjunction::all(&mut atoms, &factors, &products).unwrap();
        let expected =
            factors.iter().fold(Form::constant(true), |all, form| atoms.and(&all, form).unwrap());
        assert_eq!(atoms.is_zero(&(&found ^ &expected)), Ok(true), "seed {seed}");
    }
}

/// Over GF(2) a function has one polynomial, so the right values and order leave no other result.
#[test]
fn a_product_of_two_forms_has_their_values_and_sorted_pairs() {
    let form = |set: u32| Form::sum((0..5).filter(|atom| set >> atom & 1 == 1).collect());
    for (a, b) in (0..32).flat_map(|a| (0..32).map(move |b| (form(a), form(b)))) {
        let Quadratic { pairs, linear } = Quadratic::product(&a, &b);
        assert!(pairs.is_sorted_by(|p, q| p < q) && linear.atoms().is_sorted_by(|x, y| x < y));
        assert!(pairs.iter().all(|&[high, low]| high > low && low > 0));
        // Atom 0 is the constant 1.
        for values in (1..32).step_by(2) {
            let of =
                |form: &Form| form.atoms().iter().fold(0, |sum, atom| sum ^ values >> atom) & 1;
            let of_pairs = pairs.iter().fold(0, |sum, [x, y]| sum ^ values >> x & values >> y) & 1;
            assert_eq!(of_pairs ^ of(&linear), of(&a) & of(&b), "{a:?} {b:?}");
            assert_eq!(of(&(&a ^ &b).clone()), of(&a) ^ of(&b), "{a:?} {b:?}");
        }
    }
}
