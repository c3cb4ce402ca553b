//! Masks, shuffles and constants that cover 16 bytes of four-channel pixels. `size` is the bytes in a sample.

use bytemuck::Pod;
use std::array::from_fn;

/// The bytes of the channels that are `set`, as a mask.
#[inline(always)]
pub fn channel_mask(size: usize, set: [bool; 4]) -> [u8; 16] {
    let mut mask = [0; 16];
    for (sample, bytes) in mask.chunks_exact_mut(size).enumerate() {
        bytes.fill(if set[sample % 4] { 0xFF } else { 0 });
    }
    mask
}

/// The shuffle that takes each channel from the one that `sources` names, in the same pixel.
#[inline(always)]
pub fn channel_shuffle(size: usize, sources: [usize; 4]) -> [u8; 16] {
    let mut shuffle = [0; 16];
    for byte in 0..16 {
        shuffle[byte] = (byte - byte % (4 * size) + sources[byte / size % 4] * size + byte % size) as u8;
    }
    shuffle
}

/// A pixel, repeated to fill 16 bytes.
#[inline(always)]
pub fn pixel_pattern<T: Pod>(pixel: T) -> [u8; 16] {
    from_fn(|byte| bytemuck::bytes_of(&pixel)[byte % size_of::<T>()])
}
