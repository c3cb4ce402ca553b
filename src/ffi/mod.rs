//! The C interface: types, constants and exports. Their doc comments become the header's.
//!
//! # Safety
//! Every export has the same terms, which the top of the header states for C callers. Each pointer
//! is null or valid for what the function documents, and no other thread writes those bytes, or
//! reads the destination's pixels, during the call.
//!
//! Every `unsafe fn` in this folder has those terms and no others, so passing them on needs no block. An
//! `unsafe` block marks a step with something more to prove.

#![allow(non_camel_case_types, non_snake_case, non_upper_case_globals)]
#![allow(unsafe_op_in_unsafe_fn, reason = "see above")]
#![allow(clippy::too_many_arguments, reason = "the signatures are Apple's")]
#![allow(clippy::missing_safety_doc, reason = "the terms are the same for all, and stand above")]

mod alpha;
mod buffer;
mod call;
mod channels;
/// cbindgen:ignore
pub mod companions;
mod constants;
/// cbindgen:ignore
mod converter;
mod convolution;
mod filter;
mod geometry;
mod grouped;
mod histogram;
mod library;
mod morphology;
mod packed;
mod transform;
mod types;
mod ycbcr;

pub use alpha::*;
pub use buffer::*;
pub use channels::*;
pub use constants::*;
pub use converter::*;
pub use convolution::*;
pub use geometry::*;
pub use histogram::*;
pub use library::*;
pub use morphology::*;
pub use packed::*;
pub use transform::*;
pub use types::*;
pub use ycbcr::*;
