//! Separable 3x3 filters in one pass: down the columns, and then across without leaving the registers.

use super::ring::Widening;
use super::{Filter, Region, Window, Windows, direct};
use crate::engine::error::Result;
use crate::simd::prelude::*;
use crate::simd::{Input, Output, level_for_width};

pub trait Stencil: Copy + Sync {
    /// The bytes of a sample in the images, and in the lanes that hold it between the passes.
    const SAMPLE: usize;
    const LANE: usize;

    fn load<S: Isa>(simd: S, samples: Input<'_>) -> S::u8s;
    fn down<S: Isa>(&self, rows: [S::u8s; 3]) -> S::u8s;
    fn across<S: Isa>(&self, columns: [S::u8s; 3]) -> S::u8s;
    fn store<S: Isa>(&self, results: [S::u8s; 4], dest: Output<'_>);
}

/// For a 3x3 kernel that is not truncated. A pixel's lanes have `PIXEL` bytes.
pub fn run<K: Stencil, const PIXEL: usize>(region: &Region<'_>, stencil: &K) -> Result {
    assert!(region.kernel == (3, 3) && PIXEL == K::LANE * region.channels);
    // A row should have at least two blocks of four vectors.
    let widest_vector = region.dest.width() * PIXEL / 8;
    direct::run(region, Widening::unchanged(K::SAMPLE), &OnePass::<K, PIXEL> { stencil, widest_vector })
}

struct OnePass<'a, K, const PIXEL: usize> {
    stencil: &'a K,
    /// In bytes.
    widest_vector: usize,
}

impl<K: Stencil, const PIXEL: usize> Filter for OnePass<'_, K, PIXEL> {
    fn block_bytes(&self) -> usize {
        4 * kind().bytes().min(if self.widest_vector < 64 { 32 } else { 64 }) * K::SAMPLE / K::LANE
    }

    fn combine(&self, windows: &Windows<'_>) {
        dispatch!(at: level_for_width(self.widest_vector), shuffles_bytes: false, simd => for (window, dests) in windows.in_pairs() {
            self.combine_on(simd, window, dests);
        });
    }
}

impl<K: Stencil, const PIXEL: usize> OnePass<'_, K, PIXEL> {
    #[inline(always)]
    fn combine_on<S: Isa>(&self, simd: S, window: Window<'_>, dests: [Output<'_>; 2]) {
        let (vector, pixel) = (S::BYTES * K::SAMPLE / K::LANE, PIXEL * K::SAMPLE / K::LANE);
        // A copy cannot alias the destination, so it stays in registers.
        let (stencil, len) = (*self.stencil, dests[0].len());
        let (rows, dests) =
            (four!(i => window.rows.row(i).part(0, len + 2 * pixel)), [dests[0], dests[1].part(0, len)]);
        for at in window.blocks(4 * vector) {
            window.prefetch(at, 4 * vector);
            let rows = four!(i => rows[i].part(at, 4 * vector + 2 * pixel));
            macro_rules! down {
                ($offset:expr) => {{
                    let offset = $offset;
                    let [a, b, c, d] = four!(row => K::load(simd, rows[row].at(offset)));
                    [stencil.down::<S>([a, b, c]), stencil.down::<S>([b, c, d])]
                }};
            }
            let (before, sums, after) =
                (down!(0), four!(i => down!(pixel + i * vector)), down!(2 * pixel + 3 * vector));
            macro_rules! finish {
                ($row:literal) => {
                    let middle = four!(i => sums[i][$row]);
                    let [left, right] = neighbours::<S, PIXEL>(before[$row], middle, after[$row]);
                    let results = four!(i => stencil.across::<S>([left[i], middle[i], right[i]]));
                    stencil.store::<S>(results, dests[$row].part(at, 4 * vector));
                };
            }
            finish!(1);
            finish!(0);
        }
    }
}
