//! The reference for images that are made by passes along rows and columns, a pixel at a time.

use super::Surround;
use crate::cases::geometry::used_values;
use crate::*;
use std::collections::HashMap;
use std::f64::consts::PI;

/// Each phase's weights.
#[derive(Clone)]
pub struct Filter(Vec<Vec<f64>>);

impl Filter {
    pub fn new(scale: f64, half_width: f64, kernel: impl Fn(f64) -> f64, normalised: bool) -> Self {
        let narrowing = scale.abs().min(1.0);
        let taps = ((2.0 * half_width / narrowing + 0.5).floor() as usize).max(1);
        let phases = [(0.5, 64), (0.25, 32), (0.125, 16), (0.0625, 8), (0.03125, 4), (0.015625, 2)]
            .into_iter()
            .find(|&(least, _)| narrowing > least)
            .map_or(1, |found| found.1);
        let weights = |phase: usize| {
            let place = |tap: usize| narrowing * (tap as f64 + 1.0 - taps as f64 / 2.0 - phase as f64 / phases as f64);
            let weights: Vec<f64> = (0..taps).map(|tap| kernel(place(tap))).collect();
            let total = if normalised { weights.iter().sum() } else { 1.0 };
            weights.into_iter().map(|weight| weight / total).collect()
        };
        Self((0..phases).map(weights).collect())
    }

    pub fn lanczos(scale: f64, lobes: f64) -> Self {
        let sinc = |x: f64| if x.abs() < 1e-12 { 1.0 } else { (PI * x).sin() / (PI * x) };
        let kernel = |x: f64| {
            Some(sinc(x) * sinc(x / lobes)).filter(|value| x.abs() < lobes && value.abs() > 1e-12).unwrap_or(0.0)
        };
        Self::new(scale, lobes, kernel, true)
    }
}

pub struct Pass<'a> {
    pub filter: Filter,
    pub vertical: bool,
    pub rounds_down: bool,
    /// For a result's column and row: its position along its line of the image before, and that line.
    pub position: Box<dyn Fn(f64, f64) -> (f64, f64) + 'a>,
    /// The length of those lines.
    pub len: usize,
}

type Pixel = [Expect; 4];

/// Passes, of which the first reads `source`.
pub struct Chain<'a> {
    passes: Vec<Pass<'a>>,
    source: Box<dyn Fn(usize, usize) -> Pixel + 'a>,
    surround: &'a Surround,
    made: HashMap<(usize, usize, usize), Pixel>,
}

/// A pixel of `values`, which are `width` pixels a row.
fn pixel(values: &[f64], channels: usize, index: usize) -> Pixel {
    std::array::from_fn(|channel| values[index * channels + channel % channels].into())
}

impl<'a> Chain<'a> {
    /// `turn` gives the source's pixel for each that the first pass reads.
    pub fn new(
        source: &'a Pixels,
        turn: impl Fn(usize, usize) -> Size + 'a,
        surround: &'a Surround,
        passes: Vec<Pass<'a>>,
    ) -> Self {
        let values = used_values(source);
        let source = Box::new(move |x, y| {
            let (x, y) = turn(x, y);
            pixel(&values, source.format.channels, y * source.width + x)
        });
        Self { passes, source, surround, made: HashMap::new() }
    }

    /// The samples of the destination. With `transposed`, its rows are the last pass's columns.
    pub fn results(mut self, (width, height): Size, transposed: bool) -> Vec<Expect> {
        let (channels, mut results) = (self.surround.colour.format.channels, Vec::new());
        let background = pixel(&used_values(&self.surround.colour), channels, 0);
        for (x, y) in (0..width * height).map(|index| (index % width, index / width)) {
            let (x, y) = if transposed { (y, x) } else { (x, y) };
            results.extend(&self.make(self.passes.len(), x, y, background)[..channels]);
        }
        results
    }

    /// A pixel after so many passes.
    fn get(&mut self, passes: usize, x: usize, y: usize, background: Pixel) -> Pixel {
        if passes == 0 {
            return (self.source)(x, y);
        }
        self.made.get(&(passes, x, y)).copied().unwrap_or_else(|| {
            let made = self.make(passes, x, y, background);
            self.made.insert((passes, x, y), made);
            made
        })
    }

    fn make(&mut self, passes: usize, x: usize, y: usize, background: Pixel) -> Pixel {
        let pass = &self.passes[passes - 1];
        let ((position, line), phases, taps) =
            ((pass.position)(x as f64, y as f64), pass.filter.0.len(), pass.filter.0[0].len());
        let in_phases = (position + 1.0 - taps as f64 / 2.0) * phases as f64 + if pass.rounds_down { 0.0 } else { 0.5 };
        // Just under a phase, either it or the one before will do.
        let [low, high] = [1e-9, 1e-3].map(|allowance| (in_phases + allowance).floor() as i64);
        let (vertical, last, format) = (pass.vertical, pass.len as i64 - 1, self.surround.colour.format);
        let mut sum_at = |place: i64| {
            let (start, phase) = (place.div_euclid(phases as i64), place.rem_euclid(phases as i64) as usize);
            let mut sums = [Sum::default(); 4];
            for tap in 0..taps {
                let (wanted, weight) = (start + tap as i64, self.passes[passes - 1].filter.0[phase][tap]);
                let nearest = wanted.clamp(0, last) as usize;
                let (x, y) = if vertical { (line as usize, nearest) } else { (nearest, line as usize) };
                let is_source = self.surround.extends() || wanted == nearest as i64;
                let pixel = if is_source { self.get(passes - 1, x, y, background) } else { background };
                sums.iter_mut().zip(pixel).take(format.channels).for_each(|(sum, sample)| sum.add(sample, weight));
            }
            sums.map(|sum| sum.stored_as(format.sample))
        };
        let made = sum_at(low);
        if low == high {
            return made;
        }
        let other = sum_at(high);
        std::array::from_fn(|channel| made[channel].or(other[channel]))
    }
}

/// A weighted sum of samples that are each known within a range.
#[derive(Clone, Copy, Default)]
struct Sum {
    middle: f64,
    radius: f64,
    magnitude: f64,
    weight: f64,
    terms: f64,
    /// The sum of the steps between neighbouring samples, and the last sample.
    variation: f64,
    last: Option<f64>,
}

impl Sum {
    fn add(&mut self, sample: Expect, weight: f64) {
        let middle = if sample.nan { f64::NAN } else { (sample.low + sample.high) / 2.0 };
        let radius = if middle.is_finite() { sample.high - middle } else { 0.0 };
        self.variation += self.last.replace(middle).map_or(0.0, |last| (middle - last).abs()) + 2.0 * radius;
        if weight != 0.0 {
            self.middle += weight * middle;
            self.radius += weight.abs() * radius;
            self.magnitude += (weight * middle).abs();
            (self.weight, self.terms) = (self.weight + weight, self.terms + 1.0);
        }
    }

    fn stored_as(self, sample: Sample) -> Expect {
        let float_error = (self.terms.min(256.0) + 2.0) * self.magnitude * f64::from(f32::EPSILON) / 2.0;
        // Each running total of 14-bit weights is within 2^-15, and the last is exact if it is 1.
        let is_whole = (self.weight - 1.0).abs() < 1e-6;
        let unpaired = if is_whole { 0.0 } else { self.last.unwrap_or(0.0).abs() };
        let is_rounded = !sample.is_float() && (self.terms > 1.0 || !is_whole);
        let weight_error = if is_rounded { (self.variation + unpaired) / 32768.0 } else { 0.0 };
        Expect::around(self.middle, self.radius + float_error + weight_error).stored_as(sample)
    }
}
