//! Removing alpha against a background, and adding it to three-channel pixels.

use crate::engine::error::Result;
use crate::engine::image::Pointwise;
use crate::engine::samples::pixel::Q12;
use crate::families::alpha::arithmetic::{Compositing, Scaling};
use crate::families::alpha::layouts::*;
use crate::families::alpha::modes::*;
use crate::ffi::call::*;
use crate::ffi::types::*;
use bytemuck::Pod;

/// The places of red, green, blue and alpha.
const FROM_ARGB: [usize; 4] = [1, 2, 3, 0];
const FROM_RGBA: [usize; 4] = [0, 1, 2, 3];
const FROM_BGRA: [usize; 4] = [2, 1, 0, 3];
/// Which of red, green, blue and alpha is at each place.
const TO_ARGB: [usize; 4] = [3, 0, 1, 2];
const TO_RGBA: [usize; 4] = FROM_RGBA;
const TO_BGRA: [usize; 4] = FROM_BGRA;

unsafe fn flatten<T: Compositing>(
    pixels: &Pointwise<'_>,
    alpha: usize,
    colour: *const impl Pod,
    premultiplied: bool,
) -> Result {
    let background = background(colour);
    if premultiplied {
        on_background(pixels, over::<T>(), alpha, background)
    } else {
        on_background(pixels, mix::<T>(), alpha, background)
    }
}

unsafe fn flatten_to_rgb<T: Compositing + Pod, const SIZE: usize>(
    pixels: &Pointwise<'_>,
    order: [usize; 4],
    colour: *const T,
    premultiplied: bool,
) -> Result {
    let background = background(colour);
    match premultiplied {
        true => flatten_to_three::<SIZE, T>(pixels, over::<T>(), order, background),
        false => flatten_to_three::<SIZE, T>(pixels, mix::<T>(), order, background),
    }
}

unsafe fn with_alpha<T: Scaling + Pod, const SIZE: usize>(
    call: &Call,
    [rgbSrc, aSrc, dest]: [*const vImage_Buffer; 3],
    alpha: T,
    order: [usize; 4],
    premultiply: bool,
) -> Result {
    if aSrc.is_null() {
        add_alpha::<T, SIZE, 1>(&pixels!(call, rgbSrc: 3 * SIZE => dest: 4 * SIZE), alpha, order, premultiply)
    } else {
        add_alpha::<T, SIZE, 2>(
            &pixels!(call, rgbSrc: 3 * SIZE, aSrc: SIZE => dest: 4 * SIZE),
            alpha,
            order,
            premultiply,
        )
    }
}

/// Puts 8-bit pixels with alpha first over a premultiplied `backgroundColor`. The result is premultiplied. In every
/// `vImageFlatten` function, `isImagePremultiplied` says whether the source is premultiplied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageFlatten_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    backgroundColor: *const u8,
    isImagePremultiplied: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        flatten::<u8>(&pixels!(call, src: 4 => dest: 4), FIRST, backgroundColor, isImagePremultiplied)
    })
}

/// Puts 8-bit pixels with alpha last over a premultiplied `backgroundColor`. The result is premultiplied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageFlatten_RGBA8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    backgroundColor: *const u8,
    isImagePremultiplied: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        flatten::<u8>(&pixels!(call, src: 4 => dest: 4), LAST, backgroundColor, isImagePremultiplied)
    })
}

/// Puts unsigned 16-bit pixels with alpha first over a premultiplied `backgroundColor`. The result is
/// premultiplied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageFlatten_ARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    backgroundColor: *const u16,
    isImagePremultiplied: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        flatten::<u16>(&pixels!(call, src: 8 => dest: 8), FIRST, backgroundColor, isImagePremultiplied)
    })
}

/// Puts unsigned 16-bit pixels with alpha last over a premultiplied `backgroundColor`. The result is
/// premultiplied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageFlatten_RGBA16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    backgroundColor: *const u16,
    isImagePremultiplied: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        flatten::<u16>(&pixels!(call, src: 8 => dest: 8), LAST, backgroundColor, isImagePremultiplied)
    })
}

