//! Each pixel as a row vector, times a matrix with a row for each source channel.
//!
//! Integer sums are 32-bit and wrap. Channels go in pairs, as x86 multiplies and adds two at once.

use crate::engine::error::{Fault, Result};
use crate::engine::image::{Kernel, Pointwise, Span};
use crate::engine::memory::{self, Few};
use crate::simd::Addend;
use crate::simd::prelude::*;
use smallvec::SmallVec;
use std::array::from_fn;

pub fn plane_count(name: &'static str, planes: u32, sample_bytes: usize) -> Result<usize> {
    Fault::KernelSize.unless(planes > 0, name, planes, "must not be 0")?;
    // Only the first limit is Apple's. The second bounds the checks for overlap, which go pair by pair.
    Fault::Parameter.unless(sample_bytes != 2 || planes < 256, name, planes, "must be below 256")?;
    Fault::Parameter.unless(planes <= 4096, name, planes, "must be at most 4096")?;
    Ok(planes as usize)
}

pub struct IntegerMatrix {
    /// For each destination channel, the weights of each pair of source channels.
    columns: Few<[i16; 2], 8>,
    /// For each destination channel, with the pre-bias multiplied through.
    biases: Few<i32, 4>,
    divisor: i32,
}

/// One destination's bias, with the pre-bias multiplied through. Without `post_bias`, results round to nearest.
#[inline(always)]
fn bias(weight: impl Fn(usize) -> i16, divisor: i32, pre_bias: &[i16], post_bias: Option<i32>) -> i32 {
    let products = pre_bias.iter().enumerate().map(|(source, &bias)| i32::from(bias) * i32::from(weight(source)));
    products.fold(post_bias.unwrap_or(divisor / 2), i32::wrapping_add)
}

/// From four interleaved bytes to `N`, which is 1 or 4. Without `post_bias`, results round to nearest.
pub fn multiply_bytes<const N: usize>(
    pixels: &Pointwise<'_>,
    rows: [[i16; N]; 4],
    divisor: i32,
    pre_bias: [i16; 4],
    post_bias: Option<[i32; N]>,
) -> Result {
    pixels.apply(&IntegerPixels::<N> {
        // A pair is the even or the odd bytes of a pixel.
        columns: from_fn(|dest| [[rows[0][dest], rows[2][dest]], [rows[1][dest], rows[3][dest]]]),
        biases: from_fn(|dest| {
            bias(|source| rows[source][dest], divisor, &pre_bias, post_bias.map(|biases| biases[dest]))
        }),
        divisor: Divisor::new(divisor, 255),
    })
}

impl IntegerMatrix {
    /// Without `post_bias`, results round to nearest.
    pub fn new(matrix: &[i16], divisor: i32, pre_bias: &[i16], post_bias: Option<&[i32]>) -> Result<Self> {
        let (sources, dests) = (pre_bias.len(), matrix.len() / pre_bias.len());
        let weight = |source: usize, dest: usize| matrix.get(source * dests + dest).copied().unwrap_or(0);
        // Pair k is channels k and k + half.
        let half = sources.div_ceil(2);
        let pair = |dest: usize, k: usize| [weight(k, dest), weight(k + half, dest)];
        let columns = memory::few(dests * half, |index| Ok(pair(index / half, index % half)))?;
        let bias =
            |dest: usize| bias(|source| weight(source, dest), divisor, pre_bias, post_bias.map(|biases| biases[dest]));
        Ok(Self { columns, biases: memory::few(dests, |dest| Ok(bias(dest)))?, divisor })
    }

    /// On planes of unsigned 8-bit or signed 16-bit samples.
    pub fn apply_to_planes<const SIZE: usize>(&self, pixels: &Pointwise<'_>) -> Result {
        pixels.apply(&IntegerPlanes::<SIZE>(self, Divisor::new(self.divisor, if SIZE == 1 { 255 } else { 32767 })))
    }
}

#[derive(Clone, Copy)]
struct IntegerPixels<const N: usize> {
    columns: [[[i16; 2]; 2]; N],
    biases: [i32; N],
    divisor: Divisor,
}

impl<const N: usize> IntegerPixels<N> {
    #[inline(always)]
    fn sum<S: Isa>(&self, pixels: S::u8s, dest: usize) -> S::i32s {
        let ([even, odd], bias) = (even_and_odd_bytes::<S>(pixels), S::i32s::splat(pixels.token(), self.biases[dest]));
        let sum = add_pair::<S>(bias, pair_up::<S>(even.bitcast()), self.columns[dest][0]);
        add_pair::<S>(sum, pair_up::<S>(odd.bitcast()), self.columns[dest][1])
    }

