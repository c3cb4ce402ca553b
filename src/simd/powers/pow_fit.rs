//! The arithmetic that fills a [`crate::simd::PowTable`]. Every call does it, so none of it calls libm.

use std::f64::consts::{LN_2, LOG2_E};

pub const MAX_SLICES: usize = 16;
pub const MAX_TERMS: usize = 5;

/// The one or two binades below 2, each cut into equal slices.
pub struct Slices {
    pub count: usize,
    pub binades: usize,
    pub inverse_centre: [f32; MAX_SLICES],
    /// The centre is what the rounded inverse makes it.
    pub log2_centre: [f64; MAX_SLICES],
    /// The greatest |m/c − 1|.
    pub radius: f64,
}

impl Slices {
    pub const fn new(count: usize, binades: usize) -> Self {
        let per_binade = count / binades;
        let radius = 1.0 / (2 * per_binade + 1) as f64;
        let (mut slices, mut slice) =
            (Self { count, binades, inverse_centre: [1.0; _], log2_centre: [0.0; _], radius }, 0);
        while slice < count {
            let binade = if slice < count - per_binade { 0.5 } else { 1.0 };
            let inverse = (1.0 / (binade * (1.0 + ((slice % per_binade) as f64 + 0.5) / per_binade as f64))) as f32;
            (slices.inverse_centre[slice], slices.log2_centre[slice]) = (inverse, -log2(inverse as f64));
            slice += 1;
        }
        slices
    }
}

/// For values from ½ to 2, by the series of atanh.
const fn log2(value: f64) -> f64 {
    let s = (value - 1.0) / (value + 1.0);
    let (mut sum, mut power) = (0.0, 41.0);
    while power > 0.0 {
        (sum, power) = (sum * s * s + 1.0 / power, power - 2.0);
    }
    2.0 * LOG2_E * s * sum
}

/// Replaces each value, which is within ±1000, by 2 to that power, to within 10^-12 of it.
pub fn exp2_each(values: &mut [f64]) {
    /// Adding this leaves the nearest integer, with the exponent's bias, in the low bits.
    const ROUNDER: f64 = ((3u64 << 51) + 1023) as f64;
    const SERIES: [f64; 12] = {
        let (mut series, mut k) = ([1.0; 12], 1);
        while k < series.len() {
            (series[k], k) = (series[k - 1] * LN_2 / k as f64, k + 1);
        }
        series
    };
    for value in values {
        let rounded = *value + ROUNDER;
        let fraction = *value - (rounded - ROUNDER);
        // Two chains, since one would leave the multipliers waiting.
        let (mut even, mut odd) = (0.0, 0.0);
        for [even_term, odd_term] in SERIES.as_chunks().0.iter().rev() {
            (even, odd) = (even * (fraction * fraction) + even_term, odd * (fraction * fraction) + odd_term);
        }
        *value = (even + odd * fraction) * f64::from_bits(rounded.to_bits() << 52);
    }
}

/// Interpolates ((1 + r)^γ − 1)/r at Chebyshev nodes over |r| ≤ radius, if the power stays within 3 ULP.
///
/// Rounding the table's two factors and their product costs at most 2 ULP. The roundings on the way
/// to (1 + r)^γ − 1 and the error of the fit must share the last one.
pub fn fit_series(gamma: f64, radius: f64, terms: usize) -> Option<[f32; MAX_TERMS]> {
    const TAYLOR_TERMS: usize = 12;
    let mut series = [gamma; TAYLOR_TERMS];
    for k in 1..TAYLOR_TERMS {
        series[k] = series[k - 1] * ((gamma - k as f64) * (1.0 / (k + 1) as f64));
    }
    let at = |r: f64| series.iter().rfold(0.0, |sum, term| sum * r + term);
    let (below, above) = (at(-radius), at(radius));

    // The remainder modulo Chebyshev's polynomial is the interpolant, and the quotient its error.
    // The count of terms is odd, so a node is at 0 and the first term stays γ, which needs no rounding.
    let square = radius * radius;
    let (chebyshev, peak) = match terms {
        3 => ([0.0, -0.75 * square, 0.0, 0.0], radius * square / 4.0),
        _ => ([0.0, 0.3125 * square * square, 0.0, -1.25 * square], radius * square * square / 16.0),
    };
    let mut quotient_bound = 0.0;
    for top in (terms..TAYLOR_TERMS).rev() {
        quotient_bound = quotient_bound * radius + series[top].abs();
        for k in (1..terms).step_by(2) {
            series[top - terms + k] -= series[top] * chebyshev[k];
        }
    }

    // The second term is rounded once as it is stored and once as it is summed; a third rounding
    // stands for all the later ones.
    let inner_error = 3.0 * radius * half_ulp(series[1].abs() + 2.0 * radius * series[2].abs());
    let series_error = quotient_bound * peak + half_ulp(below.max(above)) + inner_error;
    let least_power = 1.0 - radius * below;
    let excess_error = (half_ulp(radius * below) / least_power).max(half_ulp(radius * above));
    let error = gamma * half_ulp(radius) / (1.0 - radius) + series_error * radius / least_power + excess_error;
    (error < 0.98 * half_ulp(1.0)).then(|| std::array::from_fn(|k| series[k] as f32))
}

/// The most that rounding to `f32` changes a number no greater than `magnitude`.
fn half_ulp(magnitude: f64) -> f64 {
    f64::from_bits(magnitude.to_bits() & f64::INFINITY.to_bits()) * f64::from(f32::EPSILON / 2.0)
}
