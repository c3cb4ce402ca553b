//! Brings shared chroma to every pixel and back, in rows of words or of floats.
//!
//! Every filter here has weights in quarters, so each is `mean(own, mean(a, b))` of three samples. The ends of a
//! row and of an image repeat.

use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use bytemuck::Pod;

/// Bytes before a row of scratch, of which the last sample repeats the row's first.
pub const MARGIN: usize = 64;

pub trait Lane: Pod {
    const BYTES: usize = size_of::<Self>();

    fn mean<S: Isa>(a: S::u8s, b: S::u8s) -> S::u8s;

    #[inline(always)]
    fn filter<S: Isa>(own: S::u8s, a: S::u8s, b: S::u8s) -> S::u8s {
        Self::mean::<S>(own, Self::mean::<S>(a, b))
    }
}

impl Lane for u16 {
    #[inline(always)]
    fn mean<S: Isa>(a: S::u8s, b: S::u8s) -> S::u8s {
        mean_up::<S>(a.bitcast(), b.bitcast()).to_bytes()
    }
}

impl Lane for f32 {
    #[inline(always)]
    fn mean<S: Isa>(a: S::u8s, b: S::u8s) -> S::u8s {
        ((a.bitcast::<S::f32s>() + b.bitcast::<S::f32s>()) * 0.5).to_bytes()
    }
}

/// Where a sample of chroma is among the two pixels that share it, across or down.
#[derive(Clone, Copy, PartialEq)]
pub enum Site {
    First,
    Middle,
    Second,
}

/// The rows of pixels whose filter gives this row of chroma, in an image whose last row is `last`.
pub fn rows_of_pixels(chroma_row: usize, site: Site, last: usize) -> [usize; 3] {
    let top = 2 * chroma_row;
    let rows = match site {
        Site::First => [top, top.saturating_sub(1), top + 1],
        Site::Middle => [top, top + 1, top + 1],
        Site::Second => [top + 1, top, top + 2],
    };
    rows.map(|row| row.min(last))
}

/// The rows of chroma whose filter gives row `y` of pixels. The second is the first or the third.
pub fn rows_of_chroma(y: usize, site: Site) -> [usize; 3] {
    let (own, is_top) = (y / 2, y.is_multiple_of(2));
    let other = if is_top { own.saturating_sub(1) } else { own + 1 };
    match site {
        Site::Middle => [own, own, other],
        _ if is_top == (site == Site::First) => [own; 3],
        _ => [own, other, other],
    }
}

/// Repeats the first of `count` samples of `line`, which follow its margin, once before them, and the last `after` times.
#[inline(always)]
pub fn repeat_ends<L: Lane>(line: Output<'_>, count: usize, after: usize) {
    let (first, samples) = (MARGIN / L::BYTES, line.as_input());
    line.set(first - 1, samples.get::<L>(first));
    let last: L = samples.get(first + count - 1);
    (first + count..first + count + after).for_each(|at| line.set(at, last));
}

/// Fills `to`, which is whole vectors, with the filter of three rows.
#[inline(always)]
pub fn filter_rows<S: Isa, L: Lane>(simd: S, rows: [Input<'_>; 3], to: Output<'_>) {
    let [own, a, b, _] = four!(i => rows[i % 3].part(0, to.len()));
    for index in 0..to.len() / S::BYTES {
        to.set_vector::<S, _>(
            index,
            L::filter::<S>(own.vector(simd, index), a.vector(simd, index), b.vector(simd, index)),
        );
    }
}

/// Fills `to` with two samples for each of `line` from `first` on. With no `site`, both are that sample.
#[inline(always)]
pub fn double<S: Isa, L: Lane>(simd: S, line: Input<'_>, first: usize, site: Option<Site>, to: Output<'_>) {
    let (shared, count) = (line.at(MARGIN + first * L::BYTES - L::BYTES), to.len() / (2 * S::BYTES));
    for (index, window) in shared.windows(S::BYTES + 2 * L::BYTES, S::BYTES, count).enumerate() {
        let [before, own, after, _] = four!(i => window.at(L::BYTES * (i % 3)).vector::<S, S::u8s>(simd, 0));
        let [even, odd] = match site {
            None => [own; 2],
            Some(Site::First) => [own, L::mean::<S>(own, after)],
            Some(_) => [L::filter::<S>(own, own, before), L::filter::<S>(own, own, after)],
        };
        let pair = to.vectors::<S>(index, 2);
        if const { L::BYTES == 2 } {
            store_channels::<S, 2, 2>([even, odd, odd, odd], pair);
        } else {
            store_channels::<S, 4, 2>([even, odd, odd, odd], pair);
        }
    }
}

/// The pixels of `line` from `first` on, in the windows that `halved` takes.
#[inline(always)]
pub fn windows_to_halve<S: Isa, L: Lane>(
    line: Input<'_>,
    first: usize,
    count: usize,
) -> impl Iterator<Item = Input<'_>> {
    line.at(MARGIN + first * L::BYTES - L::BYTES).windows(2 * S::BYTES + 2 * L::BYTES, 2 * S::BYTES, count)
}

/// A vector of shared chroma, from two vectors of pixels that have one more at each end.
#[inline(always)]
pub fn halved<S: Isa, L: Lane>(simd: S, window: Input<'_>, site: Site) -> S::u8s {
    let [own, after] = [window.at(L::BYTES), window.at(2 * L::BYTES)];
    let [first, second, ..] = four!(i => {
        let after: S::u8s = after.vector(simd, i % 2);
        let beside = if site == Site::First { L::mean::<S>(window.vector(simd, i % 2), after) } else { after };
        L::mean::<S>(own.vector(simd, i % 2), beside)
    });
    if const { L::BYTES == 2 } { deinterleave::<S, 2>(first, second).0 } else { deinterleave::<S, 4>(first, second).0 }
}
