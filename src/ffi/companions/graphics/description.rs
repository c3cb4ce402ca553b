//! From the arguments that describe pixels to a format.

use super::constants::*;
use crate::converter::colour::space::{Intent, Model, Space};
use crate::converter::format::graphics::{Decode, Description, FLOAT};
use crate::engine::error::{Fault, Result};

/// The values that 16Q12 would have as unsigned samples. Its address is what counts.
pub(in crate::ffi) static Q12_DECODE: [CGFloat; 10] = {
    const END: f64 = 65535.0 / 4096.0;
    [0.0, END, 0.0, END, 0.0, END, 0.0, END, 0.0, END]
};

/// A pair for each colour. Null, and the pairs after the last colour, are 0 and 1.
pub(super) unsafe fn decode_pairs(decode: *const CGFloat, colours: usize) -> [[f64; 2]; 4] {
    std::array::from_fn(|colour| match colour < colours && !decode.is_null() {
        true => decode.cast::<[f64; 2]>().add(colour).read_unaligned(),
        false => [0.0, 1.0],
    })
}

/// With `is_for_vimage`, the decode array of floats has the stored values of 0 and 1, as Apple's published results
/// show.
pub(in crate::ffi) unsafe fn description(
    [component_bits, pixel_bits, bitmap_info]: [u32; 3],
    space: Option<&Space>,
    decode: *const CGFloat,
    is_for_vimage: bool,
) -> Description {
    let (colours, is_indexed) = space.map_or((0, false), |space| (space.channels(), space.model == Model::Indexed));
    let mut description =
        Description { component_bits, pixel_bits, bitmap_info, colours, is_indexed, decode: Decode::None };
    if decode == Q12_DECODE.as_ptr() {
        description.decode = Decode::Q12;
    } else if !decode.is_null() && description.alpha_info() != kCGImageAlphaOnly {
        let (mut pairs, are_encodings) = (decode_pairs(decode, colours), is_for_vimage && bitmap_info & FLOAT != 0);
        // The ends of a range are in the units of the space, and the converter's colours go from 0 to 1.
        let indices = is_indexed.then_some([[0.0, 2f64.powi(component_bits.min(8) as i32) - 1.0]; 3]);
        let units = space.and_then(Space::lab_ranges).or(indices).filter(|_| !are_encodings);
        for (pair, [least, greatest]) in pairs[..colours].iter_mut().zip(units.into_iter().flatten()) {
            *pair = pair.map(|end| (end - least) / (greatest - least));
        }
        if pairs != [[0.0, 1.0]; 4] {
            description.decode = if are_encodings { Decode::Encodings(pairs) } else { Decode::Ends(pairs) };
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
