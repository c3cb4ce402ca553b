//! Piecewise polynomials and their quotients.
//!
//! Each lane finds its segment by binary search, then runs Horner's rule on looked-up coefficients.
//! Both are stored so that one step reads one short table, which is a register permute.

use super::lookup;
use crate::error::{Fault, Result};
use crate::image::{Input, Kernel, Pointwise, Span};
use crate::memory;
use crate::pixel::Sample;
use crate::simd::FloatTable;
use crate::simd::prelude::*;
use std::marker::PhantomData;

const MAX_LOG2_SEGMENTS: u32 = 20;
const MAX_ORDER: u32 = 1024;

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
    tree: Vec<f32>,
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
        let mut tree = memory::zeroed(count + FloatTable::PADDING)?;
        for (node, boundary) in tree.iter_mut().enumerate().take(count).skip(1) {
            let level = node.ilog2();
            *boundary = boundaries.get((2 * (node - (1 << level)) + 1) * (count >> (level + 1)));
        }
        Ok(Self { count, lowest: boundaries.get(0), highest: previous, tree })
    }

    #[inline(always)]
    fn find<S: Isa>(&self, simd: S, x: Quad<S>) -> [S::u32s; 4] {
        let mut segment = [S::u32s::splat(simd, 0); 4];
        for level in 0..self.count.ilog2() {
            let boundary = FloatTable::new(&self.tree[1 << level..], 1 << level).look_up(simd, segment);
            segment = four!(i => {
                let lower = segment[i] + segment[i];
                x[i].simd_ge(boundary[i]).select(lower + 1, lower)
            });
        }
        segment
    }
}

/// One polynomial for each segment.
pub struct Polynomials {
    segments: usize,
    terms: usize,
    /// For each power of x, its coefficient in each segment.
    by_term: Vec<f32>,
}

impl Polynomials {
    /// `coefficients` gives one segment's `terms` floats, from the constant term up.
    pub fn new<'a>(segments: usize, terms: usize, coefficients: impl Fn(usize) -> Result<Input<'a>>) -> Result<Self> {
        let mut by_term = memory::zeroed(terms * segments + FloatTable::PADDING)?;
        for segment in 0..segments {
            let coefficients = coefficients(segment)?;
            for term in 0..terms {
                by_term[term * segments + segment] = coefficients.get(term);
            }
        }
        Ok(Self { segments, terms, by_term })
    }

    #[inline(always)]
    fn coefficient<S: Isa>(&self, simd: S, term: usize, segment: [S::u32s; 4]) -> Quad<S> {
        FloatTable::new(&self.by_term[term * self.segments..], self.segments).look_up(simd, segment)
    }

    #[inline(always)]
    fn evaluate<S: Isa>(&self, simd: S, x: Quad<S>, segment: [S::u32s; 4]) -> Quad<S> {
        let mut sum = self.coefficient(simd, self.terms - 1, segment);
        if self.terms == 1 {
            // A constant never multiplies by x, so it would lose a NaN.
            return four!(i => x[i].simd_eq(x[i]).select(sum[i], x[i]));
        }
        for term in (0..self.terms - 1).rev() {
            let coefficient = self.coefficient(simd, term, segment);
            sum = four!(i => sum[i].mul_add(x[i], coefficient[i]));
        }
        sum
    }
}

pub enum Form {
    Plain,
    /// p(|x|), negated where x is negative.
    Symmetric,
    /// Divided by these.
    Over(Polynomials),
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
        lookup::apply_curve::<4>(pixels, &PolynomialKernel::<f32>(self, PhantomData))
    }
}

struct PolynomialKernel<'a, B>(&'a PiecewisePolynomial, PhantomData<B>);

impl<B: Sample> Kernel for PolynomialKernel<'_, B> {
    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let PiecewisePolynomial { segments, polynomials, form } = self.0;
        for ([source], [dest]) in span.blocks(S::BYTES, [4], [B::BYTES]) {
            let signed = f32::load(simd, source);
            let x = if let Form::Symmetric = form { four!(i => signed[i].abs()) } else { signed };
            let x = four!(i => at_most::<S>(at_least::<S>(x[i], segments.lowest), segments.highest));
            let segment = segments.find(simd, x);
            let y = polynomials.evaluate(simd, x, segment);
            let y = match form {
                Form::Plain => y,
                Form::Symmetric => four!(i => times_sign_of::<S>(y[i], signed[i])),
                Form::Over(denominators) => {
                    let denominator = denominators.evaluate(simd, x, segment);
                    four!(i => y[i] / denominator[i])
                }
            };
            B::store::<S>(if const { B::ONE == 1.0 } { y } else { four!(i => round_down::<S>(y[i])) }, dest);
        }
    }
}
