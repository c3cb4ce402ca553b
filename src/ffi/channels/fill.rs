//! Filling buffers, and overwriting some of their channels.

use crate::engine::kernels::fill::fill;
use crate::engine::kernels::pick::*;
use crate::engine::kernels::repack::repack;
use crate::families::channels::select::overwrite;
use crate::ffi::call::*;
use crate::ffi::types::*;

/// Sets every sample to `scalar`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageOverwriteChannelsWithScalar_Planar8(
    scalar: Pixel_8,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| fill(&pixels!(call,  => dest: 1), scalar))
}

/// Sets every sample to `scalar`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageOverwriteChannelsWithScalar_Planar16U(
    scalar: Pixel_16U,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| fill(&pixels!(call,  => dest: 2), scalar))
}

/// Sets every sample to `scalar`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageOverwriteChannelsWithScalar_Planar16S(
    scalar: Pixel_16S,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| fill(&pixels!(call,  => dest: 2), scalar))
}

/// Sets every sample to `scalar`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageOverwriteChannelsWithScalar_Planar16F(
    scalar: Pixel_16F,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| fill(&pixels!(call,  => dest: 2), scalar))
}

/// Sets every sample to `scalar`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageOverwriteChannelsWithScalar_PlanarF(
    scalar: Pixel_F,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| fill(&pixels!(call,  => dest: 4), scalar))
}

/// Sets every pixel to `color`, which has two channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageBufferFill_CbCr8(
    dest: *const vImage_Buffer,
    color: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| fill(&pixels!(call,  => dest: 2), array::<_, 2>("color", color)?))
}

/// Sets every pixel to `color`, which has two channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageBufferFill_CbCr16U(
    dest: *const vImage_Buffer,
    color: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| fill(&pixels!(call,  => dest: 4), array::<_, 2>("color", color)?))
}

/// Sets every pixel to `color`, which has two channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageBufferFill_CbCr16S(
    dest: *const vImage_Buffer,
    color: *const i16,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| fill(&pixels!(call,  => dest: 4), array::<_, 2>("color", color)?))
}

/// Sets every pixel to `color`, which has four channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageBufferFill_ARGB8888(
    dest: *const vImage_Buffer,
    color: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| fill(&pixels!(call,  => dest: 4), array::<_, 4>("color", color)?))
}

/// Sets every pixel to `color`, which has four channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageBufferFill_ARGB16U(
    dest: *const vImage_Buffer,
    color: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| fill(&pixels!(call,  => dest: 8), array::<_, 4>("color", color)?))
}

/// Sets every pixel to `color`, which has four channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageBufferFill_ARGB16S(
    dest: *const vImage_Buffer,
    color: *const i16,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| fill(&pixels!(call,  => dest: 8), array::<_, 4>("color", color)?))
}

/// Sets every pixel to `color`, which has four channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageBufferFill_ARGB16F(
    dest: *const vImage_Buffer,
    color: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| fill(&pixels!(call,  => dest: 8), array::<_, 4>("color", color)?))
}

/// Sets every pixel to `color`, which has four channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageBufferFill_ARGBFFFF(
    dest: *const vImage_Buffer,
    color: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| fill(&pixels!(call,  => dest: 16), array::<_, 4>("color", color)?))
}

/// Copies `src`, with `the_pixel` in the channels of `copyMask`: 0x8 is the first channel, and 0x1 the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageOverwriteChannelsWithPixel_ARGB8888(
    the_pixel: *const u8,
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    copyMask: u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let picks = Pick::inserting(IN_ORDER, copyMask, array::<_, 4>("the_pixel", the_pixel)?);
        repack::<1, 4, 4>(&pixels!(call, src: 4 => dest: 4), picks)
    })
}

/// Copies `src`, with `scalar` in the channels of `copyMask`: 0x8 is the first channel, and 0x1 the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageOverwriteChannelsWithScalar_ARGB8888(
    scalar: Pixel_8,
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    copyMask: u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        repack::<1, 4, 4>(&pixels!(call, src: 4 => dest: 4), Pick::inserting(IN_ORDER, copyMask, [scalar; 4]))
    })
}

/// Copies `origSrc`, with the plane `newSrc` in the channels of `copyMask`: 0x8 is the first channel, and 0x1 the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageOverwriteChannels_ARGB8888(
    newSrc: *const vImage_Buffer,
    origSrc: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    copyMask: u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| overwrite::<1, 1>(&pixels!(call, newSrc: 1, origSrc: 4 => dest: 4), copyMask))
}

/// Copies `origSrc`, with the four-channel `newSrc` in the channels of `copyMask`: 0x8 is the first channel, and 0x1
/// the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageSelectChannels_ARGB8888(
    newSrc: *const vImage_Buffer,
    origSrc: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    copyMask: u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| overwrite::<1, 4>(&pixels!(call, newSrc: 4, origSrc: 4 => dest: 4), copyMask))
}

/// Copies `src`, with `the_pixel` in the channels of `copyMask`: 0x8 is the first channel, and 0x1 the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageOverwriteChannelsWithPixel_ARGB16U(
    the_pixel: *const u16,
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    copyMask: u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let picks = Pick::inserting(IN_ORDER, copyMask, array::<_, 4>("the_pixel", the_pixel)?);
        repack::<2, 4, 4>(&pixels!(call, src: 8 => dest: 8), picks)
    })
}

/// Copies `src`, with `the_pixel` in the channels of `copyMask`: 0x8 is the first channel, and 0x1 the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageOverwriteChannelsWithPixel_ARGBFFFF(
    the_pixel: *const f32,
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    copyMask: u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let picks = Pick::inserting(IN_ORDER, copyMask, array::<_, 4>("the_pixel", the_pixel)?);
        repack::<4, 4, 4>(&pixels!(call, src: 16 => dest: 16), picks)
    })
}

/// Copies `src`, with `scalar` in the channels of `copyMask`: 0x8 is the first channel, and 0x1 the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageOverwriteChannelsWithScalar_ARGBFFFF(
    scalar: Pixel_F,
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    copyMask: u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        repack::<4, 4, 4>(&pixels!(call, src: 16 => dest: 16), Pick::inserting(IN_ORDER, copyMask, [scalar; 4]))
    })
}

/// Copies `origSrc`, with the plane `newSrc` in the channels of `copyMask`: 0x8 is the first channel, and 0x1 the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageOverwriteChannels_ARGBFFFF(
    newSrc: *const vImage_Buffer,
    origSrc: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    copyMask: u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| overwrite::<4, 1>(&pixels!(call, newSrc: 4, origSrc: 16 => dest: 16), copyMask))
}

/// Copies `origSrc`, with the four-channel `newSrc` in the channels of `copyMask`: 0x8 is the first channel, and 0x1
/// the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageSelectChannels_ARGBFFFF(
    newSrc: *const vImage_Buffer,
    origSrc: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    copyMask: u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| overwrite::<4, 4>(&pixels!(call, newSrc: 16, origSrc: 16 => dest: 16), copyMask))
}
