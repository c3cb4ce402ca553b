//! Byte shuffles that reach across a window: as many bytes as one instruction can pick among.

use super::transpose::load_blocks;
use crate::simd::levels::isa::{Isa, Kind, specialize};
use crate::simd::views::byte_views::Input;
use fearless_simd::prelude::*;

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

/// Each byte is the one at `index` in the same window of `bytes`.
#[inline(always)]
pub fn pick_in_window<S: Isa>(bytes: S::u8s, index: S::u8s) -> S::u8s {
    specialize!(Avx512, _mm512_maskz_permutexvar_epi8(!_mm512_movepi8_mask(raw(index)), raw(index), raw(bytes)));
    specialize!(Avx2, _mm256_shuffle_epi8(raw(bytes), raw(index)));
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
