//! A power for bases from 0 to 2 whose error, in absolute terms, is about 1/8192.
//!
//! With t = 2^e · m, t^γ = 2^(eγ) · m^γ: a table, and one polynomial over the whole of 1 ≤ m < 2.

use crate::simd::levels::isa::{Isa, Kind};
use crate::simd::tables::small_table::pick;
use fearless_simd::prelude::*;

/// The biased exponent of the table's first entry. That is 0, and serves all smaller bases too.
const FIRST_BINADE: u32 = 96;
const TERMS: usize = 4;

#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct RoughPow {
    binade_power: [f32; 32],
    /// The same as a product, for AVX2: binade 8a + b has the power `coarse[a]`·`fine[b]`.
    coarse: [f32; 8],
    fine: [f32; 8],
    /// (m^γ − 1)/(m − 1) in powers of m − 1, lowest first.
    series: [f32; TERMS],
}

impl RoughPow {
    /// If `gamma` can be served. A smaller one lifts bases below the table too high, and a larger
    /// one bends too much for the polynomial.
    pub fn new(gamma: f32) -> Option<Self> {
        if !(0.415..=5.0).contains(&gamma) {
            return None;
        }
        let gamma = f64::from(gamma);
        // Chebyshev's extrema include both ends, so neighbouring binades meet and 1^γ is exact.
        let nodes: [f64; TERMS] =
            std::array::from_fn(|k| 0.5 - 0.5 * (std::f64::consts::PI * (k + 1) as f64 / TERMS as f64).cos());
        let mut series = nodes.map(|d| ((1.0 + d).powf(gamma) - 1.0) / d);
        // Newton's divided differences, then from his basis to powers.
        for order in 1..TERMS {
            for k in (order..TERMS).rev() {
                series[k] = (series[k] - series[k - 1]) / (nodes[k] - nodes[k - order]);
            }
        }
        for node in (0..TERMS - 1).rev() {
            for k in node..TERMS - 1 {
                series[k] -= nodes[node] * series[k + 1];
            }
        }
        // Powers too small to matter are 0, which keeps subnormals out of the arithmetic.
        let power = |binade: usize| Some(((binade as f64 - 127.0) * gamma).exp2()).filter(|&power| power > 1e-9);
        let served = |binade: usize| power(binade).filter(|_| binade > FIRST_BINADE as usize).unwrap_or(0.0) as f32;
        Some(Self {
            binade_power: std::array::from_fn(|index| served(FIRST_BINADE as usize + index)),
            coarse: std::array::from_fn(|a| served(64 + 8 * a + 7)),
            fine: std::array::from_fn(|b| ((b as f64 - 7.0) * gamma).exp2() as f32),
            series: series.map(|term| term as f32),
        })
    }

    /// base^γ + addend, for a base from 0 to below 2.
    #[inline(always)]
    pub fn of_plus<S: Isa>(&self, base: S::f32s, addend: f32) -> S::f32s {
        let binade_power = if const { matches!(S::KIND, Kind::Avx2) } {
            let binade = (base.to_bits() >> 23).max(FIRST_BINADE - 1);
            pick::<S, _>(&self.coarse, binade >> 3, 8) * pick::<S, _>(&self.fine, binade & 7, 0)
        } else {
            pick::<S, _>(&self.binade_power, (base.to_bits() >> 23).max(FIRST_BINADE), FIRST_BINADE)
        };
        let d = S::f32s::from_bits((base.to_bits() & 0x007F_FFFF) | 1f32.to_bits()) - 1.0;
        let [a, b, c, top] = self.series;
        binade_power.mul_add(d.mul_add(top, c).mul_add(d, b).mul_add(d, a).mul_add(d, 1.0), addend)
    }
}
