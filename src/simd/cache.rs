//! Cache control for images that do not fit in it.

use super::isa::{Isa, Kind};

/// Hints that `address` will be read soon. Any address is allowed: nothing is accessed.
#[inline(always)]
pub fn prefetch(address: *const u8) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE is part of x86-64, and a prefetch never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// As [`prefetch`], for memory that is not needed until the first-level cache has turned over.
#[inline(always)]
pub fn prefetch_for_later(address: *const u8) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE is part of x86-64, and a prefetch never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// Stores one vector without first reading its cache line, where the instruction set can.
///
/// # Safety
/// `address` must be writable and aligned for the vector, and this thread must call
/// [`fence_streamed_stores`] before the memory is accessed again.
#[inline(always)]
pub unsafe fn store_streaming<S: Isa>(address: *mut u8, vector: S::u8s) {
    // SAFETY: the vector proves its instruction set, and the caller vouches for the address.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        {
            use super::isa::raw;
            use std::arch::x86_64::*;
            match S::KIND {
                Kind::Avx512 => return _mm512_stream_si512(address.cast(), raw(vector)),
                Kind::Avx2 => return _mm256_stream_si256(address.cast(), raw(vector)),
                Kind::Sse2 | Kind::Sse4_2 => return _mm_stream_si128(address.cast(), raw(vector)),
                _ => {}
            }
        }
        debug_assert!(matches!(S::KIND, Kind::Neon));
        address.cast::<S::u8s>().write_unaligned(vector);
    }
}

pub fn fence_streamed_stores() {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE is part of x86-64.
    unsafe {
        std::arch::x86_64::_mm_sfence();
    }
}
