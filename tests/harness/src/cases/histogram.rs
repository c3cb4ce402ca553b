//! Histograms, and the remappings made from them.

use super::Entry;
use crate::api::{vImage_Buffer, vImageCopyBuffer};
use crate::*;
use std::array::from_fn;
use std::ptr::null_mut;

/// An entry whose call gives `$function` the source, these arguments and the flags.
macro_rules! histogram {
    ($make:ident, $function:ident, $format:expr, |$setup:ident, $args:ident $(, $counts:ident)?| $($argument:expr),*) => {
        Entry {
            name: stringify!($function),
            make: Box::new(move |dice| {
                #[allow(unused_variables, reason = "some functions take no parameters")]
                $make(Setup::random(dice, $format.into()), |$setup, $args $(, $counts)?| unsafe {
                    $crate::api::$function($args.src(0), $($argument,)* $args.flags)
                })
            }),
        }
    };
}

#[rustfmt::skip]
pub fn entries() -> Vec<Entry> {
    let (bytes, floats) = (U8.times(4), F32.times(4));
    vec![
        histogram!(counting, vImageHistogramCalculation_Planar8, U8, |s, args, counts| counts[0]),
        histogram!(counting, vImageHistogramCalculation_PlanarF, F32, |s, args, counts| counts[0], s.bins, s.lowest, s.highest),
        histogram!(counting, vImageHistogramCalculation_ARGB8888, bytes, |s, args, counts| args.ptr(counts).cast_mut()),
        histogram!(counting, vImageHistogramCalculation_ARGBFFFF, floats, |s, args, counts|
            args.ptr(counts).cast_mut(), s.bins, s.lowest, s.highest),
        histogram!(equalizing, vImageEqualization_Planar8, U8, |s, args| args.dest(0)),
        histogram!(equalizing, vImageEqualization_PlanarF, F32, |s, args|
            args.dest(0), null_mut(), s.bins, s.lowest, s.highest),
        histogram!(equalizing, vImageEqualization_ARGB8888, bytes, |s, args| args.dest(0)),
        histogram!(equalizing, vImageEqualization_ARGBFFFF, floats, |s, args|
            args.dest(0), null_mut(), s.bins, s.lowest, s.highest),
        histogram!(specifying, vImageHistogramSpecification_Planar8, U8, |s, args|
            args.dest(0), args.ptr(&s.wanted[0])),
        histogram!(specifying, vImageHistogramSpecification_PlanarF, F32, |s, args|
            args.dest(0), null_mut(), args.ptr(&s.wanted[0]), s.bins, s.lowest, s.highest),
        histogram!(specifying, vImageHistogramSpecification_ARGB8888, bytes, |s, args|
            args.dest(0), args.ptr(&s.each_wanted(args)).cast_mut()),
        histogram!(specifying, vImageHistogramSpecification_ARGBFFFF, floats, |s, args|
            args.dest(0), null_mut(), args.ptr(&s.each_wanted(args)).cast_mut(), s.bins, s.lowest, s.highest),
        histogram!(stretching, vImageContrastStretch_Planar8, U8, |s, args| args.dest(0)),
        histogram!(stretching, vImageContrastStretch_PlanarF, F32, |s, args|
            args.dest(0), null_mut(), s.bins, s.lowest, s.highest),
        histogram!(stretching, vImageContrastStretch_ARGB8888, bytes, |s, args| args.dest(0)),
        histogram!(stretching, vImageContrastStretch_ARGBFFFF, floats, |s, args|
            args.dest(0), null_mut(), s.bins, s.lowest, s.highest),
        histogram!(cutting_ends, vImageEndsInContrastStretch_Planar8, U8, |s, args| args.dest(0), s.low[0], s.high[0]),
        histogram!(cutting_ends, vImageEndsInContrastStretch_PlanarF, F32, |s, args|
            args.dest(0), null_mut(), s.low[0], s.high[0], s.bins, s.lowest, s.highest),
        histogram!(cutting_ends, vImageEndsInContrastStretch_ARGB8888, bytes, |s, args|
            args.dest(0), args.ptr(&s.low), args.ptr(&s.high)),
        histogram!(cutting_ends, vImageEndsInContrastStretch_ARGBFFFF, floats, |s, args|
            args.dest(0), null_mut(), args.ptr(&s.low), args.ptr(&s.high), s.bins, s.lowest, s.highest),
    ]
}

#[derive(Clone)]
struct Setup {
    format: Format,
    bins: u32,
    lowest: f32,
    highest: f32,
    wanted: [Vec<usize>; 4],
    low: [u32; 4],
    high: [u32; 4],
    keep_alpha: bool,
}

