//! Geometry.h: scaling, reflection, quarter turns and warps.

mod across_first;
mod enlarge;
mod fused;
pub mod lanczos;
pub mod mirror;
pub mod quarter_turn;
mod row_pass;
pub mod scale;
mod steep;
mod streamed_turn;
mod transpose;
pub mod warp;
