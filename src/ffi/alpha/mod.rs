//! The exports of Alpha.h, and those of Conversion.h that mix by alpha.

mod blend;
mod flatten;
mod premultiply;

pub use blend::*;
pub use flatten::*;
pub use premultiply::*;
