//! Sums of 16-bit samples times 16-bit weights, in 32 bits, which wrap.
//!
//! Samples go in pairs. x86 multiplies and adds two neighbouring lanes at once, and NEON one half of a
//! vector at a time, so how a pair lies in its vectors is the level's choice.

use crate::simd::arithmetic::integer::{
    even_and_odd_bytes, repeat_block, zip_high_bytes, zip_high_words, zip_low_bytes, zip_low_words,
};
use crate::simd::levels::isa::{Isa, four, specialize};
use crate::simd::views::byte_views::Input;
use fearless_simd::prelude::*;
#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::__m512i;

/// `$sum` plus half of `$a` and half of `$b`, times their weights. Given the intrinsics, the compiler widens
/// weights ahead of a loop, and must then widen every sample too.
#[cfg(target_arch = "aarch64")]
macro_rules! multiply_add {
    ($sum:expr, $first:literal $a_lanes:literal $a:expr, $second:literal $b_lanes:literal $b:expr, $weights:expr, $lane:expr) => {{
        let mut sum: int32x4_t = raw($sum);
        std::arch::asm!(
            concat!($first, " {0:v}.4s, {1:v}.", $a_lanes, ", {3:v}.h[{4}]"),
            concat!($second, " {0:v}.4s, {2:v}.", $b_lanes, ", {3:v}.h[{5}]"),
            inout(vreg) sum, in(vreg) raw::<_, int16x8_t>($a), in(vreg) raw::<_, int16x8_t>($b),
            in(vreg_low16) $weights, const $lane, const $lane + 1, options(pure, nomem, nostack, preserves_flags),
        );
        sum
    }};
}

#[cfg(target_arch = "aarch64")]
macro_rules! add_rows {
    ($sums:expr, $rows:expr, $weights:expr, $lane:expr) => {
        four!(i => match i % 2 {
            0 => multiply_add!($sums[i], "smlal" "4h" $rows[i / 2], "smlal" "4h" $rows[2 + i / 2], $weights, $lane),
            _ => multiply_add!($sums[i], "smlal2" "8h" $rows[i / 2], "smlal2" "8h" $rows[2 + i / 2], $weights, $lane),
        })
    };
}

/// Two runs of as many samples as a vector has bytes. Their sums are in the order that `pack_quad` undoes.
#[derive(Clone, Copy)]
pub struct PairedRows<S: Isa>([S::i16s; 4]);

impl<S: Isa> PairedRows<S> {
    #[inline(always)]
    pub fn of_bytes(a: S::u8s, b: S::u8s) -> Self {
        if const { S::WIDENS_IN_ORDER } {
            let (a, b) = (a.widen(), b.widen());
            return Self([a.0.cast_signed(), a.1.cast_signed(), b.0.cast_signed(), b.1.cast_signed()]);
        }
        let zero = S::u8s::splat(a.token(), 0);
        let (low, high) = (zip_low_bytes::<S>(a, b).to_bytes(), zip_high_bytes::<S>(a, b).to_bytes());
        Self([
            zip_low_bytes::<S>(low, zero),
            zip_high_bytes::<S>(low, zero),
            zip_low_bytes::<S>(high, zero),
            zip_high_bytes::<S>(high, zero),
        ])
    }

    /// `pack_words` undoes the order of each two vectors of sums.
    #[inline(always)]
    pub fn of_words(a: [S::i16s; 2], b: [S::i16s; 2]) -> Self {
        if const { S::WIDENS_IN_ORDER } {
            return Self([a[0], a[1], b[0], b[1]]);
        }
        Self(
            four!(i => if i.is_multiple_of(2) { zip_low_words::<S>(a[i / 2], b[i / 2]) } else { zip_high_words::<S>(a[i / 2], b[i / 2]) }),
        )
    }

    /// `sums` plus each row times its weight.
    #[inline(always)]
    pub fn add_to(self, sums: [S::i32s; 4], weights: [i16; 2]) -> [S::i32s; 4] {
        specialize!(Neon, add_rows!(sums, self.0, raw::<_, f32>(weights), 0));
        let rows = self.0;
        let weights = S::i32s::splat(sums[0].token(), bytemuck::cast(weights));
        four!(i => add_dot::<S>(sums[i], rows[i], weights))
    }

