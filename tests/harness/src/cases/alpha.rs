//! Mixing by alpha, with the formulas of Apple's header.

use super::frame::null_if_zero;
use super::{Buf, Entry, Scalar, entry, pointwise};
use crate::*;
use Formula::*;
use std::ptr::null;

const FIRST: usize = 0;
const LAST: usize = 3;

pub fn entries() -> Vec<Entry> {
    vec![
        entry!(add_alpha, vImageConvert_RGBFFFtoARGBFFFF, F32, [3, 0, 1, 2]),
        entry!(add_alpha, vImageConvert_RGBFFFtoRGBAFFFF, F32, [0, 1, 2, 3]),
        entry!(add_alpha, vImageConvert_RGBFFFtoBGRAFFFF, F32, [2, 1, 0, 3]),
        entry!(add_alpha, vImageConvert_RGB888toARGB8888, U8, [3, 0, 1, 2]),
        entry!(add_alpha, vImageConvert_RGB888toRGBA8888, U8, [0, 1, 2, 3]),
        entry!(add_alpha, vImageConvert_RGB888toBGRA8888, U8, [2, 1, 0, 3]),
        entry!(flatten, vImageFlatten_ARGB8888ToRGB888, U8, FIRST, &[1, 2, 3]),
        entry!(flatten, vImageFlatten_ARGBFFFFToRGBFFF, F32, FIRST, &[1, 2, 3]),
        entry!(flatten, vImageFlatten_RGBA8888ToRGB888, U8, LAST, &[0, 1, 2]),
        entry!(flatten, vImageFlatten_RGBAFFFFToRGBFFF, F32, LAST, &[0, 1, 2]),
        entry!(flatten, vImageFlatten_BGRA8888ToRGB888, U8, LAST, &[2, 1, 0]),
        entry!(flatten, vImageFlatten_BGRAFFFFToRGBFFF, F32, LAST, &[2, 1, 0]),
        entry!(add_alpha, vImageConvert_RGB16UtoARGB16U, U16, [3, 0, 1, 2]),
        entry!(add_alpha, vImageConvert_RGB16UtoRGBA16U, U16, [0, 1, 2, 3]),
        entry!(add_alpha, vImageConvert_RGB16UtoBGRA16U, U16, [2, 1, 0, 3]),
        entry!(flatten, vImageFlatten_ARGB8888, U8, FIRST, &[0, 1, 2, 3]),
        entry!(flatten, vImageFlatten_RGBA8888, U8, LAST, &[0, 1, 2, 3]),
        entry!(flatten, vImageFlatten_ARGB16U, U16, FIRST, &[0, 1, 2, 3]),
        entry!(flatten, vImageFlatten_RGBA16U, U16, LAST, &[0, 1, 2, 3]),
        entry!(flatten, vImageFlatten_ARGB16Q12, Q12, FIRST, &[0, 1, 2, 3]),
        entry!(flatten, vImageFlatten_RGBA16Q12, Q12, LAST, &[0, 1, 2, 3]),
        entry!(flatten, vImageFlatten_ARGBFFFF, F32, FIRST, &[0, 1, 2, 3]),
        entry!(flatten, vImageFlatten_RGBAFFFF, F32, LAST, &[0, 1, 2, 3]),
        entry!(straight_planes, vImageAlphaBlend_Planar8, U8),
        entry!(straight_planes, vImageAlphaBlend_PlanarF, F32),
        entry!(two_images, vImageAlphaBlend_ARGB8888, Straight(None), U8, FIRST),
        entry!(two_images, vImageAlphaBlend_ARGBFFFF, Straight(None), F32, FIRST),
        entry!(two_planes, vImagePremultipliedAlphaBlend_Planar8, Over, U8),
        entry!(two_planes, vImagePremultipliedAlphaBlend_PlanarF, Over, F32),
        entry!(two_images, vImagePremultipliedAlphaBlend_ARGB8888, Over, U8, FIRST),
        entry!(two_images, vImagePremultipliedAlphaBlend_BGRA8888, Over, U8, LAST),
        entry!(two_images, vImagePremultipliedAlphaBlend_ARGBFFFF, Over, F32, FIRST),
        entry!(two_images, vImagePremultipliedAlphaBlend_BGRAFFFF, Over, F32, LAST),
        entry!(permuted, vImagePremultipliedAlphaBlendWithPermute_ARGB8888, FIRST),
        entry!(permuted, vImagePremultipliedAlphaBlendWithPermute_RGBA8888, LAST),
        entry!(two_images, vImagePremultipliedAlphaBlendMultiply_RGBA8888, Multiply, U8, LAST),
        entry!(two_images, vImagePremultipliedAlphaBlendScreen_RGBA8888, Screen, U8, LAST),
        entry!(two_images, vImagePremultipliedAlphaBlendDarken_RGBA8888, Darken, U8, LAST),
        entry!(two_images, vImagePremultipliedAlphaBlendLighten_RGBA8888, Lighten, U8, LAST),
        entry!(one_plane, vImagePremultiplyData_Planar8, Premultiply, U8),
        entry!(one_plane, vImagePremultiplyData_PlanarF, Premultiply, F32),
        entry!(one_image, vImagePremultiplyData_ARGB8888, Premultiply, U8, FIRST),
        entry!(one_image, vImagePremultiplyData_ARGBFFFF, Premultiply, F32, FIRST),
        entry!(one_image, vImagePremultiplyData_RGBA8888, Premultiply, U8, LAST),
        entry!(one_image, vImagePremultiplyData_RGBAFFFF, Premultiply, F32, LAST),
        entry!(one_image, vImagePremultiplyData_RGBA16F, Premultiply, F16, LAST),
        entry!(one_image, vImagePremultiplyData_ARGB16U, Premultiply, U16, FIRST),
        entry!(one_image, vImagePremultiplyData_RGBA16U, Premultiply, U16, LAST),
        entry!(one_image, vImagePremultiplyData_ARGB16Q12, Premultiply, Q12, FIRST),
        entry!(one_image, vImagePremultiplyData_RGBA16Q12, Premultiply, Q12, LAST),
        entry!(one_plane, vImageUnpremultiplyData_Planar8, Unpremultiply, U8),
        entry!(one_plane, vImageUnpremultiplyData_PlanarF, Unpremultiply, F32),
        entry!(one_image, vImageUnpremultiplyData_ARGB8888, Unpremultiply, U8, FIRST),
        entry!(one_image, vImageUnpremultiplyData_RGBA8888, Unpremultiply, U8, LAST),
        entry!(one_image, vImageUnpremultiplyData_ARGBFFFF, Unpremultiply, F32, FIRST),
        entry!(one_image, vImageUnpremultiplyData_RGBAFFFF, Unpremultiply, F32, LAST),
        entry!(one_image, vImageUnpremultiplyData_RGBA16F, Unpremultiply, F16, LAST),
        entry!(one_image, vImageUnpremultiplyData_ARGB16U, Unpremultiply, U16, FIRST),
        entry!(one_image, vImageUnpremultiplyData_RGBA16U, Unpremultiply, U16, LAST),
        entry!(one_image, vImageUnpremultiplyData_ARGB16Q12, Unpremultiply, Q12, FIRST),
        entry!(one_image, vImageUnpremultiplyData_RGBA16Q12, Unpremultiply, Q12, LAST),
        entry!(faded_planes, vImagePremultipliedConstAlphaBlend_Planar8, U8),
        entry!(faded_planes, vImagePremultipliedConstAlphaBlend_PlanarF, F32),
        entry!(faded_images, vImagePremultipliedConstAlphaBlend_ARGB8888, U8),
        entry!(faded_images, vImagePremultipliedConstAlphaBlend_ARGBFFFF, F32),
        entry!(two_planes, vImageAlphaBlend_NonpremultipliedToPremultiplied_Planar8, Mix, U8),
        entry!(two_planes, vImageAlphaBlend_NonpremultipliedToPremultiplied_PlanarF, Mix, F32),
        entry!(two_images, vImageAlphaBlend_NonpremultipliedToPremultiplied_ARGB8888, Mix, U8, FIRST),
        entry!(two_images, vImageAlphaBlend_NonpremultipliedToPremultiplied_ARGBFFFF, Mix, F32, FIRST),
        entry!(one_plane, vImageClipToAlpha_Planar8, Clip, U8),
        entry!(one_plane, vImageClipToAlpha_PlanarF, Clip, F32),
        entry!(one_image, vImageClipToAlpha_ARGB8888, Clip, U8, FIRST),
        entry!(one_image, vImageClipToAlpha_ARGBFFFF, Clip, F32, FIRST),
        entry!(one_image, vImageClipToAlpha_RGBA8888, Clip, U8, LAST),
        entry!(one_image, vImageClipToAlpha_RGBAFFFF, Clip, F32, LAST),
    ]
}

