//! Piecewise polynomials and their quotients.
//!
//! Each lane finds its segment by comparing, then runs Horner's rule on looked-up coefficients. With few
//! segments, one term's coefficients fit in registers. With many, each lane loads its own, four at a time.

use crate::engine::error::{Fault, Result};
use crate::engine::image::{Kernel, Pointwise, Span};
use crate::engine::kernels::byte_lookup;
use crate::engine::memory::{self, Aligned};
use crate::engine::samples::pixel::Sample;
use crate::simd::prelude::*;
use crate::simd::{Input, LaneRows, ROW_PADDING, gather, pick};
use std::marker::PhantomData;

const MAX_LOG2_SEGMENTS: u32 = 20;
const MAX_ORDER: u32 = 1024;
/// Up to this many segments take three comparisons and the cheapest shuffle.
const FEW: usize = 4;

/// Whether each term's coefficients are stored together, to be picked from registers.
#[inline(always)]
const fn is_by_term(segments: usize, kind: Kind) -> bool {
    let most = match kind {
        Kind::Avx512 => 64,
        Kind::Avx2 | Kind::Neon => 16,
        Kind::Sse2 | Kind::Sse4_2 => 1,
    };
    segments > 1 && segments <= most
}

pub fn segment_count(log2segments: u32) -> Result<usize> {
    Fault::Parameter.unless(log2segments <= MAX_LOG2_SEGMENTS, "log2segments", log2segments, "must be at most 20")?;
    Ok(1 << log2segments)
}

pub fn term_count(name: &'static str, order: u32) -> Result<usize> {
    Fault::Parameter.unless(order <= MAX_ORDER, name, order, "must be at most 1024")?;
    Ok(order as usize + 1)
}

/// Where the segments lie.
pub struct Segments {
    count: usize,
    lowest: f32,
    highest: f32,
    /// The inner boundaries as a binary tree: level k starts at 2^k and has 2^k of them.
    tree: Aligned<f32>,
}

impl Segments {
    /// `boundaries` holds one float more than there are segments, whose number is a power of two.
    pub fn new(boundaries: Input<'_>) -> Result<Self> {
        let count = boundaries.len() / size_of::<f32>() - 1;
        let mut previous = f32::NEG_INFINITY;
        for index in 0..=count {
            let boundary: f32 = boundaries.get(index);
            Fault::Parameter.unless(boundary >= previous, "boundaries", boundary, "must not be NaN or decrease")?;
            previous = boundary;
        }
        // No sample reaches a NaN, so with two segments the third and fourth stay empty.
        let mut tree = memory::aligned(count.max(FEW))?;
        tree[count..].fill(f32::NAN);
        for (node, boundary) in tree.iter_mut().enumerate().take(count).skip(1) {
            let level = node.ilog2();
            *boundary = boundaries.get((2 * (node - (1 << level)) + 1) * (count >> (level + 1)));
        }
        Ok(Self { count, lowest: boundaries.get(0), highest: previous, tree })
    }

    /// The tree's first two levels, in any order.
    #[inline(always)]
    fn quarters(&self) -> [f32; 3] {
        [self.tree[1], self.tree[2], self.tree[3]]
    }

    /// `N` is `self.count`, or 0 where that is not a constant.
    #[inline(always)]
    fn find<S: Isa, const N: usize>(&self, x: Quad<S>) -> [S::u32s; 4] {
        let mut segment = find_among_few::<S>(self.quarters(), x);
        // Written out, so that each of these levels has a constant length.
        macro_rules! pick_in_levels {
            ($($len:literal)+) => {$(
                if const { N == 0 || N > $len } && (N != 0 || self.count > $len) {
                    let level = &self.tree.as_chunks::<$len>().0[1];
                    segment = descend::<S>(segment, x, four!(i => pick::<S, $len>(level, segment[i], 0)));
                }
            )+};
        }
        pick_in_levels!(4 8 16 32);
        if const { N == 0 } {
            for level in 6..self.count.ilog2() {
                segment = descend::<S>(segment, x, four!(i => gather::<S>(&self.tree[1 << level..], segment[i])));
            }
        }
        segment
    }
}

#[inline(always)]
fn find_among_few<S: Isa>(boundaries: [f32; 3], x: Quad<S>) -> [S::u32s; 4] {
    let mut segment = [S::u32s::splat(x[0].token(), 0); 4];
    for boundary in boundaries {
        segment = four!(i => count_where::<S>(segment[i], x[i].simd_ge(boundary)));
    }
    segment
}

