//! The steps from YpCbCr to RGB.

use super::pixels::{OPAQUE, Order, Pixels, alpha_of_source};
use super::request::Request;
use super::video::{self, CB_PLANE, CR_PLANE, LUMA_PLANE, Layout};
use crate::converter::colour::matrix::Matrix;
use crate::converter::floats::from_video::FromVideo;
use crate::converter::floats::planes::{Floats, PIXEL_BYTES};
use crate::converter::format::SampleType::U8;
use crate::converter::format::{ALPHA, Alpha, Format, Subsampling};
use crate::converter::step::{Pass, Plan};
use crate::engine::error::Result;
use crate::engine::image::{Kernel, Plane};
use crate::engine::memory::Few;
use crate::families::ycbcr::blocks::{Grid, Holds};
use crate::families::ycbcr::chroma_rows::{Chroma, Loader, Loading};
use crate::families::ycbcr::decode::{Decode420, Decode422, Decode444, DecodePlanes, Decoder};
use crate::families::ycbcr::deep_plan::DeepDecoding;
use crate::families::ycbcr::plan::Decoding;
use crate::families::ycbcr::resample::rows_of_chroma;
use crate::families::ycbcr::{Conversion, deep};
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
pub fn to_bytes(plan: &mut Plan, request: &Request<'_>, order: Order) -> Result<Option<Pixels>> {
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
    match layout {
        Layout::Bytes(3, places) => {
            plan.on_pixels(NAME, [3, 4], move |pixels| Decode444::<3>(decoder, places).convert(pixels))
        }
        Layout::Bytes(_, places) => {
            plan.on_pixels(NAME, [4, 4], move |pixels| Decode444::<4>(decoder, places).convert(pixels))
        }
        Layout::Rows(Chroma::Packed(packing)) if is_nearest && reads_alpha => {
            on_blocks(plan, source, 2, Decode422::<2>(decoder, packing))
        }
        _ if reads_alpha => return Ok(None),
        Layout::Rows(Chroma::Packed(packing)) if is_nearest => {
            on_blocks(plan, source, 1, Decode422::<1>(decoder, packing))
        }
        Layout::Rows(Chroma::Paired) if is_nearest && is_420 => on_blocks(plan, source, 2, Decode420::<3>(decoder)),
        Layout::Rows(Chroma::Apart) if is_nearest => on_blocks(plan, source, 3, Decode420::<4>(decoder)),
        Layout::Rows(chroma) if decoding.is_narrow() => {
            load_chroma(plan, request, chroma)?;
            plan.push(NAME, 4, move |pass| {
                let (sources, dests) = (&mut loaded_planes(pass, chroma), &[pass.output(4)]);
                let pixels = pass.pointwise(sources, dests)?;
                if chroma == Chroma::PairedWords {
                    pixels.apply(&DecodePlanes::<2>(decoder))
                } else {
                    pixels.apply(&DecodePlanes::<1>(decoder))
                }
            })
        }
        _ => return Ok(None),
    }?;
    Ok(decoded(reads_alpha || matches!(layout, Layout::Bytes(4, _))))
}

/// Adds the steps to red, green and blue as floats, if the family can load the format's chroma. False if it added none.
pub fn to_floats(plan: &mut Plan, request: &Request<'_>, to_rgb: Matrix) -> Result<bool> {
    fn add(plan: &mut Plan, chroma: Chroma, kernel: impl Kernel + Send + 'static) -> Result {
        plan.push("YpCbCr to RGB floats", PIXEL_BYTES, move |pass| {
            let strip = Floats(pass.room_after());
            (0..3).for_each(|slot| strip.clear_end(slot));
            pass.pointwise(&mut loaded_planes(pass, chroma), &[0, 1, 2].map(|slot| strip.pixels(slot)))?.apply(&kernel)
        })
    }
    let Some(Layout::Rows(chroma)) = Layout::of(request.source) else { return Ok(false) };
    load_chroma(plan, request, chroma)?;
    match chroma {
        Chroma::PairedWords => add(plan, chroma, FromVideo::<2>::new(request.source, to_rgb, request.overshoots)),
        _ => add(plan, chroma, FromVideo::<1>::new(request.source, to_rgb, request.overshoots)),
    }?;
    Ok(true)
}

