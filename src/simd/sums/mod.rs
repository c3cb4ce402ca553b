//! Sums over many samples: weighted, running and counted.

#[cfg(target_arch = "x86_64")]
pub mod bit_slices;
pub mod dot_products;
pub mod running_sums;
