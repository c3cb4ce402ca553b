//! The matrices of perspective warps.

use super::require_finite;
use crate::engine::error::{Fault, Result};
use std::array::from_fn;

/// Three corners are on a line if their triangle is less than this part of the square on their quadrilateral's extent.
const LEAST_AREA: f64 = 1e-7;

/// It multiplies the column (x, y, 1).
#[derive(Clone, Copy)]
pub struct Homography(pub [[f64; 3]; 3]);

fn cross(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    from_fn(|axis| a[(axis + 1) % 3] * b[(axis + 2) % 3] - a[(axis + 2) % 3] * b[(axis + 1) % 3])
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

impl Homography {
    /// From the fields of Apple's structure, in order.
    pub fn from_fields([a, b, c, d, tx, ty, vx, vy, v]: [f32; 9]) -> Self {
        Self([[a, c, tx], [b, d, ty], [vx, vy, v]].map(|row| row.map(f64::from)))
    }

    fn to_fields(self) -> [f32; 9] {
        let [[a, c, tx], [b, d, ty], [vx, vy, v]] = self.0;
        [a, b, c, d, tx, ty, vx, vy, v].map(|field| field as f32)
    }

    pub(super) fn apply(&self, [x, y]: [f64; 2]) -> [f64; 3] {
        self.0.map(|row| dot(row, [x, y, 1.0]))
    }

    pub(super) fn scaled(self, factor: f64) -> Self {
        Self(self.0.map(|row| row.map(|entry| entry * factor)))
    }

    fn transposed(self) -> Self {
        Self(from_fn(|row| self.0.map(|column| column[row])))
    }

    /// None if it is singular.
    pub(super) fn inverse(self) -> Option<Self> {
        let cofactors: [[f64; 3]; 3] = from_fn(|row| cross(self.0[(row + 1) % 3], self.0[(row + 2) % 3]));
        let determinant = dot(self.0[0], cofactors[0]);
        determinant.is_normal().then(|| Self(cofactors.map(|row| row.map(|entry| entry / determinant))).transposed())
    }

    /// The one that takes the three axes and their sum to a quadrilateral's corners.
    fn onto(name: &'static str, corners: [[f32; 2]; 4]) -> Result<Self> {
        let corners = corners.map(|corner| corner.map(f64::from));
        require_finite(name, corners.as_flattened())?;
        let near = corners.map(|[x, y]| [x - corners[0][0], y - corners[0][1], 1.0]);
        let extent = near.iter().map(|corner| corner[0].hypot(corner[1])).fold(0.0, f64::max);
        // Each is twice the signed area of the triangle that leaves one corner out.
        let areas = [[3, 1, 2], [0, 3, 2], [0, 1, 3], [0, 1, 2]].map(|[a, b, c]| dot(near[a], cross(near[b], near[c])));
        for area in areas {
            Fault::Parameter.unless(
                area.abs() > LEAST_AREA * extent * extent,
                name,
                area as f32,
                "no three points may be on one line",
            )?;
        }
        Ok(Self(from_fn(|corner| {
            [corners[corner][0], corners[corner][1], 1.0].map(|entry| entry * areas[corner] / areas[3])
        }))
        .transposed())
    }
}

/// The fields of the matrix that takes four points to four others, and has them in front of its horizon.
/// The last is 1 or −1, unless the origin is on the horizon.
pub fn between(sources: [[f32; 2]; 4], dests: [[f32; 2]; 4]) -> Result<[f32; 9]> {
    let out_of_range = || Fault::Parameter.error("destPoints", dests[0][0], "the matrix must fit in floats");
    let (from, to) = (Homography::onto("srcPoints", sources)?, Homography::onto("destPoints", dests)?);
    let columns = from.inverse().ok_or_else(out_of_range)?.transposed().0;
    // The fourth point has w = 1 on both sides, and so is in front.
    let matrix = Homography(to.0.map(|row| columns.map(|column| dot(row, column))));
    let last = matrix.0[2][2].abs();
    let fields = matrix.scaled(if last > 1e-9 { last.recip() } else { 1.0 }).to_fields();
    fields.iter().all(|field| field.is_finite()).then_some(fields).ok_or_else(out_of_range)
}
