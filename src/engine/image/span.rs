//! What a pointwise kernel is given: the same run of pixels in each of its planes.

use super::{Dest, Plane};
use crate::simd::prelude::{Isa, Kind};
use crate::simd::{Input, Output, prefetch};
use smallvec::SmallVec;
use std::ops::Range;

/// Something for each plane of a call, which seldom has more than five.
pub(super) type Planes<T> = SmallVec<[T; 5]>;
/// A kernel, dispatched to its level.
pub(super) type SpanFn<'a> = &'a (dyn Fn(Span<'_>) + Sync);

/// Every span is a multiple of this many pixels, so kernels have no tails.
pub const BLOCK: usize = 64;
pub(super) const CACHE_LINE: usize = 64;
/// Hardware prefetchers stop at each page's end, and fall behind a loop that does real work.
const PREFETCH_DISTANCE: usize = 2048;

#[derive(Clone, Copy)]
pub struct Span<'a> {
    sources: &'a [Plane<'a>],
    dests: &'a [Dest<'a>],
    x: usize,
    y: usize,
    /// Only the first is the kernel's: see [`Self::each_row`].
    rows: usize,
    pixels: usize,
    streaming: bool,
}

impl<'a> Span<'a> {
    /// With `stream`, stores bypass the cache if every destination is aligned for it.
    ///
    /// # Safety
    /// `columns` of row `y` must be inside every plane. With `stream`, this thread must fence its
    /// streamed stores before the destinations are read.
    #[inline]
    pub(super) unsafe fn new(
        sources: &'a [Plane<'a>],
        dests: &'a [Dest<'a>],
        columns: Range<usize>,
        y: usize,
        stream: bool,
    ) -> Self {
        let x = columns.start;
        let streaming = stream && dests.iter().all(|dest| dest.address(x, y).addr().is_multiple_of(CACHE_LINE));
        Self { sources, dests, x, y, rows: 1, pixels: columns.len(), streaming }
    }

    /// As `new`, for several rows, which do not stream.
    #[inline]
    pub(super) unsafe fn of_rows(
        sources: &'a [Plane<'a>],
        dests: &'a [Dest<'a>],
        pixels: usize,
        rows: Range<usize>,
    ) -> Self {
        Self { sources, dests, x: 0, y: rows.start, rows: rows.len(), pixels, streaming: false }
    }

    /// Short rows come several at once, so that they share a dispatch and the kernel's set-up.
    #[inline(always)]
    pub(super) fn each_row(self) -> impl Iterator<Item = Self> {
        (self.y..self.y + self.rows).map(move |y| Self { y, rows: 1, ..self })
    }

    /// Only a span of one row does.
    #[inline(always)]
    pub(super) fn streams(self) -> bool {
        self.streaming
    }

    pub fn pixels(self) -> usize {
        self.pixels
    }

    /// Each source's pixels, for kernels whose number of planes is not a constant.
    #[inline(always)]
    pub fn sources(self) -> impl Iterator<Item = Input<'a>> {
        // SAFETY: the span is inside every plane.
        self.sources
            .iter()
            .map(move |plane| unsafe { Input::new(plane.address(self.x, self.y), self.pixels * plane.pixel_bytes()) })
    }

    #[inline(always)]
    pub fn dests(self) -> impl Iterator<Item = Output<'a>> {
        // SAFETY: the span is inside every plane, and starts on a cache line if it streams.
        self.dests.iter().map(move |plane| unsafe {
            Output::new(plane.address(self.x, self.y), self.pixels * plane.pixel_bytes(), self.streaming)
        })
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
        assert!(BLOCK.is_multiple_of(step));
        let start = |plane: &Plane<'_>, pixel_bytes: usize| {
            assert!(plane.pixel_bytes() == pixel_bytes, "the kernel is for another pixel size");
            plane.address(self.x, self.y)
        };
        let (mut sources, mut dests) = ([std::ptr::null_mut(); N], [std::ptr::null_mut(); M]);
        for index in 0..N {
            sources[index] = start(&self.sources[index], source_bytes[index]);
        }
        for index in 0..M {
            dests[index] = start(&self.dests[index], dest_bytes[index]);
        }
        Blocks {
            sources,
            dests,
            source_bytes,
            dest_bytes,
            step,
            remaining: self.pixels / step,
            ahead: [PREFETCH_DISTANCE; 2],
            span: self,
        }
    }

    /// As `blocks`, in groups whose loop unrolls: for kernels so short that a loop's own work would show.
    #[inline(always)]
    pub fn groups<S: Isa, const N: usize, const M: usize>(
        self,
        _simd: S,
        step: usize,
        source_bytes: [usize; N],
        dest_bytes: [usize; M],
    ) -> Groups<'a, N, M> {
        let wanted = match S::KIND {
            Kind::Neon => 4,
            Kind::Avx2 => 2,
            _ => 1,
        };
        let count = wanted.min(BLOCK / step);
        Groups { wholes: self.blocks(step * count, source_bytes, dest_bytes), count }
    }
}

