//! What decoding and encoding both need to know of a YpCbCr format.

use crate::converter::colour::matrix::Matrix;
use crate::converter::format::SampleType::*;
use crate::converter::format::{ALPHA, ALTERNATING, Format, Storage, Subsampling};
use crate::converter::step::{Pass, Plan};
use crate::families::ycbcr::blocks::Holds;
use crate::families::ycbcr::plan::PixelRange;
use crate::families::ycbcr::resample::Site;
use crate::families::ycbcr::{Chroma, Packing, Places, deep};
use crate::simd::Output;

/// A strip needs one column before its own. With this many, its own floats stay aligned.
const COLUMNS_BEFORE: usize = 16;

/// The layouts that the YpCbCr family has kernels for.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// Chroma is in planes of its own, or is shared among packed bytes.
    Rows(Chroma),
    /// Three or four bytes for each pixel.
    Bytes(usize, Places),
    Deep(deep::Layout),
}

impl Layout {
    pub fn of(video: &Format) -> Option<Self> {
        let (plane, first) = (&video.planes[0], video.planes[0].fields[0]);
        let place = |slot: usize| plane.fields.iter().position(|field| field.slot == slot).unwrap_or(3);
        let packing = if first.slot == ALTERNATING { Packing::ChromaFirst } else { Packing::LumaFirst };
        Some(match (plane.storage, plane.has(ALTERNATING)) {
            (Storage::Samples { count: 1, .. }, _) => match first.bits {
                8 => Self::Rows(if video.planes[1].has(2) { Chroma::Paired } else { Chroma::Apart }),
                10 => Self::Rows(Chroma::PairedWords),
                _ => return None,
            },
            (Storage::Samples { kind: U8, .. }, true) => Self::Rows(Chroma::Packed(packing)),
            (Storage::Samples { kind: U8, count, .. }, false) => Self::Bytes(count, [ALPHA, 0, 1, 2].map(place)),
            (Storage::Samples { .. }, true) => Self::Deep(deep::Layout::V216),
            (Storage::Samples { .. }, false) => Self::Deep(deep::Layout::Y416),
            (Storage::V210, _) => Self::Deep(deep::Layout::V210),
            _ => Self::Deep(deep::Layout::V410),
        })
    }
}

pub fn has_alpha_plane(video: &Format) -> bool {
    video.planes[1..].iter().any(|plane| plane.has(ALPHA))
}

/// The format's levels in steps of `unit`, if Cb and Cr have the same and whole numbers describe them.
pub fn pixel_range(video: &Format, unit: f64) -> Option<PixelRange> {
    let [luma, cb, cr, ..] = video.ranges;
    let whole = |number: f64| (number.fract() == 0.0 && number.abs() < 1e6).then_some(number as i32);
    let limits = |[least, greatest]: [f64; 2]| Some([whole(least)?, whole(greatest)?]);
    let is_usual = cb == cr && [luma, cb].iter().all(|range| range.base == 0.0 && (1.0..1e6).contains(&range.span));
    let has_plain_alpha = video.planes.iter().all(|plane| {
        plane.fields.iter().all(|&field| field.slot != ALPHA || video.ranges[ALPHA] == plane.natural_range(field))
    });
    let (biases, limits) =
        ([whole(luma.zero / unit)?, whole(cb.zero / unit)?], [limits(luma.limits)?, limits(cb.limits)?]);
    (is_usual && has_plain_alpha).then(|| PixelRange::of_spans(biases, [luma.span / unit, cb.span / unit], limits))
}

/// Whether this matrix from RGB gives a grey its own value as luma, and no chroma.
pub fn keeps_greys(matrix: Matrix) -> bool {
    matrix.apply([1.0; 3]).iter().zip([1.0, 0.0, 0.0]).all(|(found, wanted)| (found - wanted).abs() < 1e-6)
}

/// What plane `index` holds for a block, and the bytes in what the block driver takes as its pixel.
pub fn holds(video: &Format, index: usize) -> (Holds, usize) {
    match &video.planes[index] {
        plane if plane.has(ALTERNATING) => (Holds::Packed { last: 2 }, 1),
        plane => (if video.is_chroma(plane) { Holds::Chroma } else { Holds::Pixels }, plane.pixel_bits() / 8),
    }
}

/// The planes that hold Cb and Cr.
pub fn chroma_planes(chroma: Chroma) -> [usize; 2] {
    match chroma {
        Chroma::Packed(_) => [0, 0],
        Chroma::Apart => [1, 2],
        Chroma::Paired | Chroma::PairedWords => [1, 1],
    }
}

/// The scratch of the kernels that go along rows, which a plan must ask for.
pub const SPARE_LINES: usize = 3;

pub fn spare<'a>(pass: &Pass<'a>) -> [Output<'a>; SPARE_LINES] {
    std::array::from_fn(|line| pass.spare_lines(line..line + 1))
}

/// The rows of pixels that share a row of chroma.
pub fn block_rows(video: &Format) -> usize {
    if video.subsampling == Subsampling::Both { 2 } else { 1 }
}

/// Asks for strips with all the pixels that the destination's chroma is filtered from.
pub fn need_neighbours(plan: &mut Plan, dest: &Format) {
    let [across, down] = dest.sites();
    plan.needs.block.1 = block_rows(dest);
    if dest.subsampling != Subsampling::None && across == Site::First {
        plan.needs.columns_before = COLUMNS_BEFORE;
    }
    if dest.subsampling == Subsampling::Both {
        plan.needs.rows_beside = [Site::First, Site::Second].map(|site| usize::from(down == site));
    }
}
