//! Powers with a fixed exponent, at three trades of range and accuracy for speed.

pub mod pow;
mod pow_fit;
pub mod pow_rough;
pub mod pow_table;
