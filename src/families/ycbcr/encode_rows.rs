//! From 8-bit RGB to 8-bit YpCbCr whose chroma is shared across, at any site. A block is a vector of luma, as in
//! `encode`. Each passes its last pixel on to the next, for chroma that is sited on the left.

use super::Chroma;
use super::encode::{Colours, Encoder, added, store_apart};
use super::resample::Site;
use super::sums::{FRACTION_BITS, OF_FOUR, OF_TWO};
use crate::engine::image::{Dest, PREFETCH_DISTANCE, Plane};
use crate::simd::prelude::*;
use crate::simd::{Input, Output, level_for_width};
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
    /// Each holds a row of floats and its margins.
    pub spare: [Output<'a>; 3],
}

/// The encoder's plan must be narrow.
pub fn encode(encoder: &Encoder, work: &Work<'_>) {
    let level = level_for_width(work.columns.len());
    match work.down {
        None => dispatch!(at: level, shuffles_bytes: true, simd => encode_on::<_, false>(simd, *encoder, work)),
        Some(_) => dispatch!(at: level, shuffles_bytes: true, simd => encode_on::<_, true>(simd, *encoder, work)),
    }
}

/// Part of a row of blocks.
#[derive(Clone, Copy)]
struct Run<'a> {
    /// The row that chroma is on or nearest, the block's other row, and the row on the far side of the first.
    sources: [Input<'a>; 3],
    /// The luma of the first two, then Cb and Cr.
    dests: [Output<'a>; 4],
}

impl<'a> Run<'a> {
    /// `sizes` are the destinations' bytes for two pixels.
    #[inline(always)]
    fn part(self, x: usize, pixels: usize, sizes: [usize; 4]) -> Self {
        let [own, partner, beside, _] = four!(i => self.sources[i % 3].part(4 * x, 4 * pixels));
        Self {
            sources: [own, partner, beside],
            dests: four!(i => self.dests[i].part(x / 2 * sizes[i], pixels / 2 * sizes[i])),
        }
    }

    /// A block in `spare`, with the pixels from `x` on, and the last of them twice.
    #[inline(never)]
    fn staged(self, x: usize, block: usize, spare: [Output<'a>; 2]) -> Self {
        let sources = std::array::from_fn(|row| {
            let (rest, copy) = (self.sources[row].at(4 * x), spare[0].block(row, 4 * block));
            copy.copy_from(rest);
            copy.set((rest.len() / 4).min(block - 1), rest.get::<u32>(rest.len() / 4 - 1));
            copy.as_input()
        });
        Self { sources, dests: four!(i => spare[1].block(i, 2 * block)) }
    }

    #[inline(never)]
    fn copy_end(self, staged: Self, x: usize, sizes: [usize; 4]) {
        for ((dest, results), size) in self.dests.into_iter().zip(staged.dests).zip(sizes).filter(|(_, size)| *size > 0)
        {
            let (start, len) = (x / 2 * size, dest.len() - x / 2 * size);
            dest.part(start, len).copy_from(results.as_input().part(0, len));
        }
    }
}

#[inline(always)]
fn encode_on<S: Isa, const SHARES_ROWS: bool>(simd: S, encoder: Encoder, work: &Work<'_>) {
    let (Range { start, end }, last_row, [luma, cb, cr]) = (work.columns.clone(), work.source.height() - 1, work.dests);
    let sizes = match work.chroma {
        Chroma::Packed(_) => [4, 0, 0, 0],
        Chroma::Apart => [2, 2, 1, 1],
        _ => [2, 2 * usize::from(SHARES_ROWS), 2, 0],
    };
    // A last block steps back over the one before if it can. Otherwise it goes through scratch.
    let width = end - start;
    let (whole, steps_back) = (width - width % S::BYTES, width > S::BYTES && width.is_multiple_of(2));
    for (index, top) in work.rows.clone().step_by(1 + usize::from(SHARES_ROWS)).enumerate() {
        let bottom = (top + usize::from(SHARES_ROWS)).min(last_row);
        let rows = if work.down == Some(Site::Second) {
            [bottom, top, (top + 2).min(last_row)]
        } else {
            [top, bottom, top.saturating_sub(1)]
        };
        let [own, partner, beside, _] = four!(i => work.source.row(rows[i % 3]));
        // Chroma that is rounded down has no last row.
        let chroma_row =
            |plane: Dest<'_>| if index < plane.height() { None } else { Some(work.spare[2].part(0, plane.width())) };
        let row = Run {
            sources: [own.at(4 * start), partner.at(4 * start), beside.at(4 * start)],
            dests: four!(i => match i {
                0 | 1 => luma.row_mut(rows[i % 2] - work.rows.start),
                _ => chroma_row([cb, cr][i % 2]).unwrap_or_else(|| [cb, cr][i % 2].row_mut(index)),
            }),
        };
        for is_last in [false, true] {
            let (x, run) = match (is_last, steps_back) {
                (false, _) => (0, row.part(0, whole, sizes)),
                _ if whole == width => break,
                (_, true) => (width - S::BYTES, row.part(width - S::BYTES, S::BYTES, sizes)),
                (_, false) => (whole, row.staged(whole, S::BYTES, [work.spare[0], work.spare[1]])),
            };
            let before = (start + x).saturating_sub(1);
            let pixels_before = [own.get(before), partner.get(before), beside.get(before)];
            encoder.order.with_usual_as_constant::<S>(
                #[inline(always)]
                |order| encode_run::<S, SHARES_ROWS>(simd, Encoder { order, ..encoder }, work, run, pixels_before),
            );
            if is_last && !steps_back {
                row.copy_end(run, whole, sizes);
            }
        }
    }
}

#[inline(always)]
fn mean<S: Isa>(a: S::i16s, b: S::i16s) -> S::i16s {
    mean_up::<S>(a.cast_unsigned(), b.cast_unsigned()).cast_signed()
}

#[inline(always)]
fn encode_run<S: Isa, const SHARES_ROWS: bool>(
    simd: S,
    encoder: Encoder,
    work: &Work<'_>,
    run: Run<'_>,
    pixels_before: [[u8; 4]; 3],
) {
    let (chroma, is_on_left) = (work.chroma, work.across == Site::First);
    let (is_on_row, count) = (SHARES_ROWS && work.down != Some(Site::Middle), run.sources[0].len() / (4 * S::BYTES));
    let mut earlier = four!(colour => {
        let [own, partner, beside] = pixels_before.map(|pixel| i16::from(pixel[encoder.order.source_of((colour + 1) % 4)]) << FRACTION_BITS);
        S::i16s::splat(simd, own + if is_on_row { (partner + beside) / 2 } else if SHARES_ROWS { partner } else { 0 })
    });
    for index in 0..count {
        let blocks = four!(i => run.sources[i % 3].block(index, 4 * S::BYTES));
        for (block, line) in blocks[..1 + usize::from(SHARES_ROWS)]
            .iter()
            .flat_map(|block| (0..S::BYTES / 16).map(move |line| (block, line)))
        {
            block.prefetch(PREFETCH_DISTANCE + 64 * line);
        }
        let mut sums: [Colours<S>; 2] = encoder.load(simd, blocks[0]).1;
        let luma = encoder.luma::<S, false>(sums);
        if SHARES_ROWS {
            run.dests[0].set_vector::<S, _>(index, luma);
            let mut partner = encoder.load(simd, blocks[1]).1;
            run.dests[1].set_vector::<S, _>(index, encoder.luma::<S, false>(partner));
            if is_on_row {
                let beside = encoder.load(simd, blocks[2]).1;
                (partner[0], partner[1]) = (means::<S>(partner[0], beside[0]), means::<S>(partner[1], beside[1]));
            }
            sums = [added::<S>(sums[0], partner[0]), added::<S>(sums[1], partner[1])];
        }
        let [red, green, blue, _] = four!(colour => {
            let [even, odd] = even_and_odd::<S>([sums[0][colour % 3], sums[1][colour % 3]]);
            let before = lanes_before::<S>(std::mem::replace(&mut earlier[colour], odd), odd);
            even + if is_on_left { mean::<S>(before, odd) } else { odd }
        });
        let packed = if SHARES_ROWS {
            encoder.chroma_of_sums::<S, false, OF_FOUR>([red, green, blue])
        } else {
            encoder.chroma_of_sums::<S, false, OF_TWO>([red, green, blue])
        };
        match chroma {
            Chroma::Apart if SHARES_ROWS => store_apart::<S>(
                packed,
                [run.dests[2].block(index, S::BYTES / 2), run.dests[3].block(index, S::BYTES / 2)],
            ),
            Chroma::Packed(packing) if !SHARES_ROWS => {
                packing.store::<S>(luma, riffle::<S>(packed), run.dests[0].block(index, 2 * S::BYTES))
            }
            _ => {
                if !SHARES_ROWS {
                    run.dests[0].set_vector::<S, _>(index, luma);
                }
                run.dests[2].set_vector::<S, _>(index, riffle::<S>(packed));
            }
        }
    }
}

#[inline(always)]
fn means<S: Isa>(a: Colours<S>, b: Colours<S>) -> Colours<S> {
    [mean::<S>(a[0], b[0]), mean::<S>(a[1], b[1]), mean::<S>(a[2], b[2])]
}
