//! Piecewise gamma, polynomial and rational curves.

use super::{Buf, Entry, Scalar, entry};
use crate::expect::ulp;
use crate::*;

pub fn entries() -> Vec<Entry> {
    vec![
        entry!(any_gamma, vImagePiecewiseGamma_Planar8, U8, U8, false),
        entry!(any_gamma, vImagePiecewiseGamma_Planar8toPlanar16Q12, U8, Q12, false),
        entry!(any_gamma, vImagePiecewiseGamma_Planar8toPlanarF, U8, F32, false),
        entry!(any_gamma, vImagePiecewiseGamma_Planar16Q12, Q12, Q12, false),
        entry!(any_gamma, vImagePiecewiseGamma_Planar16Q12toPlanar8, Q12, U8, false),
        entry!(any_gamma, vImagePiecewiseGamma_PlanarF, F32, F32, false),
        entry!(any_gamma, vImagePiecewiseGamma_PlanarFtoPlanar8, F32, U8, false),
        entry!(any_gamma, vImageSymmetricPiecewiseGamma_Planar16Q12, Q12, Q12, true),
        entry!(any_gamma, vImageSymmetricPiecewiseGamma_PlanarF, F32, F32, true),
        entry!(any_polynomial, vImagePiecewisePolynomial_PlanarF, F32, F32, false),
        entry!(any_polynomial, vImagePiecewisePolynomial_Planar8toPlanarF, U8, F32, false),
        entry!(any_polynomial, vImagePiecewisePolynomial_PlanarFtoPlanar8, F32, U8, false),
        entry!(any_polynomial, vImageSymmetricPiecewisePolynomial_PlanarF, F32, F32, true),
        Entry { name: "vImagePiecewiseRational_PlanarF", make: Box::new(any_rational) },
    ]
}

pub const GAMMAS: [f32; 14] = [2.4, 1.0 / 2.4, 0.45, 0.1593, 78.84, 2.0, 1.0, 0.0, -1.7, 2.2, 2.8, 3.0, -2.0, 0.5];

#[derive(Clone, Copy, Debug)]
pub struct Gamma {
    pub exponential: [f32; 3],
    pub gamma: f32,
    pub linear: [f32; 2],
    /// On the scale where white is 1.
    pub boundary: f32,
}

impl Gamma {
    pub const SRGB_DECODE: Self = Self {
        exponential: [1.0 / 1.055, 0.055 / 1.055, 0.0],
        gamma: 2.4,
        linear: [1.0 / 12.92, 0.0],
        boundary: 0.04045,
    };
    /// 1.055·x^(1/2.4) is (1.055^2.4·x)^(1/2.4).
    pub const SRGB_ENCODE: Self =
        Self { exponential: [1.137_119, 0.0, -0.055], gamma: 1.0 / 2.4, linear: [12.92, 0.0], boundary: 0.003_130_8 };

    /// x^gamma for every x, with zeros keeping their sign.
    pub const fn power(gamma: f32) -> Self {
        Self { exponential: [1.0, -0.0, -0.0], gamma, linear: [0.0, 0.0], boundary: f32::NEG_INFINITY }
    }

    /// The curve at `x`, whose multiply-adds may be fused or not.
    pub fn at(&self, x: f32, below_boundary: bool) -> Expect {
        let both = |scale: f32, bias: f32| [x * scale + bias, x.mul_add(scale, bias)].map(f64::from);
        let [a, b] = if below_boundary {
            both(self.linear[0], self.linear[1]).map(Expect::exactly)
        } else {
            both(self.exponential[0], self.exponential[1]).map(|base| {
                let power = base.powf(self.gamma.into());
                let exact = base == 0.0 || base == 1.0 || self.gamma == 1.0 || self.gamma == 0.0;
                let power = Expect::around(power, if exact { 0.0 } else { 3.0 * ulp(power) });
                power.or(power.to_f32()).map(|power| power + f64::from(self.exponential[2]))
            })
        };
        a.or(b).to_f32()
    }
}

type GammaFn<B> = unsafe extern "C" fn(Buf, Buf, *const f32, f32, *const f32, B, u32) -> isize;

pub fn gamma<B: Scalar>(curve: Gamma, function: GammaFn<B>, from: Sample, to: Sample, symmetric: bool) -> Case {
    let boundary = f64::from(curve.boundary) * from.one();
    let boundary = B::from_f64(if from == F32 { boundary } else { boundary.round() });
    let call = move |a: &Args<'_>| unsafe {
        function(a.src(0), a.dest(0), a.ptr(&curve.exponential), curve.gamma, a.ptr(&curve.linear), boundary, a.flags)
    };
    let case = Case::pointwise(&[from.into()], &[to.into()], call, move |pixel| {
        let (stored, sign) = if symmetric { (pixel[0].abs(), 1f64.copysign(pixel[0])) } else { (pixel[0], 1.0) };
        let result = curve.at((stored / from.one()) as f32, stored < boundary.into());
        vec![result.map(|result| result * sign * to.one()).to_f32().stored_as(to)]
    });
    Case { name: format!("{curve:?}"), ..case.mismatch().any_floats() }
}

fn any_gamma<B: Scalar>(dice: &mut Dice, function: GammaFn<B>, from: Sample, to: Sample, symmetric: bool) -> Case {
    let exponent = [dice.pick(&GAMMAS), dice.float(-3.0..=6.0)];
    let random = Gamma {
        exponential: [dice.float(-0.5..=2.0), dice.float(-0.2..=0.5), dice.float(-0.3..=0.3)],
        gamma: dice.pick(&exponent),
        linear: [dice.float(-2.0..=4.0), dice.float(-0.5..=0.5)],
        boundary: dice.float(-0.2..=0.8),
    };
    let curves = [Gamma::SRGB_DECODE, Gamma::SRGB_ENCODE, Gamma::power(random.gamma), random, random];
    gamma(dice.pick(&curves), function, from, to, symmetric)
}

