//! Any pixel format and colour space to any other.

pub mod colour;
pub mod format;
mod strip;
