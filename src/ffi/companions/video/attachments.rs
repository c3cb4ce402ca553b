//! The exports for what is attached to a pixel buffer.

use super::super::foundation::{CFStringRef, CFTypeRef};
use super::super::graphics::{CGColorSpace, CGColorSpaceRef};
use super::super::object::{self, Held};
use super::buffers::{CVBufferRef, CVImageBufferRef};
use super::constants::*;
use super::names::vimage_kCVImageBufferCGColorSpaceKey;
use std::ptr::{null, null_mut};

/// Retains `value`, and releases any that the key had. A null value only releases, and so does a lack of memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVBufferSetAttachment(
    buffer: CVBufferRef,
    key: CFStringRef,
    value: CFTypeRef,
    attachmentMode: CVAttachmentMode,
) {
    let Some((buffer, key)) = object::get(buffer).zip(key.text()) else { return };
    buffer.attachments.set(key, Held::any(value), attachmentMode);
}

/// The value is not retained. `attachmentMode` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVBufferGetAttachment(
    buffer: CVBufferRef,
    key: CFStringRef,
    attachmentMode: *mut CVAttachmentMode,
) -> CFTypeRef {
    let Some((buffer, key)) = object::get(buffer).zip(key.text()) else { return null() };
    let Some((value, mode)) = buffer.attachments.get(key) else { return null() };
    if !attachmentMode.is_null() {
        attachmentMode.write_unaligned(mode);
    }
    value
}

/// The space that is attached as `kCVImageBufferCGColorSpaceKey`, or null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVImageBufferGetColorSpace(imageBuffer: CVImageBufferRef) -> CGColorSpaceRef {
    let space = vimage_CVBufferGetAttachment(imageBuffer, vimage_kCVImageBufferCGColorSpaceKey, null_mut())
        .cast::<CGColorSpace>();
    object::get(space).map_or(null_mut(), |_| space.cast_mut())
}
