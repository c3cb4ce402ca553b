//! Transform.h: curves, matrices and tables.

pub mod float_lookup;
pub mod flood_fill;
pub mod gamma;
pub mod gamma_function;
pub mod grid;
pub mod matrix;
pub mod polynomial;
pub mod word_lookup;
