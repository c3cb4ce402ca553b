//! Multiplying, dividing and clipping colours by their own alpha, which stays as it is.

use crate::engine::samples::pixel::{F16, Q12};
use crate::families::alpha::layouts::*;
use crate::families::alpha::modes::*;
use crate::ffi::call::*;
use crate::ffi::types::*;

/// Multiplies colour by alpha. In all the alpha functions, 1 is 255 in bytes, 65535 in 16U and 4096 in 16Q12. Integer
/// results round to nearest and saturate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultiplyData_Planar8(
    src: *const vImage_Buffer,
    alpha: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_planes::<2>(&pixels!(call, src: 1, alpha: 1 => dest: 1), premultiply::<u8>()))
}

/// `vImagePremultiplyData_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultiplyData_PlanarF(
    src: *const vImage_Buffer,
    alpha: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_planes::<2>(&pixels!(call, src: 4, alpha: 4 => dest: 4), premultiply::<f32>()))
}

/// `vImagePremultiplyData_Planar8` on four 8-bit channels, with alpha first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultiplyData_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 4 => dest: 4), premultiply::<u8>(), FIRST))
}

/// `vImagePremultiplyData_Planar8` on four float channels, with alpha first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultiplyData_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 16 => dest: 16), premultiply::<f32>(), FIRST))
}

/// `vImagePremultiplyData_Planar8` on four 8-bit channels, with alpha last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultiplyData_RGBA8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 4 => dest: 4), premultiply::<u8>(), LAST))
}

/// `vImagePremultiplyData_Planar8` on four float channels, with alpha last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultiplyData_RGBAFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 16 => dest: 16), premultiply::<f32>(), LAST))
}

/// `vImagePremultiplyData_Planar8` on four half-precision channels, with alpha last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultiplyData_RGBA16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 8 => dest: 8), premultiply::<F16>(), LAST))
}

/// `vImagePremultiplyData_Planar8` on four unsigned 16-bit channels, with alpha first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultiplyData_ARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 8 => dest: 8), premultiply::<u16>(), FIRST))
}

/// `vImagePremultiplyData_Planar8` on four unsigned 16-bit channels, with alpha last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultiplyData_RGBA16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 8 => dest: 8), premultiply::<u16>(), LAST))
}

/// `vImagePremultiplyData_Planar8` on four 16Q12 channels, with alpha first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultiplyData_ARGB16Q12(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 8 => dest: 8), premultiply::<Q12>(), FIRST))
}

/// `vImagePremultiplyData_Planar8` on four 16Q12 channels, with alpha last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultiplyData_RGBA16Q12(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 8 => dest: 8), premultiply::<Q12>(), LAST))
}

/// Divides colour by alpha, and gives 0 where alpha is 0. An integer colour above its alpha becomes full intensity,
/// such as 255 in bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageUnpremultiplyData_Planar8(
    src: *const vImage_Buffer,
    alpha: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_planes::<2>(&pixels!(call, src: 1, alpha: 1 => dest: 1), unpremultiply::<u8>()))
}

/// `vImageUnpremultiplyData_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageUnpremultiplyData_PlanarF(
    src: *const vImage_Buffer,
    alpha: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_planes::<2>(&pixels!(call, src: 4, alpha: 4 => dest: 4), unpremultiply::<f32>()))
}

/// `vImageUnpremultiplyData_Planar8` on four 8-bit channels, with alpha first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageUnpremultiplyData_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 4 => dest: 4), unpremultiply::<u8>(), FIRST))
}

/// `vImageUnpremultiplyData_Planar8` on four 8-bit channels, with alpha last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageUnpremultiplyData_RGBA8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 4 => dest: 4), unpremultiply::<u8>(), LAST))
}

/// `vImageUnpremultiplyData_Planar8` on four float channels, with alpha first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageUnpremultiplyData_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 16 => dest: 16), unpremultiply::<f32>(), FIRST))
}

/// `vImageUnpremultiplyData_Planar8` on four float channels, with alpha last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageUnpremultiplyData_RGBAFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 16 => dest: 16), unpremultiply::<f32>(), LAST))
}

/// `vImageUnpremultiplyData_Planar8` on four half-precision channels, with alpha last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageUnpremultiplyData_RGBA16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 8 => dest: 8), unpremultiply::<F16>(), LAST))
}

/// `vImageUnpremultiplyData_Planar8` on four unsigned 16-bit channels, with alpha first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageUnpremultiplyData_ARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 8 => dest: 8), unpremultiply::<u16>(), FIRST))
}

/// `vImageUnpremultiplyData_Planar8` on four unsigned 16-bit channels, with alpha last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageUnpremultiplyData_RGBA16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 8 => dest: 8), unpremultiply::<u16>(), LAST))
}

/// `vImageUnpremultiplyData_Planar8` on four 16Q12 channels, with alpha first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageUnpremultiplyData_ARGB16Q12(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 8 => dest: 8), unpremultiply::<Q12>(), FIRST))
}

/// `vImageUnpremultiplyData_Planar8` on four 16Q12 channels, with alpha last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageUnpremultiplyData_RGBA16Q12(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 8 => dest: 8), unpremultiply::<Q12>(), LAST))
}

/// Replaces each colour sample by the lesser of itself and its alpha.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageClipToAlpha_Planar8(
    src: *const vImage_Buffer,
    alpha: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_planes::<2>(&pixels!(call, src: 1, alpha: 1 => dest: 1), clip_to_alpha::<u8>()))
}

/// `vImageClipToAlpha_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageClipToAlpha_PlanarF(
    src: *const vImage_Buffer,
    alpha: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_planes::<2>(&pixels!(call, src: 4, alpha: 4 => dest: 4), clip_to_alpha::<f32>()))
}

/// `vImageClipToAlpha_Planar8` on four 8-bit channels, with alpha first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageClipToAlpha_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 4 => dest: 4), clip_to_alpha::<u8>(), FIRST))
}

/// `vImageClipToAlpha_Planar8` on four float channels, with alpha first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageClipToAlpha_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 16 => dest: 16), clip_to_alpha::<f32>(), FIRST))
}

/// `vImageClipToAlpha_Planar8` on four 8-bit channels, with alpha last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageClipToAlpha_RGBA8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 4 => dest: 4), clip_to_alpha::<u8>(), LAST))
}

/// `vImageClipToAlpha_Planar8` on four float channels, with alpha last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageClipToAlpha_RGBAFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<1>(&pixels!(call, src: 16 => dest: 16), clip_to_alpha::<f32>(), LAST))
}
