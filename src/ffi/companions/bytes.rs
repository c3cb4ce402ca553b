//! Memory that an object owns.

use crate::engine::error::Result;
use crate::engine::memory;
use crate::simd::{Input, Output};

pub struct Bytes {
    pub start: *mut u8,
    pub len: usize,
    release: Option<Box<dyn FnOnce()>>,
}

impl Bytes {
    /// The bytes must stay valid until `release` runs or is dropped.
    pub unsafe fn new(start: *const u8, len: usize, release: impl FnOnce() + 'static) -> Self {
        Self { start: start.cast_mut(), len, release: Some(Box::new(release)) }
    }

    /// They start on a cache line.
    pub fn zeroed(len: usize) -> Result<Self> {
        let mut bytes = memory::aligned::<u8>(len)?;
        // SAFETY: moving a vector leaves its elements where they are.
        Ok(unsafe { Self::new(bytes.as_mut_ptr(), len, move || drop(bytes)) })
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
