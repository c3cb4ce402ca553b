//! Pixels of three 10-bit colours and two bits of alpha, in one 32-bit word.
//!
//! Kernels work on pairs: blue with green, and red with alpha. Arrays of four are in that order.

use crate::engine::error::{Fault, Result};
use crate::engine::image::{Kernel, Pointwise, Span};
use crate::engine::kernels::channel_pairs::{PairOrder, shuffle_pattern, splat_pair};
use crate::engine::samples::pixel::{Q12, Sample};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::marker::PhantomData;

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// In host order, with alpha highest.
    Argb,
    /// The same, but the two bits are ignored, and written as 0.
    Xrgb,
    /// Big-endian, with alpha lowest.
    Rgba,
}

/// The least and the greatest of some 10-bit values.
#[derive(Clone, Copy)]
pub struct Range(i16, i16);

impl Range {
    pub const FULL: Self = Self(0, 1023);

    pub fn new(name: &'static str, least: i32, greatest: i32) -> Result<Self> {
        Fault::Parameter.unless(0 <= least && least <= greatest, name, least, "must be from 0 to its maximum")?;
        Fault::Parameter.unless(greatest <= 1023, name, greatest, "its maximum must be at most 1023")?;
        Ok(Self(least as i16, greatest as i16))
    }
}

#[derive(Clone, Copy)]
pub struct Coding {
    pub layout: Layout,
    /// What stands for 0, and for 1, in a colour.
    pub range: Range,
    /// When packing, the channels that are A, R, G and B. When unpacking, which of those each channel is.
    pub order: [u8; 4],
}

/// A constant for each half of both pairs.
type Halves = [i16; 4];

#[inline(always)]
fn pair<S: Isa>(simd: S, halves: Halves, which: usize) -> S::i16s {
    splat_pair(simd, [halves[2 * which], halves[2 * which + 1]])
}

/// Multiplies by a ratio, to nearest.
#[derive(Clone, Copy)]
struct Ratio {
    whole: Halves,
    fraction: Halves,
}

impl Ratio {
    fn new(above: [u32; 4], below: [u32; 4]) -> Self {
        let ratios = [0, 1, 2, 3].map(|half| (above[half], below[half].max(1)));
        Self {
            whole: ratios.map(|(above, below)| (above / below) as i16),
            fraction: ratios.map(|(above, below)| ((((above % below) << 15) + below / 2) / below) as i16),
        }
    }

    #[inline(always)]
    fn of<S: Isa>(self, x: S::i16s, which: usize) -> S::i16s {
        x * pair(x.token(), self.whole, which) + mul_rounded::<S>(x, pair(x.token(), self.fraction, which))
    }
}

impl Coding {
    fn zeros(self) -> Halves {
        [self.range.0, self.range.0, self.range.0, 0]
    }

    /// The steps from 0 to 1.
    fn spans(self, least: i16) -> Halves {
        let colour = (self.range.1 - self.range.0).max(least);
        [colour, colour, colour, if self.layout == Layout::Xrgb { 0 } else { 3 }]
    }

    /// From samples of type `A` and `SIZE` bytes, or of 2 for floats. Colours stop at `limits`.
    pub fn pack<A: Sample, const SIZE: usize>(self, pixels: &Pointwise<'_>, limits: Range) -> Result {
        let (spans, [alpha, red, green, blue]) = (self.spans(0), self.order);
        let (is_float, is_full) = (A::ONE == 1.0, spans[0] == Range::FULL.1);
        pixels.apply(&Pack::<A, SIZE> {
            is_big_endian: self.layout == Layout::Rgba,
            order: PairOrder::for_loading(if is_float { [0, 1, 2, 3] } else { [blue, green, red, alpha] }),
            pixel_order: shuffle_pattern(A::BYTES, [blue, green, red, alpha]),
            is_plain: is_full && self.layout != Layout::Rgba,
            spans,
            from_bytes: Ratio::new(spans.map(|span| span as u32), [255; 4]),
            zeros: self.zeros(),
            limits: [[limits.0, limits.0, limits.0, 0], [limits.1, limits.1, limits.1, spans[3]]],
            sample: PhantomData,
        })
    }

    /// To unsigned samples of `SIZE` bytes. `alpha` serves a layout that has none.
    pub fn unpack<const SIZE: usize>(self, pixels: &Pointwise<'_>, alpha: u16) -> Result {
        let spans = self.spans(1);
        pixels.apply(&Unpack::<SIZE> {
            is_big_endian: self.layout == Layout::Rgba,
            order: PairOrder::for_storing(self.order.map(|channel| 3 - channel)),
            zeros: self.zeros(),
            spans,
            ratio: Ratio::new([(1 << (8 * SIZE)) - 1; 4], spans.map(|span| span as u32)),
            alpha: if self.layout == Layout::Xrgb { alpha } else { 0 },
        })
    }

