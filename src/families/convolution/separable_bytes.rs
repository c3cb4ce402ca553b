//! Separable convolution of bytes in 16-bit lanes, for kernels whose error is provably below half a level.
//!
//! Two taps of one weight, as a symmetric kernel has, are added before they are multiplied. A tap on
//! its own is added to itself, at half its weight. Each product is rounded to six fraction bits.

use crate::engine::error::Result;
use crate::engine::image::{BLOCK, write_blocks};
use crate::engine::memory;
use crate::engine::neighbourhood::{Edge, Region};
use crate::engine::resampling::column_sums::{RowReader, Rows};
use crate::simd::prelude::*;
use crate::simd::{Input, Output, Stack};
use smallvec::SmallVec;

const FRACTION_BITS: u32 = 6;
const LEVEL: f64 = (1 << FRACTION_BITS) as f64;
const WEIGHT_ONE: f64 = 32768.0;
/// A result is then less than 1 from the exact sum, and is that sum if it is a whole number.
const GREATEST_ERROR: f64 = 0.49;
/// The roundings of more would be too much.
const MOST_TERMS: usize = 64;

#[derive(Clone, Copy)]
struct Term {
    taps: [usize; 2],
    weight: i16,
}

/// One axis of the kernel.
struct Terms {
    list: SmallVec<[Term; MOST_TERMS]>,
    /// The sum of the magnitudes of what rounding did to the weights.
    weight_error: f64,
}

impl Terms {
    fn new(weights: &[f32], gain: f64) -> Option<Self> {
        let mut terms = Self { list: SmallVec::new(), weight_error: 0.0 };
        for (tap, &weight) in weights.iter().enumerate() {
            let mirrored = weights.len() - 1 - tap;
            let (partner, share) = match tap.cmp(&mirrored) {
                std::cmp::Ordering::Less if weights[mirrored] == weight => (mirrored, 1.0),
                std::cmp::Ordering::Greater if weights[mirrored] == weight => continue,
                _ => (tap, 0.5),
            };
            let exact = Some(f64::from(weight) * gain * share * WEIGHT_ONE).filter(|exact| exact.abs() < 32767.0)?;
            let weight = exact.round() as i16;
            terms.weight_error += 2.0 * (f64::from(weight) - exact).abs() / WEIGHT_ONE;
            if weight != 0 {
                (terms.list.len() < MOST_TERMS).then(|| terms.list.push(Term { taps: [tap, partner], weight }))?;
            }
        }
        (!terms.list.is_empty()).then_some(terms)
    }

    /// The most that a pass errs by, on samples of at most this magnitude.
    fn error(&self, magnitude: f64) -> f64 {
        self.weight_error * magnitude + self.list.len() as f64 * 0.5 / LEVEL
    }
}

pub struct Plan {
    down: Terms,
    across: Terms,
    /// The bias, and the half that rounds.
    start: i16,
    /// The pass down on the colour outside.
    outside: [i16; 4],
}

impl Plan {
    /// None if the sums could overflow or err too much.
    pub fn new(region: &Region<'_>, across: &[f32], down: &[f32], bias: f32) -> Option<Self> {
        if region.edge == Edge::Truncate || region.outside().iter().any(|&value| value > 255.0) {
            return None;
        }
        let part =
            |weights: &[f32], sign: f64| weights.iter().map(|&weight| (sign * f64::from(weight)).max(0.0)).sum::<f64>();
        // Any two sums of the pass down must add up within 16 bits, so its gain goes to the pass across.
        let reach = part(down, 1.0).max(part(down, -1.0));
        let moved = if reach > 1.001 { reach } else { 1.0 };
        let (gain, bias) = (moved * (part(across, 1.0) + part(across, -1.0)), f64::from(bias));
        let total = (part(down, 1.0) - part(down, -1.0)) / moved;
        let plan = Self {
            down: Terms::new(down, 1.0 / moved)?,
            across: Terms::new(across, moved)?,
            start: ((bias + 0.5) * LEVEL).round() as i16,
            outside: region.outside().map(|value| (f64::from(value) * total * LEVEL).round() as i16),
        };
        let error = gain.max(1.0) * plan.down.error(255.0) + plan.across.error(256.0) + 0.5 / LEVEL;
        (error < GREATEST_ERROR && 256.0 * gain + bias.abs() < 510.0).then_some(plan)
    }

