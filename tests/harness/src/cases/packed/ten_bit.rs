//! 2101010 and 1010102.

use crate::case::UNIVERSAL_FLAGS;
use crate::cases::{Buf, Entry, Scalar, entry};
use crate::*;

pub fn entries() -> Vec<Entry> {
    vec![
        entry!(unpack, vImageConvert_ARGB2101010ToARGB8888, Ten, U8),
        entry!(pack, vImageConvert_ARGB8888ToARGB2101010, U8, Ten, 3.0),
        entry!(unpack, vImageConvert_ARGB2101010ToARGB16U, Ten, U16),
        entry!(pack, vImageConvert_ARGB16UToARGB2101010, U16, Ten, 3.0),
        entry!(unpack, vImageConvert_ARGB2101010ToARGB16Q12, Ten, Q12),
        entry!(pack_limited, vImageConvert_ARGB16Q12ToARGB2101010, Ten, 3.0),
        entry!(unpack, vImageConvert_ARGB2101010ToARGBFFFF, Ten, F32),
        entry!(pack, vImageConvert_ARGBFFFFToARGB2101010, F32, Ten, 3.0),
        entry!(unpack, vImageConvert_ARGB2101010ToARGB16F, Ten, F16),
        entry!(unpack_opaque, vImageConvert_XRGB2101010ToARGB8888, U8),
        entry!(pack, vImageConvert_ARGB8888ToXRGB2101010, U8, Ten, 0.0),
        entry!(unpack_opaque, vImageConvert_XRGB2101010ToARGB16U, U16),
        entry!(pack, vImageConvert_ARGB16UToXRGB2101010, U16, Ten, 0.0),
        entry!(unpack_opaque, vImageConvert_XRGB2101010ToARGB16Q12, Q12),
        entry!(pack_limited, vImageConvert_ARGB16Q12ToXRGB2101010, Ten, 0.0),
        entry!(unpack_opaque, vImageConvert_XRGB2101010ToARGBFFFF, F32),
        entry!(pack, vImageConvert_ARGBFFFFToXRGB2101010, F32, Ten, 0.0),
        entry!(unpack_opaque, vImageConvert_XRGB2101010ToARGB16F, F16),
        entry!(unpack, vImageConvert_RGBA1010102ToARGB8888, TenRaisedBig, U8),
        entry!(pack, vImageConvert_ARGB8888ToRGBA1010102, U8, TenRaisedBig, 3.0),
        entry!(unpack, vImageConvert_RGBA1010102ToARGB16U, TenRaisedBig, U16),
        entry!(pack, vImageConvert_ARGB16UToRGBA1010102, U16, TenRaisedBig, 3.0),
        entry!(unpack, vImageConvert_RGBA1010102ToARGB16Q12, TenRaisedBig, Q12),
        entry!(pack_limited, vImageConvert_ARGB16Q12ToRGBA1010102, TenRaisedBig, 3.0),
    ]
}

#[derive(Clone, Copy)]
struct Coding {
    range: (i32, i32),
    order: [u8; 4],
    /// Of the side that is not packed.
    sample: Sample,
    flags: u32,
}

fn random_range(dice: &mut Dice) -> (i32, i32) {
    let least = dice.rng.i32(0..1000);
    let any = (least, dice.rng.i32(least + 1..1024));
    let range = dice.pick(&[(0, 1023), (64, 940), (384, 894), any, any]);
    dice.or_wild(range, &[(5, 5), (-1, 9), (9, 1024), (9, 3), (i32::MIN, i32::MAX)])
}

impl Coding {
    fn random(dice: &mut Dice, sample: Sample) -> Self {
        let orders = [dice.permutation(), dice.channel_map(4)];
        let flags = if sample.is_float() { dice.pick(&[0, kvImageDoNotClamp as u32]) } else { 0 };
        Self { range: random_range(dice), order: dice.pick(&orders), sample, flags }
    }

    /// What stands for 0 in a colour, and the steps to 1.
    fn scale(self) -> (f64, f64) {
        (self.range.0.into(), f64::from(self.range.1) - f64::from(self.range.0))
    }

