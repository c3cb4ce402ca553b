//! How a source and a destination share memory, and what it takes to work on them anyway.

use super::{Dest, Plane};
use crate::engine::error::Result;
use crate::engine::memory;
use crate::simd::{Input, Output};
use std::ops::Range;

/// The addresses from a plane's lowest byte to its highest.
#[inline(always)]
fn extent(plane: &Plane<'_>) -> Range<usize> {
    let (first, last) = (plane.address(0, 0).addr(), plane.address(0, plane.height() - 1).addr());
    first.min(last)..first.max(last) + plane.row_bytes()
}

/// Whether two planes may share a byte. Crops of one image that lie side by side do not.
#[inline(always)]
pub fn overlaps(a: &Plane<'_>, b: &Plane<'_>) -> bool {
    if a.is_empty() || b.is_empty() {
        return false;
    }
    let (a_extent, b_extent) = (extent(a), extent(b));
    let lie_apart = a_extent.end <= b_extent.start || b_extent.end <= a_extent.start;
    !lie_apart && (a_extent.start == b_extent.start || columns_meet(a, b))
}

/// For planes whose extents meet: false if their rows are known to interleave.
#[inline(never)]
fn columns_meet(a: &Plane<'_>, b: &Plane<'_>) -> bool {
    let pitch =
        |plane: &Plane<'_>| Some(plane.stride().unsigned_abs()).filter(|&pitch| pitch > 0 && plane.height() > 1);
    let pitch = match (pitch(a), pitch(b)) {
        (Some(a), Some(b)) if a == b => a,
        (Some(only), None) | (None, Some(only)) => only,
        _ => return true,
    };
    let b_column = (extent(b).start as i128 - extent(a).start as i128).rem_euclid(pitch as i128) as usize;
    b_column < a.row_bytes() || b_column + b.row_bytes() > pitch
}

/// Whether destinations share bytes, among themselves or between rows. One thread must write those.
#[inline]
pub fn written_twice(dests: &[Dest<'_>]) -> bool {
    dests
        .iter()
        .enumerate()
        .any(|(index, dest)| dest.stride() == 0 || dests[..index].iter().any(|earlier| overlaps(earlier, dest)))
}

/// A source that writing the destinations cannot change: itself, or a copy where it overlaps one.
pub struct Detached<'a> {
    plane: Plane<'a>,
    /// Where `plane` has its pixels, if they were copied.
    _copy: Option<Snapshot>,
}

impl<'a> Detached<'a> {
    pub fn new(source: Plane<'a>, dests: &[Dest<'_>]) -> Result<Self> {
        if !dests.iter().any(|dest| overlaps(&source, dest)) {
            return Ok(Self { plane: source, _copy: None });
        }
        let copy = Snapshot::of(&source)?;
        // SAFETY: the copy's pixels are on the heap, and the plane is lent only while they are kept.
        Ok(Self { plane: unsafe { std::mem::transmute::<Plane<'_>, Plane<'a>>(copy.plane()) }, _copy: Some(copy) })
    }

    #[inline(always)]
    pub fn row(&self, y: usize) -> &[u8] {
        let row = self.plane.row(y);
        // SAFETY: nothing writes these bytes while the source is detached.
        unsafe { std::slice::from_raw_parts(row.as_ptr(), row.len()) }
    }

    #[inline]
    pub fn plane(&self) -> Plane<'_> {
        self.plane
    }
}

/// What a pointwise operation must do so that no source pixel is overwritten before it is read.
#[derive(Clone, Copy, Default)]
pub struct Precautions {
    /// A source is a destination too, so a pixel can be read only until its result is written.
    pub in_place: bool,
    /// Destinations share bytes, so one thread writes them all.
    pub written_twice: bool,
    /// A pixel is written over earlier pixels of its row, so one thread does each row.
    pub whole_rows: bool,
    /// A row is written over earlier rows, so one thread does them all.
    pub rows_in_order: bool,
    /// A pixel is written over later pixels of its row, so the source row is copied first.
    pub copy_rows: bool,
}

impl Precautions {
    /// Adds what `dest` overlapping `source` needs. False if only a copy of the source will do.
    #[inline]
    pub fn allow(&mut self, source: &Plane<'_>, dest: &Plane<'_>) -> bool {
        let same_stride = source.height() == 1 || (source.stride() == dest.stride() && dest.stride() != 0);
        let compacting = 0 < dest.stride() && dest.stride() < source.stride();
        let allowed = source.address(0, 0) == dest.address(0, 0) && (same_stride || compacting);
        if allowed {
            self.in_place = true;
            self.whole_rows |= dest.pixel_bytes() != source.pixel_bytes();
            self.rows_in_order |= !same_stride;
            self.copy_rows |= dest.pixel_bytes() > source.pixel_bytes();
        }
        allowed
    }
}

/// A plane's pixels in the library's own memory.
pub struct Snapshot {
    bytes: Vec<u8>,
    size: (usize, usize),
    stored_rows: usize,
    pixel_bytes: usize,
}

impl Snapshot {
    pub fn of(plane: &Plane<'_>) -> Result<Self> {
        let stored_rows = if plane.stride() == 0 { 1 } else { plane.height() };
        let mut bytes: Vec<u8> = memory::reserved(stored_rows * plane.row_bytes())?;
        for y in 0..stored_rows {
            append(&mut bytes, plane.row(y));
        }
        Ok(Self { bytes, size: plane.dimensions(), stored_rows, pixel_bytes: plane.pixel_bytes() })
    }

    pub fn plane(&self) -> Plane<'_> {
        let (width, height) = self.size;
        let stored = Plane::of(&self.bytes, (width, self.stored_rows), self.pixel_bytes);
        if self.stored_rows < height { stored.repeating(height) } else { stored }
    }
}

fn append(bytes: &mut Vec<u8>, row: Input<'_>) {
    let spare = &mut bytes.spare_capacity_mut()[..row.len()];
    // SAFETY: the spare capacity is writable, and the copy initialises what is added.
    unsafe {
        Output::new(spare.as_mut_ptr().cast(), spare.len(), false).copy_from(row);
        bytes.set_len(bytes.len() + row.len());
    }
}
