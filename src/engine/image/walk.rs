//! Cuts a pointwise call into the spans that its kernel is given.

use super::overlap::Precautions;
use super::staging::Staging;
use super::streaming::{CACHED_BYTES, is_worth_streaming};
use super::{BLOCK, Dest, Plane, Span};
use crate::engine::error::Result;
use crate::engine::memory::{self, CACHE_LINE};
use crate::engine::tiling::{FEWEST_BANDS, Tiling, for_each_band};
use crate::simd::{fence_streamed_stores, prefetches_well_from_cache};
use std::ops::Range;

/// Bytes read and written in the shortest band: a few microseconds of work.
const BAND_BYTES: usize = 96 << 10;
/// Rows this long repay the staged pixels that bring the destination to a cache line.
const ALIGNED_ROW_BYTES: usize = 16 << 10;
/// In rows this long, most of what is prefetched is in the row.
const LONG_ROW_BYTES: usize = 4 << 10;
/// Rows whose unaligned first and last pixels are done together.
const ROWS_TOGETHER: usize = 8;

/// Runs a kernel. A `dyn Fn` would have three functions compiled for each.
pub(super) trait OnSpan: Sync {
    fn on(&self, span: &Span<'_>);
}

/// A kernel, whatever its type.
#[derive(Clone, Copy)]
pub(super) struct Dispatched<'a> {
    pub kernel: &'a dyn OnSpan,
    /// The most pixels in one of its blocks, and in one of those that it uses for rows narrower than that.
    pub block: usize,
    pub narrow_block: usize,
    pub waits_on_memory: bool,
}

/// A call whose overlaps are settled.
pub(super) struct Walk<'a> {
    sources: &'a [Plane<'a>],
    dests: &'a [Dest<'a>],
    kernel: &'a Dispatched<'a>,
    precautions: Precautions,
    /// Packed planes count as one long row.
    size: (usize, usize),
    /// Of all planes together.
    pixel_bytes: usize,
    /// Whether it is too small to share among threads, or to prefetch.
    is_small: bool,
    stream: bool,
    tiling: Tiling,
}

