//! Pixels that share a byte or a word, dithering, palettes and the PNG filter.

pub mod diffusion;
pub mod indices;
pub mod noise;
pub mod palette;
pub mod png;
pub mod sixteen_bit;
pub mod ten_bit;
pub mod to_bytes;
pub mod twelve_bit;
