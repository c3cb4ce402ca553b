//! Planes that `vImageBuffer_Init` allocates, and error codes as errors.

use crate::Result;
use vimage::{vImage_Buffer, vImage_Error, vImageBuffer_Init};

/// Samples in rows as the library pads them.
pub struct Plane(pub vImage_Buffer);

impl Plane {
    pub fn new(width: usize, height: usize, bits: u32) -> Result<Self> {
        let mut buffer = vImage_Buffer { data: std::ptr::null_mut(), height: 0, width: 0, rowBytes: 0 };
        // SAFETY: the buffer is live.
        check(unsafe { vImageBuffer_Init(&mut buffer, height, width, bits, 0) })?;
        Ok(Self(buffer))
    }

    /// A copy of packed rows of `width` bytes.
    pub fn of_bytes(bytes: &[u8], width: usize) -> Result<Self> {
        let plane = Self::new(width, bytes.len() / width, 8)?;
        for (y, row) in bytes.chunks_exact(width).enumerate() {
            // SAFETY: the plane has this row.
            unsafe { plane.row(y).copy_from_nonoverlapping(row.as_ptr(), width) };
        }
        Ok(plane)
    }

    /// Copies out a plane of bytes that has been written.
    pub fn read_into(&self, bytes: &mut [u8]) {
        for (y, row) in bytes.chunks_exact_mut(self.0.width).take(self.0.height).enumerate() {
            // SAFETY: the plane has this row.
            unsafe { self.row(y).copy_to_nonoverlapping(row.as_mut_ptr(), row.len()) };
        }
    }

    fn row(&self, y: usize) -> *mut u8 {
        self.0.data.cast::<u8>().wrapping_add(y * self.0.rowBytes)
    }
}

impl Drop for Plane {
    fn drop(&mut self) {
        // SAFETY: the caller of `vImageBuffer_Init` frees the pixels.
        unsafe { libc::free(self.0.data) };
    }
}

pub fn check(code: vImage_Error) -> Result {
    if code == 0 { Ok(()) } else { Err(format!("vImage error {code}").into()) }
}
