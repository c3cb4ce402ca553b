//! Richardson-Lucy deconvolution, in floats, on the whole source whatever the region.
//!
//! ```text
//! estimate ← estimate × (first kernel ∗ (observed / (second kernel ∗ estimate)))
//! ```

use super::float::convolve;
use crate::engine::error::{Fault, Result};
use crate::engine::image::{Dest, Kernel, Plane, Pointwise, Span};
use crate::engine::memory::{self, Few};
use crate::engine::neighbourhood::{Edge, Region, Request};
use crate::engine::samples::depth::{Depth, same_values};
use crate::engine::samples::pixel::Sample;
use crate::simd::prelude::*;

#[derive(Clone)]
pub struct PointSpread {
    pub weights: [Vec<f32>; 1],
    pub size: (usize, usize),
}

pub fn deconvolve<A: Sample>(
    region: &Region<'_>,
    first: &PointSpread,
    second: &PointSpread,
    iterations: u32,
) -> Result {
    let (size, channels, tiling) = (region.source.dimensions(), region.channels, region.tiling);
    let len = size.0.saturating_mul(size.1).saturating_mul(channels);
    let mut memory = memory::collect((0..4).map(|_| memory::zeroed::<f32>(len)))?;
    let images: Few<_, 4> = memory.iter_mut().map(|floats| Dest::of(floats, size, 4 * channels)).collect();
    let [observed, estimate, ratio, blurred] = [0, 1, 2, 3].map(|index| images[index]);

    let samples = |sources: &[Plane<'_>], dest: Dest<'_>, work: &dyn Fn(&Pointwise<'_>) -> Result| {
        let mut sources: Few<_, 4> =
            sources.iter().map(|plane| plane.with_pixel_bytes(plane.pixel_bytes() / channels)).collect();
        work(&Pointwise::new(
            &mut sources,
            &[dest.with_pixel_bytes(dest.pixel_bytes() / channels)],
            Fault::Internal,
            tiling,
        )?)
    };
    let blur = |source: Dest<'_>, spread: &PointSpread, edge: Edge| {
        let request = Request {
            source: *source,
            dest: blurred,
            offset: (0, 0),
            kernel: spread.size,
            edge,
            keep_alpha: false,
            channels,
            tiling,
        };
        request.run(|region| convolve::<f32>(region, &spread.weights, [0.0; 4]))
    };
    // The background is known exactly, so out there the observation equals the estimate.
    let ratio_edge = if let Edge::Fill(_) = region.edge { Edge::Fill([1.0; 4]) } else { region.edge };

    for copy in [observed, estimate] {
        samples(&[region.source], copy, &|pixels| same_values::<A, f32>().apply(pixels))?;
    }
    for _ in 0..iterations {
        blur(estimate, second, region.edge)?;
        samples(&[*observed, *blurred], ratio, &|pixels| pixels.apply(&Combine::Quotient))?;
        blur(ratio, first, ratio_edge)?;
        samples(&[*estimate, *blurred], estimate, &|pixels| pixels.apply(&Combine::Product))?;
    }
    let ((x, y), (width, height)) = (region.offset, region.dest.dimensions());
    samples(&[*estimate.crop(x..x + width, y..y + height)], region.dest, &|pixels| {
        same_values::<f32, A>().apply(pixels)
    })?;
    // One shared row holds the last row's results.
    (0..height).for_each(|y| region.restore(if region.dest.has_one_row() { height - 1 } else { y }, 0..width));
    Ok(())
}

/// Arithmetic between two planes of floats.
enum Combine {
    Product,
    /// Division by zero gives zero.
    Quotient,
}

impl Kernel for Combine {
    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        span.blocks(S::BYTES, [4, 4], [4]).each(
            #[inline(always)]
            |[a, b], [dest]| {
                let (a, b, zero) = (f32::load(simd, a), f32::load(simd, b), S::f32s::splat(simd, 0.0));
                let results = match self {
                    Self::Product => four!(i => a[i] * b[i]),
                    Self::Quotient => four!(i => b[i].simd_eq(0.0).select(zero, a[i] / b[i])),
                };
                f32::store::<S>(results, dest);
            },
        );
    }
}
