//! Any pixel format and colour space to any other.
//!
//! A converter is a list of stages. A strip of pixels goes through all of them while it is in the first-level
//! cache, so the image crosses memory once.

pub mod colour;
pub mod format;
mod plan;
mod shortcut;
mod strip;
mod walk;

use crate::engine::error::Result;
use crate::engine::image::BLOCK;
use crate::engine::memory;
use crate::simd::{Input, Output};
use colour::curve::Power;
use colour::space::{BT_709, Formula, Intent, Space, Step};
use format::{Alpha, Format, SKIPPED};
use shortcut::Shortcut;
use strip::Strip;
use strip::codec::Codec;
use strip::stage::Stage;

pub struct Converter {
    pub source: Format,
    pub dest: Format,
    source_codecs: Vec<Codec>,
    dest_codecs: Vec<Codec>,
    stages: Vec<Stage>,
    /// The bits of a strip's alpha where the source has none.
    opaque: u32,
    /// Whether shared chroma is interpolated.
    interpolates: bool,
    /// It runs in place of all the above.
    shortcut: Option<Shortcut>,
}

impl Converter {
    /// `steps` lead from the source's colour space to the destination's. `background` is asked for a colour in
    /// that only if alpha is flattened.
    pub fn new(
        source: Format,
        dest: Format,
        steps: &[Step],
        background: impl FnOnce() -> Result<[f32; 4]>,
        is_high_quality: bool,
    ) -> Result<Self> {
        let flattens = source.alpha != Alpha::Opaque && dest.alpha == Alpha::Opaque;
        let stages = plan::stages(&source, &dest, steps, if flattens { background()? } else { [0.0; 4] })?;
        // Floats cannot hold 32-bit integers, so those that only move go as they are.
        let as_bits = source.integers_as_floats().zip(dest.integers_as_floats()).filter(|_| stages.is_empty());
        let (read, written, opaque) =
            as_bits.as_ref().map_or((&source, &dest, 1f32.to_bits()), |(source, dest)| (source, dest, u32::MAX));
        let codecs =
            |format: &Format| memory::collect(format.planes.iter().map(|plane| Ok(Codec::new(plane, &format.ranges))));
        let interpolates = is_high_quality || !source.is_centred();
        let (source_codecs, dest_codecs) = (codecs(read)?, codecs(written)?);
        let mut converter =
            Self { source, dest, source_codecs, dest_codecs, stages, opaque, interpolates, shortcut: None };
        converter.shortcut = converter.find_shortcut().transpose()?;
        Ok(converter)
    }
}

/// One colour through `steps`.
pub fn convert_colour(steps: &[Step], colour: [f32; 4]) -> Result<[f32; 4]> {
    let mut floats = memory::aligned::<u8>(strip::BYTES)?;
    let strip = Strip::new(Output::of(&mut floats), BLOCK);
    colour
        .iter()
        .chain(&[1.0; 2])
        .zip(0..=SKIPPED)
        .for_each(|(&value, slot)| strip.plane(slot).fill(Input::of(&[value])));
    Stage::run_all(&Stage::of_steps(steps, true)?, strip, None);
    Ok([0, 1, 2, 3].map(|slot| strip.plane(slot).as_input().get(0)))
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
