//! The small kernels of the stages. Each works in place, on whole blocks of floats.

use crate::converter::colour::matrix::Matrix;
use crate::simd::prelude::*;
use crate::simd::{Input, Output, gather_word_pairs};

/// Runs `$body` for each vector of `$planes`, with those as `$inputs`. It gives the first planes' new vectors.
macro_rules! for_each_vector {
    ($planes:expr, |$simd:ident, $inputs:pat_param| $body:expr) => {
        dispatch!($simd => {
            $crate::converter::floats::arithmetic::each_vector($simd, $planes, #[inline(always)] move |$inputs| $body)
        })
    };
}
pub(super) use for_each_vector;

#[inline(always)]
pub fn each_vector<S: Isa, const N: usize, const M: usize>(
    simd: S,
    planes: [Output<'_>; N],
    body: impl Fn([S::f32s; N]) -> [S::f32s; M],
) {
    let (len, mut planes) = (planes[0].len(), planes);
    for plane in &mut planes {
        *plane = plane.part(0, len);
    }
    // Two vectors a turn, as the loop's own work would show.
    for pair in 0..len / (2 * S::BYTES) {
        let mut inputs = [[S::f32s::splat(simd, 0.0); N]; 2];
        for plane in 0..N {
            let floats = planes[plane].vectors::<S>(pair, 2).as_input();
            (inputs[0][plane], inputs[1][plane]) = (floats.vector(simd, 0), floats.vector(simd, 1));
        }
        let results = [body(inputs[0]), body(inputs[1])];
        for plane in 0..M {
            planes[plane].vectors::<S>(pair, 2).set_vectors::<S, _, 2>([results[0][plane], results[1][plane]]);
        }
    }
}

/// A matrix whose rows add up to 1, by each row's first and last weight. Greys stay exactly as they are.
#[derive(Clone, Copy)]
pub struct Mix(pub [[f32; 2]; 3]);

/// A weight that is not 0 only through rounding would spread an infinity to the wrong colour.
pub fn without_noise(weight: f64) -> f32 {
    if weight.abs() < 1e-12 { 0.0 } else { weight as f32 }
}

impl Mix {
    pub const IDENTITY: Self = Self([[1.0, 0.0], [0.0, 0.0], [0.0, 1.0]]);

    /// If its rows add up to 1, or nearly.
    pub fn of_matrix(matrix: Matrix) -> Option<Self> {
        matrix.keeping_greys().map(|Matrix(rows)| Self(rows.map(|row| [row[0], row[2]].map(without_noise))))
    }

    #[inline(always)]
    pub fn of<V: SimdFloat<S, Element = f32>, S: Isa>(self, [first, middle, last]: [V; 3]) -> [V; 3] {
        let (first, last) = (first - middle, last - middle);
        let [a, b, c, _] = four!(i => first.mul_add(self.0[i % 3][0], last.mul_add(self.0[i % 3][1], middle)));
        [a, b, c]
    }

    pub fn apply(self, planes: [Output<'_>; 3]) {
        let rows = self.0.map(|[first, last]| [first, 1.0 - first - last, last, 0.0]);
        for_each_vector!(planes, |simd, colours| with_infinities(simd, rows, colours, self.of(colours)));
    }
}

#[inline(always)]
pub fn product<S: Isa>(rows: [[f32; 4]; 3], [a, b, c]: [S::f32s; 3]) -> [S::f32s; 3] {
    let [a, b, c, _] =
        four!(i => c.mul_add(rows[i % 3][2], b.mul_add(rows[i % 3][1], a.mul_add(rows[i % 3][0], rows[i % 3][3]))));
    [a, b, c]
}

/// Mends `results` of a matrix in which infinite `colours` cancelled to NaN. All infinities count as one huge number.
#[inline(always)]
fn with_infinities<S: Isa>(simd: S, rows: [[f32; 4]; 3], colours: [S::f32s; 3], results: [S::f32s; 3]) -> [S::f32s; 3] {
    if !(results[0] + results[1] + results[2]).is_nan().any_true() {
        return results;
    }
    std::hint::cold_path();
    let (zero, is_infinite) = (S::f32s::splat(simd, 0.0), four!(i => colours[i % 3].abs().simd_eq(f32::INFINITY)));
    let signs = four!(i => is_infinite[i].select(S::f32s::splat(simd, 1.0).copysign(colours[i % 3]), zero));
    let finite = four!(i => is_infinite[i].select(zero, colours[i % 3]));
    let growth = product::<S>(rows.map(|[a, b, c, _]| [a, b, c, 0.0]), [signs[0], signs[1], signs[2]]);
    let rest = product::<S>(rows, [finite[0], finite[1], finite[2]]);
    let [a, b, c, _] = four!(i => {
        let mended = growth[i % 3].abs().simd_gt(1e-6).select(growth[i % 3] * f32::INFINITY, rest[i % 3]);
        results[i % 3].is_nan().select(mended, results[i % 3])
    });
    [a, b, c]
}

/// Results stop at `limits`.
pub fn multiply(planes: [Output<'_>; 3], rows: [[f32; 4]; 3], limits: [f32; 2]) {
    dispatch!(simd => multiply_on(simd, planes, rows, limits));
}

#[inline(always)]
fn multiply_on<S: Isa>(simd: S, planes: [Output<'_>; 3], rows: [[f32; 4]; 3], [least, greatest]: [f32; 2]) {
    each_vector(
        simd,
        planes,
        #[inline(always)]
        move |colours| {
            let results = with_infinities(simd, rows, colours, product::<S>(rows, colours));
            let [a, b, c, _] = four!(i => at_least::<S>(at_most::<S>(results[i % 3], greatest), least));
            [a, b, c]
        },
    );
}

/// NaN becomes the least.
pub fn clamp(plane: Output<'_>, limits: [f32; 2]) {
    for_each_vector!([plane], |simd, [x]| [clamped(simd, x, limits)]);
}

#[inline(always)]
pub fn clamped<S: Isa>(simd: S, x: S::f32s, [least, greatest]: [f32; 2]) -> S::f32s {
    extreme_of_result::<S, true>(S::f32s::splat(simd, least), x).min(greatest)
}

/// Red is (1 − cyan)·(1 − black), and likewise for green and blue.
pub fn inks_to_rgb(planes: [Output<'_>; 4]) {
    for_each_vector!(planes, |simd, inks| {
        let left = four!(i => -clamped(simd, inks[i], [0.0, 1.0]) + 1.0);
        [left[0] * left[3], left[1] * left[3], left[2] * left[3]]
    });
}

/// The inverse of `inks_to_rgb` that has the most black.
pub fn rgb_to_inks(planes: [Output<'_>; 4]) {
    for_each_vector!(planes, |simd, rgb| {
        let rgb = four!(i => clamped(simd, rgb[i % 3], [0.0, 1.0]));
        let brightest = rgb[0].max(rgb[1]).max(rgb[2]);
        // Rounding makes tiny colours of what should be black, and those must get no ink but black.
        let divisor = brightest.max(1e-4);
        four!(i => if i < 3 { (brightest - rgb[i]) / divisor } else { -brightest + 1.0 })
    });
}

/// (a·x + b)/(c·x + d), with x limited to 0…1.
pub fn divide_lines(plane: Output<'_>, [a, b, c, d]: [f32; 4]) {
    for_each_vector!([plane], |simd, [x]| {
        let x = clamped(simd, x, [0.0, 1.0]);
        [x.mul_add(a, b) / x.mul_add(c, d)]
    });
}

/// Linearly, among entries at equal steps from 0 to 1.
pub fn look_up(plane: Output<'_>, entries: &[f32]) {
    dispatch!(simd => look_up_on(simd, plane, Input::of(entries), (entries.len() - 1) as f32));
}

#[inline(always)]
fn look_up_on<S: Isa>(simd: S, plane: Output<'_>, entries: Input<'_>, steps: f32) {
    each_vector(
        simd,
        [plane],
        #[inline(always)]
        move |[x]| {
            let place = clamp_to_unit::<S>(x) * steps;
            let step: S::i32s = place.min(steps - 1.0).to_int();
            let [below, above] = gather_word_pairs::<S>(entries, step.cast_unsigned());
            let (below, above): (S::f32s, S::f32s) = (below.bitcast(), above.bitcast());
            [(above - below).mul_add(place - step.to_float::<S::f32s>(), below)]
        },
    );
}

/// Into `sums`, which are never negative, and small enough to scale. No weight may be 0, as a colour may be infinite.
pub fn weigh(sums: Output<'_>, [first, second, third]: [Output<'_>; 3], weights: [f32; 3]) {
    for_each_vector!([sums, first, second, third], |simd, [_, a, b, c]| [clamped(
        simd,
        c.mul_add(weights[2], b.mul_add(weights[1], a * weights[0])),
        [0.0, 1e30]
    )]);
}

pub fn fill(plane: Output<'_>, value: f32) {
    for_each_vector!([plane], |simd, [_]| [SimdBase::splat(simd, value)]);
}

pub fn scale(colour: Output<'_>, gains: Output<'_>) {
    for_each_vector!([colour, gains], |simd, [colour, gain]| [colour * gain]);
}

/// To the nearest of the 256 levels from 0 to 1.
pub fn round_to_bytes(plane: Output<'_>) {
    for_each_vector!([plane], |simd, [x]| [(clamped(simd, x, [0.0, 1.0]) * 255.0).round_ties_even() / 255.0]);
}

/// Puts `colour` over `background`.
pub fn blend(colour: Output<'_>, alpha: Output<'_>, is_premultiplied: bool, background: f32) {
    for_each_vector!([colour, alpha], |simd, [colour, alpha]| {
        let below = (-alpha + 1.0) * background;
        [if is_premultiplied { colour + below } else { colour.mul_add(alpha, below) }]
    });
}

/// Results stop at `limit`, and are 0 where alpha is.
pub fn unpremultiply(colour: Output<'_>, alpha: Output<'_>, limit: f32) {
    dispatch!(simd => unpremultiply_on(simd, [colour, alpha], limit));
}

#[inline(always)]
fn unpremultiply_on<S: Isa>(simd: S, planes: [Output<'_>; 2], limit: f32) {
    each_vector(
        simd,
        planes,
        #[inline(always)]
        move |[colour, alpha]| {
            [alpha.simd_eq(0.0).select(S::f32s::splat(simd, 0.0), at_most::<S>(colour / alpha, limit))]
        },
    );
}
