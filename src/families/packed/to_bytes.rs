//! Dithers floats and 16-bit samples to bytes. The channels of a pixel share their noise.

use super::noise::Noise;
use crate::engine::error::Result;
use crate::engine::image::{BLOCK, Row, Rows};
use crate::engine::kernels::channel_pairs::shuffle_pattern;
use crate::engine::samples::pixel::Sample;
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

#[derive(Clone, Copy)]
pub struct ToBytes {
    pub noise: Noise,
    /// 1, 3 or 4.
    pub channels: usize,
    /// The source channel of each destination channel, if there are four.
    pub order: [u8; 4],
}

impl ToBytes {
    pub fn convert_words(self, rows: &Rows<'_>) -> Result {
        rows.apply(
            self.block(),
            &|batch| dispatch!(shuffles_bytes: true, simd => for row in batch.rows() { self.words_on(simd, row) }),
        )
    }

    /// Each source channel's `lowest` becomes 0, and its `highest` 255.
    pub fn convert_floats(self, rows: &Rows<'_>, lowest: &[f32], highest: &[f32]) -> Result {
        let (mut ranges, mut channel) = ([[0.0; 4 * BLOCK]; 2], 0);
        for sample in 0..self.channels * BLOCK {
            (ranges[0][sample], ranges[1][sample]) = (lowest[channel], highest[channel] - lowest[channel]);
            channel = if channel + 1 == self.channels { 0 } else { channel + 1 };
        }
        rows.apply(self.block(), &|batch| dispatch!(shuffles_bytes: true, simd => for row in batch.rows() { self.floats_on(simd, &ranges, row) }))
    }

    /// The fewest pixels whose results are whole vectors.
    fn block(self) -> usize {
        kind().bytes() / if self.channels == 4 { 4 } else { 1 }
    }

    /// The noise of each sample in a block.
    #[inline(always)]
    fn sample_noise<S: Isa>(self, simd: S, y: usize) -> [u8; 4 * BLOCK] {
        let (row, mut samples) = (self.noise.row(y), [0; 4 * BLOCK]);
        for vector in 0..BLOCK / S::BYTES {
            let noise = [Input::of(row).vector(simd, vector); 4];
            let to = Output::of(&mut samples).vectors::<S>(vector, self.channels);
            match self.channels {
                1 => store_channels::<S, 1, 1>(noise, to),
                3 => store_channels::<S, 1, 3>(noise, to),
                _ => store_channels::<S, 1, 4>(noise, to),
            }
        }
        samples
    }

    /// The numbers of a block's vectors, over and over.
    #[inline(always)]
    fn phases<S: Isa>(self) -> impl Iterator<Item = usize> {
        (0..self.channels.clamp(1, 4) * BLOCK / S::BYTES).cycle()
    }

    #[inline(always)]
    fn words_on<S: Isa>(self, simd: S, row: Row<'_>) {
        let (noise, order) = (self.sample_noise(simd, row.y), repeat_block(simd, shuffle_pattern(1, self.order)));
        for ((_, from, to), phase) in row.blocks([2 * S::BYTES, S::BYTES]).zip(self.phases::<S>()) {
            let noise = load_u8_as_u16_pair(simd, Input::of(&noise).block(phase, S::BYTES));
            let [low, high, ..] = four!(i => {
                // A step is 257, in the middle of which the noise is put.
                let sum = from.vector::<S, S::u16s>(simd, i % 2).saturating_add(noise[i % 2] + 1);
                ((sum - (sum >> 8)) >> 8).cast_signed()
            });
            to.set_vector::<S, _>(0, shuffle_blocks::<S>(pack_i16_to_u8::<S>(low, high), order));
        }
    }

    #[inline(always)]
    fn floats_on<S: Isa>(self, simd: S, [lows, spans]: &[[f32; 4 * BLOCK]; 2], row: Row<'_>) {
        let (noise, order) = (self.sample_noise(simd, row.y), repeat_block(simd, shuffle_pattern(1, self.order)));
        let mut fractions = [0f32; 4 * BLOCK];
        for phase in 0..self.channels * BLOCK / S::BYTES {
            let noise = u8::load(simd, Input::of(&noise).block(phase, S::BYTES));
            // Flat noise is exactly a half.
            f32::store::<S>(
                four!(i => (noise[i] - 127.0) * (1.0 / 255.0) + 0.5),
                Output::of(&mut fractions).vectors::<S>(phase, 4),
            );
        }
        for ((_, from, to), phase) in row.blocks([4 * S::BYTES, S::BYTES]).zip(self.phases::<S>()) {
            let [x, low, span, fraction] = four!(i => {
                f32::load(simd, if i == 0 { from } else { Input::of([lows, spans, &fractions][i - 1]).block(phase, 4 * S::BYTES) })
            });
            // Rounding toward zero is rounding down, wherever the result is not 0.
            let levels = four!(i => truncate_to_pack::<S>((x[i] - low[i]) * 255.0 / span[i] + fraction[i]));
            to.set_vector::<S, _>(0, shuffle_blocks::<S>(pack_i32_to_u8::<S>(levels), order));
        }
    }
}
