//! One operation on all of a strip.

use super::arithmetic::{self, Mix};
use super::segments::{Segments, Shaper};
use super::{BYTES, PIXELS, Strip, hlg};
use crate::converter::colour::curve::{Curve, PQ_C, PQ_M, PQ_PEAK, Power, inverse_by_root, sampled};
use crate::converter::colour::matrix::Matrix;
use crate::converter::colour::space::Step;
use crate::converter::format::{ALPHA, ALTERNATING, SKIPPED, Slot};
use crate::engine::error::{Fault, Result};
use crate::engine::image::BLOCK;
use crate::engine::memory::{self, Shared};
use crate::families::transform::gamma::{PiecewiseGamma, Plain, Symmetric};
use crate::families::transform::grid::{Grid, Interpolation};
use crate::simd::{Input, Output};
use std::ops::Range;

pub const UNLIMITED: [f32; 2] = [f32::NEG_INFINITY, f32::INFINITY];

/// Those with a range work on each of its slots alone.
pub enum Stage {
    Gamma {
        slots: Range<Slot>,
        curve: Shared<PiecewiseGamma>,
        is_mirrored: bool,
    },
    Table(Range<Slot>, Shared<Vec<f32>>),
    /// The quotient of two lines.
    Quotient(Range<Slot>, [f32; 4]),
    Hlg {
        slots: Range<Slot>,
        is_inverse: bool,
    },
    Segments(Range<Slot>, Segments),
    Clamp(Range<Slot>, [f32; 2]),
    /// Results stop at the second.
    Unpremultiply(Range<Slot>, f32),
    /// Puts the colours over a background, which if it is zeros only premultiplies.
    Blend {
        colours: usize,
        is_premultiplied: bool,
        background: [f32; 4],
    },
    Matrix {
        rows: [[f32; 4]; 3],
        limits: [f32; 2],
    },
    Mix(Mix),
    Shaper(Shared<Shaper>),
    Spread,
    ByLuminance([f32; 3], Shared<PiecewiseGamma>),
    Grid(Shared<Grid>, Interpolation),
}

/// A curve that takes 1 to 1, or nearly, does so exactly.
fn gamma(power: Power, keeps_white: bool) -> Result<Shared<PiecewiseGamma>> {
    let ([slope, mut intercept], mut offset) = (power.base.map(|value| value as f32), power.offset as f32);
    if keeps_white && (slope + intercept - 1.0).abs() < 1e-6 {
        intercept = 1.0 - slope;
    }
    // Rounding must not leave a negative base at the boundary.
    let boundary = (power.boundary as f32).max(-intercept / slope + (intercept / slope).abs() * 1e-6);
    let make = |offset: f32| {
        PiecewiseGamma::new(
            [slope, intercept, offset],
            power.gamma as f32,
            power.line.map(|value| value as f32),
            boundary,
        )
    };
    let mut curve = make(offset);
    if keeps_white && slope + intercept + offset != 1.0 && (power.at(1.0) - 1.0).abs() < 1e-4 {
        let mut whites = [1f32; BLOCK];
        curve.apply_in_place::<Plain>(Output::of(&mut whites), None);
        offset += 1.0 - whites[0];
        curve = make(offset);
    }
    memory::shared(curve)
}

/// A weight that is not 0 only through rounding would spread an infinity to the wrong colour.
fn without_noise(weight: f64) -> f32 {
    if weight.abs() < 1e-12 { 0.0 } else { weight as f32 }
}

impl Stage {
    pub fn matrix(matrix: Matrix, limits: [f32; 2]) -> Self {
        Self::Matrix { rows: matrix.0.map(|row| row.map(without_noise)), limits }
    }

    /// Unless `is_precise`, the results are for 16 bits at most.
    pub fn of_steps(steps: &[Step], is_precise: bool) -> Result<Vec<Self>> {
        let mut stages = Vec::new();
        for step in steps {
            let stage = match step.clone() {
                Step::Curve { channels, curve, is_inverse, is_mirrored } => {
                    Self::push_curve(&mut stages, channels, &curve, [is_inverse, is_mirrored, is_precise])?;
                    continue;
                }
                Step::Matrix(matrix) => match matrix.keeping_greys() {
                    Some(Matrix(rows)) => Self::Mix(Mix(rows.map(|row| [row[0], row[2]].map(without_noise)))),
                    None => Self::matrix(matrix, UNLIMITED),
                },
                Step::Spread => Self::Spread,
                Step::ByLuminance { weights, gamma: exponent, gain } => {
                    // Where there is next to no light, there is none after.
                    let power =
                        Power { base: [gain.powf(1.0 / exponent), 0.0], boundary: 1e-12, ..Power::pure(exponent) };
                    Self::ByLuminance(weights.map(|weight| weight as f32), gamma(power, false)?)
                }
                Step::Grid(grid, method) => Self::Grid(grid, method),
            };
            memory::push(&mut stages, stage)?;
        }
        Ok(stages)
    }

