//! The exports for what is attached to a pixel buffer.

use super::super::foundation::*;
use super::super::graphics::{CGColorSpace, CGColorSpaceRef};
use super::super::object::{self, Held};
use super::attached_space::attached_space;
use super::attachment_list::AttachmentList;
use super::buffers::{CVBufferRef, CVImageBufferRef};
use super::constants::*;
use super::names::vimage_kCVImageBufferCGColorSpaceKey;
use std::ptr::{null, null_mut};

unsafe fn list<'a>(buffer: CVBufferRef) -> Option<&'a AttachmentList> {
    object::get(buffer).map(|buffer| &buffer.attachments)
}

/// Retains `value`, and releases any value that the key had. If `value` is null, or memory runs out, the key is
/// removed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVBufferSetAttachment(
    buffer: CVBufferRef,
    key: CFStringRef,
    value: CFTypeRef,
    attachmentMode: CVAttachmentMode,
) {
    list(buffer).into_iter().for_each(|list| list.set(key, value, attachmentMode));
}

/// Calls `CVBufferSetAttachment` with each key and value of the dictionary.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVBufferSetAttachments(
    buffer: CVBufferRef,
    theAttachments: CFDictionaryRef,
    attachmentMode: CVAttachmentMode,
) {
    if let Some((list, attachments)) = list(buffer).zip(object::get(theAttachments)) {
        list.set_all(attachments, attachmentMode);
    }
}

/// The key's value, which the caller must release, or null if the key is absent. `attachmentMode` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVBufferCopyAttachment(
    buffer: CVBufferRef,
    key: CFStringRef,
    attachmentMode: *mut CVAttachmentMode,
) -> CFTypeRef {
    let Some((value, mode)) = list(buffer).and_then(|list| list.get(key)) else { return null() };
    if !attachmentMode.is_null() {
        attachmentMode.write_unaligned(mode);
    }
    value.into_pointer()
}

/// The key's value, which is not retained, or null if the key is absent. `attachmentMode` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVBufferGetAttachment(
    buffer: CVBufferRef,
    key: CFStringRef,
    attachmentMode: *mut CVAttachmentMode,
) -> CFTypeRef {
    let value = vimage_CVBufferCopyAttachment(buffer, key, attachmentMode);
    object::release(value);
    value
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVBufferHasAttachment(buffer: CVBufferRef, key: CFStringRef) -> Boolean {
    list(buffer).and_then(|list| list.get(key)).is_some().into()
}

/// A new dictionary of the attachments that have this mode, or null if there are none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVBufferCopyAttachments(
    buffer: CVBufferRef,
    attachmentMode: CVAttachmentMode,
) -> CFDictionaryRef {
    object::create_or_null(|| list(buffer)?.copy(attachmentMode))
}

/// The buffer's own dictionary of the attachments that have this mode, which may be empty. The dictionary is not
/// retained, and shows later changes. If other threads change the attachments, use `CVBufferCopyAttachments`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVBufferGetAttachments(
    buffer: CVBufferRef,
    attachmentMode: CVAttachmentMode,
) -> CFDictionaryRef {
    list(buffer).and_then(|list| list.view(attachmentMode)).unwrap_or(null())
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVBufferRemoveAttachment(buffer: CVBufferRef, key: CFStringRef) {
    vimage_CVBufferSetAttachment(buffer, key, null(), kCVAttachmentMode_ShouldNotPropagate);
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVBufferRemoveAllAttachments(buffer: CVBufferRef) {
    list(buffer).into_iter().for_each(|list| list.clear());
}

/// Gives the destination each of the source's attachments whose mode is `kCVAttachmentMode_ShouldPropagate`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVBufferPropagateAttachments(
    sourceBuffer: CVBufferRef,
    destinationBuffer: CVBufferRef,
) {
    let mode = kCVAttachmentMode_ShouldPropagate;
    if let Some((attachments, dest)) = list(sourceBuffer).and_then(|list| list.copy(mode)).zip(list(destinationBuffer))
    {
        dest.set_all(&attachments, mode);
    }
}

/// The colour space that is attached as `kCVImageBufferCGColorSpaceKey`, or null. It is not retained.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVImageBufferGetColorSpace(imageBuffer: CVImageBufferRef) -> CGColorSpaceRef {
    let space = vimage_CVBufferGetAttachment(imageBuffer, vimage_kCVImageBufferCGColorSpaceKey, null_mut())
        .cast::<CGColorSpace>();
    object::get(space).map_or(null_mut(), |_| space.cast_mut())
}

/// The colour space that a dictionary of attachments describes, or null. `kCVImageBufferCGColorSpaceKey` comes first,
/// then `kCVImageBufferICCProfileKey`, and then primaries with a transfer function or a gamma level.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVImageBufferCreateColorSpaceFromAttachments(
    attachments: CFDictionaryRef,
) -> CGColorSpaceRef {
    let space = attached_space(|key| Held::any(vimage_CFDictionaryGetValue(attachments, key.0.cast())), None);
    space.ok().flatten().map_or(null_mut(), Held::into_pointer)
}
