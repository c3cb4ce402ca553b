//! A colour matrix and a pixel range in floats, for 10- and 16-bit formats. RGB runs from 0 to 1.

use super::plan::{PixelRange, Plan};
use crate::engine::error::{Fault, Result};
use bytemuck::{Pod, Zeroable};

fn require_finite(gains: &[f32]) -> Result {
    gains.iter().try_for_each(|&gain| Fault::Parameter.unless(gain.is_finite(), "matrix", gain, "must be finite"))
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct DeepDecoding {
    pub(super) biases: [f32; 2],
    /// In the order of `vImage_YpCbCrToARGBMatrix`.
    pub(super) gains: [f32; 5],
}

impl Plan for DeepDecoding {
    const TAG: u32 = u32::from_ne_bytes(*b"DtoR");
}

impl DeepDecoding {
    pub fn new(matrix: [f32; 5], range: PixelRange) -> Result<Self> {
        let span = |index: usize| 255.0 * if index == 0 { range.luma_gain } else { range.chroma_gain };
        let gains = std::array::from_fn(|index| (f64::from(matrix[index]) / span(index)) as f32);
        require_finite(&gains)?;
        Ok(Self { biases: [range.luma_bias as f32, range.chroma_bias as f32], gains })
    }
}

/// Arrays are for Yp, Cb and Cr.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct DeepEncoding {
    /// The weights of red, green and blue, and the bias.
    pub(super) rows: [[f32; 4]; 3],
    pub(super) limits: [[i32; 2]; 3],
}

impl Plan for DeepEncoding {
    const TAG: u32 = u32::from_ne_bytes(*b"RtoD");
}

impl DeepEncoding {
    /// The matrix is `vImage_ARGBToYpCbCrMatrix`.
    pub fn new([r_y, g_y, b_y, r_cb, g_cb, half, g_cr, b_cr]: [f32; 8], range: PixelRange) -> Result<Self> {
        let row = |weights: [f32; 3], gain: f64, bias: f64| {
            let [red, green, blue] = weights.map(|weight| (f64::from(weight) * gain * 255.0) as f32);
            [red, green, blue, bias as f32]
        };
        let chroma = |weights: [f32; 3]| row(weights, range.chroma_gain, range.chroma_bias);
        let rows = [
            row([r_y, g_y, b_y], range.luma_gain, range.luma_bias),
            chroma([r_cb, g_cb, half]),
            chroma([half, g_cr, b_cr]),
        ];
        require_finite(rows.as_flattened())?;
        Ok(Self { rows, limits: [range.limits[0], range.limits[1], range.limits[1]] })
    }
}
