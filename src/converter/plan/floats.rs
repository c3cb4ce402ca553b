//! The steps of a conversion that goes through planes of floats.

use super::pixels::{GREY, OPAQUE, Pixels};
use super::request::Request;
use super::transfer::{self, End};
use super::video::{self, Layout};
use super::{colour, decode, interleaved};
use crate::converter::colour::matrix::Matrix;
use crate::converter::floats::codec::Codec;
use crate::converter::floats::planes::{Floats, PIXEL_BYTES};
use crate::converter::floats::reader::Reader;
use crate::converter::floats::stage::{Stage, UNLIMITED};
use crate::converter::floats::transfer::{Alphas, Blend, Planes};
use crate::converter::floats::writer::Writer;
use crate::converter::format::SampleType::F32;
use crate::converter::format::{ALPHA, Alpha, Format, SKIPPED, Subsampling};
use crate::converter::step::{NO_ROOM, Plan};
use crate::engine::error::{Fault, Result};
use crate::engine::memory;
use crate::families::ycbcr::Chroma;
use std::ops::Range;

const UNIT: [f32; 2] = [0.0, 1.0];

/// An end with no pixels is the source or the destination itself, in whatever layout it has.
pub fn convert(plan: &mut Plan, request: &Request<'_>, start: Option<Pixels>, end: Option<Pixels>) -> Result {
    let Request { source, dest, .. } = *request;
    // Floats cannot hold 32-bit integers, so those that only move go as they are.
    let as_bits = source.integers_as_floats().filter(|_| request.only_moves()).zip(dest.integers_as_floats());
    let (read, written, opaque) =
        as_bits.as_ref().map_or((source, dest, 1.0), |(source, dest)| (source, dest, f32::from_bits(u32::MAX)));
    let matrix = dest.matrix.filter(|_| end.is_none());
    let mut rest = Rest { alphas: request.alphas(matrix.is_some()), matrix };
    match (start, end) {
        (Some(pixels), None) if pixels_to_video(plan, request, pixels, rest)? => return Ok(()),
        (Some(pixels), _) => split(plan, request, pixels, &mut rest)?,
        (None, Some(pixels)) if video_to_pixels(plan, request, pixels)? => return Ok(()),
        _ => unpack(plan, request, read)?,
    }
    if request.lacks_colour() {
        add(plan, Stage::Clamp(0..dest.colours, [0.0; 2]))?;
    }
    if let Some(limit) = rest.alphas.unpremultiplied_limit.take() {
        add(plan, Stage::Unpremultiply(0..source.colours, limit))?;
    }
    if !request.colour.is_empty() {
        plan.needs.has_curves = true;
        if !colour::fit_on_floats(plan, request)? {
            Stage::of_steps(&request.colour, dest.needs_single_precision())?
                .into_iter()
                .try_for_each(|stage| add(plan, stage))?;
        }
    }
    match end {
        Some(pixels) => merge(plan, request, rest.alphas, pixels),
        None => pack(plan, request, rest, written, opaque),
    }
}

/// The work beside the change of colour that no step has taken on yet.
#[derive(Clone, Copy, Default)]
struct Rest {
    alphas: Alphas,
    /// To the destination's YpCbCr.
    matrix: Option<Matrix>,
}

/// Whether the YpCbCr of an 8-bit destination is made of bytes, as it is by the integer kernels.
fn rounds_for_video(request: &Request<'_>) -> bool {
    request.dest.is_byte_video() && !(request.colour.is_empty() && request.blend.is_none())
}

