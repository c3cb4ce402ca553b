//! The driver for conversions that must know their row, or whose pixels are not whole bytes.

use super::overlap::{Precautions, Snapshot, overlaps};
use super::{Batch, Dest, Plane};
use crate::engine::error::{Fault, Result, Value};
use crate::engine::memory;
use crate::engine::tiling::{Tiling, for_each_band};
use crate::simd::{Input, Output};
use std::mem::MaybeUninit;

/// Bytes read and written in the shortest band.
const BAND_BYTES: usize = 96 << 10;
/// Scratch for the ends of some rows, on each side. It holds at least one block, with a group to spare.
const END_BYTES: usize = 4096;
/// The ends of about this many bytes of rows are done together, so that the rows are still in the cache.
const BATCH_BYTES: usize = 32 << 10;

/// How pixels fill a row: in groups of `bits`, from the high bits of its first byte.
#[derive(Clone, Copy)]
pub struct Grouping {
    pub bits: usize,
    /// The bits that none of a group's pixels need, then one, and so on up to all but one.
    pub partial_bits: &'static [usize],
}

impl Grouping {
    pub const fn of_bits(bits: usize) -> Self {
        Self { bits, partial_bits: &[0] }
    }

    /// Packed 4:2:2, in blocks of four samples of 1 or 2 bytes. A row of odd `width` ends with the first `last`
    /// samples of a block if `row_bytes` has room for them, and otherwise with two.
    pub fn of_422(sample_bytes: usize, last: usize, width: usize, row_bytes: usize) -> Self {
        const ENDS: &[[[usize; 2]; 3]; 2] = &[[[0, 16], [0, 24], [0, 32]], [[0, 32], [0, 48], [0, 64]]];
        let ending_with =
            |samples: usize| Self { bits: 32 * sample_bytes, partial_bits: &ENDS[sample_bytes - 1][samples - 2] };
        let has_room = ending_with(last).row_bytes(width) <= (row_bytes as isize).unsigned_abs();
        ending_with(if has_room { last } else { 2 })
    }

    fn row_bits(self, width: usize) -> u128 {
        let pixels = self.partial_bits.len();
        if pixels == 1 {
            return width as u128 * self.bits as u128;
        }
        (width / pixels) as u128 * self.bits as u128 + self.partial_bits[width % pixels] as u128
    }

    pub fn row_bytes(self, width: usize) -> usize {
        self.row_bits(width).div_ceil(8).try_into().unwrap_or(usize::MAX)
    }

    /// The bits of a row's last byte that belong to no pixel.
    pub fn unused_bits(self, width: usize) -> u8 {
        (1 << (self.row_bits(width).wrapping_neg() % 8)) - 1
    }
}

/// A plane of bytes, which hold `width` pixels in each row.
#[derive(Clone, Copy)]
pub struct Grouped<P> {
    pub bytes: P,
    pub width: usize,
    pub grouping: Grouping,
}

impl<P> Grouped<P> {
    pub fn of_pixels(bytes: P, width: usize, pixel_bytes: usize) -> Self {
        Self { bytes, width, grouping: Grouping::of_bits(8 * pixel_bytes) }
    }
}

/// The planes of one call, cropped to the size of the work.
#[derive(Clone, Copy)]
pub struct Rows<'a> {
    pub source: Grouped<Plane<'a>>,
    pub dest: Grouped<Dest<'a>>,
    tiling: Tiling,
}

impl<'a> Rows<'a> {
    pub fn new(mut source: Grouped<Plane<'a>>, dest: Grouped<Dest<'a>>, tiling: Tiling) -> Result<Self> {
        let (width, height) = if dest.bytes.is_empty() { (0, 0) } else { (dest.width, dest.bytes.height()) };
        Fault::SourceTooSmall.unless(
            source.width >= width && source.bytes.height() >= height,
            source.bytes.name(),
            Value::Size { width: source.width, height: source.bytes.height() },
            "must be at least as large as the destination",
        )?;
        source.bytes = source.bytes.crop(0..source.grouping.row_bytes(width).min(source.bytes.width()), 0..height);
        Ok(Self { source, dest, tiling })
    }

