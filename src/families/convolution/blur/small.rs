//! Box and tent blurs so small that adding up their taps in 16 bits is quicker than running sums.

use super::Shape;
use crate::engine::error::Result;
use crate::engine::image::BLOCK;
use crate::engine::neighbourhood::ring::{self, Widening};
use crate::engine::neighbourhood::stencil::{self, Stencil};
use crate::engine::neighbourhood::{Edge, Filter, Region, Window, Windows};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

/// With no more weight, a rounded sum is below 2^15, and so one multiplication divides it exactly.
const MOST_WEIGHT: u64 = 127;
/// Across and down together. With more, running sums are quicker.
const MOST_TAPS: usize = 10;

#[derive(Clone, Copy)]
pub struct Small {
    shape: Shape,
    width: usize,
    pixel_words: usize,
    /// A result is (sum + `half`) · `inverse` / 2^(16 + `shift`).
    half: u16,
    inverse: u16,
    shift: u32,
}

/// A block of words.
type Sums<S> = [<S as Simd>::u16s; 2 * BLOCK / 16];

impl Small {
    /// If the kernel is small enough. Its whole weight is `weight`.
    pub fn new(region: &Region<'_>, shape: Shape, weight: u64) -> Option<Self> {
        let (width, height) = region.kernel;
        let is_small = (2..=MOST_WEIGHT).contains(&weight) && width + height <= MOST_TAPS;
        (is_small && region.edge != Edge::Truncate).then(|| {
            let shift = (weight - 1).ilog2();
            let inverse = (1u64 << (16 + shift)).div_ceil(weight) as u16;
            Self { shape, width, pixel_words: region.channels, half: weight as u16 / 2, inverse, shift }
        })
    }

    pub fn run(&self, region: &Region<'_>) -> Result {
        match (region.kernel, region.channels, self.shape) {
            ((3, 3), 1, Shape::Box) => stencil::run::<_, 2>(region, &ThreeByThree::<1>),
            ((3, 3), _, Shape::Box) => stencil::run::<_, 8>(region, &ThreeByThree::<1>),
            ((3, 3), 1, Shape::Tent) => stencil::run::<_, 2>(region, &ThreeByThree::<2>),
            ((3, 3), _, Shape::Tent) => stencil::run::<_, 8>(region, &ThreeByThree::<2>),
            _ => ring::run(region, Widening::BYTES_TO_WORDS, self),
        }
    }

    /// The means of two vectors of sums, as bytes.
    #[inline(always)]
    fn divide<S: Isa>(&self, sums: [S::u16s; 2]) -> S::u8s {
        let inverse = S::u16s::splat(sums[0].token(), self.inverse);
        let [first, second, ..] =
            four!(i => (mul_high::<S>(sums[i % 2] + self.half, inverse) >> (self.shift & 15)).cast_signed());
        pack_i16_to_u8::<S>(first, second)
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
        if self.shape == Shape::Box {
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
        let small = *self;
        for at in window.blocks(BLOCK) {
            window.prefetch(at, BLOCK);
            let sums = self.sum(
                simd,
                window.rows.len(),
                #[inline(always)]
                |row| window.rows.row(row).part(2 * at, 2 * BLOCK),
            );
            for i in 0..BLOCK / S::BYTES {
                dest.part(at, BLOCK).set_vector::<S, _>(i, small.divide::<S>([sums[2 * i], sums[2 * i + 1]]));
            }
        }
    }
}

impl Filter for Small {
    fn prepare(&self, slot: Output<'_>, used: usize) {
        dispatch!(simd => self.sum_across(simd, slot, used));
    }

    fn block_bytes(&self) -> usize {
        BLOCK
    }

    fn combine(&self, windows: &Windows<'_>) {
        dispatch!(simd => for (window, dest) in windows.singly() {
            self.sum_down(simd, window, dest);
        });
    }
}

/// The weights 1, `MIDDLE` and 1, across and down.
#[derive(Clone, Copy)]
struct ThreeByThree<const MIDDLE: u16>;

impl<const MIDDLE: u16> Stencil for ThreeByThree<MIDDLE> {
    const SAMPLE: usize = 1;
    const LANE: usize = 2;

    #[inline(always)]
    fn load<S: Isa>(simd: S, samples: Input<'_>) -> S::u8s {
        load_u8_as_u16(simd, samples).to_bytes()
    }

    #[inline(always)]
    fn down<S: Isa>(&self, rows: [S::u8s; 3]) -> S::u8s {
        let [first, middle, last, _] = four!(i => rows[i % 3].bitcast::<S::u16s>());
        (middle * MIDDLE + first + last).to_bytes()
    }

    #[inline(always)]
    fn across<S: Isa>(&self, columns: [S::u8s; 3]) -> S::u8s {
        self.down::<S>(columns)
    }

    #[inline(always)]
    fn store<S: Isa>(&self, sums: [S::u8s; 4], dest: Output<'_>) {
        // Sums this small round exactly with an inverse of 15 fraction bits.
        let inverse = S::i16s::splat(sums[0].token(), (1u16 << 15).div_ceil((MIDDLE + 2).pow(2)).cast_signed());
        let [a, b, c, d] = four!(i => mul_rounded::<S>(sums[i].bitcast(), inverse));
        dest.set_vectors::<S, _, 2>([pack_i16_to_u8::<S>(a, b), pack_i16_to_u8::<S>(c, d)]);
    }
}
