//! Runs a pointwise kernel on the blocks of pixels that share a chroma sample.
//!
//! A block is two pixels wide, and one or two high. An image of odd size has up to four parts: the
//! whole blocks, the last column, the last row and their corner. The last row stands in for both of
//! its blocks' rows, and the last column goes through scratch in which its pixels are doubled.

use crate::engine::error::{Fault, Result};
use crate::engine::image::{Dest, Detached, Plane, Pointwise};
use crate::engine::tiling::Tiling;
use crate::simd::Input;
use smallvec::SmallVec;
use std::ops::Range;

type Few<T> = SmallVec<[T; 4]>;

/// An odd edge is done so many blocks at a time, so that its scratch fits on the stack.
const EDGE_BLOCKS: usize = 128;
/// The most bytes that a block has in all planes together.
const BLOCK_BYTES: usize = 28;

/// What a plane holds for each block.
#[derive(Clone, Copy, PartialEq)]
pub enum Holds {
    /// Each of its pixels: RGB, luma or alpha.
    Pixels,
    /// One pixel of chroma. The plane may stop short of an odd edge.
    Chroma,
    /// Four samples of luma and chroma, each of which is a pixel of the plane. An odd row stops after two samples of
    /// its last block, or after `last`, which is 3 for a source whose fourth sample is the missing pixel's luma.
    Packed { last: u8 },
}

impl Holds {
    /// The bytes that a block has in one row of `plane`.
    fn block_bytes(self, plane: &Plane<'_>) -> usize {
        match self {
            Self::Pixels => 2 * plane.pixel_bytes(),
            Self::Chroma => plane.pixel_bytes(),
            Self::Packed { .. } => 4,
        }
    }
}

/// The work's size, in pixels, and the rows in a block.
#[derive(Clone, Copy)]
pub struct Grid {
    pub size: (usize, usize),
    pub block_rows: usize,
}

/// Some blocks. An odd edge is a part of its own.
struct Part {
    columns: Range<usize>,
    rows: Range<usize>,
    last_row: bool,
}

impl Grid {
    /// Blocks across and down, rounded down and rounded up.
    fn blocks(self) -> [(usize, usize); 2] {
        let (width, height) = self.size;
        let down = if self.block_rows == 2 { [height / 2, height.div_ceil(2)] } else { [height; 2] };
        [(width / 2, down[0]), (width.div_ceil(2), down[1])]
    }

    /// The size that a plane is cropped to, given its own. It is refused as `fault` if it is too small.
    #[inline(always)]
    fn extent(self, plane: &Plane<'_>, holds: Holds, least: usize, fault: Fault) -> Result<(usize, usize)> {
        let [whole, all] = self.blocks();
        let size = match holds {
            Holds::Pixels => self.size,
            // An image of one row or one column has no chroma when that is rounded down.
            Holds::Chroma if least == 0 && plane.is_empty() && whole.0.min(whole.1) == 0 => (0, 0),
            Holds::Chroma => {
                (plane.width().clamp(whole.0.max(least), all.0), plane.height().clamp(whole.1.max(least), all.1))
            }
            Holds::Packed { last } => {
                (plane.width().clamp((2 * self.size.0).max(usize::from(last) * least), 4 * all.0), self.size.1)
            }
        };
        plane.cropped_to(size, fault).map(|_| size)
    }

