//! Changes of sample type. Each works alone on a plane, or inside a rearrangement of channels.

use crate::engine::error::Result;
use crate::engine::image::{Kernel, Pointwise, Span};
use crate::engine::samples::pixel::{F16, Sample};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::marker::PhantomData;

pub trait Depth: Copy + Sync {
    /// Bytes in a source sample, and in a result.
    const FROM: usize;
    const TO: usize;
    /// `convert` handles this fraction of `S::BYTES` samples.
    const SHARE: usize = 1;

    fn convert<S: Isa>(&self, simd: S, from: Input<'_>, to: Output<'_>);

    fn apply(self, pixels: &Pointwise<'_>) -> Result {
        pixels.apply(&Planar(self))
    }
}

struct Planar<D>(D);

impl<D: Depth> Kernel for Planar<D> {
    const SAME_AT_AVX2: bool = true;
    const COUNTS_EVERY_INSTRUCTION: bool = D::FROM == 1 || D::TO == 1;
    const SHARE: usize = D::SHARE;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let depth = self.0;
        span.blocks(S::BYTES / D::SHARE, [D::FROM], [D::TO]).unrolled(
            simd,
            #[inline(always)]
            |[source], [dest]| {
                depth.convert(simd, source, dest);
            },
        );
    }
}

/// No change to samples of `SIZE` bytes.
#[derive(Clone, Copy)]
pub struct Same<const SIZE: usize>;

impl<const SIZE: usize> Depth for Same<SIZE> {
    const FROM: usize = SIZE;
    const TO: usize = SIZE;
    const SHARE: usize = SIZE;

    #[inline(always)]
    fn convert<S: Isa>(&self, simd: S, from: Input<'_>, to: Output<'_>) {
        to.set_vector::<S, S::u8s>(0, from.vector(simd, 0));
    }
}

/// Arithmetic on float lanes.
pub trait Formula: Copy + Sync {
    /// Whether results are stored rounded down, and not to nearest.
    const ROUNDS_DOWN: bool = false;

    fn of<S: Isa>(&self, x: Quad<S>) -> Quad<S>;
}

/// From `A` to `B` by a formula on their stored values.
pub struct Through<A, B, F>(F, PhantomData<(A, B)>);

impl<A, B, F: Copy> Clone for Through<A, B, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A, B, F: Copy> Copy for Through<A, B, F> {}

impl<A: Sample, B: Sample, F: Formula> Depth for Through<A, B, F> {
    const FROM: usize = A::BYTES;
    const TO: usize = B::BYTES;

    #[inline(always)]
    fn convert<S: Isa>(&self, simd: S, from: Input<'_>, to: Output<'_>) {
        let results = self.0.of::<S>(A::load(simd, from));
        if const { F::ROUNDS_DOWN } { B::store_floors::<S>(results, to) } else { B::store::<S>(results, to) }
    }
}

