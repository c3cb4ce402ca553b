//! Both passes of a scale at once: down the columns, then along the rows, with no clipping in between.
//!
//! Source rows are read where they lie, so the working memory is a few rows. Bytes use 16-bit weights
//! where those are precise enough, and everything else uses floats. An enlargement in floats is left to `across_first`.

use super::across_first::AcrossFirst;
use super::enlarge::Enlargement;
use super::lanczos::Axis;
use super::row_pass::{self, Arranged, FloatWords, PairWords, RowArithmetic};
use crate::engine::error::Result;
use crate::engine::image::{BLOCK, Dest, Plane};
use crate::engine::memory::{self, Aligned};
use crate::engine::resampling::Weights;
use crate::engine::resampling::byte_sums::ByteSums;
use crate::engine::resampling::column_sums::{
    RowReader, Rows, SumRows, results_together, sum_as_floats, sum_floats_to,
};
use crate::engine::samples::float_rows::{Convert, load, store};
use crate::engine::samples::pixel::Sample;
use crate::engine::tiling::{Tiling, for_each_band};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::ops::Range;

/// The most that rounded weights may move an 8-bit result.
const WEIGHT_ERROR: f64 = 0.45;
/// How much the second pass can magnify an error of the first.
const GREATEST_GAIN: f64 = 1.8;

/// The most samples, of the source or the destination, along a side of a tile. Memory grows with this.
const TILE_SIDE: usize = 16 << 10;

/// The sample types of the source and the destination as data, so that the passes are compiled once for all.
#[derive(Clone, Copy)]
pub struct Samples {
    are_bytes: bool,
    result_bytes: usize,
    load: Convert,
    sum_source: SumRows,
    sum_to_results: SumRows,
    /// None if the results are floats.
    store: Option<Convert>,
}

impl Samples {
    pub fn of<A: Sample, B: Sample>() -> Self {
        Self {
            are_bytes: A::IS_BYTE && B::IS_BYTE,
            result_bytes: B::BYTES,
            load: load::<A>,
            sum_source: sum_as_floats::<A>,
            sum_to_results: sum_floats_to::<B>,
            store: if const { B::BYTES < 4 } { Some(store::<B>) } else { None },
        }
    }
}

/// The source must not overlap the destination.
pub fn scale(samples: Samples, source: Plane<'_>, dest: Dest<'_>, [across, down]: [Axis; 2], tiling: Tiling) -> Result {
    let tiles = |axis: Axis| {
        let side = (TILE_SIDE / axis.from.div_ceil(axis.to)).max(BLOCK);
        (0..axis.to).step_by(side).map(move |first| first..axis.to.min(first + side))
    };
    let shrinks_down = down.to < down.from;
    for (rows, columns) in tiles(down).flat_map(|rows| tiles(across).map(move |columns| (rows.clone(), columns))) {
        let is_square = (across.from, across.to, &columns) == (down.from, down.to, &rows);
        let mut down = Weights::scaling(&down, rows.clone())?;
        let mut across = if is_square { down.copied()? } else { Weights::scaling(&across, columns.clone())? };
        let job = Job {
            source: source.crop(across.crop_source(), down.crop_source()),
            dest: dest.crop(columns, rows),
            channels: dest.pixel_bytes() / samples.result_bytes,
            tiling: dest.allow(tiling),
        };
        if samples.are_bytes && job.in_fixed_point(&down, &across)? {
            continue;
        }
        if !shrinks_down && let Some(across) = &Enlargement::new(&across, job.channels)? {
            let Job { source, dest, channels, tiling } = job;
            AcrossFirst {
                source,
                dest,
                channels,
                across,
                down: &down,
                load: samples.load,
                sum: samples.sum_to_results,
            }
            .run(tiling)?;
        } else {
            job.in_floats(&down, across, samples.sum_source, samples.store)?;
        }
    }
    Ok(())
}

/// Sums the rows for the destination rows that go together.
type SumColumns<'a> = &'a (dyn Fn(Rows<'_>, usize, [Output<'_>; 4]) + Sync);

