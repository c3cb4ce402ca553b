//! Made-up ICC profiles, and what must hold for any bytes at all.

use super::Converter;
use crate::api::*;
use crate::*;
use std::ptr::{null, null_mut};

pub type Tag = (&'static str, Vec<u8>);

fn words(values: impl IntoIterator<Item = u32>) -> Vec<u8> {
    values.into_iter().flat_map(u32::to_be_bytes).collect()
}

fn fixed(values: &[f64]) -> Vec<u8> {
    words(values.iter().map(|value| (value * 65536.0).round() as i32 as u32))
}

fn typed(name: &str, parts: &[&[u8]]) -> Vec<u8> {
    let mut bytes = [name.as_bytes(), &[0; 4], &parts.concat()].concat();
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    bytes
}

fn ramp(entries: usize, bytes: usize) -> Vec<u8> {
    (0..entries)
        .flat_map(|entry| ((entry * 65535 / (entries - 1)) as u16).to_be_bytes().into_iter().take(bytes))
        .collect()
}

pub fn sampled_curve(entries: usize) -> Vec<u8> {
    typed("curv", &[&words([entries as u32]), &ramp(entries, 2)])
}

fn curve(dice: &mut Dice) -> Vec<u8> {
    let (kind, entries) = (dice.pick(&[3, 0, 1, 2, 4]), dice.pick(&[2, 5, 40]));
    let numbers = fixed(&[2.4, 0.95, 0.05, 0.077, 0.04, 0.0, 0.0][..[1, 3, 4, 5, 7][kind]]);
    let gamma = typed("curv", &[&words([1]), &[2, 51]]);
    dice.pick(&[typed("para", &[&[0, kind as u8, 0, 0], &numbers]), sampled_curve(entries), gamma, sampled_curve(0)])
}

const IDENTITY: [f64; 12] = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0];

/// Of version 2, with samples of 1 or 2 bytes.
pub fn old_table([inputs, outputs]: [usize; 2], side: u8, bytes: usize, rng: &mut fastrand::Rng) -> Vec<u8> {
    let mut grid = vec![0; usize::from(side).pow(inputs as u32) * outputs * bytes];
    rng.fill(&mut grid);
    let (name, counts, curve) =
        if bytes == 1 { ("mft1", &[][..], ramp(256, 1)) } else { ("mft2", &[0, 3, 0, 3][..], ramp(3, 2)) };
    let head = [inputs as u8, outputs as u8, side, 0];
    typed(name, &[&head, &fixed(&IDENTITY[..9]), counts, &curve.repeat(inputs), &grid, &curve.repeat(outputs)])
}

fn table(dice: &mut Dice, channels: usize, is_to_xyz: bool) -> Vec<u8> {
    let (counts, side, bytes) =
        (if is_to_xyz { [channels, 3] } else { [3, channels] }, dice.pick(&[2, 3]), dice.pick(&[2, 1]));
    if dice.rng.bool() {
        return old_table(counts, side, bytes, &mut dice.rng);
    }
    let mut grid = vec![0; usize::from(side).pow(counts[0] as u32) * counts[1] * bytes];
    dice.rng.fill(&mut grid);
    let sides: Vec<_> = (0..16).map(|axis| if axis < counts[0] { side } else { 0 }).collect();
    let grid = typed("", &[&sides, &[bytes as u8, 0, 0, 0], &grid])[4..].to_vec();
    let mut curves = |count: usize| (0..count).flat_map(|_| curve(dice)).collect::<Vec<_>>();
    let parts = [curves(3), fixed(&IDENTITY), curves(3), grid, curves(channels)];
    let offsets = words((0..5).map(|part| 32 + parts[..part].concat().len() as u32));
    typed(
        if is_to_xyz { "mAB " } else { "mBA " },
        &[&[counts[0] as u8, counts[1] as u8, 0, 0], &offsets, &parts.concat()],
    )
}

/// `spaces` is the device's and the connection space, as in `RGB XYZ `.
pub fn assemble(spaces: &str, tags: &[Tag]) -> Vec<u8> {
    let mut bytes = [&[0; 8][..], &[4, 0x30, 0, 0], b"mntr", spaces.as_bytes(), &[0; 12], b"acsp", &[0; 28]].concat();
    bytes.extend([fixed(&[0.9642, 1.0, 0.8249]), vec![0; 48], words([tags.len() as u32])].concat());
    let mut offset = 132 + 12 * tags.len();
    for (name, data) in tags {
        bytes.extend([name.as_bytes(), &words([offset as u32, data.len() as u32])].concat());
        offset += data.len();
    }
    tags.iter().for_each(|(_, data)| bytes.extend(data));
    bytes[..4].copy_from_slice(&words([offset as u32]));
    bytes
}

