//! Between interleaved pixels and one vector for each channel.
//!
//! `SIZE` is the bytes in a sample and `N` the channels in a pixel, from 1 to 4. `N` vectors of
//! pixels become `N` vectors of samples, in order. Array elements from `N` on mean nothing.

use super::transpose::{deinterleave, interleave, interleave_blocks, load_blocks, zip_in_blocks};
use super::window::pick_in_block;
use crate::simd::arithmetic::integer::{repeat_block, repeat_lanes, select_bytes, transpose_block_bytes};
use crate::simd::arithmetic::lane_width::packed_quad_in_order;
use crate::simd::levels::isa::{Isa, Kind, four, opaque, specialize};
use crate::simd::views::byte_views::{Input, Output};
use fearless_simd::prelude::*;

#[inline(always)]
pub fn load_channels<S: Isa, const SIZE: usize, const N: usize>(simd: S, pixels: Input<'_>) -> [S::u8s; 4] {
    if const { N > 1 } {
        specialize!(Neon, super::channels_neon::load::<SIZE, N>(pixels));
    }
    if const { N == 4 && matches!(S::KIND, Kind::Avx2) } {
        return load_sorted_blocks(
            simd,
            pixels,
            #[inline(always)]
            |block| sort_block::<S, SIZE>(block, true),
        );
    }
    let v: [S::u8s; 4] = four!(i => if const { N == 3 && Thirds::<S, SIZE>::GOES_BY_BLOCKS } {
        load_blocks(simd, #[inline(always)] |block| pixels.at(16 * i.min(2) + 48 * block))
    } else {
        pixels.vector(simd, i.min(N - 1))
    });
    match const { N } {
        1 => v,
        2 => {
            let (first, second) = deinterleave::<S, SIZE>(v[0], v[1]);
            [first, second, second, second]
        }
        3 => four!(channel => {
            let channel = channel.min(2);
            let mixed = blend_thirds::<S, SIZE>([v[0], v[1], v[2]], channel, true);
            Thirds::<S, SIZE>::permute(mixed, &Thirds::<S, SIZE>::GATHER[channel])
        }),
        _ => {
            // With each block sorted by channel, what remains is to deal out its 32-bit words.
            deal_words::<S>(four!(i => sort_block::<S, SIZE>(v[i], true)))
        }
    }
}

/// A quarter of a vector of samples, with each repeated four times.
#[inline(always)]
pub fn load_fourfold<S: Isa, const SIZE: usize>(simd: S, samples: Input<'_>) -> S::u8s {
    let quarter = match const { S::BYTES } {
        64 => repeat_block(simd, samples.get(0)),
        32 => S::u64s::splat(simd, samples.get(0)).to_bytes(),
        _ => return interleave_four::<S, SIZE>([S::u32s::splat(simd, samples.get(0)).to_bytes(); 4])[0],
    };
    let places = S::u8s::from_fn(
        simd,
        #[inline(always)]
        |byte| (byte / (4 * SIZE) * SIZE + byte % SIZE) as u8,
    );
    pick_in_block::<S>(quarter, opaque::<S>(places))
}

/// One of four channels. `pattern` is from `one_channel_pattern`.
#[inline(always)]
pub fn load_one_channel<S: Isa>(simd: S, pixels: Input<'_>, pattern: S::u8s) -> S::u8s {
    specialize!(Neon, vqtbl4q_u8(raw(four!(i => pixels.vector::<S, S::u8s>(simd, i))), raw(pattern)));
    // Each block's samples go to a 32-bit word of their own, so that four vectors can be merged.
    let words: S::u32s = pattern.bitcast();
    let [a, b, c, d] = four!(i => {
        let others = repeat_lanes::<S, S::u32s>(simd, four!(word => if word == i { 0 } else { u32::MAX }));
        pick_in_block::<S>(pixels.vector(simd, i), ((words & 0x0F0F_0F0F) | others).to_bytes())
    });
    packed_quad_in_order::<S>(a | b | c | d)
}

/// For each byte of a channel whose samples have `size` bytes, its place among 64 bytes of pixels.
pub fn one_channel_pattern(size: usize, channel: usize) -> [u8; 16] {
    std::array::from_fn(|byte| ((byte / size * 4 + channel) * size + byte % size) as u8)
}

/// Four channels, given what sorts each block by channel. Loading the halves of a vector apart spares
/// AVX2 its slow shuffles between them.
#[inline(always)]
pub(in crate::simd) fn load_sorted_blocks<S: Isa>(
    simd: S,
    pixels: Input<'_>,
    sort: impl Fn(S::u8s) -> S::u8s,
) -> [S::u8s; 4] {
    let [a, b, c, d] = four!(i => sort(load_blocks(simd, #[inline(always)] |block| pixels.at(16 * i + 64 * block))));
    let ([ab_low, ab_high], [cd_low, cd_high]) = (zip_in_blocks::<S, 4>(a, b), zip_in_blocks::<S, 4>(c, d));
    let ([first, second], [third, fourth]) =
        (zip_in_blocks::<S, 8>(ab_low, cd_low), zip_in_blocks::<S, 8>(ab_high, cd_high));
    [first, second, third, fourth]
}

#[inline(always)]
pub(in crate::simd) fn deal_words<S: Isa>(v: [S::u8s; 4]) -> [S::u8s; 4] {
    let (low, high) = (deinterleave::<S, 4>(v[0], v[1]), deinterleave::<S, 4>(v[2], v[3]));
    let (even, odd) = (deinterleave::<S, 4>(low.0, high.0), deinterleave::<S, 4>(low.1, high.1));
    [even.0, odd.0, even.1, odd.1]
}

#[inline(always)]
fn collect_words<S: Isa>(c: [S::u8s; 4]) -> [S::u8s; 4] {
    let (even, odd) = (interleave::<S, 4>(c[0], c[2]), interleave::<S, 4>(c[1], c[3]));
    let (low, high) = (interleave::<S, 4>(even.0, odd.0), interleave::<S, 4>(even.1, odd.1));
    [low.0, low.1, high.0, high.1]
}

#[inline(always)]
pub fn store_channels<S: Isa, const SIZE: usize, const N: usize>(c: [S::u8s; 4], pixels: Output<'_>) {
    if const { N > 1 } {
        specialize!(Neon, super::channels_neon::store::<SIZE, N>(raw(c), pixels));
    }
    match const { N } {
        1 => pixels.set_vector::<S, _>(0, c[0]),
        2 => {
            let (first, second) = interleave::<S, SIZE>(c[0], c[1]);
            pixels.set_vectors::<S, _, 2>([first, second]);
        }
        3 => {
            let [a, b, c, _] = four!(i => Thirds::<S, SIZE>::permute(c[i], &Thirds::<S, SIZE>::SCATTER[i % 3]));
            let [a, b, c, _] = four!(vector => blend_thirds::<S, SIZE>([a, b, c], vector % 3, false));
            let goes_by_blocks = Thirds::<S, SIZE>::GOES_BY_BLOCKS;
            pixels.set_vectors::<S, _, 3>(if goes_by_blocks { first_blocks_first::<S>([a, b, c]) } else { [a, b, c] });
        }
        _ => pixels.set_vectors::<S, _, 4>(interleave_four::<S, SIZE>(c)),
    }
}

#[inline(always)]
pub fn interleave_four<S: Isa, const SIZE: usize>(c: [S::u8s; 4]) -> [S::u8s; 4] {
    if const { matches!(S::KIND, Kind::Avx512) } {
        let words = collect_words::<S>(c);
        return four!(i => sort_block::<S, SIZE>(words[i], false));
    }
    let [a, b, c, d] = interleave_four_in_blocks::<S, SIZE>(c);
    if const { S::BYTES == 16 } {
        return [a, b, c, d];
    }
    let ([first, third], [second, fourth]) = (interleave_blocks::<S>(a, b), interleave_blocks::<S>(c, d));
    [first, second, third, fourth]
}

/// Vector i has quarter i of each block of the channels.
#[inline(always)]
pub(in crate::simd) fn interleave_four_in_blocks<S: Isa, const SIZE: usize>(c: [S::u8s; 4]) -> [S::u8s; 4] {
    let (even, odd) = (zip_in_blocks::<S, SIZE>(c[0], c[2]), zip_in_blocks::<S, SIZE>(c[1], c[3]));
    let ([a, b], [c, d]) = (zip_in_blocks::<S, SIZE>(even[0], odd[0]), zip_in_blocks::<S, SIZE>(even[1], odd[1]));
    [a, b, c, d]
}

/// Reorders each block of four-channel pixels by channel, or back.
#[inline(always)]
fn sort_block<S: Isa, const SIZE: usize>(bytes: S::u8s, by_channel: bool) -> S::u8s {
    let order = match (SIZE, by_channel) {
        (1, _) => return transpose_block_bytes::<S>(bytes),
        (2, true) => [0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15],
        (2, false) => [0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15],
        _ => return bytes,
    };
    bytes.swizzle_dyn_within_blocks(repeat_block(bytes.token(), order))
}

/// A vector's lane count is no multiple of three, so one channel's samples lie in different lanes
/// of the three vectors. Two blends collect them, and one permute puts them in order.
struct Thirds<S, const SIZE: usize>(S);

impl<S: Isa, const SIZE: usize> Thirds<S, SIZE> {
    /// AVX2 cannot permute small samples across a vector, so each block gets 48 adjacent bytes of its own.
    const GOES_BY_BLOCKS: bool = matches!(S::KIND, Kind::Avx2) && SIZE < 4;
    /// The bytes among which a permute picks.
    const WINDOW: usize = if Self::GOES_BY_BLOCKS { 16 } else { S::BYTES };
    const LANES: usize = Self::WINDOW / SIZE;
    /// For each channel, where the blend has each of its bytes.
    const GATHER: [[u8; 64]; 3] = Self::permutes(true);
    const SCATTER: [[u8; 64]; 3] = Self::permutes(false);
    /// The lanes whose number, modulo 3, is the index.
    const MASKS: [[u8; 64]; 3] = {
        let (mut masks, mut byte) = ([[0; 64]; 3], 0);
        while byte < 64 {
            masks[byte % Self::WINDOW / SIZE % 3][byte] = 0xFF;
            byte += 1;
        }
        masks
    };

    const fn permutes(gather: bool) -> [[u8; 64]; 3] {
        let (mut permutes, mut byte) = ([[0; 64]; 3], 0);
        while byte < 3 * Self::WINDOW {
            let (channel, ordered) = (byte / SIZE % 3, byte / SIZE / 3 * SIZE + byte % SIZE);
            let (to, from) = if gather { (ordered, byte % Self::WINDOW) } else { (byte % Self::WINDOW, ordered) };
            permutes[channel][to] = from as u8;
            byte += 1;
        }
        permutes
    }

    #[inline(always)]
    fn permute(bytes: S::u8s, places: &[u8; 64]) -> S::u8s {
        if const { Self::GOES_BY_BLOCKS } {
            // A compiler that saw the pattern would mix it with the blends, into more instructions.
            return pick_in_block::<S>(bytes, opaque::<S>(repeat_block(bytes.token(), Input::of(places).get(0))));
        }
        bytes.swizzle_dyn(pattern::<S>(bytes.token(), places))
    }
}

/// For AVX2: the first block of each vector, and then the second of each.
#[inline(always)]
fn first_blocks_first<S: Isa>([a, b, c]: [S::u8s; 3]) -> [S::u8s; 3] {
    specialize!(
        Avx2,
        [
            _mm256_permute2x128_si256::<0x20>(raw(a), raw(b)),
            _mm256_blend_epi32::<0xF0>(raw(c), raw(a)),
            _mm256_permute2x128_si256::<0x31>(raw(b), raw(c)),
        ]
    );
    [a, b, c]
}

/// With `of_vectors`, one channel's lanes from three vectors; otherwise one vector's from three channels.
#[inline(always)]
fn blend_thirds<S: Isa, const SIZE: usize>(parts: [S::u8s; 3], wanted: usize, of_vectors: bool) -> S::u8s {
    let mut blend = parts[0];
    for (index, &part) in parts.iter().enumerate().skip(1) {
        let (vector, channel) = if of_vectors { (index, wanted) } else { (wanted, index) };
        let residue = (channel + 2 * vector * Thirds::<S, SIZE>::LANES) % 3;
        blend = select_bytes::<S>(pattern::<S>(part.token(), &Thirds::<S, SIZE>::MASKS[residue]), part, blend);
    }
    blend
}

#[inline(always)]
fn pattern<S: Isa>(simd: S, bytes: &[u8; 64]) -> S::u8s {
    S::u8s::from_slice(simd, &bytes[..S::BYTES])
}
