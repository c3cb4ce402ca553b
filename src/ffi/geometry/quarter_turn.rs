//! Quarter turns.

use crate::engine::error::Result;
use crate::families::geometry::quarter_turn::quarter_turn;
use crate::ffi::call::*;
use crate::ffi::types::*;

/// The values of `rotationConstant`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum vimage_anticlockwise_turn {
    kRotate0DegreesCounterClockwise = 0,
    kRotate90DegreesCounterClockwise = 1,
    kRotate180DegreesCounterClockwise = 2,
    kRotate270DegreesCounterClockwise = 3,
}

unsafe fn turn<const SIZE: usize>(
    call: &Call,
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    turns: u8,
    colour: *const u8,
) -> Result {
    quarter_turn::<SIZE>(
        buffer!(src: SIZE).source()?,
        buffer!(dest: SIZE).dest()?,
        turns,
        background(colour),
        call.tiling(),
    )
}

/// Turns the source anticlockwise by `rotationConstant` quarter turns, from 0 to 3, and centres it on the destination.
/// Destination pixels that the source does not cover are `backColor`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageRotate90_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    rotationConstant: u8,
    backColor: Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| turn::<1>(call, src, dest, rotationConstant, backColor.to_ne_bytes().as_ptr()))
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
    LENIENT.run(flags, |call| turn::<2>(call, src, dest, rotationConstant, backColor.to_ne_bytes().as_ptr()))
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
    LENIENT.run(flags, |call| turn::<4>(call, src, dest, rotationConstant, backColor.to_ne_bytes().as_ptr()))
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
    LENIENT.run(flags, |call| turn::<4>(call, src, dest, rotationConstant, backColor))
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
    LENIENT.run(flags, |call| turn::<8>(call, src, dest, rotationConstant, backColor.cast()))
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
    LENIENT.run(flags, |call| turn::<8>(call, src, dest, rotationConstant, backColor.cast()))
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
    LENIENT.run(flags, |call| turn::<16>(call, src, dest, rotationConstant, backColor.cast()))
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
    LENIENT.run(flags, |call| turn::<2>(call, src, dest, rotationConstant, backColor.to_ne_bytes().as_ptr()))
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
    LENIENT.run(flags, |call| turn::<4>(call, src, dest, rotationConstant, backColor.cast()))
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
    LENIENT.run(flags, |call| turn::<8>(call, src, dest, rotationConstant, backColor.cast()))
}