/// A sound one, of any kind.
pub fn random(dice: &mut Dice) -> Vec<u8> {
    let (device, channels) = dice.pick(&[("RGB ", 3), ("GRAY", 1), ("CMYK", 4), ("Lab ", 3)]);
    let colorant = |xyz: [f64; 3]| typed("XYZ ", &[&fixed(&xyz)]);
    let (has_tables, connection) = (matches!(device, "CMYK" | "Lab ") || dice.rng.bool(), dice.pick(&["XYZ ", "Lab "]));
    let tags = match channels {
        _ if has_tables => vec![("A2B0", table(dice, channels, true)), ("B2A0", table(dice, channels, false))],
        1 => vec![("kTRC", curve(dice))],
        _ => vec![
            ("rXYZ", colorant([0.4361, 0.2225, 0.0139])),
            ("gXYZ", colorant([0.3851, 0.7169, 0.0971])),
            ("bXYZ", colorant([0.1430, 0.0606, 0.7139])),
            ("rTRC", curve(dice)),
            ("gTRC", curve(dice)),
            ("bTRC", curve(dice)),
        ],
    };
    assemble(&[device, connection].concat(), &tags)
}

/// Changes a few bytes or numbers.
pub fn damage(profile: &mut [u8], rng: &mut fastrand::Rng) {
    for _ in 0..rng.usize(1..4) {
        let (at, any) = (rng.usize(..profile.len() - 4), rng.u32(..));
        match rng.choice([0, 1, 2, 0x1_0000, 0x7FFF_FFFF, 0x8000_0000, u32::MAX, any, any >> 24]).filter(|_| rng.bool())
        {
            Some(number) => profile[at & !3..][..4].copy_from_slice(&number.to_be_bytes()),
            None => profile[at] = if rng.bool() { any as u8 } else { any as u8 & 7 },
        }
    }
}

/// None if the bytes make no space. Otherwise it is how many conversions to and from sRGB could be made, of 4,
/// and those have been run.
pub fn conversions(profile: &[u8]) -> Option<usize> {
    // SAFETY: the bytes outlive the data, and each object is released after its last use.
    unsafe {
        let data = vimage_CFDataCreateWithBytesNoCopy(
            vimage_kCFAllocatorDefault,
            profile.as_ptr(),
            profile.len() as isize,
            vimage_kCFAllocatorNull,
        );
        let space = vimage_CGColorSpaceCreateWithICCData(data.cast());
        vimage_CFRelease(data.cast());
        let (channels, rng) = (vimage_CGColorSpaceGetNumberOfComponents(space), &mut fastrand::Rng::with_seed(1));
        let mut converts = |sample: Sample, is_to_srgb: bool| {
            let (bits, mut error, sides) = (8 * sample.bytes() as u32, 0, [(space, channels), (null_mut(), 3)]);
            let sides = if is_to_srgb { sides } else { [sides[1], sides[0]] };
            let [from, to] = sides.map(|(space, channels)| vImage_CGImageFormat {
                bitsPerComponent: bits,
                bitsPerPixel: bits * channels as u32,
                colorSpace: space,
                bitmapInfo: if sample == F32 { 0x2100 } else { 0 },
                version: 0,
                decode: null(),
                renderingIntent: 0,
            });
            let converter = Converter(vImageConverter_CreateWithCGImageFormat(&from, &to, null(), 0, &mut error));
            let [source, mut dest] =
                sides.map(|(_, channels)| Pixels::generate(sample.times(channels), (40, 1), || sample.any(rng)));
            let code = vImageConvert_AnyToAny(converter.0, &source.buffer(), &dest.buffer_mut(), null_mut(), 0);
            assert!((error, code) == (0, 0) || error == kvImageInvalidImageFormat as isize, "{error}, {code}");
            error == 0
        };
        let ways = [(U8, true), (U8, false), (F32, true), (F32, false)];
        let count = (!space.is_null()).then(|| ways.into_iter().filter(|&(sample, way)| converts(sample, way)).count());
        vimage_CGColorSpaceRelease(space);
        count
    }
}