    /// Gives `kernel` batches of rows, each in whole blocks of `block` pixels.
    /// The planes may be the same memory, so it reads all it needs of a block before it writes.
    pub fn apply(&self, block: usize, kernel: &(dyn Fn(&Batch<'_>) + Sync)) -> Result {
        let (source, dest, mut precautions) = (self.source.bytes, self.dest.bytes, Precautions::default());
        if dest.is_empty() {
            return Ok(());
        }
        let overlapping = overlaps(&source, &dest);
        let snapshot =
            (overlapping && !precautions.allow(&source, &dest)).then(|| Snapshot::of(&source)).transpose()?;
        let source = snapshot.as_ref().map_or(source, Snapshot::plane);
        let [from_block, to_block] = [self.source.grouping, self.dest.grouping].map(|side| side.row_bytes(block));
        let copied_bytes = if overlapping && snapshot.is_none() && to_block > from_block { source.width() } else { 0 };
        let blocks = self.dest.width / block;
        let ends = Ends {
            starts: [blocks * from_block, blocks * to_block],
            block_bytes: if self.dest.width.is_multiple_of(block) { [0; 2] } else { [from_block, to_block] },
            group_bytes: self.source.grouping.bits.div_ceil(8),
            unused_bits: self.dest.grouping.unused_bits(self.dest.width),
        };
        let row_bytes = source.width().saturating_add(dest.width());
        let together = if copied_bytes > 0 { 1 } else { ends.most_rows(row_bytes) };
        let tiling = if precautions.rows_in_order { Tiling::Off } else { dest.allow(self.tiling) };
        for_each_band(
            dest.height(),
            BAND_BYTES.div_ceil(row_bytes),
            tiling,
            || memory::zeroed::<u8>(copied_bytes),
            |copy, band| {
                let mut room = [[MaybeUninit::uninit(); END_BYTES]; 2];
                let slots = ends.slots(&mut room, together.min(band.len()));
                for first in band.clone().step_by(together) {
                    let rows = first..band.end.min(first.saturating_add(together));
                    let mut from = source.crop(0..source.width(), rows.clone());
                    if copied_bytes > 0 {
                        Output::of(copy).copy_from(from.row(0));
                        from = Plane::of(copy, (copied_bytes, 1), 1);
                    }
                    ends.run(first, from, dest.crop(0..dest.width(), rows), &slots, kernel);
                }
            },
        )
    }
}

/// The pixels that follow each row's whole blocks. They go through scratch, in which they fill one more.
struct Ends {
    /// On the source's side and the destination's: where the ends start, and their blocks' bytes, or 0 without ends.
    starts: [usize; 2],
    block_bytes: [usize; 2],
    group_bytes: usize,
    unused_bits: u8,
}

impl Ends {
    fn exist(&self) -> bool {
        self.block_bytes[0] > 0
    }

    fn slot_bytes(&self) -> [usize; 2] {
        [self.block_bytes[0] + self.group_bytes, self.block_bytes[1]]
    }

    fn most_rows(&self, row_bytes: usize) -> usize {
        let [from, to] = self.slot_bytes();
        if self.exist() { (END_BYTES / from.max(to)).min(BATCH_BYTES.div_ceil(row_bytes)) } else { usize::MAX }
    }

    fn slots<'a>(&self, room: &'a mut [[MaybeUninit<u8>; END_BYTES]; 2], rows: usize) -> [Dest<'a>; 2] {
        let ([from, to], [from_bytes, to_bytes]) = (room, if self.exist() { self.slot_bytes() } else { [0; 2] });
        [(from, from_bytes), (to, to_bytes)].map(|(room, bytes)| {
            let room = &mut room[..rows * bytes];
            room.fill(MaybeUninit::new(0));
            // SAFETY: it was just filled.
            Dest::of(unsafe { room.assume_init_mut() }, (bytes, rows), 1)
        })
    }

    /// Runs `kernel` on rows from number `first`, which `slots` has room for.
    fn run(&self, first: usize, source: Plane<'_>, dest: Dest<'_>, slots: &[Dest<'_>; 2], kernel: &dyn Fn(&Batch<'_>)) {
        let (rows, [from, to], [staged, results]) = (|| 0..dest.height(), self.starts, slots);
        if self.exist() {
            let (len, group) = (source.width() - from, self.group_bytes.min(source.width()));
            staged.crop(0..len, rows()).copy_from(&source.crop(from..from + len, rows()));
            // A last group's worth is repeated, for pixels that share their chroma with a missing one.
            staged.crop(len..len + group, rows()).copy_from(&source.crop(from + len - group..from + len, rows()));
        }
        kernel(&Batch {
            first,
            whole: (source.crop(0..from, rows()), dest.crop(0..to, rows())),
            ends: (*staged.crop(0..self.block_bytes[0], rows()), results.crop(0..self.block_bytes[1], rows())),
        });
        if self.exist() {
            let (results, ends) = (results.crop(0..dest.width() - to, rows()), dest.crop(to..dest.width(), rows()));
            if self.unused_bits == 0 {
                return ends.copy_from(&results);
            }
            rows().for_each(|y| write_end(results.row(y), ends.row_mut(y), self.unused_bits));
        }
    }
}

/// Fills `dest` from the start of `bytes`, but for the `unused` bits of its last byte.
pub fn write_end(bytes: Input<'_>, dest: Output<'_>, unused: u8) {
    let last = dest.len() - 1;
    let kept = if unused == 0 { 0 } else { dest.as_input().get::<u8>(last) & unused };
    dest.copy_from(bytes.part(0, last));
    dest.set(last, bytes.get::<u8>(last) & !unused | kept);
}
