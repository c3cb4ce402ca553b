//! Operations that work in place on planes of floats.

use super::arithmetic::{self, Mix, without_noise};
use super::hlg;
use super::planes::{Floats, PIXEL_BYTES};
use crate::converter::colour::curve::{Curve, PQ_C, PQ_M, PQ_PEAK, Power, inverse_by_root, sampled};
use crate::converter::colour::matrix::Matrix;
use crate::converter::colour::space::Step;
use crate::converter::format::{ALPHA, SKIPPED, Slot};
use crate::converter::step::Room;
use crate::engine::error::{Fault, Result};
use crate::engine::image::BLOCK;
use crate::engine::memory::{self, Aligned, Shared};
use crate::families::transform::gamma::{PiecewiseGamma, Plain, Symmetric};
use crate::families::transform::grid::{Grid, Interpolation};
use crate::simd::{Input, Output};
use std::cell::Cell;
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
    /// Rounds as if they were stored in bytes.
    Round(Range<Slot>),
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
    Spread,
    ByLuminance([f32; 3], Shared<PiecewiseGamma>),
    Grid(Shared<Grid>, Interpolation),
    Inks {
        is_to_rgb: bool,
    },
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
                Step::Matrix(matrix) => Mix::of_matrix(matrix).map_or(Self::matrix(matrix, UNLIMITED), Self::Mix),
                Step::Spread => Self::Spread,
                Step::ByLuminance { weights, gamma: exponent, gain } => {
                    // Where there is next to no light, there is none after.
                    let power =
                        Power { base: [gain.powf(1.0 / exponent), 0.0], boundary: 1e-12, ..Power::pure(exponent) };
                    Self::ByLuminance(weights.map(|weight| weight as f32), gamma(power, false)?)
                }
                Step::Grid(grid, method) => Self::Grid(grid, method),
                Step::Inks { is_to_rgb } => Self::Inks { is_to_rgb },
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
            (Curve::Pq, false) => {
                let light = evaluate(&from_pq(0..1)?, [&sampled(4095, |x| x)?])?;
                memory::push(stages, table(memory::copied(light.colour(0))?)?)
            }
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

    pub fn name(&self) -> &'static str {
        match self {
            Self::Gamma { .. } => "power curve",
            Self::Table(..) => "sampled curve",
            Self::Quotient(..) => "rational curve",
            Self::Hlg { .. } => "HLG curve",
            Self::Round(_) => "round to 8 bits",
            Self::Clamp(..) => "clamp",
            Self::Unpremultiply(..) => "unpremultiply",
            Self::Blend { is_premultiplied: false, background: [0.0, 0.0, 0.0, 0.0], .. } => "premultiply",
            Self::Blend { .. } => "flatten",
            Self::Matrix { .. } | Self::Mix(_) => "colour matrix",
            Self::Spread => "spread grey",
            Self::ByLuminance(..) => "scale by luminance",
            Self::Grid(..) => "colour table",
            Self::Inks { is_to_rgb: true } => "CMYK to RGB",
            Self::Inks { is_to_rgb: false } => "RGB to CMYK",
        }
    }

    /// The image's memory would be idle during a power, so that prefetches from `upcoming` on.
    pub fn run(&self, strip: Floats<'_>, upcoming: &Cell<Option<[usize; 2]>>) {
        let planes = |slots: &Range<Slot>| strip.planes(slots.clone());
        match self {
            Self::Gamma { slots, curve, is_mirrored } => {
                let apply = if *is_mirrored {
                    PiecewiseGamma::apply_in_place::<Symmetric>
                } else {
                    PiecewiseGamma::apply_in_place::<Plain>
                };
                apply(curve, planes(slots), upcoming.get());
                upcoming.set(upcoming.get().map(|addresses| addresses.map(|address| address + planes(slots).len())));
            }
            Self::Table(slots, entries) => arithmetic::look_up(planes(slots), entries),
            Self::Quotient(slots, lines) => arithmetic::divide_lines(planes(slots), *lines),
            Self::Hlg { slots, is_inverse: false } => hlg::to_scene(planes(slots)),
            Self::Hlg { slots, is_inverse: true } => hlg::to_signal(planes(slots)),
            Self::Round(slots) => arithmetic::round_to_bytes(planes(slots)),
            Self::Clamp(slots, limits) => arithmetic::clamp(planes(slots), *limits),
            Self::Unpremultiply(slots, limit) => {
                slots.clone().for_each(|slot| arithmetic::unpremultiply(strip.plane(slot), strip.plane(ALPHA), *limit))
            }
            Self::Blend { colours, is_premultiplied, background } => {
                (0..*colours).for_each(|slot| {
                    arithmetic::blend(strip.plane(slot), strip.plane(ALPHA), *is_premultiplied, background[slot])
                });
            }
            Self::Matrix { rows, limits } => arithmetic::multiply(strip.colours(), *rows, *limits),
            Self::Mix(mix) => mix.apply(strip.colours()),
            Self::Spread => (1..3).for_each(|slot| strip.plane(slot).copy_from(strip.plane(0).as_input())),
            Self::ByLuminance(weights, curve) => {
                let (gains, is_grey) = (strip.plane(SKIPPED), weights[1] == 0.0);
                let (colours, weights) =
                    if is_grey { ([strip.plane(0); 3], [0.25, 0.25, 0.5]) } else { (strip.colours(), *weights) };
                arithmetic::weigh(gains, colours, weights);
                curve.apply_in_place::<Plain>(gains, None);
                colours[..if is_grey { 1 } else { 3 }].iter().for_each(|&colour| arithmetic::scale(colour, gains));
            }
            Self::Grid(grid, method) => grid.apply_in_place([0, 1, 2, 3].map(|slot| strip.plane(slot)), *method),
            Self::Inks { is_to_rgb: true } => arithmetic::inks_to_rgb([0, 1, 2, 3].map(|slot| strip.plane(slot))),
            Self::Inks { is_to_rgb: false } => arithmetic::rgb_to_inks([0, 1, 2, 3].map(|slot| strip.plane(slot))),
        }
    }
}

/// What some stages made of some values.
pub struct Evaluated {
    floats: Aligned<f32>,
    count: usize,
}

impl Evaluated {
    pub fn colour(&self, slot: Slot) -> &[f32] {
        &self.floats[slot * self.count.next_multiple_of(BLOCK)..][..self.count]
    }
}

/// Runs `stages` on as many values for each of the first colours. The other colours are 0.
pub fn evaluate<const N: usize>(stages: &[Stage], colours: [&[f32]; N]) -> Result<Evaluated> {
    let (count, capacity) = (colours[0].len(), colours[0].len().next_multiple_of(BLOCK));
    let mut floats = memory::aligned::<f32>(capacity * PIXEL_BYTES / 4)?;
    let strip = Floats(Room { bytes: Output::of(&mut floats), size: (count, 1), capacity });
    colours.iter().enumerate().for_each(|(slot, values)| strip.plane(slot).copy_from(Input::of(values)));
    stages.iter().for_each(|stage| stage.run(strip, &Cell::new(None)));
    Ok(Evaluated { floats, count })
}
