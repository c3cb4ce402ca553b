//! Integer operations within the 128-bit blocks of a vector.
//!
//! They keep lanes in order only inside each block, which is what x86 does in one instruction.
//! Unzipping with `pack_*` what was zipped with `zip_*` restores the order.

use super::isa::{Isa, Kind, four, specialize};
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
    _mm512_packus_epi16 _mm256_packus_epi16 _mm_packus_epi16, super::lanes::pack_i16_to_u8::<S>(a, b));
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

/// Saturates four vectors to bytes.
#[inline(always)]
pub fn pack_quad<S: Isa>([a, b, c, d]: [S::i32s; 4]) -> S::u8s {
    pack_bytes::<S>(pack_words::<S>(a, b), pack_words::<S>(c, d))
}

/// Pairs each byte of `a` with that of `b`, as 16-bit lanes, in the order that `pack_quad` undoes.
#[inline(always)]
pub fn zip_bytes_to_pairs<S: Isa>(a: S::u8s, b: S::u8s) -> [S::i16s; 4] {
    let zero = S::u8s::splat(a.token(), 0);
    let (low, high) = (zip_low_bytes::<S>(a, b).to_bytes(), zip_high_bytes::<S>(a, b).to_bytes());
    [
        zip_low_bytes::<S>(low, zero),
        zip_high_bytes::<S>(low, zero),
        zip_low_bytes::<S>(high, zero),
        zip_high_bytes::<S>(high, zero),
    ]
}

/// Two 16-bit weights as one lane.
pub fn weight_pair(first: i16, second: i16) -> i32 {
    i32::from(first.cast_unsigned()) | (i32::from(second) << 16)
}

/// `sum` plus the dot products of adjacent `pairs` and `weights`, wrapping.
#[inline(always)]
pub fn add_dot<S: Isa>(sum: S::i32s, pairs: S::i16s, weights: impl SimdInto<S::i32s, S>) -> S::i32s {
    let weights: S::i32s = weights.simd_into(sum.token());
    specialize!(Avx512, _mm512_dpwssd_epi32(raw(sum), raw(pairs), raw(weights)));
    sum + pairs.pairwise_dot_product(weights.bitcast::<S::i16s>())
}

/// The even and the odd bytes, as 16-bit lanes.
#[inline(always)]
pub fn even_and_odd_bytes<S: Isa>(bytes: S::u8s) -> [S::u16s; 2] {
    let words: S::u16s = bytes.bitcast();
    [words & 0xFF, words >> 8]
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

/// The bits of `set` where `mask` has ones, and of `clear` elsewhere.
#[inline(always)]
pub fn select_bits<S: Isa>(mask: S::u8s, set: S::u8s, clear: S::u8s) -> S::u8s {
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

/// ⌊n / d⌋ for d below 2^30, if that is below 2^18. `inverse` is 1/d as a float.
#[inline(always)]
pub fn divide_floor<S: Isa>(n: S::u32s, d: S::u32s, inverse: S::f32s) -> S::u32s {
    // The nearest whole number is the answer or one more, and the remainder tells which.
    let nearest = super::lanes::round_to_i32::<S>(n.to_float::<S::f32s>() * inverse).cast_unsigned();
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
    Corrected {
        magnitude: i32,
        inverse: f32,
        sign: i32,
    },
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
            _ => Self::Corrected {
                magnitude: divisor.wrapping_abs(),
                inverse: 1.0 / divisor as f32,
                sign: divisor >> 31,
            },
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
            Self::Corrected { magnitude, inverse, sign } => four!(i => {
                let estimate = super::lanes::at_most::<S>(n[i].to_float::<S::f32s>() * inverse, 1e6);
                let nearest = super::lanes::round_to_i32::<S>(super::lanes::at_least::<S>(estimate, -1e6));
                nearest + ((((n[i] ^ sign) - sign) - nearest * magnitude) >> 31)
            }),
        }
    }
}
