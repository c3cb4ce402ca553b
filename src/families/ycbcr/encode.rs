//! From RGB to YpCbCr, in 16-bit lanes. A vector of samples is worked on in two halves.

use super::plan::Encoding;
use super::sums::{FRACTION_BITS, OF_FOUR, OF_ONE, OF_TWO, Sums};
use super::{Conversion, Packing, Places, inverted};
use crate::engine::image::Span;
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

#[derive(Clone, Copy)]
pub struct Encoder {
    pub plan: Encoding,
    /// The source channels of alpha, red, green and blue.
    pub order: ChannelOrder,
}

/// Red, green and blue with five fraction bits, or sums of up to four of them.
pub(super) type Colours<S> = [<S as Simd>::i16s; 3];

impl Encoder {
    /// The colours of both halves.
    #[inline(always)]
    pub(super) fn load<S: Isa>(&self, simd: S, source: Input<'_>) -> [Colours<S>; 2] {
        halves_of_colours::<S>(self.order.load(simd, source))
    }

    /// Two vectors of luma, with `index` 0, or of chroma, as packed bytes within their limits.
    #[inline(always)]
    fn limited<S: Isa, const WIDE: bool, const BITS: i32>(&self, index: usize, sums: [Sums<S, WIDE>; 2]) -> S::u8s {
        self.limit::<S>(index, Sums::packed::<BITS>(sums, Some(self.plan.biases[index.min(1)])))
    }

    #[inline(always)]
    fn limit<S: Isa>(&self, index: usize, bytes: S::u8s) -> S::u8s {
        let [least, greatest] = if index == 0 { self.plan.limits.luma } else { self.plan.limits.chroma };
        bytes.min(greatest).max(least)
    }

    #[inline(always)]
    pub(super) fn luma<S: Isa, const WIDE: bool>(&self, [first, second]: [Colours<S>; 2]) -> S::u8s {
        let weights = self.plan.weights[0];
        join_halves::<S>(self.limited::<S, WIDE, OF_ONE>(0, [weighted(first, weights), weighted(second, weights)]))
    }

    /// Cb and Cr, packed, for sums of some pixels' colours.
    #[inline(always)]
    pub(super) fn chroma_of_sums<S: Isa, const WIDE: bool, const BITS: i32>(
        &self,
        [red, green, blue]: Colours<S>,
    ) -> S::u8s {
        let [_, cb, cr] = self.plan.weights;
        self.limited::<S, WIDE, BITS>(1, [weighted([red, green, blue], cb), weighted([red, green, blue], cr)])
    }

    /// Alpha, Yp, Cb and Cr as bytes, for pixels that have their own chroma.
    #[inline(always)]
    fn components<S: Isa, const WIDE: bool>(&self, argb: [S::u8s; 4]) -> [S::u8s; 4] {
        let [first, second] = halves_of_colours::<S>(argb);
        let (first, second) = (self.unshared::<S, WIDE>(first), self.unshared::<S, WIDE>(second));
        four!(i => match i.checked_sub(1) {
            None => argb[0],
            Some(index) => join_halves::<S>(self.limited::<S, WIDE, OF_ONE>(index, [first[index], second[index]])),
        })
    }

    /// Yp, Cb and Cr for pixels that have their own chroma.
    #[inline(always)]
    fn unshared<S: Isa, const WIDE: bool>(&self, colours: Colours<S>) -> [Sums<S, WIDE>; 3] {
        let Encoding { weights, full_luma, gains, .. } = self.plan;
        if gains[0] == 0 {
            return [weighted(colours, weights[0]), weighted(colours, weights[1]), weighted(colours, weights[2])];
        }
        let luma = weighted::<S, WIDE>(colours, full_luma);
        // Both factors are negated, as the gain of full range is 2^15.
        let negated = Sums::of(S::i16s::splat(colours[0].token(), 0)).minus(luma);
        [
            negated.times(gains[0].wrapping_neg()),
            Sums::of(colours[2]).minus(luma).times(gains[1]),
            Sums::of(colours[0]).minus(luma).times(gains[2]),
        ]
    }
}

#[inline(always)]
fn halves_of_colours<S: Isa>(argb: [S::u8s; 4]) -> [Colours<S>; 2] {
    let [_, red, green, blue] = four!(i => widen_to_halves::<S>(argb[i], FRACTION_BITS));
    [[red[0], green[0], blue[0]], [red[1], green[1], blue[1]]]
}

