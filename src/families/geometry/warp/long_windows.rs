//! Sums for filters of many taps, or whose sums are too large for 32 bits.
//!
//! Only the part of a window that is inside the source is read. It is summed a piece at a time in floats, and the
//! pieces in doubles. So the time grows with the image and not with the filter, and the error with neither.

use crate::engine::error::Result;
use crate::engine::image::BLOCK;
use crate::engine::memory::{self, Aligned};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::ops::Range;

/// The most results that `LongWindows::sum` makes at once.
pub const RESULTS: usize = 32;
/// Samples whose products are summed in floats.
const PIECE: usize = 2048;
/// Bytes times 14-bit weights add up exactly in floats, if the weights' magnitudes add up to no more than this.
const GREATEST_EXACT_GAIN: f32 = 4.0;

pub(super) struct LongWindows {
    taps: usize,
    channels: usize,
    /// For each phase, a weight for each sample and then at least a block of zeros.
    weights: Aligned<f32>,
    pitch: usize,
    /// For each phase, the sum of its weights before each tap and after the last.
    totals: Vec<f64>,
    needs_doubles: bool,
    is_integer: bool,
}

/// One result's taps.
#[derive(Clone, Copy, Default)]
pub(super) struct Window {
    /// The pixel under the first tap, counted from the first pixel of the line.
    pub start: i64,
    pub phase: usize,
}

/// All the pixels of a line that some windows cover, as floats.
pub(super) struct Line<'a> {
    /// A block of zeros follows the pixels.
    pub floats: Input<'a>,
    pub pixels: usize,
    /// The pixel that stands for all those before the line, and the one for those after it.
    pub pads: [[f32; 4]; 2],
}

impl LongWindows {
    /// `gain` is the greatest sum of the magnitudes of one phase's weights.
    pub fn new(by_tap: &[f32], taps: usize, format: super::Format, gain: f32) -> Result<Self> {
        let (channels, phases) = (format.channels, by_tap.len() / taps);
        let pitch = (taps * channels + BLOCK).next_multiple_of(BLOCK);
        let (mut weights, mut totals) = (memory::aligned(phases * pitch)?, memory::reserved(phases * (taps + 1))?);
        for (by_tap, by_sample) in by_tap.chunks(taps).zip(weights.chunks_mut(pitch)) {
            totals.push(0.0);
            for (&weight, pixel) in by_tap.iter().zip(by_sample.chunks_mut(channels)) {
                totals.push(totals[totals.len() - 1] + f64::from(weight));
                pixel.fill(weight);
            }
        }
        let needs_doubles = format.is_byte && gain > GREATEST_EXACT_GAIN;
        Ok(Self { taps, channels, weights, pitch, totals, needs_doubles, is_integer: format.is_integer })
    }

    /// Writes a pixel of floats for each window.
    pub fn sum(&self, line: &Line<'_>, windows: &[Window], results: Output<'_>) {
        dispatch!(simd => self.sum_on(simd, line, windows, results));
    }

    #[inline(always)]
    fn sum_on<S: Isa>(&self, simd: S, line: &Line<'_>, windows: &[Window], results: Output<'_>) {
        let (taps, channels) = (self.taps, self.channels);
        for (index, &Window { start, phase }) in windows.iter().enumerate() {
            let tap_at = |pixel: usize| (pixel as i64 - start).clamp(0, taps as i64) as usize;
            let inside: Range<usize> = tap_at(0)..tap_at(line.pixels);
            let samples = line.floats.at(4 * channels * start.clamp(0, line.pixels as i64) as usize);
            let weights = Input::of(&self.weights[phase * self.pitch + inside.start * channels..]);
            let mut lanes = sum_in_floats(simd, samples, weights, inside.len() * channels);
            // A weight of zero may have brought in a NaN or an infinity.
            if self.needs_doubles || lanes.iter().sum::<f64>().is_nan() {
                lanes = sum_in_doubles(samples, weights, inside.len() * channels);
            }
            let [a, b, c, d] = lanes;
            let mut sums = match channels {
                1 => [(a + c) + (b + d); 4],
                2 => [a + c, b + d, 0.0, 0.0],
                _ => lanes,
            };
            let totals = &self.totals[phase * (taps + 1)..][..=taps];
            for (pad, weight) in line.pads.iter().zip([totals[inside.start], totals[taps] - totals[inside.end]]) {
                if weight != 0.0 {
                    sums = four!(i => sums[i] + weight * f64::from(pad[i]));
                }
            }
            // A double just under a tie could round to it as a float. The next result overwrites the spare lanes.
            let pixel = four!(i => if self.is_integer { (sums[i] + 0.5).floor() } else { sums[i] } as f32);
            results.part(4 * channels * index, 16).set(0, pixel);
        }
    }
}

/// The products of `count` samples, or of a few more whose sample or weight is zero. Product i goes to sum i modulo 4.
#[inline(always)]
fn sum_in_floats<S: Isa>(simd: S, samples: Input<'_>, weights: Input<'_>, count: usize) -> [f64; 4] {
    let (mut sums, block_bytes) = ([0.0; 4], 4 * S::BYTES);
    for first in (0..count).step_by(PIECE) {
        let (blocks, mut lanes) = ((count - first).min(PIECE).div_ceil(S::BYTES), [S::f32s::splat(simd, 0.0); 4]);
        let samples = samples.at(4 * first).windows(block_bytes, block_bytes, blocks);
        for (samples, weights) in samples.zip(weights.at(4 * first).windows(block_bytes, block_bytes, blocks)) {
            lanes = four!(i => samples.vector::<S, S::f32s>(simd, i).mul_add(weights.vector::<S, S::f32s>(simd, i), lanes[i]));
        }
        let lanes = (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
        for block in lanes.as_slice().as_chunks::<4>().0 {
            sums = four!(i => sums[i] + f64::from(block[i]));
        }
    }
    sums
}

/// As `sum_in_floats`, leaving out the samples whose weight is zero.
#[cold]
fn sum_in_doubles(samples: Input<'_>, weights: Input<'_>, count: usize) -> [f64; 4] {
    let mut sums = [0.0; 4];
    for at in (0..count).filter(|&at| weights.get::<f32>(at) != 0.0) {
        sums[at % 4] += f64::from(weights.get::<f32>(at)) * f64::from(samples.get::<f32>(at));
    }
    sums
}
