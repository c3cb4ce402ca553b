//! The part of a source that a filter works on, and what lies past its edges.

use crate::engine::error::{Fault, Result};
use crate::engine::image::{BlockReader, Dest, Detached, Plane, write_blocks};
use crate::engine::kernels::channel_patterns::channel_mask;
use crate::engine::tiling::{Tiling, for_each_band};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::ops::Range;

const MAX_KERNEL_SIDE: usize = 32_767;
/// Samples in the shortest band: a few microseconds of the quickest filter.
const BAND_SAMPLES: usize = 32 << 10;

pub fn check_kernel(width: usize, height: usize) -> Result {
    for (name, side) in [("kernel width", width), ("kernel height", height)] {
        Fault::KernelSize.unless(
            side % 2 == 1 && side <= MAX_KERNEL_SIDE,
            name,
            side,
            "must be odd and at most 32767",
        )?;
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
pub enum Edge {
    /// Where the kernel leaves the source, the result is the source's pixel.
    Copy,
    /// Pixels outside have these stored values.
    Fill([f32; 4]),
    Extend,
    /// Pixels outside count as zero, and the result is scaled up for the weight that is lost.
    Truncate,
}

/// A neighbourhood call as it was made.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub source: Plane<'a>,
    pub dest: Dest<'a>,
    pub channels: usize,
    /// The source pixel under the destination's first.
    pub offset: (usize, usize),
    /// Width and height, both odd.
    pub kernel: (usize, usize),
    pub edge: Edge,
    pub keep_alpha: bool,
    pub tiling: Tiling,
}

impl<'a> Request<'a> {
    /// Refuses a region that is not inside the source. `small_source` overrides the usual codes.
    pub fn check(self, small_source: Fault) -> Result<Self> {
        let Self { source, dest, offset: (x, y), .. } = self;
        if !dest.is_empty() {
            source.cropped_to(dest.dimensions(), small_source)?;
            let [across, down] = if small_source == Fault::SourceTooSmall {
                [Fault::OffsetX, Fault::OffsetY]
            } else {
                [small_source; 2]
            };
            let rule = "the region must be inside the source";
            across.unless(x <= source.width() - dest.width(), "srcOffsetToROI_X", x, rule)?;
            down.unless(y <= source.height() - dest.height(), "srcOffsetToROI_Y", y, rule)?;
        }
        Ok(self)
    }

    /// Runs `filter`, unless there is nothing to do.
    pub fn run(self, filter: impl FnOnce(&Region<'a>) -> Result) -> Result {
        if self.dest.is_empty() {
            return Ok(());
        }
        filter(&Region { request: self, detached: Detached::new(self.source, &[self.dest])?, convert: None })
    }
}

/// The pixels under the kernel for some destination columns: so many before the source, its own, and
/// so many after.
pub struct Padding {
    pub before: usize,
    pub inside: Range<usize>,
    pub after: usize,
}

impl Padding {
    /// The source's own pixels, from one of its whole rows. Pixels have `size` bytes.
    #[inline]
    pub fn crop<'a>(&self, row: &'a [u8], size: usize) -> &'a [u8] {
        &row[self.inside.start * size..self.inside.end * size]
    }

    /// Fills both ends of `row`, whose pixels have `size` bytes, with `colour` or else the nearest pixel.
    #[inline]
    pub fn fill(&self, row: Output<'_>, size: usize, colour: Option<Input<'_>>) {
        let (start, end) = (self.before * size, (self.before + self.inside.len()) * size);
        for (pad, nearest) in [(row.part(0, start), start), (row.part(end, self.after * size), end - size)] {
            if pad.len() > 0 {
                pad.fill(colour.unwrap_or(row.as_input().at(nearest)).part(0, size));
            }
        }
    }
}

type Convert<'a> = &'a (dyn Fn(Input<'_>, Output<'_>) + Sync);

/// A request whose source no longer overlaps its destination.
pub struct Region<'a> {
    request: Request<'a>,
    detached: Detached<'a>,
    /// Copies pixels for [`Edge::Copy`], where the destination has another sample type.
    convert: Option<Convert<'a>>,
}

impl<'a> std::ops::Deref for Region<'a> {
    type Target = Request<'a>;

    #[inline(always)]
    fn deref(&self) -> &Request<'a> {
        &self.request
    }
}

