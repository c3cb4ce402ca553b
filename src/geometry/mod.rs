//! Geometry.h: scaling, reflection and quarter turns.

pub mod mirror;
mod passes;
pub mod rotate;
pub mod scale;
pub mod weights;
