//! Between 16-bit samples and 12-bit ones, two of which fill three bytes from the high bits.

use crate::engine::error::Result;
use crate::engine::image::{Batch, Rows};
use crate::engine::kernels::channel_pairs::splat_pair;
use crate::simd::prelude::*;

pub fn widen(rows: &Rows<'_>) -> Result {
    rows.apply(2 * kind().bytes(), &|batch| dispatch!(shuffles_bytes: true, simd => widen_on(simd, batch)))
}

pub fn narrow(rows: &Rows<'_>) -> Result {
    rows.apply(2 * kind().bytes(), &|batch| dispatch!(shuffles_bytes: true, simd => narrow_on(simd, batch)))
}

#[inline(always)]
fn widen_on<S: Isa>(simd: S, batch: &Batch<'_>) {
    // Each block takes 12 bytes. The last are loaded from 4 bytes earlier, so that the load stays inside.
    let (blocks, pairs) = (S::BYTES / 16, repeat_block(simd, [1, 0, 2, 1, 4, 3, 5, 4, 7, 6, 8, 7, 10, 9, 11, 10]));
    let last_pairs = pairs
        + S::u8s::from_fn(
            simd,
            #[inline(always)]
            |byte| if byte / 16 + 1 == blocks { 4 } else { 0 },
        );
    for row in batch.rows() {
        for (_, from, to) in row.blocks([3 * S::BYTES, 4 * S::BYTES]) {
            to.set_vectors::<S, _, 4>(four!(i => {
            let bytes = load_blocks(simd, #[inline(always)] |block| from.at((12 * (i * blocks + block)).min(3 * S::BYTES - 16)));
            let words: S::i16s = bytes.swizzle_dyn_within_blocks(if i == 3 { last_pairs } else { pairs }).bitcast();
            let samples = (words * splat_pair(simd, [1, 16])).cast_unsigned() >> 4;
            (samples << 4) + ((samples * 15 + 2055) >> 12)
        }));
        }
    }
}

#[inline(always)]
fn narrow_on<S: Isa>(simd: S, batch: &Batch<'_>) {
    for row in batch.rows() {
        for (_, from, to) in row.blocks([4 * S::BYTES, 3 * S::BYTES]) {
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
}
