//! Dilation and erosion by a flat element: one whose every tap either counts as it is, or can never win.
//!
//! Each row of the element is a few runs of taps. Layer k of a ring's slot holds the extreme of the 2^k pixels from
//! each place, so a run of any length is the extreme of two windows that overlap.

use super::order::Order;
use super::rectangle::extreme;
use crate::engine::error::Result;
use crate::engine::memory;
use crate::engine::neighbourhood::ring::{self, Widening};
use crate::engine::neighbourhood::{Edge, Filter, Request, Window, Windows, direct};
use crate::simd::prelude::*;
use crate::simd::{Output, Spots};
use std::marker::PhantomData;

/// The bytes whose extremes are kept in registers together.
const BLOCK_BYTES: usize = 128;
/// A run this short is quicker tap by tap than from a layer that must first be made.
const LONGEST_UNLAYERED: usize = 3;

/// Where a window is: in which row under the kernel, and how many bytes into that row's slot.
type Tap = [usize; 2];

/// Two rows of results are made together, as most taps of one are also taps of the other.
struct Flat<O> {
    shared: Spots,
    /// Of the upper row alone, and of the lower.
    own: [Spots; 2],
    layers: usize,
    pixel_bytes: usize,
    order: PhantomData<O>,
}

/// `counts` says which of the kernel's taps count.
pub fn probe_flat<O: Order>(request: Request<'_>, counts: &[bool]) -> Result {
    if counts.iter().all(|&counts| counts) {
        return extreme::<O>(request);
    }
    let widening = Widening::unchanged(O::BYTES);
    Request { edge: Edge::Fill([O::LOSING_VALUE; 4]), ..request }.run(|region| {
        let (pixel_bytes, layer_bytes) = (region.source.pixel_bytes(), ring::layer_bytes(region, widening));
        let taps = taps(counts, region.kernel.0, pixel_bytes, layer_bytes)?;
        let layers = 1 + taps.iter().map(|[_, at]| at / layer_bytes).fold(0, usize::max);
        let [shared, upper, lower] = share(&taps)?.map(Spots::new);
        let filter = Flat::<O> { shared, own: [upper, lower], layers, pixel_bytes, order: PhantomData };
        if filter.prepares() { ring::run(region, widening, &filter) } else { direct::run(region, widening, &filter) }
    })
}

/// The windows that cover the runs of an element `width` wide, in order.
fn taps(counts: &[bool], width: usize, pixel_bytes: usize, layer_bytes: usize) -> Result<Vec<Tap>> {
    let mut taps = memory::reserved(counts.len() / width * LONGEST_UNLAYERED)?;
    for (row, counts) in counts.chunks(width).enumerate() {
        let mut start = 0;
        for run in counts.chunk_by(|a, b| a == b) {
            let layer = if run.len() > LONGEST_UNLAYERED { run.len().ilog2() as usize } else { 0 };
            let (last, windows) = (run.len() - (1 << layer), if run[0] { run.len().div_ceil(1 << layer) } else { 0 });
            let tap = |window: usize| [row, layer * layer_bytes + (start + last.min(window << layer)) * pixel_bytes];
            memory::extend(&mut taps, (0..windows).map(tap))?;
            start += run.len();
        }
    }
    taps.sort_unstable();
    Ok(taps)
}

/// The taps that a row of results shares with the row below, those that it does not, and the other taps of the row below.
fn share(taps: &[Tap]) -> Result<[Vec<Tap>; 3]> {
    let list = || memory::reserved(taps.len());
    let [mut shared, mut upper, mut lower] = [list()?, list()?, list()?];
    for &[row, at] in taps {
        let has = |row: usize| taps.binary_search(&[row, at]).is_ok();
        if has(row.wrapping_sub(1)) { &mut shared } else { &mut upper }.push([row, at]);
        lower.extend((!has(row + 1)).then_some([row + 1, at]));
    }
    Ok([shared, upper, lower])
}

impl<O: Order> Filter for Flat<O> {
    fn layers(&self) -> usize {
        self.layers
    }

    fn prepare(&self, slot: Output<'_>, used: usize) {
        if self.prepares() {
            dispatch!(simd => self.prepare_on(simd, slot, used));
        }
    }

    fn block_bytes(&self) -> usize {
        BLOCK_BYTES
    }

    fn combine(&self, windows: &Windows<'_>) {
        dispatch!(simd => for (window, dests) in windows.in_pairs() {
            self.combine_on(simd, window, dests);
        });
    }
}

impl<O: Order> Flat<O> {
    fn prepares(&self) -> bool {
        self.layers > 1 || !O::SKIPS_STRANGERS
    }

    #[inline(always)]
    fn prepare_on<S: Isa>(&self, simd: S, slot: Output<'_>, used: usize) {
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
    fn combine_on<S: Isa>(&self, simd: S, window: Window<'_>, dests: [Output<'_>; 2]) {
        for at in window.blocks(BLOCK_BYTES) {
            window.prefetch(at, BLOCK_BYTES);
            let losers = [S::u32s::splat(simd, O::LOSER).to_bytes(); BLOCK_BYTES / 16];
            let shared = Self::pick_among::<S>(losers, &self.shared, window, at);
            for row in [1, 0] {
                let (winners, dest) =
                    (Self::pick_among::<S>(shared, &self.own[row], window, at), dests[row].part(at, BLOCK_BYTES));
                for i in 0..BLOCK_BYTES / S::BYTES {
                    dest.set_vector::<S, _>(i, if O::SKIPS_STRANGERS { O::admit::<S>(winners[i]) } else { winners[i] });
                }
            }
        }
    }

    #[inline(always)]
    fn pick_among<S: Isa>(mut winners: Block<S>, taps: &Spots, window: Window<'_>, at: usize) -> Block<S> {
        for samples in taps.windows(window.rows, at, BLOCK_BYTES) {
            for i in 0..BLOCK_BYTES / S::BYTES {
                winners[i] = O::pick::<S>(samples.vector(winners[0].token(), i), winners[i]);
            }
        }
        winners
    }
}

type Block<S> = [<S as Simd>::u8s; BLOCK_BYTES / 16];
