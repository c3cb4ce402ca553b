//! Pixel buffers.

use super::super::bytes::Bytes;
use super::super::foundation::*;
use super::super::object::{self, Class, Kind, Room};
use super::attachment_list::AttachmentList;
use super::constants::*;
use super::planar::CVPlanarComponentInfo;
use crate::converter::format::Storage;
use crate::converter::format::video::VideoFormat;
use crate::engine::error::Error;
use crate::engine::memory::{CACHE_LINE, Few};
use crate::ffi::types::vImage_Buffer;
use std::ffi::c_void;
use std::ptr::null_mut;

pub type CVBufferRef = *mut __CVBuffer;
pub type CVImageBufferRef = CVBufferRef;
pub type CVPixelBufferRef = CVImageBufferRef;
pub type CVPixelBufferReleaseBytesCallback =
    Option<unsafe extern "C" fn(releaseRefCon: *mut c_void, baseAddress: *const c_void)>;
pub type CVPixelBufferReleasePlanarBytesCallback = Option<
    unsafe extern "C" fn(
        releaseRefCon: *mut c_void,
        dataPtr: *const c_void,
        dataSize: usize,
        numberOfPlanes: usize,
        planeAddresses: *mut *const c_void,
    ),
>;

pub struct __CVBuffer {
    pub(in crate::ffi) code: OSType,
    pub(in crate::ffi) size: (usize, usize),
    pub(in crate::ffi) planes: Few<vImage_Buffer, 3>,
    /// With several planes, they start at the descriptors, or at null if there are none.
    bytes: Bytes,
    pub(in crate::ffi) attachments: AttachmentList,
}

impl Class for __CVBuffer {
    const KIND: Kind = Kind::PixelBuffer;
}

type Outcome<T> = Result<T, CVReturn>;

fn no_memory(_: Error) -> CVReturn {
    kCVReturnAllocationFailed
}

/// `make` gets the format, and each plane with the least size and `rowBytes` that it can have.
unsafe fn create(
    code: OSType,
    size: (usize, usize),
    out: *mut CVPixelBufferRef,
    make: impl FnOnce(&VideoFormat, &mut [vImage_Buffer]) -> Outcome<Bytes>,
) -> CVReturn {
    if out.is_null() {
        return kCVReturnInvalidArgument;
    }
    let buffer = || {
        let video = VideoFormat::of_code(code).ok_or(kCVReturnInvalidPixelFormat)?;
        let describe = |plane| {
            let (width, height) = video.format.plane_size(plane, size);
            vImage_Buffer { data: null_mut(), height, width, rowBytes: plane.grouping().row_bytes(width) }
        };
        let mut planes: Few<_, 3> = video.format.planes.iter().map(describe).collect();
        let room = Room::new().map_err(no_memory)?;
        let bytes = if size.0 == 0 || size.1 == 0 { Err(kCVReturnInvalidSize) } else { make(&video, &mut planes) }?;
        Ok(room.fill(__CVBuffer { code, size, planes, bytes, attachments: AttachmentList::default() }).into_pointer())
    };
    let buffer: Outcome<_> = buffer();
    out.write_unaligned(buffer.unwrap_or(null_mut()));
    buffer.err().unwrap_or(kCVReturnSuccess)
}

fn total_bytes(planes: &[vImage_Buffer]) -> Outcome<usize> {
    planes
        .iter()
        .try_fold(0usize, |total, plane| total.checked_add(plane.rowBytes.checked_mul(plane.height)?))
        .ok_or(kCVReturnInvalidSize)
}

/// Puts `plane` in the caller's memory.
fn place(plane: &mut vImage_Buffer, data: *mut c_void, rowBytes: usize) -> Outcome<()> {
    let is_valid = !data.is_null() && rowBytes >= plane.rowBytes;
    *plane = vImage_Buffer { data, rowBytes, ..*plane };
    is_valid.then_some(()).ok_or(kCVReturnInvalidArgument)
}

unsafe fn plane(buffer: CVPixelBufferRef, index: usize) -> vImage_Buffer {
    let none = vImage_Buffer { data: null_mut(), height: 0, width: 0, rowBytes: 0 };
    object::get(buffer).and_then(|buffer| buffer.planes.get(index).copied()).unwrap_or(none)
}

/// Puts `planes` one after another in new memory, after their descriptors if there are several.
unsafe fn allocate(planes: &mut [vImage_Buffer], height: usize) -> Outcome<Bytes> {
    let mut offset = if planes.len() > 1 { CACHE_LINE } else { 0 };
    let used = total_bytes(planes)?.saturating_add(offset);
    // As on a Mac, a caller may give any plane the luma's height, and use whole rows of `GetBytesPerRow`.
    let spare =
        planes.iter().map(|plane| plane.rowBytes.saturating_mul(height - plane.height)).fold(height, usize::max);
    let mut bytes = Bytes::zeroed(used.saturating_add(spare)).map_err(no_memory)?;
    let (base, is_planar) = (bytes.start, planes.len() > 1);
    for (index, plane) in planes.iter_mut().enumerate() {
        match CVPlanarComponentInfo::new(offset, plane.rowBytes) {
            Some(descriptor) if is_planar => base.cast::<CVPlanarComponentInfo>().add(index).write(descriptor),
            None if is_planar => bytes.start = null_mut(),
            _ => {}
        }
        plane.data = base.add(offset).cast();
        offset += plane.rowBytes * plane.height;
    }
    bytes.len = used;
    Ok(bytes)
}

