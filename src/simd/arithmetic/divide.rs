//! Exact integer division, rounded down, without a divide instruction.

use super::float::{at_least, at_most, round_to_i32};
use super::integer::{mul_high, pack_words, repeat_lanes};
use crate::simd::levels::isa::{Isa, Kind, four, specialize};
use fearless_simd::prelude::*;

/// The upper half of each 64-bit product.
#[inline(always)]
fn mul_high_wide<S: Isa>(lanes: S::u32s, factor: u32) -> S::u32s {
    specialize!(Avx512, {
        let factor = _mm512_set1_epi32(factor as i32);
        let (even, odd) =
            (_mm512_mul_epu32(raw(lanes), factor), _mm512_mul_epu32(_mm512_shuffle_epi32::<0xF5>(raw(lanes)), factor));
        _mm512_mask_shuffle_epi32::<0xF5>(odd, 0x5555, even)
    });
    let pairs: S::u64s = lanes.bitcast();
    let (even, odd) = ((pairs & 0xFFFF_FFFF) * u64::from(factor), (pairs >> 32) * u64::from(factor));
    ((even >> 32) | (odd & !0xFFFF_FFFF)).bitcast()
}

/// ⌊n / d⌋ for d below 2^30, if that is below 2^18. `inverse` is 1/d as a float.
#[inline(always)]
pub fn divide_floor<S: Isa>(n: S::u32s, d: S::u32s, inverse: S::f32s) -> S::u32s {
    // The nearest whole number is the answer or one more, and the remainder tells which.
    let nearest = round_to_i32::<S>(n.to_float::<S::f32s>() * inverse).cast_unsigned();
    nearest + ((n - nearest * d).cast_signed() >> 31).cast_unsigned()
}

/// Exact division by one number, rounded down, for quotients that will be saturated to 16 bits or fewer.
#[derive(Clone, Copy, PartialEq)]
pub enum Divisor {
    Shift(u32),
    /// A multiplication is exact, because no quotient that matters is too near a whole number.
    Inverse(f32),
    /// The upper half of a product, shifted: exact for every positive sum.
    Magic {
        factor: u32,
        shift: u32,
    },
    Corrected(LaneDivisors),
}

impl Divisor {
    /// Zero counts as one. Quotients from 0 to `largest` are exact, and so are negative ones if
    /// `largest` is above 255. The others saturate to the same results.
    pub fn new(divisor: i32, largest: u32) -> Self {
        match divisor {
            0 => Self::Shift(0),
            1.. if divisor.count_ones() == 1 => Self::Shift(divisor.ilog2()),
            1..=8192 if largest <= 255 => Self::Inverse(1.0 / divisor as f32),
            1.. if largest <= 255 => {
                let shift = divisor.ilog2();
                Self::Magic { factor: (1u64 << (32 + shift)).div_ceil(divisor as u64) as u32, shift }
            }
            _ => Self::Corrected(LaneDivisors::new([divisor; 4])),
        }
    }

    #[inline(always)]
    pub fn divide<S: Isa>(self, n: [S::i32s; 4]) -> [S::i32s; 4] {
        match self {
            Self::Shift(bits) => four!(i => n[i] >> (bits & 31)),
            Self::Inverse(inverse) => four!(i => n[i].to_float::<S::f32s>().mul_add(inverse, 0.5 * inverse).to_int()),
            Self::Magic { factor, shift } => {
                four!(i => (mul_high_wide::<S>(n[i].max(0).cast_unsigned(), factor) >> (shift & 31)).cast_signed())
            }
            Self::Corrected(divisors) => divisors.divide::<S>(n),
        }
    }

    /// As `divide` and then `pack_words`.
    #[inline(always)]
    pub fn divide_to_words<S: Isa>(self, n: [S::i32s; 4]) -> [S::i16s; 2] {
        #[cfg(target_arch = "aarch64")]
        if let Self::Shift(bits) = self {
            // A shift that saturates leaves the result in the upper half, and one instruction takes two of those.
            specialize!(Neon, {
                let [a, b, c, d]: [int16x8_t; 4] =
                    raw(four!(i => vqshlq_s32(raw(n[i]), vdupq_n_s32(16 - bits as i32))));
                [vuzp2q_s16(a, b), vuzp2q_s16(c, d)]
            });
        }
        let [a, b, c, d] = self.divide::<S>(n);
        [pack_words::<S>(a, b), pack_words::<S>(c, d)]
    }
}

