//! What convolution and morphology share: a region with its edges, and a ring of recent rows.

mod region;
pub mod ring;

pub use region::{Edge, Padding, Region, Request, check_kernel};
