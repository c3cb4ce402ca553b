//! Pixels that share a byte or a word, dithering, palettes and the PNG filter.

pub mod twelve_bit;
