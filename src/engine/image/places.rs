//! Copies small squares of pixels from anywhere in a plane.

use super::{BLOCK, Plane};
use crate::simd::prelude::*;
use crate::simd::{Input, Output, prefetch};

/// The columns of a run of squares' first pixels, and their rows.
#[repr(align(64))]
pub struct Places(pub [[i32; BLOCK]; 2]);

impl Default for Places {
    fn default() -> Self {
        Self([[0; BLOCK]; 2])
    }
}

/// A plane of `SIZE`-byte pixels that holds a square of `SIDE`, and whose offsets fit in 32 bits.
pub struct Gather<'a, const SIZE: usize, const SIDE: usize>(Plane<'a>);

impl<'a> Plane<'a> {
    pub fn gather_from<const SIZE: usize, const SIDE: usize>(&self) -> Option<Gather<'a, SIZE, SIDE>> {
        let extent = self.stride().unsigned_abs().max(1).checked_mul(self.height())?.checked_add(self.row_bytes())?;
        let fits =
            self.pixel_bytes() == SIZE && self.width().min(self.height()) >= SIDE && i32::try_from(extent).is_ok();
        fits.then_some(Gather(*self))
    }
}

impl<const SIZE: usize, const SIDE: usize> Gather<'_, SIZE, SIDE> {
    /// Writes each square's first row to the first of `rows`, and so on. A square that is partly outside is moved in.
    /// Meanwhile it prefetches the pixels that are so many columns and rows `ahead` of the squares.
    #[inline(always)]
    pub fn copy<S: Isa>(&self, simd: S, places: &Places, ahead: [isize; 2], rows: [Output<'_>; 2]) {
        let (plane, mut offsets) = (&self.0, [0i32; BLOCK]);
        let (start, stride) = (plane.address(0, 0), plane.stride());
        for vector in 0..BLOCK / S::i32s::LEN {
            let x =
                Input::of(&places.0[0]).vector::<S, S::i32s>(simd, vector).max(0).min((plane.width() - SIDE) as i32);
            let y =
                Input::of(&places.0[1]).vector::<S, S::i32s>(simd, vector).max(0).min((plane.height() - SIDE) as i32);
            Output::of(&mut offsets).set_vector::<S, _>(vector, y * stride as i32 + x * SIZE as i32);
        }
        let starts = [start, start.wrapping_offset(stride)];
        let later = start.wrapping_offset(ahead[1].wrapping_mul(stride)).wrapping_offset(ahead[0] * SIZE as isize);
        if const { SIDE == 2 && SIZE == 1 } {
            // Pairs of bytes are put together in registers, as a vector load must wait for so many small stores.
            for (vector, offsets) in offsets.chunks_exact(S::u16s::LEN).enumerate() {
                prefetch(later.wrapping_offset(offsets[0] as isize));
                let mut pairs = [S::u16s::splat(simd, 0); 2];
                for (lane, offset) in offsets.iter().enumerate() {
                    // SAFETY: it is a reference.
                    let offset = unsafe { std::ptr::from_ref(offset).read_volatile() } as isize;
                    for row in 0..2 {
                        // SAFETY: the square was moved inside the plane.
                        pairs[row][lane] = unsafe { starts[row].offset(offset).cast::<u16>().read_unaligned() };
                    }
                }
                rows[0].set_vector::<S, _>(vector, opaque::<S>(pairs[0].to_bytes()));
                rows[1].set_vector::<S, _>(vector, opaque::<S>(pairs[1].to_bytes()));
            }
            return;
        }
        // A compiler that knew the count would unroll the groups too, which only makes the library larger.
        for (group, offsets) in offsets.as_chunks::<16>().0.iter().enumerate().take(opaque_word(BLOCK / 16)) {
            for (lane, offset) in offsets.iter().enumerate() {
                // SAFETY: it is a reference. The read is volatile so that it stays a load, which is cheaper than a shuffle.
                let offset = unsafe { std::ptr::from_ref(offset).read_volatile() } as isize;
                if lane.is_multiple_of(32 / SIZE) {
                    prefetch(later.wrapping_offset(offset));
                }
                for row in 0..SIDE {
                    // SAFETY: the square was moved inside the plane.
                    let pixels = unsafe { Input::new(starts[row].offset(offset), SIDE * SIZE) };
                    rows[row].block(16 * group + lane, SIDE * SIZE).copy_from(pixels);
                }
            }
        }
    }
}
