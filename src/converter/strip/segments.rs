//! Curves for 8-bit results, as eight parabolas whose terms stay in registers.
//!
//! 0…1 is stretched over the few binades below 2, and a float's own bits then say which parabola it needs. More
//! binades give shorter segments near 0. Each fit is checked against the exact stages, and is used only if the
//! whole conversion stays within half a level.

use super::arithmetic::{Mix, clamped, each_vector};
use super::stage::{Stage, evaluate};
use crate::engine::error::Result;
use crate::engine::image::{Kernel, Pointwise, Span};
use crate::simd::prelude::*;
use crate::simd::{Output, pick};
use std::array::from_fn;

const COUNT: usize = 8;
/// Each segment is checked at the start of this many parts.
const PARTS: usize = 16;
/// The parts at which it is exact, near Chebyshev's nodes.
const NODES: [usize; 3] = [1, 8, 15];
/// Of the way from black to white.
const ALLOWED_ERROR: f32 = 0.45 / 255.0;
const TOP: f32 = 2f32.next_down();

#[derive(Clone, Copy)]
pub struct Segments {
    /// The stretched value of 0.
    least: f32,
    /// Where the bits that name a segment begin.
    shift: u32,
    /// From the constant up.
    terms: [[f32; COUNT]; 3],
}

struct Fit {
    segments: Segments,
    error: f32,
    steepest: f32,
}

impl Fit {
    /// The better of two numbers of binades.
    fn of(stages: &[Stage], binades: [u32; 2]) -> Result<Self> {
        const SAMPLES: usize = COUNT * PARTS + 1;
        let shapes = binades.map(|binades| (f32::from_bits(2f32.to_bits() - (binades << 23)), 20 + binades.ilog2()));
        let places: [[f32; SAMPLES]; 2] = shapes.map(|(least, shift)| {
            from_fn(|part| f32::from_bits(least.to_bits() + ((part as u32) << (shift - PARTS.ilog2()))))
        });
        let values = [0, 1].map(|shape| places[shape].map(|place| (place - shapes[shape].0) / (2.0 - shapes[shape].0)));
        let exact = evaluate(stages, values.as_flattened())?;
        let [first, second] =
            [0, 1].map(|shape| Self::through(shapes[shape], &places[shape], &exact[shape * SAMPLES..][..SAMPLES]));
        Ok(if first.error <= second.error { first } else { second })
    }

    fn through((least, shift): (f32, u32), places: &[f32], exact: &[f32]) -> Self {
        let mut fit = Self { segments: Segments { least, shift, terms: [[0.0; COUNT]; 3] }, error: 0.0, steepest: 0.0 };
        for segment in 0..COUNT {
            let (places, exact) = (&places[segment * PARTS..][..=PARTS], &exact[segment * PARTS..][..=PARTS]);
            let [(x0, y0), (x1, y1), (x2, y2)] = NODES.map(|node| (places[node], exact[node]));
            let slope = (y1 - y0) / (x1 - x0);
            let square = ((y2 - y1) / (x2 - x1) - slope) / (x2 - x0);
            let terms = [y0 - (slope - square * x1) * x0, slope - square * (x0 + x1), square];
            (0..3).for_each(|term| fit.segments.terms[term][segment] = terms[term]);
            // As bits, so that NaN is the greatest.
            let errors =
                places.iter().zip(exact).map(|(x, y)| ((terms[2] * x + terms[1]) * x + terms[0] - y).abs().to_bits());
            fit.error = f32::from_bits(errors.fold(fit.error.to_bits(), u32::max));
            let rise = exact.windows(2).map(|pair| (pair[1] - pair[0]).abs().to_bits()).fold(0, u32::max);
            fit.steepest = fit.steepest.max(f32::from_bits(rise) * (2.0 - least) / (places[1] - places[0]));
        }
        fit
    }
}

impl Segments {
    /// For `stages` that work on each colour alone, from 0 to 1, if they can be fitted.
    pub fn fitted(stages: &[Stage]) -> Result<Option<Self>> {
        let fit = Fit::of(stages, [4, 8])?;
        Ok((fit.error <= ALLOWED_ERROR).then_some(fit.segments))
    }

    /// With results times `gain`, plus `offset`.
    fn rescaled(self, gain: f32, offset: f32) -> Self {
        Self {
            terms: from_fn(|term| self.terms[term].map(|value| value * gain + if term == 0 { offset } else { 0.0 })),
            ..self
        }
    }

    /// Stretches `x`, for which `white` is 1. That ends a little below 2 however it is rounded.
    #[inline(always)]
    fn stretch<S: Isa>(&self, x: S::f32s, white: f32) -> S::f32s {
        x.mul_add((1.999_999 - self.least) / white, self.least)
    }

