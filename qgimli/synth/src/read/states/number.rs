//! One value, as people and source code write it.

const SUFFIXES: [&str; 19] = [
    "", "u", "l", "ul", "lu", "ll", "ull", "llu", "u8", "u16", "u32", "u64", "u128", "usize", "i8",
    "i16", "i32", "i64", "i128",
];

pub(super) struct Number {
    /// The value of each digit, as if it were hex.
    pub digits: Vec<u8>,
    pub has_prefix: bool,
}

impl Number {
    /// Takes `0x`, underscores, and the type suffixes of Rust and C.
    pub fn parse(token: &str) -> Option<Self> {
        let text = token.strip_prefix("0x").or(token.strip_prefix("0X")).unwrap_or(token);
        let end = text.find(|c: char| !c.is_ascii_hexdigit() && c != '_').unwrap_or(text.len());
        let (digits, suffix) = text.split_at(end);
        let digits: Vec<u8> = digits.chars().filter_map(|c| Some(c.to_digit(16)? as u8)).collect();
        let is_number = !digits.is_empty()
            && !token.starts_with('_')
            && SUFFIXES.iter().any(|known| known.eq_ignore_ascii_case(suffix));
        is_number.then_some(Self { digits, has_prefix: text.len() < token.len() })
    }

    pub fn could_be_decimal(&self) -> bool {
        !self.has_prefix && self.digits.iter().all(|&digit| digit < 10)
    }

    /// The value, if it fits `bits` bits.
    pub fn value(&self, radix: u64, bits: usize) -> Option<u64> {
        let append = |sum: u64, &digit: &u8| sum.checked_mul(radix)?.checked_add(digit.into());
        self.digits.iter().try_fold(0, append).filter(|value| value.unbounded_shr(bits as u32) == 0)
    }
}
