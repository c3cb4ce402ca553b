//! Which of two samples wins.

use crate::simd::prelude::*;
use std::marker::PhantomData;

/// An order on samples. It is total, so the grouping of comparisons cannot change a result.
pub trait Order: Copy + Sync {
    /// The sample that loses to all others, repeated to fill four bytes.
    const LOSER: u32;
    /// Whether `admit` changes any sample.
    const ADMITS_OTHERWISE: bool = false;
    /// Whether `pick` gives its second argument when the first is not in the order. Admitting the last winner is then enough.
    const SKIPS_STRANGERS: bool = true;
    /// The bytes in a sample, and `LOSER` as a number.
    const BYTES: usize;
    const LOSING_VALUE: f32;

    fn pick<S: Isa>(a: S::u8s, b: S::u8s) -> S::u8s;

    /// Brings source samples into the order.
    #[inline(always)]
    fn admit<S: Isa>(samples: S::u8s) -> S::u8s {
        samples
    }
}

#[derive(Clone, Copy)]
pub struct Extreme<T, const GREATEST: bool>(PhantomData<T>);

impl<const GREATEST: bool> Order for Extreme<u8, GREATEST> {
    const LOSER: u32 = if GREATEST { 0 } else { u32::MAX };
    const BYTES: usize = 1;
    const LOSING_VALUE: f32 = Self::LOSER as u8 as f32;

    #[inline(always)]
    fn pick<S: Isa>(a: S::u8s, b: S::u8s) -> S::u8s {
        if GREATEST { a.max(b) } else { a.min(b) }
    }
}

impl<const GREATEST: bool> Order for Extreme<f32, GREATEST> {
    const LOSER: u32 = if GREATEST { f32::NEG_INFINITY } else { f32::INFINITY }.to_bits();
    const ADMITS_OTHERWISE: bool = true;
    const SKIPS_STRANGERS: bool = cfg!(target_arch = "x86_64");
    const BYTES: usize = 4;
    const LOSING_VALUE: f32 = f32::from_bits(Self::LOSER);

    #[inline(always)]
    fn pick<S: Isa>(a: S::u8s, b: S::u8s) -> S::u8s {
        let (a, b): (S::f32s, S::f32s) = (a.bitcast(), b.bitcast());
        if GREATEST { a.max(b) } else { a.min(b) }.to_bytes()
    }

    /// NaN loses, and −0 becomes 0.
    #[inline(always)]
    fn admit<S: Isa>(samples: S::u8s) -> S::u8s {
        let loser = S::f32s::splat(samples.token(), f32::from_bits(Self::LOSER));
        extreme_of_result::<S, GREATEST>(loser, samples.bitcast::<S::f32s>() + 0.0).to_bytes()
    }
}
