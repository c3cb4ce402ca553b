//! Transform.h: curves, matrices and tables.

pub mod gamma;
pub mod lookup;
pub mod polynomial;
