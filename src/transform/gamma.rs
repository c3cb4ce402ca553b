//! Piecewise gamma: a line below a boundary, and a power curve from there up.

use super::lookup;
use crate::error::Result;
use crate::image::{Input, Kernel, Output, Pointwise, Span};
use crate::pixel::{Q12, Sample};
use crate::simd::prelude::*;
use crate::simd::{Pow, PowTable};
use std::marker::PhantomData;

/// The curve, on the scale where white is 1.
#[derive(Clone, Copy)]
pub struct PiecewiseGamma {
    pub(super) pieces: Pieces,
    power: Power,
    /// Added to a sample before its sign is taken: −0 changes nothing, and 0 makes −0 positive.
    zero: f32,
}

/// Everything but the power.
#[derive(Clone, Copy)]
pub(super) struct Pieces {
    linear: [f32; 2],
    pub(super) exponential: [f32; 3],
    boundary: f32,
}

#[derive(Clone, Copy)]
#[expect(clippy::large_enum_variant, reason = "there is one for each call, on the stack")]
enum Power {
    Zero,
    One,
    Two,
    General(Pow),
    Tabled(PowTable, Pow),
}

impl PiecewiseGamma {
    pub fn new(exponential: [f32; 3], gamma: f32, linear: [f32; 2], boundary: f32) -> Self {
        let power = match gamma {
            0.0 => Power::Zero,
            1.0 => Power::One,
            2.0 => Power::Two,
            _ => match PowTable::new(gamma) {
                Some(table) => Power::Tabled(table, Pow::new(gamma)),
                None => Power::General(Pow::new(gamma)),
            },
        };
        Self { pieces: Pieces { linear, exponential, boundary }, power, zero: -0.0 }
    }

    /// The symmetric form then treats −0 as 0.
    pub fn with_positive_zeros(self) -> Self {
        Self { zero: 0.0, ..self }
    }

    /// From floats to `B`. `SYMMETRIC` evaluates |x|, and negates the result where x is negative.
    pub fn apply_to_floats<B: Sample, const SYMMETRIC: bool>(&self, pixels: &Pointwise<'_>) -> Result {
        pixels.apply(&self.kernel::<f32, B, SYMMETRIC>())
    }

    /// As `apply_to_floats`, from 16Q12 samples.
    pub fn apply_to_fixed_point<B: Sample, const SYMMETRIC: bool>(&self, pixels: &Pointwise<'_>) -> Result {
        lookup::apply_word_curve::<B>(pixels, &self.kernel::<Q12, B, SYMMETRIC>())
    }

    /// From 8-bit samples to `B`, which has `N` bytes.
    pub fn apply_to_bytes<B: Sample, const N: usize>(&self, pixels: &Pointwise<'_>) -> Result {
        lookup::apply_curve::<N>(pixels, &self.kernel::<f32, B, false>())
    }

    fn kernel<A, B, const SYMMETRIC: bool>(&self) -> GammaKernel<'_, A, B, SYMMETRIC> {
        GammaKernel { curve: self, formats: PhantomData }
    }

    /// The curve for any power and any input. It is out of line, so that it is compiled once for
    /// each level and leaves the registers to the loop over tables.
    #[inline(never)]
    pub(super) fn evaluate<S: Isa>(&self, simd: S, values: &mut Quad<S>) {
        simd.vectorize(
            #[inline(always)]
            || *values = self.evaluate_inline::<S>(*values),
        );
    }

    #[inline(always)]
    fn evaluate_inline<S: Isa>(&self, x: Quad<S>) -> Quad<S> {
        let pieces = &self.pieces;
        let mut tabled = None;
        if const { PowTable::exists_on::<S>() }
            && let Power::Tabled(table, _) = &self.power
        {
            let y = four!(i => pieces.tabled::<S>(table, x[i]));
            if !any_nan::<S>(y) {
                return y;
            }
            tabled = Some(y);
        }
        let base = four!(i => pieces.base::<S>(x[i]));
        let power = match &self.power {
            Power::Zero => [S::f32s::splat(x[0].token(), 1.0); 4],
            Power::One => base,
            Power::Two => four!(i => base[i] * base[i]),
            Power::General(pow) | Power::Tabled(_, pow) => pow.of::<S>(base),
        };
        let general = four!(i => pieces.join::<S>(x[i], power[i] + pieces.exponential[2]));
        // Only the lanes that the tables miss are replaced, so no pixel depends on its neighbours.
        if let Some(tabled) = tabled { four!(i => tabled[i].is_nan().select(general[i], tabled[i])) } else { general }
    }
}

