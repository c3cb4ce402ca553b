//! Colour spaces, and the steps from one to another.

use super::curve::{Curve, HLG_GAMMA, HLG_PEAK, Power};
use super::icc::are_one_profile;
use super::lab::Lab;
use super::matrix::{D50, Matrix};
use crate::engine::error::{Fault, Result};
use crate::engine::memory::{self, Shared};
use crate::families::transform::grid::{Grid, Interpolation};
use std::ops::Range;

/// x and y of red, green, blue and white.
pub type Primaries = [[f64; 2]; 4];

const D65: [f64; 2] = [0.3127, 0.3290];
pub const BT_709: Primaries = [[0.64, 0.33], [0.30, 0.60], [0.15, 0.06], D65];
pub const BT_2020: Primaries = [[0.708, 0.292], [0.170, 0.797], [0.131, 0.046], D65];
pub const P3: Primaries = [[0.68, 0.32], [0.265, 0.69], [0.15, 0.06], D65];
pub const ADOBE: Primaries = [[0.64, 0.33], [0.21, 0.71], [0.15, 0.06], D65];
pub const GENERIC: Primaries = [[0.63, 0.34], [0.295, 0.605], [0.155, 0.077], D65];
pub const EBU_3213: Primaries = [[0.64, 0.33], [0.29, 0.60], [0.15, 0.06], D65];
pub const SMPTE_C: Primaries = [[0.63, 0.34], [0.31, 0.595], [0.155, 0.07], D65];

#[derive(Clone, Copy, PartialEq)]
pub enum Model {
    Grey,
    Rgb,
    Cmyk,
    Lab,
    /// The space says nothing of its colours: those come from a palette in another space.
    Indexed,
}

impl Model {
    pub const fn channels(self) -> usize {
        match self {
            Self::Grey | Self::Indexed => 1,
            Self::Rgb | Self::Lab => 3,
            Self::Cmyk => 4,
        }
    }
}

pub struct Space {
    pub model: Model,
    /// Whether its curves are mirrored below zero.
    pub is_extended: bool,
    /// Whether its samples have black and white at video's levels.
    pub is_narrow: bool,
    /// For Lab that has no profile.
    pub(super) lab: Option<Lab>,
    /// For CMYK, they are those of the RGB that the inks leave.
    pub(super) curves_and_matrix: Option<CurvesAndMatrix>,
    /// To XYZ and from it, for each of ICC's intents. They come before the curves and the matrix.
    pub(super) tables: [[Table; 3]; 2],
    /// The ICC data that it was read from, if it was.
    pub(super) profile: Vec<u8>,
}

pub(super) enum Table {
    Absent,
    Damaged,
    Sound(Vec<Step>),
}

#[derive(Clone, PartialEq)]
pub(super) struct CurvesAndMatrix {
    pub curves: [Curve; 3],
    /// With a white of D50.
    pub to_xyz: Matrix,
    /// The same with the space's own white.
    pub unadapted: Matrix,
}

#[derive(Clone)]
pub enum Step {
    Curve {
        channels: Range<usize>,
        curve: Curve,
        is_inverse: bool,
        is_mirrored: bool,
    },
    Matrix(Matrix),
    /// Copies the one channel to all three.
    Spread,
    /// Multiplies each channel by `gain` times a power of their weighted sum.
    ByLuminance {
        weights: [f64; 3],
        gamma: f64,
        gain: f64,
    },
    Grid(Shared<Grid>, Interpolation),
    /// From RGB to CMYK with as much black as possible, or back.
    Inks {
        is_to_rgb: bool,
    },
}

/// In the order of a profile's tables.
#[derive(Clone, Copy)]
pub enum Intent {
    Perceptual,
    Colorimetric,
    Saturation,
}

impl PartialEq for Space {
    fn eq(&self, other: &Self) -> bool {
        (self.model, self.is_extended, self.lab, &self.curves_and_matrix)
            == (other.model, other.is_extended, other.lab, &other.curves_and_matrix)
            && are_one_profile(&self.profile, &other.profile)
    }
}

impl Step {
    pub(super) fn curve(channels: Range<usize>, curve: Curve) -> Self {
        Self::Curve { channels, curve, is_inverse: false, is_mirrored: false }
    }
}

