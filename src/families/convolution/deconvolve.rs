//! Richardson-Lucy deconvolution, in floats, as if on the whole source whatever the region.
//!
//! ```text
//! estimate ← estimate × (first kernel ∗ (observed / (second kernel ∗ estimate)))
//! ```
//!
//! Each iteration looks only a few rows further, so the work is done in bands that stay in the cache. A band has a margin
//! of rows above and below, whose own results are wrong and are dropped.

use super::float::convolve;
use crate::engine::error::{Fault, Result};
use crate::engine::image::{Dest, Kernel, Plane, Pointwise, Span};
use crate::engine::memory::{self, Few};
use crate::engine::neighbourhood::{Edge, Region, Request};
use crate::engine::samples::depth::{Depth, same_values};
use crate::engine::samples::pixel::Sample;
use crate::simd::prelude::*;

/// The bytes of floats in a band's own rows, unless its margins ask for more.
const BAND_BYTES: usize = 1 << 20;
/// A band has at least so many times the rows of one margin.
const MARGINS_IN_BAND: usize = 12;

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
    let ((x, y), (width, height)) = (region.offset, region.dest.dimensions());
    let (source, row_floats) = (region.source, region.source.width().saturating_mul(region.channels));
    let margin = (first.size.1 / 2 + second.size.1 / 2).saturating_mul(iterations as usize).min(source.height());
    let band_rows = (BAND_BYTES / 4).div_ceil(row_floats).max(margin.saturating_mul(MARGINS_IN_BAND)).min(height);
    let len = row_floats.saturating_mul(source.height().min(band_rows.saturating_add(2 * margin)));
    let mut memory = memory::collect((0..4).map(|_| memory::zeroed::<f32>(len)))?;
    for top in (0..height).step_by(band_rows) {
        let dest = region.dest.crop(0..width, top..height.min(top + band_rows));
        let rows = (y + top).saturating_sub(margin)..source.height().min(y + top + dest.height() + margin);
        let (offset, source) = ((x, y + top - rows.start), source.crop(0..source.width(), rows));
        let floats: Few<_, 4> =
            memory.iter_mut().map(|floats| Dest::of(floats, source.dimensions(), 4 * region.channels)).collect();
        let band = Band { source, dest, offset, floats: [0, 1, 2, 3].map(|index| floats[index]) };
        deconvolve_band::<A>(region, band, [first, second], iterations)?;
    }
    // One shared row holds the last row's results.
    (0..height).for_each(|y| region.restore(if region.dest.has_one_row() { height - 1 } else { y }, 0..width));
    Ok(())
}

struct Band<'a> {
    /// With the margins.
    source: Plane<'a>,
    dest: Dest<'a>,
    /// Where `dest` is in `source`.
    offset: (usize, usize),
    /// Scratch of the size of `source`.
    floats: [Dest<'a>; 4],
}

fn deconvolve_band<A: Sample>(
    region: &Region<'_>,
    band: Band<'_>,
    [first, second]: [&PointSpread; 2],
    iterations: u32,
) -> Result {
    let (channels, tiling, [observed, estimate, ratio, blurred]) = (region.channels, region.tiling, band.floats);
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
        samples(&[band.source], copy, &|pixels| same_values::<A, f32>().apply(pixels))?;
    }
    for _ in 0..iterations {
        blur(estimate, second, region.edge)?;
        samples(&[*observed, *blurred], ratio, &|pixels| pixels.apply(&Combine::Quotient))?;
        blur(ratio, first, ratio_edge)?;
        samples(&[*estimate, *blurred], estimate, &|pixels| pixels.apply(&Combine::Product))?;
    }
    let ((x, y), (width, height)) = (band.offset, band.dest.dimensions());
    samples(&[*estimate.crop(x..x + width, y..y + height)], band.dest, &|pixels| same_values::<f32, A>().apply(pixels))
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
