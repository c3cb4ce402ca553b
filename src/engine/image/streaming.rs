//! Stores that bypass the cache: when they pay, and a way to make them outside the pointwise driver.

use crate::engine::memory::CACHE_LINE;
use crate::simd::{Output, fence_streamed_stores};
use std::marker::PhantomData;

/// A call that reads and writes no more may find its pixels in the last-level cache.
pub const CACHED_BYTES: usize = 28 << 20;
/// Results this large would not stay in the cache, whatever is read.
const LARGE_RESULT_BYTES: usize = 16 << 20;
/// Smaller results cost little to fetch, and the caller's next step may find them in the cache.
const SMALL_RESULT_BYTES: usize = 4 << 20;

/// Whether a call's results would leave the cache anyway. Writing around the cache then saves reading them first.
#[inline(always)]
pub fn is_worth_streaming(read: usize, written: usize) -> bool {
    written >= LARGE_RESULT_BYTES || (written >= SMALL_RESULT_BYTES && read > CACHED_BYTES - written)
}

/// Lets one thread stream its stores. Dropping it orders them before whatever the thread does next.
#[derive(Default)]
pub struct Streaming(PhantomData<*const ()>);

impl Streaming {
    /// Whether the architecture has such stores.
    pub const IS_POSSIBLE: bool = cfg!(target_arch = "x86_64");

    /// The bytes from the start of `row` to the next start of a cache line.
    #[inline(always)]
    pub fn bytes_to_line(row: Output<'_>) -> usize {
        row.as_input().as_ptr().addr().wrapping_neg() % CACHE_LINE
    }

    /// The same whole cache lines, whose vectors are streamed. They must not be read or written again until `self` is dropped.
    #[inline(always)]
    pub fn lines<'a>(&'a self, lines: Output<'a>) -> Output<'a> {
        assert!(Self::bytes_to_line(lines) == 0 && lines.len().is_multiple_of(CACHE_LINE));
        // SAFETY: the bytes are those of `lines`, which start a cache line, and `drop` fences.
        unsafe { Output::new(lines.as_input().as_ptr().cast_mut(), lines.len(), true) }
    }
}

impl Drop for Streaming {
    fn drop(&mut self) {
        fence_streamed_stores();
    }
}
