//! A colour matrix and a pixel range in fixed point. Callers hold these as 128 opaque bytes.

use crate::error::{Fault, Result};
use bytemuck::{Pod, Zeroable};

/// `vImage_YpCbCrPixelRange`.
#[derive(Clone, Copy)]
pub struct PixelRange {
    luma_bias: f64,
    chroma_bias: f64,
    /// Steps of luma and of chroma for each step of RGB.
    luma_gain: f64,
    chroma_gain: f64,
    limits: Limits,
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
        let byte = |limit: i32| limit.clamp(0, 255) as u8;
        let (luma_bias, chroma_bias) = (f64::from(luma_bias), f64::from(chroma_bias));
        Ok(Self {
            luma_bias,
            chroma_bias,
            luma_gain: (f64::from(white) - luma_bias) / 255.0,
            chroma_gain: 2.0 * (f64::from(full_chroma) - chroma_bias) / 255.0,
            limits: Limits { luma: [luma_min, luma_max].map(byte), chroma: [chroma_min, chroma_max].map(byte) },
        })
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

/// The most fraction bits in `bits` with which `magnitude` fits 16 signed bits.
fn fraction_bits(bits: std::ops::RangeInclusive<u32>, magnitude: f64) -> Result<u32> {
    let rule = "its gain, with the pixel range's, must be small enough to keep results within 1";
    bits.rev()
        .find(|&bits| magnitude * f64::from(1 << bits) < 32700.0)
        .ok_or_else(|| Fault::Parameter.error("matrix", magnitude as f32, rule))
}

/// In 16-bit lanes, with samples centred on 128 and moved to the upper byte.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Decoding {
    pub limits: Limits,
    pub fraction_bits: u32,
    pub luma: i16,
    pub cr_to_red: i16,
    pub cb_to_green: i16,
    pub cr_to_green: i16,
    pub cb_to_blue: i16,
    /// Red, green and blue where all three samples are 128, plus one half.
    pub offsets: [i16; 3],
}

impl Plan for Decoding {
    const TAG: u32 = u32::from_ne_bytes(*b"YtoR");
}

impl Decoding {
    /// The matrix is `vImage_YpCbCrToARGBMatrix`.
    pub fn new(matrix: [f32; 5], range: PixelRange) -> Result<Self> {
        let luma = f64::from(matrix[0]) / range.luma_gain;
        let [cr_red, cr_green, cb_green, cb_blue] =
            [1, 2, 3, 4].map(|index| f64::from(matrix[index]) / range.chroma_gain);
        let chroma = [[0.0, cr_red], [cb_green, cr_green], [cb_blue, 0.0]];
        let offsets =
            chroma.map(|[cb, cr]| luma * (128.0 - range.luma_bias) + (cb + cr) * (128.0 - range.chroma_bias) + 0.5);
        // Only the last addition saturates, so the weights and each chroma sum must fit.
        let magnitudes = (0..3).flat_map(|channel| {
            let [cb, cr] = chroma[channel].map(f64::abs);
            [128.0 * (cb + cr) + offsets[channel].abs(), 256.0 * cb, 256.0 * cr, 256.0 * luma.abs()]
        });
        let bits = fraction_bits(3..=6, magnitudes.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0))?;
        let weight = |value: f64| (value * f64::from(256 << bits)).round() as i16;
        // Each product is rounded down, by half a unit on average.
        let products = [2.0, 3.0, 2.0];
        Ok(Self {
            limits: range.limits,
            fraction_bits: bits,
            luma: weight(luma),
            cr_to_red: weight(cr_red),
            cb_to_green: weight(cb_green),
            cr_to_green: weight(cr_green),
            cb_to_blue: weight(cb_blue),
            offsets: [0, 1, 2]
                .map(|channel| (offsets[channel] * f64::from(1 << bits) + products[channel] / 2.0).round() as i16),
        })
    }
}

/// In 32-bit lanes. Each array is for Yp, Cb and Cr.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Encoding {
    pub limits: Limits,
    pub fraction_bits: u32,
    /// The bias, plus one half.
    pub offsets: [i32; 3],
    /// For alpha (0), red, green and blue.
    pub weights: [[i16; 4]; 3],
}

impl Plan for Encoding {
    const TAG: u32 = u32::from_ne_bytes(*b"RtoY");
}

impl Encoding {
    /// The matrix is `vImage_ARGBToYpCbCrMatrix`.
    pub fn new([r_y, g_y, b_y, r_cb, g_cb, half, g_cr, b_cr]: [f32; 8], range: PixelRange) -> Result<Self> {
        let row = |weights: [f32; 3], gain: f64| weights.map(|weight| f64::from(weight) * gain);
        let rows = [
            row([r_y, g_y, b_y], range.luma_gain),
            row([r_cb, g_cb, half], range.chroma_gain),
            row([half, g_cr, b_cr], range.chroma_gain),
        ];
        let biases = [range.luma_bias, range.chroma_bias, range.chroma_bias];
        // A bias is summed for four pixels, and must leave room in 32 bits.
        let magnitudes = rows.into_iter().flatten().chain(biases.map(|bias| bias / 4096.0)).map(f64::abs);
        let bits = fraction_bits(10..=15, magnitudes.max_by(f64::total_cmp).unwrap_or(0.0))?;
        let fixed = |value: f64| (value * f64::from(1 << bits)).round();
        Ok(Self {
            limits: range.limits,
            fraction_bits: bits,
            offsets: biases.map(|bias| fixed(bias + 0.5) as i32),
            weights: rows.map(|[red, green, blue]| [0.0, red, green, blue].map(|weight| fixed(weight) as i16)),
        })
    }
}
