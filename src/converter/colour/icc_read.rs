//! Colour spaces from ICC profiles, which are untrusted.

use super::curve::{Curve, Power, sampled};
use super::matrix::{D50, Matrix};
use super::space::{CurvesAndMatrix, Formula, Space, Step};
use crate::engine::memory;
use crate::families::transform::grid::{Grid, Interpolation};
use crate::simd::{Input, Output};
use moxcms::{
    ColorProfile, DataColorSpace, LutStore, LutType, LutWarehouse, ParsingOptions, ProfileClass, ToneReprCurve,
    TransferCharacteristics, Xyzd,
};
use std::sync::Arc;

const LARGEST_PROFILE: usize = 32 << 20;
const MOST_TAGS: usize = 1024;
const MOST_CURVE_ENTRIES: usize = 1 << 16;
const MOST_GRID_SAMPLES: usize = 10_000_000;
const HEADER_BYTES: usize = 132;
/// The tags that give colours their meaning.
const USED_TAGS: [&[u8; 4]; 14] = [
    b"rXYZ", b"gXYZ", b"bXYZ", b"rTRC", b"gTRC", b"bTRC", b"kTRC", b"cicp", b"A2B0", b"A2B1", b"A2B2", b"B2A0",
    b"B2A1", b"B2A2",
];

fn number(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
}

/// Hides every tag but the first of each that is used, so that no other can cost time or spoil the profile.
/// Returns the bytes in those, or None if a tag is cut off.
fn hide_unused_tags(profile: &mut [u8]) -> Option<usize> {
    let (len, count) = (profile.len(), number(profile, HEADER_BYTES - 4).filter(|&count| count <= MOST_TAGS)?);
    let (mut is_found, mut total) = ([false; USED_TAGS.len()], 0);
    for tag in profile.get_mut(HEADER_BYTES..HEADER_BYTES + 12 * count)?.chunks_mut(12) {
        let size = number(tag, 8)?;
        number(tag, 4)?.checked_add(size).filter(|&end| end <= len)?;
        match USED_TAGS.iter().position(|&name| tag.starts_with(name)).filter(|&index| !is_found[index]) {
            Some(index) => (is_found[index], total) = (true, total + size),
            None => tag[..4].fill(0),
        }
    }
    Some(total)
}

fn parse(data: Input<'_>) -> Option<(ColorProfile, Vec<u8>)> {
    let len = (data.len() >= HEADER_BYTES).then(|| u32::from_be(data.get(0)) as usize)?;
    if len > data.len().min(LARGEST_PROFILE) {
        return None;
    }
    let mut bytes = memory::zeroed::<u8>(len).ok()?;
    Output::of(&mut bytes).copy_from(data.part(0, len));
    let mut trimmed = memory::reserved(len).ok()?;
    trimmed.extend_from_slice(&bytes);
    // The parser cannot report a lack of memory, so that is looked for first.
    std::hint::black_box(memory::reserved::<u8>(2 * hide_unused_tags(&mut trimmed)?).ok()?);
    let limits = ParsingOptions {
        max_profile_size: LARGEST_PROFILE + 1,
        max_allowed_clut_size: MOST_GRID_SAMPLES,
        max_allowed_trc_size: MOST_CURVE_ENTRIES,
    };
    Some((ColorProfile::new_from_slice_with_options(&trimmed, limits).ok()?, bytes))
}

impl Space {
    /// None if it is damaged or too large, or is not for grey, RGB or CMYK.
    pub fn from_profile(data: Input<'_>) -> Option<Self> {
        let (profile, bytes) = parse(data)?;
        let channels = match profile.color_space {
            DataColorSpace::Gray => 1,
            DataColorSpace::Rgb => 3,
            DataColorSpace::Cmyk => 4,
            _ => return None,
        };
        let is_link =
            matches!(profile.profile_class, ProfileClass::DeviceLink | ProfileClass::Abstract | ProfileClass::Named);
        if is_link || !matches!(profile.pcs, DataColorSpace::Xyz | DataColorSpace::Lab) {
            return None;
        }
        let mut space = Self { profile: bytes, ..Self::new(channels, curves_and_matrix(&profile)) };
        if space.curves_and_matrix.as_ref().is_some_and(|model| matches!(model.curves[0], Curve::Pq | Curve::Hlg)) {
            // Any tables only stand in for those curves.
            return Some(space);
        }
        let tables = [
            [&profile.lut_a_to_b_perceptual, &profile.lut_a_to_b_colorimetric, &profile.lut_a_to_b_saturation],
            [&profile.lut_b_to_a_perceptual, &profile.lut_b_to_a_colorimetric, &profile.lut_b_to_a_saturation],
        ];
        for (direction, tables) in tables.into_iter().enumerate() {
            for (intent, table) in tables.into_iter().enumerate() {
                if let Some(table) = table {
                    let reader =
                        TableReader { channels, is_lab: profile.pcs == DataColorSpace::Lab, is_to_xyz: direction == 0 };
                    space.tables[direction][intent] = Some(reader.steps(table)?);
                }
            }
        }
        (space.curves_and_matrix.is_some() || space.tables[0].iter().any(Option::is_some)).then_some(space)
    }
}

