//! Which bin a float falls in.

use crate::engine::error::{Fault, Result};
use crate::simd::prelude::*;

#[derive(Clone, Copy)]
pub struct Bins {
    pub count: usize,
    pub lowest: f32,
    pub highest: f32,
}

impl Bins {
    pub fn new(count: u32, lowest: f32, highest: f32) -> Result<Self> {
        Fault::Parameter.unless(
            (1..=1 << 28).contains(&count),
            "histogram_entries",
            count,
            "must be from 1 to 2^28",
        )?;
        Fault::Parameter.unless(highest >= lowest, "maxVal", highest, "must be at least minVal")?;
        Ok(Self { count: count as usize, lowest, highest })
    }

    /// Values below the range, and NaN, are in the first bin; those above it are in the last. Each
    /// lane's index goes on by `count` for each channel before its own.
    #[inline(always)]
    pub fn index<S: Isa>(self, x: S::f32s, channels: usize) -> S::u32s {
        let position = (x - self.lowest) * self.count as f32 / (self.highest - self.lowest);
        let position = extreme_of_result::<S, true>(S::f32s::splat(x.token(), 0.0), position).min(self.count as f32);
        let offsets = [0, 1, 2, 3].map(|lane| ((lane & (channels - 1)) * self.count) as u32);
        let offsets: S::u32s = repeat_lanes(x.token(), offsets);
        position.to_int::<S::i32s>().cast_unsigned().min(self.count as u32 - 1) + offsets
    }

    /// The value that is `share` of the way through the range.
    pub fn value(self, share: f64) -> f32 {
        (f64::from(self.lowest) + share * (f64::from(self.highest) - f64::from(self.lowest))) as f32
    }
}
