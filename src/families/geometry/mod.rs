//! Geometry.h: scaling, reflection and quarter turns.

mod along;
mod fused;
pub mod lanczos;
pub mod mirror;
pub mod rotate;
pub mod scale;
mod steep;
