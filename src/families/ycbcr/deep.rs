//! 10- and 16-bit YpCbCr to and from four-channel RGB, in floats. Each pixel has a 32-bit lane.

use super::deep_plan::{DeepDecoding, DeepEncoding};
use crate::engine::error::Result;
use crate::engine::image::{Batch, Rows};
use crate::engine::kernels::channel_pairs::PairOrder;
use crate::engine::samples::pixel::{Q12, Sample};
use crate::engine::samples::v210;
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::array::from_fn;

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// Cr, Yp and Cb in a word, from its high bits.
    V410,
    /// 16-bit A, Yp, Cb and Cr.
    Y416,
    /// 16-bit Cb, Yp, Cr and Yp for each two pixels.
    V216,
    V210,
}

const V410: u8 = Layout::V410 as u8;
const Y416: u8 = Layout::Y416 as u8;
const V216: u8 = Layout::V216 as u8;
/// v210 goes through this many pixels of v216 at a time.
const PIECE: usize = 4 * v210::PIXELS;

/// To samples of type `B` and `SIZE` bytes. `order` says which of A, R, G and B each channel is.
pub fn decode<B: Sample, const SIZE: usize>(
    rows: &Rows<'_>,
    layout: Layout,
    plan: DeepDecoding,
    order: [u8; 4],
    alpha: u16,
) -> Result {
    let bytes = from_fn(|byte| order[byte % 4] * 4 + (byte / 4) as u8);
    let decoder = Decoder::<SIZE> { plan, white: B::ONE, bytes, words: PairOrder::for_storing(order), alpha };
    match layout {
        Layout::V410 => rows.apply(kind().bytes() / 4, &|batch| decoder.run::<V410>(batch)),
        Layout::Y416 => rows.apply(kind().bytes() / 4, &|batch| decoder.run::<Y416>(batch)),
        Layout::V216 => rows.apply(kind().bytes() / 4, &|batch| decoder.run::<V216>(batch)),
        Layout::V210 => rows.apply(3 * kind().bytes() / 4, &|batch| {
            through_v216(batch, [16, 24 * SIZE], &|from, samples, to| {
                v210::unpack(from, samples);
                decoder.run::<V216>(&Batch::of(samples.as_input(), to));
            });
        }),
    }
}

/// From samples of type `A` and `SIZE` bytes. `order` names the channels that are A, R, G and B.
pub fn encode<A: Sample, const SIZE: usize>(
    rows: &Rows<'_>,
    layout: Layout,
    plan: DeepEncoding,
    order: [u8; 4],
) -> Result {
    let greatest = if matches!(layout, Layout::V410 | Layout::V210) { 1023 } else { 65535 };
    let encoder = Encoder::<SIZE> {
        rows: plan.rows.map(|[red, green, blue, bias]| [red / A::ONE, green / A::ONE, blue / A::ONE, bias]),
        limits: plan.limits.map(|limits| limits.map(|limit| limit.clamp(0, greatest) as f32)),
        order: PairOrder::for_loading(order),
        sign_bit: if A::ONE == Q12::ONE { 0x8000 } else { 0 },
    };
    match layout {
        Layout::V410 => rows.apply(kind().bytes() / 4, &|batch| encoder.run::<V410>(batch)),
        Layout::Y416 => rows.apply(kind().bytes() / 4, &|batch| encoder.run::<Y416>(batch)),
        Layout::V216 => rows.apply(kind().bytes() / 4, &|batch| encoder.run::<V216>(batch)),
        Layout::V210 => rows.apply(3 * kind().bytes() / 4, &|batch| {
            through_v216(batch, [24 * SIZE, 16], &|from, samples, to| {
                encoder.run::<V216>(&Batch::of(from, samples));
                v210::pack(samples.as_input(), to);
            });
        }),
    }
}

