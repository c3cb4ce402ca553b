//! The tables of a profile, as steps to XYZ or from it.

use super::tags::MOST_GRID_SAMPLES;
use super::{curves, damaged};
use crate::converter::colour::curve::Curve;
use crate::converter::colour::lab::Lab;
use crate::converter::colour::matrix::Matrix;
use crate::converter::colour::space::{Model, Step};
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
    pub model: Model,
    pub is_lab: bool,
    pub is_to_xyz: bool,
}

impl TableReader {
    pub fn steps(self, table: &LutWarehouse) -> Result<Vec<Step>> {
        let fits = |counts: [u8; 2]| counts.map(usize::from) == self.counts();
        let (own, is_old_lab) = match table {
            LutWarehouse::Lut(table) if fits([table.num_input_channels, table.num_output_channels]) => {
                (self.of_version_2(table)?, self.is_lab && table.lut_type == LutType::Lut16)
            }
            LutWarehouse::Multidimensional(table) if fits([table.num_input_channels, table.num_output_channels]) => {
                (self.of_version_4(table)?, false)
            }
            _ => return Err(damaged()),
        };
        // As in Little CMS, a device's Lab has the encoding of the connection space.
        let scale = if self.is_to_xyz { Lab::VERSION_2_SCALE.recip() } else { Lab::VERSION_2_SCALE };
        let device = (is_old_lab && self.model == Model::Lab).then(|| Step::Matrix(Matrix::diagonal([scale; 3])));
        let mut steps = Vec::new();
        if self.is_to_xyz {
            memory::extend(&mut steps, device.into_iter().chain(own))?;
            self.push_connection(&mut steps, is_old_lab)?;
        } else {
            self.push_connection(&mut steps, is_old_lab)?;
            memory::extend(&mut steps, own.into_iter().chain(device))?;
        }
        Ok(steps)
    }

    /// The channels that go in, and that come out.
    fn counts(self) -> [usize; 2] {
        if self.is_to_xyz { [self.model.channels(), 3] } else { [3, self.model.channels()] }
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
            None if self.model.channels() != 3 => return Err(damaged()),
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
        let has_grey_diagonal = if self.is_to_xyz { self.model == Model::Rgb } else { !self.is_lab };
        Ok(Step::Grid(grid, if has_grey_diagonal { Interpolation::Simplex } else { Interpolation::Full }))
    }

    /// Adds the steps between a table's encoding of XYZ and XYZ itself.
    fn push_connection(self, steps: &mut Vec<Step>, is_old_lab: bool) -> Result {
        if self.is_lab {
            let lab = if is_old_lab { Lab::ICC.stretched(Lab::VERSION_2_SCALE) } else { Lab::ICC };
            return memory::extend(steps, lab.steps(self.is_to_xyz).expect("ICC's Lab is sound"));
        }
        let scale = if self.is_to_xyz { 65535.0 / 32768.0 } else { 32768.0 / 65535.0 };
        memory::push(steps, Step::Matrix(Matrix::diagonal([scale; 3])))
    }
}
