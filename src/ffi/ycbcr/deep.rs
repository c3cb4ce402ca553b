//! Between 10- or 16-bit YpCbCr and four channels.

use super::generate::*;
use crate::engine::error::Result;
use crate::engine::image::Grouping;
use crate::engine::samples::pixel::{Q12, Sample};
use crate::engine::samples::v210;
use crate::families::ycbcr::deep::{self, Layout, Layout::*};
use crate::ffi::call::*;
use crate::ffi::types::*;

/// `last` is the samples of the last block that an odd row of v216 should have.
unsafe fn grouping(layout: Layout, buffer: *const vImage_Buffer, last: usize) -> Grouping {
    match layout {
        V410 => Grouping::of_bits(32),
        Y416 => Grouping::of_bits(64),
        V216 => match (!buffer.is_null()).then(|| buffer.read_unaligned()) {
            Some(vImage_Buffer { width: width @ 2.., rowBytes, .. }) => Grouping::of_422(2, last, width, rowBytes),
            // A lone pixel has no Cr before it to use.
            _ => Grouping::of_422(2, last, 1, isize::MAX as usize),
        },
        V210 => v210::GROUPING,
    }
}

unsafe fn decode<B: Sample, const SIZE: usize>(
    call: &Call,
    layout: Layout,
    buffers: [*const vImage_Buffer; 2],
    info: *const vImage_YpCbCrToARGB,
    permuteMap: *const u8,
    alpha: u16,
) -> Result {
    let rows = call.grouped_rows(buffers, [grouping(layout, buffers[0], 3), Grouping::of_bits(32 * SIZE)])?;
    deep::decode::<B, SIZE>(&rows, layout, plan(info.cast())?, optional_permute_map(permuteMap)?, alpha)
}

unsafe fn encode<A: Sample, const SIZE: usize>(
    call: &Call,
    layout: Layout,
    buffers: [*const vImage_Buffer; 2],
    info: *const vImage_ARGBToYpCbCr,
    permuteMap: *const u8,
) -> Result {
    let rows = call.grouped_rows(buffers, [Grouping::of_bits(32 * SIZE), grouping(layout, buffers[1], 4)])?;
    deep::encode::<A, SIZE>(&rows, layout, plan(info.cast())?, optional_permute_map(permuteMap)?)
}

/// From 32-bit words of 10-bit Cr, Yp and Cb, from the high bits (v410). Destination channel i is channel
/// `permuteMap[i]` of ARGB; a null map is the identity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_444CrYpCb10ToARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_YpCbCrToARGB,
    permuteMap: *const u8,
    alpha: u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| decode::<u8, 1>(call, V410, [src, dest], info, permuteMap, alpha.into()))
}

/// The reverse of `vImageConvert_444CrYpCb10ToARGB8888`. A, R, G and B are the source channels that `permuteMap`
/// names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888To444CrYpCb10(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_ARGBToYpCbCr,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| encode::<u8, 1>(call, V410, [src, dest], info, permuteMap))
}

/// `vImageConvert_444CrYpCb10ToARGB8888`, to 16Q12. Colours are clamped to 0...4096.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_444CrYpCb10ToARGB16Q12(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_YpCbCrToARGB,
    permuteMap: *const u8,
    alpha: Pixel_16Q12,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| decode::<Q12, 2>(call, V410, [src, dest], info, permuteMap, alpha.cast_unsigned()))
}

/// The reverse of `vImageConvert_444CrYpCb10ToARGB16Q12`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB16Q12To444CrYpCb10(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_ARGBToYpCbCr,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| encode::<Q12, 2>(call, V410, [src, dest], info, permuteMap))
}

/// From 10-bit Cb Yp Cr Yp, three to a 32-bit word from its low bits (v210). A row ends with the last word that its
/// pixels need. Destination channel i is channel `permuteMap[i]` of ARGB; a null map is the identity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_422CrYpCbYpCbYpCbYpCrYpCrYp10ToARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_YpCbCrToARGB,
    permuteMap: *const u8,
    alpha: u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| decode::<u8, 1>(call, V210, [src, dest], info, permuteMap, alpha.into()))
}

