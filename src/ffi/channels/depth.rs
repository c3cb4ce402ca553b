//! From one sample type to another, on one plane. Interleaved channels are a wider plane.

use crate::engine::error::Fault;
use crate::engine::samples::depth::*;
use crate::engine::samples::integer_depth::*;
use crate::engine::samples::pixel::{F16, Q12};
use crate::ffi::call::*;
use crate::ffi::types::*;

/// Lowers floats to at most `maxFloat`, then raises them to at least `minFloat`. NaN stays NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageClip_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    maxFloat: Pixel_F,
    minFloat: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| clip(minFloat, maxFloat).apply(&pixels!(call, src: 4 => dest: 4)))
}

/// Maps 0...255 to `minFloat`...`maxFloat`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar8toPlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    maxFloat: Pixel_F,
    minFloat: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| byte_to_float(minFloat, maxFloat).apply(&pixels!(call, src: 1 => dest: 4)))
}

/// Maps `minFloat`...`maxFloat` to 0...255. Results saturate, ties round up, and NaN becomes 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_PlanarFtoPlanar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    maxFloat: Pixel_F,
    minFloat: Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        quantize::<u8>(255.0, minFloat, maxFloat - minFloat).apply(&pixels!(call, src: 4 => dest: 1))
    })
}

/// x * `scale` + `offset`, from signed 16-bit samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_16SToF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    offset: f32,
    scale: f32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| affine::<Q12>(offset, scale).apply(&pixels!(call, src: 2 => dest: 4)))
}

/// x * `scale` + `offset`, from unsigned 16-bit samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_16UToF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    offset: f32,
    scale: f32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| affine::<u16>(offset, scale).apply(&pixels!(call, src: 2 => dest: 4)))
}

/// (x - `offset`) / `scale`, to signed 16-bit samples. Results saturate, ties round up, and NaN becomes 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_FTo16S(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    offset: f32,
    scale: f32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| count_steps::<Q12>(offset, scale).apply(&pixels!(call, src: 4 => dest: 2)))
}

/// `vImageConvert_FTo16S`, to unsigned samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_FTo16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    offset: f32,
    scale: f32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| count_steps::<u16>(offset, scale).apply(&pixels!(call, src: 4 => dest: 2)))
}

/// Maps 0...65535 to the nearest half-precision float in 0...1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_16Uto16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| word_to_half().apply(&pixels!(call, src: 2 => dest: 2)))
}

/// Maps half-precision 0...1 to 0...65535. Results saturate, and NaN becomes 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_16Fto16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| half_to_word().apply(&pixels!(call, src: 2 => dest: 2)))
}

/// Widens half-precision floats, exactly.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar16FtoPlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| same_values::<F16, f32>().apply(&pixels!(call, src: 2 => dest: 4)))
}

/// Rounds floats to half precision, to nearest with ties to even.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_PlanarFtoPlanar16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| same_values::<f32, F16>().apply(&pixels!(call, src: 4 => dest: 2)))
}

/// Maps 0...255 to the nearest half-precision float in 0...1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar8toPlanar16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| rescale::<u8, F16>().apply(&pixels!(call, src: 1 => dest: 2)))
}

/// Maps half-precision 0...1 to 0...255. Results saturate, and NaN becomes 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar16FtoPlanar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| rescale::<F16, u8>().apply(&pixels!(call, src: 2 => dest: 1)))
}

/// Maps 0...65535 to the nearest of 0...255.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_16UToPlanar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| WordToByte.apply(&pixels!(call, src: 2 => dest: 1)))
}

/// Maps 0...255 to 0...65535.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Planar8To16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| ByteToWord.apply(&pixels!(call, src: 1 => dest: 2)))
}

/// Maps 0...255 to the nearest of 0...4096.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_8to16Q12(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| ByteToFixed.apply(&pixels!(call, src: 1 => dest: 2)))
}

/// Maps 0...4096 to the nearest of 0...255. Results saturate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_16Q12to8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| FixedToByte.apply(&pixels!(call, src: 2 => dest: 1)))
}

/// From 16Q12 to the nearest half-precision float.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_16Q12to16F(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| rescale::<Q12, F16>().apply(&pixels!(call, src: 2 => dest: 2)))
}

/// From half precision to the nearest 16Q12. Results saturate, and NaN becomes 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_16Fto16Q12(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| rescale::<F16, Q12>().apply(&pixels!(call, src: 2 => dest: 2)))
}

/// From 16Q12 to floats, exactly.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_16Q12toF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| rescale::<Q12, f32>().apply(&pixels!(call, src: 2 => dest: 4)))
}

/// From floats to the nearest 16Q12, with ties to even. Results saturate, and NaN becomes 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_Fto16Q12(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| rescale::<f32, Q12>().apply(&pixels!(call, src: 4 => dest: 2)))
}

/// Maps 0...4096 to the nearest of 0...65535. Results saturate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_16Q12to16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| FixedToWord.apply(&pixels!(call, src: 2 => dest: 2)))
}

/// Maps 0...65535 to the nearest of 0...4096.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_16Uto16Q12(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| WordToFixed.apply(&pixels!(call, src: 2 => dest: 2)))
}

/// Swaps the two bytes of each sample.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageByteSwap_Planar16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    STRICT.run(flags, |call| SwapBytes.apply(&pixels!(call, src: 2 => dest: 2)))
}

/// Copies pixels of `pixelSize` bytes, which must not be 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageCopyBuffer(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    pixelSize: usize,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        Fault::Parameter.unless(pixelSize > 0, "pixelSize", pixelSize, "must not be 0")?;
        let (source, dest) = (buffer!(src: pixelSize).source()?, buffer!(dest: pixelSize).dest()?);
        Same::<1>.apply(&call.pointwise_on(&mut [source.with_pixel_bytes(1)], &[dest.with_pixel_bytes(1)])?)
    })
}
