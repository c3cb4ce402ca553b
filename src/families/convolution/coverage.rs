//! How much of a kernel's weight is inside the source, for `kvImageTruncateKernel`.

use crate::engine::error::Result;
use crate::engine::memory;
use crate::engine::neighbourhood::{Edge, Region};
use std::ops::Range;

/// The sums of a kernel's weights above and to the left of each corner.
struct SummedArea {
    sums: Vec<f64>,
    pitch: usize,
}

impl SummedArea {
    fn new<T: Copy + Into<f64>>(weights: &[T], width: usize) -> Result<Self> {
        let pitch = width + 1;
        let mut sums = memory::zeroed(pitch * (weights.len() / width + 1))?;
        for (y, row) in weights.chunks(width).enumerate() {
            let mut across = 0.0;
            for (x, &weight) in row.iter().enumerate() {
                across += weight.into();
                sums[(y + 1) * pitch + x + 1] = sums[y * pitch + x + 1] + across;
            }
        }
        Ok(Self { sums, pitch })
    }

    /// The weight of the whole kernel, and of part of it.
    fn weights(&self, columns: Range<usize>, rows: Range<usize>) -> (f64, f64) {
        let above = |y: usize| self.sums[y * self.pitch + columns.end] - self.sums[y * self.pitch + columns.start];
        (self.sums[self.sums.len() - 1], above(rows.end) - above(rows.start))
    }
}

/// Empty unless the kernel is truncated.
pub struct Coverage {
    /// One kernel for all channels or one for each; or, if `separable`, a row and then a column.
    areas: Vec<SummedArea>,
    separable: bool,
}

impl Coverage {
    pub fn of_kernels<T: Copy + Into<f64>>(region: &Region<'_>, kernels: &[Vec<T>]) -> Result<Self> {
        let kernels = if region.edge == Edge::Truncate { kernels } else { &[] };
        Ok(Self {
            areas: memory::collect(kernels.iter().map(|kernel| SummedArea::new(kernel, region.kernel.0)))?,
            separable: false,
        })
    }

    pub fn of_axes(region: &Region<'_>, across: &[f32], down: &[f32]) -> Result<Self> {
        let axes =
            [(across, across.len()), (down, 1)].into_iter().take(if region.edge == Edge::Truncate { 2 } else { 0 });
        Ok(Self {
            areas: memory::collect(axes.map(|(weights, width)| SummedArea::new(weights, width)))?,
            separable: true,
        })
    }

    /// The whole weight and the part inside, at a sample of destination row `y`. None where there is
    /// nothing to make up for, or where either weight is zero, which Apple leaves undefined.
    pub fn at(&self, region: &Region<'_>, sample: usize, y: usize) -> Option<(f64, f64)> {
        let x = Some(sample / region.channels).filter(|&x| x < region.dest.width())?;
        let (columns, rows) = (region.kernel_columns(x), region.kernel_rows(y));
        let (whole, inside) = if self.separable {
            let (across, down) = (self.areas[0].weights(columns, 0..1), self.areas[1].weights(0..1, rows));
            (across.0 * down.0, across.1 * down.1)
        } else {
            self.areas[sample % self.areas.len()].weights(columns, rows)
        };
        (whole != inside && whole != 0.0 && inside != 0.0).then_some((whole, inside))
    }
}
