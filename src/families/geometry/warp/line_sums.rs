//! The kernels that make a run of results along a line.

use super::placement::FRACTION_BITS;
use crate::engine::error::Result;
use crate::engine::image::write_blocks;
use crate::engine::memory::{self, Aligned};
use crate::simd::prelude::*;
use crate::simd::{Input, LaneWindows, Lanes, Output};
use std::array::from_fn;

/// The fraction bits of the weights for integer samples.
pub const WEIGHT_BITS: u32 = 14;

pub fn to_fixed(weight: f32) -> i16 {
    (weight * f32::from(1i16 << WEIGHT_BITS)) as i16
}

/// Bytes whose results all have the same weights. `source` has a pixel for each weight of the last
/// result, and `dest` is at least a block.
pub fn sum_uniform_bytes(source: Input<'_>, channels: usize, pairs: &[[i16; 2]], dest: Output<'_>) {
    match pairs.first_chunk::<3>() {
        // The usual filter is unrolled.
        Some(&three) if pairs.len() == 3 && channels == 4 && kind().bytes() > 16 => {
            dispatch!(simd => six_pixels(simd, source, three, dest));
        }
        Some(&three) if pairs.len() == 3 => dispatch!(simd => uniform_bytes(simd, source, channels, &three, dest)),
        _ => dispatch!(simd => uniform_bytes(simd, source, channels, pairs, dest)),
    }
}

#[inline(always)]
fn uniform_bytes<S: Isa>(simd: S, source: Input<'_>, channels: usize, pairs: &[[i16; 2]], dest: Output<'_>) {
    let len = dest.len();
    // The last vector may overlap the one before.
    let (blocks, last) = (len.div_ceil(S::BYTES), len - S::BYTES);
    let taps = source.part(0, len + (2 * pairs.len() - 1) * channels);
    for at in (0..blocks).map(|block| last.min(block * S::BYTES)) {
        taps.prefetch(at + 512);
        let (mut sums, mut windows) = (
            [S::i32s::splat(simd, 1 << (WEIGHT_BITS - 1)); 4],
            taps.at(at).windows(S::BYTES, channels, 2 * pairs.len()),
        );
        for &weights in pairs {
            let (Some(first), Some(second)) = (windows.next(), windows.next()) else { break };
            sums = PairedRows::<S>::of_bytes(first.vector(simd, 0), second.vector(simd, 0)).add_to(sums, weights);
        }
        let [low, high] = Divisor::Shift(WEIGHT_BITS).divide_to_words::<S>(sums);
        dest.part(at, S::BYTES).set_vector::<S, _>(0, pack_bytes::<S>(low, high));
    }
}

/// For wide vectors, in which one result's later taps are another's earlier ones, and so are paired only once.
#[inline(always)]
fn six_pixels<S: Isa>(simd: S, source: Input<'_>, pairs: [[i16; 2]; 3], dest: Output<'_>) {
    if const { S::BYTES == 16 } {
        unreachable!();
    }
    let (len, weights) = (dest.len(), four!(i => S::i32s::splat(simd, bytemuck::cast(pairs[i % 3]))));
    let (blocks, last, taps) = (len.div_ceil(S::BYTES), len - S::BYTES, source.part(0, len + 20));
    for at in (0..blocks).map(|block| last.min(block * S::BYTES)) {
        taps.prefetch(at + 512);
        let pixels = taps.part(at, S::BYTES + 20);
        let sums = four!(i => {
            let [a, b, c, _] = four!(pair => pair_pixels(simd, pixels, i * S::BYTES / 16 + 2 * (pair % 3), 1));
            let sum = add_dot::<S>(S::i32s::splat(simd, 1 << (WEIGHT_BITS - 1)), a, weights[0]);
            add_dot::<S>(add_dot::<S>(sum, b, weights[1]), c, weights[2]) >> WEIGHT_BITS
        });
        dest.part(at, S::BYTES).set_vector::<S, _>(0, pack_i32_to_u8::<S>(sums));
    }
}

/// For results that each have their own phase.
///
/// Each 16-byte block of a vector sums one result's window, a chunk of samples at a time, into four lanes.
/// Sample i goes to lane i modulo 4, so lanes of one channel are added at the end.
pub struct Stepping {
    channels: usize,
    is_byte: bool,
    chunks: usize,
    phase_bits: u32,
    /// For each phase, 16 bytes for each chunk, with a weight for each sample.
    weights: Aligned<u8>,
    step: i64,
    /// The whole phases and the fractions of the first multiples of `step`.
    multiples: [[u32; 16]; 2],
}

