//! `powf` with a fixed, moderate exponent, from tables that fit in registers.
//!
//! ```text
//! t   = s · m, where the scale s is a power of 2 and 1 ≤ m < 2, or a power of 4 and ½ ≤ m < 2
//! r   = m/c − 1, which is small: c is the centre of the slice of that range which holds m
//! t^γ = s^γ · c^γ · (1 + r)^γ
//!      table  table  short polynomial
//! ```
//!
//! The tables serve zero and a range of positive bases. Others need [`crate::simd::Pow`].

use super::pow_fit::{MAX_SLICES, MAX_TERMS, Slices, exp2_each, fit_series};
use crate::simd::arithmetic::addend::Addend;
use crate::simd::arithmetic::float::in_step;
use crate::simd::levels::isa::{Isa, Kind, Quad, four};
use crate::simd::tables::small_table::pick;
use fearless_simd::prelude::*;

const MAX_SCALES: usize = 64;
/// log2 of the greatest scale's power, and less that of the least: far from overflow and subnormals.
const SAFE_EXPONENT: f64 = 110.0;
/// This bit is set in every magnitude from 2 up, and in NaN.
const TWO: u32 = 2f32.to_bits();

/// Which bases a lookup serves. It is a type, so that code for the others is never generated.
pub trait Reach {
    const IS_NEAR: bool = false;
    const IS_STEEP: bool = false;
}

/// 2^-15 to below 2: the scales that one permute finds. It is quicker than `Far`, and gives the same bits.
pub struct Near;
/// 2^-39 to below 2^25.
pub struct Far;
/// 2^-19 to below 2^13. It is the one reach of a table that [`PowTable::is_steep`].
pub struct Steep;

impl Reach for Near {
    const IS_NEAR: bool = true;
}

impl Reach for Far {}

impl Reach for Steep {
    const IS_STEEP: bool = true;
}

/// [`pick`] in the first `$len` entries: a constant that depends on the level, as no const argument may.
macro_rules! pick_among {
    ($len:expr, $table:expr, $index:expr, $first:expr) => {
        pick_among!(@of [8 16 32 64], $len, $table, $index, $first)
    };
    (@of [$($known:literal)+], $len:expr, $table:expr, $index:expr, $first:expr) => {
        match const { $len } {
            $($known => pick::<S, $known>($table.first_chunk().expect("the table is that long"), $index, $first),)+
            _ => unreachable!("no shape has such a table"),
        }
    };
}

struct Shape {
    slices: Slices,
    terms: usize,
    scales: usize,
}

impl Shape {
    /// AVX-512 has room for thin slices and for a scale in each binade.
    const WIDE: Self = Self { slices: Slices::new(16, 1), terms: 3, scales: 64 };
    /// Eight entries cover all ordinary pixels only if each serves two binades.
    const NARROW: Self = Self { slices: Slices::new(8, 2), terms: 5, scales: 32 };
    /// For a γ above 3 or so, which bends too much for the other two.
    const STEEP: Self = Self { slices: Slices::new(8, 1), terms: 5, scales: 32 };

    #[inline(always)]
    const fn of(kind: Kind, steep: bool) -> &'static Self {
        match kind {
            _ if steep => &Self::STEEP,
            Kind::Avx512 => &Self::WIDE,
            _ => &Self::NARROW,
        }
    }

    #[inline(always)]
    const fn near_scales(&self) -> usize {
        self.scales / 4
    }

    /// Where the bits that name a base's scale begin.
    #[inline(always)]
    const fn scale_shift(&self) -> u32 {
        22 + self.slices.binades as u32
    }
}

/// Levels without a fused multiply-add cannot compute r accurately enough.
const fn has_tables(kind: Kind) -> bool {
    matches!(kind, Kind::Avx512 | Kind::Avx2 | Kind::Neon)
}

#[derive(Clone, Copy)]
pub struct PowTable {
    /// At the scale's biased exponent, or half that, modulo the number of scales.
    scale_power: [f32; MAX_SCALES],
    centre_power: [f32; MAX_SLICES],
    /// The relative error of `centre_power`, which the polynomial adds back.
    centre_residual: [f32; MAX_SLICES],
    /// ((1 + r)^γ − 1)/r, lowest term first.
    series: [Addend; MAX_TERMS],
    /// The bits of the least base served near, of the least served far, and of the least that is too great.
    near_floor: u32,
    far_floor: u32,
    far_ceiling: u32,
    /// The bits of the least m. NEON would need a copy of the base to set constant ones.
    least_mantissa: u32,
    steep: bool,
}

