//! A curve, a matrix and a curve in one kernel, for results of 8 bits. The curves are fitted polynomials.

mod bytes;
mod fit;

use super::arithmetic::Mix;
use super::stage::Stage;
use crate::engine::error::Result;
use crate::engine::image::{Kernel, Span, run_on_floats};
use crate::simd::Output;
use crate::simd::prelude::*;
pub use bytes::ByteLayout;
use fit::{Decoding, Encoding, Sampled};

/// Of the way from black to white, for the whole conversion.
const ALLOWED_ERROR: f32 = 0.45 / 255.0;

const FEW: usize = Decoding::COUNTS[0];
const MORE: usize = Decoding::COUNTS[1];
const MOST: usize = Decoding::COUNTS[2];

#[derive(Clone, Copy)]
pub struct Shaper {
    decode: Decoding,
    mix: Mix,
    encode: Encoding,
}

/// Red, green and blue, each in two vectors: six chains of arithmetic, which is what the registers of AVX2 can hold.
type Colours<S> = [<S as Simd>::f32s; 6];

/// Colours after the matrix, ready for the second curve.
#[derive(Clone, Copy)]
struct Light<S: Isa> {
    on_line: Colours<S>,
    roots: Colours<S>,
}

/// An array of `$body` for `$index` from 0 to 5. Unlike `array::map`, it cannot fail to inline.
macro_rules! six {
    ($index:ident => $body:expr) => {
        four!(@each $index, $body, 0 1 2 3 4 5)
    };
}
use six;

/// `terms` are from the constant up. With `IS_GREY`, only the first colour is used, and the others compile away.
#[inline(always)]
fn polynomial<S: Isa, const IS_GREY: bool>(simd: S, terms: &[f32], x: Colours<S>) -> Colours<S> {
    let mut sums = [S::f32s::splat(simd, terms[terms.len() - 1]); 6];
    for &term in terms[..terms.len() - 1].iter().rev() {
        sums = six!(i => sums[i].mul_add(x[i], term));
        sums = if IS_GREY { sums } else { six_in_step::<S>(sums) };
    }
    sums
}

impl Shaper {
    /// If the curves can be fitted closely enough, for values from 0 to `white` and results on the same scale.
    pub fn fitted(before: &[Stage], mix: Mix, after: &[Stage], white: f32) -> Result<Option<Self>> {
        let (encode, margin) = Encoding::fitted(&Sampled::encoding(after)?, ALLOWED_ERROR);
        let growth =
            mix.0.iter().map(|[first, last]| first.abs() + last.abs() + (1.0 - first - last).abs()).fold(0.0, f32::max);
        let (curve, fits) =
            (Sampled::decoding(before)?, [Decoding::fitted::<FEW>, Decoding::fitted::<MORE>, Decoding::fitted::<MOST>]);
        let close = fits.into_iter().map(|fit| fit(&curve)).find(|(_, error)| error * growth < margin);
        let (encode, gain) = encode.rescaled(white);
        Ok(close.map(|(decode, _)| Self { decode: decode.rescaled(white, gain), mix, encode }))
    }

    #[inline(always)]
    fn decoded<S: Isa, const TERMS: usize>(&self, simd: S, x: Colours<S>) -> Colours<S> {
        let Decoding { knee, slope, ref terms, .. } = self.decode;
        let curved = six!(i => extreme_beside_positive::<S, true>(x[i], S::f32s::splat(simd, knee)));
        let sums = polynomial::<S, false>(simd, &terms[..TERMS], curved);
        six!(i => x[i].mul_add(slope, sums[i]))
    }

    #[inline(always)]
    fn light<S: Isa, const TERMS: usize>(&self, simd: S, signals: Colours<S>) -> Light<S> {
        let light = self.decoded::<S, TERMS>(simd, signals);
        let mixed = [self.mix.of([light[0], light[2], light[4]]), self.mix.of([light[1], light[3], light[5]])];
        let roots = six!(i => {
            let above = extreme_beside_positive::<S, true>(mixed[i % 2][i / 2], S::f32s::splat(simd, self.encode.knee));
            rough_root::<S>(extreme_beside_positive::<S, false>(above, S::f32s::splat(simd, self.encode.top)))
        });
        Light { on_line: six!(i => mixed[i % 2][i / 2]), roots }
    }

    /// Results below black stay so.
    #[inline(always)]
    fn encoded<S: Isa, const IS_GREY: bool>(&self, simd: S, light: &Light<S>) -> Colours<S> {
        let curved = polynomial::<S, IS_GREY>(simd, &self.encode.terms, light.roots);
        six!(i => extreme_beside_positive::<S, false>(light.on_line[i], curved[i]))
    }

    /// With `is_grey`, only the first plane gets results.
    pub fn apply(&self, planes: [Output<'_>; 3], is_grey: bool) {
        if is_grey {
            run_on_floats(&ToFloats::<true>(*self), planes, [3, 3])
        } else {
            run_on_floats(&ToFloats::<false>(*self), planes, [3, 3])
        }
    }
}

struct ToFloats<const IS_GREY: bool>(Shaper);

impl<const IS_GREY: bool> Kernel for ToFloats<IS_GREY> {
    const SHARE: usize = 2;

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        let shaper = self.0;
        span.blocks(S::BYTES / 2, [4; 3], [4; 3]).each(
            #[inline(always)]
            |sources, dests| {
                let signals = six!(i => sources[i / 2].vector(simd, i % 2));
                let light = match shaper.decode.count {
                    ..=MORE => shaper.light::<S, MORE>(simd, signals),
                    _ => shaper.light::<S, MOST>(simd, signals),
                };
                for (i, result) in
                    shaper.encoded::<S, IS_GREY>(simd, &light).into_iter().take(if IS_GREY { 2 } else { 6 }).enumerate()
                {
                    dests[i / 2].set_vector::<S, _>(i % 2, result);
                }
            },
        );
    }
}
