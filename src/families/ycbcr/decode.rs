//! From YpCbCr to RGB, in 16-bit lanes. A vector of samples is worked on in two halves.

use super::plan::Decoding;
use super::sums::{OF_ONE, Sums};
use super::{Conversion, Packing, Places};
use crate::engine::image::Span;
use crate::simd::Input;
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
    pub(super) fn chroma_terms<S: Isa, const WIDE: bool>(&self, cb: S::i16s, cr: S::i16s) -> [Sums<S, WIDE>; 3] {
        let (plan, cb, cr) = (&self.plan, Sums::of(cb), Sums::of(cr));
        [
            cr.times(plan.cr_to_red).plus_rare(plan.offsets[0]),
            cb.times(plan.cb_to_green).plus(cr.times(plan.cr_to_green)).plus_rare(plan.offsets[1]),
            cb.times(plan.cb_to_blue).plus_rare(plan.offsets[2]),
        ]
    }

    /// The terms of both halves, where two pixels share each lane of Cb and Cr.
    #[inline(always)]
    pub(super) fn shared_chroma_terms<S: Isa, const WIDE: bool>(
        &self,
        chroma: [S::i16s; 2],
    ) -> [[Sums<S, WIDE>; 3]; 2] {
        let [cb, cr] = centred::<S>(chroma, self.plan.centres[1]);
        let (cb, cr) = (give_to_neighbours::<S>(cb), give_to_neighbours::<S>(cr));
        [self.chroma_terms::<S, WIDE>(cb[0], cr[0]), self.chroma_terms::<S, WIDE>(cb[1], cr[1])]
    }

    /// The terms of both halves, where each pixel has a byte of Cb and of Cr.
    #[inline(always)]
    fn own_chroma_terms<S: Isa, const WIDE: bool>(&self, cb: S::u8s, cr: S::u8s) -> [[Sums<S, WIDE>; 3]; 2] {
        let cb = centred::<S>(widen_to_halves::<S>(cb, SAMPLE_SHIFT), self.plan.centres[1]);
        let cr = centred::<S>(widen_to_halves::<S>(cr, SAMPLE_SHIFT), self.plan.centres[1]);
        [self.chroma_terms::<S, WIDE>(cb[0], cr[0]), self.chroma_terms::<S, WIDE>(cb[1], cr[1])]
    }

    /// Alpha, red, green and blue for each byte of `luma`, given the terms of both halves.
    #[inline(always)]
    fn channels<S: Isa, const WIDE: bool>(
        &self,
        luma: S::u8s,
        terms: [[Sums<S, WIDE>; 3]; 2],
        alpha: S::u8s,
    ) -> [S::u8s; 4] {
        self.channels_of_halves::<S, WIDE>(widen_to_halves::<S>(luma, SAMPLE_SHIFT), terms, alpha)
    }

    /// As `channels`, from the halves of the luma, moved up by `SAMPLE_SHIFT`.
    #[inline(always)]
    pub(super) fn channels_of_halves<S: Isa, const WIDE: bool>(
        &self,
        luma: [S::i16s; 2],
        terms: [[Sums<S, WIDE>; 3]; 2],
        alpha: S::u8s,
    ) -> [S::u8s; 4] {
        let packed = self.packed_channels::<S, WIDE>(luma, terms, alpha);
        four!(i => if i == 0 { alpha } else { join_halves::<S>(packed[i]) })
    }

    /// As `channels_of_halves`, with each colour's halves only packed.
    #[inline(always)]
    fn packed_channels<S: Isa, const WIDE: bool>(
        &self,
        luma: [S::i16s; 2],
        terms: [[Sums<S, WIDE>; 3]; 2],
        alpha: S::u8s,
    ) -> [S::u8s; 4] {
        let [first, second] = centred::<S>(luma, self.plan.centres[0]);
        let (first, second) = (Sums::of(first).times(self.plan.luma), Sums::of(second).times(self.plan.luma));
        let mut argb = [alpha; 4];
        for colour in 0..3 {
            let sums = [first.plus(terms[0][colour]), second.plus(terms[1][colour])];
            argb[colour + 1] = Sums::packed::<OF_ONE>(sums, None);
        }
        argb
    }
}

/// Samples are moved up so that a Q13 weight leaves five fraction bits.
pub(super) const SAMPLE_SHIFT: u32 = 7;