    /// To samples that can be outside 0 to 1, and are unless `clamps`. `alpha` is on that scale.
    pub fn unpack_signed<B: Sample>(self, pixels: &Pointwise<'_>, alpha: f32, clamps: bool) -> Result {
        let (order, spans, has_alpha) =
            (self.order.map(|channel| 3 - channel), self.spans(1), self.layout != Layout::Xrgb);
        let [least, greatest] = if clamps { [0, spans[0]] } else { [i16::MIN, i16::MAX] };
        pixels.apply(&UnpackSigned::<B> {
            is_big_endian: self.layout == Layout::Rgba,
            order: PairOrder::for_storing(order),
            zeros: self.zeros(),
            limits: [[least, least, least, 0], [greatest, greatest, greatest, spans[3]]],
            divisors: order.map(|half| f32::from(spans[usize::from(half)].max(1))),
            alpha: order.map(|half| if half == 3 && !has_alpha { alpha } else { 0.0 }),
            sample: PhantomData,
        })
    }
}

#[inline(always)]
fn swap_bytes<S: Isa>(words: S::u32s) -> S::u32s {
    let pattern = repeat_block(words.token(), [3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12]);
    words.to_bytes().swizzle_dyn_within_blocks(pattern).bitcast()
}

/// The fields, less `zeros`, within `limits`.
#[inline(always)]
fn load_levels<S: Isa>(mut words: S::u32s, is_big_endian: bool, zeros: Halves, limits: [Halves; 2]) -> [S::i16s; 2] {
    let simd = words.token();
    if is_big_endian {
        let swapped = swap_bytes::<S>(words);
        words = (swapped >> 2) | (swapped << 30);
    }
    let [first, second, ..] = four!(i => {
        let fields = words >> (20 * (i % 2) as u32);
        let levels = ((fields & 0x3FF) | ((fields << 6) & 0x3FF_0000)).bitcast::<S::i16s>() - pair(simd, zeros, i % 2);
        levels.max(pair(simd, limits[0], i % 2)).min(pair(simd, limits[1], i % 2))
    });
    [first, second]
}

/// Each lane's halves, which have 10 bits, side by side.
#[inline(always)]
fn close_up<S: Isa>(pair: S::i16s) -> S::u32s {
    if const { S::WIDENS_IN_ORDER } {
        let lanes: S::u32s = pair.bitcast();
        return (lanes & 0x3FF) | ((lanes >> 6) & !0x3FF);
    }
    pair.pairwise_dot_product(splat_pair(pair.token(), [1, 1024])).cast_unsigned()
}

struct Pack<A, const SIZE: usize> {
    is_big_endian: bool,
    order: PairOrder<SIZE>,
    /// Whole pixels of bytes or floats to blue, green, red and alpha.
    pixel_order: [u8; 16],
    /// Whether the colours have the full range, and the words are in host order.
    is_plain: bool,
    spans: Halves,
    from_bytes: Ratio,
    zeros: Halves,
    limits: [Halves; 2],
    sample: PhantomData<A>,
}

impl<A, const SIZE: usize> Pack<A, SIZE> {
    /// The usual case for bytes on the wide levels, where one multiplication also takes the channels apart.
    #[inline(always)]
    fn run_plain_bytes<S: Isa>(&self, simd: S, span: Span<'_>) {
        let pixel_order = repeat_block(simd, self.pixel_order);
        // For every byte, 87 · 1511 / 2^15 rounds as 1023 / 255 does, and 386 / 2^15 as 3 / 255 does.
        let (even, odd) = (splat_pair(simd, [87, 87]), splat_pair(simd, [87 << 8, 1 << 8]));
        let gains =
            [splat_pair(simd, [1511, 1511]), splat_pair(simd, [1511, if self.spans[3] == 0 { 0 } else { 386 }])];
        let places: S::i16s = opaque::<S>(splat_pair(simd, [1, 1 << 4]).to_bytes()).bitcast();
        span.blocks(S::u32s::LEN, [4], [4]).unrolled(
            simd,
            #[inline(always)]
            |[source], [dest]| {
                let pixels = shuffle_blocks::<S>(source.vector(simd, 0), pixel_order);
                let blue_red = mul_rounded::<S>(times_bytes::<S>(pixels, even), gains[0]) * places;
                let green_alpha = mul_rounded::<S>(times_bytes::<S>(pixels, odd), gains[1]) * places;
                dest.set_vector::<S, _>(0, blue_red.bitcast::<S::u32s>() | (green_alpha.bitcast::<S::u32s>() << 10));
            },
        );
    }
}

