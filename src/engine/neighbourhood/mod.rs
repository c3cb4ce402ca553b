//! What convolution and morphology share: a region with its edges, and the drivers that bring a filter its rows.

pub mod direct;
mod region;
pub mod ring;
pub mod stencil;
mod window;

pub use region::{Edge, Padding, Region, Request, check_kernel};
pub use window::{Filter, Window, Windows};
