//! From interleaved RGB to 10-bit YpCbCr whose chroma is shared across, in float lanes. It is `encode_rows` for
//! results that 16-bit lanes cannot round exactly.

use super::arithmetic::clamped;
use super::transfer::{Alphas, Block, Load};
use crate::converter::colour::matrix::Matrix;
use crate::converter::format::Format;
use crate::engine::image::PREFETCH_DISTANCE;
use crate::families::ycbcr::resample::Site;
use crate::families::ycbcr::runs::{Run, Work};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

/// The place of a sample's 10 bits in its word.
const SHIFT: u32 = 6;

#[derive(Clone, Copy)]
pub struct ToVideo<L> {
    load: L,
    /// It must leave colours from 0 to 1.
    alphas: Option<Alphas>,
    /// For Yp, Cb and Cr: the weights of the colours and the bias, in stored steps. Chroma's are for sums of four pixels.
    rows: [[f32; 4]; 3],
    limits: [[f32; 2]; 3],
}

impl<L: Load<1>> ToVideo<L> {
    pub fn new(load: L, alphas: Alphas, video: &Format, Matrix(rows): Matrix) -> Self {
        let row = |slot: usize| {
            let (range, [red, green, blue, _]) = (video.ranges[slot], rows[slot]);
            let gain = range.span / if slot == 0 { 1.0 } else { 4.0 };
            [red * gain, green * gain, blue * gain, range.zero].map(|weight| weight as f32)
        };
        let limits = [0, 1, 2].map(|slot| video.ranges[slot].limits.map(|limit| limit as f32));
        Self {
            load,
            alphas: (alphas.clamps || alphas.blend.is_some()).then_some(alphas),
            rows: [0, 1, 2].map(row),
            limits,
        }
    }

    pub fn encode(&self, work: &Work<'_>) {
        match self.alphas {
            // A second copy does not repay its size on SSE2.
            None if kind() > Kind::Sse4_2 => dispatch!(simd => self.encode_on::<_, false>(simd, work)),
            _ => dispatch!(simd => self.encode_on::<_, true>(simd, work)),
        }
    }

    #[inline(always)]
    fn encode_on<S: Isa, const USES_ALPHAS: bool>(self, simd: S, work: &Work<'_>) {
        if const { !USES_ALPHAS && matches!(S::KIND, Kind::Sse2) } {
            unreachable!("SSE2 has one copy");
        }
        work.for_each_run(
            S::BYTES / 2,
            L::PIXEL_BYTES[0],
            #[inline(always)]
            |run, before| self.encode_run::<S, USES_ALPHAS>(simd, work, run, before),
        );
    }

    #[inline(always)]
    fn colours<S: Isa, const USES_ALPHAS: bool>(&self, simd: S, pixels: Input<'_>) -> Block<S> {
        let block = self.load.load(simd, [pixels]);
        if let (true, Some(alphas)) = (USES_ALPHAS, &self.alphas) { alphas.apply(simd, block) } else { block }
    }

    #[inline(always)]
    fn level<S: Isa>(&self, simd: S, slot: usize, [red, green, blue, _]: Quad<S>) -> S::i32s {
        let row = self.rows[slot];
        round_to_i32::<S>(clamped(
            simd,
            blue.mul_add(row[2], green.mul_add(row[1], red.mul_add(row[0], row[3]))),
            self.limits[slot],
        ))
    }

    #[inline(always)]
    fn store_luma<S: Isa>(&self, simd: S, [first, second]: Block<S>, dest: Output<'_>) {
        dest.set_vector::<S, _>(
            0,
            pack_i32_to_u16::<S>(self.level(simd, 0, first), self.level(simd, 0, second)) << SHIFT,
        );
    }

    #[inline(always)]
    fn encode_run<S: Isa, const USES_ALPHAS: bool>(
        &self,
        simd: S,
        work: &Work<'_>,
        run: Run<'_>,
        before: [Input<'_>; 3],
    ) {
        let (size, is_on_left, down) = (L::PIXEL_BYTES[0], work.across == Site::First, work.down);
        let (block, zero) = (size * S::BYTES / 2, S::f32s::splat(simd, 0.0));
        // A first block in scratch ends with the pixels before the run, and so passes them on as any other would.
        let (mut scratch, mut unwanted) = ([[zero.to_bytes(); 8]; 3], [zero.to_bytes(); 1]);
        for (row, pixel) in scratch.iter_mut().zip(before) {
            Output::of_vectors::<S>(row).part(block - size, size).copy_from(pixel.part(0, size));
        }
        let [own, partner, beside, _] = four!(i => Input::of_vectors::<S>(&scratch[i % 3]).part(0, block));
        let lead = Run { sources: [own, partner, beside], dests: [Output::of_vectors::<S>(&mut unwanted); 4] };
        let mut earlier = [zero; 4];
        for run in [lead, run].into_iter().skip(usize::from(!is_on_left)) {
            let count = run.sources[0].len() / block;
            let sources = four!(i => run.sources[i % 3].part(0, block * count));
            for index in 0..count {
                let blocks = four!(i => sources[i].block(index, block));
                for line in 0..block.div_ceil(64) {
                    blocks[0].prefetch(PREFETCH_DISTANCE + 64 * line);
                    blocks[1].prefetch(PREFETCH_DISTANCE + 64 * line);
                }
                let own = self.colours::<S, USES_ALPHAS>(simd, blocks[0]);
                self.store_luma(simd, own, run.dests[0].block(index, S::BYTES));
                let mut other = own;
                if down.is_some() {
                    other = self.colours::<S, USES_ALPHAS>(simd, blocks[1]);
                    self.store_luma(simd, other, run.dests[1].block(index, S::BYTES));
                }
                if matches!(down, Some(Site::First | Site::Second)) {
                    let beside = self.colours::<S, USES_ALPHAS>(simd, blocks[2]);
                    other = [
                        four!(i => (other[0][i] + beside[0][i]) * 0.5),
                        four!(i => (other[1][i] + beside[1][i]) * 0.5),
                    ];
                }
                let sums = four!(i => {
                    let (even, odd) = (own[0][i] + other[0][i]).deinterleave(own[1][i] + other[1][i]);
                    let before = lanes_before::<S, _>(std::mem::replace(&mut earlier[i], odd), odd);
                    if is_on_left { (before + odd).mul_add(0.5, even) } else { even + odd }
                });
                let pairs = (self.level(simd, 1, sums) << SHIFT) | (self.level(simd, 2, sums) << (16 + SHIFT));
                run.dests[2].block(index, S::BYTES).set_vector::<S, _>(0, pairs);
            }
        }
    }
}