#[derive(Clone, Copy, PartialEq)]
enum Formula {
    Premultiply,
    Unpremultiply,
    Clip,
    Over,
    Mix,
    Faded(f64),
    /// With the result's alpha, if the caller gives it.
    Straight(Option<f64>),
    Multiply,
    Screen,
    Darken,
    Lighten,
}

impl Formula {
    /// A colour `t` with alpha `ta`, over a colour `b` with alpha `ba`.
    fn colour(self, sample: Sample, layers: [f64; 4]) -> Expect {
        if sample.is_float() {
            self.of_floats(layers).stored_as(sample)
        } else {
            sample.saturate(self.of_integers(sample, layers) as f64).into()
        }
    }

    fn of_integers(self, sample: Sample, layers: [f64; 4]) -> i64 {
        let ([t, ta, b, ba], one) = (layers.map(|value| value as i64), sample.one() as i64);
        let (half, covered) = (one / 2, ta.clamp(0, one));
        let over = |top: i64, alpha: i64, bottom: i64| top + ((one - alpha) * bottom + half).div_euclid(one);
        match self {
            Premultiply => (t * ta + half) / one,
            Unpremultiply => (t.min(ta) * one + ta / 2).checked_div(ta).unwrap_or(0),
            Clip => t.min(ta),
            Over => over(t, covered, b),
            Mix => (t * covered + (one - covered) * b + half).div_euclid(one),
            Faded(fade) => (t * fade as i64 * 255 + (255 * 255 - ta * fade as i64) * b + 127 * 255) / (255 * 255),
            Straight(given) => {
                let divisor = given.map_or(255 * ta + (255 - ta) * ba, |alpha| 255 * alpha as i64);
                (2 * (255 * t * ta + (255 - ta) * b * ba) + divisor).checked_div(2 * divisor).unwrap_or(0)
            }
            Multiply => ((255 - ta) * b + (255 - ba) * t + t * b + 127) / 255,
            Screen => t + b - (t * b + 127) / 255,
            Darken => over(t, ta, b).min(over(b, ba, t)),
            Lighten => over(t, ta, b).max(over(b, ba, t)),
        }
    }

