//! Tests through the C ABI. `make test` runs them once for each SIMD level.

#![allow(clippy::undocumented_unsafe_blocks, reason = "each is a call of an export on the test's own memory")]

mod alpha;
mod buffer;
mod channels;
mod converter;
mod curves;
mod filters;
mod geometry;
mod histogram;
mod host;
mod large;
mod packed;
mod transform;
mod warp;
mod ycbcr;

use vimage_harness::dice::Mode;
use vimage_harness::{Dice, Format, Pixels, Port, Sample, Size};

fn noise(format: Format, size: Size) -> Pixels {
    Port::new(format).generate(size, &mut Dice::new(5, Mode::Varied).rng)
}

/// One source of one row.
fn row(sample: Sample, values: impl IntoIterator<Item = impl Into<f64>>) -> [Pixels; 1] {
    let values: Vec<f64> = values.into_iter().map(Into::into).collect();
    [Pixels::new(sample, (values.len(), 1), values)]
}

/// Without this, a level that detection wrongly refuses would go untested in silence.
#[cfg(target_arch = "x86_64")]
#[test]
fn the_best_level_under_the_cap_is_used() {
    let expected = match std::env::var("VIMAGE_SIMD").as_deref() {
        Ok("avx512") | Err(_) if is_x86_feature_detected!("avx512vbmi2") => "avx512",
        Ok("avx512" | "avx2") | Err(_) if is_x86_feature_detected!("avx2") => "avx2",
        Ok("sse2") => "sse2",
        Ok("scalar") => "scalar",
        _ => "sse4.2",
    };
    assert_eq!(vimage_harness::simd_level(), expected);
}
