//! Weighted sums down columns of bytes, with 16-bit weights, into 16-bit samples.

use super::column_sums::{Rows, results_together, together_on};
use super::{FixedWeights, Weights};
use crate::engine::error::Result;
use crate::engine::memory;
use crate::simd::prelude::*;
use crate::simd::{Input, Output, Stack};
use std::ops::Range;

/// Fraction bits of the sums. They leave room for values from −512 to 511.
pub const SUM_BITS: u32 = 6;

/// The weights of two rows, in each result that goes together.
type Pair = [[i16; 2]; 4];

pub struct ByteSums {
    /// For each group of results.
    pairs: Vec<Pair>,
    pairs_in_group: usize,
    /// For each group: where its later half starts to have weights, where the earlier stops, and where both have.
    bounds: Vec<[usize; 3]>,
    shift: u32,
    /// Puts each sample beside its partner.
    order: [u8; 16],
    /// The samples from one to its partner.
    apart: usize,
}

impl ByteSums {
    /// The weights must be in groups of `results_together()`. Each sample will be put beside the one
    /// `apart` samples on, which is 1, 2 or 4.
    pub fn new(fixed: &FixedWeights, apart: usize) -> Result<Self> {
        let (Weights { taps, values, .. }, together) = (&fixed.weights, results_together());
        let groups = values.chunks(together * taps);
        let (mut pairs, mut bounds) = (memory::zeroed::<Pair>(groups.len() * taps)?, memory::reserved(groups.len())?);
        for (pairs, group) in pairs.chunks_mut(*taps).zip(groups) {
            for (result, weights) in group.chunks(*taps).enumerate() {
                pairs.iter_mut().zip(weights).for_each(|(pair, &weights)| pair[result] = weights);
            }
            let weighs = |results: Range<usize>| {
                move |pair: &Pair| pair[results.clone()].iter().any(|&weights| weights != [0; 2])
            };
            let end_of = |results: Range<usize>| pairs.iter().rposition(weighs(results)).map_or(0, |last| last + 1);
            let (earlier_end, end) = (end_of(0..together / 2), end_of(0..together));
            let later_start = pairs.iter().position(weighs(together / 2..together)).unwrap_or(end);
            bounds.push([later_start, earlier_end.max(later_start), end]);
        }
        let order = match apart {
            1 => [0, 1, 2, 3, 4, 5, 6, 7],
            2 => [0, 2, 1, 3, 4, 6, 5, 7],
            _ => [0, 4, 1, 5, 2, 6, 3, 7],
        };
        Ok(Self {
            pairs,
            pairs_in_group: *taps,
            bounds,
            shift: fixed.fraction_bits - SUM_BITS,
            order: bytemuck::cast(order.map(|word: u8| [2 * word, 2 * word + 1])),
            apart,
        })
    }

    /// The `results_together()` results from `first`.
    pub fn sum(&self, rows: Rows<'_>, first: usize, sums: [Output<'_>; 4]) {
        dispatch!(shuffles_bytes: true, simd => self.sum_on(simd, rows, first, sums));
    }

    #[inline(always)]
    fn sum_on<S: Isa>(&self, simd: S, rows: Rows<'_>, first: usize, dests: [Output<'_>; 4]) {
        let (together, order, shift) = (together_on(S::KIND), repeat_block(simd, self.order), self.shift & 15);
        let (pairs, [later_start, earlier_end, end]) =
            (&self.pairs[first / together * self.pairs_in_group..], self.bounds[first / together]);
        let stretch = |range: Range<usize>| (rows.current.rows(2 * range.start, 2 * range.len()), &pairs[range]);
        let stretches = [stretch(0..later_start), stretch(later_start..earlier_end), stretch(earlier_end..end)];
        for (at, share) in rows.blocks(S::BYTES).zip(rows.shares(S::BYTES)) {
            share.prefetch();
            let mut sums = [[S::i32s::splat(simd, 1 << shift >> 1); 4]; 4];
            add_rows::<S>(&mut sums, stretches[0], at, 0..together / 2);
            add_rows::<S>(&mut sums, stretches[1], at, 0..together);
            add_rows::<S>(&mut sums, stretches[2], at, together / 2..together);
            // A last block that stepped back to an odd pixel drops that pixel, whose partner is before it.
            let dropped = at & self.apart;
            for result in 0..together {
                let [low, high] = Divisor::Shift(shift).divide_to_words::<S>(sums[result]);
                let mut words = interleave_blocks::<S>(low.to_bytes(), high.to_bytes());
                if dropped != 0 {
                    let spilled = [words[0], words[1], S::u8s::splat(simd, 0)];
                    let kept = Input::of_vectors::<S>(&spilled).at(2 * dropped);
                    words = [kept.vector(simd, 0), kept.vector(simd, 1)];
                }
                let paired = [shuffle_blocks::<S>(words[0], order), shuffle_blocks::<S>(words[1], order)];
                dests[result].part(2 * (at + dropped), 2 * S::BYTES).set_vectors::<S, _, 2>(paired);
            }
        }
    }
}

#[inline(always)]
fn add_rows<S: Isa>(
    sums: &mut [[S::i32s; 4]; 4],
    (rows, pairs): (Stack<'_>, &[Pair]),
    at: usize,
    results: Range<usize>,
) {
    let simd = sums[0][0].token();
    for ([upper, lower], pair) in rows.column(at, S::BYTES).zip(pairs) {
        let rows = PairedRows::<S>::of_bytes(upper.vector(simd, 0), lower.vector(simd, 0));
        *sums = four!(i => if results.contains(&i) { rows.add_to(sums[i], pair[i]) } else { sums[i] });
    }
}
