//! Gamma curves that are made once and applied many times.

use crate::engine::error::Result;
use crate::engine::memory;
use crate::families::transform::gamma_function::GammaCurve;
use crate::ffi::call::*;
use crate::ffi::types::*;
use std::ffi::c_int;

/// The curves of `vImageCreateGammaFunction`. A `_half_precision` curve is computed to within 1/4096, and has nothing
/// to do with 16-bit floats. It clamps its input to 0...1, and reads NaN as 0.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum vimage_gamma_type {
    /// pow(|x|, gamma) with the sign of x, within 3 ULP.
    kvImageGamma_UseGammaValue = 0,
    /// pow(x, gamma).
    kvImageGamma_UseGammaValue_half_precision = 1,
    /// pow(x, 5/9).
    kvImageGamma_5_over_9_half_precision = 2,
    /// pow(x, 9/5).
    kvImageGamma_9_over_5_half_precision = 3,
    /// pow(x, 5/11).
    kvImageGamma_5_over_11_half_precision = 4,
    /// pow(x, 11/5).
    kvImageGamma_11_over_5_half_precision = 5,
    /// From sRGB to linear light.
    kvImageGamma_sRGB_forward_half_precision = 6,
    /// From linear light to sRGB.
    kvImageGamma_sRGB_reverse_half_precision = 7,
    /// pow(x, 11/9).
    kvImageGamma_11_over_9_half_precision = 8,
    /// pow(x, 9/11).
    kvImageGamma_9_over_11_half_precision = 9,
    /// From BT.709 to linear light.
    kvImageGamma_BT709_forward_half_precision = 10,
    /// From linear light to BT.709.
    kvImageGamma_BT709_reverse_half_precision = 11,
}

/// Makes a curve of one of the `kvImageGamma_` types, which threads may share. The result is null for an unknown type,
/// or if there is no memory. Only the two `kvImageGamma_UseGammaValue` types use `gamma`, and both have full precision
/// if `gamma` is above 12 or below -12.
#[unsafe(no_mangle)]
pub extern "C" fn vImageCreateGammaFunction(gamma: f32, gamma_type: c_int, flags: vImage_Flags) -> GammaFunction {
    let mut made = std::ptr::null_mut();
    LENIENT.answer(flags, |_| {
        made = Box::into_raw(memory::boxed(GammaCurve::new(gamma, gamma_type)?)?);
        Ok(0)
    });
    made.cast()
}

/// Frees a curve. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageDestroyGammaFunction(f: GammaFunction) {
    if !f.is_null() {
        // SAFETY: a curve that is not null is a box from `vImageCreateGammaFunction`.
        drop(unsafe { Box::from_raw(f.cast::<GammaCurve>()) });
    }
}

unsafe fn curve<'a>(gamma: GammaFunction) -> Result<&'a GammaCurve> {
    // SAFETY: as in `vImageDestroyGammaFunction`.
    Ok(unsafe { &*required("gamma", gamma.cast::<GammaCurve>())? })
}

/// Applies a curve from `vImageCreateGammaFunction` to floats.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageGamma_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    gamma: GammaFunction,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| curve(gamma)?.apply_to_floats::<f32>(&pixels!(call, src: 4 => dest: 4)))
}

/// Applies a curve to floats, and rounds 0...1 to 0...255.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageGamma_PlanarFtoPlanar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    gamma: GammaFunction,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| curve(gamma)?.apply_to_floats::<u8>(&pixels!(call, src: 4 => dest: 1)))
}

/// Applies a curve to 8-bit samples divided by 255.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageGamma_Planar8toPlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    gamma: GammaFunction,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| curve(gamma)?.apply_to_bytes(&pixels!(call, src: 1 => dest: 4)))
}
