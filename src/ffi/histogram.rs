//! The exports of Histogram.h.

#![allow(unused_variables, reason = "`tempBuffer` is never used")]

use crate::engine::error::Result;
use crate::engine::memory;
use crate::families::histogram::bins::Bins;
use crate::families::histogram::count::{count_bytes, count_floats};
use crate::families::histogram::remap::{Goal, remap_bytes, remap_floats};
use crate::families::histogram::stretch::stretch_floats;
use crate::families::histogram::stretch_bytes::stretch_bytes;
use crate::ffi::call::*;
use crate::ffi::constants::vimage_flag::kvImageLeaveAlphaUnchanged;
use crate::ffi::types::*;
use std::ffi::{c_uint, c_void};

const BYTES: Rules = LENIENT.mismatch();
const FLOATS: Rules = BYTES.with_temp_buffer();

/// Something for each of four channels, but nothing for an alpha that is to be left alone.
fn by_channel<T>(call: &Call, make: impl Fn(usize) -> Result<T>) -> Result<Vec<Option<T>>> {
    memory::collect(
        (0..4).map(|channel| (channel > 0 || !call.has(kvImageLeaveAlphaUnchanged)).then(|| make(channel)).transpose()),
    )
}

unsafe fn histograms(call: &Call, list: *mut *mut usize) -> Result<Vec<Option<*const usize>>> {
    let list = required("histogram", list)?;
    by_channel(call, |channel| required("histogram", list.add(channel).read_unaligned()))
}

unsafe fn write_counts(histograms: &[Option<*const usize>], counts: &[usize]) -> Result {
    for (histogram, counts) in histograms.iter().zip(counts.chunks(counts.len() / histograms.len())) {
        if let Some(histogram) = histogram {
            // SAFETY: the exports' terms. Bytes need no alignment.
            unsafe { histogram.cast_mut().cast::<u8>().copy_from(counts.as_ptr().cast(), size_of_val(counts)) };
        }
    }
    Ok(())
}

unsafe fn matching(histogram: *const usize, bins: usize) -> Result<Goal> {
    Goal::matching(vector("desired_histogram", histogram, bins)?)
}

unsafe fn matching_each(call: &Call, list: *mut *const usize, bins: usize) -> Result<Vec<Option<Goal>>> {
    let list = required("desired_histogram", list)?;
    by_channel(call, |channel| matching(list.add(channel).read_unaligned(), bins))
}

unsafe fn ends_in_each(call: &Call, low: *const c_uint, high: *const c_uint) -> Result<Vec<Option<Goal>>> {
    let (low, high): ([u32; 4], [u32; 4]) = (array("percent_low", low)?, array("percent_high", high)?);
    // Apple checks the first channel's percentages even when it is left alone.
    Goal::ends_in(low[0], high[0])?;
    by_channel(call, |channel| Goal::ends_in(low[channel], high[channel]))
}

/// Counts how often each of the 256 values occurs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHistogramCalculation_Planar8(
    src: *const vImage_Buffer,
    histogram: *mut vImagePixelCount,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let (source, histograms) = (buffer!(src: 1).source()?, [Some(required("histogram", histogram)?)]);
        write_counts(&histograms, &count_bytes(source, call.tiling())?)
    })
}

/// Counts floats in `histogram_entries` equal bins from `minVal` to `maxVal`. Values below the range, and
/// NaN, are in the first bin; those above it are in the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHistogramCalculation_PlanarF(
    src: *const vImage_Buffer,
    histogram: *mut vImagePixelCount,
    histogram_entries: c_uint,
    minVal: Pixel_F,
    maxVal: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let bins = Bins::new(histogram_entries, minVal, maxVal)?;
        let (source, histograms) = (buffer!(src: 4).source()?, [Some(required("histogram", histogram)?)]);
        write_counts(&histograms, &count_floats(source, bins, call.tiling())?)
    })
}

/// `vImageHistogramCalculation_Planar8` on each of four channels. `kvImageLeaveAlphaUnchanged` skips the
/// first, whose histogram may then be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHistogramCalculation_ARGB8888(
    src: *const vImage_Buffer,
    histogram: *mut *mut vImagePixelCount,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let (source, histograms) = (buffer!(src: 4).source()?, histograms(call, histogram)?);
        write_counts(&histograms, &count_bytes(source, call.tiling())?)
    })
}

