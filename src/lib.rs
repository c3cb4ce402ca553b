//! Apple's vImage C API for Linux and Windows.
//!
//! A call goes one way:
//!
//! ```text
//! C caller → ffi (check, borrow) → family (plan once) → tiling (bands of rows) → kernel (SIMD)
//! ```
//!
//! Each folder uses only those below it:
//!
//! - `ffi`: the C types, constants and exports, in folders named as the families are.
//! - `converter`: formats, colour spaces and plans for AnyToAny. It alone chains families.
//! - `families`: each family's plans and kernels. They hold no `unsafe`, and none imports another.
//! - `engine`: what families share, such as image views, sample types, drivers and tiling.
//! - `simd`: level selection, checked byte views and vector primitives.

#![deny(unsafe_code)]

#[forbid(unsafe_code)]
mod converter;
mod engine;
#[forbid(unsafe_code)]
mod families;
#[allow(unsafe_code)]
mod ffi;
#[allow(unsafe_code)]
mod simd;

pub use ffi::*;
#[cfg(feature = "switch-level")]
pub use simd::switch_level;
