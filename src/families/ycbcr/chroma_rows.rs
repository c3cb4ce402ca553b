//! Between rows of 8- or 10-bit chroma as they are stored, and planes that have a word of Cb and of Cr for each pixel.
//!
//! A loaded word is 128 times an 8-bit level. Its spare bits hold interpolated chroma exactly. The rows of words are
//! scratch, with room for whole blocks.

use super::Packing;
use super::decode::SAMPLE_SHIFT;
use super::encode::EncodePlanes;
use super::resample::{MARGIN, Site, double, filter_rows, halved, repeat_ends, windows_to_halve};
use crate::engine::image::BLOCK;
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::ops::Range;

/// Where a format keeps Cb and Cr.
#[derive(Clone, Copy, PartialEq)]
pub enum Chroma {
    /// In a plane each.
    Apart,
    /// Side by side in one plane.
    Paired,
    /// The same, in the high 10 bits of 16.
    PairedWords,
    /// Among the luma.
    Packed(Packing),
}

impl Chroma {
    /// The bytes in a plane for each Cb.
    pub const fn pair_bytes(self) -> usize {
        match self {
            Self::Apart => 1,
            Self::Paired => 2,
            Self::PairedWords | Self::Packed(_) => 4,
        }
    }
}

#[inline(always)]
fn from_ten_bits<S: Isa>(samples: S::u8s) -> S::u16s {
    (samples.bitcast::<S::u16s>() & 0xFFC0) >> (8 - SAMPLE_SHIFT)
}

/// `S::BYTES` samples of `SIZE` bytes, as words.
#[inline(always)]
pub fn load_samples<S: Isa, const SIZE: usize>(simd: S, samples: Input<'_>) -> [S::u16s; 2] {
    if const { SIZE == 2 } {
        return [from_ten_bits::<S>(samples.vector(simd, 0)), from_ten_bits::<S>(samples.vector(simd, 1))];
    }
    let [first, second] = load_u8_as_u16_pair(simd, samples);
    [first << SAMPLE_SHIFT, second << SAMPLE_SHIFT]
}

