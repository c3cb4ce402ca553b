//! Converters to and from video formats, and between buffers and pixel buffers.

use super::create::{Background, vImageConverter, vImageConverterRef};
use super::image_format::vImage_CGImageFormat;
use super::images::vimage_heap;
use super::side::Side;
use super::video_format::{state, vImageCVImageFormatRef};
use super::video_state::State;
use crate::converter::format::Format;
use crate::converter::format::video::VideoFormat;
use crate::engine::error::{Error, Fault, Result, Value};
use crate::ffi::call::*;
use crate::ffi::companions::graphics::*;
use crate::ffi::companions::object;
use crate::ffi::companions::video::{__CVBuffer, CVPixelBufferRef};
use crate::ffi::constants::vimage_flag::kvImageNoAllocate;
use crate::ffi::types::*;

const ALIAS: Rules = STRICT.without_size_query().also(kvImageNoAllocate as u32);

fn unusable(name: &'static str) -> Error {
    Fault::VideoFormat.error(
        name,
        Value::Null,
        "must be a complete video format with colours, that fits the pixel buffer",
    )
}

unsafe fn video_side(name: &'static str, format: vImageCVImageFormatRef) -> Result<Side> {
    state(required(name, format)?).ok_or_else(|| unusable(name))?.side()
}

/// With the code that these functions have for null.
unsafe fn graphics_side(format: *const vImage_CGImageFormat) -> Result<Side> {
    Fault::ImageFormat.unless(!format.is_null(), "the buffer's format", Value::Null, "must not be null")?;
    format.read_unaligned().side()
}

unsafe fn pixel_buffer<'a>(buffer: CVPixelBufferRef) -> Result<&'a __CVBuffer> {
    object::get(buffer).ok_or_else(|| Fault::ImageObject.error("cvPixelBuffer", Value::Null, "must be a pixel buffer"))
}

/// Whether its planes have the sizes that `format` needs. The channels in them may be others.
fn has_planes_of(buffer: &__CVBuffer, format: &Format) -> bool {
    let shape = |format: &Format, index: usize| {
        format.planes.get(index).map(|plane| (plane.grouping().row_bytes(49), format.plane_size(plane, (2, 2))))
    };
    VideoFormat::of_code(buffer.code)
        .is_some_and(|own| (0..3).all(|index| shape(&own.format, index) == shape(format, index)))
}

/// `format`, or if that is null the buffer's own.
unsafe fn side_of_buffer(buffer: CVPixelBufferRef, format: vImageCVImageFormatRef) -> Result<Side> {
    let side = if format.is_null() {
        State::of_buffer(buffer)?.ok_or_else(|| unusable("cvImageFormat"))?.side()
    } else {
        video_side("cvImageFormat", format)
    }?;
    if has_planes_of(pixel_buffer(buffer)?, &side.format) { Ok(side) } else { Err(unusable("cvImageFormat")) }
}

unsafe fn init_with_pixel_buffer(
    call: &Call,
    buffer: *mut vImage_Buffer,
    wanted: *const vImage_CGImageFormat,
    source: CVPixelBufferRef,
    format: vImageCVImageFormatRef,
    background: *const CGFloat,
    heap: vimage_heap,
) -> Result {
    Fault::Parameter.unless(!buffer.is_null(), "buffer", Value::Null, "must not be null")?;
    let (pixels, dest) = (pixel_buffer(source)?, graphics_side(wanted)?);
    let converter =
        vImageConverter::new(call, side_of_buffer(source, format)?, dest, Background::InDestination(background))?;
    heap.init(call, buffer, pixels.size, &converter, &pixels.planes)
}

/// Describes the planes of a pixel buffer that has the converter's source format, or its destination's.
unsafe fn alias(
    call: &Call,
    buffers: *mut vImage_Buffer,
    converter: vImageConverterRef,
    pixels: CVPixelBufferRef,
    is_dest: bool,
) -> Result<isize> {
    required("buffers", buffers)?;
    let (converter, pixels) =
        (&vImageConverter::of(converter)?.converter, pixel_buffer(required("pixelBuffer", pixels)?.cast_mut())?);
    Fault::Parameter.unless(call.has(kvImageNoAllocate), "flags", call.flags(), "must have kvImageNoAllocate")?;
    let (format, (width, height)) = (if is_dest { &converter.dest } else { &converter.source }, pixels.size);
    has_planes_of(pixels, format).then_some(()).ok_or_else(|| unusable("converter"))?;
    for (index, (plane, layout)) in pixels.planes.iter().zip(&format.planes).enumerate() {
        // The luma's size would claim the chroma of an odd edge.
        let is_whole = (plane.width, plane.height) == format.plane_size(layout, pixels.size);
        buffers.add(index).write_unaligned(if is_whole { vImage_Buffer { width, height, ..*plane } } else { *plane });
    }
    Ok(0)
}

/// As `vImageConverter_CreateWithCGImageFormat`, to a video format. The video format must have a colour space; YpCbCr
/// also needs a matrix, and subsampled chroma a siting. `backgroundColor` is in sRGB. A subsampled chroma sample is the
/// mean of the pixels around its position.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConverter_CreateForCGToCVImageFormat(
    srcFormat: *const vImage_CGImageFormat,
    destFormat: vImageCVImageFormatRef,
    backgroundColor: *const CGFloat,
    flags: vImage_Flags,
    error: *mut vImage_Error,
) -> vImageConverterRef {
    LENIENT.create(flags, error, |call| {
        let (source, dest) =
            (vImage_CGImageFormat::read("srcFormat", srcFormat)?.side()?, video_side("destFormat", destFormat)?);
        object::create(|| vImageConverter::new(call, source, dest, Background::InSrgb(backgroundColor)))
    })
}

