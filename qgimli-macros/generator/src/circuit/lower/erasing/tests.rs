use qgimli_core::Wire;

use super::workspace::{Column, Workspace};
use super::{forwards, masked};
use crate::dense;
use crate::permutation::design::And;

/// On X, Y and Z side by side in one number, with 1 as the constant.
fn sp_box(word: usize, column: usize) -> usize {
    let mask = (1 << word) - 1;
    let [x, y, z] = [0, 1, 2].map(|row| column >> (row * word) & mask);
    let new = [x ^ z << 1 ^ (y & z) << 2, y ^ x ^ (x | z) << 1, z ^ y ^ (x & y) << 3 ^ 1];
    (0..3).map(|row| (new[row] & mask) << (row * word)).sum()
}

#[test]
fn both_forms_keep_every_amplitude_of_a_dense_state() {
    let random = &mut fastrand::Rng::with_seed(1);
    for (word, qubits, runs) in [(2, 13, 6), (3, 18, 1)] {
        for (is_inverse, and) in [(false, And::Short), (true, And::Short), (true, And::Flat)] {
            let mut workspace = Workspace::new(3 * word, and);
            let given = Column(
                [0, 1, 2].map(|row| Vec::from_iter((0..word).map(|i| (row * word + i) as Wire))),
            );
            let form = if is_inverse { masked::sp_box } else { forwards::sp_box };
            let mut wires = form(&mut workspace, &given, 1).0.concat();
            let ops = workspace.finish(&mut wires, qubits).unwrap();
            let placed =
                |value: usize| (0..3 * word).map(|n| (value >> n & 1) << wires[n]).sum::<usize>();

            for _ in 0..runs {
                let (mut before, mut expected) =
                    (vec![[0.0; 2]; 1 << qubits], vec![[0.0; 2]; 1 << qubits]);
                for old in 0..1 << (3 * word) {
                    let (from, to) = if is_inverse {
                        (sp_box(word, old), old)
                    } else {
                        (old, sp_box(word, old))
                    };
                    before[from] = [1.0 + random.f64(), random.f64()];
                    expected[placed(to)] = before[from];
                }
                // Equal up to a factor, which the amplitude of 0 gives.
                let after = dense::run(&ops, before, random);
                assert!(!dense::is_zero(after[0]));
                for (&found, &wanted) in after.iter().zip(&expected) {
                    let ([a, b], [c, d]) =
                        (dense::times(found, expected[0]), dense::times(wanted, after[0]));
                    assert!(dense::is_zero([a - c, b - d]), "{word} bits, {is_inverse}, {and:?}");
                }
            }
        }
    }
}
