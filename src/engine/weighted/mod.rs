//! Weighted sums along one axis, which scaling and separable convolution share.

pub mod down;
mod weights;

pub use weights::{FixedWeights, Weights};
