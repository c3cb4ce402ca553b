//! Copies of rows so short that a call of `memcpy` for each would take longer than the copying.

use super::{Dest, Plane};
use crate::simd::prelude::*;

impl Dest<'_> {
    /// Copies `source`, which has the same size and lies apart, row after row.
    pub fn copy_from(&self, source: &Plane<'_>) {
        assert!(source.row_bytes() == self.row_bytes() && source.height() == self.height());
        dispatch!(simd => copy(simd, source, self));
    }
}

#[inline(always)]
fn copy<S: Isa>(_simd: S, source: &Plane<'_>, dest: &Dest<'_>) {
    match dest.row_bytes() {
        0 => {}
        1 => copy_by::<u8, true>(source, dest),
        2..4 => copy_by::<u16, true>(source, dest),
        4..8 => copy_by::<u32, true>(source, dest),
        8..16 => copy_by::<u64, true>(source, dest),
        16..32 => copy_by::<fearless_simd::u8x16<S>, true>(source, dest),
        32..=64 => copy_by::<fearless_simd::u8x32<S>, true>(source, dest),
        _ => copy_by::<S::u8s, false>(source, dest),
    }
}

/// Copies rows of at least one `T`, or with `SHORT` of at most two. The last `T` overlaps the one before.
#[inline(always)]
fn copy_by<T: Copy, const SHORT: bool>(source: &Plane<'_>, dest: &Dest<'_>) {
    let (last, strides) = (dest.row_bytes() - size_of::<T>(), (source.stride(), dest.stride()));
    let (mut from, mut to) = (source.address(0, 0), dest.address(0, 0));
    for _ in 0..dest.height() {
        // SAFETY: each offset is at most `last`, so a `T` there is inside both rows, and any bits are a `T`.
        let copy_at =
            |at: usize| unsafe { to.add(at).cast::<T>().write_unaligned(from.add(at).cast::<T>().read_unaligned()) };
        let mut offset = 0;
        while offset < last {
            copy_at(offset);
            if SHORT {
                break;
            }
            offset += size_of::<T>();
        }
        copy_at(last);
        (from, to) = (from.wrapping_offset(strides.0), to.wrapping_offset(strides.1));
    }
}
