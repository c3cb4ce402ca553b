//! `make accuracy`: the worst error of the float power over all 2^32 inputs, at the level in use.

use std::process::ExitCode;
use vimage_harness::cases::curves::{Gamma, gamma};
use vimage_harness::expect::ulp;
use vimage_harness::*;

const GAMMAS: [f32; 7] = [2.4, 1.0 / 2.4, 2.2, 0.45, 0.1593, 78.84, -1.7];
const BOUND: f64 = 3.0;
const CHUNK: u32 = 1 << 14;

/// The error in ULP. Infinity counts as the next float after the largest.
fn error(result: f32, exact: f64) -> f64 {
    const OVERFLOW: f64 = (1u128 << 127) as f64 * 2.0;
    if result.is_nan() || exact.is_nan() {
        return if result.is_nan() == exact.is_nan() { 0.0 } else { f64::INFINITY };
    }
    (f64::from(result).min(OVERFLOW) - exact.min(OVERFLOW)).abs() / ulp(exact)
}

/// The worst error among the floats with `CHUNK` mantissas from `first`, of any sign and exponent.
fn sweep(case: &Case, exponent: f64, first: u32) -> f64 {
    let power = |bits: u32| f64::from(f32::from_bits(bits)).powf(exponent);
    let mantissa_powers: Vec<f64> = (first..first + CHUNK).map(|mantissa| power(127 << 23 | mantissa)).collect();
    let (mut floats, mut worst) = (vec![0f32; CHUNK as usize], 0f64);
    for start in (0..512).map(|high| high << 23 | first) {
        floats.iter_mut().zip(0..).for_each(|(float, index)| *float = f32::from_bits(start + index));
        let buffer =
            [vimage::vImage_Buffer { data: floats.as_mut_ptr().cast(), height: 1, width: floats.len(), rowBytes: 0 }];
        assert_eq!(case.invoke(&buffer, &buffer, kvImageDoNotTile as u32), 0);
        // A normal float's power is the product of its two parts' powers, which saves most `pow` calls.
        let scale = f32::from_bits(start).is_normal().then(|| power(start & !0x7F_FFFF));
        for ((&result, mantissa_power), index) in floats.iter().zip(&mantissa_powers).zip(0..) {
            let error = error(result, scale.map_or_else(|| power(start + index), |scale| scale * mantissa_power));
            worst = if error > worst { error } else { worst };
        }
    }
    worst
}

fn main() -> ExitCode {
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let mut within_bound = true;
    print!("{:8}", simd_level());
    for exponent in GAMMAS {
        let case = &gamma(Gamma::power(exponent), vimage::vImagePiecewiseGamma_PlanarF, F32, F32, false);
        let share = move |thread: usize| {
            let firsts = (0..1 << 23).step_by(CHUNK as usize).skip(thread).step_by(threads);
            firsts.map(|first| sweep(case, exponent.into(), first)).fold(0.0, f64::max)
        };
        let worst = std::thread::scope(|scope| {
            let workers: Vec<_> = (0..threads).map(|thread| scope.spawn(move || share(thread))).collect();
            workers.into_iter().map(|worker| worker.join().expect("the sweep ran")).fold(0.0, f64::max)
        });
        print!("  γ={exponent:.4}: {worst:.2}");
        within_bound &= worst <= BOUND;
    }
    println!();
    if within_bound { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
