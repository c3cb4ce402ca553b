//! Convolution of bytes with 16-bit weights. Sums are 32-bit and wrap.
//!
//! One instruction multiplies a group of neighbouring pixels by their weights and adds them: two
//! pixels as 16-bit samples, or four as bytes where the weights are small. The ring holds each group
//! side by side in one lane. A result that starts part of the way into a group uses the same lanes
//! with the weights moved along, so each load serves a whole group of results. NEON multiplies and adds
//! single samples, so its groups are one pixel.

use super::coverage::Coverage;
use crate::engine::error::Result;
use crate::engine::image::write_blocks;
use crate::engine::memory;
use crate::engine::neighbourhood::ring::{self, Widening};
use crate::engine::neighbourhood::{Filter, Region, Window, Windows};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::array::from_fn;

/// There is one kernel for all channels, or one for each. Without `biases`, results round to nearest.
pub fn convolve(region: &Region<'_>, kernels: &[Vec<i16>], divisors: [i32; 4], biases: Option<[i32; 4]>) -> Result {
    let divisors = divisors.map(|divisor| if divisor == 0 { 1 } else { divisor });
    let lost_halves = divisors.map(|divisor| if biases.is_none() { divisor % 2 } else { 0 });
    let biases = biases.unwrap_or(divisors.map(|divisor| divisor / 2));
    let largest_sum = |lane: usize| {
        let weight: u64 = kernels[lane % kernels.len()].iter().map(|weight| u64::from(weight.unsigned_abs())).sum();
        255 * weight + u64::from(biases[lane].unsigned_abs())
    };
    let rounding = Rounding {
        coverage: Coverage::of_kernels(region, kernels)?,
        biases,
        lost_halves,
        divisors,
        general: LaneDivisors::new(divisors),
        quick: ByteDivisors::new(divisors, (0..4).map(largest_sum).fold(0, u64::max)),
    };
    if const { cfg!(target_arch = "aarch64") } {
        return ring::run(region, Widening::BYTES_TO_WORDS, &Convolution::<1>::new(region, kernels, rounding)?);
    }
    let has_byte_dot = kind() == Kind::Avx512;
    if has_byte_dot && kernels.iter().flatten().all(|&weight| i8::try_from(weight).is_ok()) {
        ring::run(region, Widening::BYTES, &Convolution::<4>::new(region, kernels, rounding)?)
    } else {
        ring::run(region, Widening::BYTES_TO_WORDS, &Convolution::<2>::new(region, kernels, rounding)?)
    }
}

/// How sums become results.
struct Rounding {
    coverage: Coverage,
    biases: [i32; 4],
    /// What halving an odd divisor dropped from the bias. It matters once a sum is scaled.
    lost_halves: [i32; 4],
    divisors: [i32; 4],
    general: LaneDivisors,
    quick: Option<ByteDivisors>,
}

/// What one block needs to know of that.
#[derive(Clone, Copy)]
struct Dividing {
    quick: Option<ByteDivisors>,
    /// Whether none of the kernel is truncated.
    is_unscaled: bool,
    y: usize,
    channels: usize,
}

/// With `G` pixels in a group.
struct Convolution<'a, const G: usize> {
    region: &'a Region<'a>,
    /// For each group under a row of the kernel, and each result of a group: four neighbouring lanes.
    weights: Vec<[[i32; 4]; G]>,
    rounding: Rounding,
}

const fn groups_in_row<const G: usize>(width: usize) -> usize {
    (width + G - 1).div_ceil(G)
}

impl<const G: usize> Filter for Convolution<'_, G> {
    fn prepare(&self, slot: Output<'_>, used: usize) {
        if const { G > 1 } && self.region.channels == 4 {
            dispatch!(shuffles_bytes: true, simd => group_up::<_, G>(simd, slot.part(0, used)));
        }
    }

    fn combine(&self, windows: &Windows<'_>) {
        let weights = &self.weights[..];
        // The small kernels are unrolled, as their loops would cost as much as their work.
        match self.region.kernel {
            (3, 3) => {
                // A copy cannot alias the destination, so it stays in registers.
                dispatch!(shuffles_bytes: true, simd => self.combine_on::<_, true>(simd, windows, &from_fn::<_, 9, _>(|index| weights[index % (3 * groups_in_row::<G>(3))]), (3, 3)));
            }
            (5, 5) => {
                dispatch!(shuffles_bytes: true, simd => self.combine_on::<_, true>(simd, windows, weights, (5, 5)))
            }
            (7, height) if const { G == 4 } => {
                dispatch!(simd => self.combine_on::<_, true>(simd, windows, weights, (7, height)))
            }
            kernel => {
                dispatch!(shuffles_bytes: true, simd => self.combine_on::<_, false>(simd, windows, weights, kernel))
            }
        }
    }
}