/// One row of pixels to load.
pub struct Loading<'a> {
    /// The nearer and the farther row of chroma, each as Cb's plane and Cr's. All have the same pairs.
    pub rows: [[Input<'a>; 2]; 2],
    /// The quarters of the farther row: 0, 1 or 2.
    pub far_share: usize,
    /// Cb and Cr, for whole blocks of pixels.
    pub words: [Output<'a>; 2],
    /// Takes the luma of a packed row.
    pub luma: Output<'a>,
}

/// Loads the chroma of one format.
#[derive(Clone, Copy)]
pub struct Loader {
    pub chroma: Chroma,
    pub is_shared: bool,
    /// Across. With none, a pixel has its own block's chroma.
    pub site: Option<Site>,
}

impl Loader {
    /// Loads `columns` of each row. Where chroma is shared, the first column is even. `spare` is two lines with a
    /// margin, and then room for a copy of a packed row.
    pub fn load(self, columns: Range<usize>, rows: &mut dyn Iterator<Item = Loading<'_>>, spare: [Output<'_>; 3]) {
        // Half a block of AVX-512 is then not copied first.
        let level = if columns.len() < BLOCK { crate::simd::level_up_to_avx2() } else { crate::simd::level() };
        dispatch!(at: level, shuffles_bytes: true, simd => for row in rows { self.load_on(simd, &columns, &row, spare) });
    }

    #[inline(always)]
    fn load_on<S: Isa>(
        self,
        simd: S,
        columns: &Range<usize>,
        row: &Loading<'_>,
        [cb_line, cr_line, copy]: [Output<'_>; 3],
    ) {
        let Range { start, end } = *columns;
        if !self.is_shared {
            return self.load_pairs(simd, row, start..end, row.words, copy);
        }
        let (stored, size) = (row.rows[0][0].len(), self.chroma.pair_bytes());
        // The pairs beside the pixels' own are loaded too, as far as the row has them.
        let pairs = (start / 2).saturating_sub(1)..(end.div_ceil(2) + 1).min(stored.div_ceil(size));
        let (lines, room) = ([cb_line, cr_line], cb_line.len() - MARGIN);
        self.load_pairs(simd, row, pairs.clone(), [cb_line.part(MARGIN, room), cr_line.part(MARGIN, room)], copy);
        let bytes = (2 * (end - start)).next_multiple_of(2 * S::BYTES);
        for (line, words) in lines.into_iter().zip(row.words) {
            repeat_ends::<u16>(line, pairs.len(), 2);
            double::<S, u16>(simd, line.as_input(), start / 2 - pairs.start, self.site, words.part(0, bytes));
        }
        if let Chroma::Packed(packing) = self.chroma {
            load_luma(simd, packing, row.rows[0][0].at(2 * start), row.luma.part(0, bytes / 2), copy);
        }
    }

    #[inline(always)]
    fn load_pairs<S: Isa>(
        self,
        simd: S,
        row: &Loading<'_>,
        pairs: Range<usize>,
        to: [Output<'_>; 2],
        copy: Output<'_>,
    ) {
        let (size, lanes) = (self.chroma.pair_bytes(), S::u16s::LEN);
        let (count, len) =
            (pairs.len().max(lanes), (size * pairs.len()).min(row.rows[0][0].len() - size * pairs.start));
        let mut rows = four!(i => row.rows[i / 2][i % 2].part(size * pairs.start, len));
        if len < size * count {
            let copies = if matches!(self.chroma, Chroma::Packed(_)) { 1 } else { 4 };
            for (index, row) in rows.iter_mut().enumerate().take(copies) {
                *row = self.completed(*row, copy.block(index, size * count));
            }
            rows = four!(i => rows[i % copies]);
        }
        match self.chroma {
            Chroma::Apart => blend(simd, Chroma::Apart, rows, row.far_share, count, to),
            Chroma::Paired => blend(simd, Chroma::Paired, rows, row.far_share, count, to),
            Chroma::PairedWords => blend(simd, Chroma::PairedWords, rows, row.far_share, count, to),
            Chroma::Packed(packing) => blend(simd, Chroma::Packed(packing), rows, 0, count, to),
        }
    }

    /// A copy of a row that is shorter than a vector, or that stops within a packed block.
    #[inline(never)]
    fn completed<'a>(self, row: Input<'_>, copy: Output<'a>) -> Input<'a> {
        if let (Chroma::Packed(packing), 1..) = (self.chroma, row.len() % 4) {
            // A missing Cr is the one before it, or else neutral.
            let cr = row.len() / 4 * 4 + if packing == Packing::LumaFirst { 3 } else { 2 };
            copy.set::<u8>(cr, cr.checked_sub(4).map_or(128, |before| row.get(before)));
        }
        copy.copy_from(row);
        copy.as_input()
    }
}

/// The luma and the pairs of chroma in two vectors of packed pixels.
#[inline(always)]
fn unpacked<S: Isa>(simd: S, packing: Packing, pixels: Input<'_>) -> (S::u8s, S::u8s) {
    let [even, odd, ..] = load_channels::<S, 1, 2>(simd, pixels);
    if packing == Packing::LumaFirst { (even, odd) } else { (odd, even) }
}

/// Fills `luma`, which is whole vectors, from `pixels`, which may stop short of that.
#[inline(always)]
fn load_luma<S: Isa>(simd: S, packing: Packing, pixels: Input<'_>, luma: Output<'_>, copy: Output<'_>) {
    for index in 0..luma.len() / S::BYTES {
        let block = pixels.whole_block(index, 2 * S::BYTES).unwrap_or_else(|| {
            copy.copy_from(pixels.at(index * 2 * S::BYTES));
            copy.as_input().part(0, 2 * S::BYTES)
        });
        luma.set_vector::<S, _>(index, unpacked(simd, packing, block).0);
    }
}

/// A vector of Cb and one of Cr.
#[inline(always)]
fn load_vectors<S: Isa>(simd: S, chroma: Chroma, [cb, cr]: [Input<'_>; 2]) -> [S::u16s; 2] {
    let pairs = match chroma {
        Chroma::Apart => return [load_u8_as_u16(simd, cb) << SAMPLE_SHIFT, load_u8_as_u16(simd, cr) << SAMPLE_SHIFT],
        Chroma::PairedWords => {
            let [cb, cr, ..] = load_channels::<S, 2, 2>(simd, cb);
            return [from_ten_bits::<S>(cb), from_ten_bits::<S>(cr)];
        }
        Chroma::Paired => cb.vector(simd, 0),
        Chroma::Packed(packing) => unpacked(simd, packing, cb).1,
    };
    let [cb, cr] = even_and_odd_bytes::<S>(pairs);
    [cb << SAMPLE_SHIFT, cr << SAMPLE_SHIFT]
}

/// Loads `count` pairs, which fill at least a vector. The last vector steps back over the one before.
#[inline(always)]
fn blend<S: Isa>(simd: S, chroma: Chroma, rows: [Input<'_>; 4], far_share: usize, count: usize, to: [Output<'_>; 2]) {
    let (size, lanes) = (chroma.pair_bytes(), S::u16s::LEN);
    let (rows, to) = (four!(i => rows[i].part(0, size * count)), [to[0].part(0, 2 * count), to[1].part(0, 2 * count)]);
    for index in 0..count.div_ceil(lanes) {
        let first = (index * lanes).min(count - lanes);
        let blocks = four!(i => rows[i].part(size * first, size * lanes));
        let mut words = load_vectors(simd, chroma, [blocks[0], blocks[1]]);
        if far_share > 0 {
            let far = load_vectors(simd, chroma, [blocks[2], blocks[3]]);
            for (near, far) in words.iter_mut().zip(far) {
                let halfway = mean_up::<S>(*near, far);
                *near = if far_share == 1 { mean_up::<S>(*near, halfway) } else { halfway };
            }
        }
        for channel in 0..2 {
            to[channel].part(2 * first, S::BYTES).set_vector::<S, _>(0, words[channel]);
        }
    }
}

/// One row of chroma to store.
pub struct Storing<'a> {
    /// For Cb and for Cr, the rows of words whose filter is stored.
    pub rows: [[Input<'a>; 3]; 2],
    /// For a packed row, from its first stored pixel.
    pub luma: Input<'a>,
    /// Cb's plane and Cr's. They may stop short of the last pair.
    pub planes: [Output<'a>; 2],
}

/// Stores the chroma that `EncodePlanes` made, in one format of 8 bits.
pub struct Storer {
    pub encoder: EncodePlanes,
    pub chroma: Chroma,
    /// Across, if chroma is shared.
    pub site: Option<Site>,
}

impl Storer {
    /// Stores `columns` of each row. Any before those serve only as neighbours. `spare` is two lines with a margin,
    /// and then room for a packed row.
    pub fn store(&self, columns: Range<usize>, rows: &mut dyn Iterator<Item = Storing<'_>>, spare: [Output<'_>; 3]) {
        dispatch!(shuffles_bytes: true, simd => for row in rows { self.store_on(simd, &columns, &row, spare) });
    }

    #[inline(always)]
    fn store_on<S: Isa>(
        &self,
        simd: S,
        columns: &Range<usize>,
        row: &Storing<'_>,
        [cb_line, cr_line, bytes]: [Output<'_>; 3],
    ) {
        let (encoder, Range { start, end }) = (EncodePlanes(self.encoder.0), columns.clone());
        let Some(site) = self.site else {
            for index in 0..(end - start).div_ceil(S::u16s::LEN) {
                let words = [row.rows[0][0].vector(simd, index), row.rows[1][0].vector(simd, index)];
                bytes.set_vector::<S, _>(index, riffle::<S>(encoder.chroma_bytes::<S>(words)));
            }
            return row.planes[0].copy_from(bytes.as_input().part(0, row.planes[0].len()));
        };
        for (line, rows) in [cb_line, cr_line].into_iter().zip(row.rows) {
            filter_rows::<S, u16>(simd, rows, line.part(MARGIN, (2 * end).next_multiple_of(S::BYTES)));
            repeat_ends::<u16>(line, end, 1);
        }
        let count = (end - start).div_ceil(S::BYTES);
        let windows = windows_to_halve::<S, u16>(cb_line.as_input(), start, count).zip(windows_to_halve::<S, u16>(
            cr_line.as_input(),
            start,
            count,
        ));
        let (chroma, half) = (self.chroma, count * S::BYTES / 2);
        for (index, (cb, cr)) in windows.enumerate() {
            let words = [halved::<S, u16>(simd, cb, site).bitcast(), halved::<S, u16>(simd, cr, site).bitcast()];
            let packed = encoder.chroma_bytes::<S>(words);
            match chroma {
                Chroma::Apart => {
                    let ordered = packed_in_order::<S>(packed);
                    let (cb, cr) = ordered.as_slice().split_at(S::BYTES / 2);
                    bytes.block(index, S::BYTES / 2).copy_from(Input::of(cb));
                    bytes.block(count + index, S::BYTES / 2).copy_from(Input::of(cr));
                }
                Chroma::Packed(packing) => {
                    let (luma, pairs) = (row.luma.vector(simd, index), riffle::<S>(packed));
                    let (even, odd) = if packing == Packing::LumaFirst { (luma, pairs) } else { (pairs, luma) };
                    store_channels::<S, 1, 2>([even, odd, odd, odd], bytes.vectors::<S>(index, 2));
                }
                _ => bytes.set_vector::<S, _>(index, riffle::<S>(packed)),
            }
        }
        if let (Chroma::Packed(packing), 1) = (chroma, (end - start) % 2) {
            // The luma of a missing pixel repeats the last.
            bytes.set(
                2 * (end - start) + usize::from(packing == Packing::ChromaFirst),
                row.luma.get::<u8>(end - start - 1),
            );
        }
        for (index, plane) in row.planes.iter().enumerate().take(if chroma == Chroma::Apart { 2 } else { 1 }) {
            plane.copy_from(bytes.as_input().part(index * half, plane.len()));
        }
    }
}
