//! The steps of a conversion that goes through planes of floats.

use super::pixels::{GREY, OPAQUE, Pixels};
use super::request::{Blend, Request};
use super::{colour, decode, interleaved, video};
use crate::converter::floats::codec::Codec;
use crate::converter::floats::planes::{Floats, PIXEL_BYTES};
use crate::converter::floats::reader::Reader;
use crate::converter::floats::stage::{Stage, UNLIMITED};
use crate::converter::floats::writer::Writer;
use crate::converter::format::SampleType::*;
use crate::converter::format::{ALPHA, Alpha, Format, SKIPPED, Slot, Subsampling};
use crate::converter::step::{NO_ROOM, Plan};
use crate::engine::error::{Fault, Result};
use crate::engine::image::Pointwise;
use crate::engine::kernels::pick::IN_ORDER;
use crate::engine::memory;
use crate::engine::samples::depth::*;
use crate::engine::samples::pixel::F16 as Half;
use crate::families::channels::rearrange::rearrange;
use std::ops::Range;

const UNIT: [f32; 2] = [0.0, 1.0];

/// An end with no pixels is the source or the destination itself, in whatever layout it has.
pub fn convert(plan: &mut Plan, request: &Request<'_>, start: Option<Pixels>, end: Option<Pixels>) -> Result {
    let Request { source, dest, .. } = *request;
    // Floats cannot hold 32-bit integers, so those that only move go as they are.
    let as_bits = source.integers_as_floats().filter(|_| request.only_moves()).zip(dest.integers_as_floats());
    let (read, written, opaque) =
        as_bits.as_ref().map_or((source, dest, 1.0), |(source, dest)| (source, dest, f32::from_bits(u32::MAX)));
    match start {
        Some(pixels) => split(plan, pixels)?,
        None => unpack(plan, request, read)?,
    }
    if request.lacks_colour() {
        add(plan, Stage::Clamp(0..dest.colours, [0.0; 2]))?;
    }
    if request.unpremultiplies {
        add(plan, Stage::Unpremultiply(0..source.colours, if request.overshoots { f32::INFINITY } else { 1.0 }))?;
    }
    if !request.colour.is_empty() {
        plan.needs.has_curves = true;
        if !colour::fit_on_floats(plan, request)? {
            Stage::of_steps(&request.colour, dest.needs_single_precision())?
                .into_iter()
                .try_for_each(|stage| add(plan, stage))?;
        }
    }
    let matrix = dest.matrix.filter(|_| end.is_none());
    // Packing stops at the same limits, but too late for what mixes the colours first.
    if dest.is_bounded()
        && (request.overshoots || !request.colour.is_empty())
        && (request.blend.is_some() || matrix.is_some())
    {
        add(plan, Stage::Clamp(0..request.colours_after(), UNIT))?;
    }
    let has_neutral_chroma = dest.subsampling != Subsampling::None && matrix.is_some_and(video::keeps_greys);
    let stays_grey = request.spreads && request.blend.is_none() && (end.is_some() || has_neutral_chroma);
    if request.spreads && !stays_grey {
        add(plan, Stage::Spread)?;
    }
    if let Some(Blend { is_premultiplied, background }) = request.blend {
        add(plan, Stage::Blend { colours: dest.colours, is_premultiplied, background })?;
    }
    let has_alpha = source.alpha != Alpha::Opaque && dest.alpha != Alpha::Opaque;
    if let Some(pixels) = end {
        return merge(plan, pixels, has_alpha, stays_grey);
    }
    if let Some(matrix) = matrix {
        if dest.is_byte_video() && !(request.colour.is_empty() && request.blend.is_none()) {
            add(plan, Stage::Round(0..if stays_grey { 1 } else { 3 }))?;
        }
        if !stays_grey {
            add_named(plan, "RGB to YpCbCr", Stage::matrix(matrix, UNLIMITED))?;
        }
        video::need_neighbours(plan, dest);
    }
    let needs_opaque = written.planes.iter().any(|plane| plane.has(SKIPPED) || (plane.has(ALPHA) && !has_alpha));
    let (opaque, block) = (needs_opaque.then_some(opaque), plan.needs.block.0);
    let writer = Writer { codecs: codecs(written)?, has_alpha, opaque, is_grey: stays_grey, block };
    plan.need_spare_lines(writer.spare_lines());
    plan.push("pack floats", NO_ROOM, move |pass| {
        writer.write(pass, Floats(pass.room_before()));
        Ok(())
    })
}

fn add(plan: &mut Plan, stage: Stage) -> Result {
    add_named(plan, stage.name(), stage)
}

fn add_named(plan: &mut Plan, name: &'static str, stage: Stage) -> Result {
    plan.push(name, NO_ROOM, move |pass| {
        stage.run(Floats(pass.room_before()), pass.upcoming);
        Ok(())
    })
}

fn codecs(format: &Format) -> Result<Vec<Codec>> {
    memory::collect(format.planes.iter().map(|plane| Ok(Codec::new(plane, &format.ranges))))
}

