//! Convolution with a two-dimensional kernel of floats.

use super::coverage::Coverage;
use crate::engine::error::Result;
use crate::engine::memory;
use crate::engine::neighbourhood::ring::Widening;
use crate::engine::neighbourhood::{Edge, Filter, Region, Window, Windows, direct};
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
    let filter = Convolution::<A> {
        weights: memory::collect((0..kernels[0].len()).map(lanes))?,
        finish: Finish { region, coverage: Coverage::of_kernels(region, kernels)?, scale: 1.0, biases },
        result: PhantomData,
    };
    direct::run(region, Widening::to_floats::<A>(), &filter)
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

struct Convolution<'a, A> {
    /// Each tap's weight for four neighbouring samples.
    weights: Vec<[f32; 4]>,
    finish: Finish<'a>,
    result: PhantomData<A>,
}

impl<A: Sample> Filter for Convolution<'_, A> {
    fn block_bytes(&self) -> usize {
        kind().bytes() * A::BYTES
    }

    fn combine(&self, windows: &Windows<'_>) {
        dispatch!(simd => for (window, dests) in windows.in_pairs() {
            self.combine_on(simd, window, dests);
        });
    }
}

impl<A: Sample> Convolution<'_, A> {
    #[inline(always)]
    fn combine_on<S: Isa>(&self, simd: S, window: Window<'_>, dests: [Output<'_>; 2]) {
        if const { S::BYTES == 64 && A::BYTES == 4 }
            && (self.finish.region.channels, self.finish.region.kernel) == (1, (3, 3))
        {
            return self.sum::<S, true>(simd, window, dests);
        }
        self.sum::<S, false>(simd, window, dests);
    }

    /// With `SLIDES`, the image is a plane and the kernel 3x3. Taps then come from the vectors beside them, and not from memory.
    #[inline(always)]
    fn sum<S: Isa, const SLIDES: bool>(&self, simd: S, window: Window<'_>, dests: [Output<'_>; 2]) {
        let (channels, (width, height)) =
            if SLIDES { (1, (3, 3)) } else { (self.finish.region.channels, self.finish.region.kernel) };
        let (block_bytes, reach) = (S::BYTES * A::BYTES, 4 * (S::BYTES + (width - 1) * channels));
        let (weights, rows) = (&self.weights[..width * height], window.rows.rows(0, height + 1));
        let finish = self.finish.of_rows(window.y);
        for at in window.blocks(block_bytes) {
            window.prefetch(at, block_bytes);
            let mut sums = [[S::f32s::splat(simd, 0.0); 4]; 2];
            let mut rows = rows.column(at / A::BYTES * 4, reach);
            // The kernel's row for the upper results, and the one before it for the lower.
            let (mut upper, mut later) = weights.split_at(width);
            let mut lower = upper;
            macro_rules! add_row {
                ($($result:literal: $weights:ident),+) => {
                    let [row] = rows.next().expect("the window has the row");
                    let slid = if const { SLIDES } { Some(three_taps(simd, row)) } else { None };
                    for (tap, samples) in row.windows(4 * S::BYTES, 4 * channels, width).enumerate() {
                        let samples = if let Some(slid) = &slid { slid[tap] } else { f32::load(simd, samples) };
                        $(let weight = repeat_lanes::<S, S::f32s>(simd, $weights[tap]);
                        sums[$result] = four!(i => samples[i].mul_add(weight, sums[$result][i]));)+
                    }
                };
            }
            add_row!(0: upper);
            while let Some(next) = later.split_at_checked(width) {
                (upper, later) = next;
                add_row!(0: upper, 1: lower);
                lower = upper;
            }
            add_row!(1: lower);
            let first = window.x * channels + at / A::BYTES;
            finish.store::<S, A>(sums, first, [dests[0].part(at, block_bytes), dests[1].part(at, block_bytes)]);
        }
    }
}

/// The four vectors from each of the first three floats of `row`.
#[inline(always)]
fn three_taps<S: Isa>(simd: S, row: Input<'_>) -> [Quad<S>; 3] {
    let middle: [S::u8s; 4] = four!(i => row.at(4).vector(simd, i));
    let [left, right] = neighbours::<S, 4>(row.vector(simd, 0), middle, row.at(8).vector(simd, 3));
    [four!(i => left[i].bitcast()), four!(i => middle[i].bitcast()), four!(i => right[i].bitcast())]
}

/// How float sums become results: made up for a truncated kernel, scaled, biased and rounded.
pub(super) struct Finish<'a> {
    pub region: &'a Region<'a>,
    pub coverage: Coverage,
    pub scale: f32,
    pub biases: [f32; 4],
}

/// What the blocks of `N` neighbouring destination rows need of a [`Finish`].
pub(super) struct RowFinish<'a, const N: usize> {
    finish: &'a Finish<'a>,
    rows: [usize; N],
    /// In all the rows.
    unscaled: Range<usize>,
    scale: f32,
    biases: [f32; 4],
}

impl<const N: usize> RowFinish<'_, N> {
    /// Writes the block of each row whose first sample is `first`, from the last row up.
    #[inline(always)]
    pub fn store<S: Isa, B: Sample>(&self, mut sums: [Quad<S>; N], first: usize, dests: [Output<'_>; N]) {
        let simd = sums[0][0].token();
        if first < self.unscaled.start || first + S::BYTES > self.unscaled.end {
            for row in 0..N {
                let gains = self.finish.gains(first..first + S::BYTES, self.rows[row]);
                sums[row] = four!(i => sums[row][i] * Input::of(&gains).vector::<S, S::f32s>(simd, i));
            }
        }
        let biases = repeat_lanes::<S, S::f32s>(simd, self.biases);
        for row in (0..N).rev() {
            store_results::<S, B>(four!(i => sums[row][i].mul_add(self.scale, biases)), dests[row]);
        }
    }
}

/// Apple rounds halves up.
#[inline(always)]
pub(super) fn store_results<S: Isa, B: Sample>(results: Quad<S>, dest: Output<'_>) {
    if const { B::ONE == 1.0 } {
        B::store::<S>(results, dest)
    } else {
        B::store_floors::<S>(four!(i => results[i] + 0.5), dest)
    }
}

impl Finish<'_> {
    /// For the destination rows from `y` on. A row past the last counts as the last.
    #[inline(always)]
    pub fn of_rows<const N: usize>(&self, y: usize) -> RowFinish<'_, N> {
        let rows = std::array::from_fn(|row| (y + row).min(self.region.dest.height() - 1));
        let (upper, lower) = (self.region.unscaled_samples(rows[0]), self.region.unscaled_samples(rows[N - 1]));
        let unscaled = upper.start.max(lower.start)..upper.end.min(lower.end);
        RowFinish { finish: self, rows, unscaled, scale: self.scale, biases: self.biases }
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
