//! Colour spaces, from their standards.

use super::interval::{EPSILON, dot};
use crate::api::*;
use crate::{Dice, Expect};
use std::array::from_fn;

pub type Matrix = [[f64; 3]; 3];
type Primaries = [[f64; 2]; 4];

const D65: [f64; 2] = [0.3127, 0.329];
const REC_709: Primaries = [[0.64, 0.33], [0.3, 0.6], [0.15, 0.06], D65];
const REC_2020: Primaries = [[0.708, 0.292], [0.17, 0.797], [0.131, 0.046], D65];
const P3: Primaries = [[0.68, 0.32], [0.265, 0.69], [0.15, 0.06], D65];
const ADOBE: Primaries = [[0.64, 0.33], [0.21, 0.71], [0.15, 0.06], D65];
const GENERIC: Primaries = [[0.63, 0.34], [0.295, 0.605], [0.155, 0.077], D65];
/// Made up, with another white. Floats hold these exactly.
const CUSTOM: Primaries = [[0.6875, 0.3125], [0.1875, 0.75], [0.125, 0.0625], [0.34375, 0.359375]];

const WHITE_NITS: f64 = 203.0;
const SRGB: Curve = Curve::Power { gamma: 2.4, lift: 0.055, toe: 0.04045, slope: 12.92 };
const CAMERA: Curve = Curve::Power { gamma: 1.0 / 0.45, lift: 0.099, toe: 0.081, slope: 4.5 };

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Curve {
    Linear,
    Power { gamma: f64, lift: f64, toe: f64, slope: f64 },
    Pq,
    Hlg,
}

