//! Runs a pass down the columns, with one along the rows before it and after it where there are those.
//!
//! A few columns at a time are turned into rows, resampled and turned back. The image between the
//! passes, which is the canvas, exists only a tile at a time.

use super::pass::{Pass, Scratch, Segment};
use crate::engine::error::Result;
use crate::engine::image::{BLOCK, Dest, Plane};
use crate::engine::memory::{self, Aligned};
use crate::engine::tiling::{Tiling, for_each_band};
use crate::families::geometry::mirror::reverse_pixel_rows;
use crate::families::geometry::transpose::{band_rows, transpose_rows};
use std::ops::Range;

/// The bytes in a row of a tile, at least and at most. Wide ones are quicker, and narrow ones easier to share.
const TILE_ROW_BYTES: Range<usize> = 256..768;
const TILES_TO_SHARE: usize = 12;
/// A result of this size takes far longer than waking a helper.
const BYTES_TO_SHARE_AT_ONCE: usize = 1 << 20;
/// The canvas rows that a tile's results cover.
const TILE_HEIGHT: f64 = 2048.0;

/// The lines that a pass reads.
#[derive(Clone, Copy)]
pub(super) struct Lines<'a> {
    pub plane: Plane<'a>,
    /// Whether they are the plane's columns.
    pub transposed: bool,
    /// Whether its columns count from the right.
    pub mirrored: bool,
    /// The place and the line at which the plane starts.
    pub origin: (usize, usize),
}

impl<'a> Lines<'a> {
    pub fn of(plane: Plane<'a>, transposed: bool) -> Self {
        Self { plane, transposed, mirrored: false, origin: (0, 0) }
    }

    /// The pixels in a line, and the lines.
    pub fn dimensions(&self) -> (usize, usize) {
        if self.transposed { (self.plane.height(), self.plane.width()) } else { self.plane.dimensions() }
    }

    /// Part of some lines as rows, which are made in `spare` unless they are that already.
    fn as_rows<'b>(&'b self, places: Range<usize>, lines: Range<usize>, spare: Dest<'b>) -> Plane<'b> {
        let from = |range: Range<usize>, origin: usize| range.start - origin..range.end - origin;
        let (spare, places, lines) =
            (spare.crop(0..places.len(), 0..lines.len()), from(places, self.origin.0), from(lines, self.origin.1));
        let ((columns, rows), width) =
            (if self.transposed { (lines, places) } else { (places, lines) }, self.plane.width());
        let part =
            self.plane.crop(if self.mirrored { width - columns.end..width - columns.start } else { columns }, rows);
        match (self.transposed, self.mirrored) {
            (false, false) => return part,
            (false, true) => reverse_pixel_rows(&part, &spare),
            (true, false) => transpose_rows(&part, &spare, 0..spare.height()),
            (true, true) => transpose_rows(&part, &spare.upside_down(), 0..spare.height()),
        }
        *spare
    }
}

pub(super) struct Passes<'a> {
    /// What the first pass that there is reads.
    pub source: Lines<'a>,
    pub before: Option<Pass>,
    pub down: Pass,
    /// Its step must be 1.
    pub after: Option<Pass>,
    pub dest: Dest<'a>,
    /// Whether the columns of the result are the destination's rows.
    pub dest_transposed: bool,
}

/// Rows of scratch.
struct Sheet {
    bytes: Aligned<u8>,
    size: (usize, usize),
    pixel_bytes: usize,
}

impl Sheet {
    fn new((width, height): (usize, usize), pixel_bytes: usize) -> Result<Self> {
        // An odd number of cache lines spreads the rows over all the cache's sets.
        let pitch = if width * pixel_bytes < 64 {
            width * pixel_bytes
        } else {
            (width * pixel_bytes).next_multiple_of(64) | 64
        };
        Ok(Self {
            bytes: memory::aligned(pitch.saturating_mul(height))?,
            size: (pitch / pixel_bytes, height),
            pixel_bytes,
        })
    }

    fn dest(&mut self) -> Dest<'_> {
        Dest::of(&mut self.bytes, self.size, self.pixel_bytes)
    }
}

/// One thread's memory for a group of lines: before they are resampled, and after.
struct GroupScratch {
    read: Sheet,
    made: Sheet,
    line: Scratch,
}

