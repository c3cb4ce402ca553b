//! Multidimensional tables: the source channels are coordinates in a grid of destination pixels.
//!
//! Every method is a weighted sum of some corners of the cell that holds the pixel. Two 16-bit
//! channels share a word, and one load fetches two words.

use crate::engine::error::{Fault, Result};
use crate::engine::image::{Kernel, Pointwise, Span, run_on_floats};
use crate::engine::memory;
use crate::engine::samples::pixel::Sample;
use crate::simd::prelude::*;
use crate::simd::{Input, Output, gather_word_pairs};
use smallvec::SmallVec;
use std::marker::PhantomData;

const MAX_CHANNELS: u32 = 255;
/// Gathers take signed 32-bit indices.
const MAX_WORDS: usize = i32::MAX as usize;

#[derive(Clone, Copy, PartialEq)]
pub enum Interpolation {
    Nearest,
    /// All 2^N corners.
    Full,
    /// The N + 1 corners of the simplex along the grey axis.
    Simplex,
}

/// A source channel with more than one entry.
#[derive(Clone, Copy)]
struct Axis {
    channel: usize,
    cells: f32,
    /// Words from one entry to the next.
    stride: i32,
}

pub struct Grid {
    pub source_channels: usize,
    pub dest_channels: usize,
    axes: Vec<Axis>,
    words: Vec<u32>,
}

pub fn channel_count(name: &'static str, channels: u32) -> Result<usize> {
    Fault::Parameter.unless((1..=MAX_CHANNELS).contains(&channels), name, channels, "must be from 1 to 255")?;
    Ok(channels as usize)
}

