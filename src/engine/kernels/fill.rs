//! Sets every pixel of an image to one value.

use super::channel_patterns::pixel_pattern;
use crate::engine::error::Result;
use crate::engine::image::{Kernel, Pointwise, Span};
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
        for run in span.runs(S::BYTES / span.pixel_bytes()) {
            let dest = run.dest(0);
            for vector in 0..dest.len() / S::BYTES {
                dest.set_vector::<S, _>(vector, pattern);
            }
        }
    }
}