impl Passes<'_> {
    pub fn run(&self, tiling: Tiling) -> Result {
        let ((width, height), size) =
            (Lines::of(*self.dest, self.dest_transposed).dimensions(), self.dest.pixel_bytes());
        // Where the destination's rows are all one, only the last would remain.
        let remaining =
            |len: usize, are_rows: bool| if are_rows && self.dest.has_one_row() { len - 1..len } else { 0..len };
        let (columns, rows) = (remaining(width, self.dest_transposed), remaining(height, !self.dest_transposed));
        let tile_height =
            ((TILE_HEIGHT / self.down.placement.step().abs().max(1.0)) as usize).max(BLOCK).min(rows.len());
        let (overlap, most_columns) = self
            .after
            .as_ref()
            .map_or((0, columns.len()), |after| (after.taps, after.placement.most_read(width, tile_height)));

        // The slanting part of a tile that no result needs must not dwarf the part that one does.
        let shares = if tiling.stays_on_thread() { 1 } else { TILES_TO_SHARE };
        let wanted = (most_columns / shares)
            .clamp(TILE_ROW_BYTES.start / size, TILE_ROW_BYTES.end / size)
            .min(width)
            .min(4 * height);
        let tile_width = wanted.next_multiple_of(BLOCK).max(BLOCK).min(most_columns + overlap);
        let (advance, group) = (tile_width - overlap, band_rows(size));
        let across = most_columns.div_ceil(advance);

        let scratch = || {
            let (down, passes) = (&self.down.placement, [self.before.as_ref(), Some(&self.down), self.after.as_ref()]);
            let canvas_rows =
                if self.before.is_some() { down.most_read(tile_height, tile_width).max(tile_height) } else { 0 };
            let read_before = self.before.as_ref().map_or(0, |before| before.placement.most_read(tile_width, group));
            let lines = group.min(tile_width.max(canvas_rows));
            let read = Sheet::new((down.most_read(tile_height, group).max(read_before), lines), size)?;
            let (made, line) =
                (Sheet::new((tile_height, lines), size)?, Scratch::for_passes(passes.into_iter().flatten())?);
            Ok((Sheet::new((tile_width, canvas_rows), size)?, GroupScratch { read, made, line }))
        };
        let is_long = tiling != Tiling::Off && columns.len() * rows.len() * size >= BYTES_TO_SHARE_AT_ONCE;
        let tiling = if is_long { Tiling::AtOnce } else { tiling };
        for_each_band(rows.len().div_ceil(tile_height) * across, 1, tiling, scratch, |(canvas, scratch), tiles| {
            for tile in tiles {
                let top = rows.start + tile / across * tile_height;
                let rows = top..rows.end.min(top + tile_height);
                let needed =
                    self.after.as_ref().map_or(columns.clone(), |after| after.placement.reads(0..width, rows.clone()));
                let left = needed.start + tile % across * advance;
                if left < needed.end {
                    // The outermost tiles also make the results whose windows start beyond them.
                    let start = if left == needed.start { i64::MIN / 2 } else { left as i64 };
                    let end = if left + advance >= needed.end { i64::MAX / 2 } else { (left + advance) as i64 };
                    self.run_tile(left..needed.end.min(left + tile_width), rows, start..end, canvas.dest(), scratch);
                }
            }
        })
    }

    /// Makes part of the canvas. A pass after it makes the results whose windows start in `starts`.
    fn run_tile(
        &self,
        columns: Range<usize>,
        rows: Range<usize>,
        starts: Range<i64>,
        canvas: Dest<'_>,
        scratch: &mut GroupScratch,
    ) {
        let Some(after) = &self.after else {
            let dest = if self.dest_transposed {
                self.dest.crop(rows.clone(), columns.clone())
            } else {
                self.dest.crop(columns.clone(), rows.clone())
            };
            return self.run_down(columns, rows, canvas, (dest, !self.dest_transposed), scratch);
        };
        let results = |y: usize| {
            let (first_start, _) = after.placement.split(after.placement.place(0, y));
            let [start, end] = [starts.start, starts.end]
                .map(|start| (start - first_start).clamp(0, self.dest.width() as i64) as usize);
            start..end
        };
        let mut wanted = rows.filter(|&y| !results(y).is_empty());
        let Some(top) = wanted.next() else { return };
        let rows = top..wanted.next_back().unwrap_or(top) + 1;
        let (made, size) = (canvas.crop(0..columns.len(), 0..rows.len()), self.dest.pixel_bytes());
        self.run_down(columns.clone(), rows.clone(), canvas, (made, true), scratch);
        for y in rows {
            let (source, results) = (Segment { pixels: made.row(y - top), first: columns.start }, results(y));
            after.resample(
                y,
                source,
                results.start,
                self.dest.row_mut(y).part(results.start * size, results.len() * size),
                &mut scratch.line,
            );
        }
    }

    /// The pass down, and any before it.
    fn run_down(
        &self,
        columns: Range<usize>,
        rows: Range<usize>,
        canvas: Dest<'_>,
        dest: (Dest<'_>, bool),
        scratch: &mut GroupScratch,
    ) {
        let source = self.before.as_ref().map_or(self.source, |before| {
            let lines = self.down.placement.reads(rows.clone(), columns.clone());
            let canvas = canvas.crop(0..columns.len(), 0..lines.len());
            run_pass(before, &self.source, columns.clone(), lines.clone(), (canvas, false), scratch);
            Lines { origin: (lines.start, columns.start), ..Lines::of(*canvas, true) }
        });
        run_pass(&self.down, &source, rows, columns, dest, scratch);
    }
}

/// Makes some results of some lines, as the rows of `dest` or as its columns. It may lie over those lines.
fn run_pass(
    pass: &Pass,
    source: &Lines<'_>,
    results: Range<usize>,
    lines: Range<usize>,
    (dest, as_columns): (Dest<'_>, bool),
    scratch: &mut GroupScratch,
) {
    let group = band_rows(dest.pixel_bytes());
    for first in lines.clone().step_by(group) {
        let (part, places) = (
            first - lines.start..lines.len().min(first - lines.start + group),
            pass.placement.reads(results.clone(), first..lines.end.min(first + group)),
        );
        let read = source.as_rows(places.clone(), first..first + part.len(), scratch.read.dest());
        let made = if as_columns {
            scratch.made.dest().crop(0..results.len(), 0..part.len())
        } else {
            dest.crop(0..results.len(), part.clone())
        };
        for index in 0..part.len() {
            pass.resample(
                first + index,
                Segment { pixels: read.row(index), first: places.start },
                results.start,
                made.row_mut(index),
                &mut scratch.line,
            );
        }
        if as_columns {
            transpose_rows(&made, &dest.crop(part, 0..results.len()), 0..results.len());
        }
    }
}
