//! The `cicp` tag, which names primaries and a curve by the code points of ITU-T H.273.

use crate::converter::colour::curve::Power;
use crate::converter::colour::matrix::Matrix;
use crate::converter::colour::space::*;

const ILLUMINANT_C: [f64; 2] = [0.310, 0.316];
const PRIMARIES: [(u8, Primaries); 11] = [
    (1, BT_709),
    (4, [[0.67, 0.33], [0.21, 0.71], [0.14, 0.08], ILLUMINANT_C]),
    (5, EBU_3213),
    (6, SMPTE_C),
    (7, SMPTE_C),
    (8, [[0.681, 0.319], [0.243, 0.692], [0.145, 0.049], ILLUMINANT_C]),
    (9, BT_2020),
    (10, [[1.0, 0.0], [0.0, 1.0], [0.0, 0.0], [1.0 / 3.0; 2]]),
    (11, [P3[0], P3[1], P3[2], [0.314, 0.351]]),
    (12, P3),
    (22, GENERIC),
];
const UNSPECIFIED: u8 = 2;

/// What a tag says, of what this library knows.
#[derive(Default)]
pub struct Cicp {
    pub primaries: Option<Primaries>,
    pub curve: Option<Formula>,
    /// Whether black and white are at video's levels.
    pub is_narrow: bool,
}

impl Cicp {
    pub fn new([primaries, transfer, matrix, is_full_range]: [u8; 4]) -> Self {
        let power = |power: Power| Some(Formula::Power(power));
        let curve = match transfer {
            1 | 6 | 11 | 12 | 14 | 15 => power(Power::BT_709),
            4 => power(Power::pure(2.2)),
            5 => power(Power::pure(2.8)),
            7 => power(Power::SMPTE_240M),
            8 => power(Power::LINEAR),
            13 => power(Power::SRGB),
            16 => Some(Formula::Pq),
            17 => power(Power { base: [(52.37f64 / 48.0).powf(1.0 / 2.6), 0.0], ..Power::pure(2.6) }),
            18 => Some(Formula::Hlg),
            _ => None,
        };
        Self {
            primaries: PRIMARIES.iter().find(|(code, _)| *code == primaries).map(|&(_, points)| points),
            curve,
            // With a matrix, the range is that of the YpCbCr which the profile's RGB was decoded from.
            is_narrow: curve.is_some() && matrix == 0 && is_full_range == 0,
        }
    }
}

/// The code point of the primaries that have this matrix to XYZ.
pub fn primaries_code(unadapted: &Matrix) -> u8 {
    let matches = |points: Primaries| Matrix::of_primaries(points).is_some_and(|own| own.is_near(unadapted, 1e-6));
    PRIMARIES.iter().find(|(_, points)| matches(*points)).map_or(UNSPECIFIED, |&(code, _)| code)
}
