//! Between bytes and 565, 1555 and 5551 pixels.

use crate::families::packed::sixteen_bit::*;
use crate::ffi::call::*;
use crate::ffi::types::*;

/// From 16-bit words in host order with red highest, to the nearest bytes, with the given alpha.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGB565toARGB8888(
    alpha: Pixel_8,
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| Xrgb565::unpack::<1, 4>(&pixels!(call, src: 2 => dest: 4), alpha))
}

/// `vImageConvert_RGB565toARGB8888`, to RGBA.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGB565toRGBA8888(
    alpha: Pixel_8,
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| Rgbx565::unpack::<1, 4>(&pixels!(call, src: 2 => dest: 4), alpha))
}

/// `vImageConvert_RGB565toARGB8888`, to BGRA.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGB565toBGRA8888(
    alpha: Pixel_8,
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| Bgrx565::unpack::<1, 4>(&pixels!(call, src: 2 => dest: 4), alpha))
}

/// `vImageConvert_RGB565toARGB8888`, without alpha.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGB565toRGB888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| Rgbx565::unpack::<1, 3>(&pixels!(call, src: 2 => dest: 3), 0))
}

/// `vImageConvert_RGB565toARGB8888`, to three planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGB565toPlanar8(
    src: *const vImage_Buffer,
    destR: *const vImage_Buffer,
    destG: *const vImage_Buffer,
    destB: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| Rgbx565::unpack::<3, 1>(&pixels!(call, src: 2 => destR: 1, destG: 1, destB: 1), 0))
}

/// From 16-bit words in host order with alpha highest, to the nearest bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB1555toARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| Argb1555::unpack::<1, 4>(&pixels!(call, src: 2 => dest: 4), 0))
}

/// From 16-bit words in host order with alpha lowest, to the nearest bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGBA5551toRGBA8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| Rgba5551::unpack::<1, 4>(&pixels!(call, src: 2 => dest: 4), 0))
}

/// `vImageConvert_ARGB1555toARGB8888`, to four planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB1555toPlanar8(
    src: *const vImage_Buffer,
    destA: *const vImage_Buffer,
    destR: *const vImage_Buffer,
    destG: *const vImage_Buffer,
    destB: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        Argb1555::unpack::<4, 1>(&pixels!(call, src: 2 => destA: 1, destR: 1, destG: 1, destB: 1), 0)
    })
}

/// The reverse of `vImageConvert_RGB565toARGB8888`, rounding to nearest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888toRGB565(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| Xrgb565::pack::<1, 4>(&pixels!(call, src: 4 => dest: 2)))
}

/// The reverse of `vImageConvert_RGB565toRGBA8888`, rounding to nearest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGBA8888toRGB565(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| Rgbx565::pack::<1, 4>(&pixels!(call, src: 4 => dest: 2)))
}

/// The reverse of `vImageConvert_RGB565toBGRA8888`, rounding to nearest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_BGRA8888toRGB565(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| Bgrx565::pack::<1, 4>(&pixels!(call, src: 4 => dest: 2)))
}

/// The reverse of `vImageConvert_ARGB1555toARGB8888`, rounding to nearest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888toARGB1555(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| Argb1555::pack::<1, 4>(&pixels!(call, src: 4 => dest: 2)))
}

/// The reverse of `vImageConvert_RGBA5551toRGBA8888`, rounding to nearest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGBA8888toRGBA5551(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| Rgba5551::pack::<1, 4>(&pixels!(call, src: 4 => dest: 2)))
}

/// The reverse of `vImageConvert_RGB565toPlanar8`, rounding to nearest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar8toRGB565(
    srcR: *const vImage_Buffer,
    srcG: *const vImage_Buffer,
    srcB: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| Rgbx565::pack::<3, 1>(&pixels!(call, srcR: 1, srcG: 1, srcB: 1 => dest: 2)))
}

/// The reverse of `vImageConvert_ARGB1555toPlanar8`, rounding to nearest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar8toARGB1555(
    srcA: *const vImage_Buffer,
    srcR: *const vImage_Buffer,
    srcG: *const vImage_Buffer,
    srcB: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| Argb1555::pack::<4, 1>(&pixels!(call, srcA: 1, srcR: 1, srcG: 1, srcB: 1 => dest: 2)))
}
