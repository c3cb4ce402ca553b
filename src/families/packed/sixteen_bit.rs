//! Pixels whose channels share one 16-bit word.

use super::noise::Noise;
use crate::engine::error::Result;
use crate::engine::image::{BLOCK, Kernel, Pointwise, Rows, Span, paired_blocks};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

/// Where a channel is in the word. One that is absent has no bits.
#[derive(Clone, Copy)]
pub struct Field {
    shift: u32,
    bits: u32,
}

/// A field for each channel of the other side's pixels, or for each of its planes.
#[derive(Clone, Copy)]
pub struct Layout([Field; 4]);

/// From the highest field down.
const fn fields(bits: [u32; 4]) -> Layout {
    let [a, b, c, d] = bits;
    Layout([
        Field { shift: b + c + d, bits: a },
        Field { shift: c + d, bits: b },
        Field { shift: d, bits: c },
        Field { shift: 0, bits: d },
    ])
}

pub const ARGB_1555: Layout = fields([1, 5, 5, 5]);
pub const RGBA_5551: Layout = fields([5, 5, 5, 1]);
pub const XRGB_565: Layout = fields([0, 5, 6, 5]);
pub const RGBX_565: Layout = fields([5, 6, 5, 0]);
pub const BGRX_565: Layout = RGBX_565.in_order([2, 1, 0, 3]);
pub const RGBA_1555: Layout = ARGB_1555.in_order([1, 2, 3, 0]);

/// Evaluates `$body` with the constant `$absent` as the channel that the layout lacks, or 4.
macro_rules! by_absent {
    ($layout:ident, $absent:ident => $body:expr) => {
        match $layout.0.map(|field| field.bits) {
            [0, ..] => {
                const $absent: usize = 0;
                $body
            }
            [.., 0] => {
                const $absent: usize = 3;
                $body
            }
            _ => {
                const $absent: usize = 4;
                $body
            }
        }
    };
}

impl Field {
    fn greatest(self) -> u16 {
        (1 << self.bits) - 1
    }

    /// What moves a level into the field.
    fn place(self) -> u16 {
        (1u32 << self.shift) as u16
    }

    /// The level of `words`, moved up so that its highest bit is `top`.
    #[inline(always)]
    fn aligned<S: Isa>(self, words: S::u16s, top: u32) -> S::i16s {
        let lift = (1u32 << (16 - self.shift - self.bits)) as u16;
        (((words * lift) >> (15 - top)) & (self.greatest() << (top + 1 - self.bits))).cast_signed()
    }

    /// For `mul_rounded`: what takes a level whose highest bit is `top` to the scale that ends at `white`.
    fn gain(self, top: u32, white: u32) -> i16 {
        let from = u32::from(self.greatest().max(1)) << (top + 1 - self.bits);
        (((white << 15) + from / 2) / from) as i16
    }
}

impl Layout {
    const fn in_order(self, [a, b, c, d]: [usize; 4]) -> Self {
        Self([self.0[a], self.0[b], self.0[c], self.0[d]])
    }

    /// From four interleaved bytes.
    pub fn pack(self, pixels: &Pointwise<'_>) -> Result {
        by_absent!(self, ABSENT => pixels.apply(&Pack::<1, 4, ABSENT>(self.into())))
    }

    /// From `N` planes: three if the last channel is absent.
    pub fn pack_planes<const N: usize>(self, pixels: &Pointwise<'_>) -> Result {
        pixels.apply(&Pack::<N, 1, N>(self.into()))
    }

    pub fn dither(self, rows: &Rows<'_>, noise: Noise) -> Result {
        by_absent!(self, ABSENT => self.dither_channels::<4, ABSENT>(rows, noise))
    }

    pub fn dither_channels<const N: usize, const ABSENT: usize>(self, rows: &Rows<'_>, noise: Noise) -> Result {
        let packer = Packer::from(self);
        rows.apply(BLOCK, &|y, from, to| {
            dispatch!(shuffles_bytes: true, simd => packer.dither::<_, N, ABSENT>(simd, noise.row(y), from, to));
        })
    }

    /// To four interleaved bytes. An absent channel becomes `alpha`.
    pub fn unpack(self, pixels: &Pointwise<'_>, alpha: u8) -> Result {
        by_absent!(self, ABSENT => pixels.apply(&Unpack::<1, 4, ABSENT>::new(self, alpha)))
    }

    /// To `PLANES` planes of `N` channels: three in all if the last is absent.
    pub fn unpack_all<const PLANES: usize, const N: usize, const COUNT: usize>(self, pixels: &Pointwise<'_>) -> Result {
        pixels.apply(&Unpack::<PLANES, N, COUNT>::new(self, 0))
    }

    /// To the layout `to`. Both have alpha last, and any that `to` has becomes opaque.
    pub fn repack(self, to: Self, rows: &Rows<'_>, noise: Noise) -> Result {
        let gains = [0, 1, 2].map(|channel| self.0[channel].gain(14, u32::from(to.0[channel].greatest()) << 8));
        rows.apply(BLOCK, &|y, from, dest| dispatch!(simd => repack(simd, [self, to], gains, noise.row(y), from, dest)))
    }
}

