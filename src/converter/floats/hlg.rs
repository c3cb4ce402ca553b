//! BT.2100's hybrid log-gamma, between a signal and scene light. Both go on above 1, and stop at 0.

use super::arithmetic::{clamped, for_each_vector};
use crate::converter::colour::curve::HLG_ABC;
use crate::simd::Output;
use crate::simd::prelude::*;
use std::f32::consts::{FRAC_1_SQRT_2, LN_2};

const A: f32 = HLG_ABC[0] as f32;
const B: f32 = HLG_ABC[1] as f32;
const C: f32 = HLG_ABC[2] as f32;
/// Far beyond any real signal, and still with light that a float can hold.
const GREATEST_SIGNAL: f32 = 8.0;

pub fn to_scene(plane: Output<'_>) {
    for_each_vector!([plane], |simd, [signal]| [scene_of(simd, signal)]);
}

pub fn to_signal(plane: Output<'_>) {
    for_each_vector!([plane], |simd, [light]| [signal_of(simd, light)]);
}

#[inline(always)]
fn scene_of<S: Isa>(simd: S, signal: S::f32s) -> S::f32s {
    let signal = clamped(simd, signal, [0.0, GREATEST_SIGNAL]);
    let binades = (signal - C) * (1.0 / (A * LN_2));
    let whole = round_to_i32::<S>(binades);
    let (rest, mut series) = ((binades - whole.to_float::<S::f32s>()) * LN_2, S::f32s::splat(simd, 1.0 / 720.0));
    for term in [1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0] {
        series = series.mul_add(rest, term);
    }
    let light = series.mul_add(((whole + 127) << 23).bitcast::<S::f32s>(), B) * (1.0 / 12.0);
    signal.simd_le(0.5).select(signal * signal * (1.0 / 3.0), light)
}

#[inline(always)]
fn signal_of<S: Isa>(simd: S, light: S::f32s) -> S::f32s {
    let light = clamped(simd, light, [0.0, f32::MAX / 16.0]);
    // The logarithm of a mantissa m near 1 is twice the inverse hyperbolic tangent of (m − 1)/(m + 1).
    let bits: S::i32s = light.mul_add(12.0, -B).bitcast();
    let binades = (bits - FRAC_1_SQRT_2.to_bits().cast_signed()) >> 23;
    let mantissa: S::f32s = (bits - (binades << 23)).bitcast();
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let square = ratio * ratio;
    let series = square.mul_add(1.0 / 7.0, 0.2).mul_add(square, 1.0 / 3.0).mul_add(square, 1.0);
    let signal = (ratio * series).mul_add(2.0 * A, binades.to_float::<S::f32s>().mul_add(A * LN_2, C));
    light.simd_le(1.0 / 12.0).select((light * 3.0).sqrt(), signal)
}
