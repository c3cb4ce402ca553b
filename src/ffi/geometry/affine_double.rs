//! Affine warps with double-precision matrices.

#![allow(unused_variables, reason = "`tempBuffer` is never used")]

use super::affine::{vImage_AffineTransform_Double, vImage_CGAffineTransform, warp};
use super::warp::*;
use crate::engine::samples::pixel::{F16, Q12};
use crate::ffi::types::*;
use std::ffi::c_void;

/// `vImageAffineWarp_Planar8` with a double-precision matrix, on 8-bit planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarpD_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_AffineTransform_Double,
    backColor: Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp(call, images::<u8, 1>(call, src, dest, &raw const backColor)?, transform.cast::<f64>()))
}

/// `vImageAffineWarp_Planar8` with a double-precision matrix, on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarpD_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_AffineTransform_Double,
    backColor: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| {
        warp(call, images::<f32, 1>(call, src, dest, &raw const backColor)?, transform.cast::<f64>())
    })
}

/// `vImageAffineWarp_Planar8` with a double-precision matrix, on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarpD_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_AffineTransform_Double,
    backColor: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp(call, images::<u8, 4>(call, src, dest, backColor)?, transform.cast::<f64>()))
}

/// `vImageAffineWarp_Planar8` with a double-precision matrix, on four unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarpD_ARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_AffineTransform_Double,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp(call, images::<u16, 4>(call, src, dest, backColor)?, transform.cast::<f64>()))
}

/// `vImageAffineWarp_Planar8` with a double-precision matrix, on four signed 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarpD_ARGB16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_AffineTransform_Double,
    backColor: *const i16,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp(call, images::<Q12, 4>(call, src, dest, backColor)?, transform.cast::<f64>()))
}

/// `vImageAffineWarp_Planar8` with a double-precision matrix, on four float channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarpD_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_AffineTransform_Double,
    backColor: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp(call, images::<f32, 4>(call, src, dest, backColor)?, transform.cast::<f64>()))
}

/// `vImageAffineWarp_Planar8` with a double-precision matrix, on half-precision planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarpD_Planar16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_AffineTransform_Double,
    backColor: Pixel_16F,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| {
        warp(call, images::<F16, 1>(call, src, dest, &raw const backColor)?, transform.cast::<f64>())
    })
}

/// `vImageAffineWarp_Planar8` with a double-precision matrix, on two half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarpD_CbCr16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_AffineTransform_Double,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp(call, images::<F16, 2>(call, src, dest, backColor)?, transform.cast::<f64>()))
}

/// `vImageAffineWarp_Planar8` with a double-precision matrix, on four half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarpD_ARGB16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_AffineTransform_Double,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp(call, images::<F16, 4>(call, src, dest, backColor)?, transform.cast::<f64>()))
}

/// `vImageAffineWarp_Planar8` with CoreGraphics' matrix, on 8-bit planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarpCG_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_CGAffineTransform,
    backColor: Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp(call, images::<u8, 1>(call, src, dest, &raw const backColor)?, transform.cast::<f64>()))
}

/// `vImageAffineWarp_Planar8` with CoreGraphics' matrix, on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarpCG_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_CGAffineTransform,
    backColor: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| {
        warp(call, images::<f32, 1>(call, src, dest, &raw const backColor)?, transform.cast::<f64>())
    })
}

/// `vImageAffineWarp_Planar8` with CoreGraphics' matrix, on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarpCG_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_CGAffineTransform,
    backColor: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp(call, images::<u8, 4>(call, src, dest, backColor)?, transform.cast::<f64>()))
}

/// `vImageAffineWarp_Planar8` with CoreGraphics' matrix, on four unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarpCG_ARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_CGAffineTransform,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp(call, images::<u16, 4>(call, src, dest, backColor)?, transform.cast::<f64>()))
}

/// `vImageAffineWarp_Planar8` with CoreGraphics' matrix, on four signed 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarpCG_ARGB16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_CGAffineTransform,
    backColor: *const i16,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp(call, images::<Q12, 4>(call, src, dest, backColor)?, transform.cast::<f64>()))
}

/// `vImageAffineWarp_Planar8` with CoreGraphics' matrix, on four float channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarpCG_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_CGAffineTransform,
    backColor: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp(call, images::<f32, 4>(call, src, dest, backColor)?, transform.cast::<f64>()))
}
