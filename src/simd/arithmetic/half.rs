//! Half-precision floats: in hardware on AVX2, AVX-512 and NEON, and by bit arithmetic elsewhere.

use crate::simd::levels::isa::{Isa, specialize};
use crate::simd::views::byte_views::Input;
use fearless_simd::prelude::*;

/// Moves an exponent from the half-precision bias to the single-precision one.
const REBIAS: u32 = (127 - 15) << 23;
const LEAST_NORMAL: f32 = 1.0 / 16384.0;

/// A vector of halves, as two of floats.
#[inline(always)]
pub fn load_halves<S: Isa>(simd: S, input: Input<'_>) -> [S::f32s; 2] {
    specialize!(Avx512, [_mm512_cvtph_ps(input.get(0)), _mm512_cvtph_ps(input.get(1))]);
    specialize!(Avx2, [_mm256_cvtph_ps(input.get(0)), _mm256_cvtph_ps(input.get(1))]);
    let halves: S::u16s = input.vector(simd, 0);
    // Rust's intrinsics for these ask for an extension that the instructions do not need.
    specialize!(Neon, {
        let (low, high): (float32x4_t, float32x4_t);
        std::arch::asm!("fcvtl {0:v}.4s, {2:v}.4h", "fcvtl2 {1:v}.4s, {2:v}.8h", out(vreg) low, lateout(vreg) high,
            in(vreg) raw::<_, uint16x8_t>(halves), options(pure, nomem, nostack));
        [low, high]
    });
    let (low, high) = halves.widen();
    [to_float::<S>(low), to_float::<S>(high)]
}

#[inline(always)]
fn to_float<S: Isa>(half: S::u32s) -> S::f32s {
    let magnitude = half & 0x7FFF;
    let normal = (magnitude << 13) + REBIAS;
    let subnormal = (S::f32s::from_bits(normal + (1 << 23)) - LEAST_NORMAL).to_bits();
    let unbounded = magnitude.simd_gt(0x7C00).select((normal + REBIAS) | 0x0040_0000, normal + REBIAS);
    let bits = magnitude.simd_lt(0x0400).select(subnormal, magnitude.simd_ge(0x7C00).select(unbounded, normal));
    S::f32s::from_bits(bits | ((half ^ magnitude) << 16))
}

pub fn half_to_float(bits: u16) -> f32 {
    load_halves(crate::simd::levels::level::baseline(), Input::of(&[bits; 8]))[0][0]
}

/// Rounds two vectors to nearest, ties to even, keeping their order.
#[inline(always)]
pub fn pack_halves<S: Isa>(a: S::f32s, b: S::f32s) -> S::u16s {
    specialize!(Avx512, {
        _mm512_inserti64x4::<1>(_mm512_castsi256_si512(_mm512_cvtps_ph::<0>(raw(a))), _mm512_cvtps_ph::<0>(raw(b)))
    });
    specialize!(Avx2, _mm256_set_m128i(_mm256_cvtps_ph::<0>(raw(b)), _mm256_cvtps_ph::<0>(raw(a))));
    specialize!(Neon, {
        let halves: uint16x8_t;
        std::arch::asm!("fcvtn {0:v}.4h, {1:v}.4s", "fcvtn2 {0:v}.8h, {2:v}.4s", out(vreg) halves,
            in(vreg) raw::<_, float32x4_t>(a), in(vreg) raw::<_, float32x4_t>(b), options(pure, nomem, nostack));
        halves
    });
    to_half::<S>(a).narrow(to_half::<S>(b))
}

#[inline(always)]
fn to_half<S: Isa>(value: S::f32s) -> S::u32s {
    let magnitude = value.abs();
    let bits = magnitude.to_bits();
    let normal = ((bits - REBIAS + 0x0FFF + ((bits >> 13) & 1)) >> 13).min(0x7C00);
    // At one half, a float's last bit is worth the least subnormal half.
    let subnormal = (magnitude + 0.5).to_bits() - 0.5f32.to_bits();
    let number = magnitude.simd_lt(LEAST_NORMAL).select(subnormal, normal);
    value.is_nan().select(((bits >> 13) & 0x03FF) | 0x7E00, number) | ((value.to_bits() >> 16) & 0x8000)
}