fn curves_and_matrix(profile: &ColorProfile) -> Option<CurvesAndMatrix> {
    if profile.color_space == DataColorSpace::Gray {
        let curve = curve(profile.gray_trc.as_ref()?)?;
        let curve = if profile.pcs == DataColorSpace::Lab { from_lightness(&curve)? } else { curve };
        return Some(CurvesAndMatrix::grey([curve.clone(), curve.clone(), curve]));
    }
    let curves = match profile.cicp.map(|cicp| cicp.transfer_characteristics) {
        Some(TransferCharacteristics::Smpte2084) => Formula::Pq.curves(),
        Some(TransferCharacteristics::Hlg) => Formula::Hlg.curves(),
        _ => {
            [curve(profile.red_trc.as_ref()?)?, curve(profile.green_trc.as_ref()?)?, curve(profile.blue_trc.as_ref()?)?]
        }
    };
    let to_xyz = Matrix::of_columns(
        [profile.red_colorant, profile.green_colorant, profile.blue_colorant].map(|Xyzd { x, y, z }| [x, y, z]),
    );
    to_xyz.inverse()?;
    // Only hybrid log-gamma needs it, and that has a white of D65.
    let unadapted = to_xyz.then(Matrix::adapting([0.95046, 1.0, 1.08906]).inverse()?);
    Some(CurvesAndMatrix { curves, to_xyz, unadapted })
}

/// The curve to light, given one to L*/100.
fn from_lightness(curve: &Curve) -> Option<Curve> {
    let lightness = |x: f64| match curve {
        Curve::Table(table) => {
            let place = x * (table.len() - 1) as f64;
            let step = (place as usize).min(table.len() - 2);
            f64::from(table[step]) + f64::from(table[step + 1] - table[step]) * (place - step as f64)
        }
        _ => curve.at(x).unwrap_or(x),
    };
    Some(Curve::Table(Arc::new(sampled(4096, |x| Power::CUBE.at((100.0 * lightness(x) + 16.0) / 116.0)).ok()?)))
}

fn table(entries: &[u16]) -> Option<Curve> {
    let mut values = memory::reserved(entries.len()).ok().filter(|_| entries.len() >= 2)?;
    values.extend(entries.iter().map(|&entry| f32::from(entry) / 65535.0));
    Some(if values == [0.0, 1.0] { Curve::Power(Power::LINEAR) } else { Curve::Table(Arc::new(values)) })
}

fn curve(curve: &ToneReprCurve) -> Option<Curve> {
    let power = match curve {
        ToneReprCurve::Lut(entries) => match entries[..] {
            [] => Power::LINEAR,
            [gamma] => Power::pure(f64::from(gamma) / 256.0),
            _ => return table(entries),
        },
        ToneReprCurve::Parametric(values) => {
            let value = |index: usize| values.get(index).copied().map_or(0.0, f64::from);
            let (base, gamma) = ([value(1), value(2)], value(0));
            match values.len() {
                1 => Power::pure(gamma),
                3 | 4 => Power { base, offset: value(3), boundary: f64::NEG_INFINITY, ..Power::pure(gamma) },
                _ => Power {
                    base,
                    offset: value(5),
                    boundary: value(4),
                    line: [value(3), value(6)],
                    ..Power::pure(gamma)
                },
            }
        }
    };
    // This matters for a gamma of 1, which could take a negative base.
    power.flat_below_root().checked().map(Curve::Power)
}

fn words(store: &LutStore) -> Option<Vec<u16>> {
    let (bytes, words): (&[u8], &[u16]) = match store {
        LutStore::Store8(bytes) => (bytes, &[]),
        LutStore::Store16(words) => (&[], words),
    };
    let mut all = memory::reserved(bytes.len() + words.len()).ok()?;
    all.extend(bytes.iter().map(|&byte| u16::from(byte) * 257).chain(words.iter().copied()));
    Some(all)
}

#[derive(Clone, Copy)]
struct TableReader {
    channels: usize,
    is_lab: bool,
    is_to_xyz: bool,
}

