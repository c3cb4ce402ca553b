//! Channels that are described by their addresses.

use crate::engine::error::{Fault, Result};
use crate::engine::image::{Dest, Plane, written_twice};
use crate::engine::memory;
use crate::engine::tiling::Tiling;
use crate::families::channels::chunky::{as_whole_pixels, by_place, copy_strided, merge, split};
use crate::ffi::call::*;
use crate::ffi::types::*;
use std::ffi::{c_uint, c_void};

/// Channels of `SIZE`-byte samples that have one size and the same strides.
struct Chunky<const SIZE: usize> {
    name: &'static str,
    addresses: Vec<usize>,
    size: (usize, usize),
    pixel_stride: usize,
    row_stride: usize,
}

impl<const SIZE: usize> Chunky<SIZE> {
    unsafe fn new(
        name: &'static str,
        channels: *mut *mut c_void,
        count: c_uint,
        pixel_stride: usize,
        size: (usize, usize),
        row_stride: usize,
    ) -> Result<Self> {
        let addresses = vector(name, channels.cast_const().cast(), count as usize)?;
        Ok(Self { name, addresses, size, pixel_stride, row_stride })
    }

    unsafe fn plane<'a>(&self, channel: usize, width: usize, pixel_bytes: usize) -> Result<Plane<'a>> {
        let data = std::ptr::with_exposed_provenance_mut(self.addresses[channel]);
        Plane::new(self.name, data, (width, self.size.1), self.row_stride as isize, pixel_bytes)
    }

    /// The channels as one plane, and their places in its pixels, if they are whole pixels.
    unsafe fn whole_pixels<'a>(&self) -> Result<Option<(Plane<'a>, [u8; 4])>> {
        let Some((first, places)) = as_whole_pixels::<SIZE>(&self.addresses, self.pixel_stride) else {
            return Ok(None);
        };
        // SAFETY: the channels cover these pixels.
        Ok(Some((unsafe { self.plane(first, self.size.0, self.pixel_stride)? }, places)))
    }

    /// The distance from the lowest channel to the highest, if they are parts of one pixel.
    fn spread_within_pixel(&self) -> Option<usize> {
        Some(self.addresses.iter().max()? - self.addresses.iter().min()?).filter(|&spread| spread < self.pixel_stride)
    }

    /// Each channel as the bytes from its first sample to its last, in each row.
    unsafe fn spans<'a>(&self) -> Result<Vec<Plane<'a>>> {
        let bytes =
            self.size.0.checked_sub(1).map_or(0, |gaps| gaps.saturating_mul(self.pixel_stride).saturating_add(SIZE));
        if let Some(spread) = self.spread_within_pixel() {
            // SAFETY: the plane is only checked, for rows that are too short to hold all the channels.
            unsafe { self.plane(0, if bytes == 0 { 0 } else { bytes.saturating_add(spread) }, 1)? };
        }
        memory::collect((0..self.addresses.len()).map(|channel| self.plane(channel, bytes, 1)))
    }
}

unsafe fn to_planes<const SIZE: usize>(call: &Call, chunky: Chunky<SIZE>, planes: *mut *const vImage_Buffer) -> Result {
    let buffers = buffer_list("destPlanarBuffers", planes, chunky.addresses.len(), SIZE)?;
    let dests = memory::collect(buffers.iter().map(|buffer| buffer.dest()))?;
    let spans = chunky.spans()?;
    require_one_size(&buffers)?;
    let Some(first) = dests.first().filter(|dest| !dest.is_empty()) else { return Ok(()) };
    let (width, height) = first.dimensions();
    let covered = width <= chunky.size.0 && height <= chunky.size.1;
    Fault::SourceTooSmall.unless(covered, first.name(), first.size(), "must be no larger than the source")?;
    if let Some((pixels, places)) = chunky.whole_pixels()? {
        return split::<SIZE>(&call.pointwise_on(&mut [pixels], &by_place(&dests, places))?, dests.len());
    }
    let tiling = if written_twice(&dests) { Tiling::Off } else { call.tiling() };
    copy_strided::<SIZE>(&spans, &dests, width, (chunky.pixel_stride, SIZE), tiling)
}

