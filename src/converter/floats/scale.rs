//! Between stored numbers and the values that they stand for.

use super::arithmetic::{clamped, each_vector, for_each_vector};
use crate::converter::format::Range;
use crate::simd::Output;
use crate::simd::prelude::*;

/// (x − zero)·gain·trim + base. Black and white come out exactly.
#[derive(Clone, Copy, PartialEq)]
pub struct Reading {
    zero: f32,
    gain: f32,
    trim: f32,
    base: f32,
}

impl Reading {
    /// The stored numbers are `unit` times those of `range`.
    pub fn new(range: Range, unit: f64) -> Self {
        if range.span.is_infinite() {
            return Self { zero: 0.0, gain: 0.0, trim: 1.0, base: range.base as f32 };
        }
        let (span, gain) = ((range.span * unit) as f32, (range.span * unit).recip() as f32);
        // No gain takes video's 219 steps to exactly 1, so its white ends just above, and is trimmed.
        let gain = if gain * span < 1.0 { f32::from_bits(gain.to_bits() + 1) } else { gain };
        Self {
            zero: ((range.zero - range.base * range.span) * unit) as f32,
            gain,
            trim: (gain * span).recip(),
            base: 0.0,
        }
    }

    #[inline(always)]
    pub fn of<V: SimdFloat<S, Element = f32>, S: Isa>(self, x: V) -> V {
        ((x - self.zero) * self.gain).mul_add(self.trim, self.base)
    }

    pub fn changes_nothing(self) -> bool {
        self == Self { zero: 0.0, gain: 1.0, trim: 1.0, base: 0.0 }
    }

    pub fn apply(self, plane: Output<'_>) {
        for_each_vector!([plane], |simd, [x]| [self.of(x)]);
    }
}

/// Rounds down to multiples of `unit`.
pub fn drop_spare_bits(plane: Output<'_>, unit: f32) {
    if unit != 1.0 {
        for_each_vector!([plane], |simd, [x]| [(x * unit.recip()).floor() * unit]);
    }
}

/// x·gain + offset, within limits.
#[derive(Clone, Copy, PartialEq)]
pub struct Writing {
    gain: f32,
    offset: f32,
    limits: [f32; 2],
}

impl Writing {
    pub fn new(range: Range) -> Self {
        let gain = if range.span.is_finite() { range.span } else { 0.0 };
        Self {
            gain: gain as f32,
            offset: (range.zero - range.base * gain) as f32,
            limits: range.limits.map(|limit| limit as f32),
        }
    }

    /// For integers, in which NaN is the least.
    #[inline(always)]
    pub fn of<S: Isa>(self, x: S::f32s) -> S::f32s {
        clamped(x.token(), x.mul_add(self.gain, self.offset), self.limits)
    }

    /// For one number.
    pub fn whole(self, x: f32) -> u32 {
        ((x * self.gain + self.offset).max(self.limits[0]).min(self.limits[1]) + 0.5) as u32
    }

    pub fn changes_nothing(self) -> bool {
        self == Self::new(Range::FLOAT)
    }

    /// NaN stays NaN. If `unit` is not 1, results are rounded and then multiplied by it.
    pub fn apply(self, from: Output<'_>, to: Output<'_>, unit: f32) {
        dispatch!(simd => self.apply_on(simd, [to, from], unit));
    }

    #[inline(always)]
    fn apply_on<S: Isa>(self, simd: S, planes: [Output<'_>; 2], unit: f32) {
        each_vector(
            simd,
            planes,
            #[inline(always)]
            move |[_, x]| {
                let number =
                    at_least::<S>(at_most::<S>(x.mul_add(self.gain, self.offset), self.limits[1]), self.limits[0]);
                [if unit == 1.0 { number } else { number.round_ties_even() * unit }]
            },
        );
    }
}
