//! Convolution of bytes with 16-bit weights. Sums are 32-bit and wrap.
//!
//! One instruction multiplies two neighbouring pixels by two weights and adds them. The ring holds
//! pixels 0 and 1 side by side, then 2 and 3, and so on. Even results use the weights as they are, and
//! odd results use the same pairs with the weights moved along by one, so each load serves both.

use super::coverage::Coverage;
use crate::error::Result;
use crate::image::{Input, Output, write_blocks};
use crate::memory;
use crate::neighbourhood::Region;
use crate::neighbourhood::ring::{self, Preparation, RingFilter, Widening, Window};
use crate::simd::prelude::*;
use std::array::from_fn;

/// For two neighbouring taps: the weights of even and of odd results, in four neighbouring lanes.
type TapPair = [[i32; 4]; 2];

/// There is one kernel for all channels, or one for each. Without `biases`, results round to nearest.
pub fn convolve(region: &Region<'_>, kernels: &[Vec<i16>], divisors: [i32; 4], biases: Option<[i32; 4]>) -> Result {
    let (width, height) = region.kernel;
    let pairs_in_row = width.div_ceil(2);
    let pair = |index: usize| {
        let (y, first) = (index / pairs_in_row, 2 * (index % pairs_in_row));
        let weight = |lane: usize, x: usize| if x < width { kernels[lane % kernels.len()][y * width + x] } else { 0 };
        let lanes = |x: usize| from_fn(|lane| weight_pair(weight(lane, x), weight(lane, x.wrapping_add(1))));
        Ok([lanes(first), lanes(first.wrapping_sub(1))])
    };
    let filter = Filter {
        region,
        pairs: memory::collect((0..height * pairs_in_row).map(pair))?,
        coverage: Coverage::of_kernels(region, kernels)?,
        biases: biases.unwrap_or(divisors.map(|divisor| divisor / 2)),
        lost_halves: divisors
            .map(|divisor| if biases.is_none() { if divisor == 0 { 1 } else { divisor % 2 } } else { 0 }),
        divisors: divisors.map(|divisor| Divisor::new(divisor, 255)),
    };
    ring::run(region, Widening::BYTES_TO_WORDS, &filter)
}

struct Filter<'a> {
    region: &'a Region<'a>,
    pairs: Vec<TapPair>,
    coverage: Coverage,
    biases: [i32; 4],
    /// What halving an odd divisor dropped from the bias. It matters once a sum is scaled.
    lost_halves: [i32; 4],
    divisors: [Divisor; 4],
}

impl RingFilter for Filter<'_> {
    fn preparation(&self) -> Preparation {
        if self.region.channels == 1 { Preparation::None } else { Preparation::InPlace }
    }

    fn prepare(&self, padded: Input<'_>, slot: Output<'_>) {
        dispatch!(simd => pair_up(simd, padded, slot));
    }

    fn combine(&self, window: Window<'_>, dest: Output<'_>) {
        // The small kernels are unrolled, as their loops would cost as much as their work.
        match self.region.kernel {
            (3, 3) => dispatch!(simd => self.combine_on(simd, window, dest, 2, 3)),
            (5, 5) => dispatch!(simd => self.combine_on(simd, window, dest, 3, 5)),
            (width, height) => dispatch!(simd => self.combine_on(simd, window, dest, width.div_ceil(2), height)),
        }
    }
}

#[inline(always)]
fn pair_up<S: Isa>(simd: S, padded: Input<'_>, slot: Output<'_>) {
    for block in 0..slot.as_input().len() / (2 * S::BYTES) {
        let samples = padded.block(block, 2 * S::BYTES);
        let paired =
            [pair_neighbours::<S>(samples.vector(simd, 0), 4), pair_neighbours::<S>(samples.vector(simd, 1), 4)];
        slot.vectors::<S>(block, 2).set_vectors::<S, _, 2>(paired);
    }
}

