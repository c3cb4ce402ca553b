//! A scale's pass along the rows, whose 32-bit words are floats or pairs of 16-bit samples.
//!
//! Several rows are interleaved word by word, so that one vector holds one place in all of them. Each
//! result is then a sum of whole vectors times single weights, at any ratio and with any number of channels.

use crate::engine::error::Result;
use crate::engine::image::{BLOCK, write_blocks};
use crate::engine::memory;
use crate::engine::pixel::Sample;
use crate::engine::resampling::Weights;
use crate::engine::resampling::byte_sums::SUM_BITS;
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use bytemuck::Pod;

/// Rows that share a vector in the pass along them.
pub const fn rows_together(kind: Kind, channels: usize) -> usize {
    kind.bytes() / 4 / channels
}

/// Interleaves the rows of `words`, which are `pitch` bytes apart and `len` long.
#[inline(always)]
pub fn interleave<S: Isa, K: RowArithmetic, const C: usize>(
    simd: S,
    words: Input<'_>,
    pitch: usize,
    len: usize,
    mixed: Output<'_>,
) {
    let count = rows_together(S::KIND, C);
    for index in 0..len / S::BYTES {
        let mut vectors = [S::u32s::splat(simd, 0); 16];
        for (vector, row) in vectors.iter_mut().zip(words.at(index * S::BYTES).windows(S::BYTES, pitch, count)) {
            *vector = row.vector(simd, 0);
        }
        interleave_rows::<S, false>(&mut vectors, count);
        let mixed = mixed.vectors::<S>(index, count);
        for row in 0..count {
            mixed.set_vector::<S, _>(row, K::prepare::<S>(vectors[row]));
        }
    }
}

/// The arithmetic of the pass along the rows.
pub trait RowArithmetic: Copy + Sync {
    type Weight: Pod + Default + PartialEq + Sync;
    /// Bytes in a result.
    const BYTES: usize;

    /// Words as `add` takes them.
    #[inline(always)]
    fn prepare<S: Isa>(words: S::u32s) -> S::u32s {
        words
    }

    fn start<S: Isa>(self, simd: S) -> S::u32s;
    fn add<S: Isa>(sum: S::u32s, words: S::u32s, weight: Self::Weight) -> S::u32s;
    fn store<S: Isa>(self, sums: [S::u32s; 4], dest: Output<'_>);

    /// Whether a weight of zero may have brought in a sample that the filter does not cover.
    #[inline(always)]
    fn may_be_tainted<S: Isa, const N: usize>(_sums: [S::u32s; N]) -> bool {
        false
    }
}

/// To bytes, from weights with this many fraction bits.
#[derive(Clone, Copy)]
pub struct PairWords(pub u32);

impl RowArithmetic for PairWords {
    type Weight = [i16; 2];
    const BYTES: usize = 1;

    #[inline(always)]
    fn prepare<S: Isa>(words: S::u32s) -> S::u32s {
        pair_up::<S>(words)
    }

    #[inline(always)]
    fn start<S: Isa>(self, simd: S) -> S::u32s {
        S::u32s::splat(simd, 1 << (self.0 + SUM_BITS - 1))
    }

    #[inline(always)]
    fn add<S: Isa>(sum: S::u32s, words: S::u32s, weight: [i16; 2]) -> S::u32s {
        add_pair::<S>(sum.cast_signed(), words, weight).cast_unsigned()
    }

    #[inline(always)]
    fn store<S: Isa>(self, sums: [S::u32s; 4], dest: Output<'_>) {
        dest.set_vector::<S, _>(
            0,
            pack_i32_to_u8::<S>(four!(i => sums[i].cast_signed() >> ((self.0 + SUM_BITS) & 31))),
        );
    }
}

#[derive(Clone, Copy)]
pub struct FloatWords;

impl RowArithmetic for FloatWords {
    type Weight = f32;
    const BYTES: usize = 4;

    #[inline(always)]
    fn start<S: Isa>(self, simd: S) -> S::u32s {
        S::u32s::splat(simd, 0)
    }

    #[inline(always)]
    fn add<S: Isa>(sum: S::u32s, words: S::u32s, weight: f32) -> S::u32s {
        S::f32s::from_bits(words).mul_add(weight, S::f32s::from_bits(sum)).to_bits()
    }

    #[inline(always)]
    fn store<S: Isa>(self, sums: [S::u32s; 4], dest: Output<'_>) {
        dest.set_vectors::<S, _, 4>(sums);
    }

