//! Colour spaces, images and geometry.

mod affine;
mod constants;
mod conversion_info;
pub(in crate::ffi) mod description;
mod geometry;
mod images;
mod indexed_spaces;
mod named_spaces;
mod providers;
mod spaces;

pub use affine::*;
pub use constants::*;
pub use conversion_info::*;
pub use geometry::*;
pub use images::*;
pub use indexed_spaces::*;
pub use named_spaces::*;
pub use providers::*;
pub use spaces::*;
