//! Level selection and vector primitives, on top of `fearless_simd`.
//!
//! A function that is generic over [`Isa`] must be `#[inline(always)]`, and so must any closure in
//! it that touches vectors: only code inlined into a dispatched function gets its instruction set.

mod arithmetic;
mod levels;
mod powers;
pub mod prelude;
mod shuffles;
mod sums;
mod tables;
mod views;

pub use arithmetic::addend::Addend;
pub use arithmetic::half::half_to_float;
pub use levels::float_env::DefaultFloatEnv;
#[cfg(feature = "switch-level")]
pub use levels::level::switch_level;
pub use levels::level::{baseline, level, level_for_width, level_name, level_up_to_avx2, level_within};
pub use powers::pow::Pow;
pub use powers::pow_rough::RoughPow;
pub use powers::pow_table::{Far, Near, PowTable, Reach, Steep};
#[cfg(target_arch = "x86_64")]
pub use sums::bit_slices;
pub use tables::byte_table::ByteTable;
pub use tables::gather::{LaneRows, LaneWindows, Lanes, ROW_PADDING, gather, gather_word_pairs, gather_words};
pub use tables::small_table::pick;
pub use tables::word_table::{WordTable, look_up_words};
pub use views::byte_views::{Input, Offsets, Output, Spots, Stack, recycled};
pub use views::cache::{fence_streamed_stores, prefetch, prefetches_well_from_cache};
