//! Dilation and erosion by a flat element: one whose every tap either counts as it is, or can never win.
//!
//! Each row of the element is a few runs of taps. Layer k of a ring's slot holds the extreme of the 2^k pixels from
//! each place, so a run of any length is the extreme of two windows that overlap.

use super::rectangle::{Order, extreme};
use crate::engine::error::Result;
use crate::engine::image::write_blocks;
use crate::engine::memory;
use crate::engine::neighbourhood::ring::{self, RingFilter, Widening, Window};
use crate::engine::neighbourhood::{Edge, Request};
use crate::simd::Output;
use crate::simd::prelude::*;
use std::marker::PhantomData;

/// The bytes whose extremes are kept in registers together.
const BLOCK_BYTES: usize = 128;
/// A run this short is quicker tap by tap than from a layer that must first be made.
const LONGEST_UNLAYERED: usize = 3;

/// Where a window is: in which row under the kernel, in which layer, and how many bytes along.
struct Tap {
    row: usize,
    layer: usize,
    offset: usize,
}

struct Flat<O> {
    taps: Vec<Tap>,
    layers: usize,
    pixel_bytes: usize,
    order: PhantomData<O>,
}

/// `counts` says which of the kernel's taps count. Samples of `loser` lose to all others.
pub fn probe_flat<O: Order>(request: Request<'_>, counts: &[bool], widening: Widening, loser: f32) -> Result {
    if counts.iter().all(|&counts| counts) {
        return extreme::<O>(request);
    }
    let (width, pixel_bytes, mut taps) = (request.kernel.0, request.source.pixel_bytes(), Vec::new());
    for (row, counts) in counts.chunks(width).enumerate() {
        let mut start = 0;
        for run in counts.chunk_by(|a, b| a == b) {
            let layer = if run.len() > LONGEST_UNLAYERED { run.len().ilog2() as usize } else { 0 };
            let (last, windows) = (run.len() - (1 << layer), if run[0] { run.len().div_ceil(1 << layer) } else { 0 });
            let tap = |window: usize| Tap { row, layer, offset: (start + last.min(window << layer)) * pixel_bytes };
            memory::extend(&mut taps, (0..windows).map(tap))?;
            start += run.len();
        }
    }
    let layers = 1 + taps.iter().map(|tap| tap.layer).fold(0, usize::max);
    let filter = Flat::<O> { taps, layers, pixel_bytes, order: PhantomData };
    Request { edge: Edge::Fill([loser; 4]), ..request }.run(|region| ring::run(region, widening, &filter))
}

impl<O: Order> RingFilter for Flat<O> {
    fn layers(&self) -> usize {
        self.layers
    }

    fn derive(&self, slot: Output<'_>, used: usize) {
        if O::ADMITS_OTHERWISE || self.layers > 1 {
            dispatch!(simd => self.derive_on(simd, slot, used));
        }
    }

    fn combine(&self, window: Window<'_>, dest: Output<'_>) {
        dispatch!(simd => self.combine_on(simd, window, dest));
    }
}

impl<O: Order> Flat<O> {
    #[inline(always)]
    fn derive_on<S: Isa>(&self, simd: S, slot: Output<'_>, used: usize) {
        let (pitch, first) = (slot.len() / self.layers, slot.part(0, used));
        for index in 0..if O::ADMITS_OTHERWISE { used / S::BYTES } else { 0 } {
            first.set_vector::<S, _>(index, O::admit::<S>(first.as_input().vector(simd, index)));
        }
        for layer in 1..self.layers {
            // A window that starts this near the end is in no run, so it may take in the next layer's start.
            let (below, step) = (slot.as_input().at((layer - 1) * pitch), self.pixel_bytes << (layer - 1));
            let (left, right, wider) = (below.part(0, used), below.part(step, used), slot.part(layer * pitch, used));
            for index in 0..used / S::BYTES {
                wider.set_vector::<S, _>(index, O::pick::<S>(left.vector(simd, index), right.vector(simd, index)));
            }
        }
    }

    #[inline(always)]
    fn combine_on<S: Isa>(&self, simd: S, window: Window<'_>, dest: Output<'_>) {
        let pitch = window.rows.first().len() / self.layers;
        write_blocks(
            dest,
            BLOCK_BYTES,
            #[inline(always)]
            |block, dest| {
                window.prefetch(block, BLOCK_BYTES);
                let mut extremes = [S::u32s::splat(simd, O::LOSER).to_bytes(); BLOCK_BYTES / 16];
                for tap in &self.taps {
                    let samples = window
                        .rows
                        .row(tap.row)
                        .part(tap.layer * pitch + tap.offset + block * BLOCK_BYTES, BLOCK_BYTES);
                    for i in 0..BLOCK_BYTES / S::BYTES {
                        extremes[i] = O::pick::<S>(extremes[i], samples.vector(simd, i));
                    }
                }
                for i in 0..BLOCK_BYTES / S::BYTES {
                    dest.set_vector::<S, _>(i, extremes[i]);
                }
            },
        );
    }
}