    pub fn convolve(&self, region: &Region<'_>) -> Result {
        let (padding, channels) = (region.padding(0..region.dest.width()), region.channels);
        let (down, colour) = (&self.down.list[..], region.outside().map(|value| value as u8));
        let mut outside: Vec<u8> = memory::zeroed(if region.extends() { 0 } else { padding.inside.len() * channels })?;
        Output::of(&mut outside).fill(Input::of(&colour[..channels]));
        // The source's own samples start on a cache line.
        let first = (padding.before * channels).next_multiple_of(BLOCK);
        let samples = first + (region.dest.width() + region.kernel.0) * channels + 2 * BLOCK;
        let scratch = || {
            Ok((
                memory::aligned::<i16>(samples)?,
                RowReader::new(2 * down.len(), padding.inside.len() * channels, BLOCK)?,
            ))
        };
        region.for_each_band(scratch, |(memory, reader), band| {
            let memory = Output::of(memory);
            let lead = first - padding.before * channels;
            let (padded, sums) =
                (memory.part(2 * lead, 2 * (samples - lead)), memory.part(2 * first, 2 * (samples - first)));
            let taps = self.across.list.iter().flat_map(|term| term.taps);
            let shifted: SmallVec<[_; 2 * MOST_TERMS]> =
                taps.map(|tap| padded.as_input().at(2 * channels * tap)).collect();
            let shifted = Stack::new(&shifted);
            for y in band {
                let row = |index: usize| {
                    // After the terms' rows comes the one to prefetch.
                    let tap = down.get(index / 2).map_or(region.kernel.1, |term| term.taps[index % 2]);
                    let row = region.source_row(region.top_row(y) + tap as isize);
                    Input::of(row.map_or(&outside[..], |row| padding.crop(row, channels)))
                };
                reader.read(row, 1, |rows| dispatch!(shuffles_bytes: true, simd => sum_down(simd, rows, down, sums)));
                padding.fill(padded, 2 * channels, (!region.extends()).then_some(Input::of(&self.outside)));
                let (dest, upcoming) = (region.dest.row_mut(y), region.dest.row((y + 1).min(region.dest.height() - 1)));
                dispatch!(shuffles_bytes: true, simd => self.sum_across(simd, shifted, dest, upcoming));
                region.restore(y, 0..region.dest.width());
            }
        })
    }

    /// `shifted` has the padded row from each tap of each term on.
    #[inline(always)]
    fn sum_across<S: Isa>(&self, simd: S, shifted: Stack<'_>, dest: Output<'_>, upcoming: Input<'_>) {
        let (terms, vectors) = (&self.across.list[..], BLOCK / S::BYTES);
        let start = S::i16s::splat(simd, self.start);
        write_blocks(
            dest,
            BLOCK,
            #[inline(always)]
            |block, dest| {
                upcoming.prefetch_for_later(block * BLOCK);
                let mut sums = [start; 8];
                for ([left, right], term) in shifted.column(2 * block * BLOCK, 2 * BLOCK).zip(terms) {
                    let weight = S::i16s::splat(simd, term.weight);
                    for i in 0..2 * vectors {
                        sums[i] += mul_rounded::<S>(
                            left.vector::<S, S::i16s>(simd, i) + right.vector::<S, S::i16s>(simd, i),
                            weight,
                        );
                    }
                }
                for i in 0..vectors {
                    dest.set_vector::<S, _>(
                        i,
                        pack_i16_to_u8::<S>(sums[2 * i] >> FRACTION_BITS, sums[2 * i + 1] >> FRACTION_BITS),
                    );
                }
            },
        );
    }
}

#[inline(always)]
fn sum_down<S: Isa>(simd: S, rows: Rows<'_>, terms: &[Term], dest: Output<'_>) {
    let vectors = BLOCK / S::BYTES;
    for at in rows.blocks(BLOCK) {
        rows.upcoming.iter().take(1).for_each(|row| row.prefetch_for_later(at));
        let mut sums = [[S::i16s::splat(simd, 0); 2]; 4];
        for ([upper, lower], term) in rows.current.column(at, BLOCK).zip(terms) {
            let weight = S::i16s::splat(simd, term.weight);
            for i in 0..vectors {
                let [first, second] = add_widening::<S>(upper.vector(simd, i), lower.vector(simd, i), FRACTION_BITS);
                sums[i] = [sums[i][0] + mul_rounded::<S>(first, weight), sums[i][1] + mul_rounded::<S>(second, weight)];
            }
        }
        for i in 0..vectors {
            let in_order = interleave_blocks::<S>(sums[i][0].to_bytes(), sums[i][1].to_bytes());
            dest.part(2 * at, 2 * BLOCK).vectors::<S>(i, 2).set_vectors::<S, _, 2>(in_order);
        }
    }
}
