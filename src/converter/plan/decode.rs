//! The steps from YpCbCr to RGB.

use super::pixels::{OPAQUE, Order, Pixels, alpha_of_source};
use super::request::Request;
use super::video::{self, Layout, SPARE_LINES};
use crate::converter::format::SampleType::U8;
use crate::converter::format::{ALPHA, Alpha, Format, Subsampling};
use crate::converter::step::{Area, Pass, Plan};
use crate::engine::error::Result;
use crate::engine::image::Plane;
use crate::engine::memory::Few;
use crate::families::ycbcr::blocks::{Grid, Holds};
use crate::families::ycbcr::chroma_lines::{Source, upsample};
use crate::families::ycbcr::decode::{
    Decode420, Decode420ToRgb, Decode420Words, Decode422, Decode444, DecodeTwoPlanes, Decoder,
};
use crate::families::ycbcr::decode_rows;
use crate::families::ycbcr::deep_plan::DeepDecoding;
use crate::families::ycbcr::plan::Decoding;
use crate::families::ycbcr::{Chroma, Conversion, deep};
use crate::simd::prelude::ChannelOrder;

const NAME: &str = "YpCbCr to RGB";

/// The fields of `vImage_YpCbCrToARGBMatrix`, if the format's matrix has that form.
fn five_weights(video: &Format) -> Option<[f32; 5]> {
    let [[luma, red_cb, red_cr, _], [green_y, green_cb, green_cr, _], [blue_y, blue_cb, blue_cr, _]] =
        video.matrix?.inverse()?.0;
    let has_no_others = [red_cb, blue_cr, green_y - luma, blue_y - luma].iter().all(|weight| weight.abs() < 2e-4);
    has_no_others.then(|| [luma, red_cr, green_cr, green_cb, blue_cb].map(|weight| weight as f32))
}

/// Adds the steps to bytes in this order, if the results need no more and there are kernels for the format.
/// `end` is what the destination takes.
pub fn to_bytes(plan: &mut Plan, request: &Request<'_>, order: Order, end: Option<Pixels>) -> Result<Option<Pixels>> {
    let source = request.source;
    let may_round = request.is_shallow() && (source.is_byte_video() || request.only_moves());
    let is_plain = may_round && (0..=ALPHA).all(|slot| source.own_limits(slot).is_none());
    let Some((layout, weights)) = Layout::of(source).filter(|_| is_plain).zip(five_weights(source)) else {
        return Ok(None);
    };
    let is_nearest = source.subsampling == Subsampling::None || !request.interpolates;
    let decoded = |has_alpha: bool| Some(order.pixels(U8, if has_alpha { alpha_of_source(source) } else { OPAQUE }));

    if let Layout::Deep(layout) = layout {
        let decoding = video::pixel_range(source, 1.0).and_then(|range| DeepDecoding::new(weights, range).ok());
        let Some(decoding) = decoding.filter(|_| is_nearest) else { return Ok(None) };
        plan.push(NAME, 4, move |pass| {
            deep::decode::<u8, 1>(&pass.rows_from_source(4)?, layout, decoding, order.argb_numbers(), 255)
        })?;
        return Ok(decoded(layout == deep::Layout::Y416));
    }
    let range = video::pixel_range(source, if source.is_byte_video() { 1.0 } else { 4.0 });
    let Some(decoding) = range.and_then(|range| Decoding::new(weights, range).ok()) else { return Ok(None) };
    let decoder = Decoder { plan: decoding, order: ChannelOrder::new(order.argb_numbers()), alpha: u8::MAX };
    let (reads_alpha, is_420) = (source.alpha != Alpha::Opaque, source.subsampling == Subsampling::Both);
    let has_plain_blocks = is_nearest && is_420 && !reads_alpha && decoding.is_narrow();
    if has_plain_blocks && source.is_byte_video() && request.only_moves() && end == Some(Pixels::RGB) {
        if layout == Layout::Rows(Chroma::Paired) {
            on_blocks(plan, source, 2, 3, Decode420ToRgb::<3>(decoder))?;
        } else {
            on_blocks(plan, source, 3, 3, Decode420ToRgb::<4>(decoder))?;
        }
        return Ok(end);
    }
    match layout {
        Layout::Rows(Chroma::PairedWords) if has_plain_blocks => on_blocks(plan, source, 2, 4, Decode420Words(decoder)),
        Layout::Bytes(3, places) => {
            plan.on_pixels(NAME, [3, 4], move |pixels| Decode444::<3>(decoder, places).convert(pixels))
        }
        Layout::Bytes(_, places) => {
            plan.on_pixels(NAME, [4, 4], move |pixels| Decode444::<4>(decoder, places).convert(pixels))
        }
        Layout::Rows(Chroma::Packed(packing)) if is_nearest && reads_alpha => {
            on_blocks(plan, source, 2, 4, Decode422::<2>(decoder, packing))
        }
        _ if reads_alpha => return Ok(None),
        Layout::Rows(Chroma::Packed(packing)) if is_nearest => {
            on_blocks(plan, source, 1, 4, Decode422::<1>(decoder, packing))
        }
        Layout::Rows(Chroma::Paired) if is_nearest && is_420 => on_blocks(plan, source, 2, 4, Decode420::<3>(decoder)),
        Layout::Rows(Chroma::Apart) if is_nearest => on_blocks(plan, source, 3, 4, Decode420::<4>(decoder)),
        Layout::Rows(Chroma::Paired) if source.subsampling == Subsampling::None => plan.push(NAME, 4, move |pass| {
            let mut sources = [pass.source(0).bytes, pass.source(1).bytes.in_pairs()];
            DecodeTwoPlanes(decoder).convert(&pass.pointwise(&mut sources, &[pass.output(4)])?)
        }),
        Layout::Rows(chroma) if source.subsampling != Subsampling::None && decoding.is_narrow() => {
            along_rows(plan, decoder, chroma, request.interpolates)
        }
        _ => return Ok(None),
    }?;
    Ok(decoded(reads_alpha || matches!(layout, Layout::Bytes(4, _))))
}

