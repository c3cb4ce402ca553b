//! The driver for filters that read every row under their kernel.
//!
//! Each source row is widened and padded once, into a ring with slots for the rows under a few rows of
//! results. The region is worked in upright strips, so that the ring stays in the first-level cache.

use super::{Filter, Padding, Region, Windows};
use crate::engine::error::Result;
use crate::engine::image::{BLOCK, Dest, widen_blocks};
use crate::engine::memory;
use crate::engine::samples::float_rows;
use crate::engine::samples::pixel::Sample;
use crate::simd::prelude::*;
use crate::simd::{Input, Output, Stack, recycled};
use std::ops::Range;

const RING_BYTES: usize = 28 << 10;
/// In samples. Narrower strips would spend more on their padding than the cache saves.
const NARROWEST_STRIP: usize = 384;
/// Rows of results that a filter is given at once, if the ring has room. A filter that loaded what had only just been
/// stored would wait for those stores.
const MOST_ROWS_TOGETHER: usize = 8;

/// How source samples become the wider elements that filters work on.
#[derive(Clone, Copy)]
pub struct Widening {
    element_bytes: usize,
    /// Converts a run of samples, and may write a block past them.
    widen: fn(Input<'_>, Output<'_>),
}

impl Widening {
    pub const BYTES: Self = Self::unchanged(1);
    pub const BYTES_TO_WORDS: Self =
        Self { element_bytes: 2, widen: |from, to| dispatch!(simd => to_words(simd, from, to)) };

    /// Outside the source, samples of 2 bytes count as integers, and those of 4 as floats.
    pub const fn unchanged(element_bytes: usize) -> Self {
        Self { element_bytes, widen: |from, to| to.copy_from(from) }
    }

    pub fn to_floats<A: Sample>() -> Self {
        Self { element_bytes: 4, widen: float_rows::load::<A> }
    }

    pub(super) fn element_bytes(self) -> usize {
        self.element_bytes
    }

    /// Sixteen bytes of pixels with these channel values.
    pub(super) fn pattern(self, values: [f32; 4], channels: usize) -> [u8; 16] {
        match self.element_bytes {
            1 => std::array::from_fn(|index| values[index & (channels - 1)] as u8),
            2 => bytemuck::cast(std::array::from_fn::<i16, 8, _>(|index| values[index & (channels - 1)] as i16)),
            _ => bytemuck::cast(std::array::from_fn::<f32, 4, _>(|index| values[index & (channels - 1)])),
        }
    }
}

#[inline(always)]
fn to_words<S: Isa>(simd: S, from: Input<'_>, to: Output<'_>) {
    widen_blocks(
        from,
        to,
        [S::BYTES, 2 * S::BYTES],
        #[inline(always)]
        |from, to| to.set_vectors::<S, _, 2>(load_u8_as_u16_pair(simd, from)),
    );
}

/// The samples in a strip, and the bytes in one layer of a slot.
fn strip_size(region: &Region<'_>, widening: Widening) -> (usize, usize) {
    let (channels, (width, height)) = (region.channels, region.kernel);
    let samples = region.dest.width() * channels;
    let widest = (RING_BYTES / widening.element_bytes / (height + 1)).max(NARROWEST_STRIP).max(2 * width * channels);
    let strip = samples.div_ceil(samples.div_ceil(widest)).next_multiple_of(BLOCK);
    let padded = (strip + (width + 1) * channels + BLOCK).next_multiple_of(BLOCK);
    // An odd number of cache lines spreads the slots over all the cache's sets.
    (strip, (padded * widening.element_bytes) | 64)
}

pub fn layer_bytes(region: &Region<'_>, widening: Widening) -> usize {
    strip_size(region, widening).1
}

