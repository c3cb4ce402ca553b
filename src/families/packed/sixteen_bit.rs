//! Pixels whose channels share one 16-bit word.

use super::noise::Noise;
use crate::engine::error::Result;
use crate::engine::image::{BLOCK, Kernel, Pointwise, Row, Rows, Span};
use crate::engine::kernels::channel_pairs::splat_pair;
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::marker::PhantomData;

/// Where a channel is in the word. One that is absent has no bits.
#[derive(Clone, Copy)]
pub struct Field {
    shift: u32,
    bits: u32,
}

macro_rules! layouts {
    ($($name:ident: $($bits:literal at $shift:literal),+;)+) => {$(
        pub struct $name;

        impl Layout for $name {
            const FIELDS: [Field; 4] = [$(Field { shift: $shift, bits: $bits }),+];
        }
    )+};
}

// Each is named by the other side's channels, and the word's bits from the highest.
layouts! {
    Argb1555: 1 at 15, 5 at 10, 5 at 5, 5 at 0;
    Rgba1555: 5 at 10, 5 at 5, 5 at 0, 1 at 15;
    Rgba5551: 5 at 11, 5 at 6, 5 at 1, 1 at 0;
    Xrgb565: 0 at 0, 5 at 11, 6 at 5, 5 at 0;
    Rgbx565: 5 at 11, 6 at 5, 5 at 0, 0 at 0;
    Bgrx565: 5 at 0, 6 at 5, 5 at 11, 0 at 0;
}

/// The other side is `PLANES` planes of `N` bytes a pixel, and one of those numbers is 1.
pub trait Layout: Sync + Sized {
    /// For each channel of the other side.
    const FIELDS: [Field; 4];

    fn pack<const PLANES: usize, const N: usize>(pixels: &Pointwise<'_>) -> Result {
        pixels.apply(&Pack::<Self, PLANES, N>(PhantomData))
    }

    fn dither<const N: usize>(rows: &Rows<'_>, noise: Noise) -> Result {
        rows.apply(
            kind().bytes(),
            &|batch| dispatch!(simd => for row in batch.rows() { dither::<_, Self, N>(simd, noise.row(row.y), row) }),
        )
    }

    /// An absent channel becomes `alpha`.
    fn unpack<const PLANES: usize, const N: usize>(pixels: &Pointwise<'_>, alpha: u8) -> Result {
        pixels.apply(&Unpack::<Self, PLANES, N>(alpha, PhantomData))
    }

    /// Both layouts have alpha last, and any that `To` has becomes opaque.
    fn repack<To: Layout>(rows: &Rows<'_>, noise: Noise) -> Result {
        rows.apply(
            kind().bytes() / 2,
            &|batch| dispatch!(simd => for row in batch.rows() { repack::<_, Self, To>(simd, noise.row(row.y), row) }),
        )
    }
}

impl Field {
    const fn greatest(self) -> u16 {
        (1 << self.bits) - 1
    }

    /// For `mul_rounded`. For 1, 5 and 6 bits it rounds every byte to the nearest level.
    const fn gain_from_bytes(self) -> i16 {
        ((self.greatest() as u32) << 15).div_ceil(255) as i16
    }

    /// The field's level on the scale that ends at `white`, to nearest. That must be below 2^`top`.
    #[inline(always)]
    fn scaled<S: Isa>(self, words: S::u16s, white: u32, top: u32) -> S::i16s {
        // The field's highest bit goes to `top`, which keeps the gain below 1 and precise.
        let (end, shift) = (self.shift + self.bits - 1, top + 1 - self.bits);
        let level = if end > top { words >> (end - top) } else { words << (top - end) } & (self.greatest() << shift);
        let full = u32::from(self.greatest()) << shift;
        mul_rounded::<S>(level.cast_signed(), S::i16s::splat(words.token(), (((white << 15) + full / 2) / full) as i16))
    }
}

