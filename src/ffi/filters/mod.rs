//! The exports of Convolution.h and Morphology.h.

mod convolve;
mod deconvolve;
mod morphology;
mod request;
mod separable;

pub use convolve::*;
pub use deconvolve::*;
pub use morphology::*;
pub use separable::*;
