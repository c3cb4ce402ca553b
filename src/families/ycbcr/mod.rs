//! 8-bit YpCbCr to and from four-channel RGB.
//!
//! The pixels that share a chroma sample are treated as one pixel of a pointwise operation: `blocks`
//! cuts the planes up that way, and mends odd edges.

pub mod blocks;
pub mod decode;
pub mod encode;
pub mod plan;
mod sums;

use crate::engine::error::Result;
use crate::engine::image::{Kernel, Pointwise};

/// A kernel in one direction, for one layout.
pub trait Conversion: Kernel + Sized {
    /// Whether the plan's sums fit in vector lanes.
    fn is_narrow(&self) -> bool;

    fn convert(&self, pixels: &Pointwise<'_>) -> Result {
        if self.is_narrow() { pixels.apply(self) } else { pixels.apply_scalar(self) }
    }
}

macro_rules! conversions {
    ($($kernel:ty),+) => {$(
        impl<const N: usize> Conversion for $kernel {
            fn is_narrow(&self) -> bool {
                self.0.plan.is_narrow()
            }
        }
    )+};
}
conversions!(decode::Decode420<N>, decode::Decode422<N>, decode::Decode444<N>);
conversions!(encode::Encode420<N>, encode::Encode422<N>, encode::Encode444<N>);

/// How luma and chroma are laid out, where two pixels of a row share their chroma.
#[derive(Clone, Copy, PartialEq)]
pub enum Packing {
    /// Yp Cb Yp Cr
    LumaFirst,
    /// Cb Yp Cr Yp
    ChromaFirst,
}

/// The places of alpha, Yp, Cb and Cr in a pixel that has its own chroma.
pub type Places = [usize; 4];
pub const A_YP_CB_CR: Places = [0, 1, 2, 3];
pub const CB_YP_CR_A: Places = [3, 1, 0, 2];
pub const CR_YP_CB: Places = [3, 1, 2, 0];

/// Where each of four things is, from which thing is at each place, or the other way round.
fn inverted(order: [usize; 4]) -> [usize; 4] {
    std::array::from_fn(|wanted| order.iter().position(|&found| found == wanted).unwrap_or(0))
}
