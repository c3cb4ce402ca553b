//! Horizontal shears, with double-precision coordinates.

use super::resampling_filter::ResamplingFilter;
use super::warp::*;
use crate::engine::samples::pixel::{F16, Q12};
use crate::families::geometry::warp::shear::Direction::Horizontal;
use crate::ffi::call::*;
use crate::ffi::types::*;

/// `vImageHorizontalShear_Planar8` with double-precision coordinates, on 8-bit planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShearD_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f64,
    shearSlope: f64,
    filter: ResamplingFilter,
    backColor: Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<u8, 1>(call, src, dest, &raw const backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` with double-precision coordinates, on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShearD_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f64,
    shearSlope: f64,
    filter: ResamplingFilter,
    backColor: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<f32, 1>(call, src, dest, &raw const backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` with double-precision coordinates, on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShearD_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f64,
    shearSlope: f64,
    filter: ResamplingFilter,
    backColor: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<u8, 4>(call, src, dest, backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` with double-precision coordinates, on four unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShearD_ARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f64,
    shearSlope: f64,
    filter: ResamplingFilter,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<u16, 4>(call, src, dest, backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` with double-precision coordinates, on four signed 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShearD_ARGB16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f64,
    shearSlope: f64,
    filter: ResamplingFilter,
    backColor: *const i16,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<Q12, 4>(call, src, dest, backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` with double-precision coordinates, on four float channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShearD_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f64,
    shearSlope: f64,
    filter: ResamplingFilter,
    backColor: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<f32, 4>(call, src, dest, backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` with double-precision coordinates, on half-precision planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShearD_Planar16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f64,
    shearSlope: f64,
    filter: ResamplingFilter,
    backColor: Pixel_16F,
    flags: vImage_Flags,
) -> vImage_Error {
    HALF_SHEAR.run(flags, |call| {
        let images = images::<F16, 1>(call, src, dest, &raw const backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` with double-precision coordinates, on two half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShearD_CbCr16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f64,
    shearSlope: f64,
    filter: ResamplingFilter,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    HALF_SHEAR.run(flags, |call| {
        let images = images::<F16, 2>(call, src, dest, backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` with double-precision coordinates, on four half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShearD_ARGB16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f64,
    shearSlope: f64,
    filter: ResamplingFilter,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    HALF_SHEAR.run(flags, |call| {
        let images = images::<F16, 4>(call, src, dest, backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` with double-precision coordinates, on two unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShearD_CbCr16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f64,
    shearSlope: f64,
    filter: ResamplingFilter,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<u16, 2>(call, src, dest, backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` with double-precision coordinates, on two signed 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShearD_CbCr16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f64,
    shearSlope: f64,
    filter: ResamplingFilter,
    backColor: *const i16,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<Q12, 2>(call, src, dest, backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}
