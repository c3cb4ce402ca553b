//! The attributes that a new pixel buffer may be given.

use super::super::foundation::*;
use super::super::object::{self, Kind};
use super::constants::*;
use super::margins::Margins;

/// A number. `CVPixelBufferCreate` makes each plane's `rowBytes` the least multiple of it that holds a row. The
/// default is 64.
#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferBytesPerRowAlignmentKey: CFStringRef = string!("BytesPerRowAlignment");

/// A number. `CVPixelBufferCreate` puts each plane's first pixel at a multiple of it.
#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferPlaneAlignmentKey: CFStringRef = string!("PlaneAlignment");

/// These four are numbers. `CVPixelBufferCreate` allocates so many more columns or rows on that side of the image.
#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferExtendedPixelsLeftKey: CFStringRef = string!("ExtendedPixelsLeft");

#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferExtendedPixelsTopKey: CFStringRef = string!("ExtendedPixelsTop");

#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferExtendedPixelsRightKey: CFStringRef = string!("ExtendedPixelsRight");

#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferExtendedPixelsBottomKey: CFStringRef = string!("ExtendedPixelsBottom");

/// These two are dictionaries of the attachments that a new pixel buffer starts with.
#[unsafe(no_mangle)]
pub static vimage_kCVBufferPropagatedAttachmentsKey: CFStringRef = string!("PropagatedAttachments");

#[unsafe(no_mangle)]
pub static vimage_kCVBufferNonPropagatedAttachmentsKey: CFStringRef = string!("NonPropagatedAttachments");

/// The keys from here to `kCVPixelBufferOpenGLESTextureCacheCompatibilityKey` are accepted and ignored. The size and
/// format are those of the function's arguments, and the pixels are always in ordinary memory.
#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferPixelFormatTypeKey: CFStringRef = string!("PixelFormatType");

#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferWidthKey: CFStringRef = string!("Width");

#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferHeightKey: CFStringRef = string!("Height");

#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferMemoryAllocatorKey: CFStringRef = string!("MemoryAllocator");

#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferCGBitmapContextCompatibilityKey: CFStringRef = string!("CGBitmapContextCompatibility");

#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferCGImageCompatibilityKey: CFStringRef = string!("CGImageCompatibility");

#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferIOSurfacePropertiesKey: CFStringRef = string!("IOSurfaceProperties");

#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferIOSurfaceCoreAnimationCompatibilityKey: CFStringRef =
    string!("IOSurfaceCoreAnimationCompatibility");

#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferIOSurfaceOpenGLTextureCompatibilityKey: CFStringRef =
    string!("IOSurfaceOpenGLTextureCompatibility");

#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferIOSurfaceOpenGLFBOCompatibilityKey: CFStringRef =
    string!("IOSurfaceOpenGLFBOCompatibility");

#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferIOSurfaceOpenGLESTextureCompatibilityKey: CFStringRef =
    string!("IOSurfaceOpenGLESTextureCompatibility");

#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferIOSurfaceOpenGLESFBOCompatibilityKey: CFStringRef =
    string!("IOSurfaceOpenGLESFBOCompatibility");

#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferMetalCompatibilityKey: CFStringRef = string!("MetalCompatibility");

#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferOpenGLCompatibilityKey: CFStringRef = string!("OpenGLCompatibility");

#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferOpenGLESCompatibilityKey: CFStringRef = string!("OpenGLESCompatibility");

#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferOpenGLTextureCacheCompatibilityKey: CFStringRef =
    string!("OpenGLTextureCacheCompatibility");

#[unsafe(no_mangle)]
pub static vimage_kCVPixelBufferOpenGLESTextureCacheCompatibilityKey: CFStringRef =
    string!("OpenGLESTextureCacheCompatibility");

pub(super) struct Attributes<'a> {
    pub row_alignment: Option<usize>,
    pub plane_alignment: Option<usize>,
    pub margins: Margins,
    /// For each `CVAttachmentMode`.
    pub attachments: [Option<&'a __CFDictionary>; 2],
}

impl Attributes<'_> {
    /// A pointer that is none of this library's objects is ignored, as a program may have its own stand-in for a
    /// dictionary.
    pub unsafe fn read(dictionary: CFDictionaryRef) -> Result<Self, CVReturn> {
        if object::kind(dictionary).is_some_and(|kind| kind != Kind::Dictionary) {
            return Err(kCVReturnInvalidArgument);
        }
        let value = |key: CFStringRef| object::get(dictionary)?.get(key.0.cast());
        let invalid = kCVReturnInvalidPixelBufferAttributes;
        let number = |key: CFStringRef| {
            let count = |value: CFTypeRef| usize::try_from(object::get(value.cast::<__CFNumber>())?.integer()?).ok();
            value(key).map_or(Ok(0), |value| count(value).ok_or(invalid))
        };
        let alignment = |key: CFStringRef| number(key).map(|bytes| (bytes > 0).then_some(bytes));
        let attachments =
            |key: CFStringRef| value(key).map(|value| object::get(value.cast()).ok_or(invalid)).transpose();
        Ok(Self {
            row_alignment: alignment(vimage_kCVPixelBufferBytesPerRowAlignmentKey)?,
            plane_alignment: alignment(vimage_kCVPixelBufferPlaneAlignmentKey)?,
            margins: Margins {
                left: number(vimage_kCVPixelBufferExtendedPixelsLeftKey)?,
                top: number(vimage_kCVPixelBufferExtendedPixelsTopKey)?,
                right: number(vimage_kCVPixelBufferExtendedPixelsRightKey)?,
                bottom: number(vimage_kCVPixelBufferExtendedPixelsBottomKey)?,
            },
            attachments: [
                attachments(vimage_kCVBufferNonPropagatedAttachmentsKey)?,
                attachments(vimage_kCVBufferPropagatedAttachmentsKey)?,
            ],
        })
    }
}
