//! Conversions that one kernel does alone, which then needs no strip.

use super::Converter;
use super::format::SampleType::{self, *};
use super::format::{ALPHA, Alpha, Format, PlaneFormat, SKIPPED, Slot, Storage, Subsampling};
use super::strip::stage::Stage;
use super::walk::Few;
use crate::engine::error::{Fault, Result};
use crate::engine::image::{Dest, Grouped, Plane, Pointwise};
use crate::engine::kernels::pick::Pick;
use crate::engine::kernels::repack::repack;
use crate::engine::memory;
use crate::engine::samples::depth::*;
use crate::engine::samples::integer_depth::*;
use crate::engine::samples::pixel::{F16 as Half, Q12 as Fixed};
use crate::engine::tiling::Tiling;
use crate::families::alpha::layouts::{FIRST, LAST, on_pixels};
use crate::families::alpha::modes::{premultiply, unpremultiply};
use crate::families::packed::sixteen_bit::{Argb1555, Bgrx565, Layout, Rgbx565, Xrgb565};
use crate::families::ycbcr::Conversion;
use crate::families::ycbcr::blocks::{Grid, Holds};
use crate::families::ycbcr::decode::{Decode420, Decoder};
use crate::families::ycbcr::encode::{Encode420, Encoder};
use crate::families::ycbcr::plan::{Decoding, Encoding, PixelRange};
use crate::simd::prelude::ChannelOrder;
use smallvec::SmallVec;

pub trait Run: Send + Sync {
    fn run(&self, sources: &[Grouped<Plane<'_>>], dests: &[Grouped<Dest<'_>>], tiling: Tiling) -> Result;
}

impl<F: Fn(&[Grouped<Plane<'_>>], &[Grouped<Dest<'_>>], Tiling) -> Result + Send + Sync> Run for [F; 1] {
    fn run(&self, sources: &[Grouped<Plane<'_>>], dests: &[Grouped<Dest<'_>>], tiling: Tiling) -> Result {
        self[0](sources, dests, tiling)
    }
}

fn boxed(
    work: impl Fn(&[Grouped<Plane<'_>>], &[Grouped<Dest<'_>>], Tiling) -> Result + Send + Sync + 'static,
) -> Option<Result<Shortcut>> {
    Some(memory::boxed(work).map(|work| work as Shortcut))
}

