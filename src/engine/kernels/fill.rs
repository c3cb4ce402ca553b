//! Sets every pixel of an image to one value.

use super::channel_patterns::pixel_pattern;
use crate::engine::error::Result;
use crate::engine::image::{Kernel, Pointwise, Span};
use crate::simd::prelude::*;
use bytemuck::Pod;

/// The pixel's size must divide 16.
pub fn fill<T: Pod>(pixels: &Pointwise<'_>, pixel: T) -> Result {
    fill_with_pattern(pixels, pixel_pattern(pixel))
}

fn fill_with_pattern(pixels: &Pointwise<'_>, pattern: [u8; 16]) -> Result {
    match pixels.pixel_bytes() {
        1 => pixels.apply(&Fill::<1>(pattern)),
        2 => pixels.apply(&Fill::<2>(pattern)),
        4 => pixels.apply(&Fill::<4>(pattern)),
        8 => pixels.apply(&Fill::<8>(pattern)),
        _ => pixels.apply(&Fill::<16>(pattern)),
    }
}

/// On pixels of `SIZE` bytes.
struct Fill<const SIZE: usize>([u8; 16]);

impl<const SIZE: usize> Kernel for Fill<SIZE> {
    const SAME_AT_AVX2: bool = true;
    const COUNTS_EVERY_INSTRUCTION: bool = true;
    const SHARE: usize = SIZE;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let pattern = repeat_block(simd, self.0);
        span.blocks(S::BYTES / SIZE, [], [SIZE]).unrolled(
            simd,
            #[inline(always)]
            |[], [dest]| dest.set_vector::<S, _>(0, pattern),
        );
    }
}
