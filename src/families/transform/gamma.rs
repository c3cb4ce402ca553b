//! Piecewise gamma: a line below a boundary, and a power curve from there up.

use super::word_lookup::{self, Curve};
use crate::engine::error::Result;
use crate::engine::image::{Blocks, Kernel, Pointwise, Span, run_on_floats};
use crate::engine::kernels::byte_lookup;
use crate::engine::samples::pixel::{Q12, Sample};
use crate::simd::prelude::*;
use crate::simd::{Addend, Far, Input, Near, Output, Pow, PowTable, Reach, Steep};
use std::marker::PhantomData;

/// Blocks that take the far reach, once one has needed it, before the near reach is tried again.
const FAR_BLOCKS: usize = 64;

/// What the curve does with negative samples.
pub trait Symmetry: Sync {
    /// It evaluates |x|, and negates the result where x is negative.
    const MIRRORED: bool = true;
    /// Added to a sample before its sign is taken: −0 changes nothing, and 0 makes −0 positive.
    const ZERO: f32 = -0.0;
}

pub struct Plain;
pub struct Symmetric;
/// Symmetric, with −0 taken as 0.
pub struct SymmetricBelowZero;

impl Symmetry for Plain {
    const MIRRORED: bool = false;
}

impl Symmetry for Symmetric {}

impl Symmetry for SymmetricBelowZero {
    const ZERO: f32 = 0.0;
}

/// The curve, on the scale where white is 1.
#[derive(Clone, Copy)]
pub struct PiecewiseGamma {
    pub(super) pieces: Pieces,
    power: Power,
}

/// Everything but the power.
#[derive(Clone, Copy)]
pub(super) struct Pieces {
    line: Line,
    base: Line,
    pub(super) offset: Addend,
    boundary: f32,
}

#[derive(Clone, Copy)]
struct Line {
    slope: f32,
    intercept: Addend,
}

impl Line {
    fn new(slope: f32, intercept: f32) -> Self {
        Self { slope, intercept: Addend::new(intercept) }
    }

    #[inline(always)]
    fn at<S: Isa>(&self, x: Quad<S>) -> Quad<S> {
        self.intercept.plus::<S>(x, [S::f32s::splat(x[0].token(), self.slope); 4])
    }
}

#[derive(Clone, Copy)]
#[expect(clippy::large_enum_variant, reason = "there is one for each call, on the stack")]
enum Power {
    Zero,
    One,
    Two,
    General(Pow),
    Tabled(PowTable, Pow),
}

impl PiecewiseGamma {
    pub fn new(exponential: [f32; 3], gamma: f32, linear: [f32; 2], boundary: f32) -> Self {
        let power = match gamma {
            0.0 => Power::Zero,
            1.0 => Power::One,
            2.0 => Power::Two,
            _ => match PowTable::new(gamma) {
                Some(table) => Power::Tabled(table, Pow::new(gamma)),
                None => Power::General(Pow::new(gamma)),
            },
        };
        let (line, base) = (Line::new(linear[0], linear[1]), Line::new(exponential[0], exponential[1]));
        Self { pieces: Pieces { line, base, offset: Addend::new(exponential[2]), boundary }, power }
    }

    /// From floats to `B`.
    pub fn apply_to_floats<B: Sample, Y: Symmetry>(&self, pixels: &Pointwise<'_>) -> Result {
        pixels.apply(&self.kernel::<f32, B, Y>())
    }

    /// On whole blocks of floats. Meanwhile, as much memory is prefetched from each `upcoming` address.
    pub fn apply_in_place<Y: Symmetry>(&self, floats: Output<'_>, upcoming: Option<[usize; 2]>) {
        run_on_floats(&GammaKernel { upcoming, ..self.kernel::<f32, f32, Y>() }, [floats], [1, 1]);
    }

    /// As `apply_to_floats`, from 16Q12 samples.
    pub fn apply_to_fixed_point<B: Sample, Y: Symmetry>(&self, pixels: &Pointwise<'_>) -> Result {
        word_lookup::apply_curve::<B, _>(pixels, &self.kernel::<Q12, B, Y>())
    }

    /// From 8-bit samples to `B`, which has `N` bytes.
    pub fn apply_to_bytes<B: Sample, const N: usize>(&self, pixels: &Pointwise<'_>) -> Result {
        byte_lookup::apply_curve::<N>(pixels, &self.kernel::<f32, B, Plain>())
    }

