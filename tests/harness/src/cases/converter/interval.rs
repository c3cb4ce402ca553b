//! Interval arithmetic, so that an allowance grows wherever a later step magnifies it.

use crate::Expect;
use std::ops::{Add, Mul};

/// What one operation on floats may be off by, with room for a few.
pub const EPSILON: f64 = 4e-7;

impl Expect {
    pub fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    pub fn widened(self, slack: f64) -> Self {
        self + Self::around(0.0, if slack.is_finite() { slack } else { 0.0 })
    }

    pub fn clamped(self, least: f64, greatest: f64) -> Self {
        self.map(|value| value.clamp(least, greatest))
    }
}

impl Add for Expect {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { low: self.low + other.low, high: self.high + other.high, nan: self.nan || other.nan }
    }
}

impl<T: Into<Self>> Mul<T> for Expect {
    type Output = Self;

    fn mul(self, other: T) -> Self {
        let other: Self = other.into();
        self.map(|value| value * other.low).or(self.map(|value| value * other.high))
    }
}

/// The weighted sum, with `error` times the size of its terms.
pub fn dot(values: &[Expect], weights: &[f64], error: f64) -> Expect {
    let sum = values.iter().zip(weights).fold(Expect::from(0.0), |sum, (&value, &weight)| sum + value * weight);
    sum.widened(error * values.iter().map(|value| value.magnitude()).sum::<f64>())
}
