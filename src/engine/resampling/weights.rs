//! Each result's weights, as floats or in 16 bits.

use super::column_sums::Taps;
use crate::engine::error::Result;
use crate::engine::memory;
use crate::simd::prelude::four;
use std::ops::Range;

/// For each result, the same number of weights, on consecutive samples.
pub struct Weights<T> {
    pub taps: usize,
    pub starts: Vec<usize>,
    pub values: Vec<T>,
}

impl<T> Weights<T> {
    #[inline(always)]
    pub fn of(&self, result: usize) -> &[T] {
        &self.values[result * self.taps..][..self.taps]
    }

    /// Whether each result starts at the same sample as the one before, or at the next.
    pub fn skips_no_sample(&self) -> bool {
        self.starts.is_sorted_by(|&a, &b| b.wrapping_sub(a) <= 1)
    }

    /// Counts samples from the first that has a weight, and returns those that have.
    pub fn crop_source(&mut self) -> Range<usize> {
        let used = self.starts[0]..self.starts[self.starts.len() - 1] + self.taps;
        self.starts.iter_mut().for_each(|start| *start -= used.start);
        used
    }
}

pub struct FixedWeights {
    pub weights: Weights<[i16; 2]>,
    pub fraction_bits: u32,
    /// The greatest sum of one result's rounding errors.
    pub error: f64,
}

impl Weights<f32> {
    pub fn copied(&self) -> Result<Self> {
        Ok(Self { taps: self.taps, starts: memory::copied(&self.starts)?, values: memory::copied(&self.values)? })
    }

    /// A result's first sample and its weights, without the zeros that pad them. Those would spread NaN.
    #[inline]
    pub fn unpadded(&self, result: usize) -> (usize, &[f32]) {
        let weights = self.of(result);
        let first = weights.iter().position(|&weight| weight != 0.0).unwrap_or(0);
        let last = weights.iter().rposition(|&weight| weight != 0.0).unwrap_or(0);
        (self.starts[result] + first, &weights[first..=last])
    }

    /// Four results' weights, on rows that count from the first result's start. Results past the last have none.
    pub fn taps_from(&self, first: usize) -> [Taps<'_>; 4] {
        let top = self.starts[first];
        four!(i => {
            let (start, weights) = if first + i < self.starts.len() { self.unpadded(first + i) } else { (top, &[][..]) };
            Taps { first_row: start - top, weights, start: [0.0; 4] }
        })
    }

    /// Pairs of weights that start at even samples. `starts` then counts in pairs.
    pub fn fixed_on_even_samples(&self) -> Result<FixedWeights> {
        let mut fixed = self.fixed_point(|result| self.starts[result] & !1)?;
        fixed.weights.starts.iter_mut().for_each(|start| *start /= 2);
        Ok(fixed)
    }

    /// Pairs of weights, where each group of `results` results has one start.
    pub fn fixed_in_groups(&self, results: usize) -> Result<FixedWeights> {
        self.fixed_point(|result| self.starts[result - result % results])
    }

    /// Zeros lead from `new_start` to each result's own start. The weights must be between −2 and 2.
    fn fixed_point(&self, new_start: impl Fn(usize) -> usize) -> Result<FixedWeights> {
        let fraction_bits =
            if self.values.iter().fold(true, |small, weight| small & (weight.abs() < 0.999)) { 15 } else { 14 };
        let starts = memory::collect((0..self.starts.len()).map(|result| Ok(new_start(result))))?;
        let leads = || self.starts.iter().zip(&starts).map(|(own, new)| own - new);
        let (one, pairs) = (f64::from(1 << fraction_bits), (self.taps + leads().max().unwrap_or(0)).div_ceil(2));
        let mut values: Vec<[i16; 2]> = memory::zeroed(starts.len() * pairs)?;
        let mut worst: f64 = 0.0;
        for ((fixed, exact), lead) in values.chunks_mut(pairs).zip(self.values.chunks(self.taps)).zip(leads()) {
            // Rounding the running total, not each weight, keeps a sum of one exact.
            let (mut total, mut rounded, mut error) = (0.0, 0, 0.0);
            for (fixed, &exact) in fixed.as_flattened_mut()[lead..].iter_mut().zip(exact) {
                total += f64::from(exact) * one;
                let next = (total + (3u64 << 51) as f64).to_bits() as i32;
                *fixed = (next - rounded) as i16;
                error += (f64::from(next - rounded) - f64::from(exact) * one).abs();
                rounded = next;
            }
            worst = worst.max(error / one);
        }
        Ok(FixedWeights { weights: Weights { taps: pairs, starts, values }, fraction_bits, error: worst })
    }
}
