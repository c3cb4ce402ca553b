//! Loads 8- or 10-bit chroma for one row of pixels, as a line of words for Cb and one for Cr.
//!
//! A word is 128 times an 8-bit level. Its spare bits hold interpolated chroma exactly.

use super::resample::{ChromaRows, MARGIN, Site, double, repeat_ends};
use super::{Chroma, Packing};
use crate::engine::image::Plane;
use crate::simd::prelude::*;
use crate::simd::{Input, Output, level_for_width};
use std::ops::Range;

/// The chroma of an image.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub chroma: Chroma,
    /// The bytes of Cb's plane and of Cr's. They may stop short of an odd edge.
    pub planes: [Plane<'a>; 2],
    /// Whether two pixels share a sample, across and down.
    pub is_shared: [bool; 2],
    /// Across and down. With none, a pixel has its own block's chroma.
    pub sites: Option<[Site; 2]>,
}

/// Loads the same columns of row after row.
pub(super) struct Lines<'a> {
    source: Source<'a>,
    /// Those of the pixels, and where they are shared one more on each side, as far as the planes have them.
    pairs: Range<usize>,
    pub lines: [Output<'a>; 2],
    /// Room for a row that must be completed.
    copy: Output<'a>,
    /// The rows of chroma that the lines hold.
    loaded: Option<ChromaRows>,
}

impl<'a> Lines<'a> {
    /// Where chroma is shared, the first column is even. Each of `spare` holds a row of floats and its margins.
    #[inline(always)]
    pub fn new(mut source: Source<'a>, Range { start, end }: Range<usize>, [cb, cr, copy]: [Output<'a>; 3]) -> Self {
        let [first, second] = source.planes;
        let (bytes, rows) = (first.width().min(second.width()), first.height().min(second.height()));
        let stored = bytes.div_ceil(source.chroma.pair_bytes());
        let pairs = if source.is_shared[0] {
            (start / 2).saturating_sub(1)..stored.min(end.div_ceil(2) + 1)
        } else {
            start..end
        };
        let columns = pairs.start * source.chroma.pair_bytes()..bytes.min(pairs.end * source.chroma.pair_bytes());
        source.planes = [first.crop(columns.clone(), 0..rows), second.crop(columns, 0..rows)];
        Self { source, pairs, lines: [cb, cr], copy, loaded: None }
    }

    /// The sample of the lines that belongs to pixel `x`, which is even.
    #[inline(always)]
    pub fn sample_of(&self, x: usize) -> usize {
        x / 2 - self.pairs.start
    }

    /// Fills the lines with the shared chroma of row `y` of pixels.
    #[inline(always)]
    pub fn load<S: Isa>(&mut self, simd: S, y: usize) {
        let rows = match self.source.sites {
            _ if !self.source.is_shared[1] => ChromaRows::only(y),
            Some([_, down]) => ChromaRows::of(y, down),
            None => ChromaRows::only(y / 2),
        };
        if self.loaded.replace(rows) != Some(rows) {
            let ([cb, cr], room) = (self.lines, self.lines[0].len() - MARGIN);
            self.load_into(simd, rows, [cb.part(MARGIN, room), cr.part(MARGIN, room)]);
            repeat_ends::<u16>(cb, self.pairs.len(), 2);
            repeat_ends::<u16>(cr, self.pairs.len(), 2);
        }
    }

    #[inline(always)]
    fn load_into<S: Isa>(&self, simd: S, ChromaRows { near, far, far_quarters }: ChromaRows, to: [Output<'_>; 2]) {
        let (Source { chroma, planes, .. }, count) = (self.source, self.pairs.len().max(S::u16s::LEN));
        let (len, last) = (count * chroma.pair_bytes(), planes[0].height() - 1);
        let mut rows = four!(i => planes[i % 2].row([near, far][i / 2].min(last)));
        if rows[0].len() < len {
            rows = completed(chroma, rows, len, self.copy);
        }
        match chroma {
            Chroma::Apart => blend::<S, true>(simd, Chroma::Apart, rows, far_quarters, count, to),
            Chroma::Paired => blend::<S, true>(simd, Chroma::Paired, rows, far_quarters, count, to),
            Chroma::PairedWords => blend::<S, true>(simd, Chroma::PairedWords, rows, far_quarters, count, to),
            Chroma::Packed(packing) => blend::<S, false>(simd, Chroma::Packed(packing), rows, 0, count, to),
        }
    }
}