impl CurvesAndMatrix {
    pub const fn grey(curves: [Curve; 3]) -> Self {
        let to_xyz = Matrix::of_columns([[0.0; 3], D50, [0.0; 3]]);
        Self { curves, to_xyz, unadapted: to_xyz }
    }

    /// The primaries must have a matrix.
    pub const fn rgb(primaries: Primaries, curves: [Curve; 3]) -> Self {
        let unadapted = Matrix::of_primaries(primaries).expect("they were checked");
        Self { curves, to_xyz: unadapted.then(Matrix::adapting(unadapted.apply([1.0; 3]))), unadapted }
    }
}

/// A curve with a formula, which a constant can have three of.
#[derive(Clone, Copy)]
pub enum Formula {
    Power(Power),
    Pq,
    Hlg,
}

impl Formula {
    pub(super) const fn curves(self) -> [Curve; 3] {
        match self {
            Self::Power(power) => [Curve::Power(power), Curve::Power(power), Curve::Power(power)],
            Self::Pq => [Curve::Pq, Curve::Pq, Curve::Pq],
            Self::Hlg => [Curve::Hlg, Curve::Hlg, Curve::Hlg],
        }
    }
}

impl Space {
    pub(super) const fn new(model: Model, curves_and_matrix: Option<CurvesAndMatrix>) -> Self {
        Self {
            model,
            lab: None,
            is_extended: false,
            is_narrow: false,
            curves_and_matrix,
            tables: [const { [const { Table::Absent }; 3] }; 2],
            profile: Vec::new(),
        }
    }

    pub const fn grey(curve: Formula) -> Self {
        Self::new(Model::Grey, Some(CurvesAndMatrix::grey(curve.curves())))
    }

    /// The primaries must have a matrix.
    pub const fn rgb(primaries: Primaries, curve: Formula, is_extended: bool) -> Self {
        let mut space = Self::new(Model::Rgb, Some(CurvesAndMatrix::rgb(primaries, curve.curves())));
        space.is_extended = is_extended;
        space
    }

    pub const fn extended(mut self) -> Self {
        self.is_extended = true;
        self
    }

    /// Inks that each take their share of an sRGB channel, with no profile.
    pub const fn plain_cmyk() -> Self {
        Self::new(Model::Cmyk, Some(CurvesAndMatrix::rgb(BT_709, Formula::Power(Power::SRGB).curves())))
    }

    pub const fn lab(lab: Lab) -> Self {
        let mut space = Self::new(Model::Lab, None);
        space.lab = Some(lab);
        space
    }

    pub const fn indexed() -> Self {
        Self::new(Model::Indexed, None)
    }

    pub fn channels(&self) -> usize {
        self.model.channels()
    }

    /// For Lab, what 0 and 1 stand for in each channel.
    pub fn lab_ranges(&self) -> Option<[[f64; 2]; 3]> {
        (self.model == Model::Lab).then(|| self.lab.unwrap_or(Lab::ICC).ranges)
    }

    /// Whether this space is `named`, as nearly as a profile can say.
    pub fn is_profile_of(&self, named: &Self) -> bool {
        let Some((own, other)) = self.curves_and_matrix.as_ref().zip(named.curves_and_matrix.as_ref()) else {
            return false;
        };
        let has_tables = self.tables.as_flattened().iter().any(|table| !matches!(table, Table::Absent));
        (self.model, self.is_extended, self.is_narrow) == (named.model, named.is_extended, named.is_narrow)
            && !(self.profile.is_empty() || has_tables)
            && own.to_xyz.is_near(&other.to_xyz, 5e-4)
            && own.curves.iter().zip(&other.curves).all(|(own, other)| own.is_near(other, 3e-4))
    }

    /// The table for `intent`, or else the perceptual one. Any other is a last resort.
    fn table(&self, direction: usize, intent: Intent) -> &Table {
        let tables = &self.tables[direction];
        let preferred =
            [&tables[intent as usize], &tables[0]].into_iter().find(|table| !matches!(table, Table::Absent));
        let other = || tables.iter().find(|table| matches!(table, Table::Sound(_)) && self.curves_and_matrix.is_none());
        preferred.or_else(other).unwrap_or(&tables[0])
    }