#[inline(always)]
pub(super) fn centred<S: Isa>([first, second]: [S::i16s; 2], centre: i16) -> [S::i16s; 2] {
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
        decoder.order.storing_usual_as_constant::<S>(
            #[inline(always)]
            |order| {
                span.blocks(S::BYTES / 2, source_bytes, [8, 8]).each(
                    #[inline(always)]
                    |sources, dests| {
                        let terms = decoder.shared_chroma_terms::<S, WIDE>(if N == 3 {
                            spread_bytes::<S>(deal_fours::<S>(sources[2].vector(simd, 0)), SAMPLE_SHIFT)
                        } else {
                            [dealt_samples(simd, sources[2]), dealt_samples(simd, sources[N - 1])]
                        });
                        let [top, bottom] = [sources[0].vector(simd, 0), sources[1].vector(simd, 0)];
                        order.store_dealt::<S>(
                            decoder.channels::<S, WIDE>(deal_fours::<S>(top), terms, alpha),
                            dests[0],
                        );
                        order.store_dealt::<S>(
                            decoder.channels::<S, WIDE>(deal_fours::<S>(bottom), terms, alpha),
                            dests[1],
                        );
                    },
                );
            },
        );
    }
}

/// As `Decode420`, to three bytes of red, green and blue. The plan must be narrow.
pub struct Decode420ToRgb<const N: usize>(pub Decoder);

impl<const N: usize> Conversion for Decode420ToRgb<N> {
    const MAY_BE_WIDE: bool = false;

    fn is_narrow(&self) -> bool {
        self.0.plan.is_narrow()
    }

    #[inline(always)]
    fn run<S: Isa, const WIDE: bool>(&self, simd: S, span: Span<'_>) {
        let (decoder, mut source_bytes) = (self.0, [if N == 3 { 2 } else { 1 }; N]);
        source_bytes[..2].fill(2);
        span.blocks(S::BYTES / 2, source_bytes, [6, 6]).each(
            #[inline(always)]
            |sources, dests| {
                let terms = decoder.shared_chroma_terms::<S, WIDE>(if N == 3 {
                    spread_bytes::<S>(sources[2].vector(simd, 0), SAMPLE_SHIFT)
                } else {
                    [shifted_samples(simd, sources[2]), shifted_samples(simd, sources[N - 1])]
                });
                let [top, bottom] = [sources[0].vector(simd, 0), sources[1].vector(simd, 0)];
                let [_, red, green, blue] = decoder.channels::<S, WIDE>(top, terms, top);
                store_channels::<S, 1, 3>([red, green, blue, blue], dests[0]);
                let [_, red, green, blue] = decoder.channels::<S, WIDE>(bottom, terms, bottom);
                store_channels::<S, 1, 3>([red, green, blue, blue], dests[1]);
            },
        );
    }
}

/// As `Decode420<3>`, from samples in the high 10 bits of 16. The plan must be narrow, and for a quarter of their levels.
pub struct Decode420Words(pub Decoder);

impl Conversion for Decode420Words {
    const COUNTS_EVERY_INSTRUCTION: bool = true;
    const MAY_BE_WIDE: bool = false;

    fn is_narrow(&self) -> bool {
        self.0.plan.is_narrow()
    }

    #[inline(always)]
    fn run<S: Isa, const WIDE: bool>(&self, simd: S, span: Span<'_>) {
        let (decoder, alpha) = (self.0, S::u8s::splat(simd, self.0.alpha));
        decoder.order.storing_usual_as_constant::<S>(
            #[inline(always)]
            |order| {
                span.blocks(S::BYTES / 2, [4; 3], [8, 8]).each(
                    #[inline(always)]
                    |[top, bottom, pairs], dests| {
                        let [first, second] = centred::<S>(dealt_words(simd, pairs), decoder.plan.centres[1]);
                        let ([first_cb, first_cr], [second_cb, second_cr]) =
                            (twice_each::<S>(first), twice_each::<S>(second));
                        let terms = [
                            decoder.chroma_terms::<S, WIDE>(first_cb, first_cr),
                            decoder.chroma_terms::<S, WIDE>(second_cb, second_cr),
                        ];
                        let (top, bottom) = (dealt_words(simd, top), dealt_words(simd, bottom));
                        order.store_dealt::<S>(decoder.packed_channels::<S, WIDE>(top, terms, alpha), dests[0]);
                        order.store_dealt::<S>(decoder.packed_channels::<S, WIDE>(bottom, terms, alpha), dests[1]);
                    },
                );
            },
        );
    }
}

