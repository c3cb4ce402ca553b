//! From luma, and the planes of chroma that `chroma_rows` loads, to red, green and blue as floats.

use super::arithmetic::clamped;
use super::scale::Reading;
use crate::converter::colour::matrix::Matrix;
use crate::converter::format::Format;
use crate::engine::image::{Kernel, Span};
use crate::engine::samples::pixel::Sample;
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
    keeps_overshoot: bool,
}

impl<const SIZE: usize> FromVideo<SIZE> {
    /// A step of stored chroma, in words.
    const UNIT: f64 = if SIZE == 1 { 128.0 } else { 32.0 };

    pub fn new(video: &Format, to_rgb: Matrix, keeps_overshoot: bool) -> Self {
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
            keeps_overshoot,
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
        if self.keeps_overshoot { colours } else { four!(i => colours[i].max(0.0).min(1.0)) }
    }
}

impl<const SIZE: usize> Kernel for FromVideo<SIZE> {
    const SAME_AT_AVX2: bool = true;

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let kernel = *self;
        span.blocks(S::BYTES, [SIZE, 2, 2], [4; 3]).each(
            #[inline(always)]
            |[luma, cb, cr], dests| {
                let luma = if const { SIZE == 1 } {
                    u8::load(simd, luma)
                } else {
                    let words = load_u16_as_i32(simd, luma);
                    four!(i => (words[i] >> 6).to_float())
                };
                let (cb, cr) = (u16::load(simd, cb), u16::load(simd, cr));
                for vector in 0..4 {
                    let colours = kernel.colours(simd, [luma[vector], cb[vector], cr[vector]]);
                    for slot in 0..3 {
                        dests[slot].set_vector::<S, _>(vector, colours[slot]);
                    }
                }
            },
        );
    }
}
