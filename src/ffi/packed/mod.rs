//! The exports for packed, dithered and indexed pixels, and the PNG filter.

mod dither;
mod twelve_bit;

pub use dither::*;
pub use twelve_bit::*;
