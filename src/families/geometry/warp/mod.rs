//! Shears, and the rotations and affine warps that are made of them; and perspective warps.

pub mod affine;
mod format;
pub mod homography;
mod interpolate;
mod line_sums;
mod long_windows;
mod pass;
pub mod perspective;
pub mod phases;
mod placement;
pub mod rotate;
pub mod shear;
mod tiles;

use crate::engine::error::{Fault, Result};
use crate::engine::image::{Dest, Detached, Plane, Pointwise};
use crate::engine::kernels::fill::fill;
use crate::engine::tiling::Tiling;
pub use format::{Edges, Format};

/// What every warp is given.
#[derive(Clone, Copy)]
pub struct Images<'a> {
    pub source: Plane<'a>,
    pub dest: Dest<'a>,
    pub format: Format,
    pub edges: Edges,
    pub tiling: Tiling,
}

impl Images<'_> {
    /// Gives `warp` a source that has pixels and does not overlap the destination, if there is work for it.
    fn run(self, warp: impl FnOnce(Plane<'_>) -> Result) -> Result {
        match (self.dest.is_empty(), self.source.is_empty()) {
            (true, _) => Ok(()),
            (false, true) => self.fill_with_background(),
            (false, false) => warp(Detached::new(self.source, &[self.dest])?.plane()),
        }
    }

    fn fill_with_background(self) -> Result {
        fill(&Pointwise::new(&mut [], &[self.dest], Fault::Internal, self.tiling)?, self.edges.background.0)
    }
}

fn require_finite(name: &'static str, values: &[f64]) -> Result {
    values
        .iter()
        .try_for_each(|&value| Fault::Parameter.unless(value.is_finite(), name, value as f32, "must be finite"))
}
