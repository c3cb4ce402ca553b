//! A source or a destination: what the library is told of it, and what that means.

use super::layout::{Layout, Number};
use super::space::{Matrix, Space};
use crate::api::*;
use crate::*;

/// Each code with its planes. After it, `v` is for video levels, `f` for full-range YpCbCr, `r` for video levels
/// with black at 0, `w` for wide gamut and `i` for white at 0. `2` is for 4:2:2 and `0` for 4:2:0.
const VIDEO_FORMATS: &str = "
\0\0\0\x01 i >Y1; \0\0\0! i >Y1; \0\0\0\" i >Y2; \0\0\0$ i >Y4; \0\0\0( i Y8;
L008 - Y8; L010 - -6 Y10; L012 - -4 Y12; L016 - Y16; L00h - Y16; L00f - Y32; b16g - >Y16; b32a - >A16 Y16;
\0\0\0\x10 - >-1 R5 G5 B5; L555 - B5 G5 R5 -1; 5551 - A1 B5 G5 R5; B565 - >R5 G6 B5; L565 - B5 G6 R5;
\0\0\0\x18 - R8 G8 B8; 24BG - B8 G8 R8; \0\0\0\x20 - A8 R8 G8 B8; BGRA - B8 G8 R8 A8; ABGR - A8 B8 G8 R8;
RGBA - R8 G8 B8 A8; b48r - >R16 G16 B16; b64a - >A16 R16 G16 B16; l64r - R16 G16 B16 A16;
RGhA - R16 G16 B16 A16; RGfA - R32 G32 B32 A32; R10k - >R10 G10 B10 -2; l10r - B10 G10 R10 A2;
w30r w B10 G10 R10 -2; w40a w -6 B10 -6 G10 -6 R10 -6 A10; w40m w -6 B10 -6 G10 -6 R10 -6 A10;
v308 v V8 Y8 U8; v408 v U8 Y8 V8 A8; y408 v A8 Y8 U8 V8; r408 r A8 Y8 U8 V8; y416 v A16 Y16 U16 V16;
v410 v -2 U10 Y10 V10; 444v v Y8|U8 V8; 444f f Y8|U8 V8; x444 v -6 Y10|-6 U10 -6 V10; xf44 f -6 Y10|-6 U10 -6 V10;
sv44 v Y16|U16 V16; s4as v Y16|U16 V16|A16;
2vuy v2 U8 Y8 V8 Y8; yuvs v2 Y8 U8 Y8 V8; yuvf f2 Y8 U8 Y8 V8; a2vy v2 U8 Y8 V8 Y8|A8; v216 v2 U16 Y16 V16 Y16;
v210 v2 U10 Y10 V10 -2 Y10 U10 Y10 -2 V10 Y10 U10 -2 Y10 V10 Y10 -2;
422v v2 Y8|U8 V8; 422f f2 Y8|U8 V8; x422 v2 -6 Y10|-6 U10 -6 V10; xf22 f2 -6 Y10|-6 U10 -6 V10; sv22 v2 Y16|U16 V16;
420v v0 Y8|U8 V8; 420f f0 Y8|U8 V8; y420 v0 Y8|U8|V8; f420 f0 Y8|U8|V8; v0a8 v0 Y8|U8 V8|A8;
x420 v0 -6 Y10|-6 U10 -6 V10; xf20 f0 -6 Y10|-6 U10 -6 V10";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Alpha {
    None,
    Straight,
    Premultiplied,
}

#[derive(Clone, Debug)]
pub enum Origin {
    Graphics { bits: u32, info: u32 },
    Video { code: [u8; 4], is_709: bool, siting: usize },
}

#[derive(Clone, Debug)]
pub struct Side {
    pub origin: Origin,
    pub space: Space,
    pub planes: Vec<Layout>,
    pub number: Number,
    pub alpha: Alpha,
    /// As in the list of video formats.
    pub levels: char,
    pub decode: Option<[[f64; 2]; 3]>,
    /// The pixels across and down that share their chroma.
    pub block: [usize; 2],
}

/// Where chroma is in its block, in the order of `create_video`'s names.
const SITINGS: [[f64; 2]; 7] = [[0.5, 0.5], [0.0, 0.5], [0.0, 0.0], [0.5, 0.0], [0.0, 1.0], [0.5, 1.0], [0.0, 0.5]];

fn video_formats() -> impl Iterator<Item = &'static str> {
    VIDEO_FORMATS.split(';').map(|format| &format[1..])
}

pub fn video_codes() -> Vec<[u8; 4]> {
    video_formats().map(|format| *format.as_bytes().first_chunk().unwrap()).collect()
}

