//! Perspective warps. Each run of results is located in the source, its pixels are fetched, and they are mixed.
//!
//! Both images are turned upside down, so that y points up as it does for the matrix.

use super::homography::Homography;
use super::interpolate::{Fractions, mix};
use super::{Images, require_finite};
use crate::engine::error::{Fault, Result};
use crate::engine::image::{BLOCK, Places, Plane};
use crate::engine::memory::CACHE_LINE;
use crate::engine::samples::pixel::Sample;
use crate::engine::tiling::for_each_band;
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::ops::Range;

const LONGEST_SIDE: usize = 1 << 29;
/// The column of a point that is at the horizon or behind it.
const BEHIND: i32 = i32::MIN;
/// The source of a row of results is prefetched so many rows before. Hardware cannot follow a slanting path.
const ROWS_AHEAD: usize = 3;
/// Results in the shortest band.
const BAND_PIXELS: usize = 8 << 10;

#[derive(Clone, Copy, PartialEq)]
pub enum Interpolation {
    Nearest,
    Linear,
}

/// On pixels of `C` samples of type `A`, which make `SIZE` bytes.
pub fn perspective_warp<A: Sample, const C: usize, const SIZE: usize>(
    images: Images<'_>,
    matrix: Homography,
    interpolation: Interpolation,
) -> Result {
    let rows: Rows = match interpolation {
        Interpolation::Nearest => nearest_rows::<SIZE>,
        Interpolation::Linear => |warp, rows| dispatch!(simd => warp.rows::<_, A, C, SIZE, 2>(simd, rows)),
    };
    run(images, matrix, rows)
}

type Rows = fn(&Warp<'_>, Range<usize>);

fn nearest_rows<const SIZE: usize>(warp: &Warp<'_>, rows: Range<usize>) {
    dispatch!(simd => warp.rows::<_, u8, 1, SIZE, 1>(simd, rows));
}

fn run(images: Images<'_>, matrix: Homography, rows: Rows) -> Result {
    require_finite("transform", matrix.0.as_flattened())?;
    images.run(|source| {
        let (dest, (width, height)) = (images.dest, source.dimensions());
        Fault::Parameter.unless(
            width.max(height) <= LONGEST_SIDE,
            source.name(),
            source.size(),
            "a side must be at most 2^29",
        )?;
        // A matrix and its negative are one mapping, so only the source can say which side of the horizon is the
        // front. A source that crosses the horizon is seen on both sides.
        let corners = [[0, 0], [width - 1, 0], [0, height - 1], [width - 1, height - 1]];
        let depths = corners.map(|corner| matrix.apply(corner.map(|place| place as f64))[2]);
        let is_negated = depths.iter().all(|&depth| depth < 0.0);
        let least_w = if is_negated || depths.iter().all(|&depth| depth > 0.0) { 0.0 } else { f32::NEG_INFINITY };
        let Some(inverse) = matrix.scaled(if is_negated { -1.0 } else { 1.0 }).inverse() else {
            return images.fill_with_background();
        };
        let warp = Warp {
            images: Images { source: source.upside_down(), dest: dest.upside_down(), ..images },
            inverse,
            least_w,
        };
        // Where the rows are all one, only the bottom one would remain.
        let height = if dest.has_one_row() { 1 } else { dest.height() };
        for_each_band(
            height,
            BAND_PIXELS.div_ceil(dest.width()),
            images.tiling,
            || Ok(()),
            |(), band| rows(&warp, band),
        )
    })
}

struct Warp<'a> {
    images: Images<'a>,
    inverse: Homography,
    /// A result whose third coordinate is no greater is behind the horizon.
    least_w: f32,
}

/// How a run's squares of source pixels lie.
enum Cover {
    Inside,
    Outside,
    Mixed,
}

