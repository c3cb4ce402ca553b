//! 12-bit planes.

use crate::families::packed::twelve_bit::*;
use crate::ffi::call::*;
use crate::ffi::types::*;

/// From 12-bit samples, two of which fill three bytes: the samples 0xABC and 0xDEF are the bytes AB CD EF. 4095 becomes
/// 65535.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_12UTo16U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| widen(&call.rows([src, dest], [12, 16])?))
}

/// The reverse of `vImageConvert_12UTo16U`, rounding to nearest. With an odd width, a row's last four bits are kept.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vImageConvert_16UTo12U(
    src: *const vImage_Buffer,
    dest: *const vImage_Buffer,
    flags: vImage_Flags,
) -> vImage_Error {
    LENIENT.run(flags, |call| narrow(&call.rows([src, dest], [16, 12])?))
}
