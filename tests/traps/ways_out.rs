//! The ways out of the traps in docs/library.md. `tests/install` builds this as a user's program.
#![deny(warnings)]

use qgimli::{GIMLI, GIMLI_GATES, Gate, Wide, gimli_circuit};

const GATES: usize = GIMLI_GATES.len();

// Unlike `allow`, this fails once the lint no longer trips.
#[expect(long_running_const_eval)]
static EIGHT: [Gate; 8 * GATES] = {
    let (mut all, mut n) = ([Gate::X { target: 0 }; _], 0);
    while n < all.len() {
        all[n] = GIMLI_GATES[n % GATES].relabel(&qgimli::GIMLI_LABELS);
        n += 1;
    }
    all
};

const ROUND: [Gate; GIMLI.round(0).unwrap().len()] = *GIMLI.round(0).unwrap().as_array().unwrap();

gimli_circuit! { mod first { rounds = 1, start = 24 } }
gimli_circuit! { mod wide { design = shallow, block = 1 } }

fn on_the_heap() -> Result<[u32; 12], qgimli::Error> {
    let (mut wires, mut states) = (vec![Wide::<32>::default(); wide::QUBITS], [[7; 12]]);
    wide::NETLIST.load(&states, &mut wires)?;
    qgimli::simulate_lanes(&wide::GATES, &mut wires)?;
    wide::NETLIST.store(&wires, &mut states).map(|()| states[0])
}

fn main() {
    assert!(EIGHT[..GATES] == EIGHT[7 * GATES..] && ROUND == first::GATES);

    let mut expected = [7; 12];
    qgimli::permute(&mut expected);
    let thread = std::thread::Builder::new().stack_size(100_000).spawn(on_the_heap).unwrap();
    assert_eq!(thread.join().unwrap(), Ok(expected));
}
