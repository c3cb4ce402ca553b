//! Apple's fixed point: each product is rounded to five fraction bits, and then their sum to a whole number.
//!
//! Vectors keep these sums in 16 bits. The `WIDE` form has the same arithmetic in 64, for the rare plans
//! whose gains or biases are too large for that. It needs vectors of 16 bytes.

use crate::simd::prelude::*;
use std::array::from_fn;

pub const FRACTION_BITS: u32 = 5;
/// The bits to round off a sum for one pixel, and off sums of two and of four.
pub const OF_ONE: i32 = FRACTION_BITS as i32;
pub const OF_TWO: i32 = OF_ONE + 1;
pub const OF_FOUR: i32 = OF_ONE + 2;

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

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        if WIDE {
            return Self { wide: self.wide.plus(&other.wide, 1), ..self };
        }
        Self { narrow: self.narrow + other.narrow, ..self }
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

    /// Rounds off `BITS` bits, adds any `bias`, and then does as `pack_bytes`.
    #[inline(always)]
    pub fn packed<const BITS: i32>([first, second]: [Self; 2], bias: Option<i32>) -> S::u8s {
        let simd = first.narrow.token();
        if WIDE {
            let (first, second) =
                (first.wide.to_bytes(BITS, bias.unwrap_or(0)), second.wide.to_bytes(BITS, bias.unwrap_or(0)));
            return pack_bytes::<S>(S::i16s::from_slice(simd, &first), S::i16s::from_slice(simd, &second));
        }
        let Some(bias) = bias else { return pack_rounded::<S, BITS>([first.narrow, second.narrow]) };
        if const { S::WIDENS_IN_ORDER } {
            let bias = (bias << BITS) as i16;
            return pack_rounded::<S, BITS>([first.narrow.saturating_add(bias), second.narrow.saturating_add(bias)]);
        }
        // On x86, a saturating sum takes a multiplier's turn. Only sums of four pixels lack the room for their bias.
        let [first, second, ..] = four!(i => match [first.narrow, second.narrow][i % 2] {
            sums if BITS == OF_FOUR => mul_rounded::<S>(sums, S::i16s::splat(simd, 1 << (15 - BITS))) + bias as i16,
            sums => (sums + ((bias << BITS) + (1 << (BITS - 1))) as i16) >> BITS as u32,
        });
        pack_bytes::<S>(first, second)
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
    fn to_bytes(self, bits: i32, bias: i32) -> [i16; 8] {
        self.times(1 << (15 - bits)).0.map(|sum| (sum + i64::from(bias)).clamp(0, 255) as i16)
    }
}
