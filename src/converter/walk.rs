//! Takes an image through the stages, a strip at a time.

use super::Converter;
use super::format::{ALPHA, Format, SKIPPED, Storage, Subsampling};
use super::strip::reader::{Reader, Source};
use super::strip::stage::Stage;
use super::strip::writer::{Target, Writer};
use super::strip::{self, PIXELS, Strip};
use crate::engine::error::{Fault, Result, Value};
use crate::engine::image::{BLOCK, Dest, Detached, Grouped, Plane, written_twice};
use crate::engine::memory;
use crate::engine::samples::v210;
use crate::engine::tiling::{Tiling, for_each_band};
use crate::simd::{Input, Output};
use smallvec::SmallVec;

pub type Few<T> = SmallVec<[T; 3]>;

/// Pixels in the shortest band.
const BAND_PIXELS: usize = 16 << 10;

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

impl Converter {
    /// The first destination's size is the work.
    pub fn convert(&self, sources: &[Grouped<Plane<'_>>], dests: &[Grouped<Dest<'_>>], tiling: Tiling) -> Result {
        if dests[0].bytes.is_empty() {
            return Ok(());
        }
        let (work, mut read, mut written) = ((dests[0].width, dests[0].bytes.height()), Few::new(), Few::new());
        for (index, &plane) in sources.iter().enumerate() {
            let (width, height) = extent(&self.source, index, plane, work, Fault::SourceTooSmall)?;
            let bytes = self.source_codecs[index].grouping.row_bytes(width).min(plane.bytes.width());
            read.push(Grouped { bytes: plane.bytes.crop(0..bytes, 0..height), width, ..plane });
        }
        for (index, &Grouped { bytes, width, grouping }) in dests.iter().enumerate() {
            let (width, height) =
                extent(&self.dest, index, Grouped { bytes: *bytes, width, grouping }, work, Fault::SizeMismatch)?;
            written.push(Grouped {
                bytes: bytes.crop(0..grouping.row_bytes(width).min(bytes.width()), 0..height),
                width,
                grouping,
            });
        }
        match &self.shortcut {
            Some(shortcut) => shortcut.run(&read, &written, tiling),
            None => self.walk(&read, &written, tiling),
        }
    }

    fn walk(&self, sources: &[Grouped<Plane<'_>>], dests: &[Grouped<Dest<'_>>], tiling: Tiling) -> Result {
        let (width, dest_bytes) = (dests[0].width, dests.iter().map(|dest| dest.bytes).collect::<Few<_>>());
        // In place, a strip is read before it is written. Pixels that grow are taken from the right.
        let grows = dests[0].grouping.row_bytes(PIXELS) > sources[0].grouping.row_bytes(PIXELS);
        let is_in_place = sources.len() + dests.len() == 2
            && sources[0].bytes.starts_rows_with(&dests[0].bytes)
            && (!grows || self.dest.subsampling == Subsampling::None);
        let detached: Few<_> = sources
            .iter()
            .map(|source| Detached::new(source.bytes, if is_in_place { &[] } else { &dest_bytes }))
            .collect::<Result<_>>()?;
        let planes: Few<_> = sources
            .iter()
            .zip(&detached)
            .map(|(source, detached)| Grouped { bytes: detached.plane(), ..*source })
            .collect();

        let has_v210 = [&self.source, &self.dest].iter().any(|format| format.planes[0].storage == Storage::V210);
        let block = if has_v210 { v210::PIXELS } else { BLOCK };
        let source = Source {
            format: &self.source,
            codecs: &self.source_codecs,
            planes: &planes,
            interpolates: self.interpolates,
            block,
        };
        let target = Target { format: &self.dest, codecs: &self.dest_codecs, planes: dests };
        let scratch = || {
            let mut floats = memory::aligned::<u8>(strip::BYTES)?;
            let whole = Strip::new(Output::of(&mut floats), PIXELS);
            [ALPHA, SKIPPED].into_iter().for_each(|slot| whole.plane(slot).fill(Input::of(&[self.opaque; 16])));
            Ok((floats, Reader::new(source)?, Writer::new(target)?))
        };
        let bits = [&self.source, &self.dest].map(|format| format.planes[0].pixel_bits());
        let (strips, tiling) = (width.div_ceil(PIXELS), if written_twice(&dest_bytes) { Tiling::Off } else { tiling });
        for_each_band(
            target.block_rows(),
            BAND_PIXELS.div_ceil(width),
            tiling,
            scratch,
            |(floats, reader, writer), band| {
                for block_row in band {
                    let taps = target.taps(block_row);
                    for x in
                        (0..strips).map(|index| PIXELS * if is_in_place && grows { strips - 1 - index } else { index })
                    {
                        let strip = Strip::new(Output::of(floats), (width - x).min(PIXELS).next_multiple_of(block));
                        for &tap in &taps {
                            reader.read(x, tap.y, strip);
                            let upcoming = [(planes[0].bytes, bits[0]), (*dests[0].bytes, bits[1])]
                                .map(|(plane, bits)| plane.row(tap.y).as_ptr().addr() + (x + strip.pixels) * bits / 8);
                            Stage::run_all(&self.stages, strip, Some(upcoming));
                            writer.write(x, block_row, tap, strip);
                        }
                    }
                }
            },
        )
    }
}
