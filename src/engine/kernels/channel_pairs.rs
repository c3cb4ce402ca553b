//! Four channels in any order, as two vectors that each have two of them in the halves of a pixel's 32-bit lane.

use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::array::from_fn;

/// Shuffles a block of pixels whose samples have `size` bytes, so that channel i is what channel `order[i]` was.
pub fn shuffle_pattern(size: usize, order: [u8; 4]) -> [u8; 16] {
    from_fn(|byte| (byte - byte % (4 * size) + usize::from(order[byte / size % 4]) * size + byte % size) as u8)
}

/// Both halves of every 32-bit lane.
#[inline(always)]
pub fn splat_pair<S: Isa>(simd: S, pair: [i16; 2]) -> S::i16s {
    S::u32s::splat(simd, bytemuck::cast(pair)).bitcast()
}

/// For samples of `SIZE` bytes, 1 or 2.
#[derive(Clone, Copy)]
pub struct PairOrder<const SIZE: usize>([u8; 16]);

/// Bytes are paired as the even ones and the odd.
const BYTE_PLACES: [u8; 4] = [0, 2, 1, 3];

impl<const SIZE: usize> PairOrder<SIZE> {
    /// Of the pairs' four halves, half i is channel `order[i]`.
    pub fn for_loading(order: [u8; 4]) -> Self {
        Self(shuffle_pattern(SIZE, if SIZE == 1 { BYTE_PLACES.map(|half| order[usize::from(half)]) } else { order }))
    }

    /// Channel i is half `order[i]`.
    pub fn for_storing(order: [u8; 4]) -> Self {
        Self(shuffle_pattern(SIZE, if SIZE == 1 { order.map(|half| BYTE_PLACES[usize::from(half)]) } else { order }))
    }

    #[inline(always)]
    fn shuffle<S: Isa>(self, pixels: S::u8s) -> S::u8s {
        shuffle_blocks::<S>(pixels, repeat_block(pixels.token(), self.0))
    }

    #[inline(always)]
    pub fn load<S: Isa>(self, simd: S, pixels: Input<'_>) -> [S::u16s; 2] {
        let first = self.shuffle::<S>(pixels.vector(simd, 0));
        if const { SIZE == 1 } {
            return even_and_odd_bytes::<S>(first);
        }
        let (first, second) = deinterleave::<S, 4>(first, self.shuffle::<S>(pixels.vector(simd, 1)));
        [first.bitcast(), second.bitcast()]
    }

    /// The halves must fit in the samples.
    #[inline(always)]
    pub fn store<S: Isa>(self, [first, second]: [S::u16s; 2], pixels: Output<'_>) {
        if const { SIZE == 1 } {
            return pixels.set_vector::<S, _>(0, self.shuffle::<S>((first | (second << 8)).to_bytes()));
        }
        let (low, high) = interleave::<S, 4>(first.to_bytes(), second.to_bytes());
        pixels.set_vectors::<S, _, 2>([self.shuffle::<S>(low), self.shuffle::<S>(high)]);
    }
}
