//! From planes to interleaved pixels.

use crate::engine::kernels::pick::*;
use crate::engine::samples::depth::*;
use crate::engine::samples::integer_depth::*;
use crate::engine::samples::pixel::{F16, Q12};
use crate::families::channels::ranges;
use crate::families::channels::rearrange::rearrange;
use crate::ffi::call::*;
use crate::ffi::types::*;

/// Interleaves four 8-bit planes, in the order given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar8toARGB8888(
    srcA: *const vImage_Buffer,
    srcR: *const vImage_Buffer,
    srcG: *const vImage_Buffer,
    srcB: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        rearrange(Same::<1>, IN_ORDER).merge::<4, 4>(&pixels!(call, srcA: 1, srcR: 1, srcG: 1, srcB: 1 => dest: 4))
    })
}

/// Interleaves four 16-bit planes, in the order given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar16UtoARGB16U(
    aSrc: *const vImage_Buffer,
    rSrc: *const vImage_Buffer,
    gSrc: *const vImage_Buffer,
    bSrc: *const vImage_Buffer,
    argbDest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        rearrange(Same::<2>, IN_ORDER).merge::<4, 4>(&pixels!(call, aSrc: 2, rSrc: 2, gSrc: 2, bSrc: 2 => argbDest: 8))
    })
}

/// Interleaves four float planes, in the order given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_PlanarFtoARGBFFFF(
    srcA: *const vImage_Buffer,
    srcR: *const vImage_Buffer,
    srcG: *const vImage_Buffer,
    srcB: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        rearrange(Same::<4>, IN_ORDER).merge::<4, 4>(&pixels!(call, srcA: 4, srcR: 4, srcG: 4, srcB: 4 => dest: 16))
    })
}

/// Interleaves three 8-bit planes, in the order given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar8toRGB888(
    planarRed: *const vImage_Buffer,
    planarGreen: *const vImage_Buffer,
    planarBlue: *const vImage_Buffer,
    rgbDest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        rearrange(Same::<1>, IN_ORDER)
            .merge::<3, 3>(&pixels!(call, planarRed: 1, planarGreen: 1, planarBlue: 1 => rgbDest: 3))
    })
}

/// Interleaves three 16-bit planes, in the order given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar16UtoRGB16U(
    rSrc: *const vImage_Buffer,
    gSrc: *const vImage_Buffer,
    bSrc: *const vImage_Buffer,
    rgbDest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        rearrange(Same::<2>, IN_ORDER).merge::<3, 3>(&pixels!(call, rSrc: 2, gSrc: 2, bSrc: 2 => rgbDest: 6))
    })
}

/// Interleaves three float planes, in the order given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_PlanarFtoRGBFFF(
    planarRed: *const vImage_Buffer,
    planarGreen: *const vImage_Buffer,
    planarBlue: *const vImage_Buffer,
    rgbDest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        rearrange(Same::<4>, IN_ORDER)
            .merge::<3, 3>(&pixels!(call, planarRed: 4, planarGreen: 4, planarBlue: 4 => rgbDest: 12))
    })
}

/// Interleaves three 8-bit planes, with a constant `alpha` first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar8ToXRGB8888(
    alpha: Pixel_8,
    red: *const vImage_Buffer,
    green: *const vImage_Buffer,
    blue: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        rearrange(Same::<1>, constant_first(alpha)).merge::<3, 4>(&pixels!(call, red: 1, green: 1, blue: 1 => dest: 4))
    })
}

/// Interleaves three 8-bit planes, with a constant `alpha` last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar8ToBGRX8888(
    blue: *const vImage_Buffer,
    green: *const vImage_Buffer,
    red: *const vImage_Buffer,
    alpha: Pixel_8,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        rearrange(Same::<1>, constant_last(alpha)).merge::<3, 4>(&pixels!(call, blue: 1, green: 1, red: 1 => dest: 4))
    })
}

/// Interleaves three float planes, with a constant `alpha` first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_PlanarFToXRGBFFFF(
    alpha: Pixel_F,
    red: *const vImage_Buffer,
    green: *const vImage_Buffer,
    blue: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        rearrange(Same::<4>, constant_first(alpha)).merge::<3, 4>(&pixels!(call, red: 4, green: 4, blue: 4 => dest: 16))
    })
}

/// Interleaves three float planes, with a constant `alpha` last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_PlanarFToBGRXFFFF(
    blue: *const vImage_Buffer,
    green: *const vImage_Buffer,
    red: *const vImage_Buffer,
    alpha: Pixel_F,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        rearrange(Same::<4>, constant_last(alpha)).merge::<3, 4>(&pixels!(call, blue: 4, green: 4, red: 4 => dest: 16))
    })
}

/// Interleaves three planes, converted as by `vImageConvert_16Q12to8`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar16Q12toRGB888(
    red: *const vImage_Buffer,
    green: *const vImage_Buffer,
    blue: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        rearrange(FixedToByte, IN_ORDER).merge::<3, 3>(&pixels!(call, red: 2, green: 2, blue: 2 => dest: 3))
    })
}

