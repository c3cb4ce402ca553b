//! The exports of Geometry.h.

#![allow(unused_variables, reason = "`tempBuffer` is never used")]

use crate::error::Result;
use crate::ffi::call::*;
use crate::ffi::constants::vimage_flag::kvImageHighQualityResampling;
use crate::ffi::types::*;
use crate::geometry::lanczos::Filter;
use crate::geometry::mirror::{Flips, mirror};
use crate::geometry::rotate::rotate;
use crate::geometry::scale::scale;
use crate::pixel::{F16, Q12, Sample};
use std::ffi::c_void;

/// The values of `rotationConstant`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum vimage_anticlockwise_turn {
    kRotate0DegreesCounterClockwise = 0,
    kRotate90DegreesCounterClockwise = 1,
    kRotate180DegreesCounterClockwise = 2,
    kRotate270DegreesCounterClockwise = 3,
}

/// The same values, named the other way round.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum vimage_clockwise_turn {
    kRotate0DegreesClockwise = 0,
    kRotate90DegreesClockwise = 3,
    kRotate180DegreesClockwise = 2,
    kRotate270DegreesClockwise = 1,
}

const SCALE: Rules = LENIENT.with_temp_buffer();
const LEFT_TO_RIGHT: Flips = Flips { across: true, down: false };
const TOP_TO_BOTTOM: Flips = Flips { across: false, down: true };

unsafe fn scale_buffer<A: Sample>(
    call: &Call,
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    channels: usize,
) -> Result {
    let filter = if call.has(kvImageHighQualityResampling) { Filter::Lanczos5 } else { Filter::Lanczos3 };
    // SAFETY: the exports' terms.
    unsafe {
        scale::<A>(
            buffer!(src: channels * A::BYTES).source()?,
            buffer!(dest: channels * A::BYTES).dest()?,
            filter,
            call.tiling(),
        )
    }
}

unsafe fn reflect<const SIZE: usize>(
    call: &Call,
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flips: Flips,
) -> Result {
    // SAFETY: the exports' terms.
    unsafe { mirror::<SIZE>(buffer!(src: SIZE).source()?, buffer!(dest: SIZE).dest()?, flips, call.tiling()) }
}

unsafe fn turn<const SIZE: usize>(
    call: &Call,
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    turns: u8,
    background: *const u8,
) -> Result {
    // SAFETY: the exports' terms.
    unsafe {
        rotate::<SIZE>(
            buffer!(src: SIZE).source()?,
            buffer!(dest: SIZE).dest()?,
            turns,
            array("backColor", background).ok(),
            call.tiling(),
        )
    }
}

/// Resamples the whole source to the size of the destination with a Lanczos-3 filter, or Lanczos-5 for
/// `kvImageHighQualityResampling`. Centres are aligned, edges are extended and channels are independent.
/// Integer results saturate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    SCALE.run(flags, |call| unsafe { scale_buffer::<u8>(call, src, dest, 1) })
}

/// `vImageScale_Planar8` on signed 16-bit planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_Planar16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    SCALE.run(flags, |call| unsafe { scale_buffer::<Q12>(call, src, dest, 1) })
}

/// `vImageScale_Planar8` on unsigned 16-bit planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_Planar16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    SCALE.run(flags, |call| unsafe { scale_buffer::<u16>(call, src, dest, 1) })
}

/// `vImageScale_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    SCALE.run(flags, |call| unsafe { scale_buffer::<f32>(call, src, dest, 1) })
}

/// `vImageScale_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    SCALE.run(flags, |call| unsafe { scale_buffer::<u8>(call, src, dest, 4) })
}

/// `vImageScale_Planar8` on four unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_ARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    SCALE.run(flags, |call| unsafe { scale_buffer::<u16>(call, src, dest, 4) })
}

/// `vImageScale_Planar8` on four signed 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_ARGB16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    SCALE.run(flags, |call| unsafe { scale_buffer::<Q12>(call, src, dest, 4) })
}

/// `vImageScale_Planar8` on four float channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    SCALE.run(flags, |call| unsafe { scale_buffer::<f32>(call, src, dest, 4) })
}

/// `vImageScale_Planar8` on half-precision planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_Planar16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    SCALE.run(flags, |call| unsafe { scale_buffer::<F16>(call, src, dest, 1) })
}

/// `vImageScale_Planar8` on two half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_CbCr16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    SCALE.run(flags, |call| unsafe { scale_buffer::<F16>(call, src, dest, 2) })
}

/// `vImageScale_Planar8` on four half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_ARGB16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    SCALE.run(flags, |call| unsafe { scale_buffer::<F16>(call, src, dest, 4) })
}

/// `vImageScale_Planar8` on two 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_CbCr8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    SCALE.run(flags, |call| unsafe { scale_buffer::<u8>(call, src, dest, 2) })
}

/// `vImageScale_Planar8` on two unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_CbCr16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    SCALE.run(flags, |call| unsafe { scale_buffer::<u16>(call, src, dest, 2) })
}

/// Mirrors the image from left to right.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalReflect_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { reflect::<1>(call, src, dest, LEFT_TO_RIGHT) })
}

/// `vImageHorizontalReflect_Planar8` on unsigned 16-bit planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalReflect_Planar16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { reflect::<2>(call, src, dest, LEFT_TO_RIGHT) })
}

