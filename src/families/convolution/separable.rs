//! Separable convolution in floats: down the columns for a few rows at once, then along each row.

use super::coverage::Coverage;
use super::float::{Finish, negligible, zero_below};
use super::separable_bytes::Plan;
use super::three_taps::ThreeTaps;
use crate::engine::error::Result;
use crate::engine::image::{BLOCK, PREFETCH_DISTANCE, write_blocks};
use crate::engine::memory;
use crate::engine::neighbourhood::{Region, stencil};
use crate::engine::resampling::column_sums::{RowReader, Taps, results_together, sum_as_floats};
use crate::engine::resampling::row_sums::{add_each_tap, sum_across};
use crate::engine::samples::pixel::Sample;
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::marker::PhantomData;
use std::ops::Range;

/// Samples that go along the row and out to the destination while they are in the first-level cache.
const RUN: usize = 1024;
/// With no more taps across, sums go straight to the destination. Longer chains need `sum_across` to hide their latency.
const FEW_TAPS: usize = 9;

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
    if const { A::BYTES > 1 }
        && region.extends()
        && let (Ok(across), Ok(down)) = (across.try_into(), down.try_into())
    {
        assert!(scale == 1.0 && A::BYTES == B::BYTES, "only bytes change their type");
        return stencil::run::<_, 4>(region, &ThreeTaps::<A> { across, down, bias, sample: PhantomData });
    }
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
            for sums in &sums[..together] {
                padding.fill(*sums, 4 * channels, (!region.extends()).then_some(Input::of(&outside)));
            }
            for (y, sums) in (first..band.end.min(first + together)).zip(sums) {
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
    let start = if inside.len() == down.len() {
        [0.0; 4]
    } else {
        sum_outside(region, down[..inside.start].iter().chain(&down[inside.end..]))
    };
    Taps { first_row: index + inside.start, weights: &down[inside], start }
}

fn finish_row<B: Sample>(finish: &Finish<'_>, padded: Input<'_>, across: &[f32], run: Output<'_>, y: usize) {
    let (dest, channels) = (finish.region.dest, finish.region.channels);
    let (samples, is_short) = (dest.width() * channels, across.len() <= FEW_TAPS);
    let step = if is_short { samples } else { RUN };
    for start in (0..samples).step_by(step) {
        let (len, mut padded, mut taps) = (step.min(samples - start), padded.at(4 * start), across);
        if !is_short {
            sum_across(padded, run.part(0, 4 * len.next_multiple_of(kind().bytes())), across, channels);
            (padded, taps) = (run.as_input(), &[1.0]);
        }
        dispatch!(simd => store::<_, B>(simd, finish, (start..start + len, y), padded, taps));
    }
}

/// Writes some `samples` of row `y`, from the sums of `taps` along `padded`.
#[inline(always)]
fn store<S: Isa, B: Sample>(
    simd: S,
    finish: &Finish<'_>,
    (samples, y): (Range<usize>, usize),
    padded: Input<'_>,
    taps: &[f32],
) {
    let (region, finish) = (finish.region, finish.of_rows(y));
    let (dest, channels) =
        (region.dest.row_mut(y).part(samples.start * B::BYTES, samples.len() * B::BYTES), region.channels);
    write_blocks(
        dest,
        S::BYTES * B::BYTES,
        #[inline(always)]
        |block, results| {
            let lines = (S::BYTES * B::BYTES).div_ceil(64);
            (0..lines)
                .for_each(|line| dest.as_input().prefetch(block * S::BYTES * B::BYTES + 64 * line + PREFETCH_DISTANCE));
            let mut sums = [S::f32s::splat(simd, 0.0); 4];
            add_each_tap::<S, 4>(&mut sums, padded.at(block * 4 * S::BYTES), taps, channels);
            finish.store::<S, B>([sums], samples.start + block * S::BYTES, [results]);
        },
    );
}
