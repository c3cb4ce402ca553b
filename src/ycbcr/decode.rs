//! From YpCbCr to RGB, in 16-bit lanes. Even and odd pixels go in separate vectors, which lines
//! both up with the chroma that they share.

use super::plan::Decoding;
use super::{Packing, Places};
use crate::image::{Kernel, Output, Span};
use crate::simd::prelude::*;

#[derive(Clone, Copy)]
pub struct Decoder {
    pub plan: Decoding,
    /// Which of alpha, red, green and blue goes in each destination channel.
    pub order: [u8; 4],
    /// For sources that have none.
    pub alpha: u8,
}

impl Decoder {
    /// What chroma adds to red, green and blue. Each input has a sample in its lanes' upper bytes.
    #[inline(always)]
    fn chroma_terms<S: Isa>(&self, cb: S::i16s, cr: S::i16s) -> [S::i16s; 3] {
        let plan = &self.plan;
        [
            times::<S>(cr, plan.cr_to_red) + plan.offsets[0],
            times::<S>(cb, plan.cb_to_green) + times::<S>(cr, plan.cr_to_green) + plan.offsets[1],
            times::<S>(cb, plan.cb_to_blue) + plan.offsets[2],
        ]
    }

    /// The terms for alternating Cb and Cr bytes.
    #[inline(always)]
    fn paired_chroma_terms<S: Isa>(&self, pairs: S::u8s) -> [S::i16s; 3] {
        let [cb, cr] = centred::<S>(pairs, self.plan.limits.chroma);
        self.chroma_terms::<S>(cb, cr)
    }

    /// Stores a pixel for each byte of `luma`, given the terms of the even and of the odd ones.
    #[inline(always)]
    fn store<S: Isa>(&self, luma: S::u8s, terms: [[S::i16s; 3]; 2], alpha: S::u8s, dest: Output<'_>) {
        let [even, odd] = centred::<S>(luma, self.plan.limits.luma);
        let (even, odd, bits) =
            (times::<S>(even, self.plan.luma), times::<S>(odd, self.plan.luma), self.plan.fraction_bits & 15);
        let riffle = repeat_block(luma.token(), [0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15]);
        let mut argb = [alpha; 4];
        for colour in 0..3 {
            let (even, odd) =
                (even.saturating_add(terms[0][colour]) >> bits, odd.saturating_add(terms[1][colour]) >> bits);
            argb[colour + 1] = pack_bytes::<S>(even, odd).swizzle_dyn_within_blocks(riffle);
        }
        store_channels::<S, 1, 4>(four!(i => argb[usize::from(self.order[i] & 3)]), dest);
    }
}

/// The even and the odd bytes, limited, less 128, in the upper bytes of their lanes.
#[inline(always)]
fn centred<S: Isa>(samples: S::u8s, [least, greatest]: [u8; 2]) -> [S::i16s; 2] {
    let words: S::i16s = (samples.min(greatest).max(least) ^ 128).bitcast();
    [words << 8, words & !0xFF]
}

#[inline(always)]
fn times<S: Isa>(samples: S::i16s, weight: i16) -> S::i16s {
    mul_high_signed::<S>(samples, S::i16s::splat(samples.token(), weight))
}

/// Blocks of 2x2. The `N` sources are two rows of luma, then one plane of chroma or two.
pub struct Decode420<const N: usize>(pub Decoder);

impl<const N: usize> Kernel for Decode420<N> {
    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (decoder, alpha) = (self.0, S::u8s::splat(simd, self.0.alpha));
        let mut source_bytes = [if N == 3 { 2 } else { 1 }; N];
        source_bytes[..2].fill(2);
        for (sources, [top, bottom]) in span.blocks(S::BYTES / 2, source_bytes, [8, 8]) {
            let pairs = if N == 3 {
                sources[2].vector(simd, 0)
            } else {
                (load_u8_as_u16(simd, sources[2]) | (load_u8_as_u16(simd, sources[N - 1]) << 8)).to_bytes()
            };
            let terms = [decoder.paired_chroma_terms::<S>(pairs); 2];
            decoder.store::<S>(sources[0].vector(simd, 0), terms, alpha, top);
            decoder.store::<S>(sources[1].vector(simd, 0), terms, alpha, bottom);
        }
    }
}

/// Blocks of 2x1. With two sources, the second is alpha.
pub struct Decode422<const N: usize>(pub Decoder, pub Packing);

impl<const N: usize> Kernel for Decode422<N> {
    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (decoder, packing) = (self.0, self.1);
        let mut source_bytes = [2; N];
        source_bytes[0] = 4;
        for (sources, [dest]) in span.blocks(S::BYTES / 2, source_bytes, [8]) {
            let [even, odd, ..] = load_channels::<S, 1, 2>(simd, sources[0]);
            let (luma, pairs) = if packing == Packing::LumaFirst { (even, odd) } else { (odd, even) };
            let alpha = if N == 2 { sources[N - 1].vector(simd, 0) } else { S::u8s::splat(simd, decoder.alpha) };
            decoder.store::<S>(luma, [decoder.paired_chroma_terms::<S>(pairs); 2], alpha, dest);
        }
    }
}

/// Pixels of `N` channels. With three, there is no alpha.
pub struct Decode444<const N: usize>(pub Decoder, pub Places);

impl<const N: usize> Kernel for Decode444<N> {
    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (decoder, places) = (self.0, self.1);
        for ([source], [dest]) in span.blocks(S::BYTES, [N], [4]) {
            let channels = load_channels::<S, 1, N>(simd, source);
            let [alpha, luma, cb, cr] = four!(i => channels[places[i] & 3]);
            let (cb, cr) = (centred::<S>(cb, decoder.plan.limits.chroma), centred::<S>(cr, decoder.plan.limits.chroma));
            let terms = [decoder.chroma_terms::<S>(cb[0], cr[0]), decoder.chroma_terms::<S>(cb[1], cr[1])];
            decoder.store::<S>(luma, terms, if N == 4 { alpha } else { S::u8s::splat(simd, decoder.alpha) }, dest);
        }
    }
}