impl Warp<'_> {
    /// Each result is made from a square of `SIDE` pixels.
    #[inline(always)]
    fn rows<S: Isa, A: Sample, const C: usize, const SIZE: usize, const SIDE: usize>(
        &self,
        simd: S,
        rows: Range<usize>,
    ) {
        let Images { source, dest, edges, .. } = self.images;
        let (mut places, mut fractions) = (Places::default(), Fractions::default());
        let (mut fetched, mut spare) = ([[0u8; 16 * BLOCK]; 2], [0u8; 8 * BLOCK]);
        let fetched = fetched.each_mut().map(|row| Output::of(row).part(0, SIDE * SIZE * BLOCK));
        let (spare, gather) = (Output::of(&mut spare).part(0, SIZE * BLOCK), source.gather_from::<SIZE, SIDE>());
        for y in rows {
            let ahead = self.source_step(y);
            for x in (0..dest.width()).step_by(BLOCK) {
                let results = dest.row_mut(y).part(x * SIZE, BLOCK.min(dest.width() - x) * SIZE);
                (0..SIZE).for_each(|line| results.as_input().prefetch(line * CACHE_LINE));
                let cover = self.locate::<S, SIDE>(
                    simd,
                    [x as f64, y as f64],
                    results.len() / SIZE,
                    &mut places,
                    &mut fractions,
                );
                if matches!(cover, Cover::Outside) && !edges.extend {
                    edges.background.fill(results);
                    continue;
                }
                let is_whole = results.len() == SIZE * BLOCK;
                let made = if is_whole { results.part(0, SIZE * BLOCK) } else { spare };
                let squares = if SIDE == 1 { [made; 2] } else { fetched };
                if let Some(gather) = &gather {
                    gather.copy(simd, &places, ahead, squares);
                }
                if gather.is_none() || !matches!(cover, Cover::Inside) {
                    self.fetch_at_edges::<SIZE, SIDE>(&places, results.len() / SIZE, squares, gather.is_some());
                }
                if const { SIDE == 2 } {
                    mix::<S, A, C>(simd, [squares[0].as_input(), squares[1].as_input()], &fractions, made);
                }
                if !is_whole {
                    results.copy_from(made.as_input().part(0, results.len()));
                }
            }
        }
    }

    /// The columns and rows from the source of the middle of row `y` to that of the row `ROWS_AHEAD` later.
    fn source_step(&self, y: usize) -> [isize; 2] {
        let middle = self.images.dest.width() as f64 / 2.0;
        let [now, later] = [y, y + ROWS_AHEAD].map(|y| self.inverse.apply([middle, y as f64]));
        [0, 1]
            .map(|axis| later[axis] / later[2] - now[axis] / now[2])
            .map(|step| (step + 0.5f64.copysign(step)) as i16 as isize)
    }

    /// Finds the first pixel of each square, and how far past it the point is, for `count` results from `first`.
    #[inline(always)]
    fn locate<S: Isa, const SIDE: usize>(
        &self,
        simd: S,
        first: [f64; 2],
        count: usize,
        places: &mut Places,
        fractions: &mut Fractions,
    ) -> Cover {
        let ([x, y, w], [x_step, y_step, w_step]) = (self.inverse.apply(first), self.inverse.0.map(|row| row[0]));
        let sides = <[usize; 2]>::from(self.images.source.dimensions()).map(|side| side as i32);
        // Floats are precise enough for the distance from a pixel near the run's first.
        let (unit, inverse_w) = (w.abs().max((w + w_step * BLOCK as f64).abs()).recip(), w.recip());
        let axis = |start: f64, step: f64, side: i32| {
            let anchor = ((start * inverse_w) as i32).clamp(0, side);
            let from_anchor = f64::from(anchor) - if SIDE == 1 { 0.5 } else { 0.0 };
            (anchor, ((start - from_anchor * w) * unit) as f32, ((step - from_anchor * w_step) * unit) as f32)
        };
        let (axes, w, w_step) =
            ([axis(x, x_step, sides[0]), axis(y, y_step, sides[1])], (w * unit) as f32, (w_step * unit) as f32);
        let (mut least, mut greatest) = ([S::i32s::splat(simd, i32::MAX); 2], [S::i32s::splat(simd, i32::MIN); 2]);
        let mut lanes = S::f32s::from_fn(
            simd,
            #[inline(always)]
            |lane| lane as f32,
        );
        // For SSE2, unrolling all of a run would only make the library larger.
        let vectors = BLOCK / S::f32s::LEN;
        for vector in
            0..if const { matches!(S::KIND, Kind::Sse2) } { opaque_word(vectors).min(vectors) } else { vectors }
        {
            // Lanes past the row repeat its last result, as theirs might need the slow fetch at the edges.
            let along = lanes.min((count - 1) as f32);
            let w = along.mul_add(w_step, w);
            let (inverse_w, in_front) = (S::f32s::splat(simd, 1.0) / w, w.simd_gt(self.least_w));
            for axis in 0..2 {
                let ((anchor, start, step), far) = (axes[axis], 2.0 * LONGEST_SIDE as f32);
                let distance =
                    extreme_of_result::<S, true>(S::f32s::splat(simd, -far), along.mul_add(step, start) * inverse_w)
                        .min(far);
                let whole = distance.floor();
                let place = whole.to_int::<S::i32s>() + anchor;
                let place = if axis == 0 { in_front.select(place, S::i32s::splat(simd, BEHIND)) } else { place };
                (least[axis], greatest[axis]) = (least[axis].min(place), greatest[axis].max(place));
                Output::of(&mut places.0[axis]).set_vector::<S, _>(vector, place);
                if const { SIDE == 2 } {
                    Output::of(&mut fractions.0[axis]).set_vector::<S, _>(vector, distance - whole);
                }
            }
            lanes += S::f32s::LEN as f32;
        }
        // Otherwise every vector is kept for later, and spilled.
        std::hint::black_box((places, fractions));
        let side = SIDE as i32;
        let pokes_out = least[0].min(least[1]).simd_lt(0)
            | greatest[0].simd_gt(sides[0] - side)
            | greatest[1].simd_gt(sides[1] - side);
        if !pokes_out.any_true() {
            Cover::Inside
        } else if (greatest[0].simd_le(-side).all_true() || least[0].simd_ge(sides[0]).all_true())
            || (greatest[1].simd_le(-side).all_true() || least[1].simd_ge(sides[1]).all_true())
        {
            Cover::Outside
        } else {
            Cover::Mixed
        }
    }

    /// Fetches those of the first `count` squares that are not wholly inside the source, or unless `has_inside`, all of them.
    #[inline(never)]
    fn fetch_at_edges<const SIZE: usize, const SIDE: usize>(
        &self,
        places: &Places,
        count: usize,
        squares: [Output<'_>; 2],
        has_inside: bool,
    ) {
        let Images { source, edges, .. } = self.images;
        let (background, last) = (Input::of(&edges.background.0).get::<[u8; SIZE]>(0), last_pixel(&source));
        for (lane, (&x, &y)) in places.0[0].iter().zip(&places.0[1]).enumerate().take(count) {
            let spare = SIDE as i32 - 1;
            if has_inside && (0..=last[0] - spare).contains(&x) && (0..=last[1] - spare).contains(&y) {
                continue;
            }
            for (down, across) in (0..SIDE * SIDE).map(|corner| (corner / SIDE, corner % SIDE)) {
                let (column, row) = (x + across as i32, y + down as i32);
                let nearest = (column.clamp(0, last[0]), row.clamp(0, last[1]));
                let is_source = x != BEHIND && (edges.extend || nearest == (column, row));
                let pixel = if is_source { source.row(nearest.1 as usize).get(nearest.0 as usize) } else { background };
                squares[down].set(lane * SIDE + across, pixel);
            }
        }
    }
}

fn last_pixel(plane: &Plane<'_>) -> [i32; 2] {
    [plane.width() as i32 - 1, plane.height() as i32 - 1]
}
