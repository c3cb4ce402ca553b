//! Masks, shuffles and constants that cover 16 bytes of four-channel pixels. `size` is the bytes in a sample.

use bytemuck::Pod;
use std::array::from_fn;

/// The bytes of the channels that are `set`, as a mask.
#[inline]
pub fn channel_mask(size: usize, set: [bool; 4]) -> [u8; 16] {
    from_fn(|byte| if set[byte / size % 4] { 0xFF } else { 0 })
}

/// The shuffle that takes each channel from the one that `sources` names, in the same pixel.
#[inline]
pub fn channel_shuffle(size: usize, sources: [usize; 4]) -> [u8; 16] {
    from_fn(|byte| (byte - byte % (4 * size) + sources[byte / size % 4] * size + byte % size) as u8)
}

/// A pixel, repeated to fill 16 bytes.
pub fn pixel_pattern<T: Pod>(pixel: T) -> [u8; 16] {
    from_fn(|byte| bytemuck::bytes_of(&pixel)[byte % size_of::<T>()])
}
