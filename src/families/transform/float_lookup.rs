//! Tables indexed by a float sample.

use crate::engine::error::{Fault, Result};
use crate::engine::image::{Kernel, Pointwise, Span};
use crate::simd::prelude::*;
use crate::simd::{Input, gather_words};

/// Looks ⌊4096·x⌋ up in 4096 bytes.
pub fn apply_to_bytes(pixels: &Pointwise<'_>, entries: Input<'_>) -> Result {
    pixels.apply(&ToBytes(entries))
}

struct ToBytes<'a>(Input<'a>);

impl Kernel for ToBytes<'_> {
    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let entries = self.0.part(0, 4096);
        span.blocks(S::BYTES, [4], [1]).each(
            #[inline(always)]
            |[source], [dest]| {
                let found = four!(i => {
                    let scaled = (clamp_to_unit::<S>(source.vector(simd, i)) * 4096.0).min(4095.0);
                    let index = scaled.to_int::<S::i32s>().cast_unsigned();
                    // Whole aligned words are gathered, so that nothing past the table is read.
                    ((gather_words::<S>(entries, index >> 2) >> ((index << 3) & 31)) & 0xFF).cast_signed()
                });
                dest.set_vector::<S, _>(0, pack_i32_to_u8::<S>(found));
            },
        );
    }
}

pub fn check_entry_count(count: usize) -> Result {
    Fault::Parameter.unless((1..1 << 30).contains(&count), "tableEntries", count, "must be from 1 to below 2^30")
}

/// Interpolates between float `entries` that are spread evenly from `lowest` to `highest`.
pub fn interpolate(pixels: &Pointwise<'_>, entries: Input<'_>, lowest: f32, highest: f32) -> Result {
    let last = (entries.len() / 4 - 1) as f32;
    let range = if highest > lowest { highest - lowest } else { 1.0 };
    pixels.apply(&Interpolated { entries, lowest, highest, last, range })
}

#[derive(Clone, Copy)]
struct Interpolated<'a> {
    entries: Input<'a>,
    lowest: f32,
    highest: f32,
    last: f32,
    range: f32,
}

impl Kernel for Interpolated<'_> {
    const SHARE: usize = 4;

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let Self { entries, lowest, highest, last, range } = *self;
        span.blocks(S::f32s::LEN, [4], [4]).each(
            #[inline(always)]
            |[source], [dest]| {
                let x = at_least::<S>(at_most::<S>(source.vector(simd, 0), highest), lowest);
                let position = (x - lowest) * last / range;
                let index: S::i32s = position.to_int();
                let fraction = position - index.to_float::<S::f32s>();
                // A gather limits its index, so the last entry is its own successor.
                let below: S::f32s = gather_words::<S>(entries, index.cast_unsigned()).bitcast();
                let above: S::f32s = gather_words::<S>(entries, index.cast_unsigned() + 1).bitcast();
                dest.set_vector::<S, _>(0, above.mul_add(fraction, below * (-fraction + 1.0)));
            },
        );
    }
}
