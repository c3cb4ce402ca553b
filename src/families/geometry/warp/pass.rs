//! Resamples lines, each from its own place. Every shear, rotation and affine warp is made of this.

use super::format::{Edges, Format, Pattern};
use super::line_sums::{Stepping, WEIGHT_BITS, sum_uniform_bytes, to_fixed};
use super::long_windows::{self, Line, LongWindows, Window};
use super::phases::Phases;
use super::placement::{FRACTION_BITS, Mapping, Placement};
use crate::engine::error::Result;
use crate::engine::image::BLOCK;
use crate::engine::memory::{self, Aligned};
use crate::engine::resampling::row_sums::sum_across;
use crate::simd::{Input, Output};

/// Source samples that are worked on at once, so that they stay in the first-level cache.
const PIECE_SAMPLES: usize = 2048;
/// Beyond these, `LongWindows` takes over.
const MOST_TAPS: usize = 256;
const MOST_FLOAT_SAMPLES: usize = 128;
const LONGEST_STEP: f64 = 64.0;
const GREATEST_BYTE_GAIN: f32 = 500.0;

enum Method {
    /// With a step of 1, a line has one phase. These are each phase's weights.
    UniformBytes(Vec<[i16; 2]>),
    UniformFloats,
    Stepping(Stepping),
    Long(LongWindows),
}

pub(super) struct Pass {
    pub placement: Placement,
    pub taps: usize,
    format: Format,
    edges: Edges,
    /// Phase by phase. For integers they have been rounded.
    weights: Vec<f32>,
    /// Whether each phase's weights add up to 1, so that a flat window needs no sum.
    keeps_flat: bool,
    method: Method,
    /// The most results in a piece, and the pixels that are loaded for one.
    piece: usize,
    window: usize,
}

/// Part of a source line, which has every pixel that the wanted results read.
#[derive(Clone, Copy)]
pub(super) struct Segment<'a> {
    pub pixels: Input<'a>,
    pub first: usize,
}

/// One thread's memory for a piece: with its padding, as floats, and its results.
pub(super) struct Scratch([Aligned<u8>; 3]);

impl Scratch {
    pub fn for_passes<'a>(passes: impl Iterator<Item = &'a Pass>) -> Result<Self> {
        let most = |most: [usize; 3], own: [usize; 3]| [0, 1, 2].map(|part| most[part].max(own[part]));
        let [padded, floats, results] = passes.map(Pass::most_samples).fold([0; 3], most);
        Ok(Self([memory::aligned(4 * padded)?, memory::aligned(4 * floats)?, memory::aligned(4 * results)?]))
    }
}

/// Rounds to 14 bits. Rounding the running total, and not each weight, keeps a sum of 1 exact.
fn round_weights(weights: &mut [f32]) {
    let (one, mut total, mut rounded) = (f64::from(1 << WEIGHT_BITS), 0.0, 0.0);
    for weight in weights {
        total += if weight.is_nan() { 0.0 } else { (f64::from(*weight) * one).clamp(-32767.0, 32767.0) };
        // Adding and taking this leaves a whole number.
        let next = (total + (3u64 << 51) as f64) - (3u64 << 51) as f64;
        (*weight, rounded) = (((next - rounded).clamp(-32767.0, 32767.0) / one) as f32, next);
    }
}

