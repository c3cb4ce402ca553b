//! Colour spaces from ICC profiles. A flaw matters only to the conversions that need the flawed part.

use super::cicp::Cicp;
use super::tables::TableReader;
use super::tags::{Name, Tags};
use super::{curves, damaged, unless_damaged};
use crate::converter::colour::matrix::Matrix;
use crate::converter::colour::space::{CurvesAndMatrix, Model, Space, Table};
use crate::engine::error::Result;
use crate::engine::memory;

const TABLES: [[Name; 3]; 2] = [[b"A2B0", b"A2B1", b"A2B2"], [b"B2A0", b"B2A1", b"B2A2"]];
/// Colorants this near to those of the `cicp` tag's primaries are those primaries, rounded.
const COLORANT_TOLERANCE: f64 = 2e-3;

impl Space {
    /// None if no conversion could use the profile, or it is not for grey, RGB, CMYK or Lab.
    pub fn from_profile(data: &[u8]) -> Result<Option<Self>> {
        unless_damaged(Tags::new(data).and_then(read))
    }
}

fn read(mut tags: Tags<'_>) -> Result<Space> {
    let model = match tags.device_space() {
        b"GRAY" => Model::Grey,
        b"RGB " => Model::Rgb,
        b"CMYK" => Model::Cmyk,
        b"Lab " => Model::Lab,
        _ => return Err(damaged()),
    };
    let is_lab = tags.connection_space() == b"Lab ";
    // Little CMS gives its plain Lab profiles the abstract class.
    let is_space = !matches!(tags.class(), b"link" | b"nmcl") && (tags.class() != b"abst" || model == Model::Lab);
    if !is_space || !(is_lab || tags.connection_space() == b"XYZ ") {
        return Err(damaged());
    }
    let cicp = tags.value(b"cicp").filter(|_| model == Model::Rgb).map(Cicp::new).unwrap_or_default();
    let curves_and_matrix = match model {
        Model::Grey => unless_damaged(grey(&mut tags, is_lab))?,
        Model::Rgb => unless_damaged(rgb(&mut tags, &cicp))?,
        _ => None,
    };
    // Any tables only stand in for the curve that the tag names.
    let is_named = curves_and_matrix.is_some() && cicp.curve.is_some();
    let mut space = Space {
        profile: memory::copied(tags.bytes)?,
        is_narrow: is_named && cicp.is_narrow,
        ..Space::new(model, curves_and_matrix)
    };
    for (direction, intent) in (0..6).map(|index| (index / 3, index % 3)).filter(|_| !is_named) {
        let (name, reader) = (TABLES[direction][intent], TableReader { model, is_lab, is_to_xyz: direction == 0 });
        space.tables[direction][intent] = match unless_damaged(tags.table(name).and_then(|table| reader.steps(&table)))?
        {
            Some(steps) => Table::Sound(steps),
            None if tags.has_whole(name) => Table::Damaged,
            None => Table::Absent,
        };
    }
    let has_table = space.tables.as_flattened().iter().any(|table| matches!(table, Table::Sound(_)));
    (has_table || space.curves_and_matrix.is_some()).then_some(space).ok_or_else(damaged)
}

fn grey(tags: &mut Tags<'_>, is_lab: bool) -> Result<CurvesAndMatrix> {
    let curve = curves::of_tag(&tags.curve(b"kTRC")?)?;
    let curve = if is_lab { curves::from_lightness(&curve)? } else { curve };
    Ok(CurvesAndMatrix::grey([curve.clone(), curve.clone(), curve]))
}

fn rgb(tags: &mut Tags<'_>, cicp: &Cicp) -> Result<CurvesAndMatrix> {
    let mut curve = |name: Name| curves::of_tag(&tags.curve(name)?);
    let curves = match cicp.curve {
        Some(formula) => formula.curves(),
        None => [curve(b"rTRC")?, curve(b"gTRC")?, curve(b"bTRC")?],
    };
    let colorants = || Some(Matrix::of_columns([tags.xyz(b"rXYZ")?, tags.xyz(b"gXYZ")?, tags.xyz(b"bXYZ")?]));
    let named = cicp.primaries.map(|primaries| CurvesAndMatrix::rgb(primaries, curves.clone()));
    match (colorants(), named) {
        (Some(to_xyz), Some(named)) if to_xyz.is_near(&named.to_xyz, COLORANT_TOLERANCE) => Ok(named),
        (Some(to_xyz), _) => {
            // Only hybrid log-gamma needs the unadapted matrix, and that has a white of D65.
            let to_d65 = const { Matrix::adapting([0.95046, 1.0, 1.08906]).inverse().expect("it has one") };
            Ok(CurvesAndMatrix { curves, to_xyz, unadapted: to_xyz.then(to_d65) })
        }
        (None, named) => named.ok_or_else(damaged),
    }
}
