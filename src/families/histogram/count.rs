//! Counting samples. Each band has its own counts, which are added up. A result has each channel's bins in turn.

use super::bins::Bins;
use super::byte_counter::ByteCounter;
use crate::engine::error::Result;
use crate::engine::image::{BLOCK, BlockReader, Detached, Plane};
use crate::engine::memory;
use crate::engine::tiling::{Tiling, for_each_band};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::sync::{Mutex, PoisonError};

/// Bytes in the shortest band, which must be worth adding its counts up.
const BAND_BYTES: usize = 128 << 10;

/// Gives each band's rows to `add`, and then its `state` to `merge` with the total.
pub(super) fn reduce<State, Total: Send>(
    source: Plane<'_>,
    band_bytes: usize,
    tiling: Tiling,
    total: Total,
    state: impl Fn() -> Result<State> + Sync,
    add: impl Fn(&mut State, &[u8]) + Sync,
    merge: impl Fn(&mut State, &mut Total) + Sync,
) -> Result<Total> {
    if source.is_empty() {
        return Ok(total);
    }
    // Nothing is written while counting.
    let (rows, total) = (Detached::new(source, &[])?, Mutex::new(total));
    for_each_band(
        source.height(),
        band_bytes.max(BAND_BYTES).div_ceil(source.row_bytes()),
        tiling,
        state,
        |state, band| {
            band.for_each(|y| add(state, rows.row(y)));
            merge(state, &mut total.lock().unwrap_or_else(PoisonError::into_inner));
        },
    )?;
    Ok(total.into_inner().unwrap_or_else(PoisonError::into_inner))
}

pub fn count_bytes(source: Plane<'_>, tiling: Tiling) -> Result<Vec<usize>> {
    let channels = source.pixel_bytes();
    let counter = || ByteCounter::new(channels, source.row_bytes().saturating_mul(source.height()));
    reduce(source, 0, tiling, memory::zeroed(256 * channels)?, counter, ByteCounter::add, |counter, total| {
        counter.drain_into(total)
    })
}

pub fn count_floats(source: Plane<'_>, bins: Bins, tiling: Tiling) -> Result<Vec<usize>> {
    let channels = source.pixel_bytes() / 4;
    let zeroed = || memory::zeroed::<usize>(bins.count * channels);
    let add = |counts: &mut Vec<usize>, row: &[u8]| dispatch!(simd => add_floats(simd, Input::of(row), bins, channels, counts));
    reduce(source, 64 * bins.count * channels, tiling, zeroed()?, zeroed, add, |counts, total| {
        total.iter_mut().zip(counts).for_each(|(total, count)| *total += std::mem::take(count));
    })
}

#[inline(always)]
fn add_floats<S: Isa>(simd: S, row: Input<'_>, bins: Bins, channels: usize, counts: &mut [usize]) {
    let (blocks, mut indices) = (BlockReader::new(row, 4 * BLOCK), [0u32; BLOCK]);
    for block in 0..blocks.count() {
        for vector in 0..4 * BLOCK / S::BYTES {
            Output::of(&mut indices)
                .set_vector::<S, _>(vector, bins.index::<S>(blocks.block(block).vector(simd, vector), channels));
        }
        let (groups, rest) = indices[..BLOCK.min(row.len() / 4 - block * BLOCK)].as_chunks::<8>();
        for group in groups {
            group.iter().for_each(|&index| counts[index as usize] += 1);
        }
        rest.iter().for_each(|&index| counts[index as usize] += 1);
    }
}