#[inline(always)]
fn repack<S: Isa>(
    simd: S,
    [Layout(old), Layout(new)]: [Layout; 2],
    gains: [i16; 3],
    noise: [u8; BLOCK],
    from: Input<'_>,
    to: Output<'_>,
) {
    for (index, from, to) in paired_blocks(from, to, [S::BYTES; 2]) {
        let noise = load_u8_as_u16(simd, Input::of(&noise).block(index % (BLOCK / S::u16s::LEN), S::u16s::LEN)) + 1;
        let (words, mut result) = (from.vector(simd, 0), S::u16s::splat(simd, new[3].greatest() * new[3].place()));
        for channel in 0..3 {
            // With eight fraction bits, which are zeros if the field keeps its size.
            let level = mul_rounded::<S>(old[channel].aligned::<S>(words, 14), S::i16s::splat(simd, gains[channel]));
            result += ((level.cast_unsigned() + noise) >> 8) * new[channel].place();
        }
        to.set_vector::<S, _>(0, result);
    }
}

/// Each array is by channel.
#[derive(Clone, Copy)]
struct Packer {
    greatest: [u16; 4],
    /// For `mul_rounded`. For 1, 5 and 6 bits they round every byte to nearest.
    gains: [i16; 4],
    places: [u16; 4],
}

impl From<Layout> for Packer {
    fn from(Layout(fields): Layout) -> Self {
        let greatest = fields.map(Field::greatest);
        let gains = greatest.map(|greatest| (u32::from(greatest) << 15).div_ceil(255) as i16);
        Self { greatest, gains, places: fields.map(Field::place) }
    }
}

impl Packer {
    #[inline(always)]
    fn store<S: Isa, const ABSENT: usize>(&self, channels: [S::u8s; 4], noise: Option<S::u8s>, to: Output<'_>) {
        let simd = channels[0].token();
        let [low, high, ..] = four!(half => {
            let mut word = S::u16s::splat(simd, 0);
            for channel in (0..4).filter(|&channel| channel != ABSENT) {
                let bytes = widen::<S>(channels[channel], half);
                let level = match noise {
                    None => mul_rounded::<S>(bytes, S::i16s::splat(simd, self.gains[channel])).cast_unsigned(),
                    // The last multiplication divides by 255.
                    Some(noise) => {
                        let sum = bytes.cast_unsigned() * self.greatest[channel] + (widen::<S>(noise, half) + 1).cast_unsigned();
                        mul_high::<S>(sum, S::u16s::splat(simd, 257))
                    }
                };
                word += level * self.places[channel];
            }
            word.to_bytes()
        });
        to.set_vectors::<S, _, 2>(interleave_blocks::<S>(low, high));
    }

    #[inline(always)]
    fn dither<S: Isa, const N: usize, const ABSENT: usize>(
        self,
        simd: S,
        noise: [u8; BLOCK],
        from: Input<'_>,
        to: Output<'_>,
    ) {
        for (index, from, to) in paired_blocks(from, to, [N * S::BYTES, 2 * S::BYTES]) {
            let noise = Input::of(&noise).vector(simd, index % (BLOCK / S::BYTES));
            self.store::<S, ABSENT>(load_channels::<S, 1, N>(simd, from), Some(noise), to);
        }
    }
}

/// The first half of each block, or for an odd `half` the second.
#[inline(always)]
fn widen<S: Isa>(bytes: S::u8s, half: usize) -> S::i16s {
    let zero = S::u8s::splat(bytes.token(), 0);
    if half.is_multiple_of(2) { zip_low_bytes::<S>(bytes, zero) } else { zip_high_bytes::<S>(bytes, zero) }
}

struct Pack<const PLANES: usize, const N: usize, const ABSENT: usize>(Packer);

impl<const PLANES: usize, const N: usize, const ABSENT: usize> Kernel for Pack<PLANES, N, ABSENT> {
    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let packer = self.0;
        for (sources, [dest]) in span.blocks(S::BYTES, [N; PLANES], [2]) {
            let channels = if const { N > 1 } {
                load_channels::<S, 1, N>(simd, sources[0])
            } else {
                four!(i => sources[i % PLANES].vector(simd, 0))
            };
            packer.store::<S, ABSENT>(channels, None, dest);
        }
    }
}

#[derive(Clone, Copy)]
struct Unpack<const PLANES: usize, const N: usize, const ABSENT: usize> {
    fields: [Field; 4],
    gains: [i16; 4],
    alpha: u8,
}

impl<const PLANES: usize, const N: usize, const ABSENT: usize> Unpack<PLANES, N, ABSENT> {
    /// The lowest that keeps every gain below 1.
    const TOP: u32 = 8;

    fn new(Layout(fields): Layout, alpha: u8) -> Self {
        Self { fields, gains: fields.map(|field| field.gain(Self::TOP, 255)), alpha }
    }
}

impl<const PLANES: usize, const N: usize, const ABSENT: usize> Kernel for Unpack<PLANES, N, ABSENT> {
    const SHUFFLES_BYTES: bool = N == 3;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let Self { fields, gains, alpha } = *self;
        for ([source], dests) in span.blocks(S::BYTES, [2], [N; PLANES]) {
            let channels = four!(channel => if channel == ABSENT {
                S::u8s::splat(simd, alpha)
            } else {
                let [low, high, ..] = four!(i => {
                    let level = fields[channel].aligned::<S>(source.vector(simd, i % 2), Self::TOP);
                    mul_rounded::<S>(level, S::i16s::splat(simd, gains[channel]))
                });
                pack_i16_to_u8::<S>(low, high)
            });
            for plane in 0..PLANES {
                store_channels::<S, 1, N>(four!(i => channels[(plane + i) % 4]), dests[plane]);
            }
        }
    }
}
