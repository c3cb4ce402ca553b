//! Weighted sums down the columns, of source rows that are read where they lie.

use crate::engine::error::Result;
use crate::engine::memory::{self, Few};
use crate::engine::samples::pixel::Sample;
use crate::simd::prelude::*;
use crate::simd::{Input, Output, Stack, recycled};
use std::ops::Range;

/// The source rows of one pass, and those that the next one adds.
#[derive(Clone, Copy)]
pub struct Rows<'a> {
    pub current: Stack<'a>,
    pub upcoming: &'a [Input<'a>],
    /// The bytes in each, which are at least a block.
    len: usize,
    /// Room for two weights for each current row.
    weights: Output<'a>,
}

impl<'a> Rows<'a> {
    /// Where each block starts. The last steps back over the one before, so that it ends with the rows.
    #[inline(always)]
    pub fn blocks(self, block_bytes: usize) -> impl ExactSizeIterator<Item = usize> {
        let last = self.len - block_bytes;
        (0..self.len.div_ceil(block_bytes)).map(move |block| last.min(block * block_bytes))
    }

    /// What to prefetch during each block: its share of the upcoming rows, taken in the order of their
    /// addresses, which the hardware then runs ahead of.
    #[inline(always)]
    pub(super) fn shares(self, block_bytes: usize) -> impl Iterator<Item = Share<'a>> {
        let (blocks, count, mut row, mut block) = (self.len.div_ceil(block_bytes), self.upcoming.len(), 0, 0);
        (0..blocks).map(move |_| {
            let start = self.upcoming.get(row).map_or(self.current.first(), |row| row.at(block * block_bytes));
            block += count;
            while block >= blocks {
                (row, block) = (row + 1, block - blocks);
            }
            Share { start, lines: (count * block_bytes).div_ceil(64) }
        })
    }
}

pub(super) struct Share<'a> {
    start: Input<'a>,
    lines: usize,
}

impl Share<'_> {
    #[inline(always)]
    pub(super) fn prefetch(self) {
        (0..self.lines).for_each(|line| self.start.prefetch_for_later(64 * line));
    }
}

/// Lists a fixed number of rows for a pass. Rows narrower than its block are first copied to wider ones.
pub struct RowReader {
    count: usize,
    block_bytes: usize,
    widened: Vec<u8>,
    weights: Few<[f32; 2], 32>,
    list: Vec<Input<'static>>,
}

impl RowReader {
    pub fn new(count: usize, row_bytes: usize, block_bytes: usize) -> Result<Self> {
        let widened = memory::zeroed(if row_bytes < block_bytes { count * block_bytes } else { 0 })?;
        Ok(Self {
            count,
            block_bytes,
            widened,
            weights: memory::few(count, |_| Ok([0.0; 2]))?,
            list: memory::reserved(2 * count)?,
        })
    }

    /// Gives `pass` the rows. The next pass will be `step` rows further down.
    #[inline(always)]
    pub fn read<'a>(&mut self, row: impl Fn(usize) -> Input<'a>, step: usize, pass: impl FnOnce(Rows<'_>)) {
        let (count, mut rows) = (self.count, recycled(std::mem::take(&mut self.list)));
        if self.widened.is_empty() {
            (0..count + step.min(count)).for_each(|index| rows.push(row(index)));
        } else {
            let widened = Output::of(&mut self.widened);
            rows.extend((0..count).map(|index| {
                let copy = widened.part(index * self.block_bytes, self.block_bytes);
                copy.copy_short(row(index));
                copy.as_input()
            }));
        }
        let (current, upcoming) = rows.split_at(count);
        pass(Rows {
            current: Stack::new(current),
            upcoming,
            len: current[0].len(),
            weights: Output::of(&mut self.weights),
        });
        self.list = recycled(rows);
    }
}

pub const fn together_on(kind: Kind) -> usize {
    kind.registers() / 8
}

/// The results of one pass, which share its loads and conversions: as many as leave their sums in registers.
pub fn results_together() -> usize {
    together_on(kind())
}

/// One result's weights, on the rows from `first_row`, and what its sums start from in four neighbouring lanes.
#[derive(Clone, Copy)]
pub struct Taps<'a> {
    pub first_row: usize,
    pub weights: &'a [f32],
    pub start: [f32; 4],
}

