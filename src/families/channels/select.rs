//! Selects channels of four-channel pixels: one for a plane, or some from another image. `SIZE` is the bytes in a sample.

use crate::engine::error::Result;
use crate::engine::image::{Kernel, Pointwise, Span};
use crate::engine::kernels::channel_patterns::channel_mask;
use crate::engine::kernels::pick::is_masked;
use crate::simd::prelude::*;

/// Takes the channels in `copy_mask` from the first source, which has `N` channels (1 or 4), and
/// the others from the second.
pub fn overwrite<const SIZE: usize, const N: usize>(pixels: &Pointwise<'_>, copy_mask: u8) -> Result {
    pixels.apply(&Overwrite::<SIZE, N>(channel_mask(SIZE, four!(channel => is_masked(copy_mask, channel, 4)))))
}

struct Overwrite<const SIZE: usize, const N: usize>([u8; 16]);

impl<const SIZE: usize, const N: usize> Kernel for Overwrite<SIZE, N> {
    const SAME_AT_AVX2: bool = true;
    const COUNTS_EVERY_INSTRUCTION: bool = SIZE == 1;
    // Small blocks leave fewer ends to save in place. NEON gains more from moving several vectors at once.
    const SHARE: usize = if cfg!(target_arch = "aarch64") { SIZE } else { 4 * SIZE };

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let mask = repeat_block(simd, self.0);
        let blocks = span.blocks(S::BYTES / Self::SHARE, [N * SIZE, 4 * SIZE], [4 * SIZE]);
        if const { Self::SHARE > SIZE } {
            return blocks.unrolled(
                simd,
                #[inline(always)]
                |[new, old], [dest]| {
                    let new = if N == 1 { load_fourfold::<S, SIZE>(simd, new) } else { new.vector(simd, 0) };
                    dest.set_vector::<S, _>(0, select_bytes::<S>(mask, new, old.vector(simd, 0)));
                },
            );
        }
        blocks.each(
            #[inline(always)]
            |[new, old], [dest]| {
                let new = if N == 1 {
                    interleave_four::<S, SIZE>([new.vector(simd, 0); 4])
                } else {
                    four!(i => new.vector(simd, i))
                };
                dest.set_vectors::<S, _, 4>(four!(i => select_bytes::<S>(mask, new[i], old.vector(simd, i))));
            },
        );
    }
}

/// Copies `channel`, which is below 4, to a plane.
pub fn extract<const SIZE: usize>(pixels: &Pointwise<'_>, channel: usize) -> Result {
    pixels.apply(&Extract::<SIZE>(channel))
}

struct Extract<const SIZE: usize>(usize);

impl<const SIZE: usize> Kernel for Extract<SIZE> {
    const SAME_AT_AVX2: bool = true;
    const SHUFFLES_BYTES: bool = true;
    const SHARE: usize = SIZE;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (channel, pattern) = (self.0 & 3, repeat_block(simd, one_channel_pattern(SIZE, self.0)));
        span.blocks(S::BYTES / SIZE, [4 * SIZE], [SIZE]).each(
            #[inline(always)]
            |[source], [dest]| {
                let samples = match const { S::KIND } {
                    Kind::Sse2 => load_channels::<S, SIZE, 4>(simd, source)[channel],
                    _ => load_one_channel(simd, source, pattern),
                };
                dest.set_vector::<S, _>(0, samples);
            },
        );
    }
}