/// One step of a binary search.
#[inline(always)]
fn descend<S: Isa>(node: [S::u32s; 4], x: Quad<S>, boundary: Quad<S>) -> [S::u32s; 4] {
    four!(i => count_where::<S>(node[i] + node[i], x[i].simd_ge(boundary[i])))
}

/// One polynomial for each segment.
pub struct Polynomials {
    terms: usize,
    /// From the highest term down, by term or by segment.
    coefficients: Aligned<f32>,
}

impl Polynomials {
    /// `list` gives one segment's `terms` floats, from the constant term up.
    pub fn new<'a>(segments: usize, terms: usize, list: impl Fn(usize) -> Result<Input<'a>>) -> Result<Self> {
        let (segment_step, term_step) = if is_by_term(segments, kind()) { (1, segments.max(FEW)) } else { (terms, 1) };
        let mut coefficients = memory::aligned(terms * segments.max(term_step) + ROW_PADDING)?;
        for segment in 0..segments {
            let list = list(segment)?;
            for term in 0..terms {
                coefficients[segment * segment_step + term * term_step] = list.get(terms - 1 - term);
            }
        }
        Ok(Self { terms, coefficients })
    }

    /// Each term's `N` coefficients, if they are stored that way.
    #[inline(always)]
    fn by_term<const N: usize>(&self) -> &[[f32; N]] {
        &self.coefficients.as_chunks().0[..self.terms]
    }

    #[inline(always)]
    fn evaluate_by_segment<S: Isa>(&self, mut x: Quad<S>, segment: [S::u32s; 4]) -> Quad<S> {
        // The highest terms are those that the fours leave over.
        let leading = (self.terms - 1) % 4 + 1;
        for (x, segment) in x.iter_mut().zip(segment) {
            let rows = LaneRows::<S>::new(&self.coefficients, self.terms, segment * self.terms as u32);
            let columns = rows.columns(0);
            let mut sum = if self.terms == 1 { constant::<S>(columns[0], *x) } else { columns[0] };
            for term in 1..4 {
                if term < leading {
                    sum = sum.mul_add(*x, columns[term]);
                }
            }
            for group in 0..(self.terms - 1) / 4 {
                for column in rows.columns(leading + 4 * group) {
                    sum = sum.mul_add(*x, column);
                }
            }
            *x = sum;
        }
        x
    }
}

/// A constant is never multiplied by x, so it would lose a NaN.
#[inline(always)]
fn constant<S: Isa>(value: S::f32s, x: S::f32s) -> S::f32s {
    x.simd_eq(x).select(value, x)
}

/// `terms` has each term's coefficient in each segment, from the highest term down.
#[inline(always)]
fn horner<S: Isa, const N: usize>(terms: &[[f32; N]], x: Quad<S>, segment: [S::u32s; 4]) -> Quad<S> {
    macro_rules! coefficient {
        ($term:expr, $i:ident) => {
            if const { N == 1 } { S::f32s::splat(x[0].token(), $term[0]) } else { pick::<S, N>($term, segment[$i], 0) }
        };
    }
    let (highest, rest) = terms.split_first().expect("a polynomial has a term");
    let mut sum = four!(i => coefficient!(highest, i));
    if rest.is_empty() {
        return four!(i => constant::<S>(sum[i], x[i]));
    }
    // Two terms a turn: NEON adds into the coefficient's register, and the second term moves the sum back.
    let (pairs, last) = rest.as_chunks::<2>();
    for [first, second] in pairs {
        sum = four!(i => sum[i].mul_add(x[i], coefficient!(first, i)));
        sum = four!(i => sum[i].mul_add(x[i], coefficient!(second, i)));
    }
    if let [last] = last { four!(i => sum[i].mul_add(x[i], coefficient!(last, i))) } else { sum }
}

pub enum Form {
    Plain,
    /// p(|x|), negated where x is negative.
    Symmetric,
    /// Divided by these.
    Over(Polynomials),
}

impl Form {
    #[inline(always)]
    fn denominators(&self) -> Option<&Polynomials> {
        if let Self::Over(denominators) = self { Some(denominators) } else { None }
    }
}

pub struct PiecewisePolynomial {
    pub segments: Segments,
    pub polynomials: Polynomials,
    pub form: Form,
}

impl PiecewisePolynomial {
    /// From floats to `B`. Integer results are truncated, and not scaled.
    pub fn apply<B: Sample>(&self, pixels: &Pointwise<'_>) -> Result {
        pixels.apply(&PolynomialKernel::<B>(self, PhantomData))
    }

    pub fn apply_to_bytes(&self, pixels: &Pointwise<'_>) -> Result {
        byte_lookup::apply_curve::<4>(pixels, &PolynomialKernel::<f32>(self, PhantomData))
    }
}

