//! Making pixel buffers, in new memory or in the caller's.

use super::super::bytes::Bytes;
use super::super::foundation::*;
use super::super::object::Room;
use super::attachment_list::AttachmentList;
use super::attributes::Attributes;
use super::buffers::{__CVBuffer, CVPixelBufferRef, Memory, total_bytes};
use super::constants::*;
use super::margins::Margins;
use super::planar::CVPlanarComponentInfo;
use crate::converter::format::video::VideoFormat;
use crate::converter::format::{Format, PlaneFormat, Storage};
use crate::engine::error::Error;
use crate::engine::memory::{CACHE_LINE, Few};
use crate::ffi::types::vImage_Buffer;
use std::ffi::c_void;
use std::ptr::null_mut;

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

type Outcome<T> = Result<T, CVReturn>;

fn no_memory(_: Error) -> CVReturn {
    kCVReturnAllocationFailed
}

/// `make` gets the format, and each plane with the least size and `rowBytes` that it can have.
unsafe fn create(
    code: OSType,
    size: (usize, usize),
    attributes: CFDictionaryRef,
    out: *mut CVPixelBufferRef,
    make: impl FnOnce(&VideoFormat, &mut [vImage_Buffer], &Attributes<'_>) -> Outcome<Memory>,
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
        let (attributes, room) = (Attributes::read(attributes)?, Room::new().map_err(no_memory)?);
        let memory = if size.0 == 0 || size.1 == 0 {
            Err(kCVReturnInvalidSize)
        } else {
            make(&video, &mut planes, &attributes)
        }?;
        let attachments = AttachmentList::default();
        for (mode, initial) in (0..).zip(attributes.attachments) {
            initial.into_iter().for_each(|initial| attachments.set_all(initial, mode));
        }
        Ok(room.fill(__CVBuffer { code, size, planes, memory, attachments }).into_pointer())
    };
    let buffer: Outcome<_> = buffer();
    out.write_unaligned(buffer.unwrap_or(null_mut()));
    buffer.err().unwrap_or(kCVReturnSuccess)
}

/// Puts `plane` in the caller's memory.
fn place(plane: &mut vImage_Buffer, data: *mut c_void, rowBytes: usize) -> Outcome<()> {
    let is_valid = !data.is_null() && rowBytes >= plane.rowBytes;
    *plane = vImage_Buffer { data, rowBytes, ..*plane };
    is_valid.then_some(()).ok_or(kCVReturnInvalidArgument)
}

fn common_multiple(first: usize, second: usize) -> Option<usize> {
    let (mut divisor, mut rest) = (first, second);
    while rest != 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    (first / divisor).checked_mul(second)
}

/// The memory of one plane with its margins, in bytes.
struct Extent {
    before_first_pixel: usize,
    from_first_pixel: usize,
    /// Of the first pixel.
    alignment: usize,
}

/// Sets the plane's `rowBytes`. None if a size overflows.
fn lay_out(
    plane: &mut vImage_Buffer,
    layout: &PlaneFormat,
    margins: Margins,
    attributes: &Attributes<'_>,
) -> Option<Extent> {
    let least_alignment = match layout.storage {
        Storage::Samples { kind, .. } => kind.bytes(),
        Storage::Word { bytes, .. } => bytes,
        Storage::Bits(_) => 1,
        Storage::V210 => 128,
    };
    let (row_alignment, grouping) =
        (common_multiple(attributes.row_alignment.unwrap_or(CACHE_LINE), least_alignment)?, layout.grouping());
    let left = grouping.row_bytes(margins.left.checked_next_multiple_of(grouping.partial_bits.len())?);
    let used = left.checked_add(grouping.row_bytes(plane.width.checked_add(margins.right)?))?;
    plane.rowBytes = used.checked_next_multiple_of(row_alignment)?;
    Some(Extent {
        before_first_pixel: plane.rowBytes.checked_mul(margins.top)?.checked_add(left)?,
        from_first_pixel: plane.rowBytes.checked_mul(plane.height.checked_add(margins.bottom)?)? - left,
        alignment: common_multiple(attributes.plane_alignment.unwrap_or(1), 1 << row_alignment.trailing_zeros())?,
    })
}