/// From the source, whose layout is that of `read`, to its RGB or other colours.
fn unpack(plan: &mut Plan, request: &Request<'_>, read: &Format) -> Result {
    let (source, no_inverse) = (request.source, || Fault::Parameter.error("matrix", 0, "must have an inverse"));
    let to_rgb = source.matrix.map(|matrix| matrix.inverse().ok_or_else(no_inverse)).transpose()?;
    let has_colours = to_rgb.map_or(Ok(false), |to_rgb| decode::to_floats(plan, request, to_rgb))?;
    let slots =
        (0..if has_colours { 0 } else { source.colours }).chain((source.alpha != Alpha::Opaque).then_some(ALPHA));
    if slots.clone().next().is_some() {
        let planes: Range<usize> = if has_colours { source.planes.len() - 1 } else { 0 }..source.planes.len();
        let site = request.interpolates.then_some(source.sites()[0]);
        let reader =
            Reader { codecs: codecs(read)?, planes, slots: slots.clone().collect(), site, block: plan.needs.block.0 };
        plan.need_spare_lines(reader.spare_lines());
        let (name, result_bytes) =
            if has_colours { ("unpack alpha", NO_ROOM) } else { ("unpack to floats", PIXEL_BYTES) };
        plan.push(name, result_bytes, move |pass| {
            reader.read(pass, Floats(if has_colours { pass.room_before() } else { pass.room_after() }));
            Ok(())
        })?;
    }
    for slot in slots {
        source.own_limits(slot).map_or(Ok(()), |limits| add(plan, Stage::Clamp(slot..slot + 1, limits)))?;
    }
    if let Some(to_rgb) = to_rgb.filter(|_| !has_colours) {
        add_named(plan, "YpCbCr to RGB", Stage::matrix(to_rgb, if request.overshoots { UNLIMITED } else { UNIT }))?;
    }
    if source.is_byte_video() && request.is_shallow() && !request.colour.is_empty() {
        add(plan, Stage::Round(0..3))?;
    }
    Ok(())
}

/// Pixels like these that one kernel can take apart into floats, or put together.
fn movable(pixels: Pixels) -> Pixels {
    let native = pixels.of_kind(if pixels.kind == Q12 { F32 } else { pixels.kind });
    if pixels.channels == 1 { native } else { native.in_four() }
}

fn split_by(depth: impl Depth, channels: usize, pixels: &Pointwise<'_>) -> Result {
    if channels == 1 { depth.apply(pixels) } else { rearrange(depth, IN_ORDER).split::<4, 4>(pixels) }
}

fn merge_by(depth: impl Depth, channels: usize, pixels: &Pointwise<'_>) -> Result {
    if channels == 1 { depth.apply(pixels) } else { rearrange(depth, IN_ORDER).merge::<4, 4>(pixels) }
}

fn split(plan: &mut Plan, from: Pixels) -> Result {
    let pixels = movable(from);
    interleaved::convert(plan, from, pixels)?;
    let (channels, slots) =
        (pixels.channels, pixels.slots.map(|slot| if slot == GREY { 0 } else { slot.min(SKIPPED) }));
    plan.push("split into floats", PIXEL_BYTES, move |pass| {
        let strip = Floats(pass.room_after());
        let (sources, planes) = (&mut [pass.input(pixels.bytes())], slots.map(|slot| strip.pixels(slot)));
        let work = &pass.pointwise(sources, &planes[..channels])?;
        slots[..channels].iter().for_each(|&slot| strip.clear_end(slot));
        match pixels.kind {
            U8 => split_by(byte_to_float(0.0, 1.0), channels, work),
            U16 => split_by(affine::<u16>(0.0, 1.0 / 65535.0), channels, work),
            F16 => split_by(same_values::<Half, f32>(), channels, work),
            _ => split_by(Same::<4>, channels, work),
        }
    })
}

/// With `is_grey`, every colour is in the first plane.
fn merge(plan: &mut Plan, to: Pixels, has_alpha: bool, is_grey: bool) -> Result {
    let pixels = movable(to);
    let plane_for = |slot: Slot| match slot {
        ALPHA if has_alpha => ALPHA,
        ALPHA | OPAQUE => SKIPPED,
        _ if is_grey || slot == SKIPPED => 0,
        colour => colour,
    };
    let (channels, slots) = (pixels.channels, pixels.slots.map(plane_for));
    plan.push("merge floats", pixels.bytes(), move |pass| {
        let strip = Floats(pass.room_before());
        if slots.contains(&SKIPPED) {
            strip.fill_skipped(1.0);
        }
        let (planes, dests) = (&mut slots.map(|slot| *strip.pixels(slot)), &[pass.output(pixels.bytes())]);
        let work = &pass.pointwise(&mut planes[..channels], dests)?;
        match pixels.kind {
            U8 => merge_by(float_to_byte(0.0, 1.0), channels, work),
            U16 => merge_by(rescale::<f32, u16>(), channels, work),
            F16 => merge_by(same_values::<f32, Half>(), channels, work),
            _ => merge_by(Same::<4>, channels, work),
        }
    })?;
    interleaved::convert(plan, pixels, to)
}
