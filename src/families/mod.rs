//! The work of each family of functions. None imports another: what two need belongs in the engine.

pub mod alpha;
pub mod channels;
pub mod convolution;
pub mod geometry;
pub mod histogram;
pub mod morphology;
pub mod packed;
pub mod transform;
pub mod ycbcr;
