//! Checks the buffers of a call, and takes the image through the plan.

mod cut;
mod strips;

use super::format::Format;
use super::step::{Area, Image, Pass, Plan};
use crate::engine::error::{Fault, Result, Value};
use crate::engine::image::{Grouped, Plane};
use crate::engine::tiling::Tiling;
use crate::simd::Output;
use smallvec::SmallVec;
use std::cell::Cell;
pub use strips::KeptScratch;

pub type Few<T> = SmallVec<[T; 3]>;

/// The pixels and rows of plane `index` that work of this size uses. It is refused as `fault` if it lacks them.
fn extent(
    format: &Format,
    index: usize,
    plane: Grouped<Plane<'_>>,
    work: (usize, usize),
    fault: Fault,
) -> Result<(usize, usize)> {
    let (layout, own) = (&format.planes[index], (plane.width, plane.bytes.height()));
    let most = format.plane_size(layout, work);
    // Chroma may be rounded down, but a source must have some.
    let least = format.least_plane_size(layout, work);
    let least = if fault == Fault::SourceTooSmall { (least.0.max(1), least.1.max(1)) } else { least };
    let size = Value::Size { width: own.0, height: own.1 };
    fault.unless(own.0 >= least.0 && own.1 >= least.1, plane.bytes.name(), size, "must cover the first destination")?;
    Ok((own.0.min(most.0), own.1.min(most.1)))
}

/// The first destination's size is the work.
pub fn run(plan: &Plan, scratch: &KeptScratch, given: Image<'_>, tiling: Tiling) -> Result {
    if given.dests[0].bytes.is_empty() {
        return Ok(());
    }
    let (work, mut sources, mut dests) = (given.size(), Few::new(), Few::new());
    for (index, &plane) in given.sources.iter().enumerate() {
        let (width, height) = extent(given.source, index, plane, work, Fault::SourceTooSmall)?;
        // A source that is wider than the work has the whole of the work's last block.
        let bytes = given.source.planes[index].grouping().row_bytes(width).min(plane.bytes.width());
        sources.push(Grouped { bytes: plane.bytes.crop(0..bytes, 0..height), width, ..plane });
    }
    for (index, &Grouped { bytes, width, grouping }) in given.dests.iter().enumerate() {
        let plane = Grouped { bytes: *bytes, width, grouping };
        let (width, height) = extent(given.dest, index, plane, work, Fault::SizeMismatch)?;
        dests.push(Grouped {
            bytes: bytes.crop(0..grouping.row_bytes(width).min(bytes.width()), 0..height),
            width,
            grouping,
        });
    }
    let image = Image { sources: &sources, dests: &dests, ..given };
    let ([step], 0) = (&plan.steps[..], plan.needs.spare_lines) else {
        return strips::run(plan, scratch, image, tiling);
    };
    let (area, spare) = (&Area { columns: 0..work.0, rows: 0..work.1 }, Output::of::<u8>(&mut []));
    let upcoming = &Cell::new(None);
    step.run(&Pass {
        image: &image,
        area,
        stored: area,
        from: None,
        to: None,
        spare,
        spare_line_bytes: 0,
        tiling,
        upcoming,
    })
}
