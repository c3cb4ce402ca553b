//! 565, 1555 and 5551.

use super::{level, ordered_dither};
use crate::cases::{Buf, Entry, entry};
use crate::*;
use Side::*;
use std::ffi::c_void;

pub fn entries() -> Vec<Entry> {
    vec![
        entry!(with_alpha, vImageConvert_RGB565toARGB8888, &[A, R, G, B]),
        entry!(one, vImageConvert_ARGB8888toRGB565, Bytes(&[A, R, G, B]), RGB565),
        entry!(with_scratch, vImageConvert_ARGB8888toRGB565_dithered, Bytes(&[A, R, G, B]), RGB565),
        entry!(with_alpha, vImageConvert_RGB565toRGBA8888, &[R, G, B, A]),
        entry!(one, vImageConvert_RGBA8888toRGB565, Bytes(&[R, G, B, A]), RGB565),
        entry!(with_scratch, vImageConvert_RGBA8888toRGB565_dithered, Bytes(&[R, G, B, A]), RGB565),
        entry!(with_alpha, vImageConvert_RGB565toBGRA8888, &[B, G, R, A]),
        entry!(one, vImageConvert_BGRA8888toRGB565, Bytes(&[B, G, R, A]), RGB565),
        entry!(with_scratch, vImageConvert_BGRA8888toRGB565_dithered, Bytes(&[B, G, R, A]), RGB565),
        entry!(one, vImageConvert_RGB565toRGB888, RGB565, Bytes(&[R, G, B])),
        entry!(with_scratch, vImageConvert_RGB888toRGB565_dithered, Bytes(&[R, G, B]), RGB565),
        entry!(one, vImageConvert_ARGB1555toARGB8888, ARGB1555, Bytes(&[A, R, G, B])),
        entry!(one, vImageConvert_ARGB8888toARGB1555, Bytes(&[A, R, G, B]), ARGB1555),
        entry!(with_scratch, vImageConvert_ARGB8888toARGB1555_dithered, Bytes(&[A, R, G, B]), ARGB1555),
        entry!(one, vImageConvert_ARGB1555toRGB565, ARGB1555, RGB565),
        entry!(with_dither, vImageConvert_RGB565toARGB1555, ARGB1555),
        entry!(one, vImageConvert_RGBA5551toRGBA8888, RGBA5551, Bytes(&[R, G, B, A])),
        entry!(one, vImageConvert_RGBA8888toRGBA5551, Bytes(&[R, G, B, A]), RGBA5551),
        entry!(with_scratch, vImageConvert_RGBA8888toRGBA5551_dithered, Bytes(&[R, G, B, A]), RGBA5551),
        entry!(one, vImageConvert_RGBA5551toRGB565, RGBA5551, RGB565),
        entry!(with_dither, vImageConvert_RGB565toRGBA5551, RGBA5551),
        entry!(three_planes, vImageConvert_RGB565toPlanar8, RGB565, Planes(&[R, G, B])),
        entry!(three_planes, vImageConvert_Planar8toRGB565, Planes(&[R, G, B]), RGB565),
        entry!(four_planes, vImageConvert_ARGB1555toPlanar8, ARGB1555, Planes(&[A, R, G, B])),
        entry!(four_planes, vImageConvert_Planar8toARGB1555, Planes(&[A, R, G, B]), ARGB1555),
    ]
}

const A: usize = 0;
const R: usize = 1;
const G: usize = 2;
const B: usize = 3;

