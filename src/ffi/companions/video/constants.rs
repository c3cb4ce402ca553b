//! The types and constants of CoreVideo.

pub type CVReturn = i32;
pub type CVOptionFlags = u64;
pub type CVPixelBufferLockFlags = CVOptionFlags;
pub type CVAttachmentMode = u32;

/// The values of `CVReturn`.
pub const kCVReturnSuccess: i32 = 0;
pub const kCVReturnInvalidArgument: i32 = -6661;
pub const kCVReturnAllocationFailed: i32 = -6662;
pub const kCVReturnInvalidPixelFormat: i32 = -6680;
pub const kCVReturnInvalidSize: i32 = -6681;

/// More values of `CVReturn`.
pub const kCVReturnError: i32 = -6660;
pub const kCVReturnUnsupported: i32 = -6663;
pub const kCVReturnInvalidPixelBufferAttributes: i32 = -6682;

/// Locks do nothing, as the pixels are always in memory.
pub const kCVPixelBufferLock_ReadOnly: u64 = 1;

/// The values of `CVAttachmentMode`.
pub const kCVAttachmentMode_ShouldNotPropagate: u32 = 0;
pub const kCVAttachmentMode_ShouldPropagate: u32 = 1;

/// A pixel buffer may have any of these formats. The converter does not take Bayer, depth, disparity, two-component or
/// colour-palette formats.
pub const kCVPixelFormatType_1Monochrome: u32 = 1;
pub const kCVPixelFormatType_2Indexed: u32 = 2;
pub const kCVPixelFormatType_4Indexed: u32 = 4;
pub const kCVPixelFormatType_8Indexed: u32 = 8;
pub const kCVPixelFormatType_1IndexedGray_WhiteIsZero: u32 = 33;
pub const kCVPixelFormatType_2IndexedGray_WhiteIsZero: u32 = 34;
pub const kCVPixelFormatType_4IndexedGray_WhiteIsZero: u32 = 36;
pub const kCVPixelFormatType_8IndexedGray_WhiteIsZero: u32 = 40;
pub const kCVPixelFormatType_16BE555: u32 = 16;
pub const kCVPixelFormatType_16LE555: u32 = 0x4C35_3535; // 'L555'
pub const kCVPixelFormatType_16LE5551: u32 = 0x3535_3531; // '5551'
pub const kCVPixelFormatType_16BE565: u32 = 0x4235_3635; // 'B565'
pub const kCVPixelFormatType_16LE565: u32 = 0x4C35_3635; // 'L565'
pub const kCVPixelFormatType_24RGB: u32 = 24;
pub const kCVPixelFormatType_24BGR: u32 = 0x3234_4247; // '24BG'
pub const kCVPixelFormatType_32ARGB: u32 = 32;
pub const kCVPixelFormatType_32BGRA: u32 = 0x4247_5241; // 'BGRA'
pub const kCVPixelFormatType_32ABGR: u32 = 0x4142_4752; // 'ABGR'
pub const kCVPixelFormatType_32RGBA: u32 = 0x5247_4241; // 'RGBA'
pub const kCVPixelFormatType_64ARGB: u32 = 0x6236_3461; // 'b64a'
pub const kCVPixelFormatType_64RGBALE: u32 = 0x6C36_3472; // 'l64r'
pub const kCVPixelFormatType_48RGB: u32 = 0x6234_3872; // 'b48r'
pub const kCVPixelFormatType_32AlphaGray: u32 = 0x6233_3261; // 'b32a'
pub const kCVPixelFormatType_16Gray: u32 = 0x6231_3667; // 'b16g'
pub const kCVPixelFormatType_30RGB: u32 = 0x5231_306B; // 'R10k'
pub const kCVPixelFormatType_422YpCbCr8: u32 = 0x3276_7579; // '2vuy'
pub const kCVPixelFormatType_4444YpCbCrA8: u32 = 0x7634_3038; // 'v408'
pub const kCVPixelFormatType_4444YpCbCrA8R: u32 = 0x7234_3038; // 'r408'
pub const kCVPixelFormatType_4444AYpCbCr8: u32 = 0x7934_3038; // 'y408'
pub const kCVPixelFormatType_4444AYpCbCr16: u32 = 0x7934_3136; // 'y416'
pub const kCVPixelFormatType_444YpCbCr8: u32 = 0x7633_3038; // 'v308'
pub const kCVPixelFormatType_422YpCbCr16: u32 = 0x7632_3136; // 'v216'
pub const kCVPixelFormatType_422YpCbCr10: u32 = 0x7632_3130; // 'v210'
pub const kCVPixelFormatType_444YpCbCr10: u32 = 0x7634_3130; // 'v410'
pub const kCVPixelFormatType_420YpCbCr8Planar: u32 = 0x7934_3230; // 'y420'
pub const kCVPixelFormatType_420YpCbCr8PlanarFullRange: u32 = 0x6634_3230; // 'f420'
pub const kCVPixelFormatType_422YpCbCr_4A_8BiPlanar: u32 = 0x6132_7679; // 'a2vy'
pub const kCVPixelFormatType_420YpCbCr8BiPlanarVideoRange: u32 = 0x3432_3076; // '420v'
pub const kCVPixelFormatType_420YpCbCr8BiPlanarFullRange: u32 = 0x3432_3066; // '420f'
pub const kCVPixelFormatType_422YpCbCr8BiPlanarVideoRange: u32 = 0x3432_3276; // '422v'
pub const kCVPixelFormatType_422YpCbCr8BiPlanarFullRange: u32 = 0x3432_3266; // '422f'
pub const kCVPixelFormatType_444YpCbCr8BiPlanarVideoRange: u32 = 0x3434_3476; // '444v'
pub const kCVPixelFormatType_444YpCbCr8BiPlanarFullRange: u32 = 0x3434_3466; // '444f'
pub const kCVPixelFormatType_422YpCbCr8_yuvs: u32 = 0x7975_7673; // 'yuvs'
pub const kCVPixelFormatType_422YpCbCr8FullRange: u32 = 0x7975_7666; // 'yuvf'
pub const kCVPixelFormatType_OneComponent8: u32 = 0x4C30_3038; // 'L008'
pub const kCVPixelFormatType_TwoComponent8: u32 = 0x3243_3038; // '2C08'
pub const kCVPixelFormatType_30RGBLEPackedWideGamut: u32 = 0x7733_3072; // 'w30r'
pub const kCVPixelFormatType_ARGB2101010LEPacked: u32 = 0x6C31_3072; // 'l10r'
pub const kCVPixelFormatType_40ARGBLEWideGamut: u32 = 0x7734_3061; // 'w40a'
pub const kCVPixelFormatType_40ARGBLEWideGamutPremultiplied: u32 = 0x7734_306D; // 'w40m'
pub const kCVPixelFormatType_OneComponent10: u32 = 0x4C30_3130; // 'L010'
pub const kCVPixelFormatType_OneComponent12: u32 = 0x4C30_3132; // 'L012'
pub const kCVPixelFormatType_OneComponent16: u32 = 0x4C30_3136; // 'L016'
pub const kCVPixelFormatType_TwoComponent16: u32 = 0x3243_3136; // '2C16'
pub const kCVPixelFormatType_OneComponent16Half: u32 = 0x4C30_3068; // 'L00h'
pub const kCVPixelFormatType_OneComponent32Float: u32 = 0x4C30_3066; // 'L00f'
pub const kCVPixelFormatType_TwoComponent16Half: u32 = 0x3243_3068; // '2C0h'
pub const kCVPixelFormatType_TwoComponent32Float: u32 = 0x3243_3066; // '2C0f'
pub const kCVPixelFormatType_64RGBAHalf: u32 = 0x5247_6841; // 'RGhA'
pub const kCVPixelFormatType_128RGBAFloat: u32 = 0x5247_6641; // 'RGfA'
pub const kCVPixelFormatType_14Bayer_GRBG: u32 = 0x6772_6234; // 'grb4'
pub const kCVPixelFormatType_14Bayer_RGGB: u32 = 0x7267_6734; // 'rgg4'
pub const kCVPixelFormatType_14Bayer_BGGR: u32 = 0x6267_6734; // 'bgg4'
pub const kCVPixelFormatType_14Bayer_GBRG: u32 = 0x6762_7234; // 'gbr4'
pub const kCVPixelFormatType_DisparityFloat16: u32 = 0x6864_6973; // 'hdis'
pub const kCVPixelFormatType_DisparityFloat32: u32 = 0x6664_6973; // 'fdis'
pub const kCVPixelFormatType_DepthFloat16: u32 = 0x6864_6570; // 'hdep'
pub const kCVPixelFormatType_DepthFloat32: u32 = 0x6664_6570; // 'fdep'
pub const kCVPixelFormatType_420YpCbCr10BiPlanarVideoRange: u32 = 0x7834_3230; // 'x420'
pub const kCVPixelFormatType_422YpCbCr10BiPlanarVideoRange: u32 = 0x7834_3232; // 'x422'
pub const kCVPixelFormatType_444YpCbCr10BiPlanarVideoRange: u32 = 0x7834_3434; // 'x444'
pub const kCVPixelFormatType_420YpCbCr10BiPlanarFullRange: u32 = 0x7866_3230; // 'xf20'
pub const kCVPixelFormatType_422YpCbCr10BiPlanarFullRange: u32 = 0x7866_3232; // 'xf22'
pub const kCVPixelFormatType_444YpCbCr10BiPlanarFullRange: u32 = 0x7866_3434; // 'xf44'
pub const kCVPixelFormatType_420YpCbCr8VideoRange_8A_TriPlanar: u32 = 0x7630_6138; // 'v0a8'
pub const kCVPixelFormatType_422YpCbCr16BiPlanarVideoRange: u32 = 0x7376_3232; // 'sv22'
pub const kCVPixelFormatType_444YpCbCr16BiPlanarVideoRange: u32 = 0x7376_3434; // 'sv44'
pub const kCVPixelFormatType_444YpCbCr16VideoRange_16A_TriPlanar: u32 = 0x7334_6173; // 's4as'
