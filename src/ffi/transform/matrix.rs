//! Matrix multiplication.

use crate::engine::error::Result;
use crate::engine::image::Pointwise;
use crate::engine::memory::{self, Few};
use crate::families::transform::matrix::{FloatMatrix, IntegerMatrix, multiply_bytes, plane_count};
use crate::ffi::call::*;
use crate::ffi::types::*;
use bytemuck::Pod;

/// The planes, and how many sources and destinations there are.
/// Gives `work` the planes, whose samples have `size` bytes, and how many sources and destinations there are.
unsafe fn on_planes(
    call: &Call,
    lists: [*mut *const vImage_Buffer; 2],
    counts: [u32; 2],
    size: usize,
    work: impl FnOnce(&Pointwise<'_>, [usize; 2]) -> Result,
) -> Result {
    let counts = [plane_count("src_planes", counts[0], size)?, plane_count("dest_planes", counts[1], size)?];
    let (sources, dests) =
        (buffer_list("srcs", lists[0], counts[0], size)?, buffer_list("dests", lists[1], counts[1], size)?);
    call.with_pointwise(&sources, &dests, |pixels| work(pixels, counts))
}

unsafe fn bias_or_zero<T: Pod>(bias: *const T, len: usize) -> Result<Few<T, 16>> {
    if bias.is_null() { memory::few(len, |_| Ok(T::zeroed())) } else { short_vector("bias", bias, len) }
}

unsafe fn integer_matrix(
    [sources, dests]: [usize; 2],
    matrix: *const i16,
    divisor: i32,
    pre_bias: *const i16,
    post_bias: *const i32,
) -> Result<IntegerMatrix> {
    let post_bias = (!post_bias.is_null()).then(|| short_vector("post_bias", post_bias, dests)).transpose()?;
    let matrix = short_vector("matrix", matrix, sources * dests)?;
    IntegerMatrix::new(&matrix, divisor, &bias_or_zero(pre_bias, sources)?, post_bias.as_deref())
}

/// Multiplies each pixel, as a row of `src_planes` samples, by a matrix of `src_planes` rows and
/// `dest_planes` columns. Each count is from 1 to 4096, or to 255 for 16-bit planes.
///
///     dest[j] = (sum over i of (src[i] + pre_bias[i]) * matrix[i][j] + post_bias[j]) / divisor
///
/// The sum is 32-bit and wraps. The quotient is rounded down and saturates. A null `pre_bias` is 0; a null
/// `post_bias` is divisor/2, which rounds to nearest. A divisor of 0 counts as 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageMatrixMultiply_Planar8(
    srcs: *mut *const vImage_Buffer,
    dests: *mut *const vImage_Buffer,
    src_planes: u32,
    dest_planes: u32,
    matrix: *const i16,
    divisor: i32,
    pre_bias: *const i16,
    post_bias: *const i32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        on_planes(call, [srcs, dests], [src_planes, dest_planes], 1, |pixels, counts| {
            integer_matrix(counts, matrix, divisor, pre_bias, post_bias)?.apply_to_planes::<1>(pixels)
        })
    })
}

/// `vImageMatrixMultiply_Planar8` on signed 16-bit samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageMatrixMultiply_Planar16S(
    srcs: *mut *const vImage_Buffer,
    dests: *mut *const vImage_Buffer,
    src_planes: u32,
    dest_planes: u32,
    matrix: *const i16,
    divisor: i32,
    pre_bias: *const i16,
    post_bias: *const i32,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        on_planes(call, [srcs, dests], [src_planes, dest_planes], 2, |pixels, counts| {
            integer_matrix(counts, matrix, divisor, pre_bias, post_bias)?.apply_to_planes::<2>(pixels)
        })
    })
}

/// `vImageMatrixMultiply_Planar8` on floats, with no divisor. A null bias is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageMatrixMultiply_PlanarF(
    srcs: *mut *const vImage_Buffer,
    dests: *mut *const vImage_Buffer,
    src_planes: u32,
    dest_planes: u32,
    matrix: *const f32,
    pre_bias: *const f32,
    post_bias: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        on_planes(call, [srcs, dests], [src_planes, dest_planes], 4, |pixels, [rows, columns]| {
            let (pre_bias, post_bias) = (&bias_or_zero(pre_bias, rows)?, &bias_or_zero(post_bias, columns)?);
            FloatMatrix { matrix: &short_vector("matrix", matrix, rows * columns)?, pre_bias, post_bias }
                .apply_to_planes(pixels)
        })
    })
}

/// `vImageMatrixMultiply_Planar8` with a 4x4 matrix, on four interleaved channels in any order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageMatrixMultiply_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    matrix: *const i16,
    divisor: i32,
    pre_bias: *const i16,
    post_bias: *const i32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let post_bias = (!post_bias.is_null()).then(|| array("post_bias", post_bias)).transpose()?;
        let rows = array("matrix", matrix.cast::<[i16; 4]>())?;
        multiply_bytes(&pixels!(call, src: 4 => dest: 4), rows, divisor, array_or(pre_bias, [0; 4]), post_bias)
    })
}

/// `vImageMatrixMultiply_Planar8` with one column, from four interleaved channels to a plane.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageMatrixMultiply_ARGB8888ToPlanar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    matrix: *const i16,
    divisor: i32,
    pre_bias: *const i16,
    post_bias: i32,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let rows = array("matrix", matrix.cast::<[i16; 1]>())?;
        multiply_bytes(&pixels!(call, src: 4 => dest: 1), rows, divisor, array_or(pre_bias, [0; 4]), Some([post_bias]))
    })
}

/// `vImageMatrixMultiply_PlanarF` with a 4x4 matrix, on four interleaved channels in any order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageMatrixMultiply_ARGBFFFF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    matrix: *const f32,
    pre_bias: *const f32,
    post_bias: *const f32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let (pre_bias, post_bias) = (&array_or(pre_bias, [0.0; 4]), &array_or(post_bias, [0.0; 4]));
        let matrix = FloatMatrix { matrix: &array::<_, 16>("matrix", matrix)?, pre_bias, post_bias };
        matrix.apply_to_pixels::<4>(&pixels!(call, src: 16 => dest: 16))
    })
}

/// `vImageMatrixMultiply_PlanarF` with one column, from four interleaved channels to a plane.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageMatrixMultiply_ARGBFFFFToPlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    matrix: *const f32,
    pre_bias: *const f32,
    post_bias: f32,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| {
        let (pre_bias, post_bias) = (&array_or(pre_bias, [0.0; 4]), &[post_bias]);
        let matrix = FloatMatrix { matrix: &array::<_, 4>("matrix", matrix)?, pre_bias, post_bias };
        matrix.apply_to_pixels::<1>(&pixels!(call, src: 16 => dest: 4))
    })
}