const FRACTION: i64 = (1 << FRACTION_BITS) - 1;

/// Whether all blocks of a vector share one result's window of eight pixels, which takes fewer loads.
const fn has_whole_windows(kind: Kind, is_byte: bool, channels: usize, chunks: usize) -> bool {
    kind.bytes() > 16 && is_byte && channels == 4 && chunks <= 4
}

/// Whether two chunks of a window are loaded at once, which halves the loads.
const fn has_double_chunks(kind: Kind, is_byte: bool) -> bool {
    kind.bytes() > 16 && !is_byte
}

const fn window_bytes_of(kind: Kind, is_byte: bool, channels: usize, chunks: usize) -> usize {
    match is_byte {
        true if has_whole_windows(kind, is_byte, channels, chunks) => 32,
        true => 8 * chunks + 8,
        false => 16 * chunks,
    }
}

impl Stepping {
    pub fn new(weights: &[f32], taps: usize, channels: usize, is_byte: bool, step: i64) -> Result<Self> {
        let (phases, chunks) = (weights.len() / taps, (taps * channels).div_ceil(if is_byte { 8 } else { 4 }));
        let chunks = if has_whole_windows(kind(), is_byte, channels, chunks) {
            4
        } else {
            chunks.next_multiple_of(if has_double_chunks(kind(), is_byte) { 2 } else { 1 })
        };
        let mut table = memory::aligned(16 * chunks * phases)?;
        for (row, weights) in table.chunks_mut(16 * chunks).zip(weights.chunks(taps)) {
            let row = Output::of(row);
            for sample in 0..taps * channels {
                match weights[sample >> channels.ilog2()] {
                    weight if is_byte => row.set((sample & !7) + block_weight_place(sample % 8), to_fixed(weight)),
                    weight => row.set(sample, weight),
                }
            }
        }
        let multiples = [
            from_fn(|lane| ((lane as i64 * step) >> FRACTION_BITS) as u32),
            from_fn(|lane| ((lane as i64 * step) & FRACTION) as u32),
        ];
        Ok(Self { channels, is_byte, chunks, phase_bits: phases.ilog2(), weights: table, step, multiples })
    }

    /// The pixels that are loaded for a result, which may be more than have weights.
    pub fn window_len(&self) -> usize {
        window_bytes_of(kind(), self.is_byte, self.channels, self.chunks)
            .div_ceil(self.channels * if self.is_byte { 1 } else { 4 })
    }

    /// From bytes to bytes, or floats to floats. `place` is the first result's, from the start of `source`.
    pub fn sum(&self, source: Input<'_>, place: i64, dest: Output<'_>) {
        match (self.is_byte, self.channels) {
            (true, 1) => dispatch!(simd => self.sum_on::<_, true, 1>(simd, source, place, dest)),
            (true, 2) => dispatch!(simd => self.sum_on::<_, true, 2>(simd, source, place, dest)),
            (true, _) => dispatch!(simd => self.sum_on::<_, true, 4>(simd, source, place, dest)),
            (false, 1) => dispatch!(simd => self.sum_on::<_, false, 1>(simd, source, place, dest)),
            (false, 2) => dispatch!(simd => self.sum_on::<_, false, 2>(simd, source, place, dest)),
            (false, _) => dispatch!(simd => self.sum_on::<_, false, 4>(simd, source, place, dest)),
        }
    }

    #[inline(always)]
    fn sum_on<S: Isa, const IS_BYTE: bool, const C: usize>(
        &self,
        simd: S,
        source: Input<'_>,
        place: i64,
        dest: Output<'_>,
    ) {
        // Eight taps serve every scale from 0.71 up, and so every rotation.
        if const { IS_BYTE && C != 2 } && self.chunks == C {
            self.sum_chunks::<S, IS_BYTE, C, false>(simd, source, place, dest, C);
            return;
        }
        if const { has_double_chunks(S::KIND, IS_BYTE) && C != 2 } {
            let needs_care = if self.chunks == 2 * C {
                self.sum_chunks::<S, IS_BYTE, C, false>(simd, source, place, dest, 2 * C)
            } else if const { C == 4 } && self.chunks == 6 {
                self.sum_chunks::<S, IS_BYTE, C, false>(simd, source, place, dest, 6)
            } else {
                true
            };
            if !needs_care {
                return;
            }
        }
        self.sum_chunks::<S, IS_BYTE, C, true>(simd, source, place, dest, self.chunks);
    }

