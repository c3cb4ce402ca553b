//! From RGB to YpCbCr, in 32-bit lanes. The channel order is folded into the weights, so pixels are
//! multiplied as they lie.

use super::plan::{Encoding, Limits};
use super::{Packing, Places, inverted};
use crate::error::{Fault, Result};
use crate::image::{Input, Kernel, Span};
use crate::simd::prelude::*;

#[derive(Clone, Copy)]
pub struct Encoder {
    limits: Limits,
    fraction_bits: u32,
    offsets: [i32; 3],
    /// For Yp, Cb and Cr: the weights of a pixel's even bytes, and of its odd ones.
    weights: [[i32; 2]; 3],
    alpha_shift: u32,
}

/// The even and the odd bytes of a vector of pixels, or sums of them.
type Split<S> = [<S as Simd>::u16s; 2];

impl Encoder {
    /// `order` gives the source channels of alpha, red, green and blue.
    pub fn new(plan: Encoding, order: [u8; 4]) -> Result<Self> {
        let repeated = (1..4).find(|&index| order[..index].contains(&order[index]));
        Fault::Parameter.unless(
            repeated.is_none(),
            "permuteMap",
            order[repeated.unwrap_or(0)],
            "must name each channel once",
        )?;
        let weights = plan.weights.map(|weights| {
            let [a, b, c, d] = inverted(order.map(usize::from)).map(|role| weights[role]);
            [weight_pair(a, c), weight_pair(b, d)]
        });
        let Encoding { limits, fraction_bits, offsets, .. } = plan;
        Ok(Self { limits, fraction_bits: fraction_bits & 15, offsets, weights, alpha_shift: 8 * u32::from(order[0]) })
    }

    /// One of Yp, Cb and Cr, for sums of 2^`summed` pixels.
    #[inline(always)]
    fn component<S: Isa>(&self, index: usize, [even, odd]: Split<S>, summed: u32) -> S::i32s {
        let sum = S::i32s::splat(even.token(), self.offsets[index] << summed);
        let sum = add_dot::<S>(
            add_dot::<S>(sum, even.cast_signed(), self.weights[index][0]),
            odd.cast_signed(),
            self.weights[index][1],
        );
        sum >> ((self.fraction_bits + summed) & 31)
    }

    /// One of Yp, Cb and Cr for each pixel.
    #[inline(always)]
    fn plane<S: Isa>(&self, index: usize, pixels: [Split<S>; 4]) -> S::u8s {
        let [least, greatest] = if index == 0 { self.limits.luma } else { self.limits.chroma };
        pack_i32_to_u8::<S>(four!(i => self.component::<S>(index, pixels[i], 0))).min(greatest).max(least)
    }

    /// All of Cb and then all of Cr, for pairs of neighbours that are each sums of 2^`summed` pixels.
    #[inline(always)]
    fn halved_chroma<S: Isa>(&self, pixels: [Split<S>; 4], summed: u32) -> S::u8s {
        let [a, b, c, d] = four!(i => {
            let (first, second) = (pixels[i & 2][i & 1].bitcast::<S::u32s>(), pixels[(i & 2) + 1][i & 1].bitcast::<S::u32s>());
            let (left, right) = first.deinterleave(second);
            (left + right).bitcast::<S::u16s>()
        });
        let chroma =
            four!(i => self.component::<S>(1 + i / 2, if i.is_multiple_of(2) { [a, b] } else { [c, d] }, summed + 1));
        pack_i32_to_u8::<S>(chroma).min(self.limits.chroma[1]).max(self.limits.chroma[0])
    }

    #[inline(always)]
    fn alpha<S: Isa>(&self, simd: S, source: Input<'_>) -> S::u8s {
        pack_i32_to_u8::<S>(four!(i => (source.vector::<S, S::i32s>(simd, i) >> (self.alpha_shift & 31)) & 0xFF))
    }
}

#[inline(always)]
fn load<S: Isa>(simd: S, source: Input<'_>) -> [Split<S>; 4] {
    four!(i => even_and_odd_bytes::<S>(source.vector(simd, i)))
}

/// From all of Cb and then all of Cr, to alternating bytes.
#[inline(always)]
fn paired<S: Isa>(chroma: S::u8s) -> S::u8s {
    let (cb, cr) = chroma.widen();
    (cb | (cr << 8)).to_bytes()
}

/// Blocks of 2x2. The `M` destinations are two rows of luma, then one plane of chroma or two.
pub struct Encode420<const M: usize>(pub Encoder);

impl<const M: usize> Kernel for Encode420<M> {
    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let encoder = self.0;
        let mut dest_bytes = [if M == 3 { 2 } else { 1 }; M];
        dest_bytes[..2].fill(2);
        for ([top, bottom], dests) in span.blocks(S::BYTES / 2, [8, 8], dest_bytes) {
            let (top, bottom) = (load(simd, top), load(simd, bottom));
            dests[0].set_vector::<S, _>(0, encoder.plane::<S>(0, top));
            dests[1].set_vector::<S, _>(0, encoder.plane::<S>(0, bottom));
            let chroma =
                encoder.halved_chroma::<S>(four!(i => [top[i][0] + bottom[i][0], top[i][1] + bottom[i][1]]), 1);
            if M == 3 {
                dests[2].set_vector::<S, _>(0, paired::<S>(chroma));
            } else {
                let (cb, cr) = chroma.as_slice().split_at(S::BYTES / 2);
                dests[2].copy_from(Input::of(cb));
                dests[M - 1].copy_from(Input::of(cr));
            }
        }
    }
}

/// Blocks of 2x1. With two destinations, the second is alpha.
pub struct Encode422<const M: usize>(pub Encoder, pub Packing);

impl<const M: usize> Kernel for Encode422<M> {
    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (encoder, packing) = (self.0, self.1);
        let mut dest_bytes = [2; M];
        dest_bytes[0] = 4;
        for ([source], dests) in span.blocks(S::BYTES / 2, [8], dest_bytes) {
            let (pixels, alpha) = (load(simd, source), encoder.alpha(simd, source));
            let (luma, pairs) = (encoder.plane::<S>(0, pixels), paired::<S>(encoder.halved_chroma::<S>(pixels, 0)));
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

impl<const M: usize> Kernel for Encode444<M> {
    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (encoder, roles) = (self.0, inverted(self.1));
        for ([source], [dest]) in span.blocks(S::BYTES, [4], [M]) {
            let pixels = load(simd, source);
            let components =
                four!(i => if i == 0 { encoder.alpha(simd, source) } else { encoder.plane::<S>(i - 1, pixels) });
            store_channels::<S, 1, M>(four!(i => components[roles[i] & 3]), dest);
        }
    }
}
