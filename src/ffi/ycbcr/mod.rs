//! The YpCbCr exports of Conversion.h.

mod decode;
mod encode;
mod generate;
mod planes;

pub use decode::*;
pub use encode::*;
pub use generate::*;
