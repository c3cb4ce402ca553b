//! Fills strips from the planes of a source.

use super::codec::{Codec, Planes};
use super::scale::Reading;
use super::{PIXELS, Strip, chroma, moves};
use crate::converter::format::{ALPHA, ALTERNATING, Alpha, Format, SLOTS, Storage, Subsampling};
use crate::engine::error::Result;
use crate::engine::image::{BLOCK, Grouped, Plane};
use crate::engine::memory::{self, Aligned};
use crate::simd::Output;

/// Bytes before a row of shared chroma, of which the last four repeat its first sample.
const MARGIN: usize = 64;

/// What every thread shares.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub format: &'a Format,
    pub codecs: &'a [Codec],
    /// Cropped to the work.
    pub planes: &'a [Grouped<Plane<'a>>],
    /// Otherwise a pixel has its own block's chroma.
    pub interpolates: bool,
    /// Strips are multiples of this many pixels.
    pub block: usize,
}

pub struct Reader<'a> {
    source: Source<'a>,
    scratch: Aligned<u8>,
    /// Cb and Cr of an even row of chroma and of an odd one, for every pixel; then two rows as they are stored.
    chroma: Aligned<u8>,
    cached: [Option<usize>; 2],
}

impl<'a> Reader<'a> {
    pub fn new(source: Source<'a>) -> Result<Self> {
        let row_bytes = source.planes[0].width.saturating_add(PIXELS).saturating_mul(4).next_multiple_of(64);
        let chroma = memory::aligned(if source.format.subsampling == Subsampling::None {
            0
        } else {
            row_bytes.saturating_mul(6)
        })?;
        let scratch = memory::aligned(source.codecs.iter().map(Codec::scratch_bytes).fold(0, usize::max))?;
        Ok(Self { source, scratch, chroma, cached: [None; 2] })
    }

    /// The pixels of row `y` from `x`.
    pub fn read(&mut self, x: usize, y: usize, strip: Strip<'_>) {
        let Source { format, codecs, planes, .. } = self.source;
        if format.subsampling != Subsampling::None {
            self.read_chroma(x, y, strip);
        }
        let is_wanted = |slot: usize| slot < format.colours || (slot == ALPHA && format.alpha != Alpha::Opaque);
        let mut targets: Planes<'_> = [None; SLOTS];
        (0..=ALPHA).filter(|&slot| is_wanted(slot)).for_each(|slot| targets[slot] = Some(strip.plane(slot)));
        for ((codec, plane), layout) in codecs.iter().zip(planes).zip(&format.planes) {
            if !format.is_chroma(layout) {
                codec.unpack(plane.bytes.row(y), x, strip.pixels, &targets, Output::of(&mut self.scratch));
            }
        }
    }

    fn read_chroma(&mut self, x: usize, y: usize, strip: Strip<'_>) {
        let Source { format, interpolates, .. } = self.source;
        let (rows, weight) = match format.subsampling {
            Subsampling::Both if interpolates => {
                // In quarters of a row of chroma, from the one before the first.
                let place = 2 * y + 4 - (2.0 * format.siting[1]) as usize;
                ([(place / 4).saturating_sub(1), place.div_ceil(4) - 1], (place % 4) as f32 / 4.0)
            }
            Subsampling::Both => ([y / 2; 2], 0.0),
            _ => ([y; 2], 0.0),
        };
        let stored_rows = self.source.planes.iter().map(|plane| plane.bytes.height()).fold(usize::MAX, usize::min);
        let rows = rows.map(|row| row.min(stored_rows - 1));
        for row in rows {
            if self.cached[row % 2].replace(row) != Some(row) {
                self.load_chroma(row);
            }
        }
        let (row_bytes, chroma) = (self.chroma.len() / 6, Output::of(&mut self.chroma));
        for channel in 0..2 {
            let [first, second] =
                rows.map(|row| chroma.block(row % 2 * 2 + channel, row_bytes).part(4 * x, 4 * strip.pixels));
            chroma::blend(strip.plane(1 + channel), first, second, weight);
        }
    }

    fn load_chroma(&mut self, row: usize) {
        let Source { format, codecs, planes, interpolates, block } = self.source;
        let (row_bytes, chroma, scratch) =
            (self.chroma.len() / 6, Output::of(&mut self.chroma), Output::of(&mut self.scratch));
        let (shared, doubled) = (
            [4, 5].map(|index| chroma.block(index, row_bytes)),
            [0, 1].map(|channel| chroma.block(row % 2 * 2 + channel, row_bytes)),
        );
        let (pairs, mut counts) = (planes[0].width.div_ceil(2), [0; 2]);
        let padded = pairs.next_multiple_of(BLOCK);
        for ((codec, plane), layout) in codecs.iter().zip(planes).zip(&format.planes) {
            let alternates = layout.has(ALTERNATING);
            if !alternates && !format.is_chroma(layout) {
                continue;
            }
            for first in (0..plane.width).step_by(PIXELS) {
                let (pixels, mut targets) = ((plane.width - first).min(PIXELS).next_multiple_of(block), [None; SLOTS]);
                if alternates {
                    targets[ALTERNATING] = Some(doubled[0].part(4 * first, 4 * pixels));
                } else {
                    [targets[1], targets[2]] = shared.map(|shared| Some(shared.part(MARGIN + 4 * first, 4 * pixels)));
                }
                codec.unpack(plane.bytes.row(row), first, pixels, &targets, scratch);
            }
            if alternates {
                let targets = shared.map(|shared| shared.part(MARGIN, 4 * padded));
                moves::split(doubled[0].as_input().part(0, 8 * padded), &targets);
                (0..2).for_each(|channel| Reading::new(format.ranges[1 + channel], 1.0).apply(targets[channel]));
                // An odd row may stop before its last Cr.
                let samples = 16 * plane.bytes.width() / layout.pixel_bits();
                counts = [pairs, if layout.storage == Storage::V210 { pairs } else { (samples + 1) / 4 }];
            }
            (0..2).filter(|channel| layout.has(1 + channel)).for_each(|channel| counts[channel] = plane.width);
        }
        let shares = if interpolates { [format.siting[0] / 2.0, (1.0 - format.siting[0]) / 2.0] } else { [0.0; 2] };
        for ((shared, doubled), count) in shared.into_iter().zip(doubled).zip(counts) {
            let shared = shared.part(MARGIN - 4, 4 * (padded + 2));
            let last: f32 = if count == 0 { 0.0 } else { shared.as_input().get(count) };
            (count..=pairs).for_each(|missing| shared.set(missing + 1, last));
            shared.set(0, shared.as_input().get::<f32>(1));
            chroma::double(shared.as_input(), doubled.part(0, 8 * padded), shares);
        }
    }
}
