//! Changes of colour space for results of 8 bits, which tables and fitted curves do in one step.

use super::pixels::{GREY, OPAQUE, Pixels};
use super::request::Request;
use super::{alpha, interleaved};
use crate::converter::colour::space::Step;
use crate::converter::floats::arithmetic::Mix;
use crate::converter::floats::planes::Floats;
use crate::converter::floats::shaper::{ByteLayout, Shaper};
use crate::converter::floats::stage::{Stage, evaluate};
use crate::converter::floats::transfer::FourBytes;
use crate::converter::format::SampleType::U8;
use crate::converter::format::{ALPHA, SKIPPED};
use crate::converter::step::{NO_ROOM, Plan};
use crate::engine::error::Result;
use crate::engine::kernels::byte_lookup::{self, LEVELS};

const SHAPER: &str = "fitted curves and colour matrix";

/// Adds all the steps between two ends of bytes, if it can. False if it added none.
pub fn on_bytes(plan: &mut Plan, request: &Request<'_>, from: Pixels, to: Pixels) -> Result<bool> {
    if (from.kind, to.kind) != (U8, U8) || !request.is_shallow() || !request.has_unit_background() {
        return Ok(false);
    }
    let are_curves = request.colour.iter().all(|step| matches!(step, Step::Curve { .. }));
    // Colours that were unpremultiplied have more than 256 values.
    if are_curves && !request.unpremultiplies && request.source.colours <= 3 {
        return look_up(plan, request, from, to).map(|()| true);
    }
    match shaper(request, 255.0)? {
        Some(shaper) => shape(plan, request, shaper, from, to).map(|()| true),
        None => Ok(false),
    }
}

fn look_up(plan: &mut Plan, request: &Request<'_>, from: Pixels, to: Pixels) -> Result {
    let levels = evaluate(&Stage::of_steps(&request.colour, false)?, [&LEVELS; 3].map(|levels| &levels[..]))?;
    let table =
        |slot: usize| -> [u8; 256] { std::array::from_fn(|byte| (levels.colour(slot)[byte] * 255.0 + 0.5) as u8) };
    let (name, is_grey) = ("look up curves", from.slots.contains(&GREY));
    let tables = [0, 1, 2].map(|slot| table(if is_grey { 0 } else { slot }));
    let mut pixels = from;
    if from.channels == request.source.colours && tables.iter().all(|table| *table == tables[0]) {
        let entries = tables[0].map(|entry| [entry]);
        plan.on_samples(name, from.channels, [1; 2], move |bytes| byte_lookup::apply::<1>(bytes, &entries))?;
    } else {
        let order = Pixels::rgba_like([Some(from), Some(to)]);
        if from.order().is_none() {
            pixels = order.pixels(U8, if from.has_alpha() { ALPHA } else { OPAQUE });
            interleaved::convert(plan, from, pixels)?;
        }
        let (tables, alpha) = (order.0.map(|slot| tables[slot % ALPHA]), order.places()[3].into());
        plan.on_pixels(name, [4; 2], move |pixels| byte_lookup::apply_to_colours(pixels, &tables, alpha))?;
    }
    match request.blend {
        Some(_) => alpha::on_bytes(plan, false, request.blend, pixels, to),
        None => interleaved::convert(plan, pixels, to),
    }
}

fn shape(plan: &mut Plan, request: &Request<'_>, shaper: Shaper, from: Pixels, to: Pixels) -> Result {
    let (read, written) = (Pixels::rgba_like([Some(from), None]), Pixels::rgba_like([Some(to), None]));
    interleaved::convert(plan, from, read.pixels(U8, if from.has_alpha() { ALPHA } else { SKIPPED }))?;
    let (keeps_alpha, is_grey) = (from.has_alpha() && to.has_alpha(), to.channels == 1);
    let layout = ByteLayout {
        from: FourBytes::new(read.places()),
        to: (!is_grey).then(|| FourBytes::new(written.places())),
        keeps_alpha,
        unpremultiplies: request.unpremultiplies,
        background: request.blend.map(|blend| [0, 1, 2].map(|slot| blend.background[slot])),
    };
    let results = if is_grey { to } else { written.pixels(U8, if keeps_alpha { ALPHA } else { OPAQUE }) };
    plan.needs.has_curves = true;
    plan.on_pixels(SHAPER, [4, results.bytes()], move |pixels| shaper.apply_to_bytes(pixels, &layout))?;
    interleaved::convert(plan, results, to)
}

/// Whether each step is a curve for all of so many colours.
fn are_shared_curves(steps: &[Step], colours: usize) -> bool {
    steps.iter().all(|step| matches!(step, Step::Curve { channels, .. } if *channels == (0..colours)))
}

/// If the change is a curve, a matrix that keeps greys and a curve, any of which may be absent, and those can be fitted.
fn shaper(request: &Request<'_>, white: f32) -> Result<Option<Shaper>> {
    let decodings =
        request.colour.iter().take_while(|step| matches!(step, Step::Curve { is_inverse: false, .. })).count();
    let (before, rest) = request.colour.split_at(decodings);
    let (mix, after) = match rest {
        [Step::Matrix(matrix), after @ ..] => (Mix::of_matrix(*matrix), after),
        _ => (Some(Mix::IDENTITY), rest),
    };
    let is_shaped =
        are_shared_curves(before, request.source.colours) && are_shared_curves(after, request.colours_after());
    match mix.filter(|_| is_shaped && matches!(request.source.colours, 1 | 3)) {
        Some(mix) => Shaper::fitted(&Stage::of_steps(before, false)?, mix, &Stage::of_steps(after, false)?, white),
        None => Ok(None),
    }
}

/// Adds the change of colour on planes of floats as one fitted step, if it can. False if it added none.
pub fn fit_on_floats(plan: &mut Plan, request: &Request<'_>) -> Result<bool> {
    let may_fit = !request.overshoots && request.is_shallow() && request.source.colours == 3;
    let Some(shaper) = may_fit.then(|| shaper(request, 1.0)).transpose()?.flatten() else { return Ok(false) };
    let is_grey = request.dest.colours == 1;
    plan.push(SHAPER, NO_ROOM, move |pass| {
        shaper.apply(Floats(pass.room_before()).colours(), is_grey);
        Ok(())
    })?;
    Ok(true)
}
