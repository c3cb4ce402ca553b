//! Colour spaces, and the steps from one to another.

use super::curve::{Curve, HLG_GAMMA, HLG_PEAK, Power};
use super::matrix::{D50, Matrix};
use crate::engine::error::{Fault, Result};
use crate::families::transform::grid::{Grid, Interpolation};
use std::ops::Range;
use std::sync::Arc;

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

pub struct Space {
    /// 1 for grey, 3 for RGB or 4 for CMYK.
    pub channels: usize,
    /// Whether its curves are mirrored below zero.
    pub is_extended: bool,
    pub(super) curves_and_matrix: Option<CurvesAndMatrix>,
    /// To XYZ and from it, for each of ICC's intents. They come before the curves and the matrix.
    pub(super) tables: [[Option<Vec<Step>>; 3]; 2],
    /// The ICC data that it was read from, if it was.
    pub(super) profile: Vec<u8>,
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
    Grid(Arc<Grid>, Interpolation),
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
        (self.channels, self.is_extended, &self.curves_and_matrix, &self.profile)
            == (other.channels, other.is_extended, &other.curves_and_matrix, &other.profile)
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
    pub(super) const fn new(channels: usize, curves_and_matrix: Option<CurvesAndMatrix>) -> Self {
        Self {
            channels,
            is_extended: false,
            curves_and_matrix,
            tables: [[None, None, None], [None, None, None]],
            profile: Vec::new(),
        }
    }

    pub const fn grey(curve: Formula) -> Self {
        Self::new(1, Some(CurvesAndMatrix::grey(curve.curves())))
    }

    /// The primaries must have a matrix.
    pub const fn rgb(primaries: Primaries, curve: Formula, is_extended: bool) -> Self {
        let unadapted = Matrix::of_primaries(primaries).expect("they were checked");
        let to_xyz = unadapted.then(Matrix::adapting(unadapted.apply([1.0; 3])));
        let mut space = Self::new(3, Some(CurvesAndMatrix { curves: curve.curves(), to_xyz, unadapted }));
        space.is_extended = is_extended;
        space
    }

    fn table(&self, direction: usize, intent: Intent) -> Option<&Vec<Step>> {
        self.tables[direction][intent as usize].as_ref().or_else(|| self.tables[direction].iter().flatten().next())
    }

    /// From encoded values to light, or back.
    fn curve_steps(&self, model: &CurvesAndMatrix, is_inverse: bool) -> Vec<Step> {
        let step = |channels: Range<usize>| Step::Curve {
            curve: model.curves[channels.start].clone(),
            channels,
            is_inverse,
            is_mirrored: self.is_extended,
        };
        let are_alike = model.curves.iter().all(|curve| *curve == model.curves[0]);
        let mut steps: Vec<_> = if !are_alike {
            (0..3).map(|channel| step(channel..channel + 1)).collect()
        } else if model.curves[0] == Curve::Power(Power::LINEAR) {
            Vec::new()
        } else {
            vec![step(0..self.channels)]
        };
        if model.curves[0] == Curve::Hlg {
            let weights = if self.channels == 1 {
                [1.0, 0.0, 0.0]
            } else {
                [0, 1, 2].map(|channel| model.unadapted.0[1][channel])
            };
            let (gamma, gain) =
                if is_inverse { (1.0 / HLG_GAMMA, HLG_PEAK.powf(-1.0 / HLG_GAMMA)) } else { (HLG_GAMMA, HLG_PEAK) };
            steps.insert(usize::from(!is_inverse), Step::ByLuminance { weights, gamma: gamma - 1.0, gain });
        }
        steps
    }

    /// There are none if the values would stay as they are.
    pub fn steps_to(&self, dest: &Self, intent: Intent) -> Result<Vec<Step>> {
        let (source_table, dest_table) = (self.table(0, intent), dest.table(1, intent));
        let models = [&self.curves_and_matrix, &dest.curves_and_matrix];
        if self == dest
            || (models[0] == models[1] && source_table.is_none() && dest_table.is_none() && models[0].is_some())
        {
            return Ok(Vec::new());
        }
        let unusable =
            |name: &'static str| Fault::ImageFormat.error(name, 0, "its profile must convert in this direction");
        let mut steps = match (source_table, models[0]) {
            (Some(table), _) => table.clone(),
            (None, Some(model)) => {
                let spread = (self.channels == 1).then_some(Step::Spread);
                self.curve_steps(model, false).into_iter().chain(spread).chain([Step::Matrix(model.to_xyz)]).collect()
            }
            (None, None) => return Err(unusable("the source's colorSpace")),
        };
        let rest = match (dest_table, models[1]) {
            (Some(table), _) => Some(table.clone()),
            (None, model) => model.as_ref().and_then(|model| {
                let from_xyz =
                    if dest.channels == 1 { Matrix::of_rows([[0.0, 1.0, 0.0]; 3]) } else { model.to_xyz.inverse()? };
                Some([Step::Matrix(from_xyz)].into_iter().chain(dest.curve_steps(model, true)).collect())
            }),
        };
        steps.extend(rest.ok_or_else(|| unusable("the destination's colorSpace"))?);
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
