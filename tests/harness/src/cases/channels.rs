//! Moving channels about: interleaving, splitting, permuting, overwriting and filling.

use super::depth::{convert, range};
use super::frame::null_if_zero;
use super::{Buf, Entry, Scalar, entry, exactly, pointwise};
use crate::*;
use std::array::from_fn;
use std::ffi::{c_long, c_void};

pub fn entries() -> Vec<Entry> {
    vec![
        entry!(merge4, vImageConvert_Planar8toARGB8888, U8, U8),
        entry!(merge4, vImageConvert_Planar16UtoARGB16U, U16, U16),
        entry!(merge4, vImageConvert_PlanarFtoARGBFFFF, F32, F32),
        entry!(merge4, vImageConvert_Planar16Q12toARGB8888, Q12, U8),
        entry!(merge4, vImageConvert_Planar16Q12toARGB16F, Q12, F16),
        entry!(merge3, vImageConvert_Planar8toRGB888, U8, U8),
        entry!(merge3, vImageConvert_Planar16UtoRGB16U, U16, U16),
        entry!(merge3, vImageConvert_PlanarFtoRGBFFF, F32, F32),
        entry!(merge3, vImageConvert_Planar16Q12toRGB888, Q12, U8),
        entry!(merge3, vImageConvert_Planar16Q12toRGB16F, Q12, F16),
        entry!(constant_first, vImageConvert_Planar8ToXRGB8888, U8),
        entry!(constant_first, vImageConvert_PlanarFToXRGBFFFF, F32),
        entry!(constant_last, vImageConvert_Planar8ToBGRX8888, U8),
        entry!(constant_last, vImageConvert_PlanarFToBGRXFFFF, F32),
        entry!(merge_ranges, vImageConvert_Planar8ToARGBFFFF, U8, F32),
        entry!(merge_ranges, vImageConvert_PlanarFToARGB8888, F32, U8),
        entry!(ranges_constant_first, vImageConvert_Planar8ToXRGBFFFF, U8, F32),
        entry!(ranges_constant_first, vImageConvert_PlanarFToXRGB8888, F32, U8),
        entry!(ranges_constant_last, vImageConvert_Planar8ToBGRXFFFF, U8, F32),
        entry!(ranges_constant_last, vImageConvert_PlanarFToBGRX8888, F32, U8),
        entry!(split_ranges, vImageConvert_ARGB8888toPlanarF, U8, F32),
        entry!(split_ranges, vImageConvert_ARGBFFFFtoPlanar8, F32, U8),
        entry!(split4, vImageConvert_ARGB8888toPlanar8, U8, U8),
        entry!(split4, vImageConvert_ARGB16UtoPlanar16U, U16, U16),
        entry!(split4, vImageConvert_ARGBFFFFtoPlanarF, F32, F32),
        entry!(split4, vImageConvert_ARGB8888toPlanar16Q12, U8, Q12),
        entry!(split3, vImageConvert_RGB888toPlanar8, U8.times(3), 0, U8),
        entry!(split3, vImageConvert_RGB16UtoPlanar16U, U16.times(3), 0, U16),
        entry!(split3, vImageConvert_RGBFFFtoPlanarF, F32.times(3), 0, F32),
        entry!(split3, vImageConvert_RGB888toPlanar16Q12, U8.times(3), 0, Q12),
        entry!(split3, vImageConvert_XRGB8888ToPlanar8, U8.times(4), 1, U8),
        entry!(split3, vImageConvert_BGRX8888ToPlanar8, U8.times(4), 0, U8),
        entry!(split3, vImageConvert_XRGBFFFFToPlanarF, F32.times(4), 1, F32),
        entry!(split3, vImageConvert_BGRXFFFFToPlanarF, F32.times(4), 0, F32),
        entry!(extract, vImageExtractChannel_ARGB8888, U8),
        entry!(extract, vImageExtractChannel_ARGB16U, U16),
        entry!(extract, vImageExtractChannel_ARGBFFFF, F32),
        entry!(drop_alpha, vImageConvert_ARGB8888toRGB888, U8, [1, 2, 3]),
        entry!(drop_alpha, vImageConvert_RGBA8888toRGB888, U8, [0, 1, 2]),
        entry!(drop_alpha, vImageConvert_BGRA8888toRGB888, U8, [2, 1, 0]),
        entry!(drop_alpha, vImageConvert_ARGB16UtoRGB16U, U16, [1, 2, 3]),
        entry!(drop_alpha, vImageConvert_RGBA16UtoRGB16U, U16, [0, 1, 2]),
        entry!(drop_alpha, vImageConvert_BGRA16UtoRGB16U, U16, [2, 1, 0]),
        entry!(drop_alpha, vImageConvert_ARGBFFFFtoRGBFFF, F32, [1, 2, 3]),
        entry!(drop_alpha, vImageConvert_RGBAFFFFtoRGBFFF, F32, [0, 1, 2]),
        entry!(drop_alpha, vImageConvert_BGRAFFFFtoRGBFFF, F32, [2, 1, 0]),
        entry!(permute, vImagePermuteChannels_RGB888, U8.times(3)),
        entry!(permute, vImagePermuteChannels_ARGB8888, U8.times(4)),
        entry!(permute, vImagePermuteChannels_ARGB16U, U16.times(4)),
        entry!(permute, vImagePermuteChannels_ARGB16F, F16.times(4)),
        entry!(permute, vImagePermuteChannels_ARGBFFFF, F32.times(4)),
        entry!(insert, vImagePermuteChannelsWithMaskedInsert_ARGB8888, U8.times(4), U8.times(4)),
        entry!(insert, vImagePermuteChannelsWithMaskedInsert_ARGB16U, U16.times(4), U16.times(4)),
        entry!(insert, vImagePermuteChannelsWithMaskedInsert_ARGBFFFF, F32.times(4), F32.times(4)),
        entry!(insert, vImageConvert_ARGB16UToARGB8888, U16.times(4), U8.times(4)),
        entry!(insert, vImageConvert_ARGB8888ToARGB16U, U8.times(4), U16.times(4)),
        entry!(insert, vImageConvert_ARGB8888ToRGB16U, U8.times(4), U16.times(3)),
        entry!(insert, vImageConvert_RGB16UToARGB8888, U16.times(3), U8.times(4)),
        entry!(fill_plane, vImageOverwriteChannelsWithScalar_Planar8, U8),
        entry!(fill_plane, vImageOverwriteChannelsWithScalar_Planar16U, U16),
        entry!(fill_plane, vImageOverwriteChannelsWithScalar_Planar16S, I16),
        entry!(fill_plane, vImageOverwriteChannelsWithScalar_Planar16F, U16),
        entry!(fill_plane, vImageOverwriteChannelsWithScalar_PlanarF, F32),
        entry!(fill, vImageBufferFill_CbCr8, U8.times(2)),
        entry!(fill, vImageBufferFill_CbCr16U, U16.times(2)),
        entry!(fill, vImageBufferFill_CbCr16S, I16.times(2)),
        entry!(fill, vImageBufferFill_ARGB8888, U8.times(4)),
        entry!(fill, vImageBufferFill_ARGB16U, U16.times(4)),
        entry!(fill, vImageBufferFill_ARGB16S, I16.times(4)),
        entry!(fill, vImageBufferFill_ARGB16F, U16.times(4)),
        entry!(fill, vImageBufferFill_ARGBFFFF, F32.times(4)),
        entry!(with_pixel, vImageOverwriteChannelsWithPixel_ARGB8888, U8),
        entry!(with_pixel, vImageOverwriteChannelsWithPixel_ARGB16U, U16),
        entry!(with_pixel, vImageOverwriteChannelsWithPixel_ARGBFFFF, F32),
        entry!(with_scalar, vImageOverwriteChannelsWithScalar_ARGB8888, U8),
        entry!(with_scalar, vImageOverwriteChannelsWithScalar_ARGBFFFF, F32),
        entry!(with_image, vImageOverwriteChannels_ARGB8888, U8.times(1)),
        entry!(with_image, vImageOverwriteChannels_ARGBFFFF, F32.times(1)),
        entry!(with_image, vImageSelectChannels_ARGB8888, U8.times(4)),
        entry!(with_image, vImageSelectChannels_ARGBFFFF, F32.times(4)),
        entry!(from_chunky, vImageConvert_ChunkyToPlanar8, U8),
        entry!(from_chunky, vImageConvert_ChunkyToPlanarF, F32),
        entry!(to_chunky, vImageConvert_PlanarToChunky8, U8),
        entry!(to_chunky, vImageConvert_PlanarToChunkyF, F32),
    ]
}

