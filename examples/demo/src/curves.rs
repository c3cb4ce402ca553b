//! The curves on the sheet. Each treats interleaved channels as one wider plane.

use crate::Result;
use crate::buffer::{Plane, check};
use vimage::*;

/// A picture's samples, room for its results, and room for the steps between.
pub struct Planes {
    source: Plane,
    pub dest: Plane,
    floats: Plane,
    fixed: Plane,
}

impl Planes {
    pub fn new(samples: &[u8], width: usize) -> Result<Self> {
        let blank = |bits: u32| Plane::new(width, samples.len() / width, bits);
        Ok(Self { source: Plane::of_bytes(samples, width)?, dest: blank(8)?, floats: blank(32)?, fixed: blank(16)? })
    }
}

pub type Curve = fn(&Planes) -> Result;

pub const ALL: [(&str, Curve); 5] = [
    ("Brightness: gamma 0.6", brightness),
    ("Contrast: a line of slope 1.6", contrast),
    ("sRGB round trip through floats", srgb_through_floats),
    ("sRGB round trip through 16Q12", srgb_through_fixed_point),
    ("Polynomial tone curve", tone_curve),
];

const DECODE_POWER: &[f32; 3] = &[1.0 / 1.055, 0.055 / 1.055, 0.0];
const DECODE_LINE: &[f32; 2] = &[1.0 / 12.92, 0.0];
/// 1.055·x^(1/2.4) is (1.055^2.4·x)^(1/2.4).
const ENCODE_POWER: &[f32; 3] = &[1.137_119, 0.0, -0.055];
const ENCODE_LINE: &[f32; 2] = &[12.92, 0.0];

fn byte_curve(planes: &Planes, exponential: [f32; 3], gamma: f32) -> Result {
    let (source, dest, unused_line) = (&planes.source.0, &planes.dest.0, [1.0, 0.0]);
    // SAFETY: the buffers and arrays are live and of the documented sizes, here and below.
    check(unsafe {
        vImagePiecewiseGamma_Planar8(source, dest, exponential.as_ptr(), gamma, unused_line.as_ptr(), 0, 0)
    })
}

fn brightness(planes: &Planes) -> Result {
    byte_curve(planes, [1.0, 0.0, 0.0], 0.6)
}

fn contrast(planes: &Planes) -> Result {
    byte_curve(planes, [1.6, -0.3, 0.0], 1.0)
}

fn srgb_through_floats(planes: &Planes) -> Result {
    let (source, light, dest) = (&planes.source.0, &planes.floats.0, &planes.dest.0);
    let (power, line) = (DECODE_POWER.as_ptr(), DECODE_LINE.as_ptr());
    check(unsafe { vImagePiecewiseGamma_Planar8toPlanarF(source, light, power, 2.4, line, 11, 0) })?;
    let (power, line) = (ENCODE_POWER.as_ptr(), ENCODE_LINE.as_ptr());
    check(unsafe { vImagePiecewiseGamma_PlanarFtoPlanar8(light, dest, power, 1.0 / 2.4, line, 0.003_130_8, 0) })
}

fn srgb_through_fixed_point(planes: &Planes) -> Result {
    let (source, light, dest) = (&planes.source.0, &planes.fixed.0, &planes.dest.0);
    let (power, line) = (DECODE_POWER.as_ptr(), DECODE_LINE.as_ptr());
    check(unsafe { vImagePiecewiseGamma_Planar8toPlanar16Q12(source, light, power, 2.4, line, 11, 0) })?;
    let (power, line) = (ENCODE_POWER.as_ptr(), ENCODE_LINE.as_ptr());
    check(unsafe { vImagePiecewiseGamma_Planar16Q12toPlanar8(light, dest, power, 1.0 / 2.4, line, 13, 0) })
}

/// An S of two parabolas that meet at middle grey.
fn tone_curve(planes: &Planes) -> Result {
    let (source, toned, dest) = (&planes.source.0, &planes.floats.0, &planes.dest.0);
    let (shadows, highlights, boundaries) = ([0.0, 0.0, 2.0], [-1.0, 4.0, -2.0], [0.0, 0.5, 1.0]);
    let mut lists = [shadows.as_ptr(), highlights.as_ptr()];
    check(unsafe {
        vImagePiecewisePolynomial_Planar8toPlanarF(source, toned, lists.as_mut_ptr(), boundaries.as_ptr(), 2, 1, 0)
    })?;
    // This form truncates and does not scale, so the polynomial does both.
    let (to_bytes, whole_range) = ([0.5, 255.0], [0.0, 1.0]);
    let mut lists = [to_bytes.as_ptr()];
    check(unsafe {
        vImagePiecewisePolynomial_PlanarFtoPlanar8(toned, dest, lists.as_mut_ptr(), whole_range.as_ptr(), 1, 0, 0)
    })
}
