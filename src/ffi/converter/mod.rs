//! The exports of vImage_Utilities.h and vImage_CVUtilities.h that take CoreGraphics's and CoreVideo's objects.

mod any_to_any;
mod channel_description;
pub(super) mod constants;
mod create;
mod image_format;
mod images;
mod side;
mod spaces;
mod video;
mod video_format;
mod video_state;

pub use any_to_any::*;
pub use channel_description::*;
pub use constants::*;
pub use create::*;
pub use image_format::*;
pub use images::*;
pub use spaces::*;
pub use video::*;
pub use video_format::*;
