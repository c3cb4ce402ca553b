//! From RGB to YpCbCr, in 16-bit lanes. Even and odd pixels go in separate vectors, whose sum is then
//! that of the pixels which share their chroma.

use super::plan::Encoding;
use super::sums::{FRACTION_BITS, Sums, gathered};
use super::{Conversion, Packing, Places, inverted};
use crate::engine::image::Span;
use crate::simd::Input;
use crate::simd::prelude::*;

#[derive(Clone, Copy)]
pub struct Encoder {
    pub plan: Encoding,
    /// The source channels of alpha, red, green and blue.
    pub order: ChannelOrder,
}

/// Red, green and blue with five fraction bits, or sums of up to four of them.
type Colours<S> = [<S as Simd>::i16s; 3];

impl Encoder {
    /// Alpha, and the colours of the even and of the odd pixels.
    #[inline(always)]
    fn load<S: Isa>(&self, simd: S, source: Input<'_>) -> (S::u8s, [Colours<S>; 2]) {
        let argb = self.order.load(simd, source);
        let [_, red, green, blue] = four!(i => spread_bytes::<S>(argb[i], FRACTION_BITS));
        (argb[0], [[red[0], green[0], blue[0]], [red[1], green[1], blue[1]]])
    }

    /// One of Yp, Cb and Cr, for sums of 2^`summed` pixels.
    #[inline(always)]
    fn component<S: Isa, const WIDE: bool>(&self, index: usize, colours: Colours<S>, summed: u32) -> S::i16s {
        weighted::<S, WIDE>(colours, self.plan.weights[index]).rounded(summed, self.plan.biases[index.min(1)])
    }

    /// Even and odd samples of luma, with `index` 0, or of chroma, as bytes within their limits.
    #[inline(always)]
    fn limited<S: Isa>(&self, index: usize, even: S::i16s, odd: S::i16s) -> S::u8s {
        let [least, greatest] = if index == 0 { self.plan.limits.luma } else { self.plan.limits.chroma };
        gathered::<S>(even, odd).min(greatest).max(least)
    }

    #[inline(always)]
    fn luma<S: Isa, const WIDE: bool>(&self, [even, odd]: [Colours<S>; 2]) -> S::u8s {
        self.limited::<S>(0, self.component::<S, WIDE>(0, even, 0), self.component::<S, WIDE>(0, odd, 0))
    }

    /// Alternating Cb and Cr, for sums of 2^`summed` pixels.
    #[inline(always)]
    fn chroma_pairs<S: Isa, const WIDE: bool>(&self, colours: Colours<S>, summed: u32) -> S::u8s {
        self.limited::<S>(
            1,
            self.component::<S, WIDE>(1, colours, summed),
            self.component::<S, WIDE>(2, colours, summed),
        )
    }

    /// Yp, Cb and Cr for pixels that have their own chroma.
    #[inline(always)]
    fn unshared<S: Isa, const WIDE: bool>(&self, colours: Colours<S>) -> [S::i16s; 3] {
        let Encoding { biases, full_luma, gains, .. } = self.plan;
        if gains[0] == 0 {
            return [
                self.component::<S, WIDE>(0, colours, 0),
                self.component::<S, WIDE>(1, colours, 0),
                self.component::<S, WIDE>(2, colours, 0),
            ];
        }
        let luma = weighted::<S, WIDE>(colours, full_luma);
        // Both factors are negated, as the gain of full range is 2^15.
        let negated = Sums::of(S::i16s::splat(colours[0].token(), 0)).minus(luma);
        [
            negated.times(gains[0].wrapping_neg()).rounded(0, biases[0]),
            Sums::of(colours[2]).minus(luma).times(gains[1]).rounded(0, biases[1]),
            Sums::of(colours[0]).minus(luma).times(gains[2]).rounded(0, biases[1]),
        ]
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
fn added<S: Isa>([a, b]: [Colours<S>; 2]) -> Colours<S> {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

/// Blocks of 2x2. The `M` destinations are two rows of luma, then one plane of chroma or two.
pub struct Encode420<const M: usize>(pub Encoder);

impl<const M: usize> Conversion for Encode420<M> {
    fn is_narrow(&self) -> bool {
        self.0.plan.is_narrow()
    }

    #[inline(always)]
    fn run<S: Isa, const WIDE: bool>(&self, simd: S, span: Span<'_>) {
        let encoder = self.0;
        let mut dest_bytes = [if M == 3 { 2 } else { 1 }; M];
        dest_bytes[..2].fill(2);
        for ([top, bottom], dests) in span.blocks(S::BYTES / 2, [8, 8], dest_bytes) {
            let (top, bottom) = (encoder.load(simd, top).1, encoder.load(simd, bottom).1);
            dests[0].set_vector::<S, _>(0, encoder.luma::<S, WIDE>(top));
            dests[1].set_vector::<S, _>(0, encoder.luma::<S, WIDE>(bottom));
            let pairs = encoder.chroma_pairs::<S, WIDE>(added::<S>([added::<S>(top), added::<S>(bottom)]), 2);
            if M == 3 {
                dests[2].set_vector::<S, _>(0, pairs);
            } else {
                let [cb, cr] = even_and_odd_bytes::<S>(pairs);
                let chroma = pack_i16_to_u8::<S>(cb.cast_signed(), cr.cast_signed());
                let (cb, cr) = chroma.as_slice().split_at(S::BYTES / 2);
                dests[2].copy_from(Input::of(cb));
                dests[M - 1].copy_from(Input::of(cr));
            }
        }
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
        let (encoder, packing) = (self.0, self.1);
        let mut dest_bytes = [2; M];
        dest_bytes[0] = 4;
        for ([source], dests) in span.blocks(S::BYTES / 2, [8], dest_bytes) {
            let (alpha, pixels) = encoder.load(simd, source);
            let (luma, pairs) =
                (encoder.luma::<S, WIDE>(pixels), encoder.chroma_pairs::<S, WIDE>(added::<S>(pixels), 1));
            let (even, odd) = if packing == Packing::LumaFirst { (luma, pairs) } else { (pairs, luma) };
            store_channels::<S, 1, 2>([even, odd, odd, odd], dests[0]);
            if M == 2 {
                dests[M - 1].set_vector::<S, _>(0, alpha);
            }
        }
    }
}

/// Pixels of `M` channels. With three, there is no alpha.
pub struct Encode444<const M: usize>(pub Encoder, pub Places);

impl<const M: usize> Conversion for Encode444<M> {
    fn is_narrow(&self) -> bool {
        self.0.plan.is_narrow()
    }

    #[inline(always)]
    fn run<S: Isa, const WIDE: bool>(&self, simd: S, span: Span<'_>) {
        let (encoder, roles) = (self.0, inverted(self.1));
        for ([source], [dest]) in span.blocks(S::BYTES, [4], [M]) {
            let (alpha, [even, odd]) = encoder.load(simd, source);
            let (even, odd) = (encoder.unshared::<S, WIDE>(even), encoder.unshared::<S, WIDE>(odd));
            let components =
                four!(i => if i == 0 { alpha } else { encoder.limited::<S>(i - 1, even[i - 1], odd[i - 1]) });
            store_channels::<S, 1, M>(four!(i => components[roles[i] & 3]), dest);
        }
    }
}
