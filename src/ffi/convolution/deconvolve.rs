//! Richardson-Lucy deconvolution.

#![allow(unused_variables, reason = "`tempBuffer` is never used")]

use crate::engine::error::Result;
use crate::engine::memory;
use crate::families::convolution::deconvolve::{PointSpread, deconvolve};
use crate::ffi::filter::*;
use crate::ffi::types::*;
use bytemuck::Pod;
use std::ffi::c_void;

/// The two kernels, each over its divisor. A null second kernel is the first again.
unsafe fn spreads<T: Pod + Into<f32>>(
    kernels: [*const T; 2],
    sizes: [Size; 2],
    divisors: [i32; 2],
) -> Result<[PointSpread; 2]> {
    let spread = |index: usize| {
        let (size, divisor) = (sizes[index], if divisors[index] == 0 { 1.0 } else { divisors[index] as f32 });
        size.check()?;
        let weights = size.weights("kernel", kernels[index])?;
        Ok(PointSpread {
            weights: [memory::collect(weights.iter().map(|&weight| Ok(weight.into() / divisor)))?],
            size: (size.0, size.1),
        })
    };
    Ok([spread(0)?, spread(usize::from(!kernels[1].is_null()))?])
}

/// Estimates the image before a blur. Starting from the source, each iteration multiplies the estimate by `kernel`
/// convolved with (source / (`kernel2` convolved with the estimate)), where dividing by 0 gives 0. The kernels are
/// divided by `divisor` and `divisor2`. If `kernel2` is null, `kernel` and `divisor` are used in its place. The work is
/// in floats, on the whole source. See `vImageConvolve_Planar8` for the rest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRichardsonLucyDeConvolve_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const i16,
    kernel2: *const i16,
    kernel_height: u32,
    kernel_width: u32,
    kernel_height2: u32,
    kernel_width2: u32,
    divisor: i32,
    divisor2: i32,
    backgroundColor: Pixel_8,
    iterationCount: u32,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<u8, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .with_edges(Background::Sample(backgroundColor.into()))
        .run(flags, |request, size| {
            let sizes = [size, Size::new(kernel_width2, kernel_height2)];
            let [first, second] = spreads([kernel, kernel2], sizes, [divisor, divisor2])?;
            request.run(|region| deconvolve::<u8>(region, &first, &second, iterationCount))
        })
}

/// `vImageRichardsonLucyDeConvolve_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRichardsonLucyDeConvolve_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const f32,
    kernel2: *const f32,
    kernel_height: u32,
    kernel_width: u32,
    kernel_height2: u32,
    kernel_width2: u32,
    backgroundColor: Pixel_F,
    iterationCount: u32,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<f32, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .with_edges(Background::Sample(backgroundColor))
        .run(flags, |request, size| {
            let sizes = [size, Size::new(kernel_width2, kernel_height2)];
            let [first, second] = spreads([kernel, kernel2], sizes, [1; 2])?;
            request.run(|region| deconvolve::<f32>(region, &first, &second, iterationCount))
        })
}

/// `vImageRichardsonLucyDeConvolve_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRichardsonLucyDeConvolve_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const i16,
    kernel2: *const i16,
    kernel_height: u32,
    kernel_width: u32,
    kernel_height2: u32,
    kernel_width2: u32,
    divisor: i32,
    divisor2: i32,
    backgroundColor: *const u8,
    iterationCount: u32,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<u8, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .with_edges(Background::Bytes(backgroundColor))
        .run(flags, |request, size| {
            let sizes = [size, Size::new(kernel_width2, kernel_height2)];
            let [first, second] = spreads([kernel, kernel2], sizes, [divisor, divisor2])?;
            request.run(|region| deconvolve::<u8>(region, &first, &second, iterationCount))
        })
}

/// `vImageRichardsonLucyDeConvolve_Planar8` on four float channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRichardsonLucyDeConvolve_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const f32,
    kernel2: *const f32,
    kernel_height: u32,
    kernel_width: u32,
    kernel_height2: u32,
    kernel_width2: u32,
    backgroundColor: *const f32,
    iterationCount: u32,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<f32, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size::new(kernel_width, kernel_height))
        .with_edges(Background::Floats(backgroundColor))
        .run(flags, |request, size| {
            let sizes = [size, Size::new(kernel_width2, kernel_height2)];
            let [first, second] = spreads([kernel, kernel2], sizes, [1; 2])?;
            request.run(|region| deconvolve::<f32>(region, &first, &second, iterationCount))
        })
}
