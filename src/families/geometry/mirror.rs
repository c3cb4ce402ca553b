//! Reflections, and the half turn that is both of them.

use crate::engine::error::{Fault, Result};
use crate::engine::image::{Dest, Detached, Plane, Pointwise};
use crate::engine::memory;
use crate::engine::samples::depth::{Depth, Same};
use crate::engine::tiling::{Tiling, for_each_band};
use crate::simd::prelude::*;
use crate::simd::{Input, Output, baseline};
use std::ops::Range;

/// Bytes written in the shortest band.
pub(super) const BAND_BYTES: usize = 48 << 10;
/// Rows this long that go upside down are left to `memcpy`. The pointwise driver would prefetch the wrong neighbour of each.
const LONG_ROW_BYTES: usize = 1 << 10;

#[derive(Clone, Copy)]
pub struct Flips {
    pub across: bool,
    pub down: bool,
}

pub(super) fn copy(source: Plane<'_>, dest: Dest<'_>, tiling: Tiling) -> Result {
    Same::<1>.apply(&Pointwise::new(
        &mut [source.with_pixel_bytes(1)],
        &[dest.with_pixel_bytes(1)],
        Fault::Internal,
        tiling,
    )?)
}

/// Reflects the part of `source` that `dest` covers. Pixels have `SIZE` bytes.
pub fn mirror<const SIZE: usize>(source: Plane<'_>, dest: Dest<'_>, flips: Flips, tiling: Tiling) -> Result {
    if dest.is_empty() {
        return Ok(());
    }
    let source = source.cropped_to(dest.dimensions(), Fault::SourceTooSmall)?;
    let (height, grain) = (dest.height(), BAND_BYTES.div_ceil(dest.row_bytes()));
    let write = |from: &Plane<'_>, row: usize, y: usize| {
        if flips.across {
            reverse_rows::<SIZE>(from, row..row + 1, &dest, y);
        } else {
            dest.row_mut(y).copy_from(from.row(row));
        }
    };
    if source.coincides_with(&dest) {
        // Rows trade places through one spare row.
        let pairs = if flips.down { height.div_ceil(2) } else { height };
        return for_each_band(
            pairs,
            grain,
            tiling,
            || memory::aligned::<u8>(dest.row_bytes()),
            |spare, band| {
                for y in band {
                    let (partner, spare) =
                        (if flips.down { height - 1 - y } else { y }, Dest::of(spare, (dest.width(), 1), SIZE));
                    spare.row_mut(0).copy_from(dest.row(y));
                    if partner != y {
                        write(&dest, partner, y);
                    }
                    write(&spare, 0, partner);
                }
            },
        );
    }
    // Prefetchers run on from one row of the source to the next, so the source is the one that is walked forwards.
    let (source, dest) = match (flips.down, dest.has_one_row()) {
        (false, _) => (source, dest),
        (true, false) => (source, dest.upside_down()),
        (true, true) => (source.upside_down(), dest),
    };
    if !flips.across && (!flips.down || dest.row_bytes() < LONG_ROW_BYTES) {
        return copy(source, dest, tiling);
    }
    let detached = Detached::new(source, &[dest])?;
    let source = detached.plane();
    for_each_band(
        height,
        grain,
        dest.allow(tiling),
        || Ok(()),
        |(), band| {
            if flips.across {
                reverse_rows::<SIZE>(&source, band.clone(), &dest, band.start);
            } else {
                band.for_each(|y| dest.row_mut(y).copy_from(source.row(y)));
            }
        },
    )
}

/// Bytes that are reversed at once: a cache line.
const RUN: usize = 64;

/// Writes each row of `source` backwards to `dest`, which must not overlap it.
pub(super) fn reverse_pixel_rows(source: &Plane<'_>, dest: &Dest<'_>) {
    let reverse = match dest.pixel_bytes() {
        1 => reverse_rows::<1>,
        2 => reverse_rows::<2>,
        4 => reverse_rows::<4>,
        8 => reverse_rows::<8>,
        _ => reverse_rows::<16>,
    };
    reverse(source, 0..dest.height(), dest, 0);
}

/// Writes `rows` of `source` backwards, to the rows of `dest` from `first` on.
fn reverse_rows<const SIZE: usize>(source: &Plane<'_>, rows: Range<usize>, dest: &Dest<'_>, first: usize) {
    let (source, dest) =
        (source.crop(0..dest.width(), rows.clone()), dest.crop(0..dest.width(), first..first + rows.len()));
    assert!(source.row_bytes() == dest.row_bytes());
    dispatch!(shuffles_bytes: SIZE < 4, simd => {
        let (len, stride) = (source.row_bytes(), source.stride());
        for (from, to) in source.rows().zip(dest.rows_mut()) {
            reverse::<_, SIZE>(simd, from.part(0, len), to.part(0, len), stride);
        }
    });
}

/// The row `stride` bytes on is fetched meanwhile, because prefetchers follow a backward walk poorly.
#[inline(always)]
fn reverse<S: Isa, const SIZE: usize>(simd: S, from: Input<'_>, to: Output<'_>, stride: isize) {
    let (len, runs) = (from.len(), from.len() / RUN);
    if len < S::BYTES {
        return reverse_short::<SIZE>(from, to);
    }
    for (run, bytes) in from.at(len % RUN).windows(RUN, RUN, runs).rev().enumerate().take(runs) {
        from.prefetch((run * RUN).wrapping_add_signed(stride));
        to.as_input().prefetch(run * RUN + 2048);
        let count = RUN / S::BYTES;
        let reversed = four!(i => reverse_pixels::<S, SIZE>(bytes.vector(simd, count - 1 - i % count)));
        for vector in 0..count {
            to.block(run, RUN).set_vector::<S, _>(vector, reversed[vector]);
        }
    }
    reverse_from::<S, SIZE>(simd, from, to, runs * RUN);
}

/// Writes `to` from byte `start` on, a vector at a time. The last may overlap the one before.
#[inline(always)]
fn reverse_from<S: Isa, const SIZE: usize>(simd: S, from: Input<'_>, to: Output<'_>, mut start: usize) {
    let last = from.len() - S::BYTES;
    while start < from.len() {
        let at = start.min(last);
        to.part(at, S::BYTES).set_vector::<S, _>(0, reverse_pixels::<S, SIZE>(from.at(last - at).vector(simd, 0)));
        start += S::BYTES;
    }
}

/// For a row that is narrower than the level's vectors.
#[inline(always)]
fn reverse_short<const SIZE: usize>(from: Input<'_>, to: Output<'_>) {
    let width = from.len() / SIZE;
    if from.len() >= 16 {
        return reverse_from::<_, SIZE>(baseline(), from, to, 0);
    }
    (0..width).for_each(|x| to.set(x, from.get::<[u8; SIZE]>(width - 1 - x)));
}
