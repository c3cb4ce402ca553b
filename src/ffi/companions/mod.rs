//! The small in-memory CoreFoundation, CoreGraphics and CoreVideo objects that the converter's functions take.
//!
//! Each is exported with the prefix `vimage_`, as other libraries have the plain names. Each public module is a header.

#![allow(unused_variables, reason = "allocators, attributes and lock flags make no difference here")]

pub(super) mod bytes;
pub mod foundation;
pub mod graphics;
pub(super) mod object;
pub mod video;
