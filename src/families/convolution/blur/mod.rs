//! Box and tent blurs, at a cost that does not grow with the kernel.
//!
//! ```text
//! box of k taps:        sum[n] = running sum of             s[n] − s[n−k]
//! tent of 2m − 1 taps:  sum[n] = running sum, taken twice, of s[n] − 2·s[n−m] + s[n−2m]
//! ```
//!
//! That is done down each column, then along the row of column sums, and the whole 2-D sum is divided
//! once. Sums wrap on the way and are exact at the end. They are 32-bit where that holds the result.
//! The smallest kernels are in `small`.

mod narrow;
mod small;
mod spanning;
mod wide;

use crate::engine::error::Result;
use crate::engine::image::BLOCK;
use crate::engine::memory::{self, Aligned};
use crate::engine::neighbourhood::{Edge, Padding, Region};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use bytemuck::Pod;
use std::num::Wrapping;
use std::ops::{Add, Mul, Range, Sub};

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Box,
    Tent,
}

impl Shape {
    /// The weight of the first `count` of `taps` taps.
    fn weight_before(self, count: usize, taps: usize) -> u64 {
        let (count, taps) = (count as u64, taps as u64);
        let triangle = |side: u64| side * (side + 1) / 2;
        match self {
            Self::Box => count,
            Self::Tent if count <= taps / 2 => triangle(count),
            Self::Tent => taps.div_ceil(2).pow(2) - triangle(taps - count),
        }
    }

    fn weight(self, inside: Range<usize>, taps: usize) -> u64 {
        self.weight_before(inside.end, taps) - self.weight_before(inside.start, taps)
    }

    /// The distance between the samples that are differenced.
    fn lag(self, taps: usize) -> usize {
        if self == Self::Box { taps } else { taps.div_ceil(2) }
    }
}

pub fn blur(region: &Region<'_>, shape: Shape) -> Result {
    let (width, height) = region.kernel;
    let (across, down) = (shape.weight(0..width, width), shape.weight(0..height, height));
    if let Some(small) = small::Small::new(region, shape, across * down) {
        return small.run(region);
    }
    // Padding a narrow image for a much wider kernel would be most of the work, and sooner in 64 bits.
    let is_narrow = across * down < 1 << 23;
    let spanning = width / 2 >= (region.source.width() * if is_narrow { 12 } else { 1 }).max(BLOCK);
    let padding = if spanning {
        Padding { before: 0, inside: 0..region.source.width(), after: 0 }
    } else {
        region.padding(0..region.dest.width())
    };
    let samples = region.dest.width() * region.channels;
    let mut column_weights =
        memory::aligned(if region.edge == Edge::Truncate { samples.next_multiple_of(BLOCK) } else { 0 })?;
    for (sample, weight) in column_weights.iter_mut().enumerate() {
        *weight =
            shape.weight(region.kernel_columns((sample / region.channels).min(region.dest.width() - 1)), width) as u32;
    }
    let mut flat_rows = memory::zeroed(2 * padding.inside.len() * region.channels)?;
    let colour = region.outside().map(|value| value as u8);
    Output::of(&mut flat_rows[..padding.inside.len() * region.channels]).fill(Input::of(&colour[..region.channels]));
    // Zeros lead the row of sums, far enough back for the differences and a whole first block.
    let lead = ((width + 1 + padding.before) * region.channels + BLOCK).next_multiple_of(BLOCK)
        - padding.before * region.channels;
    let blur =
        Blur { region, shape, across, down, padding, column_weights, flat_rows, lead: if spanning { 0 } else { lead } };
    if spanning {
        blur.run(&spanning::finish_row)
    } else if is_narrow {
        let division = narrow::Division::new(shape, (across * down) as u32);
        blur.run(&|blur, columns, y, _| narrow::finish_row(blur, columns, y, &division))
    } else {
        blur.run(&wide::finish_row)
    }
}

struct Blur<'a> {
    region: &'a Region<'a>,
    shape: Shape,
    /// The whole weight of a row of the kernel, and of a column.
    across: u64,
    down: u64,
    padding: Padding,
    /// For a truncated kernel, the weight of its row at each destination sample.
    column_weights: Aligned<u32>,
    /// A row of the colour outside, and a row of zeros.
    flat_rows: Vec<u8>,
    /// Where the padded row starts, in a row of sums.
    lead: usize,
}

trait Sum: Pod + Sync + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    fn of(value: u64) -> Self;
}

impl Sum for Wrapping<u32> {
    #[inline(always)]
    fn of(value: u64) -> Self {
        Self(value as u32)
    }
}

impl Sum for Wrapping<u64> {
    #[inline(always)]
    fn of(value: u64) -> Self {
        Self(value)
    }
}

