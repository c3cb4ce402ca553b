//! Masks, shuffles and constants that cover 16 bytes of four-channel pixels. `size` is the bytes in a sample.

use bytemuck::Pod;
use std::array::from_fn;

/// The bytes of 16 whose channel satisfies `is_set`, as a mask.
pub fn channel_mask(size: usize, is_set: impl Fn(usize) -> bool) -> [u8; 16] {
    from_fn(|byte| if is_set(byte / size % 4) { 0xFF } else { 0 })
}

/// The shuffle of 16 bytes that takes each channel from channel `source_of` of the same pixel.
pub fn channel_shuffle(size: usize, source_of: impl Fn(usize) -> usize) -> [u8; 16] {
    from_fn(|byte| (byte - byte % (4 * size) + source_of(byte / size % 4) * size + byte % size) as u8)
}

/// A pixel, repeated to fill 16 bytes.
pub fn pixel_pattern<T: Pod>(pixel: T) -> [u8; 16] {
    from_fn(|byte| bytemuck::bytes_of(&pixel)[byte % size_of::<T>()])
}
