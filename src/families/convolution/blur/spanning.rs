//! The pass along a row for a kernel that covers the whole source from every pixel.
//!
//! What lies past each end is one value, so it is multiplied by its weight instead of being written out.

use super::wide::divide_wide;
use super::{Blur, Shape};
use std::array::from_fn;
use std::num::Wrapping;

pub(super) fn finish_row(blur: &Blur<'_>, columns: &mut [Wrapping<u64>], y: usize, spare: &mut [Wrapping<u64>]) {
    let (columns, sums): (&[u64], &mut [u64]) = (bytemuck::cast_slice(columns), bytemuck::cast_slice_mut(spare));
    if blur.region.channels == 1 {
        sum_along::<1>(blur, columns, sums)
    } else {
        sum_along::<4>(blur, columns, sums)
    }
    divide_wide(blur, sums, y);
}

fn sum_along<const C: usize>(blur: &Blur<'_>, columns: &[u64], sums: &mut [u64]) {
    let (region, taps, first) = (blur.region, blur.region.kernel.0, blur.region.offset.0);
    let columns = &columns.as_chunks::<C>().0[..region.source.width()];
    let outside = from_fn(|channel| region.outside()[channel] as u64 * blur.down);
    let [left, right] = if region.extends() { [columns[0], columns[columns.len() - 1]] } else { [outside; 2] };
    // A tent weighs each column by its peak, less the column's distance from the pixel. A box has no slope.
    let (peak, slope) = if blur.shape == Shape::Box { (1, 0) } else { (taps.div_ceil(2) as u64, 1) };
    let (mut total, mut distances, mut passed) = ([0; C], [0; C], [0; C]);
    for (x, column) in columns.iter().enumerate() {
        for c in 0..C {
            total[c] += column[c];
            distances[c] += x.abs_diff(first) as u64 * column[c];
            passed[c] += u64::from(x < first) * column[c];
        }
    }
    let covered = region.kernel_columns(0);
    let [mut before, mut after] = [0..covered.start, covered.end..taps].map(|end| blur.shape.weight(end, taps));
    let pixels = sums.as_chunks_mut::<C>().0.iter_mut().zip(&columns[first..]).take(region.dest.width());
    for ((sums, column), x) in pixels.zip(first as u64..) {
        for c in 0..C {
            sums[c] = peak * total[c] - slope * distances[c] + before * left[c] + after * right[c];
            passed[c] += column[c];
            distances[c] = distances[c] + passed[c] - (total[c] - passed[c]);
        }
        // One tap moves from the left end into the source, and one from the source to the right end.
        before -= peak - slope * (x + 1);
        after += peak - slope * (columns.len() as u64 - 1 - x);
    }
}
