//! The filters that shears use.

use crate::engine::error::{Fault, Result, Value};
use crate::engine::memory::out_of_memory;
use crate::families::geometry::lanczos::Filter;
use crate::families::geometry::warp::phases::{Phases, Shape};
use crate::ffi::call::*;
use crate::ffi::constants::vimage_flag::kvImageHighQualityResampling;
use crate::ffi::types::*;
use crate::simd::Output;
use std::ffi::{c_ulong, c_void};

/// A filter for shears, at any alignment. It never changes, so threads may share it.
pub type ResamplingFilter = *mut c_void;

pub(super) fn lanczos(call: &Call) -> Filter {
    if call.has(kvImageHighQualityResampling) { Filter::Lanczos5 } else { Filter::Lanczos3 }
}

unsafe fn shape_of(filter: ResamplingFilter) -> Result<Shape> {
    Fault::Parameter.unless(!filter.is_null(), "filter", Value::Null, "must not be null")?;
    Shape::from_bytes(array("filter", filter.cast::<u8>())?)
}

pub(super) unsafe fn phases_of(filter: ResamplingFilter) -> Result<Phases> {
    let shape = shape_of(filter)?;
    Phases::load(shape, elements("filter", filter.cast::<u8>(), shape.stored_bytes())?)
}

unsafe fn store(phases: &Phases, filter: ResamplingFilter) {
    phases.store(Output::new(filter.cast(), phases.shape.stored_bytes(), false));
}

/// A Lanczos-3 filter, or Lanczos-5 for `kvImageHighQualityResampling`. A `scale` of 2 doubles the
/// image, and a negative one flips it. The result is null if `scale` is 0, not finite, or so small that
/// the filter would have over 2^23 taps, or if there is no memory.
#[unsafe(no_mangle)]
pub extern "C" fn vImageNewResamplingFilter(scale: f32, flags: vImage_Flags) -> ResamplingFilter {
    let mut filter = std::ptr::null_mut();
    LENIENT.answer(flags, |call| {
        let phases = Phases::lanczos(lanczos(call), scale.into())?;
        // SAFETY: the memory is of the size that is written.
        unsafe {
            filter = libc::malloc(phases.shape.stored_bytes());
            (!filter.is_null())
                .then(|| store(&phases, filter))
                .ok_or_else(|| out_of_memory(phases.shape.stored_bytes()))?;
        }
        Ok(0)
    });
    filter
}

/// Frees a filter from `vImageNewResamplingFilter`. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageDestroyResamplingFilter(filter: ResamplingFilter) {
    libc::free(filter);
}

/// Writes a filter into `vImageGetResamplingFilterSize` bytes of the caller's memory.
///
/// Before this function returns, it calls `kernelFunc` once for each fraction of a pixel at which the filter can be
/// placed. `kernelFunc` gets the positions of the filter's taps, from about `-kernelWidth` to `kernelWidth`, and writes
/// their weights. The weights are used as they are, without being scaled to add up to 1. For integer pixels, a weight
/// is limited to just under 2. A null `kernelFunc` gives the filter of `vImageNewResamplingFilter`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageNewResamplingFilterForFunctionUsingBuffer(
    filter: ResamplingFilter,
    scale: f32,
    kernelFunc: Option<
        unsafe extern "C" fn(xArray: *const f32, yArray: *mut f32, count: c_ulong, userData: *mut c_void),
    >,
    kernelWidth: f32,
    userData: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.answer(flags, |call| {
        required("filter", filter)?;
        let phases = match kernelFunc {
            None => Phases::lanczos(lanczos(call), scale.into())?,
            Some(kernel) => Phases::of_kernel(Shape::new(scale.into(), kernelWidth.into())?, |places, weights| {
                kernel(places.as_ptr(), weights.as_mut_ptr(), places.len() as c_ulong, userData);
            })?,
        };
        store(&phases, filter);
        Ok(0)
    })
}

/// The number of bytes that `vImageNewResamplingFilterForFunctionUsingBuffer` writes for these arguments. For arguments
/// that it would refuse, the result is a small size above 0.
#[unsafe(no_mangle)]
pub extern "C" fn vImageGetResamplingFilterSize(
    scale: f32,
    kernelFunc: Option<
        unsafe extern "C" fn(xArray: *const f32, yArray: *mut f32, count: c_ulong, userData: *mut c_void),
    >,
    kernelWidth: f32,
    flags: vImage_Flags,
) -> usize {
    let size = LENIENT.answer(flags, |call| {
        let half_width = if kernelFunc.is_some() { kernelWidth.into() } else { lanczos(call).lobes() };
        Ok(Shape::new(scale.into(), half_width)?.stored_bytes() as isize)
    });
    usize::try_from(size).unwrap_or(size_of::<Shape>())
}

/// How many source pixels the filter reaches to either side, rounded down. The result is 0 for a null filter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageGetResamplingFilterExtent(
    filter: ResamplingFilter,
    flags: vImage_Flags,
) -> vImagePixelCount {
    LENIENT.answer(flags, |_| Ok(shape_of(filter)?.extent() as isize)).try_into().unwrap_or(0)
}