impl Side {
    /// Components of this many bits, after which each pixel has `padding` more.
    pub fn graphics(space: Space, bits: usize, number: Number, info: u32, padding: usize) -> Self {
        let (alpha_info, order, colours) = (info & 31, info & 0x7000, &"012"[..space.colours()]);
        let roles = match alpha_info {
            0 => colours.to_owned(),
            1 | 3 => format!("{colours}A"),
            2 | 4 => format!("A{colours}"),
            5 => format!("{colours}X"),
            6 => format!("X{colours}"),
            _ => "A".to_owned(),
        };
        let mut fields: Vec<_> = roles.chars().map(|role| (role, bits)).collect();
        fields.extend(vec![(if bits.is_multiple_of(8) { 'X' } else { '-' }, bits); padding]);
        let is_word = matches!(bits, 5 | 10);
        match (bits, fields.iter().position(|field| field.0 > '2')) {
            (5, None) => fields[1].1 = 6,
            (10, None) => fields.insert(0, ('X', 2)),
            (5 | 10, Some(other)) => fields[other].1 = bits / 5,
            _ => {}
        }
        let (mut layout, is_little) = (Layout { fields, is_big_endian: true }, matches!(order, 0x1000 | 0x2000));
        if is_little && bits >= 16 {
            layout.is_big_endian = false;
        } else if is_little && (is_word || layout.bits() == order as usize / 256) {
            layout = Layout { fields: layout.fields.into_iter().rev().collect(), is_big_endian: false };
        }
        let alpha = [Alpha::None, Alpha::Premultiplied, Alpha::Straight, Alpha::None, Alpha::Straight];
        Self {
            origin: Origin::Graphics {
                bits: bits as u32,
                info: info | if number == Number::Float { 0x100 } else { 0 },
            },
            space,
            planes: vec![layout],
            number,
            alpha: alpha[alpha_info.div_ceil(2) as usize],
            levels: '-',
            decode: None,
            block: [1, 1],
        }
    }

    pub fn random_graphics(dice: &mut Dice) -> Self {
        use Number::*;
        let depths =
            [(16, Unsigned), (16, Float), (16, Fixed), (32, Float), (32, Unsigned), (5, Unsigned), (10, Unsigned)];
        let (common, rare) = (dice.pick(&depths), dice.pick(&[1, 2, 4, 12]));
        let (bits, number) =
            dice.pick(&[(8, Unsigned), (8, Unsigned), (8, Unsigned), common, common, common, (rare, Unsigned)]);
        let is_word = matches!(bits, 5 | 10);
        let colours = if is_word { 3 } else { dice.pick(&[3, 3, 3, 3, 1]) };
        let alpha = dice.pick(&[3, 0, 1, 2, 4, 5, 6, 3, 0, 1, 2, 4, 5, 6, 7][..15 - usize::from(is_word)]);
        let order = dice.pick(&[0, 0x1000, 0x2000, 0x2000, 0x3000, 0x4000]);
        let padding = if is_word { 0 } else { dice.pick(&[0, 0, 0, 0, 0, 0, 0, 0, 1, 3]) };
        let side = Self::graphics(Space::random(dice, colours), bits, number, alpha | order, padding);
        let decode = [(); 3].map(|()| dice.pick(&[[1.0, 0.0], [0.25, 0.75], [-0.5, 1.5], [0.0, 1.0]]));
        Self {
            decode: dice.pick(&[None, None, None, None, None, None, Some(decode)]).filter(|_| number != Fixed),
            ..side
        }
    }

    /// With BT.709's matrix and centred chroma. The space must have the format's colours.
    pub fn video(code: [u8; 4], space: Space) -> Self {
        let format = video_formats().find(|format| format.as_bytes().starts_with(&code)).unwrap();
        let (kind, planes) = format[5..].split_once(' ').unwrap();
        let alpha = if &code == b"w40m" { Alpha::Premultiplied } else { Alpha::Straight };
        Self {
            origin: Origin::Video { code, is_709: true, siting: 0 },
            space,
            planes: planes.split('|').map(Layout::parse).collect(),
            number: if matches!(&code, b"L00h" | b"L00f" | b"RGhA" | b"RGfA") {
                Number::Float
            } else {
                Number::Unsigned
            },
            alpha: if planes.contains('A') { alpha } else { Alpha::None },
            levels: kind.chars().next().unwrap(),
            decode: None,
            block: [kind.len(), if kind.ends_with('0') { 2 } else { 1 }],
        }
    }

    pub fn random_video(dice: &mut Dice) -> Self {
        let any = dice.pick(&video_codes());
        let common = dice.pick(&[*b"420v", *b"420f", *b"y420"]);
        let code = dice.pick(&[any, any, any, any, common]);
        let side = Self::video(code, Space::SRGB);
        Self {
            origin: Origin::Video { code, is_709: dice.rng.bool(), siting: dice.pick(&[0, 0, 0, 1, 2, 3, 4, 5, 6]) },
            space: Space::random(dice, if side.has('1') { 3 } else { 1 }),
            alpha: dice.pick(&[side.alpha, side.alpha, side.alpha, Alpha::None]),
            ..side
        }
    }

    pub fn has(&self, role: char) -> bool {
        self.planes.iter().any(|plane| plane.count(role) > 0)
    }

