//! The shape that the generated rounds run on: a row of four columns, of one state or of many.

/// The same row of one or more states.
#[doc(hidden)]
pub trait StateRow: Copy {
    fn xor(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn shift_left<const BY: i32>(self) -> Self;
    /// `REST` is `32 - BY`, which stable Rust cannot compute in a const argument.
    fn rotate_left<const BY: i32, const REST: i32>(self) -> Self;
    /// Exchanges columns 0 and 1, and 2 and 3.
    fn small_swap(self) -> Self;
    /// Exchanges columns 0 and 2, and 1 and 3.
    fn big_swap(self) -> Self;
    /// XORs a constant into column 1.
    fn xor_second(self, constant: u32) -> Self;
}