impl PowTable {
    /// Tables for the level in use, if it has them and they keep `gamma` within 3 ULP.
    #[inline]
    pub fn new(gamma: f32) -> Option<Self> {
        // Zero's power is taken to be zero, and the series must converge quickly.
        if !(has_tables(crate::simd::levels::level::kind()) && gamma > 0.0 && gamma < 8.0) {
            return None;
        }
        Self::fitted(gamma.into(), false).or_else(|| Self::fitted(gamma.into(), true))
    }

    fn fitted(gamma: f64, steep: bool) -> Option<Self> {
        let shape = Shape::of(crate::simd::levels::level::kind(), steep);
        let Shape { slices, terms, scales } = shape;
        let step = gamma * slices.binades as f64;
        let safe = |scales: usize| scales.min((SAFE_EXPONENT / step) as usize);
        let (below, above) = (safe(scales * 5 / 8), safe(scales * 3 / 8));
        let span = |scales: usize| (scales as u32) << shape.scale_shift();
        let mut table = Self {
            scale_power: [0.0; _],
            centre_power: [0.0; _],
            centre_residual: [0.0; _],
            series: fit_series(gamma, slices.radius, *terms)?.map(Addend::new),
            near_floor: TWO - span(safe(shape.near_scales())),
            far_floor: TWO - span(below),
            far_ceiling: TWO + span(above),
            least_mantissa: TWO - span(1),
            steep,
        };

        let mut powers = [0.0; MAX_SLICES + 2];
        (powers[0], powers[1]) = (-step, step);
        for (power, log2_centre) in powers[2..].iter_mut().zip(&slices.log2_centre) {
            *power = log2_centre * gamma;
        }
        exp2_each(&mut powers[..2 + slices.count]);
        for slice in 0..slices.count {
            let rounded = powers[2 + slice] as f32;
            table.centre_power[slice] = rounded;
            table.centre_residual[slice] = (powers[2 + slice] - f64::from(rounded)) as f32 / rounded;
        }
        fill_with_powers(table.scale_power[..*scales].iter_mut().rev().take(below), 1.0, powers[0]);
        fill_with_powers(table.scale_power.iter_mut().take(above), powers[1], powers[1]);
        table.keeps_one(shape).then_some(table)
    }

    /// Whether 1^γ comes out as 1. Its error is almost always under the half ULP that this needs.
    fn keeps_one(&self, Shape { slices, terms, .. }: &Shape) -> bool {
        let slice = slices.count - slices.count / slices.binades;
        let (r, centre_power) = (slices.inverse_centre[slice] - 1.0, self.centre_power[slice]);
        let series = self.series[..*terms].iter().rfold(0.0, |sum: f32, term| sum.mul_add(r, term.get()));
        centre_power.mul_add(series.mul_add(r, self.centre_residual[slice]), centre_power) == 1.0
    }

    /// Whether `new` can succeed on `S`. As a constant, it keeps dead code out of the other levels.
    pub const fn exists_on<S: Isa>() -> bool {
        has_tables(S::KIND)
    }

    #[inline(always)]
    pub fn is_steep(&self) -> bool {
        self.steep
    }

    /// The least base, apart from zero, that [`Near`] serves.
    #[inline(always)]
    pub fn near_floor(&self) -> f32 {
        f32::from_bits(self.near_floor)
    }

    /// Whether `of_plus` is right in every lane that is not `unwanted`. With `FLOORED`, the caller knows
    /// that none of those is below [`Self::near_floor`].
    #[inline(always)]
    pub fn serves_all<S: Isa, R: Reach, const FLOORED: bool>(&self, base: Quad<S>, unwanted: [S::mask32s; 4]) -> bool {
        let (zero, bits) = (S::u32s::splat(base[0].token(), 0), four!(i => base[i].to_bits()));
        if const { FLOORED && !R::IS_NEAR } {
            let [a, b, c, d] = four!(i => base[i].abs().to_bits().cast_signed());
            return a.max(b).max(c.max(d)).simd_lt(self.far_ceiling as i32).all_true();
        }
        let [a, b, c, d] = four!(i => {
            let missed = if FLOORED { zero } else { (self.has::<S, R>(bits[i]) | unwanted[i]).select(zero, bits[i]) };
            if R::IS_NEAR { missed | (bits[i] & TWO) } else { missed }
        });
        (a | b | c | d).simd_eq(0).all_true()
    }

