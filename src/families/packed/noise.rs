//! The noise of ordered dither.

use crate::engine::image::BLOCK;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// A square of blue noise, a block wide.
const TILE: &[u8; BLOCK * BLOCK] = include_bytes!(concat!(env!("OUT_DIR"), "/blue_noise"));
/// Each row of the tile twice, so that a block of it can start at any column.
static DOUBLED: [[u8; 2 * BLOCK]; BLOCK] = {
    let (mut rows, mut index) = ([[0; 2 * BLOCK]; BLOCK], 0);
    while index < 2 * BLOCK * BLOCK {
        let (y, x) = (index / (2 * BLOCK), index % (2 * BLOCK));
        (rows[y][x], index) = (TILE[y * BLOCK + x % BLOCK], index + 1);
    }
    rows
};
/// Adding this and rounding down rounds to nearest.
const HALF: u8 = 127;

/// What is added to each pixel before it is rounded down, in 255ths of a step.
#[derive(Clone, Copy, PartialEq)]
pub enum Noise {
    Flat,
    /// The tile, from this column and row.
    Blue(usize, usize),
}

impl Noise {
    pub const REPRODUCIBLE: Self = Self::Blue(0, 0);

    /// At another offset for each call, so that a caller's own tiles and frames do not repeat one pattern.
    pub fn fresh() -> Self {
        static CALLS: AtomicU32 = AtomicU32::new(1);
        let call = CALLS.fetch_add(1, Relaxed);
        // Multiples of the plastic number's inverse powers spread evenly over a square.
        let [x, y] = [0xC13F_A9A9u32, 0x91E1_0DA6].map(|step| (call.wrapping_mul(step) >> 26) as usize);
        Self::Blue(x, y)
    }

    /// For every block of a row.
    #[inline(always)]
    pub(super) fn row(self, y: usize) -> &'static [u8; BLOCK] {
        let Self::Blue(left, top) = self else { return &[HALF; BLOCK] };
        DOUBLED[(y % BLOCK + top) % BLOCK][left % BLOCK..].first_chunk().expect("two rows")
    }
}
