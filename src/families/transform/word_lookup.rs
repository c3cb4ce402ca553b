//! Tables indexed by a 16-bit sample.

use crate::engine::error::Result;
use crate::engine::image::{Kernel, Plane, Pointwise, Span};
use crate::engine::memory;
use crate::engine::samples::pixel::Sample;
use crate::simd::prelude::*;
use crate::simd::{Input, Output, WordTable, look_up_words};
use std::marker::PhantomData;
use std::ops::RangeInclusive;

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
    let entries = tabulate(samples.clone(), B::BYTES, through_curve)?;
    pixels.apply(&Tabled::<B, C> {
        table: WordTable::new(Input::of(&entries), B::BYTES, samples),
        curve,
        format: PhantomData,
    })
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

/// The result of each of `samples`, and one more entry.
fn tabulate(
    samples: RangeInclusive<i16>,
    entry_bytes: usize,
    curve: &dyn Fn(&Pointwise<'_>) -> Result,
) -> Result<Vec<u8>> {
    const PIECE: usize = 1024;
    let (mut entries, mut inputs) = (memory::zeroed((samples.len() + 1) * entry_bytes)?, [0i16; PIECE]);
    let pieces = entries[..samples.len() * entry_bytes].chunks_mut(PIECE * entry_bytes);
    for (piece, first) in pieces.zip(samples.step_by(PIECE)) {
        let inputs = &mut inputs[..piece.len() / entry_bytes];
        inputs.iter_mut().zip(0..).for_each(|(input, index)| *input = first + index);
        Pointwise::on_slices(inputs, piece, curve)?;
    }
    Ok(entries)
}

struct Lookup<'a>(Input<'a>);

impl Kernel for Lookup<'_> {
    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let entries = self.0;
        span.blocks(S::BYTES, [2], [2]).each(
            #[inline(always)]
            |[source], [dest]| {
                look_up_words(simd, entries, source, dest);
            },
        );
    }
}

/// A curve, with a table of some of its results.
struct Tabled<'a, B, C> {
    table: WordTable<'a>,
    curve: &'a C,
    format: PhantomData<B>,
}

impl<B: Sample, C: Curve> Kernel for Tabled<'_, B, C> {
    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (table, mut blocks) = (self.table, span.blocks(S::BYTES, [2], [B::BYTES]));
        loop {
            blocks.while_accepted(
                usize::MAX,
                #[inline(always)]
                |[source], [dest]| table.look_up(simd, B::BYTES, source, dest),
            );
            let Some(([source], [dest])) = blocks.take() else { return };
            self.curve.on_block(simd, source, dest);
        }
    }
}
