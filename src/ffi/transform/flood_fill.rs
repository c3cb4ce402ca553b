//! Flood fill.

#![allow(unused_variables, reason = "`tempBuffer` is never used")]

use crate::families::transform::flood_fill::flood_fill;
use crate::ffi::call::*;
use crate::ffi::types::*;
use std::ffi::{c_int, c_void};

const FILL: Rules = STRICT.with_temp_buffer();

/// Writes `newValue` to the seed, which is the pixel at (`seedX`, `seedY`), and to every pixel that is connected to the
/// seed through pixels of the seed's value. `connectivity` is 4, or 8 to include diagonal neighbours. The seed must be
/// inside the image.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageFloodFill_Planar8(
    srcDest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    seedX: vImagePixelCount,
    seedY: vImagePixelCount,
    newValue: Pixel_8,
    connectivity: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    FILL.run(flags, |_| flood_fill::<1>(&buffer!(srcDest: 1).dest()?, (seedX, seedY), [newValue], connectivity))
}

/// `vImageFloodFill_Planar8` on 16-bit samples of any type.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageFloodFill_Planar16U(
    srcDest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    seedX: vImagePixelCount,
    seedY: vImagePixelCount,
    newValue: Pixel_16U,
    connectivity: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    FILL.run(flags, |_| {
        flood_fill::<2>(&buffer!(srcDest: 2).dest()?, (seedX, seedY), newValue.to_ne_bytes(), connectivity)
    })
}

/// `vImageFloodFill_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageFloodFill_ARGB8888(
    srcDest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    seedX: vImagePixelCount,
    seedY: vImagePixelCount,
    newValue: *mut u8,
    connectivity: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    FILL.run(flags, |_| {
        flood_fill::<4>(&buffer!(srcDest: 4).dest()?, (seedX, seedY), array("newValue", newValue)?, connectivity)
    })
}

/// `vImageFloodFill_Planar8` on four 16-bit channels of any type.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageFloodFill_ARGB16U(
    srcDest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    seedX: vImagePixelCount,
    seedY: vImagePixelCount,
    newValue: *mut u16,
    connectivity: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    FILL.run(flags, |_| {
        flood_fill::<8>(&buffer!(srcDest: 8).dest()?, (seedX, seedY), array("newValue", newValue.cast())?, connectivity)
    })
}
