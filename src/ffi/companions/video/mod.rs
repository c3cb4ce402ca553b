//! Pixel buffers and their attachments.

pub(in crate::ffi) mod attached_space;
mod attachment_list;
mod attachments;
mod attributes;
mod buffers;
mod constants;
mod creation;
mod margins;
mod names;
mod planar;

pub use attachments::*;
pub use attributes::*;
pub use buffers::*;
pub use constants::*;
pub use creation::*;
pub use margins::*;
pub use names::*;
pub use planar::*;
