//! `powf` with a fixed, moderate exponent, from tables that fit in registers.
//!
//! ```text
//! t   = 2^e · m with ½ < m ≤ 1, and c is the centre of the slice of that range which holds m
//! r   = m/c − 1, which is small
//! t^γ = 2^(eγ) · c^γ · (1 + r)^γ
//!        table   table   short polynomial
//! ```
//!
//! The last slice has c = 1, which makes 1^γ exact. The tables serve zero and a range of positive
//! bases. Other lanes come out as NaN, and need [`super::Pow`].

use super::float_table::{gather, permute, permute_pair};
use super::isa::{Isa, Kind};
use fearless_simd::prelude::*;
use std::ops::RangeInclusive;

const MAX_SLICES: usize = 32;
const MAX_TERMS: usize = 4;
const MANTISSA: u32 = 0x007F_FFFF;
/// The values of e that AVX-512 keeps in two registers, with one NaN: from below a 16-bit
/// sample's step to above 10,000 nits.
const BINADES_IN_REGISTERS: RangeInclusive<i32> = -16..=14;
/// The values of e that other levels serve, from a table in memory.
const BINADES_IN_MEMORY: RangeInclusive<i32> = -40..=23;

/// Slices of the mantissa, and terms of the polynomial. Narrower vectors hold fewer slices and make
/// up for it in terms. Levels without a fused multiply-add cannot compute r accurately enough.
const fn shape(kind: Kind) -> Option<(usize, usize)> {
    match kind {
        Kind::Avx512 => Some((32, 3)),
        Kind::Avx2 | Kind::Neon => Some((8, 4)),
        _ => None,
    }
}

#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct PowTable {
    /// 2^(eγ) at the biased e, zero's power at 0, and NaN elsewhere.
    binade_power: [f32; 256],
    inverse_centre: [f32; MAX_SLICES],
    centre_power: [f32; MAX_SLICES],
    /// The relative error of `centre_power`, which the polynomial adds back.
    centre_residual: [f32; MAX_SLICES],
    /// ((1 + r)^γ − 1)/r, lowest term first.
    series: [f32; MAX_TERMS],
}

impl PowTable {
    /// Tables for the level in use, if it has them and they keep `gamma` within 3 ULP.
    pub fn new(gamma: f32) -> Option<Self> {
        let kind = super::level::kind();
        let (slices, terms) = shape(kind)?;
        let gamma = f64::from(gamma);
        // Zero's power is taken to be zero, and the series must converge quickly.
        if !(gamma > 0.0 && gamma < 8.0) {
            return None;
        }
        let mut table = Self {
            binade_power: [f32::NAN; 256],
            inverse_centre: [1.0; MAX_SLICES],
            centre_power: [1.0; MAX_SLICES],
            centre_residual: [0.0; MAX_SLICES],
            series: fit_series(gamma, slices, terms)?,
        };
        for slice in 0..slices - 1 {
            let inverse = 2.0 * slices as f32 / (slices as f32 + slice as f32 + 0.5);
            let power = f64::from(inverse).powf(-gamma);
            table.inverse_centre[slice] = inverse;
            table.centre_power[slice] = power as f32;
            table.centre_residual[slice] = (power / f64::from(power as f32) - 1.0) as f32;
        }
        table.binade_power[0] = 0.0;
        let binades = if kind == Kind::Avx512 { BINADES_IN_REGISTERS } else { BINADES_IN_MEMORY };
        let (step, mut power) = (gamma.exp2(), (f64::from(*binades.start()) * gamma).exp2());
        for binade in binades {
            // The result must be far from subnormal and from overflow.
            if (1e-30..1e30).contains(&power) {
                table.binade_power[(binade + 127) as usize] = power as f32;
            }
            power *= step;
        }
        Some(table)
    }

    /// Whether `new` can succeed on `S`. As a constant, it keeps dead code out of the other levels.
    pub const fn exists_on<S: Isa>() -> bool {
        shape(S::KIND).is_some()
    }