/// For a kernel that reads the first `planes` of the source.
fn on_blocks(plan: &mut Plan, source: &Format, planes: usize, kernel: impl Conversion + Send + 'static) -> Result {
    let block_rows = video::block_rows(source);
    plan.needs.block.1 = block_rows;
    plan.push(NAME, 4, move |pass| {
        let plane = |index: usize| {
            let (holds, pixel_bytes) = video::holds(pass.image.source, index);
            (pass.source(index).bytes.with_pixel_bytes(pixel_bytes), holds)
        };
        let (sources, grid): (Few<_, 3>, _) =
            ((0..planes).map(plane).collect(), Grid { size: pass.area.size(), block_rows });
        grid.for_each_part(&sources, &[(pass.output(4), Holds::Pixels)], pass.tiling, &|pixels| kernel.convert(pixels))
    })
}

/// The step that leaves a word of Cb and of Cr for each pixel, and the luma of a packed format.
fn load_chroma(plan: &mut Plan, request: &Request<'_>, chroma: Chroma) -> Result {
    let (subsampling, [across, down], interpolates) =
        (request.source.subsampling, request.source.sites(), request.interpolates);
    let loader = Loader { chroma, is_shared: subsampling != Subsampling::None, site: interpolates.then_some(across) };
    let (indices, result_bytes) = match chroma {
        Chroma::Packed(_) => ([0, 0], 6),
        Chroma::Apart => ([1, 2], 4),
        _ => ([1, 1], 4),
    };
    plan.need_spare_lines(3);
    plan.push(
        if loader.is_shared && interpolates { "interpolate chroma" } else { "unpack chroma" },
        result_bytes,
        move |pass| {
            let (room, [cb, cr]) = (pass.room_after(), indices.map(|index| pass.image.sources[index].bytes));
            let (bytes, last) = (cb.width().min(cr.width()), cb.height().min(cr.height()) - 1);
            let rows = pass.area.rows.clone().enumerate().map(|(row, y)| {
                let [near, between, far] = match subsampling {
                    Subsampling::Both if interpolates => rows_of_chroma(y, down),
                    Subsampling::Both => [y / 2; 3],
                    _ => [y; 3],
                };
                Loading {
                    rows: [near, far].map(|y| [cb, cr].map(|plane| plane.row(y.min(last)).part(0, bytes))),
                    far_share: usize::from(far != near) + usize::from(between != near),
                    words: [CB_PLANE, CR_PLANE].map(|plane| room.row(room.plane(plane, 2), row, 2)),
                    luma: room.row(room.plane(if result_bytes > 4 { LUMA_PLANE } else { CB_PLANE }, 2), row, 1),
                }
            });
            loader.load(
                pass.area.columns.clone(),
                &mut { rows },
                [0, 1, 2].map(|line| pass.spare_lines(line..line + 1)),
            );
            Ok(())
        },
    )
}

/// Luma, Cb and Cr, after `load_chroma`.
fn loaded_planes<'a>(pass: &Pass<'a>, chroma: Chroma) -> [Plane<'a>; 3] {
    let room = pass.room_before();
    let luma = match chroma {
        Chroma::Packed(_) => *room.pixels(room.plane(LUMA_PLANE, 2), 1),
        Chroma::PairedWords => pass.source(0).bytes.with_pixel_bytes(2),
        _ => pass.source(0).bytes,
    };
    [luma, *room.pixels(room.plane(CB_PLANE, 2), 2), *room.pixels(room.plane(CR_PLANE, 2), 2)]
}
