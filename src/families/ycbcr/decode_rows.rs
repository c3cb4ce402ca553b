//! From 8- or 10-bit YpCbCr whose chroma is shared across, and may be interpolated, to 8-bit RGB. A block is a
//! vector of luma, as in `decode`.

use super::Chroma;
use super::chroma_lines::{Lines, Source};
use super::decode::{Decoder, SAMPLE_SHIFT, centred};
use super::resample::{doubled, windows_to_double};
use crate::engine::image::{Dest, Plane, paired_blocks};
use crate::simd::prelude::*;
use crate::simd::{Input, Output, level_for_width};
use std::ops::Range;

/// Some pixels of an image.
pub struct Work<'a> {
    /// The bytes of the image's first plane.
    pub luma: Plane<'a>,
    pub chroma: Source<'a>,
    /// The first column is even.
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    /// The bytes of those pixels' results, which lie apart from the source.
    pub dest: Dest<'a>,
    /// Each holds a row of floats and its margins.
    pub spare: [Output<'a>; 3],
}

/// The decoder's plan must be narrow.
pub fn decode(decoder: &Decoder, work: &Work<'_>) {
    let level = level_for_width(work.columns.len());
    match work.chroma.chroma {
        Chroma::Apart | Chroma::Paired => {
            dispatch!(at: level, shuffles_bytes: true, simd => decode_on::<_, 1>(simd, *decoder, work))
        }
        _ => dispatch!(at: level, shuffles_bytes: true, simd => decode_on::<_, 2>(simd, *decoder, work)),
    }
}

/// The halves of a block of luma, whose plane has `SIZE` bytes for a pixel.
#[inline(always)]
fn load_luma<S: Isa, const SIZE: usize>(simd: S, chroma: Chroma, block: Input<'_>) -> [S::i16s; 2] {
    if const { SIZE == 1 } {
        return widen_to_halves::<S>(block.vector(simd, 0), SAMPLE_SHIFT);
    }
    if let Chroma::Packed(packing) = chroma {
        return widen_to_halves::<S>(packing.load(simd, block).0, SAMPLE_SHIFT);
    }
    let halves = if const { S::WIDENS_IN_ORDER } {
        four!(i => block.vector(simd, i % 2))
    } else {
        load_channels::<S, 2, 2>(simd, block)
    };
    let [first, second, ..] =
        four!(i => ((halves[i].bitcast::<S::u16s>() & 0xFFC0) >> (8 - SAMPLE_SHIFT)).cast_signed());
    [first, second]
}

#[inline(always)]
fn decode_on<S: Isa, const SIZE: usize>(simd: S, decoder: Decoder, work: &Work<'_>) {
    let (Range { start, end }, chroma, site) =
        (work.columns.clone(), work.chroma.chroma, work.chroma.sites.map(|sites| sites[0]));
    let (mut lines, width, alpha) =
        (Lines::new(work.chroma, start..end, work.spare), end - start, S::u8s::splat(simd, decoder.alpha));
    // A last block steps back over the one before if it can. Otherwise it goes through scratch.
    let (whole, steps_back) = (width - width % S::BYTES, width > S::BYTES && width.is_multiple_of(2));
    let (staged, results) = (work.spare[2].part(0, SIZE * S::BYTES), work.spare[2].part(4 * S::BYTES, 4 * S::BYTES));
    for (y, dest) in work.rows.clone().zip(work.dest.rows_mut()) {
        lines.load(simd, y);
        let luma = work.luma.row(y).part(SIZE * start, SIZE * width);
        for is_last in [false, true] {
            let (x, from, to) = match (is_last, steps_back) {
                (false, _) => (0, luma, dest.part(0, 4 * whole)),
                _ if whole == width => break,
                (_, true) => (
                    width - S::BYTES,
                    luma.at(SIZE * (width - S::BYTES)),
                    dest.part(4 * (width - S::BYTES), 4 * S::BYTES),
                ),
                (_, false) => {
                    staged.copy_from(luma.at(SIZE * whole));
                    (whole, staged.as_input(), results)
                }
            };
            let (first, count) = (lines.sample_of(start + x), to.len() / (4 * S::BYTES));
            let windows = windows_to_double::<S, u16>(lines.lines[0].as_input(), first, count)
                .zip(windows_to_double::<S, u16>(lines.lines[1].as_input(), first, count));
            for ((_, from, to), (cb, cr)) in paired_blocks(from, to, [SIZE * S::BYTES, 4 * S::BYTES]).zip(windows) {
                let ([even_cb, odd_cb], [even_cr, odd_cr]) =
                    (doubled::<S, u16>(simd, cb, site), doubled::<S, u16>(simd, cr, site));
                let terms = if site.is_none() {
                    decoder.shared_chroma_terms::<S, false>([even_cb.bitcast(), even_cr.bitcast()])
                } else {
                    let cb =
                        centred::<S>(halves_of::<S>([even_cb.bitcast(), odd_cb.bitcast()]), decoder.plan.centres[1]);
                    let cr =
                        centred::<S>(halves_of::<S>([even_cr.bitcast(), odd_cr.bitcast()]), decoder.plan.centres[1]);
                    [decoder.chroma_terms::<S, false>(cb[0], cr[0]), decoder.chroma_terms::<S, false>(cb[1], cr[1])]
                };
                let luma = load_luma::<S, SIZE>(simd, chroma, from);
                decoder.order.store::<S>(decoder.channels_of_halves::<S, false>(luma, terms, alpha), to);
            }
            if is_last && !steps_back {
                dest.part(4 * whole, 4 * (width - whole)).copy_from(results.as_input().part(0, 4 * (width - whole)));
            }
        }
    }
}
