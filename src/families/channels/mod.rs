//! Conversion.h: changing the sample type, and rearranging channels.

pub mod chunky;
pub mod ranges;
pub mod rearrange;
pub mod reorder;
pub mod select;
