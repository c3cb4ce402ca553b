//! From interleaved pixels to planes.

use crate::engine::error::{Fault, Result};
use crate::engine::kernels::pick::*;
use crate::engine::samples::depth::*;
use crate::engine::samples::integer_depth::*;
use crate::families::channels::ranges;
use crate::families::channels::rearrange::rearrange;
use crate::families::channels::select::extract;
use crate::ffi::call::*;
use crate::ffi::types::*;
use std::ffi::c_long;

fn one_channel(index: c_long) -> Result<usize> {
    Fault::Parameter.unless((0..4).contains(&index), "channelIndex", index, "must be from 0 to 3")?;
    Ok(index as usize)
}

/// Splits four 8-bit channels into planes, in the order given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888toPlanar8(
    srcARGB: *const vImage_Buffer,
    destA: *const vImage_Buffer,
    destR: *const vImage_Buffer,
    destG: *const vImage_Buffer,
    destB: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        rearrange(Same::<1>, IN_ORDER)
            .split::<4, 4>(&pixels!(call, srcARGB: 4 => destA: 1, destR: 1, destG: 1, destB: 1))
    })
}

/// Splits four 16-bit channels into planes, in the order given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB16UtoPlanar16U(
    argbSrc: *const vImage_Buffer,
    aDest: *const vImage_Buffer,
    rDest: *const vImage_Buffer,
    gDest: *const vImage_Buffer,
    bDest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        rearrange(Same::<2>, IN_ORDER)
            .split::<4, 4>(&pixels!(call, argbSrc: 8 => aDest: 2, rDest: 2, gDest: 2, bDest: 2))
    })
}

/// Splits four float channels into planes, in the order given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGBFFFFtoPlanarF(
    srcARGB: *const vImage_Buffer,
    destA: *const vImage_Buffer,
    destR: *const vImage_Buffer,
    destG: *const vImage_Buffer,
    destB: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        rearrange(Same::<4>, IN_ORDER)
            .split::<4, 4>(&pixels!(call, srcARGB: 16 => destA: 4, destR: 4, destG: 4, destB: 4))
    })
}

/// Splits three 8-bit channels into planes, in the order given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGB888toPlanar8(
    rgbSrc: *const vImage_Buffer,
    redDest: *const vImage_Buffer,
    greenDest: *const vImage_Buffer,
    blueDest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        rearrange(Same::<1>, IN_ORDER).split::<3, 3>(&pixels!(call, rgbSrc: 3 => redDest: 1, greenDest: 1, blueDest: 1))
    })
}

/// Splits three 16-bit channels into planes, in the order given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGB16UtoPlanar16U(
    rgbSrc: *const vImage_Buffer,
    rDest: *const vImage_Buffer,
    gDest: *const vImage_Buffer,
    bDest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        rearrange(Same::<2>, IN_ORDER).split::<3, 3>(&pixels!(call, rgbSrc: 6 => rDest: 2, gDest: 2, bDest: 2))
    })
}

/// Splits three float channels into planes, in the order given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGBFFFtoPlanarF(
    rgbSrc: *const vImage_Buffer,
    redDest: *const vImage_Buffer,
    greenDest: *const vImage_Buffer,
    blueDest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        rearrange(Same::<4>, IN_ORDER)
            .split::<3, 3>(&pixels!(call, rgbSrc: 12 => redDest: 4, greenDest: 4, blueDest: 4))
    })
}

/// Splits the last three of four 8-bit channels into planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_XRGB8888ToPlanar8(
    src: *const vImage_Buffer,
    red: *const vImage_Buffer,
    green: *const vImage_Buffer,
    blue: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        rearrange(Same::<1>, Consecutive::<1>).split::<4, 3>(&pixels!(call, src: 4 => red: 1, green: 1, blue: 1))
    })
}

/// Splits the first three of four 8-bit channels into planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_BGRX8888ToPlanar8(
    src: *const vImage_Buffer,
    blue: *const vImage_Buffer,
    green: *const vImage_Buffer,
    red: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        rearrange(Same::<1>, IN_ORDER).split::<4, 3>(&pixels!(call, src: 4 => blue: 1, green: 1, red: 1))
    })
}