/// `vImageHistogramCalculation_PlanarF` on each of four channels. `kvImageLeaveAlphaUnchanged` skips the
/// first, whose histogram may then be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHistogramCalculation_ARGBFFFF(
    src: *const vImage_Buffer,
    histogram: *mut *mut vImagePixelCount,
    histogram_entries: c_uint,
    minVal: Pixel_F,
    maxVal: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let bins = Bins::new(histogram_entries, minVal, maxVal)?;
        let (source, histograms) = (buffer!(src: 16).source()?, histograms(call, histogram)?);
        write_counts(&histograms, &count_floats(source, bins, call.tiling())?)
    })
}

/// Maps each value to 255 times the share of pixels that are no brighter, rounded to nearest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageEqualization_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    BYTES.run(flags, |call| {
        let goals = [Some(Goal::Equalize)];
        remap_bytes(&pixels!(call, src: 1 => dest: 1), &goals)
    })
}

/// Maps each sample to `minVal` + (`maxVal` - `minVal`) times the share of pixels that are in the sample's bin or a
/// lower one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageEqualization_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    histogram_entries: c_uint,
    minVal: Pixel_F,
    maxVal: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    FLOATS.run(flags, |call| {
        let bins = Bins::new(histogram_entries, minVal, maxVal)?;
        let goals = [Some(Goal::Equalize)];
        remap_floats(&pixels!(call, src: 4 => dest: 4), &goals, bins)
    })
}

/// `vImageEqualization_Planar8` on each of four channels. `kvImageLeaveAlphaUnchanged` copies the first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageEqualization_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    BYTES.run(flags, |call| {
        let goals = by_channel(call, |_| Ok(Goal::Equalize))?;
        remap_bytes(&pixels!(call, src: 4 => dest: 4), &goals)
    })
}

/// `vImageEqualization_PlanarF` on each of four channels. `kvImageLeaveAlphaUnchanged` copies the first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageEqualization_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    histogram_entries: c_uint,
    minVal: Pixel_F,
    maxVal: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    FLOATS.run(flags, |call| {
        let bins = Bins::new(histogram_entries, minVal, maxVal)?;
        let goals = by_channel(call, |_| Ok(Goal::Equalize))?;
        remap_floats(&pixels!(call, src: 16 => dest: 16), &goals, bins)
    })
}

/// Changes the image so that its histogram is like `desired_histogram`, which must not be all zeros. If a share s of
/// the pixels is no brighter than some value, that value becomes the least one at which the running total of
/// `desired_histogram` reaches the share s.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHistogramSpecification_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    desired_histogram: *const vImagePixelCount,
    flags: vImage_Flags,
) -> vImage_Error {
    BYTES.run(flags, |call| {
        let goals = [Some(matching(desired_histogram, 256)?)];
        remap_bytes(&pixels!(call, src: 1 => dest: 1), &goals)
    })
}

/// `vImageHistogramSpecification_Planar8` on floats, which are counted in bins as by
/// `vImageHistogramCalculation_PlanarF`. Results are the centres of bins.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHistogramSpecification_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    desired_histogram: *const vImagePixelCount,
    histogram_entries: c_uint,
    minVal: Pixel_F,
    maxVal: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    FLOATS.run(flags, |call| {
        let bins = Bins::new(histogram_entries, minVal, maxVal)?;
        let goals = [Some(matching(desired_histogram, bins.count)?)];
        remap_floats(&pixels!(call, src: 4 => dest: 4), &goals, bins)
    })
}

/// `vImageHistogramSpecification_Planar8` on each of four channels. `kvImageLeaveAlphaUnchanged` copies the
/// first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHistogramSpecification_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    desired_histogram: *mut *const vImagePixelCount,
    flags: vImage_Flags,
) -> vImage_Error {
    BYTES.run(flags, |call| {
        let goals = matching_each(call, desired_histogram, 256)?;
        remap_bytes(&pixels!(call, src: 4 => dest: 4), &goals)
    })
}

