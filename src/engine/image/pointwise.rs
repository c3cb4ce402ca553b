//! The driver for operations in which each result depends on the source pixels at its own place.

use super::overlap::{Precautions, Snapshot, overlaps, written_twice};
use super::span::{CACHE_LINE, Planes, SpanFn};
use super::staging::Staging;
use super::{BLOCK, Dest, Plane, Span};
use crate::engine::error::{Fault, Result};
use crate::engine::memory;
use crate::engine::tiling::{Tiling, for_each_band};
use crate::simd::prelude::*;
use crate::simd::{Output, baseline, fence_streamed_stores};
use bytemuck::Pod;
use std::ops::Range;

/// Bytes read and written in the shortest band: a few microseconds of work.
const BAND_BYTES: usize = 96 << 10;
/// Results this large would not stay in the cache, so writing around it saves reading them first.
const STREAMING_BYTES: usize = 16 << 20;
/// Rows this long repay the staged pixels that bring the destination to a cache line.
const ALIGNED_ROW_BYTES: usize = 16 << 10;

/// A pointwise operation, written once for every instruction set.
pub trait Kernel: Sync {
    /// Whether it repays a copy of its own for SSE4.2. See `dispatch!`.
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    const SHUFFLES_BYTES: bool = false;

    /// Whether it repays a second copy for AVX2, so that its stores need not ask whether they stream.
    const COUNTS_EVERY_INSTRUCTION: bool = false;

    /// Must be `#[inline(always)]`.
    fn run<S: Isa>(&self, simd: S, span: Span<'_>);

    /// Whether memory, and not arithmetic, limits it on a large image. Only then are results streamed.
    /// A kernel that looks up a table in memory must say no: on Skylake, streaming stores beside
    /// gathers tripled the time.
    fn waits_on_memory(&self) -> bool {
        false
    }

    /// Runs at the level in use. As a method it is compiled with the kernel's module; in the driver,
    /// every kernel would share one codegen unit, and so one core.
    #[inline(never)]
    fn dispatch(&self, span: Span<'_>) {
        dispatch!(shuffles_bytes: Self::SHUFFLES_BYTES, simd => run_rows(self, simd, span));
    }
}

#[inline(always)]
fn run_rows<S: Isa, K: Kernel + ?Sized>(kernel: &K, simd: S, span: Span<'_>) {
    if const { K::COUNTS_EVERY_INSTRUCTION && matches!(S::KIND, Kind::Avx2) } && span.streams() {
        return kernel.run(simd, span);
    }
    for row in span.each_row() {
        kernel.run(simd, row);
    }
}

/// Runs `kernel` from the first `sources` of `rows` to the first `dests`. They are as many floats each, in whole blocks.
pub fn run_on_floats<const N: usize>(kernel: &impl Kernel, rows: [Output<'_>; N], [sources, dests]: [usize; 2]) {
    let planes = rows.map(|row| Dest::of_row(row, 4));
    let (read, width) = (planes.map(|plane| *plane), planes[0].width());
    assert!(planes.iter().all(|plane| plane.width() == width));
    // SAFETY: every plane has that row.
    kernel.dispatch(unsafe { Span::new(&read[..sources], &planes[..dests], 0..width, 0, false) });
}

/// The planes of one pointwise call, all cropped to the size of the work.
pub struct Pointwise<'a> {
    sources: Planes<Plane<'a>>,
    dests: Planes<Dest<'a>>,
    tiling: Tiling,
}

impl<'a> Pointwise<'a> {
    /// The destinations must have one size. A smaller source is refused as `small_source`.
    pub fn new(sources: &[Plane<'a>], dests: &[Dest<'a>], small_source: Fault, tiling: Tiling) -> Result<Self> {
        let (width, height) = dests[0].dimensions();
        for dest in dests {
            let same = dest.dimensions() == (width, height);
            Fault::SizeMismatch.unless(same, dest.name(), dest.size(), "all destinations must have one size")?;
        }
        let mut cropped = Planes::new();
        for source in sources.iter().filter(|_| !dests[0].is_empty()) {
            cropped.push(source.cropped_to((width, height), small_source)?);
        }
        Ok(Self { sources: cropped, dests: Planes::from_slice(dests), tiling })
    }

    /// One row of `source` to one of `dest`, both the library's own: how tables are computed.
    pub fn of_slices<A: Pod, B: Pod>(source: &'a [A], dest: &'a mut [B]) -> Self {
        let (size, result_bytes) = ((source.len(), 1), size_of_val(dest) / source.len());
        Self {
            sources: Planes::from_slice(&[Plane::of(source, size, size_of::<A>())]),
            dests: Planes::from_slice(&[Dest::of(dest, size, result_bytes)]),
            tiling: Tiling::Off,
        }
    }

    /// The first source, unless there is no work.
    pub fn source(&self) -> Option<Plane<'a>> {
        self.sources.first().copied()
    }

    pub fn tiling(&self) -> Tiling {
        self.tiling
    }

    /// The number of pixels to compute.
    pub fn len(&self) -> usize {
        self.dests[0].width().saturating_mul(self.dests[0].height())
    }

    pub fn apply(&self, kernel: &impl Kernel) -> Result {
        self.run(&|span| kernel.dispatch(span), kernel.waits_on_memory())
    }

    /// As `apply`, with vectors of 16 bytes whatever the level: for a rare kernel, compiled only once.
    pub fn apply_on_baseline(&self, kernel: &impl Kernel) -> Result {
        self.run(&|span| span.each_row().for_each(|row| kernel.run(baseline(), row)), kernel.waits_on_memory())
    }

