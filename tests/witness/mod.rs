//! Gimli from its specification, sharing no code with qgimli. Wherever the crate
//! `gimli-permutation` compiles, it must agree.

pub fn gimli(s: &mut [u32; 12]) {
    #[cfg(not(any(target_arch = "aarch64", target_arch = "arm")))]
    let mut by_peer = *s;
    for round in (1..=24).rev() {
        for j in 0..4 {
            let (x, y, z) = (s[j].rotate_left(24), s[4 + j].rotate_left(9), s[8 + j]);
            s[8 + j] = x ^ (z << 1) ^ ((y & z) << 2);
            s[4 + j] = x ^ y ^ ((x | z) << 1);
            s[j] = y ^ z ^ ((x & y) << 3);
        }
        match round % 4 {
            0 => [s[0], s[1], s[2], s[3]] = [s[1] ^ 0x9e37_7900 ^ round, s[0], s[3], s[2]],
            2 => s[..4].rotate_left(2),
            _ => {}
        }
    }
    #[cfg(not(any(target_arch = "aarch64", target_arch = "arm")))]
    {
        gimli_permutation::gimli(&mut by_peer);
        assert_eq!(*s, by_peer);
    }
}
