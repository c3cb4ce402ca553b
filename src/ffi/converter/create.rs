//! Making converters, and asking about them.

use super::constants::*;
use super::image_format::vImage_CGImageFormat;
use super::side::Side;
use crate::converter::colour::space::{Intent, Space};
use crate::converter::format::SampleType;
use crate::converter::indexed::plain_format;
use crate::converter::{Converter, convert_colour, grey_of};
use crate::engine::error::{Fault, Result, Value};
use crate::engine::memory::Few;
use crate::ffi::call::*;
use crate::ffi::companions::foundation::CFTypeRef;
use crate::ffi::companions::graphics::*;
use crate::ffi::companions::object::{self, Class, Held, Kind};
use crate::ffi::constants::vimage_flag::{kvImageDoNotTile, kvImageHDRContent, kvImageHighQualityResampling};
use crate::ffi::types::*;
use std::ffi::c_ulong;

/// A plan for one conversion. A converter never changes, so threads may share it. Release it with
/// `vImageConverter_Release` or `CFRelease`.
pub type vImageConverterRef = *mut vImageConverter;

pub struct vImageConverter {
    pub(super) converter: Converter,
    pub(super) never_tiles: bool,
    /// Of the sources, and of the destinations.
    orders: [[vImageBufferTypeCode; 4]; 2],
    /// Callers rely on a converter to keep its formats' spaces alive.
    spaces: Few<Held<CGColorSpace>, 4>,
}

impl Class for vImageConverter {
    const KIND: Kind = Kind::Converter;
}

/// Apple tells callers to flag HDR content for colour conversions.
pub(super) const CONVERT: Rules = STRICT.also(kvImageHDRContent as u32);
const CREATE: Rules = CONVERT.without_size_query();

/// A background colour, which may be null, and the space that it is in.
#[derive(Clone, Copy)]
pub(super) enum Background {
    InDestination(*const CGFloat),
    InSrgb(*const CGFloat),
    /// Red, green and blue, in the destination's space, or if that is grey with its curve and sRGB's primaries.
    RgbOfDestination(*const CGFloat),
}

impl Background {
    unsafe fn colour(self, dest: &Space, intent: Intent) -> Result<[f32; 4]> {
        let read = |colour: *const CGFloat, channels: usize| {
            std::array::from_fn(|channel| {
                if channel < channels && !colour.is_null() { colour.add(channel).read_unaligned() as f32 } else { 0.0 }
            })
        };
        match self {
            Self::RgbOfDestination(colour) if dest.channels() == 1 => grey_of(read(colour, 3), dest, intent),
            Self::InDestination(colour) | Self::RgbOfDestination(colour) => Ok(read(colour, dest.channels())),
            Self::InSrgb(colour) => {
                let srgb = object::get(srgb()).expect("a colour space");
                convert_colour(&srgb.steps_to(dest, intent)?, read(colour, 3))
            }
        }
    }
}

impl vImageConverter {
    pub(super) unsafe fn new(call: &Call, mut source: Side, mut dest: Side, background: Background) -> Result<Self> {
        for side in [&mut source, &mut dest].into_iter().filter(|side| side.space.is_narrow) {
            side.format.narrow();
        }
        if dest.space.palette.is_some() {
            let is_copy = source.space.equals(&dest.space) && source.format.planes == dest.format.planes;
            Fault::ImageFormat.unless(
                is_copy,
                "the destination's colorSpace",
                0,
                "may be indexed only if the source has the same format",
            )?;
        }
        let palette = source.space.palette.as_ref().filter(|_| dest.space.palette.is_none());
        let (from, intent) = (
            palette.map_or(&source.space, |palette| &palette.base),
            dest.intent.or(source.intent).unwrap_or(Intent::Perceptual),
        );
        let has_colours = source.format.colours > 0 && dest.format.colours > 0;
        let steps = if has_colours { from.steps_to(&dest.space, intent)? } else { Vec::new() };
        let converter = match palette {
            Some(palette) => {
                let mut base = plain_format(SampleType::U8, from.channels());
                if from.is_narrow {
                    base.narrow();
                }
                Converter::of_indices(source.format, &palette.bytes, base, dest.format, steps)
            }
            None => {
                let background = || background.colour(&dest.space, intent);
                Converter::new(source.format, dest.format, steps, background, call.has(kvImageHighQualityResampling))
            }
        }?;
        let (orders, spaces) = ([source.order, dest.order], [source.space, dest.space].into_iter().collect());
        Ok(Self { converter, never_tiles: call.has(kvImageDoNotTile), orders, spaces })
    }

    pub(super) unsafe fn of<'a>(converter: vImageConverterRef) -> Result<&'a Self> {
        object::get(required("converter", converter)?)
            .ok_or_else(|| Fault::Parameter.error("converter", Value::Null, "must be a converter"))
    }
}

