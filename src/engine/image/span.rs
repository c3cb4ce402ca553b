//! What a pointwise kernel is given: the same rectangle of pixels in each of its planes.
//!
//! A kernel works on whole blocks. Where a row is not a whole number of them, its last block steps back
//! over the one before, and so computes some pixels twice:
//!
//! ```text
//! |-- block --|-- block --|
//!                  |-- block --|
//! |----------- row ------------|
//! ```

use super::blocks::Blocks;
use super::{Dest, Plane};
use crate::engine::memory::Few;
use crate::simd::{Input, Output};
use std::ops::Range;

/// The most pixels in a block, at any level. Every block's width divides it.
pub const BLOCK: usize = 64;

#[derive(Clone, Copy)]
pub struct Span<'a> {
    pub(super) sources: &'a [Plane<'a>],
    pub(super) dests: &'a [Dest<'a>],
    /// In place, the block before has overwritten part of a row's last one. These then hold a copy of each
    /// source's last columns, from row `y` on.
    pub(super) saved_ends: Option<&'a [Plane<'a>]>,
    pub(super) x: usize,
    pub(super) y: usize,
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) streaming: bool,
    pub(super) prefetching: bool,
}

impl<'a> Span<'a> {
    /// # Safety
    /// `columns` of `rows`, which are not empty, must be inside the memory of every plane's pixels.
    #[inline(always)]
    pub(super) unsafe fn new(
        sources: &'a [Plane<'a>],
        dests: &'a [Dest<'a>],
        columns: Range<usize>,
        rows: Range<usize>,
    ) -> Self {
        let (width, height) = (columns.end - columns.start, rows.end - rows.start);
        Self {
            sources,
            dests,
            saved_ends: None,
            x: columns.start,
            y: rows.start,
            width,
            height,
            streaming: false,
            prefetching: false,
        }
    }

    /// Lets stores bypass the cache, if the span is whole blocks and each row of each destination starts a cache line.
    ///
    /// # Safety
    /// This thread must fence its streamed stores before the destinations are read.
    pub(super) unsafe fn streamed(self) -> Self {
        let is_aligned = |dest: &Dest<'_>| dest.starts_cache_lines(self.x, self.y..self.y + self.height);
        Self { streaming: self.width.is_multiple_of(BLOCK) && self.dests.iter().all(is_aligned), ..self }
    }

    #[inline(always)]
    pub(super) fn prefetched(self, prefetching: bool) -> Self {
        Self { prefetching, ..self }
    }

    /// The same span, which must stream exactly if `STREAMS`. A span that streams is always prefetched.
    #[inline(always)]
    pub(super) fn streaming_if<const STREAMS: bool>(self) -> Self {
        assert!(self.streaming == STREAMS);
        Self { streaming: STREAMS, prefetching: STREAMS || self.prefetching, ..self }
    }

    /// Reads the last block of each row from `ends`, which has a plane of `height` rows for each source.
    pub(super) fn with_saved_ends(self, ends: &'a [Plane<'a>]) -> Self {
        assert!(ends.len() == self.sources.len() && ends.iter().all(|end| end.height() == self.height));
        Self { saved_ends: Some(ends), ..self }
    }

    /// Some of the span's rows, counted from its first.
    pub(super) fn rows(self, rows: Range<usize>) -> Self {
        assert!(rows.start < rows.end && rows.end <= self.height && self.saved_ends.is_none());
        Self { y: self.y + rows.start, height: rows.len(), ..self }
    }

    /// The span's pixels in `plane`, which must be one of its own.
    #[inline]
    pub(super) fn part_of(&self, plane: &Plane<'a>) -> Plane<'a> {
        // SAFETY: the span is inside each of its planes.
        unsafe { plane.window((self.x, self.y), (self.width, self.height)) }
    }

    /// The planes that the rows' last blocks of `step` pixels are read from, and where the first such block starts.
    #[inline(always)]
    pub(super) fn last_blocks(&self, step: usize) -> (&'a [Plane<'a>], usize, usize) {
        let (planes, end, y) = match self.saved_ends {
            Some(ends) => (ends, ends.first().map_or(step, Plane::width), 0),
            None => (self.sources, self.x + self.width, self.y),
        };
        assert!(step <= self.width && step <= end, "the kernel's blocks are wider than its SHARE says");
        (planes, end - step, y)
    }

    /// The bytes in a pixel of the first destination.
    #[inline(always)]
    pub fn pixel_bytes(&self) -> usize {
        self.dests[0].pixel_bytes()
    }

    /// How many sources and destinations there are.
    #[inline(always)]
    pub fn plane_counts(&self) -> [usize; 2] {
        [self.sources.len(), self.dests.len()]
    }

    /// An element for each source and for each destination, for [`Run::list`] to fill.
    #[inline(always)]
    pub fn lists(&self) -> (Few<Input<'a>, 4>, Few<Output<'a>, 4>) {
        let [sources, dests] = self.plane_counts();
        (Few::from_elem(Input::of::<u8>(&[]), sources), (0..dests).map(|_| Output::of::<u8>(&mut [])).collect())
    }

    /// Walks the span `step` pixels at a time, for the first planes, whose pixels have these sizes.
    /// With constant arguments, the bounds checks on the blocks compile away.
    ///
    /// Planes may be the same memory, so a kernel reads all it needs of a block before it writes.
    #[inline(always)]
    pub fn blocks<const N: usize, const M: usize>(
        self,
        step: usize,
        source_bytes: [usize; N],
        dest_bytes: [usize; M],
    ) -> Blocks<'a, N, M> {
        Blocks::new(self, step, source_bytes, dest_bytes)
    }

    /// The span as runs of whole blocks of `step` pixels, for kernels whose planes are not known when they are compiled.
    #[inline(always)]
    pub fn runs(self, step: usize) -> impl Iterator<Item = Run<'a>> {
        assert!(step.is_power_of_two() && step <= BLOCK);
        let Self { sources, dests, x, y, width, streaming, .. } = self;
        let (whole, (ends, end_x, end_y)) = (width & !(step - 1), self.last_blocks(step));
        let has_end = usize::from(whole < width);
        (0..self.height << has_end).map(
            #[inline(always)]
            move |index| {
                let row = index >> has_end;
                if index & has_end == 0 {
                    Run { sources, from: (x, y + row), dests, to: (x, y + row), pixels: whole, streaming }
                } else {
                    let to = (x + width - step, y + row);
                    Run { sources: ends, from: (end_x, end_y + row), dests, to, pixels: step, streaming }
                }
            },
        )
    }
}