/// The pixels start as zeros, and each row on a cache line. Each plane of chroma is followed by enough memory for as
/// many rows as the luma has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferCreate(
    allocator: CFAllocatorRef,
    width: usize,
    height: usize,
    pixelFormatType: OSType,
    pixelBufferAttributes: CFDictionaryRef,
    pixelBufferOut: *mut CVPixelBufferRef,
) -> CVReturn {
    create(pixelFormatType, (width, height), pixelBufferOut, |video, planes| {
        let alignment = if video.format.planes[0].storage == Storage::V210 { 128 } else { 64 };
        for plane in &mut *planes {
            plane.rowBytes = plane.rowBytes.checked_next_multiple_of(alignment).ok_or(kCVReturnInvalidSize)?;
        }
        allocate(planes, height)
    })
}

/// A buffer of one plane, in the caller's memory. The last release calls `releaseCallback`, if there is one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferCreateWithBytes(
    allocator: CFAllocatorRef,
    width: usize,
    height: usize,
    pixelFormatType: OSType,
    baseAddress: *mut c_void,
    bytesPerRow: usize,
    releaseCallback: CVPixelBufferReleaseBytesCallback,
    releaseRefCon: *mut c_void,
    pixelBufferAttributes: CFDictionaryRef,
    pixelBufferOut: *mut CVPixelBufferRef,
) -> CVReturn {
    create(pixelFormatType, (width, height), pixelBufferOut, |_, planes| {
        let [plane] = planes else { return Err(kCVReturnInvalidPixelFormat) };
        place(plane, baseAddress, bytesPerRow)?;
        let release = move || releaseCallback.into_iter().for_each(|release| release(releaseRefCon, baseAddress));
        Bytes::new(baseAddress.cast(), total_bytes(planes)?, release).map_err(no_memory)
    })
}

/// The same for any number of planes. Chroma of an odd size may be rounded up or down.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferCreateWithPlanarBytes(
    allocator: CFAllocatorRef,
    width: usize,
    height: usize,
    pixelFormatType: OSType,
    dataPtr: *mut c_void,
    dataSize: usize,
    numberOfPlanes: usize,
    planeBaseAddress: *mut *mut c_void,
    planeWidth: *mut usize,
    planeHeight: *mut usize,
    planeBytesPerRow: *mut usize,
    releaseCallback: CVPixelBufferReleasePlanarBytesCallback,
    releaseRefCon: *mut c_void,
    pixelBufferAttributes: CFDictionaryRef,
    pixelBufferOut: *mut CVPixelBufferRef,
) -> CVReturn {
    create(pixelFormatType, (width, height), pixelBufferOut, |video, planes| {
        if numberOfPlanes != planes.len()
            || planeBaseAddress.is_null()
            || [planeWidth, planeHeight, planeBytesPerRow].contains(&null_mut())
        {
            return Err(kCVReturnInvalidArgument);
        }
        for (index, (plane, layout)) in planes.iter_mut().zip(&video.format.planes).enumerate() {
            let [given_width, given_height, row_bytes] =
                [planeWidth, planeHeight, planeBytesPerRow].map(|values| values.add(index).read_unaligned());
            let least = video.format.least_plane_size(layout, (width, height));
            if given_width < least.0.max(1) || given_height < least.1.max(1) {
                return Err(kCVReturnInvalidSize);
            }
            (plane.width, plane.height) = (plane.width.min(given_width), plane.height.min(given_height));
            plane.rowBytes = layout.grouping().row_bytes(plane.width);
            place(plane, planeBaseAddress.add(index).read_unaligned(), row_bytes)?;
        }
        let mut addresses: Few<_, 3> = planes.iter().map(|plane| plane.data.cast_const()).collect();
        let release = move || {
            if let Some(release) = releaseCallback {
                release(releaseRefCon, dataPtr, dataSize, numberOfPlanes, addresses.as_mut_ptr());
            }
        };
        Bytes::new(dataPtr.cast(), dataSize, release).map_err(no_memory)
    })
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

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferGetDataSize(pixelBuffer: CVPixelBufferRef) -> usize {
    object::get(pixelBuffer).map_or(0, |buffer| buffer.bytes.len)
}

/// The first pixel, or for a planar buffer a `CVPlanarPixelBufferInfo`. For planes in the caller's memory it is their
/// `dataPtr`, which may be null. It is also null if a plane starts 2 GiB or more after it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferGetBaseAddress(pixelBuffer: CVPixelBufferRef) -> *mut c_void {
    object::get(pixelBuffer).map_or(null_mut(), |buffer| match buffer.planes[..] {
        [only] => only.data,
        _ => buffer.bytes.start.cast(),
    })
}

/// For a planar buffer, this times the height covers all the planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferGetBytesPerRow(pixelBuffer: CVPixelBufferRef) -> usize {
    object::get(pixelBuffer).map_or(0, |buffer| match buffer.planes[..] {
        [only] => only.rowBytes,
        _ => total_bytes(&buffer.planes).unwrap_or(usize::MAX).max(buffer.bytes.len).div_ceil(buffer.size.1),
    })
}

/// A buffer that is not planar has plane 0.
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
