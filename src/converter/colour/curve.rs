//! Transfer curves, from an encoded value to light.

use crate::engine::error::Result;
use crate::engine::memory::{self, Shared};

#[derive(Clone, PartialEq)]
pub enum Curve {
    Power(Power),
    /// At least two values, at equal steps from 0 to 1.
    Table(Shared<Vec<f32>>),
    /// SMPTE ST 2084.
    Pq,
    /// The scene light of BT.2100's hybrid log-gamma.
    Hlg,
}

/// A line below `boundary`, and (slope·x + intercept)^gamma + offset from there up. Each line is a slope and an intercept.
#[derive(Clone, Copy, PartialEq)]
pub struct Power {
    pub base: [f64; 2],
    pub gamma: f64,
    pub offset: f64,
    pub boundary: f64,
    pub line: [f64; 2],
    /// If the line is flat, the one input that the inverse curve gives for it.
    pub flat_input: f64,
}

/// BT.2408's reference white, in nits. It is 1 in linear light.
const WHITE_NITS: f64 = 203.0;
/// The light of a signal of 1.
pub const PQ_PEAK: f64 = 10_000.0 / WHITE_NITS;
pub const HLG_PEAK: f64 = 1000.0 / WHITE_NITS;
/// The system gamma of a display with that peak.
pub const HLG_GAMMA: f64 = 1.2;
pub const PQ_M: [f64; 2] = [2610.0 / 16384.0, 2523.0 / 32.0];
pub const PQ_C: [f64; 3] = [3424.0 / 4096.0, 2413.0 / 128.0, 2392.0 / 128.0];
pub const HLG_ABC: [f64; 3] = [0.178_832_77, 0.284_668_92, 0.559_910_73];

fn hlg_to_scene(signal: f64) -> f64 {
    let [a, b, c] = HLG_ABC;
    if signal <= 0.5 { signal * signal / 3.0 } else { (((signal - c) / a).exp() + b) / 12.0 }
}

impl Power {
    pub const LINEAR: Self = Self { boundary: f64::INFINITY, line: [1.0, 0.0], ..Self::pure(1.0) };
    pub const SRGB: Self = Self::with_toe(2.4, 0.055, 0.04045, 12.92);
    /// The inverse of the camera's curve.
    pub const BT_709: Self = Self::with_toe(1.0 / 0.45, 0.099, 0.081, 4.5);
    /// What CoreVideo uses in its place.
    pub const VIDEO: Self = Self::with_toe(1.961, 0.0, 0.0558, 16.0);
    pub const SMPTE_240M: Self = Self::with_toe(1.0 / 0.45, 0.1115, 0.0913, 4.0);
    /// From CIE's f, which is (L* + 16)/116.
    pub const CUBE: Self =
        Self { boundary: 6.0 / 29.0, line: [108.0 / 841.0, -108.0 / 841.0 * 4.0 / 29.0], ..Self::pure(3.0) };

    pub const fn pure(gamma: f64) -> Self {
        Self { base: [1.0, 0.0], gamma, offset: 0.0, boundary: 0.0, line: [0.0; 2], flat_input: 0.0 }
    }

    const fn with_toe(gamma: f64, lift: f64, boundary: f64, toe_gain: f64) -> Self {
        Self {
            base: [1.0 / (1.0 + lift), lift / (1.0 + lift)],
            gamma,
            offset: 0.0,
            boundary,
            line: [1.0 / toe_gain, 0.0],
            flat_input: 0.0,
        }
    }

    pub fn at(&self, x: f64) -> f64 {
        if x < self.boundary { self.line[0] * x + self.line[1] } else { self.curved(x) }
    }

    fn curved(&self, x: f64) -> f64 {
        (self.base[0] * x + self.base[1]).max(0.0).powf(self.gamma) + self.offset
    }

