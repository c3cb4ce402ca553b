//! The steps from interleaved RGB to YpCbCr.

use super::pixels::{Order, Pixels, alpha_of_dest};
use super::request::Request;
use super::video::{self, Layout};
use crate::converter::format::SampleType::{U8, U16};
use crate::converter::format::{ALPHA, Format, Range, SKIPPED, Subsampling};
use crate::converter::step::{NO_ROOM, Plan};
use crate::engine::error::Result;
use crate::engine::kernels::fill::fill;
use crate::engine::memory::Few;
use crate::engine::samples::depth::Depth;
use crate::families::ycbcr::blocks::{Grid, Holds};
use crate::families::ycbcr::deep_plan::DeepEncoding;
use crate::families::ycbcr::encode::{Encode420, Encode422, Encode444, EncodeTwoPlanes, Encoder};
use crate::families::ycbcr::encode_rows;
use crate::families::ycbcr::grey::GreyToLuma;
use crate::families::ycbcr::plan::Encoding;
use crate::families::ycbcr::runs::Work;
use crate::families::ycbcr::{Chroma, Conversion, Packing, deep};
use crate::simd::prelude::ChannelOrder;

const NAME: &str = "RGB to YpCbCr";

/// Adds the steps from pixels in this order, if there are kernels for the format. `start` is what the source gives.
pub fn from_pixels(
    plan: &mut Plan,
    request: &Request<'_>,
    order: Order,
    start: Option<Pixels>,
) -> Result<Option<Pixels>> {
    let dest = request.dest;
    let (Some(layout), Some(range), Some(matrix)) = (Layout::of(dest), video::pixel_range(dest, 1.0), dest.matrix)
    else {
        return Ok(None);
    };
    // A grey's luma is its own value, which needs no matrix.
    if request.spreads && request.blend.is_none() && video::keeps_greys(matrix) {
        let may_be_bytes =
            dest.is_byte_video() || (request.only_moves() && start.is_some_and(|pixels| pixels.kind == U8));
        match layout {
            Layout::Rows(chroma) if may_be_bytes && from_grey(plan, dest, chroma)? => {
                return Ok(Some(Pixels::one_channel(U8, 0)));
            }
            Layout::Rows(_) => return Ok(None),
            _ => {}
        }
    }
    let [y, cb, cr] = matrix.0;
    let weights = [y[0], y[1], y[2], cb[0], cb[1], cb[2], cr[1], cr[2]].map(|weight| weight as f32);
    let alpha = if dest.planes.iter().any(|plane| plane.has(ALPHA)) { alpha_of_dest(dest) } else { SKIPPED };
    let (places, is_centred) = (order.argb_places(), dest.is_centred());

    if let Layout::Deep(layout) = layout {
        let kind = start
            .map(|pixels| pixels.kind)
            .filter(|kind| matches!(kind, U8 | U16) && request.only_moves() && is_centred);
        let Some((kind, encoding)) = kind.zip(DeepEncoding::new(weights, range).ok()) else { return Ok(None) };
        plan.push(NAME, NO_ROOM, move |pass| match kind {
            U8 => deep::encode::<u8, 1>(&pass.rows_to_dest(4)?, layout, encoding, places),
            _ => deep::encode::<u16, 2>(&pass.rows_to_dest(8)?, layout, encoding, places),
        })?;
        return Ok(Some(order.pixels(kind, alpha)));
    }
    let Some(encoding) = Encoding::new(weights, range).ok().filter(|_| dest.is_byte_video() && request.is_shallow())
    else {
        return Ok(None);
    };
    let encoder = Encoder { plan: encoding, order: ChannelOrder::new(places) };
    let (writes_alpha, is_420) = (video::has_alpha_plane(dest), dest.subsampling == Subsampling::Both);
    let has_plain_blocks = is_centred && is_420 && !writes_alpha && encoding.is_narrow();
    if has_plain_blocks && request.only_moves() && start == Some(Pixels::RGB) {
        if layout == Layout::Rows(Chroma::Paired) {
            on_blocks(plan, dest, 3, Encode420::<3, 3>(encoder))?;
        } else {
            on_blocks(plan, dest, 3, Encode420::<4, 3>(encoder))?;
        }
        return Ok(start);
    }
    match layout {
        Layout::Bytes(3, places) => {
            plan.on_pixels(NAME, [4, 3], move |pixels| Encode444::<3>(encoder, places).convert(pixels))
        }
        Layout::Bytes(_, places) => {
            plan.on_pixels(NAME, [4, 4], move |pixels| Encode444::<4>(encoder, places).convert(pixels))
        }
        Layout::Rows(Chroma::Packed(packing)) if is_centred && writes_alpha => {
            on_blocks(plan, dest, 4, Encode422::<2>(encoder, packing))
        }
        _ if writes_alpha => return Ok(None),
        Layout::Rows(Chroma::Packed(packing)) if is_centred => {
            on_blocks(plan, dest, 4, Encode422::<1>(encoder, packing))
        }
        Layout::Rows(Chroma::Paired) if is_centred && is_420 => on_blocks(plan, dest, 4, Encode420::<3>(encoder)),
        Layout::Rows(Chroma::Apart) if is_centred => on_blocks(plan, dest, 4, Encode420::<4>(encoder)),
        Layout::Rows(_) if dest.subsampling == Subsampling::None => plan.push(NAME, NO_ROOM, move |pass| {
            let dests = [pass.dest(0).bytes, pass.dest(1).bytes.in_pairs()];
            EncodeTwoPlanes(encoder).convert(&pass.pointwise(&mut [pass.input(4)], &dests)?)
        }),
        Layout::Rows(chroma) if encoding.is_narrow() => {
            along_rows(plan, dest, chroma, 4, move |work| encode_rows::encode(&encoder, work))
        }
        _ => return Ok(None),
    }?;
    Ok(Some(order.pixels(U8, alpha)))
}