fn converted(from: Sample, to: Sample) -> impl Fn(&[f64]) -> Vec<Expect> {
    move |pixel| exactly(pixel.iter().map(|&x| convert(x, from, to)))
}

type FourBuffers = unsafe extern "C" fn(Buf, Buf, Buf, Buf, u32) -> isize;
type FiveBuffers = unsafe extern "C" fn(Buf, Buf, Buf, Buf, Buf, u32) -> isize;

fn merge4(_: &mut Dice, f: FiveBuffers, from: Sample, to: Sample) -> Case {
    pointwise!(f(a.src(0), a.src(1), a.src(2), a.src(3), a.dest(0)), |a| [from; 4] => [to.times(4)], converted(from, to)).any_floats()
}

fn merge3(_: &mut Dice, f: FourBuffers, from: Sample, to: Sample) -> Case {
    pointwise!(f(a.src(0), a.src(1), a.src(2), a.dest(0)), |a| [from; 3] => [to.times(3)], converted(from, to))
        .any_floats()
}

fn split4(_: &mut Dice, f: FiveBuffers, from: Sample, to: Sample) -> Case {
    pointwise!(f(a.src(0), a.dest(0), a.dest(1), a.dest(2), a.dest(3)), |a| [from.times(4)] => [to; 4], converted(from, to)).any_floats()
}

