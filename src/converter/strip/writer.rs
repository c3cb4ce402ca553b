//! Stores strips in the planes of a destination.

use super::codec::{Codec, Planes};
use super::scale::Writing;
use super::{PIXELS, Strip, chroma, moves};
use crate::converter::format::{ALPHA, ALTERNATING, Alpha, Format, SKIPPED, SLOTS, Subsampling};
use crate::engine::error::Result;
use crate::engine::image::{BLOCK, Dest, Grouped};
use crate::engine::memory::{self, Aligned};
use crate::simd::Output;
use smallvec::{SmallVec, smallvec};

/// Bytes before the mean of the rows' chroma, of which the last four are the previous strip's last sample.
const MARGIN: usize = 64;
const MEAN_BYTES: usize = MARGIN + 4 * PIXELS;

/// What every thread shares.
#[derive(Clone, Copy)]
pub struct Target<'a> {
    pub format: &'a Format,
    pub codecs: &'a [Codec],
    /// Cropped to the work.
    pub planes: &'a [Grouped<Dest<'a>>],
}

/// One of the rows that a row of blocks is made from.
#[derive(Clone, Copy)]
pub struct Tap {
    pub y: usize,
    /// Its share of the mean of the taps up to it.
    weight: f32,
    is_stored: bool,
    is_last: bool,
}

impl Target<'_> {
    pub fn block_rows(&self) -> usize {
        self.planes[0].bytes.height().div_ceil(if self.format.subsampling == Subsampling::Both { 2 } else { 1 })
    }

    pub fn taps(&self, block_row: usize) -> SmallVec<[Tap; 3]> {
        if self.format.subsampling != Subsampling::Both {
            return smallvec![Tap { y: block_row, weight: 1.0, is_stored: true, is_last: true }];
        }
        // Chroma that is sited on a row has a quarter of each row beside it.
        let (first, weights): (isize, &[f32]) = match self.format.siting[1] {
            0.0 => (-1, &[1.0, 2.0 / 3.0, 0.25]),
            1.0 => (0, &[1.0, 2.0 / 3.0, 0.25]),
            _ => (0, &[1.0, 0.5]),
        };
        let tap = |(down, &weight): (isize, &f32)| {
            let (y, last) = ((2 * block_row).saturating_add_signed(down), self.planes[0].bytes.height() - 1);
            Tap {
                y: y.min(last),
                weight,
                is_stored: (0..2).contains(&down) && y <= last,
                is_last: down + 1 == first + weights.len() as isize,
            }
        };
        (first..).zip(weights).map(tap).collect()
    }
}

pub struct Writer<'a> {
    target: Target<'a>,
    scratch: Aligned<u8>,
    /// The means of Cb and of Cr.
    means: Aligned<u8>,
}

impl<'a> Writer<'a> {
    pub fn new(target: Target<'a>) -> Result<Self> {
        let scratch = memory::aligned(target.codecs.iter().map(Codec::scratch_bytes).fold(0, usize::max))?;
        Ok(Self {
            target,
            scratch,
            means: memory::aligned(if target.format.subsampling == Subsampling::None { 0 } else { 2 * MEAN_BYTES })?,
        })
    }

    /// The pixels from `x`, for each tap of a row of blocks in turn. Where chroma is shared, strips go from left to right.
    pub fn write(&mut self, x: usize, block_row: usize, tap: Tap, strip: Strip<'_>) {
        let Target { format, codecs, planes } = self.target;
        let mut sources: Planes<'_> = std::array::from_fn(|slot| Some(strip.plane(slot)));
        if format.alpha == Alpha::Opaque {
            sources[ALPHA] = sources[SKIPPED];
        }
        if format.subsampling != Subsampling::None {
            self.share_chroma(x, block_row, tap, strip);
        }
        for ((codec, plane), layout) in codecs.iter().zip(planes).zip(&format.planes) {
            if tap.is_stored && !format.is_chroma(layout) {
                let row = (plane.bytes.row_mut(tap.y), plane.grouping.unused_bits(plane.width));
                codec.pack(&sources, row, x, strip.pixels, Output::of(&mut self.scratch));
            }
        }
    }

    fn share_chroma(&mut self, x: usize, block_row: usize, tap: Tap, strip: Strip<'_>) {
        let Target { format, codecs, planes } = self.target;
        // The rest of a last group of v210 repeats the last pixel, and so does that of a last block.
        let len = strip.pixels.min(planes[0].width - x);
        for plane in strip.colours() {
            (len..len.next_multiple_of(6).min(strip.pixels))
                .for_each(|missing| plane.set(missing, plane.as_input().get::<f32>(len - 1)));
        }
        let all = Output::of(&mut self.means);
        let (means, pairs) =
            ([0, 1].map(|channel| all.block(channel, MEAN_BYTES)), (strip.pixels / 2).next_multiple_of(BLOCK));
        for (channel, mean) in means.into_iter().enumerate() {
            let (mean, own) = (mean.part(MARGIN, 4 * strip.pixels), strip.plane(1 + channel));
            if tap.weight == 1.0 { mean.copy_from(own.as_input()) } else { chroma::blend(mean, mean, own, tap.weight) }
        }
        if !tap.is_last {
            return;
        }
        // The strip's own chroma has served, so its planes take the halved rows.
        let mut sources = [None; SLOTS];
        for (channel, mean) in means.into_iter().enumerate() {
            let (mean, halved) = (mean.part(MARGIN - 4, 4 + 4 * PIXELS), strip.plane(1 + channel).part(0, 4 * pairs));
            if x == 0 {
                mean.set(0, mean.as_input().get::<f32>(1));
            }
            chroma::halve(mean.as_input(), halved, format.siting[0] == 0.0);
            mean.set(0, mean.as_input().get::<f32>(PIXELS));
            sources[1 + channel] = Some(halved);
        }
        for ((codec, plane), layout) in codecs.iter().zip(planes).zip(&format.planes) {
            if layout.has(ALTERNATING) {
                let halved = [1, 2].map(|slot| strip.plane(slot).part(0, 4 * pairs));
                (0..2).for_each(|channel| {
                    Writing::new(format.ranges[1 + channel]).apply(halved[channel], halved[channel], 1.0)
                });
                moves::merge(&halved.map(Output::as_input), strip.plane(ALTERNATING));
            } else if format.is_chroma(layout) && x / 2 < plane.width && block_row < plane.bytes.height() {
                codec.pack(&sources, (plane.bytes.row_mut(block_row), 0), x / 2, pairs, Output::of(&mut self.scratch));
            }
        }
    }
}
