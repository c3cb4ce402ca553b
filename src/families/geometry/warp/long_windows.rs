//! Sums for filters of many hundreds of taps, or whose sums are too large for 32 bits.
//!
//! Only the part of a window that is inside the source is read, and it is summed in doubles. So the
//! time grows with the image and not with the filter, and the error with neither.

use super::format::{Format, Pattern};
use crate::engine::error::Result;
use crate::engine::image::BLOCK;
use crate::engine::memory;
use crate::simd::{Input, Output};

/// Pixels that are converted to floats at once.
const PIECE: usize = 256;

pub(super) struct LongWindows {
    taps: usize,
    /// For each phase, the sum of its weights before each tap and after the last.
    totals: Vec<f64>,
}

impl LongWindows {
    pub fn new(weights: &[f32], taps: usize) -> Result<Self> {
        let mut totals = memory::reserved(weights.len() / taps * (taps + 1))?;
        for weights in weights.chunks(taps) {
            totals.push(0.0);
            weights.iter().for_each(|&weight| totals.push(totals[totals.len() - 1] + f64::from(weight)));
        }
        Ok(Self { taps, totals })
    }

    /// Writes the one result whose first tap is at pixel `start` of `source`. `pads` lie before and after that.
    pub fn sum(
        &self,
        format: Format,
        (weights, phase): (&[f32], usize),
        source: Input<'_>,
        pads: [Pattern; 2],
        start: i64,
        dest: Output<'_>,
    ) {
        let (taps, channels, size) = (self.taps, format.channels, format.pixel_bytes);
        let (weights, totals) = (&weights[phase * taps..][..taps], &self.totals[phase * (taps + 1)..][..=taps]);
        let tap_at = |pixel: usize| (pixel as i64 - start).clamp(0, taps as i64) as usize;
        let (inside, mut sums) = (tap_at(0)..tap_at(source.len() / size), [0.0; 4]);
        let mut floats = [0f32; 4 * PIECE];
        for (pad, weight) in pads.iter().zip([totals[inside.start], totals[taps] - totals[inside.end]]) {
            if weight != 0.0 {
                (format.load)(Input::of(&pad.0[..size]), Output::of(&mut floats));
                sums.iter_mut().zip(&floats[..channels]).for_each(|(sum, &sample)| *sum += weight * f64::from(sample));
            }
        }
        for first in inside.clone().step_by(PIECE) {
            let piece = first..inside.end.min(first + PIECE);
            (format.load)(
                source.part((start + first as i64) as usize * size, piece.len() * size),
                Output::of(&mut floats),
            );
            for (pixel, &weight) in
                floats.chunks_exact(channels).zip(&weights[piece]).filter(|(_, weight)| **weight != 0.0)
            {
                sums.iter_mut().zip(pixel).for_each(|(sum, &sample)| *sum += f64::from(weight) * f64::from(sample));
            }
        }
        // A double just under a tie could round to it as a float.
        floats[..4].copy_from_slice(&sums.map(|sum| if format.is_integer { (sum + 0.5).floor() } else { sum } as f32));
        (format.store)(Input::of(&floats[..BLOCK]), dest);
    }
}