    /// Adds the steps from encoded values to light, or back.
    fn push_curves(&self, steps: &mut Vec<Step>, model: &CurvesAndMatrix, is_inverse: bool) -> Result {
        let step = |channels: Range<usize>| Step::Curve {
            curve: model.curves[channels.start].clone(),
            channels,
            is_inverse,
            is_mirrored: self.is_extended,
        };
        match &model.curves {
            [first, second, third] if first != second || first != third => {
                memory::extend(steps, (0..3).map(|channel| step(channel..channel + 1)))
            }
            [Curve::Hlg, ..] => {
                let weights = if self.model == Model::Grey {
                    [1.0, 0.0, 0.0]
                } else {
                    [0, 1, 2].map(|channel| model.unadapted.0[1][channel])
                };
                let (gamma, gain) =
                    if is_inverse { (1.0 / HLG_GAMMA, HLG_PEAK.powf(-1.0 / HLG_GAMMA)) } else { (HLG_GAMMA, HLG_PEAK) };
                let mut both =
                    [step(0..self.channels().min(3)), Step::ByLuminance { weights, gamma: gamma - 1.0, gain }];
                both.rotate_left(is_inverse.into());
                memory::extend(steps, both)
            }
            [curve, ..] => {
                memory::extend(steps, (*curve != Curve::Power(Power::LINEAR)).then(|| step(0..self.channels().min(3))))
            }
        }
    }

    /// There are none if the values would stay as they are.
    pub fn steps_to(&self, dest: &Self, intent: Intent) -> Result<Vec<Step>> {
        let (tables, mut steps) = ([self.table(0, intent), dest.table(1, intent)], Vec::new());
        let models = [&self.curves_and_matrix, &dest.curves_and_matrix];
        let are_alike = self.model == dest.model && models[0] == models[1] && models[0].is_some();
        if self == dest || (are_alike && matches!(tables, [Table::Absent, Table::Absent])) {
            return Ok(steps);
        }
        let lab_steps = |space: &Self, is_to_xyz: bool, name: &'static str| {
            let steps = space.lab.and_then(|lab| lab.steps(is_to_xyz));
            steps.ok_or_else(|| Fault::ImageFormat.error(name, 0, "its profile must convert in this direction"))
        };
        match (tables[0], models[0]) {
            (Table::Sound(table), _) => memory::extend(&mut steps, table.iter().cloned())?,
            (Table::Absent, Some(model)) => {
                memory::extend(&mut steps, (self.model == Model::Cmyk).then_some(Step::Inks { is_to_rgb: true }))?;
                self.push_curves(&mut steps, model, false)?;
                memory::extend(&mut steps, (self.model == Model::Grey).then_some(Step::Spread))?;
                memory::push(&mut steps, Step::Matrix(model.to_xyz))?;
            }
            _ => memory::extend(&mut steps, lab_steps(self, true, "the source's colorSpace")?)?,
        }
        let from_xyz = |model: &CurvesAndMatrix| {
            if dest.model == Model::Grey { Some(Matrix::of_rows([[0.0, 1.0, 0.0]; 3])) } else { model.to_xyz.inverse() }
        };
        match (tables[1], models[1].as_ref().and_then(|model| Some((model, from_xyz(model)?)))) {
            (Table::Sound(table), _) => memory::extend(&mut steps, table.iter().cloned())?,
            (Table::Absent, Some((model, from_xyz))) => {
                memory::push(&mut steps, Step::Matrix(from_xyz))?;
                dest.push_curves(&mut steps, model, true)?;
                memory::extend(&mut steps, (dest.model == Model::Cmyk).then_some(Step::Inks { is_to_rgb: false }))?;
            }
            _ => memory::extend(&mut steps, lab_steps(dest, false, "the destination's colorSpace")?)?,
        }
        Ok(merged(steps))
    }
}

/// Matrices in a row become one, and that is dropped if it does nothing.
fn merged(mut steps: Vec<Step>) -> Vec<Step> {
    steps.dedup_by(|next, previous| {
        let (Step::Matrix(previous), Step::Matrix(next)) = (previous, next) else { return false };
        *previous = previous.then(*next);
        true
    });
    steps.retain(|step| !matches!(step, Step::Matrix(matrix) if matrix.is_near(&Matrix::diagonal([1.0; 3]), 1e-7)));
    steps
}
