//! Lanczos weights along one axis. They know nothing of pixels or of the loops that apply them.

use crate::engine::error::Result;
use crate::engine::memory;
use crate::engine::resampling::Weights;
use crate::simd::prelude::dispatch;
use std::array::from_fn;
use std::f64::consts::PI;
use std::hint::select_unpredictable;
use std::ops::Range;

#[derive(Clone, Copy)]
pub enum Filter {
    Lanczos3,
    Lanczos5,
}

impl Filter {
    pub fn lobes(self) -> f64 {
        match self {
            Self::Lanczos3 => 3.0,
            Self::Lanczos5 => 5.0,
        }
    }

    /// The filter at `first`, and at each `step` after it.
    pub(super) fn sample(self, first: f64, step: Step, values: &mut [f64]) {
        self.sample_lanes([first], step, values.as_chunks_mut().0);
    }

    /// As `sample`, from several places at once, since each value waits on the one before.
    pub(super) fn sample_several(self, first: [f64; LANES], step: Step, values: &mut [[f64; LANES]]) {
        dispatch!(_simd => self.sample_lanes(first, step, values));
    }

    /// One sine serves all of a lane: the angle advances by rotation, and sin(a·θ) is a polynomial in sin θ.
    #[inline(always)]
    fn sample_lanes<const N: usize>(self, first: [f64; N], step: Step, values: &mut [[f64; N]]) {
        let (lobes, mut sines, mut cosines) = (self.lobes(), [0.0; N], [0.0; N]);
        for lane in 0..N {
            (sines[lane], cosines[lane]) = (PI * first[lane] / lobes).sin_cos();
        }
        for (index, values) in values.iter_mut().enumerate() {
            let offset = f64::from(index as i32) * step.size;
            for lane in 0..N {
                let (sin, cos) = (sines[lane], cosines[lane]);
                let (x, square) = (first[lane] + offset, sin * sin);
                let multiple = match self {
                    Self::Lanczos3 => 3.0 - 4.0 * square,
                    Self::Lanczos5 => 5.0 + square * (16.0 * square - 20.0),
                };
                let value = lobes / (PI * PI) * multiple * square / (x * x);
                // Rounding must not let a sample at the very end in, as it might be NaN.
                let value = select_unpredictable(x.abs() < lobes - 1e-9, value, 0.0);
                values[lane] = select_unpredictable(x.abs() < 1e-5, 1.0, value);
                (sines[lane], cosines[lane]) = (sin * step.cos + cos * step.sin, cos * step.cos - sin * step.sin);
            }
        }
    }
}

/// Sets of weights that are computed together.
pub(super) const LANES: usize = 4;

/// The factor that makes each lane of `values` add up to 1.
pub(super) fn gains(values: &[[f64; LANES]]) -> [f64; LANES] {
    values.iter().fold([-0.0; LANES], |sums, values| from_fn(|lane| sums[lane] + values[lane])).map(|sum| 1.0 / sum)
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    size: f64,
    sin: f64,
    cos: f64,
}

impl Step {
    pub(super) fn new(filter: Filter, size: f64) -> Self {
        let (sin, cos) = (PI * size / filter.lobes()).sin_cos();
        Self { size, sin, cos }
    }
}

/// The scaling of one axis, with the centres aligned and the edges extended. The filter is widened when shrinking.
#[derive(Clone, Copy)]
pub struct Axis {
    filter: Filter,
    pub from: usize,
    pub to: usize,
    /// In source samples: from one result to the next, and from a result to the filter's end.
    ratio: f64,
    reach: f64,
    step: Step,
}

impl Axis {
    pub fn new(filter: Filter, from: usize, to: usize) -> Self {
        let ratio = from as f64 / to as f64;
        let (reach, size) = (filter.lobes() * ratio.max(1.0), 1.0 / ratio.max(1.0));
        Self { filter, from, to, ratio, reach, step: Step::new(filter, size) }
    }

    /// The most samples under the filter, with those past the edges.
    pub fn window_len(&self) -> usize {
        if self.from == self.to { 1 } else { (2.0 * self.reach).ceil() as usize }
    }

    /// The most source samples in a result.
    pub fn taps(&self) -> usize {
        self.window_len().min(self.from)
    }

    fn centre(&self, result: usize) -> f64 {
        (result as f64 + 0.5) * self.ratio - 0.5
    }

    /// The samples under the filter for `result`, with those past the edges.
    fn window(&self, result: usize) -> Range<isize> {
        let centre = self.centre(result);
        // Without SSE4, `floor` and `ceil` are calls.
        let floor = |value: f64| value as isize - isize::from((value as isize as f64) > value);
        floor(centre - self.reach) + 1..-floor(-(centre + self.reach))
    }

    /// The filter of `result` on the samples from `first` on.
    fn sample(&self, result: usize, first: isize, values: &mut [f64]) {
        self.filter.sample(self.place(result, first), self.step, values);
    }

