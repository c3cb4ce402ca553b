//! Between 16-bit samples and 12-bit ones, two of which fill three bytes from the high bits.

use crate::engine::error::Result;
use crate::engine::image::{BLOCK, Rows, paired_blocks};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

pub fn widen(rows: &Rows<'_>) -> Result {
    rows.apply(2 * BLOCK, &|_, from, to| dispatch!(shuffles_bytes: true, simd => widen_on(simd, from, to)))
}

pub fn narrow(rows: &Rows<'_>) -> Result {
    rows.apply(2 * BLOCK, &|_, from, to| dispatch!(shuffles_bytes: true, simd => narrow_on(simd, from, to)))
}

#[inline(always)]
fn widen_on<S: Isa>(simd: S, from: Input<'_>, to: Output<'_>) {
    for (_, from, to) in paired_blocks(from, to, [3 * S::BYTES, 4 * S::BYTES]) {
        let [first, middle, last, _] = load_channels::<S, 1, 3>(simd, from);
        let (evens, odds) = (middle.interleave(first), last.interleave(middle));
        for (half, (even, odd)) in [(evens.0, odds.0), (evens.1, odds.1)].into_iter().enumerate() {
            let samples = [even.bitcast::<S::u16s>() >> 4, odd.bitcast::<S::u16s>() & 0xFFF];
            let widened = four!(i => ((samples[i % 2] << 4) + ((samples[i % 2] * 15 + 2055) >> 12)).to_bytes());
            store_channels::<S, 2, 2>(widened, to.vectors::<S>(half, 2));
        }
    }
}

#[inline(always)]
fn narrow_on<S: Isa>(simd: S, from: Input<'_>, to: Output<'_>) {
    for (_, from, to) in paired_blocks(from, to, [4 * S::BYTES, 3 * S::BYTES]) {
        let mut bytes = [[S::u16s::splat(simd, 0); 4]; 2];
        for half in 0..2 {
            let samples = load_channels::<S, 2, 2>(simd, from.block(half, 2 * S::BYTES));
            // 65521/2^20 is 4095/65535.
            let [even, odd, ..] =
                four!(i => (mul_high::<S>(samples[i].bitcast(), S::u16s::splat(simd, 65521)) + 8) >> 4);
            bytes[half] = [even >> 4, ((even << 4) | (odd >> 8)) & 0xFF, odd & 0xFF, odd];
        }
        store_channels::<S, 1, 3>(
            four!(i => pack_i16_to_u8::<S>(bytes[0][i].cast_signed(), bytes[1][i].cast_signed())),
            to,
        );
    }
}