#[derive(Clone)]
pub struct Polynomials {
    pub coefficients: Vec<Vec<f32>>,
    pub boundaries: Vec<f32>,
}

impl Polynomials {
    pub fn random(dice: &mut Dice, order: usize, log2segments: u32, scale: f32) -> Self {
        let count = 1 << log2segments;
        let mut boundaries = dice.floats(count + 1, -0.2..=1.0);
        // Boundaries that samples hit exactly, and a repeated one.
        boundaries[0] = dice.pick(&[0.0, -0.5]);
        boundaries[count] = dice.pick(&[1.0, boundaries[count / 2]]);
        boundaries.sort_by(f32::total_cmp);
        Self { coefficients: (0..count).map(|_| dice.floats(order + 1, -scale..=scale)).collect(), boundaries }
    }

    fn order(&self) -> u32 {
        self.coefficients[0].len() as u32 - 1
    }

    fn log2segments(&self) -> u32 {
        self.coefficients.len().ilog2()
    }

    /// The first and the last list are offered to the harness as required pointers.
    fn pointers(&self, args: &Args<'_>) -> Vec<*const f32> {
        let mut pointers: Vec<_> = self.coefficients.iter().map(|list| list.as_ptr()).collect();
        let last = pointers.len() - 1;
        for index in (0..=last).step_by(last.max(1)) {
            pointers[index] = args.ptr(&self.coefficients[index]);
        }
        pointers
    }

    /// The value, with the classical bound on the error of Horner's rule in floats.
    fn at(&self, x: f64) -> Expect {
        if x.is_nan() {
            return Expect::exactly(x);
        }
        let count = self.coefficients.len();
        let x = x.clamp(self.boundaries[0].into(), self.boundaries[count].into());
        let segment = self.boundaries[1..count].partition_point(|&boundary| f64::from(boundary) <= x);
        let terms = self.coefficients[segment].iter().zip(0..).map(|(&c, power)| f64::from(c) * x.powi(power));
        let magnitude: f64 = terms.clone().map(f64::abs).sum();
        Expect::around(terms.sum(), f64::from(self.order()) * (magnitude * f64::from(f32::EPSILON) + 1e-44))
    }
}

type PolynomialFn = unsafe extern "C" fn(Buf, Buf, *mut *const f32, *const f32, u32, u32, u32) -> isize;

pub fn polynomial(curve: Polynomials, function: PolynomialFn, from: Sample, to: Sample, symmetric: bool) -> Case {
    let called = curve.clone();
    let call = move |a: &Args<'_>| unsafe {
        let pointers = called.pointers(a);
        let (lists, boundaries) = (a.ptr(&pointers).cast_mut(), a.ptr(&called.boundaries));
        function(a.src(0), a.dest(0), lists, boundaries, called.order(), called.log2segments(), a.flags)
    };
    let case = Case::pointwise(&[from.into()], &[to.into()], call, move |pixel| {
        let x = f64::from((pixel[0] / from.one()) as f32);
        let result = if symmetric { curve.at(x.abs()).map(|y| y * 1f64.copysign(x)) } else { curve.at(x) }.to_f32();
        vec![if to == U8 { result.map(f64::trunc).stored_as(U8) } else { result }]
    });
    case.any_floats()
}

fn any_polynomial(dice: &mut Dice, function: PolynomialFn, from: Sample, to: Sample, symmetric: bool) -> Case {
    let (order, log2segments) = (dice.pick(&[5, 0, 1, 2, 3, 9]), dice.pick(&[2, 0, 1, 3, 4, 5, 6, 7]));
    polynomial(Polynomials::random(dice, order, log2segments, to.one() as f32), function, from, to, symmetric)
}

fn any_rational(dice: &mut Dice) -> Case {
    let (log2segments, orders) = (dice.pick(&[2, 0, 1, 5, 7]), [dice.pick(&[3, 0, 1, 6]), dice.pick(&[2, 0, 4])]);
    let top = Polynomials::random(dice, orders[0], log2segments, 1.0);
    let bottom =
        Polynomials { boundaries: top.boundaries.clone(), ..Polynomials::random(dice, orders[1], log2segments, 1.0) };
    let called = (top.clone(), bottom.clone());
    let call = move |a: &Args<'_>| unsafe {
        let (top, bottom) = &called;
        let lists = [top.pointers(a), bottom.pointers(a)];
        let [tops, bottoms] = [0, 1].map(|index| a.ptr(&lists[index]).cast_mut());
        let (boundaries, log2segments) = (a.ptr(&top.boundaries), top.log2segments());
        let function = crate::api::vImagePiecewiseRational_PlanarF;
        function(a.src(0), a.dest(0), tops, bottoms, boundaries, top.order(), bottom.order(), log2segments, a.flags)
    };
    let case = Case::pointwise(&[F32.into()], &[F32.into()], call, move |pixel| {
        let (top, bottom) = (top.at(pixel[0]), bottom.at(pixel[0]));
        let quotient = top.map(|top| top / bottom.low).or(top.map(|top| top / bottom.high));
        vec![if bottom.allows(0.0) { Expect::ANYTHING } else { quotient.to_f32() }]
    });
    case.any_floats()
}
