//! Any pixel format and colour space to any other.
//!
//! A converter is a plan: a few small steps, each of which runs a kernel of one of the families. `plan` chooses the
//! steps, and `run` takes an image through them. Steps that need more precision than bytes are in `floats`.

pub mod colour;
mod floats;
pub mod format;
pub mod indexed;
mod plan;
mod run;
mod step;

use crate::engine::error::Result;
use crate::engine::image::{Dest, Grouped, Plane};
use crate::engine::tiling::Tiling;
use colour::curve::Power;
use colour::space::{BT_709, Formula, Intent, Space, Step};
use floats::stage::{Stage, evaluate};
use format::Format;
use plan::Request;
use run::KeptScratch;
use step::{Image, Plan};

pub struct Converter {
    pub source: Format,
    pub dest: Format,
    plan: Plan,
    scratch: KeptScratch,
}

impl Converter {
    /// `steps` lead from the source's colour space to the destination's. `background` is asked for a colour in
    /// that only if alpha is flattened.
    pub fn new(
        source: Format,
        dest: Format,
        steps: Vec<Step>,
        background: impl FnOnce() -> Result<[f32; 4]>,
        is_high_quality: bool,
    ) -> Result<Self> {
        let plan = plan::plan(&Request::new(&source, &dest, steps, background, is_high_quality)?)?;
        Ok(Self { source, dest, plan, scratch: KeptScratch::default() })
    }

    /// The first destination's size is the work.
    pub fn convert(&self, sources: &[Grouped<Plane<'_>>], dests: &[Grouped<Dest<'_>>], tiling: Tiling) -> Result {
        run::run(&self.plan, &self.scratch, Image { source: &self.source, dest: &self.dest, sources, dests }, tiling)
    }

    /// What each step does, in order.
    pub fn step_names(&self) -> impl Iterator<Item = &'static str> {
        self.plan.steps.iter().map(|step| step.name)
    }
}

/// One colour through `steps`.
pub fn convert_colour(steps: &[Step], colour: [f32; 4]) -> Result<[f32; 4]> {
    let results = evaluate(&Stage::of_steps(steps, true)?, colour.each_ref().map(std::slice::from_ref))?;
    Ok([0, 1, 2, 3].map(|slot| results.colour(slot)[0]))
}

/// The grey with the luminance of an RGB colour that has the curve of `grey` and sRGB's primaries.
pub fn grey_of(rgb @ [red, green, blue, _]: [f32; 4], grey: &Space, intent: Intent) -> Result<[f32; 4]> {
    if red == green && green == blue {
        return Ok(rgb);
    }
    let linear = Formula::Power(Power::LINEAR);
    let to_light = grey.steps_to(&Space::grey(linear), intent)?;
    let light = |value: f32| convert_colour(&to_light, [value; 4]).map(|light| light[0]);
    let from_light = Space::rgb(BT_709, linear, false).steps_to(grey, intent)?;
    convert_colour(&from_light, [light(red)?, light(green)?, light(blue)?, 0.0])
}
