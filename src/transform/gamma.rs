//! Piecewise gamma: a line below a boundary, and a power curve from there up.

use super::lookup;
use crate::error::Result;
use crate::image::{Kernel, Pointwise, Span};
use crate::pixel::Sample;
use crate::simd::prelude::*;
use crate::simd::{Pow, PowTable};
use std::marker::PhantomData;

/// The curve, on the scale where white is 1.
#[derive(Clone, Copy)]
pub struct PiecewiseGamma {
    pieces: Pieces,
    power: Power,
}

/// Everything but the power.
#[derive(Clone, Copy)]
struct Pieces {
    linear: [f32; 2],
    exponential: [f32; 3],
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
        Self { pieces: Pieces { linear, exponential, boundary }, power }
    }

    /// From samples of type `A`, which is not 8-bit, to `B`.
    pub fn apply<A: Sample, B: Sample>(&self, pixels: &Pointwise<'_>) -> Result {
        pixels.apply(&self.kernel::<A, B, false>())
    }

    /// As `apply`, on |x|, with the result negated where x is negative.
    pub fn apply_symmetric<A: Sample>(&self, pixels: &Pointwise<'_>) -> Result {
        pixels.apply(&self.kernel::<A, A, true>())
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
    fn evaluate<S: Isa>(&self, simd: S, mut values: Quad<S>) -> Quad<S> {
        simd.vectorize(
            #[inline(always)]
            || {
                for value in &mut values {
                    *value = self.evaluate_one::<S>(*value);
                }
            },
        );
        values
    }

    #[inline(always)]
    fn evaluate_one<S: Isa>(&self, x: S::f32s) -> S::f32s {
        let (pieces, base) = (&self.pieces, self.pieces.base::<S>(x));
        match &self.power {
            Power::Zero => pieces.finish::<S>(x, S::f32s::splat(x.token(), 1.0)),
            Power::One => pieces.finish::<S>(x, base),
            Power::Two => pieces.finish::<S>(x, base * base),
            Power::Tabled(table, pow) if const { PowTable::exists_on::<S>() } => {
                // Only missed lanes are replaced, so that no pixel depends on its neighbours.
                let (tabled, missed) = pieces.tabled::<S>(table, x);
                if missed.any_true() { missed.select(pieces.finish::<S>(x, pow.of::<S>(base)), tabled) } else { tabled }
            }
            Power::General(pow) | Power::Tabled(_, pow) => pieces.finish::<S>(x, pow.of::<S>(base)),
        }
    }
}

impl Pieces {
    #[inline(always)]
    fn base<S: Isa>(&self, x: S::f32s) -> S::f32s {
        x.mul_add(self.exponential[0], self.exponential[1])
    }

    /// The line below the boundary, and `curved` elsewhere.
    #[inline(always)]
    fn join<S: Isa>(&self, x: S::f32s, curved: S::f32s) -> S::f32s {
        x.simd_lt(self.boundary).select(x.mul_add(self.linear[0], self.linear[1]), curved)
    }

    #[inline(always)]
    fn finish<S: Isa>(&self, x: S::f32s, power: S::f32s) -> S::f32s {
        self.join::<S>(x, power + self.exponential[2])
    }

    /// The curve by way of `table`, and the lanes that it does not serve.
    #[inline(always)]
    fn tabled<S: Isa>(&self, table: &PowTable, x: S::f32s) -> (S::f32s, S::mask32s) {
        let (curved, missed) = table.of_plus::<S>(self.base::<S>(x), self.exponential[2]);
        (self.join::<S>(x, curved), missed & !x.simd_lt(self.boundary))
    }
}

struct GammaKernel<'a, A, B, const SYMMETRIC: bool> {
    curve: &'a PiecewiseGamma,
    formats: PhantomData<(A, B)>,
}

impl<A: Sample, B: Sample, const SYMMETRIC: bool> GammaKernel<'_, A, B, SYMMETRIC> {
    #[inline(always)]
    fn for_each_quad<S: Isa>(simd: S, span: Span<'_>, evaluate: impl Fn(Quad<S>) -> Quad<S>) {
        for ([source], [dest]) in span.blocks(S::BYTES, [A::BYTES], [B::BYTES]) {
            let stored = A::load(simd, source);
            let x = if const { A::ONE == 1.0 } { stored } else { four!(i => stored[i] * (1.0 / A::ONE)) };
            let y = evaluate(if SYMMETRIC { four!(i => x[i].abs()) } else { x });
            B::store_scaled::<S>(if SYMMETRIC { four!(i => times_sign_of::<S>(y[i], x[i])) } else { y }, dest);
        }
    }
}

impl<A: Sample, B: Sample, const SYMMETRIC: bool> Kernel for GammaKernel<'_, A, B, SYMMETRIC> {
    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        if const { PowTable::exists_on::<S>() }
            && let Power::Tabled(table, _) = self.curve.power
        {
            // Local copies cannot alias the destination, so they stay in registers.
            let pieces = self.curve.pieces;
            Self::for_each_quad(
                simd,
                span,
                #[inline(always)]
                |x| {
                    let [a, b, c, d] = four!(i => pieces.tabled::<S>(&table, x[i]));
                    if (a.1 | b.1 | c.1 | d.1).any_true() {
                        std::hint::cold_path();
                        self.curve.evaluate(simd, x)
                    } else {
                        [a.0, b.0, c.0, d.0]
                    }
                },
            );
        } else {
            Self::for_each_quad(
                simd,
                span,
                #[inline(always)]
                |x| self.curve.evaluate(simd, x),
            );
        }
    }
}