/// The reverse of `vImageConvert_422CrYpCbYpCbYpCbYpCrYpCrYp10ToARGB8888`. A, R, G and B are the source channels
/// that `permuteMap` names. Pixels that share chroma get its mean.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888To422CrYpCbYpCbYpCbYpCrYpCrYp10(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_ARGBToYpCbCr,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| encode::<u8, 1>(call, V210, [src, dest], info, permuteMap))
}

/// `vImageConvert_422CrYpCbYpCbYpCbYpCrYpCrYp10ToARGB8888`, to 16Q12. Colours are clamped to 0...4096.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_422CrYpCbYpCbYpCbYpCrYpCrYp10ToARGB16Q12(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_YpCbCrToARGB,
    permuteMap: *const u8,
    alpha: Pixel_16Q12,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| decode::<Q12, 2>(call, V210, [src, dest], info, permuteMap, alpha.cast_unsigned()))
}

/// The reverse of `vImageConvert_422CrYpCbYpCbYpCbYpCrYpCrYp10ToARGB16Q12`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB16Q12To422CrYpCbYpCbYpCbYpCrYpCrYp10(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_ARGBToYpCbCr,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| encode::<Q12, 2>(call, V210, [src, dest], info, permuteMap))
}

/// From 16-bit Cb Yp Cr Yp for each two pixels (v216). Destination channel i is channel `permuteMap[i]` of ARGB; a
/// null map is the identity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_422CbYpCrYp16ToARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_YpCbCrToARGB,
    permuteMap: *const u8,
    alpha: u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| decode::<u8, 1>(call, V216, [src, dest], info, permuteMap, alpha.into()))
}

/// The reverse of `vImageConvert_422CbYpCrYp16ToARGB8888`. A, R, G and B are the source channels that `permuteMap`
/// names. Pixels that share chroma get its mean.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888To422CbYpCrYp16(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_ARGBToYpCbCr,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| encode::<u8, 1>(call, V216, [src, dest], info, permuteMap))
}

/// `vImageConvert_422CbYpCrYp16ToARGB8888`, to 16U.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_422CbYpCrYp16ToARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_YpCbCrToARGB,
    permuteMap: *const u8,
    alpha: u16,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| decode::<u16, 2>(call, V216, [src, dest], info, permuteMap, alpha))
}

/// The reverse of `vImageConvert_422CbYpCrYp16ToARGB16U`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB16UTo422CbYpCrYp16(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_ARGBToYpCbCr,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| encode::<u16, 2>(call, V216, [src, dest], info, permuteMap))
}

/// From 16-bit A, Yp, Cb and Cr (y416). Destination channel i is channel `permuteMap[i]` of ARGB; a null map is the
/// identity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_444AYpCbCr16ToARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_YpCbCrToARGB,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| decode::<u8, 1>(call, Y416, [src, dest], info, permuteMap, 0))
}

/// The reverse of `vImageConvert_444AYpCbCr16ToARGB8888`. A, R, G and B are the source channels that `permuteMap`
/// names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888To444AYpCbCr16(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_ARGBToYpCbCr,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| encode::<u8, 1>(call, Y416, [src, dest], info, permuteMap))
}

/// `vImageConvert_444AYpCbCr16ToARGB8888`, to 16U.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_444AYpCbCr16ToARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_YpCbCrToARGB,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| decode::<u16, 2>(call, Y416, [src, dest], info, permuteMap, 0))
}

/// The reverse of `vImageConvert_444AYpCbCr16ToARGB16U`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB16UTo444AYpCbCr16(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_ARGBToYpCbCr,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| encode::<u16, 2>(call, Y416, [src, dest], info, permuteMap))
}