impl<'a> Walk<'a> {
    /// The planes have one size, which is not empty.
    #[inline(always)]
    pub fn new(
        sources: &'a [Plane<'a>],
        dests: &'a [Dest<'a>],
        kernel: &'a Dispatched<'a>,
        precautions: Precautions,
        tiling: Tiling,
    ) -> Self {
        let (width, height) = dests[0].dimensions();
        let (mut are_packed, mut read, mut written) = (!precautions.copy_rows, 0usize, 0usize);
        for source in sources {
            (are_packed, read) = (are_packed & source.is_packed(), read + source.pixel_bytes());
        }
        for dest in dests {
            (are_packed, written) = (are_packed & dest.is_packed(), written + dest.pixel_bytes());
        }
        let (pixels, pixel_bytes) = (width.saturating_mul(height), read + written);
        let (is_small, has_large_results) = match tiling {
            Tiling::Strip { streams } => (false, streams),
            _ => (
                pixels.saturating_mul(pixel_bytes) < FEWEST_BANDS * BAND_BYTES,
                is_worth_streaming(pixels.saturating_mul(read), pixels.saturating_mul(written)),
            ),
        };
        let may_stream = !is_small && kernel.waits_on_memory && !precautions.in_place && !precautions.written_twice;
        let stream = may_stream && has_large_results;
        let size = if are_packed { (pixels, 1) } else { (width, height) };
        Self { sources, dests, kernel, precautions, size, pixel_bytes, is_small, stream, tiling }
    }

    #[inline(always)]
    pub fn run(&self) -> Result {
        let is_one_band = self.is_small || self.tiling == Tiling::Strip { streams: false };
        if !is_one_band || self.precautions.copy_rows {
            return self.in_bands();
        }
        self.rectangle(self.sources, 0..self.size.0, 0..self.size.1, &mut self.staging()?);
        Ok(())
    }

    /// In a small image, prefetching only takes turns from the loads. In a narrow crop, it would fetch the pixels beside it.
    #[inline(always)]
    fn prefetches(&self) -> bool {
        let has_few_gaps = |plane: &Plane<'_>| {
            plane.stride().unsigned_abs() <= 3 * plane.row_bytes() || plane.row_bytes() >= LONG_ROW_BYTES
        };
        let is_strip = matches!(self.tiling, Tiling::Strip { .. });
        let is_cached = self.size.0.saturating_mul(self.size.1).saturating_mul(self.pixel_bytes) <= CACHED_BYTES;
        let is_left_to_cpu = || is_cached && self.kernel.waits_on_memory && prefetches_well_from_cache();
        is_strip
            || (!self.is_small
                && !is_left_to_cpu()
                && has_few_gaps(&self.dests[0])
                && self.sources.first().is_none_or(has_few_gaps))
    }

    #[inline(always)]
    fn staging(&self) -> Result<Staging> {
        Staging::new(self.sources.len() + self.dests.len(), self.pixel_bytes)
    }

    #[inline(never)]
    fn in_bands(&self) -> Result {
        let ((width, height), Precautions { whole_rows, rows_in_order, copy_rows, written_twice, .. }) =
            (self.size, self.precautions);
        let by_blocks = height == 1 && !whole_rows;
        let (units, unit_pixels) = if by_blocks { (width.div_ceil(BLOCK), BLOCK) } else { (height, width) };
        let copied_bytes = if copy_rows { self.sources.iter().map(Plane::row_bytes).sum() } else { 0 };
        let copied_planes = if copy_rows { self.sources.len() } else { 0 };
        for_each_band(
            units,
            (BAND_BYTES / self.pixel_bytes).div_ceil(unit_pixels),
            if written_twice || rows_in_order { Tiling::Off } else { self.tiling },
            || Ok((self.staging()?, memory::zeroed::<u8>(copied_bytes)?, memory::reserved(copied_planes)?)),
            |(staging, bytes, copies), band| {
                if by_blocks {
                    self.rectangle(self.sources, band.start * BLOCK..width.min(band.end * BLOCK), 0..1, staging);
                } else if copy_rows {
                    for y in band {
                        self.copy_source_rows(y, bytes, copies);
                        self.rectangle(copies, 0..width, y..y + 1, staging);
                    }
                } else {
                    self.rectangle(self.sources, 0..width, band, staging);
                }
                if self.stream {
                    fence_streamed_stores();
                }
            },
        )
    }

    /// Copies row `y` of each source to `bytes`. Until that changes, `copies` shows the row at every height.
    fn copy_source_rows(&self, y: usize, mut bytes: &mut [u8], copies: &mut Vec<Plane<'a>>) {
        copies.clear();
        for source in self.sources {
            let row = bytes.split_off_mut(..source.row_bytes()).expect("sized for the rows");
            let copy = Dest::of(row, (source.width(), 1), source.pixel_bytes());
            copy.row_mut(0).copy_from(source.row(y));
            let copy = Plane::packed(copy.address(0, 0), copy.row_bytes(), copy.dimensions(), copy.pixel_bytes());
            copies.push(copy.repeating(source.height()));
        }
    }

    #[inline(always)]
    fn rectangle(&self, sources: &[Plane<'_>], columns: Range<usize>, rows: Range<usize>, staging: &mut Staging) {
        if self.stream || (columns.end - columns.start) * self.dests[0].pixel_bytes() >= ALIGNED_ROW_BYTES {
            return self.aligned(sources, columns, rows, staging);
        }
        // SAFETY: all planes have the size that `columns` and `rows` come from.
        self.span(&unsafe { Span::new(sources, self.dests, columns, rows) }.prefetched(self.prefetches()), staging);
    }

    /// As `rectangle`, with the pixels before the first destination's first cache line done apart.
    #[inline(never)]
    fn aligned(&self, sources: &[Plane<'_>], columns: Range<usize>, rows: Range<usize>, staging: &mut Staging) {
        let first = &self.dests[0];
        let align_alike = first.stride() % CACHE_LINE as isize == 0;
        let in_any_order = !self.precautions.rows_in_order && !self.precautions.written_twice;
        let together = if align_alike && in_any_order { ROWS_TOGETHER } else { 1 };
        for y in rows.clone().step_by(together) {
            let head = pixels_to_cache_line(first.address(columns.start, y), first.pixel_bytes());
            let start = columns.end.min(columns.start + head);
            let end = if self.stream { columns.end - (columns.end - start) % BLOCK } else { columns.end };
            for part in [columns.start..start, start..end, end..columns.end].into_iter().filter(|part| !part.is_empty())
            {
                // SAFETY: all planes have the size that `columns` and `rows` come from.
                let span = unsafe { Span::new(sources, self.dests, part, y..rows.end.min(y + together)) }
                    .prefetched(self.prefetches());
                // SAFETY: only a large call streams, and `in_bands` fences.
                self.span(&if self.stream { unsafe { span.streamed() } } else { span }, staging);
            }
        }
    }

    #[inline(always)]
    fn span(&self, span: &Span<'_>, staging: &mut Staging) {
        let Dispatched { kernel, block: wide_block, narrow_block, .. } = *self.kernel;
        let run = &|span: &Span<'_>| kernel.on(span);
        let block = if span.width < wide_block { narrow_block } else { wide_block };
        if span.width < block {
            staging.run_narrow(span, wide_block, run);
        } else if self.precautions.in_place && span.width & (block - 1) != 0 {
            staging.run_in_place(span, block, run);
        } else {
            run(span);
        }
    }
}

/// Pixels from `address` to the first that starts a cache line, or 0 if none does.
fn pixels_to_cache_line(address: *mut u8, pixel_bytes: usize) -> usize {
    let shift = pixel_bytes.trailing_zeros().min(CACHE_LINE.ilog2());
    let gap = address.addr().wrapping_neg() % CACHE_LINE;
    // Modulo 64, the 15th power of an odd number is its inverse.
    let pixels = (gap >> shift).wrapping_mul((pixel_bytes >> shift).wrapping_pow(15)) % (CACHE_LINE >> shift);
    if gap.trailing_zeros() >= shift { pixels } else { 0 }
}
