//! Prefix sums along a row.

use crate::simd::levels::isa::Isa;
use fearless_simd::prelude::*;

/// Running sums along a row, a vector at a time. Each step doubles the pixels in a window, and once a
/// window is a vector wide, the sums of the vector before complete it.
pub struct RunningSums<S: Isa> {
    /// What each step was given for the vector before.
    windows: [S::u32s; 4],
    sums: S::u32s,
}

impl<S: Isa> RunningSums<S> {
    #[inline(always)]
    pub fn starting_from(simd: S, sum: u32) -> Self {
        Self { windows: [S::u32s::splat(simd, 0); 4], sums: S::u32s::splat(simd, sum) }
    }

    /// The sums up to each of the next pixels, which have `C` channels.
    #[inline(always)]
    pub fn next<const C: usize>(&mut self, mut lanes: S::u32s) -> S::u32s {
        for step in C.ilog2() as usize..S::u32s::LEN.ilog2() as usize {
            let before = std::mem::replace(&mut self.windows[step], lanes);
            lanes += match S::u32s::LEN - (1 << step) {
                2 => before.slide::<2>(lanes),
                3 => before.slide::<3>(lanes),
                4 => before.slide::<4>(lanes),
                6 => before.slide::<6>(lanes),
                7 => before.slide::<7>(lanes),
                8 => before.slide::<8>(lanes),
                12 => before.slide::<12>(lanes),
                14 => before.slide::<14>(lanes),
                _ => before.slide::<15>(lanes),
            };
        }
        self.sums += lanes;
        self.sums
    }
}