/// Two vectors of 10-bit samples, on the scale of bytes that are moved up by `SAMPLE_SHIFT`.
#[inline(always)]
fn dealt_words<S: Isa>(simd: S, words: Input<'_>) -> [S::i16s; 2] {
    let [first, second, ..] = four!(i => {
        let dealt: S::u16s = deal_eights::<S>(words.vector(simd, i % 2)).bitcast();
        ((dealt & 0xFFC0) >> (8 - SAMPLE_SHIFT)).cast_signed()
    });
    [first, second]
}

/// Half a vector of chroma, moved up by `SAMPLE_SHIFT`.
#[inline(always)]
fn shifted_samples<S: Isa>(simd: S, plane: Input<'_>) -> S::i16s {
    (load_u8_as_u16(simd, plane) << SAMPLE_SHIFT).cast_signed()
}

/// As `shifted_samples`, in the order of luma that went through `deal_fours`.
#[inline(always)]
fn dealt_samples<S: Isa>(simd: S, plane: Input<'_>) -> S::i16s {
    deal_fours::<S>(shifted_samples(simd, plane).to_bytes()).bitcast()
}

/// Blocks of 2x1. With two sources, the second is alpha.
pub struct Decode422<const N: usize>(pub Decoder, pub Packing);

impl<const N: usize> Conversion for Decode422<N> {
    const COUNTS_EVERY_INSTRUCTION: bool = N == 1;

    fn is_narrow(&self) -> bool {
        self.0.plan.is_narrow()
    }

    #[inline(always)]
    fn run<S: Isa, const WIDE: bool>(&self, simd: S, span: Span<'_>) {
        let (decoder, packing, alpha) = (self.0, self.1, S::u8s::splat(simd, self.0.alpha));
        let mut source_bytes = [2; N];
        source_bytes[0] = 4;
        decoder.order.storing_usual_as_constant::<S>(
            #[inline(always)]
            |order| {
                span.blocks(S::BYTES / 2, source_bytes, [8]).each(
                    #[inline(always)]
                    |sources, [dest]| {
                        let (luma, pairs) = packing.load_dealt(simd, sources[0]);
                        let alpha = if N == 2 { deal_fours::<S>(sources[N - 1].vector(simd, 0)) } else { alpha };
                        let terms = decoder.shared_chroma_terms::<S, WIDE>(spread_bytes::<S>(pairs, SAMPLE_SHIFT));
                        order.store_dealt::<S>(decoder.channels::<S, WIDE>(luma, terms, alpha), dest);
                    },
                );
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
        let source_order = ChannelOrder::new(places.map(|place| place as u8));
        span.blocks(S::BYTES, [N], [4]).each(
            #[inline(always)]
            |[source], [dest]| {
                if const { N == 4 } {
                    let [alpha, luma, cb, cr] = source_order.load_dealt(simd, source);
                    let terms = decoder.own_chroma_terms::<S, WIDE>(cb, cr);
                    return decoder.order.store_dealt::<S>(decoder.channels::<S, WIDE>(luma, terms, alpha), dest);
                }
                let channels = load_channels::<S, 1, N>(simd, source);
                let [_, luma, cb, cr] = four!(i => channels[places[i] & 3]);
                let (terms, alpha) = (decoder.own_chroma_terms::<S, WIDE>(cb, cr), S::u8s::splat(simd, decoder.alpha));
                decoder.order.store::<S>(decoder.channels::<S, WIDE>(luma, terms, alpha), dest);
            },
        );
    }
}

/// From a plane of luma and one with a Cb and a Cr for each pixel.
pub struct DecodeTwoPlanes(pub Decoder);

impl Conversion for DecodeTwoPlanes {
    const SHARE: usize = 1;

    fn is_narrow(&self) -> bool {
        self.0.plan.is_narrow()
    }

    #[inline(always)]
    fn run<S: Isa, const WIDE: bool>(&self, simd: S, span: Span<'_>) {
        let (decoder, alpha) = (self.0, S::u8s::splat(simd, self.0.alpha));
        span.blocks(S::BYTES, [1, 2], [4]).each(
            #[inline(always)]
            |[luma, pairs], [dest]| {
                let [cb, cr, ..] = load_channels::<S, 1, 2>(simd, pairs);
                let terms = decoder.own_chroma_terms::<S, WIDE>(cb, cr);
                decoder.order.store::<S>(decoder.channels::<S, WIDE>(luma.vector(simd, 0), terms, alpha), dest);
            },
        );
    }
}
