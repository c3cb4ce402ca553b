//! A colour matrix and a pixel range in fixed point. Callers hold these as 128 opaque bytes.

use super::sums::{FRACTION_BITS, OF_FOUR};
use crate::engine::error::{Fault, Result};
use bytemuck::{Pod, Zeroable};
use std::array::from_fn;

/// How far a weight may be from what the luma weights imply. Matrices are often written to four places.
const MATRIX_TOLERANCE: f64 = 2e-4;

/// `vImage_YpCbCrPixelRange`.
#[derive(Clone, Copy)]
pub struct PixelRange {
    pub(super) luma_bias: f64,
    pub(super) chroma_bias: f64,
    /// Steps of luma and of chroma for each step of 8-bit RGB.
    pub(super) luma_gain: f64,
    pub(super) chroma_gain: f64,
    /// The least and greatest luma, and chroma.
    pub(super) limits: [[i32; 2]; 2],
}

/// The least and greatest luma and chroma.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Limits {
    pub luma: [u8; 2],
    pub chroma: [u8; 2],
}

impl PixelRange {
    pub fn new(
        [luma_bias, chroma_bias, white, full_chroma, luma_max, luma_min, chroma_max, chroma_min]: [i32; 8],
    ) -> Result<Self> {
        let rule = "each range must end away from its bias";
        Fault::Parameter.unless(white != luma_bias, "pixelRange", white, rule)?;
        Fault::Parameter.unless(full_chroma != chroma_bias, "pixelRange", full_chroma, rule)?;
        let spans = [f64::from(white) - f64::from(luma_bias), 2.0 * (f64::from(full_chroma) - f64::from(chroma_bias))];
        Ok(Self::of_spans([luma_bias, chroma_bias], spans, [[luma_min, luma_max], [chroma_min, chroma_max]]))
    }

    /// Each array is for luma and for chroma. A span is the steps from black to white, or from chroma of −½ to ½.
    pub fn of_spans(biases: [i32; 2], spans: [f64; 2], limits: [[i32; 2]; 2]) -> Self {
        let ([luma_bias, chroma_bias], [luma_gain, chroma_gain]) =
            (biases.map(f64::from), spans.map(|span| span / 255.0));
        Self { luma_bias, chroma_bias, luma_gain, chroma_gain, limits }
    }
}

/// Something that is kept in the caller's opaque bytes.
pub trait Plan: Pod {
    /// Tells it from bytes that were never generated, or were for the other direction.
    const TAG: u32;

    fn to_opaque(self) -> [u8; 128] {
        let mut opaque = [0; 128];
        opaque[..4].copy_from_slice(&Self::TAG.to_ne_bytes());
        opaque[4..][..size_of::<Self>()].copy_from_slice(bytemuck::bytes_of(&self));
        opaque
    }

    fn from_opaque(opaque: [u8; 128]) -> Result<Self> {
        let tag: u32 = bytemuck::pod_read_unaligned(&opaque[..4]);
        Fault::Parameter.unless(
            tag == Self::TAG,
            "info",
            tag,
            "must come from the matching GenerateConversion function",
        )?;
        Ok(bytemuck::pod_read_unaligned(&opaque[4..][..size_of::<Self>()]))
    }
}

/// `gain` with so many fraction bits, if it is less than `limit`.
fn fixed(gain: f64, bits: u32, limit: f64) -> Result<i32> {
    let rule = "its gain, with the pixel range's, must be small enough to keep results within 1";
    Fault::Parameter.unless(gain.abs() < limit, "matrix", gain as f32, rule)?;
    Ok((gain * f64::from(1 << bits)).round() as i32)
}

fn all_fixed<const N: usize>(gains: [f64; N], bits: u32, limit: f64) -> Result<[i32; N]> {
    let mut weights = [0; N];
    for (weight, gain) in weights.iter_mut().zip(gains) {
        *weight = fixed(gain, bits, limit)?;
    }
    Ok(weights)
}

fn fits_16_bits(value: i64) -> bool {
    value.abs() <= i16::MAX.into()
}

/// Each colour is the sum of (sample − centre) · weight, with weights in Q13.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Decoding {
    /// The biases of luma and chroma, as far as they are from 0 to 255.
    pub centres: [i16; 2],
    pub luma: i32,
    pub cr_to_red: i32,
    pub cb_to_green: i32,
    pub cr_to_green: i32,
    pub cb_to_blue: i32,
    /// What the rest of the biases adds to red, green and blue.
    pub offsets: [i32; 3],
}

impl Plan for Decoding {
    const TAG: u32 = u32::from_ne_bytes(*b"YtoR");
}

impl Decoding {
    /// The matrix is `vImage_YpCbCrToARGBMatrix`.
    pub fn new(matrix: [f32; 5], range: PixelRange) -> Result<Self> {
        let gains: [f64; 5] =
            from_fn(|index| f64::from(matrix[index]) / if index == 0 { range.luma_gain } else { range.chroma_gain });
        let [luma, cr_to_red, cr_to_green, cb_to_green, cb_to_blue] = all_fixed(gains, 13, 16.0)?;
        let biases = [range.luma_bias, range.chroma_bias];
        let [luma_rest, chroma_rest] = biases.map(|bias| bias.clamp(0.0, 255.0) - bias);
        let offsets = [gains[1], gains[2] + gains[3], gains[4]].map(|gain| luma_rest * gains[0] + chroma_rest * gain);
        let (centres, offsets) =
            (biases.map(|bias| bias.clamp(0.0, 255.0) as i16), all_fixed(offsets, FRACTION_BITS, 1e7)?);
        Ok(Self { centres, luma, cr_to_red, cb_to_green, cr_to_green, cb_to_blue, offsets })
    }