impl<A: Sample, const SIZE: usize> Kernel for Pack<A, SIZE> {
    const SHARE: usize = 4;
    const COUNTS_EVERY_INSTRUCTION: bool = SIZE == 1;
    const SHUFFLES_BYTES: bool = true;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        if const { A::IS_BYTE && S::BYTES > 16 } && self.is_plain {
            return self.run_plain_bytes(simd, span);
        }
        let Self { is_big_endian, order, pixel_order, spans, from_bytes, zeros, limits, .. } = *self;
        let float_spans: S::f32s = repeat_lanes(simd, spans.map(f32::from));
        let all_zeros = close_up::<S>(pair(simd, zeros, 0)) + (close_up::<S>(pair(simd, zeros, 1)) << 20);
        span.blocks(S::u32s::LEN, [4 * A::BYTES], [4]).unrolled(simd, #[inline(always)] |[source], [dest]| {
                let mut rounded = [S::u8s::splat(simd, 0); 2];
                let samples = if const { A::ONE == 1.0 } {
                    let floats = four!(i => shuffle_blocks::<S>(source.vector::<S, S::u8s>(simd, i), repeat_block(simd, pixel_order)));
                    Q12::store::<S>(
                        four!(i => (floats[i].bitcast::<S::f32s>() * float_spans + 0.5).floor()),
                        Output::of_vectors::<S>(&mut rounded),
                    );
                    order.load(simd, Input::of_vectors::<S>(&rounded))
                } else {
                    order.load(simd, source)
                };
                let [low, high, ..] = four!(i => {
                    let (which, x) = (i % 2, samples[i % 2].cast_signed());
                    close_up::<S>(if const { A::IS_BYTE } {
                        from_bytes.of::<S>(x, which)
                    } else if const { A::ONE == u16::ONE } {
                        ((mul_high::<S>(x.cast_unsigned(), pair(simd, spans, which).cast_unsigned() << 6) + 32) >> 6).cast_signed()
                    } else {
                        let level = if const { A::ONE == 1.0 } { x } else { mul_rounded::<S>(x, pair(simd, spans, which) << 3) };
                        level.saturating_add(pair(simd, zeros, which)).max(pair(simd, limits[0], which)).min(pair(simd, limits[1], which))
                    })
                });
                // Unsigned samples cannot leave the range, so its start is added to all at once.
                let word = if const { A::IS_BYTE || A::ONE == u16::ONE } {
                    low + (high << 20) + all_zeros
                } else {
                    low + (high << 20)
                };
                dest.set_vector::<S, _>(
                    0,
                    if is_big_endian { swap_bytes::<S>((word << 2) | (word >> 30)) } else { word },
                );
});
    }
}

#[derive(Clone, Copy)]
struct Unpack<const SIZE: usize> {
    is_big_endian: bool,
    order: PairOrder<SIZE>,
    zeros: Halves,
    spans: Halves,
    ratio: Ratio,
    alpha: u16,
}

impl<const SIZE: usize> Kernel for Unpack<SIZE> {
    const SHARE: usize = 4;
    const COUNTS_EVERY_INSTRUCTION: bool = SIZE == 1;
    const SHUFFLES_BYTES: bool = true;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let Self { is_big_endian, order, zeros, spans, ratio, alpha } = *self;
        span.blocks(S::u32s::LEN, [4], [4 * SIZE]).unrolled(
            simd,
            #[inline(always)]
            |[source], [dest]| {
                let [first, second] = load_levels::<S>(source.vector(simd, 0), is_big_endian, zeros, [[0; 4], spans]);
                let second = ratio.of::<S>(second, 1) | splat_pair(simd, [0, alpha.cast_signed()]);
                order.store::<S>([ratio.of::<S>(first, 0).cast_unsigned(), second.cast_unsigned()], dest);
            },
        );
    }
}

struct UnpackSigned<B> {
    is_big_endian: bool,
    order: PairOrder<2>,
    zeros: Halves,
    limits: [Halves; 2],
    /// These are by destination channel.
    divisors: [f32; 4],
    alpha: [f32; 4],
    sample: PhantomData<B>,
}

impl<B: Sample> Kernel for UnpackSigned<B> {
    const SHARE: usize = 4;
    const SHUFFLES_BYTES: bool = true;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let Self { is_big_endian, order, zeros, limits, .. } = *self;
        let (divisors, alpha): (S::f32s, S::f32s) = (repeat_lanes(simd, self.divisors), repeat_lanes(simd, self.alpha));
        span.blocks(S::u32s::LEN, [4], [4 * B::BYTES]).each(
            #[inline(always)]
            |[source], [dest]| {
                let [first, second] = load_levels::<S>(source.vector(simd, 0), is_big_endian, zeros, limits);
                let mut pixels = [S::u8s::splat(simd, 0); 2];
                order.store::<S>([first.cast_unsigned(), second.cast_unsigned()], Output::of_vectors::<S>(&mut pixels));
                let levels = Q12::load(simd, Input::of_vectors::<S>(&pixels));
                B::store_scaled::<S>(four!(i => levels[i] / divisors + alpha), dest);
            },
        );
    }
}
