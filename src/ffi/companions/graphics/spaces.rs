//! Colour spaces.

use super::super::foundation::{__CFData, CFDataRef, CFTypeRef, data_with_copy};
use super::super::object::{self, Class, Held, Kind};
use super::constants::*;
use crate::converter::colour::space::Space;
use crate::engine::error::Result;
use crate::ffi::call::LENIENT;
use crate::simd::Input;
use std::ptr::null;

pub type CGColorSpaceRef = *mut CGColorSpace;
pub type CGColorConversionInfoRef = *const CGColorConversionInfo;

pub struct CGColorSpace(pub(in crate::ffi) Space);
pub struct CGColorConversionInfo(pub(in crate::ffi) [Held<CGColorSpace>; 2]);

impl Class for CGColorSpace {
    const KIND: Kind = Kind::ColourSpace;

    fn equals(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Class for CGColorConversionInfo {
    const KIND: Kind = Kind::ConversionInfo;
}

/// None unless `data` has a profile that some conversion could use.
pub(in crate::ffi) unsafe fn space_of_profile(data: CFTypeRef) -> Result<Option<Space>> {
    let Some(data) = object::get(data.cast::<__CFData>()) else { return Ok(None) };
    let mut space = Ok(None);
    // The guard keeps a panic of the parser from the caller.
    LENIENT.answer(0, |_| {
        space = Space::from_profile(data.0.as_slice());
        Ok(0)
    });
    space
}

/// From a `CFDataRef` with a grey, RGB or CMYK profile of version 2 or 4. The result is null if it has over
/// 32 MiB or 1,024 tags, or no conversion could use it. A damaged part is refused only by the converters that need
/// that part, and so is a curve of over 65,536 entries or a grid of over 10 million.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorSpaceCreateWithICCData(data: CFTypeRef) -> CGColorSpaceRef {
    object::create_or_null(|| space_of_profile(data).ok()?.map(CGColorSpace))
}

/// The same as `CGColorSpaceCreateWithICCData`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorSpaceCreateWithICCProfile(data: CFDataRef) -> CGColorSpaceRef {
    vimage_CGColorSpaceCreateWithICCData(data.cast())
}

/// The profile that the space was made from, or else one of version 4. No profile says that a space is extended.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorSpaceCopyICCData(space: CGColorSpaceRef) -> CFDataRef {
    object::get(space)
        .and_then(|space| space.0.to_profile())
        .map_or(null(), |profile| data_with_copy(Input::of(&profile), 0))
}

/// The same as `CGColorSpaceCopyICCData`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorSpaceCopyICCProfile(space: CGColorSpaceRef) -> CFDataRef {
    vimage_CGColorSpaceCopyICCData(space)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorSpaceRetain(space: CGColorSpaceRef) -> CGColorSpaceRef {
    object::retain(space)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorSpaceRelease(space: CGColorSpaceRef) {
    object::release(space);
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorSpaceGetModel(space: CGColorSpaceRef) -> CGColorSpaceModel {
    match vimage_CGColorSpaceGetNumberOfComponents(space) {
        1 => kCGColorSpaceModelMonochrome,
        3 => kCGColorSpaceModelRGB,
        4 => kCGColorSpaceModelCMYK,
        _ => kCGColorSpaceModelUnknown,
    }
}

/// Alpha is not counted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorSpaceGetNumberOfComponents(space: CGColorSpaceRef) -> usize {
    object::get(space).map_or(0, |space| space.0.channels)
}

/// A pair of spaces, for `vImageConverter_CreateWithCGColorConversionInfo`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorConversionInfoCreate(
    src: CGColorSpaceRef,
    dst: CGColorSpaceRef,
) -> CGColorConversionInfoRef {
    object::create_or_null(|| Some(CGColorConversionInfo([Held::retaining(src)?, Held::retaining(dst)?])))
}
