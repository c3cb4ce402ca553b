//! Planes of 1, 2, 4 and 12 bits.

use super::{REPRODUCIBLE, Units};
use crate::cases::{Buf, Entry, entry};
use crate::*;
use std::ffi::c_void;
use std::ptr::null_mut;

pub fn entries() -> Vec<Entry> {
    vec![
        entry!(widen, vImageConvert_12UTo16U),
        entry!(narrow, vImageConvert_16UTo12U),
        entry!(expand_even, vImageConvert_Planar1toPlanar8, 1),
        entry!(expand_indexed, vImageConvert_Indexed1toPlanar8, 1),
        entry!(reduce_even, vImageConvert_Planar8toPlanar1, 1),
        entry!(reduce_indexed, vImageConvert_Planar8toIndexed1, 1),
        entry!(expand_even, vImageConvert_Planar2toPlanar8, 2),
        entry!(expand_indexed, vImageConvert_Indexed2toPlanar8, 2),
        entry!(reduce_even, vImageConvert_Planar8toPlanar2, 2),
        entry!(reduce_indexed, vImageConvert_Planar8toIndexed2, 2),
        entry!(expand_even, vImageConvert_Planar4toPlanar8, 4),
        entry!(expand_indexed, vImageConvert_Indexed4toPlanar8, 4),
        entry!(reduce_even, vImageConvert_Planar8toPlanar4, 4),
        entry!(reduce_indexed, vImageConvert_Planar8toIndexed4, 4),
    ]
}

/// Pixel `x` of a row.
pub fn field(row: &[u8], x: usize, bits: usize) -> usize {
    (x * bits..(x + 1) * bits).fold(0, |value, bit| 2 * value + usize::from(row[bit / 8] >> (7 - bit % 8) & 1))
}

/// The bytes of `before`, with the pixels of rows of this width replaced.
fn with_fields(before: &Pixels, width: usize, bits: usize, values: &[usize]) -> Vec<f64> {
    let mut after = before.clone();
    for (index, value) in values.iter().enumerate() {
        for bit in 0..bits {
            let place = index / width * before.width * 8 + index % width * bits + bit;
            let (byte, mask) = (&mut after.bytes[place / 8], 0x80 >> (place % 8));
            *byte = if value >> (bits - 1 - bit) & 1 == 1 { *byte | mask } else { *byte & !mask };
        }
    }
    after.values()
}

