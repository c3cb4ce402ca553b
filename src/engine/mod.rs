//! What the families share: views of images, sample types, and the drivers that walk rows.

pub mod byte_lookup;
pub mod channel_pairs;
pub mod channel_patterns;
pub mod depth;
pub mod error;
pub mod fill;
pub mod float_rows;
#[allow(unsafe_code)]
pub mod image;
pub mod integer_depth;
pub mod memory;
pub mod neighbourhood;
pub mod pick;
pub mod pixel;
pub mod repack;
pub mod resampling;
#[allow(unsafe_code)]
pub mod tiling;
pub mod v210;
