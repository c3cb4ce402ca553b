//! Changes of sample type on one plane.

use super::{Buf, Entry, entry, exactly, pointwise};
use crate::*;
use half::f16;

pub fn entries() -> Vec<Entry> {
    vec![
        entry!(plain, vImageConvert_16Uto16F, U16, F16),
        entry!(plain, vImageConvert_16Fto16U, F16, U16),
        entry!(plain, vImageConvert_Planar16FtoPlanarF, F16, F32),
        entry!(plain, vImageConvert_PlanarFtoPlanar16F, F32, F16),
        entry!(plain, vImageConvert_Planar8toPlanar16F, U8, F16),
        entry!(plain, vImageConvert_Planar16FtoPlanar8, F16, U8),
        entry!(plain, vImageConvert_16UToPlanar8, U16, U8),
        entry!(plain, vImageConvert_Planar8To16U, U8, U16),
        entry!(plain, vImageConvert_8to16Q12, U8, Q12),
        entry!(plain, vImageConvert_16Q12to8, Q12, U8),
        entry!(plain, vImageConvert_16Q12to16F, Q12, F16),
        entry!(plain, vImageConvert_16Fto16Q12, F16, Q12),
        entry!(plain, vImageConvert_16Q12toF, Q12, F32),
        entry!(plain, vImageConvert_Fto16Q12, F32, Q12),
        entry!(plain, vImageConvert_16Q12to16U, Q12, U16),
        entry!(plain, vImageConvert_16Uto16Q12, U16, Q12),
        entry!(clip, vImageClip_PlanarF),
        entry!(from_bytes, vImageConvert_Planar8toPlanarF),
        entry!(to_bytes, vImageConvert_PlanarFtoPlanar8),
        entry!(from_words, vImageConvert_16SToF, I16),
        entry!(from_words, vImageConvert_16UToF, U16),
        entry!(to_words, vImageConvert_FTo16S, I16),
        entry!(to_words, vImageConvert_FTo16U, U16),
        entry!(swap_bytes, vImageByteSwap_Planar16U),
        entry!(copy, vImageCopyBuffer),
    ]
}

/// The half nearest to `value`. `half` itself may round through a float on the way.
fn nearest_half(value: f64) -> f64 {
    let step = 2f64.powi((value.abs().log2().floor().clamp(-14.0, 15.0) as i32) - 10);
    f16::from_f64((value / step).round_ties_even() * step).into()
}

/// A stored sample of type `from` as one of type `to`, by the formulas in Apple's header.
pub fn convert(x: f64, from: Sample, to: Sample) -> f64 {
    let n = x as i64;
    match (from, to) {
        _ if from == to => x,
        (U16, U8) => ((n * 255 + 32767) / 65535) as f64,
        (U8, U16) => ((n * 65535 + 127) / 255) as f64,
        (U8, Q12) => (((n << 12) + 127) / 255) as f64,
        (Q12, U8) => ((n.clamp(0, 4096) * 255 + 2048) >> 12) as f64,
        (Q12, U16) => ((n * 65535 + 2048) >> 12).clamp(0, 65535) as f64,
        (U16, Q12) => ((n * 4096 + 32767) / 65535) as f64,
        (_, F16) => nearest_half(x / from.one()),
        (_, F32) => x / from.one(),
        _ if x.is_nan() => 0.0,
        (F16, U16) => to.saturate((x * 65535.0).round()),
        _ => to.saturate((x as f32 * to.one() as f32).round_ties_even().into()),
    }
}

fn plain(_: &mut Dice, f: unsafe extern "C" fn(Buf, Buf, u32) -> isize, from: Sample, to: Sample) -> Case {
    pointwise!(f(a.src(0), a.dest(0)), |a| [from] => [to], move |pixel| exactly([convert(pixel[0], from, to)]))
        .any_floats()
}

type TwoFloats = unsafe extern "C" fn(Buf, Buf, f32, f32, u32) -> isize;

/// The least and the greatest float, perhaps the wrong way round.
pub fn range(dice: &mut Dice) -> (f32, f32) {
    let random = (dice.float(-1.0..=0.4), dice.float(0.5..=3.0));
    dice.pick(&[(0.0, 1.0), random, (random.1, random.0), (0.0, 255.0), (0.25, 0.25)])
}

fn byte_in_range(x: f64, (lowest, highest): (f32, f32)) -> Expect {
    let scaled = f64::from(highest - lowest) * x / 255.0;
    if (lowest, highest) == (0.0, 1.0) {
        Expect::exactly(scaled).to_f32()
    } else {
        Expect::float_sum(&[scaled, lowest.into()])
    }
}

fn clip(dice: &mut Dice, f: TwoFloats) -> Case {
    let (lowest, highest) = range(dice);
    let clip = move |x: f64| if x.is_nan() { x } else { x.min(highest.into()).max(lowest.into()) };
    pointwise!(f(a.src(0), a.dest(0), highest, lowest), |a| [F32] => [F32], move |pixel| exactly([clip(pixel[0])]))
        .any_floats()
}

fn from_bytes(dice: &mut Dice, f: TwoFloats) -> Case {
    let range = range(dice);
    pointwise!(f(a.src(0), a.dest(0), range.1, range.0), |a| [U8] => [F32], move |pixel| vec![byte_in_range(pixel[0], range)])
}

fn to_bytes(dice: &mut Dice, f: TwoFloats) -> Case {
    let (lowest, highest) = range(dice);
    let quantize = move |x: f32| (255.0 * (x - lowest) / (highest - lowest) + 0.5) as u8;
    pointwise!(f(a.src(0), a.dest(0), highest, lowest), |a| [F32] => [U8], move |pixel| exactly([quantize(pixel[0] as f32).into()])).any_floats()
}

fn offset_and_scale(dice: &mut Dice) -> (f32, f32) {
    let random = (dice.float(-1.0..=1.0), dice.float(-1e-4..=1e-3));
    dice.pick(&[(0.0, 1.0 / 65535.0), (0.5, 1.0 / 32768.0), random, (0.0, 1.0)])
}

fn from_words(dice: &mut Dice, f: TwoFloats, from: Sample) -> Case {
    let (offset, scale) = offset_and_scale(dice);
    pointwise!(f(a.src(0), a.dest(0), offset, scale), |a| [from] => [F32], move |pixel| vec![Expect::float_sum(&[pixel[0] * f64::from(scale), offset.into()])])
}

fn to_words(dice: &mut Dice, f: TwoFloats, to: Sample) -> Case {
    let (offset, scale) = offset_and_scale(dice);
    let quantize = move |x: f32| Expect::exactly(((x - offset) / scale + 0.5).floor().into()).stored_as(to);
    pointwise!(f(a.src(0), a.dest(0), offset, scale), |a| [F32] => [to], move |pixel| vec![quantize(pixel[0] as f32)])
        .any_floats()
}

fn swap_bytes(_: &mut Dice, f: unsafe extern "C" fn(Buf, Buf, u32) -> isize) -> Case {
    pointwise!(f(a.src(0), a.dest(0)), |a| [U16] => [U16], |pixel| exactly([(pixel[0] as u16).swap_bytes().into()]))
}

fn copy(dice: &mut Dice, f: unsafe extern "C" fn(Buf, Buf, usize, u32) -> isize) -> Case {
    let size = dice.pick(&[4, 1, 3, 7, 40]);
    pointwise!(f(a.src(0), a.dest(0), size), |a| [U8.times(size)] => [U8.times(size)], |pixel| exactly(pixel.to_vec()))
}
