//! Affine warps, as two passes that each scale and shear along one axis of the source.
//!
//! The second pass takes the steepest entry of the matrix as its step, which decides the axes of the source
//! and the destination that it runs along. Neither pass then slants by more than its step, so the first
//! loses nothing that the second needs, and the filters lie along the directions that shrink.

use super::pass::Pass;
use super::phases::Phases;
use super::placement::{Mapping, Snap};
use super::tiles::{Lines, Passes};
use super::{Images, require_finite};
use crate::engine::error::Result;
use crate::families::geometry::lanczos::Filter;
use std::f64::consts::SQRT_2;
use std::ops::RangeInclusive;

/// A filter is widened by at most 16 times its line's length, within these bounds. The source is a dot long before.
const WIDEST: RangeInclusive<usize> = 1 << 12..=1 << 19;
/// The canvas may have this multiple of the images' pixels, and a fixed number more.
const LARGEST_CANVAS: (f64, f64) = (8.0, (1 << 20) as f64);

/// Where a destination pixel is in the source. Axis 0 runs right and axis 1 down, with centres at whole numbers.
struct Inverse {
    /// By the source's axis, and then the destination's.
    steps: [[f64; 2]; 2],
    origin: [f64; 2],
}

impl Inverse {
    fn new([a, b, c, d, tx, ty]: [f64; 6], source_height: usize, dest_height: usize) -> Self {
        let determinant = a * d - b * c;
        let (x, y) = (0.5 - tx, dest_height as f64 - 0.5 - ty);
        Self {
            steps: [[d, c], [b, a]].map(|row| row.map(|entry| entry / determinant)),
            origin: [(d * x - c * y) / determinant - 0.5, source_height as f64 - 0.5 - (a * y - b * x) / determinant],
        }
    }

    /// The axis of the source that the second pass runs along, and that of the destination.
    fn second_axes(&self, source: [usize; 2], dest: [usize; 2]) -> (usize, usize) {
        let steepness = |(from, to): (usize, usize)| self.steps[from][to].abs();
        let [source, dest] = [source, dest].map(|size| size.map(|side| side as f64));
        let largest = LARGEST_CANVAS.0 * (source[0] * source[1] + dest[0] * dest[1]) + LARGEST_CANVAS.1;
        // A strip that is stretched along one axis and squeezed along the other must be squeezed first. Of two
        // opposite entries, one always has a small canvas.
        let affordable =
            [(0, 1), (1, 0), (0, 0), (1, 1)].into_iter().filter(|&(from, to)| source[from] * dest[1 - to] <= largest);
        affordable.max_by(|&a, &b| steepness(a).total_cmp(&steepness(b))).unwrap_or((1, 1))
    }

    /// The source pixels that each pass's filter averages over, if over 1.
    ///
    /// A turn lengthens the first step and shortens the second, though nothing shrinks. Detail too fine for the
    /// first step survives, because the second pass never mixes the first one's results along that axis. So the
    /// first filter is only as wide as its axis really shrinks, and the second makes up the area.
    fn filter_widths(&self, from: usize, [first, second]: [Mapping; 2]) -> [f64; 2] {
        let [a, b] = self.steps[1 - from];
        let excess = (first.step.abs() / a.hypot(b)).clamp(1.0, SQRT_2);
        [first.step.abs() / excess, second.step.abs() * excess]
    }

    fn passes(&self, (from, to): (usize, usize)) -> [Mapping; 2] {
        let (along, across, snap) = (self.steps[from], self.steps[1 - from], Snap::Nearest);
        let slope = across[to] / along[to];
        [
            Mapping {
                origin: self.origin[1 - from] - slope * self.origin[from],
                step: across[1 - to] - slope * along[1 - to],
                slope,
                snap,
            },
            Mapping { origin: self.origin[from], step: along[to], slope: along[1 - to], snap },
        ]
    }
}

/// `matrix` is a, b, c, d, tx and ty, from the source to the destination, with y pointing up.
pub fn affine_warp(images: Images<'_>, matrix: [f64; 6], filter: Filter) -> Result {
    require_finite("transform", &matrix)?;
    let Images { dest, format, edges, tiling, .. } = images;
    images.run(|source| {
        let (source_size, dest_size) = (<[usize; 2]>::from(source.dimensions()), <[usize; 2]>::from(dest.dimensions()));
        let inverse = Inverse::new(matrix, source.height(), dest.height());
        let (from, to) = inverse.second_axes(source_size, dest_size);
        let [first, second] = inverse.passes((from, to));
        if ![first, second]
            .iter()
            .all(|pass| pass.step.is_normal() && pass.origin.is_finite() && pass.slope.is_finite())
        {
            return images.fill_with_background();
        }
        let widths = inverse.filter_widths(from, [first, second]);
        let pass = |mapping: Mapping, width: f64, lengths: (usize, usize)| {
            let widest = lengths.0.saturating_mul(16).clamp(*WIDEST.start(), *WIDEST.end()) as f64;
            Pass::new(&Phases::lanczos(filter, width.clamp(1.0, widest).recip())?, mapping, lengths, format, edges)
        };
        Passes {
            source: Lines::of(source, from == 0),
            before: Some(pass(first, widths[0], (source_size[1 - from], dest_size[1 - to]))?),
            down: pass(second, widths[1], (source_size[from], dest_size[to]))?,
            after: None,
            dest,
            dest_transposed: to == 0,
        }
        .run(tiling)
    })
}
