//! Undoes the filters of PNG, in place.

use crate::engine::image::{BlockReader, Dest, write_blocks};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use fearless_simd::{i16x8, u8x16, u64x2};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub enum Filter {
    None,
    Sub,
    Up,
    Average,
    Paeth,
}

/// `image` is bytes, and a pixel has `size` of them.
pub fn unfilter(image: Dest<'_>, rows: Range<usize>, size: usize, filter: Filter) {
    for y in rows {
        let (row, above) = (image.row_mut(y), y.checked_sub(1).map(|y| image.row(y)));
        match (filter, above) {
            (Filter::None, _) | (Filter::Up, None) => {}
            (Filter::Up, Some(above)) => dispatch!(simd => add_row(simd, row, above)),
            // With zeros above, Paeth's prediction is the pixel on the left.
            (Filter::Sub, _) | (Filter::Paeth, None) => along::<{ Filter::Sub as u8 }>(row, None, size),
            (Filter::Average, _) => along::<{ Filter::Average as u8 }>(row, above, size),
            (Filter::Paeth, _) => along::<{ Filter::Paeth as u8 }>(row, above, size),
        }
    }
}

#[inline(always)]
fn add_row<S: Isa>(simd: S, row: Output<'_>, above: Input<'_>) {
    let (own, above) = (BlockReader::new(row.as_input(), S::BYTES), BlockReader::new(above, S::BYTES));
    write_blocks(
        row,
        S::BYTES,
        #[inline(always)]
        |block, to| {
            to.set_vector::<S, _>(
                0,
                own.block(block).vector::<S, S::u8s>(simd, 0) + above.block(block).vector::<S, S::u8s>(simd, 0),
            )
        },
    );
}

fn along<const FILTER: u8>(row: Output<'_>, above: Option<Input<'_>>, size: usize) {
    macro_rules! with_size {
        ($($size:literal)+) => {
            match size {
                $($size if row.len().is_multiple_of($size) => dispatch!(simd => by_pixels::<_, FILTER, $size>(simd, row, above)),)+
                1 => by_bytes::<FILTER>(row, above, 1),
                _ => by_bytes::<FILTER>(row, above, size),
            }
        };
    }
    with_size!(2 3 4 6 8);
}

/// Each channel in turn.
#[inline(always)]
fn by_bytes<const FILTER: u8>(row: Output<'_>, above: Option<Input<'_>>, size: usize) {
    let len = row.len();
    for channel in 0..size.min(len) {
        let (mut left, mut corner) = (0, 0);
        for x in (channel..len).step_by(size) {
            let up = above.map_or(0, |above| i32::from(above.get::<u8>(x)));
            let predicted = if FILTER == Filter::Paeth as u8 {
                let (pivot, low, high) = (3 * corner - up - left, left.min(up), left.max(up));
                std::hint::select_unpredictable(
                    pivot <= low,
                    high,
                    std::hint::select_unpredictable(high <= pivot, low, corner),
                )
            } else if FILTER == Filter::Average as u8 {
                (left + up) >> 1
            } else {
                left
            };
            let byte = row.as_input().get::<u8>(x).wrapping_add(predicted as u8);
            row.set(x, byte);
            (left, corner) = (byte.into(), up);
        }
    }
}

/// A pixel's channels together. Each waits for the one before, so it is the chain of operations that counts.
#[inline(always)]
fn by_pixels<S: Isa, const FILTER: u8, const SIZE: usize>(simd: S, row: Output<'_>, above: Option<Input<'_>>) {
    let (len, zero) = (row.len(), i16x8::splat(simd, 0));
    let (mut left, mut corner, above) = (zero, zero, above.map(|above| above.part(0, len)));
    for x in 0..len / SIZE {
        let up = if let Some(above) = above { load_pixel::<S, SIZE>(simd, above, x) } else { zero };
        let predicted = if FILTER == Filter::Paeth as u8 {
            // Of the three, the nearest to left + up − corner depends only on where this lies.
            let (pivot, low, high) = ((corner + corner + corner - up) - left, left.min(up), left.max(up));
            pivot.simd_gt(low).select(high.simd_gt(pivot).select(corner, low), high)
        } else if FILTER == Filter::Average as u8 {
            (left + up) >> 1
        } else {
            left
        };
        // Bytes wrap by themselves.
        let sum = load_pixel::<S, SIZE>(simd, row.as_input(), x).to_bytes() + predicted.to_bytes();
        let bytes: u64x2<S> = sum.unzip_low(sum).bitcast();
        row.set(x, *bytes[0].to_le_bytes().first_chunk::<SIZE>().expect("at most 8"));
        (left, corner) = (sum.bitcast(), up);
    }
}

#[inline(always)]
fn load_pixel<S: Isa, const SIZE: usize>(simd: S, row: Input<'_>, x: usize) -> i16x8<S> {
    let mut bytes = [0; 8];
    bytes[..SIZE].copy_from_slice(&row.get::<[u8; SIZE]>(x));
    u64x2::load_array(simd, [u64::from_le_bytes(bytes), 0]).to_bytes().zip_low(u8x16::splat(simd, 0)).bitcast()
}
