//! Operations on float lanes that `fearless_simd` lacks, or leaves to differ between instruction sets.

use crate::simd::levels::isa::{Isa, Kind, Quad, specialize};
use fearless_simd::prelude::*;

/// The lesser of `value` and `limit`. NaN stays NaN.
#[inline(always)]
pub fn at_most<S: Isa>(value: S::f32s, limit: impl SimdInto<S::f32s, S>) -> S::f32s {
    let limit: S::f32s = limit.simd_into(value.token());
    // x86 gives the second operand for NaN, and NEON gives NaN.
    limit.min(value)
}

/// The greater of `value` and `limit`. NaN stays NaN.
#[inline(always)]
pub fn at_least<S: Isa>(value: S::f32s, limit: impl SimdInto<S::f32s, S>) -> S::f32s {
    let limit: S::f32s = limit.simd_into(value.token());
    limit.max(value)
}

#[inline(always)]
pub fn zero_nan<S: Isa>(value: S::f32s) -> S::f32s {
    value.simd_eq(value).select(value, S::f32s::splat(value.token(), 0.0))
}

/// `value`, negated in the lanes where `sign` has its sign bit set.
#[inline(always)]
pub fn times_sign_of<S: Isa>(value: S::f32s, sign: S::f32s) -> S::f32s {
    S::f32s::from_bits(value.to_bits() ^ (sign.to_bits() & 0x8000_0000))
}

/// `count`, and one more in the lanes of `mask`.
#[inline(always)]
pub fn count_where<S: Isa>(count: S::u32s, mask: S::mask32s) -> S::u32s {
    // Given the intrinsic, the compiler widens the mask to a vector first.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx512f")]
    #[inline]
    fn masked_increment(mut count: std::arch::x86_64::__m512i, mask: u16) -> std::arch::x86_64::__m512i {
        // SAFETY: the instruction is enabled, and touches only these registers.
        unsafe {
            std::arch::asm!("vpaddd {0} {{{1}}}, {0}, {2}", inout(zmm_reg) count, in(kreg) mask,
                in(zmm_reg) std::arch::x86_64::_mm512_set1_epi32(1), options(pure, nomem, nostack, preserves_flags));
        }
        count
    }
    specialize!(Avx512, masked_increment(raw(count), mask.to_bitmask() as u16));
    count - mask.to_vector().cast_unsigned()
}

/// Rounds to nearest, ties to even. Values must be below 2^31. NaN gives 0 or `i32::MIN`.
#[inline(always)]
pub fn round_to_i32<S: Isa>(value: S::f32s) -> S::i32s {
    specialize!(Avx512, _mm512_cvtps_epi32(raw(value)));
    specialize!(Avx2, _mm256_cvtps_epi32(raw(value)));
    specialize!(Sse2, _mm_cvtps_epi32(raw(value)));
    specialize!(Neon, vcvtnq_s32_f32(raw(value)));
    value.round_ties_even().to_int()
}

/// Rounds any float, ties to even, for a saturating pack to 16 bits or fewer. After that, NaN is 0.
#[inline(always)]
pub fn round_to_pack<S: Isa, const SIGNED: bool>(value: S::f32s) -> S::i32s {
    if const { matches!(S::KIND, Kind::Neon) } {
        return round_to_i32::<S>(value);
    }
    // x86 gives the least integer for NaN and for what is too large.
    let limited = at_most::<S>(value, 65535.0);
    round_to_i32::<S>(if SIGNED { zero_nan::<S>(limited) } else { limited })
}

/// As `round_to_pack` without a sign, but toward zero.
#[inline(always)]
pub fn truncate_to_pack<S: Isa>(value: S::f32s) -> S::i32s {
    specialize!(Avx512, _mm512_cvttps_epi32(raw(at_most::<S>(value, 65535.0))));
    specialize!(Avx2, _mm256_cvttps_epi32(raw(at_most::<S>(value, 65535.0))));
    specialize!(Sse2, _mm_cvttps_epi32(raw(at_most::<S>(value, 65535.0))));
    value.to_int()
}

/// Rounds down. On x86, NaN and what is out of range become the least integer.
#[inline(always)]
pub fn floor_or_least<S: Isa>(value: S::f32s) -> S::i32s {
    specialize!(Avx512, _mm512_cvt_roundps_epi32::<{ _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC }>(raw(value)));
    round_to_i32::<S>(value.floor())
}

