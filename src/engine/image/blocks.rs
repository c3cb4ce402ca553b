//! The blocks of a span, row after row. A kernel's set-up is then outside all its rows.
//!
//! Kernels pass closures. An iterator would make rows and blocks one loop, in which the compiler spills the pointers.

use super::{BLOCK, Plane, Span};
use crate::engine::memory::CACHE_LINE;
use crate::simd::prelude::{Isa, Kind, opaque_pointer, opaque_word};
use crate::simd::{Input, Output, prefetch};
use std::marker::PhantomData;

/// Hardware prefetchers stop at each page's end, and fall behind a loop that does real work.
pub const PREFETCH_DISTANCE: usize = 2048;

/// A row of one plane.
#[derive(Clone, Copy)]
struct Cursor {
    row: *mut u8,
    stride: isize,
}

impl Cursor {
    const UNSET: Self = Self { row: std::ptr::null_mut(), stride: 0 };

    #[inline(always)]
    fn new(plane: &Plane<'_>, (x, y): (usize, usize), pixel_bytes: usize) -> Self {
        assert!(plane.pixel_bytes() == pixel_bytes, "the kernel is for another pixel size");
        Self { row: plane.address(x, y), stride: plane.stride() }
    }

    #[inline(always)]
    fn go_down(&mut self) {
        self.row = self.row.wrapping_offset(self.stride);
    }
}

#[derive(Clone, Copy)]
pub struct Blocks<'a, const N: usize, const M: usize> {
    sources: [Cursor; N],
    dests: [Cursor; M],
    source_bytes: [usize; N],
    dest_bytes: [usize; M],
    /// If the span has saved ends, these stand in for `sources` during a row's last block.
    saved: [Cursor; N],
    has_saved: bool,
    step: usize,
    width: usize,
    /// The next block's first pixel, and the end of the blocks that follow each other from there.
    x: usize,
    end: usize,
    rows_after: usize,
    streaming: bool,
    prefetching: bool,
    /// How far beyond the sources and the destinations memory is prefetched.
    ahead: [usize; 2],
    borrowed: PhantomData<Span<'a>>,
}

impl<'a, const N: usize, const M: usize> Blocks<'a, N, M> {
    #[inline(always)]
    pub(super) fn new(span: Span<'a>, step: usize, source_bytes: [usize; N], dest_bytes: [usize; M]) -> Self {
        let Span { width, streaming, prefetching, .. } = span;
        assert!(BLOCK.is_multiple_of(step) && step <= width, "the kernel's blocks are wider than its SHARE says");
        let (mut sources, mut saved, mut dests) = ([Cursor::UNSET; N], [Cursor::UNSET; N], [Cursor::UNSET; M]);
        for index in 0..N {
            sources[index] = Cursor::new(&span.sources[index], (span.x, span.y), source_bytes[index]);
        }
        for index in 0..M {
            dests[index] = Cursor::new(&span.dests[index], (span.x, span.y), dest_bytes[index]);
        }
        let has_saved = span.saved_ends.is_some() && !width.is_multiple_of(step);
        if has_saved {
            let (ends, x, y) = span.last_blocks(step);
            for index in 0..N {
                saved[index] = Cursor::new(&ends[index], (x, y), source_bytes[index]);
                saved[index].row = saved[index].row.wrapping_sub((width - step) * source_bytes[index]);
            }
        }
        Self {
            sources,
            dests,
            source_bytes,
            dest_bytes,
            saved,
            has_saved,
            step,
            width,
            x: 0,
            end: width - width % step,
            rows_after: span.height - 1,
            streaming,
            prefetching,
            ahead: [PREFETCH_DISTANCE; 2],
            borrowed: PhantomData,
        }
    }

    /// For a kernel with so much arithmetic that a prefetch costs less than asking whether to.
    #[inline(always)]
    pub fn always_prefetching(self) -> Self {
        Self { prefetching: true, ..self }
    }

    /// For one row in scratch memory: it prefetches from these two addresses on, in place of its own.
    #[inline(always)]
    pub fn prefetching(self, [first, second]: [usize; 2]) -> Self {
        let ahead = [first.wrapping_sub(self.sources[0].row.addr()), second.wrapping_sub(self.dests[0].row.addr())];
        Self { ahead, ..self.always_prefetching() }
    }

    /// At `end`, goes to the row's last block or to the next row. False at the end of the span.
    #[inline(always)]
    fn turn(&mut self) -> bool {
        if self.end != self.width {
            (self.x, self.end) = (self.width - self.step, self.width);
            if self.has_saved {
                std::hint::cold_path();
                (self.sources, self.saved) = (self.saved, self.sources);
            }
            return true;
        }
        self.go_down()
    }

    /// After a row's last block, goes to the start of the next row. False, with no change, if there is none.
    #[inline(always)]
    fn go_down(&mut self) -> bool {
        if self.rows_after == 0 {
            return false;
        }
        if self.has_saved {
            std::hint::cold_path();
            (self.sources, self.saved) = (self.saved, self.sources);
            self.saved.iter_mut().for_each(Cursor::go_down);
        }
        self.sources.iter_mut().for_each(Cursor::go_down);
        self.dests.iter_mut().for_each(Cursor::go_down);
        (self.x, self.end, self.rows_after) = (0, self.width - self.width % self.step, self.rows_after - 1);
        true
    }

    #[inline(always)]
    fn prefetch(&self, blocks: usize) {
        let fetch = |cursor: Cursor, pixel_bytes: usize, ahead: usize| {
            prefetch_lines(
                cursor.row.wrapping_add(self.x * pixel_bytes).wrapping_add(ahead),
                blocks * self.step * pixel_bytes,
            );
        };
        if self.prefetching {
            (0..N).for_each(|index| fetch(self.sources[index], self.source_bytes[index], self.ahead[0]));
            if !self.streaming {
                (0..M).for_each(|index| fetch(self.dests[index], self.dest_bytes[index], self.ahead[1]));
            }
        }
    }

