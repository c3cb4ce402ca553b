//! One pass of a scale that shrinks steeply, so that a result has hundreds of weights or millions.
//!
//! Weights are made a piece at a time and not kept. Each piece is summed in floats and the pieces in
//! doubles, so neither memory nor error grows with the ratio.

use super::lanczos::Axis;
use crate::engine::error::Result;
use crate::engine::image::{BLOCK, BlockReader, Dest, Plane};
use crate::engine::memory::{self, Aligned};
use crate::engine::resampling::column_sums::{RowReader, SumRows, Taps, results_together, sum_as_floats};
use crate::engine::samples::float_rows::store;
use crate::engine::samples::pixel::Sample;
use crate::engine::tiling::{Tiling, for_each_band};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::array::from_fn;
use std::mem::take;
use std::ops::Range;

/// Rows in a piece of the pass down, and samples in a piece of the pass across.
const PIECE_ROWS: usize = 32;
const PIECE_SAMPLES: usize = 1024;
/// The bytes in a row of a tile of the pass down. Two pieces of a tile fit in the second-level cache.
const TILE_BYTES: usize = 4096;
/// Results in the shortest band of the pass down, as each band reads the rows at its ends again.
const BAND_RESULTS: usize = 32;
/// The most results whose filter covers one row, which is Lanczos-5's 10 and one for rounding.
const MOST_OVERLAPS: usize = 11;
/// Rows that share the making of weights in the pass across.
const SHARING_ROWS: usize = 128;

fn pieces(whole: Range<usize>, len: usize) -> impl Iterator<Item = Range<usize>> {
    whole.clone().step_by(len).map(move |start| start..whole.end.min(start + len))
}

/// Each piece of rows serves all the results that cover it while it is in the cache, so the source is read once.
pub fn down<A: Sample, B: Sample>(source: Plane<'_>, dest: Dest<'_>, axis: Axis, tiling: Tiling) -> Result {
    let (source, dest) = (source.with_pixel_bytes(A::BYTES), dest.with_pixel_bytes(B::BYTES));
    let tiles = source.row_bytes().div_ceil(TILE_BYTES);
    let tile = dest.width().div_ceil(tiles).next_multiple_of(BLOCK);
    // Tiles are about equal, so none is narrower than a block, and they keep packed pixels whole.
    let edge = |index: usize| if index == tiles { dest.width() } else { index * dest.width() / tiles / 4 * 4 };
    let scratch = || ColumnSums::new::<A>(axis, tile, source.row_bytes());
    for_each_band(tiles * axis.to, BAND_RESULTS, dest.allow(tiling), scratch, |sums, band| {
        for index in band.start / axis.to..band.end.div_ceil(axis.to) {
            let columns = edge(index)..edge(index + 1);
            let results = band.start.saturating_sub(index * axis.to)..axis.to.min(band.end - index * axis.to);
            let source = source.crop(columns.clone(), 0..axis.from);
            sums.make::<A>(source, results, &|y, floats| {
                store::<B>(floats, dest.crop(columns.clone(), y..y + 1).row_mut(0))
            });
        }
    })
}

/// One thread's sums for the results of a tile that have been started and not finished.
struct ColumnSums {
    axis: Axis,
    pitch: usize,
    /// A ring of rows, by result, and the sum of each one's weights so far.
    doubles: Aligned<f64>,
    totals: Vec<f64>,
    floats: Aligned<f32>,
    reader: RowReader,
}

impl ColumnSums {
    fn new<A: Sample>(axis: Axis, tile: usize, row_bytes: usize) -> Result<Self> {
        let (open, pitch) = (axis.to.min(MOST_OVERLAPS + (PIECE_ROWS * axis.to).div_ceil(axis.from)), tile + BLOCK);
        Ok(Self {
            axis,
            pitch,
            doubles: memory::aligned(open * pitch)?,
            totals: memory::zeroed(open)?,
            floats: memory::aligned(results_together() * pitch)?,
            reader: RowReader::new(PIECE_ROWS, row_bytes, kind().bytes() * A::BYTES)?,
        })
    }