macro_rules! formula {
    ($(#[$doc:meta])* $name:ident { $($field:ident),* } |$x:ident| $body:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name { $($field: f32),* }

        impl Formula for $name {
            #[inline(always)]
            fn of<S: Isa>(&self, values: Quad<S>) -> Quad<S> {
                let Self { $($field),* } = *self;
                four!(i => {
                    let $x = values[i];
                    $body
                })
            }
        }
    };
}

formula!(Unchanged {} | x | x);
formula!(Scale { factor } | x | x * factor);
formula!(Affine { factor, offset } | x | x.mul_add(factor, offset));
formula!(
    /// Never fused, so that the last step lands on the end of the range.
    Steps { step, lowest }
    |x| x * step + lowest
);
formula!(
    /// Just above ½, x·65535 would round to a tie as a float. From there on it rounds to x·65536 − 1.
    HalfToWord {}
    |x| x.simd_gt(0.5).select(x * 65536.0 - 1.0, x * 65535.0)
);
formula!(Clip { lowest, highest } | x | at_least::<S>(at_most::<S>(x, highest), lowest));

/// x/255, correctly rounded, on a range.
#[derive(Clone, Copy)]
pub struct FromByte {
    /// The range's length and start, unless it is from 0 to 1.
    range: Option<[f32; 2]>,
}

impl Formula for FromByte {
    #[inline(always)]
    fn of<S: Isa>(&self, x: Quad<S>) -> Quad<S> {
        // 1/255 is split so that its larger part multiplies a byte exactly. That needs no division.
        let shares = four!(i => x[i].mul_add(257.0 / 65536.0, x[i] * (1.0 / 255.0 / 65536.0)));
        let Some([length, lowest]) = self.range else { return shares };
        // A barrier keeps the compiler from working this out for every range, and then choosing.
        let shares = in_step::<S>(shares);
        four!(i => shares[i].mul_add(length, lowest))
    }
}

/// ⌊gain·(x − offset)/divisor + ½⌋, rounded step by step as C would. Without `HAS_GAIN`, the gain is 1.
#[derive(Clone, Copy)]
pub struct Quantize<const HAS_GAIN: bool> {
    gain: f32,
    offset: f32,
    divisor: f32,
    /// The divisor's inverse, if that is exact.
    inverse: Option<f32>,
    /// Whether the offset is 0 and the divisor 1.
    only_multiplies: bool,
}

impl<const HAS_GAIN: bool> Quantize<HAS_GAIN> {
    fn new(gain: f32, offset: f32, divisor: f32) -> Self {
        let power_of_two = divisor.is_normal() && divisor.to_bits().trailing_zeros() >= 23;
        let (inverse, only_multiplies) = (power_of_two.then(|| 1.0 / divisor), offset == 0.0 && divisor == 1.0);
        Self { gain, offset, divisor, inverse, only_multiplies }
    }
}

impl<const HAS_GAIN: bool> Formula for Quantize<HAS_GAIN> {
    const ROUNDS_DOWN: bool = true;

    #[inline(always)]
    fn of<S: Isa>(&self, x: Quad<S>) -> Quad<S> {
        if HAS_GAIN && self.only_multiplies {
            return four!(i => x[i] * self.gain + 0.5);
        }
        let scaled = four!(i => if HAS_GAIN { (x[i] - self.offset) * self.gain } else { x[i] - self.offset });
        match self.inverse {
            Some(inverse) => four!(i => scaled[i].mul_add(inverse, 0.5)),
            None => four!(i => scaled[i] / self.divisor + 0.5),
        }
    }
}

/// Keeps black and white, and rounds to nearest. Between integer types, see `integer_depth`.
pub fn rescale<A: Sample, B: Sample>() -> Through<A, B, Scale> {
    Through(Scale { factor: B::ONE / A::ONE }, PhantomData)
}

pub fn same_values<A: Sample, B: Sample>() -> Through<A, B, Unchanged> {
    Through(Unchanged {}, PhantomData)
}

/// Every tie between halves is at a whole multiple of 2^-16, so lifting x/65536 by less than one
/// such step rounds as x/65535 does. Rounding x/65535 to a float first would not.
pub fn word_to_half() -> Through<u16, F16, Scale> {
    Through(Scale { factor: (1.0 + 0.5 / 65536.0) / 65536.0 }, PhantomData)
}

pub fn half_to_word() -> Through<F16, u16, HalfToWord> {
    Through(HalfToWord {}, PhantomData)
}

/// Apple's published results show a multiplication by the rounded step, not a division by 255.
pub fn byte_steps(lowest: f32, highest: f32) -> Through<u8, f32, Steps> {
    Through(Steps { step: (highest - lowest) / 255.0, lowest }, PhantomData)
}

pub fn clip(lowest: f32, highest: f32) -> Through<f32, f32, Clip> {
    Through(Clip { lowest, highest }, PhantomData)
}

pub fn byte_to_float(lowest: f32, highest: f32) -> Through<u8, f32, FromByte> {
    Through(FromByte { range: Some([highest - lowest, lowest]).filter(|&range| range != [1.0, 0.0]) }, PhantomData)
}

pub fn affine<A: Sample>(offset: f32, factor: f32) -> Through<A, f32, Affine> {
    Through(Affine { factor, offset }, PhantomData)
}

/// Rounds ties to even, unlike `quantize`.
pub fn float_to_byte(lowest: f32, highest: f32) -> Through<f32, u8, Affine> {
    let factor = 255.0 / (highest - lowest);
    Through(Affine { factor, offset: -lowest * factor }, PhantomData)
}

pub fn quantize<B: Sample>(gain: f32, offset: f32, divisor: f32) -> Through<f32, B, Quantize<true>> {
    Through(Quantize::new(gain, offset, divisor), PhantomData)
}

/// As `quantize`, with a gain of 1.
pub fn count_steps<B: Sample>(offset: f32, step: f32) -> Through<f32, B, Quantize<false>> {
    Through(Quantize::new(1.0, offset, step), PhantomData)
}
