//! Matrix multiplication.

use super::{Buf, Entry, Scalar, entry};
use crate::*;
use std::ptr::null;

pub fn entries() -> Vec<Entry> {
    vec![
        entry!(integer_planes, vImageMatrixMultiply_Planar8, U8),
        entry!(integer_planes, vImageMatrixMultiply_Planar16S, I16),
        entry!(float_planes, vImageMatrixMultiply_PlanarF),
        entry!(integer_pixels, vImageMatrixMultiply_ARGB8888),
        entry!(float_pixels, vImageMatrixMultiply_ARGBFFFF),
        entry!(integer_to_plane, vImageMatrixMultiply_ARGB8888ToPlanar8),
        entry!(float_to_plane, vImageMatrixMultiply_ARGBFFFFToPlanarF),
    ]
}

#[derive(Clone)]
pub struct Matrix<W, P> {
    pub weights: Vec<W>,
    pub pre_bias: Option<Vec<W>>,
    pub post_bias: Option<Vec<P>>,
    pub divisor: i32,
}

fn or_null<T>(values: &Option<Vec<T>>) -> *const T {
    values.as_ref().map_or(null(), Vec::as_ptr)
}

impl<W: Scalar, P: Copy + Into<f64>> Matrix<W, P> {
    /// For each destination channel, the terms of its sum.
    fn terms<'a>(&'a self, pixel: &'a [f64], default_bias: f64) -> impl Iterator<Item = Vec<f64>> + 'a {
        let columns = self.weights.len() / pixel.len();
        (0..columns).map(move |column| {
            let biased = |row: usize| pixel[row] + self.pre_bias.as_ref().map_or(0.0, |bias| bias[row].into());
            let products = (0..pixel.len()).map(|row| biased(row) * self.weights[row * columns + column].into());
            products.chain([self.post_bias.as_ref().map_or(default_bias, |bias| bias[column].into())]).collect()
        })
    }
}

impl Matrix<i16, i32> {
    fn random(dice: &mut Dice, rows: usize, columns: usize) -> Self {
        let any = dice.rng.i32(2..=1 << 20) >> dice.rng.u32(..19);
        let divisor = dice.pick(&[256, 1, 0, 3, 1000, 8191, -7, any, any, i32::MAX, i32::MIN]);
        let reach = (i64::from(divisor).abs() / rows as i64).clamp(2, 32767) as i16;
        let weights = (0..rows * columns).map(|_| dice.rng.i16(-reach / 2..=reach)).collect();
        let pre_bias = (0..rows).map(|_| dice.rng.i16(-128..=64)).collect();
        let post_bias = (0..columns).map(|_| dice.rng.i32(..) >> dice.rng.u32(..28)).collect();
        Self {
            weights,
            divisor,
            pre_bias: dice.pick(&[None, Some(pre_bias)]),
            post_bias: dice.pick(&[None, None, Some(post_bias)]),
        }
    }

    fn reference(&self, sample: Sample) -> impl Fn(&[f64]) -> Vec<Expect> + use<> {
        let (matrix, divisor) = (self.clone(), if self.divisor == 0 { 1.0 } else { f64::from(self.divisor) });
        move |pixel| {
            let sums =
                matrix.terms(pixel, (matrix.divisor / 2).into()).map(|terms| terms.iter().sum::<f64>() as i64 as i32);
            super::exactly(sums.map(|sum| sample.saturate((f64::from(sum) / divisor).floor())))
        }
    }
}

impl Matrix<f32, f32> {
    fn random(dice: &mut Dice, rows: usize, columns: usize) -> Self {
        let (pre_bias, post_bias) = (dice.floats(rows, -1.0..=1.0), dice.floats(columns, -1.0..=1.0));
        let weights = dice.floats(rows * columns, -2.0..=2.0);
        Self {
            weights,
            divisor: 1,
            pre_bias: dice.pick(&[None, Some(pre_bias)]),
            post_bias: dice.pick(&[None, Some(post_bias)]),
        }
    }

    fn reference(&self) -> impl Fn(&[f64]) -> Vec<Expect> + use<> {
        let matrix = self.clone();
        move |pixel| matrix.terms(pixel, 0.0).map(|terms| Expect::float_sum(&terms)).collect()
    }
}