    /// Whether 16 bits hold every weight and every sum.
    pub fn is_narrow(&self) -> bool {
        let green = i64::from(self.cb_to_green).abs() + i64::from(self.cr_to_green).abs();
        let weights = [self.luma.into(), self.cr_to_red.into(), green, self.cb_to_blue.into()];
        let [luma, chroma] = self.centres.map(|centre| i64::from(centre).max(255 - i64::from(centre)));
        // A product loses 8 bits, and each of three may round up.
        let sums = weights[1..].iter().map(|weight: &i64| (luma * weights[0].abs() + chroma * weight.abs()) / 256 + 3);
        self.offsets == [0; 3] && weights.into_iter().chain(sums).all(fits_16_bits)
    }
}

/// Weights are in Q15, and arrays of three are for Yp, Cb and Cr.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Encoding {
    pub limits: Limits,
    pub biases: [i32; 2],
    /// For red, green and blue, with the range folded in.
    pub weights: [[i32; 3]; 3],
    /// Without subsampling, Apple takes luma at full range, and chroma from its distance to blue and red.
    pub full_luma: [i32; 3],
    /// What then scales the three. All are zero if the matrix's chroma is not such a distance.
    pub gains: [i32; 3],
    /// Not zero if some colours, summed with `weights`, give a byte beyond `limits`.
    pub needs_limits: u32,
}

impl Plan for Encoding {
    const TAG: u32 = u32::from_ne_bytes(*b"RtoY");
}

impl Encoding {
    /// The matrix is `vImage_ARGBToYpCbCrMatrix`.
    pub fn new(matrix: [f32; 8], range: PixelRange) -> Result<Self> {
        let [r_y, g_y, b_y, r_cb, g_cb, half, g_cr, b_cr] = matrix.map(f64::from);
        let (luma, blue, red) = ([r_y, g_y, b_y], [r_cb, g_cb, half], [half, g_cr, b_cr]);
        let row = |weights: [f64; 3], gain: f64| all_fixed(weights.map(|weight| weight * gain), 15, 32.0);
        let weights = [row(luma, range.luma_gain)?, row(blue, range.chroma_gain)?, row(red, range.chroma_gain)?];

        let gains = [range.luma_gain, range.chroma_gain * half / (1.0 - b_y), range.chroma_gain * half / (1.0 - r_y)];
        let is_distance = |weights: [f64; 3], colour: usize, gain: f64| {
            let implied = |index: usize| gain * (f64::from(index == colour) - luma[index]);
            (0..3).all(|index| (implied(index) - weights[index] * range.chroma_gain).abs() < MATRIX_TOLERANCE)
        };
        // A gain magnifies the roundings before it.
        let (full_luma, gains) = match (all_fixed(luma, 15, 1.0), all_fixed(gains, 15, 2.0)) {
            (Ok(luma), Ok(fixed)) if is_distance(blue, 2, gains[1]) && is_distance(red, 0, gains[2]) => (luma, fixed),
            _ => ([0; 3], [0; 3]),
        };
        let biases = [range.luma_bias as i32, range.chroma_bias as i32];
        let [luma, chroma] = range.limits.map(|limits| limits.map(|limit| limit.clamp(0, 255) as u8));
        let needs_limits = can_pass(weights[0], biases[0], luma)
            || weights[1..].iter().any(|&weights| can_pass(weights, biases[1], chroma));
        let needs_limits = needs_limits.into();
        Ok(Self { limits: Limits { luma, chroma }, biases, weights, full_luma, gains, needs_limits })
    }

    /// Whether 16 bits hold every weight and every sum.
    pub fn is_narrow(&self) -> bool {
        // Chroma is weighed on sums of four pixels, which leave no room to spare.
        let part = |weights: [i32; 3], sign: i64| weights.iter().map(|&weight| (sign * i64::from(weight)).max(0)).sum();
        let chroma = self.weights[1..].iter().flat_map(|&weights| [part(weights, 1), part(weights, -1)]);
        // The luma's gain is negated, as that of full range is 2^15.
        let singles =
            [self.weights[0], self.full_luma, [self.gains[0].saturating_sub(1), self.gains[1], self.gains[2]]];
        let biases = self.biases.map(|bias| i64::from(bias) << OF_FOUR);
        // The distance from luma to blue or red must leave room for a bias.
        let has_usual_luma = self.full_luma.iter().map(|&weight| i64::from(weight).abs()).sum::<i64>() < 1 << 16;
        let mut all = singles.into_iter().flatten().map(i64::from).chain(chroma).chain(biases);
        self.gains[0] >= 0 && has_usual_luma && all.all(fits_16_bits)
    }
}

/// Whether some colours, with these weights and this bias, give a byte beyond the limits.
fn can_pass(weights: [i32; 3], bias: i32, [least, greatest]: [u8; 2]) -> bool {
    let extreme = |sign: f64| {
        let weight: f64 = weights.iter().map(|&weight| (sign * f64::from(weight)).max(0.0)).sum();
        // Each of the three products is rounded by up to 1/64.
        (f64::from(bias) + sign * (255.0 * weight / 32768.0 + 0.05)).round() as u8
    };
    extreme(-1.0) < least || extreme(1.0) > greatest
}
