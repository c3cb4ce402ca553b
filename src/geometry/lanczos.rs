//! Lanczos weights along one axis. They know nothing of pixels or of the loops that apply them.

use crate::error::Result;
use crate::memory;
use crate::weighted::Weights;
use std::f64::consts::PI;

#[derive(Clone, Copy)]
pub enum Filter {
    Lanczos3,
    Lanczos5,
}

impl Filter {
    fn lobes(self) -> f64 {
        match self {
            Self::Lanczos3 => 3.0,
            Self::Lanczos5 => 5.0,
        }
    }

    /// The filter at `first`, and at each `step` after it.
    ///
    /// One sine serves all: the angle advances by rotation, and sin(a·θ) is a polynomial in sin θ.
    fn sample(self, first: f64, step: Step, values: &mut [f64]) {
        let lobes = self.lobes();
        let (mut sin, mut cos) = (PI * first / lobes).sin_cos();
        for (index, value) in values.iter_mut().enumerate() {
            let (x, square) = (first + f64::from(index as i32) * step.size, sin * sin);
            let multiple = match self {
                Self::Lanczos3 => 3.0 - 4.0 * square,
                Self::Lanczos5 => 5.0 + square * (16.0 * square - 20.0),
            };
            *value = match x.abs() {
                ..1e-5 => 1.0,
                distance if distance < lobes => lobes / (PI * PI) * multiple * square / (x * x),
                _ => 0.0,
            };
            (sin, cos) = (sin * step.cos + cos * step.sin, cos * step.cos - sin * step.sin);
        }
    }
}

#[derive(Clone, Copy)]
struct Step {
    size: f64,
    sin: f64,
    cos: f64,
}

impl Weights<f32> {
    /// Scales `from` samples to `to`, with the centres aligned and the edges extended. The filter is
    /// widened when shrinking, and each result's weights add up to one.
    pub fn scaling(filter: Filter, from: usize, to: usize) -> Result<Self> {
        if from == to {
            return Ok(Self {
                taps: 1,
                starts: memory::collect((0..to).map(Ok))?,
                values: memory::collect((0..to).map(|_| Ok(1.0)))?,
            });
        }
        let ratio = from as f64 / to as f64;
        let (reach, size) = (filter.lobes() * ratio.max(1.0), 1.0 / ratio.max(1.0));
        let (sin, cos) = (PI * size / filter.lobes()).sin_cos();
        let unclipped = (2.0 * reach).ceil() as usize;
        let taps = unclipped.min(from);
        if unclipped > i32::MAX as usize {
            return Err(memory::out_of_memory(unclipped));
        }
        let mut weights =
            Self { taps, starts: memory::reserved(to)?, values: memory::reserved(to.saturating_mul(taps))? };
        let mut window: Vec<f64> = memory::zeroed(unclipped)?;
        // Results a period apart have the same phase, so away from the edges they have the same weights.
        let (period, advance) = (to / gcd(from, to), from / gcd(from, to));
        let mut is_plain: Vec<bool> = memory::reserved(to)?;
        for result in 0..to {
            let earlier = result
                .checked_sub(period)
                .filter(|&earlier| is_plain[earlier] && weights.starts[earlier] + advance + taps <= from);
            if let Some(earlier) = earlier {
                weights.starts.push(weights.starts[earlier] + advance);
                weights.values.extend_from_within(earlier * taps..(earlier + 1) * taps);
                is_plain.push(true);
                continue;
            }
            let centre = (result as f64 + 0.5) * ratio - 0.5;
            let first = (centre - reach).floor() as isize + 1;
            filter.sample((first as f64 - centre) * size, Step { size, sin, cos }, &mut window);
            let start = first.clamp(0, (from - taps) as isize);
            weights.push(start as usize, &mut window, first, from);
            is_plain.push(start == first && taps == unclipped);
        }
        Ok(weights)
    }

    /// Adds a result whose weights from sample `first` on are `window`. Those outside go to the edges.
    fn push(&mut self, start: usize, window: &mut [f64], first: isize, len: usize) {
        let gain = 1.0 / window.iter().sum::<f64>();
        let inside = (-first).max(0) as usize..window.len().min((len as isize - first) as usize);
        window[inside.start] += window[..inside.start].iter().sum::<f64>();
        window[inside.end - 1] += window[inside.end..].iter().sum::<f64>();
        let end = self.values.len() + self.taps;
        self.values.resize(self.values.len() + (first + inside.start as isize) as usize - start, 0.0);
        self.values.extend(window[inside].iter().map(|&weight| (weight * gain) as f32));
        self.values.resize(end, 0.0);
        self.starts.push(start);
    }
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}
