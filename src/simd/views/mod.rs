//! Bounds-checked access to bytes, and control of the cache.

pub mod byte_views;
pub mod cache;
mod short_runs;
