//! 8-bit YpCbCr. Every result must be less than 1 from the exact formula.

use super::{Buf, Entry, entry};
use crate::api::*;
use crate::*;
use Layout::*;

pub fn entries() -> Vec<Entry> {
    vec![
        entry!(decode_two_planes, vImageConvert_420Yp8_CbCr8ToARGB8888),
        entry!(decode_three_planes, vImageConvert_420Yp8_Cb8_Cr8ToARGB8888),
        entry!(decode_opaque, vImageConvert_422YpCbYpCr8ToARGB8888, Pairs { luma: 0, alpha: false }),
        entry!(decode_opaque, vImageConvert_422CbYpCrYp8ToARGB8888, Pairs { luma: 1, alpha: false }),
        entry!(decode_alpha_plane, vImageConvert_422CbYpCrYp8_AA8ToARGB8888),
        entry!(decode_with_alpha, vImageConvert_444AYpCbCr8ToARGB8888, Single(&[ALPHA, LUMA, CB, CR])),
        entry!(decode_with_alpha, vImageConvert_444CbYpCrA8ToARGB8888, Single(&[CB, LUMA, CR, ALPHA])),
        entry!(decode_opaque, vImageConvert_444CrYpCb8ToARGB8888, Single(&[CR, LUMA, CB])),
        entry!(encode_two, vImageConvert_ARGB8888To420Yp8_CbCr8, Planes(2)),
        entry!(encode_three, vImageConvert_ARGB8888To420Yp8_Cb8_Cr8),
        entry!(encode_one, vImageConvert_ARGB8888To422YpCbYpCr8, Pairs { luma: 0, alpha: false }),
        entry!(encode_one, vImageConvert_ARGB8888To422CbYpCrYp8, Pairs { luma: 1, alpha: false }),
        entry!(encode_two, vImageConvert_ARGB8888To422CbYpCrYp8_AA8, Pairs { luma: 1, alpha: true }),
        entry!(encode_one, vImageConvert_ARGB8888To444AYpCbCr8, Single(&[ALPHA, LUMA, CB, CR])),
        entry!(encode_one, vImageConvert_ARGB8888To444CbYpCrA8, Single(&[CB, LUMA, CR, ALPHA])),
        entry!(encode_one, vImageConvert_ARGB8888To444CrYpCb8, Single(&[CR, LUMA, CB])),
    ]
}

pub(super) const LUMA: usize = 0;
pub(super) const CB: usize = 1;
pub(super) const CR: usize = 2;
pub(super) const ALPHA: usize = 3;

#[derive(Clone, Copy)]
enum Layout {
    /// 4:2:0 in this many planes.
    Planes(usize),
    /// 4:2:2, with luma in this byte of each pixel, and perhaps an alpha plane.
    Pairs { luma: usize, alpha: bool },
    /// 4:4:4, with these components.
    Single(&'static [usize]),
}

impl Layout {
    fn ports(self) -> Vec<Port> {
        let chroma = |channels| Port {
            size: Box::new(|(w, h)| (w.div_ceil(2), h.div_ceil(2))),
            loose_width: true,
            ..Port::new(U8.times(channels))
        };
        let even =
            |channels| Port { size: Box::new(|(w, h)| (w.next_multiple_of(2), h)), ..Port::new(U8.times(channels)) };
        match self {
            Planes(2) => vec![Port::new(U8), chroma(2)],
            Planes(_) => vec![Port::new(U8), chroma(1), chroma(1)],
            Pairs { alpha, .. } => [even(2)].into_iter().chain(alpha.then(|| even(1))).collect(),
            Single(components) => vec![Port::new(U8.times(components.len()))],
        }
    }

    /// The plane, column, row and channel that hold a pixel's component.
    fn place(self, x: usize, y: usize, component: usize) -> Option<[usize; 4]> {
        match (self, component) {
            (Planes(_), LUMA) => Some([0, x, y, 0]),
            (Planes(2), CB | CR) => Some([1, x / 2, y / 2, component - CB]),
            (Planes(_), CB | CR) => Some([component, x / 2, y / 2, 0]),
            (Pairs { luma, .. }, LUMA) => Some([0, x, y, luma]),
            (Pairs { luma, .. }, CB | CR) => Some([0, x / 2 * 2 + component - CB, y, 1 - luma]),
            (Pairs { alpha: true, .. }, _) => Some([1, x, y, 0]),
            (Single(components), _) => Some([0, x, y, components.iter().position(|&found| found == component)?]),
            _ => None,
        }
    }
}

pub const VIDEO_RANGE: [i32; 8] = [16, 128, 235, 240, 255, 0, 255, 0];

/// The luma shares of red and blue, a pixel range and a channel order.
#[derive(Clone, Copy)]
pub struct Colours {
    pub shares: (f64, f64),
    pub range: [i32; 8],
    pub order: [u8; 4],
    /// The `vImageYpCbCrType` and the `vImageARGBType`.
    pub types: [u32; 2],
}

impl Colours {
    pub(super) fn random(dice: &mut Dice) -> Self {
        let custom = (dice.float(0.15..=0.4).into(), dice.float(0.05..=0.3).into());
        let ranges = [
            VIDEO_RANGE,
            [0, 128, 255, 255, 255, 0, 255, 1],
            [16, 128, 235, 240, 235, 16, 240, 16],
            [40, 100, 120, 150, 200, 3, 250, 9],
            [-40, 300, 500, 800, 255, 0, 255, 0],
            [235, 128, 16, 10, 255, 0, 255, 0],
        ];
        let range = dice.pick(&ranges).map(|value| dice.or_wild(value, &[0, -1, 129, i32::MAX, i32::MIN]));
        let orders = [dice.permutation(), dice.channel_map(4)];
        let order = dice.pick(&orders);
        Self { shares: dice.pick(&[(0.299, 0.114), (0.2126, 0.0722), custom]), range, order, types: [0; 2] }
    }

