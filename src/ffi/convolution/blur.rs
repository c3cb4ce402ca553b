//! Box and tent blurs.

#![allow(unused_variables, reason = "`tempBuffer` is never used")]

use crate::families::convolution::blur::{Shape, blur};
use crate::ffi::filter::*;
use crate::ffi::types::*;
use std::ffi::c_void;

/// The mean of the pixels under the kernel, with ties rounded up. If the destination, placed at the two offsets, does
/// not fit inside the source, the error is `kvImageBufferSizeMismatch`. See `vImageConvolve_Planar8` for the rest.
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
    filter::<u8, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .under(FILTER.mismatch())
        .with_edges(Background::Sample(backgroundColor.into()))
        .run(flags, |request, _| request.run(|region| blur(region, Shape::Box)))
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
    filter::<u8, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .under(FILTER.mismatch())
        .with_edges(Background::Bytes(backgroundColor))
        .run(flags, |request, _| request.run(|region| blur(region, Shape::Box)))
}

/// The mean of the pixels under the kernel, weighted 1, 2, 3 ... 3, 2, 1 in each direction, with ties rounded up. See
/// `vImageConvolve_Planar8` for the rest.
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
    filter::<u8, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .with_edges(Background::Sample(backgroundColor.into()))
        .run(flags, |request, _| request.run(|region| blur(region, Shape::Tent)))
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
    filter::<u8, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .with_edges(Background::Bytes(backgroundColor))
        .run(flags, |request, _| request.run(|region| blur(region, Shape::Tent)))
}
