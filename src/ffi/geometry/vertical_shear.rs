//! Vertical shears.

use super::resampling_filter::ResamplingFilter;
use super::warp::*;
use crate::engine::samples::pixel::{F16, Q12, X2101010};
use crate::families::geometry::warp::shear::Direction::Vertical;
use crate::ffi::call::*;
use crate::ffi::types::*;

/// As `vImageHorizontalShear_Planar8`, for columns. The result at (x, y) is read from the source's column
/// `x + srcOffsetToROI_X`, at the position
///
/// `H + (y + 0.5 + yTranslate + shearSlope * (x + 0.5) - H) / s - 0.5 + srcOffsetToROI_Y`
///
/// This position is rounded down, to the same fractions of a pixel as in a horizontal shear. A positive `yTranslate`
/// moves the image up.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalShear_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    yTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<u8, 1>(call, src, dest, &raw const backColor)?;
        shear(Vertical, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [yTranslate, shearSlope], filter)
    })
}

/// `vImageVerticalShear_Planar8` on signed 16-bit planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalShear_Planar16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    yTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: Pixel_16S,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<Q12, 1>(call, src, dest, &raw const backColor)?;
        shear(Vertical, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [yTranslate, shearSlope], filter)
    })
}

/// `vImageVerticalShear_Planar8` on unsigned 16-bit planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalShear_Planar16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    yTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: Pixel_16U,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<u16, 1>(call, src, dest, &raw const backColor)?;
        shear(Vertical, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [yTranslate, shearSlope], filter)
    })
}

/// `vImageVerticalShear_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalShear_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    yTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<f32, 1>(call, src, dest, &raw const backColor)?;
        shear(Vertical, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [yTranslate, shearSlope], filter)
    })
}

/// `vImageVerticalShear_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalShear_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    yTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<u8, 4>(call, src, dest, backColor)?;
        shear(Vertical, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [yTranslate, shearSlope], filter)
    })
}

/// `vImageVerticalShear_Planar8` on four unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalShear_ARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    yTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<u16, 4>(call, src, dest, backColor)?;
        shear(Vertical, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [yTranslate, shearSlope], filter)
    })
}

/// `vImageVerticalShear_Planar8` on four signed 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalShear_ARGB16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    yTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: *const i16,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<Q12, 4>(call, src, dest, backColor)?;
        shear(Vertical, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [yTranslate, shearSlope], filter)
    })
}

/// `vImageVerticalShear_Planar8` on four float channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalShear_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    yTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<f32, 4>(call, src, dest, backColor)?;
        shear(Vertical, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [yTranslate, shearSlope], filter)
    })
}

/// `vImageVerticalShear_Planar8` on half-precision planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalShear_Planar16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    yTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: Pixel_16F,
    flags: vImage_Flags,
) -> vImage_Error {
    HALF_SHEAR.run(flags, |call| {
        let images = images::<F16, 1>(call, src, dest, &raw const backColor)?;
        shear(Vertical, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [yTranslate, shearSlope], filter)
    })
}

/// `vImageVerticalShear_Planar8` on two half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalShear_CbCr16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    yTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    HALF_SHEAR.run(flags, |call| {
        let images = images::<F16, 2>(call, src, dest, backColor)?;
        shear(Vertical, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [yTranslate, shearSlope], filter)
    })
}

/// `vImageVerticalShear_Planar8` on four half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalShear_ARGB16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    yTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    HALF_SHEAR.run(flags, |call| {
        let images = images::<F16, 4>(call, src, dest, backColor)?;
        shear(Vertical, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [yTranslate, shearSlope], filter)
    })
}

/// `vImageVerticalShear_Planar8` on two 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalShear_CbCr8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    yTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: *const u8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<u8, 2>(call, src, dest, backColor)?;
        shear(Vertical, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [yTranslate, shearSlope], filter)
    })
}

/// `vImageVerticalShear_Planar8` on two unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalShear_CbCr16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    yTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: *const u16,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<u16, 2>(call, src, dest, backColor)?;
        shear(Vertical, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [yTranslate, shearSlope], filter)
    })
}

/// `vImageVerticalShear_Planar8` on two signed 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalShear_CbCr16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    yTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: *const i16,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<Q12, 2>(call, src, dest, backColor)?;
        shear(Vertical, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [yTranslate, shearSlope], filter)
    })
}

/// `vImageVerticalShear_Planar8` on words of three 10-bit channels. The two unused bits become 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalShear_XRGB2101010W(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    srcOffsetToROI_X: vImagePixelCount,
    srcOffsetToROI_Y: vImagePixelCount,
    yTranslate: f32,
    shearSlope: f32,
    filter: ResamplingFilter,
    backColor: Pixel_32U,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let images = images::<X2101010, 4>(call, src, dest, &raw const backColor)?;
        shear(Vertical, images, (srcOffsetToROI_X, srcOffsetToROI_Y), [yTranslate, shearSlope], filter)
    })
}
