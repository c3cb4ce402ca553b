//! Convolution with float weights, in two dimensions or as two passes of one.

use super::coverage::Coverage;
use crate::error::Result;
use crate::image::{Input, Output, Stack, write_blocks};
use crate::memory;
use crate::neighbourhood::Region;
use crate::neighbourhood::ring::{self, Preparation, RingFilter, Widening, Window};
use crate::pixel::Sample;
use crate::simd::prelude::*;
use std::marker::PhantomData;

/// On samples of type `A`, with one kernel for all channels, or one for each.
pub fn convolve<A: Sample>(region: &Region<'_>, kernels: &[Vec<f32>], biases: [f32; 4]) -> Result {
    let filter = Filter::<A> {
        region,
        across: Vec::new(),
        weights: lanes_of_weights(kernels)?,
        width: region.kernel.0,
        coverage: Coverage::of_kernels(region, kernels)?,
        scale: 1.0,
        biases,
        result: PhantomData,
    };
    ring::run(region, Widening::to_floats::<A>(), &filter)
}

/// scale · (the convolution with `down` times `across`) + bias, from `A` to `B`.
pub fn convolve_separable<A: Sample, B: Sample>(
    region: &Region<'_>,
    across: Vec<f32>,
    down: Vec<f32>,
    scale: f32,
    bias: f32,
) -> Result {
    let coverage = Coverage::of_axes(region, &across, &down)?;
    let (across, weights) = (lanes_of_weights(&[across])?, lanes_of_weights(&[down])?);
    let filter =
        Filter::<B> { region, across, weights, width: 1, coverage, scale, biases: [bias; 4], result: PhantomData };
    ring::run(region, Widening::to_floats::<A>(), &filter)
}

/// As `convolve_separable`, from 8 to 16 bits. Copied edges are scaled and biased like the rest.
pub fn convolve_bytes_to_words(region: &Region<'_>, across: Vec<f32>, down: Vec<f32>, scale: f32, bias: f32) -> Result {
    let widen = |from: Input<'_>, to: Output<'_>| {
        (0..from.len()).for_each(|x| to.set(x, (f32::from(from.get::<u8>(x)) * scale + bias + 0.5) as u16));
    };
    convolve_separable::<u8, u16>(&region.converting(&widen)?, across, down, scale, bias)
}

/// Each tap's weight for four neighbouring samples.
fn lanes_of_weights(kernels: &[Vec<f32>]) -> Result<Vec<[f32; 4]>> {
    memory::collect((0..kernels[0].len()).map(|tap| Ok(std::array::from_fn(|lane| kernels[lane % kernels.len()][tap]))))
}

struct Filter<'a, B> {
    region: &'a Region<'a>,
    /// A separable kernel's first pass, or empty.
    across: Vec<[f32; 4]>,
    /// Rows of `width` taps.
    weights: Vec<[f32; 4]>,
    width: usize,
    coverage: Coverage,
    scale: f32,
    biases: [f32; 4],
    result: PhantomData<B>,
}

/// Adds the products of `N` vectors of `row` with a row of taps, which are `pitch` bytes apart.
///
/// Taps that are a vector apart share all their samples but one vector, so they go together.
#[inline(always)]
fn add_taps<S: Isa, const N: usize>(sums: &mut [S::f32s; N], row: Input<'_>, taps: &[[f32; 4]], channels: usize) {
    let (simd, apart) = (sums[0].token(), S::BYTES / 4 / channels);
    let row = row.part(0, N * S::BYTES + (taps.len() - 1) * 4 * channels);
    if taps.len() <= apart {
        for (samples, weight) in row.windows(N * S::BYTES, 4 * channels, taps.len()).zip(taps) {
            for index in 0..N {
                sums[index] = samples.vector::<S, S::f32s>(simd, index).mul_add(weight[0], sums[index]);
            }
        }
        return;
    }
    for first in 0..apart {
        let (count, row) = ((taps.len() - first).div_ceil(apart), row.at(first * 4 * channels));
        let newest = row.at((N - 1) * S::BYTES).windows(S::BYTES, S::BYTES, count);
        let mut samples = *sums;
        for index in 1..N {
            samples[index] = row.vector(simd, index - 1);
        }
        for (newest, &weight) in newest.zip(taps[first..].iter().step_by(apart)) {
            let weight = repeat_lanes::<S, S::f32s>(simd, weight);
            for index in 0..N {
                samples[index] = if index + 1 < N { samples[index + 1] } else { newest.vector(simd, 0) };
                sums[index] = samples[index].mul_add(weight, sums[index]);
            }
        }
    }
}

