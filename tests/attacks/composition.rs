//! Oracles of anyone's reversible gates.

use qgimli_synth::{Basis, Builder, Program, Silent};

use crate::support::{padded, pairs, run_exactly};
use crate::{bits, parameters, run};

#[test]
fn oracles_of_random_circuits_mark_their_preimages() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let mut text = "qreg q[7];".to_owned();
        let mut wires = Vec::from_iter(0..7);
        for _ in 0..14 {
            random.shuffle(&mut wires);
            let (name, count) =
                [("x", 1), ("cx", 2), ("swap", 2), ("ccx", 3), ("ccx", 3)][random.usize(..5)];
            let operands = Vec::from_iter(wires[..count].iter().map(|wire| format!("q[{wire}]")));
            text += &format!("{name} {};", operands.join(","));
        }
        let circuit = Program::read(text.as_bytes(), &Silent).unwrap();
        let compared = &wires[..random.usize(1..5)];
        let fixed = [random.bool(), random.bool(), random.bool()];
        let expected = Vec::from_iter(compared.iter().map(|_| random.bool()));

        let oracles =
            [Basis::Toffoli, Basis::Textbook, Basis::Folded, Basis::Measured].map(|basis| {
                let mut builder = Builder::new(&parameters("compact", 1), basis).unwrap();
                let (known, guess) = (builder.zeros(3).unwrap(), builder.input(4).unwrap());
                builder.xor_bits(&known, &fixed).unwrap();
                let all = builder.place(&circuit, &[known, guess].concat()).unwrap();
                let outputs = Vec::from_iter(compared.iter().map(|&wire| all[wire]));
                builder.oracle(&outputs, &expected).unwrap()
            });
        for (guess, oracle) in pairs(0..16, &oracles.each_ref()) {
            let guess = &bits(&[guess])[..4];
            let all = run(&circuit, &[[&fixed[..], guess].concat()]).remove(0);
            let mut after = padded(guess, oracle.qubits());
            *after.last_mut().unwrap() =
                compared.iter().map(|&wire| all[wire]).eq(expected.iter().copied());
            assert_eq!(run_exactly(oracle, guess, &mut random), (after, false), "{text}");
        }
    }
}
