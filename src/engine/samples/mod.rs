//! Sample types, and conversions between them.

pub mod depth;
pub mod float_rows;
pub mod integer_depth;
pub mod pixel;
pub mod v210;
