//! The exports of Conversion.h that neither mix by alpha nor concern YpCbCr.

mod chunky;
mod depth;
mod fill;
mod merge;
mod repack;
mod split;

pub use chunky::*;
pub use depth::*;
pub use fill::*;
pub use merge::*;
pub use repack::*;
pub use split::*;
