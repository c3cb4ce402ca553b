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

use super::order::Order;
use super::smallest::extreme_of_nine;
use crate::engine::error::Result;
use crate::engine::memory;
use crate::engine::neighbourhood::{Edge, Padding, Region, Request};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::marker::PhantomData;
use std::ops::Range;

const LINE: usize = 64;
/// Short rows go along the row together, up to this many bytes. A pass that read what the one before had
/// only just stored would wait for those stores.
const BATCH_BYTES: usize = 4096;
/// Room for what the passes read and write past the last row.
const SPARE_BYTES: usize = 8 * LINE;

pub fn extreme<O: Order>(request: Request<'_>) -> Result {
    // Past twice the source's size, a larger kernel reaches nothing more.
    let limit = |taps: usize, len: usize| taps.min(len.saturating_mul(2) | 1);
    let kernel = (limit(request.kernel.0, request.source.width()), limit(request.kernel.1, request.source.height()));
    Request { kernel, edge: Edge::Extend, ..request }.run(|region| {
        if kernel == (3, 3) {
            return extreme_of_nine::<O>(region);
        }
        let padding = region.padding(0..region.dest.width());
        let size = region.source.pixel_bytes();
        // The source's own samples start on a cache line.
        let lead = (padding.before * size).wrapping_neg() % LINE;
        let pitch = (lead + (region.dest.width() + kernel.0) * size).next_multiple_of(LINE);
        let together = (BATCH_BYTES / pitch).clamp(1, region.dest.height());
        let filter = Rectangle::<O> { region, padding, size, lead, pitch, together, order: PhantomData };
        let bytes =
            (kernel.1.min(region.dest.height()) + 2).saturating_mul(pitch).saturating_add(3 * filter.batch_bytes());
        region.for_each_band(
            || memory::aligned::<u8>(bytes),
            |scratch, rows| dispatch!(simd => filter.band(simd, Output::of(scratch), rows)),
        )
    })
}

struct Rectangle<'a, O> {
    region: &'a Region<'a>,
    padding: Padding,
    /// Bytes in a pixel, before a padded row, and in a row of scratch.
    size: usize,
    lead: usize,
    pitch: usize,
    /// Rows in a batch.
    together: usize,
    order: PhantomData<O>,
}

impl<O: Order> Rectangle<'_, O> {
    fn batch_bytes(&self) -> usize {
        self.together * self.pitch + SPARE_BYTES
    }

    #[inline(always)]
    fn source(&self, y: isize) -> Input<'_> {
        Input::of(self.padding.crop(self.region.nearest_row(y), self.size))
    }

    #[inline(always)]
    fn band<S: Isa>(&self, simd: S, scratch: Output<'_>, rows: Range<usize>) {
        let (region, height, inside) = (self.region, self.region.kernel.1, self.padding.inside.len() * self.size);
        let batch = |index: usize| scratch.block(index, self.batch_bytes());
        let row = |index: usize| scratch.part(3 * self.batch_bytes() + index * self.pitch, self.pitch);
        let (padded, losers, head, tail) = (batch(0), row(0), row(1), |index: usize| row(2 + index));
        [padded, losers].iter().for_each(|memory| memory.fill(Input::of(&[O::LOSER; 4])));
        let (before, mut done) = (self.lead + self.padding.before * self.size, rows.start);

        for first in rows.clone().step_by(height) {
            let (top, count) = (region.top_row(first), height.min(rows.end - first));
            let mut below = losers;
            for index in (0..height).rev() {
                let folded = tail(index.min(count - 1));
                fold::<S, O>(simd, self.source(top + index as isize), below.as_input(), folded, None);
                below = folded;
            }
            for (index, y) in (first..first + count).enumerate() {
                let (newest, so_far) = (top + (height + index) as isize - 1, if index == 0 { losers } else { head });
                let results = padded.part((y - done) * self.pitch + before, inside);
                fold::<S, O>(
                    simd,
                    self.source(newest),
                    so_far.as_input(),
                    head,
                    Some((tail(index).as_input(), results)),
                );
                if y + 1 == rows.end.min(done + self.together) {
                    self.along(
                        simd,
                        padded.as_input().at(self.lead),
                        [batch(1), batch(2)],
                        done..y + 1,
                        self.source(newest + 1),
                    );
                    done = y + 1;
                }
            }
        }
    }

    /// The extremes along the padded `rows`. Until the last pass, they count as one long row.
    #[inline(never)]
    fn along<S: Isa>(
        &self,
        simd: S,
        padded: Input<'_>,
        mut spares: [Output<'_>; 2],
        rows: Range<usize>,
        upcoming: Input<'_>,
    ) {
        simd.enter(
            #[inline(always)]
            || {
                let (dest, wanted) = (self.region.dest, self.region.kernel.0 * self.size);
                let len = (rows.len() - 1) * self.pitch + dest.row_bytes();
                // Each sample of `windows` is the extreme of `width` bytes from there.
                let (mut windows, mut width) = (padded, self.size);
                while 4 * width < wanted && width < LINE {
                    let wider = spares[0].part(0, (len + wanted - 4 * width).next_multiple_of(LINE));
                    pick_of_four::<S, O>(simd, four!(step => windows.at(step * width)), wider, upcoming);
                    (windows, width, spares) = (spares[0].as_input(), 4 * width, [spares[1], spares[0]]);
                }
                let inputs = if wanted <= 4 * width {
                    four!(step => windows.at((step * width).min(wanted - width)))
                } else {
                    let (lines, [tails, heads]) = (wanted / LINE, spares);
                    group_lines::<S, O>(simd, windows, tails, heads, lines, (len + wanted - LINE).div_ceil(LINE));
                    let (tails, heads, rest) =
                        (tails.as_input(), heads.as_input().at((lines - 1) * LINE), wanted % LINE);
                    [tails, heads, tails.at(rest), heads.at(rest)]
                };
                for (index, y) in rows.enumerate() {
                    let upcoming = dest.row((y + self.together).min(dest.height() - 1));
                    pick_of_four::<S, O>(simd, four!(i => inputs[i].at(index * self.pitch)), dest.row_mut(y), upcoming);
                    self.region.restore(y, 0..dest.width());
                }
            },
        );
    }
}

