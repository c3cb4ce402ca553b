//! Geometry.h: scaling, reflection and quarter turns.

mod fused;
pub mod lanczos;
pub mod mirror;
pub mod rotate;
mod row_pass;
pub mod scale;
mod steep;
