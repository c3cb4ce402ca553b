//! One pass of a scale that shrinks steeply, so that a result has hundreds of weights or millions.
//!
//! Weights are made a piece at a time and not kept. Each piece is summed in floats and the pieces in
//! doubles, so neither memory nor error grows with the ratio.

use super::lanczos::Axis;
use crate::engine::error::Result;
use crate::engine::image::{BLOCK, BlockReader, Dest, Plane};
use crate::engine::memory;
use crate::engine::resampling::column_sums::{RowReader, Taps, results_together, sum_as_floats};
use crate::engine::samples::float_rows::store;
use crate::engine::samples::pixel::Sample;
use crate::engine::tiling::{Tiling, for_each_band};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::array::from_fn;
use std::ops::Range;

/// Rows in a piece of the pass down, and samples in a piece of the pass across.
const PIECE_ROWS: usize = 64;
const PIECE_SAMPLES: usize = 1024;
/// Rows that share the making of weights in the pass across.
const SHARING_ROWS: usize = 128;

fn pieces(whole: Range<usize>, len: usize) -> impl Iterator<Item = Range<usize>> {
    whole.clone().step_by(len).map(move |start| start..whole.end.min(start + len))
}

pub fn down<A: Sample, B: Sample>(source: Plane<'_>, dest: Dest<'_>, axis: Axis, tiling: Tiling) -> Result {
    let (together, samples) = (results_together(), dest.row_bytes() / B::BYTES);
    let pitch = samples.next_multiple_of(BLOCK);
    let scratch = || {
        let (floats, doubles) = (memory::aligned::<f32>(together * pitch)?, memory::zeroed::<f64>(together * samples)?);
        Ok((floats, doubles, RowReader::new(PIECE_ROWS, source.row_bytes(), kind().bytes() * A::BYTES)?))
    };
    let groups = dest.height().div_ceil(together);
    for_each_band(groups, 1, dest.allow(tiling), scratch, |(floats, doubles, reader), band| {
        for results in pieces(band.start * together..dest.height().min(band.end * together), together) {
            let (mut weights, mut totals) = ([[0.0; PIECE_ROWS]; 4], [0.0; 4]);
            doubles.fill(0.0);
            for rows in pieces(axis.span(results.start).start..axis.span(results.end - 1).end, PIECE_ROWS) {
                let mut taps = [Taps { first_row: 0, weights: &[], start: [0.0; 4] }; 4];
                for (((y, taps), weights), total) in results.clone().zip(&mut taps).zip(&mut weights).zip(&mut totals) {
                    let covered = axis.span(y).start.max(rows.start)..axis.span(y).end.min(rows.end);
                    if !covered.is_empty() {
                        *total += axis.weigh(y, covered.start, &mut weights[..covered.len()]);
                        (taps.first_row, taps.weights) = (covered.start - rows.start, &weights[..covered.len()]);
                    }
                }
                let sums = Output::of(floats);
                reader.read(
                    |row| source.row((rows.start + row).min(source.height() - 1)),
                    PIECE_ROWS,
                    |rows| sum_as_floats::<A>(rows, taps, from_fn(|result| sums.block(result % together, 4 * pitch))),
                );
                for (doubles, floats) in doubles.chunks_mut(samples).zip(floats.chunks(pitch)).take(results.len()) {
                    doubles.iter_mut().zip(floats).for_each(|(sum, &piece)| *sum += f64::from(piece));
                }
            }
            for ((y, doubles), total) in results.zip(doubles.chunks(samples)).zip(totals) {
                floats.iter_mut().zip(doubles).for_each(|(result, sum)| *result = (sum / total) as f32);
                store::<B>(Input::of(floats), dest.row_mut(y));
            }
        }
    })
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