#[inline(always)]
fn pass_across<S: Isa>(simd: S, padded: Input<'_>, slot: Output<'_>, taps: &[[f32; 4]], channels: usize) {
    // Eight sums hide the latency of a multiply-add, where there are registers for them.
    let blocks = slot.as_input().len() / (4 * S::BYTES);
    let doubles = if S::KIND.registers() > 16 { blocks / 2 } else { 0 };
    for double in 0..doubles {
        let mut sums = [S::f32s::splat(simd, 0.0); 8];
        add_taps::<S, 8>(&mut sums, padded.at(double * 8 * S::BYTES), taps, channels);
        slot.vectors::<S>(double, 8).set_vectors::<S, _, 8>(sums);
    }
    for block in 2 * doubles..blocks {
        let mut sums = [S::f32s::splat(simd, 0.0); 4];
        add_taps::<S, 4>(&mut sums, padded.at(block * 4 * S::BYTES), taps, channels);
        slot.vectors::<S>(block, 4).set_vectors::<S, _, 4>(sums);
    }
}

/// The products of one block of an odd number of rows with a column of taps.
#[inline(always)]
fn sum_down<S: Isa>(simd: S, rows: Stack<'_>, start: usize, taps: &[[f32; 4]]) -> Quad<S> {
    let ((pairs, last), mut sums) = (taps.as_chunks::<2>(), [[S::f32s::splat(simd, 0.0); 4]; 2]);
    for ([row], &weight) in rows.rows(2 * pairs.len(), 1).column(start, 4 * S::BYTES).zip(last) {
        sums[0] = four!(i => row.vector::<S, S::f32s>(simd, i) * weight[0]);
    }
    for (rows, weights) in rows.column::<2>(start, 4 * S::BYTES).zip(pairs) {
        for half in 0..2 {
            sums[half] = four!(i => rows[half].vector::<S, S::f32s>(simd, i).mul_add(weights[half][0], sums[half][i]));
        }
    }
    four!(i => sums[0][i] + sums[1][i])
}

/// Out of the filter's type, so that it is compiled once.
fn prepare_across(padded: Input<'_>, slot: Output<'_>, taps: &[[f32; 4]], channels: usize) {
    if channels == 1 {
        dispatch!(simd => pass_across(simd, padded, slot, taps, 1));
    } else {
        dispatch!(simd => pass_across(simd, padded, slot, taps, 4));
    }
}

impl<B: Sample> RingFilter for Filter<'_, B> {
    fn preparation(&self) -> Preparation {
        if self.across.is_empty() { Preparation::None } else { Preparation::Across }
    }

    fn prepare(&self, padded: Input<'_>, slot: Output<'_>) {
        prepare_across(padded, slot, &self.across, self.region.channels);
    }

    fn combine(&self, window: Window<'_>, dest: Output<'_>) {
        dispatch!(simd => self.combine_on(simd, window, dest));
    }
}

impl<B: Sample> Filter<'_, B> {
    #[inline(always)]
    fn combine_on<S: Isa>(&self, simd: S, window: Window<'_>, dest: Output<'_>) {
        let (channels, unscaled, biases) = (
            self.region.channels,
            self.region.unscaled_samples(window.y),
            repeat_lanes::<S, S::f32s>(simd, self.biases),
        );
        write_blocks(
            dest,
            S::BYTES * B::BYTES,
            #[inline(always)]
            |block, dest| {
                window.prefetch(block, S::BYTES * B::BYTES);
                let (mut sums, start) = ([S::f32s::splat(simd, 0.0); 4], block * 4 * S::BYTES);
                if self.across.is_empty() {
                    let rows = window.rows.column(start, 4 * (S::BYTES + (self.width - 1) * channels));
                    for ([row], taps) in rows.zip(self.weights.chunks_exact(self.width)) {
                        for (samples, &weight) in row.windows(4 * S::BYTES, 4 * channels, taps.len()).zip(taps) {
                            let weight = repeat_lanes::<S, S::f32s>(simd, weight);
                            sums = four!(i => samples.vector::<S, S::f32s>(simd, i).mul_add(weight, sums[i]));
                        }
                    }
                } else {
                    sums = sum_down(simd, window.rows, start, &self.weights);
                }
                let first = window.x * channels + block * S::BYTES;
                if first < unscaled.start || first + S::BYTES > unscaled.end {
                    let gains = gains(self.region, &self.coverage, first..first + S::BYTES, window.y);
                    sums = four!(i => sums[i] * Input::of(&gains).vector::<S, S::f32s>(simd, i));
                }
                let results = four!(i => sums[i].mul_add(self.scale, biases));
                // Apple rounds halves up.
                B::store::<S>(
                    if const { B::ONE == 1.0 } { results } else { four!(i => round_down::<S>(results[i] + 0.5)) },
                    dest,
                );
            },
        );
    }
}

/// What makes up for the truncated part of the kernel, at each of at most 64 samples.
#[cold]
fn gains(region: &Region<'_>, coverage: &Coverage, samples: std::ops::Range<usize>, y: usize) -> [f32; 64] {
    let mut gains = [1.0; 64];
    for (gain, sample) in gains.iter_mut().zip(samples) {
        *gain = coverage.at(region, sample, y).map_or(1.0, |(whole, inside)| (whole / inside) as f32);
    }
    gains
}
