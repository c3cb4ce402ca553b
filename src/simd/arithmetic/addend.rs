//! Constants that multiply-adds add to their products.

use crate::simd::levels::isa::{Isa, Quad, four, specialize};
use fearless_simd::prelude::*;

/// NEON accumulates into the addend's register, so each use needs a fresh copy. Loading two copies at
/// once takes half the instructions of moving them, and none of the vector pipes or spare registers.
#[derive(Clone, Copy)]
pub struct Addend([f32; COPIES]);

const COPIES: usize = if cfg!(target_arch = "aarch64") { 8 } else { 1 };

impl Addend {
    #[inline(always)]
    pub const fn new(value: f32) -> Self {
        Self([value; COPIES])
    }

    #[inline(always)]
    pub fn get(&self) -> f32 {
        self.0[0]
    }

    /// This plus each product.
    #[inline(always)]
    pub fn plus<S: Isa>(&self, a: Quad<S>, b: Quad<S>) -> Quad<S> {
        let addends = self.copies(a[0].token());
        four!(i => a[i].mul_add(b[i], addends[i]))
    }

    /// Four vectors of it, to accumulate into.
    #[inline(always)]
    pub fn copies<S: Isa>(&self, simd: S) -> Quad<S> {
        // It reads the 32 bytes of `self`. Were it pure, the compiler would load once and then move.
        specialize!(Neon, {
            let (a, b, c, d): (float32x4_t, float32x4_t, float32x4_t, float32x4_t);
            std::arch::asm!("ldp {0:q}, {1:q}, [{4}]", "ldp {2:q}, {3:q}, [{4}]", out(vreg) a, out(vreg) b,
                out(vreg) c, out(vreg) d, in(reg) self, options(readonly, nostack, preserves_flags));
            [a, b, c, d]
        });
        [S::f32s::splat(simd, self.get()); 4]
    }
}