/// For blocks whose chroma is the mean of their pixels'. The encoder's weights are in the order of `colours`.
struct BlockEncoder<const CHANNELS: usize> {
    encoder: Encoder,
    colours: UnorderedColours<CHANNELS>,
}

impl<const CHANNELS: usize> BlockEncoder<CHANNELS> {
    #[inline(always)]
    fn new<S: Isa>(mut encoder: Encoder) -> Self {
        let (colours, [luma, cb, cr]) = (UnorderedColours::new::<S>(encoder.order), encoder.plan.weights);
        encoder.plan.weights = [colours.arrange(luma), colours.arrange(cb), colours.arrange(cr)];
        Self { encoder, colours }
    }

    /// The luma of each of one or two rows, in order, and the packed Cb and Cr of their blocks.
    #[inline(always)]
    fn encode<S: Isa, const WIDE: bool, const ROWS: usize>(
        &self,
        simd: S,
        rows: [Input<'_>; ROWS],
    ) -> ([S::u8s; ROWS], S::u8s) {
        let Encoding { weights: [luma, cb, cr], biases, needs_limits, .. } = self.encoder.plan;
        let (mut lumas, mut sums) = ([S::u8s::splat(simd, 0); ROWS], [S::i16s::splat(simd, 0); 3]);
        for row in 0..ROWS {
            let [first, second] = self.colours.load(simd, rows[row], FRACTION_BITS);
            let halves = [weighted::<S, WIDE>(first, luma), weighted(second, luma)];
            lumas[row] = Sums::packed::<OF_ONE>(halves, Some(biases[0]));
            let [a, b, c, _] = four!(i => add_neighbours::<S>([first[i % 3], second[i % 3]]));
            sums = added::<S>(sums, [a, b, c]);
        }
        let (chroma, bias) = ([weighted::<S, WIDE>(sums, cb), weighted(sums, cr)], Some(biases[1]));
        let mut chroma =
            if ROWS == 2 { Sums::packed::<OF_FOUR>(chroma, bias) } else { Sums::packed::<OF_TWO>(chroma, bias) };
        if needs_limits != 0 {
            keep_branch();
            chroma = self.encoder.limit::<S>(1, chroma);
            for luma in &mut lumas {
                *luma = self.encoder.limit::<S>(0, *luma);
            }
        }
        for luma in &mut lumas {
            *luma = UnorderedColours::<CHANNELS>::join_halves::<S>(*luma);
        }
        (lumas, chroma)
    }
}

#[inline(always)]
fn weighted<S: Isa, const WIDE: bool>([red, green, blue]: Colours<S>, weights: [i32; 3]) -> Sums<S, WIDE> {
    Sums::<S, WIDE>::of(red)
        .times(weights[0])
        .plus(Sums::of(green).times(weights[1]))
        .plus(Sums::of(blue).times(weights[2]))
}

#[inline(always)]
pub(super) fn added<S: Isa>(a: Colours<S>, b: Colours<S>) -> Colours<S> {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

/// Stores a vector's Cb, and the Cr after it, in half a vector each.
#[inline(always)]
pub(super) fn store_apart<S: Isa>(chroma: S::u8s, planes: [Output<'_>; 2]) {
    let (cb, cr) = chroma.as_slice().split_at(S::BYTES / 2);
    planes[0].copy_from(Input::of(cb));
    planes[1].copy_from(Input::of(cr));
}

/// Blocks of 2x2. The `M` destinations are two rows of luma, then one plane of chroma or two.
/// With three `CHANNELS`, the source is red, green and blue, whatever the encoder's order.
pub struct Encode420<const M: usize, const CHANNELS: usize = 4>(pub Encoder);

impl<const M: usize, const CHANNELS: usize> Conversion for Encode420<M, CHANNELS> {
    const COUNTS_EVERY_INSTRUCTION: bool = CHANNELS == 4;
    const MAY_BE_WIDE: bool = CHANNELS == 4;

    fn is_narrow(&self) -> bool {
        self.0.plan.is_narrow()
    }

    #[inline(always)]
    fn run<S: Isa, const WIDE: bool>(&self, simd: S, span: Span<'_>) {
        if const { CHANNELS == 3 } {
            return Self::run_with::<S, WIDE>(simd, span, self.0);
        }
        self.0.order.with_usual_as_constant::<S>(
            #[inline(always)]
            |order| Self::run_with::<S, WIDE>(simd, span, Encoder { order, ..self.0 }),
        );
    }
}

impl<const M: usize, const CHANNELS: usize> Encode420<M, CHANNELS> {
    #[inline(always)]
    fn run_with<S: Isa, const WIDE: bool>(simd: S, span: Span<'_>, encoder: Encoder) {
        let encoder = BlockEncoder::<CHANNELS>::new::<S>(encoder);
        let mut dest_bytes = [if M == 3 { 2 } else { 1 }; M];
        dest_bytes[..2].fill(2);
        span.blocks(S::BYTES / 2, [2 * CHANNELS; 2], dest_bytes).each(
            #[inline(always)]
            |rows, dests| {
                let ([top, bottom], chroma) = encoder.encode::<S, WIDE, 2>(simd, rows);
                dests[0].set_vector::<S, _>(0, top);
                dests[1].set_vector::<S, _>(0, bottom);
                if M == 3 {
                    dests[2].set_vector::<S, _>(0, UnorderedColours::<CHANNELS>::riffle::<S>(chroma));
                } else {
                    let chroma = UnorderedColours::<CHANNELS>::one_after_the_other::<S>(chroma);
                    store_apart::<S>(chroma, [dests[2], dests[M - 1]]);
                }
            },
        );
    }
}

/// Blocks of 2x1. With two destinations, the second is alpha.
pub struct Encode422<const M: usize>(pub Encoder, pub Packing);

impl<const M: usize> Conversion for Encode422<M> {
    fn is_narrow(&self) -> bool {
        self.0.plan.is_narrow()
    }

    #[inline(always)]
    fn run<S: Isa, const WIDE: bool>(&self, simd: S, span: Span<'_>) {
        self.0.order.with_usual_as_constant::<S>(
            #[inline(always)]
            |order| {
                let (encoder, packing) = (BlockEncoder::<4>::new::<S>(Encoder { order, ..self.0 }), self.1);
                let mut dest_bytes = [2; M];
                dest_bytes[0] = 4;
                span.blocks(S::BYTES / 2, [8], dest_bytes).each(
                    #[inline(always)]
                    |[source], dests| {
                        let ([luma], chroma) = encoder.encode::<S, WIDE, 1>(simd, [source]);
                        let alpha = if M == 2 { order.load(simd, source)[0] } else { luma };
                        packing.store::<S>(luma, UnorderedColours::<4>::riffle::<S>(chroma), dests[0]);
                        if M == 2 {
                            dests[M - 1].set_vector::<S, _>(0, alpha);
                        }
                    },
                );
            },
        );
    }
}

/// Pixels of `M` channels. With three, there is no alpha.
pub struct Encode444<const M: usize>(pub Encoder, pub Places);

impl<const M: usize> Conversion for Encode444<M> {
    const SHARE: usize = 1;

    fn is_narrow(&self) -> bool {
        self.0.plan.is_narrow()
    }

    #[inline(always)]
    fn run<S: Isa, const WIDE: bool>(&self, simd: S, span: Span<'_>) {
        let (encoder, roles) = (self.0, inverted(self.1));
        let order = ChannelOrder::new(roles.map(|role| role as u8));
        span.blocks(S::BYTES, [4], [M]).each(
            #[inline(always)]
            |[source], [dest]| {
                if const { M == 4 } {
                    order.store_dealt::<S>(encoder.components::<S, WIDE>(encoder.order.load_dealt(simd, source)), dest);
                } else {
                    let components = encoder.components::<S, WIDE>(encoder.order.load(simd, source));
                    store_channels::<S, 1, M>(four!(i => components[roles[i] & 3]), dest);
                }
            },
        );
    }
}

/// To a plane of luma and one with a Cb and a Cr for each pixel.
pub struct EncodeTwoPlanes(pub Encoder);

impl Conversion for EncodeTwoPlanes {
    const SHARE: usize = 1;

    fn is_narrow(&self) -> bool {
        self.0.plan.is_narrow()
    }

    #[inline(always)]
    fn run<S: Isa, const WIDE: bool>(&self, simd: S, span: Span<'_>) {
        let encoder = self.0;
        span.blocks(S::BYTES, [4], [1, 2]).each(
            #[inline(always)]
            |[source], dests| {
                let [_, luma, cb, cr] = encoder.components::<S, WIDE>(encoder.order.load(simd, source));
                dests[0].set_vector::<S, _>(0, luma);
                store_channels::<S, 1, 2>([cb, cr, cr, cr], dests[1]);
            },
        );
    }
}