/// Puts the same channel of each group of pixels in one lane.
#[inline(always)]
fn group_up<S: Isa, const G: usize>(simd: S, row: Output<'_>) {
    let pairs = repeat_block(simd, [0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15]);
    for index in 0..row.len() / S::BYTES {
        let samples: S::u8s = row.as_input().vector(simd, index);
        let grouped =
            if G == 4 { transpose_block_bytes::<S>(samples) } else { samples.swizzle_dyn_within_blocks(pairs) };
        row.set_vector::<S, _>(index, grouped);
    }
}

/// Saturates to bytes in their own order. Vector i of `results` has result i % G of each group in vector i / G.
#[inline(always)]
fn ungroup<S: Isa, const G: usize>(results: [S::i32s; 4], channels: usize) -> S::u8s {
    let [a, b, c, d] = results;
    if const { G == 1 } {
        return pack_i32_to_u8::<S>(results);
    }
    let bytes = if G == 4 {
        pack_quad::<S>(results)
    } else {
        pack_i16_to_u8::<S>(pack_words::<S>(a, b), pack_words::<S>(c, d))
    };
    let riffle = repeat_block(a.token(), [0, 4, 1, 5, 2, 6, 3, 7, 8, 12, 9, 13, 10, 14, 11, 15]);
    match (channels, G) {
        (1, 2) => bytes.swizzle_dyn_within_blocks(riffle),
        (1, _) => transpose_block_bytes::<S>(bytes),
        _ => bytes,
    }
}

impl<'a, const G: usize> Convolution<'a, G> {
    fn new(region: &'a Region<'a>, kernels: &[Vec<i16>], rounding: Rounding) -> Result<Self> {
        let ((width, height), groups, parts) = (region.kernel, groups_in_row::<G>(region.kernel.0), G.max(2));
        let packed = |index: usize, result: usize, lane: usize| {
            let weight = |part: usize| {
                // A lane has the weights of a group's pixels, or of two channels if a group is one pixel.
                let (pixel, channel) = if G == 1 { (0, 2 * lane + part) } else { (part, lane) };
                let row = &kernels[channel % kernels.len()][index / groups * width..][..width];
                row.get((index % groups * G + pixel).wrapping_sub(result)).map_or(0, |&weight| i32::from(weight))
            };
            let bits = 32 / parts;
            (0..parts).fold(0, |packed, part| packed | (weight(part) & ((1 << bits) - 1)) << (part * bits))
        };
        let weights =
            (0..height * groups).map(|index| Ok(from_fn(|result| from_fn(|lane| packed(index, result, lane)))));
        Ok(Self { region, weights: memory::collect(weights)?, rounding })
    }

    #[inline(always)]
    fn combine_on<S: Isa, const UNROLLED: bool>(
        &self,
        simd: S,
        windows: &Windows<'_>,
        weights: &[[[i32; 4]; G]],
        kernel: (usize, usize),
    ) {
        for (window, dest) in windows.singly() {
            if const { G == 1 && UNROLLED } && self.region.channels == 4 {
                // With a constant, the compiler sees that taps two pixels apart share a load.
                self.combine_channels::<S, UNROLLED>(simd, window, dest, weights, kernel, 4);
            } else {
                self.combine_channels::<S, UNROLLED>(simd, window, dest, weights, kernel, self.region.channels);
            }
        }
    }

