//! Steps on planes of floats, one for each channel: for deep formats, rare layouts and real colour work.

pub mod arithmetic;
pub mod codec;
pub mod from_video;
mod hlg;
mod moves;
pub mod planes;
pub mod reader;
mod scale;
pub mod shaper;
pub mod stage;
pub mod to_video;
pub mod transfer;
pub mod writer;