fn plane_counts(dice: &mut Dice) -> (usize, usize) {
    (dice.pick(&[3, 1, 2, 4, 5, 9]), dice.pick(&[3, 1, 2, 4, 7]))
}

type PlanesFn =
    unsafe extern "C" fn(*mut Buf, *mut Buf, u32, u32, *const i16, i32, *const i16, *const i32, u32) -> isize;

pub fn planes(m: Matrix<i16, i32>, function: PlanesFn, sample: Sample, rows: usize) -> Case {
    let (columns, reference) = (m.weights.len() / rows, m.reference(sample));
    let call = move |a: &Args<'_>| unsafe {
        let (sources, dests) = (a.list(a.sources), a.list(a.dests));
        let (sources, dests, weights) = (a.ptr(&sources).cast_mut(), a.ptr(&dests).cast_mut(), a.ptr(&m.weights));
        function(
            sources,
            dests,
            rows as u32,
            columns as u32,
            weights,
            m.divisor,
            or_null(&m.pre_bias),
            or_null(&m.post_bias),
            a.flags,
        )
    };
    Case::pointwise(&vec![sample.into(); rows], &vec![sample.into(); columns], call, reference)
}

fn integer_planes(dice: &mut Dice, function: PlanesFn, sample: Sample) -> Case {
    let (rows, columns) = plane_counts(dice);
    planes(Matrix::<i16, i32>::random(dice, rows, columns), function, sample, rows)
}

fn float_planes(
    dice: &mut Dice,
    function: unsafe extern "C" fn(*mut Buf, *mut Buf, u32, u32, *const f32, *const f32, *const f32, u32) -> isize,
) -> Case {
    let (rows, columns) = plane_counts(dice);
    let m = Matrix::<f32, f32>::random(dice, rows, columns);
    let reference = m.reference();
    let call = move |a: &Args<'_>| unsafe {
        let (sources, dests) = (a.list(a.sources), a.list(a.dests));
        let (sources, dests, weights) = (a.ptr(&sources).cast_mut(), a.ptr(&dests).cast_mut(), a.ptr(&m.weights));
        function(
            sources,
            dests,
            rows as u32,
            columns as u32,
            weights,
            or_null(&m.pre_bias),
            or_null(&m.post_bias),
            a.flags,
        )
    };
    Case::pointwise(&vec![F32.into(); rows], &vec![F32.into(); columns], call, reference)
}

fn integer_pixels(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, *const i16, i32, *const i16, *const i32, u32) -> isize,
) -> Case {
    let m = Matrix::<i16, i32>::random(dice, 4, 4);
    let reference = m.reference(U8);
    super::pointwise!(f(a.src(0), a.dest(0), a.ptr(&m.weights), m.divisor, or_null(&m.pre_bias), or_null(&m.post_bias)), |a| [U8.times(4)] => [U8.times(4)], reference)
}

fn float_pixels(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, *const f32, *const f32, *const f32, u32) -> isize,
) -> Case {
    let m = Matrix::<f32, f32>::random(dice, 4, 4);
    let reference = m.reference();
    super::pointwise!(f(a.src(0), a.dest(0), a.ptr(&m.weights), or_null(&m.pre_bias), or_null(&m.post_bias)), |a| [F32.times(4)] => [F32.times(4)], reference)
}

fn integer_to_plane(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, *const i16, i32, *const i16, i32, u32) -> isize,
) -> Case {
    let mut m = Matrix::<i16, i32>::random(dice, 4, 1);
    let bias = m.post_bias.get_or_insert(vec![m.divisor / 2])[0];
    let reference = m.reference(U8);
    super::pointwise!(f(a.src(0), a.dest(0), a.ptr(&m.weights), m.divisor, or_null(&m.pre_bias), bias), |a| [U8.times(4)] => [U8], reference)
}

fn float_to_plane(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, *const f32, *const f32, f32, u32) -> isize,
) -> Case {
    let mut m = Matrix::<f32, f32>::random(dice, 4, 1);
    let bias = m.post_bias.get_or_insert(vec![0.0])[0];
    let reference = m.reference();
    super::pointwise!(f(a.src(0), a.dest(0), a.ptr(&m.weights), or_null(&m.pre_bias), bias), |a| [F32.times(4)] => [F32], reference)
}
