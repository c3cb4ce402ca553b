//! Channels anywhere in memory, at any distance from pixel to pixel, to and from planes.
//!
//! Ordinary interleaved pixels take the vector path. Other layouts move a sample at a time,
//! because the bytes between their samples must not be touched.

use super::rearrange::rearrange;
use crate::engine::error::Result;
use crate::engine::image::{Dest, Detached, Plane, Pointwise};
use crate::engine::kernels::pick::IN_ORDER;
use crate::engine::memory;
use crate::engine::samples::depth::{Depth, Same};
use crate::engine::tiling::{Tiling, for_each_band};
use smallvec::SmallVec;

/// If channels at these addresses are whole pixels of 1 to 4 samples: the channel with the lowest
/// address, and each channel's place in the pixel.
pub fn as_whole_pixels<const SIZE: usize>(addresses: &[usize], pixel_stride: usize) -> Option<(usize, [u8; 4])> {
    if addresses.len() > 4 || pixel_stride != addresses.len() * SIZE {
        return None;
    }
    let first = (0..addresses.len()).min_by_key(|&channel| addresses[channel])?;
    let mut places = [0; 4];
    for place in 0..addresses.len() {
        places[addresses.iter().position(|&address| address - addresses[first] == place * SIZE)?] = place as u8;
    }
    Some((first, places))
}

/// `planes` in the order of their `places` in a pixel.
pub fn by_place<T: Copy>(planes: &[T], places: [u8; 4]) -> SmallVec<[T; 4]> {
    let mut ordered = SmallVec::from_slice(planes);
    planes.iter().zip(places).for_each(|(&plane, place)| ordered[usize::from(place)] = plane);
    ordered
}

pub fn split<const SIZE: usize>(pixels: &Pointwise<'_>, channels: usize) -> Result {
    let rearrangement = rearrange(Same::<SIZE>, IN_ORDER);
    match channels {
        1 => Same::<SIZE>.apply(pixels),
        2 => rearrangement.split::<2, 2>(pixels),
        3 => rearrangement.split::<3, 3>(pixels),
        _ => rearrangement.split::<4, 4>(pixels),
    }
}

pub fn merge<const SIZE: usize>(pixels: &Pointwise<'_>, channels: usize) -> Result {
    let rearrangement = rearrange(Same::<SIZE>, IN_ORDER);
    match channels {
        1 => Same::<SIZE>.apply(pixels),
        2 => rearrangement.merge::<2, 2>(pixels),
        3 => rearrangement.merge::<3, 3>(pixels),
        _ => rearrangement.merge::<4, 4>(pixels),
    }
}

/// Copies `width` samples of each row of each source to its destination, `strides` bytes apart in each.
pub fn copy_strided<const SIZE: usize>(
    sources: &[Plane<'_>],
    dests: &[Dest<'_>],
    width: usize,
    strides: (usize, usize),
    tiling: Tiling,
) -> Result {
    let detached = memory::collect(sources.iter().map(|source| Detached::new(*source, dests)))?;
    let copy_row = |y: usize| {
        for (source, dest) in detached.iter().zip(dests) {
            let (from, to) = (source.plane().row(y), dest.row_mut(y));
            (0..width).for_each(|x| to.part(x * strides.1, SIZE).copy_from(from.part(x * strides.0, SIZE)));
        }
    };
    for_each_band(dests[0].height(), 8192usize.div_ceil(width), tiling, || Ok(()), |(), rows| rows.for_each(copy_row))
}
