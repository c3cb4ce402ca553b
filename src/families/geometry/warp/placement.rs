//! Where the results of a pass lie in the lines that it reads.

use super::phases::Shape;
use std::ops::Range;

/// Positions have this many bits below a phase.
pub const FRACTION_BITS: u32 = 31;
/// In phases. A position that only rounding put below a phase must not snap to the one before.
const ROUNDING_ALLOWANCE: f64 = 1.0 / 4096.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Snap {
    Nearest,
    Down,
}

/// Result x of line y is at `origin + x·step + y·slope`, where a source pixel's centre is at its index.
#[derive(Clone, Copy)]
pub struct Mapping {
    pub origin: f64,
    pub step: f64,
    pub slope: f64,
    pub snap: Snap,
}

pub(super) struct Placement {
    mapping: Mapping,
    inverse_step: f64,
    /// The origin, step and slope of a window's first tap, in fixed point. A result's place is then exact,
    /// however its line is cut up.
    fixed: [i128; 3],
    shift: u32,
    /// From a result's position to past any pixel that it reads.
    reach: f64,
    /// Pixels in a source line.
    len: usize,
}

impl Placement {
    pub fn new(mapping: Mapping, shape: Shape, len: usize) -> Self {
        // Past these, nothing but the first result or line is near any image.
        let limited = |value: f64, bits: i32| value.clamp(-f64::powi(2.0, bits), f64::powi(2.0, bits));
        let (origin, step, slope) =
            (limited(mapping.origin, 80), limited(mapping.step, 40), limited(mapping.slope, 40));
        let (shift, half) = (shape.phase_bits() + FRACTION_BITS, shape.taps() as f64 / 2.0);
        let fixed = |pixels: f64| (pixels * (1u64 << shift) as f64).round() as i128;
        let rounding = (ROUNDING_ALLOWANCE + if mapping.snap == Snap::Nearest { 0.5 } else { 0.0 })
            / f64::from(1 << shape.phase_bits());
        Self {
            mapping: Mapping { origin, step, slope, ..mapping },
            inverse_step: step.recip(),
            fixed: [fixed(origin) + fixed(1.0 - half + rounding), fixed(step), fixed(slope)],
            shift,
            reach: half + 1.5,
            len,
        }
    }

    pub fn step(&self) -> f64 {
        self.mapping.step
    }

    pub fn fixed_step(&self) -> i128 {
        self.fixed[1]
    }

    /// The fixed-point place of a result's first tap.
    #[inline]
    pub fn place(&self, result: usize, line: usize) -> i128 {
        let [origin, step, slope] = self.fixed;
        origin.wrapping_add(step.wrapping_mul(result as i128)).wrapping_add(slope.wrapping_mul(line as i128))
    }

    /// The pixel that a place is in, limited so that sums cannot overflow, and the rest of the place.
    #[inline]
    pub fn split(&self, place: i128) -> (i64, i64) {
        ((place >> self.shift).clamp(-1 << 61, 1 << 61) as i64, place as i64 & ((1 << self.shift) - 1))
    }

    pub fn pixel_in_fixed_point(&self) -> i64 {
        1 << self.shift
    }

    /// Those of `results` that may read the source. The others are wholly before or after it.
    #[inline]
    pub fn touching(&self, results: Range<usize>, line: usize) -> Range<usize> {
        // Signed numbers are converted in one instruction.
        let origin = self.mapping.origin + line as i64 as f64 * self.mapping.slope;
        let [a, b] = [-self.reach, self.len as i64 as f64 + self.reach].map(|end| (end - origin) * self.inverse_step);
        let (low, high) = if a < b { (a, b) } else { (b, a) };
        let start = ((low as i64).max(0) as usize).clamp(results.start, results.end);
        start..(((high + 1.0) as i64).max(0) as usize).clamp(start, results.end)
    }

    /// The most that `reads` gives for so many results and lines.
    pub fn most_read(&self, results: usize, lines: usize) -> usize {
        let Mapping { step, slope, .. } = self.mapping;
        let spread = (results - 1) as f64 * step.abs() + (lines - 1) as f64 * slope.abs();
        self.len.min((spread + 2.0 * self.reach + 3.0) as usize)
    }

    /// The source pixels that some results of some lines read: at least the nearest one.
    pub fn reads(&self, results: Range<usize>, lines: Range<usize>) -> Range<usize> {
        let Mapping { origin, step, slope, .. } = self.mapping;
        let ends = |range: &Range<usize>, step: f64| {
            let (first, last) = (range.start as f64 * step, (range.end - 1) as f64 * step);
            (first.min(last), first.max(last))
        };
        let (along, across) = (ends(&results, step), ends(&lines, slope));
        let start = ((origin + along.0 + across.0 - self.reach) as usize).min(self.len - 1);
        let end = (origin + along.1 + across.1 + self.reach + 1.0) as usize;
        start..end.clamp(start + 1, self.len.min(start + self.most_read(results.len(), lines.len())))
    }
}
