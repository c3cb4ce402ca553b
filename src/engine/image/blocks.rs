//! The blocks of a span, row after row, as one loop. A kernel's set-up is then outside all its rows.

use super::plane::CACHE_LINE;
use super::{BLOCK, Plane, Span};
use crate::simd::prelude::{Isa, Kind};
use crate::simd::{Input, Output, prefetch};
use std::marker::PhantomData;

/// Hardware prefetchers stop at each page's end, and fall behind a loop that does real work.
const PREFETCH_DISTANCE: usize = 2048;
/// In rows up to this long, the same column of a later row is prefetched, since what follows a row may not be pixels.
const SHORT_ROW_BYTES: usize = 4096;

/// A place in one plane.
#[derive(Clone, Copy)]
struct Cursor {
    block: *mut u8,
    pixel_bytes: usize,
    /// How far beyond the block memory is prefetched.
    ahead: isize,
    /// The start of the row, and of its last block, with the bytes from each to the next row's.
    row: (*mut u8, isize),
    last_block: (*mut u8, isize),
}

impl Cursor {
    const UNSET: Self = {
        let nowhere = (std::ptr::null_mut(), 0);
        Self { block: nowhere.0, pixel_bytes: 0, ahead: 0, row: nowhere, last_block: nowhere }
    };

    #[inline(always)]
    fn new(span: &Span<'_>, plane: &Plane<'_>, pixel_bytes: usize) -> Self {
        assert!(plane.pixel_bytes() == pixel_bytes, "the kernel is for another pixel size");
        let (block, row_bytes) = (plane.address(span.x, span.y), span.width * pixel_bytes);
        let ahead = if span.prefetching && row_bytes <= SHORT_ROW_BYTES && span.height > 1 {
            plane.stride().wrapping_mul((PREFETCH_DISTANCE >> (row_bytes | 1).ilog2()).max(1) as isize)
        } else {
            PREFETCH_DISTANCE as isize
        };
        Self { block, pixel_bytes, ahead, row: (block, plane.stride()), ..Self::UNSET }
    }

    /// The next block of `step` pixels, and its length.
    #[inline(always)]
    fn take(&mut self, step: usize) -> (*mut u8, usize) {
        let (start, len) = (self.block, step * self.pixel_bytes);
        self.block = start.wrapping_add(len);
        (start, len)
    }

    #[inline(always)]
    fn prefetch(&self, pixels: usize) {
        prefetch_lines(self.block.wrapping_offset(self.ahead), pixels * self.pixel_bytes);
    }

    #[inline(always)]
    fn go_to_next_row(&mut self) {
        self.row.0 = self.row.0.wrapping_offset(self.row.1);
        self.block = self.row.0;
    }
}

pub struct Blocks<'a, const N: usize, const M: usize> {
    sources: [Cursor; N],
    dests: [Cursor; M],
    step: usize,
    /// Blocks that follow each other from the cursors on.
    remaining: usize,
    /// The whole blocks in a row, and the pixels by which one more steps back, or 0 if they fill the row.
    whole: usize,
    back: usize,
    /// Whether this row's block that steps back is still to come.
    last_is_due: bool,
    rows_after: usize,
    streaming: bool,
    prefetching: bool,
    borrowed: PhantomData<Span<'a>>,
}

impl<'a, const N: usize, const M: usize> Blocks<'a, N, M> {
    #[inline(always)]
    pub(super) fn new(span: Span<'a>, step: usize, source_bytes: [usize; N], dest_bytes: [usize; M]) -> Self {
        assert!(BLOCK.is_multiple_of(step));
        let (mut sources, mut dests) = ([Cursor::UNSET; N], [Cursor::UNSET; M]);
        let (ends, x, y) = span.last_blocks(step);
        for index in 0..N {
            sources[index] = Cursor::new(&span, &span.sources[index], source_bytes[index]);
            sources[index].last_block = (ends[index].address(x, y), ends[index].stride());
        }
        for index in 0..M {
            dests[index] = Cursor::new(&span, &span.dests[index], dest_bytes[index]);
        }
        let (whole, back, streaming) = (span.width / step, span.width.wrapping_neg() % step, span.streaming);
        let (last_is_due, rows_after) = (back > 0, span.height - 1);
        Self {
            sources,
            dests,
            step,
            remaining: whole,
            whole,
            back,
            last_is_due,
            rows_after,
            streaming,
            prefetching: span.prefetching,
            borrowed: PhantomData,
        }
    }

    /// For one row in scratch memory: it prefetches from these two addresses on, in place of its own.
    #[inline(always)]
    pub fn prefetching(mut self, [first, second]: [usize; 2]) -> Self {
        self.sources[0].ahead = first.wrapping_sub(self.sources[0].block.addr()).cast_signed();
        self.dests[0].ahead = second.wrapping_sub(self.dests[0].block.addr()).cast_signed();
        Self { prefetching: true, ..self }
    }

