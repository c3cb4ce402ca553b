//! C entry points to the Rust peers, as `crates.hpp` declares them. All run on one thread.
//! Every image is packed bytes, described by a `vImage_Buffer`.

#![allow(clippy::missing_safety_doc, reason = "each buffer must describe live, packed pixels")]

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
}

impl Buffer {
    unsafe fn bytes<'a>(&self) -> &'a mut [u8] {
        unsafe { std::slice::from_raw_parts_mut(self.data, self.height * self.row_bytes) }
    }

    fn channels(&self) -> usize {
        self.row_bytes / self.width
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
