//! The library's own additions to vImage.

use std::ffi::c_char;

/// The library's version, such as "1.2.3". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The instruction set in use: "sse2", "sse4.2", "avx2", "avx512" or "neon", or "scalar" if `VIMAGE_SIMD` is set to
/// that. The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn vimage_simd_level() -> *const c_char {
    crate::simd::level_name().as_ptr()
}