    fn kernel<A, B, Y: Symmetry>(&self) -> GammaKernel<'_, A, B, Y> {
        GammaKernel { curve: self, upcoming: None, formats: PhantomData }
    }

    /// The curve for any power and any input. It is out of line, so that it is compiled once for
    /// each level and leaves the registers to the loop over tables.
    #[inline(never)]
    pub(super) fn evaluate<S: Isa>(&self, simd: S, values: &mut Quad<S>) {
        simd.enter(
            #[inline(always)]
            || *values = self.evaluate_inline::<S>(*values),
        );
    }

    #[inline(always)]
    fn evaluate_inline<S: Isa>(&self, x: Quad<S>) -> Quad<S> {
        let (pieces, base, mut tabled) = (&self.pieces, self.pieces.base::<S>(x), None);
        if const { PowTable::exists_on::<S>() }
            && let Some(table) = self.table()
        {
            let curved = if table.is_steep() {
                table.of_plus::<S, Steep, false>(base, &pieces.offset)
            } else {
                table.of_plus::<S, Far, false>(base, &pieces.offset)
            };
            if table.serves_all::<S, Far, false>(base, pieces.on_line::<S>(x)) {
                return pieces.join::<S>(x, curved);
            }
            tabled = Some((table, curved));
        }
        let power = match &self.power {
            Power::Zero => [S::f32s::splat(x[0].token(), 1.0); 4],
            Power::One => base,
            Power::Two => four!(i => base[i] * base[i]),
            Power::General(pow) | Power::Tabled(_, pow) => pow.of::<S>(base),
        };
        let mut curved = four!(i => power[i] + pieces.offset.get());
        if let Some((table, tabled)) = tabled {
            // Only the lanes that the tables miss are replaced, so no pixel depends on its neighbours.
            curved = four!(i => table.serves::<S>(base[i]).select(tabled[i], curved[i]));
        }
        pieces.join::<S>(x, curved)
    }

    #[inline(always)]
    fn table(&self) -> Option<&PowTable> {
        if let Power::Tabled(table, _) = &self.power { Some(table) } else { None }
    }
}

impl Pieces {
    #[inline(always)]
    pub(super) fn base<S: Isa>(&self, x: Quad<S>) -> Quad<S> {
        self.base.at::<S>(x)
    }

    #[inline(always)]
    fn on_line<S: Isa>(&self, x: Quad<S>) -> [S::mask32s; 4] {
        four!(i => x[i].simd_lt(self.boundary))
    }

    /// The line below the boundary, and `curved` elsewhere.
    #[inline(always)]
    pub(super) fn join<S: Isa>(&self, x: Quad<S>, curved: Quad<S>) -> Quad<S> {
        let (on_line, line) = (self.on_line::<S>(x), self.line.at::<S>(x));
        four!(i => on_line[i].select(line[i], curved[i]))
    }

    /// For a rising base: samples from 0 to below this have bases below 2.
    #[inline(always)]
    fn samples_with_bases_below_two(&self) -> f32 {
        let (slope, intercept) = (self.base.slope, self.base.intercept.get());
        Some((1.99 - intercept) / slope).filter(|&x| x > 0.0 && x.mul_add(slope, intercept) < 2.0).unwrap_or(0.0)
    }

    /// Whether the line takes every sample whose base is below `floor`, as sRGB's does.
    #[inline(always)]
    fn keeps_bases_above(&self, floor: f32) -> bool {
        self.base.slope > 0.0 && self.boundary.mul_add(self.base.slope, self.base.intercept.get()) >= floor
    }
}

struct GammaKernel<'a, A, B, Y: Symmetry> {
    curve: &'a PiecewiseGamma,
    upcoming: Option<[usize; 2]>,
    formats: PhantomData<(A, B, Y)>,
}

