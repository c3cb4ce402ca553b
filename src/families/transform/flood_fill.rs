//! Flood fill, by runs of pixels.
//!
//! Each run is painted when it is found, so it is found once, and each row is scanned only beside
//! a run. The time is linear in the area filled, whatever its shape.

use crate::engine::error::{Fault, Result, Value};
use crate::engine::image::Dest;
use crate::engine::memory::out_of_memory;
use crate::simd::Input;
use std::ops::Range;

/// Pixels compared at once while a run goes on.
const STRIDE: usize = 16;

struct Run {
    y: usize,
    columns: Range<usize>,
}

struct Fill<'a, const N: usize> {
    image: &'a Dest<'a>,
    old: [u8; N],
    new: [u8; N],
    /// Every run painted so far. It is the queue, and also undoes the fill if memory runs out.
    runs: Vec<Run>,
}

/// Paints the `N`-byte pixels that equal the seed and are connected to it.
pub fn flood_fill<const N: usize>(image: &Dest<'_>, (x, y): (usize, usize), new: [u8; N], connectivity: i32) -> Result {
    Fault::Parameter.unless(matches!(connectivity, 4 | 8), "connectivity", connectivity, "must be 4 or 8")?;
    if image.is_empty() {
        return Ok(());
    }
    let inside = x < image.width() && y < image.height();
    Fault::Parameter.unless(inside, "seedX, seedY", Value::Size { width: x, height: y }, "must be inside the image")?;
    let mut fill = Fill { image, old: image.row(y).get(x), new, runs: Vec::new() };
    if fill.old == new {
        return Ok(());
    }
    let outcome = fill.spread(x, y, usize::from(connectivity == 8));
    if outcome.is_err() {
        fill.runs.iter().for_each(|run| paint(image, run, fill.old));
    }
    outcome
}

impl<const N: usize> Fill<'_, N> {
    /// `reach` is how far past a run's ends its neighbours go.
    fn spread(&mut self, x: usize, y: usize, reach: usize) -> Result {
        self.paint_run_at(x, y)?;
        let mut next = 0;
        while let Some(Run { y, columns }) = self.runs.get(next) {
            let beside = columns.start.saturating_sub(reach)..self.image.width().min(columns.end + reach);
            for y in [y.wrapping_sub(1), y + 1].into_iter().filter(|&y| y < self.image.height()) {
                let (row, mut x) = (self.image.row(y), beside.start);
                while x < beside.end {
                    x = end_of_run(row, x..beside.end, self.new);
                    x = if x < beside.end && row.get::<[u8; N]>(x) == self.old {
                        self.paint_run_at(x, y)?
                    } else {
                        x + 1
                    };
                }
            }
            next += 1;
        }
        Ok(())
    }

    /// Paints the run through a pixel, and returns its end.
    fn paint_run_at(&mut self, x: usize, y: usize) -> Result<usize> {
        self.runs.try_reserve(1).map_err(|_| out_of_memory(2 * size_of_val(&self.runs[..])))?;
        let row = self.image.row(y);
        let start = (0..x).rfind(|&x| row.get::<[u8; N]>(x) != self.old).map_or(0, |x| x + 1);
        let end = end_of_run(row, x..self.image.width(), self.old);
        let run = Run { y, columns: start..end };
        paint(self.image, &run, self.new);
        self.runs.push(run);
        Ok(end)
    }
}

/// The first of `columns` whose pixel is not `value`, or their end.
#[inline]
fn end_of_run<const N: usize>(row: Input<'_>, mut columns: Range<usize>, value: [u8; N]) -> usize {
    while columns.len() >= STRIDE && row.at(columns.start * N).get::<[[u8; N]; STRIDE]>(0) == [value; STRIDE] {
        columns.start += STRIDE;
    }
    columns.clone().find(|&x| row.get::<[u8; N]>(x) != value).unwrap_or(columns.end)
}

fn paint<const N: usize>(image: &Dest<'_>, run: &Run, value: [u8; N]) {
    let pixels = image.row_mut(run.y).part(run.columns.start * N, run.columns.len() * N);
    (0..run.columns.len()).for_each(|x| pixels.set(x, value));
}
