//! Reorders, drops and adds the channels of interleaved pixels by shuffling their bytes.

use super::pick::Pick;
use crate::engine::error::Result;
use crate::engine::image::{Blocks, Kernel, Pointwise, Span};
use crate::simd::Input;
use crate::simd::prelude::*;
use std::array::from_fn;

/// From pixels of `N` channels to pixels of `M`, which is 3 or 4. `SIZE` is the bytes in a sample.
pub fn repack<const SIZE: usize, const N: usize, const M: usize>(pixels: &Pointwise<'_>, picks: [Pick; 4]) -> Result {
    let offset =
        |channel: usize| if let Pick::Channel(source) = picks[channel % 4] { source * SIZE as u8 } else { NO_BYTE };
    let constant = |byte: usize| match picks[byte / SIZE % 4] {
        Pick::Constant(_) if M < 4 => unreachable!("no function adds a constant to three channels"),
        Pick::Constant(bytes) => bytes.to_ne_bytes()[byte % SIZE],
        Pick::Channel(_) => 0,
    };
    pixels.apply(&Repack::<SIZE, N, M> { offsets: from_fn(offset), constants: from_fn(constant) })
}

/// `N` windows of the source make `M` of results. This is where the bytes for one of those begin. They
/// fit in one window if results have four channels or the source has one, and in two otherwise.
#[inline(always)]
const fn first_source<const N: usize, const M: usize>(result: usize, window: usize) -> usize {
    match (N, M) {
        (1..4, 4) if N * result > 4 * (N - 1) => (N - 1) * window,
        (1..4, 4) => N * result * window / 4,
        (1, 3) => 0,
        (3, 3) => result * window / 2,
        _ => result * window,
    }
}

struct Repack<const SIZE: usize, const N: usize, const M: usize> {
    /// Where each channel's sample is in a source pixel.
    offsets: [u8; 16],
    constants: [u8; 16],
}

impl<const SIZE: usize, const N: usize, const M: usize> Repack<SIZE, N, M> {
    /// For each byte of results: its channel, and its index in its windows were that the source's first channel.
    const fn layout(window: usize) -> [[u8; 256]; 2] {
        let (mut channels, mut indices, mut byte) = ([0; 256], [0; 256], 0);
        while byte < 256 {
            let place = byte % (M * window);
            channels[byte] = (place / SIZE % M) as u8;
            let source = place / (M * SIZE) * N * SIZE + place % SIZE;
            indices[byte] = (source - first_source::<N, M>(place / window, window)) as u8;
            byte += 1;
        }
        [channels, indices]
    }

    /// The first window of source bytes for each window in one vector of results.
    #[inline(always)]
    fn sources<S: Isa>(simd: S, source: Input<'_>, vector: usize) -> S::u8s {
        let window = window_bytes(S::KIND);
        load_windows(
            simd,
            #[inline(always)]
            |w| {
                let result = vector * S::BYTES / window + w;
                source.at(result / M * N * window + first_source::<N, M>(result % M, window))
            },
        )
    }

    /// Keeps three channels from `FIRST` on, where loads and stores take channels apart and nothing need be shuffled.
    #[inline(always)]
    fn drop_outer_channel<S: Isa, const FIRST: usize>(simd: S, blocks: Blocks<'_, 1, 1>) {
        blocks.unrolled(
            simd,
            #[inline(always)]
            |[source], [dest]| {
                let channels = load_channels::<S, SIZE, 4>(simd, source);
                store_channels::<S, SIZE, 3>(four!(i => channels[FIRST + i % 3]), dest);
            },
        );
    }

    /// Between three channels and four, where a window is a vector and one instruction picks from two of those.
    #[inline(always)]
    fn from_whole_vectors<S: Isa>(simd: S, blocks: Blocks<'_, 1, 1>, indices: [S::u8s; 4], constants: S::u8s) {
        let starts = four!(i => first_source::<N, M>(i % M, S::BYTES));
        let indices = four!(i => indices[i].saturating_add((starts[i] % S::BYTES) as u8));
        blocks.unrolled(
            simd,
            #[inline(always)]
            |[source], [dest]| {
                let vectors = four!(i => source.vector(simd, i % N));
                let results = four!(i => match starts[i] / S::BYTES {
                    first if M == 3 => pick_in_windows::<S>(vectors[first], vectors[first + 1], indices[i]),
                    first if starts[i].is_multiple_of(S::BYTES) => pick_in_window::<S>(vectors[first], indices[i]) | constants,
                    first => pick_in_windows::<S>(vectors[first], vectors[first + 1], indices[i]) | constants,
                });
                store_adjacent::<S, M>(results, dest);
            },
        );
    }
}

impl<const SIZE: usize, const N: usize, const M: usize> Kernel for Repack<SIZE, N, M> {
    const SAME_AT_AVX2: bool = true;
    const SHUFFLES_BYTES: bool = true;
    const COUNTS_EVERY_INSTRUCTION: bool = SIZE == 1;
    const SHARE: usize = SIZE;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (window, constants) = (window_bytes(S::KIND), repeat_block(simd, self.constants));
        let [channels, indices] = const { &Self::layout(window_bytes(S::KIND)) };
        let indices = four!(i => {
            let offsets = shuffle_blocks::<S>(repeat_block(simd, self.offsets), Input::of(channels).vector::<S, S::u8s>(simd, i));
            offsets.saturating_add(Input::of(indices).vector::<S, S::u8s>(simd, i))
        });
        let blocks = span.blocks(S::BYTES / SIZE, [N * SIZE], [M * SIZE]);
        if const { S::LOADS_CHANNELS_APART && SIZE == 1 && N == 4 && M == 3 } {
            match self.offsets {
                [0, 1, 2, ..] => return Self::drop_outer_channel::<S, 0>(simd, blocks),
                [1, 2, 3, ..] => return Self::drop_outer_channel::<S, 1>(simd, blocks),
                _ => {}
            }
        }
        if const { matches!(S::KIND, Kind::Neon) && N + M == 7 } {
            return Self::from_whole_vectors(simd, blocks, indices, constants);
        }
        blocks.unrolled(
            simd,
            #[inline(always)]
            |[source], [dest]| {
                let results = four!(i => {
                    let vector = i % M;
                    let first = if const { N == 4 && M == 4 } { source.vector(simd, i) } else { Self::sources(simd, source, vector) };
                    if const { M == 4 } {
                        pick_in_window::<S>(first, indices[i]) | constants
                    } else if const { N == 1 } {
                        pick_in_window::<S>(first, indices[i])
                    } else {
                        pick_in_windows::<S>(first, Self::sources(simd, source.at(window), vector), indices[i])
                    }
                });
                dest.set_vectors::<S, _, M>(*results.first_chunk().expect("at most four"));
            },
        );
    }
}
