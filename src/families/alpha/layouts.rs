//! Runs an operation on planes or on interleaved pixels.

use super::arithmetic::Scaling;
use super::modes::{AlphaRule, Layers, Mode};
use crate::engine::error::Result;
use crate::engine::image::{Kernel, Pointwise, Span};
use crate::engine::kernels::channel_patterns::{channel_mask, channel_shuffle, pixel_pattern};
use crate::engine::kernels::pick::{Picks, constant_last};
use crate::engine::kernels::repack::repack;
use crate::engine::samples::pixel::Sample;
use crate::simd::Input;
use crate::simd::prelude::*;
use bytemuck::Pod;
use std::marker::PhantomData;

/// The alpha channel's place in a pixel.
pub const FIRST: usize = 0;
pub const LAST: usize = 3;

/// The `N` sources are the first of: top, its alpha, bottom, its alpha, and the result's alpha.
pub fn on_planes<const N: usize>(pixels: &Pointwise<'_>, mode: impl Mode) -> Result {
    pixels.apply(&Planes::<_, N>(mode))
}

/// The `N` sources are the top and, if there are two, the bottom.
#[inline(always)]
pub fn on_pixels<const N: usize>(pixels: &Pointwise<'_>, mode: impl Mode, alpha: usize) -> Result {
    pixels.apply(&Pixels::<_, N, false>::new(mode, alpha))
}

/// As `on_pixels` with two sources, reordering the top's channels first. With `opaque`, the
/// result's alpha is white.
pub fn on_reordered_pixels<M: Mode>(
    pixels: &Pointwise<'_>,
    mode: M,
    alpha: usize,
    top_order: [u8; 4],
    opaque: bool,
) -> Result {
    let top_order = channel_shuffle(M::Sample::BYTES, top_order.map(usize::from));
    pixels.apply(&Pixels::<_, 2, true> { top_order, opaque, ..Pixels::new(mode, alpha) })
}

/// The one source is the top, and the bottom is one colour.
pub fn on_background<T: Pod>(pixels: &Pointwise<'_>, mode: impl Mode, alpha: usize, background: [T; 4]) -> Result {
    pixels.apply(&Pixels::<_, 1, false> { background: pixel_pattern(background), ..Pixels::new(mode, alpha) })
}

/// As `on_background`, reordering the top's channels first. With `opaque`, the result's alpha is white.
pub fn on_reordered_top<M: Mode<Sample = u8>>(
    pixels: &Pointwise<'_>,
    mode: M,
    alpha: usize,
    top_order: [u8; 4],
    background: [u8; 4],
    opaque: bool,
) -> Result {
    let (top_order, background) = (channel_shuffle(1, top_order.map(usize::from)), pixel_pattern(background));
    pixels.apply(&Pixels::<_, 1, true> { top_order, background, opaque, ..Pixels::new(mode, alpha) })
}

struct Planes<M, const N: usize>(M);

impl<M: Mode, const N: usize> Kernel for Planes<M, N> {
    const SAME_AT_AVX2: bool = true;
    const SHARE: usize = M::Sample::BYTES;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (mode, size) = (self.0, M::Sample::BYTES);
        span.blocks(S::BYTES / size, [size; N], [size]).unrolled(
            simd,
            #[inline(always)]
            |sources, [dest]| {
                let [top, top_alpha, bottom, bottom_alpha] = four!(i => sources[i.min(N - 1)].vector(simd, 0));
                let result_alpha = if N == 5 { Some(sources[N - 1].vector(simd, 0)) } else { None };
                dest.set_vector::<S, _>(
                    0,
                    mode.colour::<S, false>(Layers { top, top_alpha, bottom, bottom_alpha, result_alpha }),
                );
            },
        );
    }
}

struct Pixels<M, const N: usize, const REORDER: bool> {
    mode: M,
    alpha: usize,
    spread_alpha: [u8; 16],
    is_alpha: [u8; 16],
    background: [u8; 16],
    top_order: [u8; 16],
    opaque: bool,
}

impl<M: Mode, const N: usize, const REORDER: bool> Pixels<M, N, REORDER> {
    #[inline(always)]
    fn new(mode: M, alpha: usize) -> Self {
        let spread_alpha = channel_shuffle(M::Sample::BYTES, [alpha; 4]);
        let is_alpha = channel_mask(M::Sample::BYTES, four!(channel => channel == alpha));
        Self { mode, alpha, spread_alpha, is_alpha, background: [0; 16], top_order: [0; 16], opaque: false }
    }

