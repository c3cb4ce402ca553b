//! The keys of attachments, and their values. Values of one name are equal, whatever they describe.

use super::super::foundation::{__CFString, CFStringRef, string};

/// The keys of the attachments that vImage reads.
#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferCGColorSpaceKey: CFStringRef = string!("CGColorSpace");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferICCProfileKey: CFStringRef = string!("CVImageBufferICCProfile");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferChromaLocationTopFieldKey: CFStringRef = string!("CVImageBufferChromaLocationTopField");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferAlphaChannelIsOpaque: CFStringRef = string!("AlphaChannelIsOpaque");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferYCbCrMatrixKey: CFStringRef = string!("CVImageBufferYCbCrMatrix");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferColorPrimariesKey: CFStringRef = string!("CVImageBufferColorPrimaries");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferTransferFunctionKey: CFStringRef = string!("CVImageBufferTransferFunction");

/// A number from 0.1 to 10. It gives the curve if the transfer function is absent or
/// `kCVImageBufferTransferFunction_UseGamma`.
#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferGammaLevelKey: CFStringRef = string!("CVImageBufferGammaLevel");

/// vImage does not read this key, as it takes every image for a progressive one.
#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferChromaLocationBottomFieldKey: CFStringRef =
    string!("CVImageBufferChromaLocationBottomField");

/// The values of attachments. BT.709's and 240M's transfer functions both stand for a gamma of 1.961, as on a Mac.
#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferChromaLocation_Left: CFStringRef = string!("Left");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferChromaLocation_Center: CFStringRef = string!("Center");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferChromaLocation_TopLeft: CFStringRef = string!("TopLeft");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferChromaLocation_Top: CFStringRef = string!("Top");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferChromaLocation_BottomLeft: CFStringRef = string!("BottomLeft");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferChromaLocation_Bottom: CFStringRef = string!("Bottom");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferChromaLocation_DV420: CFStringRef = string!("DV420");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferYCbCrMatrix_ITU_R_709_2: CFStringRef = string!("ITU_R_709_2");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferYCbCrMatrix_ITU_R_601_4: CFStringRef = string!("ITU_R_601_4");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferYCbCrMatrix_SMPTE_240M_1995: CFStringRef = string!("SMPTE_240M_1995");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferYCbCrMatrix_ITU_R_2020: CFStringRef = string!("ITU_R_2020");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferColorPrimaries_ITU_R_709_2: CFStringRef = string!("ITU_R_709_2");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferColorPrimaries_EBU_3213: CFStringRef = string!("EBU_3213");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferColorPrimaries_SMPTE_C: CFStringRef = string!("SMPTE_C");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferColorPrimaries_P3_D65: CFStringRef = string!("P3_D65");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferColorPrimaries_ITU_R_2020: CFStringRef = string!("ITU_R_2020");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferTransferFunction_ITU_R_709_2: CFStringRef = string!("ITU_R_709_2");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferTransferFunction_SMPTE_240M_1995: CFStringRef = string!("SMPTE_240M_1995");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferTransferFunction_sRGB: CFStringRef = string!("sRGB");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferTransferFunction_ITU_R_2020: CFStringRef = string!("ITU_R_2020");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferTransferFunction_SMPTE_ST_2084_PQ: CFStringRef = string!("SMPTE_ST_2084_PQ");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferTransferFunction_ITU_R_2100_HLG: CFStringRef = string!("ITU_R_2100_HLG");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferTransferFunction_Linear: CFStringRef = string!("Linear");

#[unsafe(no_mangle)]
pub static vimage_kCVImageBufferTransferFunction_UseGamma: CFStringRef = string!("UseGamma");
