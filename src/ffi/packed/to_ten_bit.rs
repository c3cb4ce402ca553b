//! To 10-bit pixels.

use super::from_ten_bit::{MAY_NOT_CLAMP, coding};
use crate::engine::samples::pixel::Q12;
use crate::families::packed::ten_bit::{Layout::*, Range};
use crate::ffi::call::*;
use crate::ffi::constants::vimage_flag::kvImageDoNotClamp;
use crate::ffi::types::*;

/// The reverse of `vImageConvert_ARGB2101010ToARGB8888`, rounding to nearest. `permuteMap` gives the source channels of
/// A, R, G and B, so {3, 2, 1, 0} reads BGRA.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888ToARGB2101010(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let coding = coding(Argb, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        coding.pack::<u8, 1>(&pixels!(call, src: 4 => dest: 4), coding.range)
    })
}

/// The reverse of `vImageConvert_ARGB2101010ToARGB16U`, rounding to nearest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB16UToARGB2101010(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let coding = coding(Argb, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        coding.pack::<u16, 2>(&pixels!(call, src: 8 => dest: 4), coding.range)
    })
}

/// The reverse of `vImageConvert_ARGB2101010ToARGB16Q12`, rounding to nearest. Colours are clamped to
/// `RGB101010Min`...`RGB101010Max`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB16Q12ToARGB2101010(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    RGB101010Min: i32,
    RGB101010Max: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let coding = coding(Argb, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        let limits = Range::new("RGB101010Min", RGB101010Min, RGB101010Max)?;
        coding.pack::<Q12, 2>(&pixels!(call, src: 8 => dest: 4), limits)
    })
}

/// The reverse of `vImageConvert_ARGB2101010ToARGBFFFF`, rounding to nearest. Colours are clamped to
/// `RGB101010RangeMin`...`RGB101010RangeMax`, or with `kvImageDoNotClamp` to 0...1023. NaN is taken as 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGBFFFFToARGB2101010(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    MAY_NOT_CLAMP.run(flags, |call| {
        let coding = coding(Argb, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        let limits = if call.has(kvImageDoNotClamp) { Range::FULL } else { coding.range };
        coding.pack::<f32, 2>(&pixels!(call, src: 16 => dest: 4), limits)
    })
}

/// The reverse of `vImageConvert_XRGB2101010ToARGB8888`, rounding to nearest. `permuteMap` gives the source channels of
/// A, R, G and B, so {3, 2, 1, 0} reads BGRA. The two highest bits become 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888ToXRGB2101010(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let coding = coding(Xrgb, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        coding.pack::<u8, 1>(&pixels!(call, src: 4 => dest: 4), coding.range)
    })
}

/// The reverse of `vImageConvert_XRGB2101010ToARGB16U`, rounding to nearest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB16UToXRGB2101010(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let coding = coding(Xrgb, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        coding.pack::<u16, 2>(&pixels!(call, src: 8 => dest: 4), coding.range)
    })
}

/// The reverse of `vImageConvert_XRGB2101010ToARGB16Q12`, rounding to nearest. Colours are clamped to
/// `RGB101010Min`...`RGB101010Max`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB16Q12ToXRGB2101010(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    RGB101010Min: i32,
    RGB101010Max: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let coding = coding(Xrgb, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        let limits = Range::new("RGB101010Min", RGB101010Min, RGB101010Max)?;
        coding.pack::<Q12, 2>(&pixels!(call, src: 8 => dest: 4), limits)
    })
}

/// The reverse of `vImageConvert_XRGB2101010ToARGBFFFF`, rounding to nearest. Colours are clamped to
/// `RGB101010RangeMin`...`RGB101010RangeMax`, or with `kvImageDoNotClamp` to 0...1023. NaN is taken as 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGBFFFFToXRGB2101010(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    MAY_NOT_CLAMP.run(flags, |call| {
        let coding = coding(Xrgb, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        let limits = if call.has(kvImageDoNotClamp) { Range::FULL } else { coding.range };
        coding.pack::<f32, 2>(&pixels!(call, src: 16 => dest: 4), limits)
    })
}

/// The reverse of `vImageConvert_RGBA1010102ToARGB8888`, rounding to nearest. `permuteMap` gives the source channels of
/// A, R, G and B, so {3, 2, 1, 0} reads BGRA.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888ToRGBA1010102(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let coding = coding(Rgba, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        coding.pack::<u8, 1>(&pixels!(call, src: 4 => dest: 4), coding.range)
    })
}

/// The reverse of `vImageConvert_RGBA1010102ToARGB16U`, rounding to nearest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB16UToRGBA1010102(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let coding = coding(Rgba, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        coding.pack::<u16, 2>(&pixels!(call, src: 8 => dest: 4), coding.range)
    })
}

/// The reverse of `vImageConvert_RGBA1010102ToARGB16Q12`, rounding to nearest. Colours are clamped to
/// `RGB101010Min`...`RGB101010Max`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB16Q12ToRGBA1010102(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    RGB101010Min: i32,
    RGB101010Max: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let coding = coding(Rgba, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        let limits = Range::new("RGB101010Min", RGB101010Min, RGB101010Max)?;
        coding.pack::<Q12, 2>(&pixels!(call, src: 8 => dest: 4), limits)
    })
}
