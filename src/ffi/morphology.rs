//! The exports of Morphology.h.

#![allow(unused_variables, reason = "`tempBuffer` is never used")]

use crate::families::morphology::order::Extreme;
use crate::families::morphology::probe::{probe_bytes, probe_floats};
use crate::families::morphology::rectangle::extreme;
use crate::ffi::call::*;
use crate::ffi::filter::*;
use crate::ffi::types::*;
use std::ffi::c_void;

/// The greatest sample under the kernel. Pixels outside the source are left out, and so is NaN. The kernel's
/// size, the offsets and `kvImageLeaveAlphaUnchanged` are as in `vImageConvolve_Planar8`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageMax_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel_height: vImagePixelCount,
    kernel_width: vImagePixelCount,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<u8, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size(kernel_width, kernel_height))
        .run(flags, |request, _| extreme::<Extreme<u8, true>>(request))
}

/// `vImageMax_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageMax_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel_height: vImagePixelCount,
    kernel_width: vImagePixelCount,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<f32, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size(kernel_width, kernel_height))
        .run(flags, |request, _| extreme::<Extreme<f32, true>>(request))
}

/// `vImageMax_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageMax_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel_height: vImagePixelCount,
    kernel_width: vImagePixelCount,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<u8, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size(kernel_width, kernel_height))
        .run(flags, |request, _| extreme::<Extreme<u8, true>>(request))
}

/// `vImageMax_Planar8` on four float channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageMax_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel_height: vImagePixelCount,
    kernel_width: vImagePixelCount,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<f32, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size(kernel_width, kernel_height))
        .run(flags, |request, _| extreme::<Extreme<f32, true>>(request))
}

/// `vImageMax_Planar8` for the least sample.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageMin_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel_height: vImagePixelCount,
    kernel_width: vImagePixelCount,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<u8, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size(kernel_width, kernel_height))
        .run(flags, |request, _| extreme::<Extreme<u8, false>>(request))
}

/// `vImageMin_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageMin_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel_height: vImagePixelCount,
    kernel_width: vImagePixelCount,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<f32, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size(kernel_width, kernel_height))
        .run(flags, |request, _| extreme::<Extreme<f32, false>>(request))
}

/// `vImageMin_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageMin_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel_height: vImagePixelCount,
    kernel_width: vImagePixelCount,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<u8, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size(kernel_width, kernel_height))
        .run(flags, |request, _| extreme::<Extreme<u8, false>>(request))
}

/// `vImageMin_Planar8` on four float channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageMin_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel_height: vImagePixelCount,
    kernel_width: vImagePixelCount,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<f32, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size(kernel_width, kernel_height))
        .run(flags, |request, _| extreme::<Extreme<f32, false>>(request))
}

/// Each result is the greatest of (sample - kernel value) under the kernel, plus the value at the kernel's centre,
/// saturated. See `vImageMax_Planar8` for the rest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageDilate_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const u8,
    kernel_height: vImagePixelCount,
    kernel_width: vImagePixelCount,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<u8, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size(kernel_width, kernel_height))
        .under(LENIENT)
        .run(flags, |request, size| probe_bytes::<true>(request, &size.weights("kernel", kernel)?))
}

/// `vImageDilate_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageDilate_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const f32,
    kernel_height: vImagePixelCount,
    kernel_width: vImagePixelCount,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<f32, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size(kernel_width, kernel_height))
        .under(LENIENT)
        .run(flags, |request, size| probe_floats::<true>(request, &size.weights("kernel", kernel)?))
}

/// `vImageDilate_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageDilate_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const u8,
    kernel_height: vImagePixelCount,
    kernel_width: vImagePixelCount,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<u8, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size(kernel_width, kernel_height))
        .under(LENIENT)
        .run(flags, |request, size| probe_bytes::<true>(request, &size.weights("kernel", kernel)?))
}

/// `vImageDilate_Planar8` on four float channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageDilate_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const f32,
    kernel_height: vImagePixelCount,
    kernel_width: vImagePixelCount,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<f32, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size(kernel_width, kernel_height))
        .under(LENIENT)
        .run(flags, |request, size| probe_floats::<true>(request, &size.weights("kernel", kernel)?))
}

/// Each result is the least of (sample - kernel value) under the kernel, plus the value at the kernel's centre,
/// saturated. See `vImageMax_Planar8` for the rest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageErode_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const u8,
    kernel_height: vImagePixelCount,
    kernel_width: vImagePixelCount,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<u8, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size(kernel_width, kernel_height))
        .under(LENIENT)
        .run(flags, |request, size| probe_bytes::<false>(request, &size.weights("kernel", kernel)?))
}

/// `vImageErode_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageErode_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const f32,
    kernel_height: vImagePixelCount,
    kernel_width: vImagePixelCount,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<f32, 1>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size(kernel_width, kernel_height))
        .under(LENIENT)
        .run(flags, |request, size| probe_floats::<false>(request, &size.weights("kernel", kernel)?))
}

/// `vImageErode_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageErode_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const u8,
    kernel_height: vImagePixelCount,
    kernel_width: vImagePixelCount,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<u8, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size(kernel_width, kernel_height))
        .under(LENIENT)
        .run(flags, |request, size| probe_bytes::<false>(request, &size.weights("kernel", kernel)?))
}

/// `vImageErode_Planar8` on four float channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageErode_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    kernel: *const f32,
    kernel_height: vImagePixelCount,
    kernel_width: vImagePixelCount,
    flags: vImage_Flags,
) -> vImage_Error {
    filter::<f32, 4>(src, dest, (srcOffsetToROI_X, srcOffsetToROI_Y), Size(kernel_width, kernel_height))
        .under(LENIENT)
        .run(flags, |request, size| probe_floats::<false>(request, &size.weights("kernel", kernel)?))
}