    /// With no blocks remaining, goes to the row's last block or to the next row. False at the end of the span.
    #[inline(always)]
    fn turn(&mut self) -> bool {
        if self.last_is_due {
            for source in &mut self.sources {
                source.block = source.last_block.0;
                source.last_block.0 = source.block.wrapping_offset(source.last_block.1);
            }
            for dest in &mut self.dests {
                dest.block = dest.block.wrapping_sub(self.back * dest.pixel_bytes);
            }
            (self.remaining, self.last_is_due) = (1, false);
            return true;
        }
        if self.rows_after == 0 {
            return false;
        }
        self.sources.iter_mut().for_each(Cursor::go_to_next_row);
        self.dests.iter_mut().for_each(Cursor::go_to_next_row);
        (self.remaining, self.last_is_due, self.rows_after) = (self.whole, self.back > 0, self.rows_after - 1);
        true
    }

    #[inline(always)]
    fn prefetch(&self, blocks: usize) {
        if !self.prefetching {
            return;
        }
        for source in &self.sources {
            source.prefetch(blocks * self.step);
        }
        if !self.streaming {
            for dest in &self.dests {
                dest.prefetch(blocks * self.step);
            }
        }
    }

    /// The block at the cursors, which move on.
    ///
    /// # Safety
    /// The caller must count the block off `remaining`, which must not be 0.
    #[inline(always)]
    unsafe fn advance(&mut self) -> ([Input<'a>; N], [Output<'a>; M]) {
        let (mut inputs, mut outputs) = ([Input::of::<u8>(&[]); N], [Output::of::<u8>(&mut []); M]);
        for index in 0..N {
            let (start, len) = self.sources[index].take(self.step);
            // SAFETY: the block is inside the span, or its saved ends.
            inputs[index] = unsafe { Input::new(start, len) };
        }
        for index in 0..M {
            let (start, len) = self.dests[index].take(self.step);
            // SAFETY: the block is inside the span. A streaming span's rows start on a cache line, and
            // the block a multiple of `len` after it.
            outputs[index] = unsafe { Output::new(start, len, self.streaming) };
        }
        (inputs, outputs)
    }

    /// Offers up to `limit` blocks to `accept`, and returns how many it took. One that it refuses is next again.
    #[inline(always)]
    pub fn while_accepted(
        &mut self,
        limit: usize,
        mut accept: impl FnMut([Input<'a>; N], [Output<'a>; M]) -> bool,
    ) -> usize {
        let mut taken = 0;
        while taken != limit && (self.remaining != 0 || self.turn()) {
            let before = (self.sources, self.dests);
            self.prefetch(1);
            // SAFETY: a block remains, and is counted off or put back.
            let (inputs, outputs) = unsafe { self.advance() };
            if !accept(inputs, outputs) {
                (self.sources, self.dests) = before;
                break;
            }
            (self.remaining, taken) = (self.remaining - 1, taken + 1);
        }
        taken
    }

    /// Calls `work` on each block, several in one turn of the loop: for kernels so short that a loop's own work would show.
    #[inline(always)]
    pub fn unrolled<S: Isa>(mut self, _simd: S, work: impl Fn([Input<'a>; N], [Output<'a>; M])) {
        let wanted = match S::KIND {
            Kind::Neon => 4,
            Kind::Avx2 => 2,
            _ => 1,
        };
        let group = wanted.min(BLOCK / self.step);
        loop {
            while self.remaining >= group {
                self.prefetch(group);
                for _ in 0..group {
                    // SAFETY: the group remains, and is counted off.
                    let (inputs, outputs) = unsafe { self.advance() };
                    work(inputs, outputs);
                }
                self.remaining -= group;
            }
            while const { matches!(S::KIND, Kind::Neon | Kind::Avx2) } && self.remaining != 0 {
                self.prefetch(1);
                // SAFETY: a block remains, and is counted off.
                let (inputs, outputs) = unsafe { self.advance() };
                work(inputs, outputs);
                self.remaining -= 1;
            }
            if !self.turn() {
                return;
            }
        }
    }
}

impl<'a, const N: usize, const M: usize> Iterator for Blocks<'a, N, M> {
    type Item = ([Input<'a>; N], [Output<'a>; M]);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if self.remaining == 0 {
            std::hint::cold_path();
            if !self.turn() {
                return None;
            }
        }
        self.remaining -= 1;
        self.prefetch(1);
        // SAFETY: a block remained, and was counted off.
        Some(unsafe { self.advance() })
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
