//! Quarter turns about the centre.

use super::mirror::{BAND_BYTES, Flips, mirror};
use super::streamed_turn;
use super::transpose::{band_rows, transpose_rows};
use crate::engine::error::{Fault, Result};
use crate::engine::image::{Dest, Detached, Plane, Pointwise};
use crate::engine::kernels::fill::fill;
use crate::engine::tiling::{Tiling, for_each_band};
use std::ops::Range;

/// Where `turned` pixels show among the `len` of the destination, and which of them do. An odd
/// difference moves them towards the end.
fn centred(len: usize, turned: usize) -> [Range<usize>; 2] {
    [len.saturating_sub(turned).div_ceil(2), turned.saturating_sub(len) / 2].map(|start| start..start + len.min(turned))
}

/// Turns anticlockwise.
pub fn quarter_turn<const SIZE: usize>(
    source: Plane<'_>,
    dest: Dest<'_>,
    turns: u8,
    background: [u8; SIZE],
    tiling: Tiling,
) -> Result {
    Fault::Parameter.unless(turns < 4, "rotationConstant", turns, "must be from 0 to 3")?;
    let ((width, height), sideways) = (dest.dimensions(), turns % 2 == 1);
    let turned = if sideways { (source.height(), source.width()) } else { source.dimensions() };
    let ([columns, across], [rows, down]) = (centred(width, turned.0), centred(height, turned.1));
    let covered = dest.crop(columns.clone(), rows.clone());

    // The part of the turned source that shows, as a part of the source.
    let reversed = |range: Range<usize>, len: usize| len - range.end..len - range.start;
    let shown = match turns {
        0 => source.crop(across, down),
        1 => source.crop(reversed(down, turned.1), across),
        2 => source.crop(reversed(across, turned.0), reversed(down, turned.1)),
        _ => source.crop(down, reversed(across, turned.0)),
    };
    let paint = |columns: Range<usize>, rows: Range<usize>| {
        fill(&Pointwise::new(&mut [], &[dest.crop(columns, rows)], Fault::Internal, tiling)?, background)
    };
    if sideways {
        transpose(shown, covered, turns == 1, tiling)?;
    } else {
        mirror::<SIZE>(shown, covered, Flips { across: turns == 2, down: turns == 2 }, tiling)?;
    }
    if covered.dimensions() == (width, height) {
        return Ok(());
    }
    // The background comes second, as it may lie over the source. Rows that are all one hold the last.
    paint(0..columns.start, rows.clone())?;
    paint(columns.end..width, rows.clone())?;
    paint(0..width, 0..if dest.has_one_row() && !rows.is_empty() { 0 } else { rows.start })?;
    paint(0..width, rows.end..height)
}

/// Row y of `dest` is column y of `source`, counted from the right if `anticlockwise`, and otherwise
/// read from the bottom up.
fn transpose(source: Plane<'_>, dest: Dest<'_>, anticlockwise: bool, tiling: Tiling) -> Result {
    if dest.is_empty() {
        return Ok(());
    }
    let detached = Detached::new(source, &[dest])?;
    let source = detached.plane();
    let (source, dest) = match (anticlockwise, dest.has_one_row()) {
        // Only the last row would remain.
        (true, true) => (source.crop(0..1, 0..source.height()), dest.crop(0..dest.width(), 0..1)),
        (true, false) => (source, dest.upside_down()),
        (false, _) => (source.upside_down(), dest),
    };
    let Some([columns, rows]) = streamed_turn::streamed_part(&dest) else {
        return transpose_in_bands(source, dest, tiling);
    };
    streamed_turn::transpose(
        &source.crop(rows.clone(), columns.clone()),
        &dest.crop(columns.clone(), rows.clone()),
        tiling,
    )?;
    let (width, height) = dest.dimensions();
    [(0..columns.start, rows.clone()), (columns.end..width, rows.clone()), (0..width, rows.end..height)]
        .into_iter()
        .filter(|(columns, rows)| !columns.is_empty() && !rows.is_empty())
        .try_for_each(|(columns, rows)| {
            transpose_in_bands(source.crop(rows.clone(), columns.clone()), dest.crop(columns, rows), tiling)
        })
}

/// Each row of `dest` becomes that column of `source`, which lies apart.
fn transpose_in_bands(source: Plane<'_>, dest: Dest<'_>, tiling: Tiling) -> Result {
    let band_rows = band_rows(dest.pixel_bytes());
    let grain = BAND_BYTES.div_ceil(band_rows * dest.row_bytes());
    for_each_band(
        dest.height().div_ceil(band_rows),
        grain,
        dest.allow(tiling),
        || Ok(()),
        |(), bands| {
            for rows in bands.map(|band| band * band_rows..dest.height().min((band + 1) * band_rows)) {
                transpose_rows(&source, &dest, rows);
            }
        },
    )
}
