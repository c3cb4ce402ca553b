//! 10- and 16-bit YpCbCr.

use super::Units;
use crate::api::{vImage_ARGBToYpCbCr, vImage_YpCbCrToARGB};
use crate::cases::ycbcr::{ALPHA, CB, CR, Colours, LUMA, faithful};
use crate::cases::{Buf, Entry, Scalar, entry};
use crate::*;
use Layout::*;

pub fn entries() -> Vec<Entry> {
    vec![
        entry!(decode_opaque, vImageConvert_444CrYpCb10ToARGB8888, V410, U8),
        entry!(encode, vImageConvert_ARGB8888To444CrYpCb10, V410, U8),
        entry!(decode_opaque, vImageConvert_444CrYpCb10ToARGB16Q12, V410, Q12),
        entry!(encode, vImageConvert_ARGB16Q12To444CrYpCb10, V410, Q12),
        entry!(decode_opaque, vImageConvert_422CrYpCbYpCbYpCbYpCrYpCrYp10ToARGB8888, V210, U8),
        entry!(encode, vImageConvert_ARGB8888To422CrYpCbYpCbYpCbYpCrYpCrYp10, V210, U8),
        entry!(decode_opaque, vImageConvert_422CrYpCbYpCbYpCbYpCrYpCrYp10ToARGB16Q12, V210, Q12),
        entry!(encode, vImageConvert_ARGB16Q12To422CrYpCbYpCbYpCbYpCrYpCrYp10, V210, Q12),
        entry!(decode_opaque, vImageConvert_422CbYpCrYp16ToARGB8888, V216, U8),
        entry!(encode, vImageConvert_ARGB8888To422CbYpCrYp16, V216, U8),
        entry!(decode_opaque, vImageConvert_422CbYpCrYp16ToARGB16U, V216, U16),
        entry!(encode, vImageConvert_ARGB16UTo422CbYpCrYp16, V216, U16),
        entry!(decode_with_alpha, vImageConvert_444AYpCbCr16ToARGB8888, Y416, U8),
        entry!(encode, vImageConvert_ARGB8888To444AYpCbCr16, Y416, U8),
        entry!(decode_with_alpha, vImageConvert_444AYpCbCr16ToARGB16U, Y416, U16),
        entry!(encode, vImageConvert_ARGB16UTo444AYpCbCr16, Y416, U16),
    ]
}

/// With its `vImageYpCbCrType`.
#[derive(Clone, Copy, PartialEq)]
enum Layout {
    V410 = 8,
    V210 = 9,
    V216 = 13,
    Y416 = 14,
}

impl Layout {
    fn units(self) -> Units {
        match self {
            V410 => Units { format: TenRaised.times(4), needed: |width, _| width, bits: 32 },
            V210 => Units { format: Ten.times(4), needed: |width, _| (2 * width + width % 2).div_ceil(3), bits: 21 },
            V216 => Units { format: U16.times(2), needed: |width, _| width + width % 2, bits: 32 },
            Y416 => Units { format: U16.times(4), needed: |width, _| width, bits: 64 },
        }
    }

    /// The unit and the channel that hold a pixel's component.
    fn place(self, x: usize, component: usize) -> Option<(usize, usize)> {
        let in_stream = [2 * x + 1, x / 2 * 4, x / 2 * 4 + 2].get(component).copied();
        match self {
            V410 => [2, 3, 1].get(component).map(|&channel| (x, channel)),
            V210 => in_stream.map(|sample| (sample / 3, 3 - sample % 3)),
            V216 => in_stream.map(|sample| (sample / 2, sample % 2)),
            Y416 => Some((x, (component + 1) % 4)),
        }
    }

    fn white(self) -> f64 {
        self.units().format.sample.one()
    }

    fn colours(self, dice: &mut Dice, rgb: Sample) -> Colours {
        let (colours, factor) = (Colours::random(dice), (self.white() as i32 + 1) / 256);
        let types = [self as u32, [U8, U16, Q12].iter().position(|&sample| sample == rgb).unwrap() as u32];
        Colours { range: colours.range.map(|value| value.saturating_mul(factor)), types, ..colours }
    }

