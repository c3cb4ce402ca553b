//! Tables indexed by a 16-bit sample.

use crate::engine::error::Result;
use crate::engine::image::{BLOCK, Kernel, Plane, Pointwise, Span};
use crate::engine::memory;
use crate::engine::samples::pixel::{Q12, Sample};
use crate::simd::Input;
use crate::simd::prelude::*;
use fearless_simd::{u16x8, u64x2};
use std::marker::PhantomData;
use std::ops::RangeInclusive;

const ALL_WORDS: usize = 1 << 16;
/// Entries in the smaller table, which holds any range of so many samples by their low bits.
const WINDOW: usize = 1 << 14;
/// An entry repays its making if there are this many pixels for each.
const PIXELS_PER_ENTRY: usize = 4;
/// Images of these sizes are scanned for the range of their samples. For a larger one, that would
/// take longer than making every entry.
const SCANNED_PIXELS: RangeInclusive<usize> = 1 << 13..=1 << 20;

/// Replaces each 16-bit sample by its 16-bit entry.
pub fn apply(pixels: &Pointwise<'_>, entries: Input<'_>) -> Result {
    pixels.apply(&WordLookup::<Q12, ALL_WORDS>(entries, PhantomData))
}

/// Applies `curve`, from signed 16-bit samples to `B`. Where it is quicker, that is by way
/// of a table of the curve's results, which are the same bits.
pub fn apply_curve<B: Sample>(pixels: &Pointwise<'_>, curve: &impl Kernel) -> Result {
    let samples = match pixels.source() {
        Some(source) if SCANNED_PIXELS.contains(&pixels.len()) => dispatch!(simd => sample_range(simd, source)),
        _ => i16::MIN..=i16::MAX,
    };
    let through_curve = &|pixels: &Pointwise<'_>| pixels.apply(curve);
    if pixels.len() < PIXELS_PER_ENTRY * samples.len() {
        through_curve(pixels)
    } else if samples.len() + 2 * BLOCK <= WINDOW {
        let entries = tabulate(samples, WINDOW, B::BYTES, through_curve)?;
        pixels.apply(&WordLookup::<B, WINDOW>(Input::of(&entries), PhantomData))
    } else {
        let entries = tabulate(samples, ALL_WORDS, B::BYTES, through_curve)?;
        pixels.apply(&WordLookup::<B, ALL_WORDS>(Input::of(&entries), PhantomData))
    }
}

#[inline(always)]
fn sample_range<S: Isa>(simd: S, source: Plane<'_>) -> RangeInclusive<i16> {
    let first: i16 = source.row(0).get(0);
    let (mut least, mut greatest) = (S::i16s::splat(simd, first), S::i16s::splat(simd, first));
    for row in (0..source.height()).map(|y| source.row(y)) {
        let Some(last) = row.len().checked_sub(4 * S::BYTES) else {
            // Narrow images are rare, and scanning them would be slow.
            return i16::MIN..=i16::MAX;
        };
        // The last block overlaps the one before.
        for block in row.windows(4 * S::BYTES, 4 * S::BYTES, last.div_ceil(4 * S::BYTES)).chain([row.at(last)]) {
            let [a, b, c, d]: [S::i16s; 4] = four!(i => block.vector(simd, i));
            (least, greatest) = (least.min(a.min(b).min(c.min(d))), greatest.max(a.max(b).max(c.max(d))));
        }
    }
    least.reduce_min()..=greatest.reduce_max()
}

/// A table of `len` entries, in which each of `samples`, modulo `len`, has its result. One more follows them.
fn tabulate(
    samples: RangeInclusive<i16>,
    len: usize,
    entry_bytes: usize,
    curve: &dyn Fn(&Pointwise<'_>) -> Result,
) -> Result<Vec<u8>> {
    const PIECE: usize = 2048;
    let (mut entries, mut inputs) = (memory::zeroed((len + 1) * entry_bytes)?, [0i16; PIECE]);
    // Whole blocks are quickest, and a piece that ends at a multiple of its size never wraps around the table.
    let (mut first, end) = (i32::from(*samples.start()) & -(BLOCK as i32), i32::from(*samples.end()) + 1);
    while first < end {
        let place = first.rem_euclid(len as i32) as usize;
        let count = (PIECE - place % PIECE).min(((end - first) as usize).next_multiple_of(BLOCK));
        inputs[..count].iter_mut().zip(0..).for_each(|(input, index)| *input = first as i16 + index);
        Pointwise::on_slices(&inputs[..count], &mut entries[place * entry_bytes..][..count * entry_bytes], curve)?;
        first += count as i32;
    }
    Ok(entries)
}

/// Replaces each 16-bit sample, modulo `LEN`, by its entry of 8 or 16 bits.
struct WordLookup<'a, B: Sample, const LEN: usize>(Input<'a>, PhantomData<B>);

impl<B: Sample, const LEN: usize> Kernel for WordLookup<'_, B, LEN> {
    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        // Loads are as quick as the best gather, and on most CPUs quicker. Byte entries are loaded
        // as words too, with the entry after them.
        let entries = self.0.part(0, (LEN - 1) * B::BYTES + 2);
        for ([source], [dest]) in span.blocks(S::BYTES, [2], [B::BYTES]) {
            for group in 0..S::BYTES / 8 {
                let pairs: [u32; 4] = four!(pair => source.get(4 * group + pair));
                let entry = |lane: usize| entries.at((pairs[lane / 2] >> (lane % 2 * 16)) as usize % LEN * B::BYTES);
                if const { matches!(S::KIND, Kind::Neon) } {
                    (0..8).for_each(|lane| {
                        dest.block(8 * group + lane, B::BYTES).copy_from(entry(lane).part(0, B::BYTES))
                    });
                    continue;
                }
                // x86 loads into a lane sooner than it stores.
                let mut found = u16x8::splat(simd, 0);
                for lane in 0..8 {
                    found[lane] = entry(lane).get(0);
                }
                if const { B::BYTES == 2 } {
                    dest.set(group, found.to_array());
                } else {
                    dest.set(group, found.narrow(found).bitcast::<u64x2<S>>()[0]);
                }
            }
        }
    }
}
