//! The piecewise curves of Transform.h.

use crate::engine::error::Result;
use crate::engine::samples::pixel::{Q12, Sample};
use crate::families::transform::gamma::{PiecewiseGamma, Plain, Symmetric};
use crate::families::transform::polynomial::{
    Form, PiecewisePolynomial, Polynomials, Segments, segment_count, term_count,
};
use crate::ffi::call::*;
use crate::ffi::types::*;

const GAMMA: Rules = STRICT.mismatch();

/// `boundary` is a stored sample of type `A`.
unsafe fn piecewise_gamma<A: Sample>(
    exponential: *const f32,
    gamma: f32,
    linear: *const f32,
    boundary: impl Into<f32>,
) -> Result<PiecewiseGamma> {
    let (exponential, linear) = (array("exponentialCoeffs", exponential)?, array("linearCoeffs", linear)?);
    // Samples are scaled by the same monotonic step, so this compares as the stored values do.
    Ok(PiecewiseGamma::new(exponential, gamma, linear, boundary.into() / A::ONE))
}

unsafe fn polynomials(
    name: &'static str,
    lists: *mut *const f32,
    terms: usize,
    segments: usize,
) -> Result<Polynomials> {
    let lists = required(name, lists)?;
    Polynomials::new(segments, terms, |segment| elements(name, lists.add(segment).read_unaligned(), terms))
}

unsafe fn piecewise_polynomial(
    coefficients: *mut *const f32,
    boundaries: *const f32,
    order: u32,
    log2segments: u32,
    form: Form,
) -> Result<PiecewisePolynomial> {
    let (terms, count) = (term_count("order", order)?, segment_count(log2segments)?);
    let segments = Segments::new(elements("boundaries", boundaries, count + 1)?)?;
    Ok(PiecewisePolynomial { segments, polynomials: polynomials("coefficients", coefficients, terms, count)?, form })
}

/// A line below `boundary`, and a power curve from there up. With the two linear coefficients l
/// and the three exponential ones e:
///
///     x <  boundary:  l[0] * x + l[1]
///     otherwise:      pow(e[0] * x + e[1], gamma) + e[2]
///
/// `pow` has the special cases of `powf` and is within 3 ULP. In the integer forms of this function,
/// 8-bit samples stand for value/255 and 16Q12 samples for value/4096; `boundary` is compared with
/// the stored sample; results saturate and round to nearest, and NaN becomes 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePiecewiseGamma_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    exponentialCoeffs: *const f32,
    gamma: f32,
    linearCoeffs: *const f32,
    boundary: f32,
    flags: vImage_Flags,
) -> vImage_Error {
    GAMMA.run(flags, |call| {
        piecewise_gamma::<f32>(exponentialCoeffs, gamma, linearCoeffs, boundary)?
            .apply_to_floats::<f32, Plain>(&pixels!(call, src: 4 => dest: 4))
    })
}

/// `vImagePiecewiseGamma_PlanarF` from floats to 8-bit samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePiecewiseGamma_PlanarFtoPlanar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    exponentialCoeffs: *const f32,
    gamma: f32,
    linearCoeffs: *const f32,
    boundary: f32,
    flags: vImage_Flags,
) -> vImage_Error {
    GAMMA.run(flags, |call| {
        piecewise_gamma::<f32>(exponentialCoeffs, gamma, linearCoeffs, boundary)?
            .apply_to_floats::<u8, Plain>(&pixels!(call, src: 4 => dest: 1))
    })
}

/// `vImagePiecewiseGamma_PlanarF` on 8-bit samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePiecewiseGamma_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    exponentialCoeffs: *const f32,
    gamma: f32,
    linearCoeffs: *const f32,
    boundary: Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    GAMMA.run(flags, |call| {
        piecewise_gamma::<u8>(exponentialCoeffs, gamma, linearCoeffs, boundary)?
            .apply_to_bytes::<u8, 1>(&pixels!(call, src: 1 => dest: 1))
    })
}

/// `vImagePiecewiseGamma_PlanarF` from 8-bit samples to 16Q12 samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePiecewiseGamma_Planar8toPlanar16Q12(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    exponentialCoeffs: *const f32,
    gamma: f32,
    linearCoeffs: *const f32,
    boundary: Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    GAMMA.run(flags, |call| {
        piecewise_gamma::<u8>(exponentialCoeffs, gamma, linearCoeffs, boundary)?
            .apply_to_bytes::<Q12, 2>(&pixels!(call, src: 1 => dest: 2))
    })
}

/// `vImagePiecewiseGamma_PlanarF` from 8-bit samples to floats.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePiecewiseGamma_Planar8toPlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    exponentialCoeffs: *const f32,
    gamma: f32,
    linearCoeffs: *const f32,
    boundary: Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    GAMMA.run(flags, |call| {
        piecewise_gamma::<u8>(exponentialCoeffs, gamma, linearCoeffs, boundary)?
            .apply_to_bytes::<f32, 4>(&pixels!(call, src: 1 => dest: 4))
    })
}

