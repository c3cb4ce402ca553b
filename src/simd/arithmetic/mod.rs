//! Arithmetic on lanes, and changes of their width.

pub mod addend;
pub mod divide;
pub mod float;
pub mod half;
pub mod integer;
pub mod lane_width;
pub mod pixel_halves;