/// `sum_as_floats` or `sum_floats_to` for some type of sample.
pub type SumRows = fn(Rows<'_>, [Taps<'_>; 4], [Output<'_>; 4]);

/// Sums samples of type `A` for the first `results_together()` results, in blocks of as many as a vector has bytes.
pub fn sum_as_floats<A: Sample>(rows: Rows<'_>, taps: [Taps<'_>; 4], sums: [Output<'_>; 4]) {
    dispatch!(simd => sum_on::<_, A, f32>(simd, rows, taps, sums));
}

/// As `sum_as_floats`, from floats to results of type `B`. It is for the levels with wide vectors.
pub fn sum_floats_to<B: Sample>(rows: Rows<'_>, taps: [Taps<'_>; 4], dests: [Output<'_>; 4]) {
    if const { B::BYTES == 4 } {
        return sum_as_floats::<f32>(rows, taps, dests);
    }
    dispatch!(simd => sum_on_wide_vectors::<_, B>(simd, rows, taps, dests));
}

#[inline(always)]
fn sum_on_wide_vectors<S: Isa, B: Sample>(simd: S, rows: Rows<'_>, taps: [Taps<'_>; 4], dests: [Output<'_>; 4]) {
    if const { S::BYTES == 16 } {
        unreachable!("narrow vectors do not end with the pass down the columns");
    }
    sum_on::<S, f32, B>(simd, rows, taps, dests);
}

#[inline(always)]
fn sum_on<S: Isa, A: Sample, B: Sample>(simd: S, rows: Rows<'_>, taps: [Taps<'_>; 4], dests: [Output<'_>; 4]) {
    if const { together_on(S::KIND) == 2 } {
        return sum_two::<S, A, B>(simd, rows, taps, dests);
    }
    let (block_bytes, results) = (S::BYTES * A::BYTES, together_on(S::KIND));
    let count = rows.current.len();
    // The rows on which every result has a weight need no tests.
    let used = &taps[..results];
    let start = used.iter().map(|taps| taps.first_row).fold(0, usize::max).min(count);
    let end = used.iter().map(|taps| taps.first_row + taps.weights.len()).fold(count, usize::min).max(start);
    let shared = four!(i => if start < end { &used[i % results].weights[start - used[i % results].first_row..][..end - start] } else { &[] });
    // The sums start from memory. From registers, the compiler would copy all of them twice for each block.
    let starts = four!(result => [repeat_lanes::<S, S::f32s>(simd, taps[result].start).to_bytes(); 4]);
    let starts = Input::of_vectors::<S>(std::hint::black_box(&starts).as_flattened());
    let common = rows.current.rows(start, end - start);
    for (at, share) in rows.blocks(block_bytes).zip(rows.shares(block_bytes)) {
        share.prefetch();
        let mut sums = four!(result => f32::load(simd, starts.block(result, 4 * S::BYTES)));
        add_covered::<S, A>(&mut sums, rows.current, 0..start, at, &taps);
        let weights = shared[0].iter().zip(shared[1]).zip(shared[2]).zip(shared[3]);
        for ([row], (((&a, &b), &c), &d)) in common.column(at, block_bytes).zip(weights) {
            let (samples, weights) = (A::load(simd, row), [a, b, c, d]);
            for result in 0..results {
                sums[result] = four!(i => samples[i].mul_add(weights[result], sums[result][i]));
            }
        }
        add_covered::<S, A>(&mut sums, rows.current, end..count, at, &taps);
        for result in 0..results {
            B::store::<S>(sums[result], dests[result].part(at / A::BYTES * B::BYTES, S::BYTES * B::BYTES));
        }
    }
}

/// Two results have few rows that they do not share, and a weight of zero on those costs less than a test.
#[inline(always)]
fn sum_two<S: Isa, A: Sample, B: Sample>(simd: S, rows: Rows<'_>, taps: [Taps<'_>; 4], dests: [Output<'_>; 4]) {
    let (block_bytes, count) = (S::BYTES * A::BYTES, rows.current.len());
    for row in 0..count {
        let weight = |taps: &Taps<'_>| taps.weights.get(row.wrapping_sub(taps.first_row)).copied().unwrap_or(0.0);
        rows.weights.set(row, [weight(&taps[0]), weight(&taps[1])]);
    }
    let starts = four!(result => [repeat_lanes::<S, S::f32s>(simd, taps[result].start); 4]);
    for (at, share) in rows.blocks(block_bytes).zip(rows.shares(block_bytes)) {
        share.prefetch();
        let mut sums = starts;
        for ([row], weights) in rows.current.column(at, block_bytes).zip(rows.weights.as_input().windows(8, 8, count)) {
            let samples = A::load(simd, row);
            for result in 0..2 {
                sums[result] = four!(i => samples[i].mul_add(weights.get::<f32>(result), sums[result][i]));
            }
        }
        // Integers, and floats that were summed from integers, are finite. Other samples may have made NaN of a zero weight.
        if const { A::ONE == 1.0 && B::ONE == 1.0 } {
            let [a, b, c, d] = four!(i => sums[0][i] + sums[1][i]);
            if ((a + b) + (c + d)).is_nan().any_true() {
                std::hint::cold_path();
                let mut careful = starts;
                add_covered::<S, A>(&mut careful, rows.current, 0..count, at, &taps);
                for result in 0..2 {
                    sums[result] = four!(i => sums[result][i].is_nan().select(careful[result][i], sums[result][i]));
                }
            }
        }
        for result in 0..2 {
            B::store::<S>(sums[result], dests[result].part(at / A::BYTES * B::BYTES, S::BYTES * B::BYTES));
        }
    }
}

/// Adds the block `at` some byte of some rows to the results that have a weight for them.
#[inline(always)]
fn add_covered<S: Isa, A: Sample>(
    sums: &mut [Quad<S>; 4],
    rows: Stack<'_>,
    range: Range<usize>,
    at: usize,
    taps: &[Taps<'_>; 4],
) {
    let (simd, block_bytes) = (sums[0][0].token(), S::BYTES * A::BYTES);
    for ([row], index) in rows.rows(range.start, range.len()).column(at, block_bytes).zip(range) {
        let samples = A::load(simd, row);
        for result in 0..together_on(S::KIND) {
            // A weight of zero in place of this test would spread NaN and infinities.
            if let Some(&weight) = taps[result].weights.get(index.wrapping_sub(taps[result].first_row)) {
                sums[result] = four!(i => samples[i].mul_add(weight, sums[result][i]));
            }
        }
    }
}
