//! Scaling, reflections and quarter turns.

use super::frame::{Colour, random_background};
use super::{Buf, Entry, entry};
use crate::*;
use std::f64::consts::PI;
use std::ffi::c_void;

pub fn entries() -> Vec<Entry> {
    vec![
        entry!(random_scale, vImageScale_Planar8, U8.times(1)),
        entry!(random_scale, vImageScale_Planar16S, I16.times(1)),
        entry!(random_scale, vImageScale_Planar16U, U16.times(1)),
        entry!(random_scale, vImageScale_PlanarF, F32.times(1)),
        entry!(random_scale, vImageScale_ARGB8888, U8.times(4)),
        entry!(random_scale, vImageScale_ARGB16U, U16.times(4)),
        entry!(random_scale, vImageScale_ARGB16S, I16.times(4)),
        entry!(random_scale, vImageScale_ARGBFFFF, F32.times(4)),
        entry!(random_scale, vImageScale_Planar16F, F16.times(1)),
        entry!(random_scale, vImageScale_CbCr16F, F16.times(2)),
        entry!(random_scale, vImageScale_ARGB16F, F16.times(4)),
        entry!(random_scale, vImageScale_CbCr8, U8.times(2)),
        entry!(random_scale, vImageScale_CbCr16U, U16.times(2)),
        entry!(random_scale, vImageScale_XRGB2101010W, Sample::Ten.times(4)),
        entry!(reflect, vImageHorizontalReflect_Planar8, U8.times(1), true),
        entry!(reflect, vImageHorizontalReflect_Planar16U, U16.times(1), true),
        entry!(reflect, vImageHorizontalReflect_PlanarF, F32.times(1), true),
        entry!(reflect, vImageHorizontalReflect_ARGB8888, U8.times(4), true),
        entry!(reflect, vImageHorizontalReflect_ARGB16U, U16.times(4), true),
        entry!(reflect, vImageHorizontalReflect_ARGB16S, I16.times(4), true),
        entry!(reflect, vImageHorizontalReflect_ARGBFFFF, F32.times(4), true),
        entry!(reflect, vImageHorizontalReflect_Planar16F, F16.times(1), true),
        entry!(reflect, vImageHorizontalReflect_CbCr16F, F16.times(2), true),
        entry!(reflect, vImageHorizontalReflect_ARGB16F, F16.times(4), true),
        entry!(reflect, vImageVerticalReflect_Planar8, U8.times(1), false),
        entry!(reflect, vImageVerticalReflect_Planar16U, U16.times(1), false),
        entry!(reflect, vImageVerticalReflect_PlanarF, F32.times(1), false),
        entry!(reflect, vImageVerticalReflect_ARGB8888, U8.times(4), false),
        entry!(reflect, vImageVerticalReflect_ARGB16U, U16.times(4), false),
        entry!(reflect, vImageVerticalReflect_ARGB16S, I16.times(4), false),
        entry!(reflect, vImageVerticalReflect_ARGBFFFF, F32.times(4), false),
        entry!(reflect, vImageVerticalReflect_Planar16F, F16.times(1), false),
        entry!(reflect, vImageVerticalReflect_CbCr16F, F16.times(2), false),
        entry!(reflect, vImageVerticalReflect_ARGB16F, F16.times(4), false),
        entry!(rotate, vImageRotate90_Planar8, U8.times(1)),
        entry!(rotate, vImageRotate90_Planar16U, U16.times(1)),
        entry!(rotate, vImageRotate90_PlanarF, F32.times(1)),
        entry!(rotate, vImageRotate90_ARGB8888, U8.times(4)),
        entry!(rotate, vImageRotate90_ARGB16U, U16.times(4)),
        entry!(rotate, vImageRotate90_ARGB16S, I16.times(4)),
        entry!(rotate, vImageRotate90_ARGBFFFF, F32.times(4)),
        entry!(rotate, vImageRotate90_Planar16F, F16.times(1)),
        entry!(rotate, vImageRotate90_CbCr16F, F16.times(2)),
        entry!(rotate, vImageRotate90_ARGB16F, F16.times(4)),
    ]
}

pub type Scale = unsafe extern "C" fn(Buf, Buf, *mut c_void, u32) -> isize;

