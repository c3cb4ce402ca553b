//! Shears, which also scale and move along their axis.

use super::pass::{Pass, Scratch, Segment};
use super::phases::Phases;
use super::placement::{Mapping, Snap};
use super::tiles::{Lines, Passes};
use super::{Images, require_finite};
use crate::engine::error::{Fault, Result};
use crate::engine::tiling::for_each_band;
use crate::families::geometry::mirror::BAND_BYTES;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Horizontal,
    Vertical,
}

#[derive(Clone, Copy)]
pub struct Shear {
    pub direction: Direction,
    pub translation: f64,
    pub slope: f64,
}

impl Shear {
    /// Into a destination of this height, whose bottom left corner is the origin. Rows count from the top.
    pub(super) fn mapping(self, scale: f64, height: usize, offset: usize) -> Mapping {
        let (Self { translation, slope, .. }, height, offset) = (self, height as f64, offset as f64);
        let (origin, snap) = match self.direction {
            Direction::Horizontal => ((0.5 - translation - slope * (height - 0.5)) / scale, Snap::Nearest),
            Direction::Vertical => (height + (0.5 + translation + 0.5 * slope - height) / scale, Snap::Down),
        };
        // Terms that overflow could cancel to NaN.
        let origin = if origin.is_nan() { f64::MAX } else { origin - 0.5 + offset };
        Mapping { origin, step: scale.recip(), slope: slope / scale, snap }
    }

    /// `offset` is the source pixel under the destination's first, before shearing.
    pub fn apply(self, images: Images<'_>, (x, y): (usize, usize), filter: &Phases) -> Result {
        let (is_vertical, dest) = (self.direction == Direction::Vertical, images.dest);
        let ((len, lines), (results, wanted)) =
            (Lines::of(images.source, is_vertical).dimensions(), Lines::of(*dest, is_vertical).dimensions());
        let (along, across) = if is_vertical { (y, x) } else { (x, y) };
        let is_inside = dest.is_empty() || across.checked_add(wanted).is_some_and(|end| end <= lines);
        Fault::SizeMismatch.unless(
            is_inside,
            dest.name(),
            dest.size(),
            "across the shear, the region must be inside the source",
        )?;
        require_finite("the translation and shearSlope", &[self.translation, self.slope])?;
        images.run(|source| {
            let mapping = self.mapping(filter.shape.scale, dest.height(), along);
            let pass = Pass::new(filter, mapping, (len, results), images.format, images.edges)?;
            if is_vertical {
                let source = Lines::of(source.crop(across..across + wanted, 0..len), true);
                return Passes { source, before: None, down: pass, after: None, dest, dest_transposed: false }
                    .run(images.tiling);
            }
            let (grain, scratch) = (BAND_BYTES.div_ceil(dest.row_bytes()), || Scratch::for_passes([&pass].into_iter()));
            for_each_band(wanted, grain, dest.allow(images.tiling), scratch, |scratch, band| {
                band.for_each(|y| {
                    pass.resample(y, Segment { pixels: source.row(across + y), first: 0 }, 0, dest.row_mut(y), scratch)
                });
            })
        })
    }
}