fn split(plan: &mut Plan, request: &Request<'_>, from: Pixels, rest: &mut Rest) -> Result {
    if from.channels == 1 {
        let slot = if from.slots[0] == GREY { 0 } else { ALPHA };
        let work = interleaved::depth_kernel(from.kind, F32);
        interleaved::convert(plan, from, from.of_kind(from.kind))?;
        return plan.push("split into floats", PIXEL_BYTES, move |pass| {
            let strip = Floats(pass.room_after());
            strip.clear_end(slot);
            work(&pass.pointwise(&mut [pass.input(from.bytes())], &[strip.pixels(slot)])?)
        });
    }
    let (end, has_alpha) = (End::near(from), from.has_alpha());
    end.reach(plan, from, has_alpha || end.fourth != ALPHA)?;
    // With no change of colour between, the kernel takes on the later work too.
    let taken = match request.colour.is_empty() && request.source.colours == 3 && !rounds_for_video(request) {
        true => std::mem::take(rest),
        false => Rest {
            alphas: Alphas { unpremultiplied_limit: rest.alphas.unpremultiplied_limit.take(), ..Alphas::default() },
            matrix: None,
        },
    };
    let needs_alpha = has_alpha && (request.dest.alpha != Alpha::Opaque || rest.alphas.blend.is_some());
    let planes = Planes {
        keeps_fourth: needs_alpha || end.fourth != ALPHA,
        matrix: taken.matrix.map(|matrix| matrix.0.map(|row| row.map(|weight| weight as f32))),
    };
    let name = match (taken.matrix, taken.alphas.unpremultiplied_limit) {
        (Some(_), _) => "RGB to YpCbCr in floats",
        (_, Some(_)) => "split into floats and unpremultiply",
        _ => "split into floats",
    };
    transfer::split(plan, name, end, taken.alphas, planes)
}

fn merge(plan: &mut Plan, request: &Request<'_>, mut alphas: Alphas, to: Pixels) -> Result {
    let has_alpha = request.source.alpha != Alpha::Opaque;
    if to.channels == 1 {
        let slot = if !to.has_alpha() {
            0
        } else if has_alpha {
            ALPHA
        } else {
            SKIPPED
        };
        add_blend(plan, alphas, 1)?;
        let work = interleaved::depth_kernel(F32, to.kind);
        plan.push("merge floats", to.bytes(), move |pass| {
            let strip = Floats(pass.room_before());
            if slot == SKIPPED {
                strip.fill_skipped(1.0);
            }
            work(&pass.pointwise(&mut [*strip.pixels(slot)], &[pass.output(to.bytes())])?)
        })?;
        return interleaved::convert(plan, to.of_kind(to.kind), to);
    }
    let end = End::near(to);
    if end.fourth != ALPHA {
        // The kernel has no channel left for the alpha of four colours.
        add_blend(plan, std::mem::take(&mut alphas), 4)?;
    }
    let makes_opaque = end.fourth == ALPHA && !(has_alpha && to.has_alpha());
    let fourth = if has_alpha || end.fourth != ALPHA { end.fourth } else { 0 };
    let slots = if request.colours_after() == 1 { [0, 0, 0, fourth] } else { [0, 1, 2, fourth] };
    let name = if alphas.blend.is_some() { "blend and merge floats" } else { "merge floats" };
    transfer::merge(plan, name, slots, Alphas { makes_opaque, ..alphas }, end)?;
    interleaved::convert(plan, end.pixels(if makes_opaque { OPAQUE } else { end.fourth }), to)
}

/// The clamp and the blend of `alphas`, as steps of their own.
fn add_blend(plan: &mut Plan, alphas: Alphas, colours: usize) -> Result {
    if alphas.clamps {
        add(plan, Stage::Clamp(0..colours, UNIT))?;
    }
    alphas.blend.map_or(Ok(()), |Blend { is_premultiplied, background }| {
        add(plan, Stage::Blend { colours, is_premultiplied, background })
    })
}

