//! The formats that CoreGraphics describes.

use super::{ALPHA, Alpha, Field, Format, MOST_SAMPLES, PlaneFormat, Range, SKIPPED, SampleType, Slot, Storage};
use crate::engine::error::{Fault, Result};
use smallvec::{SmallVec, smallvec};

const ALPHA_MASK: u32 = 0x1F;
pub const FLOAT: u32 = 0x100;
const ORDER_MASK: u32 = 0x7000;
const PACKING_MASK: u32 = 0xF_0000;
pub const LITTLE_32: u32 = 0x2000;
const LITTLE_16: u32 = 0x1000;
const ALPHA_ONLY: u32 = 7;

/// What a decode array has for each colour.
#[derive(Clone, Copy, PartialEq)]
pub enum Decode {
    None,
    /// The least and the greatest stored value stand for these.
    Ends([[f64; 2]; 4]),
    /// These stored values stand for 0 and for 1.
    Encodings([[f64; 2]; 4]),
    Q12,
}

/// The fields of `vImage_CGImageFormat` that say how pixels lie.
#[derive(Clone, Copy, PartialEq)]
pub struct Description {
    pub component_bits: u32,
    pub pixel_bits: u32,
    pub bitmap_info: u32,
    /// Of the colour space.
    pub colours: usize,
    pub is_indexed: bool,
    pub decode: Decode,
}

/// Refuses unknown bits as `fault`. A byte order that is not defined is the default one, as published programs need.
pub fn check_bits(bitmap_info: u32, fault: Fault) -> Result {
    let is_known = bitmap_info & !(ALPHA_MASK | FLOAT | ORDER_MASK | PACKING_MASK) == 0;
    fault.unless(is_known, "bitmapInfo", bitmap_info, "has an unknown bit")
}

impl Description {
    pub fn alpha_info(&self) -> u32 {
        self.bitmap_info & ALPHA_MASK
    }

    /// In the order of a big-endian pixel.
    fn slots(&self) -> SmallVec<[Slot; 8]> {
        let colours = 0..self.colours;
        match self.alpha_info() {
            0 => colours.collect(),
            ALPHA_ONLY => smallvec![ALPHA],
            last @ (1 | 3 | 5) => colours.chain([if last == 5 { SKIPPED } else { ALPHA }]).collect(),
            first => [if first == 6 { SKIPPED } else { ALPHA }].into_iter().chain(colours).collect(),
        }
    }

    pub fn components(&self) -> usize {
        self.slots().len()
    }

    pub fn format(&self) -> Result<Format> {
        let info = self.bitmap_info;
        check_bits(info, Fault::ImageFormat)?;
        Fault::ImageFormat.unless(self.alpha_info() <= ALPHA_ONLY, "bitmapInfo", info, "has an unknown alpha")?;
        let is_index = matches!(self.pixel_bits, 1 | 2 | 4 | 8)
            && self.component_bits == self.pixel_bits
            && self.alpha_info() == 0;
        Fault::ImageFormat.unless(
            is_index || !self.is_indexed,
            "bitsPerPixel",
            self.pixel_bits,
            "an index must have 1, 2, 4 or 8 bits, and no alpha",
        )?;
        let alpha = match self.alpha_info() {
            1 | 2 => Alpha::Premultiplied,
            3 | 4 | ALPHA_ONLY => Alpha::Straight,
            _ => Alpha::Opaque,
        };
        let mut format = Format::new(
            smallvec![self.plane()?],
            if self.alpha_info() == ALPHA_ONLY { 0 } else { self.colours },
            alpha,
        );
        if let Decode::Ends(pairs) | Decode::Encodings(pairs) = self.decode {
            for (range, [low, high]) in format.ranges[..format.colours].iter_mut().zip(pairs) {
                let is_ends = matches!(self.decode, Decode::Ends(_));
                let is_sound = (high - low).is_finite() && (is_ends || low != high);
                Fault::ImageFormat.unless(is_sound, "decode", high as f32, "must give each colour a finite range")?;
                *range = match is_ends {
                    true => Range { base: low, span: range.span / (high - low), ..*range },
                    false => Range { zero: low * range.span, span: (high - low) * range.span, ..*range },
                };
            }
        }
        Ok(format)
    }

    fn plane(&self) -> Result<PlaneFormat> {
        let (Self { component_bits: bits, pixel_bits, bitmap_info: info, .. }, mut slots) = (*self, self.slots());
        let is_little = matches!(info & ORDER_MASK, LITTLE_16 | LITTLE_32);
        let kind = match (bits, info & FLOAT != 0, self.decode == Decode::Q12) {
            (8, false, false) => Some(SampleType::U8),
            (16, false, is_q12) => Some(if is_q12 { SampleType::Q12 } else { SampleType::U16 }),
            (16, true, false) => Some(SampleType::F16),
            (32, is_float, false) => Some(if is_float { SampleType::F32 } else { SampleType::U32 }),
            (1 | 2 | 4 | 5 | 10 | 12, false, false) => None,
            _ => {
                return Err(Fault::ImageFormat.error(
                    "bitsPerComponent",
                    bits,
                    "must be one that this kind of sample has",
                ));
            }
        };
        let is_word =
            self.colours == 3 && self.alpha_info() != ALPHA_ONLY && matches!((bits, pixel_bits), (5, 16) | (10, 32));
        let packing = (info & PACKING_MASK) >> 16;
        let is_its_packing =
            packing == 0 || (is_word && matches!((packing, bits, slots.len()), (1, 5, _) | (2, 5, 3) | (3, 10, _)));
        Fault::ImageFormat.unless(is_its_packing, "bitmapInfo", info, "its packing must fit the other fields")?;
        if is_word {
            if slots.len() == 3 && (bits, packing) != (5, 0) && packing != 2 {
                slots.insert(0, SKIPPED);
            }
            // What is left over goes to alpha, or without that to green.
            let width = |slot: Slot| {
                if slot >= ALPHA { pixel_bits - 3 * bits } else { bits + u32::from(slots.len() == 3 && slot == 1) }
            };
            let field = |(index, &slot): (usize, &Slot)| {
                (slot, width(slot), slots[index + 1..].iter().map(|&later| width(later)).sum())
            };
            let fields: SmallVec<[_; 4]> = slots.iter().enumerate().map(field).collect();
            return Ok(PlaneFormat::word(pixel_bits as usize / 8, &fields, !is_little));
        }
        let fits = (bits * slots.len() as u32..=bits.max(8) * MOST_SAMPLES as u32).contains(&pixel_bits)
            && (kind.is_none() || pixel_bits % bits == 0);
        Fault::ImageFormat.unless(fits, "bitsPerPixel", pixel_bits, "must hold the components")?;
        let swapped_bits = if info & ORDER_MASK == LITTLE_16 { 16 } else { 32 };
        let Some(kind) = kind else {
            if is_little && pixel_bits == swapped_bits {
                let fields: SmallVec<[_; 5]> =
                    (1..).zip(slots).map(|(count, slot)| (slot, bits, pixel_bits - count * bits)).collect();
                return Ok(PlaneFormat::word(pixel_bits as usize / 8, &fields, false));
            }
            let fields = (0..).zip(slots).map(|(index, slot)| Field { slot, place: index * bits, bits }).collect();
            return Ok(PlaneFormat { storage: Storage::Bits(pixel_bits as usize), fields });
        };
        slots.resize((pixel_bits / bits) as usize, SKIPPED);
        if bits == 8 && is_little && pixel_bits == swapped_bits {
            slots.reverse();
        }
        Ok(PlaneFormat::samples(kind, &slots, !is_little))
    }
}
