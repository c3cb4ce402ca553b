//! YpCbCr to and from four-channel RGB. `deep` has the formats of more than 8 bits.
//!
//! In the others, the pixels that share a chroma sample are treated as one pixel of a pointwise operation: `blocks`
//! cuts the planes up that way, and mends odd edges. Chroma that is interpolated or sited needs its neighbours too, so
//! `decode_rows` and `encode_rows` go along whole rows.

pub mod blocks;
pub mod chroma_lines;
pub mod decode;
pub mod decode_rows;
pub mod deep;
pub mod deep_plan;
pub mod encode;
pub mod encode_rows;
pub mod grey;
pub mod plan;
pub mod resample;
pub mod runs;
mod sums;

use crate::engine::error::Result;
use crate::engine::image::{Kernel, Pointwise, Span};
use crate::simd::prelude::*;
use crate::simd::{Input, Output};

/// A kernel in one direction, for one layout.
pub trait Conversion: Sync + Sized {
    /// As in [`Kernel`]. Most video is 4:2:0.
    const COUNTS_EVERY_INSTRUCTION: bool = false;

    /// As in [`Kernel`]. Where pixels share chroma, the kernel's pixel is two of them.
    const SHARE: usize = 2;

    /// False for a kernel that is only given narrow plans, and so needs no copy for the others.
    const MAY_BE_WIDE: bool = true;

    /// Whether the plan's sums fit in vector lanes.
    fn is_narrow(&self) -> bool;

    /// As [`Kernel::run`]. With `WIDE`, the sums have 64 bits.
    fn run<S: Isa, const WIDE: bool>(&self, simd: S, span: Span<'_>);

    fn convert(&self, pixels: &Pointwise<'_>) -> Result {
        if const { Self::MAY_BE_WIDE } && !self.is_narrow() {
            return pixels.apply_on_baseline(&Summing::<_, true>(self));
        }
        assert!(self.is_narrow());
        pixels.apply(&Summing::<_, false>(self))
    }
}

struct Summing<'a, C, const WIDE: bool>(&'a C);

impl<C: Conversion, const WIDE: bool> Kernel for Summing<'_, C, WIDE> {
    const SAME_AT_AVX2: bool = true;
    const SHUFFLES_BYTES: bool = true;
    const COUNTS_EVERY_INSTRUCTION: bool = C::COUNTS_EVERY_INSTRUCTION;
    const SHARE: usize = C::SHARE;

    fn waits_on_memory(&self) -> bool {
        !WIDE
    }

    #[inline(always)]
    fn run<S: Isa>(&self, simd: S, span: Span<'_>) {
        self.0.run::<S, WIDE>(simd, span);
    }
}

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

/// Where a format keeps Cb and Cr.
#[derive(Clone, Copy, PartialEq)]
pub enum Chroma {
    /// In a plane each.
    Apart,
    /// Side by side in one plane.
    Paired,
    /// The same, in the high 10 bits of 16. So is the luma.
    PairedWords,
    /// Among the luma.
    Packed(Packing),
}

impl Chroma {
    /// The bytes in a plane for each Cb.
    pub const fn pair_bytes(self) -> usize {
        match self {
            Self::Apart => 1,
            Self::Paired => 2,
            Self::PairedWords | Self::Packed(_) => 4,
        }
    }
}

impl Packing {
    /// The luma and the pairs of chroma in two vectors of pixels.
    #[inline(always)]
    fn load<S: Isa>(self, simd: S, pixels: Input<'_>) -> (S::u8s, S::u8s) {
        let [even, odd, ..] = load_channels::<S, 1, 2>(simd, pixels);
        if self == Self::LumaFirst { (even, odd) } else { (odd, even) }
    }

    /// As `load`, with both then put through `deal_fours`.
    #[inline(always)]
    fn load_dealt<S: Isa>(self, simd: S, pixels: Input<'_>) -> (S::u8s, S::u8s) {
        if const { !matches!(S::KIND, Kind::Avx2) } {
            let (luma, pairs) = self.load(simd, pixels);
            return (deal_fours::<S>(luma), deal_fours::<S>(pairs));
        }
        let apart = repeat_block(simd, [0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15])
            ^ u8::from(self == Self::ChromaFirst);
        // A quarter of a vector is four pixels, and those of each half of the results go together.
        let [first, second, ..] =
            four!(i => packed_in_order::<S>(pixels.vector(simd, i % 2)).swizzle_dyn_within_blocks(apart));
        zip_in_blocks::<S, 8>(first, second).into()
    }

    #[inline(always)]
    fn store<S: Isa>(self, luma: S::u8s, pairs: S::u8s, pixels: Output<'_>) {
        let (even, odd) = if self == Self::LumaFirst { (luma, pairs) } else { (pairs, luma) };
        store_channels::<S, 1, 2>([even, odd, odd, odd], pixels);
    }
}