/// Interleaves four planes, converted as by `vImageConvert_16Q12to8`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar16Q12toARGB8888(
    alpha: *const vImage_Buffer,
    red: *const vImage_Buffer,
    green: *const vImage_Buffer,
    blue: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        rearrange(FixedToByte, IN_ORDER).merge::<4, 4>(&pixels!(call, alpha: 2, red: 2, green: 2, blue: 2 => dest: 4))
    })
}

/// Interleaves three planes, converted as by `vImageConvert_16Q12to16F`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar16Q12toRGB16F(
    red: *const vImage_Buffer,
    green: *const vImage_Buffer,
    blue: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        rearrange(rescale::<Q12, F16>(), IN_ORDER).merge::<3, 3>(&pixels!(call, red: 2, green: 2, blue: 2 => dest: 6))
    })
}

/// Interleaves four planes, converted as by `vImageConvert_16Q12to16F`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar16Q12toARGB16F(
    alpha: *const vImage_Buffer,
    red: *const vImage_Buffer,
    green: *const vImage_Buffer,
    blue: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        rearrange(rescale::<Q12, F16>(), IN_ORDER)
            .merge::<4, 4>(&pixels!(call, alpha: 2, red: 2, green: 2, blue: 2 => dest: 8))
    })
}

/// Interleaves four 8-bit planes as floats. Each channel maps 0...255 to its own range, in the destination's
/// order. A null `maxFloat` is 1 and a null `minFloat` 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar8ToARGBFFFF(
    alpha: *const vImage_Buffer,
    red: *const vImage_Buffer,
    green: *const vImage_Buffer,
    blue: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    maxFloat: *const f32,
    minFloat: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let (lowest, highest) = (array_or(minFloat, [0.0; 4]), array_or(maxFloat, [1.0; 4]));
        ranges::to_floats(lowest, highest, IN_ORDER)
            .merge::<4, 4>(&pixels!(call, alpha: 1, red: 1, green: 1, blue: 1 => dest: 16))
    })
}

/// Interleaves four float planes as bytes. Each channel maps its own range, in the destination's order, to 0...255.
/// Results saturate, ties round to even, and NaN becomes 0. If `minFloat[i]` equals `maxFloat[i]`, channel i is filled
/// with 255 * `maxFloat[i]`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_PlanarFToARGB8888(
    alpha: *const vImage_Buffer,
    red: *const vImage_Buffer,
    green: *const vImage_Buffer,
    blue: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    maxFloat: *const f32,
    minFloat: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let (lowest, highest) = (array("minFloat", minFloat)?, array("maxFloat", maxFloat)?);
        ranges::to_bytes(lowest, highest, IN_ORDER)
            .merge::<4, 4>(&pixels!(call, alpha: 4, red: 4, green: 4, blue: 4 => dest: 4))
    })
}

/// `vImageConvert_Planar8ToARGBFFFF`, with a constant `alpha` first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar8ToXRGBFFFF(
    alpha: Pixel_F,
    red: *const vImage_Buffer,
    green: *const vImage_Buffer,
    blue: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    maxFloat: *const f32,
    minFloat: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let (lowest, highest) = (array_or(minFloat, [0.0; 4]), array_or(maxFloat, [1.0; 4]));
        ranges::to_floats(lowest, highest, constant_first(alpha))
            .merge::<3, 4>(&pixels!(call, red: 1, green: 1, blue: 1 => dest: 16))
    })
}

/// `vImageConvert_PlanarFToARGB8888`, with a constant `alpha` first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_PlanarFToXRGB8888(
    alpha: Pixel_8,
    red: *const vImage_Buffer,
    green: *const vImage_Buffer,
    blue: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    maxFloat: *const f32,
    minFloat: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let (lowest, highest) = (array("minFloat", minFloat)?, array("maxFloat", maxFloat)?);
        ranges::to_bytes(lowest, highest, constant_first(alpha))
            .merge::<3, 4>(&pixels!(call, red: 4, green: 4, blue: 4 => dest: 4))
    })
}

/// `vImageConvert_Planar8ToARGBFFFF`, with a constant `alpha` last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar8ToBGRXFFFF(
    blue: *const vImage_Buffer,
    green: *const vImage_Buffer,
    red: *const vImage_Buffer,
    alpha: Pixel_F,
    dest: *const vImage_Buffer,
    maxFloat: *const f32,
    minFloat: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let (lowest, highest) = (array_or(minFloat, [0.0; 4]), array_or(maxFloat, [1.0; 4]));
        ranges::to_floats(lowest, highest, constant_last(alpha))
            .merge::<3, 4>(&pixels!(call, blue: 1, green: 1, red: 1 => dest: 16))
    })
}

/// `vImageConvert_PlanarFToARGB8888`, with a constant `alpha` last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_PlanarFToBGRX8888(
    blue: *const vImage_Buffer,
    green: *const vImage_Buffer,
    red: *const vImage_Buffer,
    alpha: Pixel_8,
    dest: *const vImage_Buffer,
    maxFloat: *const f32,
    minFloat: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let (lowest, highest) = (array("minFloat", minFloat)?, array("maxFloat", maxFloat)?);
        ranges::to_bytes(lowest, highest, constant_last(alpha))
            .merge::<3, 4>(&pixels!(call, blue: 4, green: 4, red: 4 => dest: 4))
    })
}
