//! Apple's fixed point: each product is rounded to five fraction bits, and then their sum to a whole number.
//!
//! Vectors keep these sums in 16 bits. The `WIDE` form has the same arithmetic in 64, for the rare plans
//! whose gains or biases are too large for that. It needs vectors of 16 bytes.

use crate::simd::prelude::*;
use std::array::from_fn;

pub const FRACTION_BITS: u32 = 5;

#[derive(Clone, Copy)]
pub struct Sums<S: Isa, const WIDE: bool> {
    narrow: S::i16s,
    wide: WideLanes,
}

impl<S: Isa, const WIDE: bool> Sums<S, WIDE> {
    #[inline(always)]
    pub fn of(narrow: S::i16s) -> Self {
        Self { narrow, wide: if WIDE { WideLanes::of(narrow.as_slice()) } else { WideLanes([0; 8]) } }
    }

    /// Times `weight`/2^15, rounded.
    #[inline(always)]
    pub fn times(self, weight: i32) -> Self {
        if WIDE {
            return Self { wide: self.wide.times(weight), ..self };
        }
        Self { narrow: mul_rounded::<S>(self.narrow, S::i16s::splat(self.narrow.token(), weight as i16)), ..self }
    }

    /// Narrow sums saturate.
    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        if WIDE {
            return Self { wide: self.wide.plus(&other.wide, 1), ..self };
        }
        Self { narrow: self.narrow.saturating_add(other.narrow), ..self }
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        if WIDE {
            return Self { wide: self.wide.plus(&other.wide, -1), ..self };
        }
        Self { narrow: self.narrow - other.narrow, ..self }
    }

    /// Adds an offset that is zero in every narrow plan.
    #[inline(always)]
    pub fn plus_rare(self, offset: i32) -> Self {
        if WIDE { Self { wide: self.wide.plus(&WideLanes([offset.into(); 8]), 1), ..self } } else { self }
    }

    /// Rounds to whole numbers, divided by 2^`halvings`, and adds `bias`.
    #[inline(always)]
    pub fn rounded(self, halvings: u32, bias: i32) -> S::i16s {
        let whole = self.times(1 << (15 - FRACTION_BITS - halvings));
        if WIDE {
            S::i16s::from_slice(self.narrow.token(), &whole.wide.to_bytes(bias))
        } else {
            whole.narrow + bias as i16
        }
    }
}

/// Its steps are out of line, as a copy in every kernel would take long to compile.
#[derive(Clone, Copy)]
struct WideLanes([i64; 8]);

impl WideLanes {
    #[inline(never)]
    fn of(narrow: &[i16]) -> Self {
        Self(from_fn(|lane| narrow[lane].into()))
    }

    #[inline(never)]
    fn times(&self, weight: i32) -> Self {
        Self(self.0.map(|sum| sum.wrapping_mul(weight.into()).wrapping_add(1 << 14) >> 15))
    }

    #[inline(never)]
    fn plus(&self, other: &Self, sign: i64) -> Self {
        Self(from_fn(|lane| self.0[lane] + sign * other.0[lane]))
    }

    #[inline(never)]
    fn to_bytes(self, bias: i32) -> [i16; 8] {
        self.0.map(|sum| (sum + i64::from(bias)).clamp(0, 255) as i16)
    }
}

/// The reverse of `spread_bytes` by no bits, which saturates.
#[inline(always)]
pub fn gathered<S: Isa>(even: S::i16s, odd: S::i16s) -> S::u8s {
    let riffle = repeat_block(even.token(), [0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15]);
    pack_bytes::<S>(even, odd).swizzle_dyn_within_blocks(riffle)
}
