//! Dithering to 565, 1555 and 5551 pixels, and changing between those.

#![allow(unused_variables, reason = "`tempBuffer` is never used")]

use super::dither::noise;
use crate::engine::error::{Fault, Result};
use crate::families::packed::noise::Noise;
use crate::families::packed::sixteen_bit::*;
use crate::ffi::call::*;
use crate::ffi::types::*;
use std::ffi::{c_int, c_void};

fn ordered(dither: c_int) -> Result<Noise> {
    let noise = noise(dither)?;
    Fault::Parameter.unless(noise != Noise::Flat, "dither", dither, "must be an ordered one")?;
    Ok(noise)
}

/// `vImageConvert_ARGB8888toRGB565` with an ordered dither.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888toRGB565_dithered(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    dither: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT
        .with_temp_buffer()
        .run(flags, |call| Xrgb565::dither::<4>(&call.rows([src, dest], [32, 16])?, ordered(dither)?))
}

/// `vImageConvert_RGBA8888toRGB565` with an ordered dither.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGBA8888toRGB565_dithered(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    dither: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT
        .with_temp_buffer()
        .run(flags, |call| Rgbx565::dither::<4>(&call.rows([src, dest], [32, 16])?, ordered(dither)?))
}

/// `vImageConvert_BGRA8888toRGB565` with an ordered dither.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_BGRA8888toRGB565_dithered(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    dither: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT
        .with_temp_buffer()
        .run(flags, |call| Bgrx565::dither::<4>(&call.rows([src, dest], [32, 16])?, ordered(dither)?))
}

/// `vImageConvert_ARGB8888toARGB1555` with an ordered dither, of alpha too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888toARGB1555_dithered(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    dither: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT
        .with_temp_buffer()
        .run(flags, |call| Argb1555::dither::<4>(&call.rows([src, dest], [32, 16])?, ordered(dither)?))
}

/// `vImageConvert_RGBA8888toRGBA5551` with an ordered dither, of alpha too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGBA8888toRGBA5551_dithered(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    dither: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT
        .with_temp_buffer()
        .run(flags, |call| Rgba5551::dither::<4>(&call.rows([src, dest], [32, 16])?, ordered(dither)?))
}

/// `vImageConvert_RGBA8888toRGB565_dithered`, from three channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGB888toRGB565_dithered(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    dither: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT
        .with_temp_buffer()
        .run(flags, |call| Rgbx565::dither::<3>(&call.rows([src, dest], [24, 16])?, ordered(dither)?))
}

/// Drops alpha, and scales green from 5 bits to 6, rounding to nearest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGBA5551toRGB565(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| Rgba5551::repack::<Rgbx565>(&call.rows([src, dest], [16, 16])?, Noise::Flat))
}

/// Makes alpha opaque, and scales green from 6 bits to 5. `dither` is `kvImageConvert_DitherNone` or an ordered dither.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGB565toRGBA5551(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    dither: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| Rgbx565::repack::<Rgba5551>(&call.rows([src, dest], [16, 16])?, noise(dither)?))
}

/// Drops alpha, and scales green from 5 bits to 6, rounding to nearest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB1555toRGB565(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| Rgba1555::repack::<Rgbx565>(&call.rows([src, dest], [16, 16])?, Noise::Flat))
}

/// Makes alpha opaque, and scales green from 6 bits to 5. `dither` is `kvImageConvert_DitherNone` or an ordered dither.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGB565toARGB1555(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    dither: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| Rgbx565::repack::<Rgba1555>(&call.rows([src, dest], [16, 16])?, noise(dither)?))
}