const fn pure(gamma: f64) -> Curve {
    Curve::Power { gamma, lift: 0.0, toe: 0.0, slope: f64::INFINITY }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Space {
    /// None for grey.
    primaries: Option<Primaries>,
    pub curve: Curve,
    is_extended: bool,
}

pub fn inverse(m: Matrix) -> Matrix {
    let cofactor = |i: usize, j: usize| {
        m[(i + 1) % 3][(j + 1) % 3] * m[(i + 2) % 3][(j + 2) % 3]
            - m[(i + 1) % 3][(j + 2) % 3] * m[(i + 2) % 3][(j + 1) % 3]
    };
    let determinant: f64 = (0..3).map(|j| m[0][j] * cofactor(0, j)).sum();
    from_fn(|i| from_fn(|j| cofactor(j, i) / determinant))
}

fn times(m: Matrix, v: [f64; 3]) -> [f64; 3] {
    m.map(|row| (0..3).map(|j| row[j] * v[j]).sum())
}

fn product(a: Matrix, b: Matrix) -> Matrix {
    from_fn(|i| from_fn(|j| (0..3).map(|k| a[i][k] * b[k][j]).sum()))
}

fn to_xyz(primaries: Primaries) -> Matrix {
    let [red, green, blue, white] = primaries.map(|[x, y]| [x / y, 1.0, (1.0 - x - y) / y]);
    let columns: Matrix = from_fn(|i| [red[i], green[i], blue[i]]);
    let gains = times(inverse(columns), white);
    columns.map(|row| from_fn(|j| row[j] * gains[j]))
}

/// With Bradford's adaptation.
fn to_d50(primaries: Primaries) -> Matrix {
    let cones = [[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]];
    let own = product(cones, to_xyz(primaries));
    let (white, wanted) = (times(own, [1.0; 3]), times(cones, [0.9642, 1.0, 0.8249]));
    product(inverse(cones), from_fn(|i| own[i].map(|weight| weight * wanted[i] / white[i])))
}

/// A curve's two pieces need not meet exactly, so either will do near the joint.
fn pieces(x: f64, joint: f64, below: f64, above: f64) -> Expect {
    let piece = |joint: f64| Expect::from(if x < joint { below } else { above });
    piece(joint * 0.995).or(piece(joint * 1.005))
}

const PQ: [f64; 5] = [0.159_301_757_812_5, 78.84375, 0.835_937_5, 18.851_562_5, 18.6875];
const HLG: [f64; 3] = [0.178_832_77, 0.284_668_92, 0.559_910_73];

impl Curve {
    fn decode(self, x: f64) -> Expect {
        let ([m1, m2, c1, c2, c3], [a, b, c], signal) = (PQ, HLG, x.clamp(0.0, 8.0));
        match self {
            Self::Linear => x.into(),
            Self::Power { gamma, lift, toe, slope } => {
                pieces(x, toe, x / slope, ((x + lift) / (1.0 + lift)).powf(gamma))
            }
            Self::Pq => {
                let root = signal.min(1.0).powf(1.0 / m2);
                Expect::from(((root - c1).max(0.0) / (c2 - c3 * root)).powf(1.0 / m1) * 10_000.0 / WHITE_NITS)
            }
            Self::Hlg if signal <= 0.5 => (signal * signal / 3.0).into(),
            Self::Hlg => ((((signal - c) / a).exp() + b) / 12.0).into(),
        }
    }

    fn encode(self, light: f64) -> Expect {
        let ([m1, m2, c1, c2, c3], [a, b, c]) = (PQ, HLG);
        match self {
            Self::Linear => light.into(),
            Self::Power { gamma, toe: 0.0, .. } => light.max(0.0).powf(1.0 / gamma).into(),
            Self::Power { gamma, lift, toe, slope } => {
                pieces(light, toe / slope, light * slope, (1.0 + lift) * light.powf(1.0 / gamma) - lift)
            }
            Self::Pq => {
                let root = (light * WHITE_NITS / 10_000.0).clamp(0.0, 1.0).powf(m1);
                ((c1 + c2 * root) / (1.0 + c3 * root)).powf(m2).into()
            }
            Self::Hlg if light <= 1.0 / 12.0 => (3.0 * light.max(0.0)).sqrt().into(),
            Self::Hlg => (a * (12.0 * light - b).ln() + c).into(),
        }
    }

    /// The error allowed in its signal. PQ's and HLG's stand in docs/accuracy.md.
    fn error(self) -> f64 {
        match self {
            Self::Pq => 3e-5,
            Self::Hlg => 3e-6,
            _ => EPSILON,
        }
    }
}

fn named_spaces() -> [(CFStringRef, Space); 16] {
    let plain = |primaries: Primaries, curve: Curve| Space { primaries: Some(primaries), curve, is_extended: false };
    let extended = |primaries: Primaries, curve: Curve| Space { is_extended: true, ..plain(primaries, curve) };
    [
        (object!(vimage_kCGColorSpaceSRGB), Space::SRGB),
        (object!(vimage_kCGColorSpaceDisplayP3), Space::DISPLAY_P3),
        (object!(vimage_kCGColorSpaceLinearSRGB), plain(REC_709, Curve::Linear)),
        (object!(vimage_kCGColorSpaceExtendedSRGB), extended(REC_709, SRGB)),
        (object!(vimage_kCGColorSpaceExtendedLinearSRGB), extended(REC_709, Curve::Linear)),
        (object!(vimage_kCGColorSpaceExtendedDisplayP3), extended(P3, SRGB)),
        (object!(vimage_kCGColorSpaceExtendedLinearDisplayP3), extended(P3, Curve::Linear)),
        (object!(vimage_kCGColorSpaceAdobeRGB1998), plain(ADOBE, pure(2.199_218_75))),
        (object!(vimage_kCGColorSpaceGenericRGBLinear), plain(GENERIC, Curve::Linear)),
        (object!(vimage_kCGColorSpaceITUR_709), plain(REC_709, CAMERA)),
        (object!(vimage_kCGColorSpaceITUR_2020), plain(REC_2020, CAMERA)),
        (object!(vimage_kCGColorSpaceExtendedLinearITUR_2020), extended(REC_2020, Curve::Linear)),
        (object!(vimage_kCGColorSpaceITUR_2100_PQ), plain(REC_2020, Curve::Pq)),
        (object!(vimage_kCGColorSpaceITUR_2100_HLG), plain(REC_2020, Curve::Hlg)),
        (object!(vimage_kCGColorSpaceDisplayP3_PQ), plain(P3, Curve::Pq)),
        (object!(vimage_kCGColorSpaceDisplayP3_HLG), plain(P3, Curve::Hlg)),
    ]
}

impl Space {
    pub const SRGB: Self = Self { primaries: Some(REC_709), curve: SRGB, is_extended: false };
    pub const DISPLAY_P3: Self = Self { primaries: Some(P3), ..Self::SRGB };
    pub const GREY: Self = Self { primaries: None, ..Self::SRGB };

    pub fn all() -> Vec<Self> {
        let custom = [(Some(CUSTOM), 1.8), (None, 2.5)];
        let custom = custom.map(|(primaries, gamma)| Self { primaries, curve: pure(gamma), is_extended: false });
        named_spaces().map(|(_, space)| space).into_iter().chain(custom).chain([Self::GREY]).collect()
    }

    /// Often sRGB or its grey, so that many pairs differ only in layout.
    pub fn random(dice: &mut Dice, colours: usize) -> Self {
        let all: Vec<_> = Self::all().into_iter().filter(|space| space.colours() == colours).collect();
        let any = dice.pick(&all);
        dice.pick(&[if colours == 1 { Self::GREY } else { Self::SRGB }, any])
    }

    pub fn colours(self) -> usize {
        if self.primaries.is_some() { 3 } else { 1 }
    }

    /// The caller releases it.
    pub fn create(self) -> CGColorSpaceRef {
        let name = named_spaces().into_iter().find(|&(_, space)| space == self);
        let gamma = if let Curve::Power { gamma, .. } = self.curve { 1.0 / gamma } else { 1.0 };
        let tf = vImageTransferFunction {
            c0: 1.0,
            c1: 1.0,
            c2: 0.0,
            c3: 0.0,
            gamma,
            cutoff: f64::NEG_INFINITY,
            c4: 0.0,
            c5: 0.0,
        };
        let numbers: [f32; 8] = from_fn(|index| CUSTOM[index % 4][index / 4] as f32);
        let error = std::ptr::null_mut();
        // SAFETY: the arrays have the structs' layouts.
        unsafe {
            match (name, self.primaries) {
                (Some((name, _)), _) => vimage_CGColorSpaceCreateWithName(name),
                _ if self == Self::GREY => vimage_CGColorSpaceCreateDeviceGray(),
                (_, Some(_)) => {
                    vImageCreateRGBColorSpaceWithPrimariesAndTransferFunction(numbers.as_ptr().cast(), &tf, 0, 0, error)
                }
                (_, None) => vImageCreateMonochromeColorSpaceWithWhitePointAndTransferFunction(
                    [0.3f32, 0.3].as_ptr().cast(),
                    &tf,
                    0,
                    0,
                    error,
                ),
            }
        }
    }

    pub fn has_colours_of(self, other: Self) -> bool {
        (self.primaries, self.curve) == (other.primaries, other.curve)
    }

    fn through(self, value: Expect, curve: impl Fn(f64) -> Expect) -> Expect {
        let at = |x: f64| if self.is_extended && x < 0.0 { curve(-x) * -1.0 } else { curve(x) };
        let result = at(value.low).or(at(value.high));
        result.widened(3.0 * EPSILON * result.magnitude())
    }

    /// HLG's display, of 1,000 nits, applies a power to the luminance.
    fn hlg_display(self, colours: Vec<Expect>, gamma: f64, gain: f64) -> Vec<Expect> {
        let Some(primaries) = self.primaries.filter(|_| self.curve == Curve::Hlg) else { return colours };
        let luminance = dot(&colours, &to_xyz(primaries)[1], EPSILON);
        let factor = luminance.map(|luminance| gain * luminance.max(1e-12).powf(gamma - 1.0));
        let factor = if luminance.low < 1e-12 { factor.or(0.0.into()) } else { factor };
        colours.into_iter().map(|colour| colour * factor).collect()
    }

    pub fn convert(self, dest: Self, colours: &[Expect]) -> Vec<Expect> {
        if self.has_colours_of(dest) {
            return colours.to_vec();
        }
        let peak = 1000.0 / WHITE_NITS;
        let decoded =
            colours.iter().map(|colour| self.through(colour.widened(self.curve.error()), |x| self.curve.decode(x)));
        let light = self.hlg_display(decoded.collect(), 1.2, peak);
        let light = match (self.primaries, dest.primaries) {
            (None, _) => vec![light[0]; dest.colours()],
            (Some(from), None) => vec![dot(&light, &to_d50(from)[1], EPSILON)],
            (Some(from), Some(to)) if from == to => light,
            (Some(from), Some(to)) => {
                product(inverse(to_d50(to)), to_d50(from)).map(|row| dot(&light, &row, EPSILON)).to_vec()
            }
        };
        let light = dest.hlg_display(light, 1.0 / 1.2, peak.powf(-1.0 / 1.2));
        light
            .into_iter()
            .map(|light| dest.through(light, |x| dest.curve.encode(x)).widened(dest.curve.error()))
            .collect()
    }
}
