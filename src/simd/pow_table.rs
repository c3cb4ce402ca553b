//! `powf` with a fixed, moderate exponent, from tables that fit in registers.
//!
//! ```text
//! t   = 2^e · m, and c is the centre of the slice of [1, 2) that holds m
//! r   = m/c − 1, which is small
//! t^γ = 2^(eγ) · c^γ · (1 + r)^γ
//!        table   table   short polynomial
//! ```
//!
//! The first slice has c = 1, which makes 1^γ exact. The tables serve zero and 32 binades of
//! positive bases; other lanes are reported as missed and need [`super::Pow`].

use super::float_table::{gather, permute, permute_pair};
use super::isa::{Isa, Kind};
use fearless_simd::prelude::*;

const BINADES: usize = 32;
/// The tables cover 2^-18 ≤ t < 2^14: everything from a 16-bit sample's step to 10,000 nits.
const LOWEST_BINADE: i32 = -18;
const MAX_SLICES: usize = 32;
const MAX_TERMS: usize = 5;

/// Slices of the mantissa, and terms of the polynomial. Narrower vectors hold fewer slices and make
/// up for it in terms. Levels without a fused multiply-add cannot compute r accurately enough.
const fn shape(kind: Kind) -> Option<(usize, usize)> {
    match kind {
        Kind::Avx512 => Some((32, 3)),
        Kind::Avx2 | Kind::Neon => Some((8, 5)),
        _ => None,
    }
}

#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct PowTable {
    /// 2^(eγ), at the biased exponent modulo `BINADES`.
    binade_power: [f32; BINADES],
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
        let (slices, terms) = shape(super::level::kind())?;
        let gamma = f64::from(gamma);
        // Zero's power is taken to be zero, and 2^(eγ) must be normal.
        if !(gamma > 0.0 && gamma < 6.0) {
            return None;
        }
        let mut table = Self {
            binade_power: [0.0; BINADES],
            inverse_centre: [1.0; MAX_SLICES],
            centre_power: [1.0; MAX_SLICES],
            centre_residual: [0.0; MAX_SLICES],
            series: fit_series(gamma, slices, terms)?,
        };
        for slice in 1..slices {
            let inverse = slices as f32 / (slices as f32 + slice as f32 + 0.5);
            let power = f64::from(inverse).powf(-gamma);
            table.inverse_centre[slice] = inverse;
            table.centre_power[slice] = power as f32;
            table.centre_residual[slice] = (power / f64::from(power as f32) - 1.0) as f32;
        }
        let (step, mut power) = (gamma.exp2(), (f64::from(LOWEST_BINADE) * gamma).exp2());
        for binade in LOWEST_BINADE..LOWEST_BINADE + BINADES as i32 {
            table.binade_power[(binade + 127) as usize % BINADES] = power as f32;
            power *= step;
        }
        Some(table)
    }

    /// Whether `new` can succeed on `S`. As a constant, it keeps dead code out of the other levels.
    pub const fn exists_on<S: Isa>() -> bool {
        shape(S::KIND).is_some()
    }

    /// base^γ + addend, and the lanes in which that is not valid.
    #[inline(always)]
    pub fn of_plus<S: Isa>(&self, base: S::f32s, addend: f32) -> (S::f32s, S::mask32s) {
        let simd = base.token();
        let (slices, terms) = const { if let Some(shape) = shape(S::KIND) { shape } else { (1, 1) } };
        let bits = base.to_bits();
        let slice = bits >> (23 - slices.ilog2());
        let mantissa = S::f32s::from_bits((bits & 0x007F_FFFF) | 1f32.to_bits());

        let r = mantissa.mul_add(look_up::<S>(&self.inverse_centre[..slices], slice), -1.0);
        let mut series = S::f32s::splat(simd, self.series[terms - 1]);
        for &term in self.series[..terms - 1].iter().rev() {
            series = series.mul_add(r, term);
        }
        let excess = series.mul_add(r, look_up::<S>(&self.centre_residual[..slices], slice));
        let centre_power = look_up::<S>(&self.centre_power[..slices], slice);
        let mantissa_power = centre_power.mul_add(excess, centre_power);

        let nonzero = bits.simd_ne(0);
        let binade_power = nonzero.select(look_up::<S>(&self.binade_power, bits >> 23), S::f32s::splat(simd, 0.0));
        let outside = (bits - (((LOWEST_BINADE + 127) as u32) << 23)).simd_ge((BINADES as u32) << 23);
        (binade_power.mul_add(mantissa_power, addend), nonzero & outside)
    }
}

/// The entries at `index` modulo the table's length.
#[inline(always)]
fn look_up<S: Isa>(table: &[f32], index: S::u32s) -> S::f32s {
    let (simd, lanes) = (index.token(), S::f32s::LEN);
    if table.len() == lanes {
        permute::<S>(S::f32s::from_slice(simd, table), index)
    } else if table.len() == 2 * lanes {
        permute_pair::<S>(S::f32s::from_slice(simd, &table[..lanes]), S::f32s::from_slice(simd, &table[lanes..]), index)
    } else {
        gather::<S>(table, index & (table.len() as u32 - 1))
    }
}

/// Interpolates ((1 + r)^γ − 1)/r at Chebyshev nodes over the range of r, if the result stays in bounds.
///
/// In ULP, rounding the two factors and their product costs at most 2. The three roundings on the
/// way to `excess` and the error of the fit must share the last one.
fn fit_series(gamma: f64, slices: usize, terms: usize) -> Option<[f32; MAX_TERMS]> {
    const TAYLOR_TERMS: usize = 12;
    let (lowest, highest) = (-1.0 / (2 * slices + 3) as f64, 1.0 / slices as f64);
    let mut series = [gamma; TAYLOR_TERMS];
    for k in 1..TAYLOR_TERMS {
        series[k] = series[k - 1] * (gamma - k as f64) * (1.0 / (k + 1) as f64);
    }

    let mut node_product = [0.0; MAX_TERMS + 1];
    node_product[0] = 1.0;
    let radius = (highest - lowest) / 2.0;
    for count in 1..=terms {
        let node = lowest + radius * (1.0 + (std::f64::consts::PI * (count as f64 - 0.5) / terms as f64).cos());
        for k in (0..=count).rev() {
            node_product[k] = if k > 0 { node_product[k - 1] } else { 0.0 } - node * node_product[k];
        }
    }

    // The remainder modulo the product of (r − node) is the interpolant, and the quotient its error.
    let mut quotient_bound = 0.0;
    for top in (terms..TAYLOR_TERMS).rev() {
        quotient_bound = quotient_bound * highest + series[top].abs();
        for k in 0..terms {
            series[top - terms + k] -= series[top] * node_product[k];
        }
    }
    let fit_ulps = quotient_bound * 2.0 * (radius / 2.0).powi(terms as i32) * highest * f64::from(1 << 24);
    let rounding_ulps = 3.0 * (1.0 - (1.0 + highest).powf(-gamma));
    (fit_ulps + rounding_ulps < 0.95).then(|| std::array::from_fn(|k| series[k] as f32))
}
