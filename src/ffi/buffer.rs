//! Allocating buffers that the caller frees.

use super::call::{Rules, STRICT, required};
use super::constants::vimage_flag::{kvImageNoAllocate, kvImagePrintDiagnosticsToConsole};
use super::types::*;
use crate::engine::error::{Error, Fault, Result, Value};
use crate::engine::memory::CACHE_LINE;
use std::ffi::c_void;
use std::ptr;

const INIT: Rules = STRICT.only(kvImageNoAllocate as u32 | kvImagePrintDiagnosticsToConsole as u32);
/// What a row shorter than a cache line is padded to.
const SHORT_ROW_ALIGNMENT: usize = 16;

/// Fills in `buf` for an image of `pixelBits` bits a pixel, and allocates the pixels without clearing them. Release
/// `buf->data` with `free()`.
///
/// With `kvImageNoAllocate`, the function sets `data` to null, and returns the alignment in bytes that it would have
/// used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageBuffer_Init(
    buf: *mut vImage_Buffer,
    height: vImagePixelCount,
    width: vImagePixelCount,
    pixelBits: u32,
    flags: vImage_Flags,
) -> vImage_Error {
    INIT.answer(flags, |call| {
        required("buf", buf)?;
        let (mut buffer, answer) =
            (described(width, height, pixelBits)?, if call.has(kvImageNoAllocate) { CACHE_LINE as isize } else { 0 });
        if !call.has(kvImageNoAllocate) {
            allocate_pixels(&mut buffer, None)?;
        }
        buf.write_unaligned(buffer);
        Ok(answer)
    })
}

fn too_large(width: usize, height: usize) -> Error {
    Fault::OutOfMemory.error("size", Value::Size { width, height }, "the memory must be available")
}

/// With no data yet.
pub(super) fn described(width: usize, height: usize, pixel_bits: u32) -> Result<vImage_Buffer> {
    let fits = |row_bytes: &usize| row_bytes.checked_mul(height).is_some_and(|bytes| isize::try_from(bytes).is_ok());
    let rowBytes = preferred_row_bytes(width, pixel_bits).filter(fits).ok_or_else(|| too_large(width, height))?;
    Ok(vImage_Buffer { data: ptr::null_mut(), height, width, rowBytes })
}

/// For `free`, or with the caller's own `malloc`.
pub(super) unsafe fn allocate_pixels(
    buffer: &mut vImage_Buffer,
    malloc: Option<unsafe extern "C" fn(usize) -> *mut c_void>,
) -> Result {
    let bytes = (buffer.rowBytes * buffer.height).max(1);
    let data = malloc.map_or_else(|| allocate(bytes), |malloc| Some(malloc(bytes)).filter(|data| !data.is_null()));
    buffer.data = data.ok_or_else(|| too_large(buffer.width, buffer.height))?;
    Ok(())
}

fn preferred_row_bytes(width: usize, pixel_bits: u32) -> Option<usize> {
    let bytes = width.checked_mul(pixel_bits as usize)?.div_ceil(8);
    bytes.checked_next_multiple_of(if bytes < CACHE_LINE { SHORT_ROW_ALIGNMENT } else { CACHE_LINE })
}

#[cfg(unix)]
fn allocate(bytes: usize) -> Option<*mut c_void> {
    let mut data = ptr::null_mut();
    // SAFETY: the alignment is a power of two and a multiple of a pointer's size.
    (unsafe { libc::posix_memalign(&mut data, CACHE_LINE, bytes) } == 0).then_some(data)
}

/// Windows has no aligned allocation that `free` accepts, so this is aligned to 16 bytes.
#[cfg(windows)]
fn allocate(bytes: usize) -> Option<*mut c_void> {
    // SAFETY: `malloc` takes any size.
    Some(unsafe { libc::malloc(bytes) }).filter(|data| !data.is_null())
}
