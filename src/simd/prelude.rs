//! What every kernel imports.

pub use super::arithmetic::divide::*;
pub use super::arithmetic::float::*;
pub use super::arithmetic::half::{load_halves, pack_halves};
pub use super::arithmetic::integer::*;
pub(crate) use super::arithmetic::lane_width::widened;
pub use super::arithmetic::lane_width::*;
pub use super::arithmetic::pixel_halves::*;
pub use super::levels::isa::{Isa, Kind, Quad, keep_branch, opaque, opaque_pointer, opaque_word};
pub(crate) use super::levels::isa::{dispatch, four};
pub use super::levels::level::kind;
pub use super::shuffles::channel_order::{ChannelOrder, deal_eights, deal_fours};
pub use super::shuffles::channels::*;
pub use super::shuffles::transpose::*;
pub use super::shuffles::unordered_colours::UnorderedColours;
pub use super::shuffles::window::*;
pub use super::sums::dot_products::*;
pub use super::sums::running_sums::*;
pub use fearless_simd::prelude::*;
