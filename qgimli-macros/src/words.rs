//! The word-level evaluators: `const fn`s on words, and the same rounds on vector rows.

use proc_macro2::{Ident, Literal, TokenStream};
use qgimli_generator::Parameters;
use quote::{format_ident, quote};

/// What follows the SP-boxes in one round.
enum Mix {
    SmallSwapThenXor(Literal),
    BigSwap,
    Nothing,
}

fn mixes(p: &Parameters) -> impl DoubleEndedIterator<Item = Mix> {
    (p.start() + 1 - p.rounds()..=p.start()).rev().map(|number| match number % 4 {
        0 => Mix::SmallSwapThenXor(Literal::u64_unsuffixed(
            (p.constant() ^ u64::from(number)) & p.word_mask(),
        )),
        2 => Mix::BigSwap,
        _ => Mix::Nothing,
    })
}

/// The width of the least integer that holds a word.
pub(crate) fn container_bits(p: &Parameters) -> u32 {
    p.word().next_power_of_two().max(8)
}

pub(crate) fn items(p: &Parameters) -> TokenStream {
    let mut permute = forward(p);
    let mut undo = backward(p);
    if p.inverse() {
        (permute, undo) = (undo, permute);
    }
    let check = (p.word() < container_bits(p)).then(|| {
        let most = p.word_mask();
        let bits = p.word();
        let message = format!("a state word is above {most:#x}, but words of this variant have {bits} bits");
        quote! { ::core::assert!((s0 | s1 | s2 | s3 | s4 | s5 | s6 | s7 | s8 | s9 | s10 | s11) <= MASK, #message); }
    });
    let tracked = check.is_some().then(|| quote!(#[track_caller]));
    let state = state_words();
    let function = |name: TokenStream, summary: &str, rounds: TokenStream| {
        quote! {
            #[doc = #summary]
            ///
            /// # Panics
            ///
            /// If a word has a bit set above the word length.
            #[inline]
            #tracked
            pub const fn #name(state: &mut [Word; 12]) {
                let [#(mut #state),*] = *state;
                #check
                #rounds
                *state = [#(#state),*];
            }
        }
    };
    let permute = function(quote!(permute), " Computes on words what the gates compute.", permute);
    let undo = function(quote!(permute_inverse), " Undoes `permute`.", undo);
    let sp_boxes = sp_boxes(p);
    let rows = (p.word() == 32 && !p.inverse()).then(|| rows(p));
    quote! { #permute #undo #sp_boxes #rows }
}

fn state_words() -> [Ident; 12] {
    std::array::from_fn(|n| format_ident!("s{n}"))
}

fn forward(p: &Parameters) -> TokenStream {
    let round = |mix| {
        let mix = match mix {
            Mix::SmallSwapThenXor(constant) => {
                quote! { (s0, s1, s2, s3) = (s1 ^ #constant, s0, s3, s2); }
            }
            Mix::BigSwap => quote! { (s0, s1, s2, s3) = (s2, s3, s0, s1); },
            Mix::Nothing => quote! {},
        };
        quote! {
            (s0, s4, s8) = sp_box(s0, s4, s8);
            (s1, s5, s9) = sp_box(s1, s5, s9);
            (s2, s6, s10) = sp_box(s2, s6, s10);
            (s3, s7, s11) = sp_box(s3, s7, s11);
            #mix
        }
    };
    mixes(p).map(round).collect()
}

fn backward(p: &Parameters) -> TokenStream {
    let state = state_words();
    let round = |mix| {
        let mix = match mix {
            Mix::SmallSwapThenXor(constant) => {
                quote! { (s0, s1, s2, s3) = (s1, s0 ^ #constant, s3, s2); }
            }
            Mix::BigSwap => quote! { (s0, s1, s2, s3) = (s2, s3, s0, s1); },
            Mix::Nothing => quote! {},
        };
        quote! { #mix [#(#state),*] = undo_sp_boxes([#(#state),*]); }
    };
    mixes(p).rev().map(round).collect()
}

fn sp_boxes(p: &Parameters) -> TokenStream {
    let word = p.word();
    let mask = Literal::u64_unsuffixed(p.word_mask());
    let rotate = |value: TokenStream, by: u32| match by % word {
        0 => value,
        by if word == container_bits(p) => quote! { #value.rotate_left(#by) },
        by => quote! { (#value << #by | #value >> (#word - #by)) & MASK },
    };
    let (x_by, y_by) = p.rotations();
    let x = rotate(quote!(x), x_by);
    let y = rotate(quote!(y), y_by);
    let x_back = rotate(quote!(x), word - x_by);
    let y_back = rotate(quote!(y), word - y_by);
    let refinements = (0..word).map(|_| quote! { guess = refine(&out, guess); });
    quote! {
        const MASK: Word = #mask;

        #[inline(always)]
        const fn sp_box(x: Word, y: Word, z: Word) -> (Word, Word, Word) {
            let x = #x;
            let y = #y;
            ((y ^ z ^ ((x & y) << 3)) & MASK, (x ^ y ^ ((x | z) << 1)) & MASK, (x ^ (z << 1) ^ ((y & z) << 2)) & MASK)
        }

        // An input bit follows from the output and the input bits below it, so each refinement
        // makes one more bit of the guess right.
        #[inline(always)]
        const fn refine_column(out: &[Word; 12], j: usize, (_, y, z): (Word, Word, Word)) -> (Word, Word, Word) {
            let x = (out[8 + j] ^ (z << 1) ^ ((y & z) << 2)) & MASK;
            let y = (out[4 + j] ^ x ^ ((x | z) << 1)) & MASK;
            (x, y, (out[j] ^ y ^ ((x & y) << 3)) & MASK)
        }

        #[inline(always)]
        const fn refine(out: &[Word; 12], [a, b, c, d]: [(Word, Word, Word); 4]) -> [(Word, Word, Word); 4] {
            [refine_column(out, 0, a), refine_column(out, 1, b), refine_column(out, 2, c), refine_column(out, 3, d)]
        }

        #[inline(always)]
        const fn unrotate((x, y, z): (Word, Word, Word)) -> (Word, Word, Word) {
            (#x_back, #y_back, z)
        }

        #[inline]
        const fn undo_sp_boxes(out: [Word; 12]) -> [Word; 12] {
            let mut guess = [(0, 0, 0); 4];
            #(#refinements)*
            let a = unrotate(guess[0]);
            let b = unrotate(guess[1]);
            let c = unrotate(guess[2]);
            let d = unrotate(guess[3]);
            [a.0, b.0, c.0, d.0, a.1, b.1, c.1, d.1, a.2, b.2, c.2, d.2]
        }
    }
}

/// The rounds on whole rows, which the vector paths run.
fn rows(p: &Parameters) -> TokenStream {
    let rotate = |by: u32| {
        let [left, right] = [by, 32 - by].map(Literal::u32_unsuffixed);
        quote! { rotate_left::<#left, #right>() }
    };
    let rotate_x = rotate(p.rotations().0);
    let rotate_y = rotate(p.rotations().1);
    let rounds = mixes(p).map(|mix| match mix {
        Mix::SmallSwapThenXor(constant) => {
            // With the constant first, the swap merges with the next round's rotation.
            quote! { sp_rows(rows); rows[0] = rows[0].xor_second(#constant).small_swap(); }
        }
        Mix::BigSwap => quote! { sp_rows(rows); rows[0] = rows[0].big_swap(); },
        Mix::Nothing => quote! { sp_rows(rows); },
    });
    quote! {
        #[doc(hidden)]
        #[inline(always)]
        pub fn permute_rows<R: qgimli::StateRow>(rows: &mut [R; 3]) {
            #(#rounds)*
        }

        // Inlined without optimisation, every round would have stack slots of its own.
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn sp_rows<R: qgimli::StateRow>(rows: &mut [R; 3]) {
            // The order is the fastest of those measured: y, whose rotation is slowest, ends first.
            let x = rows[0].#rotate_x;
            let y = rows[1].#rotate_y;
            let z = rows[2];
            let (product_y, x_and_y, y_and_z) = (x.or(z).shift_left::<1>(), x.and(y), y.and(z));
            rows[1] = x.xor(y).xor(product_y);
            let (product_x, product_z) = (x_and_y.shift_left::<3>(), y_and_z.shift_left::<2>());
            rows[0] = y.xor(z).xor(product_x);
            rows[2] = x.xor(z.shift_left::<1>()).xor(product_z);
        }
    }
}
