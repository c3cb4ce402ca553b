//! A plan, which is a list of steps, and what a step is given when it runs.
//!
//! The first step reads the source and the last writes the destination. Between them, a strip of pixels goes to and
//! fro between two rooms of scratch. The only step of a plan is given the whole image, unless it needs scratch.

use super::format::Format;
use crate::engine::error::{Fault, Result};
use crate::engine::image::{BLOCK, Dest, Grouped, Plane, Pointwise, Rows};
use crate::engine::memory;
use crate::engine::tiling::Tiling;
use crate::simd::Output;
use std::cell::Cell;
use std::ops::Range;

/// For `Plan::push`: the step leaves its results where it found its pixels, or in the destination.
pub const NO_ROOM: usize = 0;

trait Work: Send + Sync {
    fn run(&self, pass: &Pass<'_>) -> Result;
}

/// `memory::boxed` makes arrays of one.
impl<F: Fn(&Pass<'_>) -> Result + Send + Sync> Work for [F; 1] {
    fn run(&self, pass: &Pass<'_>) -> Result {
        self[0](pass)
    }
}

pub struct Step {
    /// What it does, in a few words.
    pub name: &'static str,
    /// The bytes that a pixel's results take in the other room.
    pub result_bytes: usize,
    work: Box<dyn Work>,
}

impl Step {
    pub fn run(&self, pass: &Pass<'_>) -> Result {
        self.work.run(pass)
    }
}

/// What the steps ask of the strips that they are given.
#[derive(Clone, Copy)]
pub struct Needs {
    /// A strip starts at multiples of so many columns and rows.
    pub block: (usize, usize),
    /// The last step filters chroma, and reads so many columns before those that it stores.
    pub columns_before: usize,
    /// The same for the rows above and below.
    pub rows_beside: [usize; 2],
    /// Lines of scratch, each with room for a row of floats and its margins.
    pub spare_lines: usize,
    /// Whether a step has so much arithmetic that the destination is best fetched meanwhile.
    pub has_curves: bool,
}

pub struct Plan {
    pub steps: Vec<Step>,
    pub needs: Needs,
}

impl Plan {
    pub fn new() -> Self {
        let needs =
            Needs { block: (BLOCK, 1), columns_before: 0, rows_beside: [0; 2], spare_lines: 0, has_curves: false };
        Self { steps: Vec::new(), needs }
    }

    pub fn push(
        &mut self,
        name: &'static str,
        result_bytes: usize,
        work: impl Fn(&Pass<'_>) -> Result + Send + Sync + 'static,
    ) -> Result {
        memory::push(&mut self.steps, Step { name, result_bytes, work: memory::boxed(work)? })
    }

    /// A step between interleaved pixels of these sizes.
    pub fn on_pixels(
        &mut self,
        name: &'static str,
        pixel_bytes: [usize; 2],
        work: impl Fn(&Pointwise<'_>) -> Result + Send + Sync + 'static,
    ) -> Result {
        self.on_samples(name, 1, pixel_bytes, work)
    }

    /// A step that treats each of a pixel's `channels` alike, between samples of these sizes.
    pub fn on_samples(
        &mut self,
        name: &'static str,
        channels: usize,
        sample_bytes: [usize; 2],
        work: impl Fn(&Pointwise<'_>) -> Result + Send + Sync + 'static,
    ) -> Result {
        self.push(name, channels * sample_bytes[1], move |pass| pass.on_samples(channels, sample_bytes, &work))
    }

    pub fn need_spare_lines(&mut self, lines: usize) {
        self.needs.spare_lines = self.needs.spare_lines.max(lines);
    }
}

/// The planes of one call, cropped to the work.
#[derive(Clone, Copy)]
pub struct Image<'a> {
    pub source: &'a Format,
    pub dest: &'a Format,
    pub sources: &'a [Grouped<Plane<'a>>],
    pub dests: &'a [Grouped<Dest<'a>>],
}

impl Image<'_> {
    pub fn size(&self) -> (usize, usize) {
        (self.dests[0].width, self.dests[0].bytes.height())
    }
}

/// Some pixels of the image.
#[derive(Clone)]
pub struct Area {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

impl Area {
    pub fn size(&self) -> (usize, usize) {
        (self.columns.len(), self.rows.len())
    }
}

/// Scratch for a strip, whose rows lie end to end. A kernel that works on a row in whole blocks may run over into
/// the next row, so it takes the rows in order.
#[derive(Clone, Copy)]
pub struct Room<'a> {
    pub bytes: Output<'a>,
    pub size: (usize, usize),
    /// The pixels that a plane has room for: whole blocks, with space for the last row to run over.
    pub capacity: usize,
}

impl<'a> Room<'a> {
    /// Plane `index`, if each has `sample_bytes` for a pixel.
    pub fn plane(self, index: usize, sample_bytes: usize) -> Output<'a> {
        self.bytes.part(index * sample_bytes * self.capacity, sample_bytes * self.capacity)
    }

    /// The strip's pixels in one of its planes.
    pub fn pixels(self, plane: Output<'a>, pixel_bytes: usize) -> Dest<'a> {
        Dest::within(plane, self.size, pixel_bytes)
    }

    /// One of its planes from the start of the strip's row `y` on.
    pub fn row(self, plane: Output<'a>, y: usize, pixel_bytes: usize) -> Output<'a> {
        let start = y * self.size.0 * pixel_bytes;
        plane.part(start, plane.len() - start)
    }
}

/// One step's work on one strip.
pub struct Pass<'a> {
    pub image: &'a Image<'a>,
    pub area: &'a Area,
    /// The part of `area` that the last step stores.
    pub stored: &'a Area,
    /// Where the step before left its results, unless this is the first.
    pub from: Option<Room<'a>>,
    /// Where the results go, unless this is the last.
    pub to: Option<Room<'a>>,
    pub spare: Output<'a>,
    pub spare_line_bytes: usize,
    pub tiling: Tiling,
    /// Addresses in the source and in the destination that a step with time to spare should prefetch from.
    pub upcoming: &'a Cell<Option<[usize; 2]>>,
}

