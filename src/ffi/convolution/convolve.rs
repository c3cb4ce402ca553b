//! Convolution with the caller's weights.

#![allow(unused_variables, reason = "`tempBuffer` is never used")]

use crate::engine::samples::pixel::F16;
use crate::families::convolution::{float, integer};
use crate::ffi::call::*;
use crate::ffi::filter::*;
use crate::ffi::types::*;
use crate::simd::half_to_float;
use std::ffi::c_void;

/// Each result is (the sum of the pixels under the kernel, times their weights, + divisor/2) / divisor, saturated. The
/// sum has 32 bits, and a divisor of 0 counts as 1.
///
/// The following holds for every convolution. The kernel is not flipped, and each of its sides is odd and at most
/// 32767. The destination's first pixel is centred on the source's pixel at (`srcOffsetToROI_X`, `srcOffsetToROI_Y`).
/// The flags must name exactly one edge mode, and `backgroundColor` is read only for `kvImageBackgroundColorFill`. On
/// four channels, `kvImageLeaveAlphaUnchanged` copies the first channel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvolve_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const i16,
    kernel_height: u32,
    kernel_width: u32,
    divisor: i32,
    backgroundColor: Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<u8, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .with_edges(Background::Sample(backgroundColor.into()))
        .run_with_kernel(kernel, flags, |region, kernels| integer::convolve(region, kernels, [divisor; 4], None))
}

/// `vImageConvolve_Planar8` on float planes, with float weights and no divisor.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvolve_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const f32,
    kernel_height: u32,
    kernel_width: u32,
    backgroundColor: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<f32, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .with_edges(Background::Sample(backgroundColor))
        .run_with_kernel(kernel, flags, |region, kernels| float::convolve::<f32>(region, kernels, [0.0; 4]))
}

/// `vImageConvolve_Planar8` on half-precision planes, with float weights and no divisor.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvolve_Planar16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const f32,
    kernel_height: u32,
    kernel_width: u32,
    backgroundColor: Pixel_16F,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<F16, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .with_edges(Background::Sample(half_to_float(backgroundColor)))
        .run_with_kernel(kernel, flags, |region, kernels| float::convolve::<F16>(region, kernels, [0.0; 4]))
}

/// `vImageConvolve_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvolve_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const i16,
    kernel_height: u32,
    kernel_width: u32,
    divisor: i32,
    backgroundColor: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<u8, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .with_edges(Background::Bytes(backgroundColor))
        .run_with_kernel(kernel, flags, |region, kernels| integer::convolve(region, kernels, [divisor; 4], None))
}

/// `vImageConvolve_Planar8` on four float channels, with float weights and no divisor.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvolve_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const f32,
    kernel_height: u32,
    kernel_width: u32,
    backgroundColor: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<f32, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .with_edges(Background::Floats(backgroundColor))
        .run_with_kernel(kernel, flags, |region, kernels| float::convolve::<f32>(region, kernels, [0.0; 4]))
}

/// `vImageConvolve_Planar8` on four half-precision channels, with float weights and no divisor.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvolve_ARGB16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const f32,
    kernel_height: u32,
    kernel_width: u32,
    backgroundColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<F16, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .with_edges(Background::Halves(backgroundColor))
        .run_with_kernel(kernel, flags, |region, kernels| float::convolve::<F16>(region, kernels, [0.0; 4]))
}

/// `vImageConvolve_Planar8`, with `bias` in place of divisor/2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvolveWithBias_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const i16,
    kernel_height: u32,
    kernel_width: u32,
    divisor: i32,
    bias: i32,
    backgroundColor: Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<u8, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .with_edges(Background::Sample(backgroundColor.into()))
        .run_with_kernel(kernel, flags, |region, kernels| {
            integer::convolve(region, kernels, [divisor; 4], Some([bias; 4]))
        })
}

/// `vImageConvolve_PlanarF`, with `bias` added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvolveWithBias_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const f32,
    kernel_height: u32,
    kernel_width: u32,
    bias: f32,
    backgroundColor: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<f32, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .with_edges(Background::Sample(backgroundColor))
        .run_with_kernel(kernel, flags, |region, kernels| float::convolve::<f32>(region, kernels, [bias; 4]))
}

/// `vImageConvolve_Planar16F`, with `bias` added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvolveWithBias_Planar16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const f32,
    kernel_height: u32,
    kernel_width: u32,
    bias: f32,
    backgroundColor: Pixel_16F,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<F16, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .with_edges(Background::Sample(half_to_float(backgroundColor)))
        .run_with_kernel(kernel, flags, |region, kernels| float::convolve::<F16>(region, kernels, [bias; 4]))
}

/// `vImageConvolve_ARGB8888`, with `bias` in place of divisor/2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvolveWithBias_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const i16,
    kernel_height: u32,
    kernel_width: u32,
    divisor: i32,
    bias: i32,
    backgroundColor: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<u8, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .with_edges(Background::Bytes(backgroundColor))
        .run_with_kernel(kernel, flags, |region, kernels| {
            integer::convolve(region, kernels, [divisor; 4], Some([bias; 4]))
        })
}

/// `vImageConvolve_ARGBFFFF`, with `bias` added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvolveWithBias_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const f32,
    kernel_height: u32,
    kernel_width: u32,
    bias: f32,
    backgroundColor: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<f32, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .with_edges(Background::Floats(backgroundColor))
        .run_with_kernel(kernel, flags, |region, kernels| float::convolve::<f32>(region, kernels, [bias; 4]))
}

/// `vImageConvolve_ARGB16F`, with `bias` added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvolveWithBias_ARGB16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const f32,
    kernel_height: u32,
    kernel_width: u32,
    bias: f32,
    backgroundColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<F16, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .with_edges(Background::Halves(backgroundColor))
        .run_with_kernel(kernel, flags, |region, kernels| float::convolve::<F16>(region, kernels, [bias; 4]))
}

/// `vImageConvolveWithBias_ARGBFFFF` on four 8-bit channels. Results saturate, and ties round up.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvolveFloatKernel_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const f32,
    kernelHeight: u32,
    kernelWidth: u32,
    bias: f32,
    backgroundColor: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<u8, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernelWidth, kernelHeight))
        .with_edges(Background::Bytes(backgroundColor))
        .run_with_kernel(kernel, flags, |region, kernels| float::convolve::<u8>(region, kernels, [bias; 4]))
}

/// `vImageConvolveWithBias_ARGB8888`, with a kernel, a divisor and a bias for each channel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvolveMultiKernel_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernels: *mut *const i16,
    kernel_height: u32,
    kernel_width: u32,
    divisors: *const i32,
    biases: *const i32,
    backgroundColor: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<u8, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .with_edges(Background::Bytes(backgroundColor))
        .run(flags, |request, size| {
            let (kernels, divisors, biases) =
                (size.four_kernels(kernels)?, array("divisors", divisors)?, array("biases", biases)?);
            request.run(|region| integer::convolve(region, &kernels, divisors, Some(biases)))
        })
}

/// `vImageConvolveWithBias_ARGBFFFF`, with a kernel and a bias for each channel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvolveMultiKernel_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernels: *mut *const f32,
    kernel_height: u32,
    kernel_width: u32,
    biases: *const f32,
    backgroundColor: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<f32, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .with_edges(Background::Floats(backgroundColor))
        .run(flags, |request, size| {
            let (kernels, biases) = (size.four_kernels(kernels)?, array("biases", biases)?);
            request.run(|region| float::convolve::<f32>(region, &kernels, biases))
        })
}
