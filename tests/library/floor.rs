//! The floor on Toffoli depth that docs/circuits.md states, from the inverse SP-box alone.

use std::collections::BTreeMap;

/// One place of x, y and z, as the bits 0, 1 and 2.
type Place = usize;
/// What lower places add to this one and the next: two bits for x, one for y and three for z.
type Carries = usize;
type Weights = [[u128; 32]; 3];

fn undo(carries: Carries, new: Place) -> (Place, Carries) {
    let x = (new ^ carries) & 1;
    let y = (new >> 1 ^ x ^ carries >> 2) & 1;
    let z = (new >> 2 ^ y ^ carries >> 3) & 1;
    let for_x = (carries >> 1 & 1 ^ z) | (y & z) << 1;
    (x | y << 1 | z << 2, for_x | (x | z) << 2 | (carries >> 4) << 3 | (x & y) << 5)
}

/// For each old bit, the weight of some monomial that occurs in it.
///
/// A monomial's coefficient is the sum over all inputs within it. So it is enough to know, of its
/// lower places, the set of carries that an odd number of those inputs reach.
fn heavy_monomials(weights: &Weights) -> Weights {
    const KEPT: usize = 30;
    let (mut found, mut prefixes) = ([[0; 32]; 3], vec![(1_u64, 0_u128)]);
    for i in 0..32 {
        let mut longer = BTreeMap::new();
        for (&(reached, weight), variables) in
            prefixes.iter().flat_map(|prefix| (0..8).map(move |v| (prefix, v)))
        {
            let rows = |place: Place| (0..3).filter(move |row| place >> row & 1 == 1);
            let weight = weight + rows(variables).map(|row| weights[row][i]).sum::<u128>();
            let (mut coefficients, mut next) = (0, 0_u64);
            for carries in (0..64).filter(|carries| reached >> carries & 1 == 1) {
                for (old, onwards) in
                    (0..8).filter(|new| new & !variables == 0).map(|new| undo(carries, new))
                {
                    coefficients ^= old;
                    next ^= 1 << onwards;
                }
            }
            rows(coefficients).for_each(|row| found[row][i] = weight.max(found[row][i]));
            longer.entry(next).and_modify(|best| *best = weight.max(*best)).or_insert(weight);
        }
        // Dropping prefixes can only lower the floor. Sets of every size are kept, since large ones die out.
        let mut all = Vec::from_iter(longer.into_iter().filter(|&(reached, _)| reached != 0));
        all.sort_by_key(|&(reached, weight)| (reached.count_ones(), !weight));
        let sizes = all.chunk_by(|a, b| a.0.count_ones() == b.0.count_ones());
        prefixes = sizes.flat_map(|of_one_size| of_one_size.iter().take(KEPT)).copied().collect();
    }
    found
}

#[test]
fn the_automaton_undoes_the_sp_box() {
    for seed in 1..200_u32 {
        let [x, y, z] =
            [0x9e37_79b9_u32, 0x85eb_ca6b, 0xc2b2_ae35].map(|odd| odd.wrapping_mul(seed));
        let new = [x ^ z << 1 ^ (y & z) << 2, y ^ x ^ (x | z) << 1, z ^ y ^ (x & y) << 3];
        let place =
            |words: [u32; 3], i: u32| (0..3).map(|row| (words[row] as usize >> i & 1) << row).sum();
        (0..32).fold(0, |carries, i| {
            let (old, onwards) = undo(carries, place(new, i));
            assert_eq!(old, place([x, y, z], i));
            onwards
        });
    }
}

#[test]
#[ignore = "slow; .ci/run includes it"]
fn clean_sp_boxes_take_111_layers_of_toffolis() {
    let mut weights = [[1; 32]; 3];
    for _ in 0..24 {
        let [mut x, mut y, z] = heavy_monomials(&weights);
        x.rotate_left(24);
        y.rotate_left(9);
        weights = [z, y, x];
    }
    let heaviest = weights.as_flattened().iter().max().unwrap();
    assert_eq!(heaviest.next_power_of_two().ilog2(), 111);
}
