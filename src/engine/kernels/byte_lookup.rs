//! Tables indexed by an 8-bit sample.

use crate::engine::error::Result;
use crate::engine::image::{BLOCK, Kernel, Pointwise, Span};
use crate::simd::prelude::*;
use crate::simd::{ByteTable, Input};

/// Replaces each source byte by its `N`-byte entry.
pub fn apply<const N: usize>(pixels: &Pointwise<'_>, entries: &[[u8; N]; 256]) -> Result {
    let plane = |byte: usize| ByteTable::new(std::array::from_fn(|index| entries[index][byte]));
    let planes = std::array::from_fn(|byte| if byte < N.min(4) { plane(byte) } else { ByteTable::ZERO });
    let mut padded = [0; 256 * 16];
    for (padded, entry) in padded.chunks_mut(N.next_power_of_two()).zip(entries) {
        padded[..N].copy_from_slice(entry);
    }
    pixels.apply(&Lookup::<N> { padded: &padded, planes })
}

/// As `apply`, with the last `N` bytes of each `STORED`-byte entry.
pub fn apply_last<const STORED: usize, const N: usize>(pixels: &Pointwise<'_>, stored: Input<'_>) -> Result {
    apply::<N>(pixels, &std::array::from_fn(|index| stored.at((index + 1) * STORED - N).get(0)))
}

/// Looks each of four channels up in its own table.
pub fn apply_to_channels(pixels: &Pointwise<'_>, tables: [[u8; 256]; 4]) -> Result {
    pixels.apply(&ChannelLookup(tables.map(ByteTable::new)))
}

/// Applies `curve`, from floats to `N`-byte samples, to 8-bit sources standing for value/255.
pub fn apply_curve<const N: usize>(pixels: &Pointwise<'_>, curve: &impl Kernel) -> Result {
    let inputs: [f32; 256] = std::array::from_fn(|value| value as f32 / 255.0);
    let mut entries = [[0; N]; 256];
    Pointwise::of_slices(&inputs, &mut entries).apply(curve)?;
    apply(pixels, &entries)
}

struct Lookup<'a, const N: usize> {
    /// The entries, each padded to a power of two.
    padded: &'a [u8; 256 * 16],
    /// One table for each of an entry's first bytes.
    planes: [ByteTable; 4],
}

impl<const N: usize> Kernel for Lookup<'_, N> {
    const SHUFFLES_BYTES: bool = N == 1;

    fn waits_on_memory(&self) -> bool {
        N <= 4 && kind() == Kind::Avx512
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        // A local copy cannot alias the destination, so it stays in registers.
        let planes = self.planes;
        for ([source], [dest]) in span.blocks(BLOCK, [1], [N]) {
            if const { N == 1 || (N <= 4 && matches!(S::KIND, Kind::Avx512)) } {
                for vector in 0..BLOCK / S::BYTES {
                    let index = source.vector(simd, vector);
                    let bytes = four!(i => if i < N { planes[i].look_up::<S>(index) } else { index });
                    store_channels::<S, 1, N>(bytes, dest.vectors::<S>(vector, N));
                }
            } else {
                // Each entry is one load and one store, which no shuffle beats. The next covers its padding.
                let pitch = N.next_power_of_two();
                for group in 0..BLOCK / 16 {
                    let (source, dest) = (source.block(group, 16), dest.block(group, 16 * N));
                    let entry = |lane: usize| Input::of(self.padded).block(source.get::<u8>(lane).into(), pitch);
                    for lane in 0..15 {
                        dest.part(lane * N, pitch).copy_from(entry(lane));
                    }
                    dest.block(15, N).copy_from(entry(15).part(0, N));
                }
            }
        }
    }
}

struct ChannelLookup([ByteTable; 4]);

impl Kernel for ChannelLookup {
    const SHUFFLES_BYTES: bool = true;

    fn waits_on_memory(&self) -> bool {
        kind() == Kind::Avx512
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let tables = self.0;
        for ([source], [dest]) in span.blocks(S::BYTES, [4], [4]) {
            let channels = load_channels::<S, 1, 4>(simd, source);
            store_channels::<S, 1, 4>(four!(i => tables[i].look_up::<S>(channels[i])), dest);
        }
    }
}
