//! Cuts an image into strips, and measures the scratch that they need.

use crate::converter::step::{Area, Needs, Plan};
use crate::engine::image::BLOCK;
use std::ops::Range;

/// What a strip's pixels take at their largest, so that both rooms stay in the first-level cache.
const STRIP_BYTES: usize = 16 << 10;
/// Starting a step costs as much as some hundreds of pixels.
const FEWEST_PIXELS: usize = 2048;
/// For a plan of one step, which needs only lines of scratch.
const PIXELS_WITH_NO_ROOM: usize = 32 << 10;
const MOST_COLUMNS: usize = 4096;
/// Rows in a strip, if the rows beside it are converted again for its chroma.
const ROWS_WITH_NEIGHBOURS: usize = 6;

/// Equal parts of a length.
#[derive(Clone, Copy)]
pub struct Parts {
    len: usize,
    each: usize,
    pub count: usize,
}

impl Parts {
    /// A last part of 1 joins the one before, since it may have no chroma of its own.
    fn new(len: usize, each: usize) -> Self {
        Self { len, each, count: if len <= each + 1 { 1 } else { (len - 1).div_ceil(each) } }
    }

    fn get(self, index: usize) -> Range<usize> {
        index * self.each..if index + 1 == self.count { self.len } else { (index + 1) * self.each }
    }

    fn longest(self) -> usize {
        self.get(0).len().max(self.get(self.count - 1).len())
    }
}

pub struct Cut {
    pub across: Parts,
    pub down: Parts,
    needs: Needs,
    pub room_bytes: [usize; 2],
    pub spare_line_bytes: usize,
}

impl Cut {
    pub fn new(plan: &Plan, (width, height): (usize, usize)) -> Self {
        let (needs, mut pixel_bytes) = (plan.needs, [0; 2]);
        let moves = plan.steps[..plan.steps.len() - 1].iter().filter(|step| step.result_bytes > 0);
        moves
            .enumerate()
            .for_each(|(index, step)| pixel_bytes[index % 2] = step.result_bytes.max(pixel_bytes[index % 2]));
        let pixels = STRIP_BYTES
            .checked_div(pixel_bytes[0].max(pixel_bytes[1]))
            .map_or(PIXELS_WITH_NO_ROOM, |pixels| pixels.max(FEWEST_PIXELS));
        let fewest_rows = if needs.rows_beside == [0; 2] { needs.block.1 } else { ROWS_WITH_NEIGHBOURS };
        let (columns, rows) = if width.saturating_mul(height) <= pixels && width <= MOST_COLUMNS {
            (width, height)
        } else {
            let columns = width
                .div_ceil(width.div_ceil((pixels / fewest_rows).min(MOST_COLUMNS)))
                .next_multiple_of(needs.block.0);
            (columns, (pixels / columns.min(width) / needs.block.1 * needs.block.1).max(fewest_rows))
        };
        let (across, down) = (Parts::new(width, columns), Parts::new(height, rows));
        let largest =
            (across.longest() + needs.columns_before, down.longest() + needs.rows_beside[0] + needs.rows_beside[1]);
        let capacity = capacity(needs, largest, needs.columns_before);
        // A line has a margin, and a source's chroma is unpacked from a group before the strip to one after it.
        let spare_line_bytes = 4 * (largest.0.next_multiple_of(needs.block.0) + 2 * needs.block.0);
        Self { across, down, needs, room_bytes: pixel_bytes.map(|bytes| bytes * capacity), spare_line_bytes }
    }

    pub fn row_of_strips_pixels(&self) -> usize {
        self.across.len.saturating_mul(self.down.each)
    }

    pub fn scratch_bytes(&self) -> usize {
        self.room_bytes[0] + self.room_bytes[1] + self.needs.spare_lines * self.spare_line_bytes
    }

    /// The pixels that a strip converts, those that it stores, and the capacity of its planes.
    pub fn strip(&self, column: usize, row: usize) -> (Area, Area, usize) {
        let (stored, [above, below]) =
            (Area { columns: self.across.get(column), rows: self.down.get(row) }, self.needs.rows_beside);
        let before = self.needs.columns_before.min(stored.columns.start);
        let area = Area {
            columns: stored.columns.start - before..stored.columns.end,
            rows: stored.rows.start.saturating_sub(above)..self.down.len.min(stored.rows.end + below),
        };
        let capacity = capacity(self.needs, area.size(), before);
        (area, stored, capacity)
    }
}

/// The last row has whole blocks, counted from its start and also from its first stored pixel, which is `before` on.
fn capacity(needs: Needs, (width, rows): (usize, usize), before: usize) -> usize {
    let last_row = (before + (width - before).next_multiple_of(needs.block.0)).next_multiple_of(needs.block.0);
    (width * (rows - 1) + last_row).next_multiple_of(BLOCK)
}
