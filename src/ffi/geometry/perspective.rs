//! Perspective warps, and their matrices.

#![allow(unused_variables, reason = "`tempBuffer` is never used")]

use super::warp::*;
use crate::engine::error::{Fault, Result};
use crate::engine::samples::pixel::{F16, Sample};
use crate::families::geometry::warp::homography::{Homography, between};
use crate::families::geometry::warp::perspective::{Interpolation, perspective_warp};
use crate::ffi::call::*;
use crate::ffi::constants::vimage_flag::{kvImageBackgroundColorFill, kvImageEdgeExtend};
use crate::ffi::types::*;
use std::ffi::c_void;

/// From the source to the destination: x' = (a*x + c*y + tx) / w and y' = (b*x + d*y + ty) / w, where w = vx*x + vy*y +
/// v. The line where w is 0 is the horizon. The misspelled name is Apple's.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct vImage_PerpsectiveTransform {
    pub a: f32,
    pub b: f32,
    pub c: f32,
    pub d: f32,
    pub tx: f32,
    pub ty: f32,
    pub vx: f32,
    pub vy: f32,
    pub v: f32,
}

/// How a perspective warp reads between pixels.
pub type vImage_WarpInterpolation = i32;

/// The values of `vImage_WarpInterpolation`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum vimage_warp_interpolation {
    /// The nearest pixel.
    kvImageInterpolationNearest = 0,
    /// Linearly, between four pixels.
    kvImageInterpolationLinear = 1,
}

unsafe fn warp<A: Sample, const C: usize, const SIZE: usize>(
    call: &Call,
    [src, dest]: [*const vImage_Buffer; 2],
    transform: *const vImage_PerpsectiveTransform,
    interpolation: vImage_WarpInterpolation,
    colour: *const impl Sized,
) -> Result {
    let (images, fields) = (images::<A, C>(call, src, dest, colour)?, array("transform", transform.cast::<f32>())?);
    let has_one_edge_mode = call.has(kvImageBackgroundColorFill) != call.has(kvImageEdgeExtend);
    Fault::Parameter.unless(has_one_edge_mode, "flags", call.flags(), "must have exactly one edge mode")?;
    let interpolation = match interpolation {
        0 => Interpolation::Nearest,
        1 => Interpolation::Linear,
        other => return Err(Fault::Parameter.error("interpolation", other, "must be nearest or linear")),
    };
    perspective_warp::<A, C, SIZE>(images, Homography::from_fields(fields), interpolation)
}

/// Writes the matrix that takes four points, each an x and a y, to four others. The matrix is scaled so that `v` is 1
/// or -1, and w is positive at the fourth source point. If three points lie on one line, the error is
/// `kvImageInvalidParameter`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageGetPerspectiveWarp(
    srcPoints: *const [f32; 2],
    destPoints: *const [f32; 2],
    transform: *mut vImage_PerpsectiveTransform,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.answer(flags, |_| {
        let (sources, dests) = (array("srcPoints", srcPoints)?, array("destPoints", destPoints)?);
        required("transform", transform)?;
        transform.cast::<[f32; 9]>().write_unaligned(between(sources, dests)?);
        Ok(0)
    })
}

/// Maps the source through `transform`, without filtering where the image shrinks. The origin of both images is the
/// centre of their bottom left pixel, and y points up. The flags must have exactly one of `kvImageBackgroundColorFill`
/// and `kvImageEdgeExtend`. If the source lies wholly on one side of the horizon, pixels that map to the other side are
/// `backColor` in both modes. A matrix with no inverse fills the destination with `backColor`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePerspectiveWarp_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_PerpsectiveTransform,
    interpolation: vImage_WarpInterpolation,
    backColor: Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp::<u8, 1, 1>(call, [src, dest], transform, interpolation, &raw const backColor))
}

/// `vImagePerspectiveWarp_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePerspectiveWarp_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_PerpsectiveTransform,
    interpolation: vImage_WarpInterpolation,
    backColor: *mut u8,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp::<u8, 4, 4>(call, [src, dest], transform, interpolation, backColor.cast_const()))
}

/// `vImagePerspectiveWarp_Planar8` on unsigned 16-bit planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePerspectiveWarp_Planar16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_PerpsectiveTransform,
    interpolation: vImage_WarpInterpolation,
    backColor: Pixel_16U,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp::<u16, 1, 2>(call, [src, dest], transform, interpolation, &raw const backColor))
}

/// `vImagePerspectiveWarp_Planar8` on four unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePerspectiveWarp_ARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_PerpsectiveTransform,
    interpolation: vImage_WarpInterpolation,
    backColor: *mut u16,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp::<u16, 4, 8>(call, [src, dest], transform, interpolation, backColor.cast_const()))
}

/// `vImagePerspectiveWarp_Planar8` on half-precision planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePerspectiveWarp_Planar16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_PerpsectiveTransform,
    interpolation: vImage_WarpInterpolation,
    backColor: Pixel_16F,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp::<F16, 1, 2>(call, [src, dest], transform, interpolation, &raw const backColor))
}

/// `vImagePerspectiveWarp_Planar8` on four half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePerspectiveWarp_ARGB16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    transform: *const vImage_PerpsectiveTransform,
    interpolation: vImage_WarpInterpolation,
    backColor: *mut u16,
    flags: vImage_Flags,
) -> vImage_Error {
    WARP.run(flags, |call| warp::<F16, 4, 8>(call, [src, dest], transform, interpolation, backColor.cast_const()))
}
