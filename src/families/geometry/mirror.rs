//! Reflections, and the half turn that is both of them.

use crate::engine::error::{Fault, Result};
use crate::engine::image::{Dest, Detached, Plane, Pointwise, Streaming, is_worth_streaming};
use crate::engine::memory;
use crate::engine::samples::depth::{Depth, Same};
use crate::engine::tiling::{Tiling, for_each_band};
use crate::simd::prelude::*;
use crate::simd::{Input, Output, baseline, prefetches_well_from_cache};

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
            reverse_rows::<SIZE>(
                &from.crop(0..dest.width(), row..row + 1),
                &dest.crop(0..dest.width(), y..y + 1),
                false,
            );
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
    // Prefetchers run on from one row to the next if it adjoins. In a half turn that is so where the source is walked
    // backwards throughout, and in a vertical reflection it is so for the image that is walked forwards.
    let (source, dest) = match (flips.down, flips.across || dest.has_one_row()) {
        (false, _) => (source, dest),
        (true, false) => (source, dest.upside_down()),
        (true, true) => (source.upside_down(), dest),
    };
    let bytes = dest.row_bytes().saturating_mul(height);
    let streams = Streaming::IS_POSSIBLE
        && is_worth_streaming(bytes, bytes)
        && dest.row_bytes() >= LONG_ROW_BYTES
        && !dest.has_one_row();
    if !flips.across && (!flips.down || streams || dest.row_bytes() < LONG_ROW_BYTES) {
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
                let columns = 0..dest.width();
                reverse_rows::<SIZE>(&source.crop(columns.clone(), band.clone()), &dest.crop(columns, band), streams);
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
    reverse(source, dest, false);
}

/// Writes each row of `source` backwards to `dest`, which has the same size. With `streams`, the rows must be long.
fn reverse_rows<const SIZE: usize>(source: &Plane<'_>, dest: &Dest<'_>, streams: bool) {
    assert!(source.row_bytes() == dest.row_bytes());
    if streams {
        dispatch!(shuffles_bytes: SIZE < 4, simd => stream_reversed::<_, SIZE>(simd, source, dest));
    } else if dest.row_bytes() < kind().bytes() {
        source.rows().zip(dest.rows_mut()).for_each(|(from, to)| reverse_short::<SIZE>(from, to));
    } else {
        dispatch!(shuffles_bytes: SIZE < 4, simd => store_reversed::<_, SIZE>(simd, source, dest));
    }
}

/// For rows of at least a vector.
#[inline(always)]
fn store_reversed<S: Isa, const SIZE: usize>(simd: S, source: &Plane<'_>, dest: &Dest<'_>) {
    let (len, stride) = (source.row_bytes(), source.stride());
    let prefetches = stride > 0 || !prefetches_well_from_cache();
    for (from, to) in source.rows().zip(dest.rows_mut()) {
        let (from, to) = (from.part(0, len), to.part(0, len));
        if prefetches {
            reverse_runs::<S, SIZE, false>(simd, from, to, Some(stride));
        } else {
            reverse_runs::<S, SIZE, false>(simd, from, to, None);
        }
        reverse_from::<S, SIZE>(simd, from, to, len - len % RUN);
    }
}

/// For rows of more than a run.
#[inline(always)]
fn stream_reversed<S: Isa, const SIZE: usize>(simd: S, source: &Plane<'_>, dest: &Dest<'_>) {
    let (len, streaming) = (source.row_bytes(), Streaming::default());
    for (from, to) in source.rows().zip(dest.rows_mut()) {
        let head = Streaming::bytes_to_line(to);
        if !head.is_multiple_of(SIZE) {
            reverse_from::<S, SIZE>(simd, from, to, 0);
            continue;
        }
        let tail = (len - head) % RUN;
        let lines = streaming.lines(to.part(head, len - head - tail));
        reverse_runs::<S, SIZE, true>(simd, from.part(tail, lines.len()), lines, Some(source.stride()));
        reverse_ends::<SIZE>(from, to, [head, tail]);
    }
}

/// Writes so many bytes at the start of `to` and at its end.
#[inline(never)]
fn reverse_ends<const SIZE: usize>(from: Input<'_>, to: Output<'_>, [head, tail]: [usize; 2]) {
    for (start, len) in [(0, head), (to.len() - tail, tail)] {
        reverse_short::<SIZE>(from.part(to.len() - start - len, len), to.part(start, len));
    }
}

/// Writes the whole runs at the start of `to`. Few prefetchers follow a backward walk well, so the
/// source's row that is `next_row` bytes on is fetched meanwhile.
#[inline(always)]
fn reverse_runs<S: Isa, const SIZE: usize, const STREAMS: bool>(
    simd: S,
    from: Input<'_>,
    to: Output<'_>,
    next_row: Option<isize>,
) {
    let (len, runs, count) = (from.len(), from.len() / RUN, RUN / S::BYTES);
    for (run, bytes) in from.at(len % RUN).windows(RUN, RUN, runs).rev().enumerate().take(runs) {
        if let Some(stride) = next_row {
            // Where the rows are taken upwards, this carries on the backward walk.
            let offset = if stride < 0 { len - (run + 1) * RUN } else { run * RUN };
            from.prefetch(offset.wrapping_add_signed(stride));
            if !STREAMS {
                to.as_input().prefetch(run * RUN + 2048);
            }
        }
        let reversed = four!(i => reverse_pixels::<S, SIZE>(bytes.vector(simd, count - 1 - i % count)));
        let to = if STREAMS { to.vectors::<S>(run, count) } else { to.block(run, RUN) };
        for vector in 0..count {
            to.set_vector::<S, _>(vector, reversed[vector]);
        }
    }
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

/// For less than a run.
#[inline]
fn reverse_short<const SIZE: usize>(from: Input<'_>, to: Output<'_>) {
    let width = from.len() / SIZE;
    if from.len() >= 16 {
        return reverse_from::<_, SIZE>(baseline(), from, to, 0);
    }
    (0..width).for_each(|x| to.set(x, from.get::<[u8; SIZE]>(width - 1 - x)));
}