impl Pass {
    /// On lines of `len` pixels, for at most `results` results of each.
    pub fn new(
        filter: &Phases,
        mapping: Mapping,
        (len, results): (usize, usize),
        format: Format,
        edges: Edges,
    ) -> Result<Self> {
        let (taps, placement) = (filter.shape.taps(), Placement::new(mapping, filter.shape, len));
        let mut weights = memory::copied(&filter.weights)?;
        if format.is_integer {
            weights.chunks_mut(taps).for_each(round_weights);
        }
        let total = |weights: &[f32]| weights.iter().map(|&weight| f64::from(weight)).sum::<f64>();
        let keeps_flat = weights.chunks(taps).all(|weights| (total(weights) - 1.0).abs() < 1e-6);
        let magnitude = |weights: &[f32]| weights.iter().map(|weight| weight.abs()).sum::<f32>();
        let gain = if format.is_byte { weights.chunks(taps).map(magnitude).fold(0.0, f32::max) } else { 1.0 };
        let step = placement.step();
        let is_wide =
            taps > MOST_TAPS || (!format.is_byte && step != 1.0 && taps * format.channels > MOST_FLOAT_SAMPLES);
        let (method, window) = if is_wide || step.abs() > LONGEST_STEP || gain > GREATEST_BYTE_GAIN {
            let read = (long_windows::RESULTS as f64 * step.abs()) as usize + taps + 1;
            (Method::Long(LongWindows::new(&weights, taps, format, gain)?), read.min(len))
        } else if step != 1.0 {
            let stepping =
                Stepping::new(&weights, taps, format.channels, format.is_byte, placement.fixed_step() as i64)?;
            let window = stepping.window_len();
            (Method::Stepping(stepping), window)
        } else if format.is_byte {
            let mut pairs: Vec<[i16; 2]> = memory::zeroed(weights.len() / taps * taps.div_ceil(2))?;
            for (pairs, weights) in pairs.chunks_mut(taps.div_ceil(2)).zip(weights.chunks(taps)) {
                pairs.as_flattened_mut().iter_mut().zip(weights).for_each(|(fixed, &weight)| *fixed = to_fixed(weight));
            }
            (Method::UniformBytes(pairs), taps.next_multiple_of(2))
        } else {
            (Method::UniformFloats, taps)
        };
        let piece = ((PIECE_SAMPLES / format.channels) as f64 / step.abs().max(1.0)) as usize;
        let is_long = matches!(method, Method::Long(_));
        let piece = if is_long { long_windows::RESULTS } else { piece.clamp(1, results).next_multiple_of(BLOCK) };
        Ok(Self { placement, taps, format, edges, weights, keeps_flat, method, piece, window })
    }

    /// The most samples in each part of the scratch, with room to round up.
    fn most_samples(&self) -> [usize; 3] {
        let pixels = match self.method {
            Method::Long(_) => [0, self.window, 0],
            _ => [(self.piece as f64 * self.placement.step().abs().max(1.0)) as usize + self.window; 3],
        };
        pixels.map(|pixels| (pixels + 2 * BLOCK) * self.format.channels)
    }

    /// What lies before a segment and after it.
    fn pads(&self, pixels: Input<'_>) -> [Pattern; 2] {
        if self.edges.extend {
            [pixels, pixels.at(pixels.len() - self.format.pixel_bytes)].map(|edge| self.format.pattern(edge))
        } else {
            [self.edges.background; 2]
        }
    }

    /// Fills `dest` with the results of a line from `first` on.
    pub fn resample(&self, line: usize, source: Segment<'_>, first: usize, dest: Output<'_>, scratch: &mut Scratch) {
        let size_bits = self.format.pixel_bytes.ilog2();
        let end = first + (dest.len() >> size_bits);
        let part = |start: usize, end: usize| dest.part((start - first) << size_bits, (end - start) << size_bits);
        let summed = if self.keeps_flat { self.placement.touching(first..end, line) } else { first..end };
        if summed.len() < end - first {
            let [before, after] = self.pads(source.pixels);
            let (before, after) = if self.placement.step() > 0.0 { (before, after) } else { (after, before) };
            before.fill(part(first, summed.start));
            after.fill(part(summed.end, end));
        }
        let mut start = summed.start;
        while start < summed.end {
            let end = summed.end.min(start + self.piece);
            self.resample_piece(self.placement.place(start, line), source, part(start, end), scratch);
            start = end;
        }
    }

