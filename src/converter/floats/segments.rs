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

/// Where the segments lie: over so many binades, of whose first segment this share is left out.
type Shape = (u32, f32);
/// For curves that are steep near 0.
const ENCODING: [Shape; 2] = [(4, 0.0), (8, 0.0)];
/// The second puts a joint where sRGB's line ends.
const DECODING: [Shape; 2] = [(2, 0.0), (2, 0.5)];
const SAMPLES: usize = COUNT * PARTS + 1;

struct Fit {
    segments: Segments,
    errors: [f32; COUNT],
    slopes: [f32; COUNT],
}

/// NaN is the greatest.
fn greatest(values: impl IntoIterator<Item = f32>) -> f32 {
    f32::from_bits(values.into_iter().map(|value| value.abs().to_bits()).fold(0, u32::max))
}

/// The stretched values at which a shape is checked, and its `shift`.
fn places((binades, left_out): Shape) -> ([f32; SAMPLES], u32) {
    let (first, shift) = (2f32.to_bits() - (binades << 23), 20 + binades.ilog2());
    let steps = |part: usize| part as f32 + left_out * PARTS.saturating_sub(part) as f32;
    (from_fn(|part| f32::from_bits(first + (steps(part) * (1 << shift) as f32) as u32 / PARTS as u32)), shift)
}

impl Fit {
    fn best(stages: &[Stage], shapes: [Shape; 2]) -> Result<Self> {
        let shapes = shapes.map(places);
        let values = shapes.map(|(places, _)| places.map(|place| (place - places[0]) / (2.0 - places[0])));
        let exact = evaluate(stages, [values.as_flattened()])?;
        let [first, second] =
            [0, 1].map(|shape| Self::through(&shapes[shape], &exact.colour(0)[shape * SAMPLES..][..SAMPLES]));
        Ok(if greatest(first.errors) <= greatest(second.errors) { first } else { second })
    }

    fn through(&(ref places, shift): &([f32; SAMPLES], u32), exact: &[f32]) -> Self {
        let (least, zeros) = (places[0], [0.0; COUNT]);
        let mut fit = Self { segments: Segments { least, shift, terms: [zeros; 3] }, errors: zeros, slopes: zeros };
        for segment in 0..COUNT {
            let (places, exact) = (&places[segment * PARTS..][..=PARTS], &exact[segment * PARTS..][..=PARTS]);
            let [(x0, y0), (x1, y1), (x2, y2)] = NODES.map(|node| (places[node], exact[node]));
            let slope = (y1 - y0) / (x1 - x0);
            let square = ((y2 - y1) / (x2 - x1) - slope) / (x2 - x0);
            let terms = [y0 - (slope - square * x1) * x0, slope - square * (x0 + x1), square];
            (0..3).for_each(|term| fit.segments.terms[term][segment] = terms[term]);
            fit.errors[segment] =
                greatest(places.iter().zip(exact).map(|(x, y)| (terms[2] * x + terms[1]) * x + terms[0] - y));
            let rise = greatest(exact.windows(2).map(|pair| pair[1] - pair[0]));
            fit.slopes[segment] = rise * (2.0 - least) / (places[1] - places[0]);
        }
        fit
    }

    /// Whether it is close enough for values that are already this far off.
    fn is_close(&self, error: f32) -> bool {
        greatest(self.errors.iter().zip(self.slopes).map(|(own, slope)| own + error * slope)) <= ALLOWED_ERROR
    }
}