/// To the destination, whose layout is that of `written`. The bits of `opaque` fill what must be opaque.
fn pack(plan: &mut Plan, request: &Request<'_>, rest: Rest, written: &Format, opaque: f32) -> Result {
    let dest = request.dest;
    let has_neutral_chroma = dest.subsampling != Subsampling::None && dest.matrix.is_some_and(video::keeps_greys);
    let is_grey = request.spreads && request.blend.is_none() && has_neutral_chroma;
    if request.spreads && !is_grey {
        add(plan, Stage::Spread)?;
    }
    let colours = if is_grey { 1 } else { dest.colours };
    add_blend(plan, rest.alphas, colours)?;
    if rounds_for_video(request) {
        add(plan, Stage::Round(0..colours))?;
    }
    if let Some(matrix) = rest.matrix.filter(|_| !is_grey) {
        add_named(plan, "RGB to YpCbCr", Stage::matrix(matrix, UNLIMITED))?;
    }
    video::need_neighbours(plan, dest);
    let has_alpha = request.source.alpha != Alpha::Opaque && dest.alpha != Alpha::Opaque;
    let needs_opaque = written.planes.iter().any(|plane| plane.has(SKIPPED) || (plane.has(ALPHA) && !has_alpha));
    let (opaque, block) = (needs_opaque.then_some(opaque), plan.needs.block.0);
    let writer = Writer { codecs: codecs(written)?, has_alpha, opaque, is_grey, block };
    plan.need_spare_lines(writer.spare_lines());
    plan.push("pack floats", NO_ROOM, move |pass| {
        writer.write(pass, Floats(pass.room_before()));
        Ok(())
    })
}

fn to_rgb(source: &Format) -> Result<Option<Matrix>> {
    let no_inverse = || Fault::Parameter.error("matrix", 0, "must have an inverse");
    source.matrix.map(|matrix| matrix.inverse().ok_or_else(no_inverse)).transpose()
}

/// Adds the steps from video to RGB, which is `end` or else planes, if the family can load the video's chroma. False if it added none.
fn from_video(plan: &mut Plan, request: &Request<'_>, end: Option<End>) -> Result<bool> {
    let Some(to_rgb) = to_rgb(request.source)? else { return Ok(false) };
    let Some(Layout::Rows(chroma)) = Layout::of(request.source) else { return Ok(false) };
    decode::upsample_chroma(plan, request, chroma)?;
    // Pixels that cannot hold an overshoot stop it themselves.
    transfer::from_video(plan, request.source, chroma, to_rgb, !request.overshoots && end.is_none(), end).map(|()| true)
}

/// Adds all the steps, if opaque video only changes its layout. False if it added none.
fn video_to_pixels(plan: &mut Plan, request: &Request<'_>, to: Pixels) -> Result<bool> {
    let is_plain = request.only_moves() && request.source.alpha == Alpha::Opaque && request.dest.colours == 3;
    if !(is_plain && from_video(plan, request, Some(End::near(to)))?) {
        return Ok(false);
    }
    interleaved::convert(plan, End::near(to).pixels(OPAQUE), to).map(|()| true)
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
    let (source, has_colours) = (request.source, from_video(plan, request, None)?);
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
    if let Some(to_rgb) = to_rgb(source)?.filter(|_| !has_colours) {
        add_named(plan, "YpCbCr to RGB", Stage::matrix(to_rgb, if request.overshoots { UNLIMITED } else { UNIT }))?;
    }
    if source.is_byte_video() && request.is_shallow() && !request.colour.is_empty() {
        add(plan, Stage::Round(0..3))?;
    }
    Ok(())
}

/// Adds all the steps, if RGB goes to the usual kind of 10-bit video with no change of colour. False if it added none.
fn pixels_to_video(plan: &mut Plan, request: &Request<'_>, from: Pixels, rest: Rest) -> Result<bool> {
    let dest = request.dest;
    let Some(matrix) = rest.matrix.filter(|_| request.colour.is_empty() && request.source.colours == 3) else {
        return Ok(false);
    };
    let is_usual =
        Layout::of(dest) == Some(Layout::Rows(Chroma::PairedWords)) && video::pixel_range(dest, 1.0).is_some();
    if !is_usual || dest.subsampling == Subsampling::None {
        return Ok(false);
    }
    let start = End::near(from);
    start.reach(plan, from, from.has_alpha())?;
    transfer::to_video(plan, start, rest.alphas, dest, matrix).map(|()| true)
}
