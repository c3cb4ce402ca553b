//! Operations on four-channel pixels that move no sample out of its pixel, so need no de-interleaving.
//! `SIZE` is the bytes in a sample.

use super::rearrange::{Pick, is_masked};
use crate::engine::channel_patterns::{channel_mask, channel_shuffle};
use crate::engine::error::Result;
use crate::engine::image::{Kernel, Pointwise, Span};
use crate::simd::prelude::*;
use std::array::from_fn;

pub fn permute<const SIZE: usize>(pixels: &Pointwise<'_>, picks: [Pick; 4]) -> Result {
    let channel =
        |index: usize| if let Pick::Channel(channel) = picks[index] { Some(usize::from(channel)) } else { None };
    pixels.apply(&Permute::<SIZE> {
        shuffle: channel_shuffle(SIZE, four!(i => channel(i).unwrap_or(0))),
        kept: channel_mask(SIZE, four!(i => channel(i).is_some())),
        constants: from_fn(|byte| match picks[byte / SIZE % 4] {
            Pick::Constant(bytes) => bytes.to_ne_bytes()[byte % SIZE],
            Pick::Channel(_) => 0,
        }),
    })
}

struct Permute<const SIZE: usize> {
    shuffle: [u8; 16],
    kept: [u8; 16],
    constants: [u8; 16],
}

impl<const SIZE: usize> Kernel for Permute<SIZE> {
    const SHUFFLES_BYTES: bool = true;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (shuffle, kept, constants) =
            (repeat_block(simd, self.shuffle), repeat_block(simd, self.kept), repeat_block(simd, self.constants));
        for ([source], [dest]) in span.blocks(S::BYTES / SIZE, [4 * SIZE], [4 * SIZE]) {
            let results =
                four!(i => (source.vector::<S, S::u8s>(simd, i).swizzle_dyn_within_blocks(shuffle) & kept) | constants);
            dest.set_vectors::<S, _, 4>(results);
        }
    }
}

/// Takes the channels in `copy_mask` from the first source, which has `N` channels (1 or 4), and
/// the others from the second.
pub fn overwrite<const SIZE: usize, const N: usize>(pixels: &Pointwise<'_>, copy_mask: u8) -> Result {
    pixels.apply(&Overwrite::<SIZE, N>(channel_mask(SIZE, four!(channel => is_masked(copy_mask, channel, 4)))))
}

struct Overwrite<const SIZE: usize, const N: usize>([u8; 16]);

impl<const SIZE: usize, const N: usize> Kernel for Overwrite<SIZE, N> {
    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let mask = repeat_block(simd, self.0);
        for ([new, old], [dest]) in span.blocks(S::BYTES / SIZE, [N * SIZE, 4 * SIZE], [4 * SIZE]) {
            let new = if N == 1 {
                interleave_four::<S, SIZE>([new.vector(simd, 0); 4])
            } else {
                four!(i => new.vector(simd, i))
            };
            dest.set_vectors::<S, _, 4>(four!(i => select_bits::<S>(mask, new[i], old.vector(simd, i))));
        }
    }
}