    #[inline(always)]
    fn may_be_tainted<S: Isa, const N: usize>(sums: [S::u32s; N]) -> bool {
        let mut total = S::f32s::from_bits(sums[0]);
        for sum in &sums[1..] {
            total += S::f32s::from_bits(*sum);
        }
        total.is_nan().any_true()
    }
}

/// Works on `N` results at a time, which hides the latency of a multiply-add.
#[inline(always)]
fn sum_pixels<S: Isa, K: RowArithmetic, const N: usize>(
    start: S::u32s,
    mixed: Input<'_>,
    starts: &[usize],
    weights: &[K::Weight],
    taps: usize,
    pixels: &mut [S::u32s],
) {
    for (group, (pixels, starts)) in pixels.as_chunks_mut::<N>().0.iter_mut().zip(starts.as_chunks::<N>().0).enumerate()
    {
        let (mut sums, mut windows) = ([start; N], [mixed; N]);
        for index in 0..N {
            windows[index] = mixed.part(starts[index] * S::BYTES, taps * S::BYTES);
        }
        let weights = weights[group * N * taps..][..N * taps].as_chunks::<N>().0;
        for (tap, weights) in weights.iter().enumerate().take(windows[0].len() / S::BYTES) {
            for index in 0..N {
                sums[index] = K::add::<S>(sums[index], windows[index].vector(start.token(), tap), weights[index]);
            }
        }
        *pixels = sums;
        if K::may_be_tainted::<S, N>(sums) {
            for (index, pixel) in pixels.iter_mut().enumerate() {
                *pixel = start;
                for (tap, weights) in
                    weights.iter().enumerate().filter(|(_, weights)| weights[index] != K::Weight::default())
                {
                    *pixel = K::add::<S>(*pixel, mixed.vector(start.token(), starts[index] + tap), weights[index]);
                }
            }
        }
    }
}

/// Results whose sums are made together.
const fn sums_together(kind: Kind, channels: usize) -> usize {
    if rows_together(kind, channels) == 1 { 4 } else { 8 }
}

/// Lays the weights out for `resample`: padded to whole blocks, and tap by tap for the results that go together.
pub fn arrange<T: Pod + Default>(mut weights: Weights<T>, channels: usize) -> Result<Weights<T>> {
    let (results, taps, together) =
        (weights.starts.len().next_multiple_of(BLOCK), weights.taps, sums_together(kind(), channels));
    let mut values: Vec<T> = memory::zeroed(results * taps)?;
    for (arranged, group) in values.chunks_mut(together * taps).zip(weights.values.chunks(together * taps)) {
        for (result, weights) in group.chunks(taps).enumerate() {
            arranged[result..].iter_mut().step_by(together).zip(weights).for_each(|(place, &weight)| *place = weight);
        }
    }
    memory::extend_zeroed(&mut weights.starts, results)?;
    Ok(Weights { values, ..weights })
}

/// Resamples interleaved rows into `dests`. `weights` come from `arrange`.
#[inline(always)]
pub fn resample<S: Isa, K: RowArithmetic, const C: usize>(
    simd: S,
    arithmetic: K,
    mixed: Input<'_>,
    weights: &Weights<K::Weight>,
    dests: &[Output<'_>],
) {
    let (count, taps, block_bytes) = (rows_together(S::KIND, C), weights.taps, S::BYTES * K::BYTES);
    let (len, start) = (dests[0].as_input().len(), arithmetic.start(simd));
    // A block of each row is 4·count pixels, and each pixel is a vector until they are de-interleaved.
    let (mut pixels, mut rows) = ([start; 64], [[start; 4]; 16]);
    let blocks = weights.starts.chunks_exact(4 * count).zip(weights.values.chunks_exact(4 * count * taps));
    for (block, (starts, values)) in blocks.enumerate().take(len.div_ceil(block_bytes)) {
        if sums_together(S::KIND, C) == 4 {
            sum_pixels::<S, K, 4>(start, mixed, starts, values, taps, &mut pixels[..4]);
        } else {
            sum_pixels::<S, K, 8>(start, mixed, starts, values, taps, &mut pixels[..4 * count]);
        }
        for quarter in 0..4 {
            let mut vectors = [start; 16];
            vectors[..count].copy_from_slice(&pixels[quarter * count..][..count]);
            interleave_rows::<S, true>(&mut vectors, count);
            (0..count).for_each(|row| rows[row][quarter] = vectors[row]);
        }
        let at = block * block_bytes;
        for (sums, dest) in rows.iter().zip(dests) {
            dest.as_input().prefetch(at + 4 * block_bytes);
            if at + block_bytes <= len {
                arithmetic.store::<S>(*sums, dest.part(at, block_bytes));
            } else {
                write_blocks(
                    dest.part(at, len - at),
                    block_bytes,
                    #[inline(always)]
                    |_, dest| arithmetic.store::<S>(*sums, dest),
                );
            }
        }
    }
}

#[inline(always)]
pub fn store_floats<S: Isa, B: Sample>(simd: S, floats: Input<'_>, dest: Output<'_>) {
    write_blocks(
        dest,
        S::BYTES * B::BYTES,
        #[inline(always)]
        |block, dest| B::store::<S>(f32::load(simd, floats.block(block, 4 * S::BYTES)), dest),
    );
}
