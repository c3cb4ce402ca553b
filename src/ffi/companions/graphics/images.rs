//! Images.

use super::super::foundation::CFTypeID;
use super::super::object::{self, Class, Held, Kind};
use super::constants::*;
use super::description::{Q12_DECODE, decode_pairs, description, intent as checked_intent};
use super::providers::{CGDataProvider, CGDataProviderRef};
use super::spaces::{CGColorSpace, CGColorSpaceRef};
use crate::converter::format::graphics::{Decode, Description};
use crate::ffi::types::vImage_Buffer;
use std::ptr::{null, null_mut};

pub type CGImageRef = *mut CGImage;

pub struct CGImage {
    /// Its data is the provider's.
    pub(in crate::ffi) buffer: vImage_Buffer,
    pub(in crate::ffi) description: Description,
    /// As the caller gave it.
    pub(in crate::ffi) decode: Option<[[CGFloat; 2]; 4]>,
    /// An image of alpha alone needs none.
    pub(in crate::ffi) space: Option<Held<CGColorSpace>>,
    pub(in crate::ffi) intent: CGColorRenderingIntent,
    pub(in crate::ffi) provider: Held<CGDataProvider>,
}

impl Class for CGImage {
    const KIND: Kind = Kind::Image;
}

/// Takes any format that a converter takes, and retains the space and the provider. The result is null if the width
/// or height is 0, or the provider has too few bytes for the image.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGImageCreate(
    width: usize,
    height: usize,
    bitsPerComponent: usize,
    bitsPerPixel: usize,
    bytesPerRow: usize,
    space: CGColorSpaceRef,
    bitmapInfo: CGBitmapInfo,
    provider: CGDataProviderRef,
    decode: *const CGFloat,
    shouldInterpolate: bool,
    intent: CGColorRenderingIntent,
) -> CGImageRef {
    object::create_or_null(|| {
        let (space, provider) = (Held::retaining(space), Held::retaining(provider)?);
        let bits = [bitsPerComponent.try_into().ok()?, bitsPerPixel.try_into().ok()?, bitmapInfo];
        let description = description(bits, space.as_ref().map(|space| &space.colours), decode, false);
        let decode = matches!(description.decode, Decode::Ends(_)).then(|| decode_pairs(decode, description.colours));
        let row_bytes = description.format().ok()?.planes[0].grouping().row_bytes(width);
        let is_held = bytesPerRow.checked_mul(height.checked_sub(1)?)?.checked_add(row_bytes)? <= provider.0.len;
        let has_space = space.is_some() || description.alpha_info() == kCGImageAlphaOnly;
        let buffer = vImage_Buffer { data: provider.0.start.cast(), height, width, rowBytes: bytesPerRow };
        (is_held && has_space && (1..=bytesPerRow).contains(&row_bytes) && checked_intent(intent).is_ok())
            .then_some(CGImage { buffer, description, decode, space, intent, provider })
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGImageRetain(image: CGImageRef) -> CGImageRef {
    object::retain(image)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGImageRelease(image: CGImageRef) {
    object::release(image);
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGImageGetWidth(image: CGImageRef) -> usize {
    object::get(image).map_or(0, |image| image.buffer.width)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGImageGetHeight(image: CGImageRef) -> usize {
    object::get(image).map_or(0, |image| image.buffer.height)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGImageGetBitsPerComponent(image: CGImageRef) -> usize {
    object::get(image).map_or(0, |image| image.description.component_bits as usize)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGImageGetBitsPerPixel(image: CGImageRef) -> usize {
    object::get(image).map_or(0, |image| image.description.pixel_bits as usize)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGImageGetBytesPerRow(image: CGImageRef) -> usize {
    object::get(image).map_or(0, |image| image.buffer.rowBytes)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGImageGetBitmapInfo(image: CGImageRef) -> CGBitmapInfo {
    object::get(image).map_or(0, |image| image.description.bitmap_info)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGImageGetAlphaInfo(image: CGImageRef) -> CGImageAlphaInfo {
    object::get(image).map_or(0, |image| image.description.alpha_info())
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGImageGetRenderingIntent(image: CGImageRef) -> CGColorRenderingIntent {
    object::get(image).map_or(0, |image| image.intent)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGImageGetDataProvider(image: CGImageRef) -> CGDataProviderRef {
    object::get(image).map_or(null_mut(), |image| image.provider.pointer())
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGImageGetColorSpace(image: CGImageRef) -> CGColorSpaceRef {
    object::get(image).and_then(|image| image.space.as_ref()).map_or(null_mut(), Held::pointer)
}

/// The image's decode array, or null if that array changes nothing. For 16Q12 samples the result is
/// `kvImageDecodeArray_16Q12Format`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGImageGetDecode(image: CGImageRef) -> *const CGFloat {
    match object::get(image).map(|image| (&image.decode, image.description.decode)) {
        Some((Some(pairs), _)) => pairs.as_flattened().as_ptr(),
        Some((_, Decode::Q12)) => Q12_DECODE.as_ptr(),
        _ => null(),
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGImageGetTypeID() -> CFTypeID {
    Kind::Image.id()
}