fn unpacking(
    bits: usize,
    to: Sample,
    value: impl Fn(usize) -> f64 + Sync + 'static,
    call: impl Fn(&Args<'_>, Buf, Buf) -> isize + Sync + 'static,
) -> Case {
    Units::of_bits(bits).case(false, to.into(), call, move |source, dest| {
        (0..dest.width * dest.height)
            .map(|index| value(field(source.row(index / dest.width), index % dest.width, bits)).into())
            .collect()
    })
}

type Plain = unsafe extern "C" fn(Buf, Buf, u32) -> isize;

fn widen(_: &mut Dice, f: Plain) -> Case {
    unpacking(
        12,
        U16,
        |t| ((t * 65535 + (t << 4) + 2055) >> 12) as f64,
        move |a, src, dest| unsafe { f(src, dest, a.flags) },
    )
}

fn narrow(_: &mut Dice, f: Plain) -> Case {
    Units::of_bits(12).case(
        true,
        U16.into(),
        move |a, src, dest| unsafe { f(src, dest, a.flags) },
        |source, before| {
            let values: Vec<_> =
                source.values().iter().map(|&t| t as usize).map(|t| (t * 4095 + 32767 + (t >> 4)) >> 16).collect();
            with_fields(before, source.width, 12, &values).into_iter().map(Expect::from).collect()
        },
    )
}

pub fn even_palette(bits: usize) -> Vec<u8> {
    (0..=255).step_by(255 / ((1 << bits) - 1)).collect()
}

fn expand_even(_: &mut Dice, f: Plain, bits: usize) -> Case {
    let greys = even_palette(bits);
    unpacking(bits, U8, move |index| greys[index].into(), move |a, src, dest| unsafe { f(src, dest, a.flags) })
}

fn expand_indexed(dice: &mut Dice, f: unsafe extern "C" fn(Buf, Buf, *const u8, u32) -> isize, bits: usize) -> Case {
    let greys = [0; 16].map(|_| dice.rng.u8(..));
    unpacking(
        bits,
        U8,
        move |index| greys[index].into(),
        move |a, src, dest| unsafe { f(src, dest, a.ptr(&greys[..1 << bits]), a.flags) },
    )
}

/// Errors are in 256ths of a level. Floyd and Steinberg's last share takes what rounding left of the others.
fn diffused(source: &Pixels, greys: &[u8], is_atkinson: bool) -> Vec<usize> {
    let (width, clamped) = (source.width, |&pixel: &u8| 256 * i32::from(pixel.clamp(greys[0], greys[greys.len() - 1])));
    let mut wanted: Vec<i32> = source.bytes.iter().map(clamped).collect();
    let floyd_steinberg = [(1, 0, 7), (-1, 1, 3), (0, 1, 5), (1, 1, 0)];
    let atkinson = [(1, 0, 2), (2, 0, 2), (-1, 1, 2), (0, 1, 2), (1, 1, 2), (0, 2, 2)];
    let choose = |at: usize| {
        let index =
            (0..greys.len()).rev().min_by_key(|&index| (wanted[at] - 256 * i32::from(greys[index])).abs()).unwrap();
        let (error, mut handed) = (wanted[at] - 256 * i32::from(greys[index]), 0);
        for &(right, down, sixteenths) in if is_atkinson { &atkinson[..] } else { &floyd_steinberg } {
            let share = if sixteenths == 0 {
                error - handed
            } else {
                (f64::from(error * sixteenths) / 16.0 + 0.5).floor() as i32
            };
            let (x, y) = ((at % width).wrapping_add_signed(right), at / width + down);
            handed += share;
            if x < width && y < source.height {
                wanted[y * width + x] += share;
            }
        }
        index
    };
    (0..source.bytes.len()).map(choose).collect()
}

/// Ordered dither is only bounded here. Its pixels have tests of their own.
fn reduce(dice: &mut Dice, greys: Vec<u8>, call: impl Fn(&Args<'_>, Buf, Buf, i32) -> isize + Sync + 'static) -> Case {
    let (bits, dither) = (greys.len().ilog2() as usize, dice.pick(&[REPRODUCIBLE, 0, 0, 3, 4]));
    let dither = dice.or_wild(dither, &[5, -1, 3 << 28]);
    let reference = move |source: &Pixels, before: &Pixels| {
        let each = |choose: &dyn Fn(u8) -> usize| source.bytes.iter().map(|&pixel| choose(pixel)).collect::<Vec<_>>();
        let bounds = match dither {
            0 => [0; 2]
                .map(|_| each(&|pixel| (0..greys.len()).min_by_key(|&index| greys[index].abs_diff(pixel)).unwrap())),
            REPRODUCIBLE => [
                each(&|pixel| greys.iter().rposition(|&grey| grey <= pixel).unwrap_or(0)),
                each(&|pixel| greys.iter().position(|&grey| grey >= pixel).unwrap_or(greys.len() - 1)),
            ],
            _ => [0; 2].map(|_| diffused(source, &greys, dither == 4)),
        };
        let [low, high] = bounds.map(|indices| with_fields(before, source.width, bits, &indices));
        low.into_iter().zip(high).map(|(low, high)| Expect { low, high, nan: false }).collect()
    };
    Units::of_bits(bits)
        .case(true, U8.into(), move |a, src, dest| call(a, src, dest, dither), reference)
        .with_temp_buffer()
}

fn reduce_even(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, *mut c_void, i32, u32) -> isize,
    bits: usize,
) -> Case {
    reduce(dice, even_palette(bits), move |a, src, dest, dither| unsafe { f(src, dest, null_mut(), dither, a.flags) })
}

fn reduce_indexed(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, *mut c_void, *mut u8, i32, u32) -> isize,
    bits: usize,
) -> Case {
    let mut greys = dice.rng.choose_multiple(0..=255u8, 1 << bits);
    greys.sort_unstable();
    let given = dice.or_wild(greys.clone(), &[vec![0; 16], vec![9; 16], (0..16).rev().collect()]);
    reduce(dice, greys, move |a, src, dest, dither| unsafe {
        let mut colours = given.clone();
        let pointer = if a.ptr(&colours).is_null() { null_mut() } else { colours.as_mut_ptr() };
        f(src, dest, null_mut(), pointer, dither, a.flags)
    })
}