    /// base^γ + addend, or NaN where the tables do not reach.
    #[inline(always)]
    pub fn of_plus<S: Isa>(&self, base: S::f32s, addend: f32) -> S::f32s {
        let simd = base.token();
        let (slices, terms) = const { if let Some(shape) = shape(S::KIND) { shape } else { (1, 1) } };
        // Adding `MANTISSA` rounds the exponent up, and parts zero from the subnormals.
        let (bits, binade_power) = if const { matches!(S::KIND, Kind::Avx512) } {
            let first = (*BINADES_IN_REGISTERS.start() + 127) as u32;
            let bits = base.to_bits() + MANTISSA.wrapping_sub(first << 23);
            let power = look_up::<S>(&self.binade_power[first as usize..][..32], (bits >> 23).min(31));
            (bits, base.to_bits().simd_ne(0).select(power, S::f32s::splat(simd, 0.0)))
        } else {
            let bits = base.to_bits().min(f32::INFINITY.to_bits()) + MANTISSA;
            (bits, gather::<S>(&self.binade_power, bits >> 23))
        };
        let slice = bits >> (23 - slices.ilog2());
        let mantissa = S::f32s::from_bits((bits & MANTISSA) + (0.5f32.to_bits() + 1));

        let r = mantissa.mul_add(look_up::<S>(&self.inverse_centre[..slices], slice), -1.0);
        let mut series = S::f32s::splat(simd, self.series[terms - 1]);
        for &term in self.series[..terms - 1].iter().rev() {
            series = series.mul_add(r, term);
        }
        let excess = series.mul_add(r, look_up::<S>(&self.centre_residual[..slices], slice));
        let centre_power = look_up::<S>(&self.centre_power[..slices], slice);
        binade_power.mul_add(centre_power.mul_add(excess, centre_power), addend)
    }
}

/// The entries at `index` modulo the length of a table of one or two vectors.
#[inline(always)]
fn look_up<S: Isa>(table: &[f32], index: S::u32s) -> S::f32s {
    let (simd, lanes) = (index.token(), S::f32s::LEN);
    if table.len() == lanes {
        permute::<S>(S::f32s::from_slice(simd, table), index)
    } else {
        permute_pair::<S>(S::f32s::from_slice(simd, &table[..lanes]), S::f32s::from_slice(simd, &table[lanes..]), index)
    }
}

/// Interpolates ((1 + r)^γ − 1)/r at Chebyshev nodes over |r| ≤ ½/slices, if the result stays in bounds.
///
/// In ULP, rounding the two factors and their product costs at most 2. The three roundings on the
/// way to `excess` and the error of the fit must share the last one.
fn fit_series(gamma: f64, slices: usize, terms: usize) -> Option<[f32; MAX_TERMS]> {
    const TAYLOR_TERMS: usize = 12;
    let radius = 0.5 / slices as f64;
    let mut series = [gamma; TAYLOR_TERMS];
    for k in 1..TAYLOR_TERMS {
        series[k] = series[k - 1] * (gamma - k as f64) * (1.0 / (k + 1) as f64);
    }

    let mut node_product = [0.0; MAX_TERMS + 1];
    node_product[0] = 1.0;
    for count in 1..=terms {
        let node = radius * (std::f64::consts::PI * (count as f64 - 0.5) / terms as f64).cos();
        for k in (0..=count).rev() {
            node_product[k] = if k > 0 { node_product[k - 1] } else { 0.0 } - node * node_product[k];
        }
    }

    // The remainder modulo the product of (r − node) is the interpolant, and the quotient its error.
    let mut quotient_bound = 0.0;
    for top in (terms..TAYLOR_TERMS).rev() {
        quotient_bound = quotient_bound * radius + series[top].abs();
        for k in 0..terms {
            series[top - terms + k] -= series[top] * node_product[k];
        }
    }
    let fit_ulps = quotient_bound * 2.0 * (radius / 2.0).powi(terms as i32) * radius * f64::from(1 << 24);
    let rounding_ulps = 3.0 * ((1.0 - radius).powf(-gamma) - 1.0);
    (fit_ulps + rounding_ulps < 0.95).then(|| std::array::from_fn(|k| series[k] as f32))
}
