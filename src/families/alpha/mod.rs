//! Alpha.h: mixing by alpha.
//!
//! `arithmetic` has the formulas for each sample type, `modes` combines them into operations on
//! lanes, and `layouts` feeds those from planes or interleaved pixels.

pub mod arithmetic;
pub mod layouts;
pub mod modes;