/// Any divisors but 0, one for each of four neighbouring lanes. Quotients past a million saturate.
#[derive(Clone, Copy, PartialEq)]
pub struct LaneDivisors {
    magnitudes: [i32; 4],
    inverses: [f32; 4],
    signs: [i32; 4],
}

impl LaneDivisors {
    pub fn new(divisors: [i32; 4]) -> Self {
        Self {
            magnitudes: divisors.map(i32::wrapping_abs),
            inverses: divisors.map(|divisor| 1.0 / divisor as f32),
            signs: divisors.map(|divisor| divisor >> 31),
        }
    }

    #[inline(always)]
    pub fn divide<S: Isa>(&self, n: [S::i32s; 4]) -> [S::i32s; 4] {
        let simd = n[0].token();
        let (magnitude, sign): (S::i32s, S::i32s) =
            (repeat_lanes(simd, self.magnitudes), repeat_lanes(simd, self.signs));
        let inverse: S::f32s = repeat_lanes(simd, self.inverses);
        four!(i => {
            let nearest = round_to_i32::<S>(at_least::<S>(at_most::<S>(n[i].to_float::<S::f32s>() * inverse, 1e6), -1e6));
            nearest + ((((n[i] ^ sign) - sign) - nearest * magnitude) >> 31)
        })
    }
}

/// The quickest division, for quotients that will be saturated to bytes. Sums start from [`Self::ZERO`],
/// so that their bits are already the float 2^23 + sum.
#[derive(Clone, Copy)]
pub struct ByteDivisors([f32; 4]);

impl ByteDivisors {
    pub const ZERO: i32 = 0x4B00_0000;

    /// One divisor for each of four neighbouring lanes, and the greatest magnitude of a sum.
    pub fn new(divisors: [i32; 4], largest_sum: u64) -> Option<Self> {
        // An inverse that is rounded up errs by under 2^-15 + 2^-17 in the quotient, and that is under 1/26000.
        let inverse = |divisor: i32| {
            let nearest = 1.0 / divisor as f32;
            if f64::from(nearest) * f64::from(divisor) < 1.0 { nearest.next_up() } else { nearest }
        };
        let exact = largest_sum < 1 << 26 && divisors.iter().all(|divisor| (1..=26_000).contains(divisor));
        exact.then(|| Self(divisors.map(inverse)))
    }

    #[inline(always)]
    pub fn divide<S: Isa>(self, sums: [S::i32s; 4]) -> [S::i32s; 4] {
        let (inverse, base) = (repeat_lanes::<S, S::f32s>(sums[0].token(), self.0), -8_388_608.0);
        four!(i => {
            let sum: S::f32s = sums[i].bitcast();
            let fused = matches!(S::KIND, Kind::Avx2 | Kind::Avx512 | Kind::Neon);
            if fused { sum.mul_add(inverse, inverse * base) } else { (sum + base) * inverse }.to_int()
        })
    }
}

/// (n + 127) / 255, for n up to 255².
#[inline(always)]
pub fn over_255<S: Isa>(n: S::u16s) -> S::u16s {
    specialize!(Neon, vshrq_n_u16::<8>(vaddq_u16(vrsraq_n_u16::<8>(raw(n), raw(n)), vdupq_n_u16(128))));
    mul_high::<S>(n + 128, S::u16s::splat(n.token(), 257))
}

/// n / 255, rounded down, for n below 2^16 − 256.
#[inline(always)]
pub fn floor_over_255<S: Isa>(n: S::u16s) -> S::u16s {
    if const { S::WIDENS_IN_ORDER } {
        return (n + 1 + (n >> 8)) >> 8;
    }
    mul_high::<S>(n + 1, S::u16s::splat(n.token(), 257))
}
