//! The greatest or least sample in a rectangle, at a cost that does not grow with it.
//!
//! Down the columns this is van Herk's method. Rows are cut into groups as high as the kernel, and any
//! window is the tail of one group and the head of the next:
//!
//! ```text
//! result[j] = extreme(tail of this group from row j, head of the next group up to row j)
//! ```
//!
//! Along a row, each pass takes the extreme of four windows to get one four times as wide. Once a
//! window fills a cache line, van Herk's method goes on from line to line.

use crate::engine::error::Result;
use crate::engine::image::{BlockReader, write_blocks};
use crate::engine::memory;
use crate::engine::neighbourhood::{Edge, Padding, Region, Request};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::marker::PhantomData;
use std::ops::Range;

const LINE: usize = 64;

/// An order on samples. It is total, so the grouping of comparisons cannot change a result.
pub trait Order: Sync {
    /// The sample that loses to all others, repeated to fill four bytes.
    const LOSER: u32;

    fn pick<S: Isa>(a: S::u8s, b: S::u8s) -> S::u8s;

    /// Brings source samples into the order.
    #[inline(always)]
    fn admit<S: Isa>(samples: S::u8s) -> S::u8s {
        samples
    }
}

pub struct Extreme<T, const GREATEST: bool>(PhantomData<T>);

impl<const GREATEST: bool> Order for Extreme<u8, GREATEST> {
    const LOSER: u32 = if GREATEST { 0 } else { u32::MAX };

    #[inline(always)]
    fn pick<S: Isa>(a: S::u8s, b: S::u8s) -> S::u8s {
        if GREATEST { a.max(b) } else { a.min(b) }
    }
}

impl<const GREATEST: bool> Order for Extreme<f32, GREATEST> {
    const LOSER: u32 = if GREATEST { f32::NEG_INFINITY } else { f32::INFINITY }.to_bits();

    #[inline(always)]
    fn pick<S: Isa>(a: S::u8s, b: S::u8s) -> S::u8s {
        let (a, b): (S::f32s, S::f32s) = (a.bitcast(), b.bitcast());
        if GREATEST { a.max(b) } else { a.min(b) }.to_bytes()
    }

    /// NaN loses, and −0 becomes 0.
    #[inline(always)]
    fn admit<S: Isa>(samples: S::u8s) -> S::u8s {
        let loser = S::f32s::splat(samples.token(), f32::from_bits(Self::LOSER));
        extreme_of_result::<S, GREATEST>(loser, samples.bitcast::<S::f32s>() + 0.0).to_bytes()
    }
}

pub fn extreme<O: Order>(request: Request<'_>) -> Result {
    // Past twice the source's size, a larger kernel reaches nothing more.
    let limit = |taps: usize, len: usize| taps.min(len.saturating_mul(2) | 1);
    let kernel = (limit(request.kernel.0, request.source.width()), limit(request.kernel.1, request.source.height()));
    Request { kernel, edge: Edge::Extend, ..request }.run(|region| {
        let padding = region.padding(0..region.dest.width());
        let size = region.source.pixel_bytes();
        // The spare lines align the padding, and take what the passes overrun.
        let pitch = ((region.dest.width() + kernel.0) * size + 8 * LINE).next_multiple_of(LINE);
        let filter = Rectangle::<O> { region, padding, size, pitch, order: PhantomData };
        let bytes = (kernel.1.min(region.dest.height()) + 4).saturating_mul(pitch);
        region.for_each_band(|| memory::aligned::<u8>(bytes), |scratch, rows| filter.band(Output::of(scratch), rows))
    })
}

struct Rectangle<'a, O> {
    region: &'a Region<'a>,
    padding: Padding,
    /// Bytes in a pixel, and in a row of scratch.
    size: usize,
    pitch: usize,
    order: PhantomData<O>,
}

