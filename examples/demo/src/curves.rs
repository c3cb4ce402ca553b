//! The curves on the sheet. Each treats interleaved channels as one wider plane.

use crate::Result;
use crate::buffer::{check, row, row_mut};
use vimage::*;

pub struct Scratch {
    floats: Vec<f32>,
    fixed: Vec<i16>,
}

impl Scratch {
    pub fn new(samples: usize) -> Self {
        Self { floats: vec![0.0; samples], fixed: vec![0; samples] }
    }
}

pub type Curve = fn(&[u8], &mut [u8], &mut Scratch) -> Result;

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

fn byte_curve(source: &[u8], dest: &mut [u8], exponential: [f32; 3], gamma: f32) -> Result {
    let (source, dest, unused_line) = (row(source), row_mut(dest), [1.0, 0.0]);
    // SAFETY: the buffers and arrays are live and of the documented sizes, here and below.
    check(unsafe {
        vImagePiecewiseGamma_Planar8(&source, &dest, exponential.as_ptr(), gamma, unused_line.as_ptr(), 0, 0)
    })
}

fn brightness(source: &[u8], dest: &mut [u8], _: &mut Scratch) -> Result {
    byte_curve(source, dest, [1.0, 0.0, 0.0], 0.6)
}

fn contrast(source: &[u8], dest: &mut [u8], _: &mut Scratch) -> Result {
    byte_curve(source, dest, [1.6, -0.3, 0.0], 1.0)
}

fn srgb_through_floats(source: &[u8], dest: &mut [u8], scratch: &mut Scratch) -> Result {
    let (source, light, dest) = (row(source), row_mut(&mut scratch.floats), row_mut(dest));
    let (power, line) = (DECODE_POWER.as_ptr(), DECODE_LINE.as_ptr());
    check(unsafe { vImagePiecewiseGamma_Planar8toPlanarF(&source, &light, power, 2.4, line, 11, 0) })?;
    let (power, line) = (ENCODE_POWER.as_ptr(), ENCODE_LINE.as_ptr());
    check(unsafe { vImagePiecewiseGamma_PlanarFtoPlanar8(&light, &dest, power, 1.0 / 2.4, line, 0.003_130_8, 0) })
}

fn srgb_through_fixed_point(source: &[u8], dest: &mut [u8], scratch: &mut Scratch) -> Result {
    let (source, light, dest) = (row(source), row_mut(&mut scratch.fixed), row_mut(dest));
    let (power, line) = (DECODE_POWER.as_ptr(), DECODE_LINE.as_ptr());
    check(unsafe { vImagePiecewiseGamma_Planar8toPlanar16Q12(&source, &light, power, 2.4, line, 11, 0) })?;
    let (power, line) = (ENCODE_POWER.as_ptr(), ENCODE_LINE.as_ptr());
    check(unsafe { vImagePiecewiseGamma_Planar16Q12toPlanar8(&light, &dest, power, 1.0 / 2.4, line, 13, 0) })
}

/// An S of two parabolas that meet at middle grey.
fn tone_curve(source: &[u8], dest: &mut [u8], scratch: &mut Scratch) -> Result {
    let (source, toned, dest) = (row(source), row_mut(&mut scratch.floats), row_mut(dest));
    let (shadows, highlights, boundaries) = ([0.0, 0.0, 2.0], [-1.0, 4.0, -2.0], [0.0, 0.5, 1.0]);
    let mut lists = [shadows.as_ptr(), highlights.as_ptr()];
    check(unsafe {
        vImagePiecewisePolynomial_Planar8toPlanarF(&source, &toned, lists.as_mut_ptr(), boundaries.as_ptr(), 2, 1, 0)
    })?;
    // This form truncates and does not scale, so the polynomial does both.
    let (to_bytes, whole_range) = ([0.5, 255.0], [0.0, 1.0]);
    let mut lists = [to_bytes.as_ptr()];
    check(unsafe {
        vImagePiecewisePolynomial_PlanarFtoPlanar8(&toned, &dest, lists.as_mut_ptr(), whole_range.as_ptr(), 1, 0, 0)
    })
}
