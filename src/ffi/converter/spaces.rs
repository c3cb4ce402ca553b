//! Colour spaces from primaries and transfer functions.

#![allow(unused_variables, reason = "a space without tables has no use for an intent")]

use crate::converter::colour::curve::Power;
use crate::converter::colour::matrix::Matrix;
use crate::converter::colour::space::{Formula, Space};
use crate::engine::error::{Fault, Result};
use crate::ffi::call::*;
use crate::ffi::companions::graphics::*;
use crate::ffi::companions::object;
use crate::ffi::types::*;

/// A curve from linear light x to the encoded value: c4 * x + c5 below `cutoff`, and c0 * pow(c1 * x + c2, gamma) + c3
/// from `cutoff` up. `cutoff` may be infinite. The curve must rise.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct vImageTransferFunction {
    pub c0: CGFloat,
    pub c1: CGFloat,
    pub c2: CGFloat,
    pub c3: CGFloat,
    pub gamma: CGFloat,
    pub cutoff: CGFloat,
    pub c4: CGFloat,
    pub c5: CGFloat,
}

/// The CIE x and y of red, green, blue and white.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct vImageRGBPrimaries {
    pub red_x: f32,
    pub green_x: f32,
    pub blue_x: f32,
    pub white_x: f32,
    pub red_y: f32,
    pub green_y: f32,
    pub blue_y: f32,
    pub white_y: f32,
}

#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct vImageWhitePoint {
    pub white_x: f32,
    pub white_y: f32,
}

unsafe fn curve(tf: *const vImageTransferFunction) -> Result<Formula> {
    let [c0, c1, c2, c3, gamma, cutoff, c4, c5] = array("tf", tf.cast::<f64>())?;
    let gain = c0.powf(gamma.recip());
    let encoding =
        Power { base: [gain * c1, gain * c2], gamma, offset: c3, boundary: cutoff, line: [c4, c5], flat_input: 0.0 };
    let decoding =
        encoding.checked().and_then(Power::inverse).filter(|curve| curve.inverse().is_some() && gamma != 0.0);
    decoding
        .map(Formula::Power)
        .ok_or_else(|| Fault::Parameter.error("tf's gamma", gamma as f32, "the function must have an inverse"))
}

/// Makes an RGB colour space, or returns null. If the three primaries lie on one line, the error is
/// `kvImageInvalidParameter`. `intent` is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCreateRGBColorSpaceWithPrimariesAndTransferFunction(
    primaries: *const vImageRGBPrimaries,
    tf: *const vImageTransferFunction,
    intent: CGColorRenderingIntent,
    flags: vImage_Flags,
    error: *mut vImage_Error,
) -> CGColorSpaceRef {
    LENIENT.create(flags, error, |_| {
        let (numbers, curve) = (array::<f32, 8>("primaries", primaries.cast())?, curve(tf)?);
        let points = std::array::from_fn(|point| [numbers[point], numbers[4 + point]].map(f64::from));
        let is_sound = Matrix::of_primaries(points)
            .is_some_and(|matrix| Matrix::adapting(matrix.apply([1.0; 3])).inverse().is_some());
        Fault::Parameter.unless(is_sound, "primaries", numbers[0], "their matrix must have an inverse")?;
        object::create(|| Ok(CGColorSpace::new(Space::rgb(points, curve, false))))
    })
}

/// Makes a grey colour space, or returns null. The space's white converts to the white of any other space, whatever
/// `whitePoint` is. `intent` is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCreateMonochromeColorSpaceWithWhitePointAndTransferFunction(
    whitePoint: *const vImageWhitePoint,
    tf: *const vImageTransferFunction,
    intent: CGColorRenderingIntent,
    flags: vImage_Flags,
    error: *mut vImage_Error,
) -> CGColorSpaceRef {
    LENIENT.create(flags, error, |_| {
        let ([x, y], curve) = (array::<f32, 2>("whitePoint", whitePoint.cast())?, curve(tf)?);
        Fault::Parameter.unless(x.is_finite() && y.is_normal(), "whitePoint", y, "must be a chromaticity")?;
        object::create(|| Ok(CGColorSpace::new(Space::grey(curve))))
    })
}