fn split3(_: &mut Dice, f: FourBuffers, from: Format, first: usize, to: Sample) -> Case {
    pointwise!(f(a.src(0), a.dest(0), a.dest(1), a.dest(2)), |a| [from] => [to; 3], move |p| converted(from.sample, to)(&p[first..first + 3]))
}

fn constant_first<T: Scalar>(
    dice: &mut Dice,
    f: unsafe extern "C" fn(T, Buf, Buf, Buf, Buf, u32) -> isize,
    sample: Sample,
) -> Case {
    let alpha = T::any(dice);
    pointwise!(f(alpha, a.src(0), a.src(1), a.src(2), a.dest(0)), |a| [sample; 3] => [sample.times(4)], move |p| exactly([alpha.into(), p[0], p[1], p[2]]))
}

fn constant_last<T: Scalar>(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, Buf, T, Buf, u32) -> isize,
    sample: Sample,
) -> Case {
    let alpha = T::any(dice);
    pointwise!(f(a.src(0), a.src(1), a.src(2), alpha, a.dest(0)), |a| [sample; 3] => [sample.times(4)], move |p| exactly([p[0], p[1], p[2], alpha.into()]))
}

/// A range of floats for each destination channel.
#[derive(Clone, Copy)]
struct Ranges {
    lowest: [f32; 4],
    highest: [f32; 4],
    from: Sample,
}

impl Ranges {
    fn random(dice: &mut Dice, from: Sample) -> Self {
        let ranges: [_; 4] = from_fn(|_| range(dice));
        Self { lowest: ranges.map(|range| range.0), highest: ranges.map(|range| range.1), from }
    }

    /// Interleaving bytes as floats has a default range, so the pointer is not a required one.
    fn pointer(&self, limits: &[f32; 4], args: &Args<'_>) -> *const f32 {
        if self.from == U8 { limits.as_ptr() } else { args.ptr(limits) }
    }

    fn map(&self, pixel: &[f64]) -> Vec<Expect> {
        let channel = |(&x, (&lowest, &highest)): (&f64, (&f32, &f32))| {
            if self.from == U8 {
                return Expect::float_sum(&[f64::from(highest - lowest) * x / 255.0, lowest.into()]);
            }
            let (lowest, highest) = (f64::from(lowest), f64::from(highest));
            let exact = if lowest == highest { 255.0 * highest } else { 255.0 * (x - lowest) / (highest - lowest) };
            Expect::around(exact, 1e-3).stored_as(U8)
        };
        pixel.iter().zip(self.lowest.iter().zip(&self.highest)).map(channel).collect()
    }

    /// As `map` on three channels, with a constant put in at `place`.
    fn map_around(&self, pixel: &[f64], place: usize, constant: f64) -> Vec<Expect> {
        let mut results = self.map(&[&pixel[..place], &[0.0], &pixel[place..]].concat());
        results[place] = constant.into();
        results
    }
}

type WithRanges = unsafe extern "C" fn(Buf, Buf, Buf, Buf, Buf, *const f32, *const f32, u32) -> isize;

