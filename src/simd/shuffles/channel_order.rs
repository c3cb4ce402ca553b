//! Four byte channels in an order that is not known until run time.

use super::channels::{
    deal_words, interleave_four, interleave_four_in_blocks, load_channels, load_sorted_blocks, store_channels,
};
use crate::simd::arithmetic::integer::repeat_block;
use crate::simd::arithmetic::lane_width::{packed_in_order, packed_quad_in_order};
use crate::simd::levels::isa::{Isa, Kind, four, specialize};
use crate::simd::views::byte_views::{Input, Output};
use fearless_simd::prelude::*;

/// Where bytes are shuffled anyway, the order costs nothing.
#[derive(Clone, Copy)]
pub struct ChannelOrder {
    order: [u8; 4],
    loading: [u8; 16],
    storing: [u8; 16],
    /// Whether the compiler knows it.
    is_constant: bool,
}

impl ChannelOrder {
    /// Channel i of the result is channel `order[i]`, which may repeat.
    pub fn new(order: [u8; 4]) -> Self {
        let loading = std::array::from_fn(|byte| 4 * (byte % 4) as u8 + order[byte / 4] % 4);
        let storing = std::array::from_fn(|byte| order[byte % 4] % 4 * 4 + (byte / 4) as u8);
        Self { order, loading, storing, is_constant: false }
    }

    /// Runs `body`, which must be `#[inline(always)]`. Where loads take channels apart, it has a copy for
    /// each usual order, whose loads then need no shuffle.
    #[inline(always)]
    pub fn with_usual_as_constant<S: Isa>(self, body: impl Fn(Self)) {
        if const { !S::LOADS_CHANNELS_APART } {
            return body(self);
        }
        match self.order {
            [0, 1, 2, 3] => body(Self { order: [0, 1, 2, 3], is_constant: true, ..self }),
            [3, 2, 1, 0] => body(Self { order: [3, 2, 1, 0], is_constant: true, ..self }),
            [3, 0, 1, 2] => body(Self { order: [3, 0, 1, 2], is_constant: true, ..self }),
            _ => body(Self { is_constant: false, ..self }),
        }
    }

    /// As `with_usual_as_constant`, for a kernel that stores pixels. A constant order spares AVX2 a shuffle too.
    #[inline(always)]
    pub fn storing_usual_as_constant<S: Isa>(self, body: impl Fn(Self)) {
        if const { !matches!(S::KIND, Kind::Neon | Kind::Avx2) } {
            return body(self);
        }
        match self.order {
            [0, 1, 2, 3] => body(Self { order: [0, 1, 2, 3], is_constant: true, ..self }),
            [3, 2, 1, 0] => body(Self { order: [3, 2, 1, 0], is_constant: true, ..self }),
            [1, 2, 3, 0] => body(Self { order: [1, 2, 3, 0], is_constant: true, ..self }),
            _ => body(Self { is_constant: false, ..self }),
        }
    }

    /// The source's channel for this channel of the result.
    #[inline(always)]
    pub fn source_of(&self, channel: usize) -> usize {
        usize::from(self.order[channel] % 4)
    }

    #[inline(always)]
    fn pick<S: Isa>(&self, channels: [S::u8s; 4]) -> [S::u8s; 4] {
        four!(i => channels[self.source_of(i)])
    }

    #[inline(always)]
    pub fn load<S: Isa>(&self, simd: S, pixels: Input<'_>) -> [S::u8s; 4] {
        let pattern = repeat_block(simd, self.loading);
        if const { S::LOADS_CHANNELS_APART } && self.is_constant {
            return self.pick::<S>(load_channels::<S, 1, 4>(simd, pixels));
        }
        specialize!(Neon, {
            let all = raw(four!(i => pixels.vector::<S, S::u8s>(simd, i)));
            let places = S::u8s::from_fn(
                simd,
                #[inline(always)]
                |lane| 4 * lane as u8,
            );
            four!(i => vqtbl4q_u8(all, raw(places + self.order[i] % 4)))
        });
        if const { matches!(S::KIND, Kind::Sse2) } {
            self.pick::<S>(load_channels::<S, 1, 4>(simd, pixels))
        } else if const { matches!(S::KIND, Kind::Avx2) } {
            load_sorted_blocks(
                simd,
                pixels,
                #[inline(always)]
                |block| block.swizzle_dyn_within_blocks(pattern),
            )
        } else {
            deal_words::<S>(four!(i => pixels.vector::<S, S::u8s>(simd, i).swizzle_dyn_within_blocks(pattern)))
        }
    }

    /// As `load` and then `deal_fours`, in fewer shuffles than `load` alone.
    #[inline(always)]
    pub fn load_dealt<S: Isa>(&self, simd: S, pixels: Input<'_>) -> [S::u8s; 4] {
        if const { S::BYTES == 16 } {
            return self.load(simd, pixels);
        }
        let pattern = repeat_block(simd, self.loading);
        interleave_four_in_blocks::<S, 4>(
            four!(i => pixels.vector::<S, S::u8s>(simd, i).swizzle_dyn_within_blocks(pattern)),
        )
    }

    #[inline(always)]
    pub fn store<S: Isa>(&self, channels: [S::u8s; 4], pixels: Output<'_>) {
        if const { matches!(S::KIND, Kind::Sse2 | Kind::Neon) } {
            return store_channels::<S, 1, 4>(self.pick::<S>(channels), pixels);
        }
        let words = interleave_four::<S, 4>(channels);
        let pattern = repeat_block(channels[0].token(), self.storing);
        pixels.set_vectors::<S, _, 4>(four!(i => words[i].swizzle_dyn_within_blocks(pattern)));
    }

    /// As `store`, for channels that were worked out, four pixels at a time, from vectors that went through `deal_fours`.
    #[inline(always)]
    pub fn store_dealt<S: Isa>(&self, channels: [S::u8s; 4], pixels: Output<'_>) {
        if const { S::BYTES == 16 } {
            return self.store::<S>(channels, pixels);
        }
        if const { matches!(S::KIND, Kind::Avx2) } && self.is_constant {
            return pixels.set_vectors::<S, _, 4>(interleave_four_in_blocks::<S, 1>(self.pick::<S>(channels)));
        }
        let (words, pattern) =
            (interleave_four_in_blocks::<S, 4>(channels), repeat_block(channels[0].token(), self.storing));
        pixels.set_vectors::<S, _, 4>(four!(i => words[i].swizzle_dyn_within_blocks(pattern)));
    }
}

/// Deals out each four bytes to the blocks in turn. One such shuffle of the source saves four of the results.
#[inline(always)]
pub fn deal_fours<S: Isa>(bytes: S::u8s) -> S::u8s {
    // A compiler that saw the pattern would make two instructions of it.
    specialize!(Avx2, {
        let pattern = crate::simd::levels::isa::opaque::<S>(raw(_mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7)));
        _mm256_permutevar8x32_epi32(raw(bytes), raw(pattern))
    });
    // A transpose of 4x4 words is its own inverse.
    packed_quad_in_order::<S>(bytes)
}

/// As `deal_fours`, for 16-bit samples. Two such vectors then pack to bytes in the order that `deal_fours` gives.
#[inline(always)]
pub fn deal_eights<S: Isa>(words: S::u8s) -> S::u8s {
    specialize!(Avx512, _mm512_permutexvar_epi64(_mm512_setr_epi64(0, 4, 1, 5, 2, 6, 3, 7), raw(words)));
    packed_in_order::<S>(words)
}
