//! Kernels that are a column times a row.

#![allow(unused_variables, reason = "`tempBuffer` is never used")]

use crate::engine::pixel::F16;
use crate::families::convolution::separable::{convolve_bytes_to_words, convolve_separable};
use crate::ffi::call::*;
use crate::ffi::filter::*;
use crate::ffi::types::*;
use crate::simd::half_to_float;
use std::ffi::c_void;

/// Convolves with the product of a row and a column of float weights, and adds `bias`. Integer results
/// saturate, and halves round up. See `vImageConvolve_Planar8` for the rest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageSepConvolve_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernelX: *const f32,
    kernelX_width: u32,
    kernelY: *const f32,
    kernelY_width: u32,
    bias: f32,
    backgroundColor: Pixel_16U,
    flags: vImage_Flags,
) -> vImage_Error {
    let size = Size::new(kernelX_width, kernelY_width);
    FILTER.run_after(size.check(), flags, |call| {
        let (buffers, offset) = ([buffer!(src: 1), buffer!(dest: 1)], (srcOffsetToROI_X, srcOffsetToROI_Y));
        let request = request(call, buffers, 1, offset, size, Some(&|| [f32::from(backgroundColor); 4]))?;
        let (across, down) = (vector("kernelX", kernelX, size.0)?, vector("kernelY", kernelY, size.1)?);
        request.run(|region| convolve_separable::<u8, u8>(region, &across, &down, 1.0, bias))
    })
}

/// `vImageSepConvolve_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageSepConvolve_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernelX: *const f32,
    kernelX_width: u32,
    kernelY: *const f32,
    kernelY_width: u32,
    bias: f32,
    backgroundColor: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    let size = Size::new(kernelX_width, kernelY_width);
    FILTER.run_after(size.check(), flags, |call| {
        let (buffers, offset) = ([buffer!(src: 4), buffer!(dest: 4)], (srcOffsetToROI_X, srcOffsetToROI_Y));
        let request = request(call, buffers, 1, offset, size, Some(&|| [backgroundColor; 4]))?;
        let (across, down) = (vector("kernelX", kernelX, size.0)?, vector("kernelY", kernelY, size.1)?);
        request.run(|region| convolve_separable::<f32, f32>(region, &across, &down, 1.0, bias))
    })
}

/// `vImageSepConvolve_Planar8` on half-precision planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageSepConvolve_Planar16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernelX: *const f32,
    kernelX_width: u32,
    kernelY: *const f32,
    kernelY_width: u32,
    bias: f32,
    backgroundColor: Pixel_16F,
    flags: vImage_Flags,
) -> vImage_Error {
    let size = Size::new(kernelX_width, kernelY_width);
    FILTER.run_after(size.check(), flags, |call| {
        let (buffers, offset) = ([buffer!(src: 2), buffer!(dest: 2)], (srcOffsetToROI_X, srcOffsetToROI_Y));
        let request = request(call, buffers, 1, offset, size, Some(&|| [half_to_float(backgroundColor); 4]))?;
        let (across, down) = (vector("kernelX", kernelX, size.0)?, vector("kernelY", kernelY, size.1)?);
        request.run(|region| convolve_separable::<F16, F16>(region, &across, &down, 1.0, bias))
    })
}

/// `vImageSepConvolve_Planar8` on unsigned 16-bit planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageSepConvolve_Planar16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernelX: *const f32,
    kernelX_width: u32,
    kernelY: *const f32,
    kernelY_width: u32,
    bias: f32,
    backgroundColor: Pixel_16U,
    flags: vImage_Flags,
) -> vImage_Error {
    let size = Size::new(kernelX_width, kernelY_width);
    FILTER.run_after(size.check(), flags, |call| {
        let (buffers, offset) = ([buffer!(src: 2), buffer!(dest: 2)], (srcOffsetToROI_X, srcOffsetToROI_Y));
        let request = request(call, buffers, 1, offset, size, Some(&|| [f32::from(backgroundColor); 4]))?;
        let (across, down) = (vector("kernelX", kernelX, size.0)?, vector("kernelY", kernelY, size.1)?);
        request.run(|region| convolve_separable::<u16, u16>(region, &across, &down, 1.0, bias))
    })
}

/// `vImageSepConvolve_Planar8` to 16-bit results, which are multiplied by `scale` before `bias` is added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageSepConvolve_Planar8to16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernelX: *const f32,
    kernelX_width: u32,
    kernelY: *const f32,
    kernelY_width: u32,
    scale: f32,
    bias: f32,
    backgroundColor: Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    let size = Size::new(kernelX_width, kernelY_width);
    FILTER.run_after(size.check(), flags, |call| {
        let (buffers, offset) = ([buffer!(src: 1), buffer!(dest: 2)], (srcOffsetToROI_X, srcOffsetToROI_Y));
        let request = request(call, buffers, 1, offset, size, Some(&|| [f32::from(backgroundColor); 4]))?;
        let (across, down) = (vector("kernelX", kernelX, size.0)?, vector("kernelY", kernelY, size.1)?);
        request.run(|region| convolve_bytes_to_words(region, &across, &down, scale, bias))
    })
}

/// `vImageSepConvolve_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageSepConvolve_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernelX: *const f32,
    kernelX_width: u32,
    kernelY: *const f32,
    kernelY_width: u32,
    bias: f32,
    backgroundColor: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    let size = Size::new(kernelX_width, kernelY_width);
    FILTER.run_after(size.check(), flags, |call| {
        let (buffers, offset) = ([buffer!(src: 4), buffer!(dest: 4)], (srcOffsetToROI_X, srcOffsetToROI_Y));
        let request = request(call, buffers, 4, offset, size, Some(&|| four_channels(backgroundColor, f32::from)))?;
        let (across, down) = (vector("kernelX", kernelX, size.0)?, vector("kernelY", kernelY, size.1)?);
        request.run(|region| convolve_separable::<u8, u8>(region, &across, &down, 1.0, bias))
    })
}
