//! Morphology.h. Pixels outside the source are left out, and so is NaN.

mod flat;
pub mod order;
pub mod probe;
pub mod rectangle;
mod smallest;
