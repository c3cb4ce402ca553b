//! Sets every pixel of an image to one value.

use super::channel_patterns::pixel_pattern;
use crate::engine::error::Result;
use crate::engine::image::{BLOCK, Kernel, Pointwise, Span};
use crate::simd::prelude::*;
use bytemuck::Pod;

/// The pixel's size must divide 16.
pub fn fill<T: Pod>(pixels: &Pointwise<'_>, pixel: T) -> Result {
    pixels.apply(&Fill(pixel_pattern(pixel)))
}

struct Fill([u8; 16]);

impl Kernel for Fill {
    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let pattern = repeat_block(simd, self.0);
        for dest in span.dests() {
            for block in 0..dest.as_input().len() / BLOCK {
                for vector in 0..BLOCK / S::BYTES {
                    dest.vectors::<S>(block, BLOCK / S::BYTES).set_vector::<S, _>(vector, pattern);
                }
            }
        }
    }
}