/// Puts `planes` one after another in new memory, after their descriptors if there are several.
unsafe fn allocate(format: &Format, planes: &mut [vImage_Buffer], attributes: &Attributes<'_>) -> Outcome<Memory> {
    let extents = planes
        .iter_mut()
        .zip(&format.planes)
        .map(|(plane, layout)| lay_out(plane, layout, attributes.margins.of_plane(format, layout), attributes));
    let extents: Few<Extent, 3> = extents.collect::<Option<_>>().ok_or(kCVReturnInvalidSize)?;
    let (height, is_planar) = (planes[0].height, planes.len() > 1);
    let descriptor_bytes = if is_planar { CACHE_LINE / 2 } else { 0 };
    let mut parts =
        extents.iter().flat_map(|extent| [extent.before_first_pixel, extent.from_first_pixel, extent.alignment]);
    let most = parts.try_fold(2 * descriptor_bytes, usize::checked_add).ok_or(kCVReturnInvalidSize)?;
    // As on a Mac, a caller may give any plane the luma's height, and use whole rows of `GetBytesPerRow`. A caller may
    // also clear `GetDataSize` bytes from the first pixel.
    let missing_rows = planes.iter().map(|plane| plane.rowBytes.saturating_mul(height - plane.height));
    let spare = missing_rows.fold(height, usize::max).saturating_add(extents[0].before_first_pixel);
    let mut bytes = Bytes::zeroed(most.saturating_add(spare)).map_err(no_memory)?;
    // The descriptors come just before the first plane, which starts on a cache line.
    bytes.start = bytes.start.add(descriptor_bytes);
    let (base, mut end) = (bytes.start, descriptor_bytes);
    for (index, (plane, extent)) in planes.iter_mut().zip(&extents).enumerate() {
        let offset = (base.addr() + end + extent.before_first_pixel).next_multiple_of(extent.alignment) - base.addr();
        match CVPlanarComponentInfo::new(offset, plane.rowBytes) {
            Some(descriptor) if is_planar => base.cast::<CVPlanarComponentInfo>().add(index).write(descriptor),
            None if is_planar => bytes.start = null_mut(),
            _ => {}
        }
        (plane.data, end) = (base.add(offset).cast(), offset + extent.from_first_pixel);
    }
    let (margins, last) = (attributes.margins, planes.len() - 1);
    let padding = planes[last].rowBytes - format.planes[last].grouping().row_bytes(planes[last].width);
    bytes.len = match is_planar {
        // Where the last row's padding makes up for the descriptors, the size is just that of the planes.
        true if margins == Margins::default() && padding >= descriptor_bytes => end - descriptor_bytes,
        true => end,
        false => extents[0].before_first_pixel + extents[0].from_first_pixel,
    };
    Ok(Memory { bytes, span: end, margins })
}

/// Allocates pixels that are all zeros. `pixelBufferAttributes` may be null, and by default each row starts at a
/// multiple of 64 bytes. An attribute of the wrong kind, or a negative one, is `kCVReturnInvalidPixelBufferAttributes`.
/// Each plane of chroma is followed by enough memory for as many rows as the luma has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CVPixelBufferCreate(
    allocator: CFAllocatorRef,
    width: usize,
    height: usize,
    pixelFormatType: OSType,
    pixelBufferAttributes: CFDictionaryRef,
    pixelBufferOut: *mut CVPixelBufferRef,
) -> CVReturn {
    create(pixelFormatType, (width, height), pixelBufferAttributes, pixelBufferOut, |video, planes, attributes| {
        allocate(&video.format, planes, attributes)
    })
}

/// A buffer of one plane, in the caller's memory. The last release calls `releaseCallback`, if there is one. Of
/// the attributes, only the two for attachments have an effect.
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
    create(pixelFormatType, (width, height), pixelBufferAttributes, pixelBufferOut, |_, planes, _| {
        let [plane] = planes else { return Err(kCVReturnInvalidPixelFormat) };
        place(plane, baseAddress, bytesPerRow)?;
        let release = move || releaseCallback.into_iter().for_each(|release| release(releaseRefCon, baseAddress));
        let len = total_bytes(planes).ok_or(kCVReturnInvalidSize)?;
        Bytes::new(baseAddress.cast(), len, release).map(Memory::of_caller).map_err(no_memory)
    })
}

/// As `CVPixelBufferCreateWithBytes`, for any number of planes. If the image has an odd size, the size of a chroma
/// plane may be rounded up or down.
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
    create(pixelFormatType, (width, height), pixelBufferAttributes, pixelBufferOut, |video, planes, _| {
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
        Bytes::new(dataPtr.cast(), dataSize, release).map(Memory::of_caller).map_err(no_memory)
    })
}