pub fn run(region: &Region<'_>, widening: Widening, filter: &dyn Filter) -> Result {
    let ((strip_samples, layer_bytes), height) = (strip_size(region, widening), region.kernel.1);
    let (strip, slot_bytes) = (strip_samples / region.channels, layer_bytes * filter.layers());
    let most = if region.dest.has_one_row() { 1 } else { MOST_ROWS_TOGETHER.min(region.dest.height()) };
    let together = ((RING_BYTES / slot_bytes).saturating_sub(height - 1).max(2) & !1).min(most);
    let outside = widening.pattern(region.outside(), region.channels);
    let strips = Strips { region, widening, filter, slot_bytes, together, outside };
    let slots = height - 1 + together;
    let bytes = slot_bytes.saturating_mul(slots).saturating_add(together * filter.block_bytes());
    region.for_each_band(
        || Ok((memory::aligned::<u8>(bytes)?, memory::reserved(2 * slots)?)),
        |(ring, list), rows| {
            for start in (0..region.dest.width()).step_by(strip) {
                strips.run(start..region.dest.width().min(start + strip), rows.clone(), Output::of(ring), list);
            }
        },
    )
}

struct Strips<'a> {
    region: &'a Region<'a>,
    widening: Widening,
    filter: &'a dyn Filter,
    slot_bytes: usize,
    /// Rows of results at a time.
    together: usize,
    /// Pixels of the colour outside.
    outside: [u8; 16],
}

impl Strips<'_> {
    fn run(&self, columns: Range<usize>, rows: Range<usize>, memory: Output<'_>, list: &mut Vec<Input<'static>>) {
        let (region, height) = (self.region, self.region.kernel.1);
        let count = height - 1 + self.together;
        let slot = |index: usize| {
            memory.part(if index < count { index } else { index - count } * self.slot_bytes, self.slot_bytes)
        };
        // Listing the slots twice makes every rotation of them a slice.
        let mut listed = recycled(std::mem::take(list));
        listed.extend((0..2 * count).map(|index| slot(index).as_input()));
        let (slots, padding) = (Stack::new(&listed), region.padding(columns.clone()));
        let used =
            ((columns.len() + region.kernel.0) * region.channels).next_multiple_of(BLOCK) * self.widening.element_bytes;
        let (source, block_bytes) = (region.source_columns(padding.inside.clone()), self.filter.block_bytes());
        let spare = memory.part(count * self.slot_bytes, self.together * block_bytes);
        // The slot of the row under the kernel's top, and the rows from there on that the ring already has.
        let (mut oldest, mut kept) = (0, 0);
        for y in rows.clone().step_by(self.together) {
            let dest = region.dest.crop(columns.clone(), y..rows.end.min(y + self.together));
            let (top, needed) = (region.top_row(y), height - 1 + dest.height());
            for row in kept..needed {
                self.load(self.inside(top + row as isize, &padding), &padding, slot(oldest + row));
            }
            (kept..needed).for_each(|row| self.filter.prepare(slot(oldest + row), used));
            let (size, is_narrow) = (dest.pixel_bytes(), dest.row_bytes() < block_bytes);
            let results = if is_narrow { Dest::within(spare, (block_bytes / size, dest.height()), size) } else { dest };
            let upcoming = [(source, top + needed as isize), (*dest, 2)];
            let under = slots.rows(oldest, needed + 1);
            self.filter.combine(&Windows { rows: under, dest: results, x: columns.start, y, lead: 0, upcoming });
            if is_narrow {
                dest.copy_from(&results.crop(0..dest.width(), 0..dest.height()));
            }
            (y..y + dest.height()).for_each(|y| region.restore(y, columns.clone()));
            oldest += self.together;
            (oldest, kept) = (if oldest < count { oldest } else { oldest - count }, height - 1);
        }
        *list = recycled(listed);
    }

    #[inline(always)]
    fn inside(&self, y: isize, padding: &Padding) -> Option<Input<'_>> {
        Some(Input::of(padding.crop(self.region.source_row(y)?, self.region.source.pixel_bytes())))
    }

    /// Widens and pads the pixels of a source row, which are none if it is outside.
    #[inline(always)]
    fn load(&self, inside: Option<Input<'_>>, padding: &Padding, row: Output<'_>) {
        let (region, size) = (self.region, self.region.channels * self.widening.element_bytes);
        let (start, end) = (padding.before * size, (padding.before + padding.inside.len()) * size);
        let Some(inside) = inside else {
            return row.part(0, end + padding.after * size).fill(Input::of(&self.outside[..size]));
        };
        (self.widening.widen)(inside, row.part(start, row.len() - start));
        padding.fill(row, size, (!region.extends()).then_some(Input::of(&self.outside)));
    }
}
