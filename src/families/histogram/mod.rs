//! Histogram.h: counting, and remapping by what was counted.

pub mod bins;
mod byte_counter;
pub mod count;
pub mod remap;
pub mod stretch;
pub mod stretch_bytes;