    #[inline(always)]
    fn run_dividing<S: Isa>(self, simd: S, span: Span<'_>, divisor: Divisor) {
        if const { S::LOADS_CHANNELS_APART } {
            return self.run_by_channel(simd, span, divisor);
        }
        span.blocks(S::BYTES / N, [4], [N]).unrolled(
            simd,
            #[inline(always)]
            |[source], [dest]| {
                let results = if N == 1 {
                    pack_i32_to_u8::<S>(divisor.divide::<S>(four!(i => self.sum::<S>(source.vector(simd, i), 0))))
                } else {
                    let sums = four!(channel => self.sum::<S>(source.vector(simd, 0), channel));
                    transpose_block_bytes::<S>(pack_quad::<S>(divisor.divide::<S>(sums)))
                };
                dest.set_vector::<S, _>(0, results);
            },
        );
    }

    /// The first column's weights, if they are bytes and the products of two neighbours fit 16 signed bits, as for luma in 256ths.
    #[inline(always)]
    fn byte_weights(&self) -> Option<[u8; 4]> {
        let [[a, c], [b, d]] = self.columns[0];
        let are_bytes = [a, b, c, d].iter().all(|weight| (0..=255).contains(weight));
        (are_bytes && a + b <= 256 && c + d <= 256).then_some([a as u8, b as u8, c as u8, d as u8])
    }

    /// For AVX2, which multiplies unsigned bytes by signed ones. The samples are centred to be the signed ones.
    #[inline(always)]
    fn run_on_bytes<S: Isa>(self, simd: S, span: Span<'_>, weights: [u8; 4], shift: u32) {
        let bias = self.biases[0].wrapping_add(128 * weights.iter().map(|&weight| i32::from(weight)).sum::<i32>());
        let (weights, ones) = (S::u32s::splat(simd, u32::from_le_bytes(weights)).to_bytes(), S::i16s::splat(simd, 1));
        span.blocks(S::BYTES, [4], [1]).each(
            #[inline(always)]
            |[source], [dest]| {
                let sums = four!(i => {
                    let centred = source.vector::<S, S::u8s>(simd, i) ^ 128;
                    times_bytes::<S>(weights, centred.bitcast()).pairwise_dot_product(ones) + bias
                });
                dest.set_vector::<S, _>(0, pack_i32_to_u8::<S>(Divisor::Shift(shift).divide::<S>(sums)));
            },
        );
    }

    #[inline(always)]
    fn run_by_channel<S: Isa>(self, simd: S, span: Span<'_>, divisor: Divisor) {
        let biases = self.biases.map(|bias| Addend::new(f32::from_bits(bias.cast_unsigned())));
        span.blocks(S::BYTES, [4], [N]).each(
            #[inline(always)]
            |[source], [dest]| {
                let [a, b, c, d] = load_channels::<S, 1, 4>(simd, source);
                let (even, odd) = (PairedRows::<S>::of_bytes(a, c), PairedRows::<S>::of_bytes(b, d));
                let results = four!(channel => if channel >= N { a } else {
                    let (biases, weights) = (biases[channel % N].copies(simd), self.columns[channel % N]);
                    let sums = PairedRows::add_both_to([even, odd], four!(i => biases[i].bitcast()), weights);
                    let [low, high] = divisor.divide_to_words::<S>(sums);
                    pack_bytes::<S>(low, high)
                });
                store_channels::<S, 1, N>(results, dest);
            },
        );
    }
}

impl<const N: usize> Kernel for IntegerPixels<N> {
    const SAME_AT_AVX2: bool = true;
    const SHUFFLES_BYTES: bool = true;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        if const { N == 1 && matches!(S::KIND, Kind::Avx2) }
            && let (Some(weights), Divisor::Shift(bits)) = (self.byte_weights(), self.divisor)
        {
            return self.run_on_bytes(simd, span, weights, bits);
        }
        // The usual divisor gets a loop with no choices in it.
        match self.divisor {
            Divisor::Shift(bits) => self.run_dividing(simd, span, Divisor::Shift(bits)),
            divisor => self.run_dividing(simd, span, divisor),
        }
    }
}

/// A value for each plane. Most calls have few, and need no heap.
type PerPlane<T> = SmallVec<[T; 4]>;

struct IntegerPlanes<'a, const SIZE: usize>(&'a IntegerMatrix, Divisor);

impl<const SIZE: usize> Kernel for IntegerPlanes<'_, SIZE> {
    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let zeros = [S::i16s::splat(simd, 0); 2];
        match span.plane_counts()[0].div_ceil(2) {
            // With a constant length, the usual three or four planes stay in registers.
            2 => self.run_with(simd, span, &mut [PairedRows::of_words(zeros, zeros); 2]),
            half => self.run_with(simd, span, &mut PerPlane::from_elem(PairedRows::of_words(zeros, zeros), half)),
        }
    }
}

