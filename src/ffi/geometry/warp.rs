//! The arguments that all warps share.

use super::resampling_filter::{ResamplingFilter, phases_of};
use crate::engine::error::Result;
use crate::engine::samples::pixel::Sample;
use crate::families::geometry::warp::shear::{Direction, Shear};
use crate::families::geometry::warp::{Edges, Format, Images};
use crate::ffi::call::*;
use crate::ffi::constants::vimage_flag::*;
use crate::ffi::types::*;
use crate::simd::Input;

pub(super) const WARP: Rules = LENIENT.with_temp_buffer();
/// The half-float shears are the only ones that refuse flags.
pub(super) const HALF_SHEAR: Rules = STRICT.also(
    kvImageBackgroundColorFill as u32
        | kvImageEdgeExtend as u32
        | kvImageHighQualityResampling as u32
        | kvImageUseFP16Accumulator as u32,
);

/// Pixels of `C` samples of type `A`. `colour` is one such pixel, or null.
pub(super) unsafe fn images<'a, A: Sample, const C: usize>(
    call: &Call,
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    colour: *const impl Sized,
) -> Result<Images<'a>> {
    of_format(call, [src, dest], Format::of::<A>(C), colour.cast())
}

unsafe fn of_format<'a>(
    call: &Call,
    [src, dest]: [*const vImage_Buffer; 2],
    format: Format,
    colour: *const u8,
) -> Result<Images<'a>> {
    let (source, dest) = (buffer!(src: format.pixel_bytes).source()?, buffer!(dest: format.pixel_bytes).dest()?);
    let background = elements("backColor", colour, format.pixel_bytes).unwrap_or(Input::of(&[0u8; 16]));
    Ok(Images {
        source,
        dest,
        format,
        edges: Edges::new(format, background, call.has(kvImageEdgeExtend)),
        tiling: call.tiling(),
    })
}

pub(super) unsafe fn shear(
    direction: Direction,
    images: Images<'_>,
    offset: (usize, usize),
    [translation, slope]: [impl Into<f64>; 2],
    filter: ResamplingFilter,
) -> Result {
    Shear { direction, translation: translation.into(), slope: slope.into() }.apply(images, offset, &phases_of(filter)?)
}
