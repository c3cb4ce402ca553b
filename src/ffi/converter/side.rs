//! What a converter is told of its source, or of its destination.

use super::constants::*;
use crate::converter::colour::space::Intent;
use crate::converter::format::Format;
use crate::ffi::companions::graphics::CGColorSpace;
use crate::ffi::companions::object::Held;

pub(super) struct Side {
    pub format: Format,
    pub space: Held<CGColorSpace>,
    pub intent: Option<Intent>,
    /// What is in each plane, and then zeros.
    pub order: [vImageBufferTypeCode; 4],
}

impl Side {
    pub(super) fn of_graphics(format: Format, space: Held<CGColorSpace>, intent: Option<Intent>) -> Self {
        Self { format, space, intent, order: [kvImageBufferTypeCode_CGFormat, 0, 0, 0] }
    }
}
