//! Between bytes and planes of 1, 2 or 4 bits, whose first pixel is in the high bits of a byte.

use super::noise::Noise;
use super::palette::Palette;
use crate::engine::error::Result;
use crate::engine::image::{BLOCK, Batch, Row, Rows};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::array::from_fn;

pub fn expand(rows: &Rows<'_>, Palette { bits, greys }: Palette) -> Result {
    // A nibble is looked up once for each of its pixels.
    let tables: [[u8; 16]; 4] =
        from_fn(|pixel| from_fn(|nibble| greys[(nibble >> (4 - bits).saturating_sub(pixel * bits)) % (1 << bits)]));
    rows.apply(8 / bits * kind().bytes(), &|batch| match bits {
        1 => dispatch!(shuffles_bytes: true, simd => expand_on::<_, 1>(simd, &tables, batch)),
        2 => dispatch!(shuffles_bytes: true, simd => expand_on::<_, 2>(simd, &tables, batch)),
        _ => dispatch!(shuffles_bytes: true, simd => expand_on::<_, 4>(simd, &tables, batch)),
    })
}

#[inline(always)]
fn expand_on<S: Isa, const BITS: usize>(simd: S, tables: &[[u8; 16]; 4], batch: &Batch<'_>) {
    let tables = four!(pixel => repeat_block(simd, tables[pixel]));
    for row in batch.rows() {
        for (_, from, to) in row.blocks([S::BYTES, 8 / BITS * S::BYTES]) {
            let bytes: S::u8s = from.vector(simd, 0);
            let nibbles: [S::u8s; 2] =
                ((bytes.bitcast::<S::u16s>() >> 4).to_bytes() & 15).interleave(bytes & 15).into();
            for half in 0..2 {
                let (pixels, to) =
                    (four!(i => shuffle_blocks::<S>(tables[i], nibbles[half])), to.vectors::<S>(half, 4 / BITS));
                match const { BITS } {
                    1 => store_channels::<S, 1, 4>(pixels, to),
                    2 => store_channels::<S, 1, 2>(pixels, to),
                    _ => store_channels::<S, 1, 1>(pixels, to),
                }
            }
        }
    }
}

/// A pixel between two greys becomes the lighter if its share of the way there and the noise add up to 1.
pub fn quantize(rows: &Rows<'_>, palette: Palette, noise: Noise) -> Result {
    let is_even = palette == Palette::even(palette.bits);
    rows.apply(8 / palette.bits * kind().bytes(), &|batch| match (palette.bits, is_even) {
        (1, _) => dispatch!(simd => quantize_on::<_, 1, false>(simd, palette.greys, noise, batch)),
        (2, _) => dispatch!(simd => quantize_on::<_, 2, false>(simd, palette.greys, noise, batch)),
        (_, false) => dispatch!(simd => quantize_on::<_, 4, false>(simd, palette.greys, noise, batch)),
        (_, true) => dispatch!(simd => quantize_on::<_, 4, true>(simd, palette.greys, noise, batch)),
    })
}

/// With `DIVIDES`, the palette is the even one of 4 bits, which has too many steps to count.
#[inline(always)]
fn quantize_on<S: Isa, const BITS: usize, const DIVIDES: bool>(
    simd: S,
    greys: [u8; 16],
    noise: Noise,
    batch: &Batch<'_>,
) {
    let mut limits = [[0u8; BLOCK]; 15];
    for row in batch.rows() {
        quantize_row::<S, BITS, DIVIDES>(simd, greys, noise.row(row.y), &mut limits, row);
    }
}

#[inline(always)]
fn quantize_row<S: Isa, const BITS: usize, const DIVIDES: bool>(
    simd: S,
    greys: [u8; 16],
    noise: &[u8; BLOCK],
    limits: &mut [[u8; BLOCK]; 15],
    row: Row<'_>,
) {
    // For each step up the palette and each column: the greatest pixel that stays below, as a signed byte.
    let steps = if DIVIDES { 1 } else { (1 << BITS) - 1 };
    for (step, limits) in limits[..steps].iter_mut().enumerate() {
        let (gap, below) = (u16::from(greys[step + 1] - greys[step]), greys[step + 1].saturating_sub(1));
        for vector in 0..BLOCK / S::BYTES {
            let noise: S::u8s = Input::of(noise).vector(simd, vector);
            let lift = widened!(u8s as u16s, 8, |noise| floor_over_255::<S>(noise * gap));
            Output::of(limits)
                .set_vector::<S, _>(vector, if DIVIDES { lift } else { (S::u8s::splat(simd, below) - lift) ^ 0x80 });
        }
    }
    for (block, from, to) in row.blocks([8 / BITS * S::BYTES, S::BYTES]) {
        let mut parts = [S::u8s::splat(simd, 0); 8];
        for part in 0..8 / BITS {
            let (pixels, column) =
                (from.vector::<S, S::u8s>(simd, part), (block * (8 / BITS) + part) % (BLOCK / S::BYTES));
            if const { DIVIDES } {
                let lifted = pixels.saturating_add(Input::of(&limits[0]).vector::<S, S::u8s>(simd, column));
                parts[part] = widened!(u8s as u16s, 8, |lifted| (lifted * 241) >> 12);
                continue;
            }
            let pixels: S::i8s = (pixels ^ 0x80).bitcast();
            for limits in &limits[..steps] {
                parts[part] -=
                    pixels.simd_gt(Input::of(limits).vector::<S, S::i8s>(simd, column)).to_vector().to_bytes();
            }
        }
        if const { BITS == 1 } {
            [parts[0], parts[1], parts[2], parts[3]] =
                four!(i => join_neighbours::<S>(parts[2 * i], parts[2 * i + 1], 1));
        }
        if const { BITS <= 2 } {
            (parts[0], parts[1]) =
                (join_neighbours::<S>(parts[0], parts[1], 2), join_neighbours::<S>(parts[2], parts[3], 2));
        }
        to.set_vector::<S, _>(0, join_neighbours::<S>(parts[0], parts[1], 4));
    }
}
