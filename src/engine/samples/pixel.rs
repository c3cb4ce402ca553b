//! Sample types, and how they become float lanes and back.

use crate::simd::prelude::*;
use crate::simd::{Input, Output};

/// One channel of one pixel. Kernels move a [`Quad`] of samples at a time.
pub trait Sample: Copy + Sync {
    const BYTES: usize;
    /// The stored value that stands for 1.0.
    const ONE: f32;
    /// Whether a pixel's samples share one word, so that only whole pixels can be moved.
    const IS_PACKED: bool = false;
    const IS_BYTE: bool = Self::BYTES == 1 && !Self::IS_PACKED;

    /// The stored values, unscaled.
    fn load<S: Isa>(simd: S, input: Input<'_>) -> Quad<S>;

    /// Stores unscaled values. Integers saturate and round to nearest, ties to even; NaN becomes 0.
    fn store<S: Isa>(values: Quad<S>, output: Output<'_>);

    /// As `store`, rounding down.
    #[inline(always)]
    fn store_floors<S: Isa>(values: Quad<S>, output: Output<'_>) {
        Self::store::<S>(four!(i => values[i].floor()), output);
    }

    /// A vector for each of four interleaved channels.
    #[inline(always)]
    fn load_channels<S: Isa>(simd: S, pixels: Input<'_>) -> [S::u8s; 4] {
        match const { Self::BYTES } {
            1 => load_channels::<S, 1, 4>(simd, pixels),
            2 => load_channels::<S, 2, 4>(simd, pixels),
            _ => load_channels::<S, 4, 4>(simd, pixels),
        }
    }

    #[inline(always)]
    fn store_channels<S: Isa>(channels: [S::u8s; 4], pixels: Output<'_>) {
        match const { Self::BYTES } {
            1 => store_channels::<S, 1, 4>(channels, pixels),
            2 => store_channels::<S, 2, 4>(channels, pixels),
            _ => store_channels::<S, 4, 4>(channels, pixels),
        }
    }

    /// Stores values on the scale where [`Self::ONE`] is 1.0.
    #[inline(always)]
    fn store_scaled<S: Isa>(values: Quad<S>, output: Output<'_>) {
        Self::store::<S>(if const { Self::ONE == 1.0 } { values } else { four!(i => values[i] * Self::ONE) }, output);
    }
}

/// Signed fixed point with 12 fraction bits. Unscaled, it also serves plain signed 16-bit samples.
#[derive(Clone, Copy)]
pub struct Q12;

/// IEEE 754 half precision.
#[derive(Clone, Copy)]
pub struct F16;

#[inline(always)]
fn to_floats<S: Isa>(lanes: [S::i32s; 4]) -> Quad<S> {
    four!(i => lanes[i].to_float())
}

impl Sample for f32 {
    const BYTES: usize = 4;
    const ONE: f32 = 1.0;

    #[inline(always)]
    fn load<S: Isa>(simd: S, input: Input<'_>) -> Quad<S> {
        four!(i => input.vector(simd, i))
    }

    #[inline(always)]
    fn store<S: Isa>(values: Quad<S>, output: Output<'_>) {
        output.set_vectors::<S, _, 4>(values);
    }
}

impl Sample for u8 {
    const BYTES: usize = 1;
    const ONE: f32 = 255.0;

    #[inline(always)]
    fn load<S: Isa>(simd: S, input: Input<'_>) -> Quad<S> {
        to_floats::<S>(load_u8_as_i32(simd, input))
    }

    #[inline(always)]
    fn store<S: Isa>(values: Quad<S>, output: Output<'_>) {
        let rounded = four!(i => round_to_pack::<S, false>(values[i]));
        output.set_vector::<S, _>(0, pack_i32_to_u8::<S>(rounded));
    }

    /// Rounding toward zero is rounding down, wherever the result is not 0.
    #[inline(always)]
    fn store_floors<S: Isa>(values: Quad<S>, output: Output<'_>) {
        output.set_vector::<S, _>(0, pack_i32_to_u8::<S>(four!(i => truncate_to_pack::<S>(values[i]))));
    }
}

impl Sample for Q12 {
    const BYTES: usize = 2;
    const ONE: f32 = 4096.0;

    #[inline(always)]
    fn load<S: Isa>(simd: S, input: Input<'_>) -> Quad<S> {
        to_floats::<S>(load_i16_as_i32(simd, input))
    }

    #[inline(always)]
    fn store<S: Isa>(values: Quad<S>, output: Output<'_>) {
        let [a, b, c, d] = four!(i => round_to_pack::<S, true>(values[i]));
        output.set_vectors::<S, _, 2>([a.saturating_narrow(b), c.saturating_narrow(d)]);
    }

    #[inline(always)]
    fn store_floors<S: Isa>(values: Quad<S>, output: Output<'_>) {
        if const { matches!(S::KIND, Kind::Avx2 | Kind::Avx512) } {
            let [a, b, c, d] = four!(i => floor_or_least::<S>(values[i]));
            let (first, second) = (a.saturating_narrow(b), c.saturating_narrow(d));
            // Only the least result can stand for NaN, or for a float beyond the integers.
            if !first.min(second).simd_eq(i16::MIN).any_true() {
                return output.set_vectors::<S, _, 2>([first, second]);
            }
            keep_branch();
        }
        Self::store::<S>(four!(i => values[i].floor()), output);
    }
}

impl Sample for u16 {
    const BYTES: usize = 2;
    const ONE: f32 = 65535.0;

    #[inline(always)]
    fn load<S: Isa>(simd: S, input: Input<'_>) -> Quad<S> {
        to_floats::<S>(load_u16_as_i32(simd, input))
    }

    #[inline(always)]
    fn store<S: Isa>(values: Quad<S>, output: Output<'_>) {
        let [a, b, c, d] = four!(i => round_to_pack::<S, false>(values[i]));
        output.set_vectors::<S, _, 2>([pack_i32_to_u16::<S>(a, b), pack_i32_to_u16::<S>(c, d)]);
    }

    /// Rounding toward zero is rounding down, wherever the result is not 0.
    #[inline(always)]
    fn store_floors<S: Isa>(values: Quad<S>, output: Output<'_>) {
        let [a, b, c, d] = four!(i => truncate_to_pack::<S>(values[i]));
        output.set_vectors::<S, _, 2>([pack_i32_to_u16::<S>(a, b), pack_i32_to_u16::<S>(c, d)]);
    }
}

impl Sample for F16 {
    const BYTES: usize = 2;
    const ONE: f32 = 1.0;

    #[inline(always)]
    fn load<S: Isa>(simd: S, input: Input<'_>) -> Quad<S> {
        let ([a, b], [c, d]) = (load_halves(simd, input), load_halves(simd, input.at(S::BYTES)));
        [a, b, c, d]
    }

    #[inline(always)]
    fn store<S: Isa>([a, b, c, d]: Quad<S>, output: Output<'_>) {
        output.set_vectors::<S, _, 2>([pack_halves::<S>(a, b), pack_halves::<S>(c, d)]);
    }
}

/// A quarter of a word that has 2 unused bits and then three channels of 10. The unused channel reads
/// as 0, and is written as 0.
#[derive(Clone, Copy)]
pub struct X2101010;

impl Sample for X2101010 {
    const BYTES: usize = 1;
    const ONE: f32 = 1023.0;
    const IS_PACKED: bool = true;

    #[inline(always)]
    fn load<S: Isa>(simd: S, input: Input<'_>) -> Quad<S> {
        let words: S::i32s = input.vector(simd, 0);
        let channels = to_floats::<S>(four!(i => (words >> (30 - 10 * i as u32)) & if i == 0 { 0 } else { 1023 }));
        let samples = interleave_four::<S, 4>(four!(i => channels[i].to_bytes()));
        four!(i => samples[i].bitcast())
    }

    #[inline(always)]
    fn store<S: Isa>(values: Quad<S>, output: Output<'_>) {
        let samples = four!(i => round_to_pack::<S, false>(values[i]).max(0).min(1023).to_bytes());
        let channels = load_channels::<S, 4, 4>(values[0].token(), Input::of_vectors::<S>(&samples));
        let [_, red, green, blue] = four!(i => channels[i].bitcast::<S::u32s>());
        output.set_vector::<S, _>(0, (red << 20) | (green << 10) | blue);
    }
}
