//! Tables indexed by a 16-bit sample.

use crate::engine::error::Result;
use crate::engine::image::{BLOCK, Kernel, Plane, Pointwise, Span};
use crate::engine::memory;
use crate::engine::samples::pixel::{Q12, Sample};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use fearless_simd::{u16x8, u64x2};
use std::marker::PhantomData;
use std::ops::RangeInclusive;

const ALL_WORDS: usize = 1 << 16;
/// Entries in the smaller table, which holds any range of so many samples by their low bits.
const WINDOW: usize = 1 << 14;
/// An entry repays its making if there are this many pixels for each.
const PIXELS_PER_ENTRY: usize = 4;
/// From black to white. These always have entries.
const USUAL: RangeInclusive<i16> = 0..=4096;

/// A function of signed 16-bit samples, which can also be run on a single block.
pub trait Curve: Kernel {
    /// On `S::BYTES` samples, with the same results as the kernel's.
    fn on_block<S: Isa>(&self, simd: S, source: Input<'_>, dest: Output<'_>);
}

/// Replaces each 16-bit sample by its 16-bit entry.
pub fn apply(pixels: &Pointwise<'_>, entries: Input<'_>) -> Result {
    pixels.apply(&Lookup(entries))
}

/// Applies `curve`, from signed 16-bit samples to `B`. Where it is quicker, the samples in the image's likely
/// range go by way of a table of the curve's results, which are the same bits.
pub fn apply_curve<B: Sample, C: Curve>(pixels: &Pointwise<'_>, curve: &C) -> Result {
    let repays = |samples: &RangeInclusive<i16>| pixels.len() >= PIXELS_PER_ENTRY * samples.len();
    let through_curve = &|pixels: &Pointwise<'_>| pixels.apply(curve);
    let Some(samples) = pixels.source().filter(|_| repays(&USUAL)).map(likely_range).filter(repays) else {
        return through_curve(pixels);
    };
    let (least, span, format) = (*samples.start(), (samples.len() - 1) as u16, PhantomData);
    if samples.len() + 2 * BLOCK <= WINDOW {
        let entries = tabulate(samples, WINDOW, B::BYTES, through_curve)?;
        pixels.apply(&Tabled::<B, C, WINDOW> { entries: Input::of(&entries), least, span, curve, format })
    } else {
        let entries = tabulate(samples, ALL_WORDS, B::BYTES, through_curve)?;
        pixels.apply(&Tabled::<B, C, ALL_WORDS> { entries: Input::of(&entries), least, span, curve, format })
    }
}

/// A range that holds nearly all of the source's samples, judged from a few that are spread over the image.
fn likely_range(source: Plane<'_>) -> RangeInclusive<i16> {
    let ((width, height), mut least, mut greatest) = (source.dimensions(), *USUAL.start(), *USUAL.end());
    for index in 0..(width.saturating_mul(height) / 256).min(512) as u64 {
        // Multiples of the plastic number's inverse powers spread evenly over a rectangle.
        let along = |step: u64, len: usize| ((u128::from(index.wrapping_mul(step)) * len as u128) >> 64) as usize;
        let sample = source.row(along(0x91E1_0DA5_C79E_7B1D, height)).get(along(0xC13F_A9A9_02A6_328F, width));
        (least, greatest) = (least.min(sample), greatest.max(sample));
    }
    // Where some samples pass the usual range, others that were not seen go further.
    let margin = (greatest.abs_diff(least) / 4) as i16;
    let beyond = |end: i16, usual: &i16, margin: i16| if end == *usual { end } else { end.saturating_add(margin) };
    beyond(least, USUAL.start(), -margin)..=beyond(greatest, USUAL.end(), margin)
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

struct Lookup<'a>(Input<'a>);

impl Kernel for Lookup<'_> {
    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let entries = self.0.part(0, 2 * ALL_WORDS);
        for ([source], [dest]) in span.blocks(S::BYTES, [2], [2]) {
            look_up::<S, Q12, ALL_WORDS>(simd, entries, source, dest);
        }
    }
}

/// A curve with `entries` for the samples from `least` to `span` above that.
struct Tabled<'a, B, C, const LEN: usize> {
    entries: Input<'a>,
    least: i16,
    span: u16,
    curve: &'a C,
    format: PhantomData<B>,
}

impl<B: Sample, C: Curve, const LEN: usize> Kernel for Tabled<'_, B, C, LEN> {
    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (entries, least, most) =
            (self.entries.part(0, (LEN - 1) * B::BYTES + 2), self.least.cast_unsigned(), self.span);
        let mut blocks = span.blocks(S::BYTES, [2], [B::BYTES]);
        loop {
            blocks.while_accepted(
                usize::MAX,
                #[inline(always)]
                |[source], [dest]| {
                    let (first, second): (S::u16s, S::u16s) = (source.vector(simd, 0), source.vector(simd, 1));
                    let has_entries = (first - least).max(second - least).simd_le(most).all_true();
                    if has_entries {
                        look_up::<S, B, LEN>(simd, entries, source, dest);
                    }
                    has_entries
                },
            );
            let Some(([source], [dest])) = blocks.next() else { return };
            self.curve.on_block(simd, source, dest);
        }
    }
}

/// Replaces `S::BYTES` 16-bit samples, each modulo `LEN`, by their entries of 8 or 16 bits.
#[inline(always)]
fn look_up<S: Isa, B: Sample, const LEN: usize>(simd: S, entries: Input<'_>, source: Input<'_>, dest: Output<'_>) {
    // Loads are as quick as the best gather, and on most CPUs quicker. Byte entries are loaded
    // as words too, with the entry after them.
    for group in 0..S::BYTES / 8 {
        let pairs: [u32; 4] = four!(pair => source.get(4 * group + pair));
        let entry = |lane: usize| entries.at((pairs[lane / 2] >> (lane % 2 * 16)) as usize % LEN * B::BYTES);
        if const { matches!(S::KIND, Kind::Neon) } {
            (0..8).for_each(|lane| dest.block(8 * group + lane, B::BYTES).copy_from(entry(lane).part(0, B::BYTES)));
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
