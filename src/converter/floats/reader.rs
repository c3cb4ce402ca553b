//! Unpacks planes of any layout into floats, a row at a time.

use super::codec::{Codec, Planes};
use super::moves;
use super::planes::Floats;
use super::scale::Reading;
use crate::converter::format::{ALTERNATING, SLOTS, Slot, Storage};
use crate::converter::step::Pass;
use crate::engine::image::BLOCK;
use crate::families::ycbcr::resample::{MARGIN, Site, double, repeat_ends};
use crate::simd::Output;
use crate::simd::prelude::*;
use smallvec::SmallVec;
use std::ops::Range;

/// Two lines for chroma as it is shared, and one for Cb and Cr in turn. The codecs have the lines after those.
const CHROMA_LINES: usize = 3;
/// Chroma is unpacked from so many pixels before a strip: a group of v210.
const LEAD: usize = 6;

pub struct Reader {
    /// One for each plane of the source.
    pub codecs: Vec<Codec>,
    /// The planes to unpack. Any chroma that they share must be shared across only.
    pub planes: Range<usize>,
    pub slots: SmallVec<[Slot; 5]>,
    /// Across. With none, a pixel has its own block's chroma.
    pub site: Option<Site>,
    /// Rows are unpacked in multiples of so many pixels.
    pub block: usize,
}

impl Reader {
    pub fn spare_lines(&self) -> usize {
        CHROMA_LINES + self.codecs.iter().map(|codec| codec.spare_lines).fold(0, usize::max)
    }

    pub fn read(&self, pass: &Pass<'_>, strip: Floats<'_>) {
        let (format, columns) = (pass.image.source, &pass.area.columns);
        let (pixels, scratch) =
            (columns.len().next_multiple_of(self.block), pass.spare_lines(CHROMA_LINES..self.spare_lines()));
        for (row, y) in pass.area.rows.clone().enumerate() {
            let mut targets: Planes<'_> = [None; SLOTS];
            self.slots.iter().for_each(|&slot| targets[slot] = Some(strip.row(slot, row).part(0, 4 * pixels)));
            for index in self.planes.clone() {
                let layout = &format.planes[index];
                if let (Some(cb), Some(cr), true) =
                    (targets[1], targets[2], format.is_chroma(layout) || layout.has(ALTERNATING))
                {
                    self.read_shared_chroma(pass, index, y, [cb, cr], scratch);
                }
                if !format.is_chroma(layout) {
                    self.codecs[index].unpack(
                        pass.image.sources[index].bytes.row(y),
                        columns.start,
                        pixels,
                        &targets,
                        scratch,
                    );
                }
            }
        }
        self.slots.iter().for_each(|&slot| strip.clear_end(slot));
    }

    fn read_shared_chroma(
        &self,
        pass: &Pass<'_>,
        index: usize,
        y: usize,
        doubled: [Output<'_>; 2],
        scratch: Output<'_>,
    ) {
        let (format, plane, codec) = (pass.image.source, pass.image.sources[index], &self.codecs[index]);
        let (layout, first) = (&format.planes[index], pass.area.columns.start.saturating_sub(LEAD) / 2);
        // One pair beyond the strip's own is its last pixel's neighbour.
        let pairs = pass.area.columns.end.div_ceil(2) + 1 - first;
        let [cb, cr, alternating] = [0, 1, 2].map(|line| pass.spare_lines(line..line + 1));
        let (mut targets, mut stored): (Planes<'_>, _) = ([None; SLOTS], [plane.width; 2]);
        if layout.has(ALTERNATING) {
            let pixels = (2 * pairs).next_multiple_of(self.block);
            let shared = [cb, cr].map(|line| line.part(MARGIN, 2 * pixels));
            targets[ALTERNATING] = Some(alternating.part(0, 4 * pixels));
            codec.unpack(plane.bytes.row(y), 2 * first, pixels, &targets, scratch);
            moves::split(alternating.as_input().part(0, 4 * pixels), &shared);
            (0..2).for_each(|channel| Reading::new(format.ranges[1 + channel], 1.0).apply(shared[channel]));
            // An odd row may stop before its last Cr.
            let (blocks, samples) = (plane.width.div_ceil(2), 16 * plane.bytes.width() / layout.pixel_bits());
            stored = [blocks, if layout.storage == Storage::V210 { blocks } else { (samples + 1) / 4 }];
        } else {
            let pixels = pairs.next_multiple_of(BLOCK);
            [targets[1], targets[2]] = [cb, cr].map(|line| Some(line.part(MARGIN, 4 * pixels)));
            codec.unpack(plane.bytes.row(y), first, pixels, &targets, scratch);
        }
        for ((line, doubled), stored) in [cb, cr].into_iter().zip(doubled).zip(stored) {
            if stored == 0 {
                line.set(MARGIN / 4, 0f32);
            }
            repeat_ends::<f32>(line, (stored.max(1) - first).min(pairs), 2);
            dispatch!(simd => double::<_, f32>(simd, line.as_input(), pass.area.columns.start / 2 - first, self.site, doubled));
        }
    }
}