impl<const SIZE: usize> IntegerPlanes<'_, SIZE> {
    #[inline(always)]
    fn run_with<S: Isa>(&self, simd: S, span: Span<'_>, pairs: &mut [PairedRows<S>]) {
        let (half, divisor, biases) = (pairs.len(), self.1, &self.0.biases[..]);
        let columns = self.0.columns.chunks_exact(half);
        let (mut sources, mut dests) = span.lists();
        let (sources, dests) = (&mut sources[..], &mut dests[..]);
        for run in span.runs(S::BYTES) {
            run.list(sources, dests);
            for block in 0..run.pixels / S::BYTES {
                for (k, pair) in pairs.iter_mut().enumerate() {
                    let (a, b) = (sources[k], sources[(k + half).min(sources.len() - 1)]);
                    let (a, b) = (a.block(block, SIZE * S::BYTES), b.block(block, SIZE * S::BYTES));
                    *pair = if const { SIZE == 1 } {
                        PairedRows::of_bytes(a.vector(simd, 0), b.vector(simd, 0))
                    } else {
                        PairedRows::of_words(
                            [a.vector(simd, 0), a.vector(simd, 1)],
                            [b.vector(simd, 0), b.vector(simd, 1)],
                        )
                    };
                }
                for ((dest, &bias), column) in dests.iter().zip(biases).zip(columns.clone()) {
                    let mut sums = [S::i32s::splat(simd, bias); 4];
                    for (pair, &weights) in pairs.iter().zip(column) {
                        sums = pair.add_to(sums, weights);
                    }
                    let [low, high] = divisor.divide_to_words::<S>(sums);
                    if const { SIZE == 1 } {
                        dest.set_vector::<S, _>(block, pack_bytes::<S>(low, high));
                    } else {
                        dest.vectors::<S>(block, 2).set_vectors::<S, _, 2>([low, high]);
                    }
                }
            }
        }
    }
}

#[derive(Clone, Copy)]
pub struct FloatMatrix<'a> {
    pub matrix: &'a [f32],
    pub pre_bias: &'a [f32],
    pub post_bias: &'a [f32],
}

impl FloatMatrix<'_> {
    pub fn apply_to_planes(&self, pixels: &Pointwise<'_>) -> Result {
        pixels.apply(self)
    }

    /// From four interleaved floats to `N`, which is 1 or 4.
    pub fn apply_to_pixels<const N: usize>(&self, pixels: &Pointwise<'_>) -> Result {
        pixels.apply(&FloatPixels::<N> {
            rows: from_fn(|source| from_fn(|dest| self.matrix[source * N + dest])),
            pre_bias: from_fn(|source| self.pre_bias[source]),
            post_bias: from_fn(|dest| self.post_bias[dest]),
        })
    }
}

impl Kernel for FloatMatrix<'_> {
    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (mut sources, mut dests) = span.lists();
        let mut values: PerPlane<Quad<S>> = SmallVec::from_elem([S::f32s::splat(simd, 0.0); 4], sources.len());
        let (sources, dests, values) = (&mut sources[..], &mut dests[..], &mut values[..]);
        for run in span.runs(S::BYTES) {
            run.list(sources, dests);
            for block in 0..run.pixels / S::BYTES {
                for ((value, source), &bias) in values.iter_mut().zip(&*sources).zip(self.pre_bias) {
                    let source = source.part(4 * block * S::BYTES, 4 * S::BYTES);
                    *value = four!(i => source.vector::<S, S::f32s>(simd, i) + bias);
                }
                for (column, (dest, &bias)) in dests.iter().zip(self.post_bias).enumerate() {
                    let mut sums = [S::f32s::splat(simd, bias); 4];
                    for (row, value) in values.iter().enumerate() {
                        sums = four!(i => value[i].mul_add(self.matrix[row * dests.len() + column], sums[i]));
                    }
                    dest.vectors::<S>(block, 4).set_vectors::<S, _, 4>(sums);
                }
            }
        }
    }
}

#[derive(Clone, Copy)]
struct FloatPixels<const N: usize> {
    rows: [[f32; N]; 4],
    pre_bias: [f32; 4],
    post_bias: [f32; N],
}

impl<const N: usize> Kernel for FloatPixels<N> {
    const SHARE: usize = 4;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let Self { rows, pre_bias, post_bias } = *self;
        span.blocks(S::f32s::LEN, [16], [4 * N]).each(
            #[inline(always)]
            |[source], [dest]| {
                let channels = load_channels::<S, 4, 4>(simd, source);
                let x = four!(i => channels[i].bitcast::<S::f32s>() + pre_bias[i]);
                let sums = four!(column => {
                    let mut sum = S::f32s::splat(simd, post_bias[column % N]);
                    for row in 0..4 {
                        sum = x[row].mul_add(rows[row][column % N], sum);
                    }
                    sum.to_bytes()
                });
                store_channels::<S, 4, N>(sums, dest);
            },
        );
    }
}