    /// As `add_to` for both, with their weights in one register where that is possible.
    #[inline(always)]
    pub fn add_both_to([first, second]: [Self; 2], sums: [S::i32s; 4], weights: [[i16; 2]; 2]) -> [S::i32s; 4] {
        specialize!(Neon, {
            let sums = add_rows!(sums, first.0, raw::<_, f64>(weights), 0);
            add_rows!(sums, second.0, raw::<_, f64>(weights), 2)
        });
        second.add_to(first.add_to(sums, weights[0]), weights[1])
    }
}

/// Each lane's two 16-bit samples, as [`add_pair`] takes them.
#[inline(always)]
pub fn pair_up<S: Isa>(lanes: S::u32s) -> S::u32s {
    if const { S::WIDENS_IN_ORDER } {
        let apart = repeat_block(lanes.token(), [0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15]);
        return lanes.to_bytes().swizzle_dyn_within_blocks(apart).bitcast();
    }
    lanes
}

/// `sum` plus both samples of each pair times their weights.
#[inline(always)]
pub fn add_pair<S: Isa>(sum: S::i32s, pairs: S::u32s, weights: [i16; 2]) -> S::i32s {
    specialize!(Neon, multiply_add!(sum, "smlal" "4h" pairs, "smlal2" "8h" pairs, raw::<_, f32>(weights), 0));
    add_dot::<S>(sum, pairs.bitcast(), S::i32s::splat(sum.token(), bytemuck::cast(weights)))
}

/// Where [`add_block_products`] wants the weight of one of a block's eight samples.
pub fn block_weight_place(sample: usize) -> usize {
    if cfg!(target_arch = "aarch64") { sample } else { sample % 4 * 2 + sample / 4 }
}

/// `sum` plus the first eight `bytes` of each block times their `weights`. Byte i goes to lane i modulo 4.
#[inline(always)]
pub fn add_block_products<S: Isa>(sum: S::i32s, bytes: S::u8s, weights: S::i16s) -> S::i32s {
    if const { S::WIDENS_IN_ORDER } {
        let samples = bytes.widen().0.cast_signed();
        return add_half_products::<S>(add_half_products::<S>(sum, samples, weights, 0), samples, weights, 1);
    }
    add_dot::<S>(sum, pair_block_bytes::<S>(bytes), weights.bitcast())
}

/// Puts bytes i and i + 4 of each block in 16-bit lanes 2·i and 2·i + 1.
#[inline(always)]
fn pair_block_bytes<S: Isa>(bytes: S::u8s) -> S::i16s {
    #[cfg(target_arch = "x86_64")]
    const PATTERN: [u8; 16] = [0, 128, 4, 128, 1, 128, 5, 128, 2, 128, 6, 128, 3, 128, 7, 128];
    specialize!(Avx512, _mm512_shuffle_epi8(raw(bytes), raw(repeat_block(bytes.token(), PATTERN))));
    specialize!(Avx2, _mm256_shuffle_epi8(raw(bytes), raw(repeat_block(bytes.token(), PATTERN))));
    let paired = zip_low_bytes::<S>(bytes, (bytes.bitcast::<S::u64s>() >> 32).to_bytes());
    zip_low_bytes::<S>(paired.to_bytes(), S::u8s::splat(bytes.token(), 0))
}

/// Block b is the channels of the 8-bit pixel `first + b·stride`, each paired with the next pixel's for [`add_dot`].
/// All must be within half a vector. This is for vectors of several blocks, and the arguments should be constants.
#[inline(always)]
pub fn pair_pixels<S: Isa>(simd: S, pixels: Input<'_>, first: usize, stride: usize) -> S::i16s {
    let start = (4 * first).min(pixels.len() - S::BYTES / 2);
    let (half, mut index) = (pixels.part(start, S::BYTES / 2), [crate::simd::shuffles::window::NO_BYTE; 64]);
    for word in 0..S::BYTES / 2 {
        index[2 * word] = (4 * (first + word / 8 * stride + word % 2) + word / 2 % 4 - start) as u8;
    }
    let index: S::u8s = Input::of(&index).vector(simd, 0);
    specialize!(Avx512, {
        _mm512_maskz_permutexvar_epi8(u64::MAX / 3, raw(index), _mm512_castsi256_si512(half.get(0)))
    });
    crate::simd::shuffles::window::pick_in_window::<S>(
        crate::simd::shuffles::transpose::load_blocks(
            simd,
            #[inline(always)]
            |_| half,
        ),
        index,
    )
    .bitcast()
}

