//! The range of one channel of a video format.

use crate::ffi::companions::graphics::CGFloat;

/// Stored values: `zero` stands for 0, and `full` for 1, or in chroma for 0.5. Samples stop at `min` and `max`.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct vImageChannelDescription {
    pub min: CGFloat,
    pub zero: CGFloat,
    pub full: CGFloat,
    pub max: CGFloat,
}
