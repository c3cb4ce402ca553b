//! Histogram.h: counting, and remapping by what was counted.

pub mod bins;
pub mod count;
pub mod remap;
pub mod stretch;