#[inline(always)]
fn repack<S: Isa, From: Layout, To: Layout>(simd: S, noise: &[u8; BLOCK], row: Row<'_>) {
    for (index, from, to) in row.blocks([S::BYTES; 2]) {
        let noise = load_u8_as_u16(simd, Input::of(noise).block(index % (BLOCK / S::u16s::LEN), S::u16s::LEN)) + 1;
        let words: S::u16s = from.vector(simd, 0);
        let [red, green, blue, alpha] = four!(i => {
            let (old, new) = (From::FIELDS[i], To::FIELDS[i]);
            let level = match i {
                3 => S::u16s::splat(simd, new.greatest()),
                _ if old.bits == new.bits => (words >> old.shift) & old.greatest(),
                _ => (old.scaled::<S>(words, u32::from(new.greatest()) << 8, 14).cast_unsigned() + noise) >> 8,
            };
            level << new.shift
        });
        to.set_vector::<S, _>(0, red | green | blue | alpha);
    }
}

/// The first half of each block, or for an odd `half` the second.
#[inline(always)]
fn widen<S: Isa>(bytes: S::u8s, half: usize) -> S::i16s {
    let zero = S::u8s::splat(bytes.token(), 0);
    if half.is_multiple_of(2) { zip_low_bytes::<S>(bytes, zero) } else { zip_high_bytes::<S>(bytes, zero) }
}

/// The level of each byte: the nearest, or with `noise` the one below the sum.
#[inline(always)]
fn levels<S: Isa>(bytes: S::i16s, fields: [Field; 2], noise: Option<S::i16s>) -> S::i16s {
    let simd = bytes.token();
    let Some(noise) = noise else {
        return mul_rounded::<S>(bytes, splat_pair(simd, [fields[0].gain_from_bytes(), fields[1].gain_from_bytes()]));
    };
    let sum = bytes * splat_pair(simd, [fields[0].greatest() as i16, fields[1].greatest() as i16]) + noise;
    floor_over_255::<S>(sum.cast_unsigned()).cast_signed()
}

#[inline(always)]
#[allow(clippy::manual_map, reason = "a closure would lose the instruction set")]
fn pack_channels<S: Isa, L: Layout>(channels: [S::u8s; 4], noise: Option<S::u8s>, to: Output<'_>) {
    let [low, high, ..] = four!(half => {
        let noise = if let Some(noise) = noise { Some(widen::<S>(noise, half)) } else { None };
        let [a, b, c, d] = four!(i => match L::FIELDS[i] {
            Field { bits: 0, .. } => S::i16s::splat(channels[0].token(), 0),
            field => levels::<S>(widen::<S>(channels[i], half), [field; 2], noise) << field.shift,
        });
        (a | b | c | d).to_bytes()
    });
    to.set_vectors::<S, _, 2>(interleave_blocks::<S>(low, high));
}

/// From two vectors of four-channel pixels as they are, where taking the channels apart is slow.
#[inline(always)]
#[allow(clippy::manual_map, reason = "a closure would lose the instruction set")]
fn pack_pixels<S: Isa, L: Layout>(simd: S, from: Input<'_>, noise: Option<Input<'_>>, to: Output<'_>) {
    let [first, second, ..] = four!(vector => {
        let bytes = even_and_odd_bytes::<S>(from.vector(simd, vector % 2));
        let noise = if let Some(noise) = noise { Some(noise.vector(simd, vector % 2)) } else { None };
        let [even, odd, ..] = four!(i => {
            let fields = [L::FIELDS[i % 2], L::FIELDS[i % 2 + 2]];
            let places = splat_pair(simd, [1 << fields[0].shift, 1 << fields[1].shift]);
            levels::<S>(bytes[i % 2].cast_signed(), fields, noise).pairwise_dot_product(places)
        });
        even + odd
    });
    // A field at the sign bit makes the sums signed.
    let is_signed = L::FIELDS.iter().any(|field| field.shift == 15);
    let words = if is_signed {
        packed_in_order::<S>(pack_words::<S>(first, second).to_bytes())
    } else {
        pack_i32_to_u16::<S>(first, second).to_bytes()
    };
    to.set_vector::<S, _>(0, words);
}

