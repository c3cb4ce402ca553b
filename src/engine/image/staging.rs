//! The two cases in which a kernel cannot end its rows in the caller's memory, and scratch stands in.

use super::{BLOCK, Dest, Plane, Span};
use crate::engine::error::Result;
use crate::engine::memory;
use std::mem::MaybeUninit;

const STACK_BYTES: usize = 8 << 10;
const STACK_PLANES: usize = 8;
/// The ends of about this many bytes of rows are saved at once, so that they are still in the cache when their rows run.
const SAVED_ROWS_BYTES: usize = 32 << 10;

#[repr(align(64))]
struct Stack([MaybeUninit<u8>; STACK_BYTES]);

/// Scratch for calls with many planes. For the others it is empty, and the stack serves.
#[derive(Default)]
pub(super) struct Staging {
    bytes: Vec<u8>,
    planes: Vec<Plane<'static>>,
}

impl Staging {
    /// For `planes` planes, whose pixels together have `pixel_bytes`.
    #[inline]
    pub fn new(planes: usize, pixel_bytes: usize) -> Result<Self> {
        if planes <= STACK_PLANES && pixel_bytes <= STACK_BYTES / BLOCK {
            return Ok(Self::default());
        }
        Ok(Self { bytes: memory::reserved(pixel_bytes.saturating_mul(BLOCK))?, planes: memory::reserved(planes)? })
    }

    #[inline(always)]
    fn with_room(&mut self, work: impl FnOnce(&mut [MaybeUninit<u8>], &mut [MaybeUninit<Plane<'static>>])) {
        let (mut bytes, mut planes) = (Stack([MaybeUninit::uninit(); _]), [MaybeUninit::uninit(); STACK_PLANES]);
        let on_heap = (self.bytes.spare_capacity_mut(), self.planes.spare_capacity_mut());
        let (bytes, planes) = if on_heap.1.is_empty() { (&mut bytes.0[..], &mut planes[..]) } else { on_heap };
        work(bytes, planes);
    }

    /// For a span narrower than the kernel's `block`. Its rows are laid end to end, run as one, and copied out.
    #[inline(never)]
    pub fn run_narrow(&mut self, span: &Span<'_>, block: usize, kernel: &dyn Fn(&Span<'_>)) {
        let planes = || span.sources.iter().chain(span.dests.iter().map(|dest| &**dest));
        self.with_room(|bytes, slots| {
            let capacity = 1 << (bytes.len() / planes().map(Plane::pixel_bytes).sum::<usize>()).ilog2();
            // SAFETY: each part of a slot is written before it is read.
            let slots = unsafe { divide(bytes, slots, planes(), (capacity, 1)) };
            let (sources, results) = slots.split_at(span.sources.len());
            for batch in batches(*span, capacity / span.width) {
                let (size, pixels) = ((batch.width, batch.height), batch.width * batch.height);
                for (source, slot) in span.sources.iter().zip(sources) {
                    if pixels < block {
                        // SAFETY: a slot holds a block of any level.
                        unsafe { slot.address(0, 0).write_bytes(0, block * slot.pixel_bytes()) };
                    }
                    slot.as_rows(size).copy_from(&batch.part_of(source));
                }
                // SAFETY: each slot has `capacity` pixels.
                kernel(&unsafe { Span::new(Dest::planes(sources), results, 0..pixels.max(block), 0..1) });
                for (dest, result) in span.dests.iter().zip(results) {
                    // SAFETY: it is part of a destination.
                    unsafe { Dest::new(batch.part_of(dest)) }.copy_from(&result.as_rows(size));
                }
            }
        });
    }

    /// For a span in place whose rows are not whole blocks. The last `block` pixels of each source row are saved first.
    #[inline(never)]
    pub fn run_in_place(&mut self, span: &Span<'_>, block: usize, kernel: &dyn Fn(&Span<'_>)) {
        self.with_room(|bytes, slots| {
            let pixel_bytes: usize = span.sources.iter().map(Plane::pixel_bytes).sum();
            let rows = (bytes.len() / block).min(SAVED_ROWS_BYTES / span.width) / pixel_bytes;
            for batch in batches(*span, rows.max(1)) {
                // SAFETY: each slot is written before it is read.
                let ends = unsafe { divide(bytes, slots, span.sources.iter(), (block, batch.height)) };
                for (source, end) in span.sources.iter().zip(ends) {
                    end.copy_from(&batch.part_of(source).crop(span.width - block..span.width, 0..batch.height));
                }
                kernel(&batch.with_saved_ends(Dest::planes(ends)));
            }
        });
    }
}

#[inline(always)]
fn batches(span: Span<'_>, rows: usize) -> impl Iterator<Item = Span<'_>> {
    let starts = std::iter::successors(Some(0), move |first| Some(first + rows).filter(|&next| next < span.height));
    starts.map(move |first| span.rows(first..span.height.min(first + rows)))
}

/// Makes of `bytes` a packed plane of `size` for each of `like`, with pixels of the same size.
///
/// # Safety
/// No pixel may be read before it is written.
#[inline(always)]
unsafe fn divide<'a, 'p>(
    mut bytes: &'a mut [MaybeUninit<u8>],
    slots: &'a mut [MaybeUninit<Plane<'static>>],
    like: impl Iterator<Item = &'p Plane<'p>>,
    size: (usize, usize),
) -> &'a [Dest<'a>] {
    let mut count = 0;
    for plane in like {
        let part = bytes.split_off_mut(..size.0 * size.1 * plane.pixel_bytes()).expect("sized for the planes");
        slots[count].write(Plane::packed(part.as_mut_ptr().cast(), part.len(), size, plane.pixel_bytes()));
        count += 1;
    }
    // SAFETY: so many were written, a `Dest` is a `Plane` that may be written, and `bytes` is borrowed as long.
    unsafe { std::slice::from_raw_parts(slots.as_ptr().cast(), count) }
}