/// As `vImageConverter_CreateForCGToCVImageFormat`, from a video format. Here too, `backgroundColor` is in sRGB.
/// Subsampled chroma is interpolated linearly, except for centred chroma without `kvImageHighQualityResampling`: each
/// pixel then takes the nearest chroma sample.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConverter_CreateForCVToCGImageFormat(
    srcFormat: vImageCVImageFormatRef,
    destFormat: *const vImage_CGImageFormat,
    backgroundColor: *const CGFloat,
    flags: vImage_Flags,
    error: *mut vImage_Error,
) -> vImageConverterRef {
    LENIENT.create(flags, error, |call| {
        let (source, dest) =
            (video_side("srcFormat", srcFormat)?, vImage_CGImageFormat::read("destFormat", destFormat)?.side()?);
        object::create(|| vImageConverter::new(call, source, dest, Background::InSrgb(backgroundColor)))
    })
}

/// As `vImageBuffer_InitWithCGImage`, from a pixel buffer. Here `desiredFormat` is never filled in, so it must not be
/// all zeros, and a failure leaves `buffer` unchanged. If `cvImageFormat` is null, the format is that of
/// `vImageCVImageFormat_CreateWithCVPixelBuffer`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageBuffer_InitWithCVPixelBuffer(
    buffer: *mut vImage_Buffer,
    desiredFormat: *mut vImage_CGImageFormat,
    cvPixelBuffer: CVPixelBufferRef,
    cvImageFormat: vImageCVImageFormatRef,
    backgroundColor: *const CGFloat,
    flags: vImage_Flags,
) -> vImage_Error {
    let heap = vimage_heap::default();
    LENIENT.run(flags, |call| {
        init_with_pixel_buffer(call, buffer, desiredFormat, cvPixelBuffer, cvImageFormat, backgroundColor, heap)
    })
}

/// `vImageBuffer_InitWithCVPixelBuffer`, allocating from `heap`. On Windows the header calls this function with the
/// program's own heap, so that the program can free the pixels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_init_with_pixel_buffer(
    buffer: *mut vImage_Buffer,
    desiredFormat: *mut vImage_CGImageFormat,
    cvPixelBuffer: CVPixelBufferRef,
    cvImageFormat: vImageCVImageFormatRef,
    backgroundColor: *const CGFloat,
    flags: vImage_Flags,
    heap: vimage_heap,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        init_with_pixel_buffer(call, buffer, desiredFormat, cvPixelBuffer, cvImageFormat, backgroundColor, heap)
    })
}

/// Converts `buffer` into a pixel buffer of the same size, and adds no attachments. `backgroundColor` is red, green and
/// blue in the pixel buffer's colour space; a grey pixel buffer takes their luminance.
///
/// If `cvImageFormat` is null, the pixel buffer's attachments must describe it. With no attachments, the error is
/// `kvImageInvalidCVImageFormat`. With too few, the error is the `kvImageCVImageFormat_` code for what is missing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageBuffer_CopyToCVPixelBuffer(
    buffer: *const vImage_Buffer,
    bufferFormat: *const vImage_CGImageFormat,
    cvPixelBuffer: CVPixelBufferRef,
    cvImageFormat: vImageCVImageFormatRef,
    backgroundColor: *const CGFloat,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let (given, pixels) = (
            required("buffer", buffer)?.read_unaligned(),
            pixel_buffer(required("cvPixelBuffer", cvPixelBuffer)?.cast_mut())?,
        );
        let source = graphics_side(bufferFormat)?;
        let is_untagged = cvImageFormat.is_null() && pixels.attachments.is_empty();
        let dest = side_of_buffer(cvPixelBuffer, cvImageFormat)
            .map_err(|error| if is_untagged { unusable("cvImageFormat") } else { error })?;
        let size = Value::Size { width: given.width, height: given.height };
        Fault::SizeMismatch.unless(
            (given.width, given.height) == pixels.size,
            "buffer",
            size,
            "must be the size of the pixel buffer",
        )?;
        vImageConverter::new(call, source, dest, Background::RgbOfDestination(backgroundColor))?.convert(
            call,
            buffer,
            pixels.planes.as_ptr(),
        )
    })
}

/// Points `buffers` at the planes of a pixel buffer, for use as the `dests` of `vImageConvert_AnyToAny`. `flags` must
/// have `kvImageNoAllocate`. As on a Mac, a chroma plane's buffer gets the luma's width and height. The exception is a
/// chroma plane whose size was rounded down in `CVPixelBufferCreateWithPlanarBytes`, such as 2 columns for an image 5
/// pixels wide: its buffer gets the plane's own size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageBuffer_InitForCopyToCVPixelBuffer(
    buffers: *mut vImage_Buffer,
    converter: vImageConverterRef,
    pixelBuffer: CVPixelBufferRef,
    flags: vImage_Flags,
) -> vImage_Error {
    ALIAS.answer(flags, |call| alias(call, buffers, converter, pixelBuffer, true))
}

/// As `vImageBuffer_InitForCopyToCVPixelBuffer`, for use as the `srcs` of `vImageConvert_AnyToAny`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageBuffer_InitForCopyFromCVPixelBuffer(
    buffers: *mut vImage_Buffer,
    converter: vImageConverterRef,
    pixelBuffer: CVPixelBufferRef,
    flags: vImage_Flags,
) -> vImage_Error {
    ALIAS.answer(flags, |call| alias(call, buffers, converter, pixelBuffer, false))
}