    pub fn colours(&self) -> usize {
        if self.has('0') { self.space.colours() } else { 0 }
    }

    pub fn siting(&self) -> [f64; 2] {
        if let Origin::Video { siting, .. } = self.origin { SITINGS[siting] } else { SITINGS[0] }
    }

    fn standard_matrix(&self) -> Option<&'static vImage_ARGBToYpCbCrMatrix> {
        let Origin::Video { is_709, .. } = self.origin else { return None };
        let matrix =
            if is_709 { kvImage_ARGBToYpCbCrMatrix_ITU_R_709_2 } else { kvImage_ARGBToYpCbCrMatrix_ITU_R_601_4 };
        "vfr".contains(self.levels).then_some(matrix)
    }

    /// From RGB, if it is YpCbCr.
    pub fn matrix(&self) -> Option<Matrix> {
        let m = self.standard_matrix()?;
        let rows = [[m.R_Yp, m.G_Yp, m.B_Yp], [m.R_Cb, m.G_Cb, m.B_Cb_R_Cr], [m.B_Cb_R_Cr, m.G_Cr, m.B_Cr]];
        Some(rows.map(|row| row.map(f64::from)))
    }

    /// The stored numbers that stand for 0 and for 1.
    pub fn zero_and_one(&self, role: char, bits: usize) -> [f64; 2] {
        let (top, unit) = ((1u64 << bits) as f64 - 1.0, (1u64 << bits) as f64 / 256.0);
        let decode = self.decode.and_then(|pairs| Some(pairs[role.to_digit(3)? as usize]));
        match (self.number, decode, self.levels, role) {
            (Number::Float, ..) => decode.unwrap_or([0.0, 1.0]),
            (Number::Fixed, ..) => [0.0, 4096.0],
            (_, Some([least, greatest]), ..) => [0.0, 1.0].map(|value| top * (value - least) / (greatest - least)),
            (.., 'w', _) => [384.0, 895.0],
            (.., 'i', _) => [top, 0.0],
            (.., 'v', '0') => [16.0 * unit, 235.0 * unit],
            (.., 'r', '0') => [0.0, 219.0],
            (.., 'v' | 'r', '1' | '2') => [128.0 * unit, (128.0 + 224.0) * unit],
            (.., 'f', '1' | '2') => [128.0 * unit, 128.0 * unit + top - 1.0],
            _ => [0.0, top],
        }
    }

    /// Whether its colours are all from 0 to 1.
    pub fn is_bounded(&self) -> bool {
        let pairs = self.decode.unwrap_or_default();
        let is_inside = pairs[..self.colours()].as_flattened().iter().all(|value| (0.0..=1.0).contains(value));
        self.number == Number::Unsigned && self.levels != 'w' && is_inside
    }

    /// The pixels across and down in a plane.
    pub fn plane_size(&self, plane: usize, (width, height): Size) -> Size {
        let is_chroma = self.planes[plane].count('0') + self.planes[plane].count('A') == 0;
        if is_chroma { (width.div_ceil(self.block[0]), height.div_ceil(self.block[1])) } else { (width, height) }
    }

    /// It points into `self`, and the caller releases its space.
    pub fn create_graphics(&self) -> vImage_CGImageFormat {
        let Origin::Graphics { bits, info } = self.origin else { panic!("a video format") };
        let decode = self.decode.as_ref().map_or(std::ptr::null(), |pairs| pairs.as_flattened().as_ptr());
        vImage_CGImageFormat {
            bitsPerComponent: bits,
            bitsPerPixel: self.planes[0].bits() as u32,
            colorSpace: self.space.create(),
            bitmapInfo: info,
            version: 0,
            decode: if self.number == Number::Fixed { object!(vimage_kvImageDecodeArray_16Q12Format) } else { decode },
            renderingIntent: 0,
        }
    }

    /// The caller releases it.
    pub fn create_video(&self) -> vImageCVImageFormatRef {
        let Origin::Video { code, siting, .. } = self.origin else { panic!("a graphics format") };
        let siting = [
            object!(vimage_kCVImageBufferChromaLocation_Center),
            object!(vimage_kCVImageBufferChromaLocation_Left),
            object!(vimage_kCVImageBufferChromaLocation_TopLeft),
            object!(vimage_kCVImageBufferChromaLocation_Top),
            object!(vimage_kCVImageBufferChromaLocation_BottomLeft),
            object!(vimage_kCVImageBufferChromaLocation_Bottom),
            object!(vimage_kCVImageBufferChromaLocation_DV420),
        ][siting];
        let (matrix, space) =
            (self.standard_matrix().map_or(std::ptr::null(), std::ptr::from_ref), self.space.create());
        // SAFETY: the arguments are constants, and a space that the format retains.
        unsafe {
            let format = vImageCVImageFormat_Create(
                u32::from_be_bytes(code),
                matrix,
                siting,
                space,
                (self.alpha == Alpha::None).into(),
            );
            vimage_CGColorSpaceRelease(space);
            format
        }
    }
}
