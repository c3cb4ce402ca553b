//! A scale's pass along rows of floats that do not shrink, on the levels with wide vectors.
//!
//! The samples that one tap has in a vector of results then lie within one vector of the row, so a permute brings
//! each to its lane. Unlike `row_pass`, this needs no rows interleaved, and writes the destination's own samples.

use crate::engine::error::Result;
use crate::engine::memory::{self, Aligned};
use crate::engine::resampling::Weights;
use crate::engine::resampling::column_sums::together_on;
use crate::engine::samples::pixel::Sample;
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

/// The weights of a row, in blocks of four vectors of results. The last block steps back over the one before.
pub struct Enlargement {
    taps: usize,
    channels: usize,
    /// For each vector, the byte of the row at which its first tap's samples start.
    starts: Vec<[usize; 4]>,
    /// For each block: which of those samples each lane takes, and then the bits of each tap's weights.
    lanes: Aligned<u32>,
}

/// `enlarge` for some type of result.
pub type Enlarge = fn(&Enlargement, [Input<'_>; 4], &[Output<'_>]);

impl Enlargement {
    /// None if the level, the ratio or a short row does not allow it.
    pub fn new(weights: &Weights<f32>, channels: usize) -> Result<Option<Self>> {
        let (block, samples, taps) = (kind().bytes(), weights.starts.len() * channels, weights.taps);
        if block == 16 || samples < block || !weights.starts.is_sorted_by(|&a, &b| b.wrapping_sub(a) <= 1) {
            return Ok(None);
        }
        let (blocks, shift) = (samples.div_ceil(block), channels.ilog2());
        let (mut starts, mut lanes) = (memory::reserved(blocks)?, memory::aligned::<u32>(blocks * block * (1 + taps))?);
        for (index, lanes) in lanes.chunks_mut(block * (1 + taps)).enumerate() {
            let first = (index * block).min(samples - block);
            let start_of = |lane: usize| weights.starts[(first + lane) >> shift] << shift;
            for lane in 0..block {
                lanes[lane] = (start_of(lane) - start_of(lane & !(block / 4 - 1)) + (lane & (channels - 1))) as u32;
                for (tap, weight) in weights.of((first + lane) >> shift).iter().enumerate() {
                    lanes[(1 + tap) * block + lane] = weight.to_bits();
                }
            }
            starts.push(four!(vector => 4 * start_of(vector * block / 4)));
        }
        Ok(Some(Self { taps, channels, starts, lanes }))
    }
}

/// Makes each of `dests`, which are at most `results_together()`, from one of `rows`. Those have a vector to spare.
pub fn enlarge<B: Sample>(weights: &Enlargement, rows: [Input<'_>; 4], dests: &[Output<'_>]) {
    dispatch!(simd => enlarge_on::<_, B>(simd, weights, rows, dests));
}

#[inline(always)]
fn enlarge_on<S: Isa, B: Sample>(simd: S, weights: &Enlargement, rows: [Input<'_>; 4], dests: &[Output<'_>]) {
    if const { S::BYTES == 16 } {
        unreachable!("narrow vectors have no enlargement");
    }
    let (together, taps, step) = (together_on(S::KIND), weights.taps, 4 * weights.channels);
    let (block_bytes, reach) = (S::BYTES * B::BYTES, S::BYTES + (taps - 1) * step);
    let (len, table_bytes) = (rows[0].len(), 4 * S::BYTES * (1 + taps));
    let (rows, last) = (four!(i => rows[i].part(0, len)), dests[0].len() - block_bytes);
    let tables = Input::of(&weights.lanes).windows(table_bytes, table_bytes, weights.starts.len());
    for (block, (starts, table)) in weights.starts.iter().zip(tables).enumerate() {
        let mut sums = [[S::f32s::splat(simd, 0.0); 4]; 4];
        let index: [S::u32s; 4] = four!(i => table.vector(simd, i));
        let windows = four!(row => four!(i => rows[row].part(starts[i], reach)));
        for (tap, weights) in table.at(4 * S::BYTES).windows(4 * S::BYTES, 4 * S::BYTES, taps).enumerate() {
            let weights = f32::load(simd, weights);
            // A weight of zero only pads the filter, and must not spread NaN.
            let counts = four!(i => (!weights[i].simd_eq(0.0)).to_vector().cast_unsigned());
            for row in 0..together {
                sums[row] = four!(i => {
                    let samples = pick_lanes::<S>(windows[row][i].at(tap * step).vector(simd, 0), index[i]);
                    S::f32s::from_bits(samples & counts[i]).mul_add(weights[i], sums[row][i])
                });
            }
        }
        for row in 0..together {
            if let Some(dest) = dests.get(row) {
                let dest = dest.part(last.min(block * block_bytes), block_bytes);
                (0..block_bytes.div_ceil(64)).for_each(|line| dest.as_input().prefetch(512 + 64 * line));
                B::store::<S>(sums[row], dest);
            }
        }
    }
}
