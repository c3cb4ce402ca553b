//! The YpCbCr types, the standard matrices, and the functions that prepare a conversion.

use crate::engine::error::{Fault, Result};
use crate::families::ycbcr::deep_plan::{DeepDecoding, DeepEncoding};
use crate::families::ycbcr::plan::{Decoding, Encoding, PixelRange, Plan};
use crate::ffi::call::*;
use crate::ffi::types::*;
use vImageARGBType::*;

/// The RGB side of a conversion. 16Q12 goes with the 10-bit formats, and 16U with the 16-bit ones.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum vImageARGBType {
    kvImageARGB8888 = 0,
    kvImageARGB16U = 1,
    kvImageARGB16Q12 = 2,
}

/// The YpCbCr side of a conversion.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum vImageYpCbCrType {
    kvImage422CbYpCrYp8 = 0,
    kvImage422YpCbYpCr8 = 1,
    kvImage422CbYpCrYp8_AA8 = 2,
    kvImage420Yp8_Cb8_Cr8 = 3,
    kvImage420Yp8_CbCr8 = 4,
    kvImage444AYpCbCr8 = 5,
    kvImage444CrYpCb8 = 6,
    kvImage444CbYpCrA8 = 7,
    kvImage444CrYpCb10 = 8,
    kvImage422CrYpCbYpCbYpCbYpCrYpCrYp10 = 9,
    kvImage422CbYpCrYp16 = 13,
    kvImage444AYpCbCr16 = 14,
}

// C may pass any value as an enum, which Rust must not. The header shows these under the enums' names.
pub type RawARGBType = u32;
pub type RawYpCbCrType = u32;

/// From Y in 0...1, and Cb and Cr in -0.5...0.5:
///
///     R = Yp * Y + Cr_R * Cr
///     G = Yp * Y + Cb_G * Cb + Cr_G * Cr
///     B = Yp * Y + Cb_B * Cb
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct vImage_YpCbCrToARGBMatrix {
    pub Yp: f32,
    pub Cr_R: f32,
    pub Cr_G: f32,
    pub Cb_G: f32,
    pub Cb_B: f32,
}

/// The weights of R, G and B in Yp, Cb and Cr. `B_Cb_R_Cr` is both the weight of B in Cb and that of R in Cr.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct vImage_ARGBToYpCbCrMatrix {
    pub R_Yp: f32,
    pub G_Yp: f32,
    pub B_Yp: f32,
    pub R_Cb: f32,
    pub G_Cb: f32,
    pub B_Cb_R_Cr: f32,
    pub G_Cr: f32,
    pub B_Cr: f32,
}

/// How luma and chroma are stored. The two biases are the samples that stand for 0. `YpRangeMax` stands for a luma of
/// 1, and `CbCrRangeMax` for a chroma of 0.5. Encoders clamp their results to `YpMin`, `YpMax`, `CbCrMin` and
/// `CbCrMax`, which decoders ignore. Video range is {16, 128, 235, 240, 255, 0, 255, 0}, and full range is {0, 128,
/// 255, 255, 255, 0, 255, 0}.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct vImage_YpCbCrPixelRange {
    pub Yp_bias: i32,
    pub CbCr_bias: i32,
    pub YpRangeMax: i32,
    pub CbCrRangeMax: i32,
    pub YpMax: i32,
    pub YpMin: i32,
    pub CbCrMax: i32,
    pub CbCrMin: i32,
}

/// A prepared conversion to RGB. It may be copied, and shared by threads.
#[repr(C, align(16))]
#[derive(Clone, Copy, Debug)]
pub struct vImage_YpCbCrToARGB {
    pub opaque: [u8; 128],
}

/// A prepared conversion from RGB. It may be copied, and shared by threads.
#[repr(C, align(16))]
#[derive(Clone, Copy, Debug)]
pub struct vImage_ARGBToYpCbCr {
    pub opaque: [u8; 128],
}

/// The shares of red and blue in luma.
const BT_601: (f64, f64) = (0.299, 0.114);
const BT_709: (f64, f64) = (0.2126, 0.0722);

const fn decoding((red, blue): (f64, f64)) -> vImage_YpCbCrToARGBMatrix {
    let (green, cr, cb) = (1.0 - red - blue, 2.0 * (1.0 - red), 2.0 * (1.0 - blue));
    vImage_YpCbCrToARGBMatrix {
        Yp: 1.0,
        Cr_R: cr as f32,
        Cr_G: (-cr * red / green) as f32,
        Cb_G: (-cb * blue / green) as f32,
        Cb_B: cb as f32,
    }
}

