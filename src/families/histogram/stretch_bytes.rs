//! Contrast stretch of bytes, which needs only each channel's least and greatest value.

use super::count::reduce;
use crate::engine::error::Result;
use crate::engine::image::{BLOCK, Kernel, Pointwise, Span};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::array::from_fn;

/// The least and the greatest value at each place in a block.
type Extremes = [[u8; BLOCK]; 2];
const NOTHING: Extremes = [[u8::MAX; BLOCK], [0; BLOCK]];

/// A channel with one value stays as it is, and so does the first with `keep_alpha`.
pub fn stretch_bytes(pixels: &Pointwise<'_>, keep_alpha: bool) -> Result {
    let Some(source) = pixels.source() else { return Ok(()) };
    let add = |extremes: &mut Extremes, row: &[u8]| dispatch!(simd => add_row(simd, row, extremes));
    let merge = |found: &mut Extremes, total: &mut Extremes| {
        *total = [
            from_fn(|place| total[0][place].min(found[0][place])),
            from_fn(|place| total[1][place].max(found[1][place])),
        ];
    };
    let [least, greatest] = reduce(source, 0, pixels.tiling(), NOTHING, || Ok(NOTHING), add, merge)?;
    let channels = source.pixel_bytes();
    let ends = four!(lane => {
        let of_channel = |values: [u8; BLOCK]| values.into_iter().skip(lane % channels).step_by(channels);
        let (black, white) = (of_channel(least).fold(u8::MAX, u8::min), of_channel(greatest).fold(0, u8::max));
        if black == white || (keep_alpha && lane == 0) { (0, 255) } else { (black, u32::from(white - black)) }
    });
    let stretch = Gains {
        black: ends.map(|(black, _)| black),
        whole: ends.map(|(_, span)| (255 / span) as u16),
        // Rounded up, it errs by less than 255/65536, and so by less than 1/span.
        fraction: ends.map(|(_, span)| ((255 % span) << 16).div_ceil(span) as u16),
    };
    if channels == 1 { pixels.apply(&Stretch::<1>(stretch)) } else { pixels.apply(&Stretch::<4>(stretch)) }
}

#[inline(always)]
fn add_row<S: Isa>(simd: S, row: &[u8], extremes: &mut Extremes) {
    let Some(last) = row.len().checked_sub(S::BYTES) else {
        for (place, &sample) in row.iter().enumerate() {
            (extremes[0][place], extremes[1][place]) = (extremes[0][place].min(sample), extremes[1][place].max(sample));
        }
        return;
    };
    // The last vector steps back by whole pixels.
    let (row, end) = (Input::of(row), Input::of(&row[last..]).vector::<S, S::u8s>(simd, 0));
    let mut least = end.min(Input::of(&extremes[0]).vector::<S, S::u8s>(simd, 0));
    let mut greatest = end.max(Input::of(&extremes[1]).vector::<S, S::u8s>(simd, 0));
    for pair in row.windows(2 * S::BYTES, 2 * S::BYTES, row.len() / (2 * S::BYTES)) {
        let (first, second): (S::u8s, S::u8s) = (pair.vector(simd, 0), pair.vector(simd, 1));
        (least, greatest) = (least.min(first.min(second)), greatest.max(first.max(second)));
    }
    let odd: S::u8s = row.vector(simd, row.len() / S::BYTES - 1);
    Output::of(&mut extremes[0]).set_vector::<S, _>(0, least.min(odd));
    Output::of(&mut extremes[1]).set_vector::<S, _>(0, greatest.max(odd));
}

/// For each of four bytes in turn: ⌊(x − black) · (whole + fraction/65536)⌋.
#[derive(Clone, Copy)]
struct Gains {
    black: [u8; 4],
    whole: [u16; 4],
    fraction: [u16; 4],
}

struct Stretch<const CHANNELS: usize>(Gains);

impl<const CHANNELS: usize> Kernel for Stretch<CHANNELS> {
    const SAME_AT_AVX2: bool = true;
    const SHARE: usize = CHANNELS;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let Gains { black, whole, fraction } = self.0;
        let black = S::u32s::splat(simd, u32::from_ne_bytes(black)).to_bytes();
        // Of the even bytes and of the odd ones.
        let gains: [S::u16s; 4] = four!(i => {
            let part = [whole, fraction][i / 2];
            S::u32s::splat(simd, u32::from(part[i % 2]) | (u32::from(part[i % 2 + 2]) << 16)).bitcast()
        });
        span.blocks(S::BYTES / CHANNELS, [CHANNELS], [CHANNELS]).unrolled(
            simd,
            #[inline(always)]
            |[source], [dest]| {
                let [even, odd] = even_and_odd_bytes::<S>(source.vector::<S, S::u8s>(simd, 0) - black);
                let (even, odd) =
                    (even * gains[0] + mul_high::<S>(even, gains[2]), odd * gains[1] + mul_high::<S>(odd, gains[3]));
                dest.set_vector::<S, _>(0, even | (odd << 8));
            },
        );
    }
}