unsafe fn from_planes<const SIZE: usize>(
    call: &Call,
    planes: *mut *const vImage_Buffer,
    chunky: Chunky<SIZE>,
) -> Result {
    // SAFETY: the exports' terms, under which the channels are writable.
    unsafe {
        let buffers = buffer_list("srcPlanarBuffers", planes, chunky.addresses.len(), SIZE)?;
        let sources = memory::collect(buffers.iter().map(|buffer| buffer.source()))?;
        let spans = memory::collect(chunky.spans()?.into_iter().map(|span| Ok(Dest::new(span))))?;
        let Some(first) = spans.first().filter(|span| !span.is_empty()) else { return Ok(()) };
        let sources =
            memory::collect(sources.iter().map(|source| source.cropped_to(chunky.size, Fault::SourceTooSmall)))?;
        if let Some((pixels, places)) = chunky.whole_pixels()? {
            return merge::<SIZE>(
                &call.pointwise_on(&mut by_place(&sources, places), &[Dest::new(pixels)])?,
                sources.len(),
            );
        }
        // Channels' spans interleave, so only their addresses can tell whether rows stay apart.
        let tiling = if chunky.spread_within_pixel().is_some() { first.allow(call.tiling()) } else { Tiling::Off };
        copy_strided::<SIZE>(&sources, &spans, chunky.size.0, (SIZE, chunky.pixel_stride), tiling)
    }
}

/// Copies `channelCount` 8-bit channels to planes. Each channel starts at its own address, and has
/// `srcStrideBytes` from one pixel to the next and `srcRowBytes` from one row to the next.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ChunkyToPlanar8(
    srcChannels: *mut *const c_void,
    destPlanarBuffers: *mut *const vImage_Buffer,
    channelCount: c_uint,
    srcStrideBytes: usize,
    srcWidth: vImagePixelCount,
    srcHeight: vImagePixelCount,
    srcRowBytes: usize,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let (channels, size) = (srcChannels.cast(), (srcWidth, srcHeight));
        let chunky = Chunky::<1>::new("srcChannels", channels, channelCount, srcStrideBytes, size, srcRowBytes)?;
        to_planes(call, chunky, destPlanarBuffers)
    })
}

/// The reverse of `vImageConvert_ChunkyToPlanar8`. Bytes between the samples are not touched.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_PlanarToChunky8(
    srcPlanarBuffers: *mut *const vImage_Buffer,
    destChannels: *mut *mut c_void,
    channelCount: c_uint,
    destStrideBytes: usize,
    destWidth: vImagePixelCount,
    destHeight: vImagePixelCount,
    destRowBytes: usize,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let size = (destWidth, destHeight);
        let chunky = Chunky::<1>::new("destChannels", destChannels, channelCount, destStrideBytes, size, destRowBytes)?;
        from_planes(call, srcPlanarBuffers, chunky)
    })
}

/// Copies `channelCount` float channels to planes. Each channel starts at its own address, and has
/// `srcStrideBytes` from one pixel to the next and `srcRowBytes` from one row to the next.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_ChunkyToPlanarF(
    srcChannels: *mut *const c_void,
    destPlanarBuffers: *mut *const vImage_Buffer,
    channelCount: c_uint,
    srcStrideBytes: usize,
    srcWidth: vImagePixelCount,
    srcHeight: vImagePixelCount,
    srcRowBytes: usize,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let (channels, size) = (srcChannels.cast(), (srcWidth, srcHeight));
        let chunky = Chunky::<4>::new("srcChannels", channels, channelCount, srcStrideBytes, size, srcRowBytes)?;
        to_planes(call, chunky, destPlanarBuffers)
    })
}

/// The reverse of `vImageConvert_ChunkyToPlanarF`. Bytes between the samples are not touched.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_PlanarToChunkyF(
    srcPlanarBuffers: *mut *const vImage_Buffer,
    destChannels: *mut *mut c_void,
    channelCount: c_uint,
    destStrideBytes: usize,
    destWidth: vImagePixelCount,
    destHeight: vImagePixelCount,
    destRowBytes: usize,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let size = (destWidth, destHeight);
        let chunky = Chunky::<4>::new("destChannels", destChannels, channelCount, destStrideBytes, size, destRowBytes)?;
        from_planes(call, srcPlanarBuffers, chunky)
    })
}
