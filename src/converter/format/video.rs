//! The formats that CoreVideo names by a code.

use super::SampleType::*;
use super::{
    ALPHA as A, ALTERNATING as C, Alpha, Field, Format, PlaneFormat, Planes, Range, SampleType, Slot, Storage,
    Subsampling,
};
use smallvec::smallvec;

const R: Slot = 0;
const G: Slot = 1;
const B: Slot = 2;
const Y: Slot = 0;
const CB: Slot = 1;
const CR: Slot = 2;

#[derive(Clone, Copy, PartialEq)]
pub enum Model {
    Grey,
    Rgb,
    YpCbCr,
    /// A buffer may have it, but no converter: Bayer, depth, two components, or indices with no palette.
    NoColour,
}

/// Where black and white are.
#[derive(Clone, Copy, PartialEq)]
enum Levels {
    Full,
    Video,
    /// Video levels, with the luma's black at 0.
    Rendering,
    WideGamut,
    WhiteIsZero,
}

#[derive(Clone, PartialEq)]
pub struct VideoFormat {
    pub model: Model,
    /// Without its matrix.
    pub format: Format,
}

fn little(kind: SampleType, slots: &[Slot]) -> Planes {
    smallvec![PlaneFormat::samples(kind, slots, false)]
}

fn big(slots: &[Slot]) -> Planes {
    smallvec![PlaneFormat::samples(U16, slots, true)]
}

fn word(bytes: usize, fields: &[(Slot, u32, u32)], is_big_endian: bool) -> Planes {
    smallvec![PlaneFormat::word(bytes, fields, is_big_endian)]
}

fn bits(bits: u32) -> Planes {
    smallvec![PlaneFormat {
        storage: Storage::Bits(bits as usize),
        fields: smallvec![Field { slot: 0, place: 0, bits }]
    }]
}

/// With so many bits in each sample, which are the highest of 8 or 16.
fn planes(bits: u32, planes: &[&[Slot]]) -> Planes {
    let mut planes: Planes =
        planes.iter().map(|slots| PlaneFormat::samples(if bits == 8 { U8 } else { U16 }, slots, false)).collect();
    planes.iter_mut().flat_map(|plane| &mut plane.fields).for_each(|field| field.bits = bits);
    planes
}

fn without_chroma(code: &[u8; 4]) -> Option<(Model, Levels, Planes)> {
    use {Levels::*, Model::*};
    let rgb = |bytes: usize, fields: [(u32, u32); 3], is_big_endian: bool| {
        word(bytes, &[R, G, B].map(|slot| (slot, fields[slot].0, fields[slot].1)), is_big_endian)
    };
    Some(match code {
        [0, 0, 0, 1] => (Grey, WhiteIsZero, bits(1)),
        [0, 0, 0, depth @ (2 | 4 | 8)] => (NoColour, Full, bits(u32::from(*depth))),
        [0, 0, 0, depth @ (33 | 34 | 36)] => (Grey, WhiteIsZero, bits(u32::from(depth - 32))),
        [0, 0, 0, 40] => (Grey, WhiteIsZero, little(U8, &[0])),
        b"L008" => (Grey, Full, little(U8, &[0])),
        b"L010" => (Grey, Full, planes(10, &[&[0]])),
        b"L012" => (Grey, Full, planes(12, &[&[0]])),
        b"L016" => (Grey, Full, little(U16, &[0])),
        b"L00h" => (Grey, Full, little(F16, &[0])),
        b"L00f" => (Grey, Full, little(F32, &[0])),
        b"b16g" => (Grey, Full, big(&[0])),
        b"b32a" => (Grey, Full, big(&[A, 0])),
        [0, 0, 0, 16] | b"L555" => (Rgb, Full, rgb(2, [(5, 10), (5, 5), (5, 0)], code[0] == 0)),
        b"B565" | b"L565" => (Rgb, Full, rgb(2, [(5, 11), (6, 5), (5, 0)], code[0] == b'B')),
        b"5551" => (Rgb, Full, word(2, &[(R, 5, 11), (G, 5, 6), (B, 5, 1), (A, 1, 0)], false)),
        [0, 0, 0, 24] => (Rgb, Full, little(U8, &[R, G, B])),
        b"24BG" => (Rgb, Full, little(U8, &[B, G, R])),
        [0, 0, 0, 32] => (Rgb, Full, little(U8, &[A, R, G, B])),
        b"BGRA" => (Rgb, Full, little(U8, &[B, G, R, A])),
        b"ABGR" => (Rgb, Full, little(U8, &[A, B, G, R])),
        b"RGBA" => (Rgb, Full, little(U8, &[R, G, B, A])),
        b"b48r" => (Rgb, Full, big(&[R, G, B])),
        b"b64a" => (Rgb, Full, big(&[A, R, G, B])),
        b"l64r" => (Rgb, Full, little(U16, &[R, G, B, A])),
        b"RGhA" => (Rgb, Full, little(F16, &[R, G, B, A])),
        b"RGfA" => (Rgb, Full, little(F32, &[R, G, B, A])),
        b"R10k" => (Rgb, Full, rgb(4, [(10, 22), (10, 12), (10, 2)], true)),
        b"w30r" => (Rgb, WideGamut, rgb(4, [(10, 20), (10, 10), (10, 0)], false)),
        b"l10r" => (Rgb, Full, word(4, &[(A, 2, 30), (R, 10, 20), (G, 10, 10), (B, 10, 0)], false)),
        b"w40a" | b"w40m" => (Rgb, WideGamut, planes(10, &[&[B, G, R, A]])),
        b"2C08" | b"grb4" | b"rgg4" | b"bgg4" | b"gbr4" | b"hdis" | b"hdep" => (NoColour, Full, little(U16, &[0])),
        b"2C16" | b"2C0h" | b"fdis" | b"fdep" => (NoColour, Full, little(F32, &[0])),
        b"2C0f" => (NoColour, Full, little(F32, &[0, 1])),
        _ => return None,
    })
}

