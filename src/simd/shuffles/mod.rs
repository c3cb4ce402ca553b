//! Moves of bytes, channels and pixels between lanes.

pub mod channel_order;
pub mod channels;
#[cfg(target_arch = "aarch64")]
mod channels_neon;
pub mod transpose;
pub mod unordered_colours;
pub mod window;
