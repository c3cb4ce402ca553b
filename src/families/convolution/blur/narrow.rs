//! The pass along a row, where the sums fit 32 bits.

use super::{Blur, Shape};
use crate::engine::image::write_blocks;
use crate::simd::Input;
use crate::simd::prelude::*;
use std::num::Wrapping;

/// How sums are divided by the kernel's whole weight.
#[derive(Clone, Copy)]
pub(super) struct Division {
    quick: Option<ByteDivisors>,
    general: Divisor,
    /// What sums start from. Half the divisor rounds every result.
    bias: u32,
}

impl Division {
    pub fn new(shape: Shape, whole: u32) -> Self {
        let quick =
            if shape == Shape::Tent { None } else { ByteDivisors::new([whole as i32; 4], 256 * u64::from(whole)) };
        let bias = whole / 2 + quick.map_or(0, |_| ByteDivisors::ZERO as u32);
        Self { quick, general: Divisor::new(whole as i32, 255), bias }
    }
}

pub(super) fn finish_row(blur: &Blur<'_>, columns: &mut [Wrapping<u32>], y: usize, division: &Division) {
    blur.pad(columns);
    let columns = Input::of(columns);
    match (blur.region.channels, blur.shape) {
        (1, Shape::Box) => dispatch!(simd => finish_narrow::<_, 1, false>(simd, blur, columns, y, division)),
        (1, Shape::Tent) => dispatch!(simd => finish_narrow::<_, 1, true>(simd, blur, columns, y, division)),
        (_, Shape::Box) => dispatch!(simd => finish_narrow::<_, 4, false>(simd, blur, columns, y, division)),
        (_, Shape::Tent) => dispatch!(simd => finish_narrow::<_, 4, true>(simd, blur, columns, y, division)),
    }
}

/// The running sums along a row, a block at a time.
struct Along<'a, S: Isa> {
    /// The column sums, from the first block on, at no lag, one and two.
    lagged: [Input<'a>; 3],
    slopes: RunningSums<S>,
    totals: RunningSums<S>,
}

impl<S: Isa> Along<'_, S> {
    #[inline(always)]
    fn sums<const C: usize, const TENT: bool>(&mut self, simd: S, block: usize) -> [S::u32s; 4] {
        let (new, middle) = (self.lagged[0].block(block, 4 * S::BYTES), self.lagged[1].block(block, 4 * S::BYTES));
        four!(i => {
            let (new, middle): (S::u32s, S::u32s) = (new.vector(simd, i), middle.vector(simd, i));
            let difference = if TENT {
                let old: S::u32s = self.lagged[2].block(block, 4 * S::BYTES).vector(simd, i);
                self.slopes.next::<C>((new - middle) - (middle - old))
            } else {
                new - middle
            };
            self.totals.next::<C>(difference)
        })
    }
}

#[inline(always)]
fn finish_narrow<S: Isa, const C: usize, const TENT: bool>(
    simd: S,
    blur: &Blur<'_>,
    columns: Input<'_>,
    y: usize,
    division: &Division,
) {
    let (region, Division { quick, general, bias }) = (blur.region, *division);
    let (lag, before_first) = (blur.shape.lag(region.kernel.0) * C, (region.kernel.0 - 1) * C);
    let warm_up = before_first.div_ceil(S::BYTES);
    let start = blur.lead + before_first - warm_up * S::BYTES;
    let mut along = Along::<S> {
        lagged: [
            columns.at(4 * start),
            columns.at(4 * (start - lag)),
            columns.at(4 * (start - if TENT { 2 * lag } else { 0 })),
        ],
        slopes: RunningSums::starting_from(simd, 0),
        totals: RunningSums::starting_from(simd, bias),
    };
    for block in 0..warm_up {
        along.sums::<C, TENT>(simd, block);
    }
    let (unscaled, row_weight) = (region.unscaled_samples(y), blur.row_weight(y) as u32);
    let upcoming = [
        Input::of(blur.row(region.top_row(y + 1) + region.kernel.1 as isize - 1)),
        region.dest.row((y + 1).min(region.dest.height() - 1)),
    ];
    let weights = Input::of(&blur.column_weights);
    write_blocks(
        region.dest.row_mut(y),
        S::BYTES,
        #[inline(always)]
        |block, dest| {
            upcoming.iter().for_each(|row| row.prefetch_for_later(block * S::BYTES));
            let sums = along.sums::<C, TENT>(simd, warm_up + block);
            let quotients = if block * S::BYTES >= unscaled.start && (block + 1) * S::BYTES <= unscaled.end {
                let sums = four!(i => sums[i].cast_signed());
                if let Some(quick) = quick.filter(|_| !TENT) {
                    quick.divide::<S>(sums)
                } else {
                    general.divide::<S>(sums)
                }
            } else {
                four!(i => {
                    let weight = weights.block(block, 4 * S::BYTES).vector::<S, S::u32s>(simd, i) * row_weight;
                    let inverse = weight.cast_signed().to_float::<S::f32s>().recip();
                    divide_floor::<S>(sums[i] - bias + (weight >> 1), weight, inverse).cast_signed()
                })
            };
            dest.set_vector::<S, _>(0, pack_i32_to_u8::<S>(quotients));
        },
    );
}