impl<O: Order> Rectangle<'_, O> {
    fn band(&self, scratch: Output<'_>, rows: Range<usize>) {
        let (region, height, inside) = (self.region, self.region.kernel.1, self.padding.inside.len() * self.size);
        let row = |index: usize| scratch.part(index * self.pitch, self.pitch);
        let (head, padded, tail) = (row(0).part(0, inside), row(1), |index: usize| row(4 + index).part(0, inside));
        let source = |y: isize| Input::of(self.padding.crop(region.nearest_row(y), self.size));
        let loser = O::LOSER.to_ne_bytes();
        let before = self.padding.before * self.size;
        let start = before.next_multiple_of(LINE) - before;
        padded.fill(Input::of(&loser));
        let column_results = padded.part(start + before, inside);

        for first in rows.clone().step_by(height) {
            let (top, count) = (region.top_row(first), height.min(rows.end - first));
            head.part(0, inside).fill(Input::of(&loser[..self.size.min(4)]));
            for index in (0..height).rev() {
                let below = if index + 1 == height { head } else { tail((index + 1).min(count - 1)) };
                fold::<O>(source(top + index as isize), below.as_input(), tail(index.min(count - 1)), None);
            }
            for (index, y) in (first..first + count).enumerate() {
                let newest = top + (height + index) as isize - 1;
                fold::<O>(source(newest), head.as_input(), head, Some((tail(index).as_input(), column_results)));
                let upcoming = [source(newest + 1), region.dest.row((y + 1).min(rows.end - 1))];
                self.along(padded.as_input().at(start), [row(2), row(3)], region.dest.row_mut(y), upcoming);
                region.restore(y, 0..region.dest.width());
            }
        }
    }

    /// The extremes along a padded row.
    fn along(&self, padded: Input<'_>, mut spares: [Output<'_>; 2], dest: Output<'_>, upcoming: [Input<'_>; 2]) {
        let (wanted, len) = (self.region.kernel.0 * self.size, dest.len());
        // Each sample of `windows` is the extreme of `width` bytes from there.
        let (mut windows, mut width) = (padded, self.size);
        while 4 * width < wanted && width < LINE {
            let wider = spares[0].part(0, (len + wanted - 4 * width).next_multiple_of(LINE));
            pick_of_four::<O>([0, 1, 2, 3].map(|step| windows.at(step * width)), wider, upcoming[0]);
            (windows, width, spares) = (spares[0].as_input(), 4 * width, [spares[1], spares[0]]);
        }
        if wanted <= 4 * width {
            return pick_of_four::<O>(
                [0, 1, 2, 3].map(|step| windows.at((step * width).min(wanted - width))),
                dest,
                upcoming[1],
            );
        }
        let lines = wanted / LINE;
        let (tails, heads) = (spares[0], spares[1]);
        dispatch!(simd => group_lines::<_, O>(simd, windows, tails, heads, lines, (len + wanted - LINE).div_ceil(LINE)));
        let (tails, heads, rest) = (tails.as_input(), heads.as_input().at((lines - 1) * LINE), wanted % LINE);
        pick_of_four::<O>([tails, heads, tails.at(rest), heads.at(rest)], dest, upcoming[1]);
    }
}

/// `folded` becomes the extreme of `source` and `so_far`. With `also`, the second becomes the extreme
/// of that and the first.
fn fold<O: Order>(source: Input<'_>, so_far: Input<'_>, folded: Output<'_>, also: Option<(Input<'_>, Output<'_>)>) {
    dispatch!(simd => fold_on::<_, O>(simd, source, so_far, folded, also));
}