#[inline(always)]
fn dither<S: Isa, L: Layout, const N: usize>(simd: S, noise: &[u8; BLOCK], row: Row<'_>) {
    if const { N == 4 && !S::LOADS_CHANNELS_APART } {
        let pairs = noise.map(|noise| [u16::from(noise); 2]);
        for (index, from, to) in row.blocks([2 * S::BYTES, S::BYTES]) {
            pack_pixels::<S, L>(
                simd,
                from,
                Some(Input::of(&pairs).block(index % (2 * BLOCK / S::BYTES), 2 * S::BYTES)),
                to,
            );
        }
        return;
    }
    for (index, from, to) in row.blocks([N * S::BYTES, 2 * S::BYTES]) {
        let noise = Input::of(noise).vector(simd, index % (BLOCK / S::BYTES));
        if const { S::WIDENS_IN_ORDER } {
            dither_in_order::<S, L>(load_channels::<S, 1, N>(simd, from), noise, to);
        } else {
            pack_channels::<S, L>(load_channels::<S, 1, N>(simd, from), Some(noise), to);
        }
    }
}

/// As `pack_channels` with noise, for a level whose multiplications widen and whose shifts accumulate.
#[inline(always)]
fn dither_in_order<S: Isa, L: Layout>(channels: [S::u8s; 4], noise: S::u8s, to: Output<'_>) {
    // With n one more than a sum, (n + n/256)/256 is that sum over 255.
    let noise: [S::u16s; 2] = (noise + 1).widen().into();
    for half in 0..2 {
        let mut word = S::u16s::splat(noise[0].token(), 0);
        four!(rank => {
            let channel = const { lowest_first(L::FIELDS) }[rank];
            let field = L::FIELDS[channel];
            if field.bits > 0 {
                let sum = <[S::u16s; 2]>::from(channels[channel].widen())[half] * field.greatest() + noise[half];
                word = insert_above::<S>(word, (sum + (sum >> 8)) >> 8, field.shift);
            }
        });
        to.set_vector::<S, _>(half, word);
    }
}

/// The channels, from the one in the lowest bits up.
const fn lowest_first(fields: [Field; 4]) -> [usize; 4] {
    let (mut channels, mut rank, mut place) = ([0; 4], 0, 0);
    while rank < 4 {
        if fields[place % 4].shift as usize == place / 4 {
            (channels[rank], rank) = (place % 4, rank + 1);
        }
        place += 1;
    }
    channels
}

struct Pack<L, const PLANES: usize, const N: usize>(PhantomData<L>);

impl<L: Layout, const PLANES: usize, const N: usize> Kernel for Pack<L, PLANES, N> {
    const SAME_AT_AVX2: bool = true;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        span.blocks(S::BYTES, [N; PLANES], [2]).each(
            #[inline(always)]
            |sources, [dest]| {
                if const { N == 1 } {
                    pack_channels::<S, L>(four!(i => sources[i % PLANES].vector(simd, 0)), None, dest);
                } else if const { S::LOADS_CHANNELS_APART } {
                    pack_channels::<S, L>(load_channels::<S, 1, N>(simd, sources[0]), None, dest);
                } else {
                    pack_pixels::<S, L>(simd, sources[0], None, dest.vectors::<S>(0, 1));
                    pack_pixels::<S, L>(simd, sources[0].at(2 * S::BYTES), None, dest.vectors::<S>(1, 1));
                }
            },
        );
    }
}

struct Unpack<L, const PLANES: usize, const N: usize>(u8, PhantomData<L>);

impl<L: Layout, const PLANES: usize, const N: usize> Kernel for Unpack<L, PLANES, N> {
    const SAME_AT_AVX2: bool = true;
    const SHUFFLES_BYTES: bool = N == 3;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let alpha = S::i16s::splat(simd, self.0.into());
        span.blocks(S::BYTES, [2], [N; PLANES]).each(#[inline(always)] |[source], dests| {
            let halves = four!(half => four!(i => match L::FIELDS[i] {
                Field { bits: 0, .. } => alpha,
                field => field.scaled::<S>(source.vector(simd, half % 2), 255, (field.shift + field.bits - 1).clamp(8, 10)),
            }));
            if const { N == 4 && !S::LOADS_CHANNELS_APART } {
                for half in 0..2 {
                    let [a, b, c, d] = halves[half];
                    dests[0]
                        .vectors::<S>(half, 2)
                        .set_vectors::<S, S::i16s, 2>((a | (b << 8)).interleave(c | (d << 8)).into());
                }
                return;
            }
            let channels = four!(i => pack_i16_to_u8::<S>(halves[0][i], halves[1][i]));
            for plane in 0..PLANES {
                store_channels::<S, 1, N>(four!(i => channels[(plane + i) % 4]), dests[plane]);
            }
        });
    }
}
