//! The curves behind `GammaFunction`.

use super::gamma::{PiecewiseGamma, SymmetricBelowZero};
use crate::engine::error::{Fault, Result};
use crate::engine::image::{Kernel, Pointwise, Span};
use crate::engine::memory::{self, Shared};
use crate::engine::samples::pixel::Sample;
use crate::simd::RoughPow;
use crate::simd::prelude::*;
use std::marker::PhantomData;

pub struct GammaCurve {
    curve: PiecewiseGamma,
    precision: Precision,
}

enum Precision {
    /// Any input; negative ones mirror the positive.
    Full,
    /// Inputs are limited to 0…1. Where no rough power serves, the full one does.
    Half(Option<Shared<RoughPow>>),
}

impl GammaCurve {
    /// `kind` is one of the `kvImageGamma_` constants.
    pub fn new(gamma: f32, kind: i32) -> Result<Self> {
        let power = |gamma: f32| ([1.0, 0.0, 0.0], gamma, [0.0, 0.0], 0.0);
        // x / slope below the knee, and ((x + offset) / (1 + offset))^gamma above.
        let decode = |gamma: f32, offset: f32, slope: f32, knee: f32| {
            let scale = 1.0 / (1.0 + offset);
            ([scale, 1.0 - scale, 0.0], gamma, [1.0 / slope, 0.0], knee)
        };
        // x · slope below the knee, and (1 + offset)·x^gamma − offset above.
        let encode = |gamma: f32, offset: f32, slope: f32, knee: f32| {
            ([(1.0 + offset).powf(1.0 / gamma), 0.0, -offset], gamma, [slope, 0.0], knee)
        };
        let (exponential, gamma, linear, boundary) = match kind {
            0 | 1 => power(gamma),
            2 => power(5.0 / 9.0),
            3 => power(9.0 / 5.0),
            4 => power(5.0 / 11.0),
            5 => power(11.0 / 5.0),
            6 => decode(2.4, 0.055, 12.92, 0.03928),
            7 => encode(1.0 / 2.4, 0.055, 12.92, 0.00304),
            8 => power(11.0 / 9.0),
            9 => power(9.0 / 11.0),
            10 => decode(1.0 / 0.45, 0.099, 4.5, 0.081),
            11 => encode(0.45, 0.099, 4.5, 0.018),
            _ => return Err(Fault::Parameter.error("gamma_type", kind, "must be a kvImageGamma_ constant")),
        };
        let is_full = kind == 0 || gamma.abs() > 12.0;
        let precision = if is_full {
            Precision::Full
        } else {
            Precision::Half(RoughPow::new(gamma).map(memory::shared).transpose()?)
        };
        Ok(Self { curve: PiecewiseGamma::new(exponential, gamma, linear, boundary), precision })
    }

    pub fn apply_to_floats<B: Sample>(&self, pixels: &Pointwise<'_>) -> Result {
        match &self.precision {
            Precision::Full => self.curve.apply_to_floats::<B, SymmetricBelowZero>(pixels),
            Precision::Half(rough) => {
                pixels.apply(&HalfKernel::<B> { curve: &self.curve, rough: rough.as_deref(), format: PhantomData })
            }
        }
    }

    /// From 8-bit samples to floats. A table of full precision costs no more than a rough one.
    pub fn apply_to_bytes(&self, pixels: &Pointwise<'_>) -> Result {
        self.curve.apply_to_bytes::<f32, 4>(pixels)
    }
}

struct HalfKernel<'a, B> {
    curve: &'a PiecewiseGamma,
    rough: Option<&'a RoughPow>,
    format: PhantomData<B>,
}

impl<B: Sample> Kernel for HalfKernel<'_, B> {
    fn waits_on_memory(&self) -> bool {
        self.rough.is_some() && kind() >= Kind::Avx2
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (pieces, blocks) = (self.curve.pieces, span.blocks(S::BYTES, [4], [B::BYTES]));
        if let Some(&rough) = self.rough {
            blocks.each(
                #[inline(always)]
                |[source], [dest]| {
                    let x = four!(i => clamp_to_unit::<S>(source.vector(simd, i)));
                    let base = pieces.base::<S>(x);
                    let y = pieces.join::<S>(x, four!(i => rough.of_plus::<S>(base[i], pieces.offset.get())));
                    B::store_scaled::<S>(y, dest);
                },
            );
        } else {
            blocks.each(
                #[inline(always)]
                |[source], [dest]| {
                    let mut values = four!(i => clamp_to_unit::<S>(source.vector(simd, i)));
                    self.curve.evaluate(simd, &mut values);
                    B::store_scaled::<S>(values, dest);
                },
            );
        }
    }
}
