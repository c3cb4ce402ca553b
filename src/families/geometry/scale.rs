//! Lanczos scaling: which passes to make, and in what order.

use super::fused::Samples;
use super::lanczos::{Axis, Filter};
use super::mirror::copy;
use super::{fused, steep};
use crate::engine::error::{Fault, Result};
use crate::engine::image::{Dest, Detached, Plane};
use crate::engine::memory;
use crate::engine::samples::pixel::Sample;
use crate::engine::tiling::Tiling;

/// Two separate passes, across first, must save this factor of the work to beat the fused ones.
const SEPARATE_PASS_COST: f64 = 4.0;
/// The rows under one filter stay in the cache if they are no larger than this.
const CACHED_WINDOW_BYTES: usize = 512 << 10;

pub fn scale<A: Sample>(source: Plane<'_>, dest: Dest<'_>, filter: Filter, tiling: Tiling) -> Result {
    if dest.is_empty() {
        return Ok(());
    }
    Fault::SourceTooSmall.unless(!source.is_empty(), source.name(), source.size(), "must have pixels to scale")?;
    if source.dimensions() == dest.dimensions() && !A::IS_PACKED {
        return copy(source, dest, tiling);
    }
    let detached = Detached::new(source, &[dest])?;
    let (source, [across, down]) = (detached.plane(), axes(filter, source, dest));
    let across_first = SEPARATE_PASS_COST * work(across, down) < work(down, across);
    if !(across_first || is_steep::<A>(across) || is_steep_down::<A>(down, source)) {
        return fused::scale(Samples::of::<A, A>(), source, dest, [across, down], tiling);
    }
    // The cheaper order has an image between its passes that is not much larger than the other two.
    let (size, channels) =
        (if across_first { (across.to, down.from) } else { (across.from, down.to) }, dest.pixel_bytes() / A::BYTES);
    if size == source.dimensions() || size == dest.dimensions() {
        return one_pass::<A, A>(source, dest, filter, tiling);
    }
    let mut floats = memory::zeroed::<f32>(size.0.saturating_mul(size.1).saturating_mul(channels))?;
    let between = Dest::of(&mut floats, size, 4 * channels);
    one_pass::<A, f32>(source, between, filter, tiling)?;
    one_pass::<f32, A>(*between, dest, filter, tiling)
}

fn axes(filter: Filter, source: Plane<'_>, dest: Dest<'_>) -> [Axis; 2] {
    [Axis::new(filter, source.width(), dest.width()), Axis::new(filter, source.height(), dest.height())]
}

/// The operations of a pass on `first` and then one on `second`.
fn work(first: Axis, second: Axis) -> f64 {
    let pass = |axis: Axis, lines: usize| axis.to as f64 * lines as f64 * (axis.taps() + 2) as f64;
    pass(first, second.from) + pass(second, first.to)
}

/// Whether a result has so many weights that storing them, or summing in floats, will not do.
fn is_steep<A: Sample>(axis: Axis) -> bool {
    axis.window_len() > if A::IS_BYTE { 2048 } else { 256 }
}

/// Whether `down` is steep, or has a window that the fused passes would fetch from memory again for each result.
fn is_steep_down<A: Sample>(down: Axis, source: Plane<'_>) -> bool {
    let is_long = down.window_len() > if A::BYTES == 4 { 48 } else { 96 };
    is_steep::<A>(down) || (is_long && down.window_len() * source.row_bytes() > CACHED_WINDOW_BYTES)
}

/// Scales along one axis.
fn one_pass<A: Sample, B: Sample>(source: Plane<'_>, dest: Dest<'_>, filter: Filter, tiling: Tiling) -> Result {
    match axes(filter, source, dest) {
        [across, _] if is_steep::<A>(across) => steep::across::<A, B>(source, dest, across, tiling),
        [_, down] if is_steep_down::<A>(down, source) => steep::down::<A, B>(source, dest, down, tiling),
        axes => fused::scale(Samples::of::<A, B>(), source, dest, axes, tiling),
    }
}
