//! Dilation and erosion by a kernel of heights: the extreme of pixel − height, plus the centre's height.

use super::flat::probe_flat;
use super::order::Extreme;
use crate::engine::error::Result;
use crate::engine::image::{BLOCK, write_blocks};
use crate::engine::memory;
use crate::engine::neighbourhood::ring::{self, Widening};
use crate::engine::neighbourhood::{Edge, Filter, Region, Request, Window, Windows};
use crate::simd::Output;
use crate::simd::prelude::*;

/// With `DILATE` the extreme is the greatest, and otherwise the least.
pub fn probe_bytes<const DILATE: bool>(request: Request<'_>, heights: &[u8]) -> Result {
    let [level, unreachable] = if DILATE { [0, u8::MAX] } else { [u8::MAX, 0] };
    let centre = heights[heights.len() / 2];
    if let Some(counts) = flat_taps(heights, (centre == level).then_some(unreachable))? {
        return probe_flat::<Extreme<u8, DILATE>>(request, &counts);
    }
    let heights = &memory::collect(heights.iter().map(|&height| Ok(i16::from(height))))?;
    // Far enough out that no height brings it into range.
    let edge = Edge::Fill([if DILATE { -1000.0 } else { 1000.0 }; 4]);
    Request { edge, ..request }
        .run(|region| ring::run(region, Widening::BYTES_TO_WORDS, &Probe::<i16, DILATE> { region, heights }))
}

pub fn probe_floats<const DILATE: bool>(request: Request<'_>, heights: &[f32]) -> Result {
    // Any other height would round the samples, on the way there and back.
    let (is_level, loser) =
        (heights[heights.len() / 2].to_bits() == 0, if DILATE { f32::NEG_INFINITY } else { f32::INFINITY });
    if let Some(counts) = flat_taps(heights, Some(-loser))?.filter(|_| is_level) {
        return probe_flat::<Extreme<f32, DILATE>>(request, &counts);
    }
    let edge = Edge::Fill([f32::NAN; 4]);
    Request { edge, ..request }
        .run(|region| ring::run(region, Widening::to_floats::<f32>(), &Probe::<f32, DILATE> { region, heights }))
}

/// Which taps have the centre's height, if all the others have the one that is `unreachable`.
fn flat_taps<T: Copy + PartialEq>(heights: &[T], unreachable: Option<T>) -> Result<Option<Vec<bool>>> {
    let centre = heights[heights.len() / 2];
    let is_flat = heights.iter().all(|&height| height == centre || Some(height) == unreachable);
    is_flat.then(|| memory::collect(heights.iter().map(|&height| Ok(height == centre)))).transpose()
}

struct Probe<'a, T, const DILATE: bool> {
    region: &'a Region<'a>,
    heights: &'a [T],
}

impl<const DILATE: bool> Filter for Probe<'_, i16, DILATE> {
    fn combine(&self, windows: &Windows<'_>) {
        dispatch!(simd => for (window, dest) in windows.singly() {
            self.combine_on(simd, window, dest);
        });
    }
}

impl<const DILATE: bool> Probe<'_, i16, DILATE> {
    #[inline(always)]
    fn combine_on<S: Isa>(&self, simd: S, window: Window<'_>, dest: Output<'_>) {
        let (width, pitch, centre) =
            (self.region.kernel.0, 2 * self.region.channels, self.heights[self.heights.len() / 2]);
        write_blocks(
            dest,
            BLOCK,
            #[inline(always)]
            |block, dest| {
                window.prefetch(block * BLOCK, BLOCK);
                let mut extremes = [S::i16s::splat(simd, if DILATE { i16::MIN } else { i16::MAX }); 8];
                let rows = window.rows.column(block * 2 * BLOCK, 2 * BLOCK + (width - 1) * pitch);
                for (index, [row]) in rows.enumerate() {
                    let heights = &self.heights[index * width..][..width];
                    for (samples, &height) in row.windows(2 * BLOCK, pitch, width).zip(heights) {
                        for i in 0..2 * BLOCK / S::BYTES {
                            let touch = samples.vector::<S, S::i16s>(simd, i) - height;
                            extremes[i] = if DILATE { extremes[i].max(touch) } else { extremes[i].min(touch) };
                        }
                    }
                }
                for i in 0..BLOCK / S::BYTES {
                    dest.set_vector::<S, _>(
                        i,
                        pack_i16_to_u8::<S>(extremes[2 * i] + centre, extremes[2 * i + 1] + centre),
                    );
                }
            },
        );
    }
}

impl<const DILATE: bool> Filter for Probe<'_, f32, DILATE> {
    fn combine(&self, windows: &Windows<'_>) {
        dispatch!(simd => for (window, dest) in windows.singly() {
            self.combine_on(simd, window, dest);
        });
    }
}

impl<const DILATE: bool> Probe<'_, f32, DILATE> {
    #[inline(always)]
    fn combine_on<S: Isa>(&self, simd: S, window: Window<'_>, dest: Output<'_>) {
        let (width, pitch, centre) =
            (self.region.kernel.0, 4 * self.region.channels, self.heights[self.heights.len() / 2]);
        write_blocks(
            dest,
            4 * S::BYTES,
            #[inline(always)]
            |block, dest| {
                window.prefetch(block * 4 * S::BYTES, 4 * S::BYTES);
                let mut extremes = [S::f32s::splat(simd, if DILATE { f32::NEG_INFINITY } else { f32::INFINITY }); 4];
                let rows = window.rows.column(block * 4 * S::BYTES, 4 * S::BYTES + (width - 1) * pitch);
                for (index, [row]) in rows.enumerate() {
                    let heights = &self.heights[index * width..][..width];
                    for (samples, &height) in row.windows(4 * S::BYTES, pitch, width).zip(heights) {
                        extremes = four!(i => extreme_of_result::<S, DILATE>(extremes[i], samples.vector::<S, S::f32s>(simd, i) - height));
                    }
                }
                dest.set_vectors::<S, _, 4>(four!(i => extremes[i] + centre));
            },
        );
    }
}
