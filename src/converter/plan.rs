//! The stages from one format and colour space to another.

use super::colour::space::Step;
use super::format::{ALPHA, Alpha, Format, Range};
use super::strip::segments::{Segments, Shaper};
use super::strip::stage::{Stage, UNLIMITED};
use crate::engine::error::{Fault, Result};
use crate::engine::memory;

const UNIT: [f32; 2] = [0.0, 1.0];

/// `background` is in the destination's colour space.
pub fn stages(source: &Format, dest: &Format, steps: &[Step], background: [f32; 4]) -> Result<Vec<Stage>> {
    let (mut stages, mut alpha) = (limits_of(source)?, source.alpha);
    if dest.colours == 0 {
        return Ok(stages);
    }
    let converts_colour = source.colours > 0 && !steps.is_empty();
    // Video overshoots black and white. That is kept for any destination that might hold it, but for a change of
    // colour to 8 bits, whose fitted curves end at 0 and 1.
    let keeps_overshoot = !dest.is_bounded() || (converts_colour && dest.steps() > 255.0);
    let is_bounded = source.is_bounded() && !(source.matrix.is_some() && keeps_overshoot);
    if let Some(matrix) = source.matrix {
        let inverse = matrix.inverse().ok_or_else(|| Fault::Parameter.error("matrix", 0, "must have an inverse"))?;
        memory::push(&mut stages, Stage::matrix(inverse, if is_bounded { UNIT } else { UNLIMITED }))?;
    }
    if source.colours == 0 {
        memory::push(&mut stages, Stage::Clamp(0..dest.colours, [0.0; 2]))?;
    }
    if alpha == Alpha::Premultiplied && (converts_colour || dest.alpha == Alpha::Straight) {
        memory::push(
            &mut stages,
            Stage::Unpremultiply(0..source.colours, if is_bounded { 1.0 } else { f32::INFINITY }),
        )?;
        alpha = Alpha::Straight;
    }
    if converts_colour {
        memory::extend(&mut stages, colour_stages(source, dest, steps)?)?;
    }
    let blends = alpha != Alpha::Opaque && alpha != dest.alpha;
    // Packing stops at the same limits, but too late for what mixes the colours first.
    if dest.is_bounded() && (converts_colour || !is_bounded) && (blends || dest.matrix.is_some()) {
        memory::push(&mut stages, Stage::Clamp(0..dest.colours, UNIT))?;
    }
    if blends {
        let background = if dest.alpha == Alpha::Opaque { background } else { [0.0; 4] };
        memory::push(
            &mut stages,
            Stage::Blend { colours: dest.colours, is_premultiplied: alpha == Alpha::Premultiplied, background },
        )?;
    }
    memory::extend(&mut stages, dest.matrix.map(|matrix| Stage::matrix(matrix, UNLIMITED)))?;
    Ok(stages)
}

/// For channels that the caller has limited to less than they can hold.
fn limits_of(source: &Format) -> Result<Vec<Stage>> {
    let natural = Format::new(source.planes.clone(), source.colours, source.alpha);
    let clamp = |(slot, range): (usize, &Range)| {
        let [first, second] = range.limits.map(|limit| range.value(limit) as f32);
        (range.limits != natural.ranges[slot].limits)
            .then(|| Stage::Clamp(slot..slot + 1, [first.min(second), first.max(second)]))
    };
    memory::collect(source.ranges[..=ALPHA].iter().enumerate().filter_map(clamp).map(Ok))
}

fn colour_stages(source: &Format, dest: &Format, steps: &[Step]) -> Result<Vec<Stage>> {
    let exact = Stage::of_steps(steps, dest.needs_single_precision())?;
    if !(source.is_bounded() && dest.is_bounded() && dest.steps() <= 255.0) {
        return Ok(exact);
    }
    let are_curves_of = |stages: &[Stage], colours: usize| {
        stages.iter().all(|stage| matches!(stage, Stage::Gamma { slots, .. } | Stage::Table(slots, _) | Stage::Quotient(slots, _) if *slots == (0..colours)))
    };
    let mix = exact
        .iter()
        .enumerate()
        .find_map(|(at, stage)| if let Stage::Mix(mix) = stage { Some((at, *mix)) } else { None });
    let fitted = match mix {
        None if are_curves_of(&exact, dest.colours) => {
            Segments::fitted(&exact)?.map(|segments| Stage::Segments(0..dest.colours, segments))
        }
        Some((at, mix))
            if source.colours == 3
                && are_curves_of(&exact[..at], 3)
                && are_curves_of(&exact[at + 1..], dest.colours) =>
        {
            Shaper::fitted(&exact[..at], mix, &exact[at + 1..])?.map(memory::shared).transpose()?.map(Stage::Shaper)
        }
        _ => None,
    };
    fitted.map_or(Ok(exact), |stage| memory::collect([Ok(stage)].into_iter()))
}
