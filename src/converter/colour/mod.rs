//! What colours mean: curves, primaries and ICC profiles.

pub mod curve;
mod icc_read;
mod icc_write;
pub mod matrix;
pub mod space;
