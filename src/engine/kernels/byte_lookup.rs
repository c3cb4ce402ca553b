//! Tables indexed by an 8-bit sample.

use crate::engine::error::Result;
use crate::engine::image::{Kernel, Pointwise, Span};
use crate::simd::prelude::*;
use crate::simd::{ByteTable, Input};

/// Each byte over 255.
pub const LEVELS: [f32; 256] = {
    let (mut levels, mut byte) = ([0.0; 256], 0);
    while byte < 256 {
        (levels[byte], byte) = (byte as f32 / 255.0, byte + 1);
    }
    levels
};

/// Replaces each source byte by its `N`-byte entry.
pub fn apply<const N: usize>(pixels: &Pointwise<'_>, entries: &[[u8; N]; 256]) -> Result {
    if const { N <= 4 } && is_shuffled(N, kind()) {
        let planes = std::array::from_fn(|byte| ByteTable::new(std::array::from_fn(|index| entries[index][byte])));
        return pixels.apply(&Shuffled::<N>(&planes));
    }
    if const { N.is_power_of_two() } {
        return pixels.apply_on_baseline(&Loaded::<N>(Input::of(entries)));
    }
    let mut padded = [0; 256 * 16];
    for (padded, entry) in padded.chunks_mut(N.next_power_of_two()).zip(entries) {
        padded[..N].copy_from_slice(entry);
    }
    pixels.apply_on_baseline(&Loaded::<N>(Input::of(&padded)))
}

/// Whether shuffles look up entries of `bytes` sooner than one load and one store for each.
#[inline(always)]
const fn is_shuffled(bytes: usize, kind: Kind) -> bool {
    bytes == 1 || (bytes <= 4 && matches!(kind, Kind::Avx512))
}

/// As `apply`, with the last `N` bytes of each `STORED`-byte entry.
pub fn apply_last<const STORED: usize, const N: usize>(pixels: &Pointwise<'_>, stored: Input<'_>) -> Result {
    apply::<N>(pixels, &std::array::from_fn(|index| stored.at((index + 1) * STORED - N).get(0)))
}

/// Looks each of four channels up in its own table.
pub fn apply_to_channels(pixels: &Pointwise<'_>, tables: [[u8; 256]; 4]) -> Result {
    pixels.apply(&ChannelLookup::<false>(tables.map(ByteTable::new), 0))
}

/// As `apply_to_channels`, but the channel `alpha` stays as it is.
pub fn apply_to_colours(pixels: &Pointwise<'_>, tables: &[[u8; 256]; 4], alpha: usize) -> Result {
    pixels.apply(&ChannelLookup::<true>(tables.map(ByteTable::new), alpha))
}

/// Applies `curve`, from floats to `N`-byte samples, to 8-bit sources standing for value/255.
pub fn apply_curve<const N: usize>(pixels: &Pointwise<'_>, curve: &impl Kernel) -> Result {
    let mut entries = [[0; N]; 256];
    Pointwise::on_slices(&LEVELS, &mut entries, |values| values.apply(curve))?;
    apply(pixels, &entries)
}

/// A table for each byte of an entry.
struct Shuffled<'a, const N: usize>(&'a [ByteTable; N]);

impl<const N: usize> Kernel for Shuffled<'_, N> {
    const SHUFFLES_BYTES: bool = N == 1;

    fn waits_on_memory(&self) -> bool {
        kind() == Kind::Avx512
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        if const { is_shuffled(N, S::KIND) } {
            // A local copy cannot alias the destination, so it stays in registers.
            let planes = *self.0;
            span.blocks(S::BYTES, [1], [N]).unrolled(
                simd,
                #[inline(always)]
                |[source], [dest]| {
                    let index = source.vector(simd, 0);
                    store_channels::<S, 1, N>(
                        four!(i => if i < N { planes[i % N].look_up::<S>(index) } else { index }),
                        dest,
                    );
                },
            );
        }
    }
}

/// The entries, each padded to a power of two.
struct Loaded<'a, const N: usize>(Input<'a>);

impl<const N: usize> Kernel for Loaded<'_, N> {
    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let pitch = N.next_power_of_two();
        let entries = self.0.part(0, 256 * pitch);
        span.blocks(16, [1], [N]).unrolled(
            simd,
            #[inline(always)]
            |[source], [dest]| {
                let entry = |lane: usize| entries.block(source.get::<u8>(lane).into(), pitch);
                // The next entry covers this one's padding.
                for lane in 0..15 {
                    dest.part(lane * N, pitch).copy_from(entry(lane));
                }
                dest.block(15, N).copy_from(entry(15).part(0, N));
            },
        );
    }
}

/// With `KEEPS_ONE`, the channel that it names is not looked up.
struct ChannelLookup<const KEEPS_ONE: bool>([ByteTable; 4], usize);

impl<const KEEPS_ONE: bool> Kernel for ChannelLookup<KEEPS_ONE> {
    const SHUFFLES_BYTES: bool = true;

    fn waits_on_memory(&self) -> bool {
        kind() == Kind::Avx512
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let Self(tables, kept) = *self;
        span.blocks(S::BYTES, [4], [4]).each(
            #[inline(always)]
            |[source], [dest]| {
                let channels = load_channels::<S, 1, 4>(simd, source);
                let results =
                    four!(i => if KEEPS_ONE && i == kept { channels[i] } else { tables[i].look_up::<S>(channels[i]) });
                store_channels::<S, 1, 4>(results, dest);
            },
        );
    }
}
