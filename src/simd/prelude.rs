//! What every kernel imports.

pub use super::channel_order::ChannelOrder;
pub use super::channels::*;
pub use super::divide::*;
pub use super::dot_products::*;
pub use super::float::*;
pub use super::half::{load_halves, pack_halves};
pub use super::integer::*;
pub use super::isa::{Isa, Kind, Quad, opaque};
pub(crate) use super::isa::{dispatch, four};
pub(crate) use super::lane_width::widened;
pub use super::lane_width::*;
pub use super::level::kind;
pub use super::pixel_halves::*;
pub use super::running_sums::*;
pub use super::transpose::*;
pub use super::window::*;
pub use fearless_simd::prelude::*;