    fn push_curve(
        stages: &mut Vec<Self>,
        slots: Range<Slot>,
        curve: &Curve,
        [is_inverse, is_mirrored, is_precise]: [bool; 3],
    ) -> Result {
        let power = |slots: Range<Slot>, exponent: f64, gain: f64| {
            let curve = gamma(Power { base: [gain, 0.0], ..Power::pure(exponent) }, false)?;
            Ok(Self::Gamma { slots, curve, is_mirrored: false })
        };
        let (table, [c1, c2, c3]) =
            (|entries: Vec<f32>| Ok(Self::Table(slots.clone(), memory::shared(entries)?)), PQ_C.map(|c| c as f32));
        let from_pq = |slots: Range<Slot>| {
            let quotient = Self::Quotient(slots.clone(), [1.0, -c1, -c3, c2]);
            Ok([
                power(slots.clone(), 1.0 / PQ_M[1], 1.0)?,
                quotient,
                power(slots, 1.0 / PQ_M[0], PQ_PEAK.powf(PQ_M[0]))?,
            ])
        };
        match (curve, is_inverse) {
            (&Curve::Power(curve), _) => {
                let flat =
                    || Fault::ImageFormat.error("the destination's colorSpace", 0, "its curves must have inverses");
                match if is_inverse { curve.inverse().ok_or_else(flat)? } else { curve } {
                    curve if curve == Power::LINEAR => Ok(()),
                    curve => memory::push(stages, Self::Gamma { slots, curve: gamma(curve, true)?, is_mirrored }),
                }
            }
            (Curve::Table(entries), false) => memory::push(stages, Self::Table(slots, entries.clone())),
            (Curve::Table(entries), true) => {
                memory::extend(stages, [power(slots.clone(), 0.5, 1.0)?, table(inverse_by_root(entries)?)?])
            }
            (Curve::Pq, false) if is_precise => memory::extend(stages, from_pq(slots)?),
            (Curve::Pq, false) => memory::push(stages, table(evaluate(&from_pq(0..1)?, &sampled(4095, |x| x)?)?)?),
            (Curve::Pq, true) => {
                let quotient = Self::Quotient(slots.clone(), [c2, c1, c3, 1.0]);
                memory::extend(
                    stages,
                    [power(slots.clone(), PQ_M[0], 1.0 / PQ_PEAK)?, quotient, power(slots, PQ_M[1], 1.0)?],
                )
            }
            (Curve::Hlg, _) => memory::push(stages, Self::Hlg { slots, is_inverse }),
        }
    }

    /// Runs each. The image's memory would be idle during their powers, so those prefetch from `upcoming` on.
    pub fn run_all(stages: &[Self], strip: Strip<'_>, mut upcoming: Option<[usize; 2]>) {
        stages.iter().for_each(|stage| stage.run(strip, &mut upcoming));
    }

    fn run(&self, strip: Strip<'_>, upcoming: &mut Option<[usize; 2]>) {
        let planes = |slots: &Range<Slot>| strip.planes(slots.clone());
        match self {
            Self::Gamma { slots, curve, is_mirrored } => {
                let apply = if *is_mirrored {
                    PiecewiseGamma::apply_in_place::<Symmetric>
                } else {
                    PiecewiseGamma::apply_in_place::<Plain>
                };
                apply(curve, planes(slots), *upcoming);
                *upcoming = upcoming.map(|addresses| addresses.map(|address| address + 4 * slots.len() * strip.pixels));
            }
            Self::Table(slots, entries) => arithmetic::look_up(planes(slots), entries),
            Self::Quotient(slots, lines) => arithmetic::divide_lines(planes(slots), *lines),
            Self::Hlg { slots, is_inverse: false } => hlg::to_scene(planes(slots)),
            Self::Hlg { slots, is_inverse: true } => hlg::to_signal(planes(slots)),
            Self::Segments(slots, segments) => segments.apply(planes(slots)),
            Self::Clamp(slots, limits) => arithmetic::clamp(planes(slots), *limits),
            Self::Unpremultiply(slots, limit) => {
                slots.clone().for_each(|slot| arithmetic::unpremultiply(strip.plane(slot), strip.plane(ALPHA), *limit))
            }
            Self::Blend { colours, is_premultiplied, background } => {
                let weight = strip.plane(if *is_premultiplied { SKIPPED } else { ALPHA });
                (0..*colours).for_each(|slot| {
                    arithmetic::blend(strip.plane(slot), weight, strip.plane(ALPHA), background[slot])
                });
            }
            Self::Matrix { rows, limits } => arithmetic::multiply(strip.colours(), *rows, *limits),
            Self::Mix(mix) => mix.apply(strip.colours()),
            Self::Shaper(shaper) => shaper.apply(strip.colours()),
            Self::Spread => (1..3).for_each(|slot| strip.plane(slot).copy_from(strip.plane(0).as_input())),
            Self::ByLuminance(weights, curve) => {
                let (gains, is_grey) = (strip.plane(ALTERNATING), weights[1] == 0.0);
                let (colours, weights) =
                    if is_grey { ([strip.plane(0); 3], [0.25, 0.25, 0.5]) } else { (strip.colours(), *weights) };
                arithmetic::weigh(gains, colours, weights);
                curve.apply_in_place::<Plain>(gains, None);
                strip
                    .colours()
                    .into_iter()
                    .for_each(|colour| arithmetic::blend(colour, gains, strip.plane(SKIPPED), 0.0));
            }
            Self::Grid(grid, method) => grid.apply_in_place([0, 1, 2, 3].map(|slot| strip.plane(slot)), *method),
        }
    }
}

/// What `stages`, which work on each colour alone, make of some values.
pub fn evaluate(stages: &[Stage], values: &[f32]) -> Result<Vec<f32>> {
    let (mut results, mut bytes) = (memory::zeroed::<f32>(values.len())?, memory::aligned::<u8>(BYTES)?);
    for (values, results) in values.chunks(PIXELS).zip(results.chunks_mut(PIXELS)) {
        let strip = Strip::new(Output::of(&mut bytes), values.len().next_multiple_of(BLOCK));
        strip.plane(0).copy_from(Input::of(values));
        Stage::run_all(stages, strip, None);
        Output::of(results).copy_from(strip.plane(0).as_input().part(0, size_of_val(values)));
    }
    Ok(results)
}