fn merge_ranges(dice: &mut Dice, f: WithRanges, from: Sample, to: Sample) -> Case {
    let r = Ranges::random(dice, from);
    pointwise!(f(a.src(0), a.src(1), a.src(2), a.src(3), a.dest(0), r.pointer(&r.highest, a), r.pointer(&r.lowest, a)), |a| [from; 4] => [to.times(4)], move |p| r.map(p)).any_floats()
}

fn split_ranges(dice: &mut Dice, f: WithRanges, from: Sample, to: Sample) -> Case {
    let r = Ranges::random(dice, from);
    pointwise!(f(a.src(0), a.dest(0), a.dest(1), a.dest(2), a.dest(3), a.ptr(&r.highest), a.ptr(&r.lowest)), |a| [from.times(4)] => [to; 4], move |p| r.map(p)).any_floats()
}

fn ranges_constant_first<T: Scalar>(
    dice: &mut Dice,
    f: unsafe extern "C" fn(T, Buf, Buf, Buf, Buf, *const f32, *const f32, u32) -> isize,
    from: Sample,
    to: Sample,
) -> Case {
    let (r, alpha) = (Ranges::random(dice, from), T::any(dice));
    pointwise!(f(alpha, a.src(0), a.src(1), a.src(2), a.dest(0), r.pointer(&r.highest, a), r.pointer(&r.lowest, a)), |a| [from; 3] => [to.times(4)], move |p| r.map_around(p, 0, alpha.into()))
}

fn ranges_constant_last<T: Scalar>(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, Buf, T, Buf, *const f32, *const f32, u32) -> isize,
    from: Sample,
    to: Sample,
) -> Case {
    let (r, alpha) = (Ranges::random(dice, from), T::any(dice));
    pointwise!(f(a.src(0), a.src(1), a.src(2), alpha, a.dest(0), r.pointer(&r.highest, a), r.pointer(&r.lowest, a)), |a| [from; 3] => [to.times(4)], move |p| r.map_around(p, 3, alpha.into()))
}

fn extract(dice: &mut Dice, f: unsafe extern "C" fn(Buf, Buf, c_long, u32) -> isize, sample: Sample) -> Case {
    let [channel] = dice.channel_map(4);
    pointwise!(f(a.src(0), a.dest(0), channel.into()), |a| [sample.times(4)] => [sample], move |p| exactly([p[usize::from(channel)]])).any_floats()
}

fn drop_alpha(_: &mut Dice, f: unsafe extern "C" fn(Buf, Buf, u32) -> isize, sample: Sample, kept: [usize; 3]) -> Case {
    pointwise!(f(a.src(0), a.dest(0)), |a| [sample.times(4)] => [sample.times(3)], move |p| exactly(kept.map(|channel| p[channel])))
}

fn permute(dice: &mut Dice, f: unsafe extern "C" fn(Buf, Buf, *const u8, u32) -> isize, format: Format) -> Case {
    let map: [u8; 4] = dice.channel_map(format.channels as u8);
    pointwise!(f(a.src(0), a.dest(0), if format.channels == 3 { map.as_ptr() } else { a.ptr(&map) }), |a| [format] => [format], move |p| {
        exactly(map[..format.channels].iter().map(|&channel| p[usize::from(channel)]))
    })
}

/// `new` in the channels of `mask`, whose lowest bit is the last channel, and `old` in the others.
fn masked(mask: u8, channels: usize, new: impl Fn(usize) -> f64, old: impl Fn(usize) -> f64) -> Vec<Expect> {
    exactly(
        (0..channels)
            .map(|channel| if mask & (1 << (channels - 1)) >> channel != 0 { new(channel) } else { old(channel) }),
    )
}

fn insert<T: Scalar>(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, *const u8, u8, *const T, u32) -> isize,
    from: Format,
    to: Format,
) -> Case {
    let (map, mask, background): ([u8; 4], u8, [T; 4]) = (dice.channel_map(4), dice.rng.u8(..), T::background(dice));
    pointwise!(f(a.src(0), a.dest(0), a.ptr(&map), mask, null_if_zero(&background)), |a| [from] => [to], move |p| {
        let with_alpha = [&[from.sample.one()][..4 - p.len()], p].concat();
        masked(mask, to.channels, |c| background[c].into(), |c| convert(with_alpha[usize::from(map[c])], from.sample, to.sample))
    })
}

fn fill_plane<T: Scalar>(dice: &mut Dice, f: unsafe extern "C" fn(T, Buf, u32) -> isize, sample: Sample) -> Case {
    let value = T::any(dice);
    pointwise!(f(value, a.dest(0)), |a| [sample; 0] => [sample], move |_| exactly([value.into()]))
}

