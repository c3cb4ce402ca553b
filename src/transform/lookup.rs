//! Tables indexed by an integer sample.

use crate::error::Result;
use crate::image::{BLOCK, Input, Kernel, Pointwise, Span};
use crate::memory;
use crate::pixel::{Q12, Sample};
use crate::simd::prelude::*;
use crate::simd::{ByteTable, gather_words};
use std::marker::PhantomData;

const WORD_ENTRIES: usize = 1 << 16;

/// Replaces each source byte by its `N`-byte entry.
pub fn apply<const N: usize>(pixels: &Pointwise<'_>, entries: &[[u8; N]; 256]) -> Result {
    let plane = |byte: usize| ByteTable::new(std::array::from_fn(|index| entries[index][byte]));
    let planes = std::array::from_fn(|byte| if byte < N.min(4) { plane(byte) } else { ByteTable::ZERO });
    pixels.apply(&Lookup { entries, planes })
}

/// As `apply`, with the last `N` bytes of each `STORED`-byte entry.
pub fn apply_last<const STORED: usize, const N: usize>(pixels: &Pointwise<'_>, stored: Input<'_>) -> Result {
    apply::<N>(pixels, &std::array::from_fn(|index| stored.at((index + 1) * STORED - N).get(0)))
}

/// Looks each of four channels up in its own table.
pub fn apply_to_channels(pixels: &Pointwise<'_>, tables: [[u8; 256]; 4]) -> Result {
    pixels.apply(&ChannelLookup(tables.map(ByteTable::new)))
}

/// Replaces each 16-bit sample by its 16-bit entry.
pub fn apply_to_words(pixels: &Pointwise<'_>, entries: Input<'_>) -> Result {
    pixels.apply(&WordLookup::<Q12>(entries, PhantomData))
}

/// Applies `curve`, from floats to `N`-byte samples, to 8-bit sources standing for value/255.
pub fn apply_curve<const N: usize>(pixels: &Pointwise<'_>, curve: &impl Kernel) -> Result {
    let inputs: [f32; 256] = std::array::from_fn(|value| value as f32 / 255.0);
    let mut entries = [[0; N]; 256];
    Pointwise::of_slices(&inputs, &mut entries).apply(curve)?;
    apply(pixels, &entries)
}

/// Applies `curve`, from 16-bit samples to `B`. A large image is quicker by way of a table of all
/// the curve's results, which are the same bits.
pub fn apply_word_curve<B: Sample>(pixels: &Pointwise<'_>, curve: &impl Kernel) -> Result {
    if pixels.len() < 8 * WORD_ENTRIES {
        return pixels.apply(curve);
    }
    let mut entries: Vec<u8> = memory::zeroed(WORD_ENTRIES * B::BYTES)?;
    for (first, entries) in (0..=u16::MAX).step_by(4096).zip(entries.chunks_mut(4096 * B::BYTES)) {
        let inputs: [u16; 4096] = std::array::from_fn(|index| first + index as u16);
        Pointwise::of_slices(&inputs, entries).apply(curve)?;
    }
    pixels.apply(&WordLookup::<B>(Input::of(&entries), PhantomData))
}

/// Replaces each 16-bit sample by its entry, of 8 or 16 bits.
struct WordLookup<'a, B>(Input<'a>, PhantomData<B>);

impl<B: Sample> Kernel for WordLookup<'_, B> {
    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let entries = self.0.part(0, WORD_ENTRIES * B::BYTES);
        for ([source], [dest]) in span.blocks(S::BYTES, [2], [B::BYTES]) {
            if const { S::BYTES == 16 } {
                for lane in 0..S::BYTES {
                    let index = usize::from(source.get::<u16>(lane));
                    dest.part(lane * B::BYTES, B::BYTES).copy_from(entries.part(index * B::BYTES, B::BYTES));
                }
                continue;
            }
            // Whole aligned words are gathered, so that nothing past the table is read.
            let per_word = (4 / B::BYTES) as u32;
            let [a, b, c, d] = four!(i => {
                let pairs: S::u32s = source.vector(simd, i / 2);
                let index = if i.is_multiple_of(2) { pairs & 0xFFFF } else { pairs >> 16 };
                gather_words::<S>(entries, index >> per_word.ilog2()) >> ((index << (5 - per_word.ilog2())) & 31)
            });
            let [first, second]: [S::u16s; 2] =
                [((a & 0xFFFF) | (b << 16)).bitcast(), ((c & 0xFFFF) | (d << 16)).bitcast()];
            if B::BYTES == 2 {
                dest.set_vectors::<S, _, 2>([first, second]);
            } else {
                dest.set_vector::<S, _>(0, first.narrow(second));
            }
        }
    }
}

struct Lookup<'a, const N: usize> {
    entries: &'a [[u8; N]; 256],
    /// One table for each of an entry's first bytes.
    planes: [ByteTable; 4],
}

impl<const N: usize> Kernel for Lookup<'_, N> {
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
                // Each entry is one load and one store, which no shuffle beats.
                for lane in 0..BLOCK {
                    dest.set(lane, self.entries[usize::from(source.get::<u8>(lane))]);
                }
            }
        }
    }
}

struct ChannelLookup([ByteTable; 4]);

impl Kernel for ChannelLookup {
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
