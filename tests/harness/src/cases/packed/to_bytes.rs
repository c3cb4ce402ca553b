//! Dithering floats and 16-bit samples to bytes.

use super::{level, ordered_dither};
use crate::cases::depth::range;
use crate::cases::{Buf, Entry, entry};
use crate::*;

pub fn entries() -> Vec<Entry> {
    vec![
        entry!(float_plane, vImageConvert_PlanarFtoPlanar8_dithered),
        entry!(three_floats, vImageConvert_RGBFFFtoRGB888_dithered),
        entry!(four_floats, vImageConvert_ARGBFFFFtoARGB8888_dithered),
        entry!(words, vImageConvert_Planar16UtoPlanar8_dithered, 1),
        entry!(words, vImageConvert_RGB16UtoRGB888_dithered, 3),
        entry!(four_words, vImageConvert_ARGB16UtoARGB8888_dithered),
    ]
}

const IDENTITY: [u8; 4] = [0, 1, 2, 3];

/// `call` gets the greatest floats, the least and the dither.
fn floats(
    dice: &mut Dice,
    order: Vec<u8>,
    call: impl Fn(&Args<'_>, &[f32], &[f32], i32) -> isize + Sync + 'static,
) -> Case {
    let (dither, ranges, channels) = (ordered_dither(dice, true), [0; 4].map(|_| range(dice)), order.len());
    let call = move |a: &Args<'_>| call(a, &ranges.map(|range| range.1), &ranges.map(|range| range.0), dither);
    let sample = move |pixel: &[f64], channel: usize| {
        let scaled = 255.0 * (pixel[channel] as f32 - ranges[channel].0) / (ranges[channel].1 - ranges[channel].0);
        if dither == 0 || scaled.is_nan() {
            f64::from((scaled + 0.5) as u8).into()
        } else {
            level(scaled.into(), dither).stored_as(U8)
        }
    };
    let pixel = move |pixel: &[f64]| order.iter().map(|&channel| sample(pixel, channel.into())).collect();
    Case::pointwise(&[F32.times(channels)], &[U8.times(channels)], call, pixel).any_floats()
}

fn float_plane(dice: &mut Dice, f: unsafe extern "C" fn(Buf, Buf, f32, f32, i32, u32) -> isize) -> Case {
    floats(dice, vec![0], move |a, max, min, dither| unsafe { f(a.src(0), a.dest(0), max[0], min[0], dither, a.flags) })
}

fn three_floats(dice: &mut Dice, f: unsafe extern "C" fn(Buf, Buf, *const f32, *const f32, i32, u32) -> isize) -> Case {
    floats(dice, vec![0, 1, 2], move |a, max, min, dither| unsafe {
        f(a.src(0), a.dest(0), a.ptr(max), a.ptr(min), dither, a.flags)
    })
}

fn four_floats(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, *const f32, *const f32, i32, *const u8, u32) -> isize,
) -> Case {
    let order: [u8; 4] = dice.channel_map(4);
    floats(dice, order.to_vec(), move |a, max, min, dither| unsafe {
        f(a.src(0), a.dest(0), a.ptr(max), a.ptr(min), dither, order.as_ptr(), a.flags)
    })
}

fn word_case(order: Vec<u8>, dither: i32, call: impl Fn(&Args<'_>) -> isize + Sync + 'static) -> Case {
    Case::pointwise(&[U16.times(order.len())], &[U8.times(order.len())], call, move |pixel| {
        order.iter().map(|&channel| level(pixel[usize::from(channel)] / 257.0, dither)).collect()
    })
}

fn words(dice: &mut Dice, f: unsafe extern "C" fn(Buf, Buf, i32, u32) -> isize, channels: usize) -> Case {
    let dither = ordered_dither(dice, true);
    word_case(IDENTITY[..channels].to_vec(), dither, move |a| unsafe { f(a.src(0), a.dest(0), dither, a.flags) })
}

fn four_words(dice: &mut Dice, f: unsafe extern "C" fn(Buf, Buf, i32, *const u8, u32) -> isize) -> Case {
    let (dither, order) = (ordered_dither(dice, true), dice.channel_map::<4>(4));
    word_case(order.to_vec(), dither, move |a| unsafe { f(a.src(0), a.dest(0), dither, order.as_ptr(), a.flags) })
}