/// Block i is the sum of the blocks of `vectors[i]`.
#[inline(always)]
pub fn add_blocks<S: Isa>([a, b, c, d]: [S::i32s; 4]) -> S::i32s {
    macro_rules! halve {
        ($a:expr, $b:expr) => {{
            let [even, odd] = crate::simd::shuffles::transpose::deinterleave_blocks::<S>($a.to_bytes(), $b.to_bytes());
            even.bitcast::<S::i32s>() + odd.bitcast::<S::i32s>()
        }};
    }
    match const { S::BYTES } {
        64 => halve!(halve!(a, b), halve!(c, d)),
        32 => halve!(a, b),
        _ => a,
    }
}

/// `sum` plus the products in the lower `half`, which is 0, or in the upper. It is quick only on NEON.
#[inline(always)]
pub fn add_half_products<S: Isa>(sum: S::i32s, samples: S::i16s, weights: S::i16s, half: usize) -> S::i32s {
    // Given the intrinsics, the compiler first moves upper halves down.
    specialize!(Neon, {
        let (mut sum, samples, weights): (int32x4_t, int16x8_t, int16x8_t) = (raw(sum), raw(samples), raw(weights));
        match half {
            0 => std::arch::asm!("smlal {:v}.4s, {:v}.4h, {:v}.4h", inout(vreg) sum, in(vreg) samples,
                in(vreg) weights, options(pure, nomem, nostack, preserves_flags)),
            _ => std::arch::asm!("smlal2 {:v}.4s, {:v}.8h, {:v}.8h", inout(vreg) sum, in(vreg) samples,
                in(vreg) weights, options(pure, nomem, nostack, preserves_flags)),
        }
        sum
    });
    sum + <[S::i32s; 2]>::from(samples.widening_mul(weights))[half]
}

/// `sum` plus the dot products of adjacent `pairs` and `weights`. It is slow on NEON.
#[inline(always)]
pub fn add_dot<S: Isa>(sum: S::i32s, pairs: S::i16s, weights: S::i32s) -> S::i32s {
    specialize!(Avx512, fused_dot(raw(sum), raw(pairs), raw(weights)));
    sum + pairs.pairwise_dot_product(weights.bitcast::<S::i16s>())
}

/// Given the intrinsic, the compiler shortens chains of these by splitting each in two, which halves their rate.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512vnni")]
#[inline]
fn fused_dot(mut sum: __m512i, pairs: __m512i, weights: __m512i) -> __m512i {
    // SAFETY: the instruction is enabled, and touches only these registers.
    unsafe {
        std::arch::asm!("vpdpwssd {}, {}, {}", inout(zmm_reg) sum, in(zmm_reg) pairs, in(zmm_reg) weights,
            options(pure, nomem, nostack, preserves_flags));
    }
    sum
}

/// `sum` plus the dot products of four adjacent `bytes` and signed 8-bit `weights`.
#[inline(always)]
pub fn add_byte_dot<S: Isa>(sum: S::i32s, bytes: S::u8s, weights: S::i32s) -> S::i32s {
    specialize!(Avx512, _mm512_dpbusd_epi32(raw(sum), raw(bytes), raw(weights)));
    let ([even, odd], weights) = (even_and_odd_bytes::<S>(bytes), weights.bitcast::<S::i16s>());
    let sum = add_dot::<S>(sum, even.bitcast(), ((weights << 8) >> 8).bitcast::<S::i32s>());
    add_dot::<S>(sum, odd.bitcast(), (weights >> 8).bitcast::<S::i32s>())
}
