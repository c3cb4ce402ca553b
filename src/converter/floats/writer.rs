//! Packs floats into planes of any layout, a row at a time.

use super::codec::{Codec, Planes};
use super::moves;
use super::planes::Floats;
use super::scale::Writing;
use crate::converter::format::{ALPHA, ALTERNATING, SKIPPED, SLOTS, Subsampling};
use crate::converter::step::Pass;
use crate::engine::image::BLOCK;
use crate::families::ycbcr::resample::{MARGIN, filter_rows, halve, repeat_ends, rows_of_pixels};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

/// The lines of scratch. The codecs have those from `CODECS` on.
const SHARED: [usize; 2] = [0, 1];
const FULL_WIDTH: usize = 2;
const IN_TURN: usize = 3;
const CODECS: usize = 4;
/// The most pixels that a last block or group lacks: five of v210's six.
const MOST_MISSING: usize = 5;

pub struct Writer {
    /// One for each plane of the destination.
    pub codecs: Vec<Codec>,
    /// Otherwise alpha is written as opaque.
    pub has_alpha: bool,
    /// What stands for opaque, if any field needs that.
    pub opaque: Option<f32>,
    /// Whether shared chroma is neutral, and the strip has only luma.
    pub is_grey: bool,
    /// Rows are packed in multiples of so many pixels.
    pub block: usize,
}

fn line<'a>(pass: &Pass<'a>, index: usize) -> Output<'a> {
    pass.spare_lines(index..index + 1)
}

impl Writer {
    pub fn spare_lines(&self) -> usize {
        CODECS + self.codecs.iter().map(|codec| codec.spare_lines).fold(0, usize::max)
    }

    pub fn write(&self, pass: &Pass<'_>, strip: Floats<'_>) {
        let (format, stored, scratch) = (pass.image.dest, pass.stored, pass.spare_lines(CODECS..self.spare_lines()));
        let (before, pixels) =
            (stored.columns.start - pass.area.columns.start, stored.columns.len().next_multiple_of(self.block));
        self.opaque.into_iter().for_each(|opaque| strip.fill_skipped(opaque));
        for y in stored.rows.clone() {
            let (row, mut sources): (_, Planes<'_>) = (y - pass.area.rows.start, [None; SLOTS]);
            (0..=SKIPPED).for_each(|slot| sources[slot] = Some(strip.row(slot, row).part(4 * before, 4 * pixels)));
            if !self.has_alpha {
                sources[ALPHA] = sources[SKIPPED];
            }
            if format.subsampling == Subsampling::Across
                || (format.subsampling == Subsampling::Both && y.is_multiple_of(2))
            {
                self.share_chroma(pass, strip, y, scratch);
            }
            if format.planes[0].has(ALTERNATING) {
                sources[ALTERNATING] = Some(line(pass, IN_TURN).part(0, 4 * pixels));
                if !stored.columns.len().is_multiple_of(self.block) {
                    let luma = self.filtered(pass, [strip.row(0, row).as_input(); 3]);
                    sources[0] = Some(luma.part(MARGIN + 4 * before, 4 * pixels));
                }
            }
            for ((codec, plane), layout) in self.codecs.iter().zip(pass.image.dests).zip(&format.planes) {
                if !format.is_chroma(layout) {
                    let row = (plane.bytes.row_mut(y), plane.grouping.unused_bits(plane.width));
                    codec.pack(&sources, row, stored.columns.start, pixels, scratch);
                }
            }
        }
    }

    /// A line with the filter of three of the strip's rows. The pixels that a last block lacks repeat the last.
    fn filtered<'a>(&self, pass: &Pass<'a>, rows: [Input<'_>; 3]) -> Output<'a> {
        let (line, width) = (line(pass, FULL_WIDTH), pass.area.columns.len());
        dispatch!(simd => filter_rows(simd, rows, line.part(MARGIN, 4 * width.next_multiple_of(BLOCK))));
        repeat_ends::<f32>(line, width, MOST_MISSING);
        line
    }

    /// Stores the row of chroma that starts at row `y` of pixels, or for a packed plane leaves it in its line.
    fn share_chroma(&self, pass: &Pass<'_>, strip: Floats<'_>, y: usize, scratch: Output<'_>) {
        let (format, columns, [across, down]) = (pass.image.dest, &pass.stored.columns, pass.image.dest.sites());
        let (chroma_row, rows) = match format.subsampling {
            Subsampling::Both => (y / 2, rows_of_pixels(y / 2, down, pass.image.size().1 - 1)),
            _ => (y, [y; 3]),
        };
        let pairs = columns.len().next_multiple_of(self.block) / 2;
        let shared = SHARED.map(|index| line(pass, index).part(0, 4 * pairs.next_multiple_of(BLOCK)));
        for (slot, shared) in (1..).zip(shared) {
            if self.is_grey {
                shared.zero();
                continue;
            }
            let line = self.filtered(pass, rows.map(|y| strip.row(slot, y - pass.area.rows.start).as_input()));
            let (first, shared) = (columns.start - pass.area.columns.start, shared.part(0, 4 * pairs));
            dispatch!(simd => halve(simd, line.as_input(), first, across, shared));
        }
        for ((codec, plane), layout) in self.codecs.iter().zip(pass.image.dests).zip(&format.planes) {
            if layout.has(ALTERNATING) {
                let shared = shared.map(|shared| shared.part(0, 4 * pairs));
                (1..)
                    .zip(shared)
                    .for_each(|(slot, shared)| Writing::new(format.ranges[slot]).apply(shared, shared, 1.0));
                moves::merge(&shared.map(Output::as_input), line(pass, IN_TURN).part(0, 8 * pairs));
            } else if format.is_chroma(layout) && columns.start / 2 < plane.width && chroma_row < plane.bytes.height() {
                let mut sources: Planes<'_> = [None; SLOTS];
                [sources[1], sources[2]] = shared.map(Some);
                // Whole blocks of pairs could reach into the next strip's.
                let (row, end) = (plane.bytes.row_mut(chroma_row), plane.grouping.row_bytes(columns.end.div_ceil(2)));
                codec.pack(
                    &sources,
                    (row.part(0, end.min(row.len())), 0),
                    columns.start / 2,
                    shared[0].len() / 4,
                    scratch,
                );
            }
        }
    }
}