#[derive(Clone, Copy)]
enum Side {
    Bytes(&'static [usize]),
    Planes(&'static [usize]),
    /// Each channel with its bits, from the highest.
    Word(&'static [(usize, u32)]),
}

const RGB565: Side = Word(&[(R, 5), (G, 6), (B, 5)]);
const ARGB1555: Side = Word(&[(A, 1), (R, 5), (G, 5), (B, 5)]);
const RGBA5551: Side = Word(&[(R, 5), (G, 5), (B, 5), (A, 1)]);

impl Side {
    fn formats(self) -> Vec<Format> {
        match self {
            Bytes(channels) => vec![U8.times(channels.len())],
            Planes(channels) => vec![U8.into(); channels.len()],
            Word(_) => vec![U16.into()],
        }
    }

    /// From 0 to 1.
    fn read(self, samples: &[f64], alpha: u8) -> [f64; 4] {
        let (mut argb, mut word) = ([f64::from(alpha) / 255.0; 4], samples[0] as u32);
        match self {
            Bytes(channels) | Planes(channels) => {
                channels.iter().zip(samples).for_each(|(&channel, sample)| argb[channel] = sample / 255.0)
            }
            Word(fields) => {
                for &(channel, bits) in fields.iter().rev() {
                    (argb[channel], word) = (f64::from(word % (1 << bits)) / f64::from((1 << bits) - 1), word >> bits);
                }
            }
        }
        argb
    }

    /// A dithered word is only bounded here. Its fields have tests of their own.
    fn write(self, argb: [f64; 4], dither: i32) -> Vec<Expect> {
        match self {
            Bytes(channels) | Planes(channels) => {
                channels.iter().map(|&channel| level(argb[channel] * 255.0, 0)).collect()
            }
            Word(fields) => vec![fields.iter().fold(0.0.into(), |word: Expect, &(channel, bits)| {
                let (steps, field) = (f64::from(1 << bits), level(argb[channel] * f64::from((1 << bits) - 1), dither));
                Expect { low: word.low * steps + field.low, high: word.high * steps + field.high, nan: false }
            })],
        }
    }
}

fn case(from: Side, to: Side, alpha: u8, dither: i32, call: impl Fn(&Args<'_>) -> isize + Sync + 'static) -> Case {
    Case::pointwise(&from.formats(), &to.formats(), call, move |pixel| to.write(from.read(pixel, alpha), dither))
}

fn one(_: &mut Dice, f: unsafe extern "C" fn(Buf, Buf, u32) -> isize, from: Side, to: Side) -> Case {
    case(from, to, 255, 0, move |a| unsafe { f(a.src(0), a.dest(0), a.flags) })
}

fn with_alpha(
    dice: &mut Dice,
    f: unsafe extern "C" fn(u8, Buf, Buf, u32) -> isize,
    channels: &'static [usize],
) -> Case {
    let alpha = dice.rng.u8(..);
    case(RGB565, Bytes(channels), alpha, 0, move |a| unsafe { f(alpha, a.src(0), a.dest(0), a.flags) })
}

fn with_dither(dice: &mut Dice, f: unsafe extern "C" fn(Buf, Buf, i32, u32) -> isize, to: Side) -> Case {
    let dither = ordered_dither(dice, true);
    case(RGB565, to, 255, dither, move |a| unsafe { f(a.src(0), a.dest(0), dither, a.flags) })
}

fn with_scratch(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, *mut c_void, i32, u32) -> isize,
    from: Side,
    to: Side,
) -> Case {
    let dither = ordered_dither(dice, false);
    case(from, to, 255, dither, move |a| unsafe { f(a.src(0), a.dest(0), std::ptr::null_mut(), dither, a.flags) })
        .with_temp_buffer()
}

/// The sources, and then the destinations.
fn buffer(a: &Args<'_>, index: usize) -> Buf {
    if index < a.sources.len() { a.src(index) } else { a.dest(index - a.sources.len()) }
}

fn three_planes(_: &mut Dice, f: unsafe extern "C" fn(Buf, Buf, Buf, Buf, u32) -> isize, from: Side, to: Side) -> Case {
    case(from, to, 255, 0, move |a| unsafe { f(buffer(a, 0), buffer(a, 1), buffer(a, 2), buffer(a, 3), a.flags) })
}

fn four_planes(
    _: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, Buf, Buf, Buf, u32) -> isize,
    from: Side,
    to: Side,
) -> Case {
    case(from, to, 255, 0, move |a| unsafe {
        f(buffer(a, 0), buffer(a, 1), buffer(a, 2), buffer(a, 3), buffer(a, 4), a.flags)
    })
}
