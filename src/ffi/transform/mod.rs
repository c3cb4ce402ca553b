//! The exports of Transform.h.

mod curves;
mod flood_fill;
mod gamma_function;
mod grid;
mod lookup;
mod matrix;

pub use curves::*;
pub use flood_fill::*;
pub use gamma_function::*;
pub use grid::*;
pub use lookup::*;
pub use matrix::*;
