//! A strip of pixels as a plane of floats for each slot.

use super::arithmetic::fill;
use crate::converter::format::{SKIPPED, Slot};
use crate::converter::step::Room;
use crate::engine::image::Dest;
use crate::simd::Output;
use std::ops::Range;

/// What a pixel takes in a room. The plane of `SKIPPED` is free for any step to use.
pub const PIXEL_BYTES: usize = 4 * (SKIPPED + 1);

#[derive(Clone, Copy)]
pub struct Floats<'a>(pub Room<'a>);

impl<'a> Floats<'a> {
    /// Whole blocks, which go on after the strip's pixels.
    pub fn plane(self, slot: Slot) -> Output<'a> {
        self.0.plane(slot, 4)
    }

    /// End to end.
    pub fn planes(self, slots: Range<Slot>) -> Output<'a> {
        self.0.bytes.part(4 * slots.start * self.0.capacity, 4 * slots.len() * self.0.capacity)
    }

    pub fn colours(self) -> [Output<'a>; 3] {
        [0, 1, 2].map(|slot| self.plane(slot))
    }

    pub fn pixels(self, slot: Slot) -> Dest<'a> {
        self.0.pixels(self.plane(slot), 4)
    }

    /// A plane from the start of the strip's row `y` on.
    pub fn row(self, slot: Slot, y: usize) -> Output<'a> {
        self.0.row(self.plane(slot), y, 4)
    }

    /// Zeroes what follows the strip's pixels. Stages work on that too, and stale bytes could be slow denormals.
    pub fn clear_end(self, slot: Slot) {
        let (plane, used) = (self.plane(slot), 4 * self.0.size.0 * self.0.size.1);
        plane.part(used, plane.len() - used).zero();
    }

    /// Fills the plane of `SKIPPED`, which then stands for alpha that is opaque.
    pub fn fill_skipped(self, opaque: f32) {
        fill(self.plane(SKIPPED), opaque);
    }
}
