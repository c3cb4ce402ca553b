//! Planes of 1, 2 and 4 bits.

#![allow(unused_variables, reason = "`tempBuffer` is never used")]

use super::dither::{kind_of, noise, vimage_dither::*};
use crate::engine::error::Result;
use crate::engine::image::Rows;
use crate::families::packed::diffusion::Diffusion;
use crate::families::packed::indices::{expand, quantize};
use crate::families::packed::palette::Palette;
use crate::ffi::call::*;
use crate::ffi::types::*;
use std::ffi::{c_int, c_void};

fn reduce(rows: &Rows<'_>, palette: Palette, dither: c_int) -> Result {
    match kind_of(dither)? {
        kind if kind == kvImageConvert_DitherFloydSteinberg as c_int => Diffusion::FloydSteinberg.apply(rows, palette),
        kind if kind == kvImageConvert_DitherAtkinson as c_int => Diffusion::Atkinson.apply(rows, palette),
        _ => quantize(rows, palette, noise(dither)?),
    }
}

unsafe fn palette<const N: usize>(colors: *const Pixel_8) -> Result<Palette> {
    Ok(Palette::new(&array::<_, N>("colors", colors)?))
}

unsafe fn index<const N: usize>(rows: &Rows<'_>, colors: *mut Pixel_8, dither: c_int) -> Result {
    let given = palette::<N>(colors)?;
    given.require_ascending()?;
    if given.greys() != [0; N] || rows.dest.bytes.is_empty() {
        return reduce(rows, given, dither);
    }
    let fitted =
        Palette::fitted(given.bits, rows.source.bytes, kind_of(dither)? != kvImageConvert_DitherNone as c_int)?;
    reduce(rows, fitted, dither)?;
    colors.copy_from(fitted.greys().as_ptr(), N);
    Ok(())
}

/// From bits to 0 and 255. A byte's first pixel is in its high bits, and widths count pixels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar1toPlanar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| expand(&call.rows([src, dest], [1, 8])?, Palette::even(1)))
}

/// `vImageConvert_Planar1toPlanar8`, where a pixel is an index into `colors`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Indexed1toPlanar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    colors: *const Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| expand(&call.rows([src, dest], [1, 8])?, palette::<2>(colors)?))
}

/// The reverse of `vImageConvert_Planar1toPlanar8`, where `dither` may be any `kvImageConvert_Dither` value. A row's
/// last byte keeps its unused bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar8toPlanar1(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    dither: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.with_temp_buffer().run(flags, |call| reduce(&call.rows([src, dest], [8, 1])?, Palette::even(1), dither))
}

/// As `vImageConvert_Planar8toPlanar1`, to indices into `colors`, whose greys must ascend. If `colors` is all zeros,
/// the function fills it with the greys that give the least squared error; with dither, the first and last are the
/// source's darkest and lightest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar8toIndexed1(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    colors: *mut Pixel_8,
    dither: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.with_temp_buffer().run(flags, |call| index::<2>(&call.rows([src, dest], [8, 1])?, colors, dither))
}

/// `vImageConvert_Planar1toPlanar8` with 2 bits a pixel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar2toPlanar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| expand(&call.rows([src, dest], [2, 8])?, Palette::even(2)))
}

/// `vImageConvert_Indexed1toPlanar8` with 2 bits a pixel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Indexed2toPlanar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    colors: *const Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| expand(&call.rows([src, dest], [2, 8])?, palette::<4>(colors)?))
}

/// `vImageConvert_Planar8toPlanar1` with 2 bits a pixel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar8toPlanar2(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    dither: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.with_temp_buffer().run(flags, |call| reduce(&call.rows([src, dest], [8, 2])?, Palette::even(2), dither))
}

/// `vImageConvert_Planar8toIndexed1` with 2 bits a pixel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar8toIndexed2(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    colors: *mut Pixel_8,
    dither: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.with_temp_buffer().run(flags, |call| index::<4>(&call.rows([src, dest], [8, 2])?, colors, dither))
}

/// `vImageConvert_Planar1toPlanar8` with 4 bits a pixel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar4toPlanar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| expand(&call.rows([src, dest], [4, 8])?, Palette::even(4)))
}

/// `vImageConvert_Indexed1toPlanar8` with 4 bits a pixel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Indexed4toPlanar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    colors: *const Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| expand(&call.rows([src, dest], [4, 8])?, palette::<16>(colors)?))
}

/// `vImageConvert_Planar8toPlanar1` with 4 bits a pixel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar8toPlanar4(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    dither: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.with_temp_buffer().run(flags, |call| reduce(&call.rows([src, dest], [8, 4])?, Palette::even(4), dither))
}

/// `vImageConvert_Planar8toIndexed1` with 4 bits a pixel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar8toIndexed4(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    colors: *mut Pixel_8,
    dither: c_int,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.with_temp_buffer().run(flags, |call| index::<16>(&call.rows([src, dest], [8, 4])?, colors, dither))
}
