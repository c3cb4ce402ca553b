//! Separable convolution of bytes with 16-bit weights, for the kernels that those can hold. It works
//! on two rows at a time, down the columns and then along the rows.

use super::float::convolve_separable;
use super::integer::{group_up, ungroup};
use crate::error::Result;
use crate::image::{BLOCK, Input, Output, write_blocks_of};
use crate::memory;
use crate::neighbourhood::{Edge, Padding, Region};
use crate::simd::prelude::*;
use crate::weighted::down::{RowReader, SUM_BITS, sum_bytes};
use crate::weighted::{FixedWeights, Weights};

/// The most that rounding may move a result, before it is itself rounded.
const GREATEST_ERROR: f64 = 0.125;

pub fn convolve(region: &Region<'_>, across: Vec<f32>, down: Vec<f32>, bias: f32) -> Result {
    match Filter::new(region, &across, &down, bias)? {
        Some(filter) => filter.run(),
        None => convolve_separable::<u8, u8>(region, across, down, 1.0, bias),
    }
}

struct Filter<'a> {
    region: &'a Region<'a>,
    /// For an even result, and for the next.
    across: FixedWeights,
    down: FixedWeights,
    /// The bias and a half, in the units of the final sums.
    bias: i32,
    padding: Padding,
}

/// The same weights for results 0 and 1.
fn twice(kernel: &[f32]) -> Result<Weights<f32>> {
    let values = memory::collect((0..2 * kernel.len()).map(|index| Ok(kernel[index % kernel.len()])))?;
    Ok(Weights { taps: kernel.len(), starts: vec![0, 1], values })
}

impl<'a> Filter<'a> {
    fn new(region: &'a Region<'a>, across: &[f32], down: &[f32], bias: f32) -> Result<Option<Self>> {
        let gains = [across, down].map(|kernel| kernel.iter().map(|weight| f64::from(weight.abs())).sum::<f64>());
        let fits =
            gains.iter().all(|&gain| gain < 1.95) && 255.0 * gains[0] * gains[1] + f64::from(bias.abs()) < 1000.0;
        if !fits || region.edge == Edge::Truncate || region.outside()[0] > 255.0 {
            return Ok(None);
        }
        let (across, down) = (twice(across)?.fixed_in_groups(2)?, twice(down)?.fixed_in_groups(2)?);
        let error = gains[0] * (255.0 * down.error + 0.5 / f64::from(1 << SUM_BITS)) + 255.0 * gains[1] * across.error;
        let bias = ((f64::from(bias) + 0.5) * f64::from(1 << (across.fraction_bits + SUM_BITS))) as i32;
        let padding = region.padding(0..region.dest.width());
        Ok((error <= GREATEST_ERROR).then_some(Self { region, across, down, bias, padding }))
    }

    fn run(&self) -> Result {
        let (region, Padding { before, inside, .. }, channels) = (self.region, &self.padding, self.region.channels);
        let outside = (0..inside.len() * channels).map(|sample| Ok(region.outside()[sample % channels] as u8));
        let outside = memory::collect(outside.take(if region.extends() { 0 } else { usize::MAX }))?;
        let padded_samples = (region.dest.width() + region.kernel.0 + 1) * channels;
        let pitch = 2 * (padded_samples + 2 * BLOCK).next_multiple_of(BLOCK);
        let scratch = || Ok((memory::aligned::<u8>(2 * pitch)?, RowReader::new(region.kernel.1 + 1, 1)?));
        region.for_each_band(scratch, |(memory, reader), band| {
            let memory = Output::of(memory);
            let sums = [0, 1].map(|row| memory.part(row * pitch, pitch));
            for y in band.clone().step_by(2) {
                let row = |tap: usize| {
                    let row = region.source_row(region.top_row(y) + tap as isize);
                    Input::of(row.map_or(&outside[..], |row| &row[inside.start * channels..inside.end * channels]))
                };
                reader.read(row, 2, |rows, first, count| {
                    let start = 2 * (before * channels + first * BLOCK);
                    sum_bytes(rows, &self.down, 0, 1, sums.map(|sums| sums.part(start, 2 * count * BLOCK)));
                });
                sums.into_iter().for_each(|sums| self.pad_and_pair(sums));
                let rows = [y, (y + 1).min(band.end - 1)];
                // A last, single row is written twice from the same sums.
                let sums = rows.map(|row| sums[row - y].as_input());
                dispatch!(simd => self.pass_across(simd, sums, rows));
                (y..=rows[1]).for_each(|y| region.restore(y, 0..region.dest.width()));
            }
        })
    }

    fn pad_and_pair(&self, sums: Output<'_>) {
        let (region, size) = (self.region, 2 * self.region.channels);
        let weight: i32 = self.down.weights.of(0).as_flattened().iter().map(|&weight| i32::from(weight)).sum();
        let shift = self.down.fraction_bits - SUM_BITS;
        let outside = region.outside().map(|value| ((value as i32 * weight + (1 << shift >> 1)) >> shift) as i16);
        self.padding.fill(sums, size, (!region.extends()).then_some(Input::of(&outside)));
        if region.channels == 4 {
            dispatch!(simd => group_up::<_, 2>(simd, sums.as_input(), sums));
        }
    }

    #[inline(always)]
    fn pass_across<S: Isa>(&self, simd: S, rows: [Input<'_>; 2], ys: [usize; 2]) {
        let (dest, channels, weights) =
            (self.region.dest, self.region.channels, [0, 1].map(|result| self.across.weights.of(result)));
        let (bias, shift) = (S::i32s::splat(simd, self.bias), (self.across.fraction_bits + SUM_BITS) & 31);
        let upcoming = [1, 2].map(|ahead| dest.row((ys[1] + ahead).min(dest.height() - 1)));
        write_blocks_of(
            ys.map(|y| dest.row_mut(y)),
            S::BYTES,
            #[inline(always)]
            |block, dests| {
                upcoming.iter().for_each(|row| row.prefetch_for_later(block * S::BYTES));
                let [upper, lower] =
                    rows.map(|row| row.at(block * 2 * S::BYTES).windows(2 * S::BYTES, 4 * channels, weights[0].len()));
                // The even and the odd results of the block's first half, then of its second.
                let mut sums = [[bias; 4]; 2];
                for ((upper, lower), (&even, &odd)) in upper.zip(lower).zip(weights[0].iter().zip(weights[1])) {
                    let weights: [i32; 2] = bytemuck::cast([even, odd]);
                    for (sums, samples) in sums.iter_mut().zip([upper, lower]) {
                        *sums = four!(i => add_dot::<S>(sums[i], samples.vector(simd, i / 2), weights[i % 2]));
                    }
                }
                for row in 0..2 {
                    dests[row].set_vector::<S, _>(0, ungroup::<S, 2>(four!(i => sums[row][i] >> shift), channels));
                }
            },
        );
    }
}
