//! Colour spaces whose pixels are indices into a palette.

use super::super::object::{self, Class, Held};
use super::spaces::{CGColorSpace, CGColorSpaceRef};
use crate::converter::colour::space::Space;
use crate::engine::memory;
use std::ptr::null_mut;

pub(in crate::ffi) struct Palette {
    pub base: Held<CGColorSpace>,
    /// From 1 to 256 colours, with a byte for each of the base's channels.
    pub bytes: Vec<u8>,
}

impl PartialEq for Palette {
    fn eq(&self, other: &Self) -> bool {
        self.bytes == other.bytes && self.base.equals(&other.base)
    }
}

unsafe fn palette<'a>(space: CGColorSpaceRef) -> Option<&'a Palette> {
    object::get(space)?.palette.as_ref()
}

/// Copies a palette of `lastIndex + 1` colours, each with a byte for every channel of `baseSpace`. The result is null
/// if `lastIndex` is over 255, or `baseSpace` is itself indexed. Pixels in this space have 1, 2, 4 or 8 bits and no
/// alpha, and an index past `lastIndex` gets the last colour. A converter can read such pixels, and can write them only
/// as a copy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorSpaceCreateIndexed(
    baseSpace: CGColorSpaceRef,
    lastIndex: usize,
    colorTable: *const u8,
) -> CGColorSpaceRef {
    object::create_or_null(|| {
        let base = Held::retaining(baseSpace)
            .filter(|base| base.palette.is_none() && lastIndex <= 255 && !colorTable.is_null())?;
        let bytes = memory::copied(std::slice::from_raw_parts(colorTable, (lastIndex + 1) * base.channels())).ok()?;
        Some(CGColorSpace { colours: Space::indexed(), palette: Some(Palette { base, bytes }) })
    })
}

/// The space of an indexed space's palette, which is not retained. For any other space the result is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorSpaceGetBaseColorSpace(space: CGColorSpaceRef) -> CGColorSpaceRef {
    palette(space).map_or(null_mut(), |palette| palette.base.pointer())
}

/// The number of colours in an indexed space's palette. For any other space the result is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorSpaceGetColorTableCount(space: CGColorSpaceRef) -> usize {
    palette(space).map_or(0, |palette| palette.bytes.len() / palette.base.channels())
}

/// Copies an indexed space's palette into `table`. For any other space, nothing is written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vimage_CGColorSpaceGetColorTable(space: CGColorSpaceRef, table: *mut u8) {
    if let Some(palette) = palette(space).filter(|_| !table.is_null()) {
        table.copy_from(palette.bytes.as_ptr(), palette.bytes.len());
    }
}
