//! The driver for small kernels on samples that need no widening: the filter reads the source where it lies.
//!
//! Only the few columns at which the kernel leaves the source are copied, with their padding. The copies of
//! successive rows are laid end to end, so that the filter does all their results as one long row:
//!
//! ```text
//!                 source row 0         source row 1
//! copies          . a b   y z .        . a b   y z .      (. is padding, for a kernel 3 wide)
//! results kept    A       Z            A       Z
//! ```

use super::ring::{self, Widening};
use super::{Edge, Filter, Padding, Region, Windows};
use crate::engine::error::Result;
use crate::engine::image::Dest;
use crate::engine::memory;
use crate::simd::{Input, Output, Stack, recycled};
use std::ops::Range;

/// Beside a larger kernel's arithmetic, the ring's copy costs little.
const LARGEST_KERNEL: (usize, usize) = (5, 9);
const ROWS_TOGETHER: usize = 32;
/// Rows this long would push each other out of the first-level cache, so they are prefetched only a little way ahead.
const LONG_ROW_BYTES: usize = 4 << 10;
const AHEAD_BYTES: usize = 1 << 10;

/// Runs a filter that needs nothing prepared, and walks its [`blocks`](super::Window::blocks). It gets the ring's rows where
/// reading the source directly would gain nothing.
pub fn run(region: &Region<'_>, widening: Widening, filter: &dyn Filter) -> Result {
    let ((width, height), size) = (region.kernel, region.source.pixel_bytes());
    let interior = region.interior_columns();
    let is_small = width <= LARGEST_KERNEL.0 && height <= LARGEST_KERNEL.1;
    // A truncated kernel's results depend on their place, which the long row hides.
    let is_plain = region.edge != Edge::Truncate && size == region.channels * widening.element_bytes();
    if !is_small || !is_plain || interior.len() * size < filter.block_bytes() {
        return ring::run(region, widening, filter);
    }
    let padding = region.padding(0..region.dest.width());
    let pattern = widening.pattern(region.outside(), region.channels);
    let mut outside: Vec<u8> = memory::zeroed(if region.extends() { 0 } else { padding.inside.len() * size })?;
    Output::of(&mut outside).fill(Input::of(&pattern[..size]));
    let sides = [0..interior.start, interior.end..region.dest.width()];
    let under = |side: &Range<usize>| side.start..side.end + if side.is_empty() { 0 } else { width - 1 };
    let under = [under(&sides[0]), under(&sides[1])];
    let pitch = under[0].len() + under[1].len();
    let results_bytes = (ROWS_TOGETHER * pitch * size).max(filter.block_bytes());
    let copies_bytes = results_bytes + (height * pitch + width) * size;
    let direct = Direct { region, filter, padding, outside: &outside, interior, sides, under, pitch };
    let together = if region.dest.has_one_row() { 1 } else { ROWS_TOGETHER };
    region.for_each_band(
        || Ok((memory::aligned::<u8>(results_bytes + copies_bytes)?, memory::reserved(together + 2 * height + 1)?)),
        |(memory, list), band| {
            let memory = Output::of(memory);
            let scratch = [memory.part(0, results_bytes), memory.part(results_bytes, copies_bytes)];
            for first in band.clone().step_by(together) {
                direct.run(first..band.end.min(first + together), scratch, list);
            }
        },
    )
}

struct Direct<'a> {
    region: &'a Region<'a>,
    filter: &'a dyn Filter,
    padding: Padding,
    /// A row of the colour outside, unless the edges are extended.
    outside: &'a [u8],
    /// Destination columns: those at which the kernel is inside the source, and those on either side.
    interior: Range<usize>,
    sides: [Range<usize>; 2],
    /// The columns of the padded source that are under each side, and their number.
    under: [Range<usize>; 2],
    pitch: usize,
}

impl Direct<'_> {
    fn run(&self, rows: Range<usize>, [results, copies]: [Output<'_>; 2], list: &mut Vec<Input<'static>>) {
        let (region, size, height) = (self.region, self.region.source.pixel_bytes(), self.region.kernel.1);
        let (top, mut listed) = (region.top_row(rows.start), recycled(std::mem::take(list)));
        let row = |index: usize| region.source_row(top + index as isize).map(|row| self.padding.crop(row, size));
        listed.extend((0..rows.len() + height).map(|index| Input::of(row(index).unwrap_or(self.outside))));
        listed.extend((0..=height).map(|index| copies.as_input().at(index * self.pitch * size)));
        let (sources, copied) = listed.split_at(rows.len() + height);

        let dest = region.dest.crop(self.interior.clone(), rows.clone());
        let (right, down) = if dest.row_bytes() < LONG_ROW_BYTES { (0, 2) } else { (AHEAD_BYTES / size, 0) };
        let source = region.source_columns(self.padding.inside.start + right..self.padding.inside.end);
        let upcoming = [(source, top + (height - 1) as isize + down), (*dest.crop(right..dest.width(), 0..1), down)];
        let (x, y) = (self.interior.start, rows.start);
        self.filter.combine(&Windows { rows: Stack::new(sources), dest, x, y, lead: x * size, upcoming });

        if self.pitch > 0 {
            let pixels = (rows.len() * self.pitch).max(self.filter.block_bytes() / size);
            let dest = Dest::within(results, (pixels, 1), size);
            let filter = || {
                self.filter.combine(&Windows {
                    rows: Stack::new(copied),
                    dest,
                    x,
                    y,
                    lead: 0,
                    upcoming: [(*dest, 0); 2],
                })
            };
            let sides = match size {
                1 => Self::filter_sides::<1>,
                2 => Self::filter_sides::<2>,
                4 => Self::filter_sides::<4>,
                _ => Self::filter_sides::<16>,
            };
            sides(self, sources, rows.clone(), [results, copies], &filter);
        }
        rows.for_each(|y| region.restore(y, 0..region.dest.width()));
        *list = recycled(listed);
    }

    /// Makes the `copies` of pixels of `SIZE` bytes, lets `filter` make the `results`, and puts those in their places.
    fn filter_sides<const SIZE: usize>(
        &self,
        sources: &[Input<'_>],
        rows: Range<usize>,
        [results, copies]: [Output<'_>; 2],
        filter: &dyn Fn(),
    ) {
        let (region, pitch, last) = (self.region, self.pitch, self.padding.inside.len() - 1);
        assert!(region.dest.pixel_bytes() == SIZE);
        for (place, column) in self.under.iter().cloned().flatten().enumerate() {
            let nearest = column.saturating_sub(self.padding.before).min(last);
            let is_outside = !region.extends() && nearest + self.padding.before != column;
            for (row, &source) in sources.iter().enumerate() {
                let source = if is_outside { Input::of(self.outside) } else { source };
                copies.set::<[u8; SIZE]>(row * pitch + place, source.get(nearest));
            }
        }
        filter();
        for (side, first) in self.sides.iter().zip([0, self.under[0].len()]) {
            for (place, x) in (first..).zip(side.clone()) {
                for (row, dest) in region.dest.crop(x..x + 1, rows.clone()).rows_mut().enumerate() {
                    dest.set::<[u8; SIZE]>(0, results.as_input().get(row * pitch + place));
                }
            }
        }
    }
}
