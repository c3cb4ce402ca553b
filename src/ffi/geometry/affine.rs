//! Affine warps, and their matrices.

#![allow(unused_variables, reason = "`tempBuffer` is never used")]

use super::resampling_filter::lanczos;
use super::warp::*;
use crate::engine::error::Result;
use crate::engine::samples::pixel::{F16, Q12};
use crate::families::geometry::warp::Images;
use crate::families::geometry::warp::affine::affine_warp;
use crate::ffi::call::*;
use crate::ffi::types::*;
use bytemuck::Pod;
use std::ffi::c_void;

/// From the source to the destination: x' = a*x + c*y + tx, and y' = b*x + d*y + ty.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct vImage_AffineTransform {
    pub a: f32,
    pub b: f32,
    pub c: f32,
    pub d: f32,
    pub tx: f32,
    pub ty: f32,
}

/// `vImage_AffineTransform` in double precision.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct vImage_AffineTransform_Double {
    pub a: f64,
    pub b: f64,
    pub c: f64,
    pub d: f64,
    pub tx: f64,
    pub ty: f64,
}

/// A matrix with the layout of a 64-bit `CGAffineTransform`.
pub type vImage_CGAffineTransform = vImage_AffineTransform_Double;

pub(super) unsafe fn warp<T: Pod + Into<f64>>(call: &Call, images: Images<'_>, transform: *const T) -> Result {
    affine_warp(images, array("transform", transform)?.map(Into::into), lanczos(call))
}

/// Maps the source through `transform`, with Lanczos filters that widen where the image shrinks. The origin of both
/// images is their bottom left corner, y points up, and the bottom left pixel's centre is (0.5, 0.5). A move by whole
/// pixels copies exactly. A matrix with no inverse fills the destination with `backColor`, and a matrix that is not
/// finite is `kvImageInvalidParameter`. The flags are those of `vImageRotate_Planar8`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarp_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_AffineTransform,
    backColor: Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp(call, images::<u8, 1>(call, src, dest, &raw const backColor)?, transform.cast::<f32>()))
}

/// `vImageAffineWarp_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarp_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_AffineTransform,
    backColor: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| {
        warp(call, images::<f32, 1>(call, src, dest, &raw const backColor)?, transform.cast::<f32>())
    })
}

/// `vImageAffineWarp_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarp_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_AffineTransform,
    backColor: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp(call, images::<u8, 4>(call, src, dest, backColor)?, transform.cast::<f32>()))
}

/// `vImageAffineWarp_Planar8` on four unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarp_ARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_AffineTransform,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp(call, images::<u16, 4>(call, src, dest, backColor)?, transform.cast::<f32>()))
}

/// `vImageAffineWarp_Planar8` on four signed 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarp_ARGB16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_AffineTransform,
    backColor: *const i16,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp(call, images::<Q12, 4>(call, src, dest, backColor)?, transform.cast::<f32>()))
}

/// `vImageAffineWarp_Planar8` on four float channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarp_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_AffineTransform,
    backColor: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp(call, images::<f32, 4>(call, src, dest, backColor)?, transform.cast::<f32>()))
}

/// `vImageAffineWarp_Planar8` on half-precision planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarp_Planar16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_AffineTransform,
    backColor: Pixel_16F,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| {
        warp(call, images::<F16, 1>(call, src, dest, &raw const backColor)?, transform.cast::<f32>())
    })
}

/// `vImageAffineWarp_Planar8` on two half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarp_CbCr16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_AffineTransform,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp(call, images::<F16, 2>(call, src, dest, backColor)?, transform.cast::<f32>()))
}

/// `vImageAffineWarp_Planar8` on four half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAffineWarp_ARGB16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_AffineTransform,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp(call, images::<F16, 4>(call, src, dest, backColor)?, transform.cast::<f32>()))
}