impl Region<'_> {
    /// The source row under the kernel's top, for destination row `y`. It may be outside.
    #[inline]
    pub fn top_row(&self, y: usize) -> isize {
        (self.offset.1 + y) as isize - (self.kernel.1 / 2) as isize
    }

    #[inline]
    pub fn extends(&self) -> bool {
        matches!(self.edge, Edge::Extend | Edge::Copy)
    }

    /// The stored values of pixels outside, where the edges are not extended.
    #[inline]
    pub fn outside(&self) -> [f32; 4] {
        if let Edge::Fill(colour) = self.edge { colour } else { [0.0; 4] }
    }

    /// All of a source row, or none if it is outside and the edges are not extended.
    #[inline]
    pub fn source_row(&self, y: isize) -> Option<&[u8]> {
        (self.extends() || (0..self.source.height() as isize).contains(&y)).then(|| self.nearest_row(y))
    }

    #[inline]
    pub fn nearest_row(&self, y: isize) -> &[u8] {
        self.detached.row((y.max(0) as usize).min(self.source.height() - 1))
    }

    pub(super) fn source_columns(&self, columns: Range<usize>) -> Plane<'_> {
        self.detached.plane().crop(columns, 0..self.source.height())
    }

    pub fn padding(&self, columns: Range<usize>) -> Padding {
        let radius = self.kernel.0 / 2;
        let (start, end) = (self.offset.0 + columns.start, self.offset.0 + columns.end + radius);
        let inside = start.saturating_sub(radius)..end.min(self.source.width());
        Padding { before: radius.saturating_sub(start), after: end - inside.end, inside }
    }

    /// The kernel's columns that are inside the source, at destination column `x`.
    pub fn kernel_columns(&self, x: usize) -> Range<usize> {
        inside(self.offset.0 + x, self.kernel.0, self.source.width())
    }

    #[inline]
    pub fn kernel_rows(&self, y: usize) -> Range<usize> {
        inside(self.offset.1 + y, self.kernel.1, self.source.height())
    }

    /// The destination columns at which the kernel's whole width is inside the source.
    #[inline]
    pub(super) fn interior_columns(&self) -> Range<usize> {
        let radius = self.kernel.0 / 2;
        let start = radius.saturating_sub(self.offset.0).min(self.dest.width());
        start..(self.source.width() - self.offset.0).saturating_sub(radius).clamp(start, self.dest.width())
    }

    /// The columns of destination row `y` at which the whole kernel is inside the source.
    #[inline]
    pub fn interior(&self, y: usize) -> Range<usize> {
        if self.kernel_rows(y).len() == self.kernel.1 { self.interior_columns() } else { 0..0 }
    }

    /// The samples of destination row `y` that need no scaling for a truncated kernel.
    #[inline]
    pub fn unscaled_samples(&self, y: usize) -> Range<usize> {
        if self.edge == Edge::Truncate {
            let columns = self.interior(y);
            columns.start * self.channels..columns.end * self.channels
        } else {
            0..usize::MAX
        }
    }

    /// Bands of destination rows. Each starts by reading a kernel's height of rows, so none is shorter.
    pub fn for_each_band<T>(
        &self,
        scratch: impl Fn() -> Result<T> + Sync,
        work: impl Fn(&mut T, Range<usize>) + Sync,
    ) -> Result {
        let grain = self.kernel.1.max(BAND_SAMPLES / (self.dest.width() * self.channels));
        for_each_band(self.dest.height(), grain, self.dest.allow(self.tiling), scratch, work)
    }

    /// Puts back what must come from the source, once `columns` of row `y` are filtered.
    #[inline]
    pub fn restore(&self, y: usize, columns: Range<usize>) {
        if self.keep_alpha || matches!(self.edge, Edge::Copy) {
            self.copy_kept(y, columns);
        }
    }

    fn copy_kept(&self, y: usize, columns: Range<usize>) {
        if self.keep_alpha {
            let (from, to) = self.both_rows(y, columns.clone());
            let mask = channel_mask(self.dest.pixel_bytes() / 4, [true, false, false, false]);
            dispatch!(simd => copy_masked(simd, from, to, mask));
        }
        if self.edge == Edge::Copy {
            let interior = self.interior(y);
            for border in [columns.start..columns.end.min(interior.start), columns.start.max(interior.end)..columns.end]
            {
                if !border.is_empty() {
                    let (from, to) = self.both_rows(y, border);
                    self.convert.map_or_else(|| to.copy_from(from), |convert| convert(from, to));
                }
            }
        }
    }

    fn both_rows(&self, y: usize, columns: Range<usize>) -> (Input<'_>, Output<'_>) {
        let (from, to) = (self.source.pixel_bytes(), self.dest.pixel_bytes());
        let source = Input::of(self.detached.row(self.offset.1 + y))
            .part((self.offset.0 + columns.start) * from, columns.len() * from);
        (source, self.dest.row_mut(y).part(columns.start * to, columns.len() * to))
    }

    /// The same region, whose copied edges go through `convert`.
    pub fn converting<'b>(&'b self, convert: Convert<'b>) -> Result<Region<'b>> {
        Ok(Region {
            request: self.request,
            detached: Detached::new(self.detached.plane(), &[self.dest])?,
            convert: Some(convert),
        })
    }
}

/// The taps of a kernel centred on `centre` that fall in `0..len`.
fn inside(centre: usize, taps: usize, len: usize) -> Range<usize> {
    (taps / 2).saturating_sub(centre)..taps.min(len - centre + taps / 2)
}

#[inline(always)]
fn copy_masked<S: Isa>(simd: S, from: Input<'_>, to: Output<'_>, mask: [u8; 16]) {
    let (from, old, mask) =
        (BlockReader::new(from, S::BYTES), BlockReader::new(to.as_input(), S::BYTES), repeat_block(simd, mask));
    write_blocks(
        to,
        S::BYTES,
        #[inline(always)]
        |block, to| {
            to.set_vector::<S, _>(
                0,
                select_bytes::<S>(mask, from.block(block).vector(simd, 0), old.block(block).vector(simd, 0)),
            );
        },
    );
}