    #[inline(always)]
    fn run_interleaved<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (mode, size) = (self.mode, M::Sample::BYTES);
        let spread_alpha = repeat_block(simd, self.spread_alpha);
        let is_alpha = repeat_block(simd, self.is_alpha);
        let top_order = repeat_block(simd, self.top_order);
        let made_white = is_alpha & if self.opaque { 0xFF } else { 0 };
        let (background, white) =
            (repeat_block(simd, self.background), S::u32s::splat(simd, M::Sample::WHITE).to_bytes());
        span.blocks(S::BYTES / size / 4, [4 * size; N], [4 * size]).unrolled(
            simd,
            #[inline(always)]
            |sources, [dest]| {
                let top: S::u8s = sources[0].vector(simd, 0);
                let top = if REORDER { shuffle_blocks::<S>(top, top_order) } else { top };
                let top = select_bytes::<S>(is_alpha, M::limit_alpha::<S>(top), top);
                let bottom = if N == 2 { sources[N - 1].vector(simd, 0) } else { background };
                let layers = Layers {
                    top: if M::ALPHA == AlphaRule::AsWhite { select_bytes::<S>(is_alpha, white, top) } else { top },
                    top_alpha: shuffle_blocks::<S>(top, spread_alpha),
                    bottom,
                    bottom_alpha: shuffle_blocks::<S>(bottom, spread_alpha),
                    result_alpha: None,
                };
                let colour = mode.colour::<S, true>(layers);
                let result = match M::ALPHA {
                    AlphaRule::Unchanged => select_bytes::<S>(is_alpha, top, colour),
                    AlphaRule::Union => select_bytes::<S>(is_alpha, M::union::<S>(layers), colour),
                    AlphaRule::AsColour | AlphaRule::AsWhite => colour,
                };
                dest.set_vector::<S, _>(
                    0,
                    if REORDER {
                        if const { M::Sample::WHITE == u32::MAX } {
                            result | made_white
                        } else {
                            select_bytes::<S>(made_white, white, result)
                        }
                    } else {
                        result
                    },
                );
            },
        );
    }

    #[inline(always)]
    fn run_by_channel<S: Isa, const ALPHA: usize>(&self, simd: S, span: Span<'_>) {
        let (mode, size, white) = (self.mode, M::Sample::BYTES, S::u32s::splat(simd, M::Sample::WHITE).to_bytes());
        let (order, opaque) = (four!(i => (usize::from(self.top_order[i * size % 16]) / size) & 3), self.opaque);
        let background =
            M::Sample::load_channels(simd, Input::of_vectors::<S>(&[repeat_block(simd, self.background); 4]));
        span.blocks(S::BYTES / size, [4 * size; N], [4 * size]).each(
            #[inline(always)]
            |sources, [dest]| {
                let top = M::Sample::load_channels(simd, sources[0]);
                let top = if REORDER { four!(i => top[order[i]]) } else { top };
                let bottom = if N == 2 { M::Sample::load_channels(simd, sources[N - 1]) } else { background };
                let (top_alpha, bottom_alpha) = (M::limit_alpha::<S>(top[ALPHA]), bottom[ALPHA]);
                let alphas =
                    Layers { top: top_alpha, top_alpha, bottom: bottom_alpha, bottom_alpha, result_alpha: None };
                let mut results =
                    four!(i => mode.colour::<S, false>(Layers { top: top[i], bottom: bottom[i], ..alphas }));
                results[ALPHA] = match const { M::ALPHA } {
                    AlphaRule::Unchanged => top_alpha,
                    AlphaRule::Union => M::union::<S>(alphas),
                    AlphaRule::AsColour => mode.colour::<S, false>(alphas),
                    AlphaRule::AsWhite => mode.colour::<S, false>(Layers { top: white, ..alphas }),
                };
                results[ALPHA] = if REORDER && opaque { white } else { results[ALPHA] };
                M::Sample::store_channels::<S>(results, dest);
            },
        );
    }
}

