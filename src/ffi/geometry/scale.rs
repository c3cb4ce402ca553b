//! Scaling.

#![allow(unused_variables, reason = "`tempBuffer` is never used")]

use super::resampling_filter::lanczos;
use crate::engine::error::Result;
use crate::engine::samples::pixel::{F16, Q12, Sample, X2101010};
use crate::families::geometry::scale::scale;
use crate::ffi::call::*;
use crate::ffi::types::*;
use std::ffi::c_void;

const SCALE: Rules = LENIENT.with_temp_buffer();

unsafe fn scale_buffer<A: Sample>(
    call: &Call,
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    channels: usize,
) -> Result {
    scale::<A>(
        buffer!(src: channels * A::BYTES).source()?,
        buffer!(dest: channels * A::BYTES).dest()?,
        lanczos(call),
        call.tiling(),
    )
}

/// Resamples the whole source to the size of the destination with a Lanczos-3 filter, or Lanczos-5 for
/// `kvImageHighQualityResampling`. Centres are aligned, edges are extended and channels are independent.
/// Integer results saturate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    SCALE.run(flags, |call| scale_buffer::<u8>(call, src, dest, 1))
}

/// `vImageScale_Planar8` on signed 16-bit planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_Planar16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    SCALE.run(flags, |call| scale_buffer::<Q12>(call, src, dest, 1))
}

/// `vImageScale_Planar8` on unsigned 16-bit planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_Planar16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    SCALE.run(flags, |call| scale_buffer::<u16>(call, src, dest, 1))
}

/// `vImageScale_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    SCALE.run(flags, |call| scale_buffer::<f32>(call, src, dest, 1))
}

/// `vImageScale_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    SCALE.run(flags, |call| scale_buffer::<u8>(call, src, dest, 4))
}

/// `vImageScale_Planar8` on four unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_ARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    SCALE.run(flags, |call| scale_buffer::<u16>(call, src, dest, 4))
}

/// `vImageScale_Planar8` on four signed 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_ARGB16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    SCALE.run(flags, |call| scale_buffer::<Q12>(call, src, dest, 4))
}

/// `vImageScale_Planar8` on four float channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    SCALE.run(flags, |call| scale_buffer::<f32>(call, src, dest, 4))
}

/// `vImageScale_Planar8` on half-precision planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_Planar16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    SCALE.run(flags, |call| scale_buffer::<F16>(call, src, dest, 1))
}

/// `vImageScale_Planar8` on two half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_CbCr16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    SCALE.run(flags, |call| scale_buffer::<F16>(call, src, dest, 2))
}

/// `vImageScale_Planar8` on four half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_ARGB16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    SCALE.run(flags, |call| scale_buffer::<F16>(call, src, dest, 4))
}

/// `vImageScale_Planar8` on two 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_CbCr8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    SCALE.run(flags, |call| scale_buffer::<u8>(call, src, dest, 2))
}

/// `vImageScale_Planar8` on two unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_CbCr16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    SCALE.run(flags, |call| scale_buffer::<u16>(call, src, dest, 2))
}

/// `vImageScale_Planar8` on 32-bit words of 2 unused bits and three 10-bit channels. The unused bits become 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageScale_XRGB2101010W(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    flags: vImage_Flags,
) -> vImage_Error {
    SCALE.run(flags, |call| scale_buffer::<X2101010>(call, src, dest, 4))
}
