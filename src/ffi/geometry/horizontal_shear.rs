//! Horizontal shears.

use super::resampling_filter::ResamplingFilter;
use super::warp::*;
use crate::engine::samples::pixel::{F16, Q12, X2101010};
use crate::families::geometry::warp::shear::Direction::Horizontal;
use crate::ffi::call::*;
use crate::ffi::types::*;

/// Shears, scales and moves each row. With rows counted from the top, H the destination's height and s the filter's
/// scale, the result at (x, y) is read from the source's row `y + srcOffsetToROI_Y`, at the position
///
/// `(x + 0.5 - xTranslate - shearSlope * (H - y - 0.5)) / s - 0.5 + srcOffsetToROI_X`
///
/// This position is rounded to the nearest 1/64 of a pixel, or to 1/32 at a scale of 1/2, and so on. Past the row's
/// ends is `backColor`, or with `kvImageEdgeExtend` the nearest pixel. If `srcOffsetToROI_Y` + H exceeds the source's
/// height, the error is `kvImageBufferSizeMismatch`. A null filter gives `kvImageInvalidParameter`. Integer results
/// saturate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShear_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<u8, 1>(call, src, dest, &raw const backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` on signed 16-bit planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShear_Planar16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: Pixel_16S,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<Q12, 1>(call, src, dest, &raw const backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` on unsigned 16-bit planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShear_Planar16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: Pixel_16U,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<u16, 1>(call, src, dest, &raw const backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShear_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<f32, 1>(call, src, dest, &raw const backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShear_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<u8, 4>(call, src, dest, backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` on four unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShear_ARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<u16, 4>(call, src, dest, backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` on four signed 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShear_ARGB16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: *const i16,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<Q12, 4>(call, src, dest, backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` on four float channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShear_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<f32, 4>(call, src, dest, backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` on half-precision planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShear_Planar16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: Pixel_16F,
    flags: vImage_Flags,
) -> vImage_Error {
    HALF_SHEAR.run(flags, |call| {
        let images = images::<F16, 1>(call, src, dest, &raw const backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` on two half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShear_CbCr16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    HALF_SHEAR.run(flags, |call| {
        let images = images::<F16, 2>(call, src, dest, backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` on four half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShear_ARGB16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    HALF_SHEAR.run(flags, |call| {
        let images = images::<F16, 4>(call, src, dest, backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` on two 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShear_CbCr8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<u8, 2>(call, src, dest, backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` on two unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShear_CbCr16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<u16, 2>(call, src, dest, backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` on two signed 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShear_CbCr16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: *const i16,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<Q12, 2>(call, src, dest, backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}

/// `vImageHorizontalShear_Planar8` on words of three 10-bit channels. The two unused bits become 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalShear_XRGB2101010W(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    xTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: Pixel_32U,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<X2101010, 4>(call, src, dest, &raw const backColor)?;
        shear(Horizontal, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [xTranslate, shearSlope], filter)
    })
}
