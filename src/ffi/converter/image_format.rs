//! `vImage_CGImageFormat`.

use super::side::Side;
use crate::converter::format::graphics::{Description, check_bits};
use crate::engine::error::{Fault, Result, Value};
use crate::ffi::call::*;
use crate::ffi::companions::foundation::Boolean;
use crate::ffi::companions::graphics::description::{Q12_DECODE, description, intent};
use crate::ffi::companions::graphics::*;
use crate::ffi::companions::object::{Class, Held};
use crate::ffi::types::*;

/// Grey, RGB, CMYK, Lab or indexed pixels in one plane.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct vImage_CGImageFormat {
    /// 1, 2, 4, 5, 8, 10, 12, 16 or 32. With 5 bits in a 16-bit RGB pixel, or 10 in a 32-bit one, the components are
    /// fields of one integer.
    pub bitsPerComponent: u32,
    pub bitsPerPixel: u32,
    /// Null means sRGB.
    pub colorSpace: CGColorSpaceRef,
    /// By default, 16-bit and 32-bit values are big-endian. 8-bit channels are reversed by `kCGBitmapByteOrder32Little`
    /// in a 32-bit pixel, and by `kCGBitmapByteOrder16Little` in a 16-bit pixel. So ARGB with
    /// `kCGBitmapByteOrder32Little` is B, G, R, A in memory. An undefined byte order is taken as the default.
    pub bitmapInfo: CGBitmapInfo,
    /// 0 or 1.
    pub version: u32,
    /// Null, or two numbers for each colour. For integer samples, they are the values that the least and the greatest
    /// sample stand for, so {1, 0} inverts a grey. For floats, they are the samples that stand for 0 and for 1.
    pub decode: *const CGFloat,
    pub renderingIntent: CGColorRenderingIntent,
}

/// Pass this pointer as a format's `decode` to say that its 16-bit samples, alpha included, are 16Q12.
#[unsafe(no_mangle)]
pub static vimage_kvImageDecodeArray_16Q12Format: &CGFloat = &Q12_DECODE[0];

impl vImage_CGImageFormat {
    pub(super) unsafe fn read(name: &'static str, format: *const Self) -> Result<Self> {
        Ok(required(name, format)?.read_unaligned())
    }

    pub(super) unsafe fn describe(&self) -> Result<(Description, Held<CGColorSpace>)> {
        let space = if self.colorSpace.is_null() { srgb() } else { self.colorSpace };
        let space = Held::retaining(space)
            .ok_or_else(|| Fault::ImageFormat.error("colorSpace", Value::Null, "must be a colour space"))?;
        Ok((
            description([self.bitsPerComponent, self.bitsPerPixel, self.bitmapInfo], Some(&space), self.decode, true),
            space,
        ))
    }

    /// The functions for video formats call these two faults `kvImageInvalidImageFormat`, as `side` does. All others
    /// call them `kvImageInvalidParameter`.
    pub(super) fn check_version_and_bits(&self, fault: Fault) -> Result {
        fault.unless(self.version <= 1, "version", self.version, "must be 0 or 1")?;
        check_bits(self.bitmapInfo, fault)
    }

    pub(super) unsafe fn side(&self) -> Result<Side> {
        self.check_version_and_bits(Fault::ImageFormat)?;
        let (description, space) = self.describe()?;
        Ok(Side::of_graphics(description.format()?, space, intent(self.renderingIntent)?))
    }
}

/// The number of colours, plus 1 if the format has alpha or a skipped channel. The result is 0 for null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCGImageFormat_GetComponentCount(format: *const vImage_CGImageFormat) -> u32 {
    vImage_CGImageFormat::read("format", format)
        .and_then(|format| format.describe())
        .map_or(0, |(description, _)| description.components() as u32)
}

/// Whether two formats describe the same pixels. Colour spaces and decode arrays are compared by value, and the
/// rendering intents must be equal too. If either format is null, the result is false.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCGImageFormat_IsEqual(
    f1: *const vImage_CGImageFormat,
    f2: *const vImage_CGImageFormat,
) -> Boolean {
    let meaning = |format| {
        vImage_CGImageFormat::read("format", format).and_then(|format| Ok((format.describe()?, format.renderingIntent)))
    };
    let (Ok(((first, first_space), first_intent)), Ok(((second, second_space), second_intent))) =
        (meaning(f1), meaning(f2))
    else {
        return 0;
    };
    (first == second && first_space.equals(&second_space) && first_intent == second_intent).into()
}

/// The width and height, each rounded down if a `CGFloat` cannot hold it exactly.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageBuffer_GetSize(buf: *const vImage_Buffer) -> CGSize {
    let rounded_down =
        |side: usize| if (side as f64) as u128 > side as u128 { (side as f64).next_down() } else { side as f64 };
    let buffer = required("buf", buf).map(|buffer| buffer.read_unaligned());
    buffer.map_or(CGSize { width: 0.0, height: 0.0 }, |buffer| CGSize {
        width: rounded_down(buffer.width),
        height: rounded_down(buffer.height),
    })
}
