//! Colour matrices, in doubles.

/// Each row is the weights of three channels, and then a constant.
#[derive(Clone, Copy, PartialEq)]
pub struct Matrix(pub [[f64; 4]; 3]);

/// The white of ICC's connection space, in XYZ.
pub const D50: [f64; 3] = [0.9642, 1.0, 0.8249];
const BRADFORD: Matrix =
    Matrix::of_rows([[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]]);

/// An array of `$body` for `$index` from 0 to 2, also in a constant.
macro_rules! three {
    ($index:ident => $body:expr) => {
        [
            {
                let $index = 0;
                $body
            },
            {
                let $index = 1;
                $body
            },
            {
                let $index = 2;
                $body
            },
        ]
    };
}

impl Matrix {
    pub const fn of_rows(rows: [[f64; 3]; 3]) -> Self {
        Self(three!(i => [rows[i][0], rows[i][1], rows[i][2], 0.0]))
    }

    pub const fn of_columns(columns: [[f64; 3]; 3]) -> Self {
        Self::of_rows(three!(i => three!(j => columns[j][i])))
    }

    pub const fn diagonal([a, b, c]: [f64; 3]) -> Self {
        Self::of_rows([[a, 0.0, 0.0], [0.0, b, 0.0], [0.0, 0.0, c]])
    }

    pub const fn apply(&self, [a, b, c]: [f64; 3]) -> [f64; 3] {
        three!(i => self.0[i][0] * a + self.0[i][1] * b + self.0[i][2] * c + self.0[i][3])
    }

    pub const fn then(self, next: Self) -> Self {
        let (a, b) = (next.0, self.0);
        let linear = Self::of_rows(three!(i => three!(j => a[i][0] * b[0][j] + a[i][1] * b[1][j] + a[i][2] * b[2][j])));
        linear.plus(next.apply(three!(i => b[i][3])))
    }

    pub const fn plus(self, constants: [f64; 3]) -> Self {
        Self(three!(i => [self.0[i][0], self.0[i][1], self.0[i][2], self.0[i][3] + constants[i]]))
    }

    /// None if it is singular, or nearly so.
    pub const fn inverse(self) -> Option<Self> {
        let m = self.0;
        let cofactors = three!(i => three!(j => {
            m[(i + 1) % 3][(j + 1) % 3] * m[(i + 2) % 3][(j + 2) % 3] - m[(i + 1) % 3][(j + 2) % 3] * m[(i + 2) % 3][(j + 1) % 3]
        }));
        let determinant = m[0][0] * cofactors[0][0] + m[0][1] * cofactors[0][1] + m[0][2] * cofactors[0][2];
        let sizes = three!(i => m[i][0].abs() + m[i][1].abs() + m[i][2].abs());
        if !determinant.is_normal() || determinant.abs() < 1e-7 * sizes[0] * sizes[1] * sizes[2] {
            return None;
        }
        let linear = Self::of_columns(three!(i => three!(j => cofactors[i][j] / determinant)));
        Some(linear.plus(linear.apply(three!(i => -m[i][3]))))
    }

    /// From linear RGB to XYZ, given x and y of red, green, blue and white.
    pub const fn of_primaries(points: [[f64; 2]; 4]) -> Option<Self> {
        let colours = Self::of_columns(three!(i => [points[i][0], points[i][1], 1.0 - points[i][0] - points[i][1]]));
        let Some(inverse) = colours.inverse() else { return None };
        let [x, y] = points[3];
        let to_xyz = Self::diagonal(inverse.apply([x / y, 1.0, (1.0 - x - y) / y])).then(colours);
        if to_xyz.inverse().is_some() { Some(to_xyz) } else { None }
    }

    /// What takes this white, in XYZ, to D50.
    pub const fn adapting(white: [f64; 3]) -> Self {
        let (from, to) = (BRADFORD.apply(white), BRADFORD.apply(D50));
        BRADFORD.then(Self::diagonal(three!(i => to[i] / from[i]))).then(BRADFORD.inverse().expect("it has one"))
    }

    /// Whether each entry is within `tolerance` of the other's.
    pub fn is_near(&self, other: &Self, tolerance: f64) -> bool {
        self.0.as_flattened().iter().zip(other.0.as_flattened()).all(|(a, b)| (a - b).abs() <= tolerance)
    }

    /// With rows that add up to 1, if they nearly do. The colorants of a profile add up to white only roughly.
    pub fn keeping_greys(self) -> Option<Self> {
        let sums = self.apply([1.0; 3]);
        let is_near = self.apply([0.0; 3]) == [0.0; 3] && sums.iter().all(|sum| (sum - 1.0).abs() < 0.002);
        is_near.then(|| self.then(Self::diagonal(sums.map(f64::recip))))
    }
}
