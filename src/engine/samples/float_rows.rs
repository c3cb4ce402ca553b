//! Rows of any sample type as unscaled floats, and back.

use super::pixel::Sample;
use crate::engine::image::{widen_blocks, write_blocks};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

pub type Convert = fn(Input<'_>, Output<'_>);

/// `floats` must have room for whole blocks.
pub fn load<A: Sample>(samples: Input<'_>, floats: Output<'_>) {
    if const { A::BYTES == 4 } {
        return floats.copy_from(samples);
    }
    dispatch!(simd => load_on::<_, A>(simd, samples, floats));
}

#[inline(always)]
fn load_on<S: Isa, A: Sample>(simd: S, samples: Input<'_>, floats: Output<'_>) {
    widen_blocks(
        samples,
        floats,
        [S::BYTES * A::BYTES, 4 * S::BYTES],
        #[inline(always)]
        |from, to| f32::store::<S>(A::load(simd, from), to),
    );
}

/// The floats must be whole blocks.
pub fn store<B: Sample>(floats: Input<'_>, samples: Output<'_>) {
    dispatch!(simd => store_on::<_, B, false>(simd, floats, samples));
}

/// As `store`, for integers whose ties go up.
pub fn store_halves_up<B: Sample>(floats: Input<'_>, samples: Output<'_>) {
    dispatch!(simd => store_on::<_, B, true>(simd, floats, samples));
}

#[inline(always)]
fn store_on<S: Isa, B: Sample, const HALVES_UP: bool>(simd: S, floats: Input<'_>, samples: Output<'_>) {
    write_blocks(
        samples,
        S::BYTES * B::BYTES,
        #[inline(always)]
        |block, to| {
            let values = f32::load(simd, floats.block(block, 4 * S::BYTES));
            if const { HALVES_UP } {
                B::store_floors::<S>(four!(i => values[i] + 0.5), to);
            } else {
                B::store::<S>(values, to);
            }
        },
    );
}