impl Setup {
    fn random(dice: &mut Dice, format: Format) -> Self {
        let bins = dice.pick(&[256, 1, 2, 7, 100, 4096]);
        let bins = if format.sample == U8 { 256 } else { dice.or_wild(bins, &[0]) };
        let range = (dice.float(-1.0..=0.3), dice.float(0.5..=2.0));
        let (lowest, highest) = dice.pick(&[(0.0, 1.0), range]);
        let wanted = from_fn(|_| {
            (0..bins).map(|bin| dice.rng.usize(..50).saturating_sub(10) + usize::from(bin == bins / 2)).collect()
        });
        let mut percent = || {
            let value = dice.pick(&[5, 0, 1, 20, 50]);
            dice.or_wild(value, &[100, u32::MAX])
        };
        let (low, high) = (from_fn(|_| percent()), from_fn(|_| percent()));
        let keep_alpha = format.channels == 4 && dice.pick(&[false, false, true]);
        Self { format, bins, lowest, highest, wanted, low, high, keep_alpha }
    }

    fn flags(&self) -> u32 {
        if self.keep_alpha { kvImageLeaveAlphaUnchanged as u32 } else { 0 }
    }

    fn works_on(&self, channel: usize) -> bool {
        channel < self.format.channels && !(self.keep_alpha && channel == 0)
    }

    fn each_wanted(&self, args: &Args<'_>) -> [*const usize; 4] {
        from_fn(|channel| if self.works_on(channel) { args.ptr(&self.wanted[channel]) } else { std::ptr::null() })
    }

    fn bin(&self, value: f64) -> usize {
        let place = (value as f32 - self.lowest) * self.bins as f32 / (self.highest - self.lowest);
        // The cast takes NaN and negative numbers to 0.
        if self.format.sample == U8 { value as usize } else { (place as usize).min(self.bins as usize - 1) }
    }

    fn channel(&self, image: &Pixels, channel: usize) -> Vec<f64> {
        image.values().into_iter().skip(channel).step_by(self.format.channels).collect()
    }

    /// `byte` for 8-bit samples, and for floats the value `share` of the way through the range.
    fn result(&self, byte: f64, share: f64) -> Expect {
        let (lowest, span) = (f64::from(self.lowest), f64::from(self.highest) - f64::from(self.lowest));
        if self.format.sample == U8 { byte.into() } else { Expect::float_sum(&[lowest, share * span]) }
    }

    /// `map` takes a channel's number and samples to their results.
    fn remapping(self, call: Call, map: fn(&Self, usize, &[f64]) -> Vec<Expect>) -> Case {
        let (setup, format, flags) = (self.clone(), self.format, self.flags());
        let reference = move |sources: &[Pixels], _: &[Pixels]| {
            let mut results = super::exactly(sources[0].values());
            for channel in (0..4).filter(|&channel| setup.works_on(channel)) {
                let mapped = map(&setup, channel, &setup.channel(&sources[0], channel));
                results.iter_mut().skip(channel).step_by(format.channels).zip(mapped).for_each(|(old, new)| *old = new);
            }
            vec![results]
        };
        let case = Case::new(&[format], &[format], move |args| call(&self, args), reference);
        Case { flags, has_temp_buffer: format.sample == F32, ..case.mismatch().any_floats() }
    }

    fn sorted_bins(&self, values: &[f64]) -> Vec<usize> {
        let mut bins: Vec<_> = values.iter().map(|&value| self.bin(value)).collect();
        bins.sort_unstable();
        bins
    }

    /// For each value, how many are in its bin or a lower one.
    fn ranks(&self, values: &[f64]) -> Vec<usize> {
        let bins = self.sorted_bins(values);
        values.iter().map(|&value| bins.partition_point(|&bin| bin <= self.bin(value))).collect()
    }

    /// `low` and `high` count the samples at each end that go to black and to white.
    fn without_ends(&self, values: &[f64], low: usize, high: usize) -> Vec<Expect> {
        let bins = self.sorted_bins(values);
        let black = if low == 0 { 0.0 } else { bins[low - 1] as f64 };
        let white = if high == 0 { f64::from(self.bins - 1) } else { bins[values.len() - high] as f64 };
        let each = |&value: &f64| {
            let bin = self.bin(value) as f64;
            let (part, whole) = match (white > black, bin == black) {
                (true, _) => (bin.clamp(black, white) - black, white - black),
                (false, true) => (bin, f64::from(self.bins - 1).max(1.0)),
                (false, false) => (f64::from(bin > black), 1.0),
            };
            Expect::exactly(if self.format.sample == U8 { (255.0 * part / whole).floor() } else { part / whole })
                .to_f32()
        };
        values.iter().map(each).collect()
    }
}

