//! How a call fails: its error, and allocation that returns one.

pub mod error;
pub mod memory;