/// `folded` becomes the extreme of `source` and `so_far`. With `also`, the second becomes the extreme
/// of that and the first.
///
/// The last vector of `source` steps back over the one before. In scratch it has a place of its own, so
/// that the next fold loads it from one store.
#[inline(always)]
fn fold<S: Isa, O: Order>(
    simd: S,
    source: Input<'_>,
    so_far: Input<'_>,
    folded: Output<'_>,
    also: Option<(Input<'_>, Output<'_>)>,
) {
    let (len, (tail, results)) = (source.len(), also.unwrap_or((so_far, folded)));
    let room = len.next_multiple_of(S::BYTES);
    let (so_far, folded, tail, results) =
        (so_far.part(0, room), folded.part(0, room), tail.part(0, room), results.part(0, len));
    let lines = len / LINE;
    let (folded_lines, result_lines) = (folded.part(0, lines * LINE), results.part(0, lines * LINE));
    let input_lines = [source.part(0, lines * LINE), so_far.part(0, lines * LINE), tail.part(0, lines * LINE)];
    for line in 0..folded_lines.len() / LINE {
        let [source, so_far, tail, _] = four!(i => input_lines[i % 3].block(line, LINE));
        let results = if also.is_some() { Some(result_lines.block(line, LINE)) } else { None };
        fold_vectors::<S, O>(simd, [source, so_far, tail], folded_lines.block(line, LINE), results);
    }
    let mut spare = [0u8; LINE];
    let (spare, last) = (Output::of(&mut spare).part(0, S::BYTES), len.checked_sub(S::BYTES));
    if last.is_none() {
        spare.copy_short(source);
    }
    for at in (lines * LINE..room).step_by(S::BYTES) {
        let (source, results) = match last {
            Some(last) => (source.part(at.min(last), S::BYTES), results.part(at.min(last), S::BYTES)),
            None => (spare.as_input(), spare),
        };
        let inputs = [source, so_far.part(at, S::BYTES), tail.part(at, S::BYTES)];
        fold_vectors::<S, O>(simd, inputs, folded.part(at, S::BYTES), also.and(Some(results)));
    }
    if last.is_none() && also.is_some() {
        results.copy_short(spare.as_input().part(0, len));
    }
}

/// As `fold`, on the one to four vectors that `folded` has.
#[inline(always)]
fn fold_vectors<S: Isa, O: Order>(
    simd: S,
    [source, so_far, tail]: [Input<'_>; 3],
    folded: Output<'_>,
    results: Option<Output<'_>>,
) {
    let count = folded.len() / S::BYTES;
    let extremes =
        four!(i => O::pick::<S>(so_far.vector(simd, i % count), O::admit::<S>(source.vector(simd, i % count))));
    store_vectors::<S>(extremes, folded);
    if let Some(results) = results {
        store_vectors::<S>(four!(i => O::pick::<S>(extremes[i], tail.vector(simd, i % count))), results);
    }
}

/// Stores as many of `vectors` as `dest` holds.
#[inline(always)]
fn store_vectors<S: Isa>(vectors: [S::u8s; 4], dest: Output<'_>) {
    for index in 0..dest.len() / S::BYTES {
        dest.set_vector::<S, _>(index, vectors[index]);
    }
}

/// The inputs are scratch, with a line to spare.
#[inline(always)]
fn pick_of_four<S: Isa, O: Order>(simd: S, inputs: [Input<'_>; 4], dest: Output<'_>, upcoming: Input<'_>) {
    let (len, lines) = (dest.len(), dest.len() / LINE);
    macro_rules! extreme {
        ($inputs:ident, $input:ident => $vector:expr) => {{
            let [a, b, c, d]: [S::u8s; 4] = four!(i => {
                let $input = $inputs[i];
                $vector
            });
            O::pick::<S>(O::pick::<S>(a, b), O::pick::<S>(c, d))
        }};
    }
    let Some(last) = len.checked_sub(S::BYTES) else {
        return dest
            .copy_short(Input::of_vectors::<S>(&[extreme!(inputs, input => input.vector(simd, 0))]).part(0, len));
    };
    let inputs = four!(i => inputs[i].part(0, len));
    for line in 0..lines {
        upcoming.prefetch(line * LINE);
        let count = LINE / S::BYTES;
        let extremes = four!(vector => extreme!(inputs, input => input.block(line, LINE).vector(simd, vector % count)));
        store_vectors::<S>(extremes, dest.block(line, LINE));
    }
    for at in (lines * LINE..len).step_by(S::BYTES).map(|at| at.min(last)) {
        dest.part(at, S::BYTES).set_vector::<S, _>(0, extreme!(inputs, input => input.at(at).vector(simd, 0)));
    }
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