    /// Calls `kernel` with each part's planes, in which a pixel is a block. A plane that holds
    /// `Pixels` appears once for each row of a block.
    pub fn for_each_part(
        self,
        sources: &[(Plane<'_>, Holds)],
        dests: &[(Dest<'_>, Holds)],
        tiling: Tiling,
        kernel: &dyn Fn(&Pointwise<'_>) -> Result,
    ) -> Result {
        if self.size.0 == 0 || self.size.1 == 0 {
            return Ok(());
        }
        let [whole, all] = self.blocks();
        if whole == all {
            return self.run_whole(sources, dests, tiling, kernel);
        }
        let mut written = Few::new();
        for (dest, holds) in dests {
            let (width, height) = self.extent(dest, *holds, 0, Fault::SizeMismatch)?;
            written.push(dest.crop(0..width, 0..height));
        }
        let mut detached = Few::new();
        for (source, holds) in sources {
            let (width, height) = self.extent(source, *holds, 1, Fault::SourceTooSmall)?;
            detached.push(Detached::new(source.crop(0..width, 0..height), &written)?);
        }
        let sources: Few<_> = detached.iter().map(Detached::plane).zip(sources.iter().map(|source| source.1)).collect();
        let dests: Few<_> = written.into_iter().zip(dests.iter().map(|dest| dest.1)).collect();

        let mut scratch = [0; EDGE_BLOCKS * BLOCK_BYTES];
        for (rows, last_row) in [(0..whole.1, false), (whole.1..all.1, true)] {
            for (columns, last_column) in [(0..whole.0, false), (whole.0..all.0, true)] {
                for rows in pieces(rows.clone(), last_column) {
                    for columns in pieces(columns.clone(), last_row) {
                        let part = Part { columns, rows: rows.clone(), last_row };
                        self.run_part(&part, &sources, &dests, &mut scratch, &|sources, dests| {
                            kernel(&Pointwise::new(sources, dests, Fault::Internal, tiling)?)
                        })?;
                    }
                }
            }
        }
        Ok(())
    }

    /// An image of even size is one part, whose overlaps the pointwise driver can settle alone.
    #[inline(always)]
    fn run_whole(
        self,
        sources: &[(Plane<'_>, Holds)],
        dests: &[(Dest<'_>, Holds)],
        tiling: Tiling,
        kernel: &dyn Fn(&Pointwise<'_>) -> Result,
    ) -> Result {
        macro_rules! add_blocks {
            ($planes:expr, $blocks:ident, $least:expr, $fault:expr) => {
                for (plane, holds) in $planes {
                    let (width, height) = self.extent(plane, *holds, $least, $fault)?;
                    let plane = plane.crop(0..width, 0..height);
                    match holds {
                        Holds::Chroma => $blocks.push(plane),
                        Holds::Packed { .. } => $blocks.push(plane.with_pixel_bytes(4)),
                        _ if self.block_rows == 1 => $blocks.push(plane.in_pairs()),
                        _ => (0..2).for_each(|row| $blocks.push(plane.in_pairs().alternate_rows(row, height / 2))),
                    }
                }
            };
        }
        let (mut read, mut written) = (Few::new(), Few::new());
        add_blocks!(dests, written, 0, Fault::SizeMismatch);
        add_blocks!(sources, read, 1, Fault::SourceTooSmall);
        kernel(&Pointwise::new(&mut read, &written, Fault::Internal, tiling)?)
    }

    /// For each appearance of a plane, its first row in `part`.
    fn first_rows(self, part: &Part, holds: Holds) -> impl Iterator<Item = usize> {
        let rows = if holds == Holds::Pixels { self.block_rows } else { 1 };
        let (first, last_row) = (part.rows.start * rows, part.last_row);
        (0..rows).map(move |row| if last_row { first } else { first + row })
    }

    fn run_part(
        self,
        part: &Part,
        sources: &[(Plane<'_>, Holds)],
        dests: &[(Dest<'_>, Holds)],
        mut scratch: &mut [u8],
        kernel: &dyn Fn(&mut [Plane<'_>], &[Dest<'_>]) -> Result,
    ) -> Result {
        let (columns, count) = (part.columns.clone(), part.rows.len());
        let mut take = |block_bytes: usize| {
            let bytes = scratch.split_off_mut(..columns.len() * count * block_bytes).expect("sized for an edge");
            Dest::of(bytes, (columns.len(), count), block_bytes)
        };
        let mut read = Few::new();
        for &(plane, holds) in sources {
            for y in self.first_rows(part, holds) {
                let alternate = holds == Holds::Pixels && self.block_rows == 2;
                // Chroma that stops short repeats its last row.
                let y = y.min(plane.height() - 1);
                let rows =
                    if alternate { plane.alternate_rows(y, count) } else { plane.crop(0..plane.width(), y..y + count) };
                let blocks = rows.with_pixel_bytes(holds.block_bytes(&plane));
                read.push(if holds == Holds::Chroma {
                    let start = columns.start.min(plane.width() - 1);
                    rows.crop(start..start + columns.len(), 0..count)
                } else if columns.end <= blocks.width() {
                    blocks.crop(columns.clone(), 0..count)
                } else {
                    let completed = take(blocks.pixel_bytes());
                    complete_blocks(&rows, &completed, holds);
                    *completed
                });
            }
        }
        let (mut written, mut halves) = (Few::new(), Few::new());
        for &(dest, holds) in dests {
            let size = holds.block_bytes(&dest);
            for y in self.first_rows(part, holds) {
                if holds == Holds::Chroma {
                    let present = columns.end <= dest.width() && part.rows.end <= dest.height();
                    written.push(if present { dest.crop(columns.clone(), part.rows.clone()) } else { take(size) });
                    continue;
                }
                let rows = if self.block_rows == 2 {
                    dest.alternate_rows(y, count)
                } else {
                    dest.crop(0..dest.width(), y..y + count)
                };
                if columns.end * size <= dest.row_bytes() {
                    written.push(rows.with_pixel_bytes(size).crop(columns.clone(), 0..count));
                } else {
                    written.push(take(size));
                    let half = 2 * columns.start;
                    halves.push((
                        written[written.len() - 1],
                        rows.with_pixel_bytes(size / 2).crop(half..half + 1, 0..count),
                    ));
                }
            }
        }
        kernel(&mut read, &written)?;
        for (blocks, column) in halves {
            column.copy_from(&blocks.with_pixel_bytes(column.pixel_bytes()).crop(0..1, 0..count));
        }
        Ok(())
    }
}

/// `blocks` in one piece, or along an edge in pieces that fit the scratch. An empty range has none.
fn pieces(blocks: Range<usize>, is_edge: bool) -> impl Iterator<Item = Range<usize>> {
    let most = if is_edge { EDGE_BLOCKS } else { blocks.len().max(1) };
    blocks.clone().step_by(most).map(move |first| first..blocks.end.min(first + most))
}

/// Makes whole blocks of the partial ones that end `rows`.
fn complete_blocks(rows: &Plane<'_>, completed: &Dest<'_>, holds: Holds) {
    let (rows, bytes, half) = (rows.with_pixel_bytes(1), completed.with_pixel_bytes(1), completed.pixel_bytes() / 2);
    let (start, all) = (rows.width() - rows.width() % (2 * half), 0..rows.height());
    // A packed half has luma and Cb. The half before it has the nearest Cr. In a first block, Cr is neutral.
    if let Some(like) = if holds == Holds::Pixels { Some(start) } else { start.checked_sub(half) } {
        bytes.crop(half..2 * half, all.clone()).copy_from(&rows.crop(like..like + half, all.clone()));
    } else {
        bytes.rows_mut().for_each(|block| block.fill(Input::of(&[128u8])));
    }
    bytes.crop(0..rows.width() - start, all.clone()).copy_from(&rows.crop(start..rows.width(), all));
}
