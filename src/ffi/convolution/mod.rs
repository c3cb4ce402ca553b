//! The exports of Convolution.h.

mod blur;
mod convolve;
mod deconvolve;
mod separable;

pub use blur::*;
pub use convolve::*;
pub use deconvolve::*;
pub use separable::*;
