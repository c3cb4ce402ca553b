//! Geometry.h: scaling, reflection and quarter turns.

mod fused;
pub mod lanczos;
pub mod mirror;
pub mod quarter_turn;
mod row_pass;
pub mod scale;
mod steep;
mod transpose;
