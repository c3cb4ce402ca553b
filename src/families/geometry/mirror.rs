//! Reflections, and the half turn that is both of them.

use crate::engine::depth::{Depth, Same};
use crate::engine::error::{Fault, Result};
use crate::engine::image::{Dest, Detached, Plane, Pointwise};
use crate::engine::memory;
use crate::engine::tiling::{Tiling, for_each_band};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

/// Bytes written in the shortest band.
pub(super) const BAND_BYTES: usize = 48 << 10;

#[derive(Clone, Copy)]
pub struct Flips {
    pub across: bool,
    pub down: bool,
}

pub(super) fn copy(source: Plane<'_>, dest: Dest<'_>, tiling: Tiling) -> Result {
    Same::<1>.apply(&Pointwise::new(
        &[source.with_pixel_bytes(1)],
        &[dest.with_pixel_bytes(1)],
        Fault::Internal,
        tiling,
    )?)
}

/// Reflects the part of `source` that `dest` covers. Pixels have `SIZE` bytes.
pub fn mirror<const SIZE: usize>(source: Plane<'_>, dest: Dest<'_>, flips: Flips, tiling: Tiling) -> Result {
    if dest.is_empty() {
        return Ok(());
    }
    let source = source.cropped_to(dest.dimensions(), Fault::SourceTooSmall)?;
    let (height, grain) = (dest.height(), BAND_BYTES.div_ceil(dest.row_bytes()));
    let write = |from: Input<'_>, to: Output<'_>, next: Input<'_>| {
        if flips.across {
            dispatch!(shuffles_bytes: SIZE < 4, simd => reverse::<_, SIZE>(simd, from, to, next))
        } else {
            to.copy_from(from)
        }
    };
    if source.coincides_with(&dest) {
        // Rows trade places through one spare row.
        let pairs = if flips.down { height.div_ceil(2) } else { height };
        return for_each_band(
            pairs,
            grain,
            tiling,
            || memory::aligned::<u8>(dest.row_bytes()),
            |spare, band| {
                for y in band {
                    let (partner, spare) = (if flips.down { height - 1 - y } else { y }, Output::of(spare));
                    spare.copy_from(dest.row(y));
                    if partner != y {
                        write(dest.row(partner), dest.row_mut(y), dest.row(partner - 1));
                    }
                    write(spare.as_input(), dest.row_mut(partner), dest.row((y + 1).min(height - 1)));
                }
            },
        );
    }
    let source = if flips.down { source.upside_down() } else { source };
    if !flips.across {
        return copy(source, dest, tiling);
    }
    let detached = Detached::new(source, &[dest])?;
    let source = detached.plane();
    for_each_band(
        height,
        grain,
        dest.allow(tiling),
        || Ok(()),
        |(), band| {
            band.for_each(|y| write(source.row(y), dest.row_mut(y), source.row((y + 1).min(height - 1))));
        },
    )
}

/// `next` is fetched meanwhile, because prefetchers follow a backward walk poorly.
#[inline(always)]
fn reverse<S: Isa, const SIZE: usize>(simd: S, from: Input<'_>, to: Output<'_>, next: Input<'_>) {
    let len = from.len();
    let Some(last) = len.checked_sub(S::BYTES) else {
        return (0..len / SIZE).for_each(|x| to.set(x, from.get::<[u8; SIZE]>(len / SIZE - 1 - x)));
    };
    let to = to.part(0, len);
    // The last vector may overlap the one before.
    for at in (0..len.div_ceil(S::BYTES)).map(|index| (index * S::BYTES).min(last)) {
        next.prefetch(at);
        to.as_input().prefetch(at + 2048);
        to.part(at, S::BYTES).set_vector::<S, _>(0, reverse_pixels::<S, SIZE>(from.at(last - at).vector(simd, 0)));
    }
}
