//! The greatest or least sample in a 3x3 square.

use super::order::Order;
use crate::engine::error::Result;
use crate::engine::neighbourhood::Region;
use crate::engine::neighbourhood::stencil::{self, Stencil};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::marker::PhantomData;

#[derive(Clone, Copy)]
struct Square<O>(PhantomData<O>);

pub fn extreme_of_nine<O: Order>(region: &Region<'_>) -> Result {
    let square = &Square::<O>(PhantomData);
    if const { O::BYTES == 1 } {
        if region.channels == 1 { stencil::run::<_, 1>(region, square) } else { stencil::run::<_, 4>(region, square) }
    } else if region.channels == 1 {
        stencil::run::<_, 4>(region, square)
    } else {
        stencil::run::<_, 16>(region, square)
    }
}

impl<O: Order> Stencil for Square<O> {
    const SAMPLE: usize = O::BYTES;
    const LANE: usize = O::BYTES;

    #[inline(always)]
    fn load<S: Isa>(simd: S, samples: Input<'_>) -> S::u8s {
        let samples = samples.vector(simd, 0);
        if O::SKIPS_STRANGERS { samples } else { O::admit::<S>(samples) }
    }

    #[inline(always)]
    fn down<S: Isa>(&self, [above, middle, below]: [S::u8s; 3]) -> S::u8s {
        let loser = S::u32s::splat(middle.token(), O::LOSER).to_bytes();
        let middle = if O::SKIPS_STRANGERS { O::pick::<S>(middle, loser) } else { middle };
        O::pick::<S>(above, O::pick::<S>(below, middle))
    }

    #[inline(always)]
    fn across<S: Isa>(&self, [left, middle, right]: [S::u8s; 3]) -> S::u8s {
        O::pick::<S>(O::pick::<S>(left, middle), right)
    }

    #[inline(always)]
    fn store<S: Isa>(&self, winners: [S::u8s; 4], dest: Output<'_>) {
        dest.set_vectors::<S, _, 4>(
            four!(i => if O::SKIPS_STRANGERS { O::admit::<S>(winners[i]) } else { winners[i] }),
        );
    }
}