pub type Shortcut = Box<dyn Run>;
type Work = fn(&Pointwise<'_>) -> Result;

/// One plane of whole samples, with the ranges that they have by nature.
#[derive(PartialEq)]
struct Plain {
    kind: SampleType,
    is_big_endian: bool,
    /// Alpha that is known to be opaque is skipped.
    slots: SmallVec<[Slot; 8]>,
}

impl Plain {
    fn of(format: &Format) -> Option<Self> {
        let PlaneFormat { storage: Storage::Samples { kind, is_big_endian, .. }, ref fields } = format.planes[0] else {
            return None;
        };
        let slots = fields
            .iter()
            .map(|field| if field.slot == ALPHA && format.alpha == Alpha::Opaque { SKIPPED } else { field.slot });
        (format.has_natural_ranges() && fields[0].bits == 8 * kind.bytes() as u32).then(|| Self {
            kind,
            is_big_endian,
            slots: slots.collect(),
        })
    }

    /// The places of red, green, blue and the other byte, if it has those four.
    fn byte_places(&self) -> Option<[u8; 4]> {
        let place = |wanted: Slot| Some(self.slots.iter().position(|&slot| slot.min(ALPHA) == wanted)? as u8);
        (self.kind == U8 && self.slots.len() == 4).then_some([place(0)?, place(1)?, place(2)?, place(ALPHA)?])
    }

    fn opaque(&self) -> Pick {
        let word = |word: u16| Pick::constant(if self.is_big_endian { word.swap_bytes() } else { word });
        match self.kind {
            U8 | U16 | U32 => Pick::constant(u8::MAX),
            Q12 => word(4096),
            F16 => word(0x3C00),
            F32 => Pick::constant(if self.is_big_endian { 1f32.to_bits().swap_bytes() } else { 1f32.to_bits() }),
        }
    }
}

/// On pixels of these sizes.
fn pointwise(
    [from, to]: [usize; 2],
    work: impl Fn(&Pointwise<'_>) -> Result + Send + Sync + 'static,
) -> Option<Result<Shortcut>> {
    boxed(move |sources, dests, tiling| {
        work(&Pointwise::new(
            &mut [sources[0].bytes.with_pixel_bytes(from)],
            &[dests[0].bytes.with_pixel_bytes(to)],
            Fault::Internal,
            tiling,
        )?)
    })
}

impl Converter {
    pub(super) fn find_shortcut(&self) -> Option<Result<Shortcut>> {
        match (Plain::of(&self.source), Plain::of(&self.dest), &self.stages[..]) {
            (Some(from), Some(to), []) if from.slots == to.slots && !to.slots.contains(&SKIPPED) => {
                change_depth(&from, &to)
            }
            (Some(from), Some(to), []) => move_channels(&from, &to),
            (Some(from), Some(to), [Stage::Shaper(shaper)]) => {
                let (shaper, places) = (**shaper, [from.byte_places()?, to.byte_places()?]);
                let keeps_alpha = from.slots.contains(&ALPHA);
                pointwise([4; 2], move |pixels| shaper.apply_to_bytes(pixels, places, keeps_alpha))
            }
            (Some(from), Some(to), [stage @ (Stage::Blend { .. } | Stage::Unpremultiply(..))])
                if from == to && to.slots.contains(&ALPHA) =>
            {
                let alpha = [FIRST, LAST][usize::from(to.byte_places()?[3] == 3)];
                match stage {
                    Stage::Blend { .. } => {
                        pointwise([4; 2], move |pixels| on_pixels::<1>(pixels, premultiply::<u8>(), alpha))
                    }
                    _ => pointwise([4; 2], move |pixels| on_pixels::<1>(pixels, unpremultiply::<u8>(), alpha)),
                }
            }
            (Some(bytes), None, []) => pointwise([4, 2], sixteen_bit(&self.dest, &bytes)?[0]),
            (None, Some(bytes), []) => pointwise([2, 4], sixteen_bit(&self.source, &bytes)?[1]),
            (None, Some(bytes), [Stage::Matrix { .. }]) if !self.interpolates => decode_420(&self.source, &bytes),
            (Some(bytes), None, [Stage::Matrix { .. }]) if self.dest.is_centred() => encode_420(&bytes, &self.dest),
            _ => None,
        }
    }
}

fn change_depth(from: &Plain, to: &Plain) -> Option<Result<Shortcut>> {
    if from == to {
        return pointwise([1; 2], |pixels| Same::<1>.apply(pixels));
    }
    let work: Work = match (from.kind, to.kind) {
        (U16, U16) | (Q12, Q12) | (F16, F16) => |pixels| SwapBytes.apply(pixels),
        _ if from.is_big_endian || to.is_big_endian => return None,
        (U8, U16) => |pixels| ByteToWord.apply(pixels),
        (U8, Q12) => |pixels| ByteToFixed.apply(pixels),
        (U8, F16) => |pixels| rescale::<u8, Half>().apply(pixels),
        (U8, F32) => |pixels| byte_to_float(0.0, 1.0).apply(pixels),
        (U16, U8) => |pixels| WordToByte.apply(pixels),
        (U16, Q12) => |pixels| WordToFixed.apply(pixels),
        (U16, F16) => |pixels| word_to_half().apply(pixels),
        (U16, F32) => |pixels| affine::<u16>(0.0, 1.0 / 65535.0).apply(pixels),
        (Q12, U8) => |pixels| FixedToByte.apply(pixels),
        (Q12, U16) => |pixels| FixedToWord.apply(pixels),
        (Q12, F16) => |pixels| rescale::<Fixed, Half>().apply(pixels),
        (Q12, F32) => |pixels| rescale::<Fixed, f32>().apply(pixels),
        (F16, U8) => |pixels| rescale::<Half, u8>().apply(pixels),
        (F16, U16) => |pixels| half_to_word().apply(pixels),
        (F16, Q12) => |pixels| rescale::<Half, Fixed>().apply(pixels),
        (F16, F32) => |pixels| same_values::<Half, f32>().apply(pixels),
        (F32, U8) => |pixels| quantize::<u8>(255.0, 0.0, 1.0).apply(pixels),
        (F32, U16) => |pixels| quantize::<u16>(65535.0, 0.0, 1.0).apply(pixels),
        (F32, Q12) => |pixels| rescale::<f32, Fixed>().apply(pixels),
        (F32, F16) => |pixels| same_values::<f32, Half>().apply(pixels),
        _ => return None,
    };
    pointwise([from.kind.bytes(), to.kind.bytes()], work)
}

fn move_channels(from: &Plain, to: &Plain) -> Option<Result<Shortcut>> {
    let size = Some(from.kind.bytes()).filter(|_| (from.kind, from.is_big_endian) == (to.kind, to.is_big_endian))?;
    let pick = |slot: &Slot| {
        from.slots
            .iter()
            .position(|found| found == slot && *slot != SKIPPED)
            .map_or(to.opaque(), |at| Pick::Channel(at as u8))
    };
    let picks: [Pick; 4] = std::array::from_fn(|channel| to.slots.get(channel).map_or(Pick::Channel(0), pick));
    let work = match (size, from.slots.len(), to.slots.len()) {
        (_, _, 3) if picks.contains(&to.opaque()) => return None,
        (1, 3, 3) => repack::<1, 3, 3>,
        (1, 3, 4) => repack::<1, 3, 4>,
        (1, 4, 3) => repack::<1, 4, 3>,
        (1, 4, 4) => repack::<1, 4, 4>,
        (2, 3, 4) => repack::<2, 3, 4>,
        (2, 4, 3) => repack::<2, 4, 3>,
        (2, 4, 4) => repack::<2, 4, 4>,
        (4, 3, 4) => repack::<4, 3, 4>,
        (4, 4, 3) => repack::<4, 4, 3>,
        (4, 4, 4) => repack::<4, 4, 4>,
        _ => return None,
    };
    pointwise([size * from.slots.len(), size * to.slots.len()], move |pixels| work(pixels, picks))
}

/// What packs `bytes` into `words`, and what unpacks them.
fn sixteen_bit(words: &Format, bytes: &Plain) -> Option<[Work; 2]> {
    fn both<L: Layout>() -> [Work; 2] {
        [L::pack::<1, 4>, |pixels| L::unpack::<1, 4>(pixels, u8::MAX)]
    }
    let is = |fields: &[(Slot, u32, u32)]| {
        words.has_natural_ranges() && words.planes[0] == PlaneFormat::word(2, fields, false)
    };
    let has_alpha = words.alpha != Alpha::Opaque && bytes.slots.contains(&ALPHA);
    match (bytes.byte_places()?, is(&[(0, 5, 11), (1, 6, 5), (2, 5, 0)])) {
        ([1, 2, 3, 0], true) => Some(both::<Xrgb565>()),
        ([0, 1, 2, 3], true) => Some(both::<Rgbx565>()),
        ([2, 1, 0, 3], true) => Some(both::<Bgrx565>()),
        ([1, 2, 3, 0], _) if has_alpha && is(&[(ALPHA, 1, 15), (0, 5, 10), (1, 5, 5), (2, 5, 0)]) => {
            Some(both::<Argb1555>())
        }
        _ => None,
    }
}

/// The range of 8-bit 4:2:0 without alpha, if whole numbers describe it.
fn range_of_420(video: &Format) -> Option<PixelRange> {
    let [luma, cb, cr, ..] = video.ranges;
    let numbers = [
        luma.zero,
        cb.zero,
        luma.zero + luma.span,
        cb.zero + cb.span / 2.0,
        luma.limits[1],
        luma.limits[0],
        cb.limits[1],
        cb.limits[0],
    ];
    let is_420 = video.subsampling == Subsampling::Both
        && video.planes[0].pixel_bits() == 8
        && !video.planes.iter().any(|plane| plane.has(ALPHA));
    PixelRange::new(numbers.map(|number| number as i32))
        .ok()
        .filter(|_| is_420 && cb == cr && numbers.iter().all(|number| number.fract() == 0.0))
}

fn on_blocks(kernel: impl Conversion + Send + 'static) -> Option<Result<Shortcut>> {
    boxed(move |sources, dests, tiling| {
        let holds = |index: usize| if index == 0 { Holds::Pixels } else { Holds::Chroma };
        let read: Few<_> = sources
            .iter()
            .enumerate()
            .map(|(at, plane)| (plane.bytes.with_pixel_bytes(plane.grouping.bits / 8), holds(at)))
            .collect();
        let written: Few<_> = dests
            .iter()
            .enumerate()
            .map(|(at, plane)| (plane.bytes.with_pixel_bytes(plane.grouping.bits / 8), holds(at)))
            .collect();
        Grid { size: written[0].0.dimensions(), block_rows: 2 }
            .for_each_part(&read, &written, tiling, &|pixels| kernel.convert(pixels))
    })
}

fn decode_420(video: &Format, bytes: &Plain) -> Option<Result<Shortcut>> {
    let [[luma, red_cb, red_cr, _], [green_y, green_cb, green_cr, _], [blue_y, blue_cb, blue_cr, _]] =
        video.matrix?.inverse()?.0;
    // The function's matrix has no place for these.
    [red_cb, blue_cr, green_y - luma, blue_y - luma].iter().all(|weight| weight.abs() < 2e-4).then_some(())?;
    let plan =
        Decoding::new([luma, red_cr, green_cr, green_cb, blue_cb].map(|weight| weight as f32), range_of_420(video)?)
            .ok()?;
    bytes.byte_places()?;
    let order = ChannelOrder::new(std::array::from_fn(|channel| {
        if bytes.slots[channel] < ALPHA { bytes.slots[channel] as u8 + 1 } else { 0 }
    }));
    let decoder = Decoder { plan, order, alpha: u8::MAX };
    if video.planes.len() == 2 { on_blocks(Decode420::<3>(decoder)) } else { on_blocks(Decode420::<4>(decoder)) }
}

fn encode_420(bytes: &Plain, video: &Format) -> Option<Result<Shortcut>> {
    let ([y, cb, cr], [red, green, blue, other]) = (video.matrix?.0, bytes.byte_places()?);
    let plan = Encoding::new(
        [y[0], y[1], y[2], cb[0], cb[1], cb[2], cr[1], cr[2]].map(|weight| weight as f32),
        range_of_420(video)?,
    )
    .ok()?;
    let encoder = Encoder { plan, order: ChannelOrder::new([other, red, green, blue]) };
    if video.planes.len() == 2 { on_blocks(Encode420::<3>(encoder)) } else { on_blocks(Encode420::<4>(encoder)) }
}