    /// Gives `finish` each of `results`, as floats.
    fn make<A: Sample>(&mut self, source: Plane<'_>, results: Range<usize>, finish: &dyn Fn(usize, Input<'_>)) {
        let (axis, mut open) = (self.axis, results.start..results.start);
        // Pieces start at the same rows in any band, so that a result does not depend on the tiling.
        let top = axis.span(results.start).start / PIECE_ROWS * PIECE_ROWS;
        for rows in pieces(top..axis.span(results.end - 1).end, PIECE_ROWS) {
            open.end = (open.end..results.end).find(|&y| axis.span(y).start >= rows.end).unwrap_or(results.end);
            for group in pieces(open.clone(), results_together()) {
                self.add(source, rows.clone(), group.clone(), group.start == open.start, sum_as_floats::<A>);
            }
            while !open.is_empty() && axis.span(open.start).end <= rows.end {
                let slot = open.start % self.totals.len();
                let (doubles, gain) =
                    (&mut self.doubles[slot * self.pitch..][..source.width()], self.totals[slot].recip());
                self.floats.iter_mut().zip(doubles).for_each(|(result, sum)| *result = (take(sum) * gain) as f32);
                finish(open.start, Input::of(&self.floats));
                (self.totals[slot], open.start) = (0.0, open.start + 1);
            }
        }
    }

    /// Adds a piece of rows to the results that are summed together. The first of a piece's sums `prefetches` the next piece.
    fn add(&mut self, source: Plane<'_>, rows: Range<usize>, results: Range<usize>, prefetches: bool, sum: SumRows) {
        let (axis, pitch, open) = (self.axis, self.pitch, self.totals.len());
        let (mut weights, mut taps) =
            ([[0.0; PIECE_ROWS]; 4], [Taps { first_row: 0, weights: &[], start: [0.0; 4] }; 4]);
        for ((y, taps), weights) in results.clone().zip(&mut taps).zip(&mut weights) {
            let covered = axis.span(y).start.max(rows.start)..axis.span(y).end.min(rows.end);
            self.totals[y % open] += axis.weigh(y, covered.start, &mut weights[..covered.len()]);
            (taps.first_row, taps.weights) = (covered.start - rows.start, &weights[..covered.len()]);
        }
        let sums = Output::of(&mut self.floats);
        self.reader.read(
            |row| source.row((rows.start + row).min(source.height() - 1)),
            if prefetches { PIECE_ROWS } else { 0 },
            |rows| sum(rows, taps, from_fn(|result| sums.block(result % results_together(), 4 * pitch))),
        );
        for (y, floats) in results.zip(self.floats.chunks(pitch)) {
            let doubles = &mut self.doubles[y % open * pitch..][..source.width()];
            dispatch!(_simd => add_floats(doubles, floats));
        }
    }
}

#[inline(always)]
fn add_floats(sums: &mut [f64], floats: &[f32]) {
    sums.iter_mut().zip(floats).for_each(|(sum, &piece)| *sum += f64::from(piece));
}

pub fn across<A: Sample, B: Sample>(source: Plane<'_>, dest: Dest<'_>, axis: Axis, tiling: Tiling) -> Result {
    let channels = dest.pixel_bytes() / B::BYTES;
    let (pitch, sharing) = ((dest.width() * channels).next_multiple_of(BLOCK), SHARING_ROWS.min(dest.height()));
    let scratch = || memory::zeroed::<f32>(sharing * pitch);
    for_each_band(dest.height(), sharing, dest.allow(tiling), scratch, |results, band| {
        for rows in pieces(band, sharing) {
            for x in 0..dest.width() {
                let (mut sums, mut total) = ([[0.0; 4]; SHARING_ROWS], 0.0);
                for columns in pieces(axis.span(x), PIECE_SAMPLES / channels) {
                    let mut weights = [0.0; PIECE_SAMPLES];
                    total += axis.weigh(x, columns.start, &mut weights[..columns.len()]);
                    for sample in (0..columns.len() * channels).rev() {
                        weights[sample] = weights[sample >> channels.ilog2()];
                    }
                    add_products::<A>(source.crop(columns, rows.clone()), &weights, &mut sums);
                }
                for (results, lanes) in results.chunks_mut(pitch).zip(sums) {
                    for channel in 0..channels {
                        results[x * channels + channel] =
                            (lanes[channel..].iter().step_by(channels).sum::<f64>() / total) as f32;
                    }
                }
            }
            rows.zip(results.chunks(pitch)).for_each(|(y, results)| store::<B>(Input::of(results), dest.row_mut(y)));
        }
    })
}

/// Adds each row's products with `weights` to its sums. Sample i goes to sum i modulo 4.
fn add_products<A: Sample>(rows: Plane<'_>, weights: &[f32], sums: &mut [[f64; 4]]) {
    dispatch!(simd => add_products_on::<_, A>(simd, rows, Input::of(weights), sums));
}

#[inline(always)]
fn add_products_on<S: Isa, A: Sample>(simd: S, rows: Plane<'_>, weights: Input<'_>, sums: &mut [[f64; 4]]) {
    for (y, sums) in sums.iter_mut().enumerate().take(rows.height()) {
        let (blocks, mut lanes) = (BlockReader::new(rows.row(y), S::BYTES * A::BYTES), [S::f32s::splat(simd, 0.0); 4]);
        for block in 0..blocks.count() {
            let (samples, weights) =
                (A::load(simd, blocks.block(block)), f32::load(simd, weights.block(block, 4 * S::BYTES)));
            lanes = four!(i => samples[i].mul_add(weights[i], lanes[i]));
        }
        let lanes = (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
        for (lane, &sum) in lanes.as_slice().iter().enumerate() {
            sums[lane % 4] += f64::from(sum);
        }
    }
}
