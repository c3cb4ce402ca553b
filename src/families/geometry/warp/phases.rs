//! A resampling filter: its weights at each of the phases that positions snap to.

use crate::engine::error::{Fault, Result};
use crate::engine::memory;
use crate::families::geometry::lanczos::{Filter, LANES, Step, gains};
use crate::simd::{Input, Output};
use bytemuck::{Pod, Zeroable};

const MOST_TAPS: u32 = 1 << 23;
/// There are 2^6 phases a pixel, and half as many each time that the scale is halved.
const PHASE_BITS: u32 = 6;
/// Tells a filter from other memory.
const TAG: u32 = u32::from_ne_bytes(*b"Taps");

/// All of a filter but its weights, which follow it in the caller's memory.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Shape {
    pub scale: f64,
    /// In source pixels, from the centre to either end.
    reach: f64,
    tag: u32,
    taps: u32,
    phase_bits: u32,
    unused: u32,
}

impl Shape {
    /// For a kernel that is defined from −`half_width` to `half_width`.
    pub fn new(scale: f64, half_width: f64) -> Result<Self> {
        Fault::Parameter.unless(
            scale.is_finite() && scale != 0.0,
            "scale",
            scale as f32,
            "must be finite and not 0",
        )?;
        Fault::Parameter.unless(half_width > 0.0, "kernelWidth", half_width as f32, "must be above 0")?;
        let narrowing = scale.abs().min(1.0);
        let (reach, rule) = (half_width / narrowing, "the filter must have at most 2^23 taps");
        Fault::Parameter.unless(2.0 * reach <= MOST_TAPS.into(), "scale", scale as f32, rule)?;
        let phase_bits =
            (0..PHASE_BITS).take_while(|&bit| narrowing > 1.0 / f64::from(1 << (PHASE_BITS - bit))).count() as u32;
        Ok(Self { scale, reach, tag: TAG, taps: ((2.0 * reach + 0.5) as u32).max(1), phase_bits, unused: 0 })
    }

    /// The shape at the start of a stored filter.
    pub fn from_bytes(bytes: [u8; size_of::<Self>()]) -> Result<Self> {
        let shape: Self = bytemuck::cast(bytes);
        let is_ours = shape.tag == TAG && (1..=MOST_TAPS).contains(&shape.taps) && shape.phase_bits <= PHASE_BITS;
        Fault::Parameter.unless(is_ours, "filter", shape.tag, "must be a resampling filter")?;
        Ok(shape)
    }

    pub fn taps(self) -> usize {
        self.taps as usize
    }

    pub fn phase_bits(self) -> u32 {
        self.phase_bits
    }

    pub fn extent(self) -> usize {
        // A scale such as 1/3 may have been rounded up to a float.
        (self.reach * (1.0 + f64::from(f32::EPSILON))) as usize
    }

    pub fn weight_count(self) -> usize {
        self.taps() << self.phase_bits
    }

    pub fn stored_bytes(self) -> usize {
        size_of::<Self>() + 4 * self.weight_count()
    }

    /// Where the kernel is sampled for a phase's first tap, and how far on for each other.
    fn places(self, phase: usize) -> (f64, f64) {
        let (narrowing, fraction) = (self.scale.abs().min(1.0), phase as f64 / f64::from(1 << self.phase_bits));
        (narrowing * (1.0 - f64::from(self.taps) / 2.0 - fraction), narrowing)
    }
}

pub struct Phases {
    pub shape: Shape,
    /// Phase by phase.
    pub weights: Vec<f32>,
}

impl Phases {
    /// Each phase's weights add up to 1.
    pub fn lanczos(filter: Filter, scale: f64) -> Result<Self> {
        let shape = Shape::new(scale, filter.lobes())?;
        let (mut weights, mut windows) = (memory::reserved(shape.weight_count())?, memory::zeroed(shape.taps())?);
        let (step, phases) = (Step::new(filter, shape.places(0).1), 1 << shape.phase_bits);
        for first in (0..phases).step_by(LANES) {
            filter.sample_several(std::array::from_fn(|lane| shape.places(first + lane).0), step, &mut windows);
            for (lane, gain) in gains(&windows).into_iter().enumerate().take(phases) {
                // The kernel's zeros must be exact, so that whole pixels are copied.
                let window = windows.iter().map(|weights| weights[lane]);
                weights.extend(window.map(|weight| if weight.abs() < 1e-12 { 0.0 } else { (weight * gain) as f32 }));
            }
        }
        Ok(Self { shape, weights })
    }

    /// `kernel` gets the places of one phase's taps, and writes their weights.
    pub fn of_kernel(shape: Shape, kernel: impl Fn(&[f32], &mut [f32])) -> Result<Self> {
        let (mut weights, mut places) = (memory::zeroed(shape.weight_count())?, memory::zeroed::<f32>(shape.taps())?);
        for (phase, weights) in weights.chunks_mut(shape.taps()).enumerate() {
            let (first, step) = shape.places(phase);
            places.iter_mut().enumerate().for_each(|(tap, place)| *place = (first + tap as f64 * step) as f32);
            kernel(&places, weights);
        }
        Ok(Self { shape, weights })
    }

    /// From the `stored_bytes` that `store` wrote.
    pub fn load(shape: Shape, stored: Input<'_>) -> Result<Self> {
        let mut weights = memory::zeroed(shape.weight_count())?;
        Output::of(&mut weights).copy_from(stored.at(size_of::<Shape>()));
        Ok(Self { shape, weights })
    }

    pub fn store(&self, stored: Output<'_>) {
        stored.set(0, self.shape);
        stored.part(size_of::<Shape>(), 4 * self.weights.len()).copy_from(Input::of(&self.weights));
    }
}