/// Copies, of `len` bytes each, of rows that are shorter than a vector or that stop within a packed block.
#[inline(never)]
fn completed<'a>(chroma: Chroma, rows: [Input<'_>; 4], len: usize, copy: Output<'a>) -> [Input<'a>; 4] {
    if let Chroma::Packed(packing) = chroma {
        if !rows[0].len().is_multiple_of(4) {
            // A missing Cr is the one before it, or else neutral.
            let cr = rows[0].len() / 4 * 4 + if packing == Packing::LumaFirst { 3 } else { 2 };
            copy.set::<u8>(cr, cr.checked_sub(4).map_or(128, |before| rows[0].get(before)));
        }
        copy.copy_from(rows[0]);
        return [copy.as_input().part(0, len); 4];
    }
    four!(i => {
        copy.part(i * len, len).copy_from(rows[i]);
        copy.as_input().part(i * len, len)
    })
}

/// A vector of Cb and one of Cr, as they are stored.
#[inline(always)]
fn levels<S: Isa>(simd: S, chroma: Chroma, cb: Input<'_>, cr: Input<'_>) -> [S::u16s; 2] {
    match chroma {
        Chroma::Apart => [load_u8_as_u16(simd, cb), load_u8_as_u16(simd, cr)],
        Chroma::Paired => even_and_odd_bytes::<S>(cb.vector(simd, 0)),
        Chroma::PairedWords => {
            let [cb, cr, ..] = load_channels::<S, 2, 2>(simd, cb);
            [cb.bitcast::<S::u16s>() >> 6, cr.bitcast::<S::u16s>() >> 6]
        }
        Chroma::Packed(packing) => even_and_odd_bytes::<S>(packing.load(simd, cb).1),
    }
}

/// Loads `count` pairs, which fill at least a vector, from the near rows of Cb and Cr and then the far ones.
#[inline(always)]
fn blend<S: Isa, const HAS_FAR: bool>(
    simd: S,
    chroma: Chroma,
    rows: [Input<'_>; 4],
    far_quarters: u16,
    count: usize,
    to: [Output<'_>; 2],
) {
    let (size, lanes, quarter) =
        (chroma.pair_bytes(), S::u16s::LEN, if chroma == Chroma::PairedWords { 8 } else { 32 });
    let (near_weight, far_weight) = ((4 - far_quarters) * quarter, far_quarters * quarter);
    // The last vector steps back over the one before.
    for (first, vectors) in [(0, (count - 1) / lanes), (count - lanes, 1)] {
        let rows = four!(i => rows[i].part(size * first, size * lanes * vectors));
        let to = [to[0].part(2 * first, S::BYTES * vectors), to[1].part(2 * first, S::BYTES * vectors)];
        for index in 0..vectors {
            let blocks = four!(i => rows[i].block(index, size * lanes));
            let (near, far) = (levels(simd, chroma, blocks[0], blocks[1]), levels(simd, chroma, blocks[2], blocks[3]));
            for channel in 0..2 {
                let words = near[channel] * near_weight;
                to[channel].set_vector::<S, _>(index, if HAS_FAR { words + far[channel] * far_weight } else { words });
            }
        }
    }
}

/// Gives each pixel of an area a word of Cb and of Cr, in the first two of `planes`. The third takes the bytes of
/// packed luma. Rows lie end to end, and the last has room for whole blocks.
pub fn upsample(
    source: Source<'_>,
    columns: Range<usize>,
    rows: Range<usize>,
    planes: [Output<'_>; 3],
    spare: [Output<'_>; 3],
) {
    dispatch!(at: level_for_width(columns.len()), shuffles_bytes: true, simd => upsample_on(simd, source, columns, rows, planes, spare));
}

#[inline(always)]
fn upsample_on<S: Isa>(
    simd: S,
    source: Source<'_>,
    columns: Range<usize>,
    rows: Range<usize>,
    planes: [Output<'_>; 3],
    spare: [Output<'_>; 3],
) {
    let (mut lines, width, padded) =
        (Lines::new(source, columns.clone(), spare), columns.len(), columns.len().next_multiple_of(S::BYTES));
    for (row, y) in rows.enumerate() {
        let words = [planes[0].part(2 * row * width, 2 * padded), planes[1].part(2 * row * width, 2 * padded)];
        if !source.is_shared[0] {
            lines.load_into(simd, ChromaRows::only(y), words);
            continue;
        }
        lines.load(simd, y);
        for (line, words) in lines.lines.into_iter().zip(words) {
            double::<S, u16>(
                simd,
                line.as_input(),
                lines.sample_of(columns.start),
                source.sites.map(|sites| sites[0]),
                words,
            );
        }
        if let Chroma::Packed(packing) = source.chroma {
            let (pixels, luma) = (source.planes[0].row(y).at(2 * columns.start), planes[2].part(row * width, padded));
            for index in 0..padded / S::BYTES {
                let block = pixels.whole_block(index, 2 * S::BYTES).unwrap_or_else(|| {
                    lines.copy.copy_from(pixels.at(index * 2 * S::BYTES));
                    lines.copy.as_input().part(0, 2 * S::BYTES)
                });
                luma.set_vector::<S, _>(index, packing.load(simd, block).0);
            }
        }
    }
}
