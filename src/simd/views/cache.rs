//! Cache control for images that do not fit in it.

use crate::simd::levels::isa::{Isa, specialize};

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

/// Whether the CPU's own prefetchers keep up with a plain walk through its last-level cache. Hints then only take their
/// turns: on Zen 4 and Zen 5 they cost a light kernel a sixth of its speed or more.
pub fn prefetches_well_from_cache() -> bool {
    // Only AMD has SSE4a, and only since Zen 4 with GFNI. The standard library remembers both without a lock.
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("gfni") && is_x86_feature_detected!("sse4a");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// Stores one vector without first reading its cache line, where the instruction set can.
///
/// # Safety
/// `address` must be writable and aligned for the vector, and this thread must call
/// [`fence_streamed_stores`] before the memory is accessed again.
#[inline(always)]
pub unsafe fn store_streaming<S: Isa>(address: *mut u8, vector: S::u8s) {
    specialize!(Avx512, _mm512_stream_si512(address.cast(), raw(vector)));
    specialize!(Avx2, _mm256_stream_si256(address.cast(), raw(vector)));
    specialize!(Sse2, _mm_stream_si128(address.cast(), raw(vector)));
    // SAFETY: the caller vouches for the address.
    unsafe { address.cast::<S::u8s>().write_unaligned(vector) }
}

pub fn fence_streamed_stores() {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE is part of x86-64.
    unsafe {
        std::arch::x86_64::_mm_sfence();
    }
}
