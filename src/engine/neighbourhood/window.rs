//! What a filter is given: the rows under its kernel, for a few rows of results at a time.

use crate::engine::image::{Dest, Plane};
use crate::simd::{Input, Output, Stack};
use std::ops::Range;

/// A filter that reads every row under its kernel. `ring` and `direct` drive it.
pub trait Filter: Sync {
    /// A slot of the ring has so many layers of equal size, of which the first holds the row.
    fn layers(&self) -> usize {
        1
    }

    /// Reworks a slot once its row has entered the ring. The row has `used` bytes, and a block to spare.
    fn prepare(&self, _slot: Output<'_>, _used: usize) {}

    /// For a filter that calls [`Window::blocks`], the bytes of results in a block. No row of results is then shorter.
    fn block_bytes(&self) -> usize {
        0
    }

    fn combine(&self, windows: &Windows<'_>);
}

/// The windows of some neighbouring rows of results.
pub struct Windows<'a> {
    /// All the rows under the kernel, and then one of any contents.
    pub(super) rows: Stack<'a>,
    pub(super) dest: Dest<'a>,
    /// The place of `dest` in the destination.
    pub(super) x: usize,
    pub(super) y: usize,
    /// The bytes from the start of the destination's rows to `dest`, if blocks should keep their alignment.
    pub(super) lead: usize,
    /// Source and destination, each with the row to prefetch during the first row of results.
    pub(super) upcoming: [(Plane<'a>, isize); 2],
}

impl<'a> Windows<'a> {
    #[inline(always)]
    fn window(&self, first: usize, results: usize) -> Window<'a> {
        let height = self.rows.len() - self.dest.height() + results - 1;
        let [(source, top), (dest, y)] = &self.upcoming;
        let upcoming = |row: usize| [source.start_of(top + row as isize), dest.start_of(y + row as isize)];
        Window {
            rows: self.rows.rows(first, height),
            x: self.x,
            y: self.y + first,
            lead: self.lead,
            len: self.dest.row_bytes(),
            upcoming: [upcoming(first), upcoming(first + 1)],
            results,
        }
    }

    #[inline(always)]
    pub fn singly(&self) -> impl Iterator<Item = (Window<'a>, Output<'a>)> {
        InlinedMap(
            0..self.dest.height(),
            #[inline(always)]
            |row| (self.window(row, 1), self.dest.row_mut(row)),
        )
    }

    /// Windows that are one row higher than the kernel, each with two rows of results, which can then share their loads.
    /// A last row with no partner is given twice, so each block of the lower row must be written before the upper row's.
    #[inline(always)]
    pub fn in_pairs(&self) -> impl Iterator<Item = (Window<'a>, [Output<'a>; 2])> {
        let last = self.dest.height() - 1;
        InlinedMap(
            0..self.dest.height().div_ceil(2),
            #[inline(always)]
            move |pair: usize| {
                (self.window(2 * pair, 2), [self.dest.row_mut(2 * pair), self.dest.row_mut(last.min(2 * pair + 1))])
            },
        )
    }
}

/// The compiler leaves `Map::next` out of line in a large kernel, and each window then goes through memory.
struct InlinedMap<F>(Range<usize>, F);

impl<T, F: Fn(usize) -> T> Iterator for InlinedMap<F> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        let index = self.0.next()?;
        Some((self.1)(index))
    }
}

/// The rows under the kernel for one or two runs of destination pixels.
#[derive(Clone, Copy)]
pub struct Window<'a> {
    /// From the top down. Each starts under the kernel's left end. In the ring, each has a block to spare.
    pub rows: Stack<'a>,
    /// The first destination pixel.
    pub x: usize,
    pub y: usize,
    lead: usize,
    len: usize,
    /// For each run, the source and destination bytes that come next.
    upcoming: [[Input<'a>; 2]; 2],
    results: usize,
}

impl Window<'_> {
    /// The byte of the results at which each block starts. The first and the last may overlap their neighbours.
    #[inline(always)]
    pub fn blocks(&self, block_bytes: usize) -> impl Iterator<Item = usize> + use<> {
        let (lead, last) = (self.lead % block_bytes, self.len - block_bytes);
        (0..(lead + self.len).div_ceil(block_bytes))
            .map(move |block| (block * block_bytes).saturating_sub(lead).min(last))
    }

    /// Fetches `bytes` of the later rows from byte `at` on, while these are computed.
    #[inline(always)]
    pub fn prefetch(&self, at: usize, bytes: usize) {
        for row in self.upcoming[..self.results].as_flattened() {
            (0..bytes.div_ceil(64)).for_each(|line| row.prefetch(at + line * 64));
        }
    }
}
