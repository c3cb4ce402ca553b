//! Memory that an object owns.

use crate::engine::error::Result;
use crate::engine::memory::{self, CACHE_LINE};
use crate::simd::{Input, Output};

pub struct Bytes {
    pub start: *mut u8,
    pub len: usize,
    release: Option<Box<dyn FnOnce()>>,
}

impl Bytes {
    /// The bytes must stay valid until `release` runs. If this fails, `release` is dropped and never runs.
    pub unsafe fn new<F: FnOnce() + 'static>(start: *const u8, len: usize, release: F) -> Result<Self> {
        let release = Box::from_raw(Box::into_raw(memory::boxed(release)?).cast::<F>());
        Ok(Self { start: start.cast_mut(), len, release: Some(release) })
    }

    /// They start on a cache line. The system supplies each page when it is first touched.
    pub fn zeroed(len: usize) -> Result<Self> {
        // SAFETY: the memory has room to be aligned, and is freed once.
        unsafe {
            let memory = libc::calloc(len.saturating_add(CACHE_LINE), 1);
            if memory.is_null() {
                return Err(memory::out_of_memory(len));
            }
            let start = memory.byte_add(memory.addr().wrapping_neg() % CACHE_LINE);
            Self::new(start.cast(), len, move || libc::free(memory)).inspect_err(|_| libc::free(memory))
        }
    }

    /// With so many zeros after them.
    pub fn copy_of(bytes: Input<'_>, padding: usize) -> Result<Self> {
        let copy = Self::zeroed(bytes.len().saturating_add(padding))?;
        // SAFETY: they are the copy's own.
        unsafe { Output::new(copy.start, copy.len, false) }.copy_from(bytes);
        Ok(copy)
    }

    pub fn as_slice(&self) -> &[u8] {
        // SAFETY: they are valid, and this is used only on those that no one writes.
        if self.len == 0 { &[] } else { unsafe { std::slice::from_raw_parts(self.start, self.len) } }
    }
}

impl Drop for Bytes {
    fn drop(&mut self) {
        self.release.take().into_iter().for_each(|release| release());
    }
}
