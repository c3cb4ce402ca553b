//! Between buffers and images.

use super::create::{Background, CONVERT, vImageConverter};
use super::image_format::vImage_CGImageFormat;
use super::side::Side;
use crate::converter::format::graphics::{Decode, Description, FLOAT, LITTLE_32};
use crate::engine::error::{Error, Fault, Result, Value};
use crate::ffi::buffer::{allocate_pixels, described};
use crate::ffi::call::*;
use crate::ffi::companions::bytes::Bytes;
use crate::ffi::companions::graphics::description::{Q12_DECODE, intent};
use crate::ffi::companions::graphics::*;
use crate::ffi::companions::object::{self, Held, Room};
use crate::ffi::constants::vimage_flag::{kvImageHighQualityResampling, kvImageNoAllocate};
use crate::ffi::grouped::grouped;
use crate::ffi::types::*;
use std::ffi::c_void;
use std::ptr::null_mut;

const INIT: Rules = CONVERT.without_size_query().also(kvImageNoAllocate as u32);

/// The `malloc` and `free` of a C runtime. A null member means that of the library's own runtime.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct vimage_heap {
    pub allocate: Option<unsafe extern "C" fn(size: usize) -> *mut c_void>,
    pub deallocate: Option<unsafe extern "C" fn(memory: *mut c_void)>,
}

impl vimage_heap {
    /// Makes `buf` an image of this size, which `converter` fills from `sources`.
    pub(super) unsafe fn init(
        self,
        call: &Call,
        buf: *mut vImage_Buffer,
        (width, height): (usize, usize),
        converter: &vImageConverter,
        sources: &[vImage_Buffer],
    ) -> Result {
        if call.has(kvImageNoAllocate) {
            let buffer = vImage_Buffer { width, height, ..buf.read_unaligned() };
            return converter.convert(call, sources.as_ptr(), &buffer).map(|()| buf.write_unaligned(buffer));
        }
        let mut buffer = described(width, height, converter.converter.dest.planes[0].pixel_bits() as u32)?;
        allocate_pixels(&mut buffer, self.allocate)?;
        converter
            .convert(call, sources.as_ptr(), &buffer)
            .inspect_err(|_| self.deallocate.unwrap_or(libc::free)(buffer.data))?;
        buf.write_unaligned(buffer);
        Ok(())
    }
}

/// For the functions of images, Apple gives three faults of a format another code.
unsafe fn side_of(format: &vImage_CGImageFormat) -> Result<Side> {
    let bits = format.bitsPerComponent;
    Fault::Parameter.unless(
        matches!(bits, 1 | 2 | 4 | 5 | 8 | 10 | 12 | 16 | 32),
        "bitsPerComponent",
        bits,
        "must be one that a format has",
    )?;
    format.check_version_and_bits(Fault::Parameter)?;
    format.side()
}

fn not_an_image() -> Error {
    Fault::ImageObject.error("image", Value::Null, "must be an image")
}

/// A caller may free it after any failure, even a refused flag.
unsafe fn forget_data(buf: *mut vImage_Buffer, flags: vImage_Flags) {
    if !buf.is_null() && flags & kvImageNoAllocate as u32 == 0 {
        (&raw mut (*buf).data).write_unaligned(null_mut());
    }
}

unsafe fn init_with_image(
    call: &Call,
    buf: *mut vImage_Buffer,
    format: *mut vImage_CGImageFormat,
    background: *const CGFloat,
    image: CGImageRef,
    heap: vimage_heap,
) -> Result<isize> {
    required("buf", buf)?;
    let (mut wanted, image) = (
        vImage_CGImageFormat::read("format", format)?,
        object::get(required("image", image)?).ok_or_else(not_an_image)?,
    );
    let (own, space) =
        (image.description, image.space.as_ref().map_or(vimage_CGColorSpaceCreateDeviceGray(), Held::pointer));
    let is_blank =
        [wanted.bitsPerComponent, wanted.bitsPerPixel, wanted.bitmapInfo] == [0; 3] && wanted.colorSpace.is_null();
    if is_blank {
        // Only 16Q12's decode array outlives the image.
        let (like, decode) = if own.decode == Decode::Q12 {
            (own, Q12_DECODE.as_ptr())
        } else {
            (without_decode(own), std::ptr::null())
        };
        (wanted.bitsPerComponent, wanted.bitsPerPixel, wanted.bitmapInfo) =
            (like.component_bits, like.pixel_bits, like.bitmap_info);
        (wanted.colorSpace, wanted.decode, wanted.renderingIntent) = (space, decode, image.intent);
    }
    let source =
        Side::of_graphics(own.format()?, Held::retaining(space).ok_or_else(not_an_image)?, intent(image.intent)?);
    let converter = vImageConverter::new(call, source, side_of(&wanted)?, Background::InDestination(background))?;
    heap.init(call, buf, (image.buffer.width, image.buffer.height), &converter, &[image.buffer])?;
    if is_blank {
        object::retain(space);
        format.write_unaligned(wanted);
    }
    Ok(0)
}

