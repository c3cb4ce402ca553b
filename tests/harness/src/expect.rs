//! What a reference allows for one sample.

use crate::Sample;
use half::f16;

/// A closed interval of values, perhaps with NaN. It is empty when only NaN will do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Expect {
    pub low: f64,
    pub high: f64,
    pub nan: bool,
}

/// The distance between floats at `value`.
pub fn ulp(value: f64) -> f64 {
    let exponent = ((value.to_bits() >> 52) & 0x7FF).clamp(1023 - 126, 1023 + 127);
    f64::from_bits((exponent - 23) << 52)
}

impl Expect {
    pub const ANYTHING: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY, nan: true };
    const NAN: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY, nan: true };

    pub fn exactly(value: f64) -> Self {
        Self::around(value, 0.0)
    }

    pub fn around(value: f64, slack: f64) -> Self {
        let slack = if value.is_finite() { slack } else { 0.0 };
        if value.is_nan() { Self::NAN } else { Self { low: value - slack, high: value + slack, nan: false } }
    }

    /// A sum of products, added in any order in floats.
    pub fn float_sum(terms: &[f64]) -> Self {
        let magnitude: f64 = terms.iter().map(|term| term.abs()).sum();
        Self::around(terms.iter().sum(), (terms.len() + 2) as f64 * magnitude * f64::from(f32::EPSILON) / 2.0)
    }

    pub fn or(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high), nan: self.nan || other.nan }
    }

    /// Applies a monotonic function.
    pub fn map(self, function: impl Fn(f64) -> f64) -> Self {
        if self.low > self.high {
            return self;
        }
        let ends = Self::exactly(function(self.low)).or(Self::exactly(function(self.high)));
        Self { nan: self.nan || ends.nan, ..ends }
    }

    pub fn to_f32(self) -> Self {
        self.map(|value| f64::from(value as f32))
    }

    /// As a `sample` holds it: integers saturate and round to nearest, a tie either way; NaN is 0.
    pub fn stored_as(self, sample: Sample) -> Self {
        match sample {
            Sample::F32 => self.to_f32(),
            Sample::F16 => self.map(|value| f16::from_f32(value as f32).into()),
            _ => {
                let rounded = self.map(|value| (value - 0.5).ceil()).or(self.map(|value| (value + 0.5).floor()));
                let numbers = Self { nan: false, ..rounded.map(|value| sample.saturate(value)) };
                if self.nan { numbers.or(Self::exactly(0.0)) } else { numbers }
            }
        }
    }

    pub fn allows(self, value: f64) -> bool {
        if value.is_nan() { self.nan } else { self.low <= value && value <= self.high }
    }
}

impl From<f64> for Expect {
    fn from(value: f64) -> Self {
        Self::exactly(value)
    }
}
