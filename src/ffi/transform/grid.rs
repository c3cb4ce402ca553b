//! Multidimensional lookup tables.

#![allow(unused_variables, reason = "`tempBuffer` is never used")]

use crate::engine::error::{Fault, Result};
use crate::engine::memory::{self, Shared};
use crate::engine::samples::pixel::{Q12, Sample};
use crate::families::transform::grid::{Grid, Interpolation, channel_count};
use crate::ffi::call::*;
use crate::ffi::types::*;
use std::ffi::c_void;

/// A table, which threads may share.
pub struct vImage_MultidimensionalTableData {
    grid: Grid,
    hint: u32,
}

/// A counted reference to a multidimensional table.
pub type vImage_MultidimensionalTable = *mut vImage_MultidimensionalTableData;

/// The formats that a table will be used with. The two may be combined with `|`. Using a table with a format that its
/// hint lacks gives `kvImageInvalidParameter`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum vImageMDTableUsageHint {
    /// For `vImageMultiDimensionalInterpolatedLookupTable_Planar16Q12`.
    kvImageMDTableHint_16Q12 = 1,
    /// For `vImageMultiDimensionalInterpolatedLookupTable_PlanarF`.
    kvImageMDTableHint_Float = 2,
}

/// How a table of N dimensions is read between its entries.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum vImage_InterpolationMethod {
    /// The nearest entry.
    kvImageNoInterpolation = 0,
    /// Linearly, between all 2^N surrounding entries.
    kvImageFullInterpolation = 1,
    /// Linearly, between the N + 1 entries of a simplex along the grey axis: tetrahedral, for N = 3.
    kvImageHalfInterpolation = 2,
}

// C may pass any value as an enum, which Rust must not. The header shows these under the enums' names.
pub type RawMDTableUsageHint = u32;
pub type RawInterpolationMethod = u32;

/// Copies a grid with one dimension for each source channel, the last varying fastest, whose entries
/// are `numDestChannels` samples from 0 to 65535. Each channel count is from 1 to 255.
///
/// Returns a table with one reference, or null. The error code is stored in `*err`, unless `err` is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageMultidimensionalTable_Create(
    tableData: *const u16,
    numSrcChannels: u32,
    numDestChannels: u32,
    table_entries_per_dimension: *const u8,
    hint: RawMDTableUsageHint,
    flags: vImage_Flags,
    err: *mut vImage_Error,
) -> vImage_MultidimensionalTable {
    let mut made = std::ptr::null();
    let code = STRICT.without_size_query().answer(flags, |_| {
        Fault::Parameter.unless((1..=3).contains(&hint), "hint", hint, "must be one or both of the hints")?;
        let (sources, dests) =
            (channel_count("numSrcChannels", numSrcChannels)?, channel_count("numDestChannels", numDestChannels)?);
        let entries = vector("table_entries_per_dimension", table_entries_per_dimension, sources)?;
        let grid = Grid::new(&entries, dests, |len| elements("tableData", tableData, len))?;
        made = Shared::into_raw(memory::shared(vImage_MultidimensionalTableData { grid, hint })?);
        Ok(0)
    });
    if !err.is_null() {
        err.write_unaligned(code);
    }
    made.cast_mut()
}

/// Adds a reference, from any thread. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageMultidimensionalTable_Retain(table: vImage_MultidimensionalTable) -> vImage_Error {
    if !table.is_null() {
        // SAFETY: a table that is not null is a live `Shared`.
        let held = unsafe { Shared::from_raw(table) };
        std::mem::forget([held.clone(), held]);
    }
    0
}

/// Drops a reference, from any thread, and frees the table with the last. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageMultidimensionalTable_Release(table: vImage_MultidimensionalTable) -> vImage_Error {
    if !table.is_null() {
        // SAFETY: a table that is not null is a live `Shared`, and the caller gives up one count.
        drop(unsafe { Shared::from_raw(table) });
    }
    0
}

const LOOK_UP: Rules = STRICT.mismatch().with_temp_buffer();

unsafe fn look_up<A: Sample>(
    call: &Call,
    [srcs, dests]: [*const vImage_Buffer; 2],
    table: vImage_MultidimensionalTable,
    method: u32,
    needed: vImageMDTableUsageHint,
) -> Result {
    // SAFETY: a table that is not null is live.
    let vImage_MultidimensionalTableData { grid, hint } = unsafe { &*required("table", table)? };
    Fault::Parameter.unless(hint & needed as u32 != 0, "table", *hint, "its hint must include this format")?;
    let methods = [Interpolation::Nearest, Interpolation::Full, Interpolation::Simplex];
    let unknown = || Fault::Parameter.error("method", method, "must be a vImage_InterpolationMethod");
    let method = *methods.get(method as usize).ok_or_else(unknown)?;
    let each = |name, first, count| {
        let first: *const vImage_Buffer = required(name, first)?;
        memory::few::<_, 4>(count, |index| Ok(BufferArg(name, first.wrapping_add(index), A::BYTES)))
    };
    let (sources, dests) = (each("srcs", srcs, grid.source_channels)?, each("dests", dests, grid.dest_channels)?);
    call.with_pointwise(&sources, &dests, |pixels| {
        require_one_size(&sources)?;
        grid.apply::<A>(pixels, method)
    })
}

/// Reads a table at each pixel's source samples, clamped to 0...1, with NaN as 0. `srcs` and `dests` are
/// arrays with one buffer for each of the table's channels. All sources must have one size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageMultiDimensionalInterpolatedLookupTable_PlanarF(
    srcs: *const vImage_Buffer,
    dests: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    table: vImage_MultidimensionalTable,
    method: RawInterpolationMethod,
    flags: vImage_Flags,
) -> vImage_Error {
    LOOK_UP.run(flags, |call| {
        look_up::<f32>(call, [srcs, dests], table, method, vImageMDTableUsageHint::kvImageMDTableHint_Float)
    })
}

/// `vImageMultiDimensionalInterpolatedLookupTable_PlanarF` on 16Q12 samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageMultiDimensionalInterpolatedLookupTable_Planar16Q12(
    srcs: *const vImage_Buffer,
    dests: *const vImage_Buffer,
    tempBuffer: *mut c_void,
    table: vImage_MultidimensionalTable,
    method: RawInterpolationMethod,
    flags: vImage_Flags,
) -> vImage_Error {
    LOOK_UP.run(flags, |call| {
        look_up::<Q12>(call, [srcs, dests], table, method, vImageMDTableUsageHint::kvImageMDTableHint_16Q12)
    })
}
