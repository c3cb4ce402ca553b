//! The kinds of dither, and dithering to bytes.

use crate::engine::error::{Fault, Result};
use crate::families::packed::noise::Noise;
use crate::families::packed::to_bytes::ToBytes;
use crate::ffi::call::*;
use crate::ffi::types::*;
use std::ffi::c_int;
use std::ptr::null;

/// The values of a `dither` argument. A value that the function does not support is `kvImageInvalidParameter`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum vimage_dither {
    /// Round to nearest.
    kvImageConvert_DitherNone = 0,
    /// Add blue noise and round down, which keeps the mean. Each call starts at another place in the noise.
    kvImageConvert_DitherOrdered = 1,
    /// As `kvImageConvert_DitherOrdered`, but every call starts at the same place in the noise.
    kvImageConvert_DitherOrderedReproducible = 2,
    /// Pass each pixel's rounding error on to four neighbours. This dither runs on one thread.
    kvImageConvert_DitherFloydSteinberg = 3,
    /// Pass three quarters of each pixel's rounding error on to six neighbours. This dither runs on one thread.
    kvImageConvert_DitherAtkinson = 4,
    /// Add this to an ordered dither to ask for uniformly distributed noise. This library's noise is always uniform.
    kvImageConvert_OrderedUniformBlue = 0x1000_0000,
}

const SHAPE_SHIFT: u32 = 28;

/// The kind of dither, without the shape of its noise.
pub(super) fn kind_of(dither: c_int) -> Result<c_int> {
    Fault::Parameter.unless(matches!(dither >> SHAPE_SHIFT, 0 | 1), "dither", dither, "has an unknown noise shape")?;
    Ok(dither & ((1 << SHAPE_SHIFT) - 1))
}

/// For no dither or an ordered one.
pub(super) fn noise(dither: c_int) -> Result<Noise> {
    match kind_of(dither)? {
        0 => Ok(Noise::Flat),
        1 => Ok(Noise::fresh()),
        2 => Ok(Noise::REPRODUCIBLE),
        _ => Err(Fault::Parameter.error("dither", dither, "is not one that this function takes")),
    }
}

unsafe fn to_bytes(channels: usize, dither: c_int, permuteMap: *const u8) -> Result<ToBytes> {
    Ok(ToBytes { noise: noise(dither)?, channels, order: optional_permute_map(permuteMap)? })
}

/// `vImageConvert_PlanarFtoPlanar8`, where `dither` is `kvImageConvert_DitherNone` or an ordered dither.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_PlanarFtoPlanar8_dithered(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    maxFloat: Pixel_F,
    minFloat: Pixel_F,
    dither: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        to_bytes(1, dither, null())?.convert_floats(&call.rows([src, dest], [32, 8])?, &[minFloat], &[maxFloat])
    })
}

/// `vImageConvert_PlanarFtoPlanar8_dithered` on three channels, which have their own ranges and share their noise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGBFFFtoRGB888_dithered(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    maxFloat: *const Pixel_F,
    minFloat: *const Pixel_F,
    dither: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let (lowest, highest) = (array::<_, 3>("minFloat", minFloat)?, array::<_, 3>("maxFloat", maxFloat)?);
        to_bytes(3, dither, null())?.convert_floats(&call.rows([src, dest], [96, 24])?, &lowest, &highest)
    })
}

/// `vImageConvert_RGBFFFtoRGB888_dithered` on four channels. The ranges are in the source's order. Destination
/// channel i is source channel `permuteMap[i]`; a null map is the identity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGBFFFFtoARGB8888_dithered(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    maxFloat: *const f32,
    minFloat: *const f32,
    dither: c_int,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let (lowest, highest) = (array::<_, 4>("minFloat", minFloat)?, array::<_, 4>("maxFloat", maxFloat)?);
        to_bytes(4, dither, permuteMap)?.convert_floats(&call.rows([src, dest], [128, 32])?, &lowest, &highest)
    })
}

/// `vImageConvert_16UToPlanar8`, where `dither` is `kvImageConvert_DitherNone` or an ordered dither.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar16UtoPlanar8_dithered(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    dither: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| to_bytes(1, dither, null())?.convert_words(&call.rows([src, dest], [16, 8])?))
}

/// `vImageConvert_Planar16UtoPlanar8_dithered` on three channels, which share their noise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGB16UtoRGB888_dithered(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    dither: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| to_bytes(3, dither, null())?.convert_words(&call.rows([src, dest], [48, 24])?))
}

/// `vImageConvert_RGB16UtoRGB888_dithered` on four channels. Destination channel i is source channel
/// `permuteMap[i]`; a null map is the identity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB16UtoARGB8888_dithered(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    dither: c_int,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| to_bytes(4, dither, permuteMap)?.convert_words(&call.rows([src, dest], [64, 32])?))
}