    /// For each component: its bias, its steps for each step of RGB, and its limits.
    pub(super) fn coding(&self, component: usize) -> [f64; 4] {
        let [luma_bias, chroma_bias, white, full, luma_max, luma_min, chroma_max, chroma_min] =
            self.range.map(f64::from);
        match component {
            LUMA => [luma_bias, (white - luma_bias) / 255.0, luma_min, luma_max],
            _ => [chroma_bias, 2.0 * (full - chroma_bias) / 255.0, chroma_min, chroma_max],
        }
    }

    pub(super) fn encoding_rows(&self) -> [[f64; 3]; 3] {
        let (red, blue) = self.shares;
        let green = 1.0 - red - blue;
        [
            [red, green, blue],
            [-red, -green, 1.0 - blue].map(|w| w / 2.0 / (1.0 - blue)),
            [1.0 - red, -green, -blue].map(|w| w / 2.0 / (1.0 - red)),
        ]
    }

    pub(super) fn decode(&self, [luma, cb, cr]: [f64; 3]) -> [f64; 3] {
        let (red_share, blue_share) = self.shares;
        let (red, blue) = (luma + 2.0 * (1.0 - red_share) * cr, luma + 2.0 * (1.0 - blue_share) * cb);
        [red, (luma - red_share * red - blue_share * blue) / (1.0 - red_share - blue_share), blue]
    }

    pub fn decoding(&self) -> vImage_YpCbCrToARGB {
        let (by_cb, by_cr) = (self.decode([0.0, 1.0, 0.0]), self.decode([0.0, 0.0, 1.0]));
        let (matrix, mut info) =
            ([1.0, by_cr[0], by_cr[1], by_cb[1], by_cb[2]].map(|w| w as f32), vImage_YpCbCrToARGB { opaque: [0; 128] });
        // A refusal leaves `info` blank, which the conversion then refuses.
        unsafe {
            vImageConvert_YpCbCrToARGB_GenerateConversion(
                matrix.as_ptr().cast(),
                self.range.as_ptr().cast(),
                &mut info,
                self.types[0],
                self.types[1],
                0,
            )
        };
        info
    }

    pub fn encoding(&self) -> vImage_ARGBToYpCbCr {
        let [y, cb, cr] = self.encoding_rows();
        let (matrix, mut info) = (
            [y[0], y[1], y[2], cb[0], cb[1], cb[2], cr[1], cr[2]].map(|w| w as f32),
            vImage_ARGBToYpCbCr { opaque: [0; 128] },
        );
        unsafe {
            vImageConvert_ARGBToYpCbCr_GenerateConversion(
                matrix.as_ptr().cast(),
                self.range.as_ptr().cast(),
                &mut info,
                self.types[1],
                self.types[0],
                0,
            )
        };
        info
    }
}

/// Either whole number beside `exact`, within the limits.
pub(super) fn faithful(exact: f64, least: f64, greatest: f64) -> Expect {
    Expect::around(exact.clamp(least, greatest), 0.999)
}

type Decoding = *const vImage_YpCbCrToARGB;

fn decode(
    dice: &mut Dice,
    layout: Layout,
    call: impl Fn(&Args<'_>, Decoding, *const u8, u8) -> isize + Sync + 'static,
) -> Case {
    let (colours, alpha) = (Colours { order: dice.channel_map(4), ..Colours::random(dice) }, dice.rng.u8(..));
    let info = [colours.decoding()];
    let call = move |a: &Args<'_>| call(a, a.ptr(&info), colours.order.as_ptr(), alpha);
    let case = Case::new(&[], &[U8.times(4)], call, move |sources, dests| {
        let pixel = |index: usize| {
            let stored = |component| {
                layout
                    .place(index % dests[0].width, index / dests[0].width, component)
                    .map(|[plane, x, y, c]| sources[plane].get(x, y, c))
            };
            let rgb = colours.decode([LUMA, CB, CR].map(|component| {
                let [bias, gain, ..] = colours.coding(component);
                (stored(component).expect("every layout has it") - bias) / gain
            }));
            let [red, green, blue] = rgb.map(|colour| faithful(colour, 0.0, 255.0));
            colours
                .order
                .map(|channel| [stored(ALPHA).unwrap_or(alpha.into()).into(), red, green, blue][usize::from(channel)])
        };
        vec![(0..dests[0].width * dests[0].height).flat_map(pixel).collect()]
    });
    Case { sources: layout.ports(), ..case }
}

fn decode_two_planes(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, Buf, Decoding, *const u8, u8, u32) -> isize,
) -> Case {
    decode(dice, Planes(2), move |a, info, map, alpha| unsafe {
        f(a.src(0), a.src(1), a.dest(0), info, map, alpha, a.flags)
    })
}

fn decode_three_planes(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, Buf, Buf, Decoding, *const u8, u8, u32) -> isize,
) -> Case {
    decode(dice, Planes(3), move |a, info, map, alpha| unsafe {
        f(a.src(0), a.src(1), a.src(2), a.dest(0), info, map, alpha, a.flags)
    })
}

