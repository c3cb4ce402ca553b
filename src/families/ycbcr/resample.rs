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

/// The rows of chroma that give a row of pixels, and the far one's weight.
#[derive(Clone, Copy, PartialEq)]
pub struct ChromaRows {
    pub near: usize,
    pub far: usize,
    pub far_quarters: u16,
}

impl ChromaRows {
    pub fn only(row: usize) -> Self {
        Self { near: row, far: row, far_quarters: 0 }
    }

    /// For row `y` of pixels, where two rows share their chroma.
    pub fn of(y: usize, site: Site) -> Self {
        let (near, is_top) = (y / 2, y.is_multiple_of(2));
        let far = if is_top { near.saturating_sub(1) } else { near + 1 };
        match site {
            Site::Middle => Self { near, far, far_quarters: 1 },
            _ if is_top == (site == Site::First) => Self::only(near),
            _ => Self { near, far, far_quarters: 2 },
        }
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

/// The even and the odd pixels' chroma, for a vector of shared samples that has one more at each end.
#[inline(always)]
pub fn doubled<S: Isa, L: Lane>(simd: S, window: Input<'_>, site: Option<Site>) -> [S::u8s; 2] {
    let [before, own, after, _] = four!(i => window.at(L::BYTES * (i % 3)).vector::<S, S::u8s>(simd, 0));
    match site {
        None => [own; 2],
        Some(Site::First) => [own, L::mean::<S>(own, after)],
        Some(_) => [L::filter::<S>(own, own, before), L::filter::<S>(own, own, after)],
    }
}

/// `count` windows for `doubled`, from sample `first` of `line`.
#[inline(always)]
pub fn windows_to_double<S: Isa, L: Lane>(
    line: Input<'_>,
    first: usize,
    count: usize,
) -> impl Iterator<Item = Input<'_>> {
    line.at(MARGIN + first * L::BYTES - L::BYTES).windows(S::BYTES + 2 * L::BYTES, S::BYTES, count)
}

/// Fills `to` with two samples for each of `line` from `first` on. With no `site`, both are that sample.
#[inline(always)]
pub fn double<S: Isa, L: Lane>(simd: S, line: Input<'_>, first: usize, site: Option<Site>, to: Output<'_>) {
    for (index, window) in windows_to_double::<S, L>(line, first, to.len() / (2 * S::BYTES)).enumerate() {
        let ([even, odd], pair) = (doubled::<S, L>(simd, window, site), to.block(index, 2 * S::BYTES));
        if const { L::BYTES == 2 } {
            store_channels::<S, 2, 2>([even, odd, odd, odd], pair);
        } else {
            store_channels::<S, 4, 2>([even, odd, odd, odd], pair);
        }
    }
}

/// Fills `to`, which is whole blocks, with the filter of three rows of floats.
#[inline(always)]
pub fn filter_rows<S: Isa>(simd: S, rows: [Input<'_>; 3], to: Output<'_>) {
    let ([own, a, b, _], has_two) = (four!(i => rows[i % 3].part(0, to.len())), rows[1].as_ptr() == rows[2].as_ptr());
    for index in 0..to.len() / (2 * S::BYTES) {
        let [own, a, b, _] = four!(i => [own, a, b][i % 3].block(index, 2 * S::BYTES));
        let [first, second, ..] = four!(i => {
            let beside = if has_two { a.vector(simd, i % 2) } else { f32::mean::<S>(a.vector(simd, i % 2), b.vector(simd, i % 2)) };
            f32::mean::<S>(own.vector(simd, i % 2), beside)
        });
        to.block(index, 2 * S::BYTES).set_vectors::<S, _, 2>([first, second]);
    }
}

/// Fills `to` with a float for each two of `line` from `first` on.
#[inline(always)]
pub fn halve<S: Isa>(simd: S, line: Input<'_>, first: usize, site: Site, to: Output<'_>) {
    let windows = line.at(MARGIN + 4 * first - 4).windows(2 * S::BYTES + 4, 2 * S::BYTES, to.len() / S::BYTES);
    for (index, window) in windows.enumerate() {
        let ([before, ..], [own, after, ..]) =
            (load_channels::<S, 4, 2>(simd, window), load_channels::<S, 4, 2>(simd, window.at(4)));
        to.set_vector::<S, _>(
            index,
            f32::mean::<S>(own, if site == Site::First { f32::mean::<S>(before, after) } else { after }),
        );
    }
}
