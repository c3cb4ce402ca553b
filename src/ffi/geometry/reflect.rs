//! Reflections.

use crate::engine::error::Result;
use crate::families::geometry::mirror::{Flips, mirror};
use crate::ffi::call::*;
use crate::ffi::types::*;

const LEFT_TO_RIGHT: Flips = Flips { across: true, down: false };
const TOP_TO_BOTTOM: Flips = Flips { across: false, down: true };

unsafe fn reflect<const SIZE: usize>(
    call: &Call,
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flips: Flips,
) -> Result {
    mirror::<SIZE>(buffer!(src: SIZE).source()?, buffer!(dest: SIZE).dest()?, flips, call.tiling())
}

/// Mirrors the image from left to right.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalReflect_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| reflect::<1>(call, src, dest, LEFT_TO_RIGHT))
}

/// `vImageHorizontalReflect_Planar8` on unsigned 16-bit planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalReflect_Planar16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| reflect::<2>(call, src, dest, LEFT_TO_RIGHT))
}

/// `vImageHorizontalReflect_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalReflect_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| reflect::<4>(call, src, dest, LEFT_TO_RIGHT))
}

/// `vImageHorizontalReflect_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalReflect_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| reflect::<4>(call, src, dest, LEFT_TO_RIGHT))
}

/// `vImageHorizontalReflect_Planar8` on four unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalReflect_ARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| reflect::<8>(call, src, dest, LEFT_TO_RIGHT))
}

/// `vImageHorizontalReflect_Planar8` on four signed 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalReflect_ARGB16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| reflect::<8>(call, src, dest, LEFT_TO_RIGHT))
}

/// `vImageHorizontalReflect_Planar8` on four float channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalReflect_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| reflect::<16>(call, src, dest, LEFT_TO_RIGHT))
}

/// `vImageHorizontalReflect_Planar8` on half-precision planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalReflect_Planar16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| reflect::<2>(call, src, dest, LEFT_TO_RIGHT))
}

/// `vImageHorizontalReflect_Planar8` on two half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalReflect_CbCr16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| reflect::<4>(call, src, dest, LEFT_TO_RIGHT))
}

/// `vImageHorizontalReflect_Planar8` on four half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageHorizontalReflect_ARGB16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| reflect::<8>(call, src, dest, LEFT_TO_RIGHT))
}

/// Mirrors the image from top to bottom.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalReflect_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| reflect::<1>(call, src, dest, TOP_TO_BOTTOM))
}

/// `vImageVerticalReflect_Planar8` on unsigned 16-bit planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalReflect_Planar16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| reflect::<2>(call, src, dest, TOP_TO_BOTTOM))
}

/// `vImageVerticalReflect_Planar8` on float planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalReflect_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| reflect::<4>(call, src, dest, TOP_TO_BOTTOM))
}

/// `vImageVerticalReflect_Planar8` on four 8-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalReflect_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| reflect::<4>(call, src, dest, TOP_TO_BOTTOM))
}

/// `vImageVerticalReflect_Planar8` on four unsigned 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalReflect_ARGB16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| reflect::<8>(call, src, dest, TOP_TO_BOTTOM))
}

/// `vImageVerticalReflect_Planar8` on four signed 16-bit channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalReflect_ARGB16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| reflect::<8>(call, src, dest, TOP_TO_BOTTOM))
}

/// `vImageVerticalReflect_Planar8` on four float channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalReflect_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| reflect::<16>(call, src, dest, TOP_TO_BOTTOM))
}

/// `vImageVerticalReflect_Planar8` on half-precision planes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalReflect_Planar16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| reflect::<2>(call, src, dest, TOP_TO_BOTTOM))
}

/// `vImageVerticalReflect_Planar8` on two half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalReflect_CbCr16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| reflect::<4>(call, src, dest, TOP_TO_BOTTOM))
}

/// `vImageVerticalReflect_Planar8` on four half-precision channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageVerticalReflect_ARGB16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| reflect::<8>(call, src, dest, TOP_TO_BOTTOM))
}