fn decode_opaque(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, Decoding, *const u8, u8, u32) -> isize,
    layout: Layout,
) -> Case {
    decode(dice, layout, move |a, info, map, alpha| unsafe { f(a.src(0), a.dest(0), info, map, alpha, a.flags) })
}

fn decode_with_alpha(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, Decoding, *const u8, u32) -> isize,
    layout: Layout,
) -> Case {
    decode(dice, layout, move |a, info, map, _| unsafe { f(a.src(0), a.dest(0), info, map, a.flags) })
}

fn decode_alpha_plane(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, Buf, Decoding, *const u8, u32) -> isize,
) -> Case {
    decode(dice, Pairs { luma: 1, alpha: true }, move |a, info, map, _| unsafe {
        f(a.src(0), a.src(1), a.dest(0), info, map, a.flags)
    })
}

type Encoding = *const vImage_ARGBToYpCbCr;

fn encode(
    dice: &mut Dice,
    layout: Layout,
    call: impl Fn(&Args<'_>, Encoding, *const u8) -> isize + Sync + 'static,
) -> Case {
    let colours = Colours::random(dice);
    let info = [colours.encoding()];
    let call = move |a: &Args<'_>| call(a, a.ptr(&info), colours.order.as_ptr());
    let case = Case::new(&[], &[], call, move |sources, dests| {
        // Each stored sample's component, and the exact values of the pixels that share it.
        let mut shared: Vec<_> = dests.iter().map(|dest| vec![(ALPHA, Vec::new()); dest.bytes.len()]).collect();
        for (index, component) in
            (0..dests[0].width * dests[0].height).flat_map(|index| [LUMA, CB, CR, ALPHA].map(|c| (index, c)))
        {
            let (x, y) = (index % dests[0].width, index / dests[0].width);
            let Some([plane, column, row, channel]) = layout.place(x, y, component) else { continue };
            let argb = colours.order.map(|channel| sources[0].get(x, y, channel.into()));
            let value = colours
                .encoding_rows()
                .get(component)
                .map_or(argb[0], |row| (0..3).map(|c| row[c] * argb[c + 1]).sum());
            let sample =
                &mut shared[plane][(row * dests[plane].width + column) * dests[plane].format.channels + channel];
            sample.0 = component;
            sample.1.push(value);
        }
        let stored = |(component, values): (usize, Vec<f64>)| {
            let (mean, [bias, gain, least, greatest]) =
                (values.iter().sum::<f64>() / values.len() as f64, colours.coding(component));
            if component == ALPHA { mean.into() } else { faithful(bias + gain * mean, least, greatest) }
        };
        shared.into_iter().map(|plane| plane.into_iter().map(stored).collect()).collect()
    });
    let source = Port { format: U8.times(4), ..layout.ports().remove(0) };
    Case { sources: vec![source], dests: layout.ports(), ..case }
}

fn encode_one(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, Encoding, *const u8, u32) -> isize,
    layout: Layout,
) -> Case {
    encode(dice, layout, move |a, info, map| unsafe { f(a.src(0), a.dest(0), info, map, a.flags) })
}

fn encode_two(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, Buf, Encoding, *const u8, u32) -> isize,
    layout: Layout,
) -> Case {
    encode(dice, layout, move |a, info, map| unsafe { f(a.src(0), a.dest(0), a.dest(1), info, map, a.flags) })
}

fn encode_three(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, Buf, Buf, Encoding, *const u8, u32) -> isize,
) -> Case {
    encode(dice, Planes(3), move |a, info, map| unsafe {
        f(a.src(0), a.dest(0), a.dest(1), a.dest(2), info, map, a.flags)
    })
}
