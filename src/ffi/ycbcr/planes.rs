//! Subsampled planes, whose callers are loose about their sizes.

use crate::engine::error::Result;
use crate::engine::image::{Dest, Grouping, Plane, Pointwise};
use crate::families::ycbcr::Conversion;
use crate::families::ycbcr::blocks::{Grid, Holds};
use crate::ffi::call::{BufferArg, Call, required};
use crate::ffi::types::vImage_Buffer;
use smallvec::SmallVec;

/// The plane, as wide as it needs to be if its rows have the room.
#[inline(always)]
unsafe fn fitted<'a>(BufferArg(name, buffer, pixel_bytes): BufferArg, holds: Holds, grid: Grid) -> Result<Plane<'a>> {
    let described = required(name, buffer)?.read_unaligned();
    let room = || (described.rowBytes as isize).unsigned_abs() / pixel_bytes;
    let (rounded_down, rounded_up) = (grid.size.0 / 2, grid.size.0.div_ceil(2));
    let width = match holds {
        // Some pass the luma's width, or a width in bytes.
        Holds::Chroma if described.width > rounded_up && room() == rounded_down => rounded_down.max(1),
        Holds::Chroma => described.width.min(rounded_up),
        Holds::Packed { last } => {
            Grouping::of_422(1, last.into(), described.width, described.rowBytes).row_bytes(described.width)
        }
        Holds::Pixels => described.width,
    };
    // SAFETY: the exports' terms, which count a last block among the pixels.
    unsafe { BufferArg(name, &vImage_Buffer { width, ..described }, pixel_bytes).source() }
}

/// Runs `kernel` on blocks of two pixels by `block_rows`. The first destination's size is the work.
pub(super) unsafe fn on_blocks(
    call: &Call,
    block_rows: usize,
    sources: &[(BufferArg, Holds)],
    dests: &[(BufferArg, Holds)],
    kernel: &impl Conversion,
) -> Result {
    run_on_blocks(call, block_rows, sources, dests, &|pixels| kernel.convert(pixels))
}

#[inline(never)]
unsafe fn run_on_blocks(
    call: &Call,
    block_rows: usize,
    sources: &[(BufferArg, Holds)],
    dests: &[(BufferArg, Holds)],
    kernel: &dyn Fn(&Pointwise<'_>) -> Result,
) -> Result {
    let grid = Grid { size: dests[0].0.dest()?.dimensions(), block_rows };
    let (mut read, mut written) = (SmallVec::<[_; 3]>::new(), SmallVec::<[_; 3]>::new());
    for &(source, holds) in sources {
        read.push((fitted(source, holds, grid)?, holds));
    }
    for &(dest, holds) in dests {
        written.push((Dest::new(fitted(dest, holds, grid)?), holds));
    }
    grid.for_each_part(&read, &written, call.tiling(), kernel)
}
