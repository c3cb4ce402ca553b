//! What colours mean: curves, primaries and ICC profiles.

pub mod curve;
mod icc;
pub mod lab;
pub mod matrix;
pub mod space;