/// A case with any size of source, whose reference is `sample` of the source, the destination's size and
/// a pixel and channel in it.
fn mapping(
    format: Format,
    call: impl Fn(&Args<'_>) -> isize + Sync + 'static,
    sample: impl Fn(&Pixels, Size, Size, usize) -> Expect + Sync + 'static,
) -> Case {
    let reference = move |sources: &[Pixels], dests: &[Pixels]| {
        let (size, channels) = (dests[0].size(), format.channels);
        let each = |index: usize| {
            sample(&sources[0], size, (index / channels % size.0, index / channels / size.0), index % channels)
        };
        vec![(0..size.0 * size.1 * channels).map(each).collect()]
    };
    Case { crops: false, small_source: None, ..Case::new(&[format], &[format], call, reference) }
}

/// The source samples that make up one result, and their weights.
fn lanczos(lobes: f64, from: usize, to: usize, result: usize) -> Vec<(usize, f64)> {
    if from == to {
        return vec![(result, 1.0)];
    }
    let ratio = from as f64 / to as f64;
    let (centre, widening) = ((result as f64 + 0.5) * ratio - 0.5, ratio.max(1.0));
    let sinc = |x: f64| if x == 0.0 { 1.0 } else { (PI * x).sin() / (PI * x) };
    // The filter's ends are not part of it.
    let reach = lobes * widening - 1e-10;
    let places = (centre - reach).ceil() as isize..=(centre + reach).floor() as isize;
    let tap = |place: isize| {
        let x = (place as f64 - centre) / widening;
        (place.clamp(0, from as isize - 1) as usize, sinc(x) * sinc(x / lobes))
    };
    let taps: Vec<_> = places.map(tap).collect();
    let total: f64 = taps.iter().map(|tap| tap.1).sum();
    taps.into_iter().map(|(place, weight)| (place, weight / total)).collect()
}

/// Resamples the middle axis of `values`, which has `from` places of `inner` samples each.
fn resample(values: &[f64], lobes: f64, inner: usize, from: usize, to: usize) -> Vec<f64> {
    let taps: Vec<_> = (0..to).map(|result| lanczos(lobes, from, to, result)).collect();
    let mut results = Vec::new();
    for (line, taps) in values.chunks(from * inner).flat_map(|line| taps.iter().map(move |taps| (line, taps))) {
        results.extend(
            (0..inner).map(|at| taps.iter().map(|(place, weight)| line[place * inner + at] * weight).sum::<f64>()),
        );
    }
    results
}

/// The samples, with 0 for those that a format leaves unused.
pub fn used_values(pixels: &Pixels) -> Vec<f64> {
    let mut values = pixels.values();
    values.iter_mut().step_by(4).filter(|_| pixels.format.sample == Sample::Ten).for_each(|unused| *unused = 0.0);
    values
}

pub fn scale(function: Scale, format: Format, high_quality: bool) -> Case {
    let (lobes, flags) = if high_quality { (5.0, kvImageHighQualityResampling as u32) } else { (3.0, 0) };
    let reference = move |sources: &[Pixels], dests: &[Pixels]| {
        let (source, dest, sample) = (&sources[0], &dests[0], format.sample);
        let rows = resample(&used_values(source), lobes, source.width * format.channels, source.height, dest.height);
        // With the rounding to a whole number, 8-bit results are within 1.
        let slack = if sample == U8 { 0.5 } else { 4e-6 * sample.one() };
        let results = resample(&rows, lobes, format.channels, source.width, dest.width);
        vec![results.into_iter().map(|value| Expect::around(value, slack).stored_as(sample)).collect()]
    };
    let call = move |args: &Args<'_>| unsafe { function(args.src(0), args.dest(0), std::ptr::null_mut(), args.flags) };
    Case {
        flags,
        crops: false,
        small_source: None,
        ..Case::new(&[format], &[format], call, reference).with_temp_buffer()
    }
}

fn random_scale(dice: &mut Dice, function: Scale, format: Format) -> Case {
    let mut case = scale(function, format, dice.pick(&[false, true]));
    let ratios = [0; 2].map(|_| dice.pick(&[2.0, 1.0, 0.25, 0.5, 0.71, 0.99, 1.03, 1.5, 3.3]));
    let scaled = |len: usize, ratio: f64| (len as f64 * ratio).ceil() as usize;
    case.sources[0].size = Box::new(move |(width, height)| (scaled(width, ratios[0]), scaled(height, ratios[1])));
    case
}

fn reflect(_: &mut Dice, function: unsafe extern "C" fn(Buf, Buf, u32) -> isize, format: Format, across: bool) -> Case {
    let case = mapping(
        format,
        move |args| unsafe { function(args.src(0), args.dest(0), args.flags) },
        move |source, (width, height), (x, y), channel| {
            if across { source.get(width - 1 - x, y, channel) } else { source.get(x, height - 1 - y, channel) }.into()
        },
    );
    Case { crops: true, small_source: Some(kvImageRoiLargerThanInputBuffer as isize), ..case.any_floats() }
}

fn rotate<C: Colour>(
    dice: &mut Dice,
    function: unsafe extern "C" fn(Buf, Buf, u8, C, u32) -> isize,
    format: Format,
) -> Case {
    let turns = dice.pick(&[1, 0, 2, 3]);
    let (turns, excess) =
        (dice.or_wild(turns, &[4, 255]), [0; 2].map(|_| dice.pick(&[0isize, 0, 0, 1, 4, -1, -2, -5])));
    let background = random_background(dice, format);
    let colour = background.clone();
    let mut case = mapping(
        format,
        move |args| unsafe { function(args.src(0), args.dest(0), turns, C::pass(&colour), args.flags) },
        move |source, dest, (x, y), channel| {
            let (width, height) = if turns % 2 == 1 { (source.height, source.width) } else { source.size() };
            // The turned image starts at half the difference, rounded up.
            let centred = |place: usize, turned: usize, len: usize| {
                place.wrapping_add_signed((turned as isize - len as isize).div_euclid(2))
            };
            let (x, y) = (centred(x, width, dest.0), centred(y, height, dest.1));
            match turns {
                _ if x >= width || y >= height => background.get(0, 0, channel),
                0 => source.get(x, y, channel),
                1 => source.get(height - 1 - y, x, channel),
                2 => source.get(width - 1 - x, height - 1 - y, channel),
                _ => source.get(y, width - 1 - x, channel),
            }
            .into()
        },
    );
    case.sources[0].size = Box::new(move |(width, height)| {
        let [width, height] =
            [(width, excess[0]), (height, excess[1])].map(|(len, excess)| len.saturating_add_signed(excess).max(1));
        if turns % 2 == 1 { (height, width) } else { (width, height) }
    });
    case.any_floats()
}