/// `vImageHistogramSpecification_PlanarF` on each of four channels. `kvImageLeaveAlphaUnchanged` copies the
/// first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHistogramSpecification_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    desired_histogram: *mut *const vImagePixelCount,
    histogram_entries: c_uint,
    minVal: Pixel_F,
    maxVal: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    FLOATS.run(flags, |call| {
        let bins = Bins::new(histogram_entries, minVal, maxVal)?;
        let goals = matching_each(call, desired_histogram, bins.count)?;
        remap_floats(&pixels!(call, src: 16 => dest: 16), &goals, bins)
    })
}

/// Stretches the values that occur to 0...255, rounding down. A flat image is unchanged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageContrastStretch_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    BYTES.run(flags, |call| stretch_bytes(&pixels!(call, src: 1 => dest: 1), false))
}

/// Stretches the finite values that occur to `minVal`...`maxVal`. A flat image is unchanged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageContrastStretch_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    histogram_entries: c_uint,
    minVal: Pixel_F,
    maxVal: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    FLOATS.run(flags, |call| {
        let bins = Bins::new(histogram_entries, minVal, maxVal)?;
        stretch_floats(&pixels!(call, src: 4 => dest: 4), bins, false)
    })
}

/// `vImageContrastStretch_Planar8` on each of four channels. `kvImageLeaveAlphaUnchanged` copies the first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageContrastStretch_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    BYTES.run(flags, |call| stretch_bytes(&pixels!(call, src: 4 => dest: 4), call.has(kvImageLeaveAlphaUnchanged)))
}

/// `vImageContrastStretch_PlanarF` on each of four channels. `kvImageLeaveAlphaUnchanged` copies the first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageContrastStretch_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    histogram_entries: c_uint,
    minVal: Pixel_F,
    maxVal: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    FLOATS.run(flags, |call| {
        let bins = Bins::new(histogram_entries, minVal, maxVal)?;
        stretch_floats(&pixels!(call, src: 16 => dest: 16), bins, call.has(kvImageLeaveAlphaUnchanged))
    })
}

/// Maps the darkest `percent_low` percent of the pixels to 0 and the brightest `percent_high` percent to 255, and
/// stretches the rest between them, rounding down. A percentage of 0 leaves that end of the range at 0 or 255, even if
/// no pixel has that value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageEndsInContrastStretch_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    percent_low: c_uint,
    percent_high: c_uint,
    flags: vImage_Flags,
) -> vImage_Error {
    BYTES.run(flags, |call| {
        let goals = [Some(Goal::ends_in(percent_low, percent_high)?)];
        remap_bytes(&pixels!(call, src: 1 => dest: 1), &goals)
    })
}

/// `vImageEndsInContrastStretch_Planar8` on floats, which are counted in bins as by
/// `vImageHistogramCalculation_PlanarF`. Results are from 0 to 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageEndsInContrastStretch_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    percent_low: c_uint,
    percent_high: c_uint,
    histogram_entries: c_uint,
    minVal: Pixel_F,
    maxVal: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    FLOATS.run(flags, |call| {
        let bins = Bins::new(histogram_entries, minVal, maxVal)?;
        let goals = [Some(Goal::ends_in(percent_low, percent_high)?)];
        remap_floats(&pixels!(call, src: 4 => dest: 4), &goals, bins)
    })
}

/// `vImageEndsInContrastStretch_Planar8` on each of four channels. `kvImageLeaveAlphaUnchanged` copies the
/// first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageEndsInContrastStretch_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    percent_low: *const c_uint,
    percent_high: *const c_uint,
    flags: vImage_Flags,
) -> vImage_Error {
    BYTES.run(flags, |call| {
        let goals = ends_in_each(call, percent_low, percent_high)?;
        remap_bytes(&pixels!(call, src: 4 => dest: 4), &goals)
    })
}

/// `vImageEndsInContrastStretch_PlanarF` on each of four channels. `kvImageLeaveAlphaUnchanged` copies the
/// first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageEndsInContrastStretch_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    percent_low: *const c_uint,
    percent_high: *const c_uint,
    histogram_entries: c_uint,
    minVal: Pixel_F,
    maxVal: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    FLOATS.run(flags, |call| {
        let bins = Bins::new(histogram_entries, minVal, maxVal)?;
        let goals = ends_in_each(call, percent_low, percent_high)?;
        remap_floats(&pixels!(call, src: 16 => dest: 16), &goals, bins)
    })
}