fn fill<T: Scalar>(dice: &mut Dice, f: unsafe extern "C" fn(Buf, *const T, u32) -> isize, format: Format) -> Case {
    let colour: [T; 4] = T::array(dice);
    pointwise!(f(a.dest(0), a.ptr(&colour)), |a| [format; 0] => [format], move |_| exactly(colour.map(Into::into).into_iter().take(format.channels)))
}

fn with_pixel<T: Scalar>(
    dice: &mut Dice,
    f: unsafe extern "C" fn(*const T, Buf, Buf, u8, u32) -> isize,
    sample: Sample,
) -> Case {
    let (pixel, mask): ([T; 4], u8) = (T::array(dice), dice.rng.u8(..));
    pointwise!(f(a.ptr(&pixel), a.src(0), a.dest(0), mask), |a| [sample.times(4)] => [sample.times(4)], move |p| masked(mask, 4, |c| pixel[c].into(), |c| p[c]))
}

fn with_scalar<T: Scalar>(
    dice: &mut Dice,
    f: unsafe extern "C" fn(T, Buf, Buf, u8, u32) -> isize,
    sample: Sample,
) -> Case {
    let (value, mask) = (T::any(dice), dice.rng.u8(..));
    pointwise!(f(value, a.src(0), a.dest(0), mask), |a| [sample.times(4)] => [sample.times(4)], move |p| masked(mask, 4, |_| value.into(), |c| p[c]))
}

fn with_image(dice: &mut Dice, f: unsafe extern "C" fn(Buf, Buf, Buf, u8, u32) -> isize, new: Format) -> Case {
    let (mask, format) = (dice.rng.u8(..), new.sample.times(4));
    pointwise!(f(a.src(0), a.src(1), a.dest(0), mask), |a| [new, format] => [format], move |p| masked(mask, 4, |c| p[c % new.channels], |c| p[new.channels + c]))
}

/// For each plane, its place in the pixel.
fn chunky_places(dice: &mut Dice) -> Vec<usize> {
    let mut places: Vec<usize> = (0..dice.pick(&[2, 1, 3, 4, 5, 6])).collect();
    dice.rng.shuffle(&mut places);
    places
}

fn channel_addresses(buffer: &crate::api::vImage_Buffer, places: &[usize], sample: Sample) -> Vec<*mut c_void> {
    places.iter().map(|place| buffer.data.wrapping_byte_add(place * sample.bytes())).collect()
}

fn from_chunky(
    dice: &mut Dice,
    f: unsafe extern "C" fn(*mut *const c_void, *mut Buf, u32, usize, usize, usize, usize, u32) -> isize,
    sample: Sample,
) -> Case {
    let places = chunky_places(dice);
    let (format, called) = (sample.times(places.len()), places.clone());
    let call = move |a: &Args<'_>| unsafe {
        let (source, planes) = (&a.sources[0], a.list(a.dests));
        let channels = channel_addresses(source, &called, sample);
        let (channels, planes) = (a.ptr(&channels).cast_mut().cast(), a.ptr(&planes).cast_mut());
        f(
            channels,
            planes,
            format.channels as u32,
            format.bytes(),
            source.width,
            source.height,
            source.rowBytes,
            a.flags,
        )
    };
    Case::pointwise(&[format], &vec![sample.into(); places.len()], call, move |p| {
        exactly(places.iter().map(|&place| p[place]))
    })
}

fn to_chunky(
    dice: &mut Dice,
    f: unsafe extern "C" fn(*mut Buf, *mut *mut c_void, u32, usize, usize, usize, usize, u32) -> isize,
    sample: Sample,
) -> Case {
    let places = chunky_places(dice);
    let (format, called) = (sample.times(places.len()), places.clone());
    let call = move |a: &Args<'_>| unsafe {
        let (planes, dest) = (a.list(a.sources), &a.dests[0]);
        let channels = channel_addresses(dest, &called, sample);
        let (planes, channels) = (a.ptr(&planes).cast_mut(), a.ptr(&channels).cast_mut());
        f(planes, channels, format.channels as u32, format.bytes(), dest.width, dest.height, dest.rowBytes, a.flags)
    };
    Case::pointwise(&vec![sample.into(); places.len()], &[format], call, move |p| {
        exactly((0..p.len()).map(|place| p[places.iter().position(|&found| found == place).expect("a permutation")]))
    })
}