struct PolynomialKernel<'a, B>(&'a PiecewisePolynomial, PhantomData<B>);

impl<B: Sample> Kernel for PolynomialKernel<'_, B> {
    fn waits_on_memory(&self) -> bool {
        self.0.segments.count <= FEW && kind() >= Kind::Avx2
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        // With few segments, the branches for the other forms would cost the plain one a tenth.
        let plain = matches!(self.0.form, Form::Plain);
        match self.0.segments.count {
            1 => self.run_by_term::<S, 1, false>(simd, span),
            2 | FEW if const { is_by_term(FEW, S::KIND) && B::ONE == 1.0 } && plain => {
                self.run_by_term::<S, FEW, true>(simd, span)
            }
            2 | FEW if const { is_by_term(FEW, S::KIND) } => self.run_by_term::<S, FEW, false>(simd, span),
            8 if const { is_by_term(8, S::KIND) } => self.run_by_term::<S, 8, false>(simd, span),
            16 if const { is_by_term(16, S::KIND) } => self.run_by_term::<S, 16, false>(simd, span),
            32 if const { is_by_term(32, S::KIND) } => self.run_by_term::<S, 32, false>(simd, span),
            64 if const { is_by_term(64, S::KIND) } => self.run_by_term::<S, 64, false>(simd, span),
            _ => self.run_by_segment(simd, span),
        }
    }
}

// Each loop is a function of its own, which gives it all the registers.
impl<B: Sample> PolynomialKernel<'_, B> {
    #[inline(never)]
    fn run_by_term<S: Isa, const N: usize, const PLAIN: bool>(&self, simd: S, span: Span<'_>) {
        let (segments, terms, quarters) =
            (&self.0.segments, self.0.polynomials.by_term::<N>(), self.0.segments.quarters());
        let denominators = self.form::<PLAIN>().denominators().map(Polynomials::by_term::<N>);
        self.each_block::<S, PLAIN>(
            simd,
            span,
            #[inline(always)]
            move |x| {
                let segment = match const { N } {
                    1 => [S::u32s::splat(simd, 0); 4],
                    FEW => find_among_few::<S>(quarters, x),
                    _ => segments.find::<S, N>(x),
                };
                let y = horner::<S, N>(terms, x, segment);
                if const { !PLAIN && B::ONE == 1.0 }
                    && let Some(terms) = denominators
                {
                    let denominator = horner::<S, N>(terms, x, segment);
                    return four!(i => y[i] / denominator[i]);
                }
                y
            },
        );
    }

    #[inline(never)]
    fn run_by_segment<S: Isa>(&self, simd: S, span: Span<'_>) {
        let (segments, denominators) = (&self.0.segments, self.form::<false>().denominators());
        self.each_block::<S, false>(
            simd,
            span,
            #[inline(always)]
            move |x| {
                let segment = segments.find::<S, 0>(x);
                let y = self.0.polynomials.evaluate_by_segment::<S>(x, segment);
                if const { B::ONE == 1.0 }
                    && let Some(denominators) = denominators
                {
                    let denominator = denominators.evaluate_by_segment::<S>(x, segment);
                    return four!(i => y[i] / denominator[i]);
                }
                y
            },
        );
    }

    /// Bytes come only from the plain form, so their loops need no code for the others.
    #[inline(always)]
    fn form<const PLAIN: bool>(&self) -> &Form {
        if const { !PLAIN && B::ONE == 1.0 } { &self.0.form } else { &Form::Plain }
    }

    #[inline(always)]
    fn each_block<S: Isa, const PLAIN: bool>(&self, simd: S, span: Span<'_>, evaluate: impl Fn(Quad<S>) -> Quad<S>) {
        let (Segments { lowest, highest, .. }, symmetric) =
            (&self.0.segments, matches!(self.form::<PLAIN>(), Form::Symmetric));
        let (lowest, highest) = (*lowest, *highest);
        simd.enter(
            #[inline(always)]
            move || {
                span.blocks(S::BYTES, [4], [B::BYTES]).each(
                    #[inline(always)]
                    |[source], [dest]| {
                        let signed = f32::load(simd, source);
                        let x = if symmetric { four!(i => signed[i].abs()) } else { signed };
                        let y = evaluate(four!(i => at_most::<S>(at_least::<S>(x[i], lowest), highest)));
                        let y = if symmetric { four!(i => times_sign_of::<S>(y[i], signed[i])) } else { y };
                        B::store::<S>(if const { B::ONE == 1.0 } { y } else { four!(i => y[i].floor()) }, dest);
                    },
                );
            },
        );
    }
}
