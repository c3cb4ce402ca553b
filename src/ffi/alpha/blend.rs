//! One image over another.

use crate::engine::error::Result;
use crate::families::alpha::layouts::*;
use crate::families::alpha::modes::*;
use crate::ffi::call::*;
use crate::ffi::types::*;

/// Puts the top image over the bottom one: top + (1 - top alpha) * bottom. Both images and the result are
/// premultiplied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultipliedAlphaBlend_Planar8(
    srcTop: *const vImage_Buffer,
    srcTopAlpha: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        on_planes::<3>(&pixels!(call, srcTop: 1, srcTopAlpha: 1, srcBottom: 1 => dest: 1), over::<u8>())
    })
}

/// `vImagePremultipliedAlphaBlend_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultipliedAlphaBlend_PlanarF(
    srcTop: *const vImage_Buffer,
    srcTopAlpha: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        on_planes::<3>(&pixels!(call, srcTop: 4, srcTopAlpha: 4, srcBottom: 4 => dest: 4), over::<f32>())
    })
}

/// `vImagePremultipliedAlphaBlend_Planar8` on four 8-bit channels, with alpha first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultipliedAlphaBlend_ARGB8888(
    srcTop: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<2>(&pixels!(call, srcTop: 4, srcBottom: 4 => dest: 4), over::<u8>(), FIRST))
}

/// `vImagePremultipliedAlphaBlend_Planar8` on four 8-bit channels, with alpha last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultipliedAlphaBlend_BGRA8888(
    srcTop: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<2>(&pixels!(call, srcTop: 4, srcBottom: 4 => dest: 4), over::<u8>(), LAST))
}

/// `vImagePremultipliedAlphaBlend_Planar8` on four float channels, with alpha first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultipliedAlphaBlend_ARGBFFFF(
    srcTop: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT
        .run(flags, |call| on_pixels::<2>(&pixels!(call, srcTop: 16, srcBottom: 16 => dest: 16), over::<f32>(), FIRST))
}

/// `vImagePremultipliedAlphaBlend_Planar8` on four float channels, with alpha last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultipliedAlphaBlend_BGRAFFFF(
    srcTop: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT
        .run(flags, |call| on_pixels::<2>(&pixels!(call, srcTop: 16, srcBottom: 16 => dest: 16), over::<f32>(), LAST))
}

/// `vImagePremultipliedAlphaBlend_Planar8`, with the top and its alpha multiplied by `constAlpha`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultipliedConstAlphaBlend_Planar8(
    srcTop: *const vImage_Buffer,
    constAlpha: Pixel_8,
    srcTopAlpha: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        on_planes::<3>(&pixels!(call, srcTop: 1, srcTopAlpha: 1, srcBottom: 1 => dest: 1), FadedOver(constAlpha))
    })
}

/// `vImagePremultipliedConstAlphaBlend_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultipliedConstAlphaBlend_PlanarF(
    srcTop: *const vImage_Buffer,
    constAlpha: Pixel_F,
    srcTopAlpha: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        on_planes::<3>(&pixels!(call, srcTop: 4, srcTopAlpha: 4, srcBottom: 4 => dest: 4), FadedOver(constAlpha))
    })
}

/// `vImagePremultipliedConstAlphaBlend_Planar8` on four 8-bit channels, with alpha first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultipliedConstAlphaBlend_ARGB8888(
    srcTop: *const vImage_Buffer,
    constAlpha: Pixel_8,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        on_pixels::<2>(&pixels!(call, srcTop: 4, srcBottom: 4 => dest: 4), FadedOver(constAlpha), FIRST)
    })
}

/// `vImagePremultipliedConstAlphaBlend_Planar8` on four float channels, with alpha first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultipliedConstAlphaBlend_ARGBFFFF(
    srcTop: *const vImage_Buffer,
    constAlpha: Pixel_F,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        on_pixels::<2>(&pixels!(call, srcTop: 16, srcBottom: 16 => dest: 16), FadedOver(constAlpha), FIRST)
    })
}

/// Puts the top image over the bottom one: top * top alpha + (1 - top alpha) * bottom. The bottom image and the result
/// are premultiplied, and the top image is not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAlphaBlend_NonpremultipliedToPremultiplied_Planar8(
    srcTop: *const vImage_Buffer,
    srcTopAlpha: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        on_planes::<3>(&pixels!(call, srcTop: 1, srcTopAlpha: 1, srcBottom: 1 => dest: 1), mix::<u8>())
    })
}

/// `vImageAlphaBlend_NonpremultipliedToPremultiplied_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAlphaBlend_NonpremultipliedToPremultiplied_PlanarF(
    srcTop: *const vImage_Buffer,
    srcTopAlpha: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        on_planes::<3>(&pixels!(call, srcTop: 4, srcTopAlpha: 4, srcBottom: 4 => dest: 4), mix::<f32>())
    })
}

/// `vImageAlphaBlend_NonpremultipliedToPremultiplied_Planar8` on four 8-bit channels, with alpha first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAlphaBlend_NonpremultipliedToPremultiplied_ARGB8888(
    srcTop: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<2>(&pixels!(call, srcTop: 4, srcBottom: 4 => dest: 4), mix::<u8>(), FIRST))
}

