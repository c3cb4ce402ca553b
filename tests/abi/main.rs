//! Tests through the C ABI. `make test` runs them once for each SIMD level.

#![allow(clippy::undocumented_unsafe_blocks, reason = "each is a call of an export on the test's own memory")]

mod buffer;
mod curves;
mod large;
