//! A scale's pass along rows of floats that do not shrink, on the levels with wide vectors.
//!
//! Few pixels of the row then lie under a vector of results. Each is repeated across a vector as it is loaded, and
//! multiplied by its weight in each lane, so nothing is shuffled. Unlike `row_pass`, this needs no rows interleaved.

use crate::engine::error::Result;
use crate::engine::memory::{self, Aligned};
use crate::engine::resampling::Weights;
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

/// The weights of a row, in blocks of two vectors of results. The last block steps back over the one before.
pub struct Enlargement {
    /// The pixels under one vector.
    reach: usize,
    channels: usize,
    /// For each vector, the byte of the row at which those pixels start.
    starts: Vec<[usize; 2]>,
    /// For each block and each of those pixels, its weight in each lane of both vectors.
    lanes: Aligned<f32>,
}

impl Enlargement {
    /// None if the level, the ratio or a short row does not allow it.
    pub fn new(weights: &Weights<f32>, channels: usize) -> Result<Option<Self>> {
        let (width, vector_bytes) = (weights.starts.len(), kind().bytes());
        if vector_bytes == 16 || width * channels < vector_bytes || !weights.skips_no_sample() {
            return Ok(None);
        }
        let (block_lanes, pixels) = (vector_bytes / 2, vector_bytes / 4 / channels);
        let spread = weights.starts.windows(pixels).map(|starts| starts[pixels - 1] - starts[0]).max();
        let (reach, blocks) = (weights.taps + spread.unwrap_or(0), width.div_ceil(2 * pixels));
        let (mut starts, mut lanes) =
            (memory::reserved(blocks)?, memory::aligned::<f32>(blocks * reach * block_lanes)?);
        for (block, lanes) in lanes.chunks_mut(reach * block_lanes).enumerate() {
            let first = (2 * block * pixels).min(width - 2 * pixels);
            let block_starts = [weights.starts[first], weights.starts[first + pixels]];
            for lane in 0..block_lanes {
                let result = first + (lane >> channels.ilog2());
                let lead = weights.starts[result] - block_starts[usize::from(2 * lane >= block_lanes)];
                for (tap, &weight) in weights.of(result).iter().enumerate() {
                    lanes[(lead + tap) * block_lanes + lane] = weight;
                }
            }
            starts.push(block_starts.map(|start| 4 * channels * start));
        }
        Ok(Some(Self { reach, channels, starts, lanes }))
    }
}

/// Makes each of `dests` from one of `rows`, which have a vector to spare.
pub fn enlarge(weights: &Enlargement, rows: [Input<'_>; 4], dests: [Output<'_>; 4]) {
    match weights.channels {
        1 => dispatch!(simd => enlarge_on::<_, 4>(simd, weights, rows, dests)),
        2 => dispatch!(simd => enlarge_on::<_, 8>(simd, weights, rows, dests)),
        _ => dispatch!(simd => enlarge_on::<_, 16>(simd, weights, rows, dests)),
    }
}

/// A pixel has `PIXEL` bytes.
#[inline(always)]
fn enlarge_on<S: Isa, const PIXEL: usize>(
    simd: S,
    weights: &Enlargement,
    rows: [Input<'_>; 4],
    dests: [Output<'_>; 4],
) {
    if const { S::BYTES == 16 } {
        unreachable!("narrow vectors have no enlargement");
    }
    let (reach, block_bytes) = (weights.reach, 2 * S::BYTES);
    let (rows, dests) = (four!(i => rows[i].part(0, rows[0].len())), four!(i => dests[i].part(0, dests[0].len())));
    let tables = Input::of(&weights.lanes).windows(reach * block_bytes, reach * block_bytes, weights.starts.len());
    for (block, (starts, table)) in weights.starts.iter().zip(tables).enumerate() {
        let windows =
            four!(row => [rows[row].part(starts[0], reach * PIXEL), rows[row].part(starts[1], reach * PIXEL)]);
        let mut sums = sum_block::<S, PIXEL, false>(simd, windows, table);
        let [a, b, c, d] = four!(row => sums[row][0] + sums[row][1]);
        if ((a + b) + (c + d)).is_nan().any_true() {
            std::hint::cold_path();
            sums = sum_block::<S, PIXEL, true>(simd, windows, table);
        }
        let at = (block * block_bytes).min(dests[0].len() - block_bytes);
        for row in 0..4 {
            dests[row].part(at, block_bytes).set_vectors::<S, _, 2>(sums[row]);
        }
    }
}

/// With `SKIPS_ZEROS`, a weight of zero, which only pads the filter, does not spread NaN or an infinity.
#[inline(always)]
fn sum_block<S: Isa, const PIXEL: usize, const SKIPS_ZEROS: bool>(
    simd: S,
    windows: [[Input<'_>; 2]; 4],
    table: Input<'_>,
) -> [[S::f32s; 2]; 4] {
    let (mut sums, reach) = ([[S::f32s::splat(simd, 0.0); 2]; 4], windows[0][0].len() / PIXEL);
    for (pixel, weights) in (0..reach).zip(table.windows(2 * S::BYTES, 2 * S::BYTES, reach)) {
        for half in 0..2 {
            let weights: S::f32s = weights.vector(simd, half);
            for row in 0..4 {
                let samples: S::f32s = match const { PIXEL } {
                    4 => S::f32s::splat(simd, windows[row][half].get(pixel)),
                    8 => S::u64s::splat(simd, windows[row][half].get(pixel)).bitcast(),
                    _ => repeat_block(simd, windows[row][half].get(pixel)).bitcast(),
                };
                let samples = if SKIPS_ZEROS { weights.simd_eq(0.0).select(weights, samples) } else { samples };
                sums[row][half] = samples.mul_add(weights, sums[row][half]);
            }
        }
    }
    sums
}
