//! A scale's pass along the rows, whose 32-bit words are floats or pairs of 16-bit samples.
//!
//! Several rows are interleaved pixel by pixel, so that one vector holds one place in all of them. Each
//! result is then a sum of whole vectors times single weights, at any ratio and with any number of channels.

use crate::engine::error::Result;
use crate::engine::memory;
use crate::engine::resampling::Weights;
use crate::engine::resampling::byte_sums::SUM_BITS;
use crate::simd::prelude::*;
use crate::simd::{Input, Offsets, Output};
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
    let (blocks, mut rows) = (len / S::BYTES, [words; 16]);
    for row in 0..count {
        rows[row] = words.part(row * pitch, blocks * S::BYTES);
    }
    let mixed = mixed.part(0, blocks * count * S::BYTES);
    for index in 0..blocks {
        let mut vectors = [S::u8s::splat(simd, 0); 16];
        for row in 0..count {
            vectors[row] = rows[row].vector(simd, index);
        }
        interleave_rows::<S, C, false>(&mut vectors);
        let mixed = mixed.block(index, count * S::BYTES);
        for row in 0..count {
            mixed.set_vector::<S, _>(row, K::prepare::<S>(vectors[row].bitcast()));
        }
    }
}

/// The arithmetic of the pass along the rows.
pub trait RowArithmetic: Copy + Sync {
    type Weight: Pod + Default + PartialEq + Sync;
    /// Bytes in a result.
    const BYTES: usize;
    /// Whether weights that repeat are worth a loop of their own.
    const REUSES_WEIGHTS: bool = false;

    /// Words as `add` takes them.
    #[inline(always)]
    fn prepare<S: Isa>(words: S::u32s) -> S::u32s {
        words
    }

    fn start<S: Isa>(self, simd: S) -> S::u32s;
    fn add<S: Isa>(sum: S::u32s, words: S::u32s, weight: Self::Weight) -> S::u32s;

    /// Four pixels' sums as the first `BYTES` vectors, in which each row has `C` words at a time.
    fn narrow<S: Isa, const C: usize>(self, sums: [S::u32s; 4]) -> [S::u8s; 4];

    /// Whether a weight of zero may have brought in a sample that the filter does not cover.
    #[inline(always)]
    fn may_be_tainted<S: Isa>(_sums: [S::u32s; TOGETHER]) -> bool {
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
    fn narrow<S: Isa, const C: usize>(self, sums: [S::u32s; 4]) -> [S::u8s; 4] {
        let [low, high] = Divisor::Shift(self.0 + SUM_BITS).divide_to_words::<S>(four!(i => sums[i].cast_signed()));
        let (bytes, simd) = (pack_bytes::<S>(low, high), low.token());
        [match const { C } {
            1 => transpose_block_bytes::<S>(bytes),
            2 => bytes
                .swizzle_dyn_within_blocks(repeat_block(simd, [0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15])),
            _ => bytes,
        }; 4]
    }
}

#[derive(Clone, Copy)]
pub struct FloatWords;

impl RowArithmetic for FloatWords {
    type Weight = f32;
    const BYTES: usize = 4;
    const REUSES_WEIGHTS: bool = true;

    #[inline(always)]
    fn start<S: Isa>(self, simd: S) -> S::u32s {
        S::u32s::splat(simd, 0)
    }

    #[inline(always)]
    fn add<S: Isa>(sum: S::u32s, words: S::u32s, weight: f32) -> S::u32s {
        S::f32s::from_bits(words).mul_add(weight, S::f32s::from_bits(sum)).to_bits()
    }

    #[inline(always)]
    fn narrow<S: Isa, const C: usize>(self, sums: [S::u32s; 4]) -> [S::u8s; 4] {
        four!(i => sums[i].to_bytes())
    }

