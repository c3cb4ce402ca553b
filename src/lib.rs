//! Apple's vImage C API for Linux and Windows.
//!
//! A call goes one way:
//!
//! ```text
//! C caller → ffi (check, borrow) → family (plan once) → tiling (bands of rows) → kernel (SIMD)
//! ```
//!
//! - `ffi`: the C types, constants and exports.
//! - `image`: checked views of the caller's memory, and the drivers that walk them.
//! - `tiling`: the thread pool, and how rows are dealt out.
//! - `simd`: level selection and vector primitives.
//! - `pixel`: sample types, their scaling and rounding.
//! - `neighbourhood`: regions, edges and a ring of rows, for convolution and morphology.
//! - `weighted`: sums of rows with 16-bit or float weights, for scaling and separable convolution.
//! - The other folders are the families of functions. They hold no `unsafe`.

#![deny(unsafe_code)]

#[forbid(unsafe_code)]
mod alpha;
#[forbid(unsafe_code)]
mod convert;
#[forbid(unsafe_code)]
mod convolution;
mod error;
#[allow(unsafe_code)]
mod ffi;
#[forbid(unsafe_code)]
mod geometry;
#[forbid(unsafe_code)]
mod histogram;
#[allow(unsafe_code)]
mod image;
mod memory;
#[forbid(unsafe_code)]
mod morphology;
#[forbid(unsafe_code)]
mod neighbourhood;
mod pixel;
#[allow(unsafe_code)]
mod simd;
#[allow(unsafe_code)]
mod tiling;
#[forbid(unsafe_code)]
mod transform;
#[forbid(unsafe_code)]
mod weighted;
#[forbid(unsafe_code)]
mod ycbcr;

pub use ffi::*;
#[cfg(fuzzing)]
pub use simd::switch_level;
