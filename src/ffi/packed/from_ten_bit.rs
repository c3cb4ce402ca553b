//! From 10-bit pixels.

use crate::engine::error::Result;
use crate::engine::samples::pixel::{F16, Q12, Sample};
use crate::families::packed::ten_bit::{Coding, Layout, Layout::*, Range};
use crate::ffi::call::*;
use crate::ffi::constants::vimage_flag::kvImageDoNotClamp;
use crate::ffi::types::*;

pub(super) const MAY_NOT_CLAMP: Rules = STRICT.also(kvImageDoNotClamp as u32);

pub(super) unsafe fn coding(layout: Layout, least: i32, greatest: i32, permuteMap: *const u8) -> Result<Coding> {
    Ok(Coding {
        layout,
        range: Range::new("RGB101010RangeMin", least, greatest)?,
        order: optional_permute_map(permuteMap)?,
    })
}

/// Unpacks 32-bit words in the host's byte order, whose two highest bits are alpha, and rounds to the nearest bytes. In
/// the colours, `RGB101010RangeMin` stands for 0 and `RGB101010RangeMax` for 1; they must be in order, from 0 to 1023.
/// Destination channel i is channel `permuteMap[i]` of ARGB; a null map is the identity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB2101010ToARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let coding = coding(Argb, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        coding.unpack::<1>(&pixels!(call, src: 4 => dest: 4), 0)
    })
}

/// `vImageConvert_ARGB2101010ToARGB8888`, to unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB2101010ToARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let coding = coding(Argb, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        coding.unpack::<2>(&pixels!(call, src: 4 => dest: 8), 0)
    })
}

/// `vImageConvert_ARGB2101010ToARGB8888`, to 16Q12, which keeps values outside the range.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB2101010ToARGB16Q12(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let coding = coding(Argb, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        coding.unpack_signed::<Q12>(&pixels!(call, src: 4 => dest: 8), 0.0, false)
    })
}

/// `vImageConvert_ARGB2101010ToARGB8888`, to floats, which are clamped to 0...1 unless the flags have
/// `kvImageDoNotClamp`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB2101010ToARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    MAY_NOT_CLAMP.run(flags, |call| {
        let coding = coding(Argb, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        coding.unpack_signed::<f32>(&pixels!(call, src: 4 => dest: 16), 0.0, !call.has(kvImageDoNotClamp))
    })
}

/// `vImageConvert_ARGB2101010ToARGB8888`, to halves, which are clamped to 0...1 unless the flags have
/// `kvImageDoNotClamp`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB2101010ToARGB16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    MAY_NOT_CLAMP.run(flags, |call| {
        let coding = coding(Argb, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        coding.unpack_signed::<F16>(&pixels!(call, src: 4 => dest: 8), 0.0, !call.has(kvImageDoNotClamp))
    })
}

/// `vImageConvert_ARGB2101010ToARGB8888` with the given alpha. The two highest bits are ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_XRGB2101010ToARGB8888(
    src: *const vImage_Buffer,
    alpha: Pixel_8,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let coding = coding(Xrgb, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        coding.unpack::<1>(&pixels!(call, src: 4 => dest: 4), alpha.into())
    })
}

/// `vImageConvert_XRGB2101010ToARGB8888`, to unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_XRGB2101010ToARGB16U(
    src: *const vImage_Buffer,
    alpha: u16,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let coding = coding(Xrgb, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        coding.unpack::<2>(&pixels!(call, src: 4 => dest: 8), alpha)
    })
}

/// `vImageConvert_XRGB2101010ToARGB8888`, to 16Q12, which keeps values outside the range.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_XRGB2101010ToARGB16Q12(
    src: *const vImage_Buffer,
    alpha: Pixel_16Q12,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let coding = coding(Xrgb, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        coding.unpack_signed::<Q12>(&pixels!(call, src: 4 => dest: 8), f32::from(alpha) / Q12::ONE, false)
    })
}

/// `vImageConvert_XRGB2101010ToARGB8888`, to floats, which are clamped to 0...1 unless the flags have
/// `kvImageDoNotClamp`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_XRGB2101010ToARGBFFFF(
    src: *const vImage_Buffer,
    alpha: Pixel_F,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    MAY_NOT_CLAMP.run(flags, |call| {
        let coding = coding(Xrgb, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        coding.unpack_signed::<f32>(&pixels!(call, src: 4 => dest: 16), alpha, !call.has(kvImageDoNotClamp))
    })
}

/// `vImageConvert_XRGB2101010ToARGB8888`, to halves, which are clamped to 0...1 unless the flags have
/// `kvImageDoNotClamp`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_XRGB2101010ToARGB16F(
    src: *const vImage_Buffer,
    alpha: Pixel_F,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    MAY_NOT_CLAMP.run(flags, |call| {
        let coding = coding(Xrgb, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        coding.unpack_signed::<F16>(&pixels!(call, src: 4 => dest: 8), alpha, !call.has(kvImageDoNotClamp))
    })
}

/// `vImageConvert_ARGB2101010ToARGB8888`, from big-endian words with alpha lowest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGBA1010102ToARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let coding = coding(Rgba, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        coding.unpack::<1>(&pixels!(call, src: 4 => dest: 4), 0)
    })
}

/// `vImageConvert_RGBA1010102ToARGB8888`, to unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGBA1010102ToARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let coding = coding(Rgba, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        coding.unpack::<2>(&pixels!(call, src: 4 => dest: 8), 0)
    })
}

/// `vImageConvert_RGBA1010102ToARGB8888`, to 16Q12, which keeps values outside the range.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGBA1010102ToARGB16Q12(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    RGB101010RangeMin: i32,
    RGB101010RangeMax: i32,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let coding = coding(Rgba, RGB101010RangeMin, RGB101010RangeMax, permuteMap)?;
        coding.unpack_signed::<Q12>(&pixels!(call, src: 4 => dest: 8), 0.0, false)
    })
}
