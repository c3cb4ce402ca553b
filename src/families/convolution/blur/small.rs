//! Box and tent blurs so small that adding up their taps in 16 bits is quicker than running sums.

use super::Shape;
use crate::engine::error::Result;
use crate::engine::image::{BLOCK, write_blocks};
use crate::engine::neighbourhood::ring::{self, RingFilter, Widening, Window};
use crate::engine::neighbourhood::{Edge, Region};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

/// With no more weight, a rounded sum is below 2^15, and so one multiplication divides it exactly.
const MOST_WEIGHT: u64 = 127;
/// Across and down together. With more, running sums are quicker.
const MOST_TAPS: usize = 10;

pub struct Small {
    shape: Shape,
    width: usize,
    pixel_words: usize,
    weight: u16,
}

/// A block of words.
type Sums<S> = [<S as Simd>::u16s; 2 * BLOCK / 16];

impl Small {
    /// If the kernel is small enough. Its whole weight is `weight`.
    pub fn new(region: &Region<'_>, shape: Shape, weight: u64) -> Option<Self> {
        let (width, height) = region.kernel;
        let is_small = (2..=MOST_WEIGHT).contains(&weight) && width + height <= MOST_TAPS;
        (is_small && region.edge != Edge::Truncate).then_some(Self {
            shape,
            width,
            pixel_words: region.channels,
            weight: weight as u16,
        })
    }

    pub fn run(&self, region: &Region<'_>) -> Result {
        ring::run(region, Widening::BYTES_TO_WORDS, self)
    }

    /// The weighted sum of `count` blocks.
    #[inline(always)]
    fn sum<'a, S: Isa>(&self, simd: S, count: usize, tap: impl Fn(usize) -> Input<'a>) -> Sums<S> {
        let mut sums: Sums<S> = [S::u16s::splat(simd, 0); _];
        macro_rules! for_each_vector {
            (|$i:ident| $body:expr) => {
                for $i in 0..2 * BLOCK / S::BYTES {
                    sums[$i] = $body;
                }
            };
        }
        if count == 3 {
            let ([first, middle, last], shift) = ([tap(0), tap(1), tap(2)], u32::from(self.shape == Shape::Tent));
            for_each_vector!(|i| (middle.vector::<S, S::u16s>(simd, i) << shift)
                + first.vector::<S, S::u16s>(simd, i)
                + last.vector::<S, S::u16s>(simd, i));
        } else if self.shape == Shape::Box {
            for words in (0..count).map(tap) {
                for_each_vector!(|i| sums[i] + words.vector::<S, S::u16s>(simd, i));
            }
        } else {
            for index in 0..count {
                let (words, weight) = (tap(index), (index + 1).min(count - index) as u16);
                for_each_vector!(|i| sums[i] + words.vector::<S, S::u16s>(simd, i) * weight);
            }
        }
        sums
    }

    #[inline(always)]
    fn sum_across<S: Isa>(&self, simd: S, slot: Output<'_>, used: usize) {
        let (step, reach) = (2 * self.pixel_words, 2 * self.pixel_words * (self.width - 1));
        // A sum needs only the samples from its own place on, so the sums can replace the samples.
        for block in 0..(used - reach).div_ceil(2 * BLOCK) {
            let words = slot.as_input().part(2 * BLOCK * block, 2 * BLOCK + reach);
            let sums = self.sum(
                simd,
                self.width,
                #[inline(always)]
                |tap| words.part(tap * step, 2 * BLOCK),
            );
            for i in 0..2 * BLOCK / S::BYTES {
                slot.block(block, 2 * BLOCK).set_vector::<S, _>(i, sums[i]);
            }
        }
    }

    #[inline(always)]
    fn sum_down<S: Isa>(&self, simd: S, window: Window<'_>, dest: Output<'_>) {
        let shift = (self.weight - 1).ilog2();
        let (half, inverse) =
            (self.weight / 2, S::u16s::splat(simd, (1u32 << (16 + shift)).div_ceil(self.weight.into()) as u16));
        write_blocks(
            dest,
            BLOCK,
            #[inline(always)]
            |block, dest| {
                window.prefetch(block, BLOCK);
                let sums = self.sum(
                    simd,
                    window.rows.len(),
                    #[inline(always)]
                    |row| window.rows.row(row).part(2 * BLOCK * block, 2 * BLOCK),
                );
                for i in 0..BLOCK / S::BYTES {
                    let [first, second, ..] =
                        four!(j => (mul_high::<S>(sums[2 * i + j % 2] + half, inverse) >> (shift & 15)).cast_signed());
                    dest.set_vector::<S, _>(i, pack_i16_to_u8::<S>(first, second));
                }
            },
        );
    }
}

impl RingFilter for Small {
    fn derive(&self, slot: Output<'_>, used: usize) {
        dispatch!(simd => self.sum_across(simd, slot, used));
    }

    fn combine(&self, window: Window<'_>, dest: Output<'_>) {
        dispatch!(simd => self.sum_down(simd, window, dest));
    }
}
