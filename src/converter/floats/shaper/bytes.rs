//! The shaper between pixels of bytes, with their alpha's work.

use super::{Colours, FEW, Light, MORE, MOST, Shaper, six};
use crate::converter::floats::transfer::FourBytes;
use crate::engine::error::Result;
use crate::engine::image::{Kernel, PREFETCH_DISTANCE, Pointwise, Span, paired_blocks};
use crate::simd::Input;
use crate::simd::prelude::*;

/// How bytes go into a shaper and come out.
#[derive(Clone, Copy)]
pub struct ByteLayout {
    pub from: FourBytes,
    /// None if results are grey.
    pub to: Option<FourBytes>,
    /// Otherwise the other byte becomes 255.
    pub keeps_alpha: bool,
    pub unpremultiplies: bool,
    /// What the results are put over. Zeros only premultiply them.
    pub background: Option<[f32; 3]>,
}

impl Shaper {
    /// From pixels of four bytes to others, or to grey bytes. Its white must be 255.
    pub fn apply_to_bytes(&self, pixels: &Pointwise<'_>, layout: &ByteLayout) -> Result {
        let kernel = OnBytes { shaper: *self, layout: *layout };
        match (layout.to, layout.unpremultiplies || layout.background.is_some()) {
            (Some(_), false) => pixels.apply(&ToBytes::<4, false>(kernel)),
            (Some(_), true) => pixels.apply(&ToBytes::<4, true>(kernel)),
            (None, _) => pixels.apply(&ToBytes::<1, true>(kernel)),
        }
    }
}

#[derive(Clone, Copy)]
struct OnBytes {
    shaper: Shaper,
    layout: ByteLayout,
}

impl OnBytes {
    #[inline(always)]
    fn channel<S: Isa>(&self, pixels: S::u8s, channel: usize) -> S::i32s {
        self.layout.from.levels::<S>(pixels, channel)
    }

    /// For two vectors of pixels.
    #[inline(always)]
    fn light<S: Isa, const TERMS: usize, const USES_ALPHA: bool>(&self, simd: S, pixels: Input<'_>) -> Light<S> {
        let mut signals: Colours<S> = six!(i => self.channel::<S>(pixels.vector(simd, i % 2), i / 2).to_float());
        if USES_ALPHA && self.layout.unpremultiplies {
            let alpha: Colours<S> = six!(i => self.channel::<S>(pixels.vector(simd, i % 2), 3).to_float());
            signals = six!(i => signals[i].min(alpha[i]) * (S::f32s::splat(simd, 255.0) / alpha[i].max(1.0)));
        }
        self.shaper.light::<S, TERMS>(simd, signals)
    }

    /// A light for each two vectors of `source`, on the way to pixels of `M` bytes.
    #[inline(always)]
    fn fill<S: Isa, const TERMS: usize, const USES_ALPHA: bool, const M: usize>(
        &self,
        simd: S,
        source: Input<'_>,
        lights: &mut [Light<S>],
    ) {
        for (light, pixels) in
            lights.iter_mut().zip(source.windows(2 * S::BYTES, 2 * S::BYTES, source.len() / (2 * S::BYTES)))
        {
            pixels.prefetch(PREFETCH_DISTANCE);
            let made = self.light::<S, TERMS, USES_ALPHA>(simd, pixels);
            for i in 0..if M == 1 { 2 } else { 6 } {
                (light.on_line[i], light.roots[i]) = (made.on_line[i], made.roots[i]);
            }
        }
    }

    #[inline(always)]
    fn levels<S: Isa, const USES_ALPHA: bool, const IS_GREY: bool>(
        &self,
        simd: S,
        pixels: Input<'_>,
        light: &Light<S>,
    ) -> [S::i32s; 6] {
        let mut results = self.shaper.encoded::<S, IS_GREY>(simd, light);
        if let (true, Some(background)) = (USES_ALPHA, self.layout.background) {
            results = six!(i => {
                let (alpha, below): (S::f32s, _) = (self.channel::<S>(pixels.vector(simd, i % 2), 3).to_float(), 255.0 * background[i / 2]);
                (results[i].max(0.0) - below).mul_add(alpha * (1.0 / 255.0), below)
            });
        }
        six!(i => round_to_i32::<S>(results[i]))
    }
}

const BLOCKS_TOGETHER: usize = 8;

/// To pixels of `M` bytes.
struct ToBytes<const M: usize, const USES_ALPHA: bool>(OnBytes);

impl<const M: usize, const USES_ALPHA: bool> Kernel for ToBytes<M, USES_ALPHA> {
    const SHARE: usize = if M == 1 { 1 } else { 2 };
    const SHUFFLES_BYTES: bool = true;

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (kernel, to) = (self.0, self.0.layout.to.unwrap_or(self.0.layout.from));
        let least_alpha = S::i32s::splat(simd, if kernel.layout.keeps_alpha { 0 } else { 255 });
        let zeros = [S::f32s::splat(simd, 0.0); 6];
        // Each half goes over several blocks alone. Together they are a chain too long for a core to overlap with the next.
        let mut lights = [Light::<S> { on_line: zeros, roots: zeros }; BLOCKS_TOGETHER];
        let (block, pixels) = (2 * S::BYTES, BLOCKS_TOGETHER * S::BYTES / 2);
        for run in span.runs(S::BYTES / Self::SHARE) {
            for first in (0..run.pixels).step_by(pixels) {
                let count = pixels.min(run.pixels - first);
                let (source, dest) = (run.source(0).part(4 * first, 4 * count), run.dest(0).part(M * first, M * count));
                match kernel.shaper.decode.count {
                    FEW => kernel.fill::<S, FEW, USES_ALPHA, M>(simd, source, &mut lights),
                    MORE => kernel.fill::<S, MORE, USES_ALPHA, M>(simd, source, &mut lights),
                    _ => kernel.fill::<S, MOST, USES_ALPHA, M>(simd, source, &mut lights),
                }
                if const { M == 1 } {
                    for ((_, pixels, greys), lights) in
                        paired_blocks(source, dest, [2 * block, S::BYTES]).zip(lights.as_chunks::<2>().0)
                    {
                        let first = kernel.levels::<S, USES_ALPHA, true>(simd, pixels, &lights[0]);
                        let second = kernel.levels::<S, USES_ALPHA, true>(simd, pixels.at(block), &lights[1]);
                        greys.set_vector::<S, _>(0, pack_i32_to_u8::<S>([first[0], first[1], second[0], second[1]]));
                    }
                    continue;
                }
                for ((_, pixels, results), light) in paired_blocks(source, dest, [block; 2]).zip(&lights) {
                    let levels = kernel.levels::<S, USES_ALPHA, false>(simd, pixels, light);
                    let [first, second, ..] = four!(i => {
                        let alpha = kernel.channel::<S>(pixels.vector(simd, i % 2), 3) | least_alpha;
                        to.pixels::<S>([levels[i % 2], levels[2 + i % 2], levels[4 + i % 2], alpha])
                    });
                    results.set_vectors::<S, _, 2>([first, second]);
                }
            }
        }
    }
}