impl Grid {
    /// `samples` is asked for the table, given its length. The last axis varies fastest.
    pub fn new<'a>(
        entries: &[u8],
        dest_channels: usize,
        samples: impl FnOnce(usize) -> Result<Input<'a>>,
    ) -> Result<Self> {
        let pairs = dest_channels.div_ceil(2);
        let (mut axes, mut len) = (Vec::new(), pairs);
        for (channel, &count) in entries.iter().enumerate().rev() {
            Fault::Parameter.unless(count > 0, "table_entries_per_dimension", count, "must not be 0")?;
            if count > 1 {
                memory::push(&mut axes, Axis { channel, cells: f32::from(count - 1), stride: len as i32 })?;
            }
            len *= usize::from(count);
            if len > MAX_WORDS {
                return Err(memory::out_of_memory(4 * len));
            }
        }
        let samples = samples(len / pairs * dest_channels)?;
        let sample = |entry: usize, channel: usize| {
            if channel < dest_channels { u32::from(samples.get::<u16>(entry * dest_channels + channel)) } else { 0 }
        };
        let mut words = memory::reserved(len + 1)?;
        for entry in 0..len / pairs {
            words.extend((0..pairs).map(|pair| sample(entry, 2 * pair) | (sample(entry, 2 * pair + 1) << 16)));
        }
        // The last entry may have no second word of its own.
        words.push(0);
        Ok(Self { source_channels: entries.len(), dest_channels, axes, words })
    }

    pub fn apply<A: Sample>(&self, pixels: &Pointwise<'_>, method: Interpolation) -> Result {
        pixels.apply(&GridKernel::<A> { grid: self, method, format: PhantomData })
    }

    /// On whole blocks of floats, for at most four channels.
    pub fn apply_in_place(&self, channels: [Output<'_>; 4], method: Interpolation) {
        let kernel = GridKernel::<f32> { grid: self, method, format: PhantomData };
        run_on_floats(&kernel, channels, [self.source_channels, self.dest_channels]);
    }

    /// From a quad for each source channel to a quad for each destination channel. It is out
    /// of line, so that both sample types share it.
    #[inline(never)]
    fn look_up<S: Isa>(
        &self,
        simd: S,
        method: Interpolation,
        coordinates: &[Quad<S>],
        results: &mut [Quad<S>],
        steps: &mut [Step<S>],
    ) {
        simd.enter(
            #[inline(always)]
            || {
                for vector in 0..4 {
                    // With a constant length, the usual three axes unroll into registers.
                    if steps.len() == 3 {
                        self.look_up_vector(simd, method, coordinates, results, &mut [steps[0]; 3], vector);
                    } else {
                        self.look_up_vector(simd, method, coordinates, results, steps, vector);
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn look_up_vector<S: Isa>(
        &self,
        simd: S,
        method: Interpolation,
        coordinates: &[Quad<S>],
        results: &mut [Quad<S>],
        steps: &mut [Step<S>],
        vector: usize,
    ) {
        let mut origin = S::i32s::splat(simd, 0);
        for (index, step) in steps.iter_mut().enumerate() {
            let axis = self.axes[index];
            let position = clamp_to_unit::<S>(coordinates[axis.channel][vector]) * axis.cells;
            let cell: S::i32s =
                if method == Interpolation::Nearest { position + 0.5 } else { position.min(axis.cells - 1.0) }.to_int();
            origin += cell * axis.stride;
            *step = Step { fraction: position - cell.to_float::<S::f32s>(), stride: S::i32s::splat(simd, axis.stride) };
        }
        if method == Interpolation::Simplex {
            sort_by_falling_fraction(steps);
        }
        let one = S::f32s::splat(simd, 1.0);
        for (group, results) in results.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            let mut sum =
                CornerSum::<S> { words: Input::of(&self.words[2 * group..]), channels: [S::f32s::splat(simd, 0.0); 4] };
            match method {
                Interpolation::Nearest => sum.add(origin, one),
                Interpolation::Simplex => {
                    let (mut corner, mut previous) = (origin, one);
                    for step in &*steps {
                        sum.add(corner, previous - step.fraction);
                        (corner, previous) = (corner + step.stride, step.fraction);
                    }
                    sum.add(corner, previous);
                }
                Interpolation::Full => {
                    for far_sides in 0..1u32 << steps.len() {
                        let (mut corner, mut weight) = (origin, one);
                        for (axis, step) in steps.iter().enumerate() {
                            let far = (far_sides >> axis) & 1 == 1;
                            corner = if far { corner + step.stride } else { corner };
                            weight *= if far { step.fraction } else { one - step.fraction };
                        }
                        sum.add(corner, weight);
                    }
                }
            }
            for (result, channel) in results.iter_mut().zip(sum.channels) {
                result[vector] = channel * (1.0 / 65535.0);
            }
        }
    }
}

/// How far along one axis of its cell each lane is.
#[derive(Clone, Copy)]
struct Step<S: Isa> {
    fraction: S::f32s,
    stride: S::i32s,
}

#[inline(always)]
fn sort_by_falling_fraction<S: Isa>(steps: &mut [Step<S>]) {
    for last in 1..steps.len() {
        for index in (0..last).rev() {
            let (a, b) = (steps[index], steps[index + 1]);
            let swap = a.fraction.simd_lt(b.fraction);
            steps[index] = Step { fraction: a.fraction.max(b.fraction), stride: swap.select(b.stride, a.stride) };
            steps[index + 1] = Step { fraction: a.fraction.min(b.fraction), stride: swap.select(a.stride, b.stride) };
        }
    }
}

/// The weighted sum of corners, for four channels.
struct CornerSum<'a, S: Isa> {
    words: Input<'a>,
    channels: Quad<S>,
}

impl<S: Isa> CornerSum<'_, S> {
    #[inline(always)]
    fn add(&mut self, corner: S::i32s, weight: S::f32s) {
        let [first, second] = gather_word_pairs::<S>(self.words, corner.cast_unsigned());
        let samples = [first & 0xFFFF, first >> 16, second & 0xFFFF, second >> 16];
        self.channels = four!(i => samples[i].cast_signed().to_float::<S::f32s>().mul_add(weight, self.channels[i]));
    }
}

struct GridKernel<'a, A> {
    grid: &'a Grid,
    method: Interpolation,
    format: PhantomData<A>,
}

impl<A: Sample> Kernel for GridKernel<'_, A> {
    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (grid, zero) = (self.grid, S::f32s::splat(simd, 0.0));
        let (mut sources, mut dests) = span.lists();
        let mut coordinates = SmallVec::<[Quad<S>; 4]>::from_elem([zero; 4], sources.len());
        let mut results = SmallVec::<[Quad<S>; 4]>::from_elem([zero; 4], dests.len().next_multiple_of(4));
        let mut steps =
            SmallVec::<[Step<S>; 4]>::from_elem(Step { fraction: zero, stride: zero.bitcast() }, grid.axes.len());
        for run in span.runs(S::BYTES) {
            run.list(&mut sources, &mut dests);
            for block in 0..run.pixels / S::BYTES {
                for (coordinate, source) in coordinates.iter_mut().zip(&sources) {
                    let stored = A::load(simd, source.at(block * S::BYTES * A::BYTES));
                    *coordinate = four!(i => stored[i] * (1.0 / A::ONE));
                }
                grid.look_up(simd, self.method, &coordinates, &mut results, &mut steps);
                for (result, dest) in results.iter().zip(&dests) {
                    A::store_scaled::<S>(*result, dest.vectors::<S>(block, A::BYTES));
                }
            }
        }
    }
}
