//! What is attached to a pixel buffer.

use super::super::foundation::{CFStringRef, CFTypeRef};
use super::super::graphics::{CGColorSpace, CGColorSpaceRef};
use super::super::object::{self, Held};
use super::buffers::{__CVBuffer, CVBufferRef, CVImageBufferRef};
use super::constants::*;
use super::names::vimage_kCVImageBufferCGColorSpaceKey;
use std::ffi::c_void;
use std::ptr::{null, null_mut};
use std::sync::PoisonError;

pub(super) struct Attachment {
    key: &'static str,
    value: Held<c_void>,
    mode: CVAttachmentMode,
}

impl __CVBuffer {
    pub(in crate::ffi) fn has_attachments(&self) -> bool {
        !self.attachments.lock().unwrap_or_else(PoisonError::into_inner).is_empty()
    }
}

/// Retains `value`, and releases any that the key had. A null value only releases, and so does a lack of memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVBufferSetAttachment(
    buffer: CVBufferRef,
    key: CFStringRef,
    value: CFTypeRef,
    attachmentMode: CVAttachmentMode,
) {
    let Some((buffer, key)) = object::get(buffer).zip(key.text()) else { return };
    let mut attachments = buffer.attachments.lock().unwrap_or_else(PoisonError::into_inner);
    let replaced =
        attachments.iter().position(|attachment| attachment.key == key).map(|index| attachments.swap_remove(index));
    if attachments.try_reserve(1).is_ok() {
        attachments.extend(Held::any(value).map(|value| Attachment { key, value, mode: attachmentMode }));
    }
    // Releasing the old value may run a callback, which may come back here.
    drop((attachments, replaced));
}

/// The value is not retained. `attachmentMode` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVBufferGetAttachment(
    buffer: CVBufferRef,
    key: CFStringRef,
    attachmentMode: *mut CVAttachmentMode,
) -> CFTypeRef {
    let Some((buffer, key)) = object::get(buffer).zip(key.text()) else { return null() };
    let attachments = buffer.attachments.lock().unwrap_or_else(PoisonError::into_inner);
    let Some(attachment) = attachments.iter().find(|attachment| attachment.key == key) else { return null() };
    if !attachmentMode.is_null() {
        attachmentMode.write_unaligned(attachment.mode);
    }
    attachment.value.pointer()
}

/// The space that is attached as `kCVImageBufferCGColorSpaceKey`, or null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVImageBufferGetColorSpace(imageBuffer: CVImageBufferRef) -> CGColorSpaceRef {
    let space = vimage_CVBufferGetAttachment(imageBuffer, vimage_kCVImageBufferCGColorSpaceKey, null_mut())
        .cast::<CGColorSpace>();
    object::get(space).map_or(null_mut(), |_| space.cast_mut())
}
