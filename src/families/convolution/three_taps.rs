//! Separable convolution of planes in floats, with three taps each way. The sums are those of `separable`, bit for bit.

use super::float::store_results;
use crate::engine::neighbourhood::stencil::Stencil;
use crate::engine::samples::pixel::Sample;
use crate::simd::prelude::*;
use crate::simd::{Input, Output};
use std::marker::PhantomData;

#[derive(Clone, Copy)]
pub struct ThreeTaps<A> {
    pub across: [f32; 3],
    pub down: [f32; 3],
    pub bias: f32,
    pub sample: PhantomData<A>,
}

#[inline(always)]
fn weighted<S: Isa>(samples: [S::u8s; 3], weights: [f32; 3]) -> S::u8s {
    let mut sum = S::f32s::splat(samples[0].token(), 0.0);
    for tap in 0..3 {
        sum = samples[tap].bitcast::<S::f32s>().mul_add(weights[tap], sum);
    }
    sum.to_bytes()
}

impl<A: Sample> Stencil for ThreeTaps<A> {
    const SAMPLE: usize = A::BYTES;
    const LANE: usize = 4;

    #[inline(always)]
    fn load<S: Isa>(simd: S, samples: Input<'_>) -> S::u8s {
        // `load` converts four vectors' worth. The compiler drops the three that are not used.
        let mut block = [0u8; 256];
        Output::of(&mut block).copy_from(samples.part(0, S::BYTES / 4 * A::BYTES));
        A::load(simd, Input::of(&block))[0].to_bytes()
    }

    #[inline(always)]
    fn down<S: Isa>(&self, rows: [S::u8s; 3]) -> S::u8s {
        weighted::<S>(rows, self.down)
    }

    #[inline(always)]
    fn across<S: Isa>(&self, columns: [S::u8s; 3]) -> S::u8s {
        weighted::<S>(columns, self.across)
    }

    #[inline(always)]
    fn store<S: Isa>(&self, sums: [S::u8s; 4], dest: Output<'_>) {
        store_results::<S, A>(four!(i => sums[i].bitcast::<S::f32s>() + self.bias), dest);
    }
}
