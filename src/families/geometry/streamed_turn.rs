//! The transpose of an image that is too large for the cache.
//!
//! A few source rows are read from end to end, which prefetchers follow. They become a strip down the destination,
//! two cache lines wide. The lines are streamed, so nothing is fetched down a column.

use super::transpose::{band_rows, load_turned};
use crate::engine::error::Result;
use crate::engine::image::{Dest, Plane, Streaming, is_worth_streaming};
use crate::engine::memory::CACHE_LINE;
use crate::engine::tiling::{Tiling, for_each_band};
use crate::simd::prelude::*;
use std::ops::Range;

const STRIP_BYTES: usize = 2 * CACHE_LINE;
/// How far along the source's rows memory is prefetched.
const AHEAD_BYTES: usize = 4 * CACHE_LINE;

/// The columns and rows of `dest` that are whole strips and whole bands, if streaming them pays.
pub fn streamed_part(dest: &Dest<'_>) -> Option<[Range<usize>; 2]> {
    let (size, bytes) = (dest.pixel_bytes(), dest.row_bytes().saturating_mul(dest.height()));
    // Smaller pixels would have too many source rows in a strip for the first-level cache.
    if !(Streaming::IS_POSSIBLE && size >= 4 && is_worth_streaming(bytes, bytes)) {
        return None;
    }
    let head = Streaming::bytes_to_line(dest.row_mut(0));
    let rows_align_alike = !dest.has_one_row() && dest.stride() % CACHE_LINE as isize == 0;
    let end = head + dest.row_bytes().checked_sub(head)? / STRIP_BYTES * STRIP_BYTES;
    let rows = 0..dest.height() - dest.height() % band_rows(size);
    (rows_align_alike && head.is_multiple_of(size) && head < end && !rows.is_empty())
        .then_some([head / size..end / size, rows])
}

/// Each row of `dest`, which is a `streamed_part`, becomes that column of `source`.
pub fn transpose(source: &Plane<'_>, dest: &Dest<'_>, tiling: Tiling) -> Result {
    let width = STRIP_BYTES / dest.pixel_bytes();
    for_each_band(
        dest.width() / width,
        1,
        tiling,
        || Ok(()),
        |(), strips| {
            let streaming = &Streaming::default();
            for pixels in strips.map(|strip| strip * width..(strip + 1) * width) {
                let (from, to) = (source.crop(0..dest.height(), pixels.clone()), dest.crop(pixels, 0..dest.height()));
                match dest.pixel_bytes() {
                    4 => dispatch!(simd => write_strip::<_, 4>(simd, &from, &to, streaming)),
                    8 => dispatch!(simd => write_strip::<_, 8>(simd, &from, &to, streaming)),
                    _ => dispatch!(simd => write_strip::<_, 16>(simd, &from, &to, streaming)),
                }
            }
        },
    )
}

#[inline(always)]
fn write_strip<S: Isa, const SIZE: usize>(simd: S, source: &Plane<'_>, dest: &Dest<'_>, streaming: &Streaming) {
    let (source, dest) = (source.with_pixel_bytes(SIZE), dest.with_pixel_bytes(SIZE));
    let (tile_width, tile_height, line_pixels) = (S::BYTES / SIZE, 16 / SIZE, CACHE_LINE / SIZE);
    for y in (0..dest.height()).step_by(tile_height) {
        if y.is_multiple_of(line_pixels) {
            source.prefetch_column(y * SIZE + AHEAD_BYTES, 0, STRIP_BYTES / SIZE);
        }
        for x in [0, line_pixels] {
            let (rows, pixels) = (y..y + tile_height, x..x + line_pixels);
            let (from, to) = (source.crop(rows.clone(), pixels.clone()), dest.crop(pixels, rows));
            // A line's vectors are stored one after the other, so that the line leaves the core whole.
            let mut lines = [[S::u8s::splat(simd, 0); 4]; 4];
            for tile in 0..CACHE_LINE / S::BYTES {
                let mut turned = [S::u8s::splat(simd, 0); 16];
                load_turned::<S, SIZE>(simd, &from.crop(0..tile_height, tile * tile_width..line_pixels), &mut turned);
                for row in 0..tile_height {
                    lines[row][tile] = turned[row];
                }
            }
            for row in 0..tile_height {
                let line = streaming.lines(to.row_mut(row));
                for tile in 0..CACHE_LINE / S::BYTES {
                    line.set_vector::<S, _>(tile, lines[row][tile]);
                }
            }
        }
    }
}