#[inline(always)]
fn fold_on<S: Isa, O: Order>(
    simd: S,
    source: Input<'_>,
    so_far: Input<'_>,
    folded: Output<'_>,
    also: Option<(Input<'_>, Output<'_>)>,
) {
    let (len, (tail, result)) = (source.len(), also.unwrap_or((so_far, folded)));
    if len < LINE {
        let (readers, mut lines) = ([source, so_far, tail].map(|row| BlockReader::new(row, LINE)), [[0u8; LINE]; 2]);
        let [extremes, results] = lines.each_mut().map(|line| Output::of(line));
        let inputs = [readers[0].block(0), readers[1].block(0), readers[2].block(0)];
        fold_line::<S, O>(simd, inputs, extremes, Some(results));
        folded.copy_from(extremes.as_input().part(0, len));
        return also.iter().for_each(|_| result.copy_from(results.as_input().part(0, len)));
    }
    let (so_far, folded, tail, result) =
        (so_far.part(0, len), folded.part(0, len), tail.part(0, len), result.part(0, len));
    // The last line may overlap the one before.
    for at in (0..len.div_ceil(LINE)).map(|index| (index * LINE).min(len - LINE)) {
        let inputs = [source.part(at, LINE), so_far.part(at, LINE), tail.part(at, LINE)];
        fold_line::<S, O>(simd, inputs, folded.part(at, LINE), also.and(Some(result.part(at, LINE))));
    }
}

#[inline(always)]
fn fold_line<S: Isa, O: Order>(
    simd: S,
    [source, so_far, tail]: [Input<'_>; 3],
    folded: Output<'_>,
    result: Option<Output<'_>>,
) {
    let count = LINE / S::BYTES;
    let extremes =
        four!(i => O::pick::<S>(so_far.vector(simd, i % count), O::admit::<S>(source.vector(simd, i % count))));
    store_line::<S>(extremes, folded);
    if let Some(result) = result {
        store_line::<S>(four!(i => O::pick::<S>(extremes[i], tail.vector(simd, i % count))), result);
    }
}

#[inline(always)]
fn store_line<S: Isa>(vectors: [S::u8s; 4], line: Output<'_>) {
    for index in 0..LINE / S::BYTES {
        line.set_vector::<S, _>(index, vectors[index]);
    }
}

/// The inputs are scratch, with a line to spare.
fn pick_of_four<O: Order>(inputs: [Input<'_>; 4], dest: Output<'_>, upcoming: Input<'_>) {
    dispatch!(simd => pick_of_four_on::<_, O>(simd, inputs, dest, upcoming));
}

#[inline(always)]
fn pick_of_four_on<S: Isa, O: Order>(simd: S, inputs: [Input<'_>; 4], dest: Output<'_>, upcoming: Input<'_>) {
    let inputs = four!(i => inputs[i].part(0, dest.len().next_multiple_of(LINE)));
    write_blocks(
        dest,
        LINE,
        #[inline(always)]
        |block, dest| {
            upcoming.prefetch(block * LINE);
            let lines = four!(i => inputs[i].block(block, LINE));
            store_line::<S>(
                four!(vector => {
                    let [a, b, c, d] = four!(i => lines[i].vector(simd, vector % (LINE / S::BYTES)));
                    O::pick::<S>(O::pick::<S>(a, b), O::pick::<S>(c, d))
                }),
                dest,
            );
        },
    );
}

/// For groups of `lines` cache lines, the extremes from each line to its group's end, and from the
/// group's start to each line. `heads` may be the same memory as `windows`.
#[inline(always)]
fn group_lines<S: Isa, O: Order>(
    simd: S,
    windows: Input<'_>,
    tails: Output<'_>,
    heads: Output<'_>,
    lines: usize,
    total: usize,
) {
    let (per_line, loser) = (LINE / S::BYTES, S::u32s::splat(simd, O::LOSER).to_bytes());
    for first in (0..total).step_by(lines) {
        for part in 0..per_line {
            let (mut tail, mut head) = (loser, loser);
            for index in (first..total.min(first + lines)).rev().map(|line| line * per_line + part) {
                tail = O::pick::<S>(tail, windows.vector(simd, index));
                tails.set_vector::<S, _>(index, tail);
            }
            for index in (first..total.min(first + lines)).map(|line| line * per_line + part) {
                head = O::pick::<S>(head, windows.vector(simd, index));
                heads.set_vector::<S, _>(index, head);
            }
        }
    }
}
