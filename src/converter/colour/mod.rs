//! What colours mean: curves, primaries and ICC profiles.

pub mod curve;
pub mod matrix;
pub mod space;