    /// The same curve with no negative base, or None unless it is made of numbers and its power rises.
    pub fn checked(self) -> Option<Self> {
        let Self { base: [slope, intercept], gamma, offset, boundary, line, .. } = self;
        let is_modest = |values: &[f64]| values.iter().all(|value| value.abs() < 1e30);
        if boundary == f64::INFINITY {
            return is_modest(&line).then_some(Self { line, ..Self::LINEAR });
        }
        let root = -intercept / slope;
        if !(slope > 0.0 && gamma > 0.0 && is_modest(&[slope, root, gamma, offset]) && !boundary.is_nan()) {
            return None;
        }
        if gamma == 1.0 && (boundary <= 0.0 || line == [slope, intercept + offset]) {
            return Some(Self { line: [slope, intercept + offset], ..Self::LINEAR });
        }
        (boundary < root || is_modest(&line)).then_some(self.flat_below_root())
    }

    /// The same curve, but flat wherever its power would have a negative base.
    pub fn flat_below_root(self) -> Self {
        let root = -self.base[1] / self.base[0];
        if self.boundary < root {
            Self { boundary: root, line: [0.0, self.offset], flat_input: root, ..self }
        } else {
            self
        }
    }

    pub fn inverse(self) -> Option<Self> {
        let Self { base: [slope, intercept], gamma, offset, boundary, line: [rise, start], flat_input } = self;
        let (line, flat_input) =
            if rise == 0.0 { ([0.0, flat_input], start) } else { ([1.0 / rise, -start / rise], 0.0) };
        if boundary == f64::INFINITY {
            return Self { line, ..self }.checked().filter(|_| rise != 0.0);
        }
        let gain = slope.powf(-gamma);
        Self {
            base: [gain, -gain * offset],
            gamma: 1.0 / gamma,
            offset: -intercept / slope,
            boundary: self.curved(boundary),
            line,
            flat_input,
        }
        .checked()
    }
}

impl Curve {
    /// For those with a formula.
    pub fn at(&self, x: f64) -> Option<f64> {
        match self {
            Self::Power(power) => Some(power.at(x)),
            Self::Table(_) => None,
            Self::Pq => {
                let root = x.powf(1.0 / PQ_M[1]);
                Some(PQ_PEAK * ((root - PQ_C[0]).max(0.0) / (PQ_C[1] - PQ_C[2] * root)).powf(1.0 / PQ_M[0]))
            }
            Self::Hlg => Some(hlg_to_scene(x)),
        }
    }

    /// Whether the two curves are within `tolerance` of each other at every 8-bit level.
    pub fn is_near(&self, other: &Self, tolerance: f64) -> bool {
        let light = |curve: &Self, x: f64| {
            let Self::Table(entries) = curve else { return curve.at(x) };
            let place = x * (entries.len() - 1) as f64;
            let [below, above] = [place.floor(), place.ceil()].map(|index| f64::from(entries[index as usize]));
            Some(below + (above - below) * place.fract())
        };
        let agree_at = |x: f64| light(self, x).zip(light(other, x)).is_some_and(|(a, b)| (a - b).abs() <= tolerance);
        (0..=255).all(|level| agree_at(f64::from(level) / 255.0))
    }
}

/// A table with this many steps.
pub fn sampled(steps: usize, mut function: impl FnMut(f64) -> f64) -> Result<Vec<f32>> {
    let mut table = memory::reserved(steps + 1)?;
    table.extend((0..=steps).map(|step| function(step as f64 / steps as f64) as f32));
    Ok(table)
}

/// The inverse of `table`, as a table of the square root of light, which has fine steps near black.
///
/// Black and white are where the curve leaves them, unless it is flat there only by rounding.
pub fn inverse_by_root(table: &[f32]) -> Result<Vec<f32>> {
    let (last, falls) = (table.len() - 1, table[0] > table[table.len() - 1]);
    let (entry, mut step) = (|step: usize| f64::from(table[if falls { last - step } else { step }]), 0);
    sampled(4096, |root| {
        while step + 1 < last && entry(step + 1) <= root * root && entry(step + 1) < entry(last) {
            step += 1;
        }
        let (below, above) = (entry(step), entry(step + 1));
        let fraction =
            if root * root <= below { 0.0 } else { ((root * root - below) / (above - below).max(0.0)).min(1.0) };
        let place = (step as f64 + fraction) / last as f64;
        let place = if root.fract() == 0.0 && (place - root).abs() < 0.02 { root } else { place };
        if falls { 1.0 - place } else { place }
    })
}