    /// How far a result may be from the exact value before it is rounded.
    fn slack(self) -> f64 {
        if self.sample == U8 && self.range == (0, 1023) { 0.0 } else { 0.04 }
    }

    fn case(
        self,
        formats: [Sample; 2],
        call: impl Fn(&Args<'_>) -> isize + Sync + 'static,
        pixel: impl Fn(&[f64]) -> [Expect; 4] + Sync + 'static,
    ) -> Case {
        let case = Case::pointwise(&[formats[0].times(4)], &[formats[1].times(4)], call, move |samples| {
            pixel(samples).to_vec()
        });
        let accepted_flags = UNIVERSAL_FLAGS | if self.sample.is_float() { kvImageDoNotClamp as u32 } else { 0 };
        Case { flags: self.flags, accepted_flags, ..case }.any_floats()
    }

    fn unpacking(self, word: Sample, alpha: Option<f64>, call: impl Fn(&Args<'_>) -> isize + Sync + 'static) -> Case {
        let ((zero, span), to) = (self.scale(), self.sample);
        self.case([word, to], call, move |fields| {
            self.order.map(|channel| {
                let unit = if channel == 0 { fields[0] / 3.0 } else { (fields[usize::from(channel)] - zero) / span };
                match alpha.filter(|_| channel == 0) {
                    Some(alpha) => Expect::from(alpha),
                    None if to.is_float() => Expect::from(if self.flags == 0 { unit.clamp(0.0, 1.0) } else { unit }),
                    None => Expect::around(unit * to.one(), self.slack()),
                }
                .stored_as(to)
            })
        })
    }

    fn packing(
        self,
        word: Sample,
        opaque: f64,
        limits: (i32, i32),
        call: impl Fn(&Args<'_>) -> isize + Sync + 'static,
    ) -> Case {
        let ((zero, span), from) = (self.scale(), self.sample);
        self.case([from, word], call, move |samples| {
            std::array::from_fn(|field| {
                let unit = Some(samples[usize::from(self.order[field])] / from.one())
                    .filter(|unit| !unit.is_nan())
                    .unwrap_or(0.0);
                let exact = if field == 0 {
                    unit.clamp(0.0, 1.0) * opaque
                } else {
                    (zero + unit * span).max(limits.0.into()).min(limits.1.into())
                };
                Expect::around(exact, self.slack()).stored_as(word)
            })
        })
    }
}

type Plain = unsafe extern "C" fn(Buf, Buf, i32, i32, *const u8, u32) -> isize;

fn unpack(dice: &mut Dice, f: Plain, word: Sample, to: Sample) -> Case {
    let coding @ Coding { range, order, .. } = Coding::random(dice, to);
    coding.unpacking(word, None, move |a| unsafe { f(a.src(0), a.dest(0), range.0, range.1, order.as_ptr(), a.flags) })
}

fn unpack_opaque<T: Scalar>(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, T, Buf, i32, i32, *const u8, u32) -> isize,
    to: Sample,
) -> Case {
    let (coding @ Coding { range, order, .. }, alpha) = (Coding::random(dice, to), T::any(dice));
    coding.unpacking(Ten, Some(alpha.into()), move |a| unsafe {
        f(a.src(0), alpha, a.dest(0), range.0, range.1, order.as_ptr(), a.flags)
    })
}

fn pack(dice: &mut Dice, f: Plain, from: Sample, word: Sample, opaque: f64) -> Case {
    let coding @ Coding { range, order, flags, .. } = Coding::random(dice, from);
    coding.packing(word, opaque, if flags == 0 { range } else { (0, 1023) }, move |a| unsafe {
        f(a.src(0), a.dest(0), range.0, range.1, order.as_ptr(), a.flags)
    })
}

fn pack_limited(
    dice: &mut Dice,
    f: unsafe extern "C" fn(Buf, Buf, i32, i32, i32, i32, *const u8, u32) -> isize,
    word: Sample,
    opaque: f64,
) -> Case {
    let (coding @ Coding { range, order, .. }, limits) = (Coding::random(dice, Q12), random_range(dice));
    coding.packing(word, opaque, limits, move |a| unsafe {
        f(a.src(0), a.dest(0), range.0, range.1, limits.0, limits.1, order.as_ptr(), a.flags)
    })
}