/// Gives `convert` each piece of the rows, with room between. The sizes are of six pixels.
#[inline(always)]
fn through_v216(
    batch: &Batch<'_>,
    [from_bytes, to_bytes]: [usize; 2],
    convert: &dyn Fn(Input<'_>, Output<'_>, Output<'_>),
) {
    let mut samples = [0u8; 4 * PIECE];
    for (from, to) in batch.rows().flat_map(|row| row.runs) {
        let groups = from.len() / from_bytes;
        for first in (0..groups).step_by(PIECE / 6) {
            let count = (groups - first).min(PIECE / 6);
            convert(
                from.part(first * from_bytes, count * from_bytes),
                Output::of(&mut samples[..24 * count]),
                to.part(first * to_bytes, count * to_bytes),
            );
        }
    }
}

const fn pixel_vectors(layout: u8) -> usize {
    if layout == Y416 { 2 } else { 1 }
}

/// Lane i of each block becomes its lane `order[i]`.
#[inline(always)]
fn shuffle_lanes<S: Isa>(lanes: S::f32s, order: [u8; 4]) -> S::f32s {
    let pattern = repeat_block(lanes.token(), from_fn(|byte| 4 * order[byte / 4] + (byte % 4) as u8));
    shuffle_blocks::<S>(lanes.to_bytes(), pattern).bitcast()
}

#[inline(always)]
fn to_float<S: Isa>(lanes: S::u32s) -> S::f32s {
    lanes.cast_signed().to_float()
}

#[derive(Clone, Copy)]
struct Decoder<const SIZE: usize> {
    plan: DeepDecoding,
    white: f32,
    /// Takes a block of four As, Rs, Gs and Bs to pixels.
    bytes: [u8; 16],
    words: PairOrder<2>,
    alpha: u16,
}

impl<const SIZE: usize> Decoder<SIZE> {
    fn run<const LAYOUT: u8>(self, batch: &Batch<'_>) {
        dispatch!(shuffles_bytes: true, simd => self.run_on::<_, LAYOUT>(simd, batch));
    }

    #[inline(always)]
    fn run_on<S: Isa, const LAYOUT: u8>(self, simd: S, batch: &Batch<'_>) {
        let ([luma_bias, chroma_bias], [luma_gain, cr_red, cr_green, cb_green, cb_blue]) =
            (self.plan.biases, self.plan.gains.map(|gain| gain * self.white));
        for row in batch.rows() {
            for (_, from, to) in row.blocks([pixel_vectors(LAYOUT) * S::BYTES, SIZE * S::BYTES]) {
                let (word, mut alpha) = (from.vector::<S, S::u32s>(simd, 0), S::i32s::splat(simd, self.alpha.into()));
                let (luma, cb, cr) = match const { LAYOUT } {
                    V410 => (
                        (word >> 12) & 0x3FF,
                        to_float::<S>((word >> 2) & 0x3FF) - chroma_bias,
                        to_float::<S>(word >> 22) - chroma_bias,
                    ),
                    Y416 => {
                        let (first, chroma) = word.deinterleave(from.vector::<S, S::u32s>(simd, 1));
                        alpha = if SIZE == 1 {
                            round_to_i32::<S>(to_float::<S>(first & 0xFFFF) * (1.0 / 257.0))
                        } else {
                            (first & 0xFFFF).cast_signed()
                        };
                        (
                            first >> 16,
                            to_float::<S>(chroma & 0xFFFF) - chroma_bias,
                            to_float::<S>(chroma >> 16) - chroma_bias,
                        )
                    }
                    _ => {
                        let chroma = to_float::<S>(word & 0xFFFF) - chroma_bias;
                        (word >> 16, shuffle_lanes::<S>(chroma, [0, 0, 2, 2]), shuffle_lanes::<S>(chroma, [1, 1, 3, 3]))
                    }
                };
                let luma = (to_float::<S>(luma) - luma_bias) * luma_gain;
                let colours = [
                    cr.mul_add(cr_red, luma),
                    cr.mul_add(cr_green, cb.mul_add(cb_green, luma)),
                    cb.mul_add(cb_blue, luma),
                ];
                let argb = four!(i => if i == 0 { alpha } else { round_to_i32::<S>(at_most::<S>(colours[i - 1], self.white)) });
                if const { SIZE == 1 } {
                    to.set_vector::<S, _>(0, shuffle_blocks::<S>(pack_quad::<S>(argb), repeat_block(simd, self.bytes)));
                } else {
                    let [a, r, g, b] = four!(i => argb[i].max(0));
                    self.words.store::<S>([(a | (r << 16)).bitcast(), (g | (b << 16)).bitcast()], to);
                }
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Encoder<const SIZE: usize> {
    rows: [[f32; 4]; 3],
    limits: [[f32; 2]; 3],
    order: PairOrder<SIZE>,
    sign_bit: i32,
}

impl<const SIZE: usize> Encoder<SIZE> {
    fn run<const LAYOUT: u8>(self, batch: &Batch<'_>) {
        dispatch!(shuffles_bytes: true, simd => self.run_on::<_, LAYOUT>(simd, batch));
    }

    #[inline(always)]
    fn run_on<S: Isa, const LAYOUT: u8>(self, simd: S, batch: &Batch<'_>) {
        let [luma_row, cb_row, cr_row, _] = four!(row => four!(i => S::f32s::splat(simd, self.rows[row % 3][i])));
        // From the sums of two pixels, the first makes Cb and the second Cr.
        let shared_row: Quad<S> =
            four!(i => repeat_lanes(simd, four!(lane => self.rows[1 + lane % 2][i] * if i < 3 { 0.5 } else { 1.0 })));
        for row in batch.rows() {
            for (_, from, to) in row.blocks([SIZE * S::BYTES, pixel_vectors(LAYOUT) * S::BYTES]) {
                let pairs = self.order.load(simd, from);
                let argb = four!(i => {
                    let sample = if i.is_multiple_of(2) { pairs[i / 2].bitcast::<S::u32s>() & 0xFFFF } else { pairs[i / 2].bitcast::<S::u32s>() >> 16 };
                    if SIZE == 1 || LAYOUT == Y416 { sample.cast_signed() } else { (sample.cast_signed() ^ self.sign_bit) - self.sign_bit }
                });
                let colours: Quad<S> = four!(i => argb[i].to_float());
                let luma = weigh::<S>(colours, luma_row, self.limits[0]);
                if const { LAYOUT == V216 } {
                    let sums = four!(i => colours[i] + shuffle_lanes::<S>(colours[i], [1, 0, 3, 2]));
                    to.set_vector::<S, _>(0, weigh::<S>(sums, shared_row, self.limits[1]) | (luma << 16));
                    continue;
                }
                let (cb, cr) =
                    (weigh::<S>(colours, cb_row, self.limits[1]), weigh::<S>(colours, cr_row, self.limits[2]));
                if const { LAYOUT == V410 } {
                    to.set_vector::<S, _>(0, (cr << 22) | (luma << 12) | (cb << 2));
                } else {
                    let alpha = if SIZE == 1 { argb[0] | (argb[0] << 8) } else { argb[0] };
                    to.set_vectors::<S, S::i32s, 2>((alpha | (luma << 16)).interleave(cb | (cr << 16)).into());
                }
            }
        }
    }
}

#[inline(always)]
fn weigh<S: Isa>([_, red, green, blue]: Quad<S>, row: Quad<S>, [least, greatest]: [f32; 2]) -> S::i32s {
    let sum = blue.mul_add(row[2], green.mul_add(row[1], red.mul_add(row[0], row[3])));
    round_to_i32::<S>(extreme_of_result::<S, true>(S::f32s::splat(sum.token(), least), sum).min(greatest))
}
