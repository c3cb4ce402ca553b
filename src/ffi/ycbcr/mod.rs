//! The YpCbCr exports of Conversion.h.

mod decode;
mod deep;
mod encode;
mod generate;
mod planes;

pub use decode::*;
pub use deep::*;
pub use encode::*;
pub use generate::*;
