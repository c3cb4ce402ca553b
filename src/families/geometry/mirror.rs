//! Reflections, and the half turn that is both of them.

use crate::engine::error::{Fault, Result};
use crate::engine::image::{Dest, Detached, Plane, Pointwise};
use crate::engine::memory;
use crate::engine::samples::depth::{Depth, Same};
use crate::engine::tiling::{Tiling, for_each_band};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::ops::Range;

/// Bytes written in the shortest band.
pub(super) const BAND_BYTES: usize = 48 << 10;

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
    let source = if flips.down { source.upside_down() } else { source };
    if !flips.across {
        return copy(source, dest, tiling);
    }
    let detached = Detached::new(source, &[dest])?;
    let source = detached.plane();
    for_each_band(
        height,
        grain,
        dest.allow(tiling),
        || Ok(()),
        |(), band| reverse_rows::<SIZE>(&source, band.clone(), &dest, band.start),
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
    let (source, dest) = (*source, *dest);
    dispatch!(shuffles_bytes: SIZE < 4, simd => for (row, y) in rows.zip(first..) {
        reverse::<_, SIZE>(simd, source.row(row), dest.row_mut(y), source.row((row + 1).min(source.height() - 1)));
    });
}

/// `next` is fetched meanwhile, because prefetchers follow a backward walk poorly.
#[inline(always)]
fn reverse<S: Isa, const SIZE: usize>(simd: S, from: Input<'_>, to: Output<'_>, next: Input<'_>) {
    let (len, runs) = (from.len(), from.len() / RUN);
    if runs == 0 {
        return (0..len / SIZE).for_each(|x| to.set(x, from.get::<[u8; SIZE]>(len / SIZE - 1 - x)));
    }
    let to = to.part(0, len);
    for (run, from) in from.at(len % RUN).windows(RUN, RUN, runs).rev().enumerate().take(runs) {
        next.prefetch(run * RUN);
        to.as_input().prefetch(run * RUN + 2048);
        reverse_run::<S, SIZE>(simd, from, to.block(run, RUN));
    }
    if !len.is_multiple_of(RUN) {
        // It overlaps the one before.
        reverse_run::<S, SIZE>(simd, from.part(0, RUN), to.part(len - RUN, RUN));
    }
}

#[inline(always)]
fn reverse_run<S: Isa, const SIZE: usize>(simd: S, from: Input<'_>, to: Output<'_>) {
    let count = RUN / S::BYTES;
    let reversed = four!(i => reverse_pixels::<S, SIZE>(from.vector(simd, count - 1 - i % count)));
    for vector in 0..count {
        to.set_vector::<S, _>(vector, reversed[vector]);
    }
}