/// `change` may give the formats other colour spaces.
unsafe fn between_images(
    call: &Call,
    [source, dest]: [*const vImage_CGImageFormat; 2],
    background: *const CGFloat,
    change: impl FnOnce(&mut [vImage_CGImageFormat; 2]) -> Result,
) -> Result<vImageConverterRef> {
    let mut formats =
        [vImage_CGImageFormat::read("srcFormat", source)?, vImage_CGImageFormat::read("destFormat", dest)?];
    let given = formats.map(|format| Held::retaining(format.colorSpace));
    formats.iter().try_for_each(|format| format.check_version_and_bits(Fault::Parameter))?;
    change(&mut formats)?;
    let mut converter =
        vImageConverter::new(call, formats[0].side()?, formats[1].side()?, Background::InDestination(background))?;
    converter.spaces.extend(given.into_iter().flatten());
    object::create(|| Ok(converter))
}

/// Makes a converter between two formats. On failure the result is null, and the error code is written to `*error`
/// unless `error` is null. The converter retains both colour spaces.
///
/// If the source has alpha and the destination has none, the converted colours are put over `backgroundColor`. That
/// array has a value for each of the destination's colours, and null means zeros. A skipped channel, such as the X of
/// XRGB, is written as opaque alpha. Integer results saturate, and floats are not clamped.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConverter_CreateWithCGImageFormat(
    srcFormat: *const vImage_CGImageFormat,
    destFormat: *const vImage_CGImageFormat,
    backgroundColor: *const CGFloat,
    flags: vImage_Flags,
    error: *mut vImage_Error,
) -> vImageConverterRef {
    CREATE.create(flags, error, |call| between_images(call, [srcFormat, destFormat], backgroundColor, |_| Ok(())))
}

/// With a null `codeFragment`, this is `vImageConverter_CreateWithCGImageFormat` as if `destFormat` had the source's
/// colour space. Both formats must then have the same number of colour channels. Any other `codeFragment` gives
/// `kvImageColorSyncIsAbsent`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConverter_CreateWithColorSyncCodeFragment(
    codeFragment: CFTypeRef,
    srcFormat: *const vImage_CGImageFormat,
    destFormat: *const vImage_CGImageFormat,
    backgroundColor: *const CGFloat,
    flags: vImage_Flags,
    error: *mut vImage_Error,
) -> vImageConverterRef {
    CREATE.create(flags, error, |call| {
        between_images(call, [srcFormat, destFormat], backgroundColor, |[source, dest]| {
            Fault::NoColorSync.unless(codeFragment.is_null(), "codeFragment", codeFragment.addr(), "must be null")?;
            let colours = dest.describe()?.0.colours;
            Fault::ImageFormat.unless(
                source.describe()?.0.colours == colours,
                "destFormat's colours",
                colours,
                "must be as many as the source's",
            )?;
            dest.colorSpace = source.colorSpace;
            Ok(())
        })
    })
}

/// `vImageConverter_CreateWithCGImageFormat`, with the two colour spaces of `colorConversionInfoRef` in place of those
/// in `sFormat` and `dFormat`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConverter_CreateWithCGColorConversionInfo(
    colorConversionInfoRef: CGColorConversionInfoRef,
    sFormat: *const vImage_CGImageFormat,
    dFormat: *const vImage_CGImageFormat,
    bg: *const CGFloat,
    flags: vImage_Flags,
    error: *mut vImage_Error,
) -> vImageConverterRef {
    CREATE.create(flags, error, |call| {
        between_images(call, [sFormat, dFormat], bg, |formats| {
            let info = object::get(required("colorConversionInfoRef", colorConversionInfoRef)?);
            let info = info.ok_or_else(|| {
                Fault::ImageFormat.error("colorConversionInfoRef", Value::Null, "must be conversion info")
            })?;
            formats.iter_mut().zip(&info.0).for_each(|(format, space)| format.colorSpace = space.pointer());
            Ok(())
        })
    })
}

/// Adds one to the converter's reference count. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConverter_Retain(converter: vImageConverterRef) {
    object::retain(converter);
}

/// Takes one from the converter's reference count, and at 0 destroys the converter. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConverter_Release(converter: vImageConverterRef) {
    object::release(converter);
}

/// The number of buffers that `vImageConvert_AnyToAny` reads from `srcs`, or 0 for a null converter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConverter_GetNumberOfSourceBuffers(converter: vImageConverterRef) -> c_ulong {
    object::get(converter).map_or(0, |converter| converter.converter.source.planes.len() as c_ulong)
}

/// A code for the contents of each source buffer, and then 0. The list is valid while the converter is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConverter_GetSourceBufferOrder(
    converter: vImageConverterRef,
) -> *const vImageBufferTypeCode {
    object::get(converter).map_or(std::ptr::null(), |converter| converter.orders[0].as_ptr())
}

/// The number of buffers that `vImageConvert_AnyToAny` reads from `dests`, or 0 for a null converter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConverter_GetNumberOfDestinationBuffers(converter: vImageConverterRef) -> c_ulong {
    object::get(converter).map_or(0, |converter| converter.converter.dest.planes.len() as c_ulong)
}

/// A code for the contents of each destination buffer, and then 0. The list is valid while the converter is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConverter_GetDestinationBufferOrder(
    converter: vImageConverterRef,
) -> *const vImageBufferTypeCode {
    object::get(converter).map_or(std::ptr::null(), |converter| converter.orders[1].as_ptr())
}
