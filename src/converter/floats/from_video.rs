//! From luma, and the planes of chroma that `chroma_lines::upsample` fills, to red, green and blue as floats.

use super::arithmetic::clamped;
use super::scale::Reading;
use super::transfer::{Block, Load};
use crate::converter::colour::matrix::Matrix;
use crate::converter::format::Format;
use crate::simd::Input;
use crate::simd::prelude::*;

/// For samples of `SIZE` bytes. Those of two have 10 bits.
#[derive(Clone, Copy)]
pub struct FromVideo<const SIZE: usize> {
    luma: Reading,
    /// The words that stand for neutral Cb and Cr.
    neutral: [f32; 2],
    /// For each colour, the weights of the luma's value and of the words of Cb and Cr, less neutral.
    rows: [[f32; 3]; 3],
    /// The least and the greatest luma and words, if the caller has limited any.
    limits: Option<[[f32; 2]; 3]>,
}

impl<const SIZE: usize> FromVideo<SIZE> {
    /// A step of stored chroma, in words.
    const UNIT: f64 = if SIZE == 1 { 128.0 } else { 32.0 };

    pub fn new(video: &Format, to_rgb: Matrix) -> Self {
        let (ranges, units) = (&video.ranges, [1.0, Self::UNIT, Self::UNIT]);
        let weight =
            |row: [f64; 4], slot: usize| if slot == 0 { row[0] } else { row[slot] / ranges[slot].span / Self::UNIT };
        Self {
            luma: Reading::new(ranges[0], 1.0),
            neutral: [1, 2]
                .map(|slot| ((ranges[slot].zero - ranges[slot].base * ranges[slot].span) * Self::UNIT) as f32),
            rows: to_rgb.0.map(|row| [0, 1, 2].map(|slot| weight(row, slot) as f32)),
            limits: (0..3)
                .any(|slot| video.own_limits(slot).is_some())
                .then(|| [0, 1, 2].map(|slot| ranges[slot].limits.map(|limit| (limit * units[slot]) as f32))),
        }
    }

    #[inline(always)]
    fn colours<S: Isa>(&self, simd: S, mut samples: [S::f32s; 3]) -> [S::f32s; 4] {
        if let Some(limits) = self.limits {
            for slot in 0..3 {
                samples[slot] = clamped(simd, samples[slot], limits[slot]);
            }
        }
        let (luma, cb, cr) = (self.luma.of(samples[0]), samples[1] - self.neutral[0], samples[2] - self.neutral[1]);
        let colours =
            four!(i => cr.mul_add(self.rows[i % 3][2], cb.mul_add(self.rows[i % 3][1], luma * self.rows[i % 3][0])));
        [colours[0], colours[1], colours[2], S::f32s::splat(simd, 1.0)]
    }
}

/// A vector of words, as two of floats.
#[inline(always)]
fn floats<S: Isa>(words: S::u16s) -> [S::f32s; 2] {
    let (first, second) = words.widen();
    [first.cast_signed().to_float(), second.cast_signed().to_float()]
}

impl<const SIZE: usize> Load<3> for FromVideo<SIZE> {
    const PIXEL_BYTES: [usize; 3] = [SIZE, 2, 2];

    #[inline(always)]
    fn load<S: Isa>(&self, simd: S, [luma, cb, cr]: [Input<'_>; 3]) -> Block<S> {
        let luma = floats::<S>(if const { SIZE == 1 } {
            load_u8_as_u16(simd, luma)
        } else {
            luma.vector::<S, S::u16s>(simd, 0) >> 6
        });
        let (cb, cr) = (floats::<S>(cb.vector(simd, 0)), floats::<S>(cr.vector(simd, 0)));
        [self.colours(simd, [luma[0], cb[0], cr[0]]), self.colours(simd, [luma[1], cb[1], cr[1]])]
    }
}