#[inline(always)]
fn any_nan<S: Isa>([a, b, c, d]: Quad<S>) -> bool {
    (a.is_nan() | b.is_nan() | c.is_nan() | d.is_nan()).any_true()
}

impl Pieces {
    #[inline(always)]
    pub(super) fn base<S: Isa>(&self, x: S::f32s) -> S::f32s {
        x.mul_add(self.exponential[0], self.exponential[1])
    }

    /// The line below the boundary, and `curved` elsewhere.
    #[inline(always)]
    pub(super) fn join<S: Isa>(&self, x: S::f32s, curved: S::f32s) -> S::f32s {
        x.simd_lt(self.boundary).select(x.mul_add(self.linear[0], self.linear[1]), curved)
    }

    /// The curve by way of `table`, or NaN where that does not reach.
    #[inline(always)]
    fn tabled<S: Isa>(&self, table: &PowTable, x: S::f32s) -> S::f32s {
        self.join::<S>(x, table.of_plus::<S>(self.base::<S>(x), self.exponential[2]))
    }
}

struct GammaKernel<'a, A, B, const SYMMETRIC: bool> {
    curve: &'a PiecewiseGamma,
    formats: PhantomData<(A, B)>,
}

impl<A: Sample, B: Sample, const SYMMETRIC: bool> GammaKernel<'_, A, B, SYMMETRIC> {
    #[inline(always)]
    fn load<S: Isa>(simd: S, source: Input<'_>) -> Quad<S> {
        let stored = A::load(simd, source);
        let x = if const { A::ONE == 1.0 } { stored } else { four!(i => stored[i] * (1.0 / A::ONE)) };
        if SYMMETRIC { four!(i => x[i].abs()) } else { x }
    }

    #[inline(always)]
    fn store<S: Isa>(&self, simd: S, y: Quad<S>, source: Input<'_>, dest: Output<'_>) {
        let signs = A::load(simd, source);
        B::store_scaled::<S>(
            if SYMMETRIC { four!(i => times_sign_of::<S>(y[i], signs[i] + self.curve.zero)) } else { y },
            dest,
        );
    }

    #[inline(always)]
    fn general_block<S: Isa>(&self, simd: S, source: Input<'_>, dest: Output<'_>) {
        let mut values = Self::load(simd, source);
        self.curve.evaluate(simd, &mut values);
        self.store(simd, values, source, dest);
    }
}

impl<A: Sample, B: Sample, const SYMMETRIC: bool> Kernel for GammaKernel<'_, A, B, SYMMETRIC> {
    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let mut blocks = span.blocks(S::BYTES, [A::BYTES], [B::BYTES]);
        // Local copies cannot alias the destination, and the inner loop makes no call, so its
        // constants stay in registers.
        let pieces = self.curve.pieces;
        let table = if let Power::Tabled(table, _) = self.curve.power { Some(table) } else { None };
        loop {
            let mut missed = None;
            if const { PowTable::exists_on::<S>() }
                && let Some(table) = &table
            {
                for ([source], [dest]) in blocks.by_ref() {
                    let x = Self::load(simd, source);
                    let y = four!(i => pieces.tabled::<S>(table, x[i]));
                    if any_nan::<S>(y) {
                        missed = Some(([source], [dest]));
                        break;
                    }
                    self.store(simd, y, source, dest);
                }
            }
            let Some(([source], [dest])) = missed.or_else(|| blocks.next()) else { return };
            self.general_block(simd, source, dest);
        }
    }
}
