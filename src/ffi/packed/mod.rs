//! The exports for packed, dithered and indexed pixels, and the PNG filter.

mod twelve_bit;

pub use twelve_bit::*;
