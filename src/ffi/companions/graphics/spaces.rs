//! Colour spaces.

use super::super::foundation::{__CFData, CFDataRef, CFTypeID, CFTypeRef, data_with_copy};
use super::super::object::{self, Class, Kind};
use super::constants::*;
use super::indexed_spaces::Palette;
use crate::converter::colour::lab::Lab;
use crate::converter::colour::space::{Model, Space};
use crate::engine::error::Result;
use crate::ffi::call::LENIENT;
use crate::simd::Input;
use std::ops::Deref;
use std::ptr::null;

pub type CGColorSpaceRef = *mut CGColorSpace;

pub struct CGColorSpace {
    pub(in crate::ffi) colours: Space,
    pub(in crate::ffi) palette: Option<Palette>,
}

// SAFETY: a space never changes, and the count of a palette's base is atomic.
unsafe impl Sync for CGColorSpace {}

impl Class for CGColorSpace {
    const KIND: Kind = Kind::ColourSpace;

    fn equals(&self, other: &Self) -> bool {
        self.colours == other.colours && self.palette == other.palette
    }
}

impl CGColorSpace {
    pub(in crate::ffi) const fn new(colours: Space) -> Self {
        Self { colours, palette: None }
    }
}

impl Deref for CGColorSpace {
    type Target = Space;

    fn deref(&self) -> &Space {
        &self.colours
    }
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

/// A colour space from a `CFDataRef` that holds a grey, RGB, CMYK or Lab profile of ICC version 2 or 4. The result is
/// null if the profile has over 32 MiB or 1,024 tags, or if no conversion could use it. If only a part of the profile
/// is damaged, the space is made, and creating a converter fails only if the conversion needs that part.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorSpaceCreateWithICCData(data: CFTypeRef) -> CGColorSpaceRef {
    object::create_or_null(|| space_of_profile(data).ok()?.map(CGColorSpace::new))
}

/// The same as `CGColorSpaceCreateWithICCData`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorSpaceCreateWithICCProfile(data: CFDataRef) -> CGColorSpaceRef {
    vimage_CGColorSpaceCreateWithICCData(data.cast())
}

/// The profile that the space was made from. For a grey or RGB space that has none, the result is a new profile of
/// version 4, which cannot say that the space is extended. For any other space without a profile, the result is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorSpaceCopyICCData(space: CGColorSpaceRef) -> CFDataRef {
    object::get(space)
        .and_then(|space| space.to_profile())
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
    object::get(space).map_or(kCGColorSpaceModelUnknown, |space| match space.model {
        Model::Grey => kCGColorSpaceModelMonochrome,
        Model::Rgb => kCGColorSpaceModelRGB,
        Model::Cmyk => kCGColorSpaceModelCMYK,
        Model::Lab => kCGColorSpaceModelLab,
        Model::Indexed => kCGColorSpaceModelIndexed,
    })
}

/// The number of colour channels, without alpha. An indexed space has 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorSpaceGetNumberOfComponents(space: CGColorSpaceRef) -> usize {
    object::get(space).map_or(0, |space| space.channels())
}

#[unsafe(no_mangle)]
pub extern "C" fn vimage_CGColorSpaceGetTypeID() -> CFTypeID {
    Kind::ColourSpace.id()
}

/// CIE L*a*b*. `whitePoint` is X, Y and Z, and `blackPoint` is ignored. `range` is the least and the greatest a*, and
/// then b*; null means -100 to 100 for both. A sample's own range, such as 0 to 255 for a byte or 0 to 1 for a float,
/// spans L* from 0 to 100, and `range` for a* and b*. The result is null if the white is not positive, or a range is
/// empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorSpaceCreateLab(
    whitePoint: *const CGFloat,
    blackPoint: *const CGFloat,
    range: *const CGFloat,
) -> CGColorSpaceRef {
    object::create_or_null(|| {
        let white = (!whitePoint.is_null()).then(|| whitePoint.cast::<[f64; 3]>().read_unaligned())?;
        let [a, b] =
            if range.is_null() { [[-100.0, 100.0]; 2] } else { range.cast::<[[f64; 2]; 2]>().read_unaligned() };
        let lab = Lab { white: white.map(|part| part / white[1]), ranges: [[0.0, 100.0], a, b] };
        let is_ordered = white.iter().all(|&part| part > 0.0) && a[0] < a[1] && b[0] < b[1];
        (is_ordered && lab.steps(false).is_some()).then(|| CGColorSpace::new(Space::lab(lab)))
    })
}