fn with_chroma(code: &[u8; 4]) -> Option<(Subsampling, Planes)> {
    use Subsampling::{Across, Both, None as Whole};
    const TWO_PLANES: &[&[Slot]] = &[&[Y], &[CB, CR]];
    Some(match code {
        b"v308" => (Whole, little(U8, &[CR, Y, CB])),
        b"v408" => (Whole, little(U8, &[CB, Y, CR, A])),
        b"y408" | b"r408" => (Whole, little(U8, &[A, Y, CB, CR])),
        b"y416" => (Whole, little(U16, &[A, Y, CB, CR])),
        b"v410" => (Whole, word(4, &[(CR, 10, 22), (Y, 10, 12), (CB, 10, 2)], false)),
        b"444v" | b"444f" => (Whole, planes(8, TWO_PLANES)),
        b"x444" | b"xf44" => (Whole, planes(10, TWO_PLANES)),
        b"sv44" => (Whole, planes(16, TWO_PLANES)),
        b"s4as" => (Whole, planes(16, &[&[Y], &[CB, CR], &[A]])),
        b"2vuy" => (Across, little(U8, &[C, Y])),
        b"yuvs" | b"yuvf" => (Across, little(U8, &[Y, C])),
        b"a2vy" => (Across, planes(8, &[&[C, Y], &[A]])),
        b"v216" => (Across, little(U16, &[C, Y])),
        b"v210" => (
            Across,
            smallvec![PlaneFormat {
                storage: Storage::V210,
                ..PlaneFormat::word(4, &[(C, 10, 0), (Y, 10, 16)], false)
            }],
        ),
        b"422v" | b"422f" => (Across, planes(8, TWO_PLANES)),
        b"x422" | b"xf22" => (Across, planes(10, TWO_PLANES)),
        b"sv22" => (Across, planes(16, TWO_PLANES)),
        b"420v" | b"420f" => (Both, planes(8, TWO_PLANES)),
        b"y420" | b"f420" => (Both, planes(8, &[&[Y], &[CB], &[CR]])),
        b"v0a8" => (Both, planes(8, &[&[Y], &[CB, CR], &[A]])),
        b"x420" | b"xf20" => (Both, planes(10, TWO_PLANES)),
        _ => return None,
    })
}

impl VideoFormat {
    pub fn of_code(code: u32) -> Option<Self> {
        let code = &code.to_be_bytes();
        let (model, levels, planes, subsampling) = match with_chroma(code) {
            Some((subsampling, planes)) => {
                let levels = if code.contains(&b'f') {
                    Levels::Full
                } else if code == b"r408" {
                    Levels::Rendering
                } else {
                    Levels::Video
                };
                (Model::YpCbCr, levels, planes, subsampling)
            }
            None => without_chroma(code).map(|(model, levels, planes)| (model, levels, planes, Subsampling::None))?,
        };
        let alpha = match planes.iter().any(|plane| plane.has(A)) {
            true if code == b"w40m" => Alpha::Premultiplied,
            true => Alpha::Straight,
            false => Alpha::Opaque,
        };
        let mut format = Format { subsampling, ..Format::new(planes, if model == Model::Grey { 1 } else { 3 }, alpha) };
        for slot in [0, 1, 2, A] {
            let (range, is_chroma) = (format.ranges[slot], model == Model::YpCbCr && matches!(slot, CB | CR));
            let (greatest, unit) = (range.span, (range.span + 1.0) / 256.0);
            let (zero, span) = match levels {
                Levels::WideGamut => (384.0, 511.0),
                _ if slot == A => continue,
                Levels::Full if is_chroma => (128.0 * unit, greatest - 1.0),
                Levels::Full => continue,
                _ if is_chroma => (128.0 * unit, 224.0 * unit),
                Levels::Video => (16.0 * unit, 219.0 * unit),
                Levels::Rendering => (0.0, 219.0),
                Levels::WhiteIsZero => (greatest, -greatest),
            };
            format.ranges[slot] = Range { zero, span, ..range };
        }
        Some(Self { model, format })
    }

    /// Whether CoreGraphics could describe it too.
    pub fn is_graphics_format(&self) -> bool {
        let plane = &self.format.planes[0];
        let is_plain = |&field: &Field| match plane.storage {
            Storage::Samples { kind, .. } if field.bits != 8 * kind.bytes() as u32 => false,
            _ => self.format.ranges[field.slot] == plane.natural_range(field),
        };
        let is_reversed = matches!(plane.storage, Storage::Samples { count: 3, .. }) && plane.fields[0].slot == B;
        self.model != Model::YpCbCr && plane.fields.iter().all(is_plain) && !is_reversed
    }
}