/// `vImagePiecewiseGamma_PlanarF` on 16Q12 samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePiecewiseGamma_Planar16Q12(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    exponentialCoeffs: *const f32,
    gamma: f32,
    linearCoeffs: *const f32,
    boundary: Pixel_16S,
    flags: vImage_Flags,
) -> vImage_Error {
    GAMMA.run(flags, |call| {
        piecewise_gamma::<Q12>(exponentialCoeffs, gamma, linearCoeffs, boundary)?
            .apply_to_fixed_point::<Q12, Plain>(&pixels!(call, src: 2 => dest: 2))
    })
}

/// `vImagePiecewiseGamma_PlanarF` from 16Q12 samples to 8-bit samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePiecewiseGamma_Planar16Q12toPlanar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    exponentialCoeffs: *const f32,
    gamma: f32,
    linearCoeffs: *const f32,
    boundary: Pixel_16S,
    flags: vImage_Flags,
) -> vImage_Error {
    GAMMA.run(flags, |call| {
        piecewise_gamma::<Q12>(exponentialCoeffs, gamma, linearCoeffs, boundary)?
            .apply_to_fixed_point::<u8, Plain>(&pixels!(call, src: 2 => dest: 1))
    })
}

/// `vImagePiecewiseGamma_PlanarF` of |x|, negated where x is negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageSymmetricPiecewiseGamma_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    exponentialCoeffs: *const f32,
    gamma: f32,
    linearCoeffs: *const f32,
    boundary: f32,
    flags: vImage_Flags,
) -> vImage_Error {
    GAMMA.run(flags, |call| {
        piecewise_gamma::<f32>(exponentialCoeffs, gamma, linearCoeffs, boundary)?
            .apply_to_floats::<f32, Symmetric>(&pixels!(call, src: 4 => dest: 4))
    })
}

/// `vImagePiecewiseGamma_Planar16Q12` of |x|, negated where x is negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageSymmetricPiecewiseGamma_Planar16Q12(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    exponentialCoeffs: *const f32,
    gamma: f32,
    linearCoeffs: *const f32,
    boundary: Pixel_16S,
    flags: vImage_Flags,
) -> vImage_Error {
    GAMMA.run(flags, |call| {
        piecewise_gamma::<Q12>(exponentialCoeffs, gamma, linearCoeffs, boundary)?
            .apply_to_fixed_point::<Q12, Symmetric>(&pixels!(call, src: 2 => dest: 2))
    })
}

/// Evaluates one of N = 2^`log2segments` polynomials for each sample.
///
/// `coefficients` points to N arrays of `order` + 1 floats, from the constant term up, and
/// `boundaries` to N + 1 floats that do not decrease. x is first clamped to the outer boundaries.
/// Polynomial i serves boundaries[i] <= x < boundaries[i + 1], and the last one its upper end too.
/// NaN stays NaN. `log2segments` is at most 20 and `order` at most 1024.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePiecewisePolynomial_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    coefficients: *mut *const f32,
    boundaries: *const f32,
    order: u32,
    log2segments: u32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        piecewise_polynomial(coefficients, boundaries, order, log2segments, Form::Plain)?
            .apply::<f32>(&pixels!(call, src: 4 => dest: 4))
    })
}

/// `vImagePiecewisePolynomial_PlanarF` of 8-bit samples divided by 255.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePiecewisePolynomial_Planar8toPlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    coefficients: *mut *const f32,
    boundaries: *const f32,
    order: u32,
    log2segments: u32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        piecewise_polynomial(coefficients, boundaries, order, log2segments, Form::Plain)?
            .apply_to_bytes(&pixels!(call, src: 1 => dest: 4))
    })
}

/// `vImagePiecewisePolynomial_PlanarF`, with results clamped to 0...255 and truncated, not scaled.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePiecewisePolynomial_PlanarFtoPlanar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    coefficients: *mut *const f32,
    boundaries: *const f32,
    order: u32,
    log2segments: u32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        piecewise_polynomial(coefficients, boundaries, order, log2segments, Form::Plain)?
            .apply::<u8>(&pixels!(call, src: 4 => dest: 1))
    })
}

/// `vImagePiecewisePolynomial_PlanarF` of |x|, negated where x is negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageSymmetricPiecewisePolynomial_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    coefficients: *mut *const f32,
    boundaries: *const f32,
    order: u32,
    log2segments: u32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        piecewise_polynomial(coefficients, boundaries, order, log2segments, Form::Symmetric)?
            .apply::<f32>(&pixels!(call, src: 4 => dest: 4))
    })
}

/// The quotient of two piecewise polynomials, as in `vImagePiecewisePolynomial_PlanarF`, that share
/// their boundaries. The division is IEEE 754's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImagePiecewiseRational_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    topCoefficients: *mut *const f32,
    bottomCoefficients: *mut *const f32,
    boundaries: *const f32,
    topOrder: u32,
    bottomOrder: u32,
    log2segments: u32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let count = segment_count(log2segments)?;
        let (top_terms, bottom_terms) = (term_count("topOrder", topOrder)?, term_count("bottomOrder", bottomOrder)?);
        let curve = PiecewisePolynomial {
            segments: Segments::new(elements("boundaries", boundaries, count + 1)?)?,
            polynomials: polynomials("topCoefficients", topCoefficients, top_terms, count)?,
            form: Form::Over(polynomials("bottomCoefficients", bottomCoefficients, bottom_terms, count)?),
        };
        curve.apply::<f32>(&pixels!(call, src: 4 => dest: 4))
    })
}