    #[inline(always)]
    fn may_be_tainted<S: Isa>(sums: [S::u32s; TOGETHER]) -> bool {
        let [a, b, c, d] = four!(i => S::f32s::from_bits(sums[i]) + S::f32s::from_bits(sums[i + 4]));
        ((a + b) + (c + d)).is_nan().any_true()
    }
}

/// Results whose sums are made together, which hides the latency of a multiply-add.
const TOGETHER: usize = 8;

/// Each result has the weights of the one `PERIOD` before it, which then need not be loaded again.
#[inline(always)]
fn sum_taps<S: Isa, K: RowArithmetic, const PERIOD: usize>(
    start: S::u32s,
    windows: [Input<'_>; TOGETHER],
    weights: &[[K::Weight; TOGETHER]],
) -> [S::u32s; TOGETHER] {
    let (simd, mut sums) = (start.token(), [start; TOGETHER]);
    for (tap, weights) in (0..windows[0].len() / S::BYTES).zip(weights) {
        for index in 0..TOGETHER {
            sums[index] = K::add::<S>(sums[index], windows[index].vector(simd, tap), weights[index % PERIOD]);
        }
    }
    sums
}

#[inline(always)]
fn sum_pixels<S: Isa, K: RowArithmetic>(
    start: S::u32s,
    windows: [Input<'_>; TOGETHER],
    weights: &[[K::Weight; TOGETHER]],
    period: u8,
) -> [S::u32s; TOGETHER] {
    let simd = start.token();
    let sums = match period {
        2 if const { K::REUSES_WEIGHTS && !matches!(S::KIND, Kind::Sse2) } => {
            sum_taps::<S, K, 2>(start, windows, weights)
        }
        4 if const { K::REUSES_WEIGHTS && !matches!(S::KIND, Kind::Sse2) } => {
            sum_taps::<S, K, 4>(start, windows, weights)
        }
        _ => sum_taps::<S, K, TOGETHER>(start, windows, weights),
    };
    if K::may_be_tainted::<S>(sums) {
        let (mut untainted, windows) = ([start; TOGETHER], windows);
        for (index, sum) in untainted.iter_mut().enumerate() {
            for (tap, weights) in
                weights.iter().enumerate().filter(|(_, weights)| weights[index] != K::Weight::default())
            {
                *sum = K::add::<S>(*sum, windows[index].vector(simd, tap), weights[index]);
            }
        }
        return untainted;
    }
    sums
}

/// Weights as `resample` takes them: padded to whole groups, and tap by tap for the results that go together.
pub struct Arranged<T> {
    taps: usize,
    /// In interleaved rows.
    starts: Offsets,
    values: Vec<[T; TOGETHER]>,
    /// For each group, the results after which its weights repeat. Simple ratios have 2 or 4.
    periods: Vec<u8>,
}

pub fn arrange<K: RowArithmetic>(
    Weights { taps, mut starts, values }: Weights<K::Weight>,
) -> Result<Arranged<K::Weight>> {
    let results = starts.len().next_multiple_of(TOGETHER);
    let mut arranged: Vec<[K::Weight; TOGETHER]> = memory::zeroed(results / TOGETHER * taps)?;
    for (arranged, group) in arranged.chunks_mut(taps).zip(values.chunks(TOGETHER * taps)) {
        for (result, weights) in group.chunks(taps).enumerate() {
            arranged.iter_mut().zip(weights).for_each(|(tap, &weight)| tap[result] = weight);
        }
    }
    let period = |group: &[K::Weight]| {
        let repeats = |&period: &u8| {
            K::REUSES_WEIGHTS && group.starts_with(group.get(usize::from(period) * taps..).unwrap_or(&[]))
        };
        Ok([2, 4].into_iter().find(repeats).unwrap_or(TOGETHER as u8))
    };
    let (periods, vector_bytes) = (memory::collect(values.chunks(TOGETHER * taps).map(period))?, kind().bytes());
    starts.iter_mut().for_each(|start| *start *= vector_bytes);
    memory::extend_zeroed(&mut starts, results)?;
    Ok(Arranged { taps, starts: Offsets::new(starts), values: arranged, periods })
}

/// Resamples interleaved rows into `dests`.
#[inline(always)]
pub fn resample<S: Isa, K: RowArithmetic, const C: usize>(
    simd: S,
    arithmetic: K,
    mixed: Input<'_>,
    weights: &Arranged<K::Weight>,
    dests: &[Output<'_>],
) {
    let (count, len, start) = (rows_together(S::KIND, C), dests[0].len(), arithmetic.start(simd));
    // Each pixel is a vector until the rows are de-interleaved, and a block has whole vectors of each row.
    let groups_in_block = (4 * count).div_ceil(TOGETHER);
    let vectors = groups_in_block * 2 * K::BYTES / count;
    let mut groups =
        weights.starts.windows(mixed, weights.taps * S::BYTES).zip(weights.values.chunks_exact(weights.taps));
    let mut periods = weights.periods.iter();
    let mut narrowed = [start.to_bytes(); 64];
    for at in (0..len).step_by(vectors * S::BYTES) {
        for group in 0..groups_in_block {
            // The last block may have fewer groups. What stands in for the others is past the row's results.
            let (Some((windows, weights)), Some(&period)) = (groups.next(), periods.next()) else { break };
            let sums = sum_pixels::<S, K>(start, windows, weights, period);
            for half in 0..2 {
                let results = arithmetic.narrow::<S, C>(four!(i => sums[4 * half + i]));
                narrowed[(2 * group + half) * K::BYTES..][..K::BYTES].copy_from_slice(&results[..K::BYTES]);
            }
        }
        for vector in 0..vectors {
            let mut rows = [start.to_bytes(); 16];
            rows[..count].copy_from_slice(&narrowed[vector * count..][..count]);
            interleave_rows::<S, C, true>(&mut rows);
            let at = at + vector * S::BYTES;
            if dests.len() == count && at + S::BYTES <= len {
                for row in 0..count {
                    dests[row].as_input().prefetch(at + 4 * S::BYTES);
                    dests[row].part(at, S::BYTES).set_vector::<S, _>(0, rows[row]);
                }
            } else if at < len {
                let mut spilled = [start.to_bytes(); 16];
                spilled[..count].copy_from_slice(&rows[..count]);
                store_ends(Input::of_vectors::<S>(&spilled[..count]), S::BYTES, at, dests);
            }
        }
    }
}

/// Copies what fits at `at` in each of `dests`, from one of `vectors`.
#[inline(never)]
fn store_ends(vectors: Input<'_>, vector_bytes: usize, at: usize, dests: &[Output<'_>]) {
    for (row, dest) in dests.iter().enumerate() {
        let len = vector_bytes.min(dest.len() - at);
        dest.part(at, len).copy_short(vectors.part(row * vector_bytes, len));
    }
}
