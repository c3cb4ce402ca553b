//! From 8-bit grey to luma, which needs no matrix.

use crate::engine::samples::depth::Depth;
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

/// To `TO` bytes for each pixel.
#[derive(Clone, Copy)]
pub struct GreyToLuma<const TO: usize> {
    /// The luma's steps for each of grey's: a whole number, and a fraction of 15 bits.
    gain: [i16; 2],
    black: i16,
    /// For two bytes: what moves the luma to its place in the word, and the word's other bits.
    factor: i16,
    rest: i16,
}

impl<const TO: usize> GreyToLuma<TO> {
    /// `span` is the steps from black to white, at most 1023. If it is a multiple of 3, no result is near enough to a
    /// tie for the fraction's error to move it. A word has the luma moved up by `shift`, and the bits of `rest`.
    pub fn new(black: u16, span: u16, shift: u32, rest: u16) -> Self {
        let gain = [(span / 255) as i16, (((u32::from(span % 255) << 15) + 127) / 255) as i16];
        Self { gain, black: black.cast_signed(), factor: 1 << shift, rest: rest.cast_signed() }
    }
}

impl<const TO: usize> Depth for GreyToLuma<TO> {
    const FROM: usize = 1;
    const TO: usize = TO;

    #[inline(always)]
    fn convert<S: Isa>(&self, simd: S, from: Input<'_>, to: Output<'_>) {
        let greys = load_u8_as_u16_pair(simd, from);
        let [first, second, ..] = four!(i => {
            let grey = greys[i % 2].cast_signed();
            grey * self.gain[0] + mul_rounded::<S>(grey, S::i16s::splat(simd, self.gain[1])) + self.black
        });
        if const { TO == 1 } {
            to.set_vector::<S, _>(0, pack_i16_to_u8::<S>(first, second));
        } else {
            to.set_vectors::<S, _, 2>([(first * self.factor) | self.rest, (second * self.factor) | self.rest]);
        }
    }
}
