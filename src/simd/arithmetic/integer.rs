//! Integer operations within the 128-bit blocks of a vector.
//!
//! They keep lanes in order only inside each block, which is what x86 does in one instruction.
//! Unzipping with `pack_*` what was zipped with `zip_*` restores the order.

use crate::simd::levels::isa::{Isa, Kind, opaque, specialize};
use fearless_simd::prelude::*;
use fearless_simd::u8x16;

/// Defines a function of two vectors that is one intrinsic on each x86 level.
macro_rules! binary {
    ($(#[$doc:meta])* $name:ident($a:ident, $b:ident: $from:ident) -> $to:ident,
     $avx512:ident $avx2:ident $sse2:ident, $portable:expr) => {
        $(#[$doc])*
        #[inline(always)]
        pub fn $name<S: Isa>($a: S::$from, $b: S::$from) -> S::$to {
            specialize!(Avx512, $avx512(raw($a), raw($b)));
            specialize!(Avx2, $avx2(raw($a), raw($b)));
            specialize!(Sse2, $sse2(raw($a), raw($b)));
            $portable
        }
    };
}

binary!(zip_low_bytes(a, b: u8s) -> i16s,
    _mm512_unpacklo_epi8 _mm256_unpacklo_epi8 _mm_unpacklo_epi8, a.zip_low(b).bitcast());
binary!(zip_high_bytes(a, b: u8s) -> i16s,
    _mm512_unpackhi_epi8 _mm256_unpackhi_epi8 _mm_unpackhi_epi8, a.zip_high(b).bitcast());
binary!(zip_low_words(a, b: i16s) -> i16s,
    _mm512_unpacklo_epi16 _mm256_unpacklo_epi16 _mm_unpacklo_epi16, a.zip_low(b));
binary!(zip_high_words(a, b: i16s) -> i16s,
    _mm512_unpackhi_epi16 _mm256_unpackhi_epi16 _mm_unpackhi_epi16, a.zip_high(b));
binary!(
    /// Saturates to signed 16 bits.
    pack_words(a, b: i32s) -> i16s,
    _mm512_packs_epi32 _mm256_packs_epi32 _mm_packs_epi32, a.saturating_narrow(b));
binary!(
/// Saturates to unsigned 8 bits.
pack_bytes(a, b: i16s) -> u8s,
_mm512_packus_epi16 _mm256_packus_epi16 _mm_packus_epi16, {
    specialize!(Neon, vqmovun_high_s16(vqmovun_s16(raw(a)), raw(b)));
    a.max(0).cast_unsigned().saturating_narrow(b.max(0).cast_unsigned())
});
binary!(
/// The upper half of each product.
mul_high(a, b: u16s) -> u16s,
_mm512_mulhi_epu16 _mm256_mulhi_epu16 _mm_mulhi_epu16, {
    let (low, high) = a.widening_mul(b);
    low.bitcast::<S::u16s>().unzip_high(high.bitcast::<S::u16s>())
});
binary!(
/// The upper half of each signed product.
mul_high_signed(a, b: i16s) -> i16s,
_mm512_mulhi_epi16 _mm256_mulhi_epi16 _mm_mulhi_epi16, {
    let (low, high) = a.widening_mul(b);
    low.bitcast::<S::i16s>().unzip_high(high.bitcast::<S::i16s>())
});

/// (a + b + 1) / 2, with no overflow.
#[inline(always)]
pub fn mean_up<S: Isa>(a: S::u16s, b: S::u16s) -> S::u16s {
    // The intrinsics are sums in 32 bits, which the compiler fails to narrow again across a branch.
    #[cfg(target_arch = "x86_64")]
    macro_rules! instruction {
        ($feature:literal, $vector:ident, $class:ident) => {{
            #[target_feature(enable = $feature)]
            #[inline]
            fn mean(a: $vector, b: $vector) -> $vector {
                let mean;
                // SAFETY: the instruction is enabled, and touches only these registers.
                unsafe {
                    std::arch::asm!("vpavgw {}, {}, {}", lateout($class) mean, in($class) a, in($class) b,
                        options(pure, nomem, nostack, preserves_flags));
                }
                mean
            }
            mean(raw(a), raw(b))
        }};
    }
    specialize!(Avx512, instruction!("avx512bw", __m512i, zmm_reg));
    specialize!(Avx2, instruction!("avx2", __m256i, ymm_reg));
    specialize!(Sse2, _mm_avg_epu16(raw(a), raw(b)));
    specialize!(Neon, vrhaddq_u16(raw(a), raw(b)));
    (a | b) - ((a ^ b) >> 1)
}

/// Each product over 2^15, rounded half up. The lanes must not both be −32768.
#[inline(always)]
pub fn mul_rounded<S: Isa>(a: S::i16s, b: S::i16s) -> S::i16s {
    specialize!(Avx512, _mm512_mulhrs_epi16(raw(a), raw(b)));
    specialize!(Avx2, _mm256_mulhrs_epi16(raw(a), raw(b)));
    specialize!(Sse4_2, _mm_mulhrs_epi16(raw(a), raw(b)));
    specialize!(Neon, vqrdmulhq_s16(raw(a), raw(b)));
    (mul_high_signed::<S>(a, b) << 1) + ((((a * b).cast_unsigned() >> 14) + 1) >> 1).cast_signed()
}

/// Saturates four vectors to bytes.
#[inline(always)]
pub fn pack_quad<S: Isa>([a, b, c, d]: [S::i32s; 4]) -> S::u8s {
    pack_bytes::<S>(pack_words::<S>(a, b), pack_words::<S>(c, d))
}

/// The even and the odd bytes, as 16-bit lanes.
#[inline(always)]
pub fn even_and_odd_bytes<S: Isa>(bytes: S::u8s) -> [S::u16s; 2] {
    let words: S::u16s = bytes.bitcast();
    [words & 0xFF, words >> 8]
}

/// Each lane's two bytes times the two signed bytes of its lane of `factors`, added. For AVX2 and AVX-512.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub fn times_bytes<S: Isa>(bytes: S::u8s, factors: S::i16s) -> S::i16s {
    specialize!(Avx512, _mm512_maddubs_epi16(raw(bytes), raw(factors)));
    specialize!(Avx2, _mm256_maddubs_epi16(raw(bytes), raw(factors)));
    unreachable!("only the wide levels multiply bytes")
}

/// As `times_bytes`, with the same two factors in every lane.
#[inline(always)]
pub(in crate::simd) fn times_byte<S: Isa>(bytes: S::u8s, factors: u16) -> S::i16s {
    times_bytes::<S>(bytes, S::i16s::splat(bytes.token(), factors.cast_signed()))
}

/// (a + b) << `bits`, which is at most 6, in the order that `pack_bytes` undoes.
#[inline(always)]
pub fn add_widening<S: Isa>(a: S::u8s, b: S::u8s, bits: u32) -> [S::i16s; 2] {
    if const { S::BYTES > 16 } {
        let (low, high) = (zip_low_bytes::<S>(a, b).to_bytes(), zip_high_bytes::<S>(a, b).to_bytes());
        return [times_byte::<S>(low, 257 << bits), times_byte::<S>(high, 257 << bits)];
    }
    let (a, b) = (a.widen(), b.widen());
    [((a.0 + b.0) << bits).cast_signed(), ((a.1 + b.1) << bits).cast_signed()]
}

/// Each lane's low 16 bits in both of its halves, and then its high 16 bits.
#[inline(always)]
pub fn spread_words<S: Isa>(lanes: S::u32s) -> [S::u16s; 2] {
    shuffle_twice::<S>(lanes.to_bytes(), [0, 1, 0, 1, 4, 5, 4, 5, 8, 9, 8, 9, 12, 13, 12, 13], 2)
}

/// Each even byte in both halves of its 16-bit lane, and then each odd one.
#[inline(always)]
pub fn double_even_and_odd_bytes<S: Isa>(bytes: S::u8s) -> [S::u16s; 2] {
    shuffle_twice::<S>(bytes, [0, 0, 2, 2, 4, 4, 6, 6, 8, 8, 10, 10, 12, 12, 14, 14], 1)
}

/// Each block by `pattern`, and again from `step` bytes on.
#[inline(always)]
fn shuffle_twice<S: Isa>(bytes: S::u8s, pattern: [u8; 16], step: u8) -> [S::u16s; 2] {
    let pattern = opaque::<S>(repeat_block(bytes.token(), pattern));
    [bytes.swizzle_dyn_within_blocks(pattern).bitcast(), bytes.swizzle_dyn_within_blocks(pattern + step).bitcast()]
}

/// (n + 1) / 2, for n below 2^16 − 1.
#[inline(always)]
pub fn halve_up<S: Isa>(n: S::u16s) -> S::u16s {
    if const { S::BYTES > 16 } {
        return mean_up::<S>(n, S::u16s::splat(n.token(), 0));
    }
    (n + 1) >> 1
}

/// The lowest `bits` of each lane of `low`, which has no others, below those of `high`. `bits` should be a constant.
#[inline(always)]
pub fn insert_above<S: Isa>(low: S::u16s, high: S::u16s, bits: u32) -> S::u16s {
    specialize!(
        Neon,
        match bits {
            5 => vsliq_n_u16::<5>(raw(low), raw(high)),
            6 => vsliq_n_u16::<6>(raw(low), raw(high)),
            10 => vsliq_n_u16::<10>(raw(low), raw(high)),
            11 => vsliq_n_u16::<11>(raw(low), raw(high)),
            _ => raw(low | (high << bits)),
        }
    );
    low | (high << bits)
}

/// The same 16 bytes in every block.
#[inline(always)]
pub fn repeat_block<S: Isa>(simd: S, block: [u8; 16]) -> S::u8s {
    S::u8s::block_splat(u8x16::load_array(simd, block))
}

/// The same four 32-bit lanes in every block.
#[inline(always)]
pub fn repeat_lanes<S: Isa, V: SimdBase<S, ByteVector = S::u8s, Element: bytemuck::Pod>>(
    simd: S,
    lanes: [V::Element; 4],
) -> V {
    repeat_block(simd, bytemuck::cast(lanes)).bitcast()
}

/// The bytes of `set` where `mask` has all ones, and of `clear` where it has zeros.
#[inline(always)]
pub fn select_bytes<S: Isa>(mask: S::u8s, set: S::u8s, clear: S::u8s) -> S::u8s {
    specialize!(Avx2, _mm256_blendv_epi8(raw(clear), raw(set), raw(mask)));
    clear ^ ((set ^ clear) & mask)
}

/// Transposes the 4x4 bytes of each block.
#[inline(always)]
pub fn transpose_block_bytes<S: Isa>(bytes: S::u8s) -> S::u8s {
    if const { matches!(S::KIND, Kind::Sse2) } {
        // SSE2 has no byte shuffle, but two riffles do the same.
        let riffled = bytes.zip_low(bytes.slide::<8>(bytes));
        return riffled.zip_low(riffled.slide::<8>(riffled));
    }
    bytes.swizzle_dyn_within_blocks(repeat_block(bytes.token(), [0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15]))
}
