//! Box and tent blurs.

#![allow(unused_variables, reason = "`tempBuffer` is never used")]

use crate::families::convolution::blur::{Shape, blur};
use crate::ffi::call::*;
use crate::ffi::filter::*;
use crate::ffi::types::*;
use std::ffi::c_void;

/// The mean of the pixels under the kernel, with halves rounded up. A region that is not inside the source is
/// `kvImageBufferSizeMismatch`. See `vImageConvolve_Planar8` for the rest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageBoxConvolve_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel_height: u32,
    kernel_width: u32,
    backgroundColor: Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    let size = Size::new(kernel_width, kernel_height);
    FILTER.mismatch().run_after(size.check(), flags, |call| {
        let (buffers, offset) = ([buffer!(src: 1), buffer!(dest: 1)], (srcOffsetToROI_X, srcOffsetToROI_Y));
        let request = request(call, buffers, 1, offset, size, Some(&|| [f32::from(backgroundColor); 4]))?;
        request.run(|region| blur(region, Shape::Box))
    })
}

/// `vImageBoxConvolve_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageBoxConvolve_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel_height: u32,
    kernel_width: u32,
    backgroundColor: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    let size = Size::new(kernel_width, kernel_height);
    FILTER.mismatch().run_after(size.check(), flags, |call| {
        let (buffers, offset) = ([buffer!(src: 4), buffer!(dest: 4)], (srcOffsetToROI_X, srcOffsetToROI_Y));
        let request = request(call, buffers, 4, offset, size, Some(&|| four_channels(backgroundColor, f32::from)))?;
        request.run(|region| blur(region, Shape::Box))
    })
}

/// The mean of the pixels under the kernel, weighted 1, 2, 3 ... 3, 2, 1 in each direction, with halves
/// rounded up. See `vImageConvolve_Planar8` for the rest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageTentConvolve_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel_height: u32,
    kernel_width: u32,
    backgroundColor: Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    let size = Size::new(kernel_width, kernel_height);
    FILTER.run_after(size.check(), flags, |call| {
        let (buffers, offset) = ([buffer!(src: 1), buffer!(dest: 1)], (srcOffsetToROI_X, srcOffsetToROI_Y));
        let request = request(call, buffers, 1, offset, size, Some(&|| [f32::from(backgroundColor); 4]))?;
        request.run(|region| blur(region, Shape::Tent))
    })
}

/// `vImageTentConvolve_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageTentConvolve_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel_height: u32,
    kernel_width: u32,
    backgroundColor: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    let size = Size::new(kernel_width, kernel_height);
    FILTER.run_after(size.check(), flags, |call| {
        let (buffers, offset) = ([buffer!(src: 4), buffer!(dest: 4)], (srcOffsetToROI_X, srcOffsetToROI_Y));
        let request = request(call, buffers, 4, offset, size, Some(&|| four_channels(backgroundColor, f32::from)))?;
        request.run(|region| blur(region, Shape::Tent))
    })
}