    fn of_floats(self, [t, ta, b, ba]: [f64; 4]) -> Expect {
        match self {
            Premultiply => (t * ta).into(),
            Unpremultiply => if ta == 0.0 { 0.0 } else { t / ta }.into(),
            Clip => t.min(ta).into(),
            Over => Expect::float_sum(&[t, (1.0 - ta) * b]),
            Mix => Expect::float_sum(&[t * ta, (1.0 - ta) * b]),
            Faded(fade) => Expect::float_sum(&[t * fade, b, -ta * fade * b]),
            Straight(given) => {
                let sum = Expect::float_sum(&[t * ta, (1.0 - ta) * ba * b]);
                match given.map_or(Over.of_floats([ta, ta, ba, ba]), Expect::exactly) {
                    alpha if alpha.low == 0.0 && alpha.high == 0.0 => 0.0.into(),
                    alpha if alpha.allows(0.0) => Expect::ANYTHING,
                    alpha => sum.map(|sum| sum / alpha.low).or(sum.map(|sum| sum / alpha.high)),
                }
            }
            Multiply | Screen | Darken | Lighten => unreachable!("these are for bytes"),
        }
    }

    fn pixel(self, sample: Sample, top: &[f64], bottom: &[f64], alpha: usize) -> Vec<Expect> {
        let (ta, ba) = (top[alpha], bottom[alpha]);
        let mut result: Vec<_> = (0..4).map(|c| self.colour(sample, [top[c], ta, bottom[c], ba])).collect();
        result[alpha] = match self {
            Premultiply | Unpremultiply | Clip => ta.into(),
            Faded(_) => result[alpha],
            _ => Over.colour(sample, [if sample == Q12 { ta.clamp(0.0, 4096.0) } else { ta }, ta, ba, ba]),
        };
        result
    }
}

type TwoBuffers = unsafe extern "C" fn(Buf, Buf, u32) -> isize;
type ThreeBuffers = unsafe extern "C" fn(Buf, Buf, Buf, u32) -> isize;

fn one_plane(_: &mut Dice, f: ThreeBuffers, formula: Formula, s: Sample) -> Case {
    pointwise!(f(a.src(0), a.src(1), a.dest(0)), |a| [s; 2] => [s], move |p| vec![formula.colour(s, [p[0], p[1], 0.0, 0.0])])
}

