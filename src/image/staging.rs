//! The ends of rows, which are too short for a kernel.
//!
//! They are collected in scratch memory, run together and copied out. So kernels need no masked or
//! scalar tails, a pixel's result cannot depend on its place, and narrow images still fill vectors.

use super::pointwise::{Planes, SpanFn};
use super::{BLOCK, Dest, Plane, Span};
use crate::error::Result;
use crate::memory::out_of_memory;
use smallvec::SmallVec;
use std::ops::Range;

const CAPACITY: usize = 2 * BLOCK;
const MAX_FRAGMENTS: usize = 32;

#[derive(Clone, Copy, Default)]
struct Fragment {
    x: usize,
    y: usize,
    len: usize,
}

pub(super) struct Staging<'a> {
    sources: &'a [Plane<'a>],
    dests: &'a [Dest<'a>],
    kernel: SpanFn<'a>,
    /// `CAPACITY` pixels for each source, then for each destination. Zeroed on first use.
    bytes: SmallVec<[u8; 4096]>,
    fragments: SmallVec<[Fragment; MAX_FRAGMENTS]>,
    filled: usize,
}

impl<'a> Staging<'a> {
    #[inline]
    pub fn new(sources: &'a [Plane<'a>], dests: &'a [Dest<'a>], kernel: SpanFn<'a>) -> Result<Self> {
        let mut staging =
            Self { sources, dests, kernel, bytes: SmallVec::new(), fragments: SmallVec::new(), filled: 0 };
        let needed = staging.bytes_needed();
        staging.bytes.try_reserve_exact(needed).map_err(|_| out_of_memory(needed))?;
        Ok(staging)
    }

    fn bytes_needed(&self) -> usize {
        let planes = self.sources.iter().chain(self.dests.iter().map(|dest| &**dest));
        planes.map(Plane::pixel_bytes).fold(0, usize::saturating_add).saturating_mul(CAPACITY)
    }

    /// Reads `columns` of row `y` of `from` now. Their results are written by `flush`.
    pub fn push(&mut self, from: &[Plane<'_>], columns: Range<usize>, y: usize) {
        if columns.is_empty() {
            return;
        }
        if self.filled + columns.len() > CAPACITY || self.fragments.len() == MAX_FRAGMENTS {
            self.flush();
        }
        if self.bytes.is_empty() {
            self.bytes.resize(self.bytes_needed(), 0);
        }
        let mut slots = &mut self.bytes[..];
        for source in from {
            let size = source.pixel_bytes();
            let slot = slots.split_off_mut(..CAPACITY * size).expect("sized for the planes");
            let pixels = source.row(y).part(columns.start * size, columns.len() * size);
            super::Output::of(&mut slot[self.filled * size..]).copy_from(pixels);
        }
        self.fragments.push(Fragment { x: columns.start, y, len: columns.len() });
        self.filled += columns.len();
    }

    pub fn flush(&mut self) {
        if self.filled == 0 {
            return;
        }
        let mut slots = &mut self.bytes[..];
        let mut next_slot = |plane: &Plane<'_>| {
            let slot = slots.split_off_mut(..CAPACITY * plane.pixel_bytes()).expect("sized for the planes");
            Dest::of(slot, (CAPACITY, 1), plane.pixel_bytes())
        };
        let sources: Planes<Plane<'_>> = self.sources.iter().map(|source| *next_slot(source)).collect();
        let results: Planes<Dest<'_>> = self.dests.iter().map(|dest| next_slot(dest)).collect();
        // SAFETY: each slot has `CAPACITY` pixels, which is a multiple of the block.
        (self.kernel)(unsafe { Span::new(&sources, &results, 0..self.filled.next_multiple_of(BLOCK), 0, false) });
        let mut done = 0;
        for Fragment { x, y, len } in self.fragments.drain(..) {
            for (dest, result) in self.dests.iter().zip(&results) {
                let size = dest.pixel_bytes();
                dest.row_mut(y).part(x * size, len * size).copy_from(result.row(0).part(done * size, len * size));
            }
            done += len;
        }
        self.filled = 0;
    }
}
