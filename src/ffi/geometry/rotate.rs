//! Rotation by any angle.

#![allow(unused_variables, reason = "`tempBuffer` is never used")]

use super::resampling_filter::lanczos;
use super::warp::*;
use crate::engine::samples::pixel::{F16, Q12};
use crate::families::geometry::warp::rotate::rotate;
use crate::ffi::types::*;
use std::ffi::c_void;

/// Turns the source anticlockwise by an angle in radians, and puts its centre on the destination's. The work is a turn
/// by the nearest multiple of 90 degrees, and then three Lanczos shears, each rounded to the pixel format.
///
/// A multiple of 90 degrees copies pixels exactly, unless centring needs a move by half a pixel. At other angles, the
/// image may lie up to half a pixel left of the centre. Pixels that the source does not cover are `backColor`, or with
/// `kvImageEdgeExtend` repeat the source's edges. `kvImageHighQualityResampling` is as in `vImageScale_Planar8`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRotate_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    angleInRadians: f32,
    backColor: Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| {
        rotate(images::<u8, 1>(call, src, dest, &raw const backColor)?, angleInRadians, lanczos(call))
    })
}

/// `vImageRotate_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRotate_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    angleInRadians: f32,
    backColor: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| {
        rotate(images::<f32, 1>(call, src, dest, &raw const backColor)?, angleInRadians, lanczos(call))
    })
}

/// `vImageRotate_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRotate_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    angleInRadians: f32,
    backColor: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| rotate(images::<u8, 4>(call, src, dest, backColor)?, angleInRadians, lanczos(call)))
}

/// `vImageRotate_Planar8` on four unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRotate_ARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    angleInRadians: f32,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| rotate(images::<u16, 4>(call, src, dest, backColor)?, angleInRadians, lanczos(call)))
}

/// `vImageRotate_Planar8` on four signed 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRotate_ARGB16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    angleInRadians: f32,
    backColor: *const i16,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| rotate(images::<Q12, 4>(call, src, dest, backColor)?, angleInRadians, lanczos(call)))
}

/// `vImageRotate_Planar8` on four float channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRotate_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    angleInRadians: f32,
    backColor: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| rotate(images::<f32, 4>(call, src, dest, backColor)?, angleInRadians, lanczos(call)))
}

/// `vImageRotate_Planar8` on half-precision planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRotate_Planar16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    angleInRadians: f32,
    backColor: Pixel_16F,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| {
        rotate(images::<F16, 1>(call, src, dest, &raw const backColor)?, angleInRadians, lanczos(call))
    })
}

/// `vImageRotate_Planar8` on two half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRotate_CbCr16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    angleInRadians: f32,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| rotate(images::<F16, 2>(call, src, dest, backColor)?, angleInRadians, lanczos(call)))
}

/// `vImageRotate_Planar8` on four half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRotate_ARGB16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    angleInRadians: f32,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| rotate(images::<F16, 4>(call, src, dest, backColor)?, angleInRadians, lanczos(call)))
}
