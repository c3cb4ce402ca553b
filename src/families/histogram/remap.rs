//! Equalization, specification and ends-in stretching: count, make a table, look up.

use super::bins::Bins;
use super::count::{count_bytes, count_floats};
use crate::engine::error::{Fault, Result};
use crate::engine::image::{Kernel, Pointwise, Span};
use crate::engine::kernels::byte_lookup;
use crate::engine::kernels::channel_patterns::channel_mask;
use crate::engine::memory;
use crate::engine::samples::pixel::Sample;
use crate::simd::prelude::*;
use crate::simd::{Input, gather_words};

/// How one channel is remapped.
pub enum Goal {
    /// Each value goes to the share of pixels that are no brighter.
    Equalize,
    /// Each value goes to the first bin at which these running totals reach that share.
    Match(Vec<f64>),
    /// These percentages of the pixels go to black and to white, and the rest are spread between.
    /// With 0 percent, that end of the range stays where it is.
    EndsIn(u32, u32),
}

impl Goal {
    pub fn matching(mut wanted: Vec<usize>) -> Result<Self> {
        Fault::Parameter.unless(
            wanted.iter().any(|&count| count > 0),
            "desired_histogram",
            0u32,
            "must count something",
        )?;
        let mut total = 0.0;
        let totals = wanted.drain(..).map(|count| {
            total += count as f64;
            Ok(total)
        });
        Ok(Self::Match(memory::collect(totals)?))
    }

    pub fn ends_in(low: u32, high: u32) -> Result<Self> {
        let sum = low.saturating_add(high);
        Fault::Parameter.unless(sum <= 100, "percent_low + percent_high", sum, "must be at most 100")?;
        Ok(Self::EndsIn(low, high))
    }

    /// Where each bin goes. It is the first of a pair that is divided by the second, so that each
    /// sample type can round it exactly.
    fn fractions(&self, counts: &[usize], mut take: impl FnMut(usize, usize)) {
        let (pixels, last) = (counts.iter().sum::<usize>(), counts.len() - 1);
        let running = counts.iter().scan(0, |total, &count| {
            *total += count;
            Some(*total)
        });
        match *self {
            Self::Equalize => running.for_each(|total| take(total, pixels)),
            Self::Match(ref wanted) => running.for_each(|total| {
                take(
                    wanted.partition_point(|&reached| reached / wanted[last] < total as f64 / pixels as f64),
                    counts.len(),
                );
            }),
            Self::EndsIn(low, high) => {
                let share = |percent: u32| (pixels as u128 * u128::from(percent)).div_ceil(100) as usize;
                let [low, high] = [low, high].map(share);
                let black = running.clone().position(|total| total >= low).unwrap_or(0);
                let white = running.clone().position(|total| total > pixels - high).unwrap_or(last);
                for bin in 0..=last {
                    match bin.cmp(&black) {
                        _ if white > black => take(bin.clamp(black, white) - black, white - black),
                        // With nothing between the ends, as in a flat image, that one value stays.
                        std::cmp::Ordering::Equal => take(bin, last.max(1)),
                        side => take(usize::from(side.is_gt()), 1),
                    }
                }
            }
        }
    }
}

/// There is a goal for each channel, or none for one that stays as it is.
pub fn remap_bytes(pixels: &Pointwise<'_>, goals: &[Option<Goal>]) -> Result {
    let Some(source) = pixels.source() else { return Ok(()) };
    let counts = count_bytes(source, pixels.tiling())?;
    let mut tables = [std::array::from_fn(|value| value as u8); 4];
    for ((table, counts), goal) in tables.iter_mut().zip(counts.chunks(256)).zip(goals) {
        let (Some(goal), mut entries) = (goal, table.iter_mut()) else { continue };
        goal.fractions(counts, |part, whole| {
            let (part, whole) = (part as u128, whole as u128);
            *entries.next().expect("one for each bin") = match goal {
                Goal::Equalize => (510 * part + whole) / (2 * whole),
                Goal::Match(_) => part,
                Goal::EndsIn(..) => 255 * part / whole,
            } as u8;
        });
    }
    if goals.len() == 1 {
        byte_lookup::apply(pixels, &tables[0].map(|entry| [entry]))
    } else {
        byte_lookup::apply_to_channels(pixels, tables)
    }
}

pub fn remap_floats(pixels: &Pointwise<'_>, goals: &[Option<Goal>], bins: Bins) -> Result {
    let Some(source) = pixels.source() else { return Ok(()) };
    let counts = count_floats(source, bins, pixels.tiling())?;
    let mut table: Vec<f32> = memory::reserved(counts.len())?;
    for (counts, goal) in counts.chunks(bins.count).zip(goals) {
        let Some(goal) = goal else {
            table.resize(table.len() + bins.count, 0.0);
            continue;
        };
        goal.fractions(counts, |part, whole| {
            table.push(match goal {
                Goal::Equalize => bins.value(part as f64 / whole as f64),
                Goal::Match(_) => bins.value((part as f64 + 0.5) / whole as f64),
                // Apple's published results run from 0 to 1 here, whatever the range.
                Goal::EndsIn(..) => (part as f64 / whole as f64) as f32,
            });
        });
    }
    let kept = channel_mask(4, four!(channel => goals[channel % goals.len()].is_none()));
    pixels.apply(&FloatRemap { table: &table, bins, channels: goals.len(), kept })
}

struct FloatRemap<'a> {
    table: &'a [f32],
    bins: Bins,
    channels: usize,
    kept: [u8; 16],
}

impl Kernel for FloatRemap<'_> {
    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (table, bins, kept) = (Input::of(self.table), self.bins, repeat_block(simd, self.kept));
        for run in span.runs(4 * S::BYTES / span.pixel_bytes()) {
            let (source, dest) = (run.source(0), run.dest(0));
            // Four vectors at once, so that one's loads overlap another's division.
            for (block, source) in source.windows(4 * S::BYTES, 4 * S::BYTES, source.len() / (4 * S::BYTES)).enumerate()
            {
                let x = f32::load(simd, source);
                let indices = four!(i => bins.index::<S>(x[i], self.channels));
                let results = four!(i => select_bytes::<S>(kept, x[i].to_bytes(), gather_words::<S>(table, indices[i]).to_bytes()));
                dest.block(block, 4 * S::BYTES).set_vectors::<S, _, 4>(results);
            }
        }
    }
}
