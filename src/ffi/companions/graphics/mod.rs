//! Colour spaces and images.

mod constants;
pub(in crate::ffi) mod description;
mod images;
mod named_spaces;
mod spaces;

pub use constants::*;
pub use images::*;
pub use named_spaces::*;
pub use spaces::*;
