//! Kernels that are a column times a row.

#![allow(unused_variables, reason = "`tempBuffer` is never used")]

use crate::engine::samples::pixel::F16;
use crate::families::convolution::separable::{convolve_bytes, convolve_bytes_to_words, convolve_separable};
use crate::ffi::filter::*;
use crate::ffi::types::*;
use crate::simd::half_to_float;
use std::ffi::c_void;

/// Convolves with the product of a row and a column of float weights, and adds `bias`. Integer results saturate, and
/// ties round up. See `vImageConvolve_Planar8` for the rest.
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
    filter::<u8, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernelX_width, kernelY_width))
        .with_edges(Background::Sample(backgroundColor.into()))
        .run_separable((kernelX, kernelY), flags, |region, across, down| convolve_bytes(region, across, down, bias))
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
    filter::<f32, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernelX_width, kernelY_width))
        .with_edges(Background::Sample(backgroundColor))
        .run_separable((kernelX, kernelY), flags, |region, across, down| {
            convolve_separable::<f32, f32>(region, across, down, 1.0, bias)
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
    filter::<F16, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernelX_width, kernelY_width))
        .with_edges(Background::Sample(half_to_float(backgroundColor)))
        .run_separable((kernelX, kernelY), flags, |region, across, down| {
            convolve_separable::<F16, F16>(region, across, down, 1.0, bias)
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
    filter::<u16, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernelX_width, kernelY_width))
        .with_edges(Background::Sample(backgroundColor.into()))
        .run_separable((kernelX, kernelY), flags, |region, across, down| {
            convolve_separable::<u16, u16>(region, across, down, 1.0, bias)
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
    filter::<u8, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernelX_width, kernelY_width))
        .writing::<u16>()
        .with_edges(Background::Sample(backgroundColor.into()))
        .run_separable((kernelX, kernelY), flags, |region, across, down| {
            convolve_bytes_to_words(region, across, down, scale, bias)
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
    filter::<u8, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernelX_width, kernelY_width))
        .with_edges(Background::Bytes(backgroundColor))
        .run_separable((kernelX, kernelY), flags, |region, across, down| convolve_bytes(region, across, down, bias))
}