impl Filter<'_> {
    #[inline(always)]
    fn combine_on<S: Isa>(&self, simd: S, window: Window<'_>, dest: Output<'_>, pairs_in_row: usize, height: usize) {
        let (channels, unscaled) = (self.region.channels, self.region.unscaled_samples(window.y));
        let (rows, pairs, biases) = (
            &window.rows[..height],
            &self.pairs[..height * pairs_in_row],
            repeat_lanes::<S, S::i32s>(simd, self.biases),
        );
        let (divisor, one_divisor) = (self.divisors[0], self.divisors == [self.divisors[0]; 4]);
        write_blocks(
            dest,
            S::BYTES,
            #[inline(always)]
            |block, dest| {
                window.prefetch(block, S::BYTES);
                // The even and the odd results of the block's first half, then of its second.
                let mut sums = [biases; 4];
                for (row, pairs) in rows.iter().zip(pairs.chunks_exact(pairs_in_row)) {
                    for (samples, pair) in
                        row.at(block * 2 * S::BYTES).windows(2 * S::BYTES, 4 * channels, pairs_in_row).zip(pairs)
                    {
                        sums = four!(i => add_dot::<S>(sums[i], samples.vector(simd, i / 2), repeat_lanes::<S, S::i32s>(simd, pair[i % 2])));
                    }
                }
                let first = window.x * channels + block * S::BYTES;
                if first < unscaled.start || first + S::BYTES > unscaled.end {
                    let mut spilled = [0; 64];
                    Output::of(&mut spilled).set_vectors::<S, _, 4>(sums);
                    self.make_up_for_truncation(&mut spilled[..S::BYTES], first, window.y);
                    sums = four!(i => Input::of(&spilled).vector(simd, i));
                }
                let mut quotients = [biases; 4];
                for channel in 0..if one_divisor { 1 } else { 4 } {
                    let found = if one_divisor { divisor } else { self.divisors[channel] }.divide::<S>(sums);
                    let is_channel = repeat_lanes::<S, S::i32s>(simd, [0, 1, 2, 3]).simd_ge(channel as i32);
                    quotients = if one_divisor { found } else { four!(i => is_channel.select(found[i], quotients[i])) };
                }
                let [a, b, c, d] = quotients;
                let bytes = pack_i16_to_u8::<S>(pack_words::<S>(a, b), pack_words::<S>(c, d));
                let riffle = repeat_block(simd, [0, 4, 1, 5, 2, 6, 3, 7, 8, 12, 9, 13, 10, 14, 11, 15]);
                dest.set_vector::<S, _>(0, if channels == 1 { bytes.swizzle_dyn_within_blocks(riffle) } else { bytes });
            },
        );
    }

    /// Scales one block's sums, without their bias, by the whole weight over the part inside.
    #[cold]
    #[inline(never)]
    fn make_up_for_truncation(&self, sums: &mut [i32], first: usize, y: usize) {
        let (lanes, channels) = (sums.len() / 4, self.region.channels);
        for (index, sum) in sums.iter_mut().enumerate() {
            let (vector, lane) = (index / lanes, index % lanes);
            let sample =
                first + vector / 2 * 2 * lanes + (2 * (lane / channels) + vector % 2) * channels + lane % channels;
            if let Some((whole, inside)) = self.coverage.at(self.region, sample, y) {
                let (bias, sign) = (self.biases[lane % 4], inside.signum() as i128);
                let (whole, inside) = (whole as i128 * sign, inside.abs() as i128);
                let twice =
                    2 * i128::from(sum.wrapping_sub(bias)) * whole + i128::from(self.lost_halves[lane % 4]) * inside;
                // Rounding this towards the divisor's side leaves the quotient as it would be unrounded.
                let negative = matches!(self.divisors[lane % 4], Divisor::Corrected { sign: -1, .. });
                let scaled = if negative { -(-twice).div_euclid(2 * inside) } else { twice.div_euclid(2 * inside) };
                *sum = (scaled + i128::from(bias)).clamp(i32::MIN.into(), i32::MAX.into()) as i32;
            }
        }
    }
}
