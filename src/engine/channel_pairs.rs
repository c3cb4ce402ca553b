//! Four channels in any order, as two vectors that each have two of them in the halves of a pixel's 32-bit lane.

use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::array::from_fn;

/// Shuffles a block of pixels whose samples have `size` bytes, so that channel i is what channel `order[i]` was.
pub fn shuffle_pattern(size: usize, order: [u8; 4]) -> [u8; 16] {
    from_fn(|byte| (byte - byte % (4 * size) + usize::from(order[byte / size % 4]) * size + byte % size) as u8)
}