struct ColumnPass<'a> {
    starts: &'a [usize],
    rows: usize,
    /// Bytes that a sample takes between the passes.
    element_bytes: usize,
    pass: SumColumns<'a>,
}

/// Rows between the passes, the bytes from one to the next, and the bytes in one.
type Words<'a> = (Input<'a>, usize, usize);
/// Makes destination rows from those, by way of scratch for interleaving them.
type RowPass<'a> = &'a (dyn Fn(Words<'_>, Output<'_>, &[Output<'_>]) + Sync);

struct Passes<'a> {
    down: ColumnPass<'a>,
    across: RowPass<'a>,
    /// For a row pass that gives floats, and not the destination's samples.
    store: Option<Convert>,
}

/// How a thread's scratch is divided.
struct Layout {
    /// Rows that the row pass takes at once.
    together: usize,
    /// Rows that suit both passes: a power of two.
    group: usize,
    row_bytes: usize,
    pitch: usize,
    float_pitch: usize,
    mixed_bytes: usize,
}

impl Layout {
    fn new(job: &Job<'_>, passes: &Passes<'_>) -> Self {
        let together = row_pass::rows_together(kind(), job.channels);
        // Pairs of weights may reach two pixels past the row.
        let row_bytes =
            ((job.source.width() + 2) * job.channels).next_multiple_of(kind().bytes()) * passes.down.element_bytes;
        let float_pitch =
            passes.store.map_or(0, |_| 4 * (job.dest.width() * job.channels).next_multiple_of(kind().bytes()));
        Self {
            together,
            group: together.max(results_together()),
            row_bytes,
            pitch: row_bytes.next_multiple_of(64) | 64,
            mixed_bytes: together * row_bytes,
            float_pitch,
        }
    }
}

struct Scratch {
    words: Aligned<u8>,
    mixed: Aligned<u8>,
    floats: Aligned<u8>,
    reader: RowReader,
}

impl Scratch {
    fn new(layout: &Layout, reader: RowReader) -> Result<Self> {
        let rows = |pitch: usize| memory::aligned(pitch.saturating_mul(layout.group));
        Ok(Self {
            words: rows(layout.pitch)?,
            mixed: memory::aligned(layout.mixed_bytes)?,
            floats: rows(layout.float_pitch)?,
            reader,
        })
    }
}

struct Job<'a> {
    source: Plane<'a>,
    dest: Dest<'a>,
    channels: usize,
    tiling: Tiling,
}

impl Job<'_> {
    fn in_floats(&self, down: &Weights<f32>, across: Weights<f32>, sum: SumRows, store: Option<Convert>) -> Result {
        let pass = |rows: Rows<'_>, y: usize, sums: [Output<'_>; 4]| sum(rows, down.taps_from(y), sums);
        let spread = down.starts.chunks(results_together()).map(|starts| starts[starts.len() - 1] - starts[0]).max();
        let down =
            ColumnPass { starts: &down.starts, rows: down.taps + spread.unwrap_or(0), element_bytes: 4, pass: &pass };
        self.run(down, FloatWords, across, store)
    }

    /// False, with nothing done, if the weights are too many and too small for 16 bits.
    fn in_fixed_point(&self, down: &Weights<f32>, across: &Weights<f32>) -> Result<bool> {
        let (down, across) = (down.fixed_in_groups(results_together())?, across.fixed_on_even_samples()?);
        // The errors add up to zero, so they act on the distance from middle grey.
        if 127.5 * GREATEST_GAIN * (down.error + across.error) > WEIGHT_ERROR {
            return Ok(false);
        }
        let bytes = ByteSums::new(&down, self.channels)?;
        let pass = |rows: Rows<'_>, y: usize, sums: [Output<'_>; 4]| bytes.sum(rows, y, sums);
        let Weights { starts, taps: pairs, .. } = &down.weights;
        let down = ColumnPass { starts, rows: 2 * pairs, element_bytes: 2, pass: &pass };
        self.run(down, PairWords(across.fraction_bits), across.weights, None).map(|()| true)
    }

    fn run<K: RowArithmetic>(
        &self,
        down: ColumnPass<'_>,
        arithmetic: K,
        across: Weights<K::Weight>,
        store: Option<Convert>,
    ) -> Result {
        let across = row_pass::arrange::<K>(across)?;
        let row_pass = |words: Words<'_>, mixed: Output<'_>, dests: &[Output<'_>]| match self.channels {
            1 => dispatch!(simd => run_row_pass::<_, K, 1>(simd, arithmetic, words, mixed, &across, dests)),
            2 => dispatch!(simd => run_row_pass::<_, K, 2>(simd, arithmetic, words, mixed, &across, dests)),
            _ => dispatch!(simd => run_row_pass::<_, K, 4>(simd, arithmetic, words, mixed, &across, dests)),
        };
        self.tile(&Passes { down, across: &row_pass, store })
    }

    fn tile(&self, passes: &Passes<'_>) -> Result {
        let (height, layout) = (self.dest.height(), Layout::new(self, passes));
        let Layout { group, row_bytes, .. } = layout;
        let grain = (64usize << 10).div_ceil(group * (row_bytes * passes.down.rows / 8 + self.dest.row_bytes()));
        let block_bytes = kind().bytes() * self.source.pixel_bytes() / self.channels;
        let reader = || RowReader::new(passes.down.rows, self.source.row_bytes(), block_bytes);
        let scratch = || Scratch::new(&layout, reader()?);
        for_each_band(height.div_ceil(group), grain, self.tiling, scratch, |scratch, band| {
            for first in (band.start * group..height.min(band.end * group)).step_by(layout.together) {
                self.make_rows(first..height.min(first + layout.together), passes, &layout, scratch);
            }
        })
    }

    /// The destination rows that the row pass makes together.
    fn make_rows(&self, rows: Range<usize>, passes: &Passes<'_>, layout: &Layout, scratch: &mut Scratch) {
        let Layout { group, row_bytes, pitch, float_pitch, .. } = *layout;
        let (words, floats) = (Output::of(&mut scratch.words), Output::of(&mut scratch.floats));
        for y in (rows.start.next_multiple_of(results_together())..rows.end).step_by(results_together()) {
            let sums = four!(next => words.part(((y + next) & (group - 1)) * pitch, row_bytes));
            self.run_column_pass(&passes.down, y, sums, &mut scratch.reader);
        }
        let float_row = |y: usize| floats.part((y - rows.start) * float_pitch, float_pitch);
        let mut dests = [floats; 16];
        for (dest, y) in dests.iter_mut().zip(rows.clone()) {
            *dest = if passes.store.is_some() { float_row(y) } else { self.dest.row_mut(y) };
        }
        let words = (words.as_input().at((rows.start & (group - 1)) * pitch), pitch, row_bytes);
        (passes.across)(words, Output::of(&mut scratch.mixed), &dests[..rows.len()]);
        if let Some(store) = passes.store {
            rows.clone().for_each(|y| store(float_row(y).as_input(), self.dest.row_mut(y)));
        }
    }

    fn run_column_pass(&self, down: &ColumnPass<'_>, y: usize, sums: [Output<'_>; 4], reader: &mut RowReader) {
        let (source, top) = (self.source, down.starts[y]);
        // Rows past the last have no weight.
        let row = |tap: usize| source.row((top + tap).min(source.height() - 1));
        let step = down.starts.get(y + results_together()).map_or(0, |next| next - top);
        reader.read(row, step, |rows| (down.pass)(rows, y, sums));
    }
}

#[inline(always)]
fn run_row_pass<S: Isa, K: RowArithmetic, const C: usize>(
    simd: S,
    arithmetic: K,
    (words, pitch, len): Words<'_>,
    mixed: Output<'_>,
    weights: &Arranged<K::Weight>,
    dests: &[Output<'_>],
) {
    let mixed = if const { row_pass::rows_together(S::KIND, C) == 1 && K::BYTES == 4 } {
        words
    } else {
        row_pass::interleave::<S, K, C>(simd, words, pitch, len, mixed);
        mixed.as_input()
    };
    row_pass::resample::<S, K, C>(simd, arithmetic, mixed, weights, dests);
}