/// Splits the last three of four float channels into planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_XRGBFFFFToPlanarF(
    src: *const vImage_Buffer,
    red: *const vImage_Buffer,
    green: *const vImage_Buffer,
    blue: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        rearrange(Same::<4>, Consecutive::<1>).split::<4, 3>(&pixels!(call, src: 16 => red: 4, green: 4, blue: 4))
    })
}

/// Splits the first three of four float channels into planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_BGRXFFFFToPlanarF(
    src: *const vImage_Buffer,
    blue: *const vImage_Buffer,
    green: *const vImage_Buffer,
    red: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        rearrange(Same::<4>, IN_ORDER).split::<4, 3>(&pixels!(call, src: 16 => blue: 4, green: 4, red: 4))
    })
}

/// Copies one of four 8-bit channels, numbered from 0, to a plane.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageExtractChannel_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    channelIndex: c_long,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let channel = one_channel(channelIndex)?;
        extract::<1>(&pixels!(call, src: 4 => dest: 1), channel)
    })
}

/// Copies one of four 16-bit channels, numbered from 0, to a plane.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageExtractChannel_ARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    channelIndex: c_long,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let channel = one_channel(channelIndex)?;
        extract::<2>(&pixels!(call, src: 8 => dest: 2), channel)
    })
}

/// Copies one of four float channels, numbered from 0, to a plane.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageExtractChannel_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    channelIndex: c_long,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let channel = one_channel(channelIndex)?;
        extract::<4>(&pixels!(call, src: 16 => dest: 4), channel)
    })
}

/// Splits three channels into planes, converted as by `vImageConvert_8to16Q12`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGB888toPlanar16Q12(
    src: *const vImage_Buffer,
    red: *const vImage_Buffer,
    green: *const vImage_Buffer,
    blue: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        rearrange(ByteToFixed, IN_ORDER).split::<3, 3>(&pixels!(call, src: 3 => red: 2, green: 2, blue: 2))
    })
}

/// Splits four channels into planes, converted as by `vImageConvert_8to16Q12`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888toPlanar16Q12(
    src: *const vImage_Buffer,
    alpha: *const vImage_Buffer,
    red: *const vImage_Buffer,
    green: *const vImage_Buffer,
    blue: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        rearrange(ByteToFixed, IN_ORDER).split::<4, 4>(&pixels!(call, src: 4 => alpha: 2, red: 2, green: 2, blue: 2))
    })
}

/// Splits four 8-bit channels into float planes. Each channel maps 0...255 to its own range.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888toPlanarF(
    src: *const vImage_Buffer,
    alpha: *const vImage_Buffer,
    red: *const vImage_Buffer,
    green: *const vImage_Buffer,
    blue: *const vImage_Buffer,
    maxFloat: *const f32,
    minFloat: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let (lowest, highest) = (array("minFloat", minFloat)?, array("maxFloat", maxFloat)?);
        ranges::to_floats(lowest, highest, IN_ORDER)
            .split::<4, 4>(&pixels!(call, src: 4 => alpha: 4, red: 4, green: 4, blue: 4))
    })
}

/// Splits four float channels into 8-bit planes, converted as by `vImageConvert_PlanarFToARGB8888`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGBFFFFtoPlanar8(
    src: *const vImage_Buffer,
    alpha: *const vImage_Buffer,
    red: *const vImage_Buffer,
    green: *const vImage_Buffer,
    blue: *const vImage_Buffer,
    maxFloat: *const f32,
    minFloat: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let (lowest, highest) = (array("minFloat", minFloat)?, array("maxFloat", maxFloat)?);
        ranges::to_bytes(lowest, highest, IN_ORDER)
            .split::<4, 4>(&pixels!(call, src: 16 => alpha: 1, red: 1, green: 1, blue: 1))
    })
}
