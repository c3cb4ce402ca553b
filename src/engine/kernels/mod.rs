//! Kernels and channel masks that several families use.

pub mod byte_lookup;
pub mod channel_pairs;
pub mod channel_patterns;
pub mod fill;
pub mod pick;
pub mod repack;
