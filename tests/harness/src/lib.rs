//! Every pixel function as a [`Case`]: its planes, seeded arguments, the call and a naive reference.
//!
//! A family adds its cases under `cases/`, and [`contract`] then holds each to the rules that all
//! functions share. The references use nothing of the library.

pub mod api;
pub mod arena;
pub mod case;
pub mod cases;
pub mod contract;
pub mod dice;
pub mod expect;
pub mod padding;
pub mod pixels;

pub use crate::api::{vimage_error_code::*, vimage_flag::*};
pub use case::{Args, Case, Port};
pub use dice::Dice;
pub use expect::Expect;
pub use pixels::{Format, Pixels, Sample, Sample::*, Size};

/// How much to test: `native`, or `emulated` under `VIMAGE_TEST_EMULATED`, as an emulator is many times slower.
pub fn effort<T>(native: T, emulated: T) -> T {
    if std::env::var_os("VIMAGE_TEST_EMULATED").is_some() { emulated } else { native }
}

/// The instruction set that the library chose.
pub fn simd_level() -> &'static str {
    // SAFETY: the string is static.
    unsafe { std::ffi::CStr::from_ptr(crate::api::vimage_simd_level()) }.to_str().expect("ASCII")
}
