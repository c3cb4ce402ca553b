//! `powf` with a fixed exponent, for any base and any exponent.
//!
//! ```text
//! |t| = 2^e · m, with m between √½ and √2
//! y   = γ·e + γ·log2(m)       in f64, since y reaches 150 and its error is the result's
//! y   = n + f, with |f| ≤ ½   read from the bits of y as fixed point
//! t^γ = 2^f · 2^n             in f32; the scaling is integer work, as subnormals are slow in floats
//! ```

use crate::simd::prelude::*;
use std::f32::consts::{FRAC_1_SQRT_2, LN_2};
use std::f64::consts::LOG2_E;

/// Adding this leaves a double's fraction in its low 32 bits and its integer part in the high 32.
const FIXED_POINT: f64 = (3 << 19) as f64;
/// (2^f − 1)/f on |f| ≤ ½, interpolated at six Chebyshev nodes, highest term first.
const EXP2_SERIES: [f32; 6] = [0.00015453163, 0.0013390863, 0.009618083, 0.05550357, 0.2402265, LN_2];
/// From here up, every base but ±1 overflows or underflows. It is even, as infinity counts in `powf`.
const SATURATING_EXPONENT: f32 = 1e30;

#[derive(Clone, Copy)]
pub struct Pow {
    gamma: f64,
    /// γ·log2(m)/s as a series in s², where s = (m − 1)/(m + 1), highest term first.
    log_series: [f64; 6],
    negative_base: NegativeBase,
}

#[derive(Clone, Copy, PartialEq)]
enum NegativeBase {
    Positive,
    Negative,
    Nan,
}

impl Pow {
    /// `gamma` must not be zero, whose power is a constant.
    pub fn new(gamma: f32) -> Self {
        let gamma = f64::from(gamma.clamp(-SATURATING_EXPONENT, SATURATING_EXPONENT));
        let negative_base = match gamma as i32 {
            // From here up, every float is even.
            _ if gamma.abs() >= f64::from(1 << 24) => NegativeBase::Positive,
            whole if f64::from(whole) == gamma && whole % 2 == 0 => NegativeBase::Positive,
            whole if f64::from(whole) == gamma => NegativeBase::Negative,
            _ => NegativeBase::Nan,
        };
        let log_series = [11.0, 9.0, 7.0, 5.0, 3.0, 1.0].map(|power| 2.0 * LOG2_E / power * gamma);
        Self { gamma, log_series, negative_base }
    }

    /// Each step is taken for all four vectors before the next, because the chain is so long.
    #[inline(always)]
    pub fn of<S: Isa>(&self, base: Quad<S>) -> Quad<S> {
        let simd = base[0].token();
        let nan = S::f32s::splat(simd, f32::NAN);
        if self.gamma.is_nan() {
            return four!(i => base[i].simd_eq(1.0).select(base[i], nan));
        }
        let parts = four!(i => split::<S>(base[i].abs()));
        let (e, m) = (four!(i => parts[i].0.widen()), four!(i => parts[i].1.widen()));
        let low = self.log2::<S>(four!(i => e[i].0), four!(i => m[i].0));
        let high = self.log2::<S>(four!(i => e[i].1), four!(i => m[i].1));
        let words = four!(i => low[i].deinterleave(high[i]));
        let power = exp2::<S>(four!(i => words[i].1), four!(i => words[i].0));
        let power = match self.negative_base {
            NegativeBase::Positive => power,
            NegativeBase::Negative => four!(i => times_sign_of::<S>(power[i], base[i])),
            NegativeBase::Nan => {
                four!(i => (base[i].simd_lt(0.0) & base[i].simd_gt(f32::NEG_INFINITY)).select(nan, power[i]))
            }
        };
        four!(i => base[i].is_nan().select(nan, power[i]))
    }

    /// γ·log2(2^e · m) + ½ + `FIXED_POINT`, as pairs of fraction and integer words.
    #[inline(always)]
    fn log2<S: Isa>(&self, e: [S::f64s; 4], m: [S::f64s; 4]) -> [S::i32s; 4] {
        let s = four!(i => (m[i] - 1.0) / (m[i] + 1.0));
        let square = four!(i => s[i] * s[i]);
        let mut series = [S::f64s::splat(m[0].token(), self.log_series[0]); 4];
        for &term in &self.log_series[1..] {
            series = four!(i => series[i].mul_add(square[i], term));
        }
        four!(i => series[i].mul_add(s[i], e[i].mul_add(self.gamma, FIXED_POINT + 0.5)).bitcast())
    }
}

/// The exponent and mantissa of a magnitude. Zero and infinity get infinite exponents.
#[inline(always)]
fn split<S: Isa>(magnitude: S::f32s) -> (S::f32s, S::f32s) {
    let simd = magnitude.token();
    let bits: S::i32s = magnitude.bitcast();
    // A subnormal is its bits, read as an integer, times 2^-149.
    let normalized: S::i32s = bits.to_float::<S::f32s>().bitcast();
    let bits = bits.simd_lt(1 << 23).select(normalized - (149 << 23), bits);
    let exponent = (bits - FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let mantissa: S::f32s = (bits - (exponent << 23)).bitcast();
    let exponent = magnitude.simd_eq(0.0).select(S::f32s::splat(simd, f32::NEG_INFINITY), exponent.to_float());
    (magnitude.simd_eq(f32::INFINITY).select(magnitude, exponent), mantissa)
}

/// 2^y from the two words of `Pow::log2`.
#[inline(always)]
fn exp2<S: Isa>(whole: [S::i32s; 4], fraction: [S::i32s; 4]) -> Quad<S> {
    const ZERO_WORD: i32 = (FIXED_POINT.to_bits() >> 32) as i32;
    let f = four!(i => (fraction[i] ^ i32::MIN).to_float::<S::f32s>() * (1.0 / 4_294_967_296.0));
    let mut series = [S::f32s::splat(f[0].token(), EXP2_SERIES[0]); 4];
    for &term in &EXP2_SERIES[1..] {
        series = four!(i => series[i].mul_add(f[i], term));
    }
    // The high word is in y's order even where y is too large for the fixed point to hold.
    four!(i => scale::<S>(series[i].mul_add(f[i], 1.0), whole[i].max(ZERO_WORD - 200).min(ZERO_WORD + 129) - ZERO_WORD))
}

/// value · 2^n, for a value near 1 and n from −200 to 129.
#[inline(always)]
fn scale<S: Isa>(value: S::f32s, n: S::i32s) -> S::f32s {
    let scaled: S::i32s = value.bitcast::<S::i32s>() + (n << 23);
    let normal = scaled.cast_unsigned().min(f32::INFINITY.to_bits()).cast_signed();
    let subnormal = round_to_i32::<S>((scaled + (149 << 23)).bitcast());
    (n.simd_lt(0) & scaled.simd_lt(1 << 23)).select(subnormal, normal).bitcast()
}
