//! The exports of Geometry.h.

mod affine;
mod affine_double;
mod horizontal_shear;
mod horizontal_shear_double;
mod perspective;
mod quarter_turn;
mod reflect;
mod resampling_filter;
mod rotate;
mod scale;
mod vertical_shear;
mod vertical_shear_double;
mod warp;

pub use affine::*;
pub use affine_double::*;
pub use horizontal_shear::*;
pub use horizontal_shear_double::*;
pub use perspective::*;
pub use quarter_turn::*;
pub use reflect::*;
pub use resampling_filter::*;
pub use rotate::*;
pub use scale::*;
pub use vertical_shear::*;
pub use vertical_shear_double::*;
