//! A strip is a run of pixels as a plane of floats for each channel, small enough to stay in the first-level
//! cache while it is unpacked, goes through every stage, and is packed.

mod arithmetic;
mod chroma;
pub mod codec;
mod hlg;
mod moves;
pub mod reader;
mod scale;
pub mod segments;
pub mod stage;
pub mod writer;

use super::format::{ALPHA, SLOTS, Slot};
use crate::engine::samples::v210;
use crate::simd::Output;
use std::ops::Range;

/// The most pixels in a strip.
pub const PIXELS: usize = 4 * v210::PIXELS;
pub const BYTES: usize = SLOTS * 4 * PIXELS;

#[derive(Clone, Copy)]
pub struct Strip<'a> {
    bytes: Output<'a>,
    /// Whole blocks.
    pub pixels: usize,
}

impl<'a> Strip<'a> {
    /// In `BYTES` of memory.
    pub fn new(bytes: Output<'a>, pixels: usize) -> Self {
        Self { bytes, pixels }
    }

    /// Alpha and the slots after it are in the same place in strips of any length.
    pub fn plane(self, slot: Slot) -> Output<'a> {
        self.bytes.part(4 * slot * if slot < ALPHA { self.pixels } else { PIXELS }, 4 * self.pixels)
    }

    /// Colours, or one other slot, end to end.
    fn planes(self, slots: Range<Slot>) -> Output<'a> {
        if slots.len() == 1 {
            self.plane(slots.start)
        } else {
            self.bytes.part(4 * slots.start * self.pixels, 4 * slots.len() * self.pixels)
        }
    }

    fn colours(self) -> [Output<'a>; 3] {
        [0, 1, 2].map(|slot| self.plane(slot))
    }
}
