//! The driver for filters that read every row under their kernel.
//!
//! Each source row is widened and padded once, into a ring of a kernel's height of slots. The
//! region is worked in upright strips, so that the ring stays in the first-level cache.

use super::{Padding, Region};
use crate::engine::error::Result;
use crate::engine::image::{BLOCK, widen_blocks};
use crate::engine::memory;
use crate::engine::samples::float_rows;
use crate::engine::samples::pixel::Sample;
use crate::simd::prelude::*;
use crate::simd::{Input, Output, Stack, recycled};
use std::ops::Range;

const RING_BYTES: usize = 28 << 10;
/// In samples. Narrower strips would spend more on their padding than the cache saves.
const NARROWEST_STRIP: usize = 384;

/// How source samples become the wider elements that filters work on.
#[derive(Clone, Copy)]
pub struct Widening {
    element_bytes: usize,
    /// Converts a run of samples, and may write a block past them.
    widen: fn(Input<'_>, Output<'_>),
}

impl Widening {
    pub const BYTES: Self = Self { element_bytes: 1, widen: |from, to| to.copy_from(from) };
    pub const BYTES_TO_WORDS: Self =
        Self { element_bytes: 2, widen: |from, to| dispatch!(simd => to_words(simd, from, to)) };

    pub fn to_floats<A: Sample>() -> Self {
        Self { element_bytes: 4, widen: float_rows::load::<A> }
    }

    /// Sixteen bytes of pixels with these channel values.
    fn pattern(self, values: [f32; 4], channels: usize) -> [u8; 16] {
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

/// The rows under the kernel for one run of destination pixels.
#[derive(Clone, Copy)]
pub struct Window<'a> {
    /// From the top down. Each starts under the kernel's left end, and has a block to spare.
    pub rows: Stack<'a>,
    /// The first destination pixel.
    pub x: usize,
    pub y: usize,
    /// The source and destination bytes that come next.
    upcoming: [Input<'a>; 2],
}

impl Window<'_> {
    /// Fetches the next row while this one is computed. Each call covers `bytes` of it.
    #[inline(always)]
    pub fn prefetch(&self, block: usize, bytes: usize) {
        for line in 0..bytes.div_ceil(64) {
            self.upcoming[0].prefetch(block * bytes + line * 64);
            self.upcoming[1].prefetch(block * bytes + line * 64);
        }
    }
}

pub trait RingFilter: Sync {
    /// Rearranges a padded row, which is whole blocks, as it enters the ring.
    fn prepare(&self, _row: Output<'_>) {}

    /// A slot has so many layers of equal size, of which the first holds the row.
    fn layers(&self) -> usize {
        1
    }

    /// As `prepare`, given the whole slot. Its first layer has `used` bytes, and a block to spare.
    fn derive(&self, _slot: Output<'_>, _used: usize) {}

    fn combine(&self, window: Window<'_>, dest: Output<'_>);
}

pub fn run(region: &Region<'_>, widening: Widening, filter: &dyn RingFilter) -> Result {
    let (channels, (kernel_width, kernel_height)) = (region.channels, region.kernel);
    let samples = region.dest.width() * channels;
    let widest =
        (RING_BYTES / widening.element_bytes / kernel_height).max(NARROWEST_STRIP).max(2 * kernel_width * channels);
    let strip_samples = samples.div_ceil(samples.div_ceil(widest)).next_multiple_of(BLOCK);
    let padded_bytes =
        (strip_samples + (kernel_width + 1) * channels + BLOCK).next_multiple_of(BLOCK) * widening.element_bytes;
    let outside = widening.pattern(region.outside(), channels);
    // An odd number of cache lines spreads the slots over all the cache's sets.
    let strips = Strips { region, widening, filter, slot_bytes: (padded_bytes | 64) * filter.layers(), outside };
    let ring_bytes = strips.slot_bytes.saturating_mul(kernel_height);
    region.for_each_band(
        || Ok((memory::aligned::<u8>(ring_bytes)?, memory::reserved(2 * kernel_height)?)),
        |(ring, list), rows| {
            for start in (0..region.dest.width()).step_by(strip_samples / channels) {
                strips.run(
                    start..region.dest.width().min(start + strip_samples / channels),
                    rows.clone(),
                    Output::of(ring),
                    list,
                );
            }
        },
    )
}

struct Strips<'a> {
    region: &'a Region<'a>,
    widening: Widening,
    filter: &'a dyn RingFilter,
    slot_bytes: usize,
    /// Pixels of the colour outside.
    outside: [u8; 16],
}

impl Strips<'_> {
    fn run(&self, columns: Range<usize>, rows: Range<usize>, memory: Output<'_>, list: &mut Vec<Input<'static>>) {
        let (region, height) = (self.region, self.region.kernel.1);
        let slot = |index: usize| memory.part(index * self.slot_bytes, self.slot_bytes);
        // Listing the slots twice makes every rotation of them a slice.
        let mut listed = recycled(std::mem::take(list));
        listed.extend((0..height).chain(0..height).map(|index| slot(index).as_input()));
        let slots = Stack::new(&listed);
        let (padding, top, dest_bytes) =
            (region.padding(columns.clone()), region.top_row(rows.start), region.dest.pixel_bytes());
        let dest = |y: usize| region.dest.row_mut(y).part(columns.start * dest_bytes, columns.len() * dest_bytes);
        let used =
            ((columns.len() + region.kernel.0) * region.channels).next_multiple_of(BLOCK) * self.widening.element_bytes;
        let mut inside = self.inside(top, &padding);
        for (step, newest) in (0..rows.len() + height - 1).zip((0..height).cycle()) {
            let slot = slot(newest);
            self.load(inside, &padding, slot);
            inside = self.inside(top + step as isize + 1, &padding);
            self.filter.prepare(slot.part(0, used));
            self.filter.derive(slot, used);
            if let Some(done) = (step + 1).checked_sub(height) {
                let y = rows.start + done;
                let next_dest = dest((y + 1).min(rows.end - 1)).as_input();
                let upcoming = [inside.unwrap_or(next_dest), next_dest];
                self.filter
                    .combine(Window { rows: slots.rows(newest + 1, height), x: columns.start, y, upcoming }, dest(y));
                region.restore(y, columns.clone());
            }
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
