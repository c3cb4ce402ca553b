//! The exports for packed, dithered and indexed pixels, and the PNG filter.

mod dither;
mod from_ten_bit;
mod indices;
mod png;
mod sixteen_bit;
mod sixteen_bit_dither;
mod to_ten_bit;
mod twelve_bit;

pub use dither::*;
pub use from_ten_bit::*;
pub use indices::*;
pub use png::*;
pub use sixteen_bit::*;
pub use sixteen_bit_dither::*;
pub use to_ten_bit::*;
pub use twelve_bit::*;
