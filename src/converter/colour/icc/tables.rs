//! The tables of a profile, as steps to XYZ or from it.

use super::tags::MOST_GRID_SAMPLES;
use super::{curves, damaged};
use crate::converter::colour::curve::{Curve, Power};
use crate::converter::colour::matrix::{D50, Matrix};
use crate::converter::colour::space::Step;
use crate::engine::error::Result;
use crate::engine::memory;
use crate::families::transform::grid::{Grid, Interpolation};
use crate::simd::Input;
use moxcms::{LutDataType, LutMultidimensionalType, LutStore, LutType, LutWarehouse};
use std::borrow::Cow;

fn words(store: &LutStore) -> Result<Cow<'_, [u16]>> {
    Ok(match store {
        LutStore::Store8(bytes) => memory::collect(bytes.iter().map(|&byte| Ok(u16::from(byte) * 257)))?.into(),
        LutStore::Store16(words) => words.into(),
    })
}

/// Adds a curve for each channel in turn.
fn push_curves(steps: &mut Vec<Step>, curves: impl Iterator<Item = Result<Curve>>) -> Result {
    curves.enumerate().try_for_each(|(at, curve)| memory::push(steps, Step::curve(at..at + 1, curve?)))
}

#[derive(Clone, Copy)]
pub struct TableReader {
    pub channels: usize,
    pub is_lab: bool,
    pub is_to_xyz: bool,
}

impl TableReader {
    pub fn steps(self, table: &LutWarehouse) -> Result<Vec<Step>> {
        let fits = |counts: [u8; 2]| counts.map(usize::from) == self.counts();
        let (mut steps, lab_scale) = match table {
            LutWarehouse::Lut(table) if fits([table.num_input_channels, table.num_output_channels]) => {
                // The older 16-bit Lab ends a little short of 1.
                (self.of_version_2(table)?, if table.lut_type == LutType::Lut16 { 65535.0 / 65280.0 } else { 1.0 })
            }
            LutWarehouse::Multidimensional(table) if fits([table.num_input_channels, table.num_output_channels]) => {
                (self.of_version_4(table)?, 1.0)
            }
            _ => return Err(damaged()),
        };
        let own = steps.len();
        self.push_connection(&mut steps, lab_scale)?;
        if !self.is_to_xyz {
            steps[own..].reverse();
            steps.rotate_left(own);
        }
        Ok(steps)
    }

    /// The channels that go in, and that come out.
    fn counts(self) -> [usize; 2] {
        if self.is_to_xyz { [self.channels, 3] } else { [3, self.channels] }
    }

    fn of_version_2(self, table: &LutDataType) -> Result<Vec<Step>> {
        let push_tables = |steps: &mut Vec<Step>, store: &LutStore, entries: u16| {
            push_curves(steps, words(store)?.chunks(entries.max(1).into()).map(curves::of_entries))
        };
        let mut steps = Vec::new();
        if !self.is_to_xyz && !self.is_lab {
            memory::push(&mut steps, Step::Matrix(Matrix::of_rows(table.matrix.v)))?;
        }
        push_tables(&mut steps, &table.input_table, table.num_input_table_entries)?;
        memory::push(&mut steps, self.grid(&[table.num_clut_grid_points; 4], &table.clut_table)?)?;
        push_tables(&mut steps, &table.output_table, table.num_output_table_entries)?;
        Ok(steps)
    }

    fn of_version_4(self, table: &LutMultidimensionalType) -> Result<Vec<Step>> {
        let mut steps = Vec::new();
        push_curves(&mut steps, table.a_curves.iter().map(curves::of_tag))?;
        match &table.clut {
            Some(samples) => memory::push(&mut steps, self.grid(&table.grid_points, samples)?)?,
            None if self.channels != 3 => return Err(damaged()),
            None => {}
        }
        push_curves(&mut steps, table.m_curves.iter().map(curves::of_tag))?;
        memory::push(&mut steps, Step::Matrix(Matrix::of_rows(table.matrix.v).plus(table.bias.v)))?;
        push_curves(&mut steps, table.b_curves.iter().map(curves::of_tag))?;
        if !self.is_to_xyz {
            steps.reverse();
        }
        Ok(steps)
    }

    /// `sides` has an entry for each channel that goes in, and may have more.
    fn grid(self, sides: &[u8], samples: &LutStore) -> Result<Step> {
        let (sides, outputs) = (&sides[..self.counts()[0]], self.counts()[1]);
        let (count, samples) =
            (outputs * sides.iter().map(|&side| usize::from(side)).product::<usize>(), words(samples)?);
        if count > MOST_GRID_SAMPLES || samples.len() != count {
            return Err(damaged());
        }
        let grid = memory::shared(Grid::new(sides, outputs, |_| Ok(Input::of(&samples)))?)?;
        // Greys lie along the diagonal only in RGB and XYZ.
        let has_grey_diagonal = sides.len() == 3 && (self.is_to_xyz || !self.is_lab);
        Ok(Step::Grid(grid, if has_grey_diagonal { Interpolation::Simplex } else { Interpolation::Full }))
    }

    /// Adds the steps between a table's encoding of XYZ and XYZ itself, from the table outwards.
    fn push_connection(self, steps: &mut Vec<Step>, lab_scale: f64) -> Result {
        let either_way =
            |matrix: Matrix| Step::Matrix(if self.is_to_xyz { matrix } else { matrix.inverse().expect("it has one") });
        if !self.is_lab {
            return memory::push(steps, either_way(Matrix::diagonal([65535.0 / 32768.0; 3])));
        }
        let to_lab = Matrix::diagonal([100.0, 255.0, 255.0].map(|span| span * lab_scale)).plus([16.0, -128.0, -128.0]);
        let to_roots = Matrix::of_columns([[1.0 / 116.0; 3], [1.0 / 500.0, 0.0, 0.0], [0.0, 0.0, -1.0 / 200.0]]);
        let cube = Step::Curve {
            channels: 0..3,
            curve: Curve::Power(Power::CUBE),
            is_inverse: !self.is_to_xyz,
            is_mirrored: false,
        };
        memory::extend(steps, [either_way(to_lab.then(to_roots)), cube, either_way(Matrix::diagonal(D50))])
    }
}