pub(in crate::ffi) const fn encoding((red, blue): (f64, f64)) -> vImage_ARGBToYpCbCrMatrix {
    let (green, cr, cb) = (1.0 - red - blue, 2.0 * (1.0 - red), 2.0 * (1.0 - blue));
    vImage_ARGBToYpCbCrMatrix {
        R_Yp: red as f32,
        G_Yp: green as f32,
        B_Yp: blue as f32,
        R_Cb: (-red / cb) as f32,
        G_Cb: (-green / cb) as f32,
        B_Cb_R_Cr: 0.5,
        G_Cr: (-green / cr) as f32,
        B_Cr: (-blue / cr) as f32,
    }
}

/// ITU-R BT.601.
#[unsafe(no_mangle)]
pub static kvImage_YpCbCrToARGBMatrix_ITU_R_601_4: &vImage_YpCbCrToARGBMatrix = &decoding(BT_601);

/// ITU-R BT.709.
#[unsafe(no_mangle)]
pub static kvImage_YpCbCrToARGBMatrix_ITU_R_709_2: &vImage_YpCbCrToARGBMatrix = &decoding(BT_709);

/// ITU-R BT.601.
#[unsafe(no_mangle)]
pub static kvImage_ARGBToYpCbCrMatrix_ITU_R_601_4: &vImage_ARGBToYpCbCrMatrix = &encoding(BT_601);

/// ITU-R BT.709.
#[unsafe(no_mangle)]
pub static kvImage_ARGBToYpCbCrMatrix_ITU_R_709_2: &vImage_ARGBToYpCbCrMatrix = &encoding(BT_709);

unsafe fn generate<P: Plan, D: Plan, const N: usize>(
    make: fn([f32; N], PixelRange) -> Result<P>,
    make_deep: fn([f32; N], PixelRange) -> Result<D>,
    matrix: *const f32,
    range: *const vImage_YpCbCrPixelRange,
    out: *mut [u8; 128],
    [ycbcr, argb]: [u32; 2],
) -> Result<isize> {
    // SAFETY: the exports' terms. Both structs are arrays of their fields.
    let (matrix, range) = unsafe { (array("matrix", matrix)?, array("pixelRange", range.cast())?) };
    required("outInfo", out)?;
    let wide = match ycbcr {
        0..=7 => kvImageARGB8888,
        8 | 9 => kvImageARGB16Q12,
        13 | 14 => kvImageARGB16U,
        _ => return Err(Fault::Unsupported.error("YpCbCr type", ycbcr, "must be one that is defined")),
    };
    let is_paired = argb == kvImageARGB8888 as u32 || argb == wide as u32;
    Fault::Unsupported.unless(is_paired, "ARGB type", argb, "must go with the YpCbCr type")?;
    let range = PixelRange::new(range)?;
    out.write(if ycbcr <= 7 { make(matrix, range)?.to_opaque() } else { make_deep(matrix, range)?.to_opaque() });
    Ok(0)
}

/// The plan in a `vImage_YpCbCrToARGB` or a `vImage_ARGBToYpCbCr`.
pub(super) unsafe fn plan<P: Plan>(info: *const u8) -> Result<P> {
    P::from_opaque(array("info", info)?)
}

/// Prepares `outInfo` for the functions that convert YpCbCr to RGB, whose results are within 1 of the exact formula. A
/// conversion that was prepared for one 8-bit YpCbCr type serves all 8-bit types, and likewise for the deeper types.
/// For an 8-bit type, the error is `kvImageInvalidParameter` if `matrix` and `pixelRange` are so steep that adding 1 to
/// Yp, Cb or Cr would change a colour by 16 or more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_YpCbCrToARGB_GenerateConversion(
    matrix: *const vImage_YpCbCrToARGBMatrix,
    pixelRange: *const vImage_YpCbCrPixelRange,
    outInfo: *mut vImage_YpCbCrToARGB,
    inYpCbCrType: RawYpCbCrType,
    outARGBType: RawARGBType,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.answer(flags, |_| {
        generate(
            Decoding::new,
            DeepDecoding::new,
            matrix.cast(),
            pixelRange,
            outInfo.cast(),
            [inYpCbCrType, outARGBType],
        )
    })
}

/// Prepares `outInfo` for the functions that convert RGB to YpCbCr, whose results are within 1 of the exact formula. A
/// conversion that was prepared for one 8-bit YpCbCr type serves all 8-bit types, and likewise for the deeper types.
/// For an 8-bit type, the error is `kvImageInvalidParameter` if `matrix` and `pixelRange` are so steep that adding 1 to
/// R, G or B would change Yp, Cb or Cr by 32 or more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ARGBToYpCbCr_GenerateConversion(
    matrix: *const vImage_ARGBToYpCbCrMatrix,
    pixelRange: *const vImage_YpCbCrPixelRange,
    outInfo: *mut vImage_ARGBToYpCbCr,
    inARGBType: RawARGBType,
    outYpCbCrType: RawYpCbCrType,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.answer(flags, |_| {
        generate(
            Encoding::new,
            DeepEncoding::new,
            matrix.cast(),
            pixelRange,
            outInfo.cast(),
            [outYpCbCrType, inARGBType],
        )
    })
}