/// Puts 16Q12 pixels with alpha first over a premultiplied `backgroundColor`. The result is premultiplied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageFlatten_ARGB16Q12(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    backgroundColor: *const i16,
    isImagePremultiplied: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        flatten::<Q12>(&pixels!(call, src: 8 => dest: 8), FIRST, backgroundColor, isImagePremultiplied)
    })
}

/// Puts 16Q12 pixels with alpha last over a premultiplied `backgroundColor`. The result is premultiplied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageFlatten_RGBA16Q12(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    backgroundColor: *const i16,
    isImagePremultiplied: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        flatten::<Q12>(&pixels!(call, src: 8 => dest: 8), LAST, backgroundColor, isImagePremultiplied)
    })
}

/// Puts float pixels with alpha first over a premultiplied `backgroundColor`. The result is premultiplied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageFlatten_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    backgroundColor: *const f32,
    isImagePremultiplied: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        flatten::<f32>(&pixels!(call, src: 16 => dest: 16), FIRST, backgroundColor, isImagePremultiplied)
    })
}

/// Puts float pixels with alpha last over a premultiplied `backgroundColor`. The result is premultiplied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageFlatten_RGBAFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    backgroundColor: *const f32,
    isImagePremultiplied: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        flatten::<f32>(&pixels!(call, src: 16 => dest: 16), LAST, backgroundColor, isImagePremultiplied)
    })
}

/// Puts 8-bit ARGB pixels over an opaque `backgroundColor`, which is ARGB too, giving RGB.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageFlatten_ARGB8888ToRGB888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    backgroundColor: *const u8,
    isImagePremultiplied: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        flatten_to_rgb::<u8, 1>(&pixels!(call, src: 4 => dest: 3), FROM_ARGB, backgroundColor, isImagePremultiplied)
    })
}

/// From 8-bit RGB to ARGB. Alpha comes from the plane `aSrc`, or is `alpha` if that is null. With
/// `premultiply`, the colours are multiplied by alpha.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGB888toARGB8888(
    rgbSrc: *const vImage_Buffer,
    aSrc: *const vImage_Buffer,
    alpha: Pixel_8,
    dest: *const vImage_Buffer,
    premultiply: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| with_alpha::<u8, 1>(call, [rgbSrc, aSrc, dest], alpha, TO_ARGB, premultiply))
}

/// Puts 8-bit RGBA pixels over an opaque `backgroundColor`, which is RGBA too, giving RGB.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageFlatten_RGBA8888ToRGB888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    backgroundColor: *const u8,
    isImagePremultiplied: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        flatten_to_rgb::<u8, 1>(&pixels!(call, src: 4 => dest: 3), FROM_RGBA, backgroundColor, isImagePremultiplied)
    })
}

/// From 8-bit RGB to RGBA. Alpha comes from the plane `aSrc`, or is `alpha` if that is null. With
/// `premultiply`, the colours are multiplied by alpha.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGB888toRGBA8888(
    rgbSrc: *const vImage_Buffer,
    aSrc: *const vImage_Buffer,
    alpha: Pixel_8,
    dest: *const vImage_Buffer,
    premultiply: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| with_alpha::<u8, 1>(call, [rgbSrc, aSrc, dest], alpha, TO_RGBA, premultiply))
}

/// Puts 8-bit BGRA pixels over an opaque `backgroundColor`, which is BGRA too, giving RGB.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageFlatten_BGRA8888ToRGB888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    backgroundColor: *const u8,
    isImagePremultiplied: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        flatten_to_rgb::<u8, 1>(&pixels!(call, src: 4 => dest: 3), FROM_BGRA, backgroundColor, isImagePremultiplied)
    })
}

/// From 8-bit RGB to BGRA. Alpha comes from the plane `aSrc`, or is `alpha` if that is null. With
/// `premultiply`, the colours are multiplied by alpha.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGB888toBGRA8888(
    rgbSrc: *const vImage_Buffer,
    aSrc: *const vImage_Buffer,
    alpha: Pixel_8,
    dest: *const vImage_Buffer,
    premultiply: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| with_alpha::<u8, 1>(call, [rgbSrc, aSrc, dest], alpha, TO_BGRA, premultiply))
}

