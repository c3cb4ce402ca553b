//! C entry points to the Rust peers, as `crates.hpp` declares them. All run on one thread.
//! Every image is a `vImage_Buffer` followed by the bytes in its pixel.

#![allow(clippy::missing_safety_doc, reason = "each buffer must describe live, whole rows")]

mod blur;
mod colour;
mod paeth;
mod resize;
mod ycbcr;

#[repr(C)]
pub struct Buffer {
    data: *mut u8,
    height: usize,
    width: usize,
    row_bytes: usize,
    pixel_bytes: usize,
}

impl Buffer {
    unsafe fn bytes<'a>(&self) -> &'a mut [u8] {
        unsafe { std::slice::from_raw_parts_mut(self.data, self.height * self.row_bytes) }
    }

    /// The pixels, for crates that know no strides: all at once if they are packed, or else by rows.
    unsafe fn runs<'a>(&self) -> Vec<&'a mut [u8]> {
        let (bytes, len) = (unsafe { self.bytes() }, self.width * self.pixel_bytes);
        if len == self.row_bytes {
            return vec![bytes];
        }
        bytes.chunks_mut(self.row_bytes).map(|row| &mut row[..len]).collect()
    }

    fn size(&self) -> (u32, u32) {
        (self.width as u32, self.height as u32)
    }

    fn stride(&self) -> u32 {
        self.row_bytes as u32
    }
}

/// Work with all that a crate can keep between calls.
pub struct Job(Box<dyn FnMut()>);

#[unsafe(no_mangle)]
pub extern "C" fn run_job(job: &mut Job) {
    job.0();
}