/// `vImageAlphaBlend_NonpremultipliedToPremultiplied_Planar8` on four float channels, with alpha first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAlphaBlend_NonpremultipliedToPremultiplied_ARGBFFFF(
    srcTop: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT
        .run(flags, |call| on_pixels::<2>(&pixels!(call, srcTop: 16, srcBottom: 16 => dest: 16), mix::<f32>(), FIRST))
}

/// Puts the top image over the bottom one, where neither is premultiplied. The result's alpha is top alpha + (1 - top
/// alpha) * bottom alpha; the planar functions take that plane as the argument `alpha`. The colour is (top * top alpha
/// + (1 - top alpha) * bottom alpha * bottom) / alpha, or 0 where alpha is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAlphaBlend_Planar8(
    srcTop: *const vImage_Buffer,
    srcTopAlpha: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    srcBottomAlpha: *const vImage_Buffer,
    alpha: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        on_planes::<5>(
            &pixels!(call, srcTop: 1, srcTopAlpha: 1, srcBottom: 1, srcBottomAlpha: 1, alpha: 1 => dest: 1),
            straight_over::<u8>(),
        )
    })
}

/// `vImageAlphaBlend_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAlphaBlend_PlanarF(
    srcTop: *const vImage_Buffer,
    srcTopAlpha: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    srcBottomAlpha: *const vImage_Buffer,
    alpha: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        on_planes::<5>(
            &pixels!(call, srcTop: 4, srcTopAlpha: 4, srcBottom: 4, srcBottomAlpha: 4, alpha: 4 => dest: 4),
            straight_over::<f32>(),
        )
    })
}

/// `vImageAlphaBlend_Planar8` on four 8-bit channels, with alpha first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAlphaBlend_ARGB8888(
    srcTop: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        on_pixels::<2>(&pixels!(call, srcTop: 4, srcBottom: 4 => dest: 4), straight_over::<u8>(), FIRST)
    })
}

/// `vImageAlphaBlend_Planar8` on four float channels, with alpha first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageAlphaBlend_ARGBFFFF(
    srcTop: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        on_pixels::<2>(&pixels!(call, srcTop: 16, srcBottom: 16 => dest: 16), straight_over::<f32>(), FIRST)
    })
}

/// SVG's multiply blend of premultiplied 8-bit pixels with alpha last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultipliedAlphaBlendMultiply_RGBA8888(
    srcTop: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<2>(&pixels!(call, srcTop: 4, srcBottom: 4 => dest: 4), MultiplyBlend, LAST))
}

/// SVG's screen blend of premultiplied 8-bit pixels with alpha last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultipliedAlphaBlendScreen_RGBA8888(
    srcTop: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<2>(&pixels!(call, srcTop: 4, srcBottom: 4 => dest: 4), ScreenBlend, LAST))
}

/// SVG's darken blend of premultiplied 8-bit pixels with alpha last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultipliedAlphaBlendDarken_RGBA8888(
    srcTop: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<2>(&pixels!(call, srcTop: 4, srcBottom: 4 => dest: 4), DarkenBlend, LAST))
}

/// SVG's lighten blend of premultiplied 8-bit pixels with alpha last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultipliedAlphaBlendLighten_RGBA8888(
    srcTop: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| on_pixels::<2>(&pixels!(call, srcTop: 4, srcBottom: 4 => dest: 4), LightenBlend, LAST))
}

unsafe fn blend_with_permute(
    call: &Call,
    [srcTop, srcBottom, dest]: [*const vImage_Buffer; 3],
    alpha: usize,
    permuteMap: *const u8,
    opaque: bool,
) -> Result {
    let sources = [buffer!(srcTop: 4), buffer!(srcBottom: 4)];
    call.with_pointwise(&sources, &[buffer!(dest: 4)], |pixels| {
        require_one_size(&sources)?;
        on_reordered_pixels(pixels, over::<u8>(), alpha, permute_map(permuteMap, 4)?, opaque)
    })
}

/// `vImagePremultipliedAlphaBlend_ARGB8888`, in which channel i of the top is channel `permuteMap[i]` of
/// `srcTop`. Both sources must have one size. With `makeDestAlphaOpaque`, the result's alpha is 255.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultipliedAlphaBlendWithPermute_ARGB8888(
    srcTop: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    permuteMap: *const u8,
    makeDestAlphaOpaque: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT
        .run(flags, |call| blend_with_permute(call, [srcTop, srcBottom, dest], FIRST, permuteMap, makeDestAlphaOpaque))
}

/// `vImagePremultipliedAlphaBlend_RGBA8888`, in which channel i of the top is channel `permuteMap[i]` of
/// `srcTop`. Both sources must have one size. With `makeDestAlphaOpaque`, the result's alpha is 255.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePremultipliedAlphaBlendWithPermute_RGBA8888(
    srcTop: *const vImage_Buffer,
    srcBottom: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    permuteMap: *const u8,
    makeDestAlphaOpaque: bool,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| blend_with_permute(call, [srcTop, srcBottom, dest], LAST, permuteMap, makeDestAlphaOpaque))
}
