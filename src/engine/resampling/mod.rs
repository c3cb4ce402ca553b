//! Weighted sums along one axis, which scaling and separable convolution share.

pub mod byte_sums;
pub mod column_sums;
pub mod row_sums;
mod weights;

pub use weights::{FixedWeights, Weights};