    /// Where `sample` is in the filter of `result`.
    fn place(&self, result: usize, sample: isize) -> f64 {
        (sample as f64 - self.centre(result)) * self.step.size
    }

    /// The source samples in `result`.
    pub fn span(&self, result: usize) -> Range<usize> {
        let window = self.window(result);
        window.start.max(0) as usize..self.from.min(window.end as usize)
    }

    /// The weights in `result` of the samples from `first` on, which must be in its span. They are not
    /// normalised, so their sum is returned. This needs no memory, however wide the filter is.
    pub fn weigh(&self, result: usize, first: usize, weights: &mut [f32]) -> f64 {
        let mut piece = [0.0; 256];
        let mut each_piece = |samples: Range<isize>, take: &mut dyn FnMut(usize, &[f64])| {
            for start in samples.clone().step_by(piece.len()) {
                let piece = &mut piece[..256.min((samples.end - start) as usize)];
                self.sample(result, start, piece);
                take((start - samples.start) as usize, piece);
            }
        };
        let (window, len, end) = (self.window(result), self.from as isize, (first + weights.len()) as isize);
        each_piece(first as isize..end, &mut |at, piece| {
            weights[at..].iter_mut().zip(piece).for_each(|(weight, &value)| *weight = value as f32);
        });
        for (is_edge, outside, edge) in
            [(first == 0, window.start..0, 0), (end == len, len..window.end, weights.len() - 1)]
        {
            if is_edge {
                let mut weight = f64::from(weights[edge]);
                each_piece(outside, &mut |_, piece| weight += piece.iter().sum::<f64>());
                weights[edge] = weight as f32;
            }
        }
        weights.iter().map(|&weight| f64::from(weight)).sum()
    }
}

impl Weights<f32> {
    /// The weights of some `results`, each of which add up to one.
    pub fn scaling(axis: &Axis, results: Range<usize>) -> Result<Self> {
        let (from, to, taps, count) = (axis.from, axis.to, axis.taps(), results.len());
        if from == to {
            return Ok(Self {
                taps,
                starts: memory::collect(results.map(Ok))?,
                values: memory::collect((0..count).map(|_| Ok(1.0)))?,
            });
        }
        let mut weights = Self { taps, starts: memory::reserved(count)?, values: memory::reserved(count * taps)? };
        let mut windows: Vec<[f64; LANES]> = memory::zeroed(axis.window_len())?;
        // The results that `windows` is for, and each one's first sample and gain.
        let (mut sampled, mut firsts, mut factors) = (0..0, [0; LANES], [0.0; LANES]);
        // Results a period apart have the same phase, so away from the edges they have the same weights.
        let (period, advance) = (to / gcd(from, to), from / gcd(from, to));
        let mut is_plain: Vec<bool> = memory::reserved(count)?;
        for (index, result) in results.enumerate() {
            let earlier = index
                .checked_sub(period)
                .filter(|&earlier| is_plain[earlier] && weights.starts[earlier] + advance + taps <= from);
            if let Some(earlier) = earlier {
                weights.starts.push(weights.starts[earlier] + advance);
                weights.values.extend_from_within(earlier * taps..(earlier + 1) * taps);
                is_plain.push(true);
                continue;
            }
            if !sampled.contains(&result) {
                (sampled, firsts) = (result..result + LANES, from_fn(|lane| axis.window(result + lane).start));
                axis.filter.sample_several(
                    from_fn(|lane| axis.place(result + lane, firsts[lane])),
                    axis.step,
                    &mut windows,
                );
                factors = gains(&windows);
            }
            let lane = (result - sampled.start) % LANES;
            let start = firsts[lane].clamp(0, (from - taps) as isize);
            is_plain.push(start == firsts[lane] && taps == windows.len());
            weights.push(start as usize, (&mut windows, lane), factors[lane], firsts[lane], from);
        }
        Ok(weights)
    }

    /// Adds a result whose weights from sample `first` on are one lane of `windows`, times `gain`. Those outside go to the edges.
    fn push(
        &mut self,
        start: usize,
        (windows, lane): (&mut [[f64; LANES]], usize),
        gain: f64,
        first: isize,
        len: usize,
    ) {
        let inside = (-first).max(0) as usize..windows.len().min((len as isize - first) as usize);
        let total = |part: &[[f64; LANES]]| part.iter().map(|weights| weights[lane]).sum::<f64>();
        windows[inside.start][lane] += total(&windows[..inside.start]);
        windows[inside.end - 1][lane] += total(&windows[inside.end..]);
        let end = self.values.len() + self.taps;
        self.values.resize(self.values.len() + (first + inside.start as isize) as usize - start, 0.0);
        self.values.extend(windows[inside].iter().map(|weights| (weights[lane] * gain) as f32));
        self.values.resize(end, 0.0);
        self.starts.push(start);
    }
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}
