//! A scale that shrinks neither way, in floats: along the source's rows, and then down the columns of the widened rows.
//!
//! The pass along the rows costs most, and in this order it runs on the fewer rows. A ring holds those under the filter.

use super::enlarge::{Enlargement, enlarge};
use crate::engine::error::Result;
use crate::engine::image::{Dest, Plane};
use crate::engine::memory::{self, Aligned, CACHE_LINE};
use crate::engine::resampling::Weights;
use crate::engine::resampling::column_sums::{RowReader, SumRows, results_together};
use crate::engine::samples::float_rows::Convert;
use crate::engine::tiling::{Tiling, for_each_band};
use crate::simd::Output;
use crate::simd::prelude::*;
use std::ops::Range;

/// The samples in the shortest band. Each band widens again the rows that it shares with the band above.
const BAND_SAMPLES: usize = 64 << 10;
/// The rows that `enlarge` takes.
const WIDENED_TOGETHER: usize = 4;

pub struct AcrossFirst<'a> {
    pub source: Plane<'a>,
    pub dest: Dest<'a>,
    pub channels: usize,
    pub across: &'a Enlargement,
    pub down: &'a Weights<f32>,
    /// From the source's samples to floats.
    pub load: Convert,
    /// From floats to the destination's samples.
    pub sum: SumRows,
}

/// Rows of floats, which take turns to stand for an image's rows.
struct Ring {
    floats: Aligned<u8>,
    rows: usize,
    pitch: usize,
}

impl Ring {
    fn new(rows: usize, row_bytes: usize) -> Result<Self> {
        let pitch = row_bytes.next_multiple_of(CACHE_LINE) | CACHE_LINE;
        Ok(Self { floats: memory::aligned(rows * pitch)?, rows, pitch })
    }

    /// The first `len` bytes of any row.
    fn rows<'a>(&'a mut self, len: usize) -> impl Fn(usize) -> Output<'a> {
        let (floats, rows, pitch) = (Output::of(&mut self.floats), self.rows, self.pitch);
        move |y| floats.part(y % rows * pitch, len)
    }
}

struct Scratch {
    loaded: Ring,
    widened: Ring,
    /// Takes the results past the destination's last row.
    spare: Vec<u8>,
    reader: RowReader,
}

impl AcrossFirst<'_> {
    pub fn run(&self, tiling: Tiling) -> Result {
        let (together, height) = (results_together(), self.dest.height());
        let scratch = || {
            Ok(Scratch {
                loaded: Ring::new(WIDENED_TOGETHER, self.loaded_bytes())?,
                widened: Ring::new(self.window() + WIDENED_TOGETHER - 1, self.widened_bytes())?,
                spare: memory::zeroed(self.dest.row_bytes())?,
                reader: RowReader::new(self.window(), self.widened_bytes(), 0)?,
            })
        };
        let grain = (BAND_SAMPLES / (self.dest.width() * self.channels)).max(4 * self.down.taps).div_ceil(together);
        for_each_band(height.div_ceil(together), grain, tiling, scratch, |scratch, band| {
            self.make_rows(band.start * together..height.min(band.end * together), scratch);
        })
    }

    /// The widened rows under the results that are summed together.
    fn window(&self) -> usize {
        self.down.taps + results_together() - 1
    }

    /// Whole blocks, and the vector to spare that `enlarge` asks for.
    fn loaded_bytes(&self) -> usize {
        4 * (self.source.width() * self.channels).next_multiple_of(kind().bytes()) + kind().bytes()
    }

    fn widened_bytes(&self) -> usize {
        4 * self.dest.width() * self.channels
    }

    fn make_rows(&self, rows: Range<usize>, Scratch { loaded, widened, spare, reader }: &mut Scratch) {
        let (together, down, height) = (results_together(), self.down, self.source.height());
        let (loaded, widened) = (loaded.rows(self.loaded_bytes()), widened.rows(self.widened_bytes()));
        let (spare, mut ready) = (Output::of(spare), down.starts[rows.start]);
        for y in rows.clone().step_by(together) {
            let top = down.starts[y];
            while ready < height.min(top + self.window()) {
                // Rows past the source's last have no weight, so they may hold anything.
                for (row, y) in (ready..height).take(WIDENED_TOGETHER).enumerate() {
                    (self.load)(self.source.row(y), loaded(row));
                }
                enlarge(self.across, four!(row => loaded(row).as_input()), four!(row => widened(ready + row)));
                ready += WIDENED_TOGETHER;
            }
            let dests = four!(row => if y + row < rows.end { self.dest.row_mut(y + row) } else { spare });
            reader.read(|tap| widened(top + tap).as_input(), 0, |rows| (self.sum)(rows, down.taps_from(y), dests));
        }
    }
}
