//! Tables indexed by a 16-bit sample.
//!
//! Plain loads are as quick as the best gather, and on most CPUs quicker.

use crate::simd::levels::isa::{Isa, Kind, four, opaque_pointer};
use crate::simd::views::byte_views::{Input, Output};
use fearless_simd::prelude::*;
use fearless_simd::{u16x8, u64x2};
use std::ops::RangeInclusive;

/// Entries of one or two bytes, for a range of signed samples.
#[derive(Clone, Copy)]
pub struct WordTable<'a> {
    /// The offset at which the entry of sample 0 is, or would be.
    origin: usize,
    entries: Input<'a>,
    entry_bytes: usize,
    least: u16,
    span: u16,
}

impl<'a> WordTable<'a> {
    /// A last entry of one byte needs another byte after it.
    pub fn new(entries: Input<'a>, entry_bytes: usize, samples: RangeInclusive<i16>) -> Self {
        let (least, span) = (*samples.start(), samples.end().abs_diff(*samples.start()));
        assert!(!samples.is_empty() && entries.len() >= usize::from(span) * entry_bytes + 2);
        let origin = (-isize::from(least) * entry_bytes as isize).cast_unsigned();
        Self { origin, entries, entry_bytes, least: least.cast_unsigned(), span }
    }

    /// Looks up `S::BYTES` samples. False, with nothing written, if one has no entry.
    #[inline(always)]
    pub fn look_up<S: Isa>(self, simd: S, entry_bytes: usize, samples: Input<'_>, results: Output<'_>) -> bool {
        assert!(entry_bytes == self.entry_bytes);
        let (first, second): (S::u16s, S::u16s) = (samples.vector(simd, 0), samples.vector(simd, 1));
        if !(first - self.least).max(second - self.least).simd_le(self.span).all_true() {
            return false;
        }
        let origin = self.entries.as_ptr().wrapping_add(self.origin);
        // Loading the samples again is quicker than taking them from the vectors, which the compiler would do.
        let again = opaque_pointer(samples.as_ptr());
        // SAFETY: they are the same bytes.
        let samples = unsafe { Input::new(again, samples.len()) };
        look_up_each(
            simd,
            entry_bytes,
            samples,
            results,
            #[inline(always)]
            |sample| {
                // SAFETY: the sample is in the range, all of whose entries have two bytes.
                unsafe { origin.wrapping_offset(sample * entry_bytes as isize).cast::<u16>().read_unaligned() }
            },
        );
        true
    }
}

/// Looks up `S::BYTES` unsigned samples among 65,536 `entries` of two bytes.
#[inline(always)]
pub fn look_up_words<S: Isa>(simd: S, entries: Input<'_>, samples: Input<'_>, results: Output<'_>) {
    let entries = entries.part(0, 2 << 16);
    look_up_each(
        simd,
        2,
        samples,
        results,
        #[inline(always)]
        |sample| entries.get((sample as u16).into()),
    );
}

/// `entry` gives a signed sample's entry as a word. For an entry of one byte, the next is its upper half.
#[inline(always)]
fn look_up_each<S: Isa>(
    simd: S,
    entry_bytes: usize,
    samples: Input<'_>,
    results: Output<'_>,
    entry: impl Fn(isize) -> u16,
) {
    for group in 0..S::BYTES / 8 {
        let pairs = four!(pair => samples.get::<i32>(4 * group + pair) as isize);
        let entry = |lane: usize| {
            entry(if lane.is_multiple_of(2) { (pairs[lane / 2] as i16).into() } else { pairs[lane / 2] >> 16 })
        };
        if const { matches!(S::KIND, Kind::Neon) } {
            for lane in 0..8 {
                if entry_bytes == 2 {
                    results.set(8 * group + lane, entry(lane))
                } else {
                    results.set(8 * group + lane, entry(lane) as u8)
                }
            }
            continue;
        }
        // x86 loads into a lane sooner than it stores.
        let mut found = u16x8::splat(simd, 0);
        for lane in 0..8 {
            found[lane] = entry(lane);
        }
        if entry_bytes == 2 {
            results.set(group, found.to_array());
        } else {
            results.set(group, found.narrow(found).bitcast::<u64x2<S>>()[0]);
        }
    }
}
