//! Steps between interleaved pixels of one colour space, with whatever their alpha needs.

use super::interleaved;
use super::pixels::{OPAQUE, Order, Pixels};
use super::request::{Blend, Request};
use crate::converter::format::ALPHA;
use crate::converter::format::SampleType::{self, *};
use crate::converter::step::Plan;
use crate::engine::error::Result;
use crate::engine::samples::pixel::{F16 as Half, Sample};
use crate::families::alpha::layouts::{flatten_to_three, on_background, on_pixels};
use crate::families::alpha::modes::*;
use bytemuck::Pod;

pub fn convert(plan: &mut Plan, request: &Request<'_>, from: Pixels, to: Pixels) -> Result {
    convert_with(plan, Alphas { unpremultiplies: request.unpremultiplies, blend: request.blend }, from, to)
}

/// The work on alpha, in order.
#[derive(Clone, Copy)]
pub struct Alphas {
    pub unpremultiplies: bool,
    pub blend: Option<Blend>,
}

pub fn convert_with(plan: &mut Plan, work: Alphas, from: Pixels, to: Pixels) -> Result {
    if !work.unpremultiplies && work.blend.is_none() {
        return interleaved::convert(plan, from, to);
    }
    let kind = working_kind(work, from.kind, to.kind);
    // Channels move before they widen, and otherwise afterwards.
    let widens = kind.bytes() > from.kind.bytes();
    let order = Pixels::rgba_like(if widens { [Some(to), Some(from)] } else { [Some(from), Some(to)] });
    let mut pixels = order.pixels(kind, ALPHA);
    interleaved::convert(plan, from, pixels)?;
    let is_unsigned = |kind: SampleType| matches!(kind, U8 | U16);
    if work.unpremultiplies {
        add_unpremultiply(plan, kind, order, is_unsigned(from.kind))?;
    }
    if let Some(blend) = work.blend {
        // Packing stops at 0 and 1 too, but only after the colours are mixed.
        pixels = add_blend(plan, blend, pixels, to, is_unsigned(to.kind) && !is_unsigned(from.kind))?;
    }
    interleaved::convert(plan, pixels, to)
}

/// The narrowest samples in which the work is as precise as the deeper end.
fn working_kind(work: Alphas, from: SampleType, to: SampleType) -> SampleType {
    let background = work.blend.map_or([0.0; 4], |blend| blend.background);
    let is_unit = background.iter().all(|value| (0.0..=1.0).contains(value));
    let is_words = background.iter().all(|value| (value * 65535.0).fract() == 0.0);
    let rounds_once = !(work.unpremultiplies && work.blend.is_some());
    match (from, to) {
        (U8, U8) if is_unit => U8,
        (U8 | U16, U8 | U16) if is_unit && is_words && rounds_once => U16,
        (F16, F16) if background == [0.0; 4] && rounds_once => F16,
        _ => F32,
    }
}

fn alpha_place(order: Order) -> usize {
    order.places()[3].into()
}

fn add_mode<M: Mode + Send + 'static>(plan: &mut Plan, name: &'static str, mode: M, order: Order) -> Result {
    let (size, alpha) = (4 * M::Sample::BYTES, alpha_place(order));
    plan.on_pixels(name, [size; 2], move |pixels| on_pixels::<1>(pixels, mode, alpha))
}

fn add_unpremultiply(plan: &mut Plan, kind: SampleType, order: Order, stops_at_one: bool) -> Result {
    let name = "unpremultiply";
    match kind {
        U8 => add_mode(plan, name, unpremultiply::<u8>(), order),
        U16 => add_mode(plan, name, unpremultiply::<u16>(), order),
        F16 => add_mode(plan, name, unpremultiply::<Half>(), order),
        _ if stops_at_one => add_mode(plan, name, UnpremultiplyToUnit, order),
        _ => add_mode(plan, name, unpremultiply::<f32>(), order),
    }
}

fn add_premultiply(plan: &mut Plan, kind: SampleType, order: Order, clamps: bool) -> Result {
    let name = "premultiply";
    match kind {
        U8 => add_mode(plan, name, premultiply::<u8>(), order),
        U16 => add_mode(plan, name, premultiply::<u16>(), order),
        F16 => add_mode(plan, name, premultiply::<Half>(), order),
        _ if clamps => add_mode(plan, name, OnUnitColours(premultiply::<f32>()), order),
        _ => add_mode(plan, name, premultiply::<f32>(), order),
    }
}

fn add_flatten<T: Pod + Send + Sync>(
    plan: &mut Plan,
    mode: impl Mode + Send + 'static,
    order: Order,
    background: [T; 4],
) -> Result {
    let alpha = alpha_place(order);
    plan.on_pixels("flatten", [4 * size_of::<T>(); 2], move |pixels| on_background(pixels, mode, alpha, background))
}

/// Answers the pixels that it leaves, on the way to `to`.
fn add_blend(plan: &mut Plan, blend: Blend, pixels: Pixels, to: Pixels, clamps: bool) -> Result<Pixels> {
    let (kind, order) = (pixels.kind, Pixels::rgba_like([Some(pixels), None]));
    let floats = order.0.map(|slot| if slot == ALPHA { 1.0 } else { blend.background[slot] });
    let (bytes, words) =
        (floats.map(|value| (value * 255.0 + 0.5) as u8), floats.map(|value| (value * 65535.0) as u16));
    if (kind, to.kind, to.channels) == (U8, U8, 3) {
        let places = order.places().map(usize::from);
        let picks = [places[to.slots[0]], places[to.slots[1]], places[to.slots[2]], places[3]];
        plan.on_pixels("flatten", [4, 3], move |pixels| match blend.is_premultiplied {
            true => flatten_to_three::<1, u8>(pixels, over::<u8>(), picks, bytes),
            false => flatten_to_three::<1, u8>(pixels, mix::<u8>(), picks, bytes),
        })?;
        return Ok(to);
    }
    // Over black, premultiplying is less work, unless flattening would spare a step that sets the alpha.
    let flat = order.pixels(kind, OPAQUE);
    if blend.background == [0.0; 4] && (to.has_alpha() || kind == F16 || pixels.lies_as(to) || !flat.lies_as(to)) {
        return add_premultiply(plan, kind, order, clamps).map(|()| pixels);
    }
    match (kind, blend.is_premultiplied, clamps) {
        (U8, true, _) => add_flatten(plan, over::<u8>(), order, bytes),
        (U8, false, _) => add_flatten(plan, mix::<u8>(), order, bytes),
        (U16, true, _) => add_flatten(plan, over::<u16>(), order, words),
        (U16, false, _) => add_flatten(plan, mix::<u16>(), order, words),
        (_, true, false) => add_flatten(plan, MadeOpaque(over::<f32>()), order, floats),
        (_, false, false) => add_flatten(plan, MadeOpaque(mix::<f32>()), order, floats),
        (_, true, true) => add_flatten(plan, MadeOpaque(OnUnitColours(over::<f32>())), order, floats),
        (_, false, true) => add_flatten(plan, MadeOpaque(OnUnitColours(mix::<f32>())), order, floats),
    }?;
    Ok(flat)
}