impl<M: Mode, const N: usize, const REORDER: bool> Kernel for Pixels<M, N, REORDER> {
    const SAME_AT_AVX2: bool = true;
    const SHUFFLES_BYTES: bool = true;
    const COUNTS_EVERY_INSTRUCTION: bool = M::Sample::BYTES == 1;
    const SHARE: usize = M::Sample::BYTES * if cfg!(target_arch = "aarch64") { 1 } else { 4 };

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        if const { S::LOADS_CHANNELS_APART && (!REORDER || N == 1) } {
            return if self.alpha == FIRST {
                self.run_by_channel::<S, FIRST>(simd, span)
            } else {
                self.run_by_channel::<S, LAST>(simd, span)
            };
        }
        self.run_interleaved(simd, span);
    }
}

/// As `on_background`, keeping only the three channels that `order` names. `SIZE` is the sample's.
pub fn flatten_to_three<const SIZE: usize, T: Pod>(
    pixels: &Pointwise<'_>,
    mode: impl Mode,
    order: [usize; 4],
    background: [T; 4],
) -> Result {
    pixels.apply(&FlattenToThree::<_, SIZE> {
        mode,
        order,
        background: order.map(|channel| pixel_pattern(background[channel])),
    })
}

struct FlattenToThree<M, const SIZE: usize> {
    mode: M,
    /// The source's red, green, blue and alpha channels.
    order: [usize; 4],
    background: [[u8; 16]; 4],
}

impl<M: Mode, const SIZE: usize> Kernel for FlattenToThree<M, SIZE> {
    const SAME_AT_AVX2: bool = true;
    const SHUFFLES_BYTES: bool = true;
    const SHARE: usize = SIZE;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (mode, order, background) = (self.mode, self.order, four!(i => repeat_block(simd, self.background[i])));
        span.blocks(S::BYTES / SIZE, [4 * SIZE], [3 * SIZE]).each(
            #[inline(always)]
            |[source], [dest]| {
                let channels = load_channels::<S, SIZE, 4>(simd, source);
                let top_alpha = channels[order[3] & 3];
                let flat = four!(i => {
                    let (top, bottom) = (channels[order[i] & 3], background[i]);
                    mode.colour::<S, false>(Layers { top, top_alpha, bottom, bottom_alpha: bottom, result_alpha: None })
                });
                store_channels::<S, SIZE, 3>(flat, dest);
            },
        );
    }
}

/// Joins three-channel pixels and an alpha plane. `order` names each result's source: 3 is alpha.
/// With one source, the alpha is `constant`.
pub fn add_alpha<T: Scaling + Pod, const SIZE: usize, const N: usize>(
    pixels: &Pointwise<'_>,
    constant: T,
    order: [usize; 4],
    premultiplied: bool,
) -> Result {
    if N == 1 && !premultiplied {
        return repack::<SIZE, 3, 4>(pixels, order.map(|channel| constant_last(constant).get()[channel]));
    }
    pixels.apply(&AddAlpha::<T, SIZE, N> {
        constant: pixel_pattern(constant),
        order,
        premultiplied,
        sample: PhantomData,
    })
}

struct AddAlpha<T, const SIZE: usize, const N: usize> {
    constant: [u8; 16],
    order: [usize; 4],
    premultiplied: bool,
    sample: PhantomData<T>,
}

impl<T: Scaling, const SIZE: usize, const N: usize> Kernel for AddAlpha<T, SIZE, N> {
    const SAME_AT_AVX2: bool = true;
    const SHUFFLES_BYTES: bool = true;
    const SHARE: usize = SIZE;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (order, premultiplied, constant) = (self.order, self.premultiplied, repeat_block(simd, self.constant));
        let mut source_bytes = [SIZE; N];
        source_bytes[0] = 3 * SIZE;
        span.blocks(S::BYTES / SIZE, source_bytes, [4 * SIZE]).each(
            #[inline(always)]
            |sources, [dest]| {
                let alpha = if N == 2 { sources[N - 1].vector(simd, 0) } else { constant };
                let colours = load_channels::<S, SIZE, 3>(simd, sources[0]);
                let mut channels =
                    if premultiplied { four!(i => T::multiply::<S>(colours[i], alpha)) } else { colours };
                channels[3] = alpha;
                store_channels::<S, SIZE, 4>(four!(i => channels[order[i] & 3]), dest);
            },
        );
    }
}
