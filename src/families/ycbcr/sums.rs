//! Apple's fixed point: each product is rounded to five fraction bits, and then their sum to a whole number.
//!
//! Vectors keep these sums in 16 bits. `Kind::Scalar` has the same arithmetic in 64, and serves
//! the plans whose gains or biases are too large for that.

use crate::simd::prelude::*;
use std::array::from_fn;

pub const FRACTION_BITS: u32 = 5;

#[derive(Clone, Copy)]
pub struct Sums<S: Isa> {
    narrow: S::i16s,
    /// The lanes of `Kind::Scalar`.
    wide: [i64; 8],
}

impl<S: Isa> Sums<S> {
    const IS_WIDE: bool = matches!(S::KIND, Kind::Scalar);

    #[inline(always)]
    pub fn of(narrow: S::i16s) -> Self {
        Self { narrow, wide: if Self::IS_WIDE { from_fn(|lane| narrow[lane].into()) } else { [0; 8] } }
    }

    #[inline(always)]
    fn with(self, narrow: S::i16s, wide: impl Fn(usize) -> i64) -> Self {
        if Self::IS_WIDE { Self { wide: from_fn(wide), ..self } } else { Self { narrow, ..self } }
    }

    /// Times `weight`/2^15, rounded.
    #[inline(always)]
    pub fn times(self, weight: i32) -> Self {
        let narrow = mul_rounded::<S>(self.narrow, S::i16s::splat(self.narrow.token(), weight as i16));
        self.with(narrow, |lane| (self.wide[lane].wrapping_mul(weight.into()).wrapping_add(1 << 14)) >> 15)
    }

    /// A vector level saturates.
    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        self.with(self.narrow.saturating_add(other.narrow), |lane| self.wide[lane] + other.wide[lane])
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        self.with(self.narrow - other.narrow, |lane| self.wide[lane] - other.wide[lane])
    }

    /// Only `Kind::Scalar` can add this. It is zero in the plans that the others serve.
    #[inline(always)]
    pub fn plus_rare(self, offset: i32) -> Self {
        self.with(self.narrow, |lane| self.wide[lane] + i64::from(offset))
    }

    /// Rounds to whole numbers, divided by 2^`halvings`, and adds `bias`.
    #[inline(always)]
    pub fn rounded(self, halvings: u32, bias: i32) -> S::i16s {
        let whole = self.times(1 << (15 - FRACTION_BITS - halvings));
        if Self::IS_WIDE {
            return S::i16s::from_fn(self.narrow.token(), |lane| {
                (whole.wide[lane] + i64::from(bias)).clamp(0, 255) as i16
            });
        }
        whole.narrow + bias as i16
    }
}

/// The reverse of `spread_bytes` by no bits, which saturates.
#[inline(always)]
pub fn gathered<S: Isa>(even: S::i16s, odd: S::i16s) -> S::u8s {
    let riffle = repeat_block(even.token(), [0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15]);
    pack_bytes::<S>(even, odd).swizzle_dyn_within_blocks(riffle)
}