    #[inline(always)]
    fn at<S: Isa>(&self, place: S::f32s) -> S::f32s {
        let (index, first) = (place.to_bits() >> (self.shift & 31), self.least.to_bits() >> (self.shift & 31));
        let [constant, slope, square, _] = four!(term => pick::<S, COUNT>(&self.terms[term % 3], index, first));
        square.mul_add(place, slope).mul_add(place, constant)
    }

    pub(super) fn apply(&self, plane: Output<'_>) {
        dispatch!(simd => self.apply_on(simd, plane));
    }

    #[inline(always)]
    fn apply_on<S: Isa>(self, simd: S, plane: Output<'_>) {
        each_vector(
            simd,
            [plane],
            #[inline(always)]
            move |[x]| [self.at::<S>(self.stretch::<S>(x, 1.0))],
        );
    }
}

/// A curve, a matrix and a curve at once.
#[derive(Clone, Copy)]
pub struct Shaper {
    /// Its results are stretched for the other.
    decode: Segments,
    mix: Mix,
    encode: Segments,
}

impl Shaper {
    pub fn fitted(before: &[Stage], mix: Mix, after: &[Stage]) -> Result<Option<Self>> {
        let (decode, encode) = (Fit::of(before, [2, 4])?, Fit::of(after, [4, 8])?);
        let gain =
            mix.0.iter().map(|[first, last]| first.abs() + last.abs() + (1.0 - first - last).abs()).fold(0.0, f32::max);
        let is_close = decode.error * gain * encode.steepest + encode.error <= ALLOWED_ERROR;
        let (decode, encode) = (decode.segments, encode.segments);
        Ok(is_close.then(|| Self { decode: decode.rescaled(2.0 - encode.least, encode.least), mix, encode }))
    }

    #[inline(always)]
    fn of<S: Isa>(&self, colours: [S::f32s; 3], white: f32) -> [S::f32s; 3] {
        let [red, green, blue, _] = four!(i => self.decode.at::<S>(self.decode.stretch::<S>(colours[i % 3], white)));
        let mixed = self.mix.of([red, green, blue]);
        let [red, green, blue, _] =
            four!(i => self.encode.at::<S>(clamped(red.token(), mixed[i % 3], [self.encode.least, TOP])));
        [red, green, blue]
    }

    pub(super) fn apply(&self, planes: [Output<'_>; 3]) {
        dispatch!(simd => self.apply_on(simd, planes));
    }

    #[inline(always)]
    fn apply_on<S: Isa>(self, simd: S, planes: [Output<'_>; 3]) {
        each_vector(
            simd,
            planes,
            #[inline(always)]
            move |colours| self.of::<S>(colours, 1.0),
        );
    }

    /// Between pixels of four bytes, with no strip. Each order has the places of red, green, blue and the other byte.
    pub fn apply_to_bytes(&self, pixels: &Pointwise<'_>, [from, to]: [[u8; 4]; 2], keeps_alpha: bool) -> Result {
        let channel_at = |place: usize| to.iter().position(|&found| usize::from(found) == place).unwrap_or(0);
        pixels.apply(&OnBytes {
            shaper: Self { encode: self.encode.rescaled(255.0, 0.0), ..*self },
            loading: from_fn(|byte| (byte & !3) as u8 + from[byte % 4]),
            storing: from_fn(|byte| (4 * channel_at(byte % 4) + byte / 4) as u8),
            least_alpha: if keeps_alpha { 0 } else { 255 },
        })
    }
}

#[derive(Clone, Copy)]
struct OnBytes {
    shaper: Shaper,
    loading: [u8; 16],
    storing: [u8; 16],
    least_alpha: i32,
}

impl Kernel for OnBytes {
    const SHUFFLES_BYTES: bool = true;

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let Self { shaper, loading, storing, least_alpha } = *self;
        for ([source], [dest]) in span.blocks(2 * S::u32s::LEN, [4], [4]) {
            let [first, second, ..] = four!(vector => {
                let pixels: S::u32s = source.vector::<S, S::u8s>(simd, vector % 2).swizzle_dyn_within_blocks(repeat_block(simd, loading)).bitcast();
                let [red, green, blue, _] = four!(i => ((pixels >> (8 * i as u32)) & 255).cast_signed().to_float());
                let colours = shaper.of::<S>([red, green, blue], 255.0);
                let bytes = four!(i => if i < 3 { round_to_i32::<S>(colours[i % 3]) } else { (pixels >> 24).cast_signed() | least_alpha });
                pack_quad::<S>(bytes).swizzle_dyn_within_blocks(repeat_block(simd, storing))
            });
            dest.set_vectors::<S, _, 2>([first, second]);
        }
    }
}
