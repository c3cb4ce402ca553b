//! The exports of Geometry.h.

mod reflect;
mod rotate;
mod scale;

pub use reflect::*;
pub use rotate::*;
pub use scale::*;
