//! From YpCbCr to RGB, in 16-bit lanes. Even and odd pixels go in separate vectors, which lines
//! both up with the chroma that they share.

use super::plan::Decoding;
use super::sums::{Sums, gathered};
use super::{Conversion, Packing, Places};
use crate::engine::image::Span;
use crate::simd::Output;
use crate::simd::prelude::*;

#[derive(Clone, Copy)]
pub struct Decoder {
    pub plan: Decoding,
    /// Which of alpha, red, green and blue goes in each destination channel.
    pub order: ChannelOrder,
    /// For sources that have none.
    pub alpha: u8,
}

impl Decoder {
    /// What chroma adds to red, green and blue.
    #[inline(always)]
    fn chroma_terms<S: Isa, const WIDE: bool>(&self, cb: Sums<S, WIDE>, cr: Sums<S, WIDE>) -> [Sums<S, WIDE>; 3] {
        let plan = &self.plan;
        [
            cr.times(plan.cr_to_red).plus_rare(plan.offsets[0]),
            cb.times(plan.cb_to_green).plus(cr.times(plan.cr_to_green)).plus_rare(plan.offsets[1]),
            cb.times(plan.cb_to_blue).plus_rare(plan.offsets[2]),
        ]
    }

    /// The terms for alternating Cb and Cr bytes.
    #[inline(always)]
    fn paired_chroma_terms<S: Isa, const WIDE: bool>(&self, pairs: S::u8s) -> [Sums<S, WIDE>; 3] {
        let [cb, cr] = centred::<S, WIDE>(pairs, self.plan.centres[1]);
        self.chroma_terms::<S, WIDE>(cb, cr)
    }

    /// Stores a pixel for each byte of `luma`, given the terms of the even and of the odd ones.
    #[inline(always)]
    fn store<S: Isa, const WIDE: bool>(
        &self,
        luma: S::u8s,
        terms: [[Sums<S, WIDE>; 3]; 2],
        alpha: S::u8s,
        dest: Output<'_>,
    ) {
        let [even, odd] = centred::<S, WIDE>(luma, self.plan.centres[0]);
        let (even, odd, mut argb) = (even.times(self.plan.luma), odd.times(self.plan.luma), [alpha; 4]);
        for colour in 0..3 {
            argb[colour + 1] =
                gathered::<S>(even.plus(terms[0][colour]).rounded(0, 0), odd.plus(terms[1][colour]).rounded(0, 0));
        }
        self.order.store::<S>(argb, dest);
    }
}

/// The even and the odd bytes less `centre`, moved up so that a Q13 weight leaves five fraction bits.
#[inline(always)]
fn centred<S: Isa, const WIDE: bool>(samples: S::u8s, centre: i16) -> [Sums<S, WIDE>; 2] {
    let [even, odd] = spread_bytes::<S>(samples, 7);
    [Sums::of(even - (centre << 7)), Sums::of(odd - (centre << 7))]
}

/// Blocks of 2x2. The `N` sources are two rows of luma, then one plane of chroma or two.
pub struct Decode420<const N: usize>(pub Decoder);

impl<const N: usize> Conversion for Decode420<N> {
    fn is_narrow(&self) -> bool {
        self.0.plan.is_narrow()
    }

    #[inline(always)]
    fn run<S: Isa, const WIDE: bool>(&self, simd: S, span: Span<'_>) {
        let (decoder, alpha) = (self.0, S::u8s::splat(simd, self.0.alpha));
        let mut source_bytes = [if N == 3 { 2 } else { 1 }; N];
        source_bytes[..2].fill(2);
        for (sources, [top, bottom]) in span.blocks(S::BYTES / 2, source_bytes, [8, 8]) {
            let pairs = if N == 3 {
                sources[2].vector(simd, 0)
            } else {
                (load_u8_as_u16(simd, sources[2]) | (load_u8_as_u16(simd, sources[N - 1]) << 8)).to_bytes()
            };
            let terms = [decoder.paired_chroma_terms::<S, WIDE>(pairs); 2];
            decoder.store::<S, WIDE>(sources[0].vector(simd, 0), terms, alpha, top);
            decoder.store::<S, WIDE>(sources[1].vector(simd, 0), terms, alpha, bottom);
        }
    }
}

/// Blocks of 2x1. With two sources, the second is alpha.
pub struct Decode422<const N: usize>(pub Decoder, pub Packing);

impl<const N: usize> Conversion for Decode422<N> {
    fn is_narrow(&self) -> bool {
        self.0.plan.is_narrow()
    }

    #[inline(always)]
    fn run<S: Isa, const WIDE: bool>(&self, simd: S, span: Span<'_>) {
        let (decoder, packing) = (self.0, self.1);
        let mut source_bytes = [2; N];
        source_bytes[0] = 4;
        for (sources, [dest]) in span.blocks(S::BYTES / 2, source_bytes, [8]) {
            let [even, odd, ..] = load_channels::<S, 1, 2>(simd, sources[0]);
            let (luma, pairs) = if packing == Packing::LumaFirst { (even, odd) } else { (odd, even) };
            let alpha = if N == 2 { sources[N - 1].vector(simd, 0) } else { S::u8s::splat(simd, decoder.alpha) };
            decoder.store::<S, WIDE>(luma, [decoder.paired_chroma_terms::<S, WIDE>(pairs); 2], alpha, dest);
        }
    }
}

/// Pixels of `N` channels. With three, there is no alpha.
pub struct Decode444<const N: usize>(pub Decoder, pub Places);

impl<const N: usize> Conversion for Decode444<N> {
    fn is_narrow(&self) -> bool {
        self.0.plan.is_narrow()
    }

    #[inline(always)]
    fn run<S: Isa, const WIDE: bool>(&self, simd: S, span: Span<'_>) {
        let (decoder, places) = (self.0, self.1);
        for ([source], [dest]) in span.blocks(S::BYTES, [N], [4]) {
            let channels = load_channels::<S, 1, N>(simd, source);
            let [alpha, luma, cb, cr] = four!(i => channels[places[i] & 3]);
            let (cb, cr) =
                (centred::<S, WIDE>(cb, decoder.plan.centres[1]), centred::<S, WIDE>(cr, decoder.plan.centres[1]));
            let terms = [decoder.chroma_terms::<S, WIDE>(cb[0], cr[0]), decoder.chroma_terms::<S, WIDE>(cb[1], cr[1])];
            decoder.store::<S, WIDE>(
                luma,
                terms,
                if N == 4 { alpha } else { S::u8s::splat(simd, decoder.alpha) },
                dest,
            );
        }
    }
}
