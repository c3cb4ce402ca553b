//! The range of one channel of a video format.

use crate::ffi::companions::graphics::CGFloat;

/// How a channel's values are stored. The sample `zero` stands for 0. The sample `full` stands for 1, or in a chroma
/// channel for 0.5. Samples are clamped from `min` to `max`.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct vImageChannelDescription {
    pub min: CGFloat,
    pub zero: CGFloat,
    pub full: CGFloat,
    pub max: CGFloat,
}
