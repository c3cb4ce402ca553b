//! From YpCbCr to four 8-bit channels.

use super::generate::*;
use super::planes::on_blocks;
use crate::engine::error::Result;
use crate::families::ycbcr::blocks::Holds::{Chroma, Packed, Pixels};
use crate::families::ycbcr::decode::*;
use crate::families::ycbcr::{A_YP_CB_CR, CB_YP_CR_A, CR_YP_CB, Conversion, Packing};
use crate::ffi::call::*;
use crate::ffi::types::*;
use crate::simd::prelude::ChannelOrder;

unsafe fn decoder(info: *const vImage_YpCbCrToARGB, permuteMap: *const u8, alpha: u8) -> Result<Decoder> {
    Ok(Decoder { plan: plan(info.cast())?, order: ChannelOrder::new(optional_permute_map(permuteMap)?), alpha })
}

/// From a luma plane and a plane of Cb Cr pairs, one for each 2x2 pixels (NV12). Destination channel i is
/// channel `permuteMap[i]` of ARGB; a null map is the identity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_420Yp8_CbCr8ToARGB8888(
    srcYp: *const vImage_Buffer,
    srcCbCr: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_YpCbCrToARGB,
    permuteMap: *const u8,
    alpha: u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let kernel = Decode420::<3>(decoder(info, permuteMap, alpha)?);
        let sources = [(buffer!(srcYp: 1), Pixels), (buffer!(srcCbCr: 2), Chroma)];
        on_blocks(call, 2, &sources, &[(buffer!(dest: 4), Pixels)], &kernel)
    })
}

/// From a luma plane, and Cb and Cr planes with one sample for each 2x2 pixels (I420). Destination channel i
/// is channel `permuteMap[i]` of ARGB; a null map is the identity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_420Yp8_Cb8_Cr8ToARGB8888(
    srcYp: *const vImage_Buffer,
    srcCb: *const vImage_Buffer,
    srcCr: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_YpCbCrToARGB,
    permuteMap: *const u8,
    alpha: u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let kernel = Decode420::<4>(decoder(info, permuteMap, alpha)?);
        let sources = [(buffer!(srcYp: 1), Pixels), (buffer!(srcCb: 1), Chroma), (buffer!(srcCr: 1), Chroma)];
        on_blocks(call, 2, &sources, &[(buffer!(dest: 4), Pixels)], &kernel)
    })
}

/// From Yp Cb Yp Cr for each two pixels (YUY2). Destination channel i is channel `permuteMap[i]` of ARGB; a
/// null map is the identity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_422YpCbYpCr8ToARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_YpCbCrToARGB,
    permuteMap: *const u8,
    alpha: u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let kernel = Decode422::<1>(decoder(info, permuteMap, alpha)?, Packing::LumaFirst);
        let sources = [(buffer!(src: 1), Packed { last: 4 })];
        on_blocks(call, 1, &sources, &[(buffer!(dest: 4), Pixels)], &kernel)
    })
}

/// From Cb Yp Cr Yp for each two pixels (UYVY). Destination channel i is channel `permuteMap[i]` of ARGB; a
/// null map is the identity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_422CbYpCrYp8ToARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_YpCbCrToARGB,
    permuteMap: *const u8,
    alpha: u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let kernel = Decode422::<1>(decoder(info, permuteMap, alpha)?, Packing::ChromaFirst);
        let sources = [(buffer!(src: 1), Packed { last: 3 })];
        on_blocks(call, 1, &sources, &[(buffer!(dest: 4), Pixels)], &kernel)
    })
}

/// From Cb Yp Cr Yp for each two pixels, and an alpha plane. Destination channel i is channel `permuteMap[i]`
/// of ARGB; a null map is the identity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_422CbYpCrYp8_AA8ToARGB8888(
    src: *const vImage_Buffer,
    srcA: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_YpCbCrToARGB,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let kernel = Decode422::<2>(decoder(info, permuteMap, 0)?, Packing::ChromaFirst);
        let sources = [(buffer!(src: 1), Packed { last: 3 }), (buffer!(srcA: 1), Pixels)];
        on_blocks(call, 1, &sources, &[(buffer!(dest: 4), Pixels)], &kernel)
    })
}

/// From pixels of A Yp Cb Cr. Destination channel i is channel `permuteMap[i]` of ARGB; a null map is the
/// identity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_444AYpCbCr8ToARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_YpCbCrToARGB,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let kernel = Decode444::<4>(decoder(info, permuteMap, 0)?, A_YP_CB_CR);
        kernel.convert(&pixels!(call, src: 4 => dest: 4))
    })
}

/// From pixels of Cb Yp Cr A. Destination channel i is channel `permuteMap[i]` of ARGB; a null map is the
/// identity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_444CbYpCrA8ToARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_YpCbCrToARGB,
    permuteMap: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let kernel = Decode444::<4>(decoder(info, permuteMap, 0)?, CB_YP_CR_A);
        kernel.convert(&pixels!(call, src: 4 => dest: 4))
    })
}

/// From pixels of Cr Yp Cb. Destination channel i is channel `permuteMap[i]` of ARGB; a null map is the
/// identity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_444CrYpCb8ToARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    info: *const vImage_YpCbCrToARGB,
    permuteMap: *const u8,
    alpha: u8,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let kernel = Decode444::<3>(decoder(info, permuteMap, alpha)?, CR_YP_CB);
        kernel.convert(&pixels!(call, src: 3 => dest: 4))
    })
}
