//! The ends of rows, which are too short for a kernel.
//!
//! They are collected in scratch memory, run together and copied out. So kernels need no masked or
//! scalar tails, a pixel's result cannot depend on its place, and narrow images still fill vectors.

use super::span::{Planes, SpanFn};
use super::{BLOCK, Dest, Plane, Span};
use crate::engine::error::Result;
use crate::engine::memory;
use crate::simd::Output;
use smallvec::SmallVec;
use std::ops::Range;

const CAPACITY: usize = 2 * BLOCK;
const MAX_FRAGMENTS: usize = 32;
const STACK_BYTES: usize = 4096;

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
    slots: Slots<'a>,
    fragments: SmallVec<[Fragment; MAX_FRAGMENTS]>,
    filled: usize,
}

/// `CAPACITY` pixels for each source, then for each destination: on the heap only if they are large.
struct Slots<'a> {
    heap: &'a mut [u8],
    /// Zeroed on first use.
    stack: SmallVec<[u8; STACK_BYTES]>,
    len: usize,
}

impl Slots<'_> {
    fn bytes(&mut self) -> &mut [u8] {
        if !self.heap.is_empty() {
            return self.heap;
        }
        self.stack.resize(self.len, 0);
        &mut self.stack
    }
}

fn slot_bytes(sources: &[Plane<'_>], dests: &[Dest<'_>]) -> usize {
    let planes = sources.iter().chain(dests.iter().map(|dest| &**dest));
    planes.map(Plane::pixel_bytes).fold(0, usize::saturating_add).saturating_mul(CAPACITY)
}

impl<'a> Staging<'a> {
    /// What `new` needs, which is usually nothing. It is apart, so that `new` cannot fail and its
    /// large result is built in place.
    pub fn heap(sources: &[Plane<'_>], dests: &[Dest<'_>]) -> Result<Vec<u8>> {
        memory::zeroed(Some(slot_bytes(sources, dests)).filter(|&bytes| bytes > STACK_BYTES).unwrap_or(0))
    }

    #[inline(always)]
    pub fn new(sources: &'a [Plane<'a>], dests: &'a [Dest<'a>], kernel: SpanFn<'a>, heap: &'a mut [u8]) -> Self {
        let slots = Slots { heap, stack: SmallVec::new(), len: slot_bytes(sources, dests) };
        Self { sources, dests, kernel, slots, fragments: SmallVec::new(), filled: 0 }
    }

    /// Reads `columns` of row `y` of `from` now. Their results are written by `flush`.
    #[inline]
    pub fn push(&mut self, from: &[Plane<'_>], columns: Range<usize>, y: usize) {
        if !columns.is_empty() {
            self.push_some(from, columns, y);
        }
    }

    fn push_some(&mut self, from: &[Plane<'_>], columns: Range<usize>, y: usize) {
        if self.filled + columns.len() > CAPACITY || self.fragments.len() == MAX_FRAGMENTS {
            self.flush();
        }
        let mut slots = self.slots.bytes();
        for source in from {
            let size = source.pixel_bytes();
            let slot = slots.split_off_mut(..CAPACITY * size).expect("sized for the planes");
            let pixels = source.row(y).part(columns.start * size, columns.len() * size);
            Output::of(&mut slot[self.filled * size..]).copy_from(pixels);
        }
        self.fragments.push(Fragment { x: columns.start, y, len: columns.len() });
        self.filled += columns.len();
    }

    pub fn flush(&mut self) {
        if self.filled == 0 {
            return;
        }
        let mut slots = self.slots.bytes();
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
