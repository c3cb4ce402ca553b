//! The codes of planes, channels, matrices and missing information.

pub type vImageBufferTypeCode = u32;
pub type vImageMatrixType = u32;
pub type vImageCVImageFormatError = isize;

/// The values of `vImageBufferTypeCode`: what is in a plane or a channel.
pub const kvImageBufferTypeCode_EndOfList: u32 = 0;
pub const kvImageBufferTypeCode_ColorSpaceChannel1: u32 = 1;
pub const kvImageBufferTypeCode_ColorSpaceChannel2: u32 = 2;
pub const kvImageBufferTypeCode_ColorSpaceChannel3: u32 = 3;
pub const kvImageBufferTypeCode_ColorSpaceChannel4: u32 = 4;
pub const kvImageBufferTypeCode_ColorSpaceChannel5: u32 = 5;
pub const kvImageBufferTypeCode_ColorSpaceChannel6: u32 = 6;
pub const kvImageBufferTypeCode_ColorSpaceChannel7: u32 = 7;
pub const kvImageBufferTypeCode_ColorSpaceChannel8: u32 = 8;
pub const kvImageBufferTypeCode_ColorSpaceChannel9: u32 = 9;
pub const kvImageBufferTypeCode_ColorSpaceChannel10: u32 = 10;
pub const kvImageBufferTypeCode_ColorSpaceChannel11: u32 = 11;
pub const kvImageBufferTypeCode_ColorSpaceChannel12: u32 = 12;
pub const kvImageBufferTypeCode_ColorSpaceChannel13: u32 = 13;
pub const kvImageBufferTypeCode_ColorSpaceChannel14: u32 = 14;
pub const kvImageBufferTypeCode_ColorSpaceChannel15: u32 = 15;
pub const kvImageBufferTypeCode_ColorSpaceChannel16: u32 = 16;
pub const kvImageBufferTypeCode_Alpha: u32 = 17;
pub const kvImageBufferTypeCode_Indexed: u32 = 18;
pub const kvImageBufferTypeCode_CVPixelBuffer_YCbCr: u32 = 19;
pub const kvImageBufferTypeCode_Luminance: u32 = 20;
pub const kvImageBufferTypeCode_Chroma: u32 = 21;
pub const kvImageBufferTypeCode_Cb: u32 = 22;
pub const kvImageBufferTypeCode_Cr: u32 = 23;
pub const kvImageBufferTypeCode_CGFormat: u32 = 24;
pub const kvImageBufferTypeCode_Chunky: u32 = 25;
pub const kvImageBufferTypeCode_UniqueFormatCount: u32 = 26;
pub const kvImageBufferTypeCode_Monochrome: u32 = 1;
pub const kvImageBufferTypeCode_RGB_Red: u32 = 1;
pub const kvImageBufferTypeCode_RGB_Green: u32 = 2;
pub const kvImageBufferTypeCode_RGB_Blue: u32 = 3;
pub const kvImageBufferTypeCode_CMYK_Cyan: u32 = 1;
pub const kvImageBufferTypeCode_CMYK_Magenta: u32 = 2;
pub const kvImageBufferTypeCode_CMYK_Yellow: u32 = 3;
pub const kvImageBufferTypeCode_CMYK_Black: u32 = 4;
pub const kvImageBufferTypeCode_XYZ_X: u32 = 1;
pub const kvImageBufferTypeCode_XYZ_Y: u32 = 2;
pub const kvImageBufferTypeCode_XYZ_Z: u32 = 3;
pub const kvImageBufferTypeCode_LAB_L: u32 = 1;
pub const kvImageBufferTypeCode_LAB_A: u32 = 2;
pub const kvImageBufferTypeCode_LAB_B: u32 = 3;

/// The values of `vImageMatrixType`.
pub const kvImageMatrixType_None: u32 = 0;
pub const kvImageMatrixType_ARGBToYpCbCrMatrix: u32 = 1;

/// Errors that say what a video format lacks. This library never returns the last two, as its formats always have
/// channel descriptions and an alpha hint.
pub const kvImageCVImageFormat_NoError: i32 = 0;
pub const kvImageCVImageFormat_ConversionMatrix: i32 = -21600;
pub const kvImageCVImageFormat_ChromaSiting: i32 = -21601;
pub const kvImageCVImageFormat_ColorSpace: i32 = -21602;
pub const kvImageCVImageFormat_VideoChannelDescription: i32 = -21603;
pub const kvImageCVImageFormat_AlphaIsOneHint: i32 = -21604;
