//! CIE L*a*b*, with each channel scaled to 0…1.

use super::curve::{Curve, Power};
use super::matrix::{D50, Matrix};
use super::space::Step;

#[derive(Clone, Copy, PartialEq)]
pub struct Lab {
    /// In XYZ, with a Y of 1.
    pub white: [f64; 3],
    /// What 0 and 1 stand for in L*, a* and b*.
    pub ranges: [[f64; 2]; 3],
}

impl Lab {
    /// As version 4 of ICC encodes it.
    pub const ICC: Self = Self { white: D50, ranges: [[0.0, 100.0], [-128.0, 127.0], [-128.0, 127.0]] };
    /// The 16-bit tables of version 2 have at 65280 what version 4 has at 65535.
    pub const VERSION_2_SCALE: f64 = 65535.0 / 65280.0;

    /// With its ranges longer by `scale`.
    pub fn stretched(self, scale: f64) -> Self {
        Self { ranges: self.ranges.map(|[least, greatest]| [least, least + (greatest - least) * scale]), ..self }
    }

    /// The steps to XYZ with a white of D50, or from that. None if the white or a range is of no use.
    pub fn steps(self, is_to_xyz: bool) -> Option<[Step; 3]> {
        let [lightness, a, b] = self.ranges.map(|[least, _]| least);
        let to_lab =
            Matrix::diagonal(self.ranges.map(|[least, greatest]| greatest - least)).plus([lightness + 16.0, a, b]);
        let to_roots =
            to_lab.then(Matrix::of_columns([[1.0 / 116.0; 3], [1.0 / 500.0, 0.0, 0.0], [0.0, 0.0, -1.0 / 200.0]]));
        let scaled = Matrix::diagonal(self.white);
        let to_xyz = if self.white == D50 { scaled } else { scaled.then(Matrix::adapting(self.white)) };
        let cube = Step::Curve {
            channels: 0..3,
            curve: Curve::Power(Power::CUBE),
            is_inverse: !is_to_xyz,
            is_mirrored: false,
        };
        let [first, last] = if is_to_xyz { [to_roots, to_xyz] } else { [to_xyz.inverse()?, to_roots.inverse()?] };
        Some([Step::Matrix(first), cube, Step::Matrix(last)])
    }
}
