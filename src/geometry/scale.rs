//! Separable scaling: down the columns first, then along the rows, with no clipping in between.
//!
//! Source rows are read where they lie, so the working memory is a few rows. Bytes use 16-bit weights
//! where those are precise enough, and everything else uses floats.

use super::mirror::copy;
use super::passes::{self, Along, AlongFloats, AlongPairs};
use super::weights::{Filter, Weights};
use crate::error::{Fault, Result};
use crate::image::{BLOCK, Dest, Detached, Input, Output, Plane};
use crate::memory;
use crate::pixel::Sample;
use crate::simd::prelude::*;
use crate::tiling::{Tiling, for_each_band};
use smallvec::SmallVec;

/// The most that rounded weights may move an 8-bit result.
const WEIGHT_ERROR: f64 = 0.45;
/// How much the second pass can magnify an error of the first.
const GREATEST_GAIN: f64 = 1.8;

pub fn scale<A: Sample>(source: Plane<'_>, dest: Dest<'_>, filter: Filter, tiling: Tiling) -> Result {
    if dest.is_empty() {
        return Ok(());
    }
    Fault::SourceTooSmall.unless(!source.is_empty(), source.name(), source.size(), "must have pixels to scale")?;
    if source.dimensions() == dest.dimensions() {
        return copy(source, dest, tiling);
    }
    let (down, across) = (
        Weights::scaling(filter, source.height(), dest.height())?,
        Weights::scaling(filter, source.width(), dest.width())?,
    );
    let job = Job {
        source: &Detached::new(source, &[dest])?,
        dest,
        channels: dest.pixel_bytes() / A::BYTES,
        tiling: dest.allow(tiling),
    };
    if A::BYTES == 1 && job.in_fixed_point(&down, &across)? {
        return Ok(());
    }
    let pass_down = |rows: &[Input<'_>], y: usize, words: Output<'_>| {
        let weights = &down.values[y * down.taps..][..down.taps];
        dispatch!(simd => passes::down_floats::<_, A>(simd, rows, weights, words));
    };
    let store: Store = |floats, dest| dispatch!(simd => passes::store_floats::<_, A>(simd, floats, dest));
    job.run(
        Down { starts: &down.starts, rows: down.taps, element_bytes: 4, pass: &pass_down },
        AlongFloats,
        across,
        Some(store),
    )
}

/// Converts a row of floats to the destination's type.
type Store = fn(Input<'_>, Output<'_>);
/// Sums the rows, which are whole blocks, for a destination row.
type PassDown<'a> = &'a (dyn Fn(&[Input<'_>], usize, Output<'_>) + Sync);

struct Down<'a> {
    starts: &'a [usize],
    rows: usize,
    /// Bytes that a sample takes between the passes.
    element_bytes: usize,
    pass: PassDown<'a>,
}

struct Job<'a> {
    source: &'a Detached<'a>,
    dest: Dest<'a>,
    channels: usize,
    tiling: Tiling,
}

