//! From four 8-bit channels to YpCbCr.

use super::generate::*;
use super::planes::on_blocks;
use crate::engine::error::Result;
use crate::families::ycbcr::blocks::Holds::{Chroma, Packed, Pixels};
use crate::families::ycbcr::encode::*;
use crate::families::ycbcr::{A_YP_CB_CR, CB_YP_CR_A, CR_YP_CB, Conversion, Packing};
use crate::ffi::call::*;
use crate::ffi::types::*;
use crate::simd::prelude::ChannelOrder;

unsafe fn encoder(info: *const vImage_ARGBToYpCbCr, permuteMap: *const u8) -> Result<Encoder> {
    Ok(Encoder { plan: plan(info.cast())?, order: ChannelOrder::new(optional_permute_map(permuteMap)?) })
}

/// To a luma plane and a plane of Cb Cr pairs, one for each 2x2 pixels (NV12). A, R, G and B are the source
/// channels that `permuteMap` names; a null map is the identity. Pixels that share chroma get its mean.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888To420Yp8_CbCr8(
    src: *const vImage_Buffer,
    destYp: *const vImage_Buffer,
    destCbCr: *const vImage_Buffer,
    info: *const vImage_ARGBToYpCbCr,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let kernel = Encode420::<3>(encoder(info, permuteMap)?);
        let dests = [(buffer!(destYp: 1), Pixels), (buffer!(destCbCr: 2), Chroma)];
        on_blocks(call, 2, &[(buffer!(src: 4), Pixels)], &dests, &kernel)
    })
}

/// To a luma plane, and Cb and Cr planes with one sample for each 2x2 pixels (I420). A, R, G and B are the
/// source channels that `permuteMap` names; a null map is the identity. Pixels that share chroma get its mean.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888To420Yp8_Cb8_Cr8(
    src: *const vImage_Buffer,
    destYp: *const vImage_Buffer,
    destCb: *const vImage_Buffer,
    destCr: *const vImage_Buffer,
    info: *const vImage_ARGBToYpCbCr,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let kernel = Encode420::<4>(encoder(info, permuteMap)?);
        let dests = [(buffer!(destYp: 1), Pixels), (buffer!(destCb: 1), Chroma), (buffer!(destCr: 1), Chroma)];
        on_blocks(call, 2, &[(buffer!(src: 4), Pixels)], &dests, &kernel)
    })
}

/// To Yp Cb Yp Cr for each two pixels (YUY2). A, R, G and B are the source channels that `permuteMap` names;
/// a null map is the identity. Pixels that share chroma get its mean.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888To422YpCbYpCr8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_ARGBToYpCbCr,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let kernel = Encode422::<1>(encoder(info, permuteMap)?, Packing::LumaFirst);
        let dests = [(buffer!(dest: 1), Packed { last: 4 })];
        on_blocks(call, 1, &[(buffer!(src: 4), Pixels)], &dests, &kernel)
    })
}

/// To Cb Yp Cr Yp for each two pixels (UYVY). A, R, G and B are the source channels that `permuteMap` names;
/// a null map is the identity. Pixels that share chroma get its mean.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888To422CbYpCrYp8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_ARGBToYpCbCr,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let kernel = Encode422::<1>(encoder(info, permuteMap)?, Packing::ChromaFirst);
        let dests = [(buffer!(dest: 1), Packed { last: 4 })];
        on_blocks(call, 1, &[(buffer!(src: 4), Pixels)], &dests, &kernel)
    })
}

/// To Cb Yp Cr Yp for each two pixels, and an alpha plane. A, R, G and B are the source channels that
/// `permuteMap` names; a null map is the identity. Pixels that share chroma get its mean.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888To422CbYpCrYp8_AA8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    destA: *const vImage_Buffer,
    info: *const vImage_ARGBToYpCbCr,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let kernel = Encode422::<2>(encoder(info, permuteMap)?, Packing::ChromaFirst);
        let dests = [(buffer!(dest: 1), Packed { last: 4 }), (buffer!(destA: 1), Pixels)];
        on_blocks(call, 1, &[(buffer!(src: 4), Pixels)], &dests, &kernel)
    })
}

/// To pixels of A Yp Cb Cr. A, R, G and B are the source channels that `permuteMap` names; a null
/// map is the identity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888To444AYpCbCr8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_ARGBToYpCbCr,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let kernel = Encode444::<4>(encoder(info, permuteMap)?, A_YP_CB_CR);
        kernel.convert(&pixels!(call, src: 4 => dest: 4))
    })
}

/// To pixels of Cb Yp Cr A. A, R, G and B are the source channels that `permuteMap` names; a null
/// map is the identity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888To444CbYpCrA8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_ARGBToYpCbCr,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let kernel = Encode444::<4>(encoder(info, permuteMap)?, CB_YP_CR_A);
        kernel.convert(&pixels!(call, src: 4 => dest: 4))
    })
}

/// To pixels of Cr Yp Cb. A, R, G and B are the source channels that `permuteMap` names; a null
/// map is the identity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGB8888To444CrYpCb8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_ARGBToYpCbCr,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let kernel = Encode444::<3>(encoder(info, permuteMap)?, CR_YP_CB);
        kernel.convert(&pixels!(call, src: 4 => dest: 3))
    })
}
