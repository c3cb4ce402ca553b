//! v210, which is the samples of 4:2:2 (Cb Yp Cr Yp) three to a word, from its low bits.

use crate::engine::image::{BLOCK, Grouping, paired_blocks};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

/// A last group ends with the last word that its pixels need.
pub const GROUPING: Grouping = Grouping { bits: 128, partial_bits: &[0, 32, 64, 96, 96, 128] };
/// The functions work on multiples of this many pixels.
pub const PIXELS: usize = 3 * BLOCK;

/// To 16-bit samples.
pub fn unpack(words: Input<'_>, samples: Output<'_>) {
    dispatch!(shuffles_bytes: true, simd => unpack_on(simd, words, samples));
}

/// From 16-bit samples, which must be below 1024.
pub fn pack(samples: Input<'_>, words: Output<'_>) {
    dispatch!(shuffles_bytes: true, simd => pack_on(simd, samples, words));
}

#[inline(always)]
fn unpack_on<S: Isa>(simd: S, words: Input<'_>, samples: Output<'_>) {
    for (_, from, to) in paired_blocks(words, samples, [2 * S::BYTES, 3 * S::BYTES]) {
        let [low, high, ..] = load_channels::<S, 2, 2>(simd, from);
        let (low, high): (S::u16s, S::u16s) = (low.bitcast(), high.bitcast());
        let fields = [low, (low >> 10) | (high << 6), high >> 4, high];
        store_channels::<S, 2, 3>(four!(i => (fields[i] & 0x3FF).to_bytes()), to);
    }
}

#[inline(always)]
fn pack_on<S: Isa>(simd: S, samples: Input<'_>, words: Output<'_>) {
    for (_, from, to) in paired_blocks(samples, words, [3 * S::BYTES, 2 * S::BYTES]) {
        let fields = load_channels::<S, 2, 3>(simd, from);
        let [first, second, third, _] = four!(i => fields[i].bitcast::<S::u16s>());
        let halves = [first | (second << 10), (second >> 6) | (third << 4)];
        store_channels::<S, 2, 2>(four!(i => halves[i % 2].to_bytes()), to);
    }
}
