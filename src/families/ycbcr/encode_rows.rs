//! From 8-bit RGB to 8-bit YpCbCr whose chroma is shared across, at any site. A block is a vector of luma, as in
//! `encode`. Each passes its last pixel on to the next, for chroma that is sited on the left.

use super::Chroma;
use super::encode::{Colours, Encoder, added, store_apart};
use super::resample::Site;
use super::runs::{Run, Work};
use super::sums::{FRACTION_BITS, OF_FOUR, OF_TWO};
use crate::engine::image::PREFETCH_DISTANCE;
use crate::simd::level_for_width;
use crate::simd::prelude::*;

/// The encoder's plan must be narrow.
pub fn encode(encoder: &Encoder, work: &Work<'_>) {
    let level = level_for_width(work.columns.len());
    match work.down {
        None => dispatch!(at: level, shuffles_bytes: true, simd => encode_on::<_, false>(simd, *encoder, work)),
        Some(_) => dispatch!(at: level, shuffles_bytes: true, simd => encode_on::<_, true>(simd, *encoder, work)),
    }
}

#[inline(always)]
fn encode_on<S: Isa, const SHARES_ROWS: bool>(simd: S, encoder: Encoder, work: &Work<'_>) {
    work.for_each_run(
        S::BYTES,
        4,
        #[inline(always)]
        |run, before| {
            let pixels_before = [before[0].get(0), before[1].get(0), before[2].get(0)];
            encoder.order.with_usual_as_constant::<S>(
                #[inline(always)]
                |order| encode_run::<S, SHARES_ROWS>(simd, Encoder { order, ..encoder }, work, run, pixels_before),
            );
        },
    );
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
    pixels_before: [u32; 3],
) {
    let (chroma, is_on_left) = (work.chroma, work.across == Site::First);
    let (is_on_row, count) = (SHARES_ROWS && work.down != Some(Site::Middle), run.sources[0].len() / (4 * S::BYTES));
    let mut earlier = four!(colour => {
        let shift = 8 * encoder.order.source_of(colour % 3 + 1);
        let [own, partner, beside, _] = four!(row => i16::from((pixels_before[row % 3] >> shift) as u8) << FRACTION_BITS);
        S::i16s::splat(simd, own + if is_on_row { (partner + beside) / 2 } else if SHARES_ROWS { partner } else { 0 })
    });
    let sources = four!(i => run.sources[i % 3].part(0, 4 * S::BYTES * count));
    for index in 0..count {
        let blocks = four!(i => sources[i].block(index, 4 * S::BYTES));
        for line in 0..S::BYTES / 16 {
            blocks[0].prefetch(PREFETCH_DISTANCE + 64 * line);
            blocks[usize::from(SHARES_ROWS)].prefetch(PREFETCH_DISTANCE + 64 * line);
        }
        let mut sums: [Colours<S>; 2] = encoder.load(simd, blocks[0]);
        let luma = encoder.luma::<S, false>(sums);
        if SHARES_ROWS {
            run.dests[0].block(index, S::BYTES).set_vector::<S, _>(0, luma);
            let mut partner = encoder.load(simd, blocks[1]);
            run.dests[1].block(index, S::BYTES).set_vector::<S, _>(0, encoder.luma::<S, false>(partner));
            if is_on_row {
                let beside = encoder.load(simd, blocks[2]);
                (partner[0], partner[1]) = (means::<S>(partner[0], beside[0]), means::<S>(partner[1], beside[1]));
            }
            sums = [added::<S>(sums[0], partner[0]), added::<S>(sums[1], partner[1])];
        }
        let [red, green, blue, _] = four!(colour => {
            let [even, odd] = even_and_odd::<S>([sums[0][colour % 3], sums[1][colour % 3]]);
            let before = lanes_before::<S, _>(std::mem::replace(&mut earlier[colour], odd), odd);
            even + if is_on_left { mean::<S>(before, odd) } else { odd }
        });
        let packed = if SHARES_ROWS {
            encoder.chroma_of_sums::<S, false, OF_FOUR>([red, green, blue])
        } else {
            encoder.chroma_of_sums::<S, false, OF_TWO>([red, green, blue])
        };
        match chroma {
            Chroma::Apart if SHARES_ROWS => store_apart::<S>(
                packed_in_order::<S>(packed),
                [run.dests[2].block(index, S::BYTES / 2), run.dests[3].block(index, S::BYTES / 2)],
            ),
            Chroma::Packed(packing) if !SHARES_ROWS => {
                packing.store::<S>(luma, riffle::<S>(packed), run.dests[0].block(index, 2 * S::BYTES))
            }
            _ => {
                if !SHARES_ROWS {
                    run.dests[0].block(index, S::BYTES).set_vector::<S, _>(0, luma);
                }
                run.dests[2].block(index, S::BYTES).set_vector::<S, _>(0, riffle::<S>(packed));
            }
        }
    }
}

#[inline(always)]
fn means<S: Isa>(a: Colours<S>, b: Colours<S>) -> Colours<S> {
    [mean::<S>(a[0], b[0]), mean::<S>(a[1], b[1]), mean::<S>(a[2], b[2])]
}
