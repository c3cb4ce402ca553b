//! From YpCbCr to RGB, in 16-bit lanes. A vector of samples is worked on in two halves.

use super::chroma_rows::load_samples;
use super::plan::Decoding;
use super::sums::{OF_ONE, Sums};
use super::{Conversion, Packing, Places};
use crate::engine::image::{Kernel, Span};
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
    fn chroma_terms<S: Isa, const WIDE: bool>(&self, cb: S::i16s, cr: S::i16s) -> [Sums<S, WIDE>; 3] {
        let (plan, cb, cr) = (&self.plan, Sums::of(cb), Sums::of(cr));
        [
            cr.times(plan.cr_to_red).plus_rare(plan.offsets[0]),
            cb.times(plan.cb_to_green).plus(cr.times(plan.cr_to_green)).plus_rare(plan.offsets[1]),
            cb.times(plan.cb_to_blue).plus_rare(plan.offsets[2]),
        ]
    }

    /// The terms of both halves, where two pixels share each lane of Cb and Cr.
    #[inline(always)]
    fn shared_chroma_terms<S: Isa, const WIDE: bool>(&self, chroma: [S::i16s; 2]) -> [[Sums<S, WIDE>; 3]; 2] {
        let [cb, cr] = centred::<S>(chroma, self.plan.centres[1]);
        let (cb, cr) = (give_to_neighbours::<S>(cb), give_to_neighbours::<S>(cr));
        [self.chroma_terms::<S, WIDE>(cb[0], cr[0]), self.chroma_terms::<S, WIDE>(cb[1], cr[1])]
    }

    /// Stores a pixel for each byte of `luma`, given the terms of both halves.
    #[inline(always)]
    fn store<S: Isa, const WIDE: bool>(
        &self,
        luma: S::u8s,
        terms: [[Sums<S, WIDE>; 3]; 2],
        alpha: S::u8s,
        dest: Output<'_>,
    ) {
        let colours = self.colours::<S, WIDE>(widen_to_halves::<S>(luma, SAMPLE_SHIFT), terms);
        self.order.store::<S>(four!(i => if i == 0 { alpha } else { join_halves::<S>(colours[i - 1]) }), dest);
    }

    /// Red, green and blue as packed bytes, from the luma and the terms of both halves.
    #[inline(always)]
    fn colours<S: Isa, const WIDE: bool>(&self, luma: [S::i16s; 2], terms: [[Sums<S, WIDE>; 3]; 2]) -> [S::u8s; 3] {
        let [first, second] = centred::<S>(luma, self.plan.centres[0]);
        let (first, second) = (Sums::of(first).times(self.plan.luma), Sums::of(second).times(self.plan.luma));
        let [red, green, blue, _] =
            four!(i => Sums::packed::<OF_ONE>([first.plus(terms[0][i % 3]), second.plus(terms[1][i % 3])], None));
        [red, green, blue]
    }
}

/// Samples are moved up so that a Q13 weight leaves five fraction bits.
pub const SAMPLE_SHIFT: u32 = 7;

#[inline(always)]
fn centred<S: Isa>([first, second]: [S::i16s; 2], centre: i16) -> [S::i16s; 2] {
    // As a sum, it takes in the negation that x86's widening ends with.
    let offset: S::i16s = opaque::<S>(S::i16s::splat(first.token(), -(centre << SAMPLE_SHIFT)).to_bytes()).bitcast();
    [offset + first, offset + second]
}

/// Blocks of 2x2. The `N` sources are two rows of luma, then one plane of chroma or two.
pub struct Decode420<const N: usize>(pub Decoder);

impl<const N: usize> Conversion for Decode420<N> {
    const COUNTS_EVERY_INSTRUCTION: bool = true;

    fn is_narrow(&self) -> bool {
        self.0.plan.is_narrow()
    }

