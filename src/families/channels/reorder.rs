//! Reorders four channels while they go between 8 and 16 bits. One shuffle of the bytes does that.

use crate::engine::error::Result;
use crate::engine::image::{Kernel, Pointwise, Span};
use crate::engine::kernels::pick::Pick;
use crate::engine::samples::depth::Depth;
use crate::engine::samples::integer_depth::{ByteToWord, WordToByte};
use crate::simd::Output;
use crate::simd::prelude::*;
use std::array::from_fn;

pub fn narrow(pixels: &Pointwise<'_>, picks: [Pick; 4]) -> Result {
    pixels.apply(&Reorder::new(WordToByte, picks))
}

pub fn widen(pixels: &Pointwise<'_>, picks: [Pick; 4]) -> Result {
    pixels.apply(&Reorder::new(ByteToWord, picks))
}

struct Reorder<D> {
    depth: D,
    shuffle: [u8; 16],
    /// For a block of results.
    constants: [u8; 16],
}

impl<D: Depth> Reorder<D> {
    fn new(depth: D, picks: [Pick; 4]) -> Self {
        // A byte that is picked for both halves of a word is multiplied by 257.
        let shuffle = from_fn(|byte| match picks[byte / D::TO % 4] {
            Pick::Channel(source) => (((byte / D::TO) & !3) as u8 + source) * D::TO as u8,
            _ => NO_BYTE,
        });
        let constant = |byte: usize| {
            if let Pick::Constant(bytes) = picks[byte / D::TO % 4] { bytes.to_ne_bytes()[byte % D::TO] } else { 0 }
        };
        Self { depth, shuffle, constants: from_fn(constant) }
    }
}

impl<D: Depth> Kernel for Reorder<D> {
    const SAME_AT_AVX2: bool = true;
    const SHUFFLES_BYTES: bool = true;
    const SHARE: usize = 4;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (depth, shuffle, constants) =
            (self.depth, repeat_block(simd, self.shuffle), repeat_block(simd, self.constants));
        span.blocks(S::BYTES / 4, [4 * D::FROM], [4 * D::TO]).unrolled(
            simd,
            #[inline(always)]
            |[source], [dest]| {
                if const { D::TO == 1 } {
                    let mut bytes = [constants];
                    depth.convert(simd, source, Output::of_vectors::<S>(&mut bytes));
                    return dest.set_vector::<S, _>(0, pick_in_block::<S>(bytes[0], shuffle) | constants);
                }
                let words = load_u8_as_u16_pair(simd, source);
                let [first, second, ..] = four!(i => pick_in_block::<S>(words[i % 2].to_bytes(), shuffle) | constants);
                dest.set_vectors::<S, _, 2>([first, second]);
            },
        );
    }
}
