//! Moves channels between planes and interleaved pixels, changing their type on the way.

use crate::engine::depth::Depth;
use crate::engine::error::Result;
use crate::engine::image::{Kernel, Pointwise, Span};
use crate::engine::pick::Pick;
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

/// A change of type for each source channel, and a pick for each destination channel.
#[derive(Clone, Copy)]
pub struct Rearrangement<D> {
    pub depths: [D; 4],
    pub picks: [Pick; 4],
}

pub fn rearrange<D: Depth>(depth: D, picks: [Pick; 4]) -> Rearrangement<D> {
    Rearrangement { depths: [depth; 4], picks }
}

impl<D: Depth> Rearrangement<D> {
    /// From pixels of `N` channels to `PLANES` planes.
    pub fn split<const N: usize, const PLANES: usize>(self, pixels: &Pointwise<'_>) -> Result {
        pixels.apply(&Mover::<D, 1, N, PLANES, 1>(self))
    }

    /// From `PLANES` planes to pixels of `M` channels.
    pub fn merge<const PLANES: usize, const M: usize>(self, pixels: &Pointwise<'_>) -> Result {
        pixels.apply(&Mover::<D, PLANES, 1, 1, M>(self))
    }

    /// From pixels of `N` channels to pixels of `M`.
    pub fn repack<const N: usize, const M: usize>(self, pixels: &Pointwise<'_>) -> Result {
        pixels.apply(&Mover::<D, 1, N, 1, M>(self))
    }
}

/// From `SOURCES` planes of `N` channels to `DESTS` planes of `M`. On each side, one number is 1.
struct Mover<D, const SOURCES: usize, const N: usize, const DESTS: usize, const M: usize>(Rearrangement<D>);

impl<D: Depth, const SOURCES: usize, const N: usize, const DESTS: usize, const M: usize> Kernel
    for Mover<D, SOURCES, N, DESTS, M>
{
    const SHUFFLES_BYTES: bool = N == 3 || M == 3 || (N == 4 && D::FROM < 4);

    fn waits_on_memory(&self) -> bool {
        true
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let Rearrangement { depths, picks } = self.0;
        // The vectors that one channel of a block fills, before and after.
        let (before, after) = (D::FROM / D::SHARE, D::TO / D::SHARE);
        // Source channels, then constants. Picking from this array makes any order cost the same.
        let mut slots = [[S::u8s::splat(simd, 0); 4]; 8];
        let mut slot_of = [0; 4];
        for (channel, pick) in picks.into_iter().enumerate() {
            slot_of[channel] = match pick {
                Pick::Channel(source) => usize::from(source & 3),
                Pick::Constant(bytes) => {
                    slots[4 + channel] = [S::u32s::splat(simd, bytes).to_bytes(); 4];
                    4 + channel
                }
            };
        }
        for (sources, dests) in span.blocks(S::BYTES / D::SHARE, [N * D::FROM; SOURCES], [M * D::TO; DESTS]) {
            let mut loaded = [[S::u8s::splat(simd, 0); 4]; 4];
            for group in 0..if N > 1 { before } else { 0 } {
                let channels = load_sized::<S, D, N>(simd, sources[0].at(group * N * S::BYTES));
                for (loaded, channel) in loaded.iter_mut().zip(channels) {
                    loaded[group] = channel;
                }
            }
            for channel in 0..SOURCES * N {
                let from = if N > 1 { Input::of_vectors::<S>(&loaded[channel]) } else { sources[channel] };
                depths[channel].convert(simd, from, Output::of_vectors::<S>(&mut slots[channel]));
            }
            for (plane, dest) in dests.into_iter().enumerate() {
                for group in 0..after {
                    let channels = four!(i => slots[slot_of[(plane + i) & 3] & 7][group]);
                    store_sized::<S, D, M>(channels, dest.vectors::<S>(group, M));
                }
            }
        }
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
