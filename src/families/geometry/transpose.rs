//! Turns columns into rows.

use crate::engine::image::{Dest, Plane};
use crate::simd::level_within;
use crate::simd::prelude::*;
use std::ops::Range;

/// The rows that are quickest to make at once: they take one cache line from each source row.
pub const fn band_rows(pixel_bytes: usize) -> usize {
    64 / pixel_bytes
}

/// Each of `rows` of `dest` becomes that column of `source`. Pixels have 1, 2, 4, 8 or 16 bytes.
pub fn transpose_rows(source: &Plane<'_>, dest: &Dest<'_>, rows: Range<usize>) {
    let level = level_within(dest.row_bytes());
    match dest.pixel_bytes() {
        1 => dispatch!(at: level, shuffles_bytes: false, simd => transpose_band::<_, 1>(simd, source, dest, rows)),
        2 => dispatch!(at: level, shuffles_bytes: false, simd => transpose_band::<_, 2>(simd, source, dest, rows)),
        4 => dispatch!(at: level, shuffles_bytes: false, simd => transpose_band::<_, 4>(simd, source, dest, rows)),
        8 => dispatch!(at: level, shuffles_bytes: false, simd => transpose_band::<_, 8>(simd, source, dest, rows)),
        _ => dispatch!(at: level, shuffles_bytes: false, simd => transpose_band::<_, 16>(simd, source, dest, rows)),
    }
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
        if rows.len() == band_rows(SIZE) {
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
    load_turned::<S, SIZE>(simd, &from, &mut vectors);
    if prefetch {
        to.prefetch_column(192, 0, height);
    }
    for row in 0..height {
        to.row_mut(row).set_vector::<S, _>(0, vectors[row]);
    }
}

/// Sets the first 16/`SIZE` vectors to the tops of as many columns of `from`. Returning them would copy all 16.
#[inline(always)]
pub fn load_turned<S: Isa, const SIZE: usize>(simd: S, from: &Plane<'_>, vectors: &mut [S::u8s; 16]) {
    let height = 16 / SIZE;
    for row in 0..height {
        vectors[row] = load_blocks(
            simd,
            #[inline(always)]
            |block| from.row(block * height + row),
        );
    }
    transpose_blocks::<S, SIZE>(vectors);
}
