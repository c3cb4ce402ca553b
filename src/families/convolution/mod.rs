//! Convolution.h. Kernels are not flipped.

pub mod blur;
mod coverage;
pub mod deconvolve;
pub mod float;
pub mod integer;
pub mod separable;
mod separable_bytes;
mod three_taps;