/// Whole blocks in one row.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    sources: &'a [Plane<'a>],
    from: (usize, usize),
    dests: &'a [Dest<'a>],
    to: (usize, usize),
    pub pixels: usize,
    streaming: bool,
}

impl<'a> Run<'a> {
    #[inline(always)]
    pub fn source(self, index: usize) -> Input<'a> {
        let plane = &self.sources[index];
        // SAFETY: the run is inside every plane.
        unsafe { Input::new(plane.address(self.from.0, self.from.1), self.pixels * plane.pixel_bytes()) }
    }

    #[inline(always)]
    pub fn dest(self, index: usize) -> Output<'a> {
        let plane = &self.dests[index];
        // SAFETY: the run is inside every plane, and starts on a cache line if it streams.
        unsafe { Output::new(plane.address(self.to.0, self.to.1), self.pixels * plane.pixel_bytes(), self.streaming) }
    }

    /// Puts the run's pixels in lists that have an element for each plane.
    #[inline(always)]
    pub fn list(self, sources: &mut [Input<'a>], dests: &mut [Output<'a>]) {
        sources.iter_mut().enumerate().for_each(|(index, source)| *source = self.source(index));
        dests.iter_mut().enumerate().for_each(|(index, dest)| *dest = self.dest(index));
    }
}
