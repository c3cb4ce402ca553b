//! The instruction sets, the choice among them, and the floating-point mode.

pub mod float_env;
pub mod isa;
pub mod level;
