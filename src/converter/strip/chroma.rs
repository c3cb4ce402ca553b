//! The kernels that bring shared chroma to every pixel, and back.

use super::arithmetic::for_each_vector;
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

/// `to` becomes `first` + (`second` − `first`)·`weight`.
pub fn blend(to: Output<'_>, first: Output<'_>, second: Output<'_>, weight: f32) {
    if weight == 0.0 {
        return to.copy_from(first.as_input());
    }
    for_each_vector!([to, first, second], |simd, [_, first, second]| [(second - first).mul_add(weight, first)]);
}

/// Two floats for each of `shared`, which has one more at each end. Each takes its share of the neighbour on its side.
pub fn double(shared: Input<'_>, to: Output<'_>, shares: [f32; 2]) {
    dispatch!(simd => double_on(simd, shared, to, shares));
}

#[inline(always)]
fn double_on<S: Isa>(simd: S, shared: Input<'_>, to: Output<'_>, [left, right]: [f32; 2]) {
    for (index, window) in shared.windows(S::BYTES + 8, S::BYTES, to.len() / (2 * S::BYTES)).enumerate() {
        let [before, own, after, _] = four!(i => window.at(4 * (i % 3)).vector::<S, S::f32s>(simd, 0));
        let pair = (before - own).mul_add(left, own).interleave((after - own).mul_add(right, own));
        to.vectors::<S>(index, 2).set_vectors::<S, S::f32s, 2>(pair.into());
    }
}

/// One float for each two of `pixels`, which has one more at its start. It is sited at the first of the two, or between them.
pub fn halve(pixels: Input<'_>, to: Output<'_>, is_at_first: bool) {
    dispatch!(simd => halve_on(simd, pixels, to, is_at_first));
}

#[inline(always)]
fn halve_on<S: Isa>(simd: S, pixels: Input<'_>, to: Output<'_>, is_at_first: bool) {
    for (index, window) in pixels.windows(2 * S::BYTES + 4, 2 * S::BYTES, to.len() / S::BYTES).enumerate() {
        let [earlier, own] = [load_channels::<S, 4, 2>(simd, window), load_channels::<S, 4, 2>(simd, window.at(4))];
        let [before, first, second]: [S::f32s; 3] = [earlier[0].bitcast(), own[0].bitcast(), own[1].bitcast()];
        to.set_vector::<S, _>(index, (first + if is_at_first { (before + second) * 0.5 } else { second }) * 0.5);
    }
}