/// Sums along the column sums for a destination row, and divides. The last argument is spare room.
type FinishRow<'a, T> = &'a (dyn Fn(&Blur<'_>, &mut [T], usize, &mut [T]) + Sync);

/// One thread's sums down the columns.
struct Columns<T> {
    sums: Aligned<T>,
    /// The tent's first running sum.
    slopes: Aligned<T>,
    spare: Aligned<T>,
    /// The first source row that was summed, and the next.
    rows: Range<isize>,
}

impl Blur<'_> {
    fn run<T: Sum>(&self, finish_row: FinishRow<'_, T>) -> Result {
        let (region, height, Padding { before, inside, after }) = (self.region, self.region.kernel.1, &self.padding);
        let (padded, inside) = ((before + inside.len() + after + 1) * region.channels, inside.len() * region.channels);
        let scratch = || {
            Ok(Columns::<T> {
                sums: memory::aligned(self.lead + padded + BLOCK)?,
                slopes: memory::aligned(if self.shape == Shape::Tent { inside } else { 0 })?,
                spare: memory::aligned(if size_of::<T>() == 8 { padded } else { 0 })?,
                rows: isize::MIN..isize::MIN,
            })
        };
        region.for_each_band(scratch, |columns, band| {
            let top = region.top_row(band.start);
            if columns.rows.end != top + height as isize - 1 {
                columns.sums.fill(T::of(0));
                columns.slopes.fill(T::of(0));
                columns.rows = top..top;
                self.add_rows(columns, height - 1);
            }
            for y in band {
                self.add_rows(columns, 1);
                finish_row(self, &mut columns.sums, y, &mut columns.spare);
                region.restore(y, 0..region.dest.width());
            }
        })
    }

    /// The samples of source row `y` that the kernel reaches.
    #[inline(always)]
    fn row(&self, y: isize) -> &[u8] {
        let outside = &self.flat_rows[..self.flat_rows.len() / 2];
        self.region.source_row(y).map_or(outside, |row| self.padding.crop(row, self.region.channels))
    }

    /// Moves the column sums down by `count` rows.
    fn add_rows<T: Sum>(&self, columns: &mut Columns<T>, count: usize) {
        let (lag, zeros) = (self.shape.lag(self.region.kernel.1) as isize, &self.flat_rows[self.flat_rows.len() / 2..]);
        let sums = &mut columns.sums[self.lead + self.padding.before * self.region.channels..][..zeros.len()];
        let (slopes, Range { start, end }) = (&mut columns.slopes[..], &mut columns.rows);
        let last = *end + count as isize;
        while *end < last {
            let (places, row) =
                ([*end, *end - lag, *end - 2 * lag], |y: isize| if y < *start { zeros } else { self.row(y) });
            let rows = [row(places[0]), row(places[1]), row(places[2])];
            // Above and below the source each step adds the same rows, so those steps are taken as one.
            let unchanged = |y: isize| match y {
                _ if y < *start => *start - y,
                ..0 => -y,
                _ if y < self.region.source.height() as isize => 1,
                _ => isize::MAX,
            };
            let steps = if count == 1 { 1 } else { places.into_iter().map(unchanged).fold(last - *end, isize::min) };
            if steps == 1 {
                dispatch!(_simd => add_row(self.shape, sums, slopes, rows));
            } else {
                add_repeated_row(self.shape, sums, slopes, rows, steps as u64);
            }
            *end += steps;
        }
    }

    fn pad<T: Sum>(&self, sums: &mut [T]) {
        let (region, row) = (self.region, Output::of(&mut sums[self.lead..]));
        let outside = (!region.extends()).then(|| region.outside().map(|value| T::of(value as u64 * self.down)));
        self.padding.fill(row, region.channels * size_of::<T>(), outside.as_ref().map(|colour| Input::of(colour)));
    }

    #[inline]
    fn row_weight(&self, y: usize) -> u64 {
        if self.region.edge == Edge::Truncate {
            self.shape.weight(self.region.kernel_rows(y), self.region.kernel.1)
        } else {
            self.down
        }
    }
}

/// The compiler vectorises these loops.
#[inline(always)]
fn add_row<T: Sum>(shape: Shape, sums: &mut [T], slopes: &mut [T], [new, middle, old]: [&[u8]; 3]) {
    let of = |&byte: &u8| T::of(byte.into());
    if shape == Shape::Box {
        for ((sum, new), old) in sums.iter_mut().zip(new).zip(middle) {
            *sum = *sum + of(new) - of(old);
        }
    } else {
        for ((((sum, slope), new), middle), old) in sums.iter_mut().zip(slopes).zip(new).zip(middle).zip(old) {
            *slope = *slope + of(new) + of(old) - of(middle) - of(middle);
            *sum = *sum + *slope;
        }
    }
}

/// As `add_row`, `times` over.
fn add_repeated_row<T: Sum>(
    shape: Shape,
    sums: &mut [T],
    slopes: &mut [T],
    [new, middle, old]: [&[u8]; 3],
    times: u64,
) {
    let (of, triangle, times) = (|&byte: &u8| T::of(byte.into()), T::of(times * (times + 1) / 2), T::of(times));
    if shape == Shape::Box {
        for ((sum, new), old) in sums.iter_mut().zip(new).zip(middle) {
            *sum = *sum + times * (of(new) - of(old));
        }
    } else {
        for ((((sum, slope), new), middle), old) in sums.iter_mut().zip(slopes).zip(new).zip(middle).zip(old) {
            let bend = of(new) + of(old) - of(middle) - of(middle);
            (*sum, *slope) = (*sum + times * *slope + triangle * bend, *slope + times * bend);
        }
    }
}
