//! Linear interpolation in squares of four pixels.

use crate::engine::image::BLOCK;
use crate::engine::samples::pixel::Sample;
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

/// For each result of a run, how far it is across its square, and how far down: from 0 to 1.
#[repr(align(64))]
pub(super) struct Fractions(pub [[f32; BLOCK]; 2]);

impl Default for Fractions {
    fn default() -> Self {
        Self([[0.0; BLOCK]; 2])
    }
}

/// `squares` are each result's first row of two pixels, and its second. A pixel has `C` samples: 1 or 4.
#[inline(always)]
pub(super) fn mix<S: Isa, A: Sample, const C: usize>(
    simd: S,
    squares: [Input<'_>; 2],
    fractions: &Fractions,
    dest: Output<'_>,
) {
    let fractions = [Input::of(&fractions.0[0]), Input::of(&fractions.0[1])];
    if const { A::IS_BYTE } {
        mix_bytes::<S, C>(simd, squares, fractions, dest);
    } else {
        mix_words::<S, A, C>(simd, squares, fractions, dest);
    }
}

/// Samples are worked on with this many fraction bits.
const BYTE_BITS: u32 = 6;

#[inline(always)]
fn mix_bytes<S: Isa, const C: usize>(simd: S, squares: [Input<'_>; 2], fractions: [Input<'_>; 2], dest: Output<'_>) {
    for block in 0..BLOCK / S::BYTES {
        // A vector of pairs has as many results as one of weights has lanes.
        let mut mixed = [S::i16s::splat(simd, 0); 8];
        for half in 0..2 {
            let vector = 2 * block + half;
            let (across, down) =
                (byte_weights::<S, C>(simd, fractions[0], vector), byte_weights::<S, C>(simd, fractions[1], vector));
            for part in 0..C {
                let first = mix_byte_pairs::<S, C>(squares[0].vector(simd, vector * C + part), across[part]);
                let second = mix_byte_pairs::<S, C>(squares[1].vector(simd, vector * C + part), across[part]);
                mixed[half * C + part] = first + mul_rounded::<S>(second - first, down[part]);
            }
        }
        for part in 0..C {
            let packed = pack_rounded::<S, { BYTE_BITS as i32 }>([mixed[2 * part], mixed[2 * part + 1]]);
            dest.set_vector::<S, _>(block * C + part, packed_in_order::<S>(packed));
        }
    }
}

/// Two vectors of fractions in Q15, with each repeated `C` times.
#[inline(always)]
fn byte_weights<S: Isa, const C: usize>(simd: S, fractions: Input<'_>, vector: usize) -> [S::i16s; 4] {
    let (first, second): (S::f32s, S::f32s) =
        (fractions.vector(simd, 2 * vector), fractions.vector(simd, 2 * vector + 1));
    let packed = pack_words::<S>(round_to_i32::<S>(first * 32768.0), round_to_i32::<S>(second * 32768.0));
    let weights = [packed_in_order::<S>(packed.to_bytes()); 4];
    let weights = if const { C == 4 } { interleave_four::<S, 2>(weights) } else { weights };
    four!(i => weights[i].bitcast())
}

#[inline(always)]
fn mix_byte_pairs<S: Isa, const C: usize>(pairs: S::u8s, weights: S::i16s) -> S::i16s {
    let by_channel = repeat_block(pairs.token(), [0, 4, 1, 5, 2, 6, 3, 7, 8, 12, 9, 13, 10, 14, 11, 15]);
    let [left, right] = spread_bytes::<S>(
        if const { C == 4 } { pairs.swizzle_dyn_within_blocks(by_channel) } else { pairs },
        BYTE_BITS,
    );
    left + mul_rounded::<S>(right - left, weights)
}

/// For samples of 16 bits, in floats.
#[inline(always)]
fn mix_words<S: Isa, A: Sample, const C: usize>(
    simd: S,
    squares: [Input<'_>; 2],
    fractions: [Input<'_>; 2],
    dest: Output<'_>,
) {
    for block in 0..BLOCK * C / S::BYTES {
        let (across, down) =
            (float_weights::<S, C>(simd, fractions[0], block), float_weights::<S, C>(simd, fractions[1], block));
        let first = mix_word_pairs::<S, A, C>(simd, squares[0].block(block, 4 * S::BYTES), across);
        let second = mix_word_pairs::<S, A, C>(simd, squares[1].block(block, 4 * S::BYTES), across);
        A::store::<S>(between::<S, A>(first, second, down), dest.block(block, 2 * S::BYTES));
    }
}

#[inline(always)]
fn float_weights<S: Isa, const C: usize>(simd: S, fractions: Input<'_>, block: usize) -> Quad<S> {
    if const { C == 1 } {
        return f32::load(simd, fractions.block(block, 4 * S::BYTES));
    }
    let repeated = interleave_four::<S, 4>([fractions.vector(simd, block); 4]);
    four!(i => repeated[i].bitcast())
}

#[inline(always)]
fn mix_word_pairs<S: Isa, A: Sample, const C: usize>(simd: S, pairs: Input<'_>, weights: Quad<S>) -> Quad<S> {
    if const { A::ONE == u16::ONE } {
        // A pair fills a 32-bit lane, or a block, so its sides can be widened where they lie.
        let sides: [[S::i32s; 2]; 4] = four!(i => if const { C == 1 } {
            let pairs: S::u32s = pairs.vector(simd, i);
            [(pairs & 0xFFFF).cast_signed(), (pairs >> 16).cast_signed()]
        } else {
            let (pairs, zero) = (pairs.vector(simd, i), S::i16s::splat(simd, 0));
            [zip_low_words::<S>(pairs, zero).bitcast(), zip_high_words::<S>(pairs, zero).bitcast()]
        });
        return between::<S, A>(four!(i => sides[i][0].to_float()), four!(i => sides[i][1].to_float()), weights);
    }
    let (mut left, mut right) = ([S::u8s::splat(simd, 0); 2], [S::u8s::splat(simd, 0); 2]);
    for half in 0..2 {
        let (a, b): (S::u8s, S::u8s) = (pairs.vector(simd, 2 * half), pairs.vector(simd, 2 * half + 1));
        (left[half], right[half]) = if const { C == 1 } {
            deinterleave::<S, 2>(a, b)
        } else {
            let (even, odd) = a.bitcast::<S::u64s>().deinterleave(b.bitcast::<S::u64s>());
            (even.to_bytes(), odd.to_bytes())
        };
    }
    between::<S, A>(
        A::load(simd, Input::of_vectors::<S>(&left)),
        A::load(simd, Input::of_vectors::<S>(&right)),
        weights,
    )
}

#[inline(always)]
fn between<S: Isa, A: Sample>(first: Quad<S>, second: Quad<S>, weights: Quad<S>) -> Quad<S> {
    four!(i => if const { A::ONE != 1.0 } {
        (second[i] - first[i]).mul_add(weights[i], first[i])
    } else {
        // An infinity must stay one, and must not get in by a weight of zero.
        weights[i].simd_eq(0.0).select(first[i], second[i].mul_add(weights[i], first[i] * (-weights[i] + 1.0)))
    })
}
