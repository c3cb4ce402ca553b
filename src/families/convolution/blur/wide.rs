//! The pass along a row, where the sums need 64 bits.

use super::{Blur, Shape};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::num::Wrapping;

pub(super) fn finish_row(blur: &Blur<'_>, columns: &mut [Wrapping<u64>], y: usize, spare: &mut [Wrapping<u64>]) {
    blur.pad(columns);
    let (columns, spare): (&[u64], &mut [u64]) = (bytemuck::cast_slice(columns), bytemuck::cast_slice_mut(spare));
    dispatch!(_simd => {
        if blur.region.channels == 1 { sum_wide::<1>(blur, columns, spare) } else { sum_wide::<4>(blur, columns, spare) }
        divide_wide(blur, &spare[(blur.region.kernel.0 - 1) * blur.region.channels..], y);
    });
}

#[inline(always)]
fn sum_wide<const C: usize>(blur: &Blur<'_>, columns: &[u64], sums: &mut [u64]) {
    let (lag, tent) = (blur.shape.lag(blur.region.kernel.0) * C, blur.shape == Shape::Tent);
    let [new, middle, old] =
        [0, lag, if tent { 2 * lag } else { 0 }].map(|lag| columns[blur.lead - lag..].as_chunks::<C>().0);
    let (mut slope, mut sum) = ([0u64; C], [0u64; C]);
    for (((result, new), middle), old) in sums.as_chunks_mut::<C>().0.iter_mut().zip(new).zip(middle).zip(old) {
        for c in 0..C {
            let difference = new[c].wrapping_sub(middle[c]);
            slope[c] = if tent {
                slope[c].wrapping_add(difference).wrapping_sub(middle[c]).wrapping_add(old[c])
            } else {
                difference
            };
            sum[c] = sum[c].wrapping_add(slope[c]);
        }
        *result = sum;
    }
}

#[inline(always)]
pub(super) fn divide_wide(blur: &Blur<'_>, sums: &[u64], y: usize) {
    // The nearest whole number to an estimate is the quotient or one more, and the remainder tells which.
    let quotient = |sum: u64, weight: u64, inverse: f64| {
        let sum = sum + weight / 2;
        let nearest = (sum as f64 * inverse + (1u64 << 52) as f64).to_bits() & 0x1FF;
        (nearest - (sum.wrapping_sub(nearest.wrapping_mul(weight)) >> 63)) as u8
    };
    let (whole, row_weight, dest) = (blur.across * blur.down, blur.row_weight(y), blur.region.dest.row_mut(y));
    let len = dest.len();
    for (index, sums) in sums[..len].chunks(256).enumerate() {
        let mut bytes = [0u8; 256];
        if let Some(weights) = blur.column_weights.get(index * 256..).filter(|weights| !weights.is_empty()) {
            for ((byte, &sum), &weight) in bytes.iter_mut().zip(sums).zip(weights) {
                let weight = u64::from(weight) * row_weight;
                *byte = quotient(sum, weight, 1.0 / weight as f64);
            }
        } else {
            for (byte, &sum) in bytes.iter_mut().zip(sums) {
                *byte = quotient(sum, whole, 1.0 / whole as f64);
            }
        }
        let part: Output<'_> = dest.part(index * 256, sums.len());
        part.copy_from(Input::of(&bytes[..sums.len()]));
    }
}