    #[inline(always)]
    fn run<S: Isa, const WIDE: bool>(&self, simd: S, span: Span<'_>) {
        let (decoder, alpha) = (self.0, S::u8s::splat(simd, self.0.alpha));
        let mut source_bytes = [if N == 3 { 2 } else { 1 }; N];
        source_bytes[..2].fill(2);
        span.blocks(S::BYTES / 2, source_bytes, [8, 8]).each(
            #[inline(always)]
            |sources, [top, bottom]| {
                let terms = decoder.shared_chroma_terms::<S, WIDE>(if N == 3 {
                    spread_bytes::<S>(sources[2].vector(simd, 0), SAMPLE_SHIFT)
                } else {
                    let (cb, cr) = (load_u8_as_u16(simd, sources[2]), load_u8_as_u16(simd, sources[N - 1]));
                    [(cb << SAMPLE_SHIFT).cast_signed(), (cr << SAMPLE_SHIFT).cast_signed()]
                });
                decoder.store::<S, WIDE>(sources[0].vector(simd, 0), terms, alpha, top);
                decoder.store::<S, WIDE>(sources[1].vector(simd, 0), terms, alpha, bottom);
            },
        );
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
        span.blocks(S::BYTES / 2, source_bytes, [8]).each(
            #[inline(always)]
            |sources, [dest]| {
                let [even, odd, ..] = load_channels::<S, 1, 2>(simd, sources[0]);
                let (luma, pairs) = if packing == Packing::LumaFirst { (even, odd) } else { (odd, even) };
                let alpha = if N == 2 { sources[N - 1].vector(simd, 0) } else { S::u8s::splat(simd, decoder.alpha) };
                let terms = decoder.shared_chroma_terms::<S, WIDE>(spread_bytes::<S>(pairs, SAMPLE_SHIFT));
                decoder.store::<S, WIDE>(luma, terms, alpha, dest);
            },
        );
    }
}

/// Pixels of `N` channels. With three, there is no alpha.
pub struct Decode444<const N: usize>(pub Decoder, pub Places);

impl<const N: usize> Conversion for Decode444<N> {
    const SHARE: usize = 1;

    fn is_narrow(&self) -> bool {
        self.0.plan.is_narrow()
    }

    #[inline(always)]
    fn run<S: Isa, const WIDE: bool>(&self, simd: S, span: Span<'_>) {
        let (decoder, places) = (self.0, self.1);
        span.blocks(S::BYTES, [N], [4]).each(
            #[inline(always)]
            |[source], [dest]| {
                let channels = load_channels::<S, 1, N>(simd, source);
                let [alpha, luma, cb, cr] = four!(i => channels[places[i] & 3]);
                let cb = centred::<S>(widen_to_halves::<S>(cb, SAMPLE_SHIFT), decoder.plan.centres[1]);
                let cr = centred::<S>(widen_to_halves::<S>(cr, SAMPLE_SHIFT), decoder.plan.centres[1]);
                let terms =
                    [decoder.chroma_terms::<S, WIDE>(cb[0], cr[0]), decoder.chroma_terms::<S, WIDE>(cb[1], cr[1])];
                decoder.store::<S, WIDE>(
                    luma,
                    terms,
                    if N == 4 { alpha } else { S::u8s::splat(simd, decoder.alpha) },
                    dest,
                );
            },
        );
    }
}

/// From a plane of luma, whose samples have `LUMA` bytes, and the planes of Cb and Cr that `chroma_rows` loads.
/// The plan must be narrow.
pub struct DecodePlanes<const LUMA: usize>(pub Decoder);

impl<const LUMA: usize> Kernel for DecodePlanes<LUMA> {
    const SAME_AT_AVX2: bool = true;
    const SHUFFLES_BYTES: bool = true;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (decoder, alpha) = (self.0, S::u8s::splat(simd, self.0.alpha));
        span.blocks(S::BYTES, [LUMA, 2, 2], [4]).each(
            #[inline(always)]
            |[luma, cb, cr], [dest]| {
                let cb = centred::<S>([cb.vector(simd, 0), cb.vector(simd, 1)], decoder.plan.centres[1]);
                let cr = centred::<S>([cr.vector(simd, 0), cr.vector(simd, 1)], decoder.plan.centres[1]);
                let terms =
                    [decoder.chroma_terms::<S, false>(cb[0], cr[0]), decoder.chroma_terms::<S, false>(cb[1], cr[1])];
                let [first, second] = load_samples::<S, LUMA>(simd, luma);
                let colours = decoder.colours::<S, false>([first.cast_signed(), second.cast_signed()], terms);
                decoder
                    .order
                    .store::<S>(four!(i => if i == 0 { alpha } else { packed_in_order::<S>(colours[i - 1]) }), dest);
            },
        );
    }
}