/// A format with no decode array that holds the same values. It has floats if those may be outside 0 to 1.
fn without_decode(description: Description) -> Description {
    let plain = Description { decode: Decode::None, ..description };
    let needs_floats = match description.decode {
        Decode::Ends(pairs) if plain.bitmap_info & FLOAT == 0 && !plain.is_indexed => {
            !pairs.as_flattened().iter().all(|end| (0.0..=1.0).contains(end))
        }
        decode => decode == Decode::Q12,
    };
    let (pixel_bits, bitmap_info) = (32 * plain.components() as u32, plain.alpha_info() | FLOAT | LITTLE_32);
    if needs_floats { Description { component_bits: 32, pixel_bits, bitmap_info, ..plain } } else { plain }
}

unsafe fn create_image(
    call: &Call,
    buf: *const vImage_Buffer,
    format: *const vImage_CGImageFormat,
    release: impl FnOnce(*mut c_void) + 'static,
) -> Result<CGImageRef> {
    let (given, format) = (required("buf", buf)?.read_unaligned(), vImage_CGImageFormat::read("format", format)?);
    let (source, (own, space)) = (side_of(&format)?, format.describe()?);
    let (pixels, description) = (grouped("buf", buf, source.format.planes[0].grouping())?.bytes, without_decode(own));
    Fault::Parameter.unless(!pixels.is_empty(), "buf", pixels.size(), "an image must have pixels")?;
    let (image, provider) = (Room::new()?, Room::new()?);
    let (buffer, bytes) = if call.has(kvImageNoAllocate) {
        Fault::ImageFormat.unless(
            own == description,
            "decode",
            format.decode.addr(),
            "must be null if the pixels are not copied",
        )?;
        let rowBytes = if given.height == 1 { given.rowBytes.max(pixels.width()) } else { given.rowBytes };
        Fault::RowBytes.unless(
            rowBytes as isize > 0,
            "rowBytes",
            rowBytes as isize,
            "must be positive if the pixels are not copied",
        )?;
        // The last row's padding may not be there.
        let len = rowBytes * (given.height - 1) + pixels.width();
        (vImage_Buffer { rowBytes, ..given }, Bytes::new(given.data.cast(), len, move || release(given.data))?)
    } else {
        let dest = Side::of_graphics(description.format()?, space.clone(), None);
        let (converter, copy) = (
            vImageConverter::new(call, source, dest, Background::InDestination(std::ptr::null()))?,
            described(given.width, given.height, description.pixel_bits)?,
        );
        let bytes = Bytes::zeroed(copy.rowBytes * copy.height)?;
        let copy = vImage_Buffer { data: bytes.start.cast(), ..copy };
        converter.convert(call, buf, &copy).map(|()| (copy, bytes))?
    };
    let padding = buffer.rowBytes.saturating_mul(buffer.height) - bytes.len;
    let provider = provider.fill(CGDataProvider(bytes, padding));
    Ok(image
        .fill(CGImage {
            buffer,
            description,
            decode: None,
            space: Some(space),
            intent: format.renderingIntent,
            provider,
        })
        .into_pointer())
}

/// Allocates `buf` as `vImageBuffer_Init` does, and converts the image into it. With `kvImageNoAllocate`, the caller's
/// `buf->data` and `buf->rowBytes` are used instead. If `format` is all zeros, it is filled in with the image's own
/// format, and the caller must release its `colorSpace`. A failure sets `buf->data` to null, except with
/// `kvImageNoAllocate`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageBuffer_InitWithCGImage(
    buf: *mut vImage_Buffer,
    format: *mut vImage_CGImageFormat,
    backgroundColor: *const CGFloat,
    image: CGImageRef,
    flags: vImage_Flags,
) -> vImage_Error {
    forget_data(buf, flags);
    INIT.answer(flags, |call| init_with_image(call, buf, format, backgroundColor, image, vimage_heap::default()))
}

/// Makes an image from a copy of the pixels. The copy holds the values after `format->decode` is applied, so the image
/// has no decode array. Integer samples become floats if those values may be outside 0 to 1.
///
/// With `kvImageNoAllocate`, the image uses `buf->data` itself, and `format->decode` must be null. The image's last
/// release then passes that pointer to `callback`, or to `free` if `callback` is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCreateCGImageFromBuffer(
    buf: *const vImage_Buffer,
    format: *const vImage_CGImageFormat,
    callback: Option<unsafe extern "C" fn(userData: *mut c_void, buf_data: *mut c_void)>,
    userData: *mut c_void,
    flags: vImage_Flags,
    error: *mut vImage_Error,
) -> CGImageRef {
    INIT.also(kvImageHighQualityResampling as u32).create(flags, error, |call| {
        create_image(call, buf, format, move |data| {
            callback.map_or_else(|| libc::free(data), |callback| callback(userData, data))
        })
    })
}

/// `vImageBuffer_InitWithCGImage`, allocating from `heap`. On Windows the header calls this function with the program's
/// own heap, so that the program can free the pixels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_init_with_image(
    buf: *mut vImage_Buffer,
    format: *mut vImage_CGImageFormat,
    backgroundColor: *const CGFloat,
    image: CGImageRef,
    flags: vImage_Flags,
    heap: vimage_heap,
) -> vImage_Error {
    forget_data(buf, flags);
    INIT.answer(flags, |call| init_with_image(call, buf, format, backgroundColor, image, heap))
}