/// The greater or the lesser of `number`, which must not be NaN, and `other`, unless that is.
#[inline(always)]
pub fn extreme_number<S: Isa, const GREATEST: bool>(number: S::f32s, other: S::f32s) -> S::f32s {
    if const { matches!(S::KIND, Kind::Neon) } {
        return if GREATEST { other.simd_gt(number) } else { other.simd_lt(number) }.select(other, number);
    }
    // x86 gives the second operand for NaN.
    if GREATEST { other.max(number) } else { other.min(number) }
}

/// As `extreme_number`, where `other` came from arithmetic, and so is no signalling NaN.
#[inline(always)]
pub fn extreme_of_result<S: Isa, const GREATEST: bool>(number: S::f32s, other: S::f32s) -> S::f32s {
    specialize!(
        Neon,
        if GREATEST { vmaxnmq_f32(raw(number), raw(other)) } else { vminnmq_f32(raw(number), raw(other)) }
    );
    extreme_number::<S, GREATEST>(number, other)
}

/// The greater or the lesser of `number`, which must not be NaN, and `positive`.
#[inline(always)]
pub fn extreme_beside_positive<S: Isa, const GREATEST: bool>(number: S::f32s, positive: S::f32s) -> S::f32s {
    if const { S::BYTES > 16 } {
        // Their bits are in the same order, and comparing integers leaves the multipliers free.
        let (number, positive): (S::i32s, S::i32s) = (number.bitcast(), positive.bitcast());
        return if GREATEST { number.max(positive) } else { number.min(positive) }.bitcast();
    }
    if GREATEST { number.max(positive) } else { number.min(positive) }
}

/// The most by which `rough_root` is off, as a share of the root.
pub const ROUGH_ROOT_ERROR: f32 = 1.5 / 4096.0;

/// The square root of a positive normal number.
#[inline(always)]
pub fn rough_root<S: Isa>(value: S::f32s) -> S::f32s {
    specialize!(Avx512, _mm512_mul_ps(raw(value), _mm512_rsqrt14_ps(raw(value))));
    specialize!(Avx2, _mm256_mul_ps(raw(value), _mm256_rsqrt_ps(raw(value))));
    value.sqrt()
}

/// Limits to 0…1. NaN becomes 0.
#[inline(always)]
pub fn clamp_to_unit<S: Isa>(value: S::f32s) -> S::f32s {
    extreme_number::<S, true>(S::f32s::splat(value.token(), 0.0), value).min(1.0)
}

/// Keeps four chains of dependent operations abreast: all reach this point before any goes on. The
/// compiler would finish one chain at a time, and an x86 core cannot look far enough ahead to overlap long ones.
#[inline(always)]
pub fn in_step<S: Isa>(values: Quad<S>) -> Quad<S> {
    #[cfg(target_arch = "x86_64")]
    macro_rules! barrier {
        ($feature:literal, $vector:ident, $class:ident) => {{
            #[target_feature(enable = $feature)]
            #[inline]
            fn barrier([mut a, mut b, mut c, mut d]: [$vector; 4]) -> [$vector; 4] {
                // SAFETY: there is no instruction.
                unsafe {
                    std::arch::asm!("/* {} {} {} {} */", inout($class) a, inout($class) b, inout($class) c,
                        inout($class) d, options(pure, nomem, nostack, preserves_flags));
                }
                [a, b, c, d]
            }
            barrier
        }};
    }
    specialize!(Avx512, barrier!("avx512f", __m512, zmm_reg)(raw(values)));
    specialize!(Avx2, barrier!("avx", __m256, ymm_reg)(raw(values)));
    values
}

/// As `in_step`, for six chains. These barriers also keep their order among themselves.
#[inline(always)]
pub fn six_in_step<S: Isa>(values: [S::f32s; 6]) -> [S::f32s; 6] {
    #[cfg(target_arch = "x86_64")]
    macro_rules! barrier {
        ($feature:literal, $vector:ident, $class:ident) => {{
            #[target_feature(enable = $feature)]
            #[inline]
            fn barrier([mut a, mut b, mut c, mut d, mut e, mut f]: [$vector; 6]) -> [$vector; 6] {
                // SAFETY: there is no instruction.
                unsafe {
                    std::arch::asm!("/* {} {} {} {} {} {} */", inout($class) a, inout($class) b, inout($class) c,
                        inout($class) d, inout($class) e, inout($class) f, options(nomem, nostack, preserves_flags));
                }
                [a, b, c, d, e, f]
            }
            barrier
        }};
    }
    specialize!(Avx512, barrier!("avx512f", __m512, zmm_reg)(raw(values)));
    specialize!(Avx2, barrier!("avx", __m256, ymm_reg)(raw(values)));
    values
}
