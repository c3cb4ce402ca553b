//! The steps from interleaved RGB to YpCbCr.

use super::pixels::{Order, Pixels, alpha_of_dest};
use super::request::Request;
use super::video::{self, CB_PLANE, CR_PLANE, LUMA_PLANE, Layout};
use crate::converter::format::SampleType::{U8, U16};
use crate::converter::format::{ALPHA, Format, SKIPPED, Subsampling};
use crate::converter::step::{NO_ROOM, Pass, Plan};
use crate::engine::error::Result;
use crate::engine::memory::Few;
use crate::families::ycbcr::blocks::{Grid, Holds};
use crate::families::ycbcr::chroma_rows::{Chroma, Storer, Storing};
use crate::families::ycbcr::deep_plan::DeepEncoding;
use crate::families::ycbcr::encode::{Encode420, Encode422, Encode444, EncodePlanes, Encoder};
use crate::families::ycbcr::plan::Encoding;
use crate::families::ycbcr::resample::rows_of_pixels;
use crate::families::ycbcr::{Conversion, deep};
use crate::simd::Output;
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
    if request.spreads && request.blend.is_none() && dest.subsampling != Subsampling::None && video::keeps_greys(matrix)
    {
        return Ok(None);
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
    match layout {
        Layout::Bytes(3, places) => {
            plan.on_pixels(NAME, [4, 3], move |pixels| Encode444::<3>(encoder, places).convert(pixels))
        }
        Layout::Bytes(_, places) => {
            plan.on_pixels(NAME, [4, 4], move |pixels| Encode444::<4>(encoder, places).convert(pixels))
        }
        Layout::Rows(Chroma::Packed(packing)) if is_centred && writes_alpha => {
            on_blocks(plan, dest, Encode422::<2>(encoder, packing))
        }
        _ if writes_alpha => return Ok(None),
        Layout::Rows(Chroma::Packed(packing)) if is_centred => on_blocks(plan, dest, Encode422::<1>(encoder, packing)),
        Layout::Rows(Chroma::Paired) if is_centred && is_420 => on_blocks(plan, dest, Encode420::<3>(encoder)),
        Layout::Rows(Chroma::Apart) if is_centred => on_blocks(plan, dest, Encode420::<4>(encoder)),
        Layout::Rows(chroma) if encoding.is_narrow() => through_planes(plan, dest, encoder, chroma),
        _ => return Ok(None),
    }?;
    Ok(Some(order.pixels(U8, alpha)))
}

fn on_blocks(plan: &mut Plan, dest: &Format, kernel: impl Conversion + Send + 'static) -> Result {
    let block_rows = video::block_rows(dest);
    plan.needs.block.1 = block_rows;
    plan.push(NAME, NO_ROOM, move |pass| {
        let plane = |index: usize| {
            let (holds, pixel_bytes) = video::holds(pass.image.dest, index);
            (pass.dest(index).bytes.with_pixel_bytes(pixel_bytes), holds)
        };
        let dests: Few<_, 3> = (0..pass.image.dests.len()).map(plane).collect();
        let grid = Grid { size: pass.area.size(), block_rows };
        grid.for_each_part(&[(pass.input(4), Holds::Pixels)], &dests, pass.tiling, &|pixels| kernel.convert(pixels))
    })
}

/// Gives every pixel its own chroma, and then filters that.
fn through_planes(plan: &mut Plan, dest: &Format, encoder: Encoder, chroma: Chroma) -> Result {
    plan.push(NAME, 6, move |pass| {
        let room = pass.room_after();
        let planes = [(LUMA_PLANE, 1), (CB_PLANE, 2), (CR_PLANE, 2)]
            .map(|(plane, size)| room.pixels(room.plane(plane, 2), size));
        pass.pointwise(&mut [pass.input(4)], &planes)?.apply(&EncodePlanes(encoder))
    })?;
    let site = (dest.subsampling != Subsampling::None).then_some(dest.sites()[0]);
    let storer = Storer { encoder: EncodePlanes(encoder), chroma, site };
    video::need_neighbours(plan, dest);
    plan.need_spare_lines(3);
    plan.push(if site.is_some() { "filter and pack chroma" } else { "pack chroma" }, NO_ROOM, move |pass| {
        store(pass, &storer);
        Ok(())
    })
}

fn store(pass: &Pass<'_>, storer: &Storer) {
    let (format, room, area, stored) = (pass.image.dest, pass.room_before(), pass.area, pass.stored);
    let columns = stored.columns.start - area.columns.start..area.columns.len();
    let [cb, cr, luma] = [CB_PLANE, CR_PLANE, LUMA_PLANE].map(|plane| room.plane(plane, 2));
    let planes = match storer.chroma {
        Chroma::Packed(_) => [pass.dest(0).bytes; 2],
        Chroma::Apart => [1, 2].map(|index| pass.dest(index).bytes),
        _ => [pass.dest(1).bytes; 2],
    };
    if !matches!(storer.chroma, Chroma::Packed(_)) {
        let rows = stored.rows.start - area.rows.start..stored.rows.end - area.rows.start;
        pass.dest(0).bytes.copy_from(&room.pixels(luma, 1).crop(columns.clone(), rows));
    }
    let (block_rows, down, last) = (video::block_rows(format), format.sites()[1], pass.image.size().1 - 1);
    let rows = stored.rows.clone().step_by(block_rows).enumerate().map(|(index, y)| {
        let rows = if block_rows == 2 { rows_of_pixels(y / 2, down, last) } else { [y; 3] };
        Storing {
            rows: [cb, cr].map(|plane| rows.map(|y| room.row(plane, y - area.rows.start, 2).as_input())),
            luma: room.row(luma, y - area.rows.start, 1).as_input().at(columns.start),
            planes: planes
                .map(|plane| if index < plane.height() { plane.row_mut(index) } else { Output::of::<u8>(&mut []) }),
        }
    });
    storer.store(columns.clone(), &mut { rows }, [0, 1, 2].map(|line| pass.spare_lines(line..line + 1)));
}