#[derive(Clone, Copy)]
pub struct Blocks<'a, const N: usize, const M: usize> {
    sources: [*mut u8; N],
    dests: [*mut u8; M],
    source_bytes: [usize; N],
    dest_bytes: [usize; M],
    step: usize,
    remaining: usize,
    /// How far beyond the sources and the destinations memory is prefetched.
    ahead: [usize; 2],
    span: Span<'a>,
}

impl<'a, const N: usize, const M: usize> Blocks<'a, N, M> {
    /// For a span in scratch memory: it prefetches from these two addresses on, in place of its own.
    #[inline(always)]
    pub fn prefetching(self, [first, second]: [usize; 2]) -> Self {
        Self { ahead: [first.wrapping_sub(self.sources[0].addr()), second.wrapping_sub(self.dests[0].addr())], ..self }
    }

    /// Offers up to `limit` blocks to `accept`, and returns how many it took. One that it refuses is next again.
    #[inline(always)]
    pub fn while_accepted(
        &mut self,
        limit: usize,
        mut accept: impl FnMut([Input<'a>; N], [Output<'a>; M]) -> bool,
    ) -> usize {
        let (before, end) = (self.remaining, self.remaining.saturating_sub(limit));
        while self.remaining != end {
            let mut rest = *self;
            let Some((inputs, outputs)) = rest.next() else { break };
            if !accept(inputs, outputs) {
                break;
            }
            *self = rest;
        }
        before - self.remaining
    }
}

pub struct Groups<'a, const N: usize, const M: usize> {
    wholes: Blocks<'a, N, M>,
    count: usize,
}

impl<'a, const N: usize, const M: usize> Iterator for Groups<'a, N, M> {
    type Item = Group<'a, N, M>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        Some(Group { whole: self.wholes.next()?, count: self.count, next: 0 })
    }
}

/// Consecutive blocks that one turn of a loop handles.
pub struct Group<'a, const N: usize, const M: usize> {
    whole: ([Input<'a>; N], [Output<'a>; M]),
    count: usize,
    next: usize,
}

impl<'a, const N: usize, const M: usize> Iterator for Group<'a, N, M> {
    type Item = ([Input<'a>; N], [Output<'a>; M]);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if self.next == self.count {
            return None;
        }
        let (mut inputs, mut outputs) = self.whole;
        for input in &mut inputs {
            *input = input.block(self.next, input.len() / self.count);
        }
        for output in &mut outputs {
            *output = output.share(self.next, self.count);
        }
        self.next += 1;
        Some((inputs, outputs))
    }
}

impl<'a, const N: usize, const M: usize> Iterator for Blocks<'a, N, M> {
    type Item = ([Input<'a>; N], [Output<'a>; M]);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.remaining = self.remaining.checked_sub(1)?;
        let (mut inputs, mut outputs) = ([Input::of::<u8>(&[]); N], [Output::of::<u8>(&mut []); M]);
        for (index, input) in inputs.iter_mut().enumerate() {
            let (start, len) = (self.sources[index], self.step * self.source_bytes[index]);
            prefetch_lines(start.wrapping_add(self.ahead[0]), len);
            // SAFETY: the block is inside the span.
            *input = unsafe { Input::new(start, len) };
            self.sources[index] = start.wrapping_add(len);
        }
        for (index, output) in outputs.iter_mut().enumerate() {
            let (start, len) = (self.dests[index], self.step * self.dest_bytes[index]);
            if !self.span.streaming {
                prefetch_lines(start.wrapping_add(self.ahead[1]), len);
            }
            // SAFETY: the block is inside the span. A streaming span starts on a cache line, and
            // the block a multiple of `len` after it.
            *output = unsafe { Output::new(start, len, self.span.streaming) };
            self.dests[index] = start.wrapping_add(len);
        }
        Some((inputs, outputs))
    }
}

#[inline(always)]
pub(super) fn prefetch_ahead(block: *const u8, len: usize) {
    prefetch_lines(block.wrapping_add(PREFETCH_DISTANCE), len);
}

#[inline(always)]
fn prefetch_lines(start: *const u8, len: usize) {
    for line in 0..len.div_ceil(CACHE_LINE) {
        prefetch(start.wrapping_add(line * CACHE_LINE));
    }
}
