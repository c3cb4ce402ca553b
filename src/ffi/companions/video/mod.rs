//! Pixel buffers and their attachments.

mod attachment_list;
mod attachments;
mod buffers;
mod constants;
mod names;
mod planar;

pub use attachments::*;
pub use buffers::*;
pub use constants::*;
pub use names::*;
pub use planar::*;
