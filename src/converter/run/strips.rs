//! Takes an image through several steps a strip at a time, so that it crosses memory once.

use super::Few;
use super::cut::Cut;
use crate::converter::format::Subsampling;
use crate::converter::step::{Area, Image, NO_ROOM, Pass, Plan, Room};
use crate::engine::error::Result;
use crate::engine::image::{Detached, Grouped, Plane, is_worth_streaming, written_twice};
use crate::engine::memory::{self, Aligned};
use crate::engine::tiling::{Tiling, for_each_band};
use crate::simd::Output;
use std::cell::Cell;
use std::sync::{Mutex, MutexGuard, OnceLock};

/// Pixels in the shortest band.
const BAND_PIXELS: usize = 16 << 10;
/// An image with fewer bytes is likely to be in a near cache, where prefetching only takes turns from the loads.
const PREFETCHED_BYTES: usize = 256 << 10;

/// One thread's scratch, kept between calls. Making it would take longer than converting a small image.
#[derive(Default)]
pub struct KeptScratch(Mutex<Option<Aligned<u8>>>);

/// The kept scratch, or a thread's own while another thread has that.
struct Scratch<'a> {
    kept: Option<MutexGuard<'a, Option<Aligned<u8>>>>,
    own: Option<Aligned<u8>>,
}

impl<'a> Scratch<'a> {
    fn new(kept: &'a KeptScratch, bytes: usize) -> Result<Self> {
        let mut scratch = Self { kept: kept.0.try_lock().ok(), own: None };
        if scratch.bytes().len() < bytes {
            *scratch.slot() = Some(memory::aligned(bytes)?);
        }
        Ok(scratch)
    }

    fn slot(&mut self) -> &mut Option<Aligned<u8>> {
        self.kept.as_deref_mut().unwrap_or(&mut self.own)
    }

    fn bytes(&mut self) -> Output<'_> {
        Output::of(self.slot().as_deref_mut().unwrap_or_default())
    }
}

/// A call whose overlaps are settled.
struct Walk<'a> {
    plan: &'a Plan,
    image: Image<'a>,
    cut: Cut,
    /// For the steps that touch the image.
    tiling: Tiling,
}

pub fn run(plan: &Plan, kept: &KeptScratch, image: Image<'_>, tiling: Tiling) -> Result {
    let (source, dests) = (image.sources[0].bytes, image.dests.iter().map(|dest| dest.bytes).collect::<Few<_>>());
    // A strip is read before it is written. Shared chroma would need the strips beside it too.
    let is_in_place = source.starts_rows_with(&dests[0])
        && [image.source, image.dest]
            .iter()
            .all(|side| side.planes.len() == 1 && side.subsampling == Subsampling::None);
    let detached: Few<_> = memory::few(image.sources.len(), |at| {
        Detached::new(image.sources[at].bytes, if is_in_place { &[] } else { &dests })
    })?;
    let sources: Few<_> =
        image.sources.iter().zip(&detached).map(|(source, copy)| Grouped { bytes: copy.plane(), ..*source }).collect();

    let [read, written] = [source, *dests[0]].map(|plane| plane.width().saturating_mul(plane.height()));
    let is_shared = written_twice(&dests);
    let streams = is_worth_streaming(read, written) && !(is_in_place || is_shared || plan.needs.has_curves);
    let walk = Walk {
        plan,
        image: Image { sources: &sources, ..image },
        cut: Cut::new(plan, image.size()),
        tiling: if read.max(written) < PREFETCHED_BYTES { Tiling::Off } else { Tiling::Strip { streams } },
    };
    // In place, pixels that grow are taken from the right.
    let (goes_left, across, failure) = (is_in_place && written > read, walk.cut.across.count, OnceLock::new());
    for_each_band(
        walk.cut.down.count,
        BAND_PIXELS.div_ceil(walk.cut.row_of_strips_pixels()),
        if is_shared { Tiling::Off } else { tiling },
        || Scratch::new(kept, walk.cut.scratch_bytes()),
        |scratch, band| {
            for (row, column) in band.flat_map(|row| (0..across).map(move |column| (row, column))) {
                if let Err(error) =
                    walk.strip(if goes_left { across - 1 - column } else { column }, row, scratch.bytes())
                {
                    failure.get_or_init(|| error);
                }
            }
        },
    )?;
    failure.into_inner().map_or(Ok(()), Err)
}

impl Walk<'_> {
    fn strip(&self, column: usize, row: usize, scratch: Output<'_>) -> Result {
        let ((area, stored, capacity), [first, second]) = (self.cut.strip(column, row), self.cut.room_bytes);
        let mut rooms = [scratch.part(0, first), scratch.part(first, second)].map(|bytes| Room {
            bytes,
            size: area.size(),
            capacity,
        });
        let upcoming =
            Cell::new((self.plan.needs.has_curves && self.tiling != Tiling::Off).then(|| self.upcoming(&area)));
        let mut pass = Pass {
            image: &self.image,
            area: &area,
            stored: &stored,
            from: None,
            to: None,
            spare: scratch.part(first + second, scratch.len() - first - second),
            spare_line_bytes: self.cut.spare_line_bytes,
            tiling: self.tiling,
            upcoming: &upcoming,
        };
        for (index, step) in self.plan.steps.iter().enumerate() {
            let is_last = index + 1 == self.plan.steps.len();
            pass.to = (!is_last).then_some(rooms[0]);
            pass.tiling = match self.tiling {
                Tiling::Strip { .. } if index == 0 => Tiling::Strip { streams: false },
                tiling if is_last => tiling,
                _ => Tiling::Off,
            };
            step.run(&pass)?;
            if step.result_bytes != NO_ROOM {
                pass.from = pass.to;
                rooms.swap(0, 1);
            }
        }
        Ok(())
    }

    /// Where the next strip starts in the source, and where this one does in the destination.
    fn upcoming(&self, Area { columns, rows }: &Area) -> [usize; 2] {
        let address =
            |plane: Plane<'_>, bytes: usize, y: usize| plane.row(y.min(plane.height() - 1)).as_ptr().addr() + bytes;
        let (source, dest) = (self.image.sources[0], self.image.dests[0]);
        let (x, y) = if columns.end < dest.width { (columns.end, rows.start) } else { (0, rows.end) };
        [
            address(source.bytes, source.grouping.row_bytes(x), y),
            address(*dest.bytes, dest.grouping.row_bytes(columns.start), rows.start),
        ]
    }
}
