//! Convolution with a two-dimensional kernel of floats.

use super::coverage::Coverage;
use crate::engine::error::Result;
use crate::engine::image::write_blocks;
use crate::engine::memory;
use crate::engine::neighbourhood::ring::{self, RingFilter, Widening, Window};
use crate::engine::neighbourhood::{Edge, Region};
use crate::engine::samples::pixel::Sample;
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::marker::PhantomData;
use std::ops::Range;

/// On samples of type `A`, with one kernel for all channels, or one for each.
pub fn convolve<A: Sample>(region: &Region<'_>, kernels: &[Vec<f32>], biases: [f32; 4]) -> Result {
    let floors: [f32; 4] =
        std::array::from_fn(|lane| negligible::<A, 1>(region, [&kernels[lane % kernels.len()]], 1.0)[0]);
    let lanes =
        |tap: usize| Ok(std::array::from_fn(|lane| zero_below(floors[lane], kernels[lane % kernels.len()][tap])));
    let filter = Filter::<A> {
        weights: memory::collect((0..kernels[0].len()).map(lanes))?,
        finish: Finish { region, coverage: Coverage::of_kernels(region, kernels)?, scale: 1.0, biases },
        result: PhantomData,
    };
    ring::run(region, Widening::to_floats::<A>(), &filter)
}

/// For each of a kernel's factors, the magnitude below which a weight cannot show in a result of type `B`
/// after `scale`. Such weights are dropped, as many CPUs are slow on subnormal weights and products.
pub(super) fn negligible<B: Sample, const N: usize>(region: &Region<'_>, factors: [&[f32]; N], scale: f32) -> [f32; N] {
    /// On the brightest 16-bit sample, a weight this small is worth a billionth of a level.
    const UNSEEN: f64 = 1.0 / (1u64 << 46) as f64;
    if const { B::ONE == 1.0 } {
        return [0.0; N];
    }
    let totals = factors.map(|weights| weights.iter().map(|&weight| f64::from(weight.abs())).sum::<f64>());
    let mut gain = f64::from(scale.abs()) * totals.iter().product::<f64>();
    if region.edge == Edge::Truncate {
        // At worst only the centre is inside.
        gain *= factors
            .iter()
            .zip(totals)
            .map(|(weights, total)| total / f64::from(weights[weights.len() / 2].abs()))
            .product::<f64>();
    }
    totals.map(|total| (UNSEEN * total / gain) as f32)
}

pub(super) fn zero_below(floor: f32, weight: f32) -> f32 {
    if weight.abs() < floor { 0.0 } else { weight }
}

struct Filter<'a, A> {
    /// Each tap's weight for four neighbouring samples.
    weights: Vec<[f32; 4]>,
    finish: Finish<'a>,
    result: PhantomData<A>,
}

impl<A: Sample> RingFilter for Filter<'_, A> {
    fn combine(&self, window: Window<'_>, dest: Output<'_>) {
        dispatch!(simd => self.combine_on(simd, window, dest));
    }
}

impl<A: Sample> Filter<'_, A> {
    #[inline(always)]
    fn combine_on<S: Isa>(&self, simd: S, window: Window<'_>, dest: Output<'_>) {
        let (channels, width) = (self.finish.region.channels, self.finish.region.kernel.0);
        self.finish.write::<S, A>(
            window.x * channels,
            window.y,
            dest,
            #[inline(always)]
            |block| {
                window.prefetch(block, S::BYTES * A::BYTES);
                let mut sums = [S::f32s::splat(simd, 0.0); 4];
                let rows = window.rows.column(block * 4 * S::BYTES, 4 * (S::BYTES + (width - 1) * channels));
                for ([row], taps) in rows.zip(self.weights.chunks_exact(width)) {
                    for (samples, &weight) in row.windows(4 * S::BYTES, 4 * channels, width).zip(taps) {
                        let weight = repeat_lanes::<S, S::f32s>(simd, weight);
                        sums = four!(i => samples.vector::<S, S::f32s>(simd, i).mul_add(weight, sums[i]));
                    }
                }
                sums
            },
        );
    }
}

/// How float sums become results: made up for a truncated kernel, scaled, biased and rounded.
pub(super) struct Finish<'a> {
    pub region: &'a Region<'a>,
    pub coverage: Coverage,
    pub scale: f32,
    pub biases: [f32; 4],
}

impl Finish<'_> {
    /// Writes `dest`, which starts at sample `start` of row `y`, from the sums of each block.
    #[inline(always)]
    pub fn write<S: Isa, B: Sample>(
        &self,
        start: usize,
        y: usize,
        dest: Output<'_>,
        sums_of: impl Fn(usize) -> Quad<S>,
    ) {
        let (unscaled, scale, biases) = (self.region.unscaled_samples(y), self.scale, self.biases);
        write_blocks(
            dest,
            S::BYTES * B::BYTES,
            #[inline(always)]
            |block, dest| {
                let (mut sums, first) = (sums_of(block), start + block * S::BYTES);
                let simd = sums[0].token();
                if first < unscaled.start || first + S::BYTES > unscaled.end {
                    let gains = self.gains(first..first + S::BYTES, y);
                    sums = four!(i => sums[i] * Input::of(&gains).vector::<S, S::f32s>(simd, i));
                }
                let results = four!(i => sums[i].mul_add(scale, repeat_lanes::<S, S::f32s>(simd, biases)));
                // Apple rounds halves up.
                B::store::<S>(
                    if const { B::ONE == 1.0 } { results } else { four!(i => (results[i] + 0.5).floor()) },
                    dest,
                );
            },
        );
    }

    /// What makes up for the truncated part of the kernel, at each of at most 64 samples.
    #[cold]
    fn gains(&self, samples: Range<usize>, y: usize) -> [f32; 64] {
        let mut gains = [1.0; 64];
        for (gain, sample) in gains.iter_mut().zip(samples) {
            *gain = self.coverage.at(self.region, sample, y).map_or(1.0, |(whole, inside)| (whole / inside) as f32);
        }
        gains
    }
}
