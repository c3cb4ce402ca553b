//! Moves channels between planes and interleaved pixels, changing their type on the way.

use crate::engine::error::Result;
use crate::engine::image::{Kernel, Pointwise, Span};
use crate::engine::kernels::pick::{Pick, Picks};
use crate::engine::samples::depth::Depth;
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

/// A change of type for each source channel, and a pick for each destination channel.
#[derive(Clone, Copy)]
pub struct Rearrangement<D, P> {
    pub depths: [D; 4],
    pub picks: P,
}

pub fn rearrange<D: Depth, P: Picks>(depth: D, picks: P) -> Rearrangement<D, P> {
    Rearrangement { depths: [depth; 4], picks }
}

impl<D: Depth, P: Picks> Rearrangement<D, P> {
    /// From pixels of `N` channels to `PLANES` planes.
    pub fn split<const N: usize, const PLANES: usize>(self, pixels: &Pointwise<'_>) -> Result {
        pixels.apply(&Mover::<D, P, 1, N, PLANES, 1>(self))
    }

    /// From `PLANES` planes to pixels of `M` channels.
    pub fn merge<const PLANES: usize, const M: usize>(self, pixels: &Pointwise<'_>) -> Result {
        pixels.apply(&Mover::<D, P, PLANES, 1, 1, M>(self))
    }

    /// From pixels of `N` channels to pixels of `M`.
    pub fn repack<const N: usize, const M: usize>(self, pixels: &Pointwise<'_>) -> Result {
        pixels.apply(&Mover::<D, P, 1, N, 1, M>(self))
    }
}

/// From `SOURCES` planes of `N` channels to `DESTS` planes of `M`. On each side, one number is 1.
struct Mover<D, P, const SOURCES: usize, const N: usize, const DESTS: usize, const M: usize>(Rearrangement<D, P>);

impl<D: Depth, P: Picks, const SOURCES: usize, const N: usize, const DESTS: usize, const M: usize> Kernel
    for Mover<D, P, SOURCES, N, DESTS, M>
{
    const SAME_AT_AVX2: bool = true;
    const COUNTS_EVERY_INSTRUCTION: bool = D::FROM == 1 && D::TO == 1;
    const SHUFFLES_BYTES: bool = N == 3 || M == 3 || (N == 4 && D::FROM < 4);
    const SHARE: usize = D::SHARE;

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let Rearrangement { depths, picks } = self.0;
        let (picks, zero) = (picks.get(), S::u8s::splat(simd, 0));
        // The vectors that one channel of a block fills, before and after.
        let (before, after) = (D::FROM / D::SHARE, D::TO / D::SHARE);
        span.blocks(S::BYTES / D::SHARE, [N * D::FROM; SOURCES], [M * D::TO; DESTS]).unrolled(
            simd,
            #[inline(always)]
            |sources, dests| {
                let mut loaded = [[zero; 4]; 4];
                for part in 0..if N > 1 { before } else { 0 } {
                    loaded[part] = load_sized::<S, D, N>(simd, sources[0].at(part * N * S::BYTES));
                }
                let converted = four!(channel => {
                    let (parts, mut converted) = (four!(part => loaded[part][channel]), [zero; 4]);
                    if channel < SOURCES * N {
                        let from = if N > 1 { Input::of_vectors::<S>(&parts) } else { sources[channel % SOURCES] };
                        depths[channel].convert(simd, from, Output::of_vectors::<S>(&mut converted));
                    }
                    converted
                });
                for part in 0..after {
                    // Picks that are not constants index an array in memory, so it has no more than they need.
                    let sources = four!(channel => converted[channel][part]);
                    let channels = four!(i => match picks[i] {
                        Pick::Channel(source) => sources[usize::from(source & 3)],
                        Pick::Constant(bytes) => S::u32s::splat(simd, bytes).to_bytes(),
                    });
                    if const { M > 1 } {
                        store_sized::<S, D, M>(channels, dests[0].vectors::<S>(part, M));
                    } else {
                        for plane in 0..DESTS {
                            dests[plane].set_vector::<S, _>(part, channels[plane]);
                        }
                    }
                }
            },
        );
    }
}

#[inline(always)]
fn load_sized<S: Isa, D: Depth, const N: usize>(simd: S, pixels: Input<'_>) -> [S::u8s; 4] {
    if const { D::FROM == 1 } {
        load_channels::<S, 1, N>(simd, pixels)
    } else if const { D::FROM == 2 } {
        load_channels::<S, 2, N>(simd, pixels)
    } else {
        load_channels::<S, 4, N>(simd, pixels)
    }
}

#[inline(always)]
fn store_sized<S: Isa, D: Depth, const M: usize>(channels: [S::u8s; 4], pixels: Output<'_>) {
    if const { D::TO == 1 } {
        store_channels::<S, 1, M>(channels, pixels);
    } else if const { D::TO == 2 } {
        store_channels::<S, 2, M>(channels, pixels);
    } else {
        store_channels::<S, 4, M>(channels, pixels);
    }
}
