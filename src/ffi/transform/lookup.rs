//! One-dimensional lookup tables.

use crate::engine::kernels::byte_lookup;
use crate::families::transform::{float_lookup, word_lookup};
use crate::ffi::call::*;
use crate::ffi::types::*;

/// Replaces each 8-bit sample by its entry in a table of 256.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageTableLookUp_Planar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    table: *const Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        byte_lookup::apply_last::<1, 1>(&pixels!(call, src: 1 => dest: 1), elements("table", table, 256)?)
    })
}

/// Looks each of four 8-bit channels up in its own table of 256. A null table leaves its channel unchanged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageTableLookUp_ARGB8888(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    alphaTable: *const Pixel_8,
    redTable: *const Pixel_8,
    greenTable: *const Pixel_8,
    blueTable: *const Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        let identity = std::array::from_fn(|value| value as u8);
        let tables = [alphaTable, redTable, greenTable, blueTable].map(|table| array_or(table, identity));
        byte_lookup::apply_to_channels(&pixels!(call, src: 4 => dest: 4), tables)
    })
}

/// Replaces each 8-bit sample by its 16-bit entry in a table of 256.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageLookupTable_Planar8toPlanar16(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    table: *const Pixel_16U,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        byte_lookup::apply_last::<2, 2>(&pixels!(call, src: 1 => dest: 2), elements("table", table, 256)?)
    })
}

/// Replaces each 8-bit sample by its 32-bit entry in a table of 256. The bits are copied, so entries may also
/// be four-channel pixels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageLookupTable_Planar8toPlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    table: *const Pixel_F,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        byte_lookup::apply_last::<4, 4>(&pixels!(call, src: 1 => dest: 4), elements("table", table, 256)?)
    })
}

/// Replaces each 8-bit sample by the last three bytes, in memory, of its entry in a table of 256.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageLookupTable_Planar8toPlanar24(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    table: *const u32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.mismatch().run(flags, |call| {
        byte_lookup::apply_last::<4, 3>(&pixels!(call, src: 1 => dest: 3), elements("table", table, 256)?)
    })
}

/// Replaces each 8-bit sample by the last three 16-bit words, in memory, of its entry in a table of 256.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageLookupTable_Planar8toPlanar48(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    table: *const u64,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.mismatch().run(flags, |call| {
        byte_lookup::apply_last::<8, 6>(&pixels!(call, src: 1 => dest: 6), elements("table", table, 256)?)
    })
}

/// Replaces each 8-bit sample by the last three floats of its entry in a table of 256.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageLookupTable_Planar8toPlanar96(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    table: *const Pixel_FFFF,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.mismatch().run(flags, |call| {
        byte_lookup::apply_last::<16, 12>(&pixels!(call, src: 1 => dest: 12), elements("table", table, 256)?)
    })
}

/// Replaces each 8-bit sample by its four floats in a table of 256.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageLookupTable_Planar8toPlanar128(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    table: *const Pixel_FFFF,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.mismatch().run(flags, |call| {
        byte_lookup::apply_last::<16, 16>(&pixels!(call, src: 1 => dest: 16), elements("table", table, 256)?)
    })
}

/// Replaces each 8-bit sample by its 64-bit entry in a table of 256.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageLookupTable_8to64U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    LUT: *const u64,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.mismatch().run(flags, |call| {
        byte_lookup::apply_last::<8, 8>(&pixels!(call, src: 1 => dest: 8), elements("LUT", LUT, 256)?)
    })
}

/// Replaces each 16-bit sample by its entry in a table of 65,536.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageLookupTable_Planar16(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    table: *const Pixel_16U,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT
        .mismatch()
        .run(flags, |call| word_lookup::apply(&pixels!(call, src: 2 => dest: 2), elements("table", table, 1 << 16)?))
}

/// Looks 4096 * x, truncated and clamped, up in a table of 4096 bytes. NaN gets the first entry.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageLookupTable_PlanarFtoPlanar8(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    table: *const Pixel_8,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        float_lookup::apply_to_bytes(&pixels!(call, src: 4 => dest: 1), elements("table", table, 4096)?)
    })
}

/// Interpolates linearly between `tableEntries` values that are spread evenly from `minFloat` to `maxFloat`.
/// Samples are first clamped to that range, and NaN stays NaN. No entry past the last is read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageInterpolatedLookupTable_PlanarF(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    table: *const Pixel_F,
    tableEntries: vImagePixelCount,
    maxFloat: f32,
    minFloat: f32,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| {
        float_lookup::check_entry_count(tableEntries)?;
        let entries = elements("table", table, tableEntries)?;
        float_lookup::interpolate(&pixels!(call, src: 4 => dest: 4), entries, minFloat, maxFloat)
    })
}