    /// With `SKIPS_ZEROS`, a weight of zero does not bring in a NaN or an infinity. Without, says whether one may have.
    #[inline(always)]
    fn sum_chunks<S: Isa, const IS_BYTE: bool, const C: usize, const SKIPS_ZEROS: bool>(
        &self,
        simd: S,
        source: Input<'_>,
        place: i64,
        dest: Output<'_>,
        chunks: usize,
    ) -> bool {
        let (sample_bytes, window_bytes) = (if IS_BYTE { 1 } else { 4 }, window_bytes_of(S::KIND, IS_BYTE, C, chunks));
        let [mut wholes, mut fractions]: [S::u32s; 2] =
            [Input::of(&self.multiples[0]).vector(simd, 0), Input::of(&self.multiples[1]).vector(simd, 0)];
        let advance = |by: i64| [(by >> FRACTION_BITS) as u32, (by & FRACTION) as u32];
        let ([whole, fraction], [whole_step, fraction_step]) =
            (advance(place), advance(self.step * S::u32s::LEN as i64));
        (wholes, fractions) = (wholes + whole, fractions + fraction);
        let (table, phase_bits) = (Input::of(&self.weights), self.phase_bits & 7);
        // Unless their address escapes, the lanes are stored one by one.
        let mut rooms = <[Lanes; 2]>::default();
        std::hint::black_box(&mut rooms);
        let [sample_starts, weight_starts] = &mut rooms;
        let mut total = S::f32s::splat(simd, 0.0);
        write_blocks(
            dest,
            S::BYTES * sample_bytes,
            #[inline(always)]
            |_, dest| {
                let mut results = [S::u8s::splat(simd, 0); 4];
                for part in 0..4 / C {
                    let phases = wholes + (fractions >> FRACTION_BITS);
                    (wholes, fractions) = (phases + whole_step, (fractions & FRACTION as u32) + fraction_step);
                    let samples = LaneWindows::new::<S>(
                        source,
                        window_bytes,
                        (phases >> phase_bits) * (C * sample_bytes) as u32,
                        sample_starts,
                    );
                    let weights = LaneWindows::new::<S>(
                        table,
                        16 * chunks,
                        (phases & ((1 << phase_bits) - 1)) * (16 * chunks) as u32,
                        weight_starts,
                    );
                    if const { has_whole_windows(S::KIND, IS_BYTE, C, 4) } && chunks == 4 {
                        results = four!(i => sum_whole_windows(simd, &samples, &weights, i * S::BYTES / 16));
                        break;
                    }
                    let sums = four!(i => {
                        // Once their lanes are added, this puts the results in order.
                        let lanes = four!(block => (4 / C) * (i / (4 / C) * (S::BYTES / 16) + block % (S::BYTES / 16)) + i % (4 / C));
                        sum_windows::<S, IS_BYTE, SKIPS_ZEROS>(simd, &samples, &weights, lanes, chunks)
                    });
                    results[part * C..][..C].copy_from_slice(&add_channels::<S, IS_BYTE, C>(sums)[..C]);
                }
                if const { IS_BYTE } {
                    let rounded =
                        four!(i => (results[i].bitcast::<S::i32s>() + (1 << (WEIGHT_BITS - 1))) >> WEIGHT_BITS);
                    dest.set_vector::<S, _>(0, pack_i32_to_u8::<S>(rounded));
                } else {
                    // Adding zero gives a zero the same sign, whether or not weights of zero were skipped.
                    let [a, b, c, d] = four!(i => results[i].bitcast::<S::f32s>() + 0.0);
                    total += (a + b) + (c + d);
                    dest.set_vectors::<S, _, 4>([a, b, c, d]);
                }
            },
        );
        total.is_nan().any_true()
    }
}

/// Each block is the four sums of a window, from that of the lane `first` on.
#[inline(always)]
fn sum_whole_windows<S: Isa>(simd: S, samples: &LaneWindows<'_>, weights: &LaneWindows<'_>, first: usize) -> S::u8s {
    let mut sums = [S::i32s::splat(simd, 0); 4];
    for block in 0..S::BYTES / 16 {
        let (samples, weights) = (samples.get(first + block), weights.get(first + block));
        for vector in 0..64 / S::BYTES {
            let pairs = pair_pixels(simd, samples, vector * S::BYTES / 8, 2);
            sums[block] = add_dot::<S>(sums[block], pairs, weights.vector(simd, vector));
        }
    }
    add_blocks::<S>(sums).to_bytes()
}