impl Segments {
    /// For `stages` that work on each colour alone, from 0 to 1, if they can be fitted.
    pub fn fitted(stages: &[Stage]) -> Result<Option<Self>> {
        let fit = Fit::best(stages, ENCODING)?;
        Ok(fit.is_close(0.0).then_some(fit.segments))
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

    pub fn apply(&self, plane: Output<'_>) {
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
        let (decode, encode) = (Fit::best(before, DECODING)?, Fit::best(after, ENCODING)?);
        let gain =
            mix.0.iter().map(|[first, last]| first.abs() + last.abs() + (1.0 - first - last).abs()).fold(0.0, f32::max);
        let is_close = encode.is_close(greatest(decode.errors) * gain);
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

    pub fn apply(&self, planes: [Output<'_>; 3]) {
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

    /// From pixels of four bytes to others, or to grey bytes.
    pub fn apply_to_bytes(&self, pixels: &Pointwise<'_>, layout: &ByteLayout) -> Result {
        let shaper = Self { encode: self.encode.rescaled(255.0, 0.0), ..*self };
        let channel_at = |place: usize| layout.to.iter().flatten().position(|&found| usize::from(found) == place);
        let loading = from_fn(|byte| (byte & !3) as u8 + layout.from[byte % 4]);
        let storing = from_fn(|byte| (4 * channel_at(byte % 4).unwrap_or(0) + byte / 4) as u8);
        match (layout.to, layout.unpremultiplies || layout.background.is_some()) {
            (Some(_), false) => pixels.apply(&OnBytes::<4, false> { shaper, layout: *layout, loading, storing }),
            (Some(_), true) => pixels.apply(&OnBytes::<4, true> { shaper, layout: *layout, loading, storing }),
            (None, false) => pixels.apply(&OnBytes::<1, false> { shaper, layout: *layout, loading, storing }),
            (None, true) => pixels.apply(&OnBytes::<1, true> { shaper, layout: *layout, loading, storing }),
        }
    }
}

/// How bytes go into a shaper and come out.
#[derive(Clone, Copy)]
pub struct ByteLayout {
    /// The places of red, green, blue and the other byte.
    pub from: [u8; 4],
    /// The same, unless results are grey.
    pub to: Option<[u8; 4]>,
    /// Otherwise the other byte becomes 255.
    pub keeps_alpha: bool,
    pub unpremultiplies: bool,
    /// What the results are put over. Zeros only premultiply them.
    pub background: Option<[f32; 3]>,
}

/// To pixels of `M` bytes.
#[derive(Clone, Copy)]
struct OnBytes<const M: usize, const USES_ALPHA: bool> {
    shaper: Shaper,
    layout: ByteLayout,
    loading: [u8; 16],
    storing: [u8; 16],
}

impl<const M: usize, const USES_ALPHA: bool> OnBytes<M, USES_ALPHA> {
    /// Red, green, blue and alpha for a vector of pixels.
    #[inline(always)]
    fn levels<S: Isa>(&self, pixels: S::u8s) -> [S::i32s; 4] {
        let (simd, ByteLayout { keeps_alpha, unpremultiplies, background, .. }) = (pixels.token(), self.layout);
        let pixels: S::u32s = pixels.swizzle_dyn_within_blocks(repeat_block(simd, self.loading)).bitcast();
        let mut samples: Quad<S> = four!(i => ((pixels >> (8 * i as u32)) & 255).cast_signed().to_float());
        let alpha = samples[3];
        if USES_ALPHA && unpremultiplies {
            let gain = S::f32s::splat(simd, 255.0) / alpha.max(1.0);
            samples = four!(i => samples[i].min(alpha) * gain);
        }
        let mut colours = self.shaper.of::<S>([samples[0], samples[1], samples[2]], 255.0);
        if let (true, Some(background)) = (USES_ALPHA, background) {
            for (colour, below) in colours.iter_mut().zip(background) {
                *colour = (*colour - 255.0 * below).mul_add(alpha * (1.0 / 255.0), 255.0 * below);
            }
        }
        four!(i => if i < 3 { round_to_i32::<S>(colours[i % 3]) } else { (pixels >> 24).cast_signed() | if keeps_alpha { 0 } else { 255 } })
    }
}

impl<const M: usize, const USES_ALPHA: bool> Kernel for OnBytes<M, USES_ALPHA> {
    const SHARE: usize = if M == 1 { 1 } else { 2 };
    const SHUFFLES_BYTES: bool = true;

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let kernel = *self;
        span.blocks(S::BYTES / Self::SHARE, [4], [M]).each(
            #[inline(always)]
            |[source], [dest]| {
                if const { M == 1 } {
                    let greys = four!(vector => kernel.levels::<S>(source.vector(simd, vector))[0]);
                    return dest.set_vector::<S, _>(0, pack_i32_to_u8::<S>(greys));
                }
                let [first, second, ..] = four!(vector => {
                    pack_quad::<S>(kernel.levels::<S>(source.vector(simd, vector % 2)))
                        .swizzle_dyn_within_blocks(repeat_block(simd, kernel.storing))
                });
                dest.set_vectors::<S, _, 2>([first, second]);
            },
        );
    }
}
