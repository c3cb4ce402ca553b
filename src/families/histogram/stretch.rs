//! Contrast stretch of floats, which needs only each channel's least and greatest finite value.

use super::bins::Bins;
use super::count::reduce;
use crate::engine::error::Result;
use crate::engine::image::{Kernel, Pointwise, Span};
use crate::engine::kernels::channel_patterns::channel_mask;
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::array::from_fn;

/// The least and the greatest value at each of 16 places.
type Extremes = [[f32; 16]; 2];
const NOTHING: Extremes = [[f32::INFINITY; 16], [f32::NEG_INFINITY; 16]];

/// A channel with one finite value or none stays as it is, and so does the first with `keep_alpha`.
pub fn stretch_floats(pixels: &Pointwise<'_>, range: Bins, keep_alpha: bool) -> Result {
    let Some(source) = pixels.source() else { return Ok(()) };
    let add = |extremes: &mut Extremes, row: &[u8]| dispatch!(simd => add_row(simd, row, extremes));
    let [least, greatest] = reduce(
        source,
        0,
        pixels.tiling(),
        NOTHING,
        || Ok(NOTHING),
        add,
        |found, total| {
            *total = [
                from_fn(|place| total[0][place].min(found[0][place])),
                from_fn(|place| total[1][place].max(found[1][place])),
            ];
        },
    )?;
    let channels = source.pixel_bytes() / 4;
    // Adding 0 removes the sign of a zero, which would depend on the order of comparison.
    let of_channel = |values: [f32; 16], pick: fn(f32, f32) -> f32| -> [f32; 4] {
        from_fn(|lane| values.into_iter().skip(lane % channels).step_by(channels).fold(f32::NAN, pick) + 0.0)
    };
    let (least, greatest) = (of_channel(least, f32::min), of_channel(greatest, f32::max));
    let span = f64::from(range.highest) - f64::from(range.lowest);
    pixels.apply(&Stretch {
        least,
        gains: from_fn(|lane| (span / (f64::from(greatest[lane]) - f64::from(least[lane]))) as f32),
        lowest: range.lowest,
        kept: channel_mask(4, four!(lane => greatest[lane] <= least[lane] || (keep_alpha && lane == 0))),
    })
}

#[inline(always)]
fn add_row<S: Isa>(simd: S, row: &[u8], extremes: &mut Extremes) {
    let (mut least, mut greatest): (S::f32s, S::f32s) =
        (Input::of(&extremes[0]).vector(simd, 0), Input::of(&extremes[1]).vector(simd, 0));
    // All ones is a NaN.
    let (whole, mut tail) = (row.len() / S::BYTES, [0xFF; 64]);
    tail[..row.len() % S::BYTES].copy_from_slice(&row[whole * S::BYTES..]);
    for vector in 0..=whole {
        let x: S::f32s =
            if vector < whole { Input::of(row).vector(simd, vector) } else { Input::of(&tail).vector(simd, 0) };
        // This makes infinities NaN too.
        let finite = x + x * 0.0;
        (least, greatest) = (extreme_number::<S, false>(least, finite), extreme_number::<S, true>(greatest, finite));
    }
    Output::of(&mut extremes[0]).set_vector::<S, _>(0, least);
    Output::of(&mut extremes[1]).set_vector::<S, _>(0, greatest);
}

struct Stretch {
    least: [f32; 4],
    gains: [f32; 4],
    lowest: f32,
    kept: [u8; 16],
}

impl Kernel for Stretch {
    const SHARE: usize = 4;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (least, gains): (S::f32s, S::f32s) = (repeat_lanes(simd, self.least), repeat_lanes(simd, self.gains));
        let (lowest, kept) = (self.lowest, repeat_block(simd, self.kept));
        for run in span.runs(S::BYTES / span.pixel_bytes()) {
            let (source, dest) = (run.source(0), run.dest(0));
            for vector in 0..source.len() / S::BYTES {
                source.prefetch(vector * S::BYTES + 2048);
                let x: S::f32s = source.vector(simd, vector);
                dest.set_vector::<S, _>(
                    vector,
                    select_bytes::<S>(kept, x.to_bytes(), (x - least).mul_add(gains, lowest).to_bytes()),
                );
            }
        }
    }
}
