//! From one kind of interleaved pixel to another.

use crate::engine::kernels::pick::*;
use crate::engine::kernels::repack::repack;
use crate::engine::samples::integer_depth::*;
use crate::families::channels::rearrange::rearrange;
use crate::families::channels::reorder;
use crate::ffi::call::*;
use crate::ffi::types::*;

/// Drops the first of four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888toRGB888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| repack::<1, 4, 3>(&pixels!(call, src: 4 => dest: 3), Pick::channels([1, 2, 3])))
}

/// Drops the last of four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGBA8888toRGB888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| repack::<1, 4, 3>(&pixels!(call, src: 4 => dest: 3), Pick::channels([0, 1, 2])))
}

/// Drops the last of four 8-bit channels, and reverses the others.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_BGRA8888toRGB888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| repack::<1, 4, 3>(&pixels!(call, src: 4 => dest: 3), Pick::channels([2, 1, 0])))
}

/// Drops the first of four 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB16UtoRGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| repack::<2, 4, 3>(&pixels!(call, src: 8 => dest: 6), Pick::channels([1, 2, 3])))
}

/// Drops the last of four 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGBA16UtoRGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| repack::<2, 4, 3>(&pixels!(call, src: 8 => dest: 6), Pick::channels([0, 1, 2])))
}

/// Drops the last of four 16-bit channels, and reverses the others.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_BGRA16UtoRGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| repack::<2, 4, 3>(&pixels!(call, src: 8 => dest: 6), Pick::channels([2, 1, 0])))
}

/// Drops the first of four float channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGBFFFFtoRGBFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| repack::<4, 4, 3>(&pixels!(call, src: 16 => dest: 12), Pick::channels([1, 2, 3])))
}

/// Drops the last of four float channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGBAFFFFtoRGBFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| repack::<4, 4, 3>(&pixels!(call, src: 16 => dest: 12), Pick::channels([0, 1, 2])))
}

/// Drops the last of four float channels, and reverses the others.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_BGRAFFFFtoRGBFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| repack::<4, 4, 3>(&pixels!(call, src: 16 => dest: 12), Pick::channels([2, 1, 0])))
}

/// Destination channel i is source channel `permuteMap[i]`, of three. A null map is the identity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePermuteChannels_RGB888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        repack::<1, 3, 3>(&pixels!(call, src: 3 => dest: 3), Pick::channels(optional_permute_map::<3>(permuteMap)?))
    })
}

/// Destination channel i is source channel `permuteMap[i]`, of four 8-bit ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePermuteChannels_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        repack::<1, 4, 4>(&pixels!(call, src: 4 => dest: 4), Pick::channels(permute_map::<4>(permuteMap, 4)?))
    })
}

/// Destination channel i is source channel `permuteMap[i]`, of four 16-bit ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePermuteChannels_ARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        repack::<2, 4, 4>(&pixels!(call, src: 8 => dest: 8), Pick::channels(permute_map::<4>(permuteMap, 4)?))
    })
}

/// Destination channel i is source channel `permuteMap[i]`, of four 16-bit ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePermuteChannels_ARGB16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        repack::<2, 4, 4>(&pixels!(call, src: 8 => dest: 8), Pick::channels(permute_map::<4>(permuteMap, 4)?))
    })
}

/// Destination channel i is source channel `permuteMap[i]`, of four float ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePermuteChannels_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        repack::<4, 4, 4>(&pixels!(call, src: 16 => dest: 16), Pick::channels(permute_map::<4>(permuteMap, 4)?))
    })
}

/// `vImagePermuteChannels_ARGB8888`, with `backgroundColor` in the destination channels of `copyMask`: 0x8 is the first
/// channel, and 0x1 the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePermuteChannelsWithMaskedInsert_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    permuteMap: *const u8,
    copyMask: u8,
    backgroundColor: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let picks = Pick::channels(permute_map::<4>(permuteMap, 4)?);
        let picks = Pick::inserting(picks, copyMask, background::<_, 4>(backgroundColor));
        repack::<1, 4, 4>(&pixels!(call, src: 4 => dest: 4), picks)
    })
}

/// `vImagePermuteChannels_ARGB16U`, with `backgroundColor` in the destination channels of `copyMask`: 0x8 is the first
/// channel, and 0x1 the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePermuteChannelsWithMaskedInsert_ARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    permuteMap: *const u8,
    copyMask: u8,
    backgroundColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let picks = Pick::channels(permute_map::<4>(permuteMap, 4)?);
        let picks = Pick::inserting(picks, copyMask, background::<_, 4>(backgroundColor));
        repack::<2, 4, 4>(&pixels!(call, src: 8 => dest: 8), picks)
    })
}

/// `vImagePermuteChannels_ARGBFFFF`, with `backgroundColor` in the destination channels of `copyMask`: 0x8 is the first
/// channel, and 0x1 the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePermuteChannelsWithMaskedInsert_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    permuteMap: *const u8,
    copyMask: u8,
    backgroundColor: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let picks = Pick::channels(permute_map::<4>(permuteMap, 4)?);
        let picks = Pick::inserting(picks, copyMask, background::<_, 4>(backgroundColor));
        repack::<4, 4, 4>(&pixels!(call, src: 16 => dest: 16), picks)
    })
}

/// `vImagePermuteChannelsWithMaskedInsert_ARGB8888` of samples converted as by `vImageConvert_16UToPlanar8`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB16UToARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    permuteMap: *const u8,
    copyMask: u8,
    backgroundColor: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let picks = Pick::channels(permute_map::<4>(permuteMap, 4)?);
        let picks = Pick::inserting(picks, copyMask, background::<_, 4>(backgroundColor));
        reorder::narrow(&pixels!(call, src: 8 => dest: 4), picks)
    })
}

/// `vImagePermuteChannelsWithMaskedInsert_ARGB16U` of samples converted as by `vImageConvert_Planar8To16U`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888ToARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    permuteMap: *const u8,
    copyMask: u8,
    backgroundColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let picks = Pick::channels(permute_map::<4>(permuteMap, 4)?);
        let picks = Pick::inserting(picks, copyMask, background::<_, 4>(backgroundColor));
        reorder::widen(&pixels!(call, src: 4 => dest: 8), picks)
    })
}

/// `vImageConvert_ARGB8888ToARGB16U` with three destination channels. In `copyMask`, 0x4 is the first channel, and 0x1
/// the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888ToRGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    permuteMap: *const u8,
    copyMask: u8,
    backgroundColor: *const Pixel_16U,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let picks = Pick::channels(permute_map::<3>(permuteMap, 4)?);
        let picks = Pick::inserting(picks, copyMask, background::<_, 3>(backgroundColor));
        rearrange(ByteToWord, picks).repack::<4, 3>(&pixels!(call, src: 4 => dest: 6))
    })
}

/// `vImageConvert_ARGB16UToARGB8888`, as if the source had an opaque alpha before its three channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_RGB16UToARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    permuteMap: *const u8,
    copyMask: u8,
    backgroundColor: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let picks = permute_map::<4>(permuteMap, 4)?.map(|channel| constant_first(u8::MAX).get()[usize::from(channel)]);
        let picks = Pick::inserting(picks, copyMask, background::<_, 4>(backgroundColor));
        rearrange(WordToByte, picks).repack::<3, 4>(&pixels!(call, src: 6 => dest: 4))
    })
}