    /// The lanes that the longest reach serves.
    #[inline(always)]
    pub fn serves<S: Isa>(&self, base: S::f32s) -> S::mask32s {
        self.has::<S, Far>(base.to_bits()) | base.to_bits().simd_eq(0)
    }

    /// base^γ + addend, for zero and the bases within reach.
    #[inline(always)]
    pub fn of_plus<S: Isa, R: Reach, const FLOORED: bool>(&self, base: Quad<S>, addend: &Addend) -> Quad<S> {
        let (shape, bits) = (const { Shape::of(S::KIND, R::IS_STEEP) }, four!(i => base[i].to_bits()));
        let (shift, scales, near) = (shape.scale_shift(), shape.scales, shape.near_scales());
        let below_two = if R::IS_NEAR { bits } else { four!(i => bits[i] & (TWO - 1)) };
        let power = self.of_mantissa::<S, R>(four!(i => below_two[i] | self.least_mantissa));
        let scale_power = four!(i => {
            let power = if R::IS_NEAR {
                let (table, first) = (&self.scale_power[scales - near..], (TWO >> shift) - near as u32);
                pick_among!(Shape::of(S::KIND, false).near_scales(), table, bits[i] >> shift, first)
            } else {
                let scale = (bits[i] >> shift) & (scales as u32 - 1);
                pick_among!(Shape::of(S::KIND, R::IS_STEEP).scales, self.scale_power, scale, 0)
            };
            if FLOORED { power } else { self.has::<S, R>(bits[i]).select(power, S::f32s::splat(power.token(), 0.0)) }
        });
        addend.plus::<S>(scale_power, power)
    }

    /// The lanes whose scale is in the table. For `Near`, those from 2 up may be among them.
    #[inline(always)]
    fn has<S: Isa, R: Reach>(&self, bits: S::u32s) -> S::mask32s {
        if R::IS_NEAR {
            return bits.cast_signed().simd_ge(self.near_floor as i32);
        }
        // AVX2 compares only signed lanes, so the range is moved to their bottom.
        let moved = (bits + (1u32 << 31).wrapping_sub(self.far_floor)).cast_signed();
        moved.simd_lt(i32::MIN + (self.far_ceiling - self.far_floor) as i32)
    }

    #[inline(always)]
    fn of_mantissa<S: Isa, R: Reach>(&self, mantissa: [S::u32s; 4]) -> Quad<S> {
        let shape = const { Shape::of(S::KIND, R::IS_STEEP) };
        let (count, terms) = (shape.slices.count, shape.terms);
        let shift = shape.scale_shift() - count.ilog2();
        let (slice, first) = (four!(i => mantissa[i] >> shift), (TWO >> shift) - count as u32);
        macro_rules! of_slice {
            ($table:expr, $i:ident) => {
                pick_among!(Shape::of(S::KIND, R::IS_STEEP).slices.count, $table, slice[$i], first)
            };
        }
        let inverse_centre = four!(i => of_slice!(shape.slices.inverse_centre, i));
        let r = in_step::<S>(const { &Addend::new(-1.0) }.plus::<S>(four!(i => mantissa[i].bitcast()), inverse_centre));
        let mut series = [S::f32s::splat(r[0].token(), self.series[terms - 1].get()); 4];
        for term in self.series[..terms - 1].iter().rev() {
            series = in_step::<S>(term.plus::<S>(series, r));
        }
        let excess = in_step::<S>(four!(i => series[i].mul_add(r[i], of_slice!(self.centre_residual, i))));
        in_step::<S>(four!(i => {
            let centre_power = of_slice!(self.centre_power, i);
            centre_power.mul_add(excess[i], centre_power)
        }))
    }
}

fn fill_with_powers<'a>(entries: impl Iterator<Item = &'a mut f32>, mut power: f64, ratio: f64) {
    for entry in entries {
        (*entry, power) = (power as f32, power * ratio);
    }
}