fn one_image(_: &mut Dice, f: TwoBuffers, formula: Formula, s: Sample, alpha: usize) -> Case {
    pointwise!(f(a.src(0), a.dest(0)), |a| [s.times(4)] => [s.times(4)], move |p| formula.pixel(s, p, p, alpha))
}

fn two_planes(
    _: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, Buf, Buf, u32) -> isize,
    formula: Formula,
    s: Sample,
) -> Case {
    pointwise!(f(a.src(0), a.src(1), a.src(2), a.dest(0)), |a| [s; 3] => [s], move |p| vec![formula.colour(s, [p[0], p[1], p[2], 0.0])])
}

fn two_images(_: &mut Dice, f: ThreeBuffers, formula: Formula, s: Sample, alpha: usize) -> Case {
    pointwise!(f(a.src(0), a.src(1), a.dest(0)), |a| [s.times(4); 2] => [s.times(4)], move |p| formula.pixel(s, p, &p[4..], alpha))
}

fn straight_planes(
    _: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, Buf, Buf, Buf, Buf, u32) -> isize,
    s: Sample,
) -> Case {
    pointwise!(f(a.src(0), a.src(1), a.src(2), a.src(3), a.src(4), a.dest(0)), |a| [s; 5] => [s], move |p| {
        vec![Straight(Some(p[4])).colour(s, [p[0], p[1], p[2], p[3]])]
    })
}

fn faded_planes<T: Scalar>(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, T, Buf, Buf, Buf, u32) -> isize,
    s: Sample,
) -> Case {
    let fade = T::any(dice);
    pointwise!(f(a.src(0), fade, a.src(1), a.src(2), a.dest(0)), |a| [s; 3] => [s], move |p| vec![Faded(fade.into()).colour(s, [p[0], p[1], p[2], 0.0])])
}

fn faded_images<T: Scalar>(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, T, Buf, Buf, u32) -> isize,
    s: Sample,
) -> Case {
    let fade = T::any(dice);
    pointwise!(f(a.src(0), fade, a.src(1), a.dest(0)), |a| [s.times(4); 2] => [s.times(4)], move |p| Faded(fade.into()).pixel(s, p, &p[4..], FIRST))
}

fn permuted(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, Buf, *const u8, bool, u32) -> isize,
    alpha: usize,
) -> Case {
    let (map, opaque): ([u8; 4], bool) = (dice.channel_map(4), dice.rng.bool());
    pointwise!(f(a.src(0), a.src(1), a.dest(0), a.ptr(&map), opaque), |a| [U8.times(4); 2] => [U8.times(4)], move |p| {
        let mut result = Over.pixel(U8, &map.map(|channel| p[usize::from(channel)]), &p[4..], alpha);
        result[alpha] = if opaque { 255.0.into() } else { result[alpha] };
        result
    })
}

/// `kept` lists the source's channels that the destination has.
fn flatten<T: Scalar>(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, *const T, bool, u32) -> isize,
    s: Sample,
    alpha: usize,
    kept: &'static [usize],
) -> Case {
    let (background, premultiplied): ([T; 4], bool) = (T::background(dice), dice.pick(&[false, true]));
    pointwise!(f(a.src(0), a.dest(0), null_if_zero(&background), premultiplied), |a| [s.times(4)] => [s.times(kept.len())], move |p| {
        let flat = if premultiplied { Over } else { Mix }.pixel(s, p, &background.map(Into::into), alpha);
        kept.iter().map(|&channel| flat[channel]).collect()
    })
}

/// `order` lists which of red, green, blue and alpha each destination channel is.
fn add_alpha<T: Scalar>(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, T, Buf, bool, u32) -> isize,
    s: Sample,
    order: [usize; 4],
) -> Case {
    let (constant, premultiply, has_plane) = (T::any(dice), dice.pick(&[false, true]), dice.pick(&[false, true]));
    let call = move |a: &Args<'_>| unsafe {
        f(a.src(0), a.sources.get(1).map_or(null(), |plane| plane), constant, a.dest(0), premultiply, a.flags)
    };
    Case::pointwise(&[s.times(3), s.into()][..1 + usize::from(has_plane)], &[s.times(4)], call, move |p| {
        let rgba = [p[0], p[1], p[2], p.get(3).copied().unwrap_or(constant.into())];
        let result = if premultiply { Premultiply.pixel(s, &rgba, &rgba, LAST) } else { super::exactly(rgba) };
        order.map(|channel| result[channel]).to_vec()
    })
}
