//! The exports of Convolution.h and Morphology.h.

mod blur;
mod convolve;
mod deconvolve;
mod morphology;
mod request;
mod separable;

pub use blur::*;
pub use convolve::*;
pub use deconvolve::*;
pub use morphology::*;
pub use separable::*;