/// For a kernel that reads so many `channels`.
fn on_blocks(plan: &mut Plan, dest: &Format, channels: usize, kernel: impl Conversion + Send + 'static) -> Result {
    let block_rows = video::block_rows(dest);
    plan.needs.block.1 = block_rows;
    plan.push(NAME, NO_ROOM, move |pass| {
        let plane = |index: usize| {
            let (holds, pixel_bytes) = video::holds(pass.image.dest, index);
            (pass.dest(index).bytes.with_pixel_bytes(pixel_bytes), holds)
        };
        let dests: Few<_, 3> = (0..pass.image.dests.len()).map(plane).collect();
        let grid = Grid { size: pass.area.size(), block_rows };
        grid.for_each_part(&[(pass.input(channels), Holds::Pixels)], &dests, pass.tiling, &|pixels| {
            kernel.convert(pixels)
        })
    })
}

/// Adds the step of an encoder that goes along rows of pixels of this size.
pub fn along_rows(
    plan: &mut Plan,
    dest: &Format,
    chroma: Chroma,
    pixel_bytes: usize,
    encode: impl Fn(&Work<'_>) + Send + Sync + 'static,
) -> Result {
    let ([across, down], [cb, cr]) = (dest.sites(), video::chroma_planes(chroma));
    let down = (dest.subsampling == Subsampling::Both).then_some(down);
    video::need_neighbours(plan, dest);
    plan.need_spare_lines(4);
    plan.push("RGB to YpCbCr, filtering chroma", NO_ROOM, move |pass| {
        let (area, stored) = (pass.area, pass.stored);
        encode(&Work {
            source: pass.input_bytes(pixel_bytes),
            columns: stored.columns.start - area.columns.start..area.columns.len(),
            rows: stored.rows.start - area.rows.start..stored.rows.end - area.rows.start,
            dests: [0, cb, cr].map(|index| pass.dest(index).bytes),
            chroma,
            across,
            down,
            spare: [0..2, 2..3, 3..4].map(|lines| pass.spare_lines(lines)),
        });
        Ok(())
    })
}

/// Adds the step from grey bytes, if the format has usual levels. False if it added none.
fn from_grey(plan: &mut Plan, dest: &Format, chroma: Chroma) -> Result<bool> {
    let [luma, cb, ..] = dest.ranges;
    let is_within = |range: Range, values: [f64; 2]| range.limits[0] <= values[0] && values[1] <= range.limits[1];
    if luma.span % 3.0 != 0.0
        || !is_within(luma, [luma.zero, luma.zero + luma.span])
        || !is_within(cb, [cb.zero; 2])
        || video::has_alpha_plane(dest)
    {
        return Ok(false);
    }
    let (black, span, neutral) = (luma.zero as u16, luma.span as u16, cb.zero as u16);
    let (to_bytes, to_words) = (
        GreyToLuma::<1>::new(black, span, 0, 0),
        match chroma {
            Chroma::Packed(Packing::LumaFirst) => GreyToLuma::<2>::new(black, span, 0, neutral << 8),
            Chroma::Packed(Packing::ChromaFirst) => GreyToLuma::<2>::new(black, span, 8, neutral),
            _ => GreyToLuma::<2>::new(black, span, 6, 0),
        },
    );
    plan.needs.block.1 = video::block_rows(dest);
    plan.push("grey to luma, with neutral chroma", NO_ROOM, move |pass| {
        let (luma, (width, height)) = (pass.dest(0).bytes, pass.area.size());
        match chroma {
            Chroma::Apart | Chroma::Paired => to_bytes.apply(&pass.pointwise(&mut [pass.input(1)], &[luma])?),
            _ => to_words.apply(&pass.pointwise(&mut [pass.input(1)], &[luma.in_pairs().crop(0..width, 0..height)])?),
        }?;
        if matches!(chroma, Chroma::Packed(_)) && luma.width() > 2 * width {
            // The pixel that an odd row's last block lacks repeats the last.
            luma.rows_mut().for_each(|row| row.set(width, row.as_input().get::<u16>(width - 1)));
        }
        (1..pass.image.dests.len()).map(|index| pass.dest(index).bytes).try_for_each(|plane| match chroma {
            Chroma::PairedWords => fill(&pass.pointwise(&mut [], &[plane.in_pairs()])?, neutral << 6),
            _ => fill(&pass.pointwise(&mut [], &[plane])?, neutral as u8),
        })
    })?;
    Ok(true)
}
