//! Weighted sums along a row of floats, with the same weights for every result.

use crate::simd::prelude::*;
use crate::simd::{Input, Output};

/// Each result is the sum of `taps` times the pixels from its own on. `dest` is a multiple of four vectors.
pub fn sum_across(padded: Input<'_>, dest: Output<'_>, taps: &[f32], channels: usize) {
    dispatch!(simd => pass_across(simd, padded, dest, taps, channels));
}

/// Adds the products of `N` vectors of `row` with a row of taps, which are a pixel apart.
#[inline(always)]
pub fn add_each_tap<S: Isa, const N: usize>(sums: &mut [S::f32s; N], row: Input<'_>, taps: &[f32], channels: usize) {
    for (samples, &weight) in row.windows(N * S::BYTES, 4 * channels, taps.len()).zip(taps) {
        for index in 0..N {
            sums[index] = samples.vector::<S, S::f32s>(sums[0].token(), index).mul_add(weight, sums[index]);
        }
    }
}

/// As `add_each_tap`, in the quickest order.
///
/// Taps that are a vector apart share all their samples but one vector. They go together on AVX-512,
/// where nearly every load would straddle two cache lines.
#[inline(always)]
fn add_taps<S: Isa, const N: usize>(sums: &mut [S::f32s; N], row: Input<'_>, taps: &[f32], channels: usize) {
    let (simd, apart) = (sums[0].token(), (S::BYTES / 4) >> channels.ilog2());
    let row = row.part(0, N * S::BYTES + (taps.len() - 1) * 4 * channels);
    if const { S::BYTES < 64 } || taps.len() <= apart {
        return add_each_tap::<S, N>(sums, row, taps, channels);
    }
    for first in 0..apart {
        let (count, row) = ((taps.len() - first).div_ceil(apart), row.at(first * 4 * channels));
        let newest = row.at((N - 1) * S::BYTES).windows(S::BYTES, S::BYTES, count);
        let mut samples = *sums;
        for index in 1..N {
            samples[index] = row.vector(simd, index - 1);
        }
        for (newest, &weight) in newest.zip(taps[first..].iter().step_by(apart)) {
            for index in 0..N {
                samples[index] = if index + 1 < N { samples[index + 1] } else { newest.vector(simd, 0) };
                sums[index] = samples[index].mul_add(weight, sums[index]);
            }
        }
    }
}

#[inline(always)]
fn pass_across<S: Isa>(simd: S, padded: Input<'_>, dest: Output<'_>, taps: &[f32], channels: usize) {
    // Eight sums hide the latency of a multiply-add.
    let blocks = dest.len() / (4 * S::BYTES);
    let doubles = blocks / 2;
    for double in 0..doubles {
        let mut sums = [S::f32s::splat(simd, 0.0); 8];
        add_taps::<S, 8>(&mut sums, padded.at(double * 8 * S::BYTES), taps, channels);
        dest.vectors::<S>(double, 8).set_vectors::<S, _, 8>(sums);
    }
    for block in 2 * doubles..blocks {
        let mut sums = [S::f32s::splat(simd, 0.0); 4];
        add_taps::<S, 4>(&mut sums, padded.at(block * 4 * S::BYTES), taps, channels);
        dest.vectors::<S>(block, 4).set_vectors::<S, _, 4>(sums);
    }
}
