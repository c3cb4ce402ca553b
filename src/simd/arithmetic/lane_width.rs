//! Loads that widen integer lanes, and packs that narrow them with saturation.

use super::integer::{pack_bytes, pack_quad, times_byte};
use crate::simd::levels::isa::{Isa, four, specialize};
use crate::simd::views::byte_views::Input;
use fearless_simd::prelude::*;

/// Saturates four vectors to bytes, keeping their order.
#[inline(always)]
pub fn pack_i32_to_u8<S: Isa>([a, b, c, d]: [S::i32s; 4]) -> S::u8s {
    if const { S::BYTES > 16 } {
        return packed_quad_in_order::<S>(pack_quad::<S>([a, b, c, d]));
    }
    pack_i16_to_u8::<S>(a.saturating_narrow(b), c.saturating_narrow(d))
}

/// Saturates two vectors to bytes, keeping their order.
#[inline(always)]
pub fn pack_i16_to_u8<S: Isa>(a: S::i16s, b: S::i16s) -> S::u8s {
    packed_in_order::<S>(pack_bytes::<S>(a, b))
}

/// All of the first of two vectors that were packed block by block, and then the second.
#[inline(always)]
pub fn packed_in_order<S: Isa>(packed: S::u8s) -> S::u8s {
    specialize!(Avx512, _mm512_permutexvar_epi64(_mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7), raw(packed)));
    specialize!(Avx2, _mm256_permute4x64_epi64::<0xD8>(raw(packed)));
    packed
}

/// As `packed_in_order`, for four vectors.
#[inline(always)]
pub fn packed_quad_in_order<S: Isa>(packed: S::u8s) -> S::u8s {
    specialize!(Avx512, {
        _mm512_permutexvar_epi32(_mm512_setr_epi32(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15), raw(packed))
    });
    specialize!(Avx2, _mm256_permutevar8x32_epi32(raw(packed), _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7)));
    packed
}

/// Each two neighbouring bytes, of at most 4 `bits`, as one with the first above the second.
#[inline(always)]
pub fn join_neighbours<S: Isa>(a: S::u8s, b: S::u8s, bits: u32) -> S::u8s {
    if const { S::BYTES > 16 } {
        return pack_i16_to_u8::<S>(times_byte::<S>(a, 256 | (1 << bits)), times_byte::<S>(b, 256 | (1 << bits)));
    }
    let (first, second) = a.deinterleave(b);
    (first << bits) + second
}

/// A vector of bytes, as four of 32-bit lanes.
#[inline(always)]
pub fn load_u8_as_i32<S: Isa>(simd: S, input: Input<'_>) -> [S::i32s; 4] {
    specialize!(Avx512, four!(i => _mm512_cvtepu8_epi32(input.get(i))));
    specialize!(Avx2, four!(i => _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(input.get(i)))));
    let bytes: S::u8s = input.vector(simd, 0);
    specialize!(Neon, four!(i => vqtbl1q_u8(raw(bytes), raw(four!(lane => !0xFF | (4 * i + lane) as u32)))));
    let (low, high) = bytes.widen();
    let ((a, b), (c, d)) = (low.widen(), high.widen());
    [a.cast_signed(), b.cast_signed(), c.cast_signed(), d.cast_signed()]
}

/// Two vectors of 16-bit samples, as four of 32-bit lanes.
#[inline(always)]
pub fn load_i16_as_i32<S: Isa>(simd: S, input: Input<'_>) -> [S::i32s; 4] {
    specialize!(Avx512, four!(i => _mm512_cvtepi16_epi32(input.get(i))));
    specialize!(Avx2, four!(i => _mm256_cvtepi16_epi32(input.get(i))));
    let ((a, b), (c, d)) = (input.vector::<S, S::i16s>(simd, 0).widen(), input.vector::<S, S::i16s>(simd, 1).widen());
    [a, b, c, d]
}

/// As `load_i16_as_i32`, for unsigned samples.
#[inline(always)]
pub fn load_u16_as_i32<S: Isa>(simd: S, input: Input<'_>) -> [S::i32s; 4] {
    specialize!(Avx512, four!(i => _mm512_cvtepu16_epi32(input.get(i))));
    specialize!(Avx2, four!(i => _mm256_cvtepu16_epi32(input.get(i))));
    let ((a, b), (c, d)) = (input.vector::<S, S::u16s>(simd, 0).widen(), input.vector::<S, S::u16s>(simd, 1).widen());
    [a.cast_signed(), b.cast_signed(), c.cast_signed(), d.cast_signed()]
}

/// Widens the first bytes of `input`, one to each 16-bit lane.
#[inline(always)]
pub fn load_u8_as_u16<S: Isa>(simd: S, input: Input<'_>) -> S::u16s {
    specialize!(Avx512, _mm512_cvtepu8_epi16(raw(input.get::<[u8; 32]>(0))));
    specialize!(Avx2, _mm256_cvtepu8_epi16(raw(input.get::<[u8; 16]>(0))));
    S::u64s::splat(simd, input.get(0)).to_bytes().widen().0
}

/// A vector of bytes, as two of 16-bit lanes.
#[inline(always)]
pub fn load_u8_as_u16_pair<S: Isa>(simd: S, input: Input<'_>) -> [S::u16s; 2] {
    if const { S::BYTES == 16 } {
        return input.vector::<S, S::u8s>(simd, 0).widen().into();
    }
    [load_u8_as_u16(simd, input), load_u8_as_u16(simd, input.at(S::BYTES / 2))]
}

/// Saturates two vectors to unsigned 16 bits, keeping their order.
#[inline(always)]
pub fn pack_i32_to_u16<S: Isa>(a: S::i32s, b: S::i32s) -> S::u16s {
    specialize!(Avx512, {
        _mm512_permutexvar_epi64(_mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7), _mm512_packus_epi32(raw(a), raw(b)))
    });
    specialize!(Avx2, _mm256_permute4x64_epi64::<0xD8>(_mm256_packus_epi32(raw(a), raw(b))));
    specialize!(Neon, vqmovun_high_s32(vqmovun_s32(raw(a)), raw(b)));
    a.max(0).cast_unsigned().saturating_narrow(b.max(0).cast_unsigned())
}

/// Runs `$body` on its inputs' `$narrow` lanes as `$wide` ones, half of them at a time, and keeps each
/// result's low `$bits`. Inputs and result are bytes. Which lanes go together is the level's choice.
macro_rules! widened {
    ($narrow:ident as $wide:ident, $bits:literal, |$($input:ident),+| $body:expr) => {
        if const { S::WIDENS_IN_ORDER } {
            let ($($input,)+) = ($($input.bitcast::<S::$narrow>().widen(),)+);
            let low: S::$wide = { let ($($input,)+) = ($($input.0,)+); $body };
            let high: S::$wide = { let ($($input,)+) = ($($input.1,)+); $body };
            low.narrow(high).to_bytes()
        } else {
            let ($($input,)+) = ($($input.bitcast::<S::$wide>(),)+);
            let even: S::$wide = { let ($($input,)+) = ($(($input << $bits) >> $bits,)+); $body };
            let odd: S::$wide = { let ($($input,)+) = ($($input >> $bits,)+); $body };
            ((even & ((1 << $bits) - 1)) | (odd << $bits)).to_bytes()
        }
    };
}
pub(crate) use widened;