impl TableReader {
    /// The channels that go in, and that come out.
    fn counts(self) -> [usize; 2] {
        if self.is_to_xyz { [self.channels, 3] } else { [3, self.channels] }
    }

    fn grid(self, sides: &[u8], samples: &LutStore) -> Option<Step> {
        let count = self.counts()[1] * sides.iter().map(|&side| usize::from(side)).product::<usize>();
        let samples = (count <= MOST_GRID_SAMPLES).then(|| words(samples))?.filter(|samples| samples.len() == count)?;
        let grid = Grid::new(sides, self.counts()[1], |_| Ok(Input::of(&samples))).ok()?;
        // Greys lie along the diagonal only in RGB and XYZ.
        let has_grey_diagonal = sides.len() == 3 && (self.is_to_xyz || !self.is_lab);
        Some(Step::Grid(Arc::new(grid), if has_grey_diagonal { Interpolation::Simplex } else { Interpolation::Full }))
    }

    fn steps(self, lut: &LutWarehouse) -> Option<Vec<Step>> {
        let ([inputs, outputs], mut steps) = (self.counts(), Vec::new());
        let each = |curves: Vec<Option<Curve>>| {
            curves
                .into_iter()
                .enumerate()
                .map(|(at, curve)| Some(Step::curve(at..at + 1, curve?)))
                .collect::<Option<Vec<_>>>()
        };
        let mut lab_scale = 1.0;
        match lut {
            LutWarehouse::Lut(lut)
                if [lut.num_input_channels, lut.num_output_channels].map(usize::from) == [inputs, outputs] =>
            {
                let tables = |store: &LutStore, entries: u16| {
                    each(words(store)?.chunks(entries.max(1).into()).map(table).collect())
                };
                if !self.is_to_xyz && !self.is_lab {
                    steps.push(Step::Matrix(Matrix::of_rows(lut.matrix.v)));
                }
                steps.extend(tables(&lut.input_table, lut.num_input_table_entries)?);
                steps.push(self.grid(&[lut.num_clut_grid_points; 4][..inputs], &lut.clut_table)?);
                steps.extend(tables(&lut.output_table, lut.num_output_table_entries)?);
                if lut.lut_type == LutType::Lut16 {
                    lab_scale = 65535.0 / 65280.0;
                }
            }
            LutWarehouse::Multidimensional(lut)
                if [lut.num_input_channels, lut.num_output_channels].map(usize::from) == [inputs, outputs] =>
            {
                let grid = match &lut.clut {
                    Some(samples) => vec![self.grid(&lut.grid_points[..inputs], samples)?],
                    None => (inputs == outputs).then(Vec::new)?,
                };
                let curves = |curves: &[ToneReprCurve]| each(curves.iter().map(curve).collect());
                let matrix = vec![Step::Matrix(Matrix::of_rows(lut.matrix.v).plus(lut.bias.v))];
                let mut parts = [curves(&lut.a_curves)?, grid, curves(&lut.m_curves)?, matrix, curves(&lut.b_curves)?];
                if !self.is_to_xyz {
                    parts.reverse();
                }
                steps = parts.concat();
            }
            _ => return None,
        }
        Some(if self.is_to_xyz {
            [steps, self.connection(lab_scale)?].concat()
        } else {
            [self.connection(lab_scale)?, steps].concat()
        })
    }

    /// Between XYZ and a table's encoding of it. The older 16-bit Lab ends a little short of 1.
    fn connection(self, lab_scale: f64) -> Option<Vec<Step>> {
        let either_way =
            |matrix: Matrix| if self.is_to_xyz { Some(matrix) } else { matrix.inverse() }.map(Step::Matrix);
        if !self.is_lab {
            return Some(vec![either_way(Matrix::diagonal([65535.0 / 32768.0; 3]))?]);
        }
        let to_lab = Matrix::diagonal([100.0, 255.0, 255.0].map(|span| span * lab_scale)).plus([16.0, -128.0, -128.0]);
        let to_roots = Matrix::of_columns([[1.0 / 116.0; 3], [1.0 / 500.0, 0.0, 0.0], [0.0, 0.0, -1.0 / 200.0]]);
        let cube = Step::Curve {
            channels: 0..3,
            curve: Curve::Power(Power::CUBE),
            is_inverse: !self.is_to_xyz,
            is_mirrored: false,
        };
        let mut steps = vec![either_way(to_lab.then(to_roots))?, cube, either_way(Matrix::diagonal(D50))?];
        if !self.is_to_xyz {
            steps.reverse();
        }
        Some(steps)
    }
}
