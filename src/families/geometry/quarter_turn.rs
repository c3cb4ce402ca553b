//! Quarter turns about the centre.

use super::mirror::{BAND_BYTES, Flips, mirror};
use crate::engine::error::{Fault, Result};
use crate::engine::fill::fill;
use crate::engine::image::{Dest, Detached, Plane, Pointwise};
use crate::engine::tiling::{Tiling, for_each_band};
use crate::simd::prelude::*;
use std::ops::Range;

/// Where `turned` pixels show among the `len` of the destination, and which of them do. An odd
/// difference moves them towards the end.
fn centred(len: usize, turned: usize) -> [Range<usize>; 2] {
    [len.saturating_sub(turned).div_ceil(2), turned.saturating_sub(len) / 2].map(|start| start..start + len.min(turned))
}

/// Turns anticlockwise.
pub fn quarter_turn<const SIZE: usize>(
    source: Plane<'_>,
    dest: Dest<'_>,
    turns: u8,
    background: [u8; SIZE],
    tiling: Tiling,
) -> Result {
    Fault::Parameter.unless(turns < 4, "rotationConstant", turns, "must be from 0 to 3")?;
    let ((width, height), sideways) = (dest.dimensions(), turns % 2 == 1);
    let turned = if sideways { (source.height(), source.width()) } else { source.dimensions() };
    let ([columns, across], [rows, down]) = (centred(width, turned.0), centred(height, turned.1));
    let covered = dest.crop(columns.clone(), rows.clone());

    // The part of the turned source that shows, as a part of the source.
    let reversed = |range: Range<usize>, len: usize| len - range.end..len - range.start;
    let shown = match turns {
        0 => source.crop(across, down),
        1 => source.crop(reversed(down, turned.1), across),
        2 => source.crop(reversed(across, turned.0), reversed(down, turned.1)),
        _ => source.crop(down, reversed(across, turned.0)),
    };
    let paint = |columns: Range<usize>, rows: Range<usize>| {
        fill(&Pointwise::new(&[], &[dest.crop(columns, rows)], Fault::Internal, tiling)?, background)
    };
    if sideways {
        transpose::<SIZE>(shown, covered, turns == 1, tiling)?;
    } else {
        mirror::<SIZE>(shown, covered, Flips { across: turns == 2, down: turns == 2 }, tiling)?;
    }
    // The background comes second, as it may lie over the source. Rows that are all one hold the last.
    paint(0..columns.start, rows.clone())?;
    paint(columns.end..width, rows.clone())?;
    paint(0..width, 0..if dest.has_one_row() && !rows.is_empty() { 0 } else { rows.start })?;
    paint(0..width, rows.end..height)
}

/// Row y of `dest` is column y of `source`, counted from the right if `anticlockwise`, and otherwise
/// read from the bottom up.
fn transpose<const SIZE: usize>(source: Plane<'_>, dest: Dest<'_>, anticlockwise: bool, tiling: Tiling) -> Result {
    if dest.is_empty() {
        return Ok(());
    }
    let detached = Detached::new(source, &[dest])?;
    let source = detached.plane();
    let (source, dest) = match (anticlockwise, dest.has_one_row()) {
        // Only the last row would remain.
        (true, true) => (source.crop(0..1, 0..source.height()), dest.crop(0..dest.width(), 0..1)),
        (true, false) => (source, dest.upside_down()),
        (false, _) => (source.upside_down(), dest),
    };
    // A band of rows takes one cache line from each source row.
    let band_rows = 64 / SIZE;
    let grain = BAND_BYTES.div_ceil(band_rows * dest.row_bytes());
    for_each_band(
        dest.height().div_ceil(band_rows),
        grain,
        dest.allow(tiling),
        || Ok(()),
        |(), bands| {
            for rows in bands.map(|band| band * band_rows..dest.height().min((band + 1) * band_rows)) {
                dispatch!(simd => transpose_band::<_, SIZE>(simd, &source, &dest, rows.clone()));
            }
        },
    )
}

#[inline(always)]
fn transpose_band<S: Isa, const SIZE: usize>(simd: S, source: &Plane<'_>, dest: &Dest<'_>, rows: Range<usize>) {
    // A tile is a vector wide in the destination, and 16 bytes wide in the source.
    let (tile_width, tile_height) = (S::BYTES / SIZE, 16 / SIZE);
    if dest.width() < tile_width || rows.len() < tile_height {
        for y in rows {
            (0..dest.width()).for_each(|x| dest.row_mut(y).set(x, source.row(x).get::<[u8; SIZE]>(y)));
        }
        return;
    }
    // With a constant pixel size, most bounds checks compile away.
    let (source, dest) = (source.with_pixel_bytes(SIZE), dest.with_pixel_bytes(SIZE));
    let (source, dest) = (source.crop(rows.clone(), 0..dest.width()), dest.crop(0..dest.width(), rows.clone()));
    // The last tile in each direction may overlap the one before.
    for x in (0..dest.width()).step_by(tile_width).map(|x| x.min(dest.width() - tile_width)) {
        source.prefetch_column(source.row_bytes() - 1, x + 2 * tile_width.max(16), tile_width);
        let (from, to) = (source.crop(0..rows.len(), x..x + tile_width), dest.crop(x..x + tile_width, 0..rows.len()));
        // Narrower tiles are slower if the destination is prefetched too.
        let prefetch = S::BYTES == 64;
        if rows.len() == 64 / SIZE {
            for tile in 0..4 {
                transpose_tile::<S, SIZE>(simd, &from, &to, tile * tile_height, prefetch);
            }
        } else {
            for y in (0..rows.len()).step_by(tile_height) {
                transpose_tile::<S, SIZE>(simd, &from, &to, y.min(rows.len() - tile_height), false);
            }
        }
    }
}

/// The tile whose first destination row is `y`.
#[inline(always)]
fn transpose_tile<S: Isa, const SIZE: usize>(simd: S, from: &Plane<'_>, to: &Dest<'_>, y: usize, prefetch: bool) {
    let (width, height) = (S::BYTES / SIZE, 16 / SIZE);
    let (from, to) = (from.crop(y..y + height, 0..width), to.crop(0..width, y..y + height));
    let mut vectors = [S::u8s::splat(simd, 0); 16];
    for row in 0..height {
        vectors[row] = load_blocks(
            simd,
            #[inline(always)]
            |block| from.row(block * height + row),
        );
    }
    transpose_blocks::<S, SIZE>(&mut vectors);
    if prefetch {
        to.prefetch_column(192, 0, height);
    }
    for row in 0..height {
        to.row_mut(row).set_vector::<S, _>(0, vectors[row]);
    }
}
