//! Pixel buffers, and what can be asked of them.

use super::super::bytes::Bytes;
use super::super::foundation::*;
use super::super::graphics::CGSize;
use super::super::object::{self, Class, Kind};
use super::attachment_list::AttachmentList;
use super::constants::*;
use super::margins::Margins;
use crate::engine::memory::Few;
use crate::ffi::types::vImage_Buffer;
use std::ffi::c_void;
use std::ptr::null_mut;

pub type CVBufferRef = *mut __CVBuffer;
pub type CVImageBufferRef = CVBufferRef;
pub type CVPixelBufferRef = CVImageBufferRef;

pub struct __CVBuffer {
    pub(in crate::ffi) code: OSType,
    pub(in crate::ffi) size: (usize, usize),
    pub(in crate::ffi) planes: Few<vImage_Buffer, 3>,
    pub(super) memory: Memory,
    pub(in crate::ffi) attachments: AttachmentList,
}

pub(super) struct Memory {
    /// With several planes, they start at the descriptors, or at null if there are none.
    pub bytes: Bytes,
    /// From that start to the end of the last row's padding.
    pub span: usize,
    pub margins: Margins,
}

impl Memory {
    pub fn of_caller(bytes: Bytes) -> Self {
        Self { span: bytes.len, bytes, margins: Margins::default() }
    }
}

impl Class for __CVBuffer {
    const KIND: Kind = Kind::PixelBuffer;
}

/// None if the sum overflows.
pub(super) fn total_bytes(planes: &[vImage_Buffer]) -> Option<usize> {
    planes.iter().try_fold(0usize, |total, plane| total.checked_add(plane.rowBytes.checked_mul(plane.height)?))
}

unsafe fn plane(buffer: CVPixelBufferRef, index: usize) -> vImage_Buffer {
    let none = vImage_Buffer { data: null_mut(), height: 0, width: 0, rowBytes: 0 };
    object::get(buffer).and_then(|buffer| buffer.planes.get(index).copied()).unwrap_or(none)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVBufferRetain(buffer: CVBufferRef) -> CVBufferRef {
    object::retain(buffer)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVBufferRelease(buffer: CVBufferRef) {
    object::release(buffer);
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CVPixelBufferGetTypeID() -> CFTypeID {
    Kind::PixelBuffer.id()
}

/// The width and height, without any extended pixels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVImageBufferGetEncodedSize(imageBuffer: CVImageBufferRef) -> CGSize {
    let (width, height) = object::get(imageBuffer).map_or((0, 0), |buffer| buffer.size);
    CGSize { width: width as f64, height: height as f64 }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferRetain(texture: CVPixelBufferRef) -> CVPixelBufferRef {
    object::retain(texture)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferRelease(texture: CVPixelBufferRef) {
    object::release(texture);
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferLockBaseAddress(
    pixelBuffer: CVPixelBufferRef,
    lockFlags: CVPixelBufferLockFlags,
) -> CVReturn {
    object::get(pixelBuffer).map_or(kCVReturnInvalidArgument, |_| kCVReturnSuccess)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferUnlockBaseAddress(
    pixelBuffer: CVPixelBufferRef,
    unlockFlags: CVPixelBufferLockFlags,
) -> CVReturn {
    object::get(pixelBuffer).map_or(kCVReturnInvalidArgument, |_| kCVReturnSuccess)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferIsPlanar(pixelBuffer: CVPixelBufferRef) -> Boolean {
    (vimage_CVPixelBufferGetPlaneCount(pixelBuffer) > 0).into()
}

/// 0 if the buffer is not planar.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferGetPlaneCount(pixelBuffer: CVPixelBufferRef) -> usize {
    object::get(pixelBuffer).map(|buffer| buffer.planes.len()).filter(|&count| count > 1).unwrap_or(0)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferGetWidth(pixelBuffer: CVPixelBufferRef) -> usize {
    object::get(pixelBuffer).map_or(0, |buffer| buffer.size.0)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferGetHeight(pixelBuffer: CVPixelBufferRef) -> usize {
    object::get(pixelBuffer).map_or(0, |buffer| buffer.size.1)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferGetPixelFormatType(pixelBuffer: CVPixelBufferRef) -> OSType {
    object::get(pixelBuffer).map_or(0, |buffer| buffer.code)
}

/// The size of the pixels' memory. That many bytes from `CVPixelBufferGetBaseAddress` cover every pixel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferGetDataSize(pixelBuffer: CVPixelBufferRef) -> usize {
    object::get(pixelBuffer).map_or(0, |buffer| buffer.memory.bytes.len)
}

/// The address of the first pixel, or for a planar buffer that of a `CVPlanarPixelBufferInfo`. For a buffer from
/// `CVPixelBufferCreateWithPlanarBytes`, the result is that call's `dataPtr`, which may be null. The result is also
/// null if a plane's offset is 2 GiB or more, which the descriptor cannot hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferGetBaseAddress(pixelBuffer: CVPixelBufferRef) -> *mut c_void {
    object::get(pixelBuffer).map_or(null_mut(), |buffer| match buffer.planes[..] {
        [only] => only.data,
        _ => buffer.memory.bytes.start.cast(),
    })
}

/// For a planar buffer, the result times the height covers all the planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferGetBytesPerRow(pixelBuffer: CVPixelBufferRef) -> usize {
    object::get(pixelBuffer).map_or(0, |buffer| match buffer.planes[..] {
        [only] => only.rowBytes,
        _ => total_bytes(&buffer.planes).unwrap_or(usize::MAX).max(buffer.memory.span).div_ceil(buffer.size.1),
    })
}

/// In this function and the next three, a buffer that is not planar counts as having one plane, number 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferGetBaseAddressOfPlane(
    pixelBuffer: CVPixelBufferRef,
    planeIndex: usize,
) -> *mut c_void {
    plane(pixelBuffer, planeIndex).data
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferGetBytesPerRowOfPlane(
    pixelBuffer: CVPixelBufferRef,
    planeIndex: usize,
) -> usize {
    plane(pixelBuffer, planeIndex).rowBytes
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferGetWidthOfPlane(
    pixelBuffer: CVPixelBufferRef,
    planeIndex: usize,
) -> usize {
    plane(pixelBuffer, planeIndex).width
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferGetHeightOfPlane(
    pixelBuffer: CVPixelBufferRef,
    planeIndex: usize,
) -> usize {
    plane(pixelBuffer, planeIndex).height
}
