//! Steps that change the layout and the depth of interleaved pixels, and not their values.

use super::pixels::{GREY, Pixels, serves};
use crate::converter::format::SampleType::{self, *};
use crate::converter::format::Slot;
use crate::converter::step::Plan;
use crate::engine::error::Result;
use crate::engine::image::Pointwise;
use crate::engine::kernels::pick::Pick;
use crate::engine::kernels::repack::repack;
use crate::engine::samples::depth::*;
use crate::engine::samples::integer_depth::*;
use crate::engine::samples::pixel::{F16 as Half, Q12 as Fixed};
use crate::families::channels::rearrange::rearrange;
use crate::families::channels::reorder;

pub type Work = fn(&Pointwise<'_>) -> Result;
type Move = fn(&Pointwise<'_>, [Pick; 4]) -> Result;

pub fn copy(plan: &mut Plan, pixel_bytes: usize) -> Result {
    plan.on_samples("copy", pixel_bytes, [1; 2], |bytes| Same::<1>.apply(bytes))
}

/// Adds no step if the pixels already serve.
pub fn convert(plan: &mut Plan, from: Pixels, to: Pixels) -> Result {
    if (from.kind, from.is_big_endian) == (to.kind, to.is_big_endian) {
        return move_channels(plan, from, to);
    }
    swap_if_big_endian(plan, from)?;
    let (from, native) = (from.of_kind(from.kind), to.of_kind(to.kind));
    // Channels move where they are narrowest, but a lone channel changes its depth alone.
    if let Some((name, work)) = moving_with_depth(from, native) {
        let picks = picks(from, native);
        plan.on_pixels(name, [from.bytes(), to.bytes()], move |pixels| work(pixels, picks))?;
    } else if to.channels == 1 || (from.channels > 1 && from.kind.bytes() <= to.kind.bytes()) {
        move_channels(plan, from, to.of_kind(from.kind))?;
        change_depth(plan, to.channels, from.kind, to.kind)?;
    } else {
        change_depth(plan, from.channels, from.kind, to.kind)?;
        move_channels(plan, from.of_kind(to.kind), native)?;
    }
    swap_if_big_endian(plan, to)
}

fn swap_if_big_endian(plan: &mut Plan, pixels: Pixels) -> Result {
    let size = pixels.kind.bytes();
    let work: Work = match size {
        _ if !pixels.is_big_endian => return Ok(()),
        2 => |samples| SwapBytes.apply(samples),
        _ => |samples| repack::<1, 4, 4>(samples, Pick::channels([3, 2, 1, 0])),
    };
    plan.on_samples("swap bytes", pixels.channels, [size; 2], work)
}

/// For single samples. 32-bit integers have none.
pub fn depth_kernel(from: SampleType, to: SampleType) -> Work {
    match (from, to) {
        (U8, U16) => |samples| ByteToWord.apply(samples),
        (U8, Q12) => |samples| ByteToFixed.apply(samples),
        (U8, F16) => |samples| rescale::<u8, Half>().apply(samples),
        (U8, F32) => |samples| byte_to_float(0.0, 1.0).apply(samples),
        (U16, U8) => |samples| WordToByte.apply(samples),
        (U16, Q12) => |samples| WordToFixed.apply(samples),
        (U16, F16) => |samples| word_to_half().apply(samples),
        (U16, F32) => |samples| affine::<u16>(0.0, 1.0 / 65535.0).apply(samples),
        (Q12, U8) => |samples| FixedToByte.apply(samples),
        (Q12, U16) => |samples| FixedToWord.apply(samples),
        (Q12, F16) => |samples| rescale::<Fixed, Half>().apply(samples),
        (Q12, F32) => |samples| rescale::<Fixed, f32>().apply(samples),
        (F16, U8) => |samples| rescale::<Half, u8>().apply(samples),
        (F16, U16) => |samples| half_to_word().apply(samples),
        (F16, Q12) => |samples| rescale::<Half, Fixed>().apply(samples),
        (F16, F32) => |samples| same_values::<Half, f32>().apply(samples),
        (F32, U8) => |samples| quantize::<u8>(255.0, 0.0, 1.0).apply(samples),
        (F32, U16) => |samples| quantize::<u16>(65535.0, 0.0, 1.0).apply(samples),
        (F32, Q12) => |samples| rescale::<f32, Fixed>().apply(samples),
        (F32, F16) => |samples| same_values::<f32, Half>().apply(samples),
        (F32, F32) => |samples| Same::<4>.apply(samples),
        _ => unreachable!("no step changes these"),
    }
}

fn change_depth(plan: &mut Plan, channels: usize, from: SampleType, to: SampleType) -> Result {
    if from == to {
        return Ok(());
    }
    let name = match to {
        U8 => "convert to 8 bits",
        U16 => "convert to 16 bits",
        Q12 => "convert to 16Q12",
        F16 => "convert to halves",
        U32 | F32 => "convert to floats",
    };
    plan.on_samples(name, channels, [from.bytes(), to.bytes()], depth_kernel(from, to))
}

/// The one kernel that changes both, where a family has one.
fn moving_with_depth(from: Pixels, to: Pixels) -> Option<(&'static str, Move)> {
    let (narrows, widens) = ("move channels and convert to 8 bits", "move channels and convert to 16 bits");
    Some(match (from.kind, to.kind, from.channels, to.channels) {
        _ if from.lies_as(to) => return None,
        (U16, U8, 4, 4) => (narrows, reorder::narrow),
        (U16, U8, 3, 4) => (narrows, |pixels, picks| rearrange(WordToByte, picks).repack::<3, 4>(pixels)),
        (U8, U16, 4, 4) => (widens, reorder::widen),
        (U8, U16, 4, 3) => (widens, |pixels, picks| rearrange(ByteToWord, picks).repack::<4, 3>(pixels)),
        _ => return None,
    })
}

fn opaque(pixels: Pixels) -> Pick {
    let word = |word: u16| Pick::constant(if pixels.is_big_endian { word.swap_bytes() } else { word });
    match pixels.kind {
        U8 | U16 | U32 => Pick::constant(u8::MAX),
        Q12 => word(4096),
        F16 => word(0x3C00),
        F32 => Pick::constant(if pixels.is_big_endian { 1f32.to_bits().swap_bytes() } else { 1f32.to_bits() }),
    }
}

/// Alpha that the source lacks is opaque.
fn picks(from: Pixels, to: Pixels) -> [Pick; 4] {
    let channel_for = |wanted: Slot| from.slots.iter().position(|&held| serves(held, wanted));
    to.slots.map(|wanted| channel_for(wanted).map_or(opaque(to), |channel| Pick::Channel(channel as u8)))
}

/// The kernel between these numbers of channels of `SIZE` bytes, if there is one.
fn mover<const SIZE: usize>(from: usize, to: usize) -> Option<Move> {
    Some(match (from, to) {
        (1, 4) => repack::<SIZE, 1, 4>,
        (2, 4) => repack::<SIZE, 2, 4>,
        (3, 4) => repack::<SIZE, 3, 4>,
        (4, 4) => repack::<SIZE, 4, 4>,
        (4, 3) => repack::<SIZE, 4, 3>,
        (4, 2) => |pixels, picks| rearrange(Same::<SIZE>, picks).repack::<4, 2>(pixels),
        (4, 1) => |pixels, picks| rearrange(Same::<SIZE>, picks).split::<4, 1>(pixels),
        (1, 3) => repack::<SIZE, 1, 3>,
        (3, 3) if SIZE == 1 => repack::<1, 3, 3>,
        _ => return None,
    })
}

/// Between pixels of one sample type.
fn move_channels(plan: &mut Plan, from: Pixels, to: Pixels) -> Result {
    if from.lies_as(to) {
        return Ok(());
    }
    let mover = match from.kind.bytes() {
        1 => mover::<1>,
        2 => mover::<2>,
        _ => mover::<4>,
    };
    let Some(work) = mover(from.channels, to.channels) else {
        move_channels(plan, from, to.in_four())?;
        return move_channels(plan, to.in_four(), to);
    };
    let spreads = from.slots.contains(&GREY) && to.slots.contains(&1);
    let picks = picks(from, to);
    plan.on_pixels(if spreads { "spread grey" } else { "move channels" }, [from.bytes(), to.bytes()], move |pixels| {
        work(pixels, picks)
    })
}
