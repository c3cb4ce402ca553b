//! The steps between interleaved pixels and those whose channels share a byte or a word.

use super::interleaved::Work;
use super::pixels::{GREY, OPAQUE, Order, Pixels, alpha_of_dest, alpha_of_source};
use super::request::Request;
use crate::converter::format::SampleType::*;
use crate::converter::format::{ALPHA, Format, SKIPPED, Slot, Storage};
use crate::converter::step::{NO_ROOM, Plan};
use crate::engine::error::Result;
use crate::engine::samples::depth::Depth;
use crate::engine::samples::integer_depth::SwapBytes;
use crate::families::packed::indices::{expand, quantize};
use crate::families::packed::noise::Noise;
use crate::families::packed::palette::Palette;
use crate::families::packed::sixteen_bit::{Argb1555, Bgrx565, Layout, Rgba1555, Rgba5551, Rgbx565, Xrgb565};
use crate::families::packed::ten_bit::{self, Coding, Range};

const UNPACK: &str = "unpack bits";
const PACK: &str = "pack bits";

/// The formats that the family has kernels for.
enum Packed {
    Grey(Palette),
    /// What packs bytes in an order, and what unpacks them.
    Sixteen {
        work: [Work; 2],
        order: Order,
        is_big_endian: bool,
    },
    Ten(ten_bit::Layout),
}

fn both<L: Layout>() -> [Work; 2] {
    [L::pack::<1, 4>, |words| L::unpack::<1, 4>(words, u8::MAX)]
}

impl Packed {
    /// With the `wanted` order, if a kernel has that.
    fn of(format: &Format, wanted: Order) -> Option<Self> {
        let plane = Some(&format.planes[0]).filter(|_| format.has_natural_ranges())?;
        // Each field's slot and lowest bit, in any order.
        let is = |fields: &[(Slot, u32)]| {
            plane.fields.len() == fields.len()
                && plane.fields.iter().all(|field| fields.contains(&(field.slot.min(ALPHA), field.place)))
        };
        Some(match plane.storage {
            Storage::Bits(bits @ (1 | 2 | 4)) if is(&[(0, 0)]) && plane.fields[0].bits as usize == bits => {
                Self::Grey(Palette::even(bits))
            }
            Storage::Word { bytes: 2, is_big_endian } => {
                let (work, order) = match wanted.0 {
                    [ALPHA, ..] if is(&[(0, 11), (1, 5), (2, 0)]) => (both::<Xrgb565>(), Order::ARGB),
                    [2, ..] if is(&[(0, 11), (1, 5), (2, 0)]) => (both::<Bgrx565>(), Order::BGRA),
                    _ if is(&[(0, 11), (1, 5), (2, 0)]) => (both::<Rgbx565>(), Order::RGBA),
                    [ALPHA, ..] if is(&[(ALPHA, 15), (0, 10), (1, 5), (2, 0)]) => (both::<Argb1555>(), Order::ARGB),
                    _ if is(&[(ALPHA, 15), (0, 10), (1, 5), (2, 0)]) => (both::<Rgba1555>(), Order::RGBA),
                    _ if is(&[(0, 11), (1, 6), (2, 1), (ALPHA, 0)]) => (both::<Rgba5551>(), Order::RGBA),
                    _ => return None,
                };
                Self::Sixteen { work, order, is_big_endian }
            }
            Storage::Word { bytes: 4, is_big_endian: false } if is(&[(ALPHA, 30), (0, 20), (1, 10), (2, 0)]) => {
                Self::Ten(ten_bit::Layout::Argb)
            }
            Storage::Word { bytes: 4, is_big_endian: true } if is(&[(0, 22), (1, 12), (2, 2), (ALPHA, 0)]) => {
                Self::Ten(ten_bit::Layout::Rgba)
            }
            _ => return None,
        })
    }
}

fn swap_bytes(plan: &mut Plan) -> Result {
    plan.on_pixels("swap bytes", [2; 2], |words| SwapBytes.apply(words))
}

/// Adds the steps from the source to pixels that are precise enough, if there are kernels for that. `end` is the
/// destination, if that is interleaved.
pub fn unpack(plan: &mut Plan, request: &Request<'_>, wanted: Order, end: Option<Pixels>) -> Result<Option<Pixels>> {
    let (source, may_round) = (request.source, request.is_shallow() && request.only_moves());
    Ok(Some(match Packed::of(source, wanted) {
        // Each of these greys is exactly a byte.
        Some(Packed::Grey(palette)) => {
            plan.push(UNPACK, 1, move |pass| expand(&pass.rows_from_source(1)?, palette))?;
            Pixels::one_channel(U8, GREY)
        }
        Some(Packed::Sixteen { work: [_, work], order, is_big_endian }) if may_round => {
            if is_big_endian {
                swap_bytes(plan)?;
            }
            plan.on_pixels(UNPACK, [2, 4], work)?;
            order.pixels(U8, if source.planes[0].fields.len() == 3 { OPAQUE } else { alpha_of_source(source) })
        }
        Some(Packed::Ten(layout))
            if may_round || end.is_some_and(|pixels| pixels.kind == F32 && request.colour.is_empty()) =>
        {
            let coding = Coding { layout, range: Range::FULL, order: wanted.argb_numbers() };
            match may_round {
                true => plan.on_pixels(UNPACK, [4, 4], move |words| coding.unpack::<1>(words, 0)),
                false => plan.on_pixels(UNPACK, [4, 16], move |words| coding.unpack_signed::<f32>(words, 1.0, false)),
            }?;
            wanted.pixels(if may_round { U8 } else { F32 }, alpha_of_source(source))
        }
        _ => return Ok(None),
    }))
}

/// Adds the steps to the destination from the pixels that it answers, if there are kernels for that. `start` is what
/// the source gives.
pub fn pack(plan: &mut Plan, request: &Request<'_>, wanted: Order, start: Option<Pixels>) -> Result<Option<Pixels>> {
    let (dest, kind) = (request.dest, start.map(|pixels| pixels.kind));
    let alpha = if dest.planes[0].fields.len() == 3 { SKIPPED } else { alpha_of_dest(dest) };
    Ok(Some(match (Packed::of(dest, wanted), kind) {
        (Some(Packed::Grey(palette)), Some(U8)) => {
            plan.push(PACK, NO_ROOM, move |pass| quantize(&pass.rows_to_dest(1)?, palette, Noise::Flat))?;
            Pixels::one_channel(U8, 0)
        }
        (Some(Packed::Sixteen { work: [work, _], order, is_big_endian }), Some(U8)) => {
            plan.on_pixels(PACK, [4, 2], work)?;
            if is_big_endian {
                swap_bytes(plan)?;
            }
            order.pixels(U8, alpha)
        }
        (Some(Packed::Ten(layout)), Some(kind @ (U8 | F32))) if request.only_moves() => {
            let coding = Coding { layout, range: Range::FULL, order: wanted.argb_places() };
            match kind {
                U8 => plan.on_pixels(PACK, [4, 4], move |pixels| coding.pack::<u8, 1>(pixels, Range::FULL)),
                _ => plan.on_pixels(PACK, [16, 4], move |pixels| coding.pack::<f32, 2>(pixels, Range::FULL)),
            }?;
            wanted.pixels(kind, alpha)
        }
        _ => return Ok(None),
    }))
}