/// For a kernel that reads the first `planes` of the source, and writes so many `channels`.
fn on_blocks(
    plan: &mut Plan,
    source: &Format,
    planes: usize,
    channels: usize,
    kernel: impl Conversion + Send + 'static,
) -> Result {
    let block_rows = video::block_rows(source);
    plan.needs.block.1 = block_rows;
    plan.push(NAME, channels, move |pass| {
        let plane = |index: usize| {
            let (holds, pixel_bytes) = video::holds(pass.image.source, index);
            (pass.source(index).bytes.with_pixel_bytes(pixel_bytes), holds)
        };
        let (sources, grid): (Few<_, 3>, _) =
            ((0..planes).map(plane).collect(), Grid { size: pass.area.size(), block_rows });
        grid.for_each_part(&sources, &[(pass.output(channels), Holds::Pixels)], pass.tiling, &|pixels| {
            kernel.convert(pixels)
        })
    })
}

fn chroma_of<'a>(pass: &Pass<'a>, chroma: Chroma, interpolates: bool) -> Source<'a> {
    let format = pass.image.source;
    Source {
        chroma,
        planes: video::chroma_planes(chroma).map(|index| pass.image.sources[index].bytes),
        is_shared: [format.subsampling != Subsampling::None, format.subsampling == Subsampling::Both],
        sites: interpolates.then(|| format.sites()),
    }
}

fn along_rows(plan: &mut Plan, decoder: Decoder, chroma: Chroma, interpolates: bool) -> Result {
    plan.need_spare_lines(SPARE_LINES);
    plan.push(if interpolates { "YpCbCr to RGB, interpolating chroma" } else { NAME }, 4, move |pass| {
        let work = decode_rows::Work {
            luma: pass.image.sources[0].bytes,
            chroma: chroma_of(pass, chroma, interpolates),
            columns: pass.area.columns.clone(),
            rows: pass.area.rows.clone(),
            dest: pass.output_bytes(4),
            spare: video::spare(pass),
        };
        decode_rows::decode(&decoder, &work);
        Ok(())
    })
}

/// Adds the step that leaves a word of Cb and of Cr for each pixel, and the luma of a packed format.
pub fn upsample_chroma(plan: &mut Plan, request: &Request<'_>, chroma: Chroma) -> Result {
    let interpolates = request.interpolates && request.source.subsampling != Subsampling::None;
    plan.need_spare_lines(SPARE_LINES);
    plan.push(if interpolates { "interpolate chroma" } else { "unpack chroma" }, 6, move |pass| {
        let (planes, Area { columns, rows }) =
            ([0, 1, 2].map(|plane| pass.room_after().plane(plane, 2)), pass.area.clone());
        upsample(chroma_of(pass, chroma, interpolates), columns, rows, planes, video::spare(pass));
        Ok(())
    })
}

/// Luma, Cb and Cr, after `upsample_chroma`.
pub fn upsampled<'a>(pass: &Pass<'a>, chroma: Chroma) -> [Plane<'a>; 3] {
    let room = pass.room_before();
    let luma = match chroma {
        Chroma::Packed(_) => *room.pixels(room.plane(2, 2), 1),
        Chroma::PairedWords => pass.source(0).bytes.in_pairs(),
        _ => pass.source(0).bytes,
    };
    [luma, *room.pixels(room.plane(0, 2), 2), *room.pixels(room.plane(1, 2), 2)]
}
