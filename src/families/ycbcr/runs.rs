//! Cuts rows into runs of whole blocks, for encoders whose chroma is shared across and may need its neighbours.

use super::Chroma;
use super::resample::Site;
use crate::engine::image::{Dest, Plane};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::ops::Range;

/// Some pixels of an image.
pub struct Work<'a> {
    /// The bytes of those pixels, and of any neighbours that the image has and that their chroma needs.
    pub source: Plane<'a>,
    /// Where the pixels are in `source`.
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    /// The bytes of their luma, Cb and Cr, which lie apart from the source. Chroma may stop short of an odd edge.
    pub dests: [Dest<'a>; 3],
    pub chroma: Chroma,
    pub across: Site,
    /// If chroma is shared down too.
    pub down: Option<Site>,
    /// Room for three blocks of the source, for four of a destination, and for a row of chroma.
    pub spare: [Output<'a>; 3],
}

/// Part of a row of blocks.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    /// The row that chroma is on or nearest, the block's other row, and the row on the far side of the first.
    pub sources: [Input<'a>; 3],
    /// The luma of the first two, then Cb and Cr.
    pub dests: [Output<'a>; 4],
}

/// The bytes that two pixels have in the source, and in each destination.
#[derive(Clone, Copy)]
struct Sizes(usize, [usize; 4]);

impl<'a> Run<'a> {
    #[inline(always)]
    fn part(self, x: usize, pixels: usize, Sizes(size, sizes): Sizes) -> Self {
        let [own, partner, beside, _] = four!(i => self.sources[i % 3].part(x / 2 * size, pixels / 2 * size));
        Self {
            sources: [own, partner, beside],
            dests: four!(i => self.dests[i].part(x / 2 * sizes[i], pixels / 2 * sizes[i])),
        }
    }

    /// A block in `spare`, with the pixels from `x` on, and the last of them twice.
    #[inline(never)]
    fn staged(self, x: usize, block: usize, pixel_bytes: usize, spare: [Output<'a>; 2]) -> Self {
        let sources = std::array::from_fn(|row| {
            let (rest, copy) = (self.sources[row].at(pixel_bytes * x), spare[0].block(row, pixel_bytes * block));
            copy.copy_from(rest);
            copy.part(rest.len(), pixel_bytes).copy_from(rest.at(rest.len() - pixel_bytes));
            copy.as_input()
        });
        Self { sources, dests: four!(i => spare[1].block(i, 2 * block)) }
    }

    #[inline(never)]
    fn copy_end(self, staged: Self, x: usize, Sizes(_, sizes): Sizes) {
        for ((dest, results), size) in self.dests.into_iter().zip(staged.dests).zip(sizes).filter(|(_, size)| *size > 0)
        {
            let (start, len) = (x / 2 * size, dest.len() - x / 2 * size);
            dest.part(start, len).copy_from(results.as_input().part(0, len));
        }
    }
}

impl Work<'_> {
    /// Gives `encode` runs of blocks of `block` pixels, each with the pixel before it in each of its sources.
    #[inline(always)]
    pub fn for_each_run(&self, block: usize, pixel_bytes: usize, encode: impl Fn(Run<'_>, [Input<'_>; 3])) {
        let (Range { start, end }, last_row, [luma, cb, cr]) =
            (self.columns.clone(), self.source.height() - 1, self.dests);
        let below = usize::from(self.down.is_some());
        let sizes = Sizes(
            2 * pixel_bytes,
            match self.chroma {
                Chroma::Packed(_) => [4, 0, 0, 0],
                Chroma::Apart => [2, 2 * below, 1, 1],
                Chroma::Paired => [2, 2 * below, 2, 0],
                Chroma::PairedWords => [4, 4 * below, 4, 0],
            },
        );
        // A last block steps back over the one before if it can. Otherwise it goes through scratch.
        let width = end - start;
        let (whole, steps_back) = (width - width % block, width > block && width.is_multiple_of(2));
        for (index, top) in self.rows.clone().step_by(1 + below).enumerate() {
            let bottom = (top + below).min(last_row);
            let rows = if self.down == Some(Site::Second) {
                [bottom, top, (top + 2).min(last_row)]
            } else {
                [top, bottom, top.saturating_sub(1)]
            };
            let sources = four!(i => self.source.row(rows[i % 3]));
            let from = |x: usize| {
                [sources[0].at(pixel_bytes * x), sources[1].at(pixel_bytes * x), sources[2].at(pixel_bytes * x)]
            };
            let dests = four!(i => match (i, [cb, cr][i % 2]) {
                (0 | 1, _) => luma.row_mut(rows[i % 2] - self.rows.start),
                (_, plane) if index < plane.height() => plane.row_mut(index),
                // Chroma that is rounded down has no last row.
                (_, plane) => self.spare[2].part(0, plane.width()),
            });
            let row = Run { sources: from(start), dests };
            for is_last in [false, true] {
                let (x, run) = match (is_last, steps_back) {
                    (false, _) if whole == 0 => continue,
                    (false, _) => (0, row.part(0, whole, sizes)),
                    _ if whole == width => break,
                    (_, true) => (width - block, row.part(width - block, block, sizes)),
                    (_, false) => (whole, row.staged(whole, block, pixel_bytes, [self.spare[0], self.spare[1]])),
                };
                encode(run, from((start + x).saturating_sub(1)));
                if is_last && !steps_back {
                    row.copy_end(run, whole, sizes);
                }
            }
        }
    }
}