/// From 16-bit RGB to ARGB. Alpha comes from the plane `aSrc`, or is `alpha` if that is null. With
/// `premultiply`, the colours are multiplied by alpha.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGB16UtoARGB16U(
    rgbSrc: *const vImage_Buffer,
    aSrc: *const vImage_Buffer,
    alpha: Pixel_16U,
    dest: *const vImage_Buffer,
    premultiply: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| with_alpha::<u16, 2>(call, [rgbSrc, aSrc, dest], alpha, TO_ARGB, premultiply))
}

/// From 16-bit RGB to RGBA. Alpha comes from the plane `aSrc`, or is `alpha` if that is null. With
/// `premultiply`, the colours are multiplied by alpha.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGB16UtoRGBA16U(
    rgbSrc: *const vImage_Buffer,
    aSrc: *const vImage_Buffer,
    alpha: Pixel_16U,
    dest: *const vImage_Buffer,
    premultiply: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| with_alpha::<u16, 2>(call, [rgbSrc, aSrc, dest], alpha, TO_RGBA, premultiply))
}

/// From 16-bit RGB to BGRA. Alpha comes from the plane `aSrc`, or is `alpha` if that is null. With
/// `premultiply`, the colours are multiplied by alpha.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGB16UtoBGRA16U(
    rgbSrc: *const vImage_Buffer,
    aSrc: *const vImage_Buffer,
    alpha: Pixel_16U,
    dest: *const vImage_Buffer,
    premultiply: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| with_alpha::<u16, 2>(call, [rgbSrc, aSrc, dest], alpha, TO_BGRA, premultiply))
}

/// Puts float ARGB pixels over an opaque `backgroundColor`, which is ARGB too, giving RGB.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageFlatten_ARGBFFFFToRGBFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    backgroundColor: *const f32,
    isImagePremultiplied: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        flatten_to_rgb::<f32, 4>(&pixels!(call, src: 16 => dest: 12), FROM_ARGB, backgroundColor, isImagePremultiplied)
    })
}

/// From float RGB to ARGB. Alpha comes from the plane `aSrc`, or is `alpha` if that is null. With
/// `premultiply`, the colours are multiplied by alpha.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGBFFFtoARGBFFFF(
    rgbSrc: *const vImage_Buffer,
    aSrc: *const vImage_Buffer,
    alpha: Pixel_F,
    dest: *const vImage_Buffer,
    premultiply: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| with_alpha::<f32, 4>(call, [rgbSrc, aSrc, dest], alpha, TO_ARGB, premultiply))
}

/// Puts float RGBA pixels over an opaque `backgroundColor`, which is RGBA too, giving RGB.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageFlatten_RGBAFFFFToRGBFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    backgroundColor: *const f32,
    isImagePremultiplied: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        flatten_to_rgb::<f32, 4>(&pixels!(call, src: 16 => dest: 12), FROM_RGBA, backgroundColor, isImagePremultiplied)
    })
}

/// From float RGB to RGBA. Alpha comes from the plane `aSrc`, or is `alpha` if that is null. With
/// `premultiply`, the colours are multiplied by alpha.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGBFFFtoRGBAFFFF(
    rgbSrc: *const vImage_Buffer,
    aSrc: *const vImage_Buffer,
    alpha: Pixel_F,
    dest: *const vImage_Buffer,
    premultiply: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| with_alpha::<f32, 4>(call, [rgbSrc, aSrc, dest], alpha, TO_RGBA, premultiply))
}

/// Puts float BGRA pixels over an opaque `backgroundColor`, which is BGRA too, giving RGB.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageFlatten_BGRAFFFFToRGBFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    backgroundColor: *const f32,
    isImagePremultiplied: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        flatten_to_rgb::<f32, 4>(&pixels!(call, src: 16 => dest: 12), FROM_BGRA, backgroundColor, isImagePremultiplied)
    })
}

/// From float RGB to BGRA. Alpha comes from the plane `aSrc`, or is `alpha` if that is null. With
/// `premultiply`, the colours are multiplied by alpha.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGBFFFtoBGRAFFFF(
    rgbSrc: *const vImage_Buffer,
    aSrc: *const vImage_Buffer,
    alpha: Pixel_F,
    dest: *const vImage_Buffer,
    premultiply: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| with_alpha::<f32, 4>(call, [rgbSrc, aSrc, dest], alpha, TO_BGRA, premultiply))
}
