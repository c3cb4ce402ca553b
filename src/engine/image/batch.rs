//! What a kernel of the row driver is given: some rows of bytes, each in whole blocks.

use super::blocks::prefetch_ahead;
use super::{Dest, Plane};
use crate::simd::{Input, Output};
use std::marker::PhantomData;

/// Some rows of bytes: their whole blocks where they lie, and one more block of each in scratch, or none.
pub struct Batch<'a> {
    pub(super) first: usize,
    pub(super) whole: (Plane<'a>, Dest<'a>),
    pub(super) ends: (Plane<'a>, Dest<'a>),
}

impl<'a> Batch<'a> {
    /// One row of whole blocks.
    pub fn of(from: Input<'a>, to: Output<'a>) -> Self {
        let whole = (
            Plane::packed(from.as_ptr().cast_mut(), from.len(), (from.len(), 1), 1),
            Dest::within(to, (to.len(), 1), 1),
        );
        Self { first: 0, whole, ends: (whole.0.crop(0..0, 0..1), whole.1.crop(0..0, 0..1)) }
    }

    #[inline(always)]
    pub fn rows(&self) -> impl Iterator<Item = Row<'a>> {
        let Self { first, whole, ends } = *self;
        (0..whole.1.height()).map(
            #[inline(always)]
            move |y| Row {
                y: first + y,
                runs: [(whole.0.row(y), whole.1.row_mut(y)), (ends.0.row(y), ends.1.row_mut(y))],
            },
        )
    }
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub y: usize,
    /// The row's source and destination bytes, in two parts. Either may be empty.
    pub runs: [(Input<'a>, Output<'a>); 2],
}

impl<'a> Row<'a> {
    /// Each block of the destination, with its index in the row and that block of the source.
    #[inline(always)]
    pub fn blocks(self, bytes: [usize; 2]) -> PairedBlocks<'a> {
        let [first, second] = self.runs.map(|(from, to)| paired_blocks(from, to, bytes));
        PairedBlocks { later: (second.from, second.to, second.end), ..first }
    }
}

/// Each block of `to`, with its index and that block of `from`.
#[inline(always)]
pub fn paired_blocks<'a>(from: Input<'a>, to: Output<'a>, bytes: [usize; 2]) -> PairedBlocks<'a> {
    let (end, to) = (to.len() / bytes[1], to.as_input().as_ptr().cast_mut());
    let from = from.part(0, end * bytes[0]).as_ptr();
    PairedBlocks { from, to, bytes, index: 0, end, later: (from, to, 0), borrowed: PhantomData }
}

pub struct PairedBlocks<'a> {
    from: *const u8,
    to: *mut u8,
    bytes: [usize; 2],
    index: usize,
    end: usize,
    /// Where more blocks lie, and how many.
    later: (*const u8, *mut u8, usize),
    borrowed: PhantomData<Output<'a>>,
}

impl<'a> Iterator for PairedBlocks<'a> {
    type Item = (usize, Input<'a>, Output<'a>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if self.index == self.end {
            std::hint::cold_path();
            let more = std::mem::take(&mut self.later.2);
            if more == 0 {
                return None;
            }
            (self.from, self.to, self.end) = (self.later.0, self.later.1, self.end + more);
        }
        let Self { from, to, index, bytes: [from_bytes, to_bytes], .. } = *self;
        (self.from, self.to, self.index) = (from.wrapping_add(from_bytes), to.wrapping_add(to_bytes), index + 1);
        prefetch_ahead(from, from_bytes);
        prefetch_ahead(to, to_bytes);
        // SAFETY: `paired_blocks` counted this block inside both runs.
        Some(unsafe { (index, Input::new(from, from_bytes), Output::new(to, to_bytes, false)) })
    }
}
