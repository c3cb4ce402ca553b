//! The one kernel that takes pixels into float lanes, does what their alpha needs, and stores them in another form.
//!
//! Its ends are interleaved pixels, planes of floats, or video. A block is two vectors of each channel.

use super::arithmetic::{clamped, product};
use crate::engine::image::{Kernel, Span};
use crate::engine::samples::pixel::{F16, Sample};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::marker::PhantomData;

/// For each of two vectors of pixels: red, green, blue and alpha, where 1 is white. Any four channels can pass.
pub type Block<S> = [Quad<S>; 2];

/// From `N` planes.
pub trait Load<const N: usize>: Copy + Sync + Send + 'static {
    const PIXEL_BYTES: [usize; N];

    fn load<S: Isa>(&self, simd: S, planes: [Input<'_>; N]) -> Block<S>;
}

/// To `M` planes.
pub trait Store<const M: usize>: Copy + Sync + Send + 'static {
    const PIXEL_BYTES: [usize; M];

    fn store<S: Isa>(&self, simd: S, block: Block<S>, planes: [Output<'_>; M]);
}

/// Puts colours over a background.
#[derive(Clone, Copy)]
pub struct Blend {
    /// Of the colours before it.
    pub is_premultiplied: bool,
    /// Zeros only premultiply.
    pub background: [f32; 4],
}

/// What is done between the ends, in the order of these fields.
#[derive(Clone, Copy, Default)]
pub struct Alphas {
    /// Unpremultiplies, with results that stop at this limit.
    pub unpremultiplied_limit: Option<f32>,
    /// Limits the colours to 0…1.
    pub clamps: bool,
    pub blend: Option<Blend>,
    pub makes_opaque: bool,
}

impl Alphas {
    #[inline(always)]
    pub fn apply<S: Isa>(&self, simd: S, [mut first, mut second]: Block<S>) -> Block<S> {
        macro_rules! for_each_colour {
            (|$colour:ident, $alpha:pat_param, $slot:pat_param| $body:expr) => {
                for pixels in [&mut first, &mut second] {
                    let $alpha = pixels[3];
                    *pixels = four!(i => if i == 3 { pixels[3] } else { let ($colour, $slot) = (pixels[i], i); $body });
                }
            };
        }
        if let Some(limit) = self.unpremultiplied_limit {
            let zero = S::f32s::splat(simd, 0.0);
            for_each_colour!(|colour, alpha, _| alpha.simd_eq(0.0).select(zero, at_most::<S>(colour / alpha, limit)));
        }
        if self.clamps {
            for_each_colour!(|colour, _, _| clamped(simd, colour, [0.0, 1.0]));
        }
        if let Some(Blend { is_premultiplied, background }) = self.blend {
            if !is_premultiplied {
                for_each_colour!(|colour, alpha, _| colour * alpha);
            }
            if background.map(f32::to_bits) != [0; 4] {
                for_each_colour!(|colour, alpha, slot| (-alpha + 1.0).mul_add(background[slot], colour));
            }
        }
        if self.makes_opaque {
            (first[3], second[3]) = (S::f32s::splat(simd, 1.0), S::f32s::splat(simd, 1.0));
        }
        [first, second]
    }
}

pub struct Transfer<L, W, const N: usize, const M: usize>(pub L, pub Alphas, pub W);

impl<L: Load<N>, W: Store<M>, const N: usize, const M: usize> Kernel for Transfer<L, W, N, M> {
    const SHARE: usize = 2;
    const SAME_AT_AVX2: bool = true;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let Self(from, alphas, to) = *self;
        span.blocks(S::BYTES / 2, L::PIXEL_BYTES, W::PIXEL_BYTES).each(
            #[inline(always)]
            |sources, dests| to.store(simd, alphas.apply(simd, from.load(simd, sources)), dests),
        );
    }
}

/// Four planes of floats.
#[derive(Clone, Copy)]
pub struct Planes {
    /// When storing: whether the fourth is wanted, and a matrix for the other three.
    pub keeps_fourth: bool,
    pub matrix: Option<[[f32; 4]; 3]>,
}

impl Planes {
    pub const PLAIN: Self = Self { keeps_fourth: true, matrix: None };
}

impl Load<4> for Planes {
    const PIXEL_BYTES: [usize; 4] = [4; 4];

    #[inline(always)]
    fn load<S: Isa>(&self, simd: S, planes: [Input<'_>; 4]) -> Block<S> {
        [four!(i => planes[i].vector(simd, 0)), four!(i => planes[i].vector(simd, 1))]
    }
}

impl Store<4> for Planes {
    const PIXEL_BYTES: [usize; 4] = [4; 4];

    #[inline(always)]
    fn store<S: Isa>(&self, _simd: S, mut block: Block<S>, planes: [Output<'_>; 4]) {
        if let Some(rows) = self.matrix {
            for pixels in &mut block {
                [pixels[0], pixels[1], pixels[2]] = product::<S>(rows, [pixels[0], pixels[1], pixels[2]]);
            }
        }
        for channel in (0..4).filter(|&channel| channel < 3 || self.keeps_fourth) {
            planes[channel].set_vectors::<S, _, 2>([block[0][channel], block[1][channel]]);
        }
    }
}

/// Pixels of four bytes.
#[derive(Clone, Copy)]
pub struct FourBytes {
    /// The channels of red, green, blue and alpha.
    places: [u8; 4],
    /// For each of those, the shuffle that widens it.
    loading: [[u8; 16]; 4],
    /// Takes a block of four of each to pixels.
    storing: [u8; 16],
}

impl FourBytes {
    pub fn new(places: [u8; 4]) -> Self {
        let loading =
            places.map(|place| std::array::from_fn(|byte| if byte % 4 == 0 { byte as u8 + place } else { NO_BYTE }));
        let mut storing = [0; 16];
        (0..16).for_each(|byte| storing[byte % 4 * 4 + usize::from(places[byte / 4])] = byte as u8);
        Self { places, loading, storing }
    }

    /// Red, green, blue or alpha, in each pixel's lane.
    #[inline(always)]
    pub fn levels<S: Isa>(&self, pixels: S::u8s, channel: usize) -> S::i32s {
        if const { matches!(S::KIND, Kind::Sse2) } {
            return (pixels.bitcast::<S::i32s>() >> (8 * u32::from(self.places[channel] & 3))) & 255;
        }
        pick_in_block::<S>(pixels, repeat_block(pixels.token(), self.loading[channel])).bitcast()
    }

    /// The reverse of `levels`, which saturates.
    #[inline(always)]
    pub fn pixels<S: Isa>(&self, levels: [S::i32s; 4]) -> S::u8s {
        shuffle_blocks::<S>(pack_quad::<S>(levels), repeat_block(levels[0].token(), self.storing))
    }
}

impl Load<1> for FourBytes {
    const PIXEL_BYTES: [usize; 1] = [4];

    #[inline(always)]
    fn load<S: Isa>(&self, simd: S, [pixels]: [Input<'_>; 1]) -> Block<S> {
        let [first, second, ..] = four!(vector => four!(i => {
            self.levels::<S>(pixels.vector(simd, vector % 2), i).to_float::<S::f32s>() * (1.0 / 255.0)
        }));
        [first, second]
    }
}

impl Store<1> for FourBytes {
    const PIXEL_BYTES: [usize; 1] = [4];

    #[inline(always)]
    fn store<S: Isa>(&self, _simd: S, block: Block<S>, [pixels]: [Output<'_>; 1]) {
        for (vector, channels) in block.into_iter().enumerate() {
            let bytes = if const { matches!(S::KIND, Kind::Sse2) } {
                let [a, b, c, d] = four!(i => round_to_i32::<S>(clamp_to_unit::<S>(channels[i]) * 255.0) << (8 * u32::from(self.places[i] & 3)));
                (a | b | c | d).to_bytes()
            } else {
                self.pixels::<S>(four!(i => round_to_pack::<S, false>(channels[i] * 255.0)))
            };
            pixels.set_vector::<S, _>(vector, bytes);
        }
    }
}

/// Pixels of four samples of 16 or 32 bits, whose colours are in order.
pub struct Deep<T> {
    has_alpha_first: bool,
    sample: PhantomData<fn() -> T>,
}

impl<T> Deep<T> {
    pub fn new(has_alpha_first: bool) -> Self {
        Self { has_alpha_first, sample: PhantomData }
    }

    #[inline(always)]
    fn alpha_last<V: Copy>(&self, [a, b, c, d]: [V; 4]) -> [V; 4] {
        if self.has_alpha_first { [b, c, d, a] } else { [a, b, c, d] }
    }

    #[inline(always)]
    fn stored_order<V: Copy>(&self, [red, green, blue, alpha]: [V; 4]) -> [V; 4] {
        if self.has_alpha_first { [alpha, red, green, blue] } else { [red, green, blue, alpha] }
    }
}

impl<T> Clone for Deep<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Deep<T> {}

impl<T: Sample + 'static> Load<1> for Deep<T> {
    const PIXEL_BYTES: [usize; 1] = [4 * T::BYTES];

    #[inline(always)]
    fn load<S: Isa>(&self, simd: S, [pixels]: [Input<'_>; 1]) -> Block<S> {
        if const { T::BYTES == 2 && T::ONE == F16::ONE } {
            let halves = self.alpha_last(load_channels::<S, 2, 4>(simd, pixels));
            let floats = four!(i => load_halves(simd, Input::of_vectors::<S>(&[halves[i]])));
            return [four!(i => floats[i][0]), four!(i => floats[i][1])];
        }
        let [first, second, ..] = four!(vector => {
            let pixels = pixels.at(vector % 2 * T::BYTES * S::BYTES);
            if const { T::BYTES == 4 } {
                let channels = load_channels::<S, 4, 4>(simd, pixels);
                four!(i => channels[i].bitcast())
            } else {
                let pairs = load_channels::<S, 4, 2>(simd, pixels);
                four!(i => {
                    let pair: S::u32s = pairs[i / 2].bitcast();
                    (if i.is_multiple_of(2) { pair & 0xFFFF } else { pair >> 16 }).cast_signed().to_float::<S::f32s>() * (1.0 / T::ONE)
                })
            }
        });
        [self.alpha_last(first), self.alpha_last(second)]
    }
}

impl<T: Sample + 'static> Store<1> for Deep<T> {
    const PIXEL_BYTES: [usize; 1] = [4 * T::BYTES];

    #[inline(always)]
    fn store<S: Isa>(&self, _simd: S, [first, second]: Block<S>, [pixels]: [Output<'_>; 1]) {
        if const { T::BYTES == 4 } {
            store_channels::<S, 4, 4>(self.stored_order(four!(i => first[i].to_bytes())), pixels.vectors::<S>(0, 4));
            return store_channels::<S, 4, 4>(
                self.stored_order(four!(i => second[i].to_bytes())),
                pixels.vectors::<S>(1, 4),
            );
        }
        let words = four!(i => if const { T::ONE == F16::ONE } {
            pack_halves::<S>(first[i], second[i]).to_bytes()
        } else {
            pack_i32_to_u16::<S>(round_to_pack::<S, false>(first[i] * T::ONE), round_to_pack::<S, false>(second[i] * T::ONE)).to_bytes()
        });
        store_channels::<S, 2, 4>(self.stored_order(words), pixels);
    }
}
