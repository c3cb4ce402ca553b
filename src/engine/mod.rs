//! What the families share: views of images, sample types, and the drivers that walk rows.

pub mod error;
#[allow(unsafe_code)]
pub mod image;
pub mod memory;
pub mod neighbourhood;
pub mod pixel;
#[allow(unsafe_code)]
pub mod tiling;
pub mod weighted;