    fn run(&self, kernel: SpanFn<'_>, waits_on_memory: bool) -> Result {
        if self.dests[0].is_empty() {
            return Ok(());
        }
        let mut precautions = Precautions::default();
        let mut snapshots: Vec<(usize, Snapshot)> = Vec::new();
        let mut in_place = false;
        for (index, source) in self.sources.iter().enumerate() {
            let mut overlapping = self.dests.iter().filter(|dest| overlaps(source, dest)).peekable();
            in_place |= overlapping.peek().is_some();
            if !overlapping.all(|dest| precautions.allow(source, dest)) {
                snapshots.push((index, Snapshot::of(source)?));
            }
        }
        let (mut sources, mut dests) = (Planes::from_slice(&self.sources), self.dests.clone());
        for (index, snapshot) in &snapshots {
            sources[*index] = snapshot.plane();
        }
        let written_twice = written_twice(&dests);
        let tiling = if written_twice || precautions.rows_in_order { Tiling::Off } else { self.tiling };
        if !precautions.copy_rows && sources.iter().all(Plane::is_packed) && dests.iter().all(|dest| dest.is_packed()) {
            sources.iter_mut().for_each(|source| *source = source.as_one_row());
            dests.iter_mut().for_each(|dest| *dest = dest.as_one_row());
        }
        let written =
            dests.iter().map(|dest| dest.row_bytes().saturating_mul(dest.height())).fold(0, usize::saturating_add);
        let stream = waits_on_memory && written >= STREAMING_BYTES && !in_place && !written_twice;
        Walk { sources: &sources, dests: &dests, kernel, precautions, stream }.tile(tiling)
    }
}

/// A call whose overlaps are settled.
struct Walk<'a> {
    sources: &'a [Plane<'a>],
    dests: &'a [Dest<'a>],
    kernel: SpanFn<'a>,
    precautions: Precautions,
    stream: bool,
}

impl Walk<'_> {
    fn tile(&self, tiling: Tiling) -> Result {
        let (width, height) = self.dests[0].dimensions();
        let planes = self.sources.iter().chain(self.dests.iter().map(|dest| &**dest));
        let band_pixels = (BAND_BYTES / planes.map(Plane::pixel_bytes).sum::<usize>()).max(1);
        let by_blocks = height == 1 && !self.precautions.whole_rows;
        let (units, unit_pixels) = if by_blocks { (width.div_ceil(BLOCK), BLOCK) } else { (height, width) };
        let Precautions { whole_rows, rows_in_order, .. } = self.precautions;
        // Their ends are done afterwards, while they are still in the cache.
        let rows_together = if whole_rows || rows_in_order || self.stream { 1 } else { band_pixels / 2 / width };
        let copied_bytes = if self.precautions.copy_rows { self.sources.iter().map(Plane::row_bytes).sum() } else { 0 };
        for_each_band(
            units,
            band_pixels.div_ceil(unit_pixels),
            tiling,
            || Ok((Staging::heap(self.sources, self.dests)?, memory::zeroed::<u8>(copied_bytes)?)),
            |(heap, copies), band| {
                let staging = &mut Staging::new(self.sources, self.dests, self.kernel, heap);
                if by_blocks {
                    self.row(self.sources, band.start * BLOCK..width.min(band.end * BLOCK), 0, staging);
                } else if rows_together > 1 {
                    for first in band.clone().step_by(rows_together) {
                        self.short_rows(first..band.end.min(first + rows_together), staging);
                    }
                } else {
                    for y in band {
                        if self.precautions.copy_rows {
                            self.row(&self.copy_source_rows(y, copies), 0..width, y, staging);
                        } else {
                            self.row(self.sources, 0..width, y, staging);
                        }
                    }
                }
                staging.flush();
                if self.stream {
                    fence_streamed_stores();
                }
            },
        )
    }

    /// Copies row `y` of each source, as a plane that shows it at every row.
    fn copy_source_rows<'c>(&self, y: usize, mut copies: &'c mut [u8]) -> Planes<Plane<'c>> {
        let copy = |source: &Plane<'_>| {
            let bytes = copies.split_off_mut(..source.row_bytes()).expect("sized for the rows");
            let copy = Dest::of(bytes, (source.width(), 1), source.pixel_bytes());
            copy.row_mut(0).copy_from(source.row(y));
            copy.repeating(source.height())
        };
        self.sources.iter().map(copy).collect()
    }

    fn short_rows(&self, rows: Range<usize>, staging: &mut Staging<'_>) {
        let width = self.dests[0].width();
        let end = width - width % BLOCK;
        if end > 0 {
            // SAFETY: all planes have the size that `end` and `rows` come from.
            (self.kernel)(unsafe { Span::of_rows(self.sources, self.dests, end, rows.clone()) });
        }
        rows.for_each(|y| staging.push(self.sources, end..width, y));
    }

    #[inline]
    fn row(&self, sources: &[Plane<'_>], columns: Range<usize>, y: usize, staging: &mut Staging<'_>) {
        let first = &self.dests[0];
        let align = self.stream || columns.len() * first.pixel_bytes() >= ALIGNED_ROW_BYTES;
        let head = if align { pixels_to_cache_line(first.address(columns.start, y), first.pixel_bytes()) } else { 0 };
        let start = columns.end.min(columns.start + head);
        let end = columns.end - (columns.end - start) % BLOCK;
        staging.push(sources, columns.start..start, y);
        if start < end {
            // SAFETY: all planes have the size that `columns` and `y` come from, and `tile` fences.
            (self.kernel)(unsafe { Span::new(sources, self.dests, start..end, y, self.stream) });
        }
        staging.push(sources, end..columns.end, y);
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
