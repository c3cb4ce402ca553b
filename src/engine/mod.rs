//! What the families share: views of images, sample types, and the drivers that walk rows.

mod failure;
#[allow(unsafe_code)]
pub mod image;
pub mod kernels;
pub mod neighbourhood;
pub mod resampling;
pub mod samples;
#[allow(unsafe_code)]
pub mod tiling;

pub use failure::{error, memory};
