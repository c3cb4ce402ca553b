//! Level selection and vector primitives, on top of `fearless_simd`.
//!
//! A function that is generic over [`Isa`] must be `#[inline(always)]`, and so must any closure in
//! it that touches vectors: only code inlined into a dispatched function gets its instruction set.

mod addend;
#[cfg(target_arch = "x86_64")]
pub mod bit_slices;
mod byte_table;
mod byte_views;
mod cache;
mod channel_order;
mod channels;
#[cfg(target_arch = "aarch64")]
mod channels_neon;
mod divide;
mod dot_products;
mod float;
mod float_env;
mod gather;
mod half;
mod integer;
mod isa;
mod lane_width;
mod level;
mod pixel_halves;
mod pow;
mod pow_fit;
mod pow_rough;
mod pow_table;
pub mod prelude;
mod running_sums;
mod small_table;
mod transpose;
mod window;

pub use addend::Addend;
pub use byte_table::ByteTable;
pub use byte_views::{Input, Offsets, Output, Stack, recycled};
pub use cache::{fence_streamed_stores, prefetch};
pub use float_env::DefaultFloatEnv;
pub use gather::{LaneRows, LaneWindows, Lanes, ROW_PADDING, gather, gather_word_pairs, gather_words};
pub use half::half_to_float;
#[cfg(feature = "switch-level")]
pub use level::switch_level;
pub use level::{baseline, level, level_name};
pub use pow::Pow;
pub use pow_rough::RoughPow;
pub use pow_table::{Far, Near, PowTable, Reach, Steep};
pub use small_table::pick;