impl<A: Sample, B: Sample, Y: Symmetry> GammaKernel<'_, A, B, Y> {
    #[inline(always)]
    fn load<S: Isa>(simd: S, source: Input<'_>) -> Quad<S> {
        let stored = A::load(simd, source);
        let x = if const { A::ONE == 1.0 } { stored } else { four!(i => stored[i] * (1.0 / A::ONE)) };
        if Y::MIRRORED { four!(i => x[i].abs()) } else { x }
    }

    #[inline(always)]
    fn store<S: Isa>(simd: S, y: Quad<S>, source: Input<'_>, dest: Output<'_>) {
        let signs = A::load(simd, source);
        B::store_scaled::<S>(
            if Y::MIRRORED { four!(i => times_sign_of::<S>(y[i], signs[i] + Y::ZERO)) } else { y },
            dest,
        );
    }

    /// Does blocks until one has a base that `table` lacks.
    #[inline(always)]
    fn tabled<S: Isa, const FLOORED: bool>(simd: S, curve: &Tabled, blocks: &mut Blocks<'_, 1, 1>) {
        loop {
            if const { Y::MIRRORED && FLOORED && matches!(S::KIND, Kind::Neon) } {
                // Most images have few negative samples, and on NEON a sign costs a ninth of the instructions.
                Self::while_positive(simd, curve, blocks);
                if Self::within::<S, Near, FLOORED>(simd, curve, FAR_BLOCKS, blocks) == FAR_BLOCKS {
                    continue;
                }
            } else {
                Self::within::<S, Near, FLOORED>(simd, curve, usize::MAX, blocks);
            }
            if Self::within::<S, Far, FLOORED>(simd, curve, FAR_BLOCKS, blocks) < FAR_BLOCKS {
                return;
            }
        }
    }

    /// For a curve that keeps its bases above the near floor: does blocks until one has a sign, or a base beyond that reach.
    #[inline(always)]
    fn while_positive<S: Isa>(simd: S, Tabled { pieces, table }: &Tabled, blocks: &mut Blocks<'_, 1, 1>) {
        let ceiling = pieces.samples_with_bases_below_two().to_bits();
        blocks.while_accepted(
            usize::MAX,
            #[inline(always)]
            |[source], [dest]| {
                let x = GammaKernel::<A, B, Plain>::load(simd, source);
                let [a, b, c, d] = four!(i => x[i].to_bits());
                if a.max(b).max(c.max(d)).reduce_max() >= ceiling {
                    return false;
                }
                let curved = table.of_plus::<S, Near, true>(pieces.base::<S>(x), &pieces.offset);
                B::store_scaled::<S>(pieces.join::<S>(x, curved), dest);
                true
            },
        );
    }

    /// Does up to `limit` blocks, until one has a base beyond reach. Returns how many it did.
    #[inline(always)]
    fn within<S: Isa, R: Reach, const FLOORED: bool>(
        simd: S,
        Tabled { pieces, table }: &Tabled,
        limit: usize,
        blocks: &mut Blocks<'_, 1, 1>,
    ) -> usize {
        blocks.while_accepted(
            limit,
            #[inline(always)]
            |[source], [dest]| {
                let x = Self::load(simd, source);
                let base = pieces.base::<S>(x);
                if !table.serves_all::<S, R, FLOORED>(base, pieces.on_line::<S>(x)) {
                    return false;
                }
                let curved = table.of_plus::<S, R, FLOORED>(base, &pieces.offset);
                Self::store(simd, pieces.join::<S>(x, curved), source, dest);
                true
            },
        )
    }
}

/// A local copy of a curve. It cannot alias the destination, so its constants stay in registers.
struct Tabled {
    pieces: Pieces,
    table: PowTable,
}

impl<A: Sample, B: Sample, Y: Symmetry> Kernel for GammaKernel<'_, A, B, Y> {
    fn waits_on_memory(&self) -> bool {
        matches!(self.curve.power, Power::Tabled(..) | Power::Zero | Power::One | Power::Two)
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let mut blocks = span.blocks(S::BYTES, [A::BYTES], [B::BYTES]).always_prefetching();
        if let Some(addresses) = self.upcoming.filter(|_| const { A::BYTES == 4 && B::BYTES == 4 }) {
            blocks = blocks.prefetching(addresses);
        }
        let table = self.curve.table().filter(|table| !table.is_steep());
        let tabled = table.map(|&table| Tabled { pieces: self.curve.pieces, table });
        loop {
            if const { PowTable::exists_on::<S>() }
                && let Some(curve) = &tabled
            {
                // Floats become 16Q12 only for a table of 256 entries, so one pair of loops is enough for that.
                if const { A::ONE != 1.0 || B::BYTES != 2 } && curve.pieces.keeps_bases_above(curve.table.near_floor())
                {
                    Self::tabled::<S, true>(simd, curve, &mut blocks);
                } else {
                    Self::tabled::<S, false>(simd, curve, &mut blocks);
                }
            }
            let Some(([source], [dest])) = blocks.take() else { return };
            self.on_block(simd, source, dest);
        }
    }
}

impl<A: Sample, B: Sample, Y: Symmetry> Curve for GammaKernel<'_, A, B, Y> {
    #[inline(always)]
    fn on_block<S: Isa>(&self, simd: S, source: Input<'_>, dest: Output<'_>) {
        let mut values = Self::load(simd, source);
        self.curve.evaluate(simd, &mut values);
        Self::store(simd, values, source, dest);
    }
}
