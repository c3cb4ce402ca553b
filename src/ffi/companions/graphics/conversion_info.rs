//! A source's and a destination's colour space, as one object.

use super::super::object::{self, Class, Held, Kind};
use super::spaces::{CGColorSpace, CGColorSpaceRef};

pub type CGColorConversionInfoRef = *const CGColorConversionInfo;

pub struct CGColorConversionInfo(pub(in crate::ffi) [Held<CGColorSpace>; 2]);

impl Class for CGColorConversionInfo {
    const KIND: Kind = Kind::ConversionInfo;
}

/// A pair of spaces, for `vImageConverter_CreateWithCGColorConversionInfo`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorConversionInfoCreate(
    src: CGColorSpaceRef,
    dst: CGColorSpaceRef,
) -> CGColorConversionInfoRef {
    object::create_or_null(|| Some(CGColorConversionInfo([Held::retaining(src)?, Held::retaining(dst)?])))
}