    /// The block at `x`.
    ///
    /// # Safety
    /// The block must end in the row.
    #[inline(always)]
    unsafe fn current(&self) -> ([Input<'a>; N], [Output<'a>; M]) {
        let (mut inputs, mut outputs) = ([Input::of::<u8>(&[]); N], [Output::of::<u8>(&mut []); M]);
        for index in 0..N {
            let size = self.source_bytes[index];
            // SAFETY: the block is inside the span, or its saved ends.
            inputs[index] =
                unsafe { Input::new(self.sources[index].row.wrapping_add(self.x * size), self.step * size) };
        }
        for index in 0..M {
            let (start, size) = (self.dests[index].row, self.dest_bytes[index]);
            // SAFETY: the block is inside the span. A streaming span's rows start on a cache line, and
            // the block a multiple of its length after it.
            outputs[index] =
                unsafe { Output::new(start.wrapping_add(self.x * size), self.step * size, self.streaming) };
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
        loop {
            let (start, most) = (self.x, (limit - taken).saturating_mul(self.step));
            let stop = if limit == usize::MAX { self.end } else { self.end.min(start.saturating_add(most)) };
            while self.x != stop {
                self.prefetch(1);
                // SAFETY: a block remains.
                let (inputs, outputs) = unsafe { self.current() };
                if !accept(inputs, outputs) {
                    break;
                }
                // x86 scales an index for nothing, where the compiler would keep a pointer for each address.
                self.x =
                    if cfg!(target_arch = "x86_64") { opaque_word(self.x + self.step) } else { self.x + self.step };
            }
            taken += (self.x - start) / self.step;
            if self.x != self.end || !self.turn() {
                return taken;
            }
        }
    }

    /// Takes the next block, such as one that `while_accepted` refused.
    #[inline(always)]
    pub fn take(&mut self) -> Option<([Input<'a>; N], [Output<'a>; M])> {
        if self.x == self.end && !self.turn() {
            return None;
        }
        self.prefetch(1);
        // SAFETY: a block remains.
        let block = unsafe { self.current() };
        self.x += self.step;
        Some(block)
    }

    /// Calls `work` on the blocks from `x` to `end`, `group` of them in each turn. They must be one or more whole groups.
    #[inline(always)]
    fn up_to<W: Fn([Input<'a>; N], [Output<'a>; M])>(&mut self, end: usize, group: usize, work: &W) {
        // NEON's loads move their pointers for nothing, and cannot scale an index as x86's do. In a group, the
        // index costs less than setting the pointers up for each row.
        let moves_pointers = cfg!(target_arch = "aarch64") && group == 1;
        let (mut run, mut pixels) = (*self, end - self.x);
        if moves_pointers {
            run.move_rows(self.x);
            run.x = 0;
            // If the compiler saw what the pointers have in common, it would make that an index again.
            let hide = |cursor: &mut Cursor| cursor.row = opaque_pointer(cursor.row).cast_mut();
            run.sources.iter_mut().for_each(hide);
            run.dests.iter_mut().for_each(hide);
        }
        self.x = end;
        loop {
            run.prefetch(group);
            for _ in 0..group {
                // SAFETY: the whole group is in the row.
                let (inputs, outputs) = unsafe { run.current() };
                (*work)(inputs, outputs);
                if moves_pointers { run.move_rows(run.step) } else { run.x += run.step }
            }
            pixels -= group * run.step;
            let is_done = if moves_pointers { pixels == 0 } else { run.x == end };
            if is_done {
                return;
            }
        }
    }

    /// Moves the start of each row so many pixels on.
    #[inline(always)]
    fn move_rows(&mut self, pixels: usize) {
        for index in 0..N {
            self.sources[index].row = self.sources[index].row.wrapping_add(pixels * self.source_bytes[index]);
        }
        for index in 0..M {
            self.dests[index].row = self.dests[index].row.wrapping_add(pixels * self.dest_bytes[index]);
        }
    }

    /// Calls `work` on each block. No block may have been taken before.
    #[inline(always)]
    pub fn each(mut self, work: impl Fn([Input<'a>; N], [Output<'a>; M])) {
        assert!(self.x == 0);
        loop {
            self.up_to(self.end, 1, &work);
            if !self.turn() {
                return;
            }
        }
    }

    /// As `each`, with several blocks in one turn of the loop: for kernels so short that a loop's own work would show.
    #[inline(always)]
    pub fn unrolled<S: Isa>(mut self, _simd: S, work: impl Fn([Input<'a>; N], [Output<'a>; M])) {
        let wanted = match S::KIND {
            Kind::Neon => 4,
            Kind::Avx2 => 2,
            _ => 1,
        };
        let group = wanted.min(BLOCK / self.step);
        if const { !matches!(S::KIND, Kind::Neon | Kind::Avx2) } {
            return self.each(work);
        }
        assert!(self.x == 0);
        let (groups_end, last) = (self.width - self.width % (group * self.step), self.width - self.step);
        loop {
            if groups_end > 0 {
                self.up_to(groups_end, group, &work);
            }
            while self.x != self.width {
                if self.has_saved && self.x > last {
                    std::hint::cold_path();
                    (self.sources, self.saved) = (self.saved, self.sources);
                }
                self.x = self.x.min(last);
                self.prefetch(1);
                // SAFETY: the block ends in the row.
                let (inputs, outputs) = unsafe { self.current() };
                work(inputs, outputs);
                self.x += self.step;
            }
            if !self.go_down() {
                return;
            }
        }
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