    #[inline(always)]
    fn combine_channels<S: Isa, const UNROLLED: bool>(
        &self,
        simd: S,
        window: Window<'_>,
        dest: Output<'_>,
        weights: &[[[i32; 4]; G]],
        (width, height): (usize, usize),
        channels: usize,
    ) {
        if const { G == 4 && !matches!(S::KIND, Kind::Avx512) } {
            unreachable!("no other level multiplies bytes");
        }
        let (unscaled, groups) = (self.region.unscaled_samples(window.y), groups_in_row::<G>(width));
        let (rows, weights, quick) = (window.rows.rows(0, height), &weights[..height * groups], self.rounding.quick);
        let zero = if quick.is_some() { ByteDivisors::ZERO } else { 0 };
        let biases = repeat_lanes::<S, S::i32s>(simd, self.rounding.biases) + zero;
        let sample_bytes = if G == 4 { 1 } else { 2 };
        let (block_bytes, pitch) = (sample_bytes * S::BYTES, G * sample_bytes * if channels == 1 { 1 } else { 4 });

        // NEON has the registers for two vectors of results, which then share the loads of weights.
        let together = if G == 1 { 2 } else { 1 };

        write_blocks(
            dest,
            together * S::BYTES,
            #[inline(always)]
            |block, dest| {
                window.prefetch(block * together * S::BYTES, together * S::BYTES);
                let (mut all_sums, len) = ([[biases; 4]; 2], together * block_bytes);
                for (index, [row]) in rows.column(block * len, len + (groups - 1) * pitch).enumerate() {
                    let weights = &weights[index * groups..][..groups];
                    for (group, (samples, weights)) in row.windows(len, pitch, groups).zip(weights).enumerate() {
                        let reaches = four!(i => !UNROLLED || group * G < i % G + width);
                        Self::add_group::<S>(&mut all_sums[0], samples, weights, reaches);
                        if const { G == 1 } {
                            Self::add_group::<S>(&mut all_sums[1], samples.at(block_bytes), weights, reaches);
                        }
                    }
                }
                let first = window.x * channels + block * together * S::BYTES;
                let is_unscaled = unscaled.start <= first && first + together * S::BYTES <= unscaled.end;
                let dividing = Dividing { quick, is_unscaled, y: window.y, channels };
                dest.set_vector::<S, _>(0, self.divide::<S>(all_sums[0], first, dividing));
                if const { G == 1 } {
                    dest.set_vector::<S, _>(1, self.divide::<S>(all_sums[1], first + S::BYTES, dividing));
                }
            },
        );
    }

    /// The results from sample `first` on.
    #[inline(always)]
    fn divide<S: Isa>(&self, sums: [S::i32s; 4], first: usize, how: Dividing) -> S::u8s {
        let quotients = match how.quick {
            _ if !how.is_unscaled => {
                let (mut spilled, zero) = ([0; 64], how.quick.map_or(0, |_| ByteDivisors::ZERO));
                Output::of(&mut spilled).set_vectors::<S, _, 4>(four!(i => sums[i] - zero));
                self.divide_truncated(&mut spilled[..S::BYTES], first, how.y);
                four!(i => Input::of(&spilled).vector(sums[0].token(), i))
            }
            Some(quick) => quick.divide::<S>(sums),
            None => self.rounding.general.divide::<S>(sums),
        };
        ungroup::<S, G>(quotients, how.channels)
    }

    /// Adds one group of pixels to the sums that it `reaches`.
    #[inline(always)]
    fn add_group<S: Isa>(sums: &mut [S::i32s; 4], samples: Input<'_>, weights: &[[i32; 4]; G], reaches: [bool; 4]) {
        let simd = sums[0].token();
        *sums = four!(i => {
            let weights = repeat_lanes::<S, S::i32s>(simd, weights[i % G]);
            match const { G } {
                _ if !reaches[i] => sums[i],
                4 => add_byte_dot::<S>(sums[i], samples.vector(simd, 0), weights),
                2 => add_dot::<S>(sums[i], samples.vector(simd, i / 2), weights),
                _ => add_half_products::<S>(sums[i], samples.vector(simd, i / 2), weights.bitcast(), i % 2),
            }
        });
    }

    /// Turns one block's sums into results. Each sum, without its bias, is first scaled by the whole
    /// weight over the part inside, which may take it past 32 bits.
    #[cold]
    #[inline(never)]
    fn divide_truncated(&self, sums: &mut [i32], first: usize, y: usize) {
        let (lanes, channels, rounding) = (sums.len() / 4, self.region.channels, &self.rounding);
        for (index, sum) in sums.iter_mut().enumerate() {
            let (vector, lane) = (index / lanes, index % lanes);
            let sample =
                first + vector / G * G * lanes + (G * (lane / channels) + vector % G) * channels + lane % channels;
            let (whole, inside) = rounding.coverage.at(self.region, sample, y).unwrap_or((1.0, 1.0));
            let (bias, divisor) = (rounding.biases[lane % 4], i128::from(rounding.divisors[lane % 4]));
            let (whole, inside) = (i128::from(whole as i64), i128::from(inside as i64));
            let twice_bias = 2 * i128::from(bias) + i128::from(rounding.lost_halves[lane % 4]);
            // An unscaled sum wraps with its bias, as it does in the blocks that never come here.
            let unbiased =
                if whole == inside { i128::from(*sum) - i128::from(bias) } else { sum.wrapping_sub(bias).into() };
            let (above, below) = (2 * unbiased * whole + twice_bias * inside, 2 * divisor * inside);
            // Negative quotients saturate to 0 whichever way they round.
            *sum = (above / below).clamp(0, 255) as i32;
        }
    }
}