    /// The results from the one whose first tap is at `place`.
    #[inline(never)]
    fn resample_piece(
        &self,
        place: i128,
        source: Segment<'_>,
        dest: Output<'_>,
        Scratch([padded, floats, results]): &mut Scratch,
    ) {
        let (format @ Format { channels, pixel_bytes: size, .. }, placement) = (self.format, &self.placement);
        let (count, (start, rest)) = (dest.len() >> size.ilog2(), placement.split(place));
        let (start, phase) = (start - source.first as i64, (rest >> FRACTION_BITS) as usize);
        let (padded, floats, results) = (Output::of(padded), Output::of(floats), Output::of(results));
        match &self.method {
            Method::UniformBytes(pairs) => {
                let pairs = &pairs[phase * self.window / 2..][..self.window / 2];
                if count * size >= BLOCK {
                    return sum_uniform_bytes(
                        self.fetch(source, start, count + self.window - 1, padded),
                        channels,
                        pairs,
                        dest,
                    );
                }
                sum_uniform_bytes(
                    self.fetch(source, start, BLOCK + self.window, padded),
                    channels,
                    pairs,
                    results.part(0, BLOCK),
                );
                dest.copy_from(results.as_input().part(0, count * size));
            }
            Method::UniformFloats => {
                // Weights of zero at the ends would spread NaN.
                let weights = &self.weights[phase * self.taps..][..self.taps];
                let first = weights.iter().position(|&weight| weight != 0.0).unwrap_or(0);
                let weights = &weights[first..=weights.iter().rposition(|&weight| weight != 0.0).unwrap_or(0)];
                (format.load)(self.fetch(source, start + first as i64, count + weights.len() - 1, padded), floats);
                if weights != [1.0] {
                    sum_across(
                        floats.as_input(),
                        results.part(0, 4 * (count * channels).next_multiple_of(BLOCK)),
                        weights,
                        channels,
                    );
                }
                (format.store)(if weights == [1.0] { floats } else { results }.as_input(), dest);
            }
            Method::Stepping(stepping) => {
                let pixel = placement.pixel_in_fixed_point();
                let last = (rest + (count - 1) as i64 * placement.fixed_step() as i64) >> pixel.ilog2();
                let pixels =
                    self.fetch(source, start + last.min(0), last.unsigned_abs() as usize + self.window, padded);
                let place = rest - last.min(0) * pixel;
                if format.is_byte || size == 4 * channels {
                    return stepping.sum(pixels, place, dest);
                }
                (format.load)(pixels, floats);
                stepping.sum(floats.as_input(), place, results.part(0, 4 * (count * channels).next_multiple_of(BLOCK)));
                (format.store)(results.as_input(), dest);
            }
            Method::Long(long) => {
                let mut windows = [Window::default(); long_windows::RESULTS];
                for (result, window) in windows[..count].iter_mut().enumerate() {
                    let (start, rest) = placement.split(place.wrapping_add(placement.fixed_step() * result as i128));
                    *window = Window { start: start - source.first as i64, phase: (rest >> FRACTION_BITS) as usize };
                }
                let line = self.load_line(source.pixels, &mut windows[..count], floats, padded);
                long.sum(&line, &windows[..count], results);
                (format.store)(results.as_input(), dest);
            }
        }
    }

    /// Converts the pixels that `windows` cover into `floats`, and counts the windows' starts from the first of those.
    fn load_line<'a>(
        &self,
        pixels: Input<'_>,
        windows: &mut [Window],
        floats: Output<'a>,
        spare: Output<'_>,
    ) -> Line<'a> {
        let Format { channels, pixel_bytes: size, load, .. } = self.format;
        let inside = |pixel: i64| pixel.clamp(0, (pixels.len() / size) as i64) as usize;
        let (first, last) = (windows[0].start, windows[windows.len() - 1].start);
        let covered = inside(first.min(last))..inside(first.max(last) + self.taps as i64);
        windows.iter_mut().for_each(|window| window.start -= covered.start as i64);
        load(pixels.part(covered.start * size, covered.len() * size), floats);
        floats.part(4 * channels * covered.len(), 4 * BLOCK).set(0, [0f32; BLOCK]);
        let pads = self.pads(pixels).map(|pad| {
            load(Input::of(&pad.0[..size]), spare);
            spare.as_input().get(0)
        });
        Line { floats: floats.as_input(), pixels: covered.len(), pads }
    }

    /// `count` pixels from pixel `start` of the segment. If some are outside it, they are put together in `padded`.
    #[inline]
    fn fetch<'a>(
        &self,
        Segment { pixels, .. }: Segment<'a>,
        start: i64,
        count: usize,
        padded: Output<'a>,
    ) -> Input<'a> {
        let size_bits = self.format.pixel_bytes.ilog2();
        let bytes_before = |pixel: usize| ((pixel as i64 - start).clamp(0, count as i64) as usize) << size_bits;
        let (inside, len) = (bytes_before(0)..bytes_before(pixels.len() >> size_bits), count << size_bits);
        let own = pixels.part(if inside.is_empty() { 0 } else { (start.max(0) as usize) << size_bits }, inside.len());
        if inside.len() == len {
            return own;
        }
        let [before, after] = self.pads(pixels);
        before.fill(padded.part(0, inside.start));
        padded.part(inside.start, inside.len()).copy_from(own);
        after.fill(padded.part(inside.end, len - inside.end));
        padded.as_input().part(0, len)
    }
}
