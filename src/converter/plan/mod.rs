//! Chooses the steps from one format and colour space to another.
//!
//! Each end is first brought to interleaved `Pixels`, if a family has a kernel for that. Between two such ends, the
//! steps stay on interleaved pixels while that keeps the bound. Everything else goes through planes of floats.

mod alpha;
mod colour;
mod decode;
mod encode;
mod floats;
mod interleaved;
mod packed;
mod pixels;
mod request;
mod transfer;
mod video;

use super::format::{SampleType, Storage};
use super::step::Plan;
use crate::engine::error::Result;
use crate::engine::memory;
use crate::engine::samples::v210;
use pixels::Pixels;
pub use request::Request;

pub fn plan(request: &Request<'_>) -> Result<Plan> {
    let mut plan = Plan::new();
    if [request.source, request.dest].iter().any(|side| side.planes[0].storage == Storage::V210) {
        plan.needs.block.0 = v210::PIXELS;
    }
    if !request.only_copies() {
        add_steps(&mut plan, request)?;
    }
    if plan.steps.is_empty() {
        interleaved::copy(&mut plan, request.dest.planes[0].pixel_bits() / 8)?;
    }
    Ok(plan)
}

fn add_steps(plan: &mut Plan, request: &Request<'_>) -> Result {
    let mut ends = [Pixels::of_source(request.source), Pixels::of_dest(request.dest)];
    // No kernel does arithmetic on 32-bit integers.
    let is_wide = |end: &Option<Pixels>| end.is_some_and(|pixels| pixels.kind == SampleType::U32);
    if !(request.only_moves() && ends.iter().all(is_wide)) {
        ends = ends.map(|end| end.filter(|_| !is_wide(&end)));
    }
    // Kernels that can take channels in any order take that of the other end.
    let order = Pixels::rgba_like(ends);
    let start = match ends[0] {
        Some(pixels) => Some(pixels),
        None if request.source.matrix.is_some() => decode::to_bytes(plan, request, order, ends[1])?,
        None => packed::unpack(plan, request, order, ends[1])?,
    };
    let first_packing = plan.steps.len();
    let end = match ends[1] {
        Some(pixels) => Some(pixels),
        None if request.dest.matrix.is_some() => encode::from_pixels(plan, request, order, start)?,
        None => packed::pack(plan, request, order, start)?,
    };
    let packing = memory::collect(plan.steps.drain(first_packing..).map(Ok))?;

    match start.zip(end).filter(|_| !request.lacks_colour()) {
        Some((from, to)) if request.colour.is_empty() => alpha::convert(plan, request, from, to)?,
        Some((from, to)) if colour::on_bytes(plan, request, from, to)? => {}
        _ => floats::convert(plan, request, start, end)?,
    }
    memory::extend(&mut plan.steps, packing)
}
