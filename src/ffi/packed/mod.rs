//! The exports for packed, dithered and indexed pixels, and the PNG filter.

mod dither;
mod sixteen_bit;
mod sixteen_bit_dither;
mod twelve_bit;

pub use dither::*;
pub use sixteen_bit::*;
pub use sixteen_bit_dither::*;
pub use twelve_bit::*;
