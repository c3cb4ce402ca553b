//! The pass along a row for a kernel that covers the whole source from every pixel.
//!
//! What lies past each end is one value, so it is multiplied by its weight instead of being written out.

use super::wide::divide_wide;
use super::{Blur, Shape};
use std::num::Wrapping;

pub(super) fn finish_row(blur: &Blur<'_>, columns: &mut [Wrapping<u64>], y: usize, spare: &mut [Wrapping<u64>]) {
    let (columns, sums): (&[u64], &mut [u64]) = (bytemuck::cast_slice(columns), bytemuck::cast_slice_mut(spare));
    let (region, taps, width) = (blur.region, blur.region.kernel.0, blur.region.source.width());
    for channel in 0..region.channels {
        let column = |x: usize| columns[x * region.channels + channel];
        let outside = region.outside()[channel] as u64 * blur.down;
        let (left, right) = if region.extends() { (column(0), column(width - 1)) } else { (outside, outside) };
        let total: u64 = (0..width).map(column).sum();
        // A tent weighs each column by its peak, less the column's distance from x.
        let (mut distances, mut passed) = ((0..width).map(|x| x as u64 * column(x)).sum::<u64>(), 0);
        for x in 0..region.offset.0 + region.dest.width() {
            if let Some(x) = x.checked_sub(region.offset.0) {
                let covered = region.kernel_columns(x);
                let inside = if blur.shape == Shape::Box { total } else { taps.div_ceil(2) as u64 * total - distances };
                let [before, after] = [0..covered.start, covered.end..taps].map(|end| blur.shape.weight(end, taps));
                sums[x * region.channels + channel] = inside + before * left + after * right;
            }
            passed += column(x);
            distances = distances + passed - (total - passed);
        }
    }
    divide_wide(blur, sums, y);
}
