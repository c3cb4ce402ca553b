//! The exports of Geometry.h.

mod quarter_turn;
mod reflect;
mod scale;

pub use quarter_turn::*;
pub use reflect::*;
pub use scale::*;
