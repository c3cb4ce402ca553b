//! The types and constants of CoreGraphics.

/// cbindgen:ignore
pub type CGFloat = f64;
pub type CGColorRenderingIntent = i32;
pub type CGColorSpaceModel = i32;
pub type CGImageAlphaInfo = u32;
pub type CGImageByteOrderInfo = u32;
pub type CGImagePixelFormatInfo = u32;
pub type CGBitmapInfo = u32;

/// A rendering intent chooses among an ICC profile's tables. The default is perceptual, and absolute colorimetric is
/// treated as relative.
pub const kCGRenderingIntentDefault: i32 = 0;
pub const kCGRenderingIntentAbsoluteColorimetric: i32 = 1;
pub const kCGRenderingIntentRelativeColorimetric: i32 = 2;
pub const kCGRenderingIntentPerceptual: i32 = 3;
pub const kCGRenderingIntentSaturation: i32 = 4;

/// The values of `CGColorSpaceModel`. No space of this library is DeviceN, a pattern or XYZ.
pub const kCGColorSpaceModelUnknown: i32 = -1;
pub const kCGColorSpaceModelMonochrome: i32 = 0;
pub const kCGColorSpaceModelRGB: i32 = 1;
pub const kCGColorSpaceModelCMYK: i32 = 2;
pub const kCGColorSpaceModelLab: i32 = 3;
pub const kCGColorSpaceModelDeviceN: i32 = 4;
pub const kCGColorSpaceModelIndexed: i32 = 5;
pub const kCGColorSpaceModelPattern: i32 = 6;
pub const kCGColorSpaceModelXYZ: i32 = 7;

/// The parts of a `CGBitmapInfo`.
pub const kCGImageAlphaNone: u32 = 0;
pub const kCGImageAlphaPremultipliedLast: u32 = 1;
pub const kCGImageAlphaPremultipliedFirst: u32 = 2;
pub const kCGImageAlphaLast: u32 = 3;
pub const kCGImageAlphaFirst: u32 = 4;
pub const kCGImageAlphaNoneSkipLast: u32 = 5;
pub const kCGImageAlphaNoneSkipFirst: u32 = 6;
pub const kCGImageAlphaOnly: u32 = 7;
pub const kCGImageByteOrderMask: u32 = 0x7000;
pub const kCGImageByteOrderDefault: u32 = 0;
pub const kCGImageByteOrder16Little: u32 = 0x1000;
pub const kCGImageByteOrder32Little: u32 = 0x2000;
pub const kCGImageByteOrder16Big: u32 = 0x3000;
pub const kCGImageByteOrder32Big: u32 = 0x4000;
pub const kCGImagePixelFormatMask: u32 = 0xf0000;
pub const kCGImagePixelFormatPacked: u32 = 0;
pub const kCGImagePixelFormatRGB555: u32 = 0x10000;
pub const kCGImagePixelFormatRGB565: u32 = 0x20000;
pub const kCGImagePixelFormatRGB101010: u32 = 0x30000;
pub const kCGImagePixelFormatRGBCIF10: u32 = 0x40000;
pub const kCGBitmapAlphaInfoMask: u32 = 31;
pub const kCGBitmapFloatInfoMask: u32 = 0xf00;
pub const kCGBitmapFloatComponents: u32 = 0x100;
pub const kCGBitmapByteOrderMask: u32 = 0x7000;
pub const kCGBitmapByteOrderDefault: u32 = 0;
pub const kCGBitmapByteOrder16Little: u32 = 0x1000;
pub const kCGBitmapByteOrder32Little: u32 = 0x2000;
pub const kCGBitmapByteOrder16Big: u32 = 0x3000;
pub const kCGBitmapByteOrder32Big: u32 = 0x4000;
pub const kCGBitmapByteOrder16Host: u32 = 0x1000;
pub const kCGBitmapByteOrder32Host: u32 = 0x2000;
