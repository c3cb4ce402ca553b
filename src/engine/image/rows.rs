//! The driver for conversions that must know their row, or whose pixels are not whole bytes.

use super::overlap::{Precautions, Snapshot, overlaps};
use super::blocks::prefetch_ahead;
use super::{Dest, Plane};
use crate::engine::error::{Fault, Result, Value};
use crate::engine::memory;
use crate::engine::tiling::{Tiling, for_each_band};
use crate::simd::{Input, Output};

/// Bytes read and written in the shortest band.
const BAND_BYTES: usize = 96 << 10;
/// The most bytes in a block, with a group to spare.
const TAIL_BYTES: usize = 2048;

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

    fn row_bits(self, width: usize) -> u128 {
        let pixels = self.partial_bits.len();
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

    /// Gives `kernel` a row's number and some whole blocks of `block` pixels, which start at a multiple of that.
    /// The planes may be the same memory, so it reads all it needs of a block before it writes.
    pub fn apply(&self, block: usize, kernel: &(dyn Fn(usize, Input<'_>, Output<'_>) + Sync)) -> Result {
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
        let (blocks, has_tail) = (self.dest.width / block, !self.dest.width.is_multiple_of(block));
        let (from_end, to_end) = (blocks * from_block, blocks * to_block);
        let (group, unused) = (self.source.grouping.bits.div_ceil(8), self.dest.grouping.unused_bits(self.dest.width));

        let tiling = if precautions.rows_in_order { Tiling::Off } else { dest.allow(self.tiling) };
        let grain = BAND_BYTES.div_ceil(source.width().saturating_add(dest.width()));
        for_each_band(
            dest.height(),
            grain,
            tiling,
            || memory::zeroed::<u8>(copied_bytes),
            |copy, band| {
                let (mut tail, mut results) = ([0u8; TAIL_BYTES], [0u8; TAIL_BYTES]);
                let (copy, tail, results) = (Output::of(copy), Output::of(&mut tail), Output::of(&mut results));
                for y in band {
                    let (mut from, to) = (source.row(y), dest.row_mut(y));
                    if copied_bytes > 0 {
                        copy.copy_from(from);
                        from = copy.as_input();
                    }
                    if has_tail {
                        // A last group's worth is repeated, for pixels that share their chroma with a missing one.
                        tail.copy_from(from.at(from_end));
                        tail.part(from.len() - from_end, group).copy_from(from.at(from.len().saturating_sub(group)));
                    }
                    if blocks > 0 {
                        kernel(y, from.part(0, from_end), to.part(0, to_end));
                    }
                    if has_tail {
                        kernel(y, tail.as_input().part(0, from_block), results.part(0, to_block));
                        write_end(results.as_input(), to.part(to_end, dest.width() - to_end), unused);
                    }
                }
            },
        )
    }
}

/// Fills `dest` from the start of `bytes`, but for the `unused` bits of its last byte.
pub fn write_end(bytes: Input<'_>, dest: Output<'_>, unused: u8) {
    let last = dest.as_input().len() - 1;
    let kept = if unused == 0 { 0 } else { dest.as_input().get::<u8>(last) & unused };
    dest.copy_from(bytes.part(0, last));
    dest.set(last, bytes.get::<u8>(last) & !unused | kept);
}

/// Each block of `to`, with its index and that block of `from`.
#[inline(always)]
pub fn paired_blocks<'a>(
    from: Input<'a>,
    to: Output<'a>,
    [from_bytes, to_bytes]: [usize; 2],
) -> impl Iterator<Item = (usize, Input<'a>, Output<'a>)> {
    let (count, start) = (to.as_input().len() / to_bytes, to.as_input().as_ptr().cast_mut());
    from.windows(from_bytes, from_bytes, count).enumerate().map(
        #[inline(always)]
        move |(index, from)| {
            let block = start.wrapping_add(index * to_bytes);
            prefetch_ahead(from.as_ptr(), from_bytes);
            prefetch_ahead(block, to_bytes);
            // SAFETY: the block is inside `to`.
            (index, from, unsafe { Output::new(block, to_bytes, false) })
        },
    )
}