    /// v216's rule for odd widths depends on `rowBytes`, so its images here are of even width.
    fn finish(self, mut case: Case) -> Case {
        for port in case.sources.iter_mut().chain(&mut case.dests).filter(|_| self == V216) {
            port.size = Box::new(|(width, height)| (width.next_multiple_of(2), height));
        }
        Case { keeps_dest_bits: false, ..case }
    }
}

type Decoding = *const vImage_YpCbCrToARGB;

fn decode(
    dice: &mut Dice,
    layout: Layout,
    rgb: Sample,
    alpha: f64,
    call: impl Fn(Buf, Buf, Decoding, *const u8, u32) -> isize + Sync + 'static,
) -> Case {
    let colours = layout.colours(dice, rgb);
    let info = [colours.decoding()];
    let call = move |a: &Args<'_>, src, dest| call(src, dest, a.ptr(&info), colours.order.as_ptr(), a.flags);
    layout.finish(layout.units().case(false, rgb.times(4), call, move |source, dest| {
        let pixel = |index: usize| {
            let stored = |component| {
                layout
                    .place(index % dest.width, component)
                    .map(|(x, channel)| source.get(x, index / dest.width, channel))
            };
            let exact = colours.decode([LUMA, CB, CR].map(|component| {
                let [bias, gain, ..] = colours.coding(component);
                (stored(component).unwrap() - bias) / gain / 255.0 * rgb.one()
            }));
            let [red, green, blue] = exact.map(|colour| faithful(colour, 0.0, rgb.one()));
            let alpha = stored(ALPHA).map_or(alpha, |alpha| (alpha / 65535.0 * rgb.one()).round());
            colours.order.map(|channel| [alpha.into(), red, green, blue][usize::from(channel)])
        };
        (0..dest.width * dest.height).flat_map(pixel).collect()
    }))
}

fn decode_with_alpha(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, Decoding, *const u8, u32) -> isize,
    layout: Layout,
    rgb: Sample,
) -> Case {
    decode(dice, layout, rgb, 0.0, move |src, dest, info, map, flags| unsafe { f(src, dest, info, map, flags) })
}

fn decode_opaque<T: Scalar>(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, Decoding, *const u8, T, u32) -> isize,
    layout: Layout,
    rgb: Sample,
) -> Case {
    let alpha = T::any(dice);
    decode(dice, layout, rgb, alpha.into(), move |src, dest, info, map, flags| unsafe {
        f(src, dest, info, map, alpha, flags)
    })
}

fn encode(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, *const vImage_ARGBToYpCbCr, *const u8, u32) -> isize,
    layout: Layout,
    rgb: Sample,
) -> Case {
    let colours = layout.colours(dice, rgb);
    let info = [colours.encoding()];
    let call = move |a: &Args<'_>, src, dest| unsafe { f(src, dest, a.ptr(&info), colours.order.as_ptr(), a.flags) };
    layout.finish(layout.units().case(true, rgb.times(4), call, move |source, dest| {
        let (channels, mut expected) = (dest.format.channels, vec![Expect::from(0.0); dest.values().len()]);
        // What fills a last word of v210 past the pixels is unspecified.
        for row in expected.chunks_mut(dest.width * channels).filter(|_| layout == V210) {
            row[dest.width * channels - 3..].fill(Expect::ANYTHING);
        }
        for (index, component) in
            (0..source.width * source.height).flat_map(|index| [LUMA, CB, CR, ALPHA].map(|c| (index, c)))
        {
            let (x, y) = (index % source.width, index / source.width);
            let Some((unit, channel)) = layout.place(x, component) else { continue };
            let is_shared = matches!(layout, V210 | V216) && component != LUMA;
            let columns = if is_shared { [x & !1, (x | 1).min(source.width - 1)] } else { [x; 2] };
            let argb = colours
                .order
                .map(|c| columns.iter().map(|&x| source.get(x, y, c.into()) / 2.0 / rgb.one()).sum::<f64>());
            let [bias, gain, least, greatest] = colours.coding(component);
            expected[(y * dest.width + unit) * channels + channel] = match colours.encoding_rows().get(component) {
                None => (argb[0] * 65535.0).round().into(),
                Some(row) => {
                    faithful(bias + gain * 255.0 * (0..3).map(|c| row[c] * argb[c + 1]).sum::<f64>(), least, greatest)
                }
            };
        }
        expected
    }))
}