/// Each block is the four sums of the window of one of `lanes`.
#[inline(always)]
fn sum_windows<S: Isa, const IS_BYTE: bool, const SKIPS_ZEROS: bool>(
    simd: S,
    samples: &LaneWindows<'_>,
    weights: &LaneWindows<'_>,
    lanes: [usize; 4],
    chunks: usize,
) -> S::u8s {
    let (mut sample_rows, mut weight_rows) = ([samples.get(lanes[0]); 4], [weights.get(lanes[0]); 4]);
    for block in 1..S::BYTES / 16 {
        (sample_rows[block], weight_rows[block]) = (samples.get(lanes[block]), weights.get(lanes[block]));
    }
    if const { has_double_chunks(S::KIND, IS_BYTE) } {
        let (mut sums, per_vector) = ([S::f32s::splat(simd, 0.0); 2], S::BYTES / 32);
        for double in 0..chunks / 2 {
            for vector in 0..2 {
                let (first, last) = (vector * per_vector, (vector + 1) * per_vector - 1);
                let samples = load_double_blocks(
                    simd,
                    [sample_rows[first].block(double, 32), sample_rows[last].block(double, 32)],
                );
                let weights = load_double_blocks(
                    simd,
                    [weight_rows[first].block(double, 32), weight_rows[last].block(double, 32)],
                );
                sums[vector] = add_weighted::<S, SKIPS_ZEROS>(sums[vector], samples, weights);
            }
        }
        return add::<S, false>(deinterleave_blocks::<S>(sums[0].to_bytes(), sums[1].to_bytes()));
    }
    let mut sum = S::u8s::splat(simd, 0);
    for chunk in 0..chunks {
        let samples = load_blocks(
            simd,
            #[inline(always)]
            |block| sample_rows[block].at(chunk * if IS_BYTE { 8 } else { 16 }),
        );
        let weights = load_blocks(
            simd,
            #[inline(always)]
            |block| weight_rows[block].block(chunk, 16),
        );
        sum = if const { IS_BYTE } {
            add_block_products::<S>(sum.bitcast(), samples, weights.bitcast()).to_bytes()
        } else {
            add_weighted::<S, SKIPS_ZEROS>(sum.bitcast(), samples, weights).to_bytes()
        };
    }
    sum
}

#[inline(always)]
fn add_weighted<S: Isa, const SKIPS_ZEROS: bool>(sum: S::f32s, samples: S::u8s, weights: S::u8s) -> S::f32s {
    let (samples, weights): (S::f32s, S::f32s) = (samples.bitcast(), weights.bitcast());
    if SKIPS_ZEROS { weights.simd_eq(0.0).select(weights, samples) } else { samples }.mul_add(weights, sum)
}

/// Adds the lanes of each block that are one channel. The first `C` vectors are the results.
#[inline(always)]
fn add_channels<S: Isa, const IS_BYTE: bool, const C: usize>([a, b, c, d]: [S::u8s; 4]) -> [S::u8s; 4] {
    match const { C } {
        1 => {
            let (ab, cd) =
                (add::<S, IS_BYTE>(zip_in_blocks::<S, 4>(a, b)), add::<S, IS_BYTE>(zip_in_blocks::<S, 4>(c, d)));
            [add::<S, IS_BYTE>(zip_in_blocks::<S, 8>(ab, cd)); 4]
        }
        2 => [add::<S, IS_BYTE>(zip_in_blocks::<S, 8>(a, b)), add::<S, IS_BYTE>(zip_in_blocks::<S, 8>(c, d)), c, d],
        _ => [a, b, c, d],
    }
}

#[inline(always)]
fn add<S: Isa, const IS_BYTE: bool>([a, b]: [S::u8s; 2]) -> S::u8s {
    if const { IS_BYTE } {
        (a.bitcast::<S::i32s>() + b.bitcast::<S::i32s>()).to_bytes()
    } else {
        (a.bitcast::<S::f32s>() + b.bitcast::<S::f32s>()).to_bytes()
    }
}