/// `vImageHorizontalReflect_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalReflect_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { reflect::<4>(call, src, dest, LEFT_TO_RIGHT) })
}

/// `vImageHorizontalReflect_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalReflect_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { reflect::<4>(call, src, dest, LEFT_TO_RIGHT) })
}

/// `vImageHorizontalReflect_Planar8` on four unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalReflect_ARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { reflect::<8>(call, src, dest, LEFT_TO_RIGHT) })
}

/// `vImageHorizontalReflect_Planar8` on four signed 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalReflect_ARGB16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { reflect::<8>(call, src, dest, LEFT_TO_RIGHT) })
}

/// `vImageHorizontalReflect_Planar8` on four float channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalReflect_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { reflect::<16>(call, src, dest, LEFT_TO_RIGHT) })
}

/// `vImageHorizontalReflect_Planar8` on half-precision planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalReflect_Planar16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { reflect::<2>(call, src, dest, LEFT_TO_RIGHT) })
}

/// `vImageHorizontalReflect_Planar8` on two half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalReflect_CbCr16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { reflect::<4>(call, src, dest, LEFT_TO_RIGHT) })
}

/// `vImageHorizontalReflect_Planar8` on four half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalReflect_ARGB16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { reflect::<8>(call, src, dest, LEFT_TO_RIGHT) })
}

/// Mirrors the image from top to bottom.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalReflect_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { reflect::<1>(call, src, dest, TOP_TO_BOTTOM) })
}

/// `vImageVerticalReflect_Planar8` on unsigned 16-bit planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalReflect_Planar16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { reflect::<2>(call, src, dest, TOP_TO_BOTTOM) })
}

/// `vImageVerticalReflect_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalReflect_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { reflect::<4>(call, src, dest, TOP_TO_BOTTOM) })
}

/// `vImageVerticalReflect_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalReflect_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { reflect::<4>(call, src, dest, TOP_TO_BOTTOM) })
}

/// `vImageVerticalReflect_Planar8` on four unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalReflect_ARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { reflect::<8>(call, src, dest, TOP_TO_BOTTOM) })
}

/// `vImageVerticalReflect_Planar8` on four signed 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalReflect_ARGB16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { reflect::<8>(call, src, dest, TOP_TO_BOTTOM) })
}

/// `vImageVerticalReflect_Planar8` on four float channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalReflect_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { reflect::<16>(call, src, dest, TOP_TO_BOTTOM) })
}

/// `vImageVerticalReflect_Planar8` on half-precision planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalReflect_Planar16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { reflect::<2>(call, src, dest, TOP_TO_BOTTOM) })
}

/// `vImageVerticalReflect_Planar8` on two half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalReflect_CbCr16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { reflect::<4>(call, src, dest, TOP_TO_BOTTOM) })
}

/// `vImageVerticalReflect_Planar8` on four half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalReflect_ARGB16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { reflect::<8>(call, src, dest, TOP_TO_BOTTOM) })
}

/// Turns the source anticlockwise by `rotationConstant` quarter turns, from 0 to 3, and centres it on the
/// destination. What it does not cover is `backColor`, which may be null if there is nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRotate90_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    rotationConstant: u8,
    backColor: Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { turn::<1>(call, src, dest, rotationConstant, backColor.to_ne_bytes().as_ptr()) })
}

/// `vImageRotate90_Planar8` on unsigned 16-bit planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRotate90_Planar16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    rotationConstant: u8,
    backColor: Pixel_16U,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { turn::<2>(call, src, dest, rotationConstant, backColor.to_ne_bytes().as_ptr()) })
}

/// `vImageRotate90_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRotate90_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    rotationConstant: u8,
    backColor: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { turn::<4>(call, src, dest, rotationConstant, backColor.to_ne_bytes().as_ptr()) })
}

/// `vImageRotate90_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRotate90_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    rotationConstant: u8,
    backColor: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { turn::<4>(call, src, dest, rotationConstant, backColor) })
}

/// `vImageRotate90_Planar8` on four unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRotate90_ARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    rotationConstant: u8,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { turn::<8>(call, src, dest, rotationConstant, backColor.cast()) })
}

/// `vImageRotate90_Planar8` on four signed 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRotate90_ARGB16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    rotationConstant: u8,
    backColor: *const i16,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { turn::<8>(call, src, dest, rotationConstant, backColor.cast()) })
}

/// `vImageRotate90_Planar8` on four float channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRotate90_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    rotationConstant: u8,
    backColor: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { turn::<16>(call, src, dest, rotationConstant, backColor.cast()) })
}

/// `vImageRotate90_Planar8` on half-precision planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRotate90_Planar16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    rotationConstant: u8,
    backColor: Pixel_16F,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { turn::<2>(call, src, dest, rotationConstant, backColor.to_ne_bytes().as_ptr()) })
}

/// `vImageRotate90_Planar8` on two half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRotate90_CbCr16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    rotationConstant: u8,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { turn::<4>(call, src, dest, rotationConstant, backColor.cast()) })
}

/// `vImageRotate90_Planar8` on four half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRotate90_ARGB16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    rotationConstant: u8,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    // SAFETY: the exports' terms.
    LENIENT.run(flags, |call| unsafe { turn::<8>(call, src, dest, rotationConstant, backColor.cast()) })
}