/// The bytes and the rows that `area` has in plane `index`, and its pixels across. Chroma may stop short of an odd edge.
fn part_of_plane(format: &Format, index: usize, plane: Grouped<Plane<'_>>, area: &Area) -> (Area, usize) {
    let layout = &format.planes[index];
    let (left, top) = format.plane_size(layout, (area.columns.start, area.rows.start));
    let (right, bottom) = format.plane_size(layout, (area.columns.end, area.rows.end));
    let (right, bottom) = (right.min(plane.width), bottom.min(plane.bytes.height()));
    let end = if right == plane.width { plane.bytes.width() } else { plane.grouping.row_bytes(right) };
    let start = if left == 0 { 0 } else { plane.grouping.row_bytes(left) };
    (Area { columns: start..end, rows: top..bottom }, right - left)
}

impl<'a> Pass<'a> {
    pub fn room_before(&self) -> Room<'a> {
        self.from.expect("a step has filled a room")
    }

    pub fn room_after(&self) -> Room<'a> {
        self.to.expect("a step will empty the room")
    }

    pub fn spare_lines(&self, lines: Range<usize>) -> Output<'a> {
        self.spare.part(lines.start * self.spare_line_bytes, lines.len() * self.spare_line_bytes)
    }

    /// The strip's part of a plane of the source.
    pub fn source(&self, index: usize) -> Grouped<Plane<'a>> {
        let plane = self.image.sources[index];
        let (Area { columns, rows }, width) = part_of_plane(self.image.source, index, plane, self.area);
        Grouped { bytes: plane.bytes.crop(columns, rows), width, ..plane }
    }

    /// The stored part of a plane of the destination.
    pub fn dest(&self, index: usize) -> Grouped<Dest<'a>> {
        let Grouped { bytes, width, grouping } = self.image.dests[index];
        let (Area { columns, rows }, width) =
            part_of_plane(self.image.dest, index, Grouped { bytes: *bytes, width, grouping }, self.stored);
        Grouped { bytes: bytes.crop(columns, rows), width, grouping }
    }

    /// Where `area` is in a plane of bytes that has interleaved pixels.
    fn bytes_of(&self, pixel_bytes: usize) -> Range<usize> {
        self.area.columns.start * pixel_bytes..self.area.columns.end * pixel_bytes
    }

    /// The bytes of the interleaved pixels that the step reads.
    pub fn input_bytes(&self, pixel_bytes: usize) -> Plane<'a> {
        match self.from {
            Some(room) => *Dest::within(room.bytes, (room.size.0 * pixel_bytes, room.size.1), 1),
            None => self.image.sources[0].bytes.crop(self.bytes_of(pixel_bytes), self.area.rows.clone()),
        }
    }

    /// The bytes of the interleaved pixels that the step writes.
    pub fn output_bytes(&self, pixel_bytes: usize) -> Dest<'a> {
        match self.to {
            Some(room) => Dest::within(room.bytes, (room.size.0 * pixel_bytes, room.size.1), 1),
            None => self.image.dests[0].bytes.crop(self.bytes_of(pixel_bytes), self.area.rows.clone()),
        }
    }

    pub fn input(&self, pixel_bytes: usize) -> Plane<'a> {
        self.input_bytes(pixel_bytes).with_pixel_bytes(pixel_bytes)
    }

    pub fn output(&self, pixel_bytes: usize) -> Dest<'a> {
        self.output_bytes(pixel_bytes).with_pixel_bytes(pixel_bytes)
    }

    pub fn pointwise<'p>(&self, sources: &'p mut [Plane<'a>], dests: &'p [Dest<'a>]) -> Result<Pointwise<'p>> {
        Pointwise::new(sources, dests, Fault::Internal, self.tiling)
    }

    fn on_samples(&self, channels: usize, [from, to]: [usize; 2], work: &dyn Fn(&Pointwise<'_>) -> Result) -> Result {
        let (source, dest) = (self.input_bytes(channels * from), self.output_bytes(channels * to));
        work(&self.pointwise(&mut [source.with_pixel_bytes(from)], &[dest.with_pixel_bytes(to)])?)
    }

    /// From the source's one plane, whose pixels need not be whole bytes, to interleaved pixels.
    pub fn rows_from_source(&self, pixel_bytes: usize) -> Result<Rows<'a>> {
        Rows::new(
            self.source(0),
            Grouped::of_pixels(self.output_bytes(pixel_bytes), self.area.columns.len(), pixel_bytes),
            self.tiling,
        )
    }

    /// The reverse.
    pub fn rows_to_dest(&self, pixel_bytes: usize) -> Result<Rows<'a>> {
        Rows::new(
            Grouped::of_pixels(self.input_bytes(pixel_bytes), self.area.columns.len(), pixel_bytes),
            self.dest(0),
            self.tiling,
        )
    }
}