impl<'a> Job<'a> {
    /// False, with nothing done, if the weights are too many and too small for 16 bits.
    fn in_fixed_point(&self, down: &Weights<f32>, across: &Weights<f32>) -> Result<bool> {
        let (down, across) = (down.fixed_point(1)?, across.fixed_point(2)?);
        // The errors add up to zero, so they act on the distance from middle grey.
        if 127.5 * GREATEST_GAIN * (down.error + across.error) > WEIGHT_ERROR {
            return Ok(false);
        }
        let (pairs, channels) = (down.weights.taps, self.channels);
        let pass = |rows: &[Input<'_>], y: usize, words: Output<'_>| {
            let weights = &down.weights.values[y * pairs..][..pairs];
            dispatch!(simd => passes::down_bytes(simd, rows.as_chunks().0, weights, down.fraction_bits, channels, words));
        };
        let down = Down { starts: &down.weights.starts, rows: 2 * pairs, element_bytes: 2, pass: &pass };
        self.run(down, AlongPairs(across.fraction_bits), across.weights, None).map(|()| true)
    }

    fn run<K: Along>(
        &self,
        down: Down<'_>,
        arithmetic: K,
        mut across: Weights<K::Weight>,
        store: Option<Store>,
    ) -> Result {
        let (source, dest, channels) = (self.source.plane(), self.dest, self.channels);
        let results = dest.width().next_multiple_of(BLOCK);
        memory::extend_zeroed(&mut across.starts, results)?;
        memory::extend_zeroed(&mut across.values, results * across.taps)?;
        let together = dispatch!(simd => rows_together(simd, channels));
        // Pairs of weights may reach two pixels past the row.
        let row_bytes = ((source.width() + 2) * channels).next_multiple_of(BLOCK) * down.element_bytes;
        let (pitch, float_pitch) = (row_bytes | 64, if store.is_some() { 4 * results * channels } else { 0 });
        let tail_bytes = down.rows * BLOCK * source.pixel_bytes() / channels;
        let scratch = || {
            let [words, mixed, floats] =
                [pitch, pitch, float_pitch].map(|pitch| memory::aligned::<u8>(pitch.saturating_mul(together)));
            Ok((
                words?,
                mixed?,
                floats?,
                memory::zeroed::<u8>(tail_bytes)?,
                memory::reserved::<Input<'static>>(down.rows)?,
            ))
        };
        let groups = dest.height().div_ceil(together);
        let grain = (64usize << 10).div_ceil(together * (row_bytes * down.rows / 8 + dest.row_bytes()));
        for_each_band(groups, grain, self.tiling, scratch, |(words, mixed, floats, tails, list), band| {
            let (words, mixed, floats) = (Output::of(words), Output::of(mixed), Output::of(floats));
            for first in band.map(|group| group * together) {
                let rows = first..dest.height().min(first + together);
                for y in rows.clone() {
                    self.pass_down(&down, y, words.part((y - first) * pitch, row_bytes), tails, list);
                }
                let float_row = |y: usize| floats.part((y - first) * float_pitch, float_pitch);
                let dests: SmallVec<[_; 16]> =
                    rows.clone().map(|y| if store.is_some() { float_row(y) } else { dest.row_mut(y) }).collect();
                let words = words.as_input();
                match channels {
                    1 => {
                        dispatch!(simd => pass_along::<_, K, 1>(simd, arithmetic, (words, pitch, row_bytes), mixed, &across, &dests))
                    }
                    2 => {
                        dispatch!(simd => pass_along::<_, K, 2>(simd, arithmetic, (words, pitch, row_bytes), mixed, &across, &dests))
                    }
                    _ => {
                        dispatch!(simd => pass_along::<_, K, 4>(simd, arithmetic, (words, pitch, row_bytes), mixed, &across, &dests))
                    }
                }
                if let Some(store) = store {
                    rows.for_each(|y| store(float_row(y).as_input(), dest.row_mut(y)));
                }
            }
        })
    }

    /// The whole blocks are read in place, and the ends of the rows through `tails`.
    fn pass_down(
        &self,
        down: &Down<'_>,
        y: usize,
        words: Output<'_>,
        tails: &mut [u8],
        list: &mut Vec<Input<'static>>,
    ) {
        let source = self.source.plane();
        let block_bytes = tails.len() / down.rows;
        let (blocks, rest) = (source.row_bytes() / block_bytes, source.row_bytes() % block_bytes);
        let block_words = BLOCK * down.element_bytes;
        let mut rows = recycled(std::mem::take(list));
        // A pair's second row may be past the last, with no weight.
        rows.extend((0..down.rows).map(|tap| source.row((down.starts[y] + tap).min(source.height() - 1))));
        (down.pass)(&rows, y, words.part(0, blocks * block_words));
        if rest > 0 {
            for (row, tail) in rows.iter_mut().zip(tails.chunks_mut(block_bytes)) {
                Output::of(tail).copy_from(row.at(blocks * block_bytes));
                *row = Input::of(tail);
            }
            (down.pass)(&rows, y, words.part(blocks * block_words, block_words));
        }
        *list = recycled(rows);
    }
}

/// An empty list in the same allocation, for another lifetime.
fn recycled<'b>(list: Vec<Input<'_>>) -> Vec<Input<'b>> {
    list.into_iter().map_while(|_| None).collect()
}

#[inline(always)]
fn rows_together<S: Isa>(_: S, channels: usize) -> usize {
    passes::rows_together::<S>(channels)
}

#[inline(always)]
fn pass_along<S: Isa, K: Along, const C: usize>(
    simd: S,
    arithmetic: K,
    (words, pitch, len): (Input<'_>, usize, usize),
    mixed: Output<'_>,
    weights: &Weights<K::Weight>,
    dests: &[Output<'_>],
) {
    passes::interleave::<S, C>(simd, words, pitch, len, mixed);
    passes::along::<S, K, C>(simd, arithmetic, mixed.as_input(), weights, dests);
}