type Call = fn(&Setup, &Args<'_>) -> isize;

/// The counts reach the harness as an image of floats, with a row for each of four channels.
fn counting(setup: Setup, call: fn(&Setup, &Args<'_>, &[*mut usize; 4]) -> isize) -> Case {
    const UNTOUCHED: usize = 77;
    let (checking, width, flags) = (setup.clone(), setup.bins as usize + 1, setup.flags());
    let reference = move |sources: &[Pixels], _: &[Pixels]| {
        let mut counts = vec![UNTOUCHED as f64; 4 * width];
        for (channel, counts) in counts.chunks_mut(width).enumerate().filter(|&(channel, _)| checking.works_on(channel))
        {
            counts[..width - 1].fill(0.0);
            checking.channel(&sources[0], channel).into_iter().for_each(|value| counts[checking.bin(value)] += 1.0);
        }
        vec![super::exactly(counts)]
    };
    let format = setup.format;
    let count_and_copy = move |args: &Args<'_>| {
        let (mut counts, dest) = (vec![UNTOUCHED; 4 * width], args.dest(0));
        let first = counts.as_mut_ptr();
        let row = |channel: usize| {
            let required = setup.works_on(channel) && !args.ptr(&[0]).is_null();
            if required { first.wrapping_add(channel * width) } else { null_mut() }
        };
        let code = call(&setup, args, &from_fn(row));
        if code != 0 || args.flags & kvImageGetTempBufferSize as u32 != 0 {
            assert!(counts.iter().all(|&count| count == UNTOUCHED), "a refused call wrote counts");
            return code;
        }
        let image = Pixels::new(F32, (width, 4), counts.iter().map(|&count| count as f64));
        let image: &vImage_Buffer = &image.buffer();
        unsafe { vImageCopyBuffer(image, dest, 4, 0) }
    };
    let mut case = Case::new(&[format], &[F32.into()], count_and_copy, reference).any_floats();
    case.dests[0].size = Box::new(move |_| (width, 4));
    Case { flags, crops: false, small_source: None, ..case }
}

fn equalizing(setup: Setup, call: Call) -> Case {
    setup.remapping(call, |setup, _, values| {
        let (ranks, len) = (setup.ranks(values).into_iter().map(|rank| rank as f64), values.len() as f64);
        ranks.map(|rank| setup.result((255.0 * rank / len).round(), rank / len)).collect()
    })
}

fn specifying(setup: Setup, call: Call) -> Case {
    setup.remapping(call, |setup, channel, values| {
        let wanted = &setup.wanted[channel];
        let each = |rank: usize| {
            let (total, mut reached) = (wanted.iter().sum::<usize>(), 0);
            let found = wanted.iter().position(|count| {
                reached += count;
                reached * values.len() >= rank * total
            });
            let bin = found.expect("the last bin reaches every share") as f64;
            setup.result(bin, (bin + 0.5) / f64::from(setup.bins))
        };
        setup.ranks(values).into_iter().map(each).collect()
    })
}

fn stretching(setup: Setup, call: Call) -> Case {
    let mut case = setup.remapping(call, |setup, _, values| {
        if setup.format.sample == U8 {
            return setup.without_ends(values, 1, 1);
        }
        let finite = || values.iter().copied().filter(|value| value.is_finite());
        let (least, greatest) = (finite().fold(f64::INFINITY, f64::min), finite().fold(f64::NEG_INFINITY, f64::max));
        let stretched = |value: f64| setup.result(0.0, (value - least) / (greatest - least));
        values.iter().map(|&value| if greatest > least { stretched(value) } else { value.into() }).collect()
    });
    case.sources[0].values = |sample, rng| match rng.u8(..32) {
        special @ 0..3 if sample == F32 => [f64::NAN, f64::INFINITY, f64::NEG_INFINITY][usize::from(special)],
        _ if sample == U8 => rng.u8(40..200).into(),
        _ => sample.ordinary(rng),
    };
    case
}

fn cutting_ends(setup: Setup, call: Call) -> Case {
    setup.remapping(call, |setup, channel, values| {
        let cut = |percents: [u32; 4]| (values.len() * percents[channel] as usize).div_ceil(100);
        setup.without_ends(values, cut(setup.low), cut(setup.high))
    })
}
