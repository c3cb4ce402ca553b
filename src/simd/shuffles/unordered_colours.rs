//! The three colours of pixels of three or four bytes, for weighted sums, in which the order of the colours does not matter.
//!
//! AVX2 is spared sorting four bytes by channel. Two of the colours share one 16-bit word of a pixel, and a blend of
//! two loads collects that word from 16 pixels. The pixels then lie in an order of their own, which the results undo.

use super::channel_order::ChannelOrder;
use super::channels::load_channels;
use crate::simd::arithmetic::integer::{repeat_block, times_byte};
use crate::simd::arithmetic::lane_width::{packed_in_order, packed_quad_in_order};
use crate::simd::arithmetic::pixel_halves::{join_halves, riffle, widen_to_halves};
use crate::simd::levels::isa::{Isa, Kind, four, opaque, specialize};
use crate::simd::views::byte_views::Input;
use fearless_simd::prelude::*;

#[derive(Clone, Copy)]
pub struct UnorderedColours<const CHANNELS: usize> {
    order: ChannelOrder,
    /// Which of red, green and blue `load` gives first, second and third.
    ranks: [usize; 3],
    /// The byte of the pixel that each of those is.
    places: [usize; 3],
}

const fn blends_words<S: Isa, const CHANNELS: usize>() -> bool {
    matches!(S::KIND, Kind::Avx2) && CHANNELS == 4
}

impl<const CHANNELS: usize> UnorderedColours<CHANNELS> {
    /// `order` gives alpha, red, green and blue. Three channels are always red, green and blue.
    #[inline(always)]
    pub fn new<S: Isa>(order: ChannelOrder) -> Self {
        let [_, red, green, blue] = four!(channel => order.source_of(channel));
        let (ranks, places) = if !blends_words::<S, CHANNELS>() || red / 2 == green / 2 {
            ([0, 1, 2], [red, green, blue])
        } else if green / 2 == blue / 2 {
            ([1, 2, 0], [green, blue, red])
        } else {
            ([0, 2, 1], [red, blue, green])
        };
        Self { order, ranks, places }
    }

    /// The values for red, green and blue, in the order in which `load` gives those colours.
    #[inline(always)]
    pub fn arrange<T: Copy>(&self, values: [T; 3]) -> [T; 3] {
        [values[self.ranks[0]], values[self.ranks[1]], values[self.ranks[2]]]
    }

    /// The colours of both halves of `CHANNELS` vectors of pixels, shifted left by `bits`, which is at most 6.
    /// `add_neighbours` takes these halves, and the functions below put results in order.
    #[inline(always)]
    pub fn load<S: Isa>(&self, simd: S, pixels: Input<'_>, bits: u32) -> [[S::i16s; 3]; 2] {
        let [a, b, c, _] = if const { blends_words::<S, CHANNELS>() } {
            let (shared, single) =
                (load_words(simd, pixels, self.places[0] & 2), load_words(simd, pixels, self.places[2] & 2));
            four!(i => {
                let (words, factors) = (if i < 2 { shared } else { single }, 1 << (bits + 8 * (self.places[i % 3] as u32 & 1)));
                [times_byte::<S>(words[0], factors), times_byte::<S>(words[1], factors)]
            })
        } else if const { CHANNELS == 3 } {
            let colours = load_channels::<S, 1, 3>(simd, pixels);
            four!(i => widen_to_halves::<S>(colours[i % 3], bits))
        } else {
            let argb = self.order.load(simd, pixels);
            four!(i => widen_to_halves::<S>(argb[i % 3 + 1], bits))
        };
        [[a[0], b[0], c[0]], [a[1], b[1], c[1]]]
    }

    /// As `join_halves`, for a result of each pixel.
    #[inline(always)]
    pub fn join_halves<S: Isa>(packed: S::u8s) -> S::u8s {
        if const { blends_words::<S, CHANNELS>() } { Self::riffle::<S>(packed) } else { join_halves::<S>(packed) }
    }

    /// As `riffle`, for two results of each two neighbours.
    #[inline(always)]
    pub fn riffle<S: Isa>(packed: S::u8s) -> S::u8s {
        if const { !blends_words::<S, CHANNELS>() } {
            return riffle::<S>(packed);
        }
        packed_quad_in_order::<S>(shuffled::<S>(packed, [0, 8, 2, 10, 1, 9, 3, 11, 4, 12, 6, 14, 5, 13, 7, 15]))
    }

    /// As `packed_in_order`, for two results of each two neighbours.
    #[inline(always)]
    pub fn one_after_the_other<S: Isa>(packed: S::u8s) -> S::u8s {
        let apart = packed_in_order::<S>(packed);
        if const { !blends_words::<S, CHANNELS>() } {
            return apart;
        }
        shuffled::<S>(apart, [0, 2, 8, 10, 1, 3, 9, 11, 4, 6, 12, 14, 5, 7, 13, 15])
    }
}

#[inline(always)]
fn shuffled<S: Isa>(bytes: S::u8s, pattern: [u8; 16]) -> S::u8s {
    bytes.swizzle_dyn_within_blocks(opaque::<S>(repeat_block(bytes.token(), pattern)))
}

/// The word at `offset`, 0 or 2, in the even pixels and in the odd. If the vectors of pixels are a to d, the first
/// block of the even ones is a0 b0 a2 b2 c0 d0 c2 d2.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
fn load_words<S: Isa>(simd: S, pixels: Input<'_>, offset: usize) -> [S::u8s; 2] {
    let pixels = pixels.at(offset);
    // The second vector of each two starts a word early, which puts its words between those of the first.
    let loaded: [S::u8s; 4] = four!(i => pixels.at(i * S::BYTES - i % 2 * 2).vector(simd, 0));
    specialize!(Avx2, {
        let first: __m256 = raw(_mm256_blend_epi16::<0xAA>(raw(loaded[0]), raw(loaded[1])));
        let second: __m256 = raw(_mm256_blend_epi16::<0xAA>(raw(loaded[2]), raw(loaded[3])));
        // A compiler that saw both steps would mix them into more.
        let (first, second) = (raw(opaque::<S>(raw(first))), raw(opaque::<S>(raw(second))));
        [_mm256_shuffle_ps::<0x88>(first, second), _mm256_shuffle_ps::<0xDD>(first, second)]
    });
    unreachable!("only AVX2 blends words")
}
