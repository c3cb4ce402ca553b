//! Byte shuffles that reach across a window: as many bytes as one instruction can pick among.

use super::transpose::load_blocks;
use crate::simd::levels::isa::{Isa, Kind, four, specialize};
use crate::simd::views::byte_views::{Input, Output};
use fearless_simd::prelude::*;
#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::__m256i;

/// An index that picks a zero.
pub const NO_BYTE: u8 = 0xFF;

pub const fn window_bytes(kind: Kind) -> usize {
    if matches!(kind, Kind::Avx512) { 64 } else { 16 }
}

/// A vector whose window `w` is the first bytes of `window(w)`.
#[inline(always)]
pub fn load_windows<'a, S: Isa>(simd: S, window: impl Fn(usize) -> Input<'a>) -> S::u8s {
    if const { window_bytes(S::KIND) == S::BYTES } { window(0).vector(simd, 0) } else { load_blocks(simd, window) }
}

/// Stores the first `N` of `vectors`. NEON stores three or four in one instruction.
#[inline(always)]
pub fn store_adjacent<S: Isa, const N: usize>(vectors: [S::u8s; 4], bytes: Output<'_>) {
    #[cfg(target_arch = "aarch64")]
    let start = bytes.part(0, N * S::BYTES).as_input().as_ptr().cast_mut();
    if const { N == 3 } {
        // SAFETY: three vectors from `start` are writable.
        specialize!(Neon, vst1q_u8_x3(start, raw([vectors[0], vectors[1], vectors[2]])));
    } else if const { N == 4 } {
        // SAFETY: four vectors from `start` are writable.
        specialize!(Neon, vst1q_u8_x4(start, raw(vectors)));
    }
    bytes.set_vectors::<S, _, N>(*vectors.first_chunk().expect("at most four"));
}

/// Each byte is the one at `index` in the same window of `bytes`.
#[inline(always)]
pub fn pick_in_window<S: Isa>(bytes: S::u8s, index: S::u8s) -> S::u8s {
    specialize!(Avx512, _mm512_maskz_permutexvar_epi8(!_mm512_movepi8_mask(raw(index)), raw(index), raw(bytes)));
    specialize!(Avx2, _mm256_shuffle_epi8(raw(bytes), raw(index)));
    if const { matches!(S::KIND, Kind::Sse2) } {
        return pick_one_by_one::<S>(bytes, index);
    }
    bytes.swizzle_dyn_precise(index)
}

/// SSE2 has no byte shuffle. Inlined, its stand-in would make kernels that few CPUs need the largest in the library.
#[inline(never)]
fn pick_one_by_one<S: Isa>(bytes: S::u8s, index: S::u8s) -> S::u8s {
    bytes.swizzle_dyn_precise(index)
}

/// As `pick_in_window`, within blocks of 16 bytes on every level.
#[inline(always)]
pub fn pick_in_block<S: Isa>(bytes: S::u8s, index: S::u8s) -> S::u8s {
    specialize!(Avx512, _mm512_shuffle_epi8(raw(bytes), raw(index)));
    pick_in_window::<S>(bytes, index)
}

/// As `pick_in_window`, where the window of `second` follows that of `first`.
#[inline(always)]
pub fn pick_in_windows<S: Isa>(first: S::u8s, second: S::u8s, index: S::u8s) -> S::u8s {
    specialize!(Avx512, {
        _mm512_maskz_permutex2var_epi8(!_mm512_movepi8_mask(raw(index)), raw(first), raw(index), raw(second))
    });
    if const { matches!(S::KIND, Kind::Sse2) } {
        return pick_one_by_one::<S>(first, index) | pick_one_by_one::<S>(second, index - 16);
    }
    if const { matches!(S::KIND, Kind::Avx2) } {
        return pick_in_window::<S>(first, index.saturating_add(0x70)) | pick_in_window::<S>(second, index - 16);
    }
    first.concat_swizzle_dyn_precise(second, index)
}

/// The last lane of `earlier`, and then all but the last of `lanes`.
#[inline(always)]
pub fn lanes_before<S: Isa, V: SimdBase<S>>(earlier: V, lanes: V) -> V {
    if const { V::LEN == 4 } {
        earlier.slide::<3>(lanes)
    } else if const { V::LEN == 8 } {
        earlier.slide::<7>(lanes)
    } else if const { V::LEN == 16 } {
        earlier.slide::<15>(lanes)
    } else {
        earlier.slide::<31>(lanes)
    }
}

/// Given four vectors in a row, and those that start `STEP` bytes before the first and after the last: the vectors
/// that start `STEP` bytes before each, and after each. Loading them would be slower, as they straddle cache lines.
#[inline(always)]
pub fn neighbours<S: Isa, const STEP: usize>(before: S::u8s, row: [S::u8s; 4], after: S::u8s) -> [[S::u8s; 4]; 2] {
    [
        four!(i => if i == 0 { before } else { slide_bytes::<S, STEP, true>(row[i.max(1) - 1], row[i]) }),
        four!(i => if i == 3 { after } else { slide_bytes::<S, STEP, false>(row[i], row[i.min(2) + 1]) }),
    ]
}

/// The vector that starts `STEP` bytes into `first`, or with `BACK` so many before `second`.
#[inline(always)]
fn slide_bytes<S: Isa, const STEP: usize, const BACK: bool>(first: S::u8s, second: S::u8s) -> S::u8s {
    let start = if BACK { S::BYTES - STEP } else { STEP };
    if const { STEP == 4 } {
        specialize!(Avx2, {
            let middle = _mm256_permute2x128_si256::<0x21>(raw(first), raw(second));
            if BACK { align_blocks::<12>(raw(second), middle) } else { align_blocks::<4>(middle, raw(first)) }
        });
    }
    macro_rules! by {
        ($lanes:ident, $size:literal: $($count:literal)+) => {$(
            if start == $count * $size {
                return first.bitcast::<S::$lanes>().slide::<$count>(second.bitcast::<S::$lanes>()).to_bytes();
            }
        )+};
    }
    if const { STEP.is_multiple_of(4) } {
        by!(u32s, 4: 0 1 2 3 4 6 7 12 14 15);
    } else {
        by!(u8s, 1: 1 2 14 15 30 31 62 63);
    }
    unreachable!("a step is 1, 2, 4, 8 or 16 bytes")
}

/// Given the intrinsic, the compiler makes two instructions of it between sums of floats.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
#[inline]
fn align_blocks<const BYTES: i32>(high: __m256i, low: __m256i) -> __m256i {
    let aligned;
    // SAFETY: the instruction is enabled, and touches only these registers.
    unsafe {
        std::arch::asm!("vpalignr {}, {}, {}, {}", lateout(ymm_reg) aligned, in(ymm_reg) high, in(ymm_reg) low,
            const BYTES, options(pure, nomem, nostack, preserves_flags));
    }
    aligned
}

/// As `pick_in_block`, for a pattern that is not a constant and picks no zero.
#[inline(always)]
pub fn shuffle_blocks<S: Isa>(bytes: S::u8s, pattern: S::u8s) -> S::u8s {
    if const { matches!(S::KIND, Kind::Sse2) } {
        pick_one_by_one::<S>(bytes, pattern)
    } else {
        bytes.swizzle_dyn_within_blocks(pattern)
    }
}
