//! Separable convolution in floats: down the columns for a few rows at once, then along each row.

use super::coverage::Coverage;
use super::float::{Finish, negligible, zero_below};
use super::separable_bytes::Plan;
use crate::engine::error::Result;
use crate::engine::image::BLOCK;
use crate::engine::memory;
use crate::engine::neighbourhood::Region;
use crate::engine::resampling::column_sums::{RowReader, Taps, results_together, sum_as_floats};
use crate::engine::resampling::row_sums::sum_across;
use crate::engine::samples::pixel::Sample;
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

/// Samples that go along the row and out to the destination while they are in the first-level cache.
const RUN: usize = 1024;

/// scale · (the convolution with `down` times `across`) + bias, from `A` to `B`.
pub fn convolve_separable<A: Sample, B: Sample>(
    region: &Region<'_>,
    across: &[f32],
    down: &[f32],
    scale: f32,
    bias: f32,
) -> Result {
    let finish = Finish { region, coverage: Coverage::of_axes(region, across, down)?, scale, biases: [bias; 4] };
    let floors = negligible::<B, 2>(region, [across, down], scale);
    let [across, down] = [(across, floors[0]), (down, floors[1])]
        .map(|(weights, floor)| memory::collect(weights.iter().map(|&weight| Ok(zero_below(floor, weight)))));
    let (across, down) = (&across?[..], &down?[..]);
    let (padding, channels, together) = (region.padding(0..region.dest.width()), region.channels, results_together());
    let pitch = (4 * ((region.dest.width() + across.len()) * channels + BLOCK).next_multiple_of(BLOCK)) | 64;
    let row_bytes = padding.inside.len() * region.source.pixel_bytes();
    let scratch = || {
        Ok((
            memory::aligned::<u8>(together * pitch + 4 * RUN)?,
            RowReader::new(down.len() + together - 1, row_bytes, kind().bytes() * A::BYTES)?,
        ))
    };
    let outside = sum_outside(region, down.iter());
    region.for_each_band(scratch, |(memory, reader), band| {
        let memory = Output::of(memory);
        let (sums, run) =
            (four!(i => memory.part(i % together * pitch, pitch)), memory.part(together * pitch, 4 * RUN));
        for first in band.clone().step_by(together) {
            let (taps, size) = (four!(i => taps_down(region, down, first, i, band.end)), region.source.pixel_bytes());
            let row =
                |tap: usize| Input::of(padding.crop(region.nearest_row(region.top_row(first) + tap as isize), size));
            let lead = 4 * padding.before * channels;
            reader.read(row, together, |rows| {
                sum_as_floats::<A>(rows, taps, four!(i => sums[i].part(lead, pitch - lead)))
            });
            for (y, sums) in (first..band.end.min(first + together)).zip(sums) {
                padding.fill(sums, 4 * channels, (!region.extends()).then_some(Input::of(&outside)));
                finish_row::<B>(&finish, sums.as_input(), across, run, y);
                region.restore(y, 0..region.dest.width());
            }
        }
    })
}

/// As `convolve_separable` on bytes, in 16 bits where that is precise enough.
pub fn convolve_bytes(region: &Region<'_>, across: &[f32], down: &[f32], bias: f32) -> Result {
    match Plan::new(region, across, down, bias) {
        Some(plan) => plan.convolve(region),
        None => convolve_separable::<u8, u8>(region, across, down, 1.0, bias),
    }
}

/// As `convolve_separable`, from 8 to 16 bits. Copied edges are scaled and biased like the rest.
pub fn convolve_bytes_to_words(region: &Region<'_>, across: &[f32], down: &[f32], scale: f32, bias: f32) -> Result {
    let widen = |from: Input<'_>, to: Output<'_>| {
        (0..from.len()).for_each(|x| to.set(x, (f32::from(from.get::<u8>(x)) * scale + bias + 0.5) as u16));
    };
    convolve_separable::<u8, u16>(&region.converting(&widen)?, across, down, scale, bias)
}

/// The sum of these weights on the colour outside.
fn sum_outside<'a>(region: &Region<'_>, weights: impl Iterator<Item = &'a f32> + Clone) -> [f32; 4] {
    region.outside().map(|value| weights.clone().fold(0.0, |sum, weight| sum + weight * value))
}

/// The taps of destination row `first + index`, or none if that is not before `end`.
fn taps_down<'a>(region: &Region<'_>, down: &'a [f32], first: usize, index: usize, end: usize) -> Taps<'a> {
    let inside = match first + index {
        y if y >= end => 0..0,
        _ if region.extends() => 0..down.len(),
        y => region.kernel_rows(y),
    };
    let start = sum_outside(region, down[..inside.start].iter().chain(&down[inside.end..]));
    Taps { first_row: index + inside.start, weights: &down[inside], start }
}

fn finish_row<B: Sample>(finish: &Finish<'_>, padded: Input<'_>, across: &[f32], run: Output<'_>, y: usize) {
    let (dest, channels) = (finish.region.dest, finish.region.channels);
    let (samples, upcoming) = (dest.width() * channels, dest.row((y + 1).min(dest.height() - 1)));
    for start in (0..samples).step_by(RUN) {
        let len = RUN.min(samples - start);
        sum_across(padded.at(4 * start), run.part(0, 4 * len.next_multiple_of(kind().bytes())), across, channels);
        let (dest, upcoming) = (dest.row_mut(y).part(start * B::BYTES, len * B::BYTES), upcoming.at(start * B::BYTES));
        dispatch!(simd => store::<_, B>(simd, finish, (start, y), run.as_input(), dest, upcoming));
    }
}

#[inline(always)]
fn store<S: Isa, B: Sample>(
    simd: S,
    finish: &Finish<'_>,
    (start, y): (usize, usize),
    sums: Input<'_>,
    dest: Output<'_>,
    upcoming: Input<'_>,
) {
    finish.write::<S, B>(
        start,
        y,
        dest,
        #[inline(always)]
        |block| {
            (0..B::BYTES).for_each(|line| upcoming.prefetch_for_later((block * B::BYTES + line) * S::BYTES));
            f32::load(simd, sums.block(block, 4 * S::BYTES))
        },
    );
}
