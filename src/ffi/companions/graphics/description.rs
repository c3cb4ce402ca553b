//! From the arguments that describe pixels to a format.

use super::constants::*;
use crate::converter::colour::space::Intent;
use crate::converter::format::graphics::{Decode, Description, FLOAT};
use crate::engine::error::{Fault, Result};

/// The values that 16Q12 would have as unsigned samples. Its address is what counts.
pub(in crate::ffi) static Q12_DECODE: [CGFloat; 10] = {
    const END: f64 = 65535.0 / 4096.0;
    [0.0, END, 0.0, END, 0.0, END, 0.0, END, 0.0, END]
};

/// With `is_for_vimage`, the decode array of floats has the stored values of 0 and 1, as Apple's published results show.
pub(in crate::ffi) unsafe fn description(
    [component_bits, pixel_bits, bitmap_info]: [u32; 3],
    colours: usize,
    decode: *const CGFloat,
    is_for_vimage: bool,
) -> Description {
    let mut description = Description { component_bits, pixel_bits, bitmap_info, colours, decode: Decode::None };
    if decode == Q12_DECODE.as_ptr() {
        description.decode = Decode::Q12;
    } else if !decode.is_null() && description.alpha_info() != kCGImageAlphaOnly {
        let pairs = std::array::from_fn(|colour| {
            if colour < colours { decode.cast::<[f64; 2]>().add(colour).read_unaligned() } else { [0.0, 1.0] }
        });
        if pairs != [[0.0, 1.0]; 4] {
            description.decode =
                if is_for_vimage && bitmap_info & FLOAT != 0 { Decode::Encodings(pairs) } else { Decode::Ends(pairs) };
        }
    }
    description
}

pub(in crate::ffi) fn intent(intent: CGColorRenderingIntent) -> Result<Option<Intent>> {
    Ok(match intent {
        kCGRenderingIntentDefault => None,
        kCGRenderingIntentAbsoluteColorimetric | kCGRenderingIntentRelativeColorimetric => Some(Intent::Colorimetric),
        kCGRenderingIntentPerceptual => Some(Intent::Perceptual),
        kCGRenderingIntentSaturation => Some(Intent::Saturation),
        _ => return Err(Fault::ImageFormat.error("renderingIntent", intent, "must be one that is defined")),
    })
}
