//! Steps between interleaved pixels of one colour space, with whatever their alpha needs.

use super::interleaved;
use super::pixels::{OPAQUE, Order, Pixels};
use super::request::Request;
use super::transfer::{self, End};
use crate::converter::floats::transfer::{Alphas, Blend};
use crate::converter::format::ALPHA;
use crate::converter::format::SampleType::*;
use crate::converter::step::Plan;
use crate::engine::error::Result;
use crate::engine::samples::pixel::{F16 as Half, Sample};
use crate::families::alpha::layouts::{flatten_to_three, on_background, on_pixels, on_reordered_top};
use crate::families::alpha::modes::{Mode, mix, over, premultiply, unpremultiply};

pub fn convert(plan: &mut Plan, request: &Request<'_>, from: Pixels, to: Pixels) -> Result {
    let Request { unpremultiplies, blend, overshoots, .. } = *request;
    if !unpremultiplies && blend.is_none() {
        return interleaved::convert(plan, from, to);
    }
    if (from.kind, to.kind) == (U8, U8) && request.has_unit_background() {
        return on_bytes(plan, unpremultiplies, blend, from, to);
    }
    let (start, end) = (End::near(from), End::near(to));
    let name = name_of(unpremultiplies, blend, to);
    if let Some(order) =
        from.order().filter(|_| from == to && unpremultiplies != blend.is_some() && !from.is_big_endian)
    {
        match (from.kind, unpremultiplies) {
            (F32, true) if overshoots => return add_mode(plan, name, unpremultiply::<f32>(), order),
            (F32, false) => return add_mode(plan, name, premultiply::<f32>(), order),
            (F16, true) => return add_mode(plan, name, unpremultiply::<Half>(), order),
            (F16, false) => return add_mode(plan, name, premultiply::<Half>(), order),
            (U16, false) => return add_mode(plan, name, premultiply::<u16>(), order),
            _ => {}
        }
    }
    let alphas = Alphas { makes_opaque: !to.has_alpha(), ..request.alphas(false) };
    start.reach(plan, from, true)?;
    transfer::between_pixels(plan, name, start, alphas, end)?;
    interleaved::convert(plan, end.pixels(if to.has_alpha() { ALPHA } else { OPAQUE }), to)
}

fn name_of(unpremultiplies: bool, blend: Option<Blend>, to: Pixels) -> &'static str {
    match (unpremultiplies, blend.is_some(), to.has_alpha()) {
        (true, false, _) => "unpremultiply",
        (true, true, _) => "unpremultiply and blend",
        (false, _, true) => "premultiply",
        (false, _, false) => "flatten",
    }
}

fn alpha_place(order: Order) -> usize {
    order.places()[3].into()
}

fn add_mode<M: Mode + Send + 'static>(plan: &mut Plan, name: &'static str, mode: M, order: Order) -> Result {
    let alpha = alpha_place(order);
    plan.on_pixels(name, [4 * M::Sample::BYTES; 2], move |pixels| on_pixels::<1>(pixels, mode, alpha))
}

/// Adds a step on bytes that also takes them from one order to another, and makes them opaque if asked.
fn add_to_bytes<M: Mode<Sample = u8> + Send + 'static>(
    plan: &mut Plan,
    name: &'static str,
    mode: M,
    [from, to]: [Order; 2],
    background: [u8; 4],
    makes_opaque: bool,
) -> Result {
    let (alpha, places) = (alpha_place(to), from.places());
    if from.0 == to.0 && !makes_opaque {
        return plan.on_pixels(name, [4; 2], move |pixels| on_background(pixels, mode, alpha, background));
    }
    let picks = to.0.map(|slot| places[slot.min(3)]);
    plan.on_pixels(name, [4; 2], move |pixels| on_reordered_top(pixels, mode, alpha, picks, background, makes_opaque))
}

/// The background, which must be from 0 to 1, is rounded to bytes too. There must be some work.
pub fn on_bytes(plan: &mut Plan, unpremultiplies: bool, blend: Option<Blend>, from: Pixels, to: Pixels) -> Result {
    let (mut order, last) = (Pixels::rgba_like([Some(from), Some(to)]), Pixels::rgba_like([Some(to), Some(from)]));
    interleaved::convert(plan, from, order.pixels(U8, ALPHA))?;
    if unpremultiplies {
        add_to_bytes(plan, "unpremultiply", unpremultiply::<u8>(), [order, last], [0; 4], false)?;
        order = last;
    }
    let Some(blend) = blend else { return interleaved::convert(plan, last.pixels(U8, ALPHA), to) };
    let background =
        last.0.map(|slot| if slot == ALPHA { u8::MAX } else { (blend.background[slot] * 255.0 + 0.5) as u8 });
    let (name, orders) = (name_of(false, Some(blend), to), [order, last]);
    let is_on_black = blend.background == [0.0; 4];
    if to.channels == 3 && !(is_on_black && blend.is_premultiplied) {
        let places = order.places().map(usize::from);
        let picks = [places[to.slots[0]], places[to.slots[1]], places[to.slots[2]], places[3]];
        return plan.on_pixels(name, [4, 3], move |pixels| match (blend.is_premultiplied, is_on_black) {
            (true, _) => flatten_to_three::<1, u8>(pixels, over::<u8>(), picks, background),
            (false, true) => flatten_to_three::<1, u8>(pixels, premultiply::<u8>(), picks, background),
            (false, false) => flatten_to_three::<1, u8>(pixels, mix::<u8>(), picks, background),
        });
    }
    let makes_opaque = to.slots.contains(&OPAQUE);
    match (blend.is_premultiplied, is_on_black) {
        (true, _) => add_to_bytes(plan, name, over::<u8>(), orders, background, false),
        (false, false) => add_to_bytes(plan, name, mix::<u8>(), orders, background, false),
        (false, true) => add_to_bytes(plan, name, premultiply::<u8>(), orders, background, makes_opaque),
    }?;
    interleaved::convert(plan, last.pixels(U8, if makes_opaque { OPAQUE } else { ALPHA }), to)
}
